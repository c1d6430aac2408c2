// Operators that lay one image over another.
import { boundsOf, definePointOperator, type Layout, type PointSource, param, toBounds } from "@rastergraph/core";
import { type DataType, isFloat, limitsOf, px, type Value, widerType } from "@rastergraph/kernel";

function checkSameBands([first, second]: readonly Layout[]): string | undefined {
  if (first.numBands === second.numBands) return undefined;
  return `the images must have the same number of bands; found ${first.numBands} and ${second.numBands}`;
}

export const OverlayDescriptor = definePointOperator({
  name: "Overlay",
  description: "The second image where it has data, and the first elsewhere, within the bounds of the first.",
  sources: { source0: { help: "The image below" }, source1: { help: "The image on top" } },
  parameters: {},
  validate: ({ layouts }) => checkSameBands(layouts),
  layout: ({ layouts }) => toBounds(boundsOf(layouts[0])),
  handlesNoData: true,
  sample: ({ sources: { source0, source1 }, band }) =>
    px.select(px.isNoData(source1.band(band)), source0.band(band), source1.band(band)),
});

const DESTINATION_ALPHA = {
  NO_DESTINATION_ALPHA: "NO_DESTINATION_ALPHA",
  DESTINATION_ALPHA_FIRST: "DESTINATION_ALPHA_FIRST",
  DESTINATION_ALPHA_LAST: "DESTINATION_ALPHA_LAST",
} as const;

const opaqueIn = (type: DataType): number => (isFloat(type) ? 1 : limitsOf(type)[1]);

function opacityOf(alpha: PointSource | undefined): Value {
  return alpha ? px.div(alpha.band(0), opaqueIn(alpha.layout.dataType)) : 1;
}

export const CompositeDescriptor = Object.assign(
  definePointOperator({
    name: "Composite",
    description: 'Blends the first image over the second, by the "over" rule of Porter and Duff.',
    sources: {
      source0: { help: "The image on top" },
      source1: { help: "The image below" },
      source1Alpha: { help: "The opacity of the image on top: from 0 to 1, or to the largest of an integer type" },
      source2Alpha: { help: "The opacity of the image below, which is otherwise opaque", optional: true },
    },
    parameters: {
      alphaPremultiplied: param.boolean("The samples, and so the result, are multiplied by opacity").default(false),
      destAlpha: param
        .choice("Where the result has its opacity as a band", Object.values(DESTINATION_ALPHA))
        .default("NO_DESTINATION_ALPHA"),
    },
    validate: ({ layouts }) => checkSameBands(layouts),
    layout: ({ layouts: [top, below], parameters }) => ({
      dataType: widerType(top.dataType, below.dataType),
      numBands: top.numBands + Number(parameters.destAlpha !== "NO_DESTINATION_ALPHA"),
    }),
    sample: ({ sources, parameters: { alphaPremultiplied, destAlpha }, band, layout }) => {
      const topShare = opacityOf(sources.source1Alpha);
      const belowShare = px.mul(px.sub(1, topShare), opacityOf(sources.source2Alpha));
      const opacity = px.add(topShare, belowShare);
      const colour = destAlpha === "DESTINATION_ALPHA_FIRST" ? band - 1 : band;
      if (colour < 0 || colour === sources.source0.layout.numBands) return px.mul(opacity, opaqueIn(layout.dataType));
      const [top, below] = [sources.source0.band(colour), sources.source1.band(colour)];
      if (alphaPremultiplied) return px.add(top, px.mul(below, px.sub(1, topShare)));
      const blend = px.add(px.mul(top, topShare), px.mul(below, belowShare));
      return px.select(px.eq(opacity, 0), 0, px.div(blend, opacity));
    },
  }),
  DESTINATION_ALPHA,
);
