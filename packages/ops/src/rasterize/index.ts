import { ROI_OPERATORS } from "@rastergraph/geometry";
import { BurnedShapes } from "./burned-shapes.js";
import { RasterizeDescriptor } from "./rasterize.js";

export const RASTERIZE_OPERATORS = [RasterizeDescriptor, BurnedShapes, ...ROI_OPERATORS] as const;
