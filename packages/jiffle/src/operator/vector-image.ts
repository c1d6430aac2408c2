import {
  ExpressionOpImage,
  type OpImageSetup,
  type PixelSource,
  type Point,
  type Rectangle,
  union,
} from "@rastergraph/core";
import { type DataType, isFloat, px, type Value } from "@rastergraph/kernel";
import { NotVectorizable, Vectorizer, type VectorSetup } from "../vector/vectorizer.js";
import type { BoundScript } from "./bound-script.js";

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
  readonly #offsets: readonly (readonly Point[])[];

  constructor(
    setup: OpImageSetup,
    private readonly script: VectorSetup,
    private readonly destType: DataType,
  ) {
    super(setup);
    const standIns = setup.inputs.map(({ layout }, input): PixelSource => {
      const sample = px.load(input, layout.dataType);
      return { layout, band: () => sample, at: () => sample };
    });
    this.#offsets = new Vectorizer(script, standIns).offsets;
  }

  override express(sources: readonly PixelSource[]): Value[] {
    return new Vectorizer(this.script, sources).bands.map((value) => toSample(value, this.destType));
  }

  override mapDestRect(destRect: Rectangle, port: number): Rectangle {
    return spread(destRect, this.#offsets[port], 1);
  }

  override mapSourceRect(sourceRect: Rectangle, port: number): Rectangle {
    return spread(sourceRect, this.#offsets[port], -1);
  }
}

/** Undefined for a script that has no form as expressions. */
export function vectorImageOf(setup: OpImageSetup, script: BoundScript, destType: DataType): VectorImage | undefined {
  const { program, bindings, area, registers } = script;
  if (program.changedVariables.length > 0) return undefined;
  const { numBands } = setup.layout;
  try {
    return new VectorImage(setup, { program, registers, ports: bindings.sources, area, numBands }, destType);
  } catch (error) {
    if (error instanceof NotVectorizable) return undefined;
    throw error;
  }
}
