export { Code, type Label, type Operand } from "./code.js";
export {
  block,
  branch,
  branchIf,
  copyMemory,
  keptVectors,
  type Local,
  loop,
  repeatUpTo,
  repeatWhile,
  returnValue,
  select,
  sequence,
  type ValueType,
  when,
} from "./control.js";
export {
  type CallOut,
  defineRoutine,
  isSimdAvailable,
  type ParameterKind,
  type Routine,
  routinesBy,
} from "./routine.js";
export { f32, f64, i32, i64 } from "./scalar-instructions.js";
export { f32x4, f64x2, i8x16, i16x8, i32x4, i64x2, v128 } from "./vector-instructions.js";
