import { describeValue } from "@rastergraph/core";
import { LRUCache } from "lru-cache";
import { refuse } from "../errors.js";
import { CONSTANTS } from "../syntax/constants.js";
import { parseScript } from "../syntax/parse.js";
import { isName, MAX_SCRIPT_BYTES } from "../syntax/tokens.js";
import type { Entry, Expression, Script } from "../syntax/tree.js";
import { Context, type ImageRole } from "./context.js";
import { compileScalar } from "./expressions.js";
import { instructionsIn, type Program, type Register } from "./program.js";
import { compileStatement } from "./statements.js";

export type Roles = ReadonlyMap<string, ImageRole>;

/** Refuses names that no script could use, and those that are given twice. */
export function toRoles(entries: Iterable<readonly [name: string, role: ImageRole]>): Roles {
  const roles = new Map<string, ImageRole>();
  for (const [name, role] of entries) {
    if (typeof name !== "string" || !isName(name) || CONSTANTS.has(name)) {
      const rule = "A name is a letter followed by letters, digits, _ or dots, and is no reserved word or constant";
      refuse("INVALID_PARAMETER", `${describeValue(name)} cannot name an image. ${rule}`);
    }
    if (roles.has(name)) refuse("INVALID_PARAMETER", `two images are named "${name}"`);
    roles.set(name, role);
  }
  return roles;
}

export function rolesOf(sourceNames: readonly string[], destName: string): Roles {
  return toRoles([...sourceNames.map((name) => [name, "SOURCE"] as const), [destName, "DEST"]]);
}

export function rolesInImagesBlock({ images }: Script): Roles {
  return toRoles(images.map(({ name, value }) => [name.text, value === "read" ? "SOURCE" : "DEST"]));
}

function compileInitEntry(context: Context, { name: { text, at }, value }: Entry<Expression | undefined>): Register {
  const { code } = context;
  const taken = context.find(text);
  if (taken) context.fail(`"${text}" is a ${taken.kind}, so the init block cannot make it a variable`, at);
  const register = code.register();
  code.when(code.compute("isNull", register), () => {
    if (value) code.assign(register, compileScalar(context, value));
    else code.emit({ kind: "fail", problem: `"${text}" has no value. Give it one here, or set it before the run`, at });
  });
  context.define(text, { kind: "variable", value: register });
  return register;
}

/** Checks names and kinds, and translates the script. */
export function translate(script: Script, roles: Roles): Program {
  const context = new Context(script.text, roles);
  const { code } = context;
  const variables = new Map<string, Register>();
  context.isInInit = true;
  const init = code.block(() => {
    for (const entry of script.init) variables.set(entry.name.text, compileInitEntry(context, entry));
  });
  context.isInInit = false;
  const statements = code.block(() => {
    for (const statement of script.statements) compileStatement(context, statement);
  });
  const assigned = new Set(instructionsIn(statements).map((each) => ("to" in each ? each.to : undefined)));
  return {
    script: script.text,
    outside: script.outside,
    registerCount: code.registerCount,
    listCount: code.listCount,
    constants: code.constants,
    ports: context.ports,
    bandCounts: context.bandCounts,
    destinations: context.destinations,
    variables,
    changedVariables: [...variables.values()].filter((register) => assigned.has(register)),
    init,
    body: [...context.prologue, ...statements],
  };
}

/** A thread meets the same script in job after job. Keeping the program keeps its WebAssembly too. */
const programs = new LRUCache<string, Program>({
  max: 64,
  maxSize: 2 * MAX_SCRIPT_BYTES,
  sizeCalculation: (_, key) => key.length,
});

export function compileScript(text: string, roles: Roles): Program {
  const key = `${[...roles].join(" ")}\n${text}`;
  const program = programs.get(key) ?? translate(parseScript(text), roles);
  programs.set(key, program);
  return program;
}
