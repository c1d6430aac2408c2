import {
  areaOf,
  boundsOf,
  checkWithin,
  copyWindow,
  describeValue,
  edit,
  hashByIdentity,
  intersect,
  param,
  pendingSetting,
  Raster,
  RasterGraphError,
  type Rectangle,
  type RenderedOp,
  settingOfTile,
  stateOf,
  tileOfSamples,
  tilesUnder,
  transaction,
  union,
  vertexOf,
  viewTiles,
  type WrittenTile,
  writtenTilesOf,
} from "@rastergraph/core";
import { newSharedSamples, type SampleArray, toShared } from "@rastergraph/kernel";
import { type Band, createArraySource, type FromArrayOptions, type StoredSamples, toSamples } from "./from-array.js";

/** A source in memory that can be written to. A write is an edit: it emits "change", and can be undone. */
export interface WritableImage extends RenderedOp {
  /** Writes row-major samples, one array for each band, to a rectangle. They are rounded and clamped to the type. */
  setSamples(rect: Rectangle, samples: Band | readonly Band[]): void;
  /** Writes a raster where it lies. Its invalid pixels become the no-data value. */
  setData(raster: Raster): void;
}

const RECTANGLE = param.rectangle("Where to write");

/** Writes to copies of the tiles, since a request in flight may still be reading them. */
function write(image: RenderedOp, rect: Rectangle, bands: readonly SampleArray[]): void {
  const { layout, definition } = stateOf(image);
  const stored = tileOfSamples(
    boundsOf(layout),
    layout.dataType,
    (definition.parameters.samples as StoredSamples).bands,
  );
  const present = new Map(writtenTilesOf(stateOf(image)).map((tile) => [settingOfTile(tile).key, tile]));
  transaction(() => {
    for (const tile of tilesUnder(layout, rect)) {
      const { key } = settingOfTile(tile);
      const earlier = (pendingSetting(vertexOf(image), key)?.value as WrittenTile | undefined) ?? present.get(key);
      const original = earlier?.original ?? viewTiles({ allocate: newSharedSamples }, [stored], tile).bands;
      const copies = (earlier?.bands ?? original).map((band) => toShared(band));
      const part = intersect(rect, tile) as Rectangle;
      for (const [band, copy] of copies.entries()) copyWindow(bands[band], rect, copy, tile, part);
      const extent = union(part, earlier?.extent ?? part);
      const written: WrittenTile = hashByIdentity({ ...tile, bands: copies, extent, original });
      edit(vertexOf(image), settingOfTile(written));
    }
  });
}

function setSamples(image: RenderedOp, owner: string, given: Rectangle, samples: Band | readonly Band[]): void {
  const { layout } = image;
  const rect = RECTANGLE.read(owner, "rect", given);
  checkWithin(owner, rect, layout);
  write(image, rect, toSamples(owner, samples, { ...layout, ...rect }));
}

function setData(image: RenderedOp, raster: Raster): void {
  const refuse = (problem: string): never => {
    throw new RasterGraphError("INVALID_ARGUMENT", `setData: ${problem}`);
  };
  if (!(raster instanceof Raster)) refuse(`expected a Raster; found ${describeValue(raster)}`);
  const { minX: x, minY: y, width, height } = raster;
  const isFloating = image.dataType.startsWith("float");
  const missing = (): number =>
    image.layout.noData ?? (isFloating ? Number.NaN : refuse("the raster has missing pixels, but the image no noData"));
  const bands = raster.bands.map((samples, band) =>
    Float64Array.from({ length: areaOf(raster) }, (_, i) =>
      raster.isValid(x + (i % width), y + Math.floor(i / width), band) ? samples[i] : missing(),
    ),
  );
  setSamples(image, "setData", { x, y, width, height }, bands);
}

/** As `fromArray`, but writable. A write leaves cached all the tiles, here and downstream, that do not depend on it. */
export function createWritableImage(samples: Band | readonly Band[], options: FromArrayOptions): WritableImage {
  const image = createArraySource("createWritableImage", samples, options, []);
  return Object.assign(image, {
    setSamples: (rect: Rectangle, values: Band | readonly Band[]) => setSamples(image, "setSamples", rect, values),
    setData: (raster: Raster) => setData(image, raster),
  });
}
