import {
  AreaOpImage,
  create,
  defineOperator,
  fromArray,
  Kernel,
  MaskedConvolveDescriptor,
  MedianFilterDescriptor,
  openGeoTiff,
  RasterAccessor,
  ROI,
  ROIShape,
  registerOperator,
} from "rastergraph";
import { describe, expect, test } from "vitest";
import { everyEngine, grid, seededRandom, textOf } from "./support/helpers.js";
import { needs, shared } from "./support/needs.js";

const engines = everyEngine();

/** A kernel from rows such as "0 1 / 1 1". */
function kernelOf(text, key = {}) {
  const rows = text.split("/").map((row) => row.trim().split(/\s+/).map(Number));
  return new Kernel({ width: rows[0].length, height: rows.length, data: rows.flat(), ...key });
}

const filled = (side, value) => new Kernel({ width: side, height: side, data: new Array(side * side).fill(value) });
const [BYTES, BITS, COPY] = [{ dataType: "uint8" }, { dataType: "bit" }, { borderExtender: "COPY" }];

describe("Border", () => {
  const pads = { leftPad: 2, rightPad: 1, topPad: 0, bottomPad: 1 };

  test.each([
    ["ZERO", "0 0 1 N 3 0 / 0 0 0 0 0 0"],
    ["COPY", "1 1 1 N 3 3 / 1 1 1 N 3 3"],
    ["REFLECT", "N 1 1 N 3 3 / N 1 1 N 3 3"],
    ["WRAP", "N 3 1 N 3 1 / N 3 1 N 3 1"],
    [{ constants: [7] }, "7 7 1 N 3 7 / 7 7 7 7 7 7"],
    [{ constants: [-9999] }, "N N 1 N 3 N / N N N N N N"],
  ])("%j", async (type, want) => {
    expect(await textOf(grid("1 N 3").apply("Border", { ...pads, type }, { tileWidth: 2, tileHeight: 1 }))).toBe(want);
  });

  test("leaves the source where it is on the map, and masks a border of NaN in an integer image", async () => {
    const source = grid("5", { ...BYTES, geoTransform: [100, 10, 0, 50, 0, -10] });
    const bordered = source.apply("Border", { topPad: 1, type: { constants: [Number.NaN] } });
    expect(bordered.layout).toMatchObject({ minY: -1, hasMask: true, geoTransform: source.layout.geoTransform });
    expect(await textOf(bordered)).toBe("N / 5");
  });
});

describe("WRAP on a large image", () => {
  const [width, height] = [1100, 1000];
  const samples = Int32Array.from({ length: width * height }, (_, i) => i);

  test.each([
    ["Border", { leftPad: 3, rightPad: 1200, topPad: 2, bottomPad: 1, type: "WRAP" }, [0, 0]],
    ["Convolve", { kernel: kernelOf("0 0 0 / 0 0 1", { xOrigin: 0, yOrigin: 0 }) }, [-2, -1]],
    ["Erode", { kernel: kernelOf("-1e7 -1e7 / -1e7 0", { xOrigin: 0, yOrigin: 0 }) }, [1, 1]],
  ])("%s reads the opposite edges", async (name, parameters, [dx, dy]) => {
    const hints = { borderExtender: "WRAP", engine: engines[1].engine };
    const raster = await fromArray(samples, { width, height }).apply(name, parameters, hints).getData();
    const wrong = raster.bands[0].findIndex((sample, i) => {
      const [x, y] = [raster.minX + (i % raster.width), raster.minY + Math.floor(i / raster.width)];
      return sample !== ((y + dy + height) % height) * width + ((x + dx + width) % width);
    });
    expect(wrong).toBe(-1);
  });

  test("a corner does not need the whole image at once", async () => {
    const huge = create("Constant", { width: 20000, height: 20000, bandValues: [2] }, { dataType: "float32" });
    const corner = await huge
      .apply("BoxFilter", {}, { borderExtender: "WRAP" })
      .getData({ x: 0, y: 0, width: 1, height: 1 });
    expect(corner.getSample(0, 0)).toBe(2);
  });
});

describe("Dilate and Erode", () => {
  test("pass over no-data, which neither spreads nor shrinks", async () => {
    const [source, kernel] = [grid("1 N 9 2 3"), kernelOf("0 0 0")];
    expect(await textOf(source.apply("Dilate", { kernel }, COPY))).toBe("1 N 9 9 3");
    expect(await textOf(source.apply("Erode", { kernel }, COPY))).toBe("1 N 2 2 2");
  });

  test("a bit stays set under a key cell of 0", async () => {
    expect(await textOf(grid("0 0 1 0 0", BITS).apply("Dilate", { kernel: kernelOf("0 0 1") }))).toBe("0 0 1 1 0");
  });

  test("Erode then Dilate is an opening, with a kernel that is not symmetric", async () => {
    const [kernel, hints] = [kernelOf("1 1 0 1", { xOrigin: 0 }), { borderExtender: "ZERO" }];
    const opened = grid("1 0 1 1 0 1 0 0 1", BITS).apply("Erode", { kernel }, hints).apply("Dilate", { kernel }, hints);
    expect(await textOf(opened)).toBe("0 0 1 1 0 1 0 0 0");
  });

  test("a wider result is neither clamped nor rounded to the source's type", async () => {
    const [source, kernel] = [grid("200 3", BYTES), kernelOf("100.25")];
    expect(await textOf(source.apply("Dilate", { kernel }))).toBe("255 103");
    expect(await textOf(source.apply("Dilate", { kernel }, { dataType: "float32" }))).toBe("300.25 103.25");
  });

  test("a large flat kernel, which takes several passes, reaches exactly as far as it should", async () => {
    const samples = new Uint8Array(80 * 80);
    samples[40 * 80 + 40] = 9;
    const kernel = new Kernel({ width: 33, height: 27, xOrigin: 2, yOrigin: 20, data: new Array(33 * 27).fill(0) });
    const { bands } = await fromArray(samples, { width: 80, height: 80 }).apply("Dilate", { kernel }, COPY).getData();
    const isReached = (x, y) => x >= 38 && x < 38 + 33 && y >= 20 && y < 20 + 27;
    expect(bands[0]).toEqual(samples.map((_, i) => (isReached(i % 80, Math.floor(i / 80)) ? 9 : 0)));
  });
});

describe("a palette", () => {
  needs("shared");

  test("is expanded, unless the hint says to work on the indices", async () => {
    const source = await openGeoTiff(shared("geotiff/u8-palette-custom-crs.tif"));
    const { palette } = source.layout;
    const parameters = { kernel: kernelOf("0 0", { xOrigin: 0 }) };
    const colours = source.apply("Dilate", parameters);
    const indices = source.apply("Dilate", parameters, { replaceIndexColorModel: false });
    expect([colours.layout.palette, indices.layout.palette, indices.numBands]).toEqual([undefined, palette, 1]);

    const [stored, dilated, green] = [
      (await source.getData()).bands[0],
      (await indices.getData()).bands[0],
      (await colours.getData()).bands[1],
    ];
    const edges = [...stored.keys()].filter((i) => i % source.width > 0 && stored[i - 1] !== stored[i]);
    expect(edges.length).toBeGreaterThan(10);
    expect(edges.map((i) => dilated[i])).toEqual(edges.map((i) => Math.max(stored[i - 1], stored[i])));
    expect(edges.map((i) => green[i])).toEqual(
      edges.map((i) => Math.max(palette[stored[i - 1]][1], palette[stored[i]][1])),
    );
    expect(source.apply("KernelStats", { stats: ["MODE"], kernel: filled(3, 1) }).layout.palette).toEqual(palette);
  });
});

describe("the linear filters", () => {
  test("no-data spreads under the cells that are not 0", async () => {
    const convolved = grid("1 2 N 4 5 6").apply("Convolve", { kernel: kernelOf("0 1 10") }, COPY);
    expect(await textOf(convolved)).toBe("11 12 N N 45 56");
  });

  test("a half rounds up on the separable path too", async () => {
    const binomial = [1, 4, 6, 4, 1];
    const kernel = { width: 5, height: 5, data: binomial.flatMap((a) => binomial.map((b) => (a * b) / 256)) };
    const stripes = grid(new Array(5).fill("100 101 100 101 100").join("/"), BYTES);
    expect((await stripes.apply("Convolve", { kernel }).getData()).getSample(2, 2)).toBe(101);
  });

  test("BoxFilter is 3 x 3 by default, and GradientMagnitude is Sobel's", async () => {
    const source = grid("0 0 3 / 0 0 0 / 0 0 6");
    expect(await textOf(source.apply("BoxFilter"))).toBe("0 0 0 / 0 1 0 / 0 0 0");
    expect((await source.apply("GradientMagnitude").getData()).getSample(1, 1)).toBeCloseTo(Math.hypot(9, 3), 5);
  });
});

describe("MedianFilter", () => {
  test.each([
    [undefined, 5],
    [MedianFilterDescriptor.MEDIAN_MASK_PLUS, 7],
    [MedianFilterDescriptor.MEDIAN_MASK_X, 3],
    [MedianFilterDescriptor.MEDIAN_MASK_SQUARE_SEPARABLE, 4],
  ])("%s", async (maskShape, want) => {
    expect((await grid("1 5 2 / 7 9 8 / 3 6 4").apply("MedianFilter", { maskShape }).getData()).getSample(1, 1)).toBe(
      want,
    );
  });

  test.each([15, 17])("a mask of %d, on either side of the largest sorting network", async (maskSize) => {
    const samples = Float32Array.from({ length: maskSize ** 2 }, seededRandom(maskSize));
    const median = await fromArray(samples, { width: maskSize, height: maskSize })
      .apply("MedianFilter", { maskSize })
      .getData();
    expect(median.getSample(maskSize >> 1, maskSize >> 1)).toBe(samples.toSorted()[samples.length >> 1]);
  });
});

describe("KernelStats and MaskedConvolve", () => {
  const kernel = kernelOf("1 1 1");
  const measure = (source, stat, more = {}) =>
    textOf(source.apply("KernelStats", { stats: [stat], kernel, ...more }, COPY));

  test("variance survives a large mean", async () => {
    expect(await measure(grid("999999999 1000000000 1000000001", { dataType: "int32" }), "VARIANCE")).toMatch(/ 1 /);
  });

  test("small holes are filled, and the nil value is no-data where the source declares any", async () => {
    expect(await measure(grid("2 N 4 N N N"), "MEAN")).toBe("2 3 4 4 N N");
    expect(await measure(grid("2 N 4 N N N"), "MEAN", { nilValue: -1 })).toBe("2 3 4 4 -1 -1");
    expect(await measure(grid("2 NaN 4 NaN NaN NaN"), "MEAN")).toBe("2 3 4 4 0 0");
  });

  test("a range of 0 is not taken for a no-data value of 0, and bits can be summed", async () => {
    const ranges = grid("5 5 5", { ...BYTES, noData: 0 }).apply("KernelStats", { stats: ["RANGE"], kernel });
    expect([ranges.layout.noData, ranges.layout.hasMask]).toEqual([undefined, true]);
    expect(await measure(grid("0 1 1 1", BITS), "SUM")).toBe("1 2 3 3");
  });

  test("a vector ROI may be smaller than the image", async () => {
    const roi = new ROIShape({ x: 1, y: 0, width: 3, height: 1 });
    const convolve = (more) => textOf(grid("1 2 4 8 16").apply("MaskedConvolve", { kernel, roi, ...more }, COPY));
    expect(await convolve({})).toBe("0 6 14 12 0");
    expect(await convolve({ minCells: MaskedConvolveDescriptor.MIN_CELLS_ALL })).toBe("0 0 14 0 0");
    expect(await convolve({ nodata: [{ min: 7, minIncluded: true, max: 9, maxIncluded: true }] })).toBe("0 6 6 4 0");
  });
});

describe("the ROI property", () => {
  const kernel = kernelOf("1 1 1 / 1 1 1", { xOrigin: 0, yOrigin: 0 });
  const whole = { x: 0, y: 0, width: 6, height: 5 };

  async function roiAfter(roi, name, parameters, hints = {}) {
    const source = fromArray(new Uint8Array(30), { width: 6, height: 5 });
    source.setProperty("ROI", roi);
    return source.apply(name, parameters, hints).getProperty("ROI");
  }

  test.each([
    ["Dilate", { kernel }, [2, 1, 4, 4]],
    ["Erode", { kernel }, [0, 0, 4, 4]],
    ["Convolve", { kernel }, [2, 1, 4, 4]],
    ["BoxFilter", { width: 2, height: 1 }, [0, 0, 5, 5]],
    ["MedianFilter", { maskSize: 5 }, [2, 2, 2, 1]],
    ["GradientMagnitude", {}, [1, 1, 4, 3]],
    ["KernelStats", { kernel, stats: ["MAX"] }, [2, 1, 4, 4]],
    ["MaskedConvolve", { kernel, roi: new ROIShape(whole) }, [2, 1, 4, 4]],
    ["Hillshade", {}, [1, 1, 4, 3]],
    ["Slope", { computeEdges: true }, [0, 0, 6, 5]],
  ])("loses the rim of %s, unless there is an extender", async (name, parameters, [x, y, width, height]) => {
    expect((await roiAfter(new ROIShape(whole), name, parameters)).getBounds()).toEqual({ x, y, width, height });
    expect((await roiAfter(new ROIShape(whole), name, parameters, COPY)).getBounds()).toEqual(whole);
  });

  test("stays a vector ROI", async () => {
    const roi = await roiAfter(new ROIShape(whole), "BoxFilter", {});
    expect([roi.containsSync(0, 0), roi.containsSync(1, 1)]).toEqual([false, true]);
  });

  test("keeps its holes", async () => {
    const mask = grid("1 1 1 1 1 1 / 1 0 1 1 1 1 / 1 1 1 1 1 1 / 1 1 1 1 0 1 / 1 1 1 1 1 1");
    const roi = await roiAfter(new ROI(mask, 1), "BoxFilter", {});
    expect(await textOf(roi.getAsImage())).toBe("0 1 1 1 / 1 1 1 1 / 1 1 1 0");
  });
});

test.each([
  ["Dilate", { kernel: filled(4, 0) }, COPY, /a kernel of 4 x 4 is larger than the image, which is 4 x 3/],
  ["Erode", { kernel: filled(4, 0) }, {}, /larger than the image/],
  ["Dilate", { kernel: filled(3, 2) }, {}, /only 0 and 1; found 2/],
  ["Convolve", { kernel: filled(4, 1) }, {}, /give the borderExtender hint/],
  ["Convolve", { kernel: [1, 2, 1] }, {}, /"kernel" must be a Kernel/],
  ["BoxFilter", { xKey: 3 }, {}, /the key \(3, 1\) is not one of the box's 3 x 3 cells/],
  ["MedianFilter", { maskSize: 2 }, {}, /must be odd/],
  ["KernelStats", { kernel: filled(3, 0), stats: ["SUM"] }, {}, /every cell of the kernel is 0/],
  ["KernelStats", { kernel: filled(3, 1), stats: ["CLASS_COUNT"] }, {}, /a value for each class/],
  ["KernelStats", { kernel: filled(3, 1), stats: ["SUM"], maskDest: true }, {}, /"maskDest" needs an "roi"/],
  ["KernelStats", { kernel: filled(3, 1), stats: ["SUM"], band: 1 }, {}, /"band" is 1/],
  ["MaskedConvolve", { kernel: filled(1, 1), roi: new ROI(grid("1")), minCells: 2 }, {}, /needs 2 cell/],
  ["Border", { leftPad: -1 }, {}, /at least 0/],
])("%s refuses %j", (name, parameters, hints, message) => {
  expect(() => grid("1 0 0 1 / 0 0 0 0 / 1 1 1 1", BITS).apply(name, parameters, hints)).toThrow(message);
});

describe("an author's AreaOpImage", () => {
  /** Each pixel less the one to its left. */
  class StepImage extends AreaOpImage {
    computeRect([source], dest, rect) {
      const [sourceTag, destTag] = RasterAccessor.findCompatibleTags([source], dest);
      const from = new RasterAccessor(source, this.mapDestRect(rect, 0), sourceTag);
      const to = new RasterAccessor(dest, rect, destTag);
      const [samples, results] = [from.getDataArray(0), to.getDataArray(0)];
      for (let y = 0; y < rect.height; y++) {
        const [read, write] = [from, to].map((each) => each.getBandOffset(0) + y * each.getScanlineStride());
        for (let x = 0; x < rect.width; x++) results[write + x] = samples[read + x + 1] - samples[read + x];
      }
      to.copyDataToRaster();
    }
  }

  const define = (name, options) =>
    registerOperator(
      defineOperator({
        name,
        description: "The step from the pixel to the left.",
        sources: { source0: { help: "Any image" } },
        parameters: {},
        layout: () => ({ dataType: "int16" }),
        image: (setup) => new StepImage(setup, options),
      }),
    );
  define("Step", { left: 1 });
  define("StepOverGaps", { left: 1, handlesNoData: true });
  const source = grid("5 3 N 4 9 / 1 2 4 8 16", { ...BYTES, noData: 99, tileWidth: 2, tileHeight: 1 });

  test("gets its halo, its edges and its no-data from the base class", async () => {
    expect(await textOf(source.apply("Step"))).toBe("0 -2 N N 5 / 0 1 2 4 8");
    expect(await textOf(source.apply("Step", {}, { borderExtender: "WRAP" }))).toBe("-4 -2 N N 5 / -15 1 2 4 8");
    expect(await textOf(source.apply("StepOverGaps"))).toBe("0 -2 96 -95 5 / 0 1 2 4 8");
  });
});
