import { writeNoData } from "../image/no-data.js";
import type { Rectangle } from "../image/rectangle.js";
import { cloneTile, HEAP, pasteTile, rowsOfTile, type Tile } from "../image/tile.js";
import type { Task } from "./job.js";

/** Sends the tiles back, as they are inside the graph. */
export const collectTiles: Task<undefined, Tile[]> = {
  name: "collectTiles",
  start: (_, { read }) => {
    const tiles: Tile[] = [];
    return {
      add: async (rect: Rectangle) => void tiles.push(cloneTile(HEAP, await read(0, rect))),
      finish: () => tiles,
    };
  },
};

/** Writes straight into shared memory. Validity is recorded in the masks that the destination already has. */
export const storePixels: Task<Tile, undefined> = {
  name: "storePixels",
  start: (destination, { read, scratch, layouts }) => ({
    add: async (rect: Rectangle) => {
      const rows = rowsOfTile(destination, rect);
      const tile = writeNoData(scratch, await read(0, rect, rows?.bands), layouts[0]);
      const masks = tile.masks.map((mask, band) => destination.masks[band] && mask);
      pasteTile(scratch, { ...tile, masks }, rows ?? destination);
    },
    finish: () => undefined,
  }),
};

export const CORE_TASKS: readonly Task[] = [collectTiles, storePixels];
