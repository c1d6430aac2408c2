import { boundsOf, contains, definePointOperator, describeRectangle, roundOutwards, toBounds } from "@rastergraph/core";
import { finite } from "../parameters.js";
import { ONE_SOURCE } from "./common.js";

export const CropDescriptor = definePointOperator({
  name: "Crop",
  description: "Cuts out a rectangle. Pixels keep their coordinates, and their place on the map.",
  sources: ONE_SOURCE,
  parameters: {
    x: finite("The first column").default(0),
    y: finite("The first row").default(0),
    width: finite("The number of columns"),
    height: finite("The number of rows"),
  },
  validate: ({ parameters, layouts: [source] }) => {
    const { width, height } = parameters;
    if (width <= 0 || height <= 0) return `"width" and "height" must be above 0; found ${width} and ${height}`;
    const [wanted, bounds] = [roundOutwards(parameters), boundsOf(source)];
    if (contains(bounds, wanted)) return undefined;
    return `${describeRectangle(wanted)} is not within the source, which is ${describeRectangle(bounds)}`;
  },
  layout: ({ parameters }) => toBounds(roundOutwards(parameters)),
  onlyMovesSamples: true,
  sample: ({ sources, band }) => sources.source0.band(band),
});
