import { completeLayout, HEAP, type Rectangle, type TaskContext, type Tile } from "@rastergraph/core";
import { Scratch } from "@rastergraph/kernel";
import { expect, test } from "vitest";
import { interiorOf, MaskPainter } from "./masks.js";
import { polygonsParameter } from "./polygons.js";
import { openRoi } from "./roi-spans.js";

test("only a tile that the outline crosses needs a mask", async () => {
  const interior = interiorOf(polygonsParameter("").read("", "", "POLYGON ((0 0, 5 0, 0 5))"));
  const masked: Rectangle[] = [];
  const read = async (_: number, rect: Rectangle): Promise<Tile> => {
    masked.push(rect);
    return { ...rect, dataType: "bit", bands: [new MaskPainter(interior, true).paint(rect, HEAP)], masks: [] };
  };
  const layouts = [completeLayout("", { width: 5, height: 5, dataType: "bit" })];
  const spansOf = openRoi({ input: 0, outline: interior.shapes }, {
    scratch: new Scratch(false),
    layouts,
    read,
  } as TaskContext);
  const [inside, outside, crossed] = [0, 3, 1].map((at) => ({ x: at, y: at, width: 2, height: 2 }));

  expect(await spansOf(inside)).toBeUndefined();
  expect(await spansOf(outside)).toHaveLength(0);
  expect(await spansOf(crossed)).toEqual(Int32Array.of(0, 3));
  expect(masked).toEqual([crossed]);
});
