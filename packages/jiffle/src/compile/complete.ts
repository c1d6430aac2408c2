import { refuse } from "../errors.js";
import { parseScript } from "../syntax/parse.js";
import type { Script } from "../syntax/tree.js";
import { rolesOf, translate } from "./compile.js";

function destinationOf({ images }: Script): string {
  const names = images.filter(({ value }) => value === "write").map(({ name }) => name.text);
  if (names.length <= 1) return names[0] ?? "dest";
  return refuse("INVALID_SCRIPT", `only one image can be written here; the images block has ${names.join(", ")}`);
}

/**
 * Makes a whole script of what people type on a command line. The last semicolon may be missing, and if nothing is
 * written to the destination, it takes the value of the last statement. Errors point into the text as it was given.
 */
export function completeScript(
  text: string,
  sourceNames: readonly string[],
  givenDestName: string | undefined,
): { script: string; destName: string } {
  const parsed = parseScript(text, true);
  const destName = givenDestName ?? destinationOf(parsed);
  const { destinations } = translate(parsed, rolesOf(sourceNames, destName));
  const last = parsed.statements[parsed.statements.length - 1];
  // On a line of its own, because the text may end in a comment.
  const end = "\n;";
  if (destinations.length > 0) return { script: text + end, destName };
  if (last.kind !== "evaluate") {
    refuse("INVALID_SCRIPT", `the script has no result. End it with an expression, or assign "${destName}"`);
  }
  return { script: `${text.slice(0, last.at)}${destName} = ${text.slice(last.at)}${end}`, destName };
}
