import type { Request } from "../descriptor/descriptor.js";
import type { NodeState } from "../graph/node-state.js";
import { generateOnce } from "../graph/properties.js";
import { type RenderedOp, type RequestOptions, requestOn, stateOf } from "../graph/rendered-op.js";
import { boundsOf, type Layout } from "../image/layout.js";
import { contains, intersect, type Point, type Rectangle, rectangleBetween, union } from "../image/rectangle.js";
import { tileRectangle } from "../image/tile-grid.js";
import { OpImage, type OpImageSetup, RENDER } from "../op-image/op-image.js";

function inputsOf({ rendering }: NodeState): OpImageSetup["inputs"] {
  return rendering.inputs.map(({ name, key, target }) => ({ name, key, layout: target.layout }));
}

/** Until a composed node has its properties, what it would be with stand-ins must do. */
function producerOf({ producer }: NodeState): NodeState {
  return producer.rendering.composition ? producerOf(producer.rendering.composition) : producer;
}

/** The OpImage that computes a node's pixels. Its inputs are those of the node's producer. */
export function imageOf(node: NodeState, prepared?: unknown): OpImage {
  const state = producerOf(node);
  const { hash, layout, descriptor, definition, rendering } = state;
  const setup = { hash, layout, inputs: inputsOf(state), parameters: rendering.dataParameters };
  return descriptor.image?.({ ...setup, hints: definition.hints, prepared }) as OpImage;
}

const skippedPreparations = new WeakSet<object>();

/** Marks a `prepare` that computes pixels, and without which the image still knows how it maps its sources. */
export function onlyForPixels<Prepare extends object>(prepare: Prepare): Prepare {
  skippedPreparations.add(prepare);
  return prepare;
}

export function isOnlyForPixels({ descriptor: { prepare } }: NodeState): boolean {
  return prepare !== undefined && skippedPreparations.has(prepare);
}

async function preparedImageOf(node: NodeState, request: Request): Promise<OpImage> {
  const state = producerOf(node);
  const { prepare } = state.descriptor;
  if (!prepare || isOnlyForPixels(state)) return imageOf(state);
  return imageOf(state, await generateOnce(state, "prepared", request, console.warn, prepare));
}

/** One edge of a graph: an image, and which of its inputs. */
interface Hop {
  readonly image: OpImage;
  readonly input: number;
}

/** For each input of a composed node, every way from the result to it. */
async function routesOf(composed: NodeState, request: Request): Promise<Hop[][][]> {
  const ends = composed.rendering.inputs.map(({ target }) => producerOf(target).hash);
  const routes = new Map(ends.map((hash): [string, Hop[][]] => [hash, []]));
  const descend = async (state: NodeState, route: Hop[]): Promise<void> => {
    const producer = producerOf(state);
    if (routes.get(producer.hash)?.push(route)) return;
    const image = await preparedImageOf(producer, request);
    for (const [input, { target }] of producer.rendering.inputs.entries())
      await descend(target, [...route, { image, input }]);
  };
  await descend(composed, []);
  return ends.map((hash) => routes.get(hash) as Hop[][]);
}

function enclose(rects: readonly (Rectangle | undefined)[]): Rectangle {
  const found = rects.filter((rect) => rect !== undefined);
  return found.length > 0 ? found.reduce(union) : rectangleBetween(0, 0, 0, 0);
}

/** Of the places that a point has by different routes, the one within the image. */
function placeWithin(layout: Layout, places: readonly (Point | undefined)[]): Point | undefined {
  const isWithin = (point: Point | undefined): boolean =>
    !!point && contains(boundsOf(layout), { x: Math.round(point.x), y: Math.round(point.y), width: 1, height: 1 });
  return places.find(isWithin) ?? places[0];
}

/** Stands for an operator that is defined by other nodes, and answers for its own sources rather than for theirs. */
class ComposedImage extends OpImage {
  readonly #routes: Hop[][][];

  constructor(state: NodeState, routes: Hop[][][]) {
    super({ layout: state.layout, inputs: inputsOf(state) });
    this.#routes = routes;
  }

  override mapDestRect(destRect: Rectangle, sourceIndex: number): Rectangle {
    return enclose(this.#partsUnder(destRect, sourceIndex));
  }

  /** Not the tiles between parts that lie apart. */
  override getTileDependencies(tileX: number, tileY: number, sourceIndex: number): Point[] {
    const source = this.sourceLayout(sourceIndex);
    const parts = this.#partsUnder(tileRectangle(this.layout, tileX, tileY), sourceIndex);
    return super
      .getTileDependencies(tileX, tileY, sourceIndex)
      .filter(({ x, y }) => parts.some((part) => part && intersect(part, tileRectangle(source, x, y))));
  }

  #partsUnder(destRect: Rectangle, sourceIndex: number): (Rectangle | undefined)[] {
    const back = (rect: Rectangle | undefined, { image, input }: Hop): Rectangle | undefined =>
      rect && intersect(image.mapDestRect(rect, input), boundsOf(image.inputs[input].layout));
    return this.#routesTo(sourceIndex).map((route) => route.reduce(back, destRect));
  }

  override mapSourceRect(sourceRect: Rectangle, sourceIndex: number): Rectangle {
    const forth = (rect: Rectangle | undefined, { image, input }: Hop): Rectangle | undefined =>
      rect && intersect(image.mapSourceRect(rect, input), boundsOf(image.layout));
    return enclose(this.#routesTo(sourceIndex).map((route) => route.reduceRight(forth, sourceRect)));
  }

  override mapDestPoint(destPoint: Point, sourceIndex = 0): Point | undefined {
    const back = (point: Point | undefined, { image, input }: Hop): Point | undefined =>
      point && image.mapDestPoint(point, input);
    const places = this.#routesTo(sourceIndex).map((route) => route.reduce(back, destPoint));
    return placeWithin(this.sourceLayout(sourceIndex), places);
  }

  override mapSourcePoint(sourcePoint: Point, sourceIndex = 0): Point | undefined {
    const forth = (point: Point | undefined, { image, input }: Hop): Point | undefined =>
      point && image.mapSourcePoint(point, input);
    const places = this.#routesTo(sourceIndex).map((route) => route.reduceRight(forth, sourcePoint));
    return placeWithin(this.layout, places);
  }

  #routesTo(sourceIndex: number): Hop[][] {
    this.sourceLayout(sourceIndex);
    return this.#routes[sourceIndex];
  }

  override [RENDER](): never {
    throw new Error("the nodes of a composition compute its pixels");
  }
}

/** The OpImage of a node, to ask how it maps points, rectangles and tiles. A few operators must first read a source. */
export async function getRendering(node: RenderedOp, options?: RequestOptions): Promise<OpImage> {
  const [state, request] = [stateOf(node), requestOn(node, options)];
  if (!state.rendering.composition) return preparedImageOf(state, request);
  return new ComposedImage(state, await routesOf(state, request));
}
