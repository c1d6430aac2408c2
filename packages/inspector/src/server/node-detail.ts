import {
  describeSettings,
  isPropertyReady,
  type Layout,
  type NodeState,
  type RenderedOp,
  requestOn,
  stateOf,
} from "@rastergraph/core";
import type { NodeDetail } from "../messages.js";
import { fieldsOf } from "./fields.js";
import { MEASURES } from "./measures.js";

const originOf = (state: NodeState): string | undefined =>
  state.descriptor.hidden ? describeSettings(state)[0] : undefined;

/** A file goes by its name. */
export function labelOf(state: NodeState): string {
  return originOf(state)?.split(/[/\\]/).at(-1) || state.descriptor.name;
}

export function captionOf(state: NodeState): string {
  const { width, height, numBands, dataType } = state.layout;
  const settings = state.descriptor.hidden ? "" : describeSettings(state).join(", ");
  return settings || `${[width, height, ...(numBands > 1 ? [numBands] : [])].join(" × ")} ${dataType}`;
}

function factsOf(layout: Layout, origin: string | undefined): NodeDetail["facts"] {
  const { minX, minY, width, height, numBands, dataType, tileWidth, tileHeight, noData, crs, geoTransform } = layout;
  const pixelSize = geoTransform && [1, 2].map((at) => Math.hypot(geoTransform[at], geoTransform[at + 3]));
  const facts = {
    File: origin,
    Size: `${width} × ${height}${minX === 0 && minY === 0 ? "" : ` from (${minX}, ${minY})`}`,
    Samples: `${numBands} ${numBands === 1 ? "band" : "bands"} of ${dataType}`,
    Tiles: `${tileWidth} × ${tileHeight}`,
    "No-data": noData?.toString(),
    System: crs,
    Pixel: pixelSize?.map((side) => Number(side.toPrecision(6))).join(" × "),
  };
  return Object.entries(facts).flatMap(([label, text]) => (text === undefined ? [] : [[label, text] as const]));
}

/** It computes nothing. */
export function detailOf(node: RenderedOp, id: number): NodeDetail {
  const state = stateOf(node);
  const { minX, minY, width, height, numBands, geoTransform } = state.layout;
  const { engine } = requestOn(node);
  const properties = node
    .getPropertyNames()
    .map((name) => ({ kind: "property", name, isReady: isPropertyReady(state, name, engine) }) as const);
  const measures = [...MEASURES.keys()].map((name) => ({ kind: "measure", name, isReady: false }) as const);
  return {
    id,
    label: labelOf(state),
    description: state.descriptor.description,
    facts: factsOf(state.layout, originOf(state)),
    grid: { minX, minY, width, height, numBands, geoTransform },
    fields: fieldsOf(state),
    results: [...properties, ...measures],
  };
}
