import { CONTOUR_PROPERTY_NAME, fromArray, VECTOR_PROPERTY_NAME } from "rastergraph";
import { loadImage } from "../support.js";

export const LEVELS = Array.from({ length: 10 }, (_, i) => 1000 + 100 * i);

const polygonsOf = (image) => image.apply("Vectorize").getProperty(VECTOR_PROPERTY_NAME);

/** A corridor one pixel wide that winds to the middle: square rings, each cut once and led on into the next. */
function spiral(x, y, side) {
  const depth = Math.min(x, y, side - 1 - x, side - 1 - y);
  return (depth + (x === depth && y === depth + 1 ? 1 : 0)) % 2;
}

/**
 * The hardest shapes for Vectorize. Their peer is 16 images of a quarter the side, which make as much geometry: linear
 * time gives a ratio near 1, and quadratic time 1/16.
 */
function hardShape(side, sampleAt) {
  const prepare = () => {
    const pieces = Number(process.env.PIECES ?? 1);
    const width = side / Math.sqrt(pieces);
    const samples = Uint8Array.from({ length: width * width }, (_, i) =>
      sampleAt(i % width, Math.floor(i / width), width),
    );
    const images = Array.from({ length: pieces }, () => fromArray(samples, { width, height: width }));
    return {
      // Only the area is kept, because two results of millions of polygons would not fit the heap together.
      run: async () =>
        (await Promise.all(images.map(polygonsOf))).flat().reduce((sum, each) => sum + each.getArea(), 0),
      check: (area) => area,
    };
  };
  return { prepare, peerScript: "in-pieces.js", leastRatio: 0.5 };
}

export default {
  contour: {
    leastRatio: 2,
    tolerance: 0.02,
    prepare: () => {
      const dem = loadImage("dem.f32");
      return {
        run: () => dem.apply("Contour", { levels: LEVELS }).getProperty(CONTOUR_PROPERTY_NAME),
        check: (lines) => lines.reduce((length, line) => length + line.getLength(), 0),
      };
    },
  },
  vectorize: {
    leastRatio: 4,
    prepare: () => {
      const classes = loadImage("classes.u8");
      return { run: () => polygonsOf(classes), check: (polygons) => polygons.length };
    },
  },
  "vectorize-checkerboard": hardShape(2048, (x, y) => (x + y) % 2),
  "vectorize-spiral": hardShape(2048, spiral),
  // One polygon with 320 x 320 = 102,400 holes.
  "vectorize-holes": hardShape(1280, (x, y) => (x % 4 === 1 && y % 4 === 1 ? 1 : 0)),
};
