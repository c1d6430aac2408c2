import {
  block,
  branch,
  branchIf,
  type CallOut,
  type Code,
  f64,
  i32,
  type Label,
  type Local,
  loop,
  returnValue,
  select,
  sequence,
  type ValueType,
  when,
} from "@rastergraph/kernel";
import { PRIMITIVES } from "../../compile/primitives.js";
import {
  type Block,
  type Coordinate,
  Given,
  type Instruction,
  type InstructionOf,
  type ListRegister,
  type Program,
  type Register,
} from "../../compile/program.js";
import { draw, isTrue, NULL, newTemporaries, ONE, type Temporaries, WASM_PRIMITIVES } from "./arithmetic.js";
import { bytesIn, itemsOf, ListCode } from "./lists.js";
import type { WindowCode } from "./windows.js";

export const [FINISHED, GAVE_UP] = [1, 0];
const GIVE_UP = returnValue(GAVE_UP);

/** Translates the instructions for one position. Registers become locals. */
export class BodyCode {
  readonly #locals = new Map<Register, Local>();
  readonly #listLocals = new Map<ListRegister, Local>();
  readonly #temporaries: Temporaries;
  readonly #lists: ListCode;

  constructor(
    private readonly program: Program,
    /** The sources, then the destinations. */
    private readonly windows: readonly WindowCode[],
    arena: { top: Local; limit: Code },
    private readonly local: (type: ValueType) => Local,
    private readonly callOut: CallOut,
  ) {
    this.#temporaries = newTemporaries(local);
    this.#lists = new ListCode(arena.top, arena.limit, GIVE_UP, this.#temporaries);
  }

  localOf(register: Register): Local {
    if (!this.#locals.has(register)) this.#locals.set(register, this.local("f64"));
    return this.#locals.get(register) as Local;
  }

  /** `exit` leaves the innermost loop. */
  translate(instructions: Block, exit?: Label): Code[] {
    return instructions.map((instruction) => this.#step(instruction, exit));
  }

  #valueOf(register: Register): Code {
    const constant = this.program.constants.get(register);
    return constant === undefined ? this.localOf(register) : f64.const(constant);
  }

  #listOf(list: ListRegister): Local {
    if (!this.#listLocals.has(list)) this.#listLocals.set(list, this.local("i32"));
    return this.#listLocals.get(list) as Local;
  }

  #step(step: Instruction, exit: Label | undefined): Code {
    switch (step.kind) {
      case "compute":
        return this.localOf(step.to).set(this.#compute(step));
      case "read":
        return this.#read(step);
      case "write":
        return this.#write(step);
      case "random": {
        const key = [Given.Seed, Given.X, Given.Y, Given.Passes].map((register) => this.localOf(register));
        return this.localOf(step.to).set(draw(key, step.site, this.#temporaries));
      }
      case "fail":
        return GIVE_UP;
      case "choose":
        return block((chosen) => [
          ...step.arms.flatMap(({ test, condition, body }) => [
            ...this.translate(test, exit),
            when(isTrue(this.#valueOf(condition)), [...this.translate(body, exit), branch(chosen)]),
          ]),
          ...this.translate(step.otherwise, exit),
        ]);
      case "repeat":
        return forever((leave) => this.translate(step.body, leave));
      case "count":
        return this.#count(step);
      case "walk":
        return this.#walk(step);
      case "pass": {
        const passes = this.localOf(Given.Passes);
        return sequence([
          passes.set(f64.add(passes, ONE)),
          when(f64.gt(passes, this.localOf(Given.MaxPasses)), [GIVE_UP]),
        ]);
      }
      case "break":
        return branch(exit as Label);
      case "newList":
        return this.#lists.create(this.#listOf(step.list));
      case "alias":
        return this.#listOf(step.list).set(this.#listOf(step.other));
      case "append":
        return this.#lists.append(this.#listOf(step.list), this.#valueOf(step.value));
      case "extend":
        return this.#lists.extend(this.#listOf(step.list), this.#listOf(step.other));
      case "isSameList":
        return this.localOf(step.to).set(f64.convert_i32_u(i32.eq(this.#listOf(step.list), this.#listOf(step.other))));
      case "statistic":
        return this.#lists.measure(step.statistic, this.#listOf(step.list), this.localOf(step.to));
    }
  }

  #compute({ primitive, a, b }: InstructionOf<"compute">): Code {
    const [first, second] = [this.#valueOf(a), this.#valueOf(b)];
    const apply = PRIMITIVES[primitive];
    const own = WASM_PRIMITIVES[primitive]?.(first, second, this.#temporaries);
    return own ?? this.callOut(apply, ...[first, second].slice(0, apply.length));
  }

  #bandOf(register: Register): Code {
    const constant = this.program.constants.get(register);
    const isSmall = constant !== undefined && Math.abs(constant) < 2 ** 31;
    return isSmall ? i32.const(constant) : i32.trunc_sat_f64_s(this.#valueOf(register));
  }

  #along(axis: Register, { value, isAbsolute }: Coordinate): Code {
    if (isAbsolute) return this.#valueOf(value);
    return this.program.constants.get(value) === 0
      ? this.localOf(axis)
      : f64.add(this.localOf(axis), this.#valueOf(value));
  }

  #read({ to, port, band, x, y }: InstructionOf<"read">): Code {
    const { outside } = this.program;
    const result = this.localOf(to);
    const place = [this.#along(Given.X, x), this.#along(Given.Y, y), this.#bandOf(band)];
    return this.windows[port].locate(place, this.#temporaries, {
      found: (address) => result.set(f64.load(address)),
      offImage: outside === undefined ? GIVE_UP : result.set(f64.const(outside)),
      noBand: GIVE_UP,
    });
  }

  #write({ destination, band, value }: InstructionOf<"write">): Code {
    const stored = this.#valueOf(value);
    const place = [this.localOf(Given.X), this.localOf(Given.Y), this.#bandOf(band)];
    return this.windows[this.program.ports.length + destination].locate(place, this.#temporaries, {
      found: (address) => f64.store(address, select(f64.eq(stored, stored), stored, NULL)),
      offImage: GIVE_UP,
      noBand: GIVE_UP,
    });
  }

  #count({ to, first, last, body }: InstructionOf<"count">): Code {
    const counter = this.localOf(to);
    return sequence([
      counter.set(this.#valueOf(first)),
      forever((leave) => [
        branchIf(leave, f64.gt(counter, this.#valueOf(last))),
        ...this.translate(body, leave),
        counter.set(f64.add(counter, ONE)),
      ]),
    ]);
  }

  #walk({ to, list, body }: InstructionOf<"walk">): Code {
    const [walked, offset] = [this.#listOf(list), this.local("i32")];
    return sequence([
      offset.set(0),
      forever((leave) => [
        branchIf(leave, i32.ge_u(offset, bytesIn(walked))),
        this.localOf(to).set(f64.load(i32.add(itemsOf(walked), offset))),
        ...this.translate(body, leave),
        offset.advance(8),
      ]),
    ]);
  }
}

function forever(body: (leave: Label) => readonly Code[]): Code {
  return block((leave) => [loop((again) => [...body(leave), branch(again)])]);
}
