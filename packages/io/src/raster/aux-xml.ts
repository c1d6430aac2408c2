// GDAL's .aux.xml holds whatever was set on a file that could not take it, or that was opened read-only.
import { type GeoTransform, RasterGraphError } from "@rastergraph/core";
import type { RasterDescription, RasterFacts } from "./description.js";
import { alphaBandAfter, attributeOf, elementsOf, readNoDataColour, textIn } from "./gdal-xml.js";
import { isUsableTransform, readNumber } from "./numbers.js";
import { crsOfPrj } from "./prj.js";
import { refuseDamage } from "./refusals.js";

function readTransform(name: string, text: string): GeoTransform {
  const numbers = text.split(",").map((word) => readNumber(name, "a value of its GeoTransform", word));
  const transform = numbers as unknown as GeoTransform;
  return numbers.length === 6 && isUsableTransform(transform)
    ? transform
    : refuseDamage(name, "its GeoTransform is invalid");
}

/** The raster's own facts, with those of the file in their place. */
export async function readAuxXml(
  name: string,
  xml: string,
  { numBands, facts }: RasterDescription,
): Promise<RasterFacts> {
  if (/<PAMDataset\s*>/.test(xml) && !xml.includes("</PAMDataset>")) refuseDamage(name, "it is cut short");
  const bands = new Array<string>(numBands).fill("");
  for (const band of elementsOf(xml, "PAMRasterBand")) {
    const index = Number(attributeOf(band, "band")) - 1;
    if (index in bands) bands[index] = band.content;
  }
  const inBands = (tag: string): (number | undefined)[] =>
    bands.map((band) => textIn(band, tag)).map((text) => (text ? readNumber(name, `its ${tag}`, text) : undefined));
  const [noData, ...otherNoData] = new Set(inBands("NoDataValue"));
  if (otherNoData.length > 0) {
    const remedy = "Split the bands with gdal_translate -b, or pass sideFiles: false";
    throw new RasterGraphError("UNSUPPORTED_FORMAT", `${name} gives bands different no-data values. ${remedy}`);
  }
  const [scales, offsets] = [inBands("Scale"), inBands("Offset")];
  const hasScalings = [...scales, ...offsets].some((value) => value !== undefined);
  const [transform, system] = [textIn(xml, "GeoTransform"), textIn(xml, "SRS")];
  const colour = [...elementsOf(xml, "MDI")].find((item) => attributeOf(item, "key") === "NODATA_VALUES");
  return {
    ...facts,
    alphaBand: alphaBandAfter(
      facts.alphaBand,
      bands.map((band) => textIn(band, "ColorInterp")),
    ),
    ...(transform && { geoTransform: readTransform(name, transform) }),
    ...(system && { crs: await crsOfPrj(name, system) }),
    ...(noData !== undefined && { noData }),
    ...(colour && { noDataColour: readNoDataColour(name, colour.content, numBands) }),
    ...(hasScalings && { scalings: scales.map((scale = 1, band) => ({ scale, offset: offsets[band] ?? 0 })) }),
  };
}
