import {
  allocateTile,
  type OpImageSetup,
  RENDER,
  type Rectangle,
  type Tile,
  WholeImageOpImage,
  type Workspace,
} from "@rastergraph/core";
import type { Floats } from "./fft.js";
import { columnsKept, type Spectrum, stripWidthOf } from "./spectrum.js";

/** Copies a rectangle of one part out of its strips. Columns beyond those kept are the conjugates of their mirror images. */
function unpack(
  spectrum: Spectrum,
  stored: Floats,
  rect: Rectangle,
  out: Floats,
  scale: number,
  mirrorScale: number,
): void {
  const { width, height } = spectrum;
  const stripWidth = stripWidthOf(spectrum);
  const kept = columnsKept(spectrum);
  const right = rect.x + rect.width;
  for (let x = rect.x, count = 0; x < right; x += count) {
    const isKept = x < kept;
    const column = isKept ? x : width - x;
    const lane = column % stripWidth;
    count = isKept ? Math.min(stripWidth - lane, kept - x, right - x) : Math.min(lane + 1, right - x);
    const start = (column - lane) * height + lane;
    if (isKept) copyRuns(stored, start, stripWidth, height, 1, out, x - rect.x, rect, count, scale);
    else copyRuns(stored, start, stripWidth, height, -1, out, x - rect.x, rect, count, mirrorScale);
  }
}

function copyRuns(
  stored: Floats,
  start: number,
  stripWidth: number,
  height: number,
  step: number,
  out: Floats,
  left: number,
  rect: Rectangle,
  count: number,
  scale: number,
): void {
  for (let row = 0; row < rect.height; row++) {
    let from = start + ((step * (rect.y + row)) & (height - 1)) * stripWidth;
    const first = row * rect.width + left;
    for (let to = first; to < first + count; to++, from += step) out[to] = stored[from] * scale;
  }
}

/** Serves a finished transform from the memory that all threads share. */
export class SpectrumImage extends WholeImageOpImage {
  constructor(
    setup: OpImageSetup,
    private readonly spectrum: Spectrum,
    private readonly scale: number,
  ) {
    super(setup);
  }

  override mapDestPoint(): undefined {
    return undefined;
  }

  override mapSourcePoint(): undefined {
    return undefined;
  }

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    const { spectrum, scale } = this;
    const { minX, minY, numBands } = this.layout;
    const tile = allocateTile(scratch, rect, { dataType: spectrum.type, numBands });
    const partsEach = numBands / spectrum.bands.length;
    const fromOrigin = { x: rect.x - minX, y: rect.y - minY, width: rect.width, height: rect.height };
    tile.bands.forEach((out, band) => {
      const part = band % partsEach;
      unpack(
        spectrum,
        spectrum.bands[Math.floor(band / partsEach)][part],
        fromOrigin,
        out as Floats,
        scale,
        part === 0 ? scale : -scale,
      );
    });
    return tile;
  }
}
