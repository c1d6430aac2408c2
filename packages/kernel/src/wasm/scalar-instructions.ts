// Instructions keep the names of the WebAssembly text format, so that its specification documents them.
import { bytesOf } from "../data-type.js";
import { Code, signedLeb, toCode } from "./code.js";
import { loads, operators, plain, saturating, stores } from "./opcodes.js";

const INTEGER_TESTS = "eqz eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u";
const INTEGER_ARITHMETIC = "clz ctz popcnt add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr";
const FLOAT_TESTS = "eq ne lt gt le ge";
const FLOAT_ARITHMETIC = "abs neg ceil floor trunc nearest sqrt add sub mul div min max copysign";
const TRUNCATIONS = "trunc_sat_f32_s trunc_sat_f32_u trunc_sat_f64_s trunc_sat_f64_u";

export const i32 = {
  const: (value: number): Code => toCode(value),
  ...loads(plain, 0x28, "load - - - load8_s load8_u load16_s load16_u"),
  ...stores(plain, 0x36, "store - - - store8 store16"),
  ...operators(plain, 0x45, INTEGER_TESTS),
  ...operators(plain, 0x67, INTEGER_ARITHMETIC),
  ...operators(plain, 0xa7, "wrap_i64"),
  ...operators(plain, 0xbc, "reinterpret_f32 - - - extend8_s extend16_s"),
  ...operators(saturating, 0, TRUNCATIONS),
};

export const i64 = {
  const: (value: bigint | number): Code => new Code([0x42, ...signedLeb(BigInt.asIntN(64, BigInt(value)))]),
  ...loads(plain, 0x29, "load"),
  ...stores(plain, 0x37, "store"),
  ...operators(plain, 0x50, INTEGER_TESTS),
  ...operators(plain, 0x79, INTEGER_ARITHMETIC),
  ...operators(plain, 0xac, "extend_i32_s extend_i32_u"),
  ...operators(plain, 0xbd, "reinterpret_f64"),
  ...operators(saturating, 4, TRUNCATIONS),
};

export const f32 = {
  const: (value: number): Code => new Code([0x43, ...bytesOf(Float32Array.of(value))]),
  ...loads(plain, 0x2a, "load"),
  ...stores(plain, 0x38, "store"),
  ...operators(plain, 0x5b, FLOAT_TESTS),
  ...operators(plain, 0x8b, FLOAT_ARITHMETIC),
  ...operators(plain, 0xb2, "convert_i32_s convert_i32_u convert_i64_s convert_i64_u demote_f64"),
  ...operators(plain, 0xbe, "reinterpret_i32"),
};

export const f64 = {
  const: (value: number): Code => new Code([0x44, ...bytesOf(Float64Array.of(value))]),
  ...loads(plain, 0x2b, "load"),
  ...stores(plain, 0x39, "store"),
  ...operators(plain, 0x61, FLOAT_TESTS),
  ...operators(plain, 0x99, FLOAT_ARITHMETIC),
  ...operators(plain, 0xb7, "convert_i32_s convert_i32_u convert_i64_s convert_i64_u promote_f32"),
  ...operators(plain, 0xbf, "reinterpret_i64"),
};
