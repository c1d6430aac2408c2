// ROIs in the JSON of a graph. Their constructors check what is loaded.
import { param, type RenderedOp, readOptions, trusted, type ValueType } from "@rastergraph/core";
import { ROI, SAVE } from "./roi.js";
import { ROIGeometry } from "./roi-geometry.js";
import { ROIShape } from "./roi-shape.js";
import { VectorROI } from "./vector-roi.js";

const SAVED_PIXELS = { image: trusted<RenderedOp>(), threshold: param.number("").optional() };

export const SAVED_ROIS: readonly ValueType[] = [
  {
    name: "roi",
    save: (value) => (value instanceof ROI && !(value instanceof VectorROI) ? value[SAVE]() : undefined),
    load: (data) => {
      const { image, threshold } = readOptions("ROI", SAVED_PIXELS, data, "member");
      return new ROI(image, threshold);
    },
  },
  {
    name: "roiShape",
    save: (value) => (value instanceof ROIShape ? value[SAVE]() : undefined),
    load: (data) => new ROIShape(data as string),
  },
  {
    name: "roiGeometry",
    save: (value) => (value instanceof ROIGeometry ? value[SAVE]() : undefined),
    load: (data) => {
      const { geometry, ...options } = Object(data);
      return new ROIGeometry(geometry, options);
    },
  },
];
