import {
  areaOf,
  boundsOf,
  completeLayout,
  create,
  defineOperator,
  describeValue,
  determinantOf,
  type Engine,
  fromGeoTransform,
  hashByIdentity,
  type Layout,
  OpImage,
  type OpImageSetup,
  param,
  RasterGraphError,
  RENDER,
  type Rectangle,
  type RenderedOp,
  readNoData,
  readOptions,
  SOURCE_HINTS,
  STRIPS,
  type Tile,
  tileOfSamples,
  tilesUnder,
  trusted,
  viewTiles,
  WORTH_KEEPING,
  type Workspace,
  WRITTEN_TILES,
  type WrittenTile,
} from "@rastergraph/core";
import {
  copySamples,
  type DataType,
  dataTypeOf,
  newSharedSamples,
  type SampleArray,
  toSample,
} from "@rastergraph/kernel";

/** Row-major, in memory that workers share. */
export interface StoredSamples {
  readonly bands: readonly SampleArray[];
}

class ArrayImage extends OpImage {
  override readonly [WORTH_KEEPING] = false;
  override readonly [STRIPS] = "ofRows";
  readonly #whole: Tile;
  readonly #written: ReadonlyMap<string, Tile>;

  constructor(
    setup: OpImageSetup,
    samples: StoredSamples,
    /** The layout whose tiles are written. */
    private readonly stored: Layout,
    written: readonly WrittenTile[] = [],
  ) {
    super(setup);
    const { dataType } = stored;
    this.#whole = tileOfSamples(boundsOf(stored), dataType, samples.bands);
    this.#written = new Map(written.map((tile) => [`${tile.x},${tile.y}`, tileOfSamples(tile, dataType, tile.bands)]));
  }

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    const mayBeWritten = this.#written.size > 0 ? [...tilesUnder(this.stored, rect)] : [];
    const written = mayBeWritten.flatMap(({ x, y }) => this.#written.get(`${x},${y}`) ?? []);
    return readNoData(scratch, viewTiles(scratch, [this.#whole, ...written], rect), this.stored.noData);
  }
}

export const ArraySource = defineOperator({
  name: "Array",
  description: "Samples in memory.",
  hidden: true,
  sources: {},
  parameters: {
    samples: trusted<StoredSamples>(),
    layout: trusted<Layout>(),
    [WRITTEN_TILES]: trusted<readonly WrittenTile[]>().optional(),
  },
  layout: ({ parameters }) => parameters.layout,
  image: (setup) =>
    new ArrayImage(setup, setup.parameters.samples, setup.parameters.layout, setup.parameters.writtenTiles),
});

export interface FromArrayOptions {
  readonly width: number;
  readonly height: number;
  readonly minX?: number;
  readonly minY?: number;
  readonly tileWidth?: number;
  readonly tileHeight?: number;
  /** By default that of the first typed array, or float64. Samples of another type are rounded and clamped. */
  readonly dataType?: DataType;
  readonly noData?: number;
  readonly geoTransform?: ArrayLike<number>;
  readonly crs?: string;
  readonly engine?: Engine;
}

const OPTIONS = {
  ...SOURCE_HINTS,
  width: param.integer("Pixels in a row", { min: 1 }),
  height: param.integer("Rows", { min: 1 }),
  minX: param.integer("The first column").default(0),
  minY: param.integer("The first row").default(0),
  numBands: param.integer("Lets a node's layout serve as the options", { min: 1 }).optional(),
  dataType: param.dataType("The type of the samples").optional(),
  noData: param.number("The sample that stands for a missing pixel").optional(),
  geoTransform: param.transform("GDAL's six numbers").optional(),
  crs: param.string("The coordinate system").optional(),
};

export type Band = SampleArray | Uint8ClampedArray | readonly number[];

function refuse(owner: string, problem: string): never {
  throw new RasterGraphError("INVALID_ARGUMENT", `${owner}: ${problem}`);
}

function bandsIn(samples: Band | readonly Band[]): readonly unknown[] {
  return Array.isArray(samples) && typeof samples[0] === "object" ? samples : [samples];
}

/** Checks a caller's arrays. Those of the layout's type are not copied; others are rounded and clamped into doubles. */
export function toSamples(owner: string, samples: Band | readonly Band[], layout: Layout): SampleArray[] {
  const { width, height, numBands, dataType } = layout;
  const bands = bandsIn(samples);
  if (bands.length !== numBands) refuse(owner, `numBands is ${numBands}; found ${bands.length}`);
  return bands.map((given, index) => {
    const isNumbers = dataTypeOf(given) || (Array.isArray(given) && given.every((value) => typeof value === "number"));
    if (!isNumbers)
      refuse(owner, `band ${index} must be a typed array or a list of numbers; found ${describeValue(given)}`);
    const band = given as Band;
    if (band.length !== areaOf(layout))
      refuse(owner, `${width} x ${height} pixels need ${areaOf(layout)} samples; band ${index} has ${band.length}`);
    if (dataTypeOf(band) === dataType) return band as SampleArray;
    return Float64Array.from(band, (value) => toSample(dataType, value));
  });
}

/** A source from row-major samples: one array, or a list with one for each band. They are copied. */
export function fromArray(samples: Band | readonly Band[], options: FromArrayOptions): RenderedOp {
  return createArraySource("fromArray", samples, options);
}

export function createArraySource(
  owner: string,
  samples: Band | readonly Band[],
  options: FromArrayOptions,
  writtenTiles?: readonly WrittenTile[],
): RenderedOp {
  const { engine, ...given } = readOptions(owner, OPTIONS, options);
  const bands = bandsIn(samples);
  const dataType = given.dataType ?? dataTypeOf(bands[0]) ?? "float64";
  if (!given.dataType && bands.some((band) => dataTypeOf(band) !== dataTypeOf(bands[0]))) {
    refuse(owner, "the bands are of different types. Name the one to convert them to as dataType");
  }
  if (given.geoTransform && determinantOf(fromGeoTransform(given.geoTransform)) === 0) {
    refuse(owner, `the geoTransform [${given.geoTransform}] gives its pixels no area`);
  }
  const layout = completeLayout(owner, { ...given, dataType, numBands: given.numBands ?? bands.length });
  if (given.noData !== undefined && layout.noData === undefined)
    refuse(owner, `no ${dataType} sample can be ${given.noData}`);
  const stored = toSamples(owner, samples, layout).map((band) => {
    const shared = newSharedSamples(dataType, band.length);
    copySamples(band, shared);
    return shared;
  });
  return create(ArraySource, { samples: hashByIdentity({ bands: stored }), layout, writtenTiles }, { engine });
}
