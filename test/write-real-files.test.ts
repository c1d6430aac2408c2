import { readdirSync } from "node:fs";
import { openGeoTiff, writeGeoTiff, writePng } from "rastergraph";
import { expect, test } from "vitest";
import { fromBase64, gdalReports, toBase64 } from "./support/gdal-report.js";
import { temporaryFolder } from "./support/helpers.js";
import { needs, shared } from "./support/needs.js";

needs("shared", "gdal");

const inFolder = temporaryFolder();
const original = (name) => shared(`geotiff/${name}`);

test.each([
  ["every real file unchanged in a COG", true, /\.tif$/],
  ["masks, palettes and grids unchanged in a plain file", false, /(mask|rgba|palette|rotated|gcps).*\.tif$/],
])("GDAL finds %s", async (_, cog, pattern) => {
  const names = readdirSync(original("")).filter((name) => pattern.test(name));
  const nodes = await Promise.all(names.map((name) => openGeoTiff(original(name), { raw: true })));
  const warned = [];
  for (const [index, node] of nodes.entries()) {
    node.on("warning", (message) => warned.push(message));
    await writeGeoTiff(node, inFolder(names[index]), { cog, level: 1 });
  }
  expect(warned).toEqual([expect.stringMatching(/u8-gcps-only.tif .*control points/)]);
  const [before, after] = [original, inFolder].map((place) => gdalReports(...names.map((name) => place(name))));
  for (const [index, name] of names.entries()) {
    const [was, is] = [before[index], after[index]];
    const { bands } = await nodes[index].getData();
    expect.soft(is, name).toMatchObject({ cogProblems: cog ? [] : null, complaints: [] });
    if (name !== "u8-gcps-only.tif") expect.soft(is.proj, name).toBe(was.proj);
    expect.soft(is.geoTransform, name).toEqual(was.geoTransform?.map((term) => expect.closeTo(term, 9)) ?? null);
    expect.soft(is.bands.length, name).toBe(was.bands.length);
    is.bands.forEach(({ samples, mask, palette }, band) => {
      // Decoders of lossy codecs differ, so the samples are compared with those that were written.
      expect.soft(samples === toBase64(bands[band]), `samples of ${name}`).toBe(true);
      const validity = (text) => toBase64(fromBase64(text).map(Math.sign));
      const given = was.bands[band].mask;
      expect.soft(mask === given || validity(mask) === validity(given), `mask of ${name}`).toBe(true);
      // GDAL makes up a palette for one-bit files.
      const colours = name.startsWith("u1-") ? null : was.bands[band].palette;
      expect.soft(palette?.slice(0, colours?.length) ?? null, name).toEqual(colours);
    });
  }
});

async function drawnBesideOriginal(name, options) {
  await writePng(await openGeoTiff(original(name)), inFolder("drawn.png"), options);
  const reports = gdalReports(inFolder("drawn.png"), original(name));
  return [...reports.map(({ bands }) => bands.map(({ samples }) => fromBase64(samples))), reports[1].bands[0]];
}

test.each(["u4-palette.tif", "u8-palette-custom-crs.tif"])("a PNG has the palette of %s", async (name) => {
  const [planes, [indices], { palette }] = await drawnBesideOriginal(name);
  const isRight = (index, at) =>
    palette[index].every((part, k) => planes[k][at] === part * Math.sign(palette[index][3]));
  expect(indices.every(isRight)).toBe(true);
  const [[red, green]] = await drawnBesideOriginal(name, { ramp: "grey" });
  expect(toBase64(red) === toBase64(green)).toBe(true);
});

test("a PNG keeps an alpha band", async () => {
  const [planes, bands] = await drawnBesideOriginal("rgba-jpeg.tif");
  const ours = (await (await openGeoTiff(original("rgba-jpeg.tif"))).getData()).bands;
  expect(new Set(bands[3]).size).toBeGreaterThan(2);
  expect(toBase64(planes[3]) === toBase64(ours[3])).toBe(true);
});
