// What the routines of this folder share. They take two pixels at a time, and do the sums of their JavaScript twins in
// the same order, so both back ends give the same bits.
import { addressOf, type Code, f64, f64x2, keptVectors, type Local, type ValueType, v128 } from "@rastergraph/kernel";

export type NewLocal = (type: ValueType) => Local;

export function locals(local: NewLocal, type: ValueType, count: number): Local[] {
  return Array.from({ length: count }, () => local(type));
}

/** Vectors of one `f64` twice over, which `setUp` sets before a loop. */
export function invariants(local: NewLocal): { setUp: Code[]; keep(value: Code | number): Local } {
  const { steps, keep } = keptVectors(local);
  return { setUp: steps, keep: (value) => keep(f64x2.splat(typeof value === "number" ? f64.const(value) : value)) };
}

export const pairAt = (array: Code, index: Code): Code => v128.load(addressOf(array, index, "float64"));

export const setPair = (array: Code, index: Code, pair: Code): Code =>
  v128.store(addressOf(array, index, "float64"), pair);

export const within = (value: Code, first: Code, end: Code): Code =>
  v128.and(f64x2.ge(value, first), f64x2.lt(value, end));

/** Adding this to a small whole number leaves that in the low 32 bits, at less cost than a conversion. */
export const TO_LOW_BITS = 1.5 * 2 ** 52;
