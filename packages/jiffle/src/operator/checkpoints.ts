// A script that changes image-scope variables depends on all positions before it. One pass in scan order notes the
// variables at a few columns of every row, and a tile then carries on from those, on any thread and in any order. The
// notes are one more image to the script, so the back ends need not know of them.
import { newSharedSamples } from "@rastergraph/kernel";
import { Emitter } from "../compile/emitter.js";
import { Given, type Instruction, type Program, perBlock, type Register } from "../compile/program.js";
import { newRegisters } from "../machine/frame.js";
import { checkWindowSize } from "../machine/held-sources.js";
import { allocateSamples, type Binding, type Samples } from "../machine/window.js";
import type { BoundScript } from "./bound-script.js";

/** A power of two, so that dividing by it is exact. */
export const CHECKPOINT_SPACING = 512;
const NAME = "its variables";

/** The program, with an instruction for each changing variable that runs first at every checkpoint. */
function atCheckpoints(
  program: Program,
  transfer: (variable: Register, band: Register, zero: Register) => Instruction,
): Program {
  const code = new Emitter();
  code.registerCount = program.registerCount;
  const prologue = code.block(() => {
    const column = code.compute("subtract", Given.X, Given.MinX);
    const passed = code.compute("multiply", column, code.constant(1 / CHECKPOINT_SPACING));
    const isBetween = code.compute("subtract", passed, code.compute("floor", passed));
    const transferAll = (): void => {
      for (const [band, variable] of program.changedVariables.entries()) {
        code.emit(transfer(variable, code.constant(band), code.constant(0)));
      }
    };
    code.when(isBetween, () => undefined, transferAll);
  });
  const constants = new Map([...program.constants, ...code.constants]);
  return { ...program, registerCount: code.registerCount, constants, body: [...prologue, ...program.body] };
}

const recorderOf = perBlock((_, program): Program => {
  const destination = program.destinations.length;
  const recorder = atCheckpoints(program, (value, band) => ({ kind: "write", destination, band, value, at: 0 }));
  return { ...recorder, destinations: [...program.destinations, NAME] };
});

const resumerOf = perBlock((_, program): Program => {
  const resumer = atCheckpoints(program, (to, band, zero) => {
    const here = { value: zero, isAbsolute: false };
    return { kind: "read", to, port: program.ports.length, band, x: here, y: here, at: 0 };
  });
  return { ...resumer, ports: [...program.ports, { source: NAME, neighbourhood: "" }] };
});

function notesOf({ program, area }: BoundScript): Binding {
  return {
    name: NAME,
    bounds: { ...area, x: 0, width: Math.ceil(area.width / CHECKPOINT_SPACING) },
    numBands: program.changedVariables.length,
    affine: [1 / CHECKPOINT_SPACING, 0, 0, 1, -area.x / CHECKPOINT_SPACING, 0],
  };
}

function withProgram(script: BoundScript, program: Program): BoundScript {
  const registers = newRegisters(program);
  registers.set(script.registers);
  return { ...script, program, registers };
}

export function newCheckpoints(script: BoundScript): Samples {
  const { bounds, numBands } = notesOf(script);
  const region = { rect: bounds, firstBand: 0, bandCount: numBands };
  checkWindowSize(NAME, region);
  return allocateSamples({ allocate: newSharedSamples }, region);
}

/** Writes the checkpoints to a last destination. */
export function recording(script: BoundScript): BoundScript {
  const { program, bindings } = script;
  const destinations = [...bindings.destinations, notesOf(script)];
  return { ...withProgram(script, recorderOf(program.body, program)), bindings: { ...bindings, destinations } };
}

/** Reads the checkpoints from a last port. It must start each row at one. */
export function resuming(script: BoundScript): BoundScript {
  const { program, bindings } = script;
  const sources = [...bindings.sources, notesOf(script)];
  return { ...withProgram(script, resumerOf(program.body, program)), bindings: { ...bindings, sources } };
}
