import { isFloat } from "@rastergraph/kernel";
import type { NodeContext, OperatorDescriptor } from "../descriptor/descriptor.js";
import { describeSocket, groupLinks, type Link, mapLinks } from "../descriptor/source-links.js";
import type { Engine } from "../engine/engine.js";
import { RasterGraphError } from "../errors.js";
import { completeLayout, describeGrid, type Layout, mayHaveMask, onSameGrid } from "../image/layout.js";
import { describeValue } from "../wording.js";
import { type NodeDefinition, NodeState } from "./node-state.js";
import { RenderedOp, snapshotOf, stateOf } from "./rendered-op.js";

export function contextOf(descriptor: OperatorDescriptor, definition: NodeDefinition, engine?: Engine): NodeContext {
  const snapshots = mapLinks(definition.sources, (state) => snapshotOf(state, engine));
  const { parameters, hints } = definition;
  return { sources: groupLinks(descriptor.sources, snapshots), parameters, hints };
}

/** Runs the checks that span sources and parameters, and works out all that follows from a definition. */
export function resolveNode(definition: NodeDefinition): NodeState {
  const { descriptor } = definition;
  checkSourcesArePresent(descriptor, definition.sources);
  if (!descriptor.alignsSources) checkSameGrid(descriptor.name, definition.sources);
  const context = contextOf(descriptor, definition);
  // Stand-ins say nothing about the real values, which are checked when they arrive.
  const problem = definition.references.length === 0 && descriptor.validate?.(context);
  if (problem) throw new RasterGraphError("INVALID_PARAMETER", `${descriptor.name}: ${problem}`);

  const inputs = [...definition.sources];
  const dataParameters = { ...definition.parameters };
  for (const [name, value] of Object.entries(definition.parameters)) {
    const { toImage } = descriptor.parameters[name].definition;
    if (!toImage || value === undefined) continue;
    const images = (Array.isArray(value) ? value : [value]).map((item) => stateOf(toImage(item as never)));
    inputs.push(...images.map((target, key) => (Array.isArray(value) ? { name, key, target } : { name, target })));
    delete dataParameters[name];
  }
  if (!descriptor.alignsSources && inputs.length > definition.sources.length) checkSameGrid(descriptor.name, inputs);

  const composition = descriptor.compose && compositionOf(descriptor, context);
  const layout = composition
    ? composedLayout(descriptor, composition.layout, definition)
    : ownLayout(descriptor, context, definition);
  const preparesFromSources = descriptor.prepare !== undefined && (descriptor.preparesFromSources?.(context) ?? true);
  return new NodeState(definition, { layout, inputs, dataParameters, composition, preparesFromSources });
}

function compositionOf(descriptor: OperatorDescriptor, context: NodeContext): NodeState {
  const node = descriptor.compose?.(context);
  if (node instanceof RenderedOp) return stateOf(node);
  const found = node && "then" in Object(node) ? "a promise" : describeValue(node);
  throw new RasterGraphError("INVALID_ARGUMENT", `${descriptor.name}: compose must return a node; found ${found}`);
}

function checkSourcesArePresent(descriptor: OperatorDescriptor, links: readonly Link<NodeState>[]): void {
  for (const [name, { optional, help }] of Object.entries(descriptor.sources)) {
    const own = links.filter((link) => link.name === name);
    const gap = own.findIndex(({ key }, position) => typeof key === "number" && key !== position);
    if (gap < 0 && (optional || own.length > 0)) continue;
    const missing = describeSocket({ name, key: gap < 0 ? undefined : gap });
    throw new RasterGraphError("MISSING_SOURCE", `${descriptor.name}: the source "${missing}" is missing (${help})`);
  }
}

/** Refuses to pair pixels that lie in different places. */
export function checkSameGrid(owner: string, links: readonly Link<{ readonly layout: Layout }>[]): void {
  const first = links.find(({ target }) => target.layout.geoTransform) ?? links[0];
  const other = links.find(({ target }) => !onSameGrid(first.target.layout, target.layout));
  if (!other) return;
  const [a, b] = [first, other].map((link) => `"${describeSocket(link)}" has ${describeGrid(link.target.layout)}`);
  const remedy = 'Align one with the other first: apply("Reproject", { like: other })';
  throw new RasterGraphError("GRID_MISMATCH", `${owner}: the images lie on different grids. ${a}, but ${b}. ${remedy}`);
}

function withTileHints(layout: Partial<Layout>, { descriptor, hints }: NodeDefinition): Partial<Layout> {
  if (descriptor.untiled) return layout;
  return {
    ...layout,
    tileWidth: hints.tileWidth ?? layout.tileWidth,
    tileHeight: hints.tileHeight ?? layout.tileHeight,
  };
}

function composedLayout(descriptor: OperatorDescriptor, layout: Layout, definition: NodeDefinition): Layout {
  const { dataType = layout.dataType } = definition.hints;
  if (dataType === layout.dataType) return completeLayout(descriptor.name, withTileHints(layout, definition));
  const problem = `its result is ${layout.dataType}, so the dataType hint ${dataType} cannot apply`;
  throw new RasterGraphError("INVALID_PARAMETER", `${descriptor.name}: ${problem}`);
}

function ownLayout(descriptor: OperatorDescriptor, context: NodeContext, definition: NodeDefinition): Layout {
  const sources = definition.sources.map(({ target }) => target.layout);
  const inherited = {
    ...sources[0],
    hasMask: undefined,
    // New values have no colours. An operator that only moves samples passes the palette on itself.
    palette: undefined,
    noData: sources.find(({ noData }) => noData !== undefined)?.noData,
    geoTransform: sources.find(({ geoTransform }) => geoTransform)?.geoTransform,
    crs: sources.find(({ crs }) => crs)?.crs,
  };
  const draft = { ...inherited, ...descriptor.layout?.(context) };
  const dataType = definition.hints.dataType ?? draft.dataType;
  const layout = completeLayout(descriptor.name, { ...withTileHints(draft, definition), dataType });
  // Missing pixels that the result has no value for must stay recognisable. A float result has NaN.
  const receivesGaps =
    draft.noData !== undefined || sources.some((source) => mayHaveMask(source) || isFloat(source.dataType));
  const needsMask = receivesGaps && layout.noData === undefined && !isFloat(layout.dataType);
  return needsMask && draft.hasMask !== false ? { ...layout, hasMask: true } : layout;
}
