import { type Layout, type Palette, type ParameterValues, param, RasterGraphError } from "@rastergraph/core";
import { bytesPerSample, isFloat, limitsOf } from "@rastergraph/kernel";
import { couldHaveAlpha, showsAlpha } from "../file-mask.js";
import type { Channel, Colouring } from "./colour-tile.js";
import { colourTableOf, RAMP_PARAMETER, RAMPS, type RampName } from "./ramps.js";
import type { BandSurvey, Survey } from "./survey.js";

export interface ColourOptions {
  /** One band for a ramp, or three for red, green and blue. By default the first three, or else the first. */
  readonly bands?: number | readonly number[];
  /** A name, or colours such as `"#ff8800"` from low to high. By default the image's palette, or else viridis. */
  readonly ramp?: RampName | readonly string[];
  /** The values at the two ends of the colours. By default they are found from the image. */
  readonly stretch?: readonly [low: number, high: number];
}

export const COLOUR_OPTIONS = {
  bands: param.list(param.integer("The bands to show", { min: 0 }), { maxLength: 3 }).optional(),
  ramp: RAMP_PARAMETER.optional(),
  stretch: param.list(param.number("The values at the ends of the colours"), { minLength: 2, maxLength: 2 }).optional(),
};

type Settings = ParameterValues<typeof COLOUR_OPTIONS>;

/** The share of the pixels at each end that an automatic stretch gives up, so that outliers do not flatten the rest. */
const CLIPPED = 0.02;

function bandsToShow(owner: string, { numBands }: Layout, { bands, ramp, stretch }: Settings): readonly number[] {
  const refuse = (problem: string): never => {
    throw new RasterGraphError("INVALID_PARAMETER", `${owner}: ${problem}`);
  };
  if (stretch && !stretch.every(Number.isFinite)) refuse(`a stretch must be finite; found ${stretch.join(" to ")}`);
  if (!bands) return numBands >= 3 && !ramp ? [0, 1, 2] : [0];
  if (bands.length === 2) refuse("expected one band for a ramp, or three for red, green and blue; found two");
  if (bands.length === 3 && ramp) refuse("a ramp colours one band; found three");
  const beyond = bands.find((band) => band >= numBands);
  if (beyond !== undefined) refuse(`there is no band ${beyond}: the image has ${numBands}, counted from 0`);
  return bands;
}

function automaticStretch({ min, max, sample }: BandSurvey, { dataType }: Layout): readonly number[] {
  if (min > max) return [0, 1];
  // Few whole values may be classes, and the rare ones must not merge with their neighbours.
  if (bytesPerSample(dataType) === 1 || (!isFloat(dataType) && max - min < 256)) return [min, max];
  const sorted = Float64Array.from(sample).sort();
  const clipped = Math.floor(CLIPPED * sorted.length);
  const [low, high] = [sorted[clipped], sorted[sorted.length - 1 - clipped]];
  return low < high ? [low, high] : [min, max];
}

/** A clear entry goes before and after the colours, for the samples that the palette lacks. */
function paletteColouring(band: number, palette: Palette): Colouring {
  const clear = [0, 0, 0, 0];
  const table = Uint8Array.from([clear, ...palette, clear].flat());
  return { channels: [{ band, low: -1, high: palette.length }], table, isPalette: true, missingAs: 0 };
}

/** Takes one survey, unless a palette, a given stretch or bytes of colour leave nothing to find. */
export async function chooseColouring(
  owner: string,
  layout: Layout,
  settings: Settings,
  takeSurvey: (bands: readonly number[]) => Promise<Survey>,
): Promise<Colouring> {
  const { palette, dataType, numBands, noData } = layout;
  const bands = bandsToShow(owner, layout, settings);
  if (palette && numBands === 1 && !settings.ramp && !settings.stretch) return paletteColouring(bands[0], palette);

  const isPhoto = bands.length === 3 && dataType === "uint8" && numBands <= 4;
  const given = settings.stretch ?? (isPhoto ? [0, 255] : undefined);
  const mayFade = couldHaveAlpha(layout) && !bands.includes(numBands - 1);
  const survey = given && !mayFade ? undefined : await takeSurvey(given ? [] : bands);
  const channels = bands.map((band, index): Channel => {
    const [low, high] = given ?? automaticStretch(survey?.bands[index] as BandSurvey, layout);
    return { band, low, high };
  });
  const fades = mayFade && survey && showsAlpha(layout, survey.findings);
  return {
    channels,
    table: bands.length === 1 ? colourTableOf(settings.ramp ?? RAMPS.viridis) : undefined,
    opacity: fades ? { band: numBands - 1, low: 0, high: limitsOf(dataType)[1] } : undefined,
    missingAs: isPhoto ? (noData ?? 0) : 0,
  };
}
