import { CONSTANTS } from "./constants.js";
import { parseExpression } from "./parse-expression.js";
import { LITERAL_WORDS, Tokens } from "./tokens.js";
import type { Branch, Entry, Expression, Name, Script, Statement } from "./tree.js";

const HEADERS = ["options", "images", "init"];

/** `mayEndOpen` forgives a missing semicolon at the very end. */
export function parseScript(text: string, mayEndOpen = false): Script {
  const tokens = new Tokens(text, mayEndOpen);
  const header: { -readonly [Block in "outside" | "images" | "init"]: Script[Block] } = {
    outside: undefined,
    images: [],
    init: [],
  };
  const seen = new Set<string>();
  while (tokens.is(...HEADERS)) {
    const { text: block, at } = tokens.take();
    if (seen.has(block)) tokens.fail(`there is already an ${block} block. Join the two`, at);
    seen.add(block);
    if (block === "options") header.outside = parseEntries(tokens, parseOption).at(-1)?.value;
    else if (block === "images") header.images = parseEntries(tokens, parseRole);
    else header.init = parseEntries(tokens, () => (tokens.skip("=") ? parseExpression(tokens) : undefined));
  }
  const statements: Statement[] = [];
  do statements.push(parseStatement(tokens));
  while (!tokens.isAtEnd);
  return { text, ...header, statements };
}

function parseEntries<Value>(tokens: Tokens, parseValue: (tokens: Tokens, name: Name) => Value): Entry<Value>[] {
  const entries = new Map<string, Entry<Value>>();
  tokens.expect("{");
  while (!tokens.skip("}")) {
    const name = tokens.takeName();
    if (entries.has(name.text)) tokens.fail(`"${name.text}" is already in this block`, name.at);
    entries.set(name.text, { name, value: parseValue(tokens, name) });
    tokens.expect(";");
  }
  return [...entries.values()];
}

function parseOption(tokens: Tokens, { text: option, at }: Name): number {
  if (option.toLowerCase() !== "outside") tokens.fail(`there is no option "${option}". The only one is outside`, at);
  tokens.expect("=");
  const sign = tokens.is("-", "+") && tokens.take().text === "-" ? -1 : 1;
  const { kind, text } = tokens.current;
  const named = Number.isNaN(LITERAL_WORDS.get(text)) ? Number.NaN : CONSTANTS.get(text);
  const value = kind === "number" ? Number(text) : (named ?? tokens.unexpected("a number, null or a constant"));
  tokens.take();
  return sign * value;
}

function parseRole(tokens: Tokens): "read" | "write" {
  tokens.expect("=");
  if (tokens.skip("read")) return "read";
  return tokens.skip("write") ? "write" : tokens.unexpected("read or write");
}

function parseStatement(tokens: Tokens): Statement {
  const { text, at } = tokens.current;
  if (tokens.isAtEnd) return tokens.unexpected("a statement");
  if (tokens.is(...HEADERS) && tokens.following.text === "{") {
    return tokens.fail(`the ${text} block must come before the first statement`, at);
  }
  if (tokens.skip(";")) return { kind: "block", statements: [], at };
  if (tokens.skip("{")) return { kind: "block", statements: tokens.nested(() => parseBlock(tokens)), at };
  if (tokens.skip("if")) return parseIf(tokens, at);
  if (tokens.skip("while")) return { kind: "while", ...parseBranch(tokens), at };
  if (tokens.skip("until")) return { kind: "until", ...parseBranch(tokens), at };
  if (tokens.skip("foreach")) return parseForeach(tokens, at);
  const statement = parseSimpleStatement(tokens, at);
  if (!(tokens.isAtEnd && tokens.mayEndOpen)) tokens.expect(";");
  return statement;
}

function parseSimpleStatement(tokens: Tokens, at: number): Statement {
  if (tokens.skip("break")) return { kind: "break", at };
  if (tokens.skip("breakif")) return { kind: "break", condition: parseCondition(tokens), at };
  if (tokens.following.text !== "<<") return { kind: "evaluate", expression: parseExpression(tokens), at };
  const list = tokens.takeName();
  tokens.take();
  return { kind: "append", list, value: parseExpression(tokens), at };
}

function parseBlock(tokens: Tokens): Statement[] {
  const statements: Statement[] = [];
  while (!tokens.is("}") && !tokens.isAtEnd) statements.push(parseStatement(tokens));
  tokens.expect("}");
  return statements;
}

/** One level deeper, with braces or without. */
function parseBody(tokens: Tokens): Statement {
  return tokens.is("{") ? parseStatement(tokens) : tokens.nested(() => parseStatement(tokens));
}

function parseCondition(tokens: Tokens): Expression {
  tokens.expect("(");
  const condition = parseExpression(tokens);
  tokens.expect(")");
  return condition;
}

function parseBranch(tokens: Tokens): Branch {
  return { condition: parseCondition(tokens), body: parseBody(tokens) };
}

function parseIf(tokens: Tokens, at: number): Statement {
  const branches = [parseBranch(tokens)];
  while (tokens.skip("else")) {
    if (!tokens.skip("if")) return { kind: "if", branches, otherwise: parseBody(tokens), at };
    branches.push(parseBranch(tokens));
  }
  return { kind: "if", branches, at };
}

function parseForeach(tokens: Tokens, at: number): Statement {
  tokens.expect("(");
  const variable = tokens.takeName();
  tokens.expect("in");
  const over = parseExpression(tokens);
  const last = tokens.skip(":") ? parseExpression(tokens) : undefined;
  tokens.expect(")");
  return { kind: "foreach", variable, over, last, body: parseBody(tokens), at };
}
