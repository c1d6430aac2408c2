import type { NodeState } from "../graph/node-state.js";
import { type RenderedOp, stateOf } from "../graph/rendered-op.js";
import { boundsOf, type Layout } from "../image/layout.js";
import { contains, intersect, type Point, type Rectangle, rectangleBetween, union } from "../image/rectangle.js";
import { OpImage, type OpImageSetup, RENDER } from "../op-image/op-image.js";

function inputsOf({ rendering }: NodeState): OpImageSetup["inputs"] {
  return rendering.inputs.map(({ name, key, target }) => ({ name, key, layout: target.layout }));
}

/** Until a composed node has its properties, what it would be with stand-ins must do. */
function producerOf({ producer }: NodeState): NodeState {
  return producer.rendering.composition ? producerOf(producer.rendering.composition) : producer;
}

/** The OpImage that computes a node's pixels. Its inputs are those of the node's producer. */
export function imageOf(node: NodeState): OpImage {
  const state = producerOf(node);
  const { hash, layout, descriptor, definition, rendering } = state;
  const setup = { hash, layout, inputs: inputsOf(state), parameters: rendering.dataParameters };
  return descriptor.image?.({ ...setup, hints: definition.hints, prepared: undefined }) as OpImage;
}

/** One edge of a graph: an image, and which of its inputs. */
interface Hop {
  readonly image: OpImage;
  readonly input: number;
}

/** For each input of a composed node, every way from the result to it. */
function routesOf(composed: NodeState): Hop[][][] {
  const ends = composed.rendering.inputs.map(({ target }) => producerOf(target).hash);
  const routes = new Map(ends.map((hash): [string, Hop[][]] => [hash, []]));
  const descend = (state: NodeState, route: Hop[]): void => {
    const producer = producerOf(state);
    if (routes.get(producer.hash)?.push(route)) return;
    const image = imageOf(producer);
    producer.rendering.inputs.forEach(({ target }, input) => {
      descend(target, [...route, { image, input }]);
    });
  };
  descend(composed, []);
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

  constructor(state: NodeState) {
    super({ layout: state.layout, inputs: inputsOf(state) });
    this.#routes = routesOf(state);
  }

  override mapDestRect(destRect: Rectangle, sourceIndex: number): Rectangle {
    const back = (rect: Rectangle | undefined, { image, input }: Hop): Rectangle | undefined =>
      rect && intersect(image.mapDestRect(rect, input), boundsOf(image.inputs[input].layout));
    return enclose(this.#routesTo(sourceIndex).map((route) => route.reduce(back, destRect)));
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

/** The OpImage of a node, to ask how it maps points, rectangles and tiles. It computes nothing. */
export function getRendering(node: RenderedOp): OpImage {
  const state = stateOf(node);
  return state.rendering.composition ? new ComposedImage(state) : imageOf(state);
}
