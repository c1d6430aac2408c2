import {
  combineMasks,
  defineUntiledOperator,
  expandPalette,
  HEAP,
  Kernel,
  type KernelData,
  kernelParameter,
  type OpImageSetup,
  paletteToExpand,
  param,
  type Raster,
  readOptions,
  sampleBoundsOf,
  type Tile,
  tileOf,
  UntiledOpImage,
  validityOf,
} from "@rastergraph/core";
import { bytesPerSample, type DataType, isFloat, newSamples, type SampleArray, toSample } from "@rastergraph/kernel";
import { ColorCube, type ColorCubeOptions, fullRangeOf, nearestInCube, readCube } from "./color-cube.js";
import {
  type ColorMap,
  type ColorTable,
  checkColorMap,
  DITHER_SOURCE,
  ditheredLayout,
  GAP_PARAMETERS,
  isCube,
  tableOf,
  valueLeftOut,
} from "./color-map.js";

const TABLE = {
  dataType: param.dataType("The type of the colours' samples").default("float64"),
  offset: param.integer("The index of the first colour", { min: 0 }).default(0),
  data: param.list(param.list(param.number("For each band, the sample of each colour"))),
};

function readTable({ dataType, offset, data }: Partial<ColorTable>): ColorTable {
  const table = readOptions("A colour table", TABLE, { dataType, offset, data }, "member");
  const lengths = new Set(table.data.map(({ length }) => length));
  if (lengths.size > 1) throw new Error(`Every band needs as many colours; found ${[...lengths].join(" and ")}`);
  const odd = table.data.flat().find((sample) => !Number.isFinite(sample));
  if (odd !== undefined) throw new Error(`Every sample must be finite; found ${odd}`);
  return { ...table, data: table.data.map((band) => band.map((sample) => toSample(table.dataType, sample))) };
}

const PARAMETERS = {
  colorMap: param.custom<ColorCubeOptions | (Partial<ColorTable> & Pick<ColorTable, "data">), ColorMap>({
    help: "The colours, with as many bands as the source",
    kind: "colorMap",
    expects: "a ColorCube, or a table { dataType?, offset?, data } with a list of samples for each band",
    capture: (input) => {
      if ("dimensions" in Object(input)) return readCube(input);
      return "data" in Object(input) ? readTable(input as ColorTable) : undefined;
    },
  }),
  errorKernel: kernelParameter(
    "The shares of a pixel's error. Only the cells after the key, in reading order, count. By default Floyd and Steinberg's",
  ).default(Kernel.ERROR_FILTER_FLOYD_STEINBERG),
  ...GAP_PARAMETERS,
};

type Floats = Float32Array | Float64Array;

/** The entry at the least Euclidean distance; of several, the first. */
function nearestInTable(colours: readonly Float64Array[], offset: number): (pixel: ArrayLike<number>) => number {
  return (pixel) => {
    let nearest = 0;
    let least = Number.POSITIVE_INFINITY;
    for (let entry = 0; entry < colours[0].length; entry++) {
      let distance = 0;
      for (let band = 0; band < colours.length && distance < least; band++) {
        const gap = pixel[band] - colours[band][entry];
        distance += gap * gap;
      }
      if (distance >= least) continue;
      least = distance;
      nearest = entry;
    }
    return offset + nearest;
  };
}

/** The rows that errors can still reach, with their bands interleaved and a margin for what falls off the sides. */
class PendingRows {
  readonly samples: Floats;
  /** From a sample to each that gets a share of its error. */
  readonly steps: Int32Array;
  readonly shares: Floats;
  /** Where the first pixel of the top row is. */
  readonly start: number;
  readonly #stride: number;
  readonly #rows: number;

  constructor(
    private readonly source: Tile,
    { width, height, xOrigin, yOrigin, data }: KernelData,
    type: "float32" | "float64",
  ) {
    const bands = source.bands.length;
    const cells = [...data.keys()].filter((cell) => cell > yOrigin * width + xOrigin && data[cell] !== 0);
    this.#rows = height - yOrigin;
    this.#stride = (source.width + width) * bands;
    this.start = xOrigin * bands;
    this.steps = Int32Array.from(
      cells,
      (cell) => (Math.floor(cell / width) - yOrigin) * this.#stride + ((cell % width) - xOrigin) * bands,
    );
    this.shares = newSamples(type, cells.length);
    this.shares.set(cells.map((cell) => data[cell]));
    this.samples = newSamples(type, this.#rows * this.#stride);
    for (let row = 1 - this.#rows; row < 0; row++) this.moveTo(row);
  }

  /** Makes the next row of the source the top one. */
  moveTo(row: number): void {
    const { bands, width, height } = this.source;
    const { samples } = this;
    const entering = row + this.#rows - 1;
    samples.copyWithin(0, this.#stride);
    if (entering >= height) return;
    bands.forEach((from, band) => {
      let to = samples.length - this.#stride + this.start + band;
      for (let i = entering * width; i < (entering + 1) * width; i++, to += bands.length) samples[to] = from[i];
    });
  }
}

/** Samples are clamped first, or the error of one that no colour can match would grow without bound. */
function boundsOfBand(map: ColorMap, colours: Float64Array, type: DataType): readonly [low: number, high: number] {
  if (isCube(map) || !isFloat(type)) return fullRangeOf(type);
  const sorted = colours.toSorted();
  return [sorted[0], sorted[sorted.length - 1]];
}

/** Writes the index of each pixel that takes part. The others pass on no error. */
function diffuse(
  source: Tile,
  takesPart: Uint8Array | undefined,
  map: ColorMap,
  kernel: KernelData,
  indices: SampleArray,
): void {
  const { width, height, dataType } = source;
  const numBands = source.bands.length;
  const colours = tableOf(map).data.map((band) => Float64Array.from(band));
  const nearest = isCube(map) ? nearestInCube(new ColorCube(map)) : nearestInTable(colours, map.offset);
  const bounds = colours.map((band) => boundsOfBand(map, band, dataType));
  const [lows, highs] = [0, 1].map((end) => Float64Array.from(bounds, (each) => each[end]));
  // JAI's single precision, where that holds the samples: one differently rounded error changes all that follows.
  const isSingle = dataType === "float32" || bytesPerSample(dataType) <= 2;
  const rows = new PendingRows(source, kernel, isSingle ? "float32" : "float64");
  const { samples, steps, shares } = rows;
  const pixel = new Float64Array(numBands);
  for (let row = 0; row < height; row++) {
    rows.moveTo(row);
    for (let i = row * width, at = rows.start; i < (row + 1) * width; i++, at += numBands) {
      if (takesPart && takesPart[i] === 0) continue;
      for (let band = 0; band < numBands; band++)
        pixel[band] = Math.min(highs[band], Math.max(lows[band], samples[at + band]));
      const index = nearest(pixel);
      indices[i] = index;
      for (let band = 0; band < numBands; band++) {
        const exact = pixel[band] - colours[band][index - map.offset];
        const error = isSingle ? Math.fround(exact) : exact;
        for (let tap = 0; tap < steps.length; tap++) {
          const share = error * shares[tap];
          samples[at + band + steps[tap]] += isSingle ? Math.fround(share) : share;
        }
      }
    }
  }
}

class ErrorDiffusionImage extends UntiledOpImage {
  constructor(private readonly setup: OpImageSetup<typeof PARAMETERS>) {
    super(setup);
  }

  override computeImage([given, roi]: readonly Raster[], dest: Raster): void {
    const { parameters, hints, inputs } = this.setup;
    const palette = paletteToExpand(inputs[0].layout, hints);
    const source = palette ? expandPalette(HEAP, tileOf(given), palette) : tileOf(given);
    const valid = source.bands
      .map((_, band) => validityOf(HEAP, source, band))
      .reduce((a, b) => combineMasks(HEAP, a, b));
    const chosen = this.#chosenPixels(source, roi);
    const [indices] = dest.bands;
    const leftOut = valueLeftOut(parameters);
    const takesPart = combineMasks(HEAP, valid, chosen);
    if (chosen && !Number.isNaN(leftOut)) indices.fill(leftOut);
    diffuse(source, takesPart, parameters.colorMap, parameters.errorKernel, indices);
    dest.masks[0] = Number.isNaN(leftOut) ? takesPart : valid;
  }

  /** 1 where neither `roi` nor `nodata` leaves a pixel out. */
  #chosenPixels({ bands }: Tile, roi: Raster | undefined): Uint8Array | undefined {
    const inside = roi?.bands[0] as Uint8Array | undefined;
    const { nodata } = this.setup.parameters;
    if (!nodata) return inside;
    const excluded = sampleBoundsOf(nodata, this.inputs[0].layout.dataType);
    const chosen = inside ?? new Uint8Array(bands[0].length).fill(1);
    for (const samples of bands) {
      for (let i = 0; i < samples.length; i++)
        if (samples[i] >= excluded.low && samples[i] <= excluded.high) chosen[i] = 0;
    }
    return chosen;
  }
}

export const ErrorDiffusionDescriptor = defineUntiledOperator({
  name: "ErrorDiffusion",
  description: "Reduces colours to the indices of a cube or table, passing each pixel's error on to those after it.",
  sources: DITHER_SOURCE,
  parameters: PARAMETERS,
  validate: checkColorMap,
  layout: ditheredLayout,
  image: (setup) => new ErrorDiffusionImage(setup),
});
