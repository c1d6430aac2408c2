// The smallest parts of JSON. Every text here ends with END_MARK, so that no loop needs to test its length.

export const END_MARK = "\0";

/** An enum, because the bundler writes its members in place, and loads a constant on every use. */
export enum Char {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  Colon = 0x3a,
  CapitalE = 0x45,
  OpenList = 0x5b,
  Backslash = 0x5c,
  CloseList = 0x5d,
  SmallE = 0x65,
  OpenObject = 0x7b,
  CloseObject = 0x7d,
}

/** In place of a position: the text ends too soon to tell. */
export const UNFINISHED = -1;

/** What is wrong, and how many characters into the file. */
export class TextProblem extends Error {
  constructor(
    readonly offset: number,
    message: string,
    readonly code: "INVALID_FILE" | "LIMIT_EXCEEDED" = "INVALID_FILE",
  ) {
    super(message);
  }
}

export function skipBlanks(text: string, start: number): number {
  for (let at = start; ; at++) {
    const code = text.charCodeAt(at);
    if (code > Char.Space) return at;
    if (code !== Char.Space && code !== Char.LineFeed && code !== Char.Return && code !== Char.Tab) return at;
  }
}

function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let before = quote - 1;
    while (text.charCodeAt(before) === Char.Backslash) before--;
    if ((quote - before) % 2 === 1) return quote + 1;
  }
  return UNFINISHED;
}

function endOfBrackets(text: string, start: number): number {
  for (let at = start, depth = 0; at !== UNFINISHED && at < text.length; ) {
    const code = text.charCodeAt(at);
    at = code === Char.Quote ? endOfString(text, at) : at + 1;
    if (code === Char.OpenObject || code === Char.OpenList) depth++;
    else if ((code === Char.CloseObject || code === Char.CloseList) && --depth === 0) return at;
  }
  return UNFINISHED;
}

const WORD = /[\w.+-]*/y;

/** Where the value at `start` ends, if it is valid. It is `start` if no value can begin so. */
export function endOfValue(text: string, start: number): number {
  const code = text.charCodeAt(start);
  if (code === Char.Quote) return endOfString(text, start);
  if (code === Char.OpenObject || code === Char.OpenList) return endOfBrackets(text, start);
  WORD.lastIndex = start;
  WORD.test(text);
  return WORD.lastIndex === text.length - END_MARK.length ? UNFINISHED : WORD.lastIndex;
}

/** Makes null of the NaN and Infinity that Python writes. */
export function withoutNonFinite(json: string): string {
  let isInString = false;
  return json.replace(/"|\\.|NaN|-?Infinity/gs, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' || token[0] === "\\" ? token : "null";
  });
}
