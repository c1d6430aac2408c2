import { type Bounds, boundsOf, type Layout } from "./layout.js";
import { intersect, type Point, type Rectangle, rectangleBetween } from "./rectangle.js";

/** Any layout will do. Tiles at the right and bottom are cut to the bounds. */
export type TileGrid = Bounds & Pick<Layout, "tileWidth" | "tileHeight">;

export function tileColumns(grid: TileGrid): number {
  return Math.ceil(grid.width / grid.tileWidth);
}

export function tileRows(grid: TileGrid): number {
  return Math.ceil(grid.height / grid.tileHeight);
}

/** The tile that holds a pixel. */
export function tileAt(grid: TileGrid, x: number, y: number): Point {
  return { x: Math.floor((x - grid.minX) / grid.tileWidth), y: Math.floor((y - grid.minY) / grid.tileHeight) };
}

/** The pixels of a rectangle of tiles. */
export function tilesToPixels(grid: TileGrid, tiles: Rectangle): Rectangle {
  return rectangleBetween(
    grid.minX + tiles.x * grid.tileWidth,
    grid.minY + tiles.y * grid.tileHeight,
    grid.minX + Math.min(grid.width, (tiles.x + tiles.width) * grid.tileWidth),
    grid.minY + Math.min(grid.height, (tiles.y + tiles.height) * grid.tileHeight),
  );
}

export function tileRectangle(grid: TileGrid, tileX: number, tileY: number): Rectangle {
  return tilesToPixels(grid, { x: tileX, y: tileY, width: 1, height: 1 });
}

/** The rectangle of tiles that a rectangle of pixels touches, which may be empty. */
export function pixelsToTiles(grid: TileGrid, rect: Rectangle): Rectangle {
  const inside = intersect(rect, boundsOf(grid));
  if (!inside) return rectangleBetween(0, 0, 0, 0);
  const first = tileAt(grid, inside.x, inside.y);
  const last = tileAt(grid, inside.x + inside.width - 1, inside.y + inside.height - 1);
  return rectangleBetween(first.x, first.y, last.x + 1, last.y + 1);
}

/** The whole tiles that a rectangle touches, row by row. */
export function* tilesUnder(grid: TileGrid, rect: Rectangle): Generator<Rectangle> {
  const tiles = pixelsToTiles(grid, rect);
  for (let tileY = tiles.y; tileY < tiles.y + tiles.height; tileY++) {
    for (let tileX = tiles.x; tileX < tiles.x + tiles.width; tileX++) yield tileRectangle(grid, tileX, tileY);
  }
}

/** The rectangle of tiles that a rectangle touches, less a last row that goes on below it within the region. */
export function tilesEndingIn(grid: TileGrid, rect: Rectangle, region: Rectangle): Rectangle {
  const tiles = pixelsToTiles(grid, rect);
  const bottomOf = ({ y, height }: Rectangle): number => y + height;
  const goesOn = bottomOf(rect) < Math.min(bottomOf(tilesToPixels(grid, tiles)), bottomOf(region));
  return goesOn ? { ...tiles, height: tiles.height - 1 } : tiles;
}
