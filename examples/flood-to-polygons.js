// The ground under a water level, as polygons. The heights are real, and the flood is made up.
import { writeFile } from "node:fs/promises";
import { toGeoJSON, VECTOR_PROPERTY_NAME } from "rastergraph";
import { volcano } from "./support/data.js";
import { save } from "./support/output.js";

const wet = volcano().apply("Jiffle", { script: "init { level; } dest = src < level;", variables: { level: 100 } });
// Dry ground gets no polygon, and nor do puddles of fewer than five pixels.
const flood = wet.apply("Vectorize", { outsideValues: [0], filterThreshold: 5, filterMethod: "FILTER_DELETE" });

const [, pixelWidth, , , , pixelHeight] = flood.layout.geoTransform;
const hectaresOf = (polygon) => (polygon.getArea() * Math.abs(pixelWidth * pixelHeight)) / 10_000;

// The graph is live: after an edit, the same node gives the new polygons.
for (const level of [110, 130, 155]) {
  wet.setParameter("variables", { level });
  const polygons = await flood.getProperty(VECTOR_PROPERTY_NAME);
  console.log(`Below ${level} m: ${polygons.map((polygon) => `${hectaresOf(polygon).toFixed(2)} ha`).join(" + ")}`);
  await save(`flood-${level}.geojson`, (path) => writeFile(path, JSON.stringify(toGeoJSON(polygons, flood))));
}
