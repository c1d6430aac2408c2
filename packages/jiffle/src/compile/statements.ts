import type { Branch, Expression, Statement, StatementOf } from "../syntax/tree.js";
import type { Context } from "./context.js";
import { isList, type List } from "./emitter.js";
import { compileScalar, compileScalars, compileValue } from "./expressions.js";
import type { Arm, Block, ListRegister } from "./program.js";

/** Checks a statement and emits its code. */
export function compileStatement(context: Context, statement: Statement): void {
  switch (statement.kind) {
    case "evaluate":
      compileEvaluation(context, statement.expression);
      break;
    case "block":
      context.inScope(() => {
        for (const inner of statement.statements) compileStatement(context, inner);
      });
      break;
    case "if":
      compileIf(context, statement);
      break;
    case "while":
    case "until":
      compileConditionalLoop(context, statement);
      break;
    case "foreach":
      compileForeach(context, statement);
      break;
    case "break":
      compileBreak(context, statement);
      break;
    case "append":
      compileAppend(context, statement);
  }
}

function compileEvaluation(context: Context, expression: Expression): void {
  const isPlainAssignment = expression.kind === "assign" && expression.operator.text === "=";
  if (!isPlainAssignment || context.find(expression.target.name.text)?.kind !== "destination") {
    compileValue(context, expression);
    return;
  }
  const { name, band: bandExpression, position } = expression.target;
  if (position) context.fail("a destination is written at the current position only", name.at);
  const [band, value] = compileScalars(context, [bandExpression, expression.value]);
  context.code.emit({ kind: "write", destination: context.destinationOf(name.text), band, value, at: name.at });
}

function compileBody(context: Context, body: Statement | undefined): Block {
  return context.code.block(() => context.inScope(() => body && compileStatement(context, body)));
}

function compileIf(context: Context, { branches, otherwise }: StatementOf<"if">): void {
  const compileArm = ({ condition, body }: Branch): Arm => ({
    ...context.code.test(() => compileScalar(context, condition)),
    body: compileBody(context, body),
  });
  const first = compileArm(branches[0]);
  // The later conditions lie within the first else, and so does any variable that they make.
  context.inScope(() => {
    const arms = [first, ...branches.slice(1).map(compileArm)];
    context.code.emit({ kind: "choose", arms, otherwise: compileBody(context, otherwise) });
  });
}

function compilePass(context: Context, { body, at }: { body: Statement; at: number }, walked?: ListRegister): Block {
  context.loops.push(walked);
  const pass = compileBody(context, body);
  context.loops.pop();
  return [{ kind: "pass", at }, ...pass];
}

function compileConditionalLoop(context: Context, loop: StatementOf<"while" | "until">): void {
  const { code } = context;
  const leave: Block = [{ kind: "break" }];
  const [body, otherwise] = loop.kind === "while" ? [[], leave] : [leave, []];
  const arms = [{ ...code.test(() => compileScalar(context, loop.condition)), body }];
  code.emit({ kind: "repeat", body: [{ kind: "choose", arms, otherwise }, ...compilePass(context, loop)] });
}

/** In a register of the loop's own, since the body may give the variable another list. */
function compileWalkedList(context: Context, over: Expression): List {
  const value = over.kind === "list" || over.kind === "reference" ? compileValue(context, over) : undefined;
  if (value === undefined || !isList(value)) {
    return context.fail("foreach takes a sequence such as 1:5, a list in [ ], or a variable that holds one", over.at);
  }
  const walked = context.code.list();
  context.code.assign(walked, value);
  return walked;
}

function compileForeach(context: Context, loop: StatementOf<"foreach">): void {
  const { code } = context;
  const { text, at } = loop.variable;
  const hidden = context.find(text)?.kind;
  if (hidden === "constant") context.fail(`"${text}" is a constant, which cannot be changed`, at);
  const to = code.register();
  const compileScoped = (walked?: ListRegister): Block =>
    context.inScope(() => {
      context.define(text, { kind: "loop variable", value: to });
      return compilePass(context, loop, walked);
    });
  if (loop.last) {
    const [first, last] = compileScalars(context, [loop.over, loop.last]).map((end) => code.compute("whole", end));
    code.emit({ kind: "count", to, first, last, body: compileScoped() });
  } else {
    const { list } = compileWalkedList(context, loop.over);
    code.emit({ kind: "walk", to, list, cursor: code.register(), body: compileScoped(list) });
  }
}

function compileBreak(context: Context, { condition, at }: StatementOf<"break">): void {
  const { code } = context;
  if (context.loops.length === 0) context.fail("there is no loop here to break out of", at);
  const leave = (): void => code.emit({ kind: "break" });
  if (condition) code.when(compileScalar(context, condition), leave);
  else leave();
}

function compileAppend(context: Context, { list: name, value: item, at }: StatementOf<"append">): void {
  const { code } = context;
  const meaning = context.resolve(name);
  if (!("value" in meaning) || !isList(meaning.value)) {
    context.fail(`<< adds to a list, and "${name.text}" is not one. Make one with ${name.text} = [];`, at);
  }
  const [{ list }, value] = code.inOrder([() => meaning.value, () => compileScalar(context, item)]) as [List, number];
  // Lists have aliases, so only the run can tell whether this is the one being walked.
  for (const other of context.loops.filter((walked) => walked !== undefined)) {
    const to = code.register();
    code.emit({ kind: "isSameList", to, list, other });
    code.when(to, () => code.emit({ kind: "fail", problem: "a list cannot grow while foreach walks it", at }));
  }
  code.emit({ kind: "append", list, value, isShared: true, at });
}
