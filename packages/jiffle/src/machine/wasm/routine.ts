// A script's body as one WebAssembly function over a grid of positions. It words no errors: at the first fault, or
// when its lists outgrow their arena, it gives up without changing a variable, and the interpreter starts over.
import {
  type CallOut,
  type Code,
  defineRoutine,
  f64,
  i32,
  type Local,
  type ParameterKind,
  type Routine,
  repeatUpTo,
  routinesBy,
  type Scratch,
  type ValueType,
} from "@rastergraph/kernel";
import { Given, instructionsIn, type Program, perBlock } from "../../compile/program.js";
import type { Frame } from "../frame.js";
import { ZERO } from "./arithmetic.js";
import { BodyCode, FINISHED } from "./body.js";
import { geometryOf, WindowCode } from "./windows.js";

/** Beyond these a function is over an engine's limits, or takes longer to optimise than to run. */
const MOST_INSTRUCTIONS = 4000;
const MOST_WINDOWS = 200;
const ARENA_BYTES = 2 ** 20;

export const fitsWasm = perBlock(
  (body, { variables, ports, destinations }): boolean =>
    instructionsIn(body).length + variables.size <= MOST_INSTRUCTIONS &&
    ports.length + destinations.length <= MOST_WINDOWS,
);

function emitScan(
  program: Program,
  hasAffine: readonly boolean[],
  parameters: Record<string, Local>,
  local: (type: ValueType) => Local,
  callOut: CallOut,
): Code[] {
  const { registers, geometry, xs, xBytes, ys, yBytes, arena } = parameters;
  const windows = hasAffine.map(
    (has, index) => new WindowCode(parameters[`window${index}`], geometry, index, has, local),
  );
  const [top, column, row] = [local("i32"), local("i32"), local("i32")];
  const body = new BodyCode(program, windows, { top, limit: i32.add(arena, ARENA_BYTES) }, local, callOut);
  const given = Array.from({ length: Given.Count }, (_, register) => register);
  const inputs = [...given, ...program.bandCounts.values(), ...program.variables.values()];
  return [
    ...windows.map(({ load }) => load),
    ...inputs.map((register) => body.localOf(register).set(f64.load(registers, 8 * register))),
    repeatUpTo(row, yBytes, 8, [
      body.localOf(Given.Y).set(f64.load(i32.add(ys, row))),
      column.set(0),
      repeatUpTo(column, xBytes, 8, [
        body.localOf(Given.X).set(f64.load(i32.add(xs, column))),
        body.localOf(Given.Passes).set(ZERO),
        top.set(arena),
        ...body.translate(program.body),
      ]),
    ]),
    ...program.changedVariables.map((register) => f64.store(registers, body.localOf(register), 8 * register)),
    i32.const(FINISHED),
  ];
}

/** The key has a digit for each window: 1 if it has a transform. */
const routinesOf = perBlock((_, program) =>
  routinesBy((key: string): Routine => {
    const hasAffine = [...key].map((digit) => digit === "1");
    const windows = hasAffine.map((_, index) => [`window${index}`, index < program.ports.length ? "in" : "out"]);
    const parameters: Record<string, ParameterKind> = {
      registers: "out",
      geometry: "in",
      xs: "in",
      xBytes: "i32",
      ys: "in",
      yBytes: "i32",
      arena: "in",
      ...Object.fromEntries(windows),
    };
    return defineRoutine({
      name: "jiffle",
      parameters,
      result: "i32",
      body: (...assembly) => emitScan(program, hasAffine, ...assembly),
    });
  }),
);

/** False if it gave up. */
export function runInWasm(
  program: Program,
  { registers, xs, ys, sources, destinations }: Frame,
  scratch: Scratch,
): boolean {
  const windows = [...sources, ...destinations];
  const routine = routinesOf(program.body, program)(windows.map(({ affine }) => (affine ? 1 : 0)).join(""));
  const arena = scratch.allocate("uint8", program.listCount > 0 ? ARENA_BYTES : 0);
  const fixed = [registers, geometryOf(windows), xs, xs.byteLength, ys, ys.byteLength, arena];
  return scratch.call(routine, ...fixed, ...windows.map(({ samples }) => samples)) === FINISHED;
}
