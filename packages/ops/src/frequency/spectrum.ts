// A two-dimensional transform is two jobs on one shared array: the rows, then the columns in place.
import {
  accessTile,
  accessValidity,
  boundsOf,
  createEngine,
  internalsOf,
  RasterGraphError,
  type Rectangle,
  type RenderedOp,
  type Request,
  runJob,
  type Schedule,
  scheduleTiles,
  stageOf,
  stateOf,
  type Task,
  type Tile,
  toBounds,
} from "@rastergraph/core";
import { bytesPerSample, CAN_SHARE_MEMORY, newSharedSamples, type Scratch } from "@rastergraph/kernel";
import { dct, inverseDct } from "./dct-lines.js";
import { allocateLines, type Floats, type FloatType, fft, inverseFft, type Lines } from "./fft.js";
import { separateSpectra, transpose } from "./rearrange.js";

const LINE_TRANSFORMS = { DFT: fft, IDFT: inverseFft, DCT: dct, IDCT: inverseDct };
export type TransformName = keyof typeof LINE_TRANSFORMS;

export interface SpectrumPlan {
  readonly transform: TransformName;
  readonly type: FloatType;
  /** Powers of two. */
  readonly width: number;
  readonly height: number;
  readonly sourceBands: number;
  readonly readsComplex: boolean;
}

export interface Spectrum extends SpectrumPlan {
  /**
   * For each transformed band, its real and, unless it has none, its imaginary part. A part is a row of upright strips,
   * each of them row-major, so that the lines of a column pass lie together.
   */
  readonly bands: readonly (readonly Floats[])[];
}

const isFourier = ({ transform }: SpectrumPlan): boolean => transform === "DFT" || transform === "IDFT";

/** The spectrum of a real image mirrors itself, so only its left half is computed and kept. */
const isMirrored = (plan: SpectrumPlan): boolean => isFourier(plan) && !plan.readsComplex;

export const columnsKept = (plan: SpectrumPlan): number =>
  isMirrored(plan) ? Math.floor(plan.width / 2) + 1 : plan.width;

/** Enough to spread the cost of a call, and few enough for the lines to stay in the processor's cache. */
const MOST_LANES = 32;
const MOST_SAMPLES_AT_ONCE = 2 ** 19;

function lanesFor(length: number, lines: number): number {
  return Math.max(1, Math.min(MOST_LANES, lines, MOST_SAMPLES_AT_ONCE / length));
}

export const stripWidthOf = ({ width, height }: SpectrumPlan): number => lanesFor(height, width);

function shapeOfStore(plan: SpectrumPlan): [bands: number, parts: number, samples: number] {
  const columns = Math.ceil(columnsKept(plan) / stripWidthOf(plan)) * stripWidthOf(plan);
  return [plan.readsComplex ? plan.sourceBands / 2 : plan.sourceBands, isFourier(plan) ? 2 : 1, columns * plan.height];
}

export function bytesOfSpectrum(plan: SpectrumPlan): number {
  return shapeOfStore(plan).reduce((product, count) => product * count, bytesPerSample(plan.type));
}

/** No-data counts as 0, as the padding does: a NaN would spread to every frequency. */
function zeroGaps(scratch: Scratch, tile: Tile, band: number): Floats {
  const samples = tile.bands[band] as Floats;
  const valid = accessValidity(scratch, tile, band);
  if (!valid) return samples;
  const filled = scratch.allocate(tile.dataType as FloatType, samples.length);
  for (let i = 0; i < samples.length; i++) filled[i] = valid[i] === 0 ? 0 : samples[i];
  return filled;
}

/** Turns rows into lanes, as many as fit, and pads with zeros. */
function loadRows(scratch: Scratch, samples: Floats, width: number, lines: Lines, part: Floats): void {
  const rows = Math.min(lines.lanes, samples.length / width);
  part.fill(0, rows === lines.lanes ? width * lines.lanes : 0);
  if (rows > 0)
    transpose(scratch, lines.type, { samples, stride: width }, { samples: part, stride: lines.lanes }, rows, width);
}

function storeRows(
  scratch: Scratch,
  spectrum: Spectrum,
  lines: Lines,
  firstRow: number,
  parts: readonly Floats[],
): void {
  const { type, length, lanes } = lines;
  const stripWidth = stripWidthOf(spectrum);
  const rows = Math.min(lanes, spectrum.height - firstRow);
  const block = { samples: scratch.allocate(type, rows * stripWidth), stride: stripWidth };
  parts.forEach((stored, part) => {
    const samples = part === 0 ? lines.re : lines.im;
    for (let column = 0; column < length; column += stripWidth) {
      const columns = Math.min(stripWidth, length - column);
      if (columns < stripWidth) block.samples.fill(0);
      transpose(scratch, type, { samples: samples.subarray(column * lanes), stride: lanes }, block, columns, rows);
      stored.set(block.samples, column * spectrum.height + firstRow * stripWidth);
    }
  });
}

const rowsAtOnce = (plan: SpectrumPlan): number => lanesFor(plan.width, plan.height) * (isMirrored(plan) ? 2 : 1);

export const transformRows: Task<Spectrum, undefined> = {
  name: "transformRows",
  start: (spectrum, { read, scratch, layouts: [source] }) => ({
    add: async (rect) => {
      const { type, width, height, readsComplex } = spectrum;
      const tile = accessTile(scratch, await read(0, rect), type);
      spectrum.bands.forEach((parts, band) => {
        const mark = scratch.mark();
        const lines = allocateLines(scratch, type, width, lanesFor(width, height));
        const first = zeroGaps(scratch, tile, readsComplex ? 2 * band : band);
        const second = readsComplex ? zeroGaps(scratch, tile, 2 * band + 1) : first.subarray(lines.lanes * rect.width);
        loadRows(scratch, first, rect.width, lines, lines.re);
        loadRows(scratch, second, rect.width, lines, lines.im);
        const transformed = LINE_TRANSFORMS[spectrum.transform](scratch, lines);
        const result = isMirrored(spectrum) ? separateSpectra(scratch, transformed) : transformed;
        storeRows(scratch, spectrum, result, rect.y - source.minY, parts);
        scratch.release(mark);
      });
    },
    finish: () => undefined,
  }),
};

interface ColumnPass {
  readonly spectrum: Spectrum;
  /** By strip and band. The run of a worker that dies is done again, and must not transform a strip twice. */
  readonly stages: Uint8Array;
}

const STAGE = { waiting: 0, storing: 1, done: 2 };

export const transformColumns: Task<ColumnPass, undefined> = {
  name: "transformColumns",
  start: ({ spectrum, stages }, { scratch }) => ({
    add: async ({ x }) => {
      const { type, height, bands } = spectrum;
      const lanes = stripWidthOf(spectrum);
      bands.forEach((parts, band) => {
        const strip = (x / lanes) * bands.length + band;
        if (stages[strip] === STAGE.done) return;
        if (stages[strip] === STAGE.storing) {
          throw new RasterGraphError("WORKER_FAILED", `A worker died while storing a ${spectrum.transform}. Ask again`);
        }
        const mark = scratch.mark();
        const [re, im] = parts.map((part) => part.subarray(x * height, (x + lanes) * height));
        const lines = allocateLines(scratch, type, height, lanes);
        lines.re.set(re);
        if (im) lines.im.set(im);
        const result = LINE_TRANSFORMS[spectrum.transform](scratch, lines);
        stages[strip] = STAGE.storing;
        re.set(result.re);
        im?.set(result.im);
        stages[strip] = STAGE.done;
        scratch.release(mark);
      });
    },
    finish: () => undefined,
  }),
};

/** Without shared memory, each worker would fill a copy of its own. */
function sharingMemory(request: Request): Request {
  if (CAN_SHARE_MEMORY) return request;
  return { ...request, engine: createEngine({ ...internalsOf(request.engine).settings, threads: 0 }) };
}

export async function computeSpectrum(source: RenderedOp, plan: SpectrumPlan, given: Request): Promise<Spectrum> {
  const request = sharingMemory(given);
  const [bandCount, partCount, samples] = shapeOfStore(plan);
  const newBand = (): Floats[] => Array.from({ length: partCount }, () => newSharedSamples(plan.type, samples));
  const spectrum = { ...plan, bands: Array.from({ length: bandCount }, newBand) };
  const order = { inputs: [stateOf(source)], cost: 8 * bandCount, merge: () => undefined };
  const inStrips = (region: Rectangle, tileWidth: number, tileHeight: number): Schedule =>
    scheduleTiles({ ...toBounds(region), tileWidth, tileHeight }, region);
  await runJob(stageOf(request, 0, 0.5), {
    ...order,
    task: transformRows,
    setup: spectrum,
    schedule: inStrips(boundsOf(source.layout), source.width, rowsAtOnce(plan)),
  });
  const columns = { x: 0, y: 0, width: columnsKept(plan), height: plan.height };
  await runJob(stageOf(request, 0.5, 1), {
    ...order,
    task: transformColumns,
    setup: { spectrum, stages: newSharedSamples("uint8", columns.width * bandCount) },
    schedule: inStrips(columns, stripWidthOf(plan), plan.height),
  });
  return spectrum;
}
