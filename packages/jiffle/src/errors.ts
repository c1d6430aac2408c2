import { RasterGraphError } from "@rastergraph/core";

/** How much of a long line is quoted on each side of the caret. */
const QUOTED_AROUND = 50;

export type ScriptErrorCode = "INVALID_SCRIPT" | "SCRIPT_FAILED" | "LIMIT_EXCEEDED";

/** A fault at one place in a script. The message quotes the line, with a caret under the place. */
export class JiffleError extends RasterGraphError {
  override name = "JiffleError";
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1, in characters. */
  readonly column: number;

  constructor(code: ScriptErrorCode, problem: string, script: string, offset: number) {
    const linesBefore = script
      .slice(0, offset)
      .replace(/^\ufeff/, "")
      .split(/\r\n|\r|\n/);
    const before = [...linesBefore[linesBefore.length - 1]];
    const [rest] = script.slice(offset, offset + QUOTED_AROUND).split(/[\r\n]/, 1);
    const lead = before.length > QUOTED_AROUND ? ["…", ...before.slice(-QUOTED_AROUND)] : before;
    const quote = `${lead.join("")}${rest}`.replace(/\p{C}/gu, " ");
    const [line, column] = [linesBefore.length, before.length + 1];
    super(code, `Jiffle: line ${line}, column ${column}: ${problem}\n  ${quote}\n  ${" ".repeat(lead.length)}^`);
    this.line = line;
    this.column = column;
  }
}

/** For a fault that belongs to no place in the script. */
export function refuse(code: RasterGraphError["code"], problem: string): never {
  throw new RasterGraphError(code, `Jiffle: ${problem}`);
}
