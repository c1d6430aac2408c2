// A map of the volcano as SVG, with tinted bands under contour lines, and the same lines as GeoJSON.
import { writeFile } from "node:fs/promises";
import { CONTOUR_BANDS_PROPERTY_NAME, CONTOUR_PROPERTY_NAME, toGeoJSON } from "rastergraph";
import { volcano } from "./support/data.js";
import { save } from "./support/output.js";

// The heights are whole metres, and a slight blur takes out their terraces. The ground has level patches at multiples
// of 10, round which a line would go in steps, so the levels lie between those.
const smooth = volcano().apply("BoxFilter", { width: 3 }, { borderExtender: "COPY" });
const node = smooth.apply("Contour", { levels: Array.from({ length: 10 }, (_, step) => 95 + 10 * step) });
const lines = await node.getProperty(CONTOUR_PROPERTY_NAME);
const bands = await node.getProperty(CONTOUR_BANDS_PROPERTY_NAME);
console.log(`${lines.length} lines from ${lines[0].getUserData()} m to ${lines.at(-1).getUserData()} m`);

// The geometry is in image coordinates, which run right and down as those of SVG do.
const pathOf = (line) => `M${line.getCoordinates().map(({ x, y }) => `${x.toFixed(2)} ${y.toFixed(2)}`)}`;

function drawBand(band) {
  const holes = Array.from({ length: band.getNumInteriorRing() }, (_, index) => band.getInteriorRingN(index));
  const path = [band.getExteriorRing(), ...holes].map(pathOf).join("");
  const height = Math.max(band.getUserData().min, 85);
  return `<path d="${path}" fill="hsl(${210 - height}, 45%, 72%)" fill-rule="evenodd"/>`;
}

const drawLine = (line) => `<path d="${pathOf(line)}" fill="none" stroke="#543" stroke-width="0.1"/>`;

const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${node.width - 1} ${node.height - 1}">
${[...bands.map(drawBand), ...lines.map(drawLine)].join("\n")}
</svg>\n`;
await save("contours.svg", (path) => writeFile(path, svg));
await save("contours.geojson", (path) => writeFile(path, JSON.stringify(toGeoJSON(lines, node))));
