import {
  allocateTile,
  areaOf,
  boundsOf,
  DEMAND,
  OpImage,
  type OpImageSetup,
  RENDER,
  type Rectangle,
  type Tile,
  viewTiles,
  type Workspace,
} from "@rastergraph/core";
import type { DataType } from "@rastergraph/kernel";
import { pixelPositions } from "../machine/frame.js";
import { samplesOver } from "../machine/held-sources.js";
import type { Reach } from "../machine/reach.js";
import { runBlock } from "../machine/run.js";
import { allocateSamples, type Samples, storeSamples, toWindow } from "../machine/window.js";
import { type BoundScript, reachFinderOf } from "./bound-script.js";
import { CHECKPOINT_SPACING } from "./checkpoints.js";

/** Runs any script, position by position. */
export class ScannedImage extends OpImage {
  readonly #reachOf: (rect: Rectangle) => Reach;

  constructor(
    setup: OpImageSetup,
    private readonly script: BoundScript,
    private readonly destType: DataType,
    /** For each port, its samples if they were loaded beforehand. */
    private readonly held: readonly (Samples | undefined)[],
  ) {
    super(setup);
    this.#reachOf = reachFinderOf(script);
  }

  override mapDestRect(destRect: Rectangle, port: number): Rectangle {
    const dependsOnOrder = this.script.program.changedVariables.length > 0;
    return this.#reachOf(dependsOnOrder ? boundsOf(this.layout) : destRect).sources[port].rect;
  }

  override mapSourceRect(): Rectangle {
    return boundsOf(this.layout);
  }

  override [DEMAND](rect: Rectangle, port: number): Rectangle | undefined {
    const needed = this.#reachOf(this.#scannedFor(rect)).sources[port].rect;
    return this.held[port] || areaOf(needed) === 0 ? undefined : needed;
  }

  override [RENDER](rect: Rectangle, inputs: readonly (Tile | undefined)[], { scratch }: Workspace): Tile {
    const { program, bindings } = this.script;
    const { numBands } = this.layout;
    const scanned = this.#scannedFor(rect);
    const sources = this.#reachOf(scanned).sources.map((region, port) =>
      toWindow(bindings.sources[port], samplesOver(scratch, region, this.held[port], inputs[port])),
    );
    const result = allocateSamples(scratch, { rect: scanned, firstBand: 0, bandCount: numBands });
    result.samples.fill(Number.NaN);
    const destinations = [toWindow(bindings.destinations[0], result)];
    const registers = this.script.registers.slice();
    runBlock(program, program.body, { ...pixelPositions(scanned), registers, sources, destinations }, scratch);
    const tile = allocateTile(scratch, scanned, { dataType: this.destType, numBands });
    storeSamples(scratch, result, tile);
    return viewTiles(scratch, [tile], rect);
  }

  /** A script that depends on order starts each row at a checkpoint. */
  #scannedFor(rect: Rectangle): Rectangle {
    if (this.script.program.changedVariables.length === 0) return rect;
    const lead = (rect.x - this.layout.minX) % CHECKPOINT_SPACING;
    return { ...rect, x: rect.x - lead, width: rect.width + lead };
  }
}
