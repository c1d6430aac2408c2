// The .shp file, and its index, the .shx.
import type { Geometry, Position } from "@rastergraph/geometry";
import { ByteReader } from "../byte-reader.js";
import { pointAt } from "../simple-features.js";
import { NeedsConversion } from "../vector-file.js";
import { nestRings } from "./nest-rings.js";

const HEADER_BYTES = 100;
const LENGTH_AT = 24;
const BOX_BYTES = 32;
const RANGE_BYTES = 16;

const NULL_SHAPE = 0;
const MULTIPATCH = 31;
/** By the last digit of a shape's type. Ten more means that it has Z, and twenty more that it has measures. */
const KINDS: Readonly<Record<number, string>> = { 1: "point", 3: "line", 5: "polygon", 8: "points" };

/** Lengths and offsets are big-endian, and count pairs of bytes. */
const readLength = (reader: ByteReader): number => 2 * reader.uint32(false);

function readPositions(record: ByteReader, count: number, hasZ: boolean): Position[] {
  const positions = record.list(count, 16, () => [record.float64(), record.float64()]);
  if (!hasZ || count === 0) return positions;
  record.skip(RANGE_BYTES);
  for (const position of positions) position.push(record.float64());
  return positions;
}

function readParts(record: ByteReader, hasZ: boolean): Position[][] {
  const [partCount, pointCount] = [record.uint32(), record.uint32()];
  const starts = record.list(partCount, 4, () => record.uint32());
  const positions = readPositions(record, pointCount, hasZ);
  const parts = starts.map((start, part) => {
    const end = starts[part + 1] ?? pointCount;
    return start <= end ? positions.slice(start, end) : record.refuse("has parts that are out of order");
  });
  return parts.filter((part) => part.length > 0);
}

function readShape(record: ByteReader): Geometry | null {
  const type = record.remaining === 0 ? NULL_SHAPE : record.uint32();
  if (type === NULL_SHAPE) return null;
  if (type === MULTIPATCH) throw new NeedsConversion("holds multipatches", "-nlt MULTIPOLYGON ");
  const kind = (type < 30 && KINDS[type % 10]) || record.refuse(`has the unknown shape type ${type}`);
  const hasZ = type > 10 && type < 20;
  if (kind === "point") return pointAt(record.list(hasZ ? 3 : 2, 8, () => record.float64()));
  record.skip(BOX_BYTES);
  if (kind === "points") return { type: "MultiPoint", coordinates: readPositions(record, record.uint32(), hasZ) };
  const parts = readParts(record, hasZ);
  if (parts.length === 0) return null;
  if (kind === "line") {
    return parts.length > 1
      ? { type: "MultiLineString", coordinates: parts }
      : { type: "LineString", coordinates: parts[0] };
  }
  const polygons = nestRings(parts);
  return polygons.length > 1
    ? { type: "MultiPolygon", coordinates: polygons }
    : { type: "Polygon", coordinates: polygons[0] };
}

/** A reader that stands after the header, and ends where the header says. */
function bodyOf(bytes: Uint8Array, subject: string): ByteReader {
  const whole = new ByteReader(bytes, subject);
  const length = Math.max(HEADER_BYTES, readLength(whole.seek(LENGTH_AT)));
  return new ByteReader(whole.seek(0).bytes(length), subject).seek(HEADER_BYTES);
}

function recordsInOrder(shp: Uint8Array): Uint8Array[] {
  const body = bodyOf(shp, "the .shp");
  const records: Uint8Array[] = [];
  while (body.remaining > 0) records.push(body.bytes(readLength(body.seek(body.position + 4))));
  return records;
}

function recordsByIndex(shp: Uint8Array, shx: Uint8Array): Uint8Array[] {
  const [file, index] = [new ByteReader(shp, "the .shp"), bodyOf(shx, "the .shx")];
  let total = 0;
  return index.list(Math.floor(index.remaining / 8), 8, () => {
    const [offset, length] = [readLength(index), readLength(index)];
    total += length;
    if (offset < HEADER_BYTES && length > 0) index.refuse("points into the header of the .shp");
    const record = file.seek(offset + 8).bytes(length);
    return total <= shp.length ? record : index.refuse("lists records that overlap");
  });
}

/** An edited file may keep old shapes between the present ones, so the index decides where there is one. */
export function readShapes(shp: Uint8Array, shx: Uint8Array | undefined): (Geometry | null)[] {
  const records = shx ? recordsByIndex(shp, shx) : recordsInOrder(shp);
  return records.map((record, index) => readShape(new ByteReader(record, `shape ${index}`)));
}
