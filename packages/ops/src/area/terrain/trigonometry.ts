// Series in place of Math's functions, which have no SIMD form and whose last bits differ between engines.
import { type Expression, px, type Value } from "@rastergraph/kernel";

/** The odd powers of x, each times its coefficient. */
function oddSeries(x: Expression, terms: number, coefficientOf: (power: number) => number): Expression {
  const square = px.mul(x, x);
  let sum: Value = coefficientOf(2 * terms - 1);
  for (let power = 2 * terms - 3; power >= 1; power -= 2) sum = px.add(px.mul(sum, square), coefficientOf(power));
  return px.mul(sum, x);
}

const alternating = (power: number): number => (power % 4 === 1 ? 1 : -1);
const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));

/** For angles from -π/2 to π/2, to within 1e-9. */
export function cosine(angle: Expression): Expression {
  return oddSeries(px.sub(Math.PI / 2, px.abs(angle)), 7, (power) => alternating(power) / factorial(power));
}

const TAN_OF_AN_EIGHTH_PI = Math.SQRT2 - 1;

/** The angle whose tangent is rise / run, to within 1e-9. Neither is negative, and 0 / 0 gives NaN. */
export function arctangent(rise: Value, run: Value): Expression {
  // Measured from the nearest of 0, π/4 and π/2, the angle is small enough for the series.
  const isLow = px.le(rise, px.mul(run, TAN_OF_AN_EIGHTH_PI));
  const isHigh = px.le(run, px.mul(rise, TAN_OF_AN_EIGHTH_PI));
  const pick = (low: Value, middle: Value, high: Value): Expression =>
    px.select(isLow, low, px.select(isHigh, high, middle));
  const tangent = px.div(pick(rise, px.sub(rise, run), px.neg(run)), pick(run, px.add(rise, run), rise));
  return px.add(
    pick(0, Math.PI / 4, Math.PI / 2),
    oddSeries(tangent, 10, (power) => alternating(power) / power),
  );
}

/** From the first axis towards the second, from 0 up to 2π. */
export function angleOf(first: Expression, second: Expression): Expression {
  const acute = arctangent(px.abs(second), px.abs(first));
  const obtuse = px.select(px.lt(first, 0), px.sub(Math.PI, acute), acute);
  return px.select(px.lt(second, 0), px.sub(2 * Math.PI, obtuse), obtuse);
}
