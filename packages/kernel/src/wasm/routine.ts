import { type Code, encode, unsignedLeb } from "./code.js";
import { Local, sequence, TYPE_CODES, type ValueType } from "./control.js";
import { i8x16 } from "./vector-instructions.js";

/** `in` and `out` take a typed array, which the routine sees as its address. Only `out` arrays may be written. */
export type ParameterKind = "in" | "out" | "i32" | "f32" | "f64";

export interface RoutineDefinition<Name extends string> {
  /** Shown in profiles. */
  readonly name: string;
  /** In the order of the call's arguments. */
  readonly parameters: Readonly<Record<Name, ParameterKind>>;
  /** The body's last item is then the result. */
  readonly result?: "i32" | "f64";
  readonly body: (parameters: Record<Name, Local>, local: (type: ValueType) => Local) => readonly Code[];
}

/** One WebAssembly function over scratch memory, assembled and compiled on first use. */
export interface Routine {
  readonly parameterKinds: readonly ParameterKind[];
  module(): WebAssembly.Module;
}

export function defineRoutine<Name extends string>(definition: RoutineDefinition<Name>): Routine {
  let compiled: WebAssembly.Module | undefined;
  return {
    parameterKinds: Object.values(definition.parameters),
    module: () => {
      compiled ??= new WebAssembly.Module(assemble(definition));
      return compiled;
    },
  };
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

/** A module that imports `scratch.memory` and exports the one function as `run`. */
export function assemble<Name extends string>(definition: RoutineDefinition<Name>): Uint8Array<ArrayBuffer> {
  const parameters = Object.entries<ParameterKind>(definition.parameters);
  const locals: ValueType[] = [];
  const body = definition.body(
    Object.fromEntries(parameters.map(([name], index) => [name, new Local(index)])) as Record<Name, Local>,
    (type) => new Local(parameters.length + locals.push(type) - 1),
  );
  const parameterTypes = parameters.map(([, kind]) => TYPE_CODES[kind === "in" || kind === "out" ? "i32" : kind]);
  const resultTypes = definition.result ? [TYPE_CODES[definition.result]] : [];
  const declarations = unsignedLeb(locals.length).concat(locals.flatMap((type) => [1, TYPE_CODES[type]]));
  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const types = section(1, [1, 0x60, ...sized(parameterTypes), ...sized(resultTypes)]);
  const imports = section(2, [1, ...text("scratch"), ...text("memory"), 0x02, 0, 0]);
  const functions = section(3, [1, 0]);
  const exports = section(7, [1, ...text("run"), 0, 0]);
  const code = section(10, [1].concat(sized(declarations.concat(encode(sequence(body)), 0x0b))));
  const names = section(0, [...text("name"), ...section(1, [1, 0, ...text(definition.name)])]);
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
