// What all readers of vector files share.
import { describeValue, findName, offerNames, RasterGraphError } from "@rastergraph/core";
import type { Feature, FeatureCollection } from "@rastergraph/geometry";

export interface VectorFile {
  /** For messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The file beside this one, under the name that `rename` makes of this one's, if there is one. */
  sibling(rename: (name: string) => string): Promise<Uint8Array | undefined>;
}

/** Thrown by parsers, which need not know the file's name. `readFeatures` adds it. */
export class Damage extends Error {}

/** A whole file, with something in it that only GDAL can turn into plain features. */
export class NeedsConversion extends Error {
  constructor(
    message: string,
    readonly flags = "",
  ) {
    super(message);
  }
}

export function collectionOf(features: readonly Feature[], crs: string | undefined): FeatureCollection {
  return { type: "FeatureCollection", ...(crs && { crs: { type: "name", properties: { name: crs } } }), features };
}

/** To take the first of several would give a plausible table of the wrong zones. */
export function chooseLayer(fileName: string, layers: readonly string[], wanted: string | undefined): string {
  if (layers.length === 0) throw new RasterGraphError("INVALID_FILE", `${fileName} holds no layer of features`);
  if (wanted === undefined) {
    if (layers.length === 1) return layers[0];
    const problem = `${fileName} has ${layers.length} layers: ${layers.map((name) => describeValue(name)).join(", ")}`;
    throw new RasterGraphError("MISSING_PARAMETER", `${problem}. Choose one with --layer, or the option "layer"`);
  }
  const layer = layers.includes(wanted) ? wanted : findName(wanted, layers);
  if (layer !== undefined) return layer;
  const problem = `${fileName} has no layer ${describeValue(wanted)}`;
  throw new RasterGraphError("INVALID_PARAMETER", `${problem}. ${offerNames(wanted, layers)}`);
}

/** An integer that a number cannot hold becomes text, so that long identifiers stay distinct. */
export function fromBigInt(value: bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

export function toHex(bytes: Uint8Array): string {
  return bytes.reduce((text, byte) => text + byte.toString(16).padStart(2, "0"), "");
}
