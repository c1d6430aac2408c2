import {
  areaOf,
  boundsOf,
  ExpressionOpImage,
  type OpImageSetup,
  type PixelSource,
  type Point,
  type Rectangle,
  union,
} from "@rastergraph/core";
import { type DataType, isFloat, px, type Value } from "@rastergraph/kernel";
import type { Reach } from "../machine/reach.js";
import { NotVectorizable, type PortUse, Vectorizer } from "../vector/vectorizer.js";
import { type BoundScript, reachFinderOf, readsLocally } from "./bound-script.js";

/** Jiffle's rule, as `storeSamples` has it: towards zero, saturating at 32 bits, and then the low bits. */
function toSample(value: Value, type: DataType): Value {
  if (isFloat(type) || type === "int32" || type === "uint32") return px.truncate(value, type);
  return px.wrap(px.truncate(value, "int32"), type);
}

function spread(rect: Rectangle, offsets: readonly Point[], sign: 1 | -1): Rectangle {
  const moved = offsets.map(({ x, y }) => ({ ...rect, x: rect.x + sign * x, y: rect.y + sign * y }));
  return moved.length > 0 ? moved.reduce(union) : rect;
}

/** Runs a script as SIMD, fused with its neighbours. */
class VectorImage extends ExpressionOpImage {
  readonly #uses: readonly PortUse[];
  readonly #reachOf: (rect: Rectangle) => Reach;

  constructor(
    setup: OpImageSetup,
    private readonly script: BoundScript,
    private readonly destType: DataType,
  ) {
    super(setup);
    const standIns = setup.inputs.map(({ layout }, input): PixelSource => {
      const sample = px.load(input, layout.dataType);
      return { layout, band: () => sample, at: () => sample, pick: () => sample };
    });
    this.#uses = new Vectorizer(script, standIns).uses;
    this.#reachOf = reachFinderOf(script);
    // A source that may be read anywhere is too large to copy into WebAssembly memory for each tile.
    if (this.#uses.some(({ picks }) => picks) && !readsLocally(script)) throw new NotVectorizable();
  }

  override express(sources: readonly PixelSource[]): Value[] {
    return new Vectorizer(this.script, sources).bands.map((value) => toSample(value, this.destType));
  }

  override picksFrom(port: number): boolean {
    return this.#uses[port].picks;
  }

  override mapDestRect(destRect: Rectangle, port: number): Rectangle {
    const { offsets, picks } = this.#uses[port];
    const around = spread(destRect, offsets, 1);
    if (!picks) return around;
    const reached = this.#reachOf(destRect).sources[port].rect;
    if (offsets.length === 0) return reached;
    return areaOf(reached) > 0 ? union(around, reached) : around;
  }

  override mapSourceRect(sourceRect: Rectangle, port: number): Rectangle {
    const { offsets, picks } = this.#uses[port];
    return picks ? boundsOf(this.layout) : spread(sourceRect, offsets, -1);
  }
}

/** Undefined for a script that has no form as expressions. */
export function vectorImageOf(setup: OpImageSetup, script: BoundScript, destType: DataType): VectorImage | undefined {
  if (script.program.changedVariables.length > 0) return undefined;
  try {
    return new VectorImage(setup, script, destType);
  } catch (error) {
    if (error instanceof NotVectorizable) return undefined;
    throw error;
  }
}
