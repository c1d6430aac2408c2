import { describeValue } from "@rastergraph/core";
import { refuse } from "../errors.js";
import { MAX_SCRIPT_BYTES, refuseAsTooLong } from "../syntax/tokens.js";

type OpenScript = (file: URL) => { readonly size: number; text(): string };

/** UTF-16 takes twice the bytes, and two for its mark. */
const LARGEST_FILE = 2 * MAX_SCRIPT_BYTES + 2;

let openScript: OpenScript | undefined;

/** The Node entry point supplies it. */
export function provideScriptFiles(open: OpenScript): void {
  openScript = open;
}

/** A string is the script itself, so a file is named by its URL. */
export function scriptTextOf(script: string | URL): string {
  if (typeof script === "string") return script;
  if (!(script instanceof URL && script.protocol === "file:" && openScript)) {
    refuse("INVALID_ARGUMENT", `a script must be text or, in Node, a file: URL; found ${describeValue(script)}`);
  }
  const file = openScript(script);
  return file.size > LARGEST_FILE ? refuseAsTooLong(`${file.size} bytes`) : file.text();
}
