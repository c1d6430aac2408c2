// What can be asked about the pixels of any node, although it has no such property.
import { create, type RenderedOp, type Request, stageOf, type Table } from "@rastergraph/core";
import { isFloat } from "@rastergraph/kernel";
import { ExtremaDescriptor, HistogramDescriptor, ZONAL_STATS_PROPERTY, ZonalStatsDescriptor } from "@rastergraph/ops";

const MOST_BINS = 128;

async function statistics(image: RenderedOp, request: Request): Promise<{ toTable(): Table }> {
  const node = create(ZonalStatsDescriptor, {
    dataImage: image,
    bands: [...new Array(image.numBands).keys()],
    stats: ["COUNT", "MIN", "MAX", "MEAN", "SDEV", "SUM"],
  });
  const { columns, rows } = (await node.getProperty(ZONAL_STATS_PROPERTY, request)).toTable();
  // The first column names the one zone.
  return { toTable: () => ({ columns: columns.slice(1), rows: rows.map((row) => row.slice(1)) }) };
}

/** Bins of whole numbers are a whole number wide, or some would take more values than their neighbours. */
function binsFor(min: number, max: number, isWhole: boolean): [low: number, high: number, count: number] {
  if (!(min < max)) return Number.isFinite(min) ? [min, min + Math.max(1, Math.abs(min) / 2 ** 40), 1] : [0, 1, 1];
  // The last bin leaves its end out, so it reaches a little further.
  if (!isWhole) return [min, max + Math.max((max - min) / 2 ** 30, Math.abs(max) / 2 ** 50), MOST_BINS];
  const width = Math.ceil((max - min + 1) / (2 * MOST_BINS));
  const count = Math.ceil((max - min + 1) / width);
  return [min, min + count * width, count];
}

async function histogram(image: RenderedOp, request: Request): Promise<unknown> {
  const [minima, maxima] = await image.apply(ExtremaDescriptor).getProperty("extrema", stageOf(request, 0, 0.5));
  const bins = minima.map((min, band) => binsFor(min, maxima[band], !isFloat(image.dataType)));
  const [lowValue, highValue, numBins] = [0, 1, 2].map((part) => bins.map((each) => each[part]));
  return image
    .apply(HistogramDescriptor, { lowValue, highValue, numBins })
    .getProperty("histogram", stageOf(request, 0.5, 1));
}

export const MEASURES = new Map<string, (image: RenderedOp, request: Request) => Promise<unknown>>([
  ["Statistics", statistics],
  ["Histogram", histogram],
]);
