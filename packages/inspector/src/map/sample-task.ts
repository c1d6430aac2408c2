import { HEAP, type Rectangle, type Task, type Tile, tileOfSamples } from "@rastergraph/core";
import type { SampleArray } from "@rastergraph/kernel";

/** The pixels of an image that a map tile shows: these bands, where the columns and rows cross. Both lists ascend. */
export interface Lattice {
  readonly columns: readonly number[];
  readonly rows: readonly number[];
  readonly bands: readonly number[];
}

/** A tile over `rect` whose samples are those at some positions of another's arrays. */
export function gather(from: Tile, bands: readonly number[], positions: Int32Array, rect: Rectangle): Tile {
  const pick = <Samples extends SampleArray>(source: Samples, target: Samples): Samples => {
    for (let i = 0; i < positions.length; i++) target[i] = source[positions[i]];
    return target;
  };
  const { dataType, masks } = from;
  return tileOfSamples(
    rect,
    dataType,
    bands.map((band) => pick(from.bands[band], HEAP.allocate(dataType, positions.length))),
    bands.map((band) => masks[band] && pick(masks[band], HEAP.allocate("uint8", positions.length))),
  );
}

function spanWithin(coordinates: readonly number[], start: number, length: number): [first: number, count: number] {
  const first = coordinates.findIndex((each) => each >= start);
  return [first, coordinates.findLastIndex((each) => each < start + length) + 1 - first];
}

/** Gives the samples in each rectangle, as a tile whose coordinates count the lattice's columns and rows. */
export const samplePixels: Task<Lattice, Tile[]> = {
  name: "samplePixels",
  start: ({ columns, rows, bands }, { read, scratch }) => {
    const patches: Tile[] = [];
    return {
      add: async (rect) => {
        const tile = await read(0, rect);
        const [x, width] = spanWithin(columns, rect.x, rect.width);
        const [y, height] = spanWithin(rows, rect.y, rect.height);
        const positions = scratch.allocate("int32", width * height);
        for (let row = 0, to = 0; row < height; row++) {
          const rowStart = (rows[y + row] - rect.y) * rect.width;
          for (let column = 0; column < width; column++) positions[to++] = rowStart + (columns[x + column] - rect.x);
        }
        patches.push(gather(tile, bands, positions, { x, y, width, height }));
      },
      finish: () => patches,
    };
  },
};
