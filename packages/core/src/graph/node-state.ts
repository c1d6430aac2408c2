import { freeze } from "immer";
import type { OperatorDescriptor } from "../descriptor/descriptor.js";
import type { RenderingHints } from "../descriptor/hints.js";
import type { Link } from "../descriptor/source-links.js";
import type { Layout } from "../image/layout.js";
import { digestOf, identityOf } from "./hash.js";

/** Keeps a user's value out of reach of immer, which would freeze it. */
export class SetProperty {
  constructor(
    readonly name: string,
    readonly value: unknown,
  ) {}
}

/** What the user decided about a node. Everything else follows from it. Edits go through immer. */
export interface NodeDefinition {
  readonly operator: string;
  readonly sources: readonly Link<NodeState>[];
  readonly parameters: Readonly<Record<string, unknown>>;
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
}

const consumerCounts = new WeakMap<NodeState, number>();

/** A node at one moment: a frozen value, named by a hash over all that can change its pixels or properties. */
export class NodeState {
  readonly hash: string;
  readonly layout: Layout;
  /** The node whose operator computes the pixels: this one, unless it is composed. */
  readonly producer: NodeState;
  /** Whether the parameters can be sent to another thread. */
  readonly holdsOnlyData: boolean;

  constructor(
    readonly descriptor: OperatorDescriptor,
    readonly definition: NodeDefinition,
    readonly rendering: Rendering,
  ) {
    const { layout, inputs, dataParameters, composition } = freeze(rendering, true);
    const { operator, hints, properties } = freeze(definition, true);
    const digest = digestOf([
      operator,
      dataParameters,
      hints,
      inputs.map(({ name, key, target }) => [name, key, target.hash]),
      properties.map(({ name, value }) => [
        name,
        Object(value) === value ? { object: identityOf(value as object) } : value,
      ]),
    ]);
    this.hash = digest.hash;
    this.holdsOnlyData = digest.holdsOnlyData;
    this.layout = layout;
    this.producer = composition?.producer ?? this;
    if (!composition)
      for (const { target } of inputs) consumerCounts.set(target.producer, target.producer.consumers + 1);
    Object.freeze(this);
  }

  /** How many nodes have been built that read this one's pixels. */
  get consumers(): number {
    return consumerCounts.get(this) ?? 0;
  }
}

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
