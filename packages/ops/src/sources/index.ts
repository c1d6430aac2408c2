import { ConstantDescriptor } from "./constant.js";
import { ArraySource } from "./from-array.js";

export const SOURCE_OPERATORS = [ArraySource, ConstantDescriptor] as const;
