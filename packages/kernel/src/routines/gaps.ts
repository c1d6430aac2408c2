import { LRUCache } from "lru-cache";
import { type DataType, isFloat, type SampleArray } from "../data-type.js";
import { PixelKernel, px } from "../expression/index.js";
import { Scratch } from "../scratch.js";

export interface MaskedSamples {
  readonly samples: SampleArray;
  /** 0 where a sample is missing. NaN is missing regardless. */
  readonly mask: Uint8Array | undefined;
}

/** The tiles of a job share one of these, and jobs come one after another. */
const MOST_KEPT_KERNELS = 16;
const kernels = new LRUCache<string, PixelKernel>({ max: MOST_KEPT_KERNELS });

/** Its first output is the filled samples, and the mask of its second tells where the gaps were. */
function kernelFor(type: DataType, hasMask: boolean, fill: number): PixelKernel {
  const key = `${type} ${hasMask} ${Object.is(fill, -0) ? "-0" : fill}`;
  const kept = kernels.get(key);
  if (kept) return kept;
  const value = px.load(0, type);
  const isGap = px.or(hasMask && px.eq(px.load(1, "bit"), 0), isFloat(type) && px.isNoData(value));
  const filled = { value: px.select(isGap, px.sample(fill, type), value), type };
  const kernel = new PixelKernel([filled, { value: px.select(isGap, px.NO_DATA, 0), type: "bit" }]);
  kernels.set(key, kernel);
  return kernel;
}

function fillInSimd(scratch: Scratch, type: DataType, band: MaskedSamples, fill: number): MaskedSamples {
  const width = band.samples.length;
  const bytes = (): Uint8Array => scratch.allocate("uint8", width);
  const filled = { samples: scratch.allocate(type, width), mask: isFloat(type) ? undefined : bytes() };
  const gaps = { samples: bytes(), mask: bytes() };
  const inputs = [band.samples, ...(band.mask ? [band.mask] : [])].map((samples) => ({ samples, stride: width }));
  const call = { x: 0, y: 0, width, height: 1, inputs, targets: [filled, gaps] };
  return kernelFor(type, band.mask !== undefined, fill).run(scratch, call) ? { ...filled, mask: gaps.mask } : band;
}

/** A band with `fill` in place of its missing samples, and a mask of them all. The given one is not changed. */
export function fillGaps(
  allocator: Pick<Scratch, "allocate">,
  type: DataType,
  band: MaskedSamples,
  fill: number,
): MaskedSamples {
  if (allocator instanceof Scratch && allocator.simd) return fillInSimd(allocator, type, band, fill);
  if (!band.mask && !band.samples.includes(Number.NaN)) return band;
  const samples = allocator.allocate(type, band.samples.length);
  const mask = allocator.allocate("uint8", samples.length).fill(1);
  samples.set(band.samples);
  for (let i = 0; i < samples.length; i++) {
    if (band.mask?.[i] !== 0 && !Number.isNaN(samples[i])) continue;
    samples[i] = fill;
    mask[i] = 0;
  }
  return { samples, mask };
}
