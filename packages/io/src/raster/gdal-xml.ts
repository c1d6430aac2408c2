// GDAL's XML is flat and regular enough to be read without a parser, which browsers' workers do not have.
import type { RasterFacts } from "./description.js";
import { readNumber } from "./numbers.js";
import { refuseDamage } from "./refusals.js";

export interface XmlElement {
  readonly attributes: string;
  readonly content: string;
}

const ENTITIES: Readonly<Record<string, string>> = { quot: '"', apos: "'", lt: "<", gt: ">", amp: "&" };

/** Those of one name, which must not nest. */
export function* elementsOf(xml: string, tag: string): Generator<XmlElement> {
  const opening = new RegExp(`<${tag}(\\s[^<>]*)?>`, "g");
  for (let match = opening.exec(xml); match; match = opening.exec(xml)) {
    const attributes = match[1] ?? "";
    const end = attributes.endsWith("/") ? opening.lastIndex : xml.indexOf(`</${tag}>`, opening.lastIndex);
    if (end < 0) return;
    yield { attributes, content: xml.slice(opening.lastIndex, end) };
    opening.lastIndex = end;
  }
}

export function attributeOf({ attributes }: XmlElement, name: string): string | undefined {
  return new RegExp(`\\s${name}=["']([^"']*)["']`).exec(attributes)?.[1];
}

/** Of the first such element. Undefined if there is none, or it is empty. */
export function textIn(xml: string, tag: string): string | undefined {
  const [element] = elementsOf(xml, tag);
  return element?.content.replace(/&(quot|apos|lt|gt|amp);/g, (_, entity) => ENTITIES[entity]).trim() || undefined;
}

/** GDAL's NODATA_VALUES, which has a value for each band. */
export function readNoDataColour(
  name: string,
  text: string | undefined,
  numBands: number,
): RasterFacts["noDataColour"] {
  const values = text?.match(/\S+/g)?.map((word) => readNumber(name, "one of its NODATA_VALUES", word));
  if (!values || values.length === numBands) return values;
  return refuseDamage(name, `it has ${values.length} NODATA_VALUES for ${numBands} band(s)`);
}

/** GDAL's name for what a band shows overrides the file's own, which often takes near infrared for alpha. */
export function alphaBandAfter(
  alphaBand: number | undefined,
  roles: readonly (string | undefined)[],
): number | undefined {
  const named = roles.findIndex((role) => role?.toLowerCase() === "alpha");
  if (named > 0) return named;
  return alphaBand !== undefined && roles[alphaBand] === undefined ? alphaBand : undefined;
}
