// All of this is public.

export * from "./access/api.js";
export * from "./area/api.js";
export {
  type ArgumentsOf,
  defineOperator,
  type NodeContext,
  type OperatorDescriptor,
  type Operators,
  type PropertyContext,
} from "./descriptor/descriptor.js";
export type { Hints } from "./descriptor/hints.js";
export { param } from "./descriptor/param.js";
export type { Parameter } from "./descriptor/parameter.js";
export { ParameterBlock } from "./descriptor/parameter-block.js";
export { getDescriptor, listOperators, registerOperator, registerPropertyGenerator } from "./descriptor/registry.js";
export {
  clearCache,
  configure,
  createEngine,
  type Engine,
  type EngineOptions,
  type EngineStats,
  engineStats,
} from "./engine/engine.js";
export { type ErrorCode, RasterGraphError, TileError } from "./errors.js";
export * from "./fusion/api.js";
export * from "./geometric/api.js";
export { create } from "./graph/create.js";
export { getRendering } from "./graph/get-rendering.js";
export type { PropertyReference } from "./graph/property-reference.js";
export { RenderedOp, type RequestOptions } from "./graph/rendered-op.js";
export type { ChangeEvent, Edit } from "./graph/revision.js";
export { EditHistory, transaction } from "./graph/transaction.js";
export type { AffineTransform, GeoTransform } from "./image/affine.js";
export type { Layout } from "./image/layout.js";
export { Raster } from "./image/raster.js";
export type { Point, Rectangle } from "./image/rectangle.js";
export type { OpImage, OpImageSetup } from "./op-image/op-image.js";
export { PointOpImage } from "./op-image/point-op-image.js";
export { SourcelessOpImage } from "./op-image/sourceless-op-image.js";
export { defineUntiledOperator, UntiledOpImage } from "./op-image/untiled-op-image.js";
export * from "./pipeline/api.js";
export { Range, type RangeLike, type RangeType } from "./range.js";
export type { Table } from "./text/table.js";
