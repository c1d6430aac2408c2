// The volcano in black and white, by ordered dither on the left and by error diffusion on the right.
import { ColorCube, create, Kernel, writePng } from "rastergraph";
import { volcano } from "./support/data.js";
import { save } from "./support/output.js";

const METRES_A_CELL = 10;
const ZOOM = 7;

// The heights are whole metres, and a slight blur takes out their terraces.
const shade = volcano({ georeferenced: false })
  .apply("BoxFilter", { width: 3 }, { borderExtender: "COPY" })
  .apply("Scale", { xScale: ZOOM, yScale: ZOOM, interpolation: "BICUBIC" })
  .apply("Hillshade", { altitude: 35, zFactor: (2 * ZOOM) / METRES_A_CELL });

const colorMap = ColorCube.createColorCube("uint8", [2]);
const ordered = shade.apply("OrderedDither", { colorMap, ditherMask: Kernel.DITHER_MASK_441 });
const diffused = shade.apply("ErrorDiffusion", { colorMap });

const beside = diffused.apply("Translate", { xTrans: shade.width });
await save("dithered-hillshade.png", (path) => writePng(create("Mosaic", { sources: [ordered, beside] }), path));
