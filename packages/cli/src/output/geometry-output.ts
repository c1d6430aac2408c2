// What the commands that write traced geometry share: their flags, and GeoJSON that is written as it is traced.
import { type Layout, RasterGraphError, type RenderedOp, type RequestOptions, toJsonLine } from "@rastergraph/core";
import {
  crsMemberOf,
  isGeographic,
  loadProjection,
  moveToMap,
  normalizeCrs,
  type PackedGeometries,
  type Projector,
  type Tracing,
  toPositions,
} from "@rastergraph/geometry";
import { openRaster } from "@rastergraph/io";
import { discard } from "@rastergraph/kernel";
import { type GeometrySource, type GeometryStream, openGeometry } from "@rastergraph/ops";
import type { Command } from "commander";
import { type ComputeFlags, compute, withComputeFlags } from "../computing.js";
import { bandOption, checkBand, rawOption, wrongCall } from "../usage.js";
import { checkOutput, type OutputFlags, withOutputFlags, writeText } from "./destination.js";

export interface GeometryFlags extends ComputeFlags, OutputFlags {
  readonly band?: number;
  readonly raw?: boolean;
  readonly crs?: string;
}

export function withGeometryFlags(command: Command): Command {
  command
    .argument("<raster>", "a raster's path or URL")
    .addOption(bandOption())
    .addOption(rawOption())
    .option("--crs <system>", "reproject to this system, such as EPSG:4326 (default: the raster's)", normalizeCrs);
  return withComputeFlags(withOutputFlags(command, "write to a GeoJSON file, and not to standard output"));
}

/** Longitudes stay within half a turn of the raster's middle, so that a ring across 180° stays in one piece. */
async function loadProjector(layout: Layout, source: string, target: string): Promise<Projector> {
  const { forward } = await loadProjection(source, target);
  const middle = Float64Array.of(layout.minX + layout.width / 2, layout.minY + layout.height / 2);
  moveToMap(middle, "line", layout, 0, forward);
  const wraps = (await isGeographic(target)) && !(await isGeographic(source));
  return (x, y) => {
    const [u, v] = forward(x, y);
    if (Number.isNaN(u)) {
      const problem = `The point (${x}, ${y}) of the raster has no place in ${target}`;
      throw new RasterGraphError("OUT_OF_BOUNDS", `${problem}. Choose another --crs, or crop the raster`);
    }
    return [wraps && Math.abs(u - middle[0]) > 180 + 1e-6 ? u - 360 * Math.sign(u - middle[0]) : u, v];
  };
}

/** Turns the tracing's calls into a sequence. The tracing waits while a batch is unread, and stops with the reader. */
async function* batchesOf(stream: GeometryStream): AsyncGenerator<PackedGeometries> {
  const { readable, writable } = new TransformStream<PackedGeometries, PackedGeometries>();
  const writer = writable.getWriter();
  const tracing = stream
    .run((batch) => writer.write(batch))
    .then(
      () => writer.close(),
      (error) => writer.abort(error),
    );
  // Closing fails only if the reader has left, and then its own error is the one to report.
  tracing.catch(() => undefined);
  yield* readable as unknown as AsyncIterable<PackedGeometries>;
}

/** Text is handed on at this length, even within a ring, because one geometry can outgrow the longest string. */
const PIECE_LENGTH = 2 ** 16;
const NUMBERS_AT_ONCE = 2 ** 11;

/** Through JSON, because V8 caches each number that a template formats, which fills the old generation with them. */
function positionsToText(numbers: Float64Array): string {
  return JSON.stringify(toPositions(numbers, 0, numbers.length, 2)).slice(1, -1);
}

class FeatureWriter {
  #text = "";
  #count = 0;

  constructor(
    private readonly tracing: Tracing,
    private readonly stream: GeometryStream,
    private readonly layout: Layout,
    private readonly project: Projector | undefined,
  ) {}

  /** A feature a line. It spoils the batch. */
  *write(batch: PackedGeometries): Generator<string> {
    const { values, geometryStarts } = batch;
    for (let index = 0; index < values.length; index++) {
      const [first, end] = [geometryStarts[index], geometryStarts[index + 1]];
      const isMulti = end - first > 1;
      const type = this.tracing.kind === "lines" ? "LineString" : isMulti ? "MultiPolygon" : "Polygon";
      const properties = JSON.stringify(this.tracing.propertiesOf(this.stream.userDataOf(values[index])));
      this.#text += `${this.#count++ > 0 ? "," : ""}\n{"type":"Feature","properties":${properties},`;
      this.#text += `"geometry":{"type":"${type}","coordinates":${isMulti ? "[" : ""}`;
      for (let part = first; part < end; part++) {
        if (part > first) this.#text += ",";
        yield* this.#writePart(batch, part);
      }
      this.#text += isMulti ? "]}}" : "}}";
    }
    discard(batch.coordinates);
    yield this.#take();
  }

  *#writePart({ partStarts, pathStarts, coordinates }: PackedGeometries, part: number): Generator<string> {
    const isLine = this.tracing.kind === "lines";
    for (let path = partStarts[part]; path < partStarts[part + 1]; path++) {
      const role = isLine ? "line" : path === partStarts[part] ? "shell" : "hole";
      const numbers = coordinates.subarray(pathStarts[path], pathStarts[path + 1]);
      moveToMap(numbers, role, this.layout, this.tracing.offset, this.project);
      this.#text += { line: "[", shell: "[[", hole: ",[" }[role];
      for (let i = 0; i < numbers.length; i += NUMBERS_AT_ONCE) {
        this.#text += `${i > 0 ? "," : ""}${positionsToText(numbers.subarray(i, i + NUMBERS_AT_ONCE))}`;
        if (this.#text.length >= PIECE_LENGTH) yield this.#take();
      }
      this.#text += "]";
    }
    if (!isLine) this.#text += "]";
  }

  #take(): string {
    const text = this.#text;
    this.#text = "";
    return text;
  }
}

/** `isReprojected`: a straight course bends in another system, so no vertex on one may be left out. */
type BuildNode = (image: RenderedOp, band: number, isReprojected: boolean) => RenderedOp;

async function traceToText(
  path: string,
  flags: GeometryFlags,
  source: GeometrySource<never>,
  build: BuildNode,
  options: RequestOptions,
): Promise<void> {
  const { band = 0, raw } = flags;
  checkOutput(flags);
  const image = await openRaster(path, { raw });
  const { layout } = image;
  checkBand(band, layout.numBands, path);
  const own = layout.geoTransform && layout.crs && normalizeCrs(layout.crs);
  const crs = flags.crs ?? own;
  if (crs !== own && !own) wrongCall(`--crs needs a raster with a coordinate system; ${path} has none`);
  const project = own && crs && crs !== own ? await loadProjector(layout, own, crs) : undefined;
  const stream = await openGeometry(source, build(image, band, project !== undefined), options);
  const writer = new FeatureWriter(source.tracing, stream, layout, project);
  async function* pieces(): AsyncGenerator<string> {
    yield `{"type":"FeatureCollection",${crs ? `"crs":${toJsonLine(crsMemberOf(crs))},` : ""}"features":[`;
    for await (const batch of batchesOf(stream)) yield* writer.write(batch);
    yield "\n]}\n";
  }
  await writeText(flags, pieces());
}

export function writeGeometry(
  path: string,
  flags: GeometryFlags,
  source: GeometrySource<never>,
  build: BuildNode,
): Promise<void> {
  return compute(flags, (options) => traceToText(path, flags, source, build, options));
}
