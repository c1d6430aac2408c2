import type { DataType } from "@rastergraph/kernel";
import { EventEmitter } from "eventemitter3";
import { produce } from "immer";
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
import { findSocket, type Link, mapLinks, sameSocket, sortLinks } from "../descriptor/source-links.js";
import { defaultEngine, type Engine } from "../engine/engine.js";
import { copyPixels, readPixels } from "../engine/pixel-requests.js";
import { RasterGraphError } from "../errors.js";
import { boundsOf, type Layout } from "../image/layout.js";
import type { Raster } from "../image/raster.js";
import type { Rectangle } from "../image/rectangle.js";
import { tileColumns, tileRectangle, tileRows } from "../image/tile-grid.js";
import { describeValue } from "../wording.js";
import { linkTo } from "./bind.js";
import { createNode } from "./create.js";
import { explainNode } from "./explain.js";
import { type NodeState, SetProperty } from "./node-state.js";
import { propertyNamesOf, readProperty } from "./properties.js";
import { Vertex } from "./vertex.js";

export interface RequestOptions {
  readonly signal?: AbortSignal;
  /** Called with the share of the work that is done, rising to 1. */
  readonly onProgress?: (fraction: number) => void;
}

export interface NodeEvents {
  /** This node, or one upstream, was edited. */
  change: [];
  /** The share of a request on this node that is done. */
  progress: [fraction: number];
  /** A tile was computed for a request on this node. */
  tile: [tile: { readonly tileX: number; readonly tileY: number }];
  /** Something is probably a mistake. Without a listener it goes to the console. */
  warning: [message: string];
}

/** Arguments can be left out when none is required. */
type ChainArguments<Args> =
  Record<never, never> extends Args ? [args?: Args, hints?: Hints] : [args: Args, hints?: Hints];

let construct: (state: NodeState, sources: readonly Link<RenderedOp>[], engine?: Engine) => RenderedOp;
let readState: (node: RenderedOp) => NodeState;
let readEngine: (node: RenderedOp) => Engine | undefined;

/** A deferred image, and a node of the graph. It is a handle on a frozen state, which an edit replaces. */
export class RenderedOp extends EventEmitter<NodeEvents> {
  static {
    construct = (state, sources, engine) => new RenderedOp(state, sources, engine);
    readState = (node) => node.#vertex.state;
    readEngine = (node) => node.#engine;
  }

  readonly #vertex: Vertex;
  readonly #engine: Engine | undefined;

  private constructor(state: NodeState, sources: readonly Link<RenderedOp>[], engine: Engine | undefined) {
    super();
    const links = mapLinks(sources, (source) => source.#vertex);
    this.#vertex = new Vertex(state, links, () => this.emit("change"));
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
    const warn = (message: string): void => {
      if (!this.emit("warning", message)) console.warn(`rastergraph: ${message}`);
    };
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
    const edited = produce(this.#vertex.state.definition, (draft) => {
      draft.properties = draft.properties.filter((property) => property.name.toLowerCase() !== name.toLowerCase());
      if (value !== undefined) draft.properties.push(new SetProperty(name, value));
    });
    this.#vertex.edit(edited);
  }

  setParameter(name: string, value: unknown): void {
    const { descriptor, definition } = this.#vertex.state;
    const declared = declaredName(descriptor.name, "parameter", name, Object.keys(descriptor.parameters));
    const captured = descriptor.parameters[declared].read(descriptor.name, declared, value);
    const edited = produce(definition, (draft) => {
      draft.parameters[declared] = captured;
    });
    this.#vertex.edit(edited);
  }

  /** By name, or by position from 0. */
  setSource(name: string | number, source: RenderedOp): void {
    const { state, sources } = this.#vertex;
    const link = linkTo(state.descriptor, findSocket(state.descriptor, name, sources), source);
    const replacement = { ...link, target: source.#vertex };
    const links = sources.map((each) => (sameSocket(each, link) ? replacement : each));
    if (!links.includes(replacement)) links.push(replacement);
    this.#vertex.edit(state.definition, sortLinks(state.descriptor, links));
  }

  /** `create`, with this node as the first source. */
  apply<N extends string>(name: OperatorName<N>, ...rest: NoInfer<ChainArguments<ChainArgumentsByName<N>>>): RenderedOp;
  apply<D extends AnyDescriptor>(descriptor: D, ...rest: NoInfer<ChainArguments<ChainArgumentsOf<D>>>): RenderedOp;
  apply(operator: string | AnyDescriptor, args?: unknown, hints?: Hints): RenderedOp {
    return createNode(operator, args, hints, this);
  }

  /** The plan, as text: what is computed, where, and on which back end. It computes nothing. */
  explain(): string {
    return explainNode(this.#vertex.state, this.#engine ?? defaultEngine());
  }

  readonly #announceTile = (tileX: number, tileY: number): void => {
    this.emit("tile", { tileX, tileY });
  };
}

export function handleOn(state: NodeState, sources: readonly Link<RenderedOp>[], engine?: Engine): RenderedOp {
  return construct(state, sources, engine);
}

/** A handle that edits upstream do not reach. */
export function snapshotOf(state: NodeState, engine?: Engine): RenderedOp {
  return construct(state, [], engine);
}

export function stateOf(node: RenderedOp): NodeState {
  return readState(node);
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
