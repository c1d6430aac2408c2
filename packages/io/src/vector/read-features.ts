import { describeValue, messageOf, RasterGraphError } from "@rastergraph/core";
import { asFeatureCollection, type FeatureCollection } from "@rastergraph/geometry";
import { type ByteInput, readWhole } from "../bytes/location.js";
import { decodeText } from "../bytes/text.js";

/** Reads GeoJSON. A lone feature or geometry comes back as a collection of one. */
export async function readFeatures(
  input: ByteInput,
  options: { readonly signal?: AbortSignal } = {},
): Promise<FeatureCollection> {
  const { name, bytes } = await readWhole(input, options.signal);
  const text = decodeText(name, bytes);
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (cause) {
    throw new RasterGraphError("INVALID_FILE", `${name} is not valid JSON: ${messageOf(cause)}`, { cause });
  }
  const collection = asFeatureCollection(parsed);
  if (collection) return collection;
  const found = describeValue(Object(parsed).type ?? parsed);
  throw new RasterGraphError(
    "INVALID_FILE",
    `${name} is not GeoJSON: expected a FeatureCollection, Feature or geometry; found ${found}`,
  );
}
