import { applyPatches, enablePatches, type Patch } from "immer";
import { describeSocket } from "../descriptor/source-links.js";
import { RasterGraphError } from "../errors.js";
import type { Rectangle } from "../image/rectangle.js";
import { ChangedRegions } from "./changed-regions.js";
import { inDependencyOrder, type NodeState } from "./node-state.js";
import { type RenderedOp, vertexOf } from "./rendered-op.js";
import { resolveNode } from "./resolve.js";
import {
  type LiveDefinition,
  liveDefinitionOf,
  type Setting,
  type Settings,
  settingsOf,
  withStates,
} from "./settings.js";
import { type Vertex, verticesIn } from "./vertex.js";

enablePatches();

export interface Edit {
  /** The node that was edited. */
  readonly node: RenderedOp;
  /** `"pixels"` is a write to a writable image, and has no values. */
  readonly kind: "parameter" | "source" | "property" | "pixels";
  readonly name: string;
  readonly oldValue: unknown;
  readonly newValue: unknown;
}

/** Its own members are those of the last of its edits. */
export interface ChangeEvent extends Edit {
  /** The edits at or above the listening node. Only a transaction has more than one. */
  readonly edits: readonly Edit[];
  /** Where the listening node's pixels may have changed. Undefined if they are the same everywhere. */
  readonly region: Rectangle | undefined;
}

/** Edits that take effect together, as patches to the settings of each node. */
export type Revision = ReadonlyMap<Vertex, readonly Patch[]>;

function editsBetween({ node }: Vertex, before: Settings, after: Settings): Edit[] {
  const keys = Object.keys({ ...before, ...after }).filter((key) => before[key] !== after[key]);
  const edits = keys.map((key): Edit => {
    const { kind, socket }: Setting = after[key] ?? before[key];
    return { node, kind, name: describeSocket(socket), oldValue: before[key]?.value, newValue: after[key]?.value };
  });
  const others = edits.filter(({ kind }) => kind !== "pixels");
  const write: Edit = { node, kind: "pixels", name: "pixels", oldValue: undefined, newValue: undefined };
  return others.length < edits.length ? [...others, write] : others;
}

/** New states for the definitions, each after those that it reads. */
function rebuild(definitions: ReadonlyMap<Vertex, LiveDefinition>, revision: Revision): Map<Vertex, NodeState> {
  const definitionOf = (vertex: Vertex): LiveDefinition => definitions.get(vertex) as LiveDefinition;
  const affectedInputs = (vertex: Vertex): Vertex[] =>
    verticesIn(definitionOf(vertex)).filter((input) => definitions.has(input));
  const states = new Map<Vertex, NodeState>();
  for (const vertex of inDependencyOrder([...definitions.keys()], affectedInputs)) {
    const { name } = vertex.state.descriptor;
    const loop = affectedInputs(vertex).find((input) => !states.has(input));
    if (loop) {
      const problem = `${name} would read ${loop.state.descriptor.name}, which depends on it`;
      throw new RasterGraphError("CYCLE", `The edit would make a cycle: ${problem}`);
    }
    try {
      const present = (node: RenderedOp): NodeState => states.get(vertexOf(node)) ?? vertexOf(node).state;
      states.set(vertex, resolveNode(withStates(definitionOf(vertex), present)));
    } catch (cause) {
      if (revision.has(vertex) || !(cause instanceof RasterGraphError)) throw cause;
      const remedy = "Edit both in one transaction, or dispose of that node";
      throw new RasterGraphError(cause.code, `A node downstream refuses the edit. ${cause.message}. ${remedy}`, {
        cause,
      });
    }
  }
  return states;
}

/** Every listener hears of the change, even if one throws. */
function announce(events: readonly (readonly [RenderedOp, ChangeEvent])[]): void {
  const failures: unknown[] = [];
  for (const [node, event] of events) {
    try {
      node.emit("change", event);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

/**
 * Edits nodes and rebuilds those downstream. If any of them refuses, nothing changes. `onApplied` runs before the
 * listeners do.
 */
export function applyRevision(revision: Revision, onApplied?: () => void): void {
  const edits = new Map<Vertex, readonly Edit[]>();
  const definitions = new Map<Vertex, LiveDefinition>();
  for (const [vertex, patches] of revision) {
    const before = settingsOf(vertex);
    const after = applyPatches(before, patches);
    edits.set(vertex, editsBetween(vertex, before, after));
    definitions.set(vertex, liveDefinitionOf(vertex, after));
  }
  for (const vertex of inDependencyOrder([...revision.keys()], (each) => each.consumers())) {
    if (!definitions.has(vertex)) definitions.set(vertex, liveDefinitionOf(vertex));
  }

  const regions = new ChangedRegions();
  const events: [RenderedOp, ChangeEvent][] = [];
  const states = rebuild(definitions, revision);
  for (const [vertex, state] of states) {
    const inputs = verticesIn(definitions.get(vertex) as LiveDefinition);
    const reaching = [...new Set([...inputs, vertex].flatMap((each) => edits.get(each) ?? []))];
    edits.set(vertex, reaching);
    if (reaching.length === 0 || vertex.node.listenerCount("change") === 0) continue;
    const region = regions.between([vertex.state, state]);
    events.push([vertex.node, { ...reaching[reaching.length - 1], edits: reaching, region }]);
  }
  for (const [vertex, state] of states) {
    const { sources, references } = definitions.get(vertex) as LiveDefinition;
    vertex.state = state;
    if (revision.has(vertex)) vertex.follow({ sources, references });
  }
  onApplied?.();
  announce(events);
}
