import { Code, type Operand, toCode, unsignedLeb } from "./code.js";

/** Turns an opcode into its bytes. */
type Encoder = (opcode: number) => number[];

export const plain: Encoder = (opcode) => [opcode];
export const saturating: Encoder = (opcode) => [0xfc, opcode];
export const vector: Encoder = (opcode) => [0xfd, ...unsignedLeb(opcode)];

type Words<S extends string> = S extends `${infer Word} ${infer Rest}` ? Word | Words<Rest> : S;

/** Names instructions with consecutive opcodes. A dash holds the place of one that belongs elsewhere. */
function family<Names extends string, Build>(
  names: Names,
  build: (position: number) => Build,
): Record<Exclude<Words<Names>, "-">, Build> {
  const entries = names.split(" ").flatMap((name, position) => (name === "-" ? [] : [[name, build(position)]]));
  return Object.fromEntries(entries);
}

type Family<Names extends string, Build> = Record<Exclude<Words<Names>, "-">, Build>;

export function operators<Names extends string>(
  encoder: Encoder,
  first: number,
  names: Names,
): Family<Names, (...operands: Operand[]) => Code> {
  return family(names, (position) => (...operands: Operand[]) => {
    return new Code([...operands.map(toCode), ...encoder(first + position)]);
  });
}

export function loads<Names extends string>(
  encoder: Encoder,
  first: number,
  names: Names,
): Family<Names, (address: Operand, offset?: number) => Code> {
  return family(names, (position) => (address: Operand, offset = 0) => {
    return new Code([toCode(address), ...encoder(first + position), 0, ...unsignedLeb(offset)]);
  });
}

export function stores<Names extends string>(
  encoder: Encoder,
  first: number,
  names: Names,
): Family<Names, (address: Operand, value: Operand, offset?: number) => Code> {
  return family(names, (position) => (address: Operand, value: Operand, offset = 0) => {
    return new Code([toCode(address), toCode(value), ...encoder(first + position), 0, ...unsignedLeb(offset)]);
  });
}

export function laneOperators<Names extends string>(
  first: number,
  names: Names,
): Family<Names, (lane: number, ...operands: Operand[]) => Code> {
  return family(names, (position) => (lane: number, ...operands: Operand[]) => {
    return new Code([...operands.map(toCode), ...vector(first + position), lane]);
  });
}

/** Loads into, or stores from, one lane of a vector. */
export function laneAccesses<Names extends string>(
  first: number,
  names: Names,
): Family<Names, (lane: number, address: Operand, value: Code, offset?: number) => Code> {
  return family(names, (position) => (lane: number, address: Operand, value: Code, offset = 0) => {
    return new Code([toCode(address), value, ...vector(first + position), 0, ...unsignedLeb(offset), lane]);
  });
}
