import { freeze } from "immer";
import type { OperatorDescriptor } from "../descriptor/descriptor.js";
import type { RenderingHints } from "../descriptor/hints.js";
import type { Link } from "../descriptor/source-links.js";
import type { Layout } from "../image/layout.js";
import { digestOf, identityOf } from "./hash.js";
import type { Reference } from "./property-reference.js";

/** Keeps a user's value out of reach of immer, which would freeze it. */
export class SetProperty {
  constructor(
    readonly name: string,
    readonly value: unknown,
  ) {}
}

/** What the user decided about a node. Everything else follows from it. */
export interface NodeDefinition {
  readonly descriptor: OperatorDescriptor;
  readonly sources: readonly Link<NodeState>[];
  /** A parameter that is among the references has a stand-in here. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The parameters that are properties of other nodes. */
  readonly references: readonly Reference<NodeState>[];
  readonly hints: RenderingHints;
  readonly properties: readonly SetProperty[];
}

export interface Rendering {
  readonly layout: Layout;
  /** The images that the operator reads: its sources, then parameters that stand for pixels. */
  readonly inputs: readonly Link<NodeState>[];
  /** The parameters less those that became inputs. */
  readonly dataParameters: Readonly<Record<string, unknown>>;
  /** For a composed operator, the node that it stands for. */
  readonly composition?: NodeState;
  /** Whether work on the whole of the sources precedes any tile. */
  readonly preparesFromSources: boolean;
}

const consumerCounts = new WeakMap<NodeState, number>();

/** The parameter in which a writable image keeps the tiles that were written to. */
export const WRITTEN_TILES = "writtenTiles";

const hashOf = (...parts: unknown[]): string => digestOf(parts).hash;

/** A node at one moment: a frozen value, named by hashes over all that can change its output. */
export class NodeState {
  readonly descriptor: OperatorDescriptor;
  /** Names the pixels and the properties. */
  readonly fullHash: string;
  /** Names the pixels of a producer alone, so that an edit which only concerns properties keeps the tiles. */
  readonly hash: string;
  /** `hash` without what was written to writable images upstream. See tile-versions.ts. */
  readonly unwrittenHash: string;
  /** Names what the node does to its inputs. Undefined if a pixel may depend on anything upstream. */
  readonly operationHash: string | undefined;
  readonly layout: Layout;
  /** The node whose operator computes the pixels: this one, unless it is composed. */
  readonly producer: NodeState;
  /** Whether the parameters can be sent to another thread. */
  readonly holdsOnlyData: boolean;

  constructor(
    readonly definition: NodeDefinition,
    readonly rendering: Rendering,
  ) {
    const { layout, inputs, dataParameters, composition } = freeze(rendering, true);
    const { descriptor, hints, properties, references } = freeze(definition);
    const { [WRITTEN_TILES]: written, ...parameters } = dataParameters;
    const operation = digestOf([descriptor.name, parameters, hints, layout.tileWidth, layout.tileHeight]);
    const writtenHash = written && hashOf(written);
    const ofInputs = (read: (input: NodeState) => string): unknown[] =>
      inputs.map(({ name, key, target }) => [name, key, read(target)]);

    this.fullHash = hashOf(
      operation.hash,
      writtenHash,
      ofInputs((input) => input.fullHash),
      composition?.fullHash,
      references.map(({ name, target, property, pick }) => [name, target.fullHash, property, pick]),
      properties.map(({ name, value }) => [name, Object(value) === value ? [identityOf(value as object)] : value]),
    );
    const isOpaque = rendering.preparesFromSources || references.length > 0;
    const isWritable = written !== undefined || inputs.some(({ target }) => target.producer.isWritable);
    const pixelsOf = (field: "hash" | "unwrittenHash"): unknown[] => ofInputs((input) => input.producer[field]);
    this.operationHash = isOpaque ? undefined : operation.hash;
    this.hash = isOpaque ? this.fullHash : hashOf(operation.hash, writtenHash, pixelsOf("hash"));
    this.unwrittenHash = isWritable && !isOpaque ? hashOf(operation.hash, pixelsOf("unwrittenHash")) : this.hash;

    this.descriptor = descriptor;
    this.holdsOnlyData = operation.holdsOnlyData;
    this.layout = layout;
    // A composition made from stand-ins gives the layout, but not the pixels.
    this.producer = references.length > 0 ? this : (composition?.producer ?? this);
    if (!composition)
      for (const { target } of inputs) consumerCounts.set(target.producer, target.producer.consumers + 1);
    Object.freeze(this);
  }

  /** Whether a write to an image upstream can change some tiles and leave the rest. */
  get isWritable(): boolean {
    return this.unwrittenHash !== this.hash;
  }

  /** How many nodes have been built that read this one's pixels. */
  get consumers(): number {
    return consumerCounts.get(this) ?? 0;
  }
}

export const waitsForProperty = ({ definition }: NodeState): boolean => definition.references.length > 0;

/** Every node reachable from the roots, once for each key, with a node's inputs before it. */
export function inDependencyOrder<T>(
  roots: readonly T[],
  inputsOf: (node: T) => readonly T[],
  keyOf: (node: T) => unknown = (node) => node,
): T[] {
  const ordered: T[] = [];
  const seen = new Set<unknown>();
  // An explicit stack, because chains may be far deeper than the call stack.
  const stack: { node?: T; inputs: readonly T[]; next: number }[] = [{ inputs: roots, next: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    if (top.next === top.inputs.length) {
      stack.pop();
      if (top.node !== undefined) ordered.push(top.node);
      continue;
    }
    const node = top.inputs[top.next++];
    if (seen.has(keyOf(node))) continue;
    seen.add(keyOf(node));
    stack.push({ node, inputs: inputsOf(node), next: 0 });
  }
  return ordered;
}
