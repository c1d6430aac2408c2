// fflate's own reader of archives checks no checksums, so a damaged coordinate would pass.

import { describeValue, messageOf, RasterGraphError } from "@rastergraph/core";
import { inflateSync } from "fflate";
import { crc32 } from "../bytes/crc32.js";
import { decodable } from "../bytes/text.js";
import { ByteReader } from "./byte-reader.js";
import { Damage, type VectorFile } from "./vector-file.js";

export interface Member {
  readonly name: string;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const ENTRY = 0x02014b50;
const END = 0x06054b50;
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
/** In a field of 32 bits: the value stands elsewhere, in 64. */
const SEE_ZIP64 = 0xffffffff;
const ZIP64_EXTRA = 1;
const [STORED, DEFLATED] = [0, 8];
/** Deflate cannot do better. */
const BEST_RATIO = 1032;
const LARGEST_MEMBER = 2 ** 30;

function findDirectory(zip: ByteReader): number {
  const last = zip.data.length - END_BYTES;
  for (let end = last; end >= Math.max(0, last - LONGEST_COMMENT); end--) {
    if (zip.seek(end).uint32() !== END) continue;
    const offset = zip.seek(end + 16).uint32();
    if (offset !== SEE_ZIP64) return offset;
    const longEnd = Number(zip.seek(end - 12).uint64());
    return Number(zip.seek(longEnd + 48).uint64());
  }
  return zip.refuse("lacks its list of files");
}

function widen(fields: readonly number[], extras: ByteReader): readonly number[] {
  if (!fields.includes(SEE_ZIP64)) return fields;
  while (extras.uint16() !== ZIP64_EXTRA) extras.skip(extras.uint16());
  extras.skip(2);
  return fields.map((field) => (field === SEE_ZIP64 ? Number(extras.uint64()) : field));
}

function readEntry(zip: ByteReader): Member {
  zip.skip(4);
  const [flags, method] = [zip.uint16(), zip.uint16()];
  const [, checksum, shortPacked, shortSize] = zip.list(4, 4, () => zip.uint32());
  const [nameBytes, extraBytes, commentBytes] = zip.list(3, 2, () => zip.uint16());
  zip.skip(8);
  const shortOffset = zip.uint32();
  const name = new TextDecoder().decode(decodable(zip.bytes(nameBytes)));
  const extras = new ByteReader(zip.bytes(extraBytes), zip.subject);
  const [size, packedSize, offset] = widen([shortSize, shortPacked, shortOffset], extras);
  zip.skip(commentBytes);
  return { name, isEncrypted: (flags & 1) === 1, method, checksum, size, packedSize, offset };
}

export function listMembers(bytes: Uint8Array): Member[] {
  const zip = new ByteReader(bytes, "the archive");
  const members: Member[] = [];
  zip.seek(findDirectory(zip));
  while (zip.uint32() === ENTRY) members.push(readEntry(zip));
  // The records that may follow the list all start alike.
  return zip.seek(zip.position - 4).uint16() === (END & 0xffff) ? members : zip.refuse("has a broken list of files");
}

export function extract({ name, bytes }: VectorFile, member: Member): Uint8Array {
  const { isEncrypted, method, size, packedSize } = member;
  if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
    const problem = isEncrypted ? "needs a password" : `is compressed by method ${method}, not by deflate`;
    throw new RasterGraphError("UNSUPPORTED_FORMAT", `${name} ${problem}. Unpack it first`);
  }
  const zip = new ByteReader(bytes, `the archive's ${describeValue(member.name)}`).seek(member.offset + 26);
  zip.skip(zip.uint16() + zip.uint16());
  const packed = zip.bytes(packedSize);
  if (size > packedSize * BEST_RATIO) zip.refuse(`claims ${size} bytes, which its ${packedSize} cannot hold`);
  if (size > LARGEST_MEMBER) {
    throw new RasterGraphError("LIMIT_EXCEEDED", `${name} holds a file of more than 1 GiB. Unpack it first`);
  }
  let content = packed;
  try {
    if (method === DEFLATED) content = inflateSync(packed, { out: new Uint8Array(size) });
  } catch (cause) {
    throw new Damage(`${zip.subject} does not inflate: ${messageOf(cause)}`, { cause });
  }
  return crc32(content) === member.checksum ? content : zip.refuse("does not match its checksum");
}
