import type { RenderedOp } from "../graph/rendered-op.js";
import type { ArgumentsByName, OperatorName, Operators } from "./descriptor.js";
import { declaredName } from "./options.js";
import { getDescriptor } from "./registry.js";

type NamesIn<N extends string, Part extends "sources" | "parameters"> = N extends keyof Operators
  ? Operators[N] extends Record<Part, infer Table>
    ? keyof Table & string
    : never
  : string;

export type SourceName<N extends string> = NamesIn<N, "sources"> | `source${number}` | number;

let readEntries: (block: ParameterBlock) => Record<string, unknown>;

/** Collects an operator's sources and parameters one at a time, as JAI's ParameterBlockJAI. `create` validates them. */
export class ParameterBlock<N extends string = string> {
  static {
    readEntries = (block) => Object.fromEntries(block.#entries.values());
  }

  readonly operationName: string;
  readonly #entries = new Map<string, [name: string, value: unknown]>();
  #sourcesAdded = 0;

  constructor(operationName: OperatorName<N>) {
    this.operationName = operationName;
  }

  /** By name, or by position from 0. */
  setSource(name: SourceName<N>, source: RenderedOp): this {
    return this.#set(typeof name === "number" ? `source${name}` : name, source);
  }

  /** Sets the first source, then the second, and so on. */
  addSource(source: RenderedOp): this {
    return this.setSource(this.#sourcesAdded++, source);
  }

  setParameter<K extends NamesIn<N, "parameters">>(
    name: K,
    value: K extends keyof ArgumentsByName<N> ? ArgumentsByName<N>[K] : unknown,
  ): this {
    return this.#set(name, value);
  }

  /** What was set, or else the default. */
  getParameter(name: NamesIn<N, "parameters">): unknown {
    const descriptor = getDescriptor(this.operationName);
    const declared = declaredName(descriptor.name, "parameter", name, Object.keys(descriptor.parameters));
    return this.#entries.get(declared.toLowerCase())?.[1] ?? descriptor.parameters[declared].defaultValue;
  }

  #set(name: string, value: unknown): this {
    this.#entries.set(String(name).toLowerCase(), [name, value]);
    return this;
  }
}

export function argumentsIn(block: ParameterBlock): Record<string, unknown> {
  return readEntries(block);
}
