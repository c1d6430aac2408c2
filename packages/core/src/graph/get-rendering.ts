import type { Request } from "../descriptor/descriptor.js";
import { boundsOf, type Layout } from "../image/layout.js";
import { contains, intersect, type Point, type Rectangle, rectangleBetween, union } from "../image/rectangle.js";
import { tileRectangle } from "../image/tile-grid.js";
import { OpImage, RENDER } from "../op-image/op-image.js";
import { imageOf, inputLayoutsOf, isOnlyForPixels } from "./image-of.js";
import { type NodeState, waitsForProperty } from "./node-state.js";
import { generateOnce } from "./properties.js";
import { type RenderedOp, type RequestOptions, requestOn, stateOf } from "./rendered-op.js";
import { settle } from "./settle.js";

async function preparedImageOf({ producer }: NodeState, request: Request): Promise<OpImage> {
  const { prepare } = producer.descriptor;
  if (!prepare || isOnlyForPixels(producer)) return imageOf(producer);
  return imageOf(producer, await generateOnce(producer, "prepared", request, console.warn, prepare));
}

/** One edge of a graph: an image, and which of its inputs. */
interface Hop {
  readonly image: OpImage;
  readonly input: number;
}

/** For each input of a composed node, every way from the result to it. */
async function routesOf(composed: NodeState, request: Request): Promise<Hop[][][]> {
  const ends = composed.rendering.inputs.map(({ target }) => target.producer.hash);
  const routes = new Map(ends.map((hash): [string, Hop[][]] => [hash, []]));
  const descend = async ({ producer }: NodeState, route: Hop[]): Promise<void> => {
    if (routes.get(producer.hash)?.push(route)) return;
    if (waitsForProperty(producer)) return descend(await settle(producer, request), route);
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
    super({ layout: state.layout, inputs: inputLayoutsOf(state) });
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
  const [given, request] = [stateOf(node), requestOn(node, options)];
  const state = waitsForProperty(given) ? await settle(given, request) : given;
  if (!state.rendering.composition) return preparedImageOf(state, request);
  return new ComposedImage(state, await routesOf(state, request));
}
