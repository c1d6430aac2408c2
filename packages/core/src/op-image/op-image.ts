import type { SampleArray, Scratch } from "@rastergraph/kernel";
import type { RenderingHints } from "../descriptor/hints.js";
import type { ParameterTable, ParameterValues } from "../descriptor/parameter.js";
import type { Socket } from "../descriptor/source-links.js";
import type { StepTimes } from "../engine/step-times.js";
import type { TileCache } from "../engine/tile-cache.js";
import { RasterGraphError } from "../errors.js";
import { boundsOf, type Layout } from "../image/layout.js";
import { intersect, type Point, type Rectangle } from "../image/rectangle.js";
import type { Tile } from "../image/tile.js";
import { tileAt, tileRectangle, tilesUnder } from "../image/tile-grid.js";

export interface InputLayout extends Socket {
  readonly layout: Layout;
}

/** A node as plain data, from which any thread can build its OpImage. */
export interface OpImageSetup<P extends ParameterTable = ParameterTable, Prepared = unknown> {
  readonly hash: string;
  readonly layout: Layout;
  /** The sources in order, then the parameters that stand for pixels, such as an ROI. */
  readonly inputs: readonly InputLayout[];
  /** A parameter that became an input is absent here. */
  readonly parameters: ParameterValues<P>;
  readonly hints: RenderingHints;
  readonly prepared: Prepared;
}

/** What a thread lends to the tile it is computing. */
export interface Workspace {
  readonly scratch: Scratch;
  readonly cache: TileCache;
  readonly times: StepTimes;
  readonly signal: AbortSignal;
  countBytesRead(bytes: number): void;
}

// The engine's side of an OpImage is keyed by symbols that the package does not export, so it is free to change.
export const DEMAND: unique symbol = Symbol("demand");
export const FETCH: unique symbol = Symbol("fetch");
export const GATES: unique symbol = Symbol("gates");
export const IS_BLANK: unique symbol = Symbol("isBlank");
export const RENDER: unique symbol = Symbol("render");
export const STRIPS: unique symbol = Symbol("strips");
export const WORTH_KEEPING: unique symbol = Symbol("worthKeeping");

/** Computes the pixels of one node. Operators extend one of its kinds, which do the tiling and no-data for them. */
export abstract class OpImage {
  readonly layout: Layout;
  readonly inputs: readonly InputLayout[];

  /** Whether its tiles are cached when other graphs read it too. Not if computing costs about as much as copying. */
  readonly [WORTH_KEEPING]: boolean = true;

  /** The strips, if any, that cost it no more than tiles of the same area, apart from the rows of its halo. */
  readonly [STRIPS]: "ofRows" | "ofTiles" | undefined = undefined;

  constructor(setup: Pick<OpImageSetup, "layout" | "inputs">) {
    this.layout = setup.layout;
    this.inputs = setup.inputs;
  }

  /** The rectangle of a source that a rectangle of this image depends on. It may reach past the source's bounds. */
  mapDestRect(destRect: Rectangle, _sourceIndex: number): Rectangle {
    return destRect;
  }

  /** The rectangle of this image that depends on a rectangle of a source. */
  mapSourceRect(sourceRect: Rectangle, _sourceIndex: number): Rectangle {
    return sourceRect;
  }

  /** Where a pixel of this image lies in a source. Whole numbers are pixel centres. Undefined if it has no one place. */
  mapDestPoint(destPoint: Point, _sourceIndex = 0): Point | undefined {
    return destPoint;
  }

  /** Where a pixel of a source lies in this image. Undefined if it has no one place, or that is not known. */
  mapSourcePoint(sourcePoint: Point, _sourceIndex = 0): Point | undefined {
    return sourcePoint;
  }

  /** The tiles of a source that a tile of this image depends on. */
  getTileDependencies(tileX: number, tileY: number, sourceIndex: number): Point[] {
    const source = this.sourceLayout(sourceIndex);
    const needed = this.mapDestRect(tileRectangle(this.layout, tileX, tileY), sourceIndex);
    return Array.from(tilesUnder(source, needed), (tile) => tileAt(source, tile.x, tile.y));
  }

  protected sourceLayout(sourceIndex: number): Layout {
    const input = this.inputs[sourceIndex];
    if (input) return input.layout;
    throw new RasterGraphError(
      "OUT_OF_BOUNDS",
      `The image has ${this.inputs.length} source(s); found index ${sourceIndex}`,
    );
  }

  /** What to compute of an input before `RENDER`, within its bounds. Undefined for nothing. */
  [DEMAND](rect: Rectangle, inputIndex: number): Rectangle | undefined {
    return intersect(this.mapDestRect(rect, inputIndex), boundsOf(this.inputs[inputIndex].layout));
  }

  /** The masks that let an input through. Where one is blank the input has no effect, and `RENDER` gets no tile of it. */
  [GATES](_inputIndex: number): readonly number[] {
    return [];
  }

  /**
   * True if, without a pixel being computed, it is known to be 0 or no-data all over a rectangle within its bounds.
   * `isInputBlank` answers for the same rectangle.
   */
  [IS_BLANK](_rect: Rectangle, _isInputBlank: (inputIndex: number) => boolean): boolean {
    return false;
  }

  /** The only place to wait: reads what `RENDER` will need from outside the graph. */
  [FETCH]?(rect: Rectangle, workspace: Workspace): Promise<unknown>;

  /**
   * Computes any rectangle within the bounds, from exactly the demanded tiles, which it must not change. `destination`
   * is where the bands are bound for: using it spares a copy, but it has no slack.
   */
  abstract [RENDER](
    rect: Rectangle,
    inputs: readonly (Tile | undefined)[],
    workspace: Workspace,
    fetched: unknown,
    destination?: readonly SampleArray[],
  ): Tile;
}
