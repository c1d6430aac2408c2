import {
  boundsOf,
  type Layout,
  param,
  RasterGraphError,
  REQUEST_OPTIONS,
  type Rectangle,
  type RenderedOp,
  type RequestOptions,
  readOptions,
  requestOn,
  runJob,
  scheduleTiles,
  stageOf,
  stateOf,
  type Task,
  type TileGrid,
  workGridOf,
} from "@rastergraph/core";
import { writeBlob } from "../blob-file.js";
import { COLOUR_OPTIONS, type ColourOptions, chooseColouring } from "../colours/choose-colouring.js";
import { type Colouring, colourTile } from "../colours/colour-tile.js";
import { surveyImage } from "../colours/survey.js";
import type { FillFile } from "../output-host.js";
import { writeRasterFile } from "../raster-file.js";
import { checkNode, checkNodeAndPath } from "../writing.js";
import { PngStream } from "./png-stream.js";

export interface PngOptions extends ColourOptions, RequestOptions {
  /** The most pixels on a side. A larger image gives every second pixel, or every third, and so on. */
  readonly maxSize?: number;
}

const OPTIONS = {
  ...REQUEST_OPTIONS,
  ...COLOUR_OPTIONS,
  maxSize: param.integer("The most pixels on a side", { min: 1 }).optional(),
};

/** What libpng, and so most programs, will open. */
const LONGEST_SIDE = 1_000_000;
const LARGEST_STRIP_BYTES = 32 * 2 ** 20;

/** A rectangle of the picture. */
interface Patch extends Rectangle {
  readonly rgba: Uint8ClampedArray;
}

/** The pixels of the picture that come from a rectangle of the image. */
function shrink({ x, y, width, height }: Rectangle, { minX, minY }: Layout, step: number): Rectangle {
  const [left, right] = [x, x + width].map((edge) => Math.ceil((edge - minX) / step));
  const [top, bottom] = [y, y + height].map((edge) => Math.ceil((edge - minY) / step));
  return { x: left, y: top, width: right - left, height: bottom - top };
}

function thinOut(rgba: Uint8ClampedArray, rect: Rectangle, layout: Layout, step: number): Patch {
  const part = shrink(rect, layout, step);
  if (step === 1) return { ...part, rgba };
  const [all, kept] = [new Uint32Array(rgba.buffer), new Uint32Array(part.width * part.height)];
  const first = (layout.minY + part.y * step - rect.y) * rect.width + (layout.minX + part.x * step - rect.x);
  for (let row = 0, to = 0; row < part.height; row++) {
    for (let column = 0; column < part.width; column++) kept[to++] = all[first + step * (row * rect.width + column)];
  }
  return { ...part, rgba: new Uint8ClampedArray(kept.buffer) };
}

export const colourPatches: Task<{ colouring: Colouring; step: number }, Patch[]> = {
  name: "colourPatches",
  start: ({ colouring, step }, { read, scratch, layouts: [layout] }) => {
    const patches: Patch[] = [];
    return {
      add: async (rect) => {
        const rgba = colourTile(await read(0, rect), colouring, scratch);
        patches.push(thinOut(rgba, rect, layout, step));
      },
      finish: () => patches,
    };
  },
};

/** Takes patches row by row, and hands over each strip of rows once it is whole. Rows are not filtered. */
function stripJoiner(width: number, mostRows: number, accept: (rows: Uint8Array) => void): (patch: Patch) => void {
  const rowBytes = 1 + 4 * width;
  const strip = new Uint8Array(rowBytes * mostRows);
  return (patch) => {
    for (let row = 0, length = 4 * patch.width; row < patch.height; row++) {
      strip.set(patch.rgba.subarray(row * length, (row + 1) * length), row * rowBytes + 1 + 4 * patch.x);
    }
    if (patch.x + patch.width === width) accept(strip.subarray(0, patch.height * rowBytes));
  };
}

function planPng(owner: string, node: RenderedOp, options?: PngOptions): FillFile {
  const settings = readOptions(owner, OPTIONS, options);
  const [state, request] = [stateOf(node), requestOn(node, settings)];
  const { layout } = state;
  const step = settings.maxSize ? Math.ceil(Math.max(layout.width, layout.height) / settings.maxSize) : 1;
  const { width, height } = shrink(boundsOf(layout), layout, step);
  if (Math.max(width, height) > LONGEST_SIDE) {
    const problem = `${width} by ${height} pixels are more than the ${LONGEST_SIDE} on a side that programs open`;
    throw new RasterGraphError("LIMIT_EXCEEDED", `${owner}: ${problem}. Give a maxSize`);
  }
  const work = workGridOf(layout);
  const tileHeight = Math.min(work.tileHeight, step * Math.floor(LARGEST_STRIP_BYTES / (4 * width)));
  const grid: TileGrid = { ...work, tileHeight };
  const isShown = (rect: Rectangle): boolean => {
    const part = shrink(rect, layout, step);
    return part.width > 0 && part.height > 0;
  };

  return async (file) => {
    const colouring = await chooseColouring(owner, layout, settings, (bands) =>
      surveyImage(state, bands, stageOf(request, 0, 0.25)),
    );
    const png = new PngStream(file, width, height);
    const join = stripJoiner(width, Math.ceil(tileHeight / step), (rows) => png.addRows(rows));
    await runJob(stageOf(request, 0.25, 1), {
      task: colourPatches,
      setup: { colouring, step },
      inputs: [state],
      schedule: scheduleTiles(grid, boundsOf(layout), isShown),
      cost: 4 * colouring.channels.length,
      merge: (patches) => patches.forEach(join),
    });
    png.finish();
  };
}

/**
 * Draws a node as a PNG, which appears whole or not at all, and replaces any file of that name.
 * Only in Node: in a browser, use `toPng`.
 */
export async function writePng(node: RenderedOp, path: string | URL, options?: PngOptions): Promise<void> {
  checkNodeAndPath("writePng", node, path);
  await writeRasterFile(node, path, planPng("writePng", node, options));
}

/** The picture that `writePng` draws, as a Blob. */
export async function toPng(node: RenderedOp, options?: PngOptions): Promise<Blob> {
  checkNode("toPng", node);
  return writeBlob("image/png", planPng("toPng", node, options));
}
