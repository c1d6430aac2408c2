import { suggestName } from "@rastergraph/core";
import type { Expression, ExpressionOf, Name, Reference } from "../syntax/tree.js";
import type { Context } from "./context.js";
import { isList, type Value } from "./emitter.js";
import { BINARY_OPERATORS, FUNCTIONS, joinIntoList, not, truth } from "./functions.js";
import { type Arm, type Block, Given, type Register } from "./program.js";

/** Checks an expression, emits its code, and tells where its value is. */
export function compileValue(context: Context, expression: Expression): Value {
  const { code } = context;
  switch (expression.kind) {
    case "number":
      return code.constant(expression.value);
    case "reference":
      return compileReference(context, expression);
    case "property":
      return compileProperty(context, expression);
    case "list":
      return joinIntoList(code, compileScalars(context, expression.items), expression.at);
    case "call":
      return compileCall(context, expression);
    case "con":
      return compileCon(context, expression);
    case "prefix": {
      const operand = compileScalar(context, expression.operand);
      if (expression.operator.text === "!") return not(code, operand);
      if (expression.operator.text === "+") return operand;
      // Zero is left to the run, because the table of constants cannot tell it from -0.
      const literal = code.constants.get(operand);
      return literal ? code.constant(-literal) : code.compute("negate", operand);
    }
    case "chain": {
      let result = compileScalar(context, expression.first);
      for (const { operator, operand } of expression.rest) result = operate(context, result, operator.text, operand);
      return result;
    }
    case "step": {
      const variable = scalarVariable(context, expression.name);
      const old = code.compute("copy", variable);
      code.assign(variable, code.compute("add", variable, code.constant(expression.by)));
      return expression.yieldsOld ? old : variable;
    }
    case "assign":
      return compileAssignment(context, expression);
  }
}

export function compileScalar(context: Context, expression: Expression): Register {
  const value = compileValue(context, expression);
  if (!isList(value)) return value;
  return context.fail("expected a number; found a list. Reduce it first, as with sum or mean", expression.at);
}

/** An absent expression stands for 0. */
export function compileScalars(context: Context, expressions: readonly (Expression | undefined)[]): Register[] {
  const { code } = context;
  const operands = expressions.map((each) => () => (each ? compileScalar(context, each) : code.constant(0)));
  return code.inOrder(operands) as Register[];
}

function operate(context: Context, left: Register, operator: string, right: Expression): Register {
  const [a, b] = context.code.inOrder([() => left, () => compileScalar(context, right)]) as Register[];
  return BINARY_OPERATORS[operator](context.code, a, b);
}

function compileReference(context: Context, { name, band, position }: Reference): Value {
  const { text, at } = name;
  const meaning = context.resolve(name);
  if (meaning.kind === "destination") {
    context.fail(`the destination "${text}" cannot be read. Keep the value in a variable`, at);
  }
  if ("value" in meaning) {
    if (band || position) context.fail(`"${text}" is a ${meaning.kind}, and only a source takes [ ]`, at);
    return meaning.value;
  }
  const [xIsAbsolute, yIsAbsolute] = position?.map((axis) => axis.isAbsolute) ?? [false, false];
  if (context.isInInit && !(xIsAbsolute && yIsAbsolute)) {
    context.fail(`the init block has no current position. Give one in full, as in ${text}[$0, $0]`, at);
  }
  const [bandValue, xValue, yValue] = compileScalars(context, [band, position?.[0].value, position?.[1].value]);
  const x = { value: xValue, isAbsolute: xIsAbsolute };
  const y = { value: yValue, isAbsolute: yIsAbsolute };
  const to = context.code.register();
  context.code.emit({ kind: "read", to, port: context.portOf(text, [x, y]), band: bandValue, x, y, at });
  return to;
}

function compileProperty(context: Context, { image, property }: ExpressionOf<"property">): Register {
  const { kind } = context.resolve(image);
  if (kind !== "source") context.fail(`"${image.text}" is a ${kind}, and only a source takes ->`, image.at);
  if (property.text !== "bands") {
    context.fail(`there is no property "${property.text}". The only one is bands`, property.at);
  }
  return context.bandCountOf(image.text);
}

function compileCall(context: Context, { name: { text, at }, operands }: ExpressionOf<"call">): Value {
  const overloads = FUNCTIONS.get(text);
  if (!overloads)
    context.fail(`there is no function "${text}". ${suggestName(text, [...FUNCTIONS.keys()])}`.trim(), at);
  const values = context.code.inOrder(operands.map((operand) => () => compileValue(context, operand)));
  const found = values.map((value) => (isList(value) ? "list" : "number")).join(", ");
  const overload = overloads.find(({ takes }) => takes === found);
  if (!overload) {
    const forms = overloads.map(({ takes }) => `(${takes})`).join(" or ");
    context.fail(`${text} takes ${forms}; found ${values.length > 4 ? `${values.length} values` : `(${found})`}`, at);
  }
  const result = overload.compile(context.code, values, at);
  if (context.isInInit && (result === Given.X || result === Given.Y)) {
    context.fail(`the init block has no current position, so ${text}() has no value there`, at);
  }
  return result;
}

function compileCon(context: Context, { operands, at }: ExpressionOf<"con">): Register {
  const { code } = context;
  if (operands.length < 1 || operands.length > 4) context.fail(`con takes 1 to 4 values; found ${operands.length}`, at);
  const condition = compileScalar(context, operands[0]);
  if (operands.length === 1) return truth(code, condition);

  const result = code.register();
  const zero = code.constant(0);
  const giving = (value: Register): Block => code.block(() => code.assign(result, value));
  context.openBranches++;
  const [ifTrue, ifZero = giving(zero), ifNegative] = operands
    .slice(1)
    .map((operand) => code.block(() => code.assign(result, compileScalar(context, operand))));
  context.openBranches--;
  const arm = (test: () => Register, body: Block): Arm => ({ ...code.test(test), body });
  const arms = ifNegative
    ? [
        arm(() => code.compute("greater", condition, zero), ifTrue),
        arm(() => code.compute("greater", zero, condition), ifNegative),
      ]
    : [arm(() => condition, ifTrue)];
  arms.push(arm(() => code.compute("isNull", condition), giving(code.constant(Number.NaN))));
  code.emit({ kind: "choose", arms, otherwise: ifZero });
  return result;
}

function changeableVariable(context: Context, name: Name): Value {
  const meaning = context.resolve(name);
  if (meaning.kind === "variable") return meaning.value;
  const problem =
    meaning.kind === "destination"
      ? `a destination takes only a plain statement, as in ${name.text} = value;`
      : `"${name.text}" is a ${meaning.kind}, which cannot be changed`;
  return context.fail(problem, name.at);
}

function scalarVariable(context: Context, name: Name): Register {
  const variable = changeableVariable(context, name);
  return isList(variable) ? context.fail(`"${name.text}" is a list. To add to it, use <<`, name.at) : variable;
}

function compileAssignment(context: Context, { target, operator, value }: ExpressionOf<"assign">): Value {
  const { name } = target;
  if (context.find(name.text)) changeableVariable(context, name);
  if (target.band || target.position) {
    context.fail(`"${name.text}" is not a destination, so it has no band to assign to`, name.at);
  }
  const result =
    operator.text === "="
      ? compileValue(context, value)
      : operate(context, scalarVariable(context, name), operator.text[0], value);
  const variable = context.find(name.text) ? changeableVariable(context, name) : context.declare(name, result);
  if (isList(variable) !== isList(result)) {
    const [held, found] = isList(variable) ? ["list", "number"] : ["number", "list"];
    context.fail(`"${name.text}" holds a ${held}, so it cannot take a ${found}`, value.at);
  }
  context.code.assign(variable, result);
  return variable;
}
