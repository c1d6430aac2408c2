// Everything that builds expressions, exported together as `px`.
export {
  abs,
  add,
  argument,
  call,
  ceil,
  clamp,
  constant,
  div,
  floor,
  max,
  min,
  mul,
  nearest,
  neg,
  sqrt,
  sub,
  trunc,
  x,
  y,
} from "./arithmetic.js";
export * from "./conditions.js";
export { NO_DATA, toExpression as literal } from "./expression.js";
export { bitwise, cast, load, pick, sample, truncate, wrap } from "./samples.js";
export * from "./tables.js";
