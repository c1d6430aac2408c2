// Plain data as bytes: a length, JSON, and then the typed arrays as they lie. Equal data gives equal bytes, which
// v8.serialize does not promise, so the bytes can be hashed; and reading them makes nothing but data.
import { createHash } from "node:crypto";
import { describeValue, RasterGraphError } from "@rastergraph/core";
import { bytesOf, bytesPerSample, type DataType, dataTypeOf, newSamples, type SampleArray } from "@rastergraph/kernel";

const LENGTH_BYTES = 4;

/** In the JSON, every list starts with one of these. */
enum Tag {
  List,
  Number,
  Undefined,
  Samples,
  Map,
  Set,
}

export function toWire(data: unknown): Buffer {
  const arrays: Uint8Array[] = [];
  const encode = (value: unknown): unknown => {
    if (typeof value === "number") {
      if (Object.is(value, -0)) return [Tag.Number, "-0"];
      return Number.isFinite(value) ? value : [Tag.Number, String(value)];
    }
    if (value === undefined) return [Tag.Undefined];
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (Array.isArray(value)) return [Tag.List, Array.from(value, encode)];
    if (value instanceof Map) return [Tag.Map, Array.from(value, encode)];
    if (value instanceof Set) return [Tag.Set, Array.from(value, encode)];
    if (dataTypeOf(value)) {
      arrays.push(bytesOf(value as SampleArray));
      return [Tag.Samples, dataTypeOf(value), (value as SampleArray).length];
    }
    if (Object.prototype.toString.call(value) !== "[object Object]")
      throw new RasterGraphError("NOT_DISTRIBUTABLE", `${describeValue(value)} cannot be sent to another machine`);
    return Object.fromEntries(Object.entries(value as object).map(([key, member]) => [key, encode(member)]));
  };
  const json = Buffer.from(JSON.stringify(encode(data)));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(json.length);
  return Buffer.concat([length, json, ...arrays]);
}

/** Each array gets memory of its own from `allocate`, and is never longer than the bytes that are there. */
export function fromWire(
  wire: Buffer,
  allocate: (type: DataType, length: number) => SampleArray = newSamples,
): unknown {
  let offset = LENGTH_BYTES + wire.readUInt32LE();
  const json: unknown = JSON.parse(wire.toString("utf8", LENGTH_BYTES, offset));
  const takeSamples = (type: DataType, length: number): SampleArray => {
    const end = offset + length * bytesPerSample(type);
    if (!(end <= wire.length)) throw new Error("the message is cut short");
    const samples = allocate(type, length);
    bytesOf(samples).set(wire.subarray(offset, end));
    offset = end;
    return samples;
  };
  const decode = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (!Array.isArray(value))
      return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, decode(member)]));
    const [tag, content, length] = value;
    if (tag === Tag.List) return content.map(decode);
    if (tag === Tag.Samples) return takeSamples(content, length);
    if (tag === Tag.Number) return Number(content);
    if (tag === Tag.Map) return new Map(content.map(decode));
    return tag === Tag.Set ? new Set(content.map(decode)) : undefined;
  };
  return decode(json);
}

export function contentHash(...parts: readonly (Buffer | string)[]): string {
  return parts
    .reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest("hex")
    .slice(0, 32);
}

/** Every object in plain data, the outer ones first. It does not look into typed arrays. */
export function* objectsIn(data: unknown): Generator<object> {
  const pending = [data];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== "object" || value === null) continue;
    yield value;
    if (ArrayBuffer.isView(value)) continue;
    for (const member of value instanceof Map || value instanceof Set ? value : Object.values(value))
      if (typeof member === "object") pending.push(member);
  }
}
