// A GeoPackage's geometry is a short header, and then well-known binary (WKB).
import type { Geometry, Position } from "@rastergraph/geometry";
import { ByteReader } from "../byte-reader.js";
import { compose, LINE_STRING, POINT, POLYGON, pointAt, TRIANGLE } from "../simple-features.js";

const HEADER_BYTES = 8;
/** By the code in the header's flags. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const SMALLEST_GEOMETRY = 9;

function readWkb(reader: ByteReader, depth: number): Geometry | null {
  reader.isLittleEndian = reader.uint8() === 1;
  // ISO adds 1000 for Z and 2000 for M. Older writers set the two highest bits.
  const stored = reader.uint32();
  const [type, thousands] = [(stored & 0x3fffffff) % 1000, Math.floor((stored & 0x3fffffff) / 1000)];
  const hasZ = (thousands & 1) !== 0 || stored >>> 31 === 1;
  const hasM = (thousands & 2) !== 0 || (stored & 0x40000000) !== 0;
  const position = (): Position => {
    const numbers = [reader.float64(), reader.float64()];
    if (hasZ) numbers.push(reader.float64());
    if (hasM) reader.skip(8);
    return numbers;
  };
  const path = (): Position[] => reader.list(reader.uint32(), 16, position);
  if (type === POINT) return pointAt(position());
  if (type === LINE_STRING) return { type: "LineString", coordinates: path() };
  if (type === POLYGON || type === TRIANGLE)
    return { type: "Polygon", coordinates: reader.list(reader.uint32(), 4, path) };
  return compose(type, depth, () => reader.list(reader.uint32(), SMALLEST_GEOMETRY, () => readWkb(reader, depth + 1)));
}

export function readGeometryBlob(blob: Uint8Array, subject: string): Geometry | null {
  const reader = new ByteReader(blob, subject);
  const [first, second, , flags] = reader.bytes(HEADER_BYTES);
  if (String.fromCharCode(first, second) !== "GP") reader.refuse("is not a GeoPackage geometry");
  reader.skip(ENVELOPE_BYTES[(flags >> 1) & 7] ?? reader.refuse("has an unknown kind of envelope"));
  return readWkb(reader, 0);
}
