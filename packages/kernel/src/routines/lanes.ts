import { bytesPerSample, type DataType, limitsOf } from "../data-type.js";
import { type Code, f64x2, i32, i32x4, type Operand, v128 } from "../wasm/index.js";

/** The address of sample `index` in an array. */
export function addressOf(array: Operand, index: Operand, type: DataType): Code {
  return i32.add(array, i32.shl(index, Math.log2(bytesPerSample(type))));
}

/** Loads one sample of an integer type as an `i32`. */
export function loadInteger(type: DataType, address: Operand): Code {
  const narrowLoads = limitsOf(type)[0] < 0 ? [i32.load8_s, i32.load16_s] : [i32.load8_u, i32.load16_u];
  return (narrowLoads[bytesPerSample(type) - 1] ?? i32.load)(address);
}

/** Loads two samples of any type as an `f64x2`. */
export function loadPairAsFloat64(type: DataType, address: Operand, offset = 0): Code {
  switch (type) {
    case "float64":
      return v128.load(address, offset);
    case "float32":
      return f64x2.promote_low_f32x4(v128.load64_zero(address, offset));
    case "int32":
      return f64x2.convert_low_i32x4_s(v128.load64_zero(address, offset));
    case "uint32":
      return f64x2.convert_low_i32x4_u(v128.load64_zero(address, offset));
    case "int16":
      return f64x2.convert_low_i32x4_s(v128.load16x4_s(address, offset));
    case "uint16":
      return f64x2.convert_low_i32x4_s(v128.load16x4_u(address, offset));
    case "int8":
      return f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_s(v128.load8x8_s(address, offset)));
    default:
      return f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_u(v128.load8x8_u(address, offset)));
  }
}
