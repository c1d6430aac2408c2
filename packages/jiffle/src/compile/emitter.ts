import type { Primitive } from "./primitives.js";
import { type Arm, type Block, Given, type Instruction, type ListRegister, type Register } from "./program.js";

export interface List {
  readonly list: ListRegister;
}

export type Value = Register | List;

export function isList(value: Value): value is List {
  return typeof value !== "number";
}

/** Hands out registers, and collects the instructions of the block that is being compiled. */
export class Emitter {
  registerCount: number = Given.Count;
  listCount = 0;
  readonly constants = new Map<Register, number>();
  readonly #registerOfConstant = new Map<number, Register>();
  /** How often each variable has been assigned to so far. Lists are counted under negative numbers. */
  readonly #assignments = new Map<number, number>();
  #block: Instruction[] = [];
  #randomSites = 0;

  register(): Register {
    return this.registerCount++;
  }

  list(): List {
    return { list: this.listCount++ };
  }

  constant(value: number): Register {
    let register = this.#registerOfConstant.get(value);
    if (register === undefined) {
      register = this.register();
      this.#registerOfConstant.set(value, register);
      this.constants.set(register, value);
    }
    return register;
  }

  emit(instruction: Instruction): void {
    this.#block.push(instruction);
  }

  /** The instructions that `fill` emits. */
  block(fill: () => void): Block {
    const outer = this.#block;
    const inner: Instruction[] = [];
    this.#block = inner;
    fill();
    this.#block = outer;
    return inner;
  }

  /** The part of an arm that works out its condition. */
  test(evaluate: () => Register): Omit<Arm, "body"> {
    let condition: Register = 0;
    const test = this.block(() => {
      condition = evaluate();
    });
    return { test, condition };
  }

  compute(primitive: Primitive, a: Register, b: Register = a): Register {
    const to = this.register();
    this.emit({ kind: "compute", to, primitive, a, b });
    return to;
  }

  random(): Register {
    const to = this.register();
    this.emit({ kind: "random", to, site: this.#randomSites++ });
    return to;
  }

  newList(): List {
    const list = this.list();
    this.emit({ kind: "newList", ...list });
    return list;
  }

  assign(variable: Value, value: Value): void {
    this.emit(copying(variable, value));
    this.#assignments.set(keyOf(variable), this.#assignmentsTo(variable) + 1);
  }

  /** Runs `then` if the condition is true, and `otherwise` if it is false or NaN. */
  when(condition: Register, then: () => void, otherwise: () => void = () => undefined): void {
    const arms = [{ test: [], condition, body: this.block(then) }];
    this.emit({ kind: "choose", arms, otherwise: this.block(otherwise) });
  }

  /** Evaluates operands in order. A variable that a later one changes, as in `v + v++`, is copied beforehand. */
  inOrder(operands: readonly (() => Value)[]): Value[] {
    const evaluated = operands.map((evaluate) => {
      const value = evaluate();
      return { value, place: this.#block.length, assignments: this.#assignmentsTo(value) };
    });
    for (const operand of evaluated.toReversed()) {
      if (this.#assignmentsTo(operand.value) === operand.assignments) continue;
      const copy = isList(operand.value) ? this.list() : this.register();
      this.#block.splice(operand.place, 0, copying(copy, operand.value));
      operand.value = copy;
    }
    return evaluated.map(({ value }) => value);
  }

  #assignmentsTo(variable: Value): number {
    return this.#assignments.get(keyOf(variable)) ?? 0;
  }
}

function keyOf(value: Value): number {
  return isList(value) ? -1 - value.list : value;
}

/** The two are of one kind. */
function copying(to: Value, from: Value): Instruction {
  if (isList(to)) return { kind: "alias", list: to.list, other: (from as List).list };
  return { kind: "compute", to, primitive: "copy", a: from as Register, b: from as Register };
}
