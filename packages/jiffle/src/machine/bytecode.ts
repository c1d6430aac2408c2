import type { Primitive } from "../compile/primitives.js";
import { type Block, type Instruction, type InstructionOf, perBlock, type Register } from "../compile/program.js";

/** An operation takes four words: itself, a register or an address, and two more operands. */
export const WORDS = 4;

/** Those without a comment compute `first = a op b`. `detail` is the position of an instruction in `details`. */
export enum Op {
  Copy,
  Add,
  Subtract,
  Multiply,
  Divide,
  Min,
  Max,
  Abs,
  Sqrt,
  Greater,
  Differs,
  IsNull,
  Whole,
  /** `first = details[a].primitive(…)` */
  OtherPrimitive,
  Increment,
  /** To the address `first`, as are the three after it. */
  Jump,
  JumpUnlessTrue,
  JumpIfAbove,
  /** If the cursor `b` is past the end of list `a`. */
  JumpIfWalked,
  /** `first = lists[a][b]` */
  Item,
  /** These take all they need from `details[a]`. */
  Read,
  Write,
  Pass,
  Append,
  Other,
}

const INLINED: Partial<Record<Primitive, Op>> = {
  copy: Op.Copy,
  add: Op.Add,
  subtract: Op.Subtract,
  multiply: Op.Multiply,
  divide: Op.Divide,
  min: Op.Min,
  max: Op.Max,
  abs: Op.Abs,
  sqrt: Op.Sqrt,
  greater: Op.Greater,
  differs: Op.Differs,
  isNull: Op.IsNull,
  whole: Op.Whole,
};

const DETAILED: Partial<Record<Instruction["kind"], Op>> = {
  compute: Op.OtherPrimitive,
  read: Op.Read,
  write: Op.Write,
  pass: Op.Pass,
  append: Op.Append,
};

export interface Bytecode {
  readonly words: Int32Array;
  readonly details: readonly Instruction[];
}

class Assembler {
  readonly words: number[] = [];
  readonly details: Instruction[] = [];
  /** The jumps that leave the innermost loop. */
  #exits: number[] = [];

  assemble(block: Block): void {
    for (const instruction of block) this.#step(instruction);
  }

  /** Returns its address. */
  #emit(op: Op, first = 0, a = 0, b = 0): number {
    return this.words.push(op, first, a, b) - WORDS;
  }

  #landHere(jumps: readonly number[]): void {
    for (const jump of jumps) this.words[jump + 1] = this.words.length;
  }

  #step(step: Instruction): void {
    const inlined = step.kind === "compute" ? INLINED[step.primitive] : undefined;
    if (step.kind === "compute" && inlined !== undefined) this.#emit(inlined, step.to, step.a, step.b);
    else if (step.kind === "choose") this.#choose(step);
    else if (step.kind === "break") this.#exits.push(this.#emit(Op.Jump));
    else if (step.kind === "repeat") this.#loop(step.body);
    else if (step.kind === "count") {
      this.#emit(Op.Copy, step.to, step.first);
      this.#loop(step.body, step.to, () => this.#exits.push(this.#emit(Op.JumpIfAbove, 0, step.to, step.last)));
    } else if (step.kind === "walk") {
      this.#emit(Op.Other, 0, this.details.push(step) - 1);
      this.#loop(step.body, step.cursor, () => {
        this.#exits.push(this.#emit(Op.JumpIfWalked, 0, step.list, step.cursor));
        this.#emit(Op.Item, step.to, step.list, step.cursor);
      });
    } else this.#emit(DETAILED[step.kind] ?? Op.Other, "to" in step ? step.to : 0, this.details.push(step) - 1);
  }

  #choose({ arms, otherwise }: InstructionOf<"choose">): void {
    const toEnd = arms.map(({ test, condition, body }) => {
      this.assemble(test);
      const toNext = this.#emit(Op.JumpUnlessTrue, 0, condition);
      this.assemble(body);
      const done = this.#emit(Op.Jump);
      this.#landHere([toNext]);
      return done;
    });
    this.assemble(otherwise);
    this.#landHere(toEnd);
  }

  #loop(body: Block, counter?: Register, startPass?: () => void): void {
    const outerExits = this.#exits;
    this.#exits = [];
    const start = this.words.length;
    startPass?.();
    this.assemble(body);
    if (counter !== undefined) this.#emit(Op.Increment, counter);
    this.#emit(Op.Jump, start);
    this.#landHere(this.#exits);
    this.#exits = outerExits;
  }
}

export const bytecodeOf = perBlock((block): Bytecode => {
  const assembler = new Assembler();
  assembler.assemble(block);
  return { words: Int32Array.from(assembler.words), details: assembler.details };
});
