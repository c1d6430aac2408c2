import { suggestName } from "@rastergraph/core";
import { JiffleError } from "../errors.js";
import { CONSTANTS } from "../syntax/constants.js";
import type { Name } from "../syntax/tree.js";
import { Emitter, isList, type Value } from "./emitter.js";
import type { Coordinate, Instruction, ListRegister, Port, Register } from "./program.js";

const NEIGHBOURHOOD_SIDE = 512;

export type ImageRole = "SOURCE" | "DEST";

export type Meaning =
  | { readonly kind: "source" | "destination" }
  | { readonly kind: "variable" | "loop variable" | "constant"; readonly value: Value };

/** What the compiler knows at a point in a script: the names in scope, and what it is inside of. */
export class Context {
  readonly code = new Emitter();
  readonly ports: Port[] = [];
  readonly bandCounts = new Map<string, Register>();
  readonly destinations: string[] = [];
  /** Runs first at each position. */
  readonly prologue: Instruction[] = [];
  /** The loops around this point, each with the list that it walks, if any. */
  readonly loops: (ListRegister | undefined)[] = [];
  isInInit = false;
  /** How many branches of `con` lie around this point. */
  openBranches = 0;

  readonly #scopes: Map<string, Meaning>[] = [new Map()];
  readonly #endedNames = new Set<string>();

  constructor(
    private readonly script: string,
    roles: ReadonlyMap<string, ImageRole>,
  ) {
    for (const [name, role] of roles) this.define(name, { kind: role === "SOURCE" ? "source" : "destination" });
  }

  fail(problem: string, at: number): never {
    throw new JiffleError("INVALID_SCRIPT", problem, this.script, at);
  }

  find(name: string): Meaning | undefined {
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return { kind: "constant", value: this.code.constant(constant) };
    return this.#scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  resolve({ text, at }: Name): Meaning {
    const meaning = this.find(text);
    if (meaning) return meaning;
    if (this.#endedNames.has(text)) {
      return this.fail(`"${text}" ended with the block or loop that made it. Assign it before that block`, at);
    }
    const names = this.#scopes.flatMap((scope) => [...scope.keys()]);
    const sources = names.filter((name) => this.find(name)?.kind === "source");
    const advice = `${suggestName(text, [...names, ...CONSTANTS.keys()])}Sources: ${sources.join(", ") || "none"}`;
    return this.fail(`"${text}" is neither a source nor a variable with a value. ${advice}`, at);
  }

  define(name: string, meaning: Meaning): void {
    this.#scopes[this.#scopes.length - 1].set(name, meaning);
  }

  /** A pixel-scope variable of the same kind as a value. */
  declare({ text, at }: Name, like: Value): Value {
    if (this.isInInit) this.fail(`"${text}" needs an entry of its own in the init block`, at);
    const { code } = this;
    const value = isList(like) ? code.list() : code.register();
    this.define(text, { kind: "variable", value });
    // The branch may not be taken, and the variable must not keep its value from the position before.
    if (this.openBranches > 0) {
      const empty = (): Value => (isList(like) ? code.newList() : code.constant(Number.NaN));
      this.prologue.push(...code.block(() => code.assign(value, empty())));
    }
    return value;
  }

  inScope<T>(compile: () => T): T {
    const scope = new Map<string, Meaning>();
    this.#scopes.push(scope);
    const compiled = compile();
    this.#scopes.pop();
    for (const name of scope.keys()) this.#endedNames.add(name);
    return compiled;
  }

  portOf(source: string, position: readonly Coordinate[]): number {
    const cellOf = ({ value, isAbsolute }: Coordinate): string =>
      `${isAbsolute ? "$" : ""}${Math.round((this.code.constants.get(value) ?? 0) / NEIGHBOURHOOD_SIDE)}`;
    const neighbourhood = position.map(cellOf).join();
    const known = this.ports.findIndex((port) => port.source === source && port.neighbourhood === neighbourhood);
    return known >= 0 ? known : this.ports.push({ source, neighbourhood }) - 1;
  }

  destinationOf(name: string): number {
    return this.destinations.includes(name) ? this.destinations.indexOf(name) : this.destinations.push(name) - 1;
  }

  bandCountOf(source: string): Register {
    const register = this.bandCounts.get(source) ?? this.code.register();
    this.bandCounts.set(source, register);
    return register;
  }
}
