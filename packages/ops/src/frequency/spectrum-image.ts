import {
  allocateTile,
  type OpImageSetup,
  RENDER,
  type Rectangle,
  type Tile,
  WholeImageOpImage,
  type Workspace,
} from "@rastergraph/core";
import { type Scratch, toSample } from "@rastergraph/kernel";
import type { Floats } from "./fft.js";
import { copyScaled } from "./rearrange.js";
import { columnsKept, type Spectrum, stripWidthOf } from "./spectrum.js";

/** Copies a rectangle of one part out of its strips. Columns beyond those kept come from their mirror images. */
function unpack(
  scratch: Scratch,
  spectrum: Spectrum,
  stored: Floats,
  rect: Rectangle,
  out: Floats,
  scale: number,
  mirrorScale: number,
): void {
  const { type, width, height } = spectrum;
  const [stripWidth, kept] = [stripWidthOf(spectrum), columnsKept(spectrum)];
  const [right, bottom] = [rect.x + rect.width, rect.y + rect.height];
  const rows = scratch.allocate(type, rect.height * stripWidth);
  for (let x = rect.x, columns = 0; x < right; x += columns) {
    const isMirrored = x >= kept;
    const column = isMirrored ? width - x : x;
    const lane = column % stripWidth;
    columns = Math.min(right - x, isMirrored ? lane + 1 : Math.min(stripWidth - lane, kept - x));
    const strip = stored.subarray((column - lane) * height, (column - lane + stripWidth) * height);
    const top = isMirrored ? height - bottom + 1 : rect.y;
    rows.set(strip.subarray(top * stripWidth, (top + rect.height) * stripWidth));
    // Row 0 is its own mirror image.
    if (top + rect.height > height) rows.set(strip.subarray(0, stripWidth), rows.length - stripWidth);
    const from = { samples: rows.subarray(isMirrored ? lane + 1 - columns : lane), stride: stripWidth };
    const to = { samples: out.subarray(x - rect.x), stride: rect.width };
    copyScaled(scratch, type, from, to, rect.height, columns, isMirrored ? mirrorScale : scale, isMirrored);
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
    const { spectrum } = this;
    const scale = toSample(spectrum.type, this.scale);
    const { minX, minY, numBands } = this.layout;
    const tile = allocateTile(scratch, rect, { dataType: spectrum.type, numBands });
    const partsEach = numBands / spectrum.bands.length;
    const fromOrigin = { x: rect.x - minX, y: rect.y - minY, width: rect.width, height: rect.height };
    tile.bands.forEach((out, band) => {
      const part = band % partsEach;
      unpack(
        scratch,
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
