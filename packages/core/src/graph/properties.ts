import type { PropertyContext, Request } from "../descriptor/descriptor.js";
import { generatorsOf } from "../descriptor/registry.js";
import { type Engine, internalsOf } from "../engine/engine.js";
import { RasterGraphError, throwIfAborted } from "../errors.js";
import { findName, offerNames } from "../wording.js";
import { inDependencyOrder, type NodeState, type SetProperty, waitsForProperty } from "./node-state.js";
import { type RenderedOp, snapshotOf, stateOf } from "./rendered-op.js";
import { contextOf } from "./resolve.js";
import { settle, settledIfKnown } from "./settle.js";

type Warn = (message: string) => void;

/** The nodes to inherit from, first choice first. */
function ancestorsOf({ rendering, definition }: NodeState): NodeState[] {
  return rendering.composition ? [rendering.composition] : definition.sources.map(({ target }) => target);
}

export function ownNames({ definition, descriptor }: NodeState): string[] {
  const generated = [...generatorsOf(descriptor).values()];
  return [...definition.properties, ...generated].map(({ name }) => name);
}

function inheritanceRule(
  { descriptor }: NodeState,
  name: string,
): NonNullable<typeof descriptor.inherit>[string] | undefined {
  const declared = findName(name, Object.keys(descriptor.inherit ?? {}));
  return declared === undefined ? undefined : descriptor.inherit?.[declared];
}

/** The nodes from this one up to the one that has the property itself, or undefined if it has none to inherit. */
function findOwner(state: NodeState, name: string): NodeState[] | undefined {
  const heirOf = new Map<NodeState, NodeState | undefined>();
  const pending: [node: NodeState, heir?: NodeState][] = [[state]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, heir] = next;
    if (heirOf.has(node)) continue;
    heirOf.set(node, heir);
    if (findName(name, ownNames(node)) !== undefined) {
      const path: NodeState[] = [];
      for (let step: NodeState | undefined = node; step; step = heirOf.get(step)) path.push(step);
      return path.reverse();
    }
    if (inheritanceRule(node, name) === null) continue;
    for (const ancestor of ancestorsOf(node).reverse()) pending.push([ancestor, node]);
  }
  return undefined;
}

/** The node in whose coordinates a property is: the one that made it, or the last that converted it. */
export function ownerOfProperty(node: RenderedOp, name: string): RenderedOp {
  const path = findOwner(stateOf(node), name) ?? refuseUnknownProperty(stateOf(node), name);
  return snapshotOf(path.find((heir) => inheritanceRule(heir, name)) ?? path[path.length - 1]);
}

export function propertyNamesOf(state: NodeState): string[] {
  const names = inDependencyOrder([state], ancestorsOf).flatMap(ownNames);
  const distinct = new Map(names.map((name) => [name.toLowerCase(), name]));
  return [...distinct.values()].filter((name) => findOwner(state, name));
}

/** Runs a descriptor's function once for a node, however many ask, and keeps the result. */
export function generateOnce<T>(
  state: NodeState,
  what: string,
  request: Request,
  warn: Warn,
  generate: (context: PropertyContext) => T | Promise<T>,
): Promise<T> {
  const { engine } = request;
  return internalsOf(engine).results.obtain(state, what, request, async (shared) => {
    const context = contextOf(state.descriptor, state.definition, engine);
    return generate({ ...context, ...shared, node: snapshotOf(state, engine), warn });
  });
}

export function refuseUnknownProperty(state: NodeState, name: string): never {
  const message = `${state.descriptor.name} has no property "${name}". ${offerNames(name, propertyNamesOf(state))}`;
  throw new RasterGraphError("UNKNOWN_PROPERTY", message);
}

function setPropertyOf({ definition }: NodeState, key: string): SetProperty | undefined {
  return definition.properties.find((property) => property.name.toLowerCase() === key);
}

export async function readProperty(state: NodeState, name: string, request: Request, warn: Warn): Promise<unknown> {
  throwIfAborted(request.signal);
  const path = findOwner(state, name) ?? refuseUnknownProperty(state, name);
  const key = name.toLowerCase();
  const unsettled = path.findIndex(waitsForProperty);
  const [owner] = path.splice(unsettled);
  const set = setPropertyOf(owner, key);
  const generator = generatorsOf(owner.descriptor).get(key);
  let value = set?.value;
  if (!set && unsettled >= 0) value = await readProperty(await settle(owner, request), name, request, warn);
  else if (!set && generator) value = await generateOnce(owner, `property ${key}`, request, warn, generator.generate);
  for (const heir of path.reverse()) {
    const convert = inheritanceRule(heir, name);
    const inherited = value;
    if (convert)
      value = await generateOnce(heir, `property ${key}`, request, warn, (context) => convert(inherited, context));
  }
  return value;
}

/** Whether reading a property would compute nothing. */
export function isPropertyReady(state: NodeState, name: string, engine: Engine): boolean {
  const path = findOwner(state, name) ?? [];
  const key = name.toLowerCase();
  const unsettled = path.find(waitsForProperty);
  if (unsettled && !setPropertyOf(unsettled, key)) {
    const settled = settledIfKnown(unsettled);
    return settled !== undefined && isPropertyReady(settled, name, engine);
  }
  const maker = path.find((node) => node === path.at(-1) || inheritanceRule(node, name));
  if (!maker) return false;
  return setPropertyOf(maker, key) !== undefined || internalsOf(engine).results.has(maker, `property ${key}`);
}
