import { Code, Label, type Operand, toCode, unsignedLeb } from "./code.js";
import { i32 } from "./scalar-instructions.js";

export type ValueType = "i32" | "i64" | "f32" | "f64" | "v128";

export const TYPE_CODES: Record<ValueType, number> = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b };

const NO_RESULT = 0x40;
const ELSE = 0x05;
const END = 0x0b;

/** A variable or parameter. As an operand it stands for its value. */
export class Local extends Code {
  constructor(private readonly index: number) {
    super([0x20, ...unsignedLeb(index)]);
  }

  set(value: Operand): Code {
    return new Code([toCode(value), 0x21, ...unsignedLeb(this.index)]);
  }

  /** `+=` on an `i32`. */
  advance(step: Operand): Code {
    return this.set(i32.add(this, step));
  }
}

export function sequence(statements: readonly Code[]): Code {
  return new Code(statements);
}

function scope(opcode: number, label: Label, body: readonly (Code | number)[]): Code {
  return new Code([opcode, NO_RESULT, { enter: label }, ...body, { leave: label }, END]);
}

/** Branching to the label leaves the block. */
export function block(body: (exit: Label) => readonly Code[]): Code {
  const label = new Label();
  return scope(0x02, label, body(label));
}

/** Branching to the label starts the body again; reaching its end leaves the loop. */
export function loop(body: (again: Label) => readonly Code[]): Code {
  const label = new Label();
  return scope(0x03, label, body(label));
}

export function branch(target: Label): Code {
  return new Code([0x0c, { depthOf: target }]);
}

export function branchIf(target: Label, condition: Operand): Code {
  return new Code([toCode(condition), 0x0d, { depthOf: target }]);
}

export function when(condition: Operand, then: readonly Code[], otherwise?: readonly Code[]): Code {
  return new Code([toCode(condition), scope(0x04, new Label(), otherwise ? [...then, ELSE, ...otherwise] : then)]);
}

export function repeatWhile(condition: Operand, body: readonly Code[]): Code {
  return when(condition, [loop((again) => [...body, branchIf(again, condition)])]);
}

/** `for (; counter < end; counter += step)` */
export function repeatUpTo(counter: Local, end: Operand, step: Operand, body: readonly Code[]): Code {
  return repeatWhile(i32.lt_s(counter, end), [...body, counter.advance(step)]);
}

export function returnValue(value: Operand): Code {
  return new Code([toCode(value), 0x0f]);
}

/** Evaluates both values, then picks one without a branch. */
export function select(condition: Operand, ifTrue: Operand, ifFalse: Operand): Code {
  return new Code([toCode(ifTrue), toCode(ifFalse), toCode(condition), 0x1b]);
}

export function copyMemory(to: Operand, from: Operand, bytes: Operand): Code {
  return new Code([toCode(to), toCode(from), toCode(bytes), 0xfc, 10, 0, 0]);
}

/** `keep` names a vector that is read more than once. `steps` sets them all, and must run before any is read. */
export function keptVectors(local: (type: ValueType) => Local): { steps: Code[]; keep(value: Code): Local } {
  const steps: Code[] = [];
  const keep = (value: Code): Local => {
    const variable = local("v128");
    steps.push(variable.set(value));
    return variable;
  };
  return { steps, keep };
}
