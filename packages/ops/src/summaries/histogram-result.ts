import { BYTE_SIZE, describeValue, RasterGraphError } from "@rastergraph/core";

/** Equal bins from `low` up to, but not including, `high`. */
export interface Binning {
  readonly numBins: number;
  readonly low: number;
  readonly high: number;
}

function checkIndex(what: string, index: number, count: number): number {
  if (Number.isInteger(index) && index >= 0 && index < count) return index;
  const problem = `The histogram has ${count} ${what}(s), counted from 0; found ${describeValue(index)}`;
  throw new RasterGraphError("OUT_OF_BOUNDS", problem);
}

/** The result of the Histogram operator. Without a band, a method answers for every band. */
export class Histogram {
  readonly #binnings: readonly Binning[];
  readonly #counts: readonly Float64Array[];

  constructor(binnings: readonly Binning[], counts: readonly Float64Array[]) {
    this.#binnings = binnings;
    this.#counts = counts;
  }

  get [BYTE_SIZE](): number {
    return this.#counts.reduce((bytes, counts) => bytes + counts.byteLength, 0);
  }

  getNumBands(): number {
    return this.#counts.length;
  }

  getNumBins(): number[];
  getNumBins(band: number): number;
  getNumBins(band?: number): number | number[] {
    return this.#answer(band, ({ numBins }) => numBins);
  }

  getLowValue(): number[];
  getLowValue(band: number): number;
  getLowValue(band?: number): number | number[] {
    return this.#answer(band, ({ low }) => low);
  }

  /** The first value beyond the last bin. */
  getHighValue(): number[];
  getHighValue(band: number): number;
  getHighValue(band?: number): number | number[] {
    return this.#answer(band, ({ high }) => high);
  }

  /** A copy of the counts. */
  getBins(): number[][];
  getBins(band: number): number[];
  getBins(band?: number): number[] | number[][] {
    return this.#answer(band, (_, counts) => Array.from(counts));
  }

  getBinSize(band: number, bin: number): number {
    return this.getSubTotal(band, bin, bin);
  }

  getBinLowValue(band: number, bin: number): number {
    const { numBins, low, high } = this.#binnings[checkIndex("band", band, this.getNumBands())];
    return low + (checkIndex("bin", bin, numBins) * (high - low)) / numBins;
  }

  /** The samples that fell into any bin of each band. */
  getTotals(): number[] {
    return this.#counts.map((counts, band) => this.getSubTotal(band, 0, counts.length - 1));
  }

  /** Both bins are included. */
  getSubTotal(band: number, minBin: number, maxBin: number): number {
    const counts = this.#counts[checkIndex("band", band, this.getNumBands())];
    const [first, last] = [minBin, maxBin].map((bin) => checkIndex("bin", bin, counts.length));
    return counts.subarray(first, last + 1).reduce((total, count) => total + count, 0);
  }

  toJSON(): { numBins: number[]; lowValue: number[]; highValue: number[]; bins: number[][] } {
    return {
      numBins: this.getNumBins(),
      lowValue: this.getLowValue(),
      highValue: this.getHighValue(),
      bins: this.getBins(),
    };
  }

  #answer<T>(band: number | undefined, read: (binning: Binning, counts: Float64Array) => T): T | T[] {
    const readBand = (index: number): T => read(this.#binnings[index], this.#counts[index]);
    return band === undefined
      ? this.#counts.map((_, index) => readBand(index))
      : readBand(checkIndex("band", band, this.getNumBands()));
  }
}
