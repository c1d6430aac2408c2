import { existsSync, readFileSync } from "node:fs";
import { clearCache, getRendering, listOperators, loadPipeline, readPipeline } from "rastergraph";
import { describe, expect, test } from "vitest";
import { exampleOf, newSources, outcomeOf } from "./formats/examples.js";
import { expectClose } from "./support/helpers.js";

/** An operator may gain members later, so only those that were recorded are compared. */
function expectRecorded(found, recorded, path = "") {
  if (typeof recorded === "number") return expectClose(found, recorded, 1e-6, path);
  if (typeof recorded !== "object" || recorded === null) return expect(found, path).toBe(recorded);
  expect(found.length, path).toBe(recorded.length);
  for (const [key, member] of Object.entries(recorded)) expectRecorded(found[key], member, `${path}/${key}`);
}

describe.each(listOperators().map(({ name }) => name))("%s", (name) => {
  test("its version 1 file opens, and computes what it did", async () => {
    const [graph, outcome] = [".json", ".outcome.json"].map(
      (end) => new URL(`formats/v1/${name}${end}`, import.meta.url),
    );
    expect(existsSync(graph), "Add it to examples.js, and run: node test/formats/add-missing.js").toBe(true);
    expectRecorded(
      await outcomeOf(await (await readPipeline(graph)).open()),
      JSON.parse(readFileSync(outcome, "utf8")),
    );
  });

  test("it survives JSON, and can be printed and asked about rectangles", async () => {
    const node = exampleOf(name);
    const text = JSON.stringify(node);
    const again = await loadPipeline(text).open();
    expect([JSON.stringify(again), await outcomeOf(again)]).toEqual([text, await outcomeOf(node)]);
    expect([String(node).startsWith(name), (await getRendering(node)).layout.width]).toEqual([true, node.width]);
  });

  test("a write to its sources leaves no stale tile, and changes nothing outside the region", async () => {
    const sources = newSources();
    const node = exampleOf(name, sources);
    const before = await outcomeOf(node);
    const regions = [];
    node.on("change", ({ region }) => region && regions.push(region));
    for (const image of Object.values(sources))
      image.setSamples({ x: 3, y: 2, width: 1, height: 1 }, new Array(image.numBands).fill([19]));
    const after = await outcomeOf(node);
    await clearCache();
    expect(after).toEqual(await outcomeOf(node));
    const { minX, minY, width } = node.layout;
    const isReported = (x, y) => regions.some((r) => x >= r.x && y >= r.y && x < r.x + r.width && y < r.y + r.height);
    const outside = (band) => band.filter((_, i) => !isReported(minX + (i % width), minY + Math.floor(i / width)));
    expect(after.bands.map(outside)).toEqual(before.bands.map(outside));
  });
});
