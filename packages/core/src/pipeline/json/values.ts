// Values that JSON lacks are objects with one member whose name starts with "$". A user's own "$" is doubled.

import {
  bytesOf,
  bytesPerSample,
  DATA_TYPES,
  type DataType,
  dataTypeOf,
  newSamples,
  type SampleArray,
} from "@rastergraph/kernel";
import { isRecord } from "../../records.js";
import { describeValue, offerNames } from "../../wording.js";
import { awaitingOf, isOpen, Placeholder } from "../placeholders.js";
import { valueTypes } from "../saved-types.js";
import { Stage } from "../stage.js";
import type { Place } from "./place.js";

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

const SPECIAL_NUMBERS = ["NaN", "Infinity", "-Infinity", "-0"];
const LONGEST_READABLE_ARRAY = 4096;
/** Its base64 must fit in a string. */
const MOST_ARRAY_BYTES = 2 ** 28;
const BASE64_CHUNK = 3 * 2 ** 12;

function encodeNumber(value: number): Json {
  if (Object.is(value, -0)) return { $number: "-0" };
  return Number.isFinite(value) ? value : { $number: String(value) };
}

function encodeSamples(samples: SampleArray, place: Place): Json {
  if (samples.length <= LONGEST_READABLE_ARRAY) return Array.from(samples, encodeNumber);
  if (samples.byteLength > MOST_ARRAY_BYTES)
    place.refuse(
      `the array is over ${MOST_ARRAY_BYTES / 2 ** 20} MiB. Write it to a file with writeGeoTiff, and open that`,
    );
  const bytes = bytesOf(samples);
  let text = "";
  for (let i = 0; i < bytes.length; i += BASE64_CHUNK)
    text += btoa(String.fromCharCode(...bytes.subarray(i, i + BASE64_CHUNK)));
  return text;
}

export function encodeValue(value: unknown, place: Place, idOf: (stage: Stage) => string): Json {
  const encode = (part: unknown, key: string | number): Json => encodeValue(part, place.at(key), idOf);
  if (typeof value === "number") return encodeNumber(value);
  if (value === undefined || value === null) return null;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (Array.isArray(value))
    return value.map((item, i) => (typeof item === "number" ? encodeNumber(item) : encode(item, i)));
  if (isRecord(value)) {
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    return Object.fromEntries(members.map(([key, member]) => [key.replace(/^\$/, "$$$$"), encode(member, key)]));
  }
  if (dataTypeOf(value)) return { [`$${dataTypeOf(value)}`]: encodeSamples(value as SampleArray, place) };
  if (value instanceof Stage) return { $node: idOf(value) };
  if (value instanceof Placeholder) {
    const awaiting = awaitingOf(value);
    if ("parameter" in awaiting) return { $parameter: awaiting.parameter };
    if ("data" in awaiting) return { [`$${awaiting.type.name}`]: encode(awaiting.data, `$${awaiting.type.name}`) };
    const { stage, property, pick } = awaiting;
    if (typeof pick === "function")
      place.refuse('a function cannot be saved. Take the part of the property by a path, such as ["minimum", 0]');
    return { $property: encode({ node: idOf(stage), name: property, path: pick }, "$property") };
  }
  for (const type of typeof value === "object" ? valueTypes : []) {
    const data = type.save(value as object);
    if (data !== undefined) return { [`$${type.name}`]: encode(data, `$${type.name}`) };
  }
  return place.refuse(`${describeValue(value)} cannot be saved: only data can`);
}

/** What names in a document stand for. */
export interface Scope {
  stage(id: unknown, place: Place): Stage;
  parameter(name: unknown, place: Place): Placeholder;
}

function decodeSamples(type: DataType, data: unknown, place: Place, scope: Scope): SampleArray {
  if (typeof data !== "string") {
    const values = decodeValue(place.list(data), place, scope) as unknown[];
    const samples = newSamples(type, values.length);
    for (const [i, value] of values.entries()) {
      samples[i] = value as number;
      const fits = typeof value === "number" && (type.startsWith("float") || samples[i] === value);
      if (!fits) place.at(i).refuse(`expected a ${type} sample; found ${describeValue(value)}`);
    }
    return samples;
  }
  const isBase64 = data.length % 4 === 0 && !/[^A-Za-z\d+/=]|=[^=]|===/.test(data);
  const text = isBase64 ? atob(data) : place.refuse("expected a list of numbers or base64");
  if (text.length % bytesPerSample(type) !== 0)
    place.refuse(`${text.length} bytes are no whole number of ${type} samples`);
  const samples = newSamples(type, text.length / bytesPerSample(type));
  const bytes = bytesOf(samples);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return samples;
}

function decodeTagged(tag: string, data: unknown, place: Place, scope: Scope): unknown {
  if (tag === "node") return scope.stage(data, place);
  if (tag === "parameter") return scope.parameter(data, place);
  if (tag === "number") {
    if (SPECIAL_NUMBERS.includes(data as string)) return Number(data);
    return place.refuse(`expected one of the strings ${SPECIAL_NUMBERS.join(", ")}; found ${describeValue(data)}`);
  }
  if (tag === "property") {
    const { node, name, path } = place.record(data, ["node", "name", "path"]);
    const stage = scope.stage(node, place.at("node"));
    return place.attempt(() => stage.property(place.at("name").text(name), path as string[] | undefined));
  }
  if (DATA_TYPES.includes(tag as DataType)) return decodeSamples(tag as DataType, data, place, scope);
  const type = valueTypes.find(({ name }) => name === tag);
  if (!type) {
    const known = ["node", "parameter", "property", "number", ...DATA_TYPES, ...valueTypes.map(({ name }) => name)];
    return place.refuse(`no such kind of value. ${offerNames(tag, known)}`);
  }
  const decoded = decodeValue(data, place, scope);
  return isOpen(decoded) ? new Placeholder({ type, data: decoded }) : place.attempt(() => type.load(decoded));
}

export function decodeValue(json: unknown, place: Place, scope: Scope): unknown {
  const decode = (part: unknown, key: string | number): unknown =>
    typeof part === "object" ? decodeValue(part, place.at(key), scope) : part;
  if (Array.isArray(json)) return json.map(decode);
  if (typeof json !== "object" || json === null) return json;
  const members = Object.entries(place.record(json));
  const tagged = members.find(([key]) => /^\$(?!\$)/.test(key));
  if (!tagged) return Object.fromEntries(members.map(([key, member]) => [key.replace(/^\$/, ""), decode(member, key)]));
  if (members.length > 1) place.refuse(`"${tagged[0]}" must be the only member`);
  return decodeTagged(tagged[0].slice(1), tagged[1], place.at(tagged[0]), scope);
}
