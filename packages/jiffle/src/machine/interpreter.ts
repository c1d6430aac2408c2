// The scalar back end: a loop over bytecode. It runs every script, and finds the fault when WebAssembly gives up.
import { contains } from "@rastergraph/core";
import { applyPrimitive, isTrue, PRIMITIVES } from "../compile/primitives.js";
import { type Block, Given, type Instruction, type InstructionOf, type Program } from "../compile/program.js";
import { JiffleError, type ScriptErrorCode } from "../errors.js";
import { bytecodeOf, Op, WORDS } from "./bytecode.js";
import { atPosition, failureOf, missingBand, offImage, READ_REMEDY } from "./faults.js";
import type { Frame } from "./frame.js";
import { measureList } from "./list-statistics.js";
import { draw } from "./random.js";
import type { Window } from "./window.js";

/** In all lists together. Without it, `l = concat(l, l)` in a short loop would end the process. */
const MOST_LIST_ITEMS = 2 ** 24;
const ITEMS_BETWEEN_CHECKS = 2 ** 16;

const OFF_THE_IMAGE = -1;

class Interpreter {
  readonly #words: Int32Array;
  readonly #details: readonly Instruction[];
  readonly #registers: Float64Array;
  readonly #lists: number[][];
  #uncheckedItems = 0;
  /** The pixel that was last located, for messages. */
  readonly #pixel = new Float64Array(2);

  constructor(
    private readonly program: Program,
    private readonly block: Block,
    private readonly frame: Frame,
  ) {
    ({ words: this.#words, details: this.#details } = bytecodeOf(block, program));
    this.#registers = frame.registers;
    this.#lists = Array.from({ length: program.listCount }, () => []);
  }

  runRow(): void {
    const { xs } = this.frame;
    const words = this.#words;
    const details = this.#details;
    const lists = this.#lists;
    const r = this.#registers;
    for (let column = 0; column < xs.length; column++) {
      r[Given.X] = xs[column];
      r[Given.Passes] = 0;
      for (let next = 0; next < words.length; ) {
        const op: Op = words[next];
        const first = words[next + 1];
        const a = words[next + 2];
        const b = words[next + 3];
        next += WORDS;
        // biome-ignore format: a line for each operation
        switch (op) {
          case Op.Copy: r[first] = r[a]; break;
          case Op.Add: r[first] = r[a] + r[b]; break;
          case Op.Subtract: r[first] = r[a] - r[b]; break;
          case Op.Multiply: r[first] = r[a] * r[b]; break;
          case Op.Divide: r[first] = r[a] / r[b]; break;
          case Op.Min: r[first] = Math.min(r[a], r[b]); break;
          case Op.Max: r[first] = Math.max(r[a], r[b]); break;
          case Op.Abs: r[first] = Math.abs(r[a]); break;
          case Op.Sqrt: r[first] = Math.sqrt(r[a]); break;
          case Op.Greater: r[first] = PRIMITIVES.greater(r[a], r[b]); break;
          case Op.Differs: r[first] = PRIMITIVES.differs(r[a], r[b]); break;
          case Op.IsNull: r[first] = PRIMITIVES.isNull(r[a]); break;
          case Op.Whole: r[first] = PRIMITIVES.whole(r[a]); break;
          case Op.OtherPrimitive: this.#compute(details[a] as InstructionOf<"compute">); break;
          case Op.Increment: r[first]++; break;
          case Op.Jump: next = first; break;
          case Op.JumpUnlessTrue: if (!isTrue(r[a])) next = first; break;
          case Op.JumpIfAbove: if (r[a] > r[b]) next = first; break;
          case Op.JumpIfWalked: if (r[b] >= lists[a].length) next = first; break;
          case Op.Item: r[first] = lists[a][r[b]]; break;
          case Op.Read: this.#read(details[a] as InstructionOf<"read">); break;
          case Op.Write: this.#write(details[a] as InstructionOf<"write">); break;
          case Op.Pass: if (++r[Given.Passes] > r[Given.MaxPasses]) this.#failOnLoopLimit(details[a] as InstructionOf<"pass">); break;
          case Op.Append: this.#append(details[a] as InstructionOf<"append">); break;
          case Op.Other: this.#other(details[a]);
        }
      }
    }
  }

  #compute({ to, primitive, a, b }: InstructionOf<"compute">): void {
    this.#registers[to] = applyPrimitive(primitive, this.#registers[a], this.#registers[b]);
  }

  #other(step: Instruction): void {
    const r = this.#registers;
    const lists = this.#lists;
    if (step.kind === "newList") lists[step.list] = [];
    else if (step.kind === "alias") lists[step.list] = lists[step.other];
    else if (step.kind === "statistic") r[step.to] = measureList(step.statistic, lists[step.list]);
    else if (step.kind === "walk") r[step.cursor] = 0;
    else if (step.kind === "isSameList") r[step.to] = lists[step.list] === lists[step.other] ? 1 : 0;
    else if (step.kind === "random")
      r[step.to] = draw(r[Given.Seed], r[Given.X], r[Given.Y], r[Given.Passes], step.site);
    else if (step.kind === "extend") {
      this.#reserveItems(lists[step.other].length, step.at);
      for (const item of lists[step.other]) lists[step.list].push(item);
    } else if (step.kind === "fail") {
      this.#fail(failureOf(step, r[step.found ?? 0]), step.at);
    }
  }

  #append({ list, value, at }: InstructionOf<"append">): void {
    this.#reserveItems(1, at);
    this.#lists[list].push(this.#registers[value]);
  }

  #reserveItems(count: number, at: number): void {
    this.#uncheckedItems += count;
    if (this.#uncheckedItems < ITEMS_BETWEEN_CHECKS) return;
    this.#uncheckedItems = 0;
    const total = [...new Set(this.#lists)].reduce((items, list) => items + list.length, count);
    if (total > MOST_LIST_ITEMS) this.#fail(`the lists hold over ${MOST_LIST_ITEMS} values`, at, "LIMIT_EXCEEDED");
  }

  #read(read: InstructionOf<"read">): void {
    const r = this.#registers;
    const source = this.frame.sources[read.port];
    const x = read.x.isAbsolute ? r[read.x.value] : r[Given.X] + r[read.x.value];
    const y = read.y.isAbsolute ? r[read.y.value] : r[Given.Y] + r[read.y.value];
    const index = this.#locate(source, x, y, r[read.band], read.at);
    if (index !== OFF_THE_IMAGE) r[read.to] = source.samples[index];
    else if (this.program.outside !== undefined) r[read.to] = this.program.outside;
    else this.#failOffImage(source, READ_REMEDY, read.at);
  }

  #write(write: InstructionOf<"write">): void {
    const r = this.#registers;
    const destination = this.frame.destinations[write.destination];
    const index = this.#locate(destination, r[Given.X], r[Given.Y], r[write.band], write.at);
    if (index === OFF_THE_IMAGE) this.#failOffImage(destination, "", write.at);
    // Processors differ in the bits of the NaN that they make.
    destination.samples[index] = Number.isNaN(r[write.value]) ? Number.NaN : r[write.value];
  }

  /** The index of a sample in a window. */
  #locate(window: Window, x: number, y: number, scriptBand: number, at: number): number {
    const { affine, bandTransform, rect } = window;
    const pixelX = PRIMITIVES.whole(affine ? Math.floor(affine[0] * x + affine[2] * y + affine[4] + 0.5) : x);
    const pixelY = PRIMITIVES.whole(affine ? Math.floor(affine[1] * x + affine[3] * y + affine[5] + 0.5) : y);
    const column = pixelX - rect.x;
    const row = pixelY - rect.y;
    if (column < 0 || column >= rect.width || row < 0 || row >= rect.height) {
      this.#pixel[0] = pixelX;
      this.#pixel[1] = pixelY;
      if (!contains(window.bounds, { x: pixelX, y: pixelY, width: 1, height: 1 })) return OFF_THE_IMAGE;
      throw new Error(`Jiffle did not foresee that "${window.name}" is needed at (${pixelX}, ${pixelY})`);
    }
    const wanted = PRIMITIVES.whole(scriptBand);
    const band = bandTransform ? Math.trunc(bandTransform(x, y, wanted)) : wanted;
    const plane = band - window.firstBand;
    if (!(plane >= 0 && plane < window.bandCount)) {
      this.#fail(missingBand(window, band), at);
    }
    return (plane * rect.height + row) * rect.width + column;
  }

  #failOffImage(window: Window, remedy: string, at: number): never {
    const [x, y] = this.#pixel;
    return this.#fail(offImage(window, x, y) + remedy, at);
  }

  #failOnLoopLimit({ at }: InstructionOf<"pass">): never {
    const limit = this.#registers[Given.MaxPasses];
    const problem = `loops made more than ${limit} passes. If this one does end, raise maxIterations`;
    return this.#fail(problem, at, "LIMIT_EXCEEDED");
  }

  #fail(problem: string, at: number, code: ScriptErrorCode = "SCRIPT_FAILED"): never {
    const position = atPosition(this.#registers[Given.X], this.#registers[Given.Y]);
    throw new JiffleError(
      code,
      this.block === this.program.init ? problem : position + problem,
      this.program.script,
      at,
    );
  }
}

export function interpret(program: Program, block: Block, frame: Frame): void {
  const interpreter = new Interpreter(program, block, frame);
  for (const y of frame.ys) {
    frame.registers[Given.Y] = y;
    interpreter.runRow();
  }
}
