import { defineOperator, type OpImageSetup, param, type Raster, SourcelessOpImage } from "@rastergraph/core";
import { type DataType, dataTypeOf, toSample } from "@rastergraph/kernel";

class ConstantImage extends SourcelessOpImage {
  constructor(
    setup: OpImageSetup,
    private readonly values: readonly number[],
  ) {
    super(setup);
  }

  override computeRect(_sources: readonly Raster[], dest: Raster): void {
    for (const [band, samples] of dest.bands.entries()) samples.fill(toSample(dest.dataType, this.values[band]));
  }
}

export interface BandValues {
  readonly dataType: DataType;
  readonly values: readonly number[];
}

const NUMBERS = param.list(param.number("")).definition;

/** As in JAI, the type of the array is the type of the image. */
const bandValues = param.custom<number | ArrayLike<number> | BandValues, BandValues>({
  ...NUMBERS,
  help: "One value for each band. A typed array also gives the data type, which is otherwise float64",
  capture: (input) => {
    const isCaptured = typeof input === "object" && input !== null && "dataType" in input;
    const values = NUMBERS.capture(isCaptured ? (input as BandValues).values : input);
    const dataType = isCaptured ? (input as BandValues).dataType : (dataTypeOf(input) ?? "float64");
    return values && { dataType, values };
  },
});

const MAX_SIDE = 2 ** 31 - 1;

export const ConstantDescriptor = defineOperator({
  name: "Constant",
  description: "An image with one value in each band.",
  sources: {},
  parameters: {
    width: param.integer("Pixels in a row", { min: 1, max: MAX_SIDE }),
    height: param.integer("Rows", { min: 1, max: MAX_SIDE }),
    bandValues,
  },
  layout: ({ parameters: { width, height, bandValues } }) => ({
    width,
    height,
    dataType: bandValues.dataType,
    numBands: bandValues.values.length,
  }),
  image: (setup) => new ConstantImage(setup, setup.parameters.bandValues.values),
});
