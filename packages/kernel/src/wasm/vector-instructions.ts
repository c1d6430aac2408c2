import { bytesOf } from "../data-type.js";
import { Code } from "./code.js";
import { laneAccesses, laneOperators, loads, operators, stores, vector } from "./opcodes.js";

const INTEGER_TESTS = "eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u";
const FLOAT_TESTS = "eq ne lt gt le ge";
const FLOAT_ARITHMETIC = "abs neg - sqrt add sub mul div min max pmin pmax";
const SHIFTS_AND_SUMS = "shl shr_s shr_u add add_sat_s add_sat_u sub sub_sat_s sub_sat_u";

export const v128 = {
  /** Takes any typed array of 16 bytes. */
  const: (lanes: ArrayBufferView): Code => new Code([...vector(0x0c), ...bytesOf(lanes)]),
  ...loads(vector, 0x00, "load load8x8_s load8x8_u load16x4_s load16x4_u load32x2_s load32x2_u"),
  ...loads(vector, 0x07, "load8_splat load16_splat load32_splat load64_splat"),
  ...loads(vector, 0x5c, "load32_zero load64_zero"),
  ...stores(vector, 0x0b, "store"),
  ...laneAccesses(0x54, "load8_lane load16_lane load32_lane load64_lane"),
  ...laneAccesses(0x58, "store8_lane store16_lane store32_lane store64_lane"),
  ...operators(vector, 0x4d, "not and andnot or xor bitselect any_true"),
};

export const i8x16 = {
  /** Picks 16 bytes: 0 to 15 from the first vector, 16 to 31 from the second. */
  shuffle: (first: Code, second: Code, picks: readonly number[]): Code =>
    new Code([first, second, ...vector(0x0d), ...picks]),
  ...operators(vector, 0x0e, "swizzle splat"),
  ...laneOperators(0x15, "extract_lane_s extract_lane_u replace_lane"),
  ...operators(vector, 0x23, INTEGER_TESTS),
  ...operators(vector, 0x60, "abs neg popcnt all_true bitmask narrow_i16x8_s narrow_i16x8_u"),
  ...operators(vector, 0x6b, SHIFTS_AND_SUMS),
  ...operators(vector, 0x76, "min_s min_u max_s max_u - avgr_u"),
};

export const i16x8 = {
  ...operators(vector, 0x10, "splat"),
  ...laneOperators(0x18, "extract_lane_s extract_lane_u replace_lane"),
  ...operators(vector, 0x2d, INTEGER_TESTS),
  ...operators(vector, 0x7c, "extadd_pairwise_i8x16_s extadd_pairwise_i8x16_u"),
  ...operators(vector, 0x80, "abs neg - all_true bitmask narrow_i32x4_s narrow_i32x4_u"),
  ...operators(vector, 0x87, "extend_low_i8x16_s extend_high_i8x16_s extend_low_i8x16_u extend_high_i8x16_u"),
  ...operators(vector, 0x8b, SHIFTS_AND_SUMS),
  ...operators(vector, 0x95, "mul min_s min_u max_s max_u - avgr_u"),
};

export const i32x4 = {
  ...operators(vector, 0x11, "splat"),
  ...laneOperators(0x1b, "extract_lane replace_lane"),
  ...operators(vector, 0x37, INTEGER_TESTS),
  ...operators(vector, 0x7e, "extadd_pairwise_i16x8_s extadd_pairwise_i16x8_u"),
  ...operators(vector, 0xa0, "abs neg - all_true bitmask"),
  ...operators(vector, 0xa7, "extend_low_i16x8_s extend_high_i16x8_s extend_low_i16x8_u extend_high_i16x8_u"),
  ...operators(vector, 0xab, "shl shr_s shr_u add - - sub - - - mul min_s min_u max_s max_u dot_i16x8_s"),
  ...operators(vector, 0xf8, "trunc_sat_f32x4_s trunc_sat_f32x4_u - - trunc_sat_f64x2_s_zero trunc_sat_f64x2_u_zero"),
};

export const i64x2 = {
  ...operators(vector, 0x12, "splat"),
  ...laneOperators(0x1d, "extract_lane replace_lane"),
  ...operators(vector, 0xc0, "abs neg - all_true bitmask"),
  ...operators(vector, 0xc7, "extend_low_i32x4_s extend_high_i32x4_s extend_low_i32x4_u extend_high_i32x4_u"),
  ...operators(vector, 0xcb, "shl shr_s shr_u add - - sub - - - mul eq ne lt_s gt_s le_s ge_s"),
};

export const f32x4 = {
  ...operators(vector, 0x13, "splat"),
  ...laneOperators(0x1f, "extract_lane replace_lane"),
  ...operators(vector, 0x41, FLOAT_TESTS),
  ...operators(vector, 0x5e, "demote_f64x2_zero"),
  ...operators(vector, 0x67, "ceil floor trunc nearest"),
  ...operators(vector, 0xe0, FLOAT_ARITHMETIC),
  ...operators(vector, 0xfa, "convert_i32x4_s convert_i32x4_u"),
};

export const f64x2 = {
  ...operators(vector, 0x14, "splat"),
  ...laneOperators(0x21, "extract_lane replace_lane"),
  ...operators(vector, 0x47, FLOAT_TESTS),
  ...operators(vector, 0x5f, "promote_low_f32x4"),
  ...operators(vector, 0x74, "ceil floor - - - - trunc"),
  ...operators(vector, 0x94, "nearest"),
  ...operators(vector, 0xec, FLOAT_ARITHMETIC),
  ...operators(vector, 0xfe, "convert_low_i32x4_s convert_low_i32x4_u"),
};
