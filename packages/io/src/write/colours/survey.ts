// The pass over an image that finds its stretch.
import {
  areaOf,
  boundsOf,
  type Layout,
  type NodeState,
  type Request,
  runJob,
  scheduleTiles,
  type Task,
  type Tile,
  toBounds,
  workGridOf,
} from "@rastergraph/core";
import { addFindings, couldHaveAlpha, lookForAlpha, type MaskFindings, noFindings } from "../file-mask.js";

/** Of the valid, finite samples of one band. */
export interface BandSurvey {
  min: number;
  max: number;
  /** Taken at even steps through the image, whatever its tiles. */
  readonly sample: number[];
}

export interface Survey {
  readonly bands: readonly BandSurvey[];
  readonly findings: MaskFindings;
}

const SAMPLE_SIZE = 2 ** 18;

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

/** It shares no factor with the width, or else the sample would keep to a few columns. */
function strideOf(layout: Layout): number {
  let stride = Math.ceil(areaOf(layout) / SAMPLE_SIZE);
  while (greatestDivisor(stride, layout.width) > 1) stride++;
  return stride;
}

function emptySurvey(bands: readonly number[]): Survey {
  const empty = (): BandSurvey => ({ min: Number.POSITIVE_INFINITY, max: Number.NEGATIVE_INFINITY, sample: [] });
  return { bands: bands.map(empty), findings: noFindings() };
}

function surveyBand(tile: Tile, band: number, layout: Layout, survey: BandSurvey): void {
  const [samples, mask] = [tile.bands[band], tile.masks[band]];
  const stride = strideOf(layout);
  let { min, max } = survey;
  for (let row = 0, at = 0; row < tile.height; row++) {
    const pixelsBefore = (tile.y - layout.minY + row) * layout.width + (tile.x - layout.minX);
    let next = at + ((stride - (pixelsBefore % stride)) % stride);
    for (const end = at + tile.width; at < end; at++) {
      const value = samples[at];
      const isSampled = at === next;
      if (isSampled) next += stride;
      if ((mask !== undefined && mask[at] === 0) || !Number.isFinite(value)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
      if (isSampled) survey.sample.push(value);
    }
  }
  Object.assign(survey, { min, max });
}

function addTile(survey: Survey, tile: Tile, bands: readonly number[], layout: Layout): void {
  for (const [index, band] of bands.entries()) surveyBand(tile, band, layout, survey.bands[index]);
  if (couldHaveAlpha(layout)) lookForAlpha(tile, survey.findings);
}

/** Of pixels that were picked from an image of this layout, and stand for it. */
export function surveyTile(tile: Tile, bands: readonly number[], layout: Layout): Survey {
  const survey = emptySurvey(bands);
  addTile(survey, tile, bands, { ...layout, ...toBounds(tile) });
  return survey;
}

export const surveyColours: Task<readonly number[], Survey> = {
  name: "surveyColours",
  start: (bands, { read, layouts: [layout] }) => {
    const survey = emptySurvey(bands);
    return {
      add: async (rect) => addTile(survey, await read(0, rect), bands, layout),
      finish: () => survey,
    };
  },
};

export async function surveyImage(state: NodeState, bands: readonly number[], request: Request): Promise<Survey> {
  const total = emptySurvey(bands);
  await runJob(request, {
    task: surveyColours,
    setup: bands,
    inputs: [state],
    schedule: scheduleTiles(workGridOf(state.layout), boundsOf(state.layout)),
    cost: 2 * bands.length,
    merge: (part) => {
      addFindings(total.findings, part.findings);
      total.bands.forEach((band, index) => {
        const { min, max, sample } = part.bands[index];
        band.min = Math.min(band.min, min);
        band.max = Math.max(band.max, max);
        for (const value of sample) band.sample.push(value);
      });
    },
  });
  return total;
}
