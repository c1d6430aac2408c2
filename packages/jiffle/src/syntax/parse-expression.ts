import { LITERAL_WORDS, type Tokens } from "./tokens.js";
import type { Axis, Expression, Name, Operation } from "./tree.js";

/** The operators that group left, loosest first. */
const LEVELS = ["^|", "||", "&&", "== !=", "< <= > >=", "+ -", "* / %"];
const LEVEL_OF = new Map(LEVELS.flatMap((level, index) => level.split(" ").map((operator) => [operator, index])));
const ASSIGNMENTS = ["=", "+=", "-=", "*=", "/=", "%="];

/** `isChained` counts `a = b = c` towards the nesting limit, and leaves a plain assignment out of it. */
export function parseExpression(tokens: Tokens, isChained = false): Expression {
  const target = parseConditional(tokens);
  if (!tokens.is(...ASSIGNMENTS)) return target;
  const operator = tokens.take();
  if (target.kind !== "reference") {
    return tokens.fail("only a variable or a destination can be assigned to. To compare, use ==", operator.at);
  }
  const parseValue = (): Expression => parseExpression(tokens, true);
  return {
    kind: "assign",
    target,
    operator,
    value: isChained ? tokens.nested(parseValue) : parseValue(),
    at: target.at,
  };
}

function parseInner(tokens: Tokens): Expression {
  return tokens.nested(() => parseExpression(tokens));
}

function parseConditional(tokens: Tokens): Expression {
  const condition = parseOperators(tokens, 0);
  if (!tokens.skip("?")) return condition;
  const ifTrue = parseInner(tokens);
  tokens.expect(":");
  const ifFalse = tokens.nested(() => parseConditional(tokens));
  return { kind: "con", operands: [condition, ifTrue, ifFalse], at: condition.at };
}

/** Precedence climbing. Each operand takes all that binds tighter, so what is left applies from left to right. */
function parseOperators(tokens: Tokens, loosest: number): Expression {
  const first = parsePrefixed(tokens);
  const rest: Operation[] = [];
  for (;;) {
    const level = LEVEL_OF.get(tokens.current.text) ?? -1;
    if (level < loosest) return rest.length === 0 ? first : { kind: "chain", first, rest, at: first.at };
    rest.push({ operator: tokens.take(), operand: parseOperators(tokens, level + 1) });
  }
}

function parsePrefixed(tokens: Tokens): Expression {
  const parseOperation = (): Operation => ({
    operator: tokens.take(),
    operand: tokens.nested(() => parsePrefixed(tokens)),
  });
  const { at } = tokens.current;
  if (tokens.is("+", "-", "!")) return { kind: "prefix", ...parseOperation(), at };
  const first = parsePrimary(tokens);
  return tokens.is("^") ? { kind: "chain", first, rest: [parseOperation()], at } : first;
}

function parsePrimary(tokens: Tokens): Expression {
  const { kind, text, at } = tokens.current;
  if (kind === "name") return parseNamed(tokens, tokens.take());
  if (kind === "number" || (LITERAL_WORDS.has(text) && tokens.following.text !== "=")) {
    tokens.take();
    return { kind: "number", value: LITERAL_WORDS.get(text) ?? Number(text), at };
  }
  if (tokens.is("++", "--")) {
    return { kind: "step", by: takeStep(tokens), name: tokens.takeName(), yieldsOld: false, at };
  }
  if (tokens.skip("con")) return { kind: "con", operands: parseItems(tokens, "(", ")"), at };
  if (tokens.is("[")) return { kind: "list", items: parseItems(tokens, "[", "]"), at };
  if (!tokens.skip("(")) return tokens.unexpected(text === "*" ? 'a value ("to the power of" is ^)' : "a value");
  const inner = parseInner(tokens);
  tokens.expect(")");
  return inner;
}

function takeStep(tokens: Tokens): 1 | -1 {
  return tokens.take().text === "++" ? 1 : -1;
}

function parseItems(tokens: Tokens, open: string, close: string): Expression[] {
  tokens.expect(open);
  const items: Expression[] = [];
  if (tokens.skip(close)) return items;
  do items.push(parseInner(tokens));
  while (tokens.skip(","));
  tokens.expect(close);
  return items;
}

function parseNamed(tokens: Tokens, name: Name): Expression {
  const { at } = name;
  if (tokens.is("(")) return { kind: "call", name, operands: parseItems(tokens, "(", ")"), at };
  if (tokens.is("++", "--")) return { kind: "step", name, by: takeStep(tokens), yieldsOld: true, at };
  if (tokens.skip("->")) return { kind: "property", image: name, property: tokens.takeName(), at };
  if (!tokens.skip("[")) return { kind: "reference", name, at };
  const first = parseAxis(tokens);
  if (first.isAbsolute || tokens.is(",")) return { kind: "reference", name, position: parseRest(tokens, first), at };
  tokens.expect("]");
  const position = tokens.skip("[") ? parseRest(tokens, parseAxis(tokens)) : undefined;
  return { kind: "reference", name, band: first.value, position, at };
}

function parseAxis(tokens: Tokens): Axis {
  return { isAbsolute: tokens.skip("$"), value: parseInner(tokens) };
}

/** The rest of a position, after its x. */
function parseRest(tokens: Tokens, x: Axis): [Axis, Axis] {
  tokens.expect(",");
  const y = parseAxis(tokens);
  tokens.expect("]");
  return [x, y];
}
