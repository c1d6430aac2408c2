import type { RasterFacts } from "../raster/description.js";
import { alphaBandAfter, attributeOf, elementsOf, readNoDataColour } from "../raster/gdal-xml.js";
import { readNumber } from "../raster/numbers.js";
import type { Directory } from "./directory.js";

/** Python and R scripts write these when they mean that there is no such value. */
const NO_VALUE = /^(none|null|na|)$/i;

export function readGdalTags(
  directory: Directory,
  numBands: number,
  alphaBand: number | undefined,
): Pick<RasterFacts, "noData" | "noDataColour" | "scalings" | "alphaBand"> {
  const { name } = directory.file;
  const noData = directory.text("GDAL_NODATA") ?? "";
  const scalings = Array.from({ length: numBands }, () => ({ scale: 1, offset: 0 }));
  const roles = new Array<string | undefined>(numBands).fill(undefined);
  let colour: string | undefined;
  for (const item of elementsOf(directory.text("GDAL_METADATA") ?? "", "Item")) {
    const role = attributeOf(item, "role");
    const band = Number(attributeOf(item, "sample"));
    const scaling = scalings[band];
    if (scaling && role === "colorinterp") roles[band] = item.content;
    if (scaling && (role === "scale" || role === "offset"))
      scaling[role] = readNumber(name, `its ${role}`, item.content);
    if (attributeOf(item, "name") === "NODATA_VALUES") colour = item.content;
  }
  return {
    noData: NO_VALUE.test(noData) ? undefined : readNumber(name, "its no-data value", noData),
    noDataColour: readNoDataColour(name, colour, numBands),
    scalings,
    alphaBand: alphaBandAfter(alphaBand, roles),
  };
}
