export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["M_E", Math.E],
  ["M_PI", Math.PI],
  ["M_PI_2", Math.PI / 2],
  ["M_PI_4", Math.PI / 4],
  ["M_SQRT2", Math.SQRT2],
  ["NaN", Number.NaN],
  ["NAN", Number.NaN],
  ["M_NaN", Number.NaN],
  ["M_NAN", Number.NaN],
]);
