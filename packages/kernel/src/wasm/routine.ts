import { Code, encode, unsignedLeb } from "./code.js";
import { Local, sequence, TYPE_CODES, type ValueType } from "./control.js";
import { i8x16 } from "./vector-instructions.js";

/** `in` and `out` take a typed array, which the routine sees as its address. Only `out` arrays may be written. */
export type ParameterKind = "in" | "out" | "i32" | "f32" | "f64";

export type MathFunction = (...values: number[]) => number;

/** Calls JavaScript with `f64` operands, for an `f64`. Engines turn those of `Math` into direct calls. */
export type CallOut = (apply: MathFunction, ...operands: readonly Code[]) => Code;

interface Import {
  readonly apply: MathFunction;
  readonly arity: number;
}

export interface RoutineDefinition<Name extends string> {
  /** Shown in profiles. */
  readonly name: string;
  /** In the order of the call's arguments. */
  readonly parameters: Readonly<Record<Name, ParameterKind>>;
  /** The body's last item is then the result. */
  readonly result?: "i32" | "f64";
  readonly body: (
    parameters: Record<Name, Local>,
    local: (type: ValueType) => Local,
    callOut: CallOut,
  ) => readonly Code[];
}

/** One WebAssembly function over scratch memory, assembled and compiled on first use. */
export interface Routine {
  readonly parameterKinds: readonly ParameterKind[];
  module(): WebAssembly.Module;
  instantiate(memory: WebAssembly.Memory): WebAssembly.Instance;
}

export function defineRoutine<Name extends string>(definition: RoutineDefinition<Name>): Routine {
  let compiled: WebAssembly.Module | undefined;
  const called: Import[] = [];
  const module = (): WebAssembly.Module => {
    compiled ??= new WebAssembly.Module(assemble(definition, called));
    return compiled;
  };
  const instantiate = (memory: WebAssembly.Memory): WebAssembly.Instance =>
    new WebAssembly.Instance(module(), {
      scratch: { memory },
      math: Object.fromEntries(called.map(({ apply }, index) => [index, apply])),
    });
  return { parameterKinds: Object.values(definition.parameters), module, instantiate };
}

/** Makes a family of routines, such as one for each data type, each defined when first asked for. */
export function routinesBy<Key>(define: (key: Key) => Routine): (key: Key) => Routine {
  const routines = new Map<Key, Routine>();
  return (key) => {
    let routine = routines.get(key);
    if (!routine) {
      routine = define(key);
      routines.set(key, routine);
    }
    return routine;
  };
}

const sized = (bytes: number[]): number[] => unsignedLeb(bytes.length).concat(bytes);
const text = (value: string): number[] => sized([...new TextEncoder().encode(value)]);
const section = (id: number, content: number[]): number[] => [id].concat(sized(content));

const list = (items: readonly number[][]): number[] => unsignedLeb(items.length).concat(...items);

/** A module that imports `scratch.memory` and the functions it adds to `called`, and exports its own as `run`. */
export function assemble<Name extends string>(
  definition: RoutineDefinition<Name>,
  called: Import[] = [],
): Uint8Array<ArrayBuffer> {
  const parameters = Object.entries<ParameterKind>(definition.parameters);
  const locals: ValueType[] = [];
  const body = definition.body(
    Object.fromEntries(parameters.map(([name], index) => [name, new Local(index)])) as Record<Name, Local>,
    (type) => new Local(parameters.length + locals.push(type) - 1),
    (apply, ...operands) => {
      const known = called.findIndex((each) => each.apply === apply && each.arity === operands.length);
      const index = known >= 0 ? known : called.push({ apply, arity: operands.length }) - 1;
      return new Code([...operands, 0x10, ...unsignedLeb(index)]);
    },
  );
  const parameterTypes = parameters.map(([, kind]) => TYPE_CODES[kind === "in" || kind === "out" ? "i32" : kind]);
  const resultTypes = definition.result ? [TYPE_CODES[definition.result]] : [];
  const declarations = unsignedLeb(locals.length).concat(locals.flatMap((type) => [1, TYPE_CODES[type]]));
  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  // Each function has a type of its own under the same index, and the imported ones come first.
  const own = unsignedLeb(called.length);
  const calledTypes = called.map(({ arity }) => [0x60, ...sized(Array(arity).fill(TYPE_CODES.f64)), 1, TYPE_CODES.f64]);
  const types = section(1, list([...calledTypes, [0x60, ...sized(parameterTypes), ...sized(resultTypes)]]));
  const calls = called.map((_, index) => [...text("math"), ...text(String(index)), 0x00, ...unsignedLeb(index)]);
  const imports = section(2, list([[...text("scratch"), ...text("memory"), 0x02, 0, 0], ...calls]));
  const functions = section(3, [1, ...own]);
  const exports = section(7, [1, ...text("run"), 0, ...own]);
  const code = section(10, [1].concat(sized(declarations.concat(encode(sequence(body)), 0x0b))));
  const names = section(0, [...text("name"), ...section(1, [1, ...own, ...text(definition.name)])]);
  return Uint8Array.from(header.concat(types, imports, functions, exports, code, names));
}

let simdWorks: boolean | undefined;

/** False in old engines, and under a content policy without `'wasm-unsafe-eval'`. */
export function isSimdAvailable(): boolean {
  if (simdWorks !== undefined) return simdWorks;
  try {
    defineRoutine({
      name: "probe",
      parameters: {},
      result: "i32",
      body: () => [i8x16.bitmask(i8x16.splat(0))],
    }).module();
    simdWorks = true;
  } catch {
    simdWorks = false;
  }
  return simdWorks;
}
