// A no-data value is understood by more programs than a mask, but hides the valid samples that equal it.
import {
  create,
  defineOperator,
  ExpressionOpImage,
  type PixelSource,
  param,
  RasterGraphError,
  type RenderedOp,
} from "@rastergraph/core";
import { px, type Value } from "@rastergraph/kernel";

const CLASH = "NO_DATA_CLASH";

class ReservingImage extends ExpressionOpImage {
  override express([source]: readonly PixelSource[]): Value[] {
    const { numBands, noData = Number.NaN, dataType } = this.layout;
    const clash = (): Error => new RasterGraphError(CLASH, `a valid sample equals the no-data value ${noData}`);
    return Array.from({ length: numBands }, (_, band) => {
      const sample = source.band(band);
      return px.guard(sample, px.eq(sample, px.sample(noData, dataType)), [], clash);
    });
  }
}

export const ReserveValue = defineOperator({
  name: "ReserveValue",
  description: "An image under another no-data value. It fails if a valid sample has that value.",
  hidden: true,
  sources: { image: { help: "Any image" } },
  parameters: { noData: param.number("") },
  layout: ({ parameters: { noData } }) => ({ noData }),
  image: (setup) => new ReservingImage(setup),
});

/** Writes the image with a no-data value, and starts again without it if a valid sample turns out to have that value. */
export async function preferringNoData(
  image: RenderedOp,
  noData: number,
  write: (image: RenderedOp) => Promise<void>,
): Promise<void> {
  try {
    await write(create(ReserveValue, { image, noData }));
  } catch (error) {
    const cause = error instanceof Error ? error.cause : undefined;
    if (!(cause instanceof RasterGraphError && cause.code === CLASH)) throw error;
    await write(image);
  }
}
