import { describeValue } from "@rastergraph/core";
import { JiffleError, refuse } from "../errors.js";

export const MAX_SCRIPT_BYTES = 1_000_000;
const MAX_DEPTH = 200;

export const LITERAL_WORDS: ReadonlyMap<string, number> = new Map([
  ["true", 1],
  ["TRUE", 1],
  ["false", 0],
  ["FALSE", 0],
  ["null", Number.NaN],
  ["NULL", Number.NaN],
]);

const KEYWORDS =
  "options images init read write con if else while until foreach in break breakif int float double boolean";
const RESERVED = new Set([...LITERAL_WORDS.keys(), ...KEYWORDS.split(" ")]);

const BLANKS = /[ \t\r\n\f]+|\/\/[^\r\n]*/y;
const WORD = /[A-Za-z][\w.]*/y;
/** Takes in any letters and dots that follow, so that `1.2.3` and `2x` are refused whole. */
const NUMBER_LIKE = /\.?\d[\d.]*(?:[eE][+-]?)?[\w.]*/y;
const NUMBER = /^(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const SYMBOL = /\+\+|--|->|<<|&&|\|\||\^\||[-+*/%<>=!]=?|[\^?:;,$()[\]{}]/y;

/** What people who know other languages write. */
const REMEDIES: Readonly<Record<string, string>> = {
  "&": '. "And" is &&',
  "|": '. "Or" is ||',
  "#": ". A comment starts with //",
};

export interface Token {
  /** A reserved word counts as a symbol. */
  readonly kind: "name" | "number" | "symbol" | "end";
  readonly text: string;
  /** The offset in the script. */
  readonly at: number;
}

/** Whether a script could use the text as the name of a variable or image. */
export function isName(text: string): boolean {
  return matchAt(WORD, text, 0) === text && !RESERVED.has(text);
}

export function refuseAsTooLong(size: string): never {
  return refuse("LIMIT_EXCEEDED", `the script is over the limit of 1 MB, with ${size}`);
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

/** Reads a script token by token, and keeps count of how deeply the parser has nested. */
export class Tokens {
  current: Token;
  #following: Token | undefined;
  #offset: number;
  #previousEnd = 0;
  #depth = 0;

  constructor(
    readonly script: string,
    readonly mayEndOpen: boolean,
  ) {
    if (script.length > MAX_SCRIPT_BYTES || new TextEncoder().encode(script).length > MAX_SCRIPT_BYTES) {
      refuseAsTooLong(`${script.length} characters`);
    }
    this.#offset = script.startsWith("\ufeff") ? 1 : 0;
    this.current = this.#scan();
  }

  /** The token after the current one. */
  get following(): Token {
    this.#following ??= this.#scan();
    return this.#following;
  }

  get isAtEnd(): boolean {
    return this.current.kind === "end";
  }

  is(...symbols: readonly string[]): boolean {
    return symbols.includes(this.current.text);
  }

  take(): Token {
    const taken = this.current;
    this.#previousEnd = taken.at + taken.text.length;
    this.current = this.following;
    this.#following = undefined;
    return taken;
  }

  /** Takes the symbol if it comes next. */
  skip(symbol: string): boolean {
    if (this.current.text !== symbol) return false;
    this.take();
    return true;
  }

  /** The caret goes where the symbol is missing, which may be lines before what was found. */
  expect(symbol: string): void {
    if (!this.skip(symbol)) this.unexpected(`"${symbol}"`, this.#previousEnd);
  }

  takeName(): Token {
    return this.current.kind === "name" ? this.take() : this.unexpected("a name");
  }

  unexpected(wanted: string, at: number = this.isAtEnd ? this.#previousEnd : this.current.at): never {
    const { text } = this.current;
    const token = `${RESERVED.has(text) ? "the reserved word " : ""}${describeValue(text)}`;
    return this.fail(`expected ${wanted}; found ${this.isAtEnd ? "the end of the script" : token}`, at);
  }

  fail(problem: string, at: number): never {
    throw new JiffleError("INVALID_SCRIPT", problem, this.script, at);
  }

  /** Every recursion of the parser passes through here, which bounds the depth of all later stages too. */
  nested<T>(parse: () => T): T {
    if (++this.#depth > MAX_DEPTH) {
      const problem = `the script is nested more than ${MAX_DEPTH} deep. Put the inner parts in variables`;
      throw new JiffleError("LIMIT_EXCEEDED", problem, this.script, this.current.at);
    }
    const parsed = parse();
    this.#depth--;
    return parsed;
  }

  #scan(): Token {
    this.#skipBlanks();
    const token = this.#tokenAt(this.#offset);
    this.#offset += token.text.length;
    return token;
  }

  #skipBlanks(): void {
    for (;;) {
      const blanks = matchAt(BLANKS, this.script, this.#offset);
      if (blanks) this.#offset += blanks.length;
      else if (this.script.startsWith("/*", this.#offset)) {
        const end = this.script.indexOf("*/", this.#offset + 2);
        if (end < 0) this.fail('this comment has no closing "*/"', this.#offset);
        this.#offset = end + 2;
      } else return;
    }
  }

  #tokenAt(at: number): Token {
    const { script } = this;
    if (at === script.length) return { kind: "end", text: "", at };
    const word = matchAt(WORD, script, at);
    if (word) return { kind: RESERVED.has(word) ? "symbol" : "name", text: word, at };
    const number = matchAt(NUMBER_LIKE, script, at);
    if (number && NUMBER.test(number)) return { kind: "number", text: number, at };
    if (number) this.fail(`${describeValue(number)} is not a number. Write one as 42, 0.5 or 1.5e3`, at);
    const symbol = matchAt(SYMBOL, script, at);
    if (symbol) return { kind: "symbol", text: symbol, at };
    const code = script.codePointAt(at) as number;
    const unicode = code < 0x7f ? "" : ` (U+${code.toString(16).toUpperCase().padStart(4, "0")})`;
    const character = describeValue(String.fromCodePoint(code));
    return this.fail(`the character ${character}${unicode} is not part of Jiffle${REMEDIES[script[at]] ?? ""}`, at);
  }
}
