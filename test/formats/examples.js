// One small graph for each operator, with every parameter that can be saved.
import {
  ColorCube,
  create,
  createWritableImage,
  getDescriptor,
  Kernel,
  Range,
  RangeLookupTable,
  ROI,
  ROIGeometry,
  ROIShape,
} from "rastergraph";

export const SIZE = { width: 8, height: 6 };
const PLACE = { geoTransform: [500000, 10, 0, 5500000, 0, -10], crs: "EPSG:32632" };

/** Writable, so that tests can also follow a write through each operator. */
export function newSources(engine) {
  const image = (dataType, seeds, more) => {
    const bands = seeds.map((seed) => Array.from({ length: 48 }, (_, i) => (((i + seed) ** 2 * seed) % 23) + 1));
    return createWritableImage(bands, { ...SIZE, ...PLACE, dataType, tileWidth: 2, tileHeight: 2, engine, ...more });
  };
  return {
    real: image("float32", [3], { noData: 4 }),
    byte: image("uint8", [5]),
    pair: image("float32", [7, 2]),
  };
}

const kernel = new Kernel({ width: 3, height: 2, data: [1, 0, 2, 0.5, 1, 0], xOrigin: 0, yOrigin: 1 });
const roi = new ROIGeometry("POLYGON ((0 0, 8 0.5, 6 6, 1 5, 0 0))", { antiAliasing: false });
const from = (min) => Range.create(min, true, null, false);
const ring = (...corners) => [[...corners, corners[0]].map(([x, y]) => [500000 + 10 * x, 5500000 - 10 * y])];
const features = {
  type: "FeatureCollection",
  crs: { type: "name", properties: { name: "EPSG:32632" } },
  features: [
    { type: "Polygon", coordinates: [...ring([0, 0], [7, 1], [3, 6]), ...ring([2, 1], [4, 2], [3, 3])] },
    { type: "MultiPolygon", coordinates: [ring([6, 3], [8, 3], [8, 6]), ring([0, 4], [2, 6], [0, 6])] },
    { type: "Point", coordinates: [500075, 5499995] },
    null,
  ].map((geometry, index) => ({ type: "Feature", geometry, properties: { code: 10 + index, name: "text" } })),
};
const selection = {
  stats: ["MEAN", "P75"],
  bands: [1],
  roi: ROIShape.ellipse({ x: -1, y: -1, width: 10, height: 7 }),
  ranges: [Range.create(null, false, 10, true), from(15)],
  rangesType: "INCLUDE",
  rangeLocalStats: true,
  noDataRanges: [Number.NaN, 2],
};
const terrain = { band: 0, scale: 2, algorithm: "ZEVENBERGEN_THORNE", computeEdges: true };
const resampling = { interpolation: "BILINEAR", backgroundValues: [9] };
const sampling = { roi, xPeriod: 2, yPeriod: 2 };
const dithering = { roi, nodata: 6, destNoData: 1 };
const bit = (image) => image.apply("Binarize", { threshold: 9 });
const each = (names, make) => Object.fromEntries(names.split(" ").map((name) => [name, make]));

/** Each gives the arguments; `source0` is `real` unless it says otherwise. */
const ARGUMENTS = {
  ...each("Absolute DCT Exp IDCT Invert Log Null", () => ({})),
  ...each("Add Divide Max Min Multiply Overlay PolarToComplex Subtract", ({ byte }) => ({ source1: byte })),
  ...each("AddConst DivideByConst DivideIntoConst MultiplyConst SubtractConst SubtractFromConst", () => ({
    constants: [2.5],
  })),
  ...each("And Or Xor", ({ byte }) => ({ source0: byte, source1: byte.apply("AddConst", { constants: 3 }) })),
  ...each("AndConst OrConst XorConst", ({ byte }) => ({ source0: byte, constants: [6] })),
  ...each("Conjugate Magnitude MagnitudeSquared Phase", ({ pair }) => ({ source0: pair })),
  ...each("DivideComplex MultiplyComplex", ({ pair }) => ({ source0: pair, source1: pair.apply("Conjugate") })),
  ...each("Convolve Dilate Erode", () => ({ kernel })),
  ...each("DFT IDFT", ({ pair }) => ({
    source0: pair,
    scalingType: "SCALING_UNITARY",
    dataNature: "COMPLEX_TO_COMPLEX",
  })),
  ...each("DCT IDCT Not", ({ byte }) => ({ source0: byte })),
  Affine: () => ({ transform: [1, 0.25, -0.25, 1, 1, 0], ...resampling }),
  Aspect: () => ({ trigonometric: true, zeroForFlat: true, ...terrain }),
  BandCombine: ({ pair }) => ({ source0: pair, matrix: [[1, -2, 0.5]] }),
  BandMerge: ({ real, pair }) => ({ sources: [real, pair] }),
  BandSelect: ({ pair }) => ({ source0: pair, bandIndices: [1] }),
  Binarize: ({ real }) => ({ threshold: real.apply("Mean").property("mean", [0]) }),
  Border: () => ({ leftPad: 1, rightPad: 2, topPad: 1, bottomPad: 1, type: { constants: [-1] } }),
  BoxFilter: () => ({ width: 3, height: 2, xKey: 0, yKey: 0 }),
  Clamp: () => ({ low: [Number.NEGATIVE_INFINITY], high: [12] }),
  ClassifiedStats: ({ pair, byte, real }) => ({
    dataImage: pair,
    classifiers: [bit(real)],
    pivotClassifiers: [bit(byte)],
    noDataClassifiers: [7],
    noDataPivotClassifiers: [0],
    ...selection,
  }),
  CombineMasks: ({ byte }) => ({
    roi: bit(byte),
    other: roi.getAsImage(),
    combination: "subtract",
    bounds: { x: 0, y: 0, ...SIZE },
  }),
  Composite: ({ byte }) => ({
    source0: byte,
    source1: byte.apply("Invert"),
    source1Alpha: byte,
    source2Alpha: byte,
    alphaPremultiplied: true,
    destAlpha: "DESTINATION_ALPHA_LAST",
  }),
  Constant: () => ({ width: 2, height: 1, bandValues: Int16Array.of(-3, 4) }),
  Contour: () => ({
    roi,
    band: 0,
    levels: [10.5],
    interval: 20,
    nodata: [from(23)],
    strictNodata: false,
    simplify: false,
    mergeTiles: true,
    smooth: false,
  }),
  Crop: () => ({ x: 1, y: 2, width: 4, height: 3 }),
  ErrorDiffusion: ({ byte }) => ({
    source0: byte,
    colorMap: { data: [[0, 12, 24]] },
    errorKernel: Kernel.ERROR_FILTER_STUCKI,
    ...dithering,
  }),
  Extrema: () => ({ ...sampling, saveLocations: true, maxRuns: 2 }),
  Format: () => ({ dataType: "int16" }),
  GradientMagnitude: () => ({ mask1: kernel, mask2: { width: 1, height: 2, data: [1, -1] } }),
  Hillshade: () => ({ azimuth: 200, altitude: 30, shading: "COMBINED", zFactor: 2, ...terrain }),
  Histogram: () => ({ ...sampling, numBins: [4], lowValue: [0], highValue: [24] }),
  Jiffle: ({ real, byte }) => ({
    sources: [real],
    sourceNames: ["a"],
    images: { b: byte },
    script: "options { outside = 0; } init { gain = 1; } out = gain * a + b[1, 0] + randInt(3);",
    destName: "out",
    destBounds: { x: 0, y: 0, width: 7, height: 6 },
    destType: "float32",
    destBands: 1,
    srcCoordinateTransforms: { b: [1, 0, 0, 1, 0, 1] },
    noData: { a: [from(22)] },
    variables: { gain: 2 },
    maxIterations: 10,
    seed: 3,
  }),
  KernelStats: () => ({
    stats: ["MAX", "SUM"],
    kernel,
    band: 0,
    roi,
    maskSource: true,
    maskDest: true,
    ignoreNaN: false,
    nilValue: -1,
  }),
  Lookup: ({ byte }) => ({
    source0: byte,
    table: { data: Array.from({ length: 23 }, (_, i) => 100 - i), offset: 1, dataType: "int16" },
  }),
  Mask: ({ byte }) => ({
    roi: new ROI(byte, 15).subtract(roi),
    invert: true,
    noData: [from(20)],
    destinationNoData: -5,
  }),
  MaskedConvolve: () => ({
    kernel,
    roi,
    maskSource: true,
    maskDest: false,
    nilValue: Number.NaN,
    minCells: 2,
    nodata: [1],
    strictNodata: true,
  }),
  MatchCDF: ({ byte }) => ({
    source0: byte.apply("Histogram"),
    CDF: [Array.from({ length: 256 }, (_, i) => (i + 1) / 256)],
  }),
  Mean: () => sampling,
  MedianFilter: () => ({ maskShape: "MEDIAN_MASK_PLUS", maskSize: 5 }),
  Mosaic: ({ byte }) => ({
    sources: [byte, byte.apply("Invert")],
    sourceAlpha: [byte, byte],
    mosaicType: "MOSAIC_TYPE_BLEND",
    sourceROI: [roi, new ROIShape({ x: 3, y: 0, width: 5, height: 5 })],
    sourceThreshold: [[2]],
    backgroundValues: [9],
    method: "NEAREST",
  }),
  OrderedDither: ({ byte }) => ({
    source0: byte,
    colorMap: new ColorCube({ dataType: "uint8", offset: 2, dimensions: [20] }),
    ditherMask: [Kernel.DITHER_MASK_441].flat(),
    ...dithering,
  }),
  PeriodicShift: () => ({ shiftX: 3, shiftY: 1 }),
  Piecewise: () => ({
    breakPoints: [
      [
        [0, 10, 20],
        [5, 0, 50],
      ],
    ],
  }),
  RangeLookup: () => {
    const table = new RangeLookupTable({ defaultValue: 7 });
    table.add(Range.create(null, false, 5, false), 1);
    table.add(from(15), 2);
    return { table, default: 3, ambiguous: "MAX" };
  },
  Rasterize: ({ real }) => ({
    like: real,
    features,
    attribute: "code",
    dataType: "int16",
    coverage: "TOUCHED",
    background: -1,
  }),
  Regionalize: ({ byte }) => ({ source0: byte, band: 0, tolerance: 3, diagonal: true }),
  Reproject: () => ({ crs: "EPSG:32631", resolution: [12], method: "BILINEAR" }),
  Rescale: () => ({ constants: [2], offsets: [-1] }),
  Rotate: () => ({ xOrigin: 4, yOrigin: 3, angle: 0.3, ...resampling }),
  Scale: () => ({ xScale: 1.5, yScale: 0.5, xTrans: 1, yTrans: -1, interpolation: "BICUBIC" }),
  Slope: () => ({ unit: "PERCENT", zFactor: 2, ...terrain }),
  SubsampleAverage: () => ({ scaleX: 0.25, scaleY: 0.75 }),
  Threshold: () => ({ low: [5], high: [15], constants: [0] }),
  ThresholdMask: ({ real }) => ({ image: real, threshold: 10, fitsAnyGrid: true }),
  Translate: () => ({ xTrans: 0.5, yTrans: 2, interpolation: "BILINEAR" }),
  Transpose: () => ({ type: "ROTATE_270" }),
  VectorBinarize: () => ({
    minx: -1,
    miny: 1,
    ...SIZE,
    geometry: "POLYGON ((0 0, 6 2, 1 6, 0 0))",
    antiAliasing: true,
  }),
  Vectorize: ({ byte }) => ({
    source0: bit(byte),
    roi,
    band: 0,
    outsideValues: [5],
    insideEdges: true,
    removeCollinear: true,
    filterThreshold: 1.5,
    filterMethod: "FILTER_MERGE_RANDOM",
    seed: 4,
    diagonal: true,
  }),
  Warp: () => ({
    warp: { xCoeffs: [0.5, 1, 0.1], yCoeffs: [0, 0, 1] },
    ...resampling,
    bounds: { x: 0, y: 0, ...SIZE },
  }),
  ZonalStats: ({ pair, byte }) => ({
    dataImage: pair,
    weightImage: byte,
    zones: features,
    coverage: "EXACT",
    ...selection,
  }),
};

export function exampleOf(name, sources = newSources()) {
  const args = ARGUMENTS[name](sources);
  const takesReal = "source0" in getDescriptor(name).sources;
  return create(name, { ...(takesReal && { source0: sources.real }), ...args });
}

function plain(value) {
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : String(value);
  if (typeof value !== "object" || value === null) return value ?? null;
  if (value.getGeometryType) return plain([value.getUserData(), value.getArea(), value.getLength()]);
  if (value.toTable) return plain(value.toTable().rows);
  if (value.getBins) return plain(value.getBins());
  if (Symbol.iterator in value) return Array.from(value, plain);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, plain(member)]));
}

/** All that a user can see of a node, as JSON. */
export async function outcomeOf(node) {
  const raster = await node.getData();
  const { minX, minY, width, height, dataType, noData, geoTransform, crs } = node.layout;
  const bands = raster.bands.map((samples, band) =>
    Array.from(samples, (value, i) =>
      raster.isValid(minX + (i % width), minY + Math.floor(i / width), band) ? value : null,
    ),
  );
  const names = Object.keys(getDescriptor(node.operationName).properties ?? {});
  const properties = Object.fromEntries(
    await Promise.all(names.map(async (name) => [name, await node.getProperty(name)])),
  );
  return plain({ layout: { minX, minY, width, height, dataType, noData, geoTransform, crs }, bands, properties });
}
