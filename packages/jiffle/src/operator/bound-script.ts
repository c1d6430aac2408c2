import { type Rectangle, sameRectangle } from "@rastergraph/core";
import type { DataType } from "@rastergraph/kernel";
import { compileScript, rolesOf } from "../compile/compile.js";
import { instructionsIn, type Program } from "../compile/program.js";
import {
  fillGivenRegisters,
  landmarksOf,
  NO_POSITION,
  newRegisters,
  pixelWorld,
  type Settings,
} from "../machine/frame.js";
import { regionsToHold } from "../machine/held-sources.js";
import { interpret } from "../machine/interpreter.js";
import { type Bindings, type Reach, reachOf } from "../machine/reach.js";
import type { Binding } from "../machine/window.js";
import { setVariable } from "../runtime/variables.js";

/** All that decides the result of a script, as data. */
export interface ScriptCall extends Settings {
  readonly script: string;
  readonly sources: readonly Binding[];
  readonly destination: Binding;
  readonly destType: DataType;
  readonly variables: Readonly<Record<string, number>>;
}

export interface BoundScript {
  readonly program: Program;
  readonly bindings: Bindings;
  readonly area: Rectangle;
  /** Whether the init block has run. It has, unless it reads pixels, which takes a wait. */
  readonly isInitialized: boolean;
  readonly registers: Float64Array;
}

export function bindScript(call: ScriptCall): BoundScript {
  const { script, sources, destination, variables } = call;
  const byName = new Map(sources.map((source) => [source.name, source]));
  const bindingOf = (name: string): Binding => byName.get(name) as Binding;
  const program = compileScript(script, rolesOf([...byName.keys()], destination.name));
  const registers = newRegisters(program);
  fillGivenRegisters(program, registers, pixelWorld(destination.bounds), call, (name) => bindingOf(name).numBands);
  for (const [name, value] of Object.entries(variables)) setVariable(program, registers, name, value);
  const isInitialized = !instructionsIn(program.init).some(({ kind }) => kind === "read");
  if (isInitialized) interpret(program, program.init, { ...NO_POSITION, registers, sources: [], destinations: [] });
  const bindings = { sources: program.ports.map(({ source }) => bindingOf(source)), destinations: [destination] };
  return { program, bindings, area: destination.bounds, isInitialized, registers };
}

/** What the body reaches from a rectangle. It is asked several times in a row for each tile, so the last is kept. */
export function reachFinderOf({ program, registers, bindings }: BoundScript): (rect: Rectangle) => Reach {
  let last: { rect: Rectangle; reach: Reach } | undefined;
  return (rect) => {
    if (!last || !sameRectangle(last.rect, rect))
      last = { rect, reach: reachOf(program, program.body, registers, landmarksOf(rect), bindings) };
    return last.reach;
  };
}

/** Whether each tile needs only a part of each source. */
export function readsLocally({ program, registers, bindings, area }: BoundScript): boolean {
  return regionsToHold(program, program.body, registers, landmarksOf(area), bindings).every((region) => !region);
}
