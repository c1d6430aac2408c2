import type { DataType } from "@rastergraph/kernel";
import { EventEmitter } from "eventemitter3";
import type {
  AnyDescriptor,
  ChainArgumentsByName,
  ChainArgumentsOf,
  OperatorName,
  PropertyValue,
  Request,
} from "../descriptor/descriptor.js";
import type { Hints } from "../descriptor/hints.js";
import { declaredName } from "../descriptor/options.js";
import { findSocket, sameSocket } from "../descriptor/source-links.js";
import { defaultEngine, type Engine } from "../engine/engine.js";
import { copyPixels, readPixels } from "../engine/pixel-requests.js";
import { RasterGraphError } from "../errors.js";
import { boundsOf, describeLayout, type Layout } from "../image/layout.js";
import type { Raster } from "../image/raster.js";
import type { Rectangle } from "../image/rectangle.js";
import { tileColumns, tileRectangle, tileRows } from "../image/tile-grid.js";
import { pipelineOfGraph } from "../pipeline/from-graph.js";
import type { PipelineJson } from "../pipeline/json/write.js";
import { type PipeStep, pipeThrough } from "../pipeline/pipe.js";
import { printable } from "../text/printable.js";
import { INSPECT } from "../text/table.js";
import { describeValue, findName } from "../wording.js";
import { captureParameter, linkTo } from "./bind.js";
import { createNode } from "./create.js";
import { explainNode } from "./explain.js";
import type { NodeState } from "./node-state.js";
import { mermaidOf, treeOf } from "./picture.js";
import { propertyNamesOf, readProperty, refuseUnknownProperty } from "./properties.js";
import { checkSelector, PropertyReference, type Selector } from "./property-reference.js";
import type { ChangeEvent } from "./revision.js";
import { parameterOf, Setting } from "./settings.js";
import { edit } from "./transaction.js";
import { type Upstream, Vertex } from "./vertex.js";

export interface RequestOptions {
  readonly signal?: AbortSignal;
  /** Called with the share of the work that is done, rising to 1. */
  readonly onProgress?: (fraction: number) => void;
}

export interface NodeEvents {
  /** This node, or one upstream, was edited. */
  change: [event: ChangeEvent];
  /** The share of a request on this node that is done. */
  progress: [fraction: number];
  /** A tile was computed for a request on this node. */
  tile: [tile: { readonly tileX: number; readonly tileY: number }];
  /** Something is probably a mistake. Without a listener it goes to the console. */
  warning: [message: string];
}

/** Arguments can be left out when none is required. */
export type OptionalIfEmpty<Args> =
  Record<never, never> extends Args ? [args?: Args, hints?: Hints] : [args: Args, hints?: Hints];

/** A property that the compiler does not know may suit any parameter. */
type KnownOrAnything<Value> = unknown extends Value ? never : Value;

let construct: (state: NodeState, engine?: Engine) => RenderedOp;
let readVertex: (node: RenderedOp) => Vertex;
let readEngine: (node: RenderedOp) => Engine | undefined;

/** A deferred image, and a node of the graph. It is a handle on a frozen state, which an edit replaces. */
export class RenderedOp extends EventEmitter<NodeEvents> {
  static {
    construct = (state, engine) => new RenderedOp(state, engine);
    readVertex = (node) => node.#vertex;
    readEngine = (node) => node.#engine;
  }

  readonly #vertex: Vertex;
  readonly #engine: Engine | undefined;

  private constructor(state: NodeState, engine: Engine | undefined) {
    super();
    this.#vertex = new Vertex(this, state);
    this.#engine = engine;
  }

  get operationName(): string {
    return this.#vertex.state.descriptor.name;
  }

  get layout(): Layout {
    return this.#vertex.state.layout;
  }

  get minX(): number {
    return this.layout.minX;
  }

  get minY(): number {
    return this.layout.minY;
  }

  get width(): number {
    return this.layout.width;
  }

  get height(): number {
    return this.layout.height;
  }

  get numBands(): number {
    return this.layout.numBands;
  }

  get dataType(): DataType {
    return this.layout.dataType;
  }

  get numXTiles(): number {
    return tileColumns(this.layout);
  }

  get numYTiles(): number {
    return tileRows(this.layout);
  }

  /** Tile (0, 0) starts at (minX, minY). Tiles at the right and bottom are cut to the image. */
  async getTile(tileX: number, tileY: number, options?: RequestOptions): Promise<Raster> {
    const exists = (index: number, count: number): boolean => Number.isInteger(index) && index >= 0 && index < count;
    if (!exists(tileX, this.numXTiles) || !exists(tileY, this.numYTiles)) {
      const known = `Its tiles run from (0, 0) to (${this.numXTiles - 1}, ${this.numYTiles - 1})`;
      throw new RasterGraphError("OUT_OF_BOUNDS", `${this.operationName} has no tile (${tileX}, ${tileY}). ${known}`);
    }
    return this.getData(tileRectangle(this.layout, tileX, tileY), options);
  }

  /** The pixels of a rectangle within the image, by default all of it. */
  async getData(rect?: Rectangle, options?: RequestOptions): Promise<Raster> {
    return readPixels(this.#vertex.state, rect ?? boundsOf(this.layout), requestOn(this, options), this.#announceTile);
  }

  /** Fills the part of a raster that lies in the image, past the cache, and returns the raster. */
  async copyData(raster: Raster, options?: RequestOptions): Promise<Raster> {
    await copyPixels(this.#vertex.state, raster, requestOn(this, options), this.#announceTile);
    return raster;
  }

  /** A property that was set here, generated here, or inherited from a source, in that order. */
  async getProperty<Name extends string>(name: Name, options?: RequestOptions): Promise<PropertyValue<Name>> {
    const warn = (message: string): void => warnOn(this, message);
    return (await readProperty(this.#vertex.state, name, requestOn(this, options), warn)) as PropertyValue<Name>;
  }

  getPropertyNames(): string[] {
    return propertyNamesOf(this.#vertex.state);
  }

  /** Nodes downstream inherit it. Undefined takes back what was set. */
  setProperty(name: string, value: unknown): void {
    if (typeof name !== "string") {
      throw new RasterGraphError(
        "INVALID_ARGUMENT",
        `A property's name must be a string; found ${describeValue(name)}`,
      );
    }
    edit(this.#vertex, new Setting("property", { name }, value));
  }

  /**
   * Stands for a property, or for the part of it that `pick` takes, as a parameter of another node. It is read when
   * that node is first used, and again after an edit here.
   */
  property<Name extends string>(name: Name): PropertyReference<KnownOrAnything<PropertyValue<Name>>>;
  property<Name extends string, Part>(name: Name, pick: (value: PropertyValue<Name>) => Part): PropertyReference<Part>;
  property(name: string, path: readonly (string | number)[]): PropertyReference<never>;
  property(name: string, pick?: Selector): PropertyReference {
    const declared = findName(name, this.getPropertyNames()) ?? refuseUnknownProperty(this.#vertex.state, name);
    return new PropertyReference(this, declared, checkSelector(pick));
  }

  /** The value as the node holds it, or the default. `setParameter` accepts it back. */
  getParameter(name: string): unknown {
    return parameterOf(this.#vertex, this.#declaredParameter(name));
  }

  setParameter(name: string, value: unknown): void {
    const declared = this.#declaredParameter(name);
    const captured = captureParameter(this.#vertex.state.descriptor, declared, value);
    edit(this.#vertex, new Setting("parameter", { name: declared }, captured));
  }

  #declaredParameter(name: string): string {
    const { descriptor } = this.#vertex.state;
    return declaredName(
      descriptor.name,
      "parameter",
      name,
      descriptor.hidden ? [] : Object.keys(descriptor.parameters),
    );
  }

  /** By name, or by position from 0. Undefined for an optional source that is absent. */
  getSource(name: string | number): RenderedOp | undefined {
    const { state, upstream } = this.#vertex;
    const socket = findSocket(state.descriptor, name, upstream.sources);
    return upstream.sources.find((link) => sameSocket(link, socket))?.target;
  }

  /** In the order of the descriptor. */
  getSources(): RenderedOp[] {
    return this.#vertex.upstream.sources.map(({ target }) => target);
  }

  /** By name, or by position from 0. */
  setSource(name: string | number, source: RenderedOp): void {
    const { state, upstream } = this.#vertex;
    const { target, ...socket } = linkTo(
      state.descriptor,
      findSocket(state.descriptor, name, upstream.sources),
      source,
    );
    edit(this.#vertex, new Setting("source", socket, target));
  }

  /** Stops following edits upstream. The node keeps its present pixels, and can no longer refuse an edit. */
  dispose(): void {
    this.#vertex.detach();
  }

  /** `create`, with this node as the first source. */
  apply<N extends string>(
    name: OperatorName<N>,
    ...rest: NoInfer<OptionalIfEmpty<ChainArgumentsByName<N>>>
  ): RenderedOp;
  apply<D extends AnyDescriptor>(descriptor: D, ...rest: NoInfer<OptionalIfEmpty<ChainArgumentsOf<D>>>): RenderedOp;
  apply(operator: string | AnyDescriptor, args?: unknown, hints?: Hints): RenderedOp {
    return createNode(operator, args, hints, this);
  }

  /** Feeds this node through pipelines, in order. A function from node to node will do too. */
  pipe(...steps: readonly PipeStep<RenderedOp>[]): RenderedOp {
    return pipeThrough<RenderedOp>(this, steps);
  }

  /** The graph as versioned JSON. `await loadPipeline(json).open()` builds it again. */
  toJSON(): PipelineJson {
    return pipelineOfGraph(this.#vertex.state).toJSON();
  }

  /** The graph as a Mermaid flowchart. */
  toMermaid(): string {
    return mermaidOf(this.#vertex.state);
  }

  /** The tree of operators, with their parameters, layouts and properties. It computes nothing. */
  override toString(): string {
    return treeOf(this.#vertex.state, this.#engine ?? defaultEngine());
  }

  /** Inside another value, one line is enough. */
  [INSPECT](depth: number | null, options: { readonly depth?: number | null }): string {
    const isNested = depth !== null && depth < (options.depth ?? depth);
    return isNested ? `[${printable(this.operationName)} ${describeLayout(this.layout)}]` : this.toString();
  }

  /** The plan, as text: what is computed, where, and on which back end. It computes nothing. */
  explain(): string {
    return explainNode(this.#vertex.state, this.#engine ?? defaultEngine());
  }

  readonly #announceTile = (tileX: number, tileY: number): void => {
    this.emit("tile", { tileX, tileY });
  };
}

export function handleOn(state: NodeState, upstream: Upstream, engine?: Engine): RenderedOp {
  const node = construct(state, engine);
  vertexOf(node).follow(upstream);
  return node;
}

/** A handle that edits upstream do not reach. */
export function snapshotOf(state: NodeState, engine?: Engine): RenderedOp {
  return construct(state, engine);
}

export function vertexOf(node: RenderedOp): Vertex {
  return readVertex(node);
}

export function stateOf(node: RenderedOp): NodeState {
  return readVertex(node).state;
}

/** The engine that a hint chose, if one did. */
export function engineChosenFor(node: RenderedOp): Engine | undefined {
  return readEngine(node);
}

/** A request on the node's engine, whose progress the node also emits. */
export function requestOn(node: RenderedOp, options: RequestOptions = {}): Request {
  const onProgress = (fraction: number): void => {
    options.onProgress?.(fraction);
    node.emit("progress", fraction);
  };
  return { engine: engineChosenFor(node) ?? defaultEngine(), signal: options.signal, onProgress };
}

export function warnOn(node: RenderedOp, message: string): void {
  if (!node.emit("warning", message)) console.warn(`rastergraph: ${message}`);
}
