import { param, RasterGraphError, readOptions } from "@rastergraph/core";
import { type DataType, isFloat, limitsOf, toSample } from "@rastergraph/kernel";

export interface ColorCubeOptions {
  /** The type of the images that it is for. */
  readonly dataType: DataType;
  /** The index of the first colour. 0 unless stated. */
  readonly offset?: number;
  /** The number of levels in each band. A negative one runs from light to dark. */
  readonly dimensions: ArrayLike<number>;
}

/** A cube as an operator receives it. */
export interface CubeData extends Required<ColorCubeOptions> {
  readonly dimensions: readonly number[];
}

const OPTIONS = {
  dataType: param.dataType("The type of the samples"),
  offset: param.integer("The index of the first colour", { min: 0 }).default(0),
  dimensions: param.list(param.integer("The levels of each band", { min: -(2 ** 16), max: 2 ** 16 })),
};

/** Every index is then exact in float32. */
const MOST_INDICES = 2 ** 24;

/** The samples that stand for black and white. */
export function fullRangeOf(type: DataType): readonly [black: number, white: number] {
  return isFloat(type) ? [0, 1] : limitsOf(type);
}

export function readCube(options: unknown): CubeData {
  const cube = readOptions("ColorCube", OPTIONS, Object(options).toJSON?.() ?? options);
  const { dataType, offset, dimensions } = cube;
  const entries = Math.abs(dimensions.reduce((product, levels) => product * levels));
  const limit = Math.min(MOST_INDICES - 1, limitsOf(dataType)[1]);
  if (entries > 0 && offset + entries - 1 <= limit) return cube;
  const problem =
    entries === 0
      ? `every band needs a level; found the dimensions ${dimensions.join(", ")}`
      : `${entries} colours from index ${offset} go past ${limit}, the last index in ${dataType}`;
  throw new RasterGraphError("INVALID_ARGUMENT", `ColorCube: ${problem}`);
}

/** Every combination of some evenly spaced levels in each band. The first band varies fastest. It never changes. */
export class ColorCube implements CubeData {
  static readonly BYTE_496: ColorCube = new ColorCube({ dataType: "uint8", offset: 38, dimensions: [4, 9, 6] });
  static readonly BYTE_855: ColorCube = new ColorCube({ dataType: "uint8", offset: 54, dimensions: [8, 5, 5] });

  readonly dataType: DataType;
  readonly offset: number;
  readonly dimensions: readonly number[];
  readonly numBands: number;
  readonly numEntries: number;
  /** The highest level of each band. */
  readonly dimsLessOne: readonly number[];
  /** What one level more in each band adds to the index. */
  readonly multipliers: readonly number[];
  /** The index of black. */
  readonly adjustedOffset: number;
  #data: readonly (readonly number[])[] | undefined;

  constructor(options: ColorCubeOptions) {
    const { dataType, offset, dimensions } = readCube(options);
    const multipliers: number[] = [];
    this.numEntries = 1;
    this.adjustedOffset = offset;
    for (const levels of dimensions) {
      multipliers.push(Math.sign(levels) * this.numEntries);
      if (levels < 0) this.adjustedOffset += (-levels - 1) * this.numEntries;
      this.numEntries *= Math.abs(levels);
    }
    this.dataType = dataType;
    this.offset = offset;
    this.dimensions = Object.freeze(dimensions);
    this.numBands = dimensions.length;
    this.dimsLessOne = Object.freeze(dimensions.map((levels) => Math.abs(levels) - 1));
    this.multipliers = Object.freeze(multipliers);
    Object.freeze(this);
  }

  static createColorCube(dataType: DataType, dimensions: ArrayLike<number>): ColorCube;
  static createColorCube(dataType: DataType, offset: number, dimensions: ArrayLike<number>): ColorCube;
  static createColorCube(dataType: DataType, second: number | ArrayLike<number>, third?: ArrayLike<number>): ColorCube {
    const [offset, dimensions] = typeof second === "number" ? [second, third as ArrayLike<number>] : [0, second];
    return new ColorCube({ dataType, offset, dimensions });
  }

  /** For each band, the sample of each colour from `offset` on. */
  get data(): readonly (readonly number[])[] {
    const [black, white] = fullRangeOf(this.dataType);
    const samplesOf = (highest: number, band: number): readonly number[] => {
      const multiplier = this.multipliers[band];
      const samples = Array.from({ length: this.numEntries }, (_, entry) => {
        const step = Math.floor(entry / Math.abs(multiplier)) % (highest + 1);
        const share = step / Math.max(1, highest);
        return toSample(this.dataType, black + (white - black) * (multiplier < 0 ? 1 - share : share));
      });
      return Object.freeze(samples);
    };
    this.#data ??= Object.freeze(this.dimsLessOne.map(samplesOf));
    return this.#data;
  }

  /** The index of the colour for a pixel, which has a sample for each band. */
  findNearestEntry(pixel: ArrayLike<number>): number {
    return nearestInCube(this)(pixel);
  }

  toJSON(): CubeData {
    return { dataType: this.dataType, offset: this.offset, dimensions: this.dimensions };
  }
}

/** `findNearestEntry`, for many pixels. */
export function nearestInCube(cube: ColorCube): (pixel: ArrayLike<number>) => number {
  const { dataType, adjustedOffset, numBands } = cube;
  const [black, white] = fullRangeOf(dataType);
  const [highest, multipliers] = [cube.dimsLessOne, cube.multipliers].map((list) => Float64Array.from(list));
  // JAI finds a byte's level with a shift, so it divides by 256.
  const span = dataType === "uint8" ? 256 : white - black;
  const round = dataType === "uint8" ? Math.fround : (value: number): number => value;
  return (pixel) => {
    let index = adjustedOffset;
    for (let band = 0; band < numBands; band++) {
      const sample = Math.min(white, Math.max(black, pixel[band]));
      index += multipliers[band] * Math.floor(round((sample - black) * highest[band]) / span + 0.5);
    }
    return index;
  };
}
