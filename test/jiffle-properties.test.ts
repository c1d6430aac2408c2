import fc from "fast-check";
import { create, createEngine, fromArray, JiffleBuilder, Raster } from "rastergraph";
import { expect, test } from "vitest";
import { everyEngine, seededRandom } from "./support/helpers.js";

const ENGINES = everyEngine();
const PLAIN = createEngine({ backend: "scalar", threads: 0 });
const TYPES = ["bit", "uint8", "int8", "uint16", "int16", "uint32", "int32", "float32", "float64"];
const NUMBERS = ["0", "1", "2", "3", "0.5", "-1", "-2.5", "1e-9", "255", "3e9", "null", "(1/0)", "(-0)", "x()", "y()"];
const UNARY = "- ! abs sqrt floor ceil round rint sign isnull isinf sin exp log atan rand con".split(" ");
const BINARY = "+ - * / % ^ < <= > >= == != && || ^|".split(" ");

/** A random script. `features` are the rarer parts of the language that it may use. */
function randomScript(random, features) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const when = (feature, ...choices) => (features.includes(feature) ? choices : []);
  const offset = (names) =>
    pick([
      "0",
      "0",
      "1",
      "-1",
      "k",
      ...names.filter((name) => name[0] === "i"),
      ...when("far", "0.5", "$3", "$x() % 4", value(names, 0)),
    ]);
  const value = (names, depth) => {
    const inner = () => value(names, Math.floor(random() * depth));
    if (depth === 0) return pick([pick(NUMBERS), pick(names), pick(names), "a", "b[1]"]);
    return pick([
      () => `${pick(UNARY)}(${inner()})`,
      () => `(${inner()} ${pick(BINARY)} ${inner()})`,
      () => `(${inner()} ${pick(BINARY)} ${inner()})`,
      () => `${pick(["min", "max", "atan2", "round", "IEEERemainder"])}(${inner()}, ${inner()})`,
      () => `con(${Array.from({ length: pick([2, 3, 4]) }, inner).join(", ")})`,
      () => `${pick(["a", "b[1]"])}[${offset(names)}, ${offset(names)}]`,
      () => pick(["u++", `(v = ${inner()})`]),
      ...when("far", () => `a[${inner()}, min(2, max(-2, ${inner()}))]`),
      ...when(
        "lists",
        () => `${pick(["min", "sum", "mean", "range", "median", "mode", "sdev"])}(concat(l, ${inner()}))`,
      ),
    ])();
  };
  const statement = (names, depth) => {
    const [term, body] = [() => value(names, 3), (more = []) => block([...names, ...more], depth - 1)];
    const compound = [
      () => `if (${term()}) ${body()}`,
      () => `if (${term()}) ${body()} else if (${term()}) ${body()} else ${body()}`,
      () => `foreach (i${depth} in -1:${pick(["1", "k"])}) ${body([`i${depth}`])}`,
      ...when(
        "loops",
        () => `{ n${depth} = 0; while (n${depth}++ < 3) { breakif(${term()}); ${body([`n${depth}`])} } }`,
      ),
      ...when("lists", () => `foreach (i${depth} in [1, -2, ${term()}]) ${body([`i${depth}`])}`),
    ];
    return pick([
      () => `${pick(["u", "v"])} ${pick(["=", "+=", "*="])} ${term()};`,
      () => `dest[${pick([0, 1])}] = ${term()};`,
      ...when("lists", () => `l << ${term()};`),
      ...when("order", () => `total += con(isnull(a), 1, a);`),
      ...(depth > 0 ? compound : []),
    ])();
  };
  const block = (names, depth) =>
    `{ ${Array.from({ length: pick([1, 2]) }, () => statement(names, depth)).join(" ")} }`;
  const names = ["u", "v", "k", "total"];
  return `options { outside = ${pick(["null", "7"])}; } init { k = 2; total = 0; }
    u = a; v = b; ${when("lists", "l = [];")} dest[0] = ${value(names, 3)}; ${block(names, 2)} ${block(names, 2)}
    dest[1] = ${value(names, 2)};`;
}

function randomImage(random, dataType, bandCount, bounds) {
  const sample = () => (random() < 0.15 ? 1 : Math.round(random() * 40 - 8) / (dataType.startsWith("float") ? 4 : 1));
  const bands = Array.from({ length: bandCount }, () => Array.from({ length: bounds.width * bounds.height }, sample));
  return fromArray(bands, { ...bounds, dataType, noData: random() < 0.5 ? 1 : undefined, tileWidth: 4, tileHeight: 3 });
}

const valuesOf = (raster) =>
  raster.bands.map((samples, band) =>
    Array.from(samples, (sample, i) => (raster.masks[band]?.[i] === 0 ? NaN : sample)),
  );

test.each([[[]], [["far"]], [["loops", "lists"]], [["order", "far", "loops", "lists"]]])(
  "random scripts with %j give the same samples in every tiling, on every back end and in the direct runtime",
  async (features) => {
    const type = fc.constantFrom(...TYPES);
    const tileSide = fc.integer({ min: 2, max: 9 });
    const property = fc.asyncProperty(
      fc.integer(),
      type,
      type,
      type,
      tileSide,
      async (seed, typeA, typeB, destType, side) => {
        const random = seededRandom(seed);
        const script = randomScript(random, features);
        const bounds = { minX: -3, minY: 2, width: 9, height: 5 };
        const a = randomImage(random, typeA, 1, bounds);
        const b = randomImage(random, typeB, 2, { ...bounds, width: 7 });
        const wanted = Raster.create({ ...bounds, dataType: destType, numBands: 2 });
        await new JiffleBuilder({ engine: PLAIN })
          .script(script)
          .source("a", a)
          .source("b", b)
          .dest("dest", wanted)
          .run();
        for (const { name, engine } of ENGINES) {
          const node = create(
            "Jiffle",
            { script, images: { a, b }, destType },
            { engine, tileWidth: side, tileHeight: 3 },
          );
          expect(valuesOf(await node.getData()), `${name}: ${script}`).toEqual(valuesOf(wanted));
        }
      },
    );
    await fc.assert(property, { seed: 3, numRuns: Number(process.env.RUNS ?? 40), endOnFailure: true });
  },
);
