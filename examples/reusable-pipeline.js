// One pipeline on two rasters, and then as a file for the command:
//   rastergraph run anomaly.json --src any.tif --set window=15 -o anomaly.tif
import { writeFile } from "node:fs/promises";
import { definePipeline, param, writePng } from "rastergraph";
import { precipitation, volcano } from "./support/data.js";
import { save } from "./support/output.js";

const Anomaly = definePipeline({
  name: "Anomaly",
  description: "How far each pixel lies above the mean of those around it.",
  sources: { image: { help: "Any measurements" } },
  parameters: { window: param.integer("The side of the neighbourhood, in pixels", { min: 3 }).default(9) },
  build: ({ sources: { image }, parameters }) => {
    const hints = { borderExtender: "REFLECT", dataType: "float32" };
    return image.apply("Subtract", { source1: image.apply("BoxFilter", { width: parameters.window }, hints) });
  },
});

const anomalies = {
  // On heights it is the topographic position index: above 0 on ridges, and below it in hollows.
  ridges: volcano().pipe(Anomaly),
  "wet-spots": precipitation().pipe(Anomaly.with({ window: 21 })),
};

for (const [name, anomaly] of Object.entries(anomalies)) {
  const [[low], [high]] = await anomaly.apply("Extrema").getProperty("extrema");
  console.log(`${name}: from ${low.toFixed(1)} to ${high.toFixed(1)}`);
  const zoom = Math.round(720 / anomaly.width);
  const picture = anomaly.apply("Scale", { xScale: zoom, yScale: zoom, interpolation: "BILINEAR" });
  await save(`${name}.png`, (path) => writePng(picture, path, { ramp: "diverging", stretch: [low, -low] }));
}

await save("anomaly.json", (path) => writeFile(path, JSON.stringify(Anomaly, null, 2)));
