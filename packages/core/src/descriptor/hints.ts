import type { DataType } from "@rastergraph/kernel";
import { Engine } from "../engine/engine.js";
import { param } from "./param.js";

const BORDER_RULES = ["ZERO", "COPY", "REFLECT", "WRAP"] as const;

/** What an operator sees beyond the edge of its source. */
export type BorderExtender = (typeof BORDER_RULES)[number] | { readonly constants: readonly number[] };

type BorderExtenderInput = BorderExtender | Lowercase<(typeof BORDER_RULES)[number]>;

/** The hints that can change a node's output. */
export interface RenderingHints {
  readonly tileWidth?: number;
  readonly tileHeight?: number;
  readonly dataType?: DataType;
  readonly borderExtender?: BorderExtender;
  /** Whether a source with a palette is read as colours. False has the operator work on the indices. */
  readonly replaceIndexColorModel?: boolean;
}

export interface Hints extends Omit<RenderingHints, "borderExtender"> {
  readonly borderExtender?: BorderExtenderInput;
  /** Computes this node and those built on it, in place of the default engine. */
  readonly engine?: Engine;
}

export const borderExtenderParameter = param.custom<BorderExtenderInput, BorderExtender>({
  help: "What lies beyond the edge of the source",
  kind: "borderExtender",
  choices: BORDER_RULES,
  expects: `one of ${BORDER_RULES.join(", ")}, or { constants: [...] }`,
  capture: (input) => {
    if (typeof input === "string") return param.choice("", BORDER_RULES).definition.capture(input);
    const constants = param.list(param.number("")).definition.capture(Object(input).constants);
    return constants && { constants };
  },
});

/** The hints that functions which open a source take among their options. */
export const SOURCE_HINTS = {
  tileWidth: param.integer("The width of a tile", { min: 1 }).optional(),
  tileHeight: param.integer("The height of a tile", { min: 1 }).optional(),
  engine: param
    .custom<Engine>({
      help: "The engine to compute on",
      kind: "engine",
      expects: "an engine from createEngine",
      capture: (input) => (input instanceof Engine ? input : undefined),
    })
    .optional(),
};

export const HINTS = {
  ...SOURCE_HINTS,
  dataType: param.dataType("The type of the result's samples").optional(),
  borderExtender: borderExtenderParameter.optional(),
  replaceIndexColorModel: param.boolean("Read a source with a palette as colours, not as indices").optional(),
};

/** What every asynchronous call takes, for functions that have further options. */
export const REQUEST_OPTIONS = {
  signal: param
    .custom<AbortSignal>({
      help: "Stops the work",
      kind: "signal",
      expects: "an AbortSignal",
      capture: (input) => (input instanceof AbortSignal ? input : undefined),
    })
    .optional(),
  onProgress: param
    .custom<(fraction: number) => void>({
      help: "Called with the share that is done",
      kind: "function",
      expects: "a function",
      capture: (input) => (typeof input === "function" ? (input as (fraction: number) => void) : undefined),
    })
    .optional(),
};
