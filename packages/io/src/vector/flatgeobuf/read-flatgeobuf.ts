import type { Feature, FeatureCollection, Geometry, Position } from "@rastergraph/geometry";
import { ByteReader } from "../byte-reader.js";
import { identifySystem } from "../prj/identify-wkt.js";
import {
  compose,
  LINE_STRING,
  MULTI_LINE_STRING,
  MULTI_POINT,
  MULTI_POLYGON,
  POINT,
  POLYGON,
  pointAt,
  TIN,
  TRIANGLE,
} from "../simple-features.js";
import { collectionOf, Damage, fromBigInt, NeedsConversion, toHex, type VectorFile } from "../vector-file.js";
import { decodeUtf8, FlatTable } from "./flat-table.js";

// The positions of the fields in each table.
const HEADER = { geometryType: 2, columns: 7, featureCount: 8, nodeSize: 9, crs: 10 };
const CRS = { authority: 0, code: 1, wkt: 4 };
const COLUMN = { name: 0, type: 1 };
const FEATURE = { geometry: 0, properties: 1, columns: 2 };
const GEOMETRY = { ends: 0, xy: 1, z: 2, type: 6, parts: 7 };

const VERSION = 3;
const MAGIC_BYTES = 8;
const DEFAULT_NODE_SIZE = 16;
const INDEX_ENTRY_BYTES = 40;

type ValueReader = (reader: ByteReader) => unknown;

const readText = (reader: ByteReader): string => decodeUtf8(reader.bytes(reader.uint32()));

/** By a column's type: integers of 8 to 64 bits with booleans among them, floats, text, JSON, dates and bytes. */
const VALUE_READERS: readonly ValueReader[] = [
  (reader) => (reader.uint8() << 24) >> 24,
  (reader) => reader.uint8(),
  (reader) => reader.uint8() !== 0,
  (reader) => (reader.uint16() << 16) >> 16,
  (reader) => reader.uint16(),
  (reader) => reader.uint32() | 0,
  (reader) => reader.uint32(),
  (reader) => fromBigInt(BigInt.asIntN(64, reader.uint64())),
  (reader) => fromBigInt(reader.uint64()),
  (reader) => reader.float32(),
  (reader) => reader.float64(),
  readText,
  readText,
  readText,
  (reader) => toHex(reader.bytes(reader.uint32())),
];

interface Column {
  readonly name: string;
  readonly read: ValueReader;
}

function columnOf(column: FlatTable): Column {
  const type = column.field(COLUMN.type)?.uint8() ?? 0;
  if (!VALUE_READERS[type]) throw new Damage(`a column has the unknown type ${type}`);
  return { name: column.text(COLUMN.name), read: VALUE_READERS[type] };
}

function readProperties(reader: ByteReader, columns: readonly Column[]): Record<string, unknown> {
  const values = new Map<string, unknown>(columns.map(({ name }) => [name, null]));
  // Some writers leave one byte of padding.
  while (reader.remaining > 1) {
    const column = columns[reader.uint16()] ?? reader.refuse("has a value for a column that is not there");
    values.set(column.name, column.read(reader));
  }
  return Object.fromEntries(values);
}

function readPaths(geometry: FlatTable): Position[][] {
  const xy = geometry.list(GEOMETRY.xy, 8, (reader) => reader.float64());
  const z = geometry.list(GEOMETRY.z, 8, (reader) => reader.float64());
  const ends = geometry.list(GEOMETRY.ends, 4, (reader) => reader.uint32());
  if (ends.length === 0 && xy.length > 0) ends.push(Math.ceil(xy.length / 2));
  return ends.map((end, part) => {
    const start = ends[part - 1] ?? 0;
    if (end < start || 2 * end > xy.length) throw new Damage("a geometry has parts that do not match its points");
    const path: Position[] = [];
    for (let i = start; i < end; i++)
      path.push(i < z.length ? [xy[2 * i], xy[2 * i + 1], z[i]] : [xy[2 * i], xy[2 * i + 1]]);
    return path;
  });
}

function readGeometry(geometry: FlatTable, typeOfAll: number, depth: number): Geometry | null {
  const type = typeOfAll || (geometry.field(GEOMETRY.type)?.uint8() ?? 0);
  const paths = readPaths(geometry);
  if (type === POINT) return pointAt(paths[0]?.[0]);
  if (type === LINE_STRING) return { type: "LineString", coordinates: paths.flat() };
  if (type === MULTI_POINT) return { type: "MultiPoint", coordinates: paths.flat() };
  if (type === MULTI_LINE_STRING) return { type: "MultiLineString", coordinates: paths };
  if (type === POLYGON || type === TRIANGLE) return { type: "Polygon", coordinates: paths };
  if (type === TIN) return { type: "MultiPolygon", coordinates: paths.map((ring) => [ring]) };
  const memberType = type === MULTI_POLYGON ? POLYGON : 0;
  return compose(type, depth, () =>
    geometry.tables(GEOMETRY.parts).map((part) => readGeometry(part, memberType, depth + 1)),
  );
}

/** The index is a packed tree, with an entry for each feature and for each node above them. */
function indexBytes(featureCount: number, nodeSize: number): number {
  if (featureCount === 0 || nodeSize === 0) return 0;
  let [entries, level] = [featureCount, featureCount];
  do {
    level = Math.ceil(level / Math.max(2, nodeSize));
    entries += level;
  } while (level > 1);
  return entries * INDEX_ENTRY_BYTES;
}

async function systemOf(crs: FlatTable | undefined): Promise<string | undefined> {
  return (
    crs && identifySystem(crs.text(CRS.authority) || "EPSG", crs.field(CRS.code)?.uint32() ?? 0, crs.text(CRS.wkt))
  );
}

export async function readFlatGeobuf({ bytes }: VectorFile): Promise<FeatureCollection> {
  const file = new ByteReader(bytes, "it");
  const version = file.bytes(MAGIC_BYTES)[3];
  if (version !== VERSION) throw new NeedsConversion(`is FlatGeobuf of version ${version}, not ${VERSION}`);
  const header = FlatTable.next(file, "the header");
  const type = header.field(HEADER.geometryType)?.uint8() ?? 0;
  const columns = header.tables(HEADER.columns).map(columnOf);
  // It is 0 in a file that was written as a stream.
  const count = Number(header.field(HEADER.featureCount)?.uint64() ?? 0);
  file.skip(indexBytes(count, header.field(HEADER.nodeSize)?.uint16() ?? DEFAULT_NODE_SIZE));
  const features: Feature[] = [];
  while (count === 0 ? file.remaining > 0 : features.length < count) {
    const subject = `feature ${features.length}`;
    const feature = FlatTable.next(file, subject);
    const own = feature.tables(FEATURE.columns).map(columnOf);
    const properties = readProperties(
      new ByteReader(feature.bytes(FEATURE.properties), subject),
      own.length > 0 ? own : columns,
    );
    const geometry = feature.table(FEATURE.geometry);
    features.push({ type: "Feature", properties, geometry: geometry ? readGeometry(geometry, type, 0) : null });
  }
  return collectionOf(features, await systemOf(header.table(HEADER.crs)));
}
