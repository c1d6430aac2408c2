import {
  create,
  defineOperator,
  type NodeContext,
  noDataFor,
  param,
  RasterGraphError,
  type RenderedOp,
} from "@rastergraph/core";
import { type DataType, isFloat } from "@rastergraph/kernel";
import { attributedFeaturesParameter, checkAttribute, valuesOf } from "./attributes.js";
import { BurnedShapes } from "./burned-shapes.js";

const sources = { like: { help: "The image whose grid and bounds the result takes. Its pixels are not read" } };

const parameters = {
  features: attributedFeaturesParameter("What to draw, in map coordinates. A later feature covers an earlier one"),
  attribute: param
    .string(
      "The field with each feature's value. Features without one are left out. By default feature n is drawn as n",
    )
    .optional(),
  dataType: param
    .dataType("The type of the result: by default int32 if it holds every value, or else float64")
    .optional(),
  coverage: param
    .choice("Which pixels a polygon takes. EXACT gives each pixel to the one that covers most of it", [
      "CENTER",
      "TOUCHED",
      "EXACT",
    ])
    .default("CENTER"),
  background: param.number("The value of pixels that no feature takes. By default they are no-data").optional(),
};

type Context = NodeContext<typeof sources, typeof parameters>;

const holds = (type: DataType, value: number): boolean => noDataFor(type, value) !== undefined;

function chooseDataType({ parameters, hints }: Context, values: Float64Array): DataType {
  const { dataType = hints.dataType, background = 0 } = parameters;
  const tried = dataType ?? "int32";
  const feature = values.findIndex((value) => !Number.isNaN(value) && !holds(tried, value));
  if (feature < 0 && holds(tried, background)) return tried;
  if (!dataType) return "float64";
  const misfit = feature < 0 ? `the background ${background}` : `the value ${values[feature]} of feature ${feature}`;
  throw new RasterGraphError(
    "INVALID_PARAMETER",
    `Rasterize: ${dataType} cannot hold ${misfit}. Give a wider dataType`,
  );
}

export const RasterizeDescriptor = defineOperator({
  name: "Rasterize",
  description: "Draws features on the grid of an image, each with the value of an attribute.",
  sources,
  parameters,
  validate: ({ parameters: { features, attribute } }) =>
    attribute === undefined ? undefined : checkAttribute(features, attribute),
  compose: (context): RenderedOp => {
    const { features, attribute, coverage, background } = context.parameters;
    const { minX, minY, width, height, tileWidth, tileHeight, geoTransform, crs } = context.sources.like.layout;
    const values = valuesOf(features, attribute);
    const dataType = chooseDataType(context, values);
    const hasMask = background === undefined && !isFloat(dataType);
    const grid = { minX, minY, width, height, tileWidth, tileHeight, geoTransform, crs, dataType, hasMask };
    return create(BurnedShapes, { grid, shapes: features.shapes, values, rule: coverage, background }, context.hints);
  },
});
