import type { SampleArray } from "@rastergraph/kernel";
import { boundsOf } from "../image/layout.js";
import { intersect, type Rectangle, rectangleBetween, union } from "../image/rectangle.js";
import { digestOf } from "./hash.js";
import { imageOf } from "./image-of.js";
import { inDependencyOrder, type NodeState } from "./node-state.js";
import { writtenTilesOf } from "./tile-versions.js";

type Versions = readonly [before: NodeState, after: NodeState];

const keyOf = ([before, after]: Versions): string => `${before.producer.hash} ${after.producer.hash}`;

/** The versions of each input, if they are all that differs and each pixel depends on a known part of them. */
function pairInputs([{ producer: before }, { producer: after }]: Versions): Versions[] | undefined {
  const outline = ({ operationHash, layout, rendering }: NodeState): string =>
    digestOf([operationHash, layout, rendering.inputs.map(({ name, key, target }) => [name, key, target.layout])]).hash;
  if (!after.operationHash || after.rendering.inputs.length === 0 || outline(before) !== outline(after)) return;
  return after.rendering.inputs.map(({ target }, index) => [before.rendering.inputs[index].target, target]);
}

function unionOf(parts: readonly Rectangle[]): Rectangle | undefined {
  return parts.length > 0 ? parts.reduce(union) : undefined;
}

function differOnlyByWrites([{ producer: before }, { producer: after }]: Versions): boolean {
  return after.rendering.inputs.length === 0 && after.unwrittenHash === before.unwrittenHash;
}

function differingPart(tile: Rectangle, before: SampleArray, after: SampleArray): Rectangle[] {
  let [left, top, right, bottom] = [tile.width, tile.height, 0, 0];
  for (let i = 0; i < after.length; i++) {
    if (Object.is(before[i], after[i])) continue;
    const [column, row] = [i % tile.width, Math.floor(i / tile.width)];
    [left, right] = [Math.min(left, column), Math.max(right, column + 1)];
    [top, bottom] = [Math.min(top, row), row + 1];
  }
  return right > 0 ? [rectangleBetween(tile.x + left, tile.y + top, tile.x + right, tile.y + bottom)] : [];
}

function rewrittenParts(versions: Versions): Rectangle[] {
  const [before, after] = versions.map(
    ({ producer }) => new Map(writtenTilesOf(producer).map((tile) => [`${tile.x},${tile.y}`, tile])),
  );
  return [...new Map([...before, ...after])].flatMap(([place, tile]) => {
    const [was, is] = [before, after].map((tiles) => tiles.get(place)?.bands ?? tile.original);
    return was === is ? [] : is.flatMap((samples, band) => differingPart(tile, was[band], samples));
  });
}

/** Works out where the pixels of nodes may differ after an edit, by carrying the difference down the graph. */
export class ChangedRegions {
  readonly #regions = new Map<string, Rectangle | undefined>();

  between(versions: Versions): Rectangle | undefined {
    const isOpen = (each: Versions): boolean =>
      each[0].producer.hash !== each[1].producer.hash && !this.#regions.has(keyOf(each));
    const open = inDependencyOrder([versions].filter(isOpen), (each) => pairInputs(each)?.filter(isOpen) ?? [], keyOf);
    for (const each of open) this.#regions.set(keyOf(each), this.#carryDown(each));
    return this.#regions.get(keyOf(versions));
  }

  #carryDown(versions: Versions): Rectangle | undefined {
    const [before, after] = versions.map(({ layout }) => boundsOf(layout));
    if (differOnlyByWrites(versions)) return unionOf(rewrittenParts(versions));
    const inputs = pairInputs(versions);
    if (!inputs) return union(before, after);
    const image = imageOf(versions[1].producer);
    const parts = inputs.flatMap((input, index) => {
      const region = this.#regions.get(keyOf(input));
      return (region && intersect(image.mapSourceRect(region, index), after)) ?? [];
    });
    return unionOf(parts);
  }
}
