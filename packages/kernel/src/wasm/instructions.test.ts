import { expect, test } from "vitest";
import loadWabt from "wabt";
import { Code } from "./code.js";
import { assemble } from "./routine.js";
import * as scalar from "./scalar-instructions.js";
import * as vector from "./vector-instructions.js";

const wabt = await loadWabt();
const UNREACHABLE = new Code([0x00]);

function emit(shape, name, instruction) {
  if (name === "const") return instruction(shape === "v128" ? new Uint8Array(16) : 1);
  if (name === "shuffle") return instruction(UNREACHABLE, UNREACHABLE, Array(16).fill(0));
  if (name.includes("lane")) return instruction(0, UNREACHABLE, UNREACHABLE);
  return name.startsWith("store") ? instruction(UNREACHABLE, UNREACHABLE) : instruction(UNREACHABLE);
}

test.each(Object.entries({ ...scalar, ...vector }))("wabt reads every %s opcode back by its name", (shape, family) => {
  for (const [name, instruction] of Object.entries(family)) {
    const bytes = assemble({ name: "one", parameters: {}, body: () => [emit(shape, name, instruction), UNREACHABLE] });
    const words = wabt
      .readWasm(bytes, { simd: true })
      .toText({})
      .split(/[\s()]+/);
    expect(words).toContain(`${shape}.${name}`);
  }
});
