import { describeValue, param } from "@rastergraph/core";
import { compileScript, type Roles, rolesInImagesBlock, toRoles } from "../compile/compile.js";
import type { ImageRole } from "../compile/context.js";
import type { Program } from "../compile/program.js";
import { refuse } from "../errors.js";
import { parseScript } from "../syntax/parse.js";
import { JiffleDirectRuntime, type JiffleRuntimeOptions } from "./direct-runtime.js";
import { scriptTextOf } from "./script-text.js";

export type ImageParams = Readonly<Record<string, ImageRole>> | ReadonlyMap<string, ImageRole>;

const ROLE = param.choice("What the script does with an image", ["SOURCE", "DEST"]);

/** A script and the roles of its images. Compiled, it makes any number of runtimes. */
export class Jiffle {
  static readonly ImageRole = Object.freeze({ SOURCE: "SOURCE", DEST: "DEST" } as const);

  #script = "";
  #givenRoles: Roles = new Map();
  #compiled: { program: Program; roles: Roles } | undefined;

  /** With a script, it compiles at once. Without roles, the script's images block gives them. */
  constructor(script?: string | URL, imageParams?: ImageParams | null) {
    this.setImageParams(imageParams ?? null);
    if (script === undefined) return;
    this.setScript(script);
    this.compile();
  }

  /** Takes the text, or in Node the URL of a file. */
  setScript(script: string | URL): void {
    this.#script = scriptTextOf(script);
    this.#compiled = undefined;
  }

  getScript(): string {
    return this.#script;
  }

  setImageParams(imageParams: ImageParams | null): void {
    if (typeof imageParams !== "object" || Array.isArray(imageParams)) {
      refuse("INVALID_ARGUMENT", `roles are given as in { src: "SOURCE" }; found ${describeValue(imageParams)}`);
    }
    const entries = imageParams instanceof Map ? [...imageParams] : Object.entries(imageParams ?? {});
    this.#givenRoles = toRoles(entries.map(([name, role]) => [name, ROLE.read("Jiffle", name, role)]));
    this.#compiled = undefined;
  }

  getImageParams(): Record<string, ImageRole> {
    return Object.fromEntries(this.#compiled?.roles ?? this.#givenRoles);
  }

  compile(): void {
    const roles = this.#givenRoles.size > 0 ? this.#givenRoles : rolesInImagesBlock(parseScript(this.#script));
    if (roles.size === 0) {
      refuse(
        "INVALID_SCRIPT",
        "no image has a role. Give the roles, or start with: images { src = read; dest = write; }",
      );
    }
    this.#compiled = { program: compileScript(this.#script, roles), roles };
  }

  isCompiled(): boolean {
    return this.#compiled !== undefined;
  }

  getRuntimeInstance(options?: JiffleRuntimeOptions): JiffleDirectRuntime {
    const { program, roles } =
      this.#compiled ?? refuse("INVALID_ARGUMENT", "there is no runtime yet. Call compile first");
    return new JiffleDirectRuntime(program, roles, options);
  }
}
