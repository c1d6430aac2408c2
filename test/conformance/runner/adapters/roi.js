import assert from "node:assert/strict";
import { create, ROIShape } from "rastergraph";
import { adapter, assertImage } from "../compare.js";
import { toArguments, toRoi } from "../decode.js";

function roiOf({ params: { roi, combine, other } }) {
  const [first, second] = [roi, other].map(
    (each) => each && (each.class === "ROIShape" ? new ROIShape(each.wkt) : toRoi(each)),
  );
  return combine ? first[combine](second) : first;
}

function pixelsOf([left, top, width, height]) {
  return Array.from({ length: width * height }, (_, i) => [left + (i % width), top + Math.floor(i / width)]);
}

const holds = ([left, top, width, height], [x, y]) => x >= left && x < left + width && y >= top && y < top + height;

/** How many of the rectangles hold each pixel, so that an overlap shows. */
const paint = (rectangles, window) =>
  pixelsOf(window).map((pixel) => rectangles.filter((each) => holds(each, pixel)).length);

const toList = ({ x, y, width, height }) => [x, y, width, height];

const ANSWERS = {
  bounds: (roi) => toList(roi.getBounds()),
  contains: (roi, { rect }) => Promise.all(pixelsOf(rect).map(async (pixel) => Number(await roi.contains(...pixel)))),
  containsPoints: (roi, { points }) => Promise.all(points.map((point) => roi.contains(...point))),
  containsRects: (roi, { rects }) => Promise.all(rects.map((rect) => roi.contains(...rect))),
  intersectsRects: (roi, { rects }) => Promise.all(rects.map((rect) => roi.intersects(...rect))),
  bitmask: async (roi, { rect }) => (await roi.getAsBitmask(...rect)).map((row) => [...row]),
  mask: async (roi, { rect }) => {
    const image = await roi.getAsImage().getData();
    const bounds = [image.minX, image.minY, image.width, image.height];
    return pixelsOf(rect).map((pixel) => (holds(bounds, pixel) ? image.getSample(...pixel) : 0));
  },
  rectangles: async (roi, { rect }) => {
    const rectangles = (await roi.getAsRectangleList(...rect)).map(toList);
    const counts = paint(rectangles, rect);
    const area = rectangles.reduce((sum, [, , width, height]) => sum + width * height, 0);
    assert.equal(area, counts.filter(Boolean).length, "the rectangles overlap, or reach past the window");
    return counts;
  },
};

async function compareAnswers(roi, { params, expect: { dontCare = [], ...expect } }) {
  for (const [name, recorded] of Object.entries(expect)) {
    const got = await ANSWERS[name](roi, params);
    const want = name === "rectangles" ? paint(recorded, params.rect) : recorded;
    const isOfMask = name === "mask" || name === "rectangles";
    const counted = (list) => list.filter((_, pixel) => !(isOfMask && dontCare.includes(pixel)));
    assert.deepEqual(counted(got), counted(want), `${name} differs`);
  }
}

export default {
  ROI: adapter([...Object.keys(ANSWERS), "dontCare"], roiOf, compareAnswers),
  VectorBinarize: adapter(
    ["image", "dontCare"],
    (testCase) => create("VectorBinarize", toArguments(testCase, { geometry: ({ wkt }) => wkt })).getData(),
    assertImage,
  ),
};
