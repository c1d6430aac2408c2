// node examples/dithered-hillshade.js [OUT.png]: the Maungawhau volcano in black and white, by ordered dither on the
// left and by error diffusion on the right.
import { readFileSync } from "node:fs";
import { ColorCube, create, fromArray, Kernel, writePng } from "rastergraph";

const output = process.argv[2] ?? "dithered-hillshade.png";
const data = new URL("../node_modules/vega-datasets/data/volcano.json", import.meta.url);
const { width, height, values } = JSON.parse(readFileSync(data, "utf8"));

const METRES_A_CELL = 10;
const ZOOM = 7;

// The heights are whole metres, and a slight blur takes out their terraces.
const shade = fromArray(values, { width, height })
  .apply("BoxFilter", { width: 3 }, { borderExtender: "COPY" })
  .apply("Scale", { xScale: ZOOM, yScale: ZOOM, interpolation: "BICUBIC" })
  .apply("Hillshade", { altitude: 35, zFactor: (2 * ZOOM) / METRES_A_CELL });

const colorMap = ColorCube.createColorCube("uint8", [2]);
const ordered = shade.apply("OrderedDither", { colorMap, ditherMask: Kernel.DITHER_MASK_441 });
const diffused = shade.apply("ErrorDiffusion", { colorMap });

const beside = diffused.apply("Translate", { xTrans: shade.width });
await writePng(create("Mosaic", { sources: [ordered, beside] }), output);
console.log(`Wrote ${output}`);
