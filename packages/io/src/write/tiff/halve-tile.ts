import { type Allocator, allocateTile, formatOf, type Rectangle, type Tile, validityOf } from "@rastergraph/core";
import { isFloat, type SampleArray } from "@rastergraph/kernel";
import type { Resampling } from "./stored-image.js";

interface Plane {
  readonly samples: SampleArray;
  readonly mask: Uint8Array | undefined;
}

function takeCorners(source: SampleArray, { width }: Rectangle, target: SampleArray, half: Rectangle): void {
  for (let row = 0, to = 0; row < half.height; row++) {
    for (let column = 0; column < half.width; column++) target[to++] = source[2 * (row * width + column)];
  }
}

/** The mean of the valid samples in each square of four. */
function average(source: Plane, { width, height }: Rectangle, target: Plane, rounds: boolean, noData?: number): void {
  const { samples, mask } = source;
  for (let y = 0, to = 0; y < height; y += 2) {
    // At an odd edge the last row or column counts twice, which leaves the mean as it is.
    const down = y + 1 < height ? width : 0;
    for (let x = 0; x < width; x += 2, to++) {
      const first = y * width + x;
      const right = x + 1 < width ? 1 : 0;
      let sum = 0;
      let count = 4;
      let last = samples[first];
      if (mask) {
        count = 0;
        for (let corner = 0; corner < 4; corner++) {
          const at = first + (corner & 1) * right + (corner >> 1) * down;
          if (mask[at] === 0) continue;
          last = samples[at];
          sum += last;
          count++;
        }
        (target.mask as Uint8Array)[to] = count > 0 ? 1 : 0;
      } else sum = last + samples[first + right] + samples[first + down] + samples[first + down + right];
      const mean = rounds ? Math.floor(sum / count + 0.5) : sum / count;
      // Valid samples must not average into a hole.
      target.samples[to] = mean === noData ? last : mean;
    }
  }
}

/** The tile at half its size, rounded up, with its corner at (0, 0). */
export function halveTile(allocator: Allocator, tile: Tile, resampling: Resampling, noData: number | undefined): Tile {
  const rect = { x: 0, y: 0, width: Math.ceil(tile.width / 2), height: Math.ceil(tile.height / 2) };
  const half = allocateTile(allocator, rect, formatOf(tile));
  tile.bands.forEach((samples, band) => {
    const mask = validityOf(allocator, tile, band);
    const target = { samples: half.bands[band], mask: mask && allocator.allocate("uint8", rect.width * rect.height) };
    half.masks[band] = target.mask;
    if (resampling === "AVERAGE") average({ samples, mask }, tile, target, !isFloat(tile.dataType), noData);
    else {
      takeCorners(samples, tile, target.samples, rect);
      if (mask && target.mask) takeCorners(mask, tile, target.mask, rect);
    }
  });
  return half;
}
