// OpenLayers' own tile layers load a tile once, and let it finish when it leaves the view. These are refined, and cancelled.
import Layer from "ol/layer/Layer.js";
import type { FrameState } from "ol/Map.js";
import ViewHint from "ol/ViewHint.js";
import { type Grid, TILE_SIDE, type TileAddress, topLevelOf } from "../messages.js";
import { element } from "./dom.js";
import { TileStore } from "./tile-store.js";

export interface MapState {
  /** There is at least a draft of the whole image. */
  readonly isDrawn: boolean;
  readonly progress: number;
  readonly failure?: string;
}

/** The map's coordinates are the image's, with y negated. Those nearest the middle come first. */
function tilesInView(grid: Grid, { extent, viewState: { center, resolution } }: FrameState): TileAddress[] {
  const level = Math.max(0, Math.min(topLevelOf(grid), Math.round(Math.log2(resolution))));
  const side = TILE_SIDE * 2 ** level;
  const between = (from: number, to: number, length: number): number[] => {
    const [first, end] = [Math.floor(Math.max(0, from) / side), Math.ceil(Math.min(length, to) / side)];
    return from < length ? Array.from({ length: end - first }, (_, index) => first + index) : [];
  };
  const [left, bottom, right, top] = extent as number[];
  const columns = between(left - grid.minX, right - grid.minX, grid.width);
  const rows = between(-top - grid.minY, -bottom - grid.minY, grid.height);
  const distanceOf = ({ x, y }: TileAddress): number =>
    Math.hypot(grid.minX + (x + 0.5) * side - center[0], grid.minY + (y + 0.5) * side + center[1]);
  return rows.flatMap((y) => columns.map((x) => ({ level, x, y }))).sort((a, b) => distanceOf(a) - distanceOf(b));
}

const wholeOf = (grid: Grid): TileAddress => ({ level: topLevelOf(grid), x: 0, y: 0 });

/** What can stand in for a tile until it arrives: its ancestors and its children. */
function relativesOf({ level, x, y }: TileAddress, grid: Grid): TileAddress[] {
  const ancestors = Array.from({ length: topLevelOf(grid) - level }, (_, index) => {
    const up = index + 1;
    return { level: level + up, x: x >> up, y: y >> up };
  });
  return [...ancestors, ...[0, 1, 2, 3].map((at) => ({ level: level - 1, x: 2 * x + (at & 1), y: 2 * y + (at >> 1) }))];
}

export class TileLayer {
  readonly layer = new Layer({ render: (frame) => this.#render(frame) });
  readonly #canvas = element("canvas", { className: "pixels" });
  #shown: { readonly grid: Grid; readonly store: TileStore } | undefined;
  /** The picture before, which stays until the new one covers it, so that an edit does not flash. */
  #before: TileStore | undefined;
  #isStopped = false;

  constructor(private readonly onState: (state: MapState) => void) {}

  show(picture: string, grid: Grid): void {
    this.stop();
    this.#before = this.#shown?.store;
    this.#shown = { grid, store: new TileStore(picture, wholeOf(grid), () => this.layer.changed()) };
    this.#isStopped = false;
    this.layer.changed();
  }

  /** Leaves what is drawn, and loads no more. */
  stop(): void {
    this.#isStopped = true;
    this.#shown?.store.want([]);
  }

  clear(): void {
    this.stop();
    this.#shown = undefined;
    this.layer.changed();
  }

  #render(frame: FrameState): HTMLCanvasElement {
    const canvas = this.#canvas;
    [canvas.width, canvas.height] = frame.size.map((side) => Math.round(side * frame.pixelRatio));
    if (!this.#shown) return canvas;
    const { grid, store } = this.#shown;
    const tiles = tilesInView(grid, frame);
    const missing = tiles.filter((tile) => !store.bitmapOf(tile));
    if (missing.length === 0 || store.failure) this.#before = undefined;

    const draw = this.#painter(grid, frame);
    const standIns = missing.flatMap((tile) => relativesOf(tile, grid)).sort((a, b) => b.level - a.level);
    for (const tile of standIns) draw(tile, store);
    for (const tile of tiles) draw(tile, store.bitmapOf(tile) ? store : this.#before);
    if (this.#isStopped) return canvas;
    // The places that a zoom or a throw only passes through are not worth computing.
    const isPassing = frame.viewHints[ViewHint.ANIMATING] > 0;
    store.want(isPassing ? tiles.filter((tile) => store.isLoading(tile)) : tiles);
    if (isPassing) return canvas;
    this.onState({
      isDrawn: store.bitmapOf(wholeOf(grid)) !== undefined,
      progress: store.progress,
      failure: store.failure,
    });
    return canvas;
  }

  #painter(grid: Grid, { extent, pixelRatio, viewState }: FrameState): (tile: TileAddress, store?: TileStore) => void {
    const context = this.#canvas.getContext("2d") as CanvasRenderingContext2D;
    const [left, , , top] = extent as number[];
    const scale = pixelRatio / viewState.resolution;
    // On whole pixels of the screen, so that no seam shows between tiles.
    const boxOf = (x: number, y: number, width: number, height: number): [number, number, number, number] => {
      const [x0, x1] = [x, x + width].map((each) => Math.round((grid.minX + each - left) * scale));
      const [y0, y1] = [y, y + height].map((each) => Math.round((grid.minY + each + top) * scale));
      return [x0, y0, x1 - x0, y1 - y0];
    };
    context.rect(...boxOf(0, 0, grid.width, grid.height));
    context.clip();
    return (tile, store) => {
      const bitmap = store?.bitmapOf(tile);
      if (!bitmap) return;
      const step = 2 ** tile.level;
      const box = boxOf(
        tile.x * TILE_SIDE * step,
        tile.y * TILE_SIDE * step,
        bitmap.width * step,
        bitmap.height * step,
      );
      context.imageSmoothingEnabled = step * scale < 1.5;
      context.clearRect(...box);
      context.drawImage(bitmap, ...box);
    };
  }
}
