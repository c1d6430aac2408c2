import assert from "node:assert/strict";
import { CONTOUR_PROPERTY_NAME, create, REGION_DATA_PROPERTY, VECTOR_PROPERTY_NAME } from "rastergraph";
import { faultOf, fromWkt, haveSamePoints, totalOf } from "../../../support/geometry.js";
import { adapter, assertClose, assertImage, assertWithin } from "../compare.js";
import { toArguments, toNumber } from "../decode.js";

function distanceToSegment([x, y], [x0, y0], [x1, y1]) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(x - x0 - along * dx, y - y0 - along * dy);
}

const segmentsOf = (lines) => lines.flatMap((line) => line.slice(1).map((end, i) => [line[i], end]));

/** From the vertices and the middles of the segments of some lines, to the segments of others. */
function farthest(from, to) {
  const middles = segmentsOf(from).map(([a, b]) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]);
  const segments = segmentsOf(to);
  const distance = (point) => Math.min(...segments.map(([a, b]) => distanceToSegment(point, a, b)));
  return Math.max(...[...from.flat(), ...middles].map(distance));
}

function assertLines(lines, { expect, tolerance }) {
  const levels = expect.levels.map(({ level }) => level).sort((a, b) => a - b);
  assert.deepEqual([...new Set(lines.map((line) => line.getUserData()))], levels);
  for (const { level, numLines, numClosed, length } of expect.levels) {
    const own = lines.filter((line) => line.getUserData() === level);
    assertWithin(own.length, numLines, 0, `the number of lines at ${level}`);
    assertWithin(own.filter((line) => line.isClosed()).length, numClosed, 0, `the number of rings at ${level}`);
    assertClose(totalOf(own, "getLength"), length, tolerance, `the length at ${level}`);
    const got = own.map((line) => line.getCoordinates().map(({ x, y }) => [x, y]));
    const want = expect.lines.filter((line) => line.level === level).map(({ coordinates }) => coordinates);
    assertWithin(Math.max(farthest(got, want), farthest(want, got)), 0, tolerance, `the distance at ${level}`);
  }
}

function assertPolygons(polygons, { expect }) {
  assert.equal(polygons.length, expect.polygons.length, "the number of polygons differs");
  for (const polygon of polygons) assert.equal(faultOf(polygon), undefined);
  for (const { wkt, value, area } of expect.polygons) {
    const isIt = (got) =>
      got.getUserData() === toNumber(value) && got.getArea() === area && haveSamePoints(got, fromWkt(wkt));
    assert.ok(polygons.some(isIt), `${wkt} of value ${value} is missing`);
  }
}

const property = (name) => (testCase) => create(testCase.op, toArguments(testCase)).getProperty(name);

export default {
  Contour: adapter(["lines", "levels"], property(CONTOUR_PROPERTY_NAME), assertLines),
  Vectorize: adapter(["polygons"], property(VECTOR_PROPERTY_NAME), assertPolygons),
  Regionalize: adapter(
    ["image", "regions"],
    (testCase) => create("Regionalize", toArguments(testCase)),
    async (node, testCase) => {
      assertImage(await node.getData(), testCase);
      const regions = await node.getProperty(REGION_DATA_PROPERTY);
      assert.equal(regions.length, testCase.expect.regions.length, "the number of regions differs");
      testCase.expect.regions.forEach(({ id, value, numPixels }, index) => {
        assert.deepEqual([regions[index].id, regions[index].numPixels], [id, numPixels]);
        assertClose(regions[index].value, value, testCase.tolerance, `the value of region ${id}`);
      });
    },
  ),
};
