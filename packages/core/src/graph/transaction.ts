import { type Patch, produceWithPatches } from "immer";
import { RasterGraphError } from "../errors.js";
import { applyRevision, type Revision } from "./revision.js";
import { type Setting, settingsOf } from "./settings.js";
import type { Vertex } from "./vertex.js";

/** For each node, its new settings by key. */
type Drafts = Map<Vertex, Map<string, Setting>>;

interface Step {
  readonly forward: Revision;
  readonly backward: Revision;
}

/** The open transactions, the outermost first. */
const open: Drafts[] = [];

/** What an open transaction has given a setting, if one has. */
export function pendingSetting(vertex: Vertex, key: string): Setting | undefined {
  return open.map((drafts) => drafts.get(vertex)?.get(key)).findLast((setting) => setting);
}

export function edit(vertex: Vertex, setting: Setting): void {
  const drafts = open.at(-1);
  if (drafts) drafts.set(vertex, (drafts.get(vertex) ?? new Map()).set(setting.key, setting));
  else transaction(() => edit(vertex, setting));
}

/** If `makeEdits` throws, its edits are dropped, also where an outer transaction goes on. */
function collect(makeEdits: () => unknown): Drafts {
  const drafts: Drafts = new Map();
  open.push(drafts);
  try {
    if (!(makeEdits() instanceof Promise)) return drafts;
    throw new RasterGraphError("INVALID_ARGUMENT", "A transaction cannot wait. Await what it needs before it begins");
  } finally {
    open.pop();
  }
}

function toRevisions(drafts: Drafts): Step {
  const step = { forward: new Map<Vertex, Patch[]>(), backward: new Map<Vertex, Patch[]>() };
  for (const [vertex, edited] of drafts) {
    const [, patches, inversePatches] = produceWithPatches(settingsOf(vertex), (draft) => {
      for (const [key, setting] of edited) draft[key] = setting;
    });
    step.forward.set(vertex, patches);
    step.backward.set(vertex, inversePatches);
  }
  return step;
}

/**
 * Makes several edits as one. They take effect when `makeEdits` returns, and are checked together; if one is refused,
 * none is made. Each node then emits one "change".
 */
export function transaction(makeEdits: () => void): void {
  const drafts = collect(makeEdits);
  if (open.length === 0) applyRevision(toRevisions(drafts).forward);
  else for (const [vertex, edited] of drafts) for (const setting of edited.values()) edit(vertex, setting);
}

/** Transactions that can be undone and redone. Going back finds the earlier tiles and properties in the cache. */
export class EditHistory {
  readonly #done: Step[] = [];
  #position = 0;

  get canUndo(): boolean {
    return this.#position > 0;
  }

  get canRedo(): boolean {
    return this.#position < this.#done.length;
  }

  /** As `transaction`, and recorded. What had been undone can then no longer be redone. */
  transaction(makeEdits: () => void): void {
    refuseNesting();
    const step = toRevisions(collect(makeEdits));
    if (step.forward.size === 0) return;
    applyRevision(step.forward, () => {
      this.#done.length = this.#position;
      this.#position = this.#done.push(step);
    });
  }

  /** False if there was nothing to undo. */
  undo(): boolean {
    return this.#move(this.#done[this.#position - 1]?.backward, -1);
  }

  /** False if there was nothing to redo. */
  redo(): boolean {
    return this.#move(this.#done[this.#position]?.forward, 1);
  }

  #move(revision: Revision | undefined, step: number): boolean {
    refuseNesting();
    if (!revision) return false;
    applyRevision(revision, () => {
      this.#position += step;
    });
    return true;
  }
}

function refuseNesting(): void {
  if (open.length > 0)
    throw new RasterGraphError("INVALID_ARGUMENT", "An EditHistory cannot be used inside a transaction");
}
