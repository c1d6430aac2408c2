import assert from "node:assert/strict";
import { create, Jiffle, Raster } from "rastergraph";
import { assertClose, assertRefused } from "../compare.js";
import { toImage, toNumber } from "../decode.js";

const REFERENCE_LOOP_LIMIT = 200;

const mapValues = (object, convert) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, convert(value)]));

const toSource = ({ transform: _, noData, ...image }) => toImage({ ...image, noData: toNumber(noData) });

function compile({ script, sources, dests, rolesFromScript }) {
  const roles = { ...mapValues(sources, () => "SOURCE"), ...mapValues(dests, () => "DEST") };
  return new Jiffle(script, rolesFromScript ? null : roles);
}

async function runDirectly(jiffle, { sources, dests, world, setVars = {} }, start = 0) {
  const runtime = jiffle.getRuntimeInstance({ maxIterations: REFERENCE_LOOP_LIMIT });
  if (world) runtime.setWorldByResolution({ ...world, x: world.minX, y: world.minY }, world.xres, world.yres);
  for (const [name, source] of Object.entries(sources))
    runtime.setSourceImage(name, toSource(source), source.transform);
  for (const [name, { bands, transform, ...layout }] of Object.entries(dests)) {
    const raster = Raster.create({ ...layout, numBands: bands });
    for (const samples of raster.bands) samples.fill(start);
    runtime.setDestinationImage(name, raster, transform);
  }
  for (const [name, value] of Object.entries(setVars)) runtime.setVar(name, toNumber(value));
  await runtime.evaluateAll();
  return runtime;
}

/** The operator has one destination, no world of its own, and gives no variables back. */
function suitsOperator({ dests, world }) {
  const all = Object.values(dests);
  return all.length === 1 && !all[0].transform && !world;
}

function runAsOperator({ script, sources, dests, setVars = {} }) {
  const [[destName, { minX, minY, width, height, dataType, bands }]] = Object.entries(dests);
  const parameters = {
    script,
    images: mapValues(sources, toSource),
    destName,
    destBounds: { x: minX, y: minY, width, height },
    destType: dataType,
    destBands: bands,
    variables: mapValues(setVars, toNumber),
    maxIterations: REFERENCE_LOOP_LIMIT,
  };
  return create("Jiffle", parameters, { tileWidth: 3, tileHeight: 2 }).getData();
}

function assertSamples(raster, bands, tolerance, what) {
  assert.deepEqual(
    raster.bands.map(({ length }) => length),
    bands.map(({ length }) => length),
  );
  bands.forEach((samples, band) => {
    samples.forEach((want, pixel) => {
      assertClose(raster.bands[band][pixel], want, tolerance, `pixel ${pixel} of band ${band} of ${what}`);
    });
  });
}

async function check(testCase) {
  const { expect, tolerance } = testCase;
  if (expect.error === "compile") return assertRefused(() => compile(testCase));
  const jiffle = compile(testCase);
  if (expect.error) {
    await assertRefused(() => runDirectly(jiffle, testCase));
    if (suitsOperator(testCase)) await assertRefused(() => runAsOperator(testCase));
    return;
  }
  const runtime = await runDirectly(jiffle, testCase);
  for (const [name, bands] of Object.entries(expect.images))
    assertSamples(runtime.getImages()[name], bands, tolerance, name);
  for (const [name, value] of Object.entries(expect.vars ?? {}))
    assertClose(runtime.getVar(name), value, tolerance, name);
  if (!suitsOperator(testCase)) return;
  // What the script never writes is 0 in the recording and NaN in the operator. A run into NaNs tells which that is.
  const [[name, bands]] = Object.entries(expect.images);
  const overNaN = (await runDirectly(jiffle, testCase, Number.NaN)).getImages()[name];
  const wanted = bands.map((samples, band) =>
    samples.map((want, pixel) => (Number.isNaN(overNaN.bands[band][pixel]) ? "NaN" : want)),
  );
  assertSamples(await runAsOperator(testCase), wanted, tolerance, "the operator");
}

export default { Jiffle: { expects: ["error", "images", "vars"], check } };
