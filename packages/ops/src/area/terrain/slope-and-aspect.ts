import { defineOperator, type Layout, param } from "@rastergraph/core";
import { px } from "@rastergraph/kernel";
import { RADIANS_IN_A_DEGREE, squaredSteepness } from "./gradient.js";
import { TERRAIN_OPERATOR, TERRAIN_PARAMETERS, TerrainImage, zFactorParameter } from "./terrain-image.js";
import { angleOf, arctangent } from "./trigonometry.js";

/** As gdaldem writes them. */
const layout = (): Partial<Layout> => ({ numBands: 1, dataType: "float32", noData: -9999 });

export const SlopeDescriptor = defineOperator({
  ...TERRAIN_OPERATOR,
  name: "Slope",
  description: "How steep the ground is, as `gdaldem slope` computes it.",
  parameters: {
    unit: param.choice("An angle, or the rise in a run of 100", ["DEGREES", "PERCENT"]).default("DEGREES"),
    zFactor: zFactorParameter,
    ...TERRAIN_PARAMETERS,
  },
  layout,
  image: (setup) =>
    new TerrainImage(setup, setup.parameters.zFactor, (gradient) => {
      const rise = px.sqrt(squaredSteepness(gradient));
      return setup.parameters.unit === "PERCENT"
        ? px.mul(rise, 100)
        : px.mul(arctangent(rise, 1), 1 / RADIANS_IN_A_DEGREE);
    }),
});

export const AspectDescriptor = defineOperator({
  ...TERRAIN_OPERATOR,
  name: "Aspect",
  description: "The direction that the ground faces, in degrees clockwise from north, as `gdaldem aspect` computes it.",
  parameters: {
    trigonometric: param.boolean("Count anticlockwise from east").default(false),
    zeroForFlat: param.boolean("Level ground gets 0, in place of no-data").default(false),
    ...TERRAIN_PARAMETERS,
  },
  layout,
  image: (setup) =>
    new TerrainImage(setup, 1, ({ east, north }) => {
      const { trigonometric, zeroForFlat } = setup.parameters;
      const [downEast, downNorth] = [px.neg(east), px.neg(north)];
      const angle = trigonometric ? angleOf(downEast, downNorth) : angleOf(downNorth, downEast);
      const degrees = px.cast(px.mul(angle, 1 / RADIANS_IN_A_DEGREE), "float32");
      const isLevel = px.and(px.eq(east, 0), px.eq(north, 0));
      return px.select(isLevel, zeroForFlat ? 0 : px.NO_DATA, px.select(px.eq(degrees, 360), 0, degrees));
    }),
});
