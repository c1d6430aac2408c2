import {
  allocateTile,
  areaOf,
  boundsOf,
  copyPixels,
  copyWindow,
  DEMAND,
  defineOperator,
  generateOnce,
  intersect,
  type Layout,
  mayHaveMask,
  type NodeContext,
  OpImage,
  type OpImageSetup,
  onlyForPixels,
  type PropertyContext,
  param,
  pixelsToTiles,
  Raster,
  RENDER,
  type Rectangle,
  type Request,
  readNoData,
  readStored,
  stateOf,
  type Tile,
  tileOfSamples,
  tilesToPixels,
  tilesUnder,
  untiledLayout,
  WholeImageOpImage,
  type Workspace,
} from "@rastergraph/core";
import { bytesPerSample, isFloat, type Scratch } from "@rastergraph/kernel";
import { checkSweep, planSweep, sweepGridOf, windowAround, windowOf } from "../tracing/sweep.js";
import { TRACING_COST } from "../tracing/trace-job.js";
import { findRegionRuns, type RegionMap, takeCensus } from "./census.js";
import { flood } from "./flood.js";
import { REGION_MARGIN } from "./labelling.js";

export const REGION_DATA_PROPERTY = "regiondata";

/** One region of Regionalize. */
export interface Region {
  /** Its sample in the result. */
  readonly id: number;
  /** The source's value at its first pixel. */
  readonly value: number;
  readonly numPixels: number;
}

const sources = { source0: { help: "The image whose regions are numbered" } };

const parameters = {
  band: param.integer("The band to look at, counted from 0", { min: 0 }).default(0),
  tolerance: param
    .number("How far a pixel may differ from its region's first. Above 0 the whole image is held in memory", { min: 0 })
    .default(0),
  diagonal: param.boolean("Pixels that meet at a corner are connected").default(true),
};

type Context = NodeContext<typeof sources, typeof parameters>;
type Setup = OpImageSetup<typeof parameters, RegionMap | Int32Array>;

/** Labels the source's windows again for each request, so no pixel is kept. */
class LabelledImage extends OpImage {
  constructor(
    private readonly setup: Setup,
    private readonly map: RegionMap,
  ) {
    super(setup);
  }

  override mapDestRect(): Rectangle {
    return boundsOf(this.layout);
  }

  override mapSourceRect(): Rectangle {
    return boundsOf(this.layout);
  }

  /** What it knows of the rest of the source is in the map. */
  override [DEMAND](rect: Rectangle): Rectangle | undefined {
    const { grid } = this.map;
    return intersect(this.#windowAround(tilesToPixels(grid, pixelsToTiles(grid, rect))), boundsOf(grid));
  }

  override [RENDER](rect: Rectangle, [source]: readonly Tile[], { scratch }: Workspace): Tile {
    const dest = allocateTile(scratch, rect, { dataType: "int32", numBands: 1 });
    for (const tile of tilesUnder(this.map.grid, rect)) {
      const mark = scratch.mark();
      const window = this.#windowAround(tile);
      const ids = this.#paint(scratch, readStored(scratch, source, window), tile);
      copyWindow(ids, window, dest.bands[0], rect, intersect(tile, rect) as Rectangle);
      scratch.release(mark);
    }
    return readNoData(scratch, dest, this.layout.noData);
  }

  #windowAround(tiles: Rectangle): Rectangle {
    return windowAround({ region: boundsOf(this.layout) }, tiles, REGION_MARGIN);
  }

  #paint(scratch: Scratch, pixels: Tile, tile: Rectangle): Int32Array {
    const { band, diagonal } = this.setup.parameters;
    const window = windowOf(scratch, pixels, band);
    const { rowStarts, ends, values } = findRegionRuns(scratch, window, tile, { outside: [], diagonal }, this.map);
    const ids = scratch.allocate("int32", areaOf(window));
    for (let row = 0, start = 0; row < window.height; row++) {
      for (let run = rowStarts[row]; run < rowStarts[row + 1]; run++) {
        const end = row * window.width + ends[run];
        ids.fill(Number.isNaN(values[run]) ? 0 : values[run] + 1, start, end);
        start = end;
      }
    }
    return ids;
  }
}

class FloodedImage extends WholeImageOpImage {
  constructor(
    setup: Setup,
    private readonly ids: Int32Array,
  ) {
    super(setup);
  }

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    const whole = tileOfSamples(boundsOf(this.layout), "int32", [this.ids]);
    return readNoData(scratch, readStored(scratch, whole, rect), this.layout.noData);
  }
}

interface Regions {
  readonly pixels: RegionMap | Int32Array;
  readonly values: Float64Array;
  readonly areas: Float64Array;
}

async function findRegions({ sources: { source0 }, parameters }: Context, request: Request): Promise<Regions> {
  const { band, tolerance, diagonal } = parameters;
  if (tolerance === 0) {
    const { map, values, areas } = await takeCensus(request, planSweep(source0, band), { outside: [], diagonal });
    return { pixels: map, values, areas };
  }
  const raster = Raster.create(source0.layout);
  await copyPixels(stateOf(source0), raster, request, () => undefined);
  const { ids, values, areas } = flood(raster, band, tolerance, diagonal);
  return { pixels: ids, values, areas };
}

/** The pixels and the property share one analysis. */
function regionsOf(context: PropertyContext<typeof sources, typeof parameters>): Promise<Regions> {
  return generateOnce(stateOf(context.node), "regions", context, context.warn, (shared) =>
    findRegions(context, shared),
  );
}

function layout({ sources: { source0 }, parameters }: Context): Partial<Layout> {
  const source = source0.layout;
  const { tileWidth, tileHeight } = sweepGridOf(source);
  // The source with its masks, the ids, and at worst as many pixels waiting.
  const floodBytes = areaOf(source) * (source.numBands * (bytesPerSample(source.dataType) + 1) + 8);
  return {
    ...(parameters.tolerance === 0 ? { tileWidth, tileHeight } : untiledLayout("Regionalize", source, floodBytes)),
    numBands: 1,
    dataType: "int32",
    noData: mayHaveMask(source) || isFloat(source.dataType) ? 0 : undefined,
    hasMask: false,
    palette: undefined,
  };
}

export const RegionalizeDescriptor = Object.assign(
  defineOperator({
    name: "Regionalize",
    description: "Numbers the connected regions of like value from 1, in the reading order of their first pixels.",
    sources,
    parameters,
    cost: TRACING_COST,
    validate: ({ sources, parameters }) => checkSweep("Regionalize", sources.source0, parameters.band),
    layout,
    prepare: onlyForPixels(
      async (context: PropertyContext<typeof sources, typeof parameters>) => (await regionsOf(context)).pixels,
    ),
    image: (setup): OpImage =>
      setup.parameters.tolerance === 0
        ? new LabelledImage(setup, setup.prepared as RegionMap)
        : new FloodedImage(setup, setup.prepared as Int32Array),
    properties: {
      [REGION_DATA_PROPERTY]: async (context): Promise<readonly Region[]> => {
        const { values, areas } = await regionsOf(context);
        const regions = Array.from(values, (value, i) => Object.freeze({ id: i + 1, value, numPixels: areas[i] }));
        return Object.freeze(regions);
      },
    },
  }),
  { REGION_DATA_PROPERTY } as const,
);
