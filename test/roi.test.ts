import fc from "fast-check";
import IsValidOp from "jsts/org/locationtech/jts/operation/valid/IsValidOp.js";
import {
  create,
  createEngine,
  defineOperator,
  fromArray,
  Kernel,
  loadPipeline,
  ParameterBlock,
  ROI,
  ROIGeometry,
  ROIShape,
  registerOperator,
  SourcelessOpImage,
  ZONAL_STATS_PROPERTY,
} from "rastergraph";
import { describe, expect, test } from "vitest";
import { box, collection, errorOf, everyEngine, grid, polygon, textOf } from "./support/helpers.js";

const engines = everyEngine();
const rect = (x, y, width, height) => ({ x, y, width, height });
const shape = (...numbers) => new ROIShape(rect(...numbers));
const pixels = (text, options?) => new ROI(grid(text, options), 1);
const maskText = (roi) => textOf(roi.getAsImage());
const areaOf = (roi) => roi.getAsGeometry().getArea();

const COMBINATIONS = {
  add: (a, b) => a || b,
  subtract: (a, b) => a && !b,
  intersect: (a, b) => a && b,
  exclusiveOr: (a, b) => a !== b,
};

describe("ROI", () => {
  test.each([
    ["uint8", "126 127 255", 127],
    ["uint16", "32766 32767 65535", 32767],
    ["int16", "-1 0 1", 0],
    ["float32", "-0.5 0 0.5", 0],
    ["bit", "0 1 1", 1],
  ])("the default threshold is the middle of %s", async (dataType, text, threshold) => {
    const roi = new ROI(grid(text, { dataType }));
    expect([roi.getThreshold(), await maskText(roi)]).toEqual([threshold, "0 1 1"]);
  });

  test("no-data is outside", async () => {
    expect(await maskText(new ROI(grid("N NaN 1"), -1e9))).toBe("0 0 1");
  });

  test("setThreshold changes the ROI, and nothing that was made from it", async () => {
    const image = grid("1 2 3");
    const roi = new ROI(image, 2);
    const [mean, copy] = [image.apply("Mean", { roi }), roi.add(roi)];
    roi.setThreshold(3);
    mean.setParameter("xPeriod", 1);
    expect([await maskText(roi), await maskText(copy), await mean.getProperty("mean")]).toEqual([
      "0 0 1",
      "0 1 1",
      [2.5],
    ]);
  });

  test("a one-bit node serves as an ROI", async () => {
    const image = grid("1 2 3");
    expect(await image.apply("Mean", { roi: image.apply("Binarize", { threshold: 2 }) }).getProperty("mean")).toEqual([
      2.5,
    ]);
    expect(() => image.apply("Mean", { roi: image })).toThrow("or a one-bit node");
  });

  test("combinations have the bounds that JAI gives them", () => {
    const [a, b] = [pixels("1 1 1"), pixels("1 1 1 / 1 1 1", { minX: 2 })];
    expect(Object.keys(COMBINATIONS).map((name) => a[name](b).getBounds())).toEqual([
      rect(0, 0, 5, 2),
      rect(0, 0, 3, 1),
      rect(2, 0, 1, 1),
      rect(0, 0, 5, 2),
    ]);
    expect([a.getAsShape(), a.getBounds2D()]).toEqual([null, rect(0, 0, 3, 1)]);
  });

  test("transform resamples the mask, and the result still fits the image's grid", async () => {
    const image = grid("1 2 4 8", { geoTransform: [0, 10, 0, 0, 0, -10] });
    const moved = new ROI(image, 4).transform([1, 0, 0, 1, -2, 0]);
    expect(await image.apply("Mean", { roi: moved }).getProperty("mean")).toEqual([1.5]);
    const enlarged = (interpolation) =>
      maskText(pixels("0 0 0 / 0 1 0 / 0 0 0").transform([4, 0, 0, 4, 0, 0], interpolation));
    const ones = async (interpolation) => (await enlarged(interpolation)).match(/1/g).length;
    expect([await ones(undefined), await ones("BILINEAR")]).toEqual([16, 12]);
  });

  test("performImageOp puts the mask among the sources", async () => {
    const [roi, other] = [pixels("0 1 1 0 0"), grid("1 1 0 0 0", { dataType: "bit" })];
    const kernel = new Kernel({ width: 3, height: 1, data: [1, 1, 1] });
    expect(await maskText(roi.performImageOp("Dilate", { kernel }, 0, { borderExtender: "ZERO" }))).toBe("1 1 1 1 0");
    const block = new ParameterBlock("Subtract").addSource(other);
    expect(await maskText(roi.performImageOp("Subtract", block, 0))).toBe("0 0 1 0 0");
    expect(await maskText(roi.performImageOp("Subtract", block, 1))).toBe("1 0 0 0 0");
    expect(await maskText(roi.performImageOp("Mosaic", { sources: [other] }, 1))).toBe("1 1 1 0 0");
  });
});

describe.each([
  ["ROI", pixels("1 1 1 / 1 0 1", { minX: 1, minY: 1, tileWidth: 2, tileHeight: 1 })],
  ["ROIShape", new ROIShape("M1 1H4V3H3V2H2V3H1Z")],
  [
    "ROIGeometry",
    new ROIGeometry(collection(polygon(box(1, 1, 2, 3)), polygon(box(2, 1, 4, 2)), polygon(box(3, 1, 4, 3)))),
  ],
])("the queries of %s", (_, roi) => {
  test("take numbers, points and rectangles", async () => {
    const inside = [[1, 1], [{ x: 3.9, y: 2.9 }], [1, 1, 3, 1], [rect(1.5, 1.25, 2, 0.5)]];
    const outside = [[4, 1], [{ x: 2.5, y: 2 }], [1, 1, 3, 2], [rect(0.9, 1, 1, 1)], [1, 1, 0, 1]];
    for (const args of [...inside, ...outside])
      expect(await roi.contains(...args), JSON.stringify(args)).toBe(inside.includes(args));
  });

  test("touching is not intersecting", async () => {
    const answers = [[2, 2, 1, 5], [4, 0, 9, 9], [1, 1, 0, 0], [2, 2, 1.01, 5], [rect(-1e12, -1e12, 2e12, 2e12)]].map(
      (args) => roi.intersects(...args),
    );
    expect(await Promise.all(answers)).toEqual([false, false, false, true, true]);
  });

  test("list pixels relative to the window, or null beside the bounds", async () => {
    expect(await roi.getAsRectangleList(0, 0, 9, 9)).toEqual([rect(1, 1, 3, 1), rect(1, 2, 1, 1), rect(3, 2, 1, 1)]);
    expect(await roi.getAsRectangleList(rect(3, 0, 9, 9))).toEqual([rect(3, 1, 1, 2)]);
    const given = [Uint32Array.of(5, 5, 5), Uint32Array.of(5, 5, 5)];
    expect(await roi.getAsBitmask(-30, 0, 33, 2, given)).toBe(given);
    expect(given.map(String)).toEqual(["0,0,5", `1,${2 ** 31},5`]);
    expect([await roi.getAsBitmask(4, 0, 9, 9), await roi.getAsRectangleList(4, 0, 9, 9)]).toEqual([null, null]);
  });

  test("refuse what they cannot answer", async () => {
    const calls = {
      "finite numbers": () => roi.contains(Number.NaN, 1),
      "takes a rectangle": () => roi.intersects(1, 1),
      "whole pixels": () => roi.getAsRectangleList(0.5, 0, 2, 2),
      "at least 2 rows": () => roi.getAsBitmask(1, 1, 2, 2, [new Uint32Array(1)]),
      "more than 2 GiB": () => roi.getAsBitmask(0, 0, 1e6, 1e6),
      "takes an ROI": () => roi.add(rect(0, 0, 1, 1)),
      "six finite numbers": () => roi.transform([1, 0, 0, 1]),
      aborted: () => roi.contains(1, 1, { signal: AbortSignal.abort() }),
    };
    for (const [message, call] of Object.entries(calls)) expect((await errorOf(call)).message).toContain(message);
  });
});

describe("ROIShape", () => {
  test("an ellipse has its frame as bounds, and the right area at any size", () => {
    const ellipse = ROIShape.ellipse(rect(2, 3, 10, 6));
    expect(ellipse.getBounds2D()).toEqual(rect(2, 3, 10, 6));
    expect(areaOf(ellipse)).toBeCloseTo(15 * Math.PI, 1);
    const large = ROIShape.ellipse(rect(-1, -1, 2, 2)).transform([1e4, 0, 0, 1e4, 0, 0]);
    const atRadius = (radius) => large.containsSync(radius * Math.cos(1), radius * Math.sin(1));
    expect([atRadius(9999.998), atRadius(10_000.001)]).toEqual([true, false]);
  });

  test.each([
    ["M0 0 30 0 30 20z", 300, [0, 0, 30, 20]],
    ["m10,10h20v10l-20-0Z m0 20 10 0 0 10", 250, [10, 10, 20, 30]],
    ["M0 0Q15 30 30 0", 300, [0, 0, 30, 15]],
    ["M0 0q15 30 30 0t30 0", 600, [0, -15, 60, 30]],
    ["M0 0C0 20 30 20 30 0", 360, [0, 0, 30, 15]],
    ["M0 0c0 20 30 20 30 0s30-20 30 0", 720, [0, -15, 60, 30]],
    ["M0 0A10 10 0 0 1 20 0", 50 * Math.PI, [0, -10, 20, 10]],
    ["M0 0a1 1 0 0020 0", 50 * Math.PI, [0, 0, 20, 10]],
    ["M0 0H10A10 10 0 1 0 0 10Z", 75 * Math.PI, [-10, -10, 20, 20]],
    ["M0 0H10A10 10 0 0 1 0 10Z", 25 * Math.PI, [0, 0, 10, 10]],
    ["M0 0A20 5 90 0 1 0 40", 50 * Math.PI, [0, 0, 5, 40]],
  ])("the path %s", (path, area, bounds) => {
    const roi = new ROIShape(path);
    expect(areaOf(roi)).toBeCloseTo(area, 0.7);
    expect(Object.values(roi.getBounds2D())).toEqual(bounds.map((value) => expect.closeTo(value, 2)));
  });

  test("the winding rule decides about rings that overlap", async () => {
    const path = "M0 0H2V1H0Z M1 0H3V1H1Z";
    expect(await maskText(new ROIShape(path))).toBe("1 1 1");
    expect(await maskText(new ROIShape(path, { windingRule: "EVEN_ODD" }))).toBe("1 0 1");
    expect(await maskText(new ROIShape("M0 0H3V1H0Z M1 0V1H2V0Z"))).toBe("1 0 1");
    const rings = [box(0, 0, 2, 1), box(1, 0, 3, 1)];
    expect(await maskText(new ROIShape(rings))).toBe("1 0 1");
    expect(await maskText(new ROIShape(rings, { windingRule: "NON_ZERO" }))).toBe("1 1 1");
  });

  test("getAsShape gives a path that makes the same ROI", () => {
    const frame = new ROIGeometry(polygon(box(0, 0, 4, 4), box(1, 1, 2, 2)));
    expect(frame.getAsShape()).toBe("M0 0L4 0L4 4L0 4ZM1 1L1 2L2 2L2 1Z");
    expect(areaOf(new ROIShape(frame.getAsShape()))).toBe(15);
  });

  test.each([
    ["L1 1", "a move (M) before anything else"],
    ["M0 0L1", "expected a finite number at character 7; found the end of the text"],
    ["M0 0 1 1Z 5", "expected a command"],
    ["M0 0A1 1 0 2 0 1 1", "a flag"],
    [rect(0, 0, -1, 1), "must be { x, y, width, height }"],
    [[[0, 0], [1]], "a position [x, y]"],
  ])("refuses %j", (given, message) => {
    expect(() => new ROIShape(given)).toThrow(message);
  });
});

describe("ROIGeometry", () => {
  const strip = rect(0.3, 0, 2.1, 1);

  test("antiAliasing picks pixels by area, or else by their corner", async () => {
    expect(await maskText(new ROIGeometry(strip))).toBe("1 1 0");
    expect(await maskText(new ROIGeometry(strip, { antiAliasing: false }))).toBe("0 1 1");
  });

  test("fixed precision rounds the vertices, also of what is made from it", () => {
    const fixed = new ROIGeometry(strip, { useFixedPrecision: true });
    expect([new ROIGeometry(strip).containsSync(0, 0), fixed.containsSync(0, 0)]).toEqual([false, true]);
    expect(String(fixed.transform([1, 0, 0, 1, 0.6, 0]))).toBe("POLYGON ((1 0, 3 0, 3 1, 1 1, 1 0))");
  });

  test("it copies its input, and its image takes hints", () => {
    const geometry = polygon(box(0, 0, 9, 9));
    const roi = new ROIGeometry(geometry, { tileWidth: 4, tileHeight: 2 });
    geometry.coordinates[0][1][0] = 99;
    roi.getAsGeometry().getCoordinates()[0].x = 99;
    expect([areaOf(roi), roi.getAsImage().numXTiles, roi.getAsImage().numYTiles]).toEqual([81, 3, 5]);
  });

  test("a quarter turn lands on whole pixels, and a threshold leaves the region alone", async () => {
    const [cos, sin] = [Math.cos(Math.PI / 2), Math.sin(Math.PI / 2)];
    const turned = new ROIGeometry(rect(1, 1, 2, 1)).transform([cos, sin, -sin, cos, 0, 0]);
    turned.setThreshold(5);
    expect([turned.getBounds(), turned.getThreshold(), await maskText(turned)]).toEqual([
      rect(-2, 1, 1, 2),
      5,
      "1 / 1",
    ]);
  });

  test("rings that cross give a valid geometry", () => {
    const bowTie = new ROIGeometry("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))").getAsGeometry();
    expect([bowTie.getGeometryType(), bowTie.getArea(), IsValidOp.isValid(bowTie)]).toEqual(["MultiPolygon", 8, true]);
  });
});

describe("algebra", () => {
  test("vector with vector stays vector, of the first one's kind", () => {
    const kinds = [shape(0, 0, 2, 2), new ROIGeometry(rect(1, 1, 2, 2)), pixels("1")];
    const results = kinds.flatMap((a) => kinds.map((b) => a.add(b).constructor));
    expect(results).toEqual([ROIShape, ROIShape, ROI, ROIGeometry, ROIGeometry, ROI, ROI, ROI, ROI]);
  });

  test.each([
    ["vector", shape(5, 0, 1, 1).intersect(shape(6, 0, 1, 1))],
    ["image", pixels("1").intersect(shape(6, 0, 1, 1))],
  ])("an empty %s ROI holds nothing, and combines further", async (_, empty) => {
    expect([empty.getBounds(), await empty.contains(0, 0), await empty.getAsBitmask(0, 0, 9, 9)]).toEqual([
      rect(0, 0, 0, 0),
      false,
      null,
    ]);
    expect(empty.add(shape(7, 7, 1, 1)).getBounds()).toEqual(rect(7, 7, 1, 1));
    expect(await grid("1 2").apply("Mean", { roi: empty }).getProperty("mean")).toEqual([Number.NaN]);
  });

  const SIDE = 12;
  const WINDOW = rect(-2, -2, SIDE + 4, SIDE + 4);
  const cells = Array.from({ length: WINDOW.width * WINDOW.height }, (_, i) => [
    WINDOW.x + (i % WINDOW.width),
    WINDOW.y + Math.floor(i / WINDOW.width),
  ]);
  const upTo = (max, min = 0) => fc.integer({ min, max });
  const holds = ({ x, y, width, height }, [column, row]) =>
    column >= x && column < x + width && row >= y && row < y + height;
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(COMBINATIONS)), fc.nat(), fc.nat()), {
    minLength: 1,
    maxLength: 4,
  });

  /** Combines operands and earlier results, and does the same to their masks. */
  function combineAll(operands, chosen) {
    const pool = [...operands];
    for (const [name, ...positions] of chosen) {
      const [a, b] = positions.map((position) => pool[position % pool.length]);
      pool.push({ roi: a.roi[name](b.roi), mask: a.mask.map((inside, i) => COMBINATIONS[name](inside, b.mask[i])) });
    }
    return pool.at(-1);
  }

  async function bitsOf(roi) {
    const rows = await roi.getAsBitmask(WINDOW);
    return cells.map(([x, y]) => rows !== null && (rows[y - WINDOW.y][0] << (x - WINDOW.x)) >>> 31 === 1);
  }

  test("any kinds with whole-pixel outlines agree with the algebra of masks, in every query", async () => {
    const frame = fc.tuple(upTo(5, -2), upTo(5, -2), upTo(8, 1), upTo(8, 1)).map((numbers) => rect(...numbers));
    const operand = fc
      .tuple(
        upTo(2),
        frame,
        fc.array(upTo(3), { minLength: 64, maxLength: 64 }),
        upTo(8, 1),
        upTo(8, 1),
        upTo(engines.length - 1),
      )
      .map(([kind, area, noise, tileWidth, tileHeight, engine]) => {
        const { x, y, width, height } = area;
        const hints = { tileWidth, tileHeight, engine: engines[engine].engine };
        if (kind < 2)
          return {
            roi: kind ? new ROIShape(area) : new ROIGeometry(area, hints),
            mask: cells.map((cell) => holds(area, cell)),
          };
        const image = fromArray(noise.slice(0, width * height), { minX: x, minY: y, width, height, ...hints });
        return {
          roi: new ROI(image, 1),
          mask: cells.map((cell) => holds(area, cell) && noise[(cell[1] - y) * width + cell[0] - x] >= 1),
        };
      });
    const check = async (operands, chosen, probe) => {
      const { roi, mask } = combineAll(operands, chosen);
      expect(await bitsOf(roi)).toEqual(mask);
      const rectangles = (await roi.getAsRectangleList(WINDOW)) ?? [];
      expect(cells.map((cell) => rectangles.filter((each) => holds(each, cell)).length)).toEqual(mask.map(Number));
      const probed = mask.filter((_, i) => holds(probe, cells[i]));
      expect([await roi.contains(probe), await roi.intersects(probe)]).toEqual([
        !probed.includes(false),
        probed.includes(true),
      ]);
      const dataImage = fromArray(
        cells.map((_, i) => i),
        {
          minX: WINDOW.x,
          minY: WINDOW.y,
          width: WINDOW.width,
          height: WINDOW.height,
          tileWidth: probe.width,
          tileHeight: 3,
        },
      );
      const indices = mask.flatMap((inside, i) => (inside ? [i] : []));
      expect(await dataImage.apply("Mean", { roi }).getProperty("mean")).toEqual([
        indices.reduce((a, b) => a + b, 0) / indices.length,
      ]);
    };
    await fc.assert(fc.asyncProperty(fc.array(operand, { minLength: 2, maxLength: 3 }), steps, frame, check), {
      seed: 4,
      numRuns: 200,
    });
  });

  test("any polygons, crossing themselves or sharing edges, agree with the algebra of their corner masks", async () => {
    // These multiples keep pixel corners off the edges, where rounding could put them on either side.
    const vertex = fc.tuple(upTo(7), upTo(7)).map(([x, y]) => [Math.SQRT2 * x + 0.1, (Math.PI / 2) * y + 0.2]);
    const check = async (rings, chosen) => {
      const rois = rings.map((ring) => new ROIGeometry(polygon(ring), { antiAliasing: false }));
      const { roi, mask } = combineAll(
        await Promise.all(rois.map(async (each) => ({ roi: each, mask: await bitsOf(each) }))),
        chosen,
      );
      expect(await bitsOf(roi)).toEqual(mask);
      expect(cells.map((cell) => roi.containsSync(...cell))).toEqual(mask);
      expect(roi.getAsBitmaskSync(WINDOW)).toEqual(await roi.getAsBitmask(WINDOW));
      expect(IsValidOp.isValid(roi.getAsGeometry())).toBe(true);
    };
    const rings = fc.array(fc.array(vertex, { minLength: 3, maxLength: 7 }), { minLength: 2, maxLength: 3 });
    await fc.assert(fc.asyncProperty(rings, steps, check), { seed: 4, numRuns: 200 });
  });
});

describe("as JSON", () => {
  const image = grid("1 2 4 8 / 16 32 64 128");
  const bright = new ROI(image, 4);
  const reopen = (node) => loadPipeline(JSON.stringify(node)).open();

  test.each([
    ["an ROI", bright],
    ["an ellipse", ROIShape.ellipse(rect(0, 0, 3, 2))],
    [
      "a geometry with options",
      new ROIGeometry(rect(0.3, 0, 2.1, 1), { antiAliasing: false, tileWidth: 1, engine: engines[0].engine }),
    ],
    ["a combination", bright.subtract(shape(0, 0, 3, 2))],
    ["a moved ROI", bright.transform([1, 0, 0, 1, -1, 0])],
    [
      "the result of an operator",
      shape(0, 0, 4, 2)
        .subtract(shape(1, 0, 1, 1))
        .performImageOp("Not"),
    ],
  ])("%s comes back, as a parameter and as an image", async (_, roi) => {
    const masked = image.apply("Mask", { roi });
    const again = await reopen(masked);
    expect(await textOf(again)).toBe(await textOf(masked));
    expect(again.toJSON()).toEqual(masked.toJSON());
    expect(await textOf(await reopen(roi.getAsImage()))).toBe(await maskText(roi));
  });

  test("classifiers come back", async () => {
    const classifiers = [grid("0 0 1 1 / 0 0 1 1", { dataType: "uint8" })];
    const again = await reopen(image.apply("ClassifiedStats", { classifiers, stats: "SUM", roi: bright }));
    const [byKey] = (await again.getProperty("ClassifiedStatsProperty")).results();
    expect(Array.from(byKey.values(), ([{ value }]) => value)).toEqual([48, 204]);
  });

  test("the operators behind masks take only what they can read", async () => {
    const args = { roi: bright.getAsImage(), combination: "add", bounds: rect(0, 0, 1, 1) };
    expect(() => create("CombineMasks", { ...args, other: image })).toThrow("one-bit images; found float32");
    const twoBands = create("BandMerge", { sources: [grid("1 5"), grid("5 1")] });
    expect(await textOf(twoBands.apply("ThresholdMask", { threshold: 5 }))).toBe("0 1");
  });
});

describe("cost", () => {
  const computed = [];
  class CountedImage extends SourcelessOpImage {
    computeRect(_, dest, { x, y }) {
      computed.push(`${x},${y}`);
      dest.bands[0].fill(1);
    }
  }
  const Counted = defineOperator({
    name: "Counted",
    description: "Ones, which note each tile that is computed.",
    sources: {},
    parameters: {},
    layout: () => ({ width: 1e6, height: 1e6, dataType: "uint8", tileWidth: 100, tileHeight: 100 }),
    image: (setup) => new CountedImage(setup),
  });
  registerOperator(Counted);

  test("an ROI 10⁶ pixels on a side is built, combined and queried without a pixel", async () => {
    const engine = createEngine({ threads: 0 });
    const whole = new ROIGeometry(rect(0, 0, 1e6, 1e6), { engine });
    const ring = whole.subtract(ROIShape.ellipse(rect(10, 10, 999_980, 999_980)));
    const node = create(Counted, {}, { engine }).apply("ZonalStats", { stats: "SUM", roi: ring });
    expect([node.width, ring.getAsImage().width]).toEqual([1e6, 1e6]);
    expect([await ring.contains(0, 0, 1e5, 1e5), await ring.intersects(2e5, 2e5, 6e5, 6e5)]).toEqual([true, false]);
    expect(await whole.getAsRectangleList(-5, -5, 2e6, 2e6)).toEqual([rect(0, 0, 1e6, 1e6)]);
    expect(whole.subtract(shape(5e5, 5e5, 1, 1)).containsSync(0, 0, 1e6, 1e6)).toBe(false);
    expect(engine.stats().tilesComputed).toBe(0);
    expect((await ring.getAsImage().getData(rect(499_999, 8, 1, 4))).bands[0].join()).toBe("1,1,0,0");
  });

  const corners = new ROIGeometry(collection(polygon(box(0, 0, 150, 100)), polygon(box(999_900, 999_900, 1e6, 1e6))));

  test.each([
    ["ZonalStats", ZONAL_STATS_PROPERTY, () => ({ stats: "SUM", roi: corners })],
    ["ClassifiedStats", "ClassifiedStatsProperty", (image) => ({ stats: "SUM", classifiers: [image], roi: corners })],
    ["Histogram", "histogram", () => ({ roi: corners })],
    ["Extrema", "minLocations", () => ({ roi: corners, saveLocations: true })],
    ["Mean", "mean", (image) => ({ roi: new ROI(image, 1).intersect(corners) })],
  ])("%s computes 3 tiles of 10⁸", async (name, property, argsFor) => {
    computed.length = 0;
    const image = create(Counted, {}, { engine: createEngine({ threads: 0 }) });
    await image.apply(name, argsFor(image)).getProperty(property);
    expect([...new Set(computed)]).toEqual(["0,0", "100,0", "999900,999900"]);
  });
});
