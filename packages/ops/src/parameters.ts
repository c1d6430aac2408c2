// Parameters and checks that operators of every family use.
import { type Layout, param } from "@rastergraph/core";

export function finite(help: string): ReturnType<typeof param.number> {
  const { definition } = param.number(help);
  return param.custom<number>({
    ...definition,
    expects: "a finite number",
    capture: (input) => (Number.isFinite(input) ? (input as number) : undefined),
  });
}

export function checkBand(band: number, { numBands }: Layout): string | undefined {
  return band < numBands ? undefined : `"band" is ${band}, but the image has ${numBands}, counted from 0`;
}

/** As in JAI, the first entry of a list that is too short serves every band. */
export function forBand<T>(values: readonly T[], band: number, { numBands }: Pick<Layout, "numBands">): T {
  return values[values.length < numBands ? 0 : band];
}
