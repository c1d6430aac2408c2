import { findName, type Parameter, param } from "@rastergraph/core";

/** Evenly spaced colours, from the low end to the high. Viridis and magma are by van der Walt and Smith (CC0). */
export const RAMPS = {
  viridis: ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#27ad81", "#5cc863", "#aadc32", "#fde725"],
  magma: ["#000004", "#1d1147", "#51127c", "#832681", "#b73779", "#e55064", "#fb8761", "#fec287", "#fcfdbf"],
  grey: ["#000000", "#ffffff"],
  terrain: ["#2e7d4f", "#9cc069", "#eadf9b", "#b58a55", "#7d5c4a", "#ffffff"],
  diverging: ["#1f4e9e", "#8ab6dd", "#f5f5f5", "#f0a07c", "#a81c2a"],
} as const;

export type RampName = keyof typeof RAMPS;

export const RAMP_NAMES = Object.keys(RAMPS) as RampName[];

/** The number of colours that a ramp is cut into. */
export const RAMP_STEPS = 256;

const HEX_COLOUR = /^#?([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;

function parseColour(text: string): number[] {
  const given = text.replace("#", "");
  const digits = (given.length <= 4 ? given.replace(/./g, "$&$&") : given).padEnd(8, "f");
  return [0, 2, 4, 6].map((at) => Number.parseInt(digits.slice(at, at + 2), 16));
}

/** Red, green, blue and alpha for each step. */
export function colourTableOf(ramp: readonly string[]): Uint8Array {
  const stops = ramp.map(parseColour);
  return Uint8Array.from({ length: 4 * RAMP_STEPS }, (_, at) => {
    const position = ((at >> 2) / (RAMP_STEPS - 1)) * (stops.length - 1);
    const [below, above] = [stops[Math.floor(position)][at & 3], stops[Math.ceil(position)][at & 3]];
    return Math.round(below + (above - below) * (position % 1));
  });
}

export const RAMP_PARAMETER: Parameter<RampName | readonly string[], readonly string[], true> = param.custom({
  help: "The colours of one band",
  kind: "ramp",
  expects: `one of ${RAMP_NAMES.join(", ")}, or two or more colours such as "#ff8800"`,
  capture: (input) => {
    if (typeof input === "string") return RAMPS[findName(input.replace(/^gray$/i, "grey"), RAMP_NAMES) as RampName];
    const isColour = (each: unknown): boolean => typeof each === "string" && HEX_COLOUR.test(each);
    return Array.isArray(input) && input.length > 1 && input.every(isColour) ? [...input] : undefined;
  },
});
