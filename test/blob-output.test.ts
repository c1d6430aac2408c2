import { readFileSync } from "node:fs";
import { fromArray, toGeoTiff, toPng, writeGeoTiff, writePng } from "rastergraph";
import { expect, test } from "vitest";
import { errorOf, seededRandom, temporaryFolder } from "./support/helpers.js";

const inTemporary = temporaryFolder();
const image = fromArray(Float32Array.from({ length: 150 * 100 }, seededRandom(1)), { width: 150, height: 100 });

test.each([
  ["image/tiff", { tileSize: 32 }, toGeoTiff, writeGeoTiff],
  ["image/tiff", { compress: "none", bigTiff: true }, toGeoTiff, writeGeoTiff],
  ["image/tiff", { tileSize: 32, cog: true }, toGeoTiff, writeGeoTiff],
  ["image/png", { ramp: "magma" }, toPng, writePng],
])("a Blob of %s with %j has the bytes of the file", async (type, options, toBlob, write) => {
  await write(image, inTemporary("file"), options);
  const blob = await toBlob(image, options);
  expect(blob.type).toBe(type);
  expect(Buffer.from(await blob.arrayBuffer()).equals(readFileSync(inTemporary("file")))).toBe(true);
});

test("a refusal names the function that was called", async () => {
  expect((await errorOf(() => toGeoTiff(image, { tileSize: 33 }))).message).toMatch(/^toGeoTiff: tileSize/);
  expect((await errorOf(() => toPng("dem.tif"))).message).toMatch(/^toPng: expected a node/);
});
