import { type Expression, px, type Value } from "@rastergraph/kernel";
import type { Step } from "../engine/plan.js";
import { type Rectangle, union } from "../image/rectangle.js";
import { GATES, IS_BLANK } from "../op-image/op-image.js";
import { ExpressionOpImage, type PixelSource } from "./expression-op-image.js";

/** A step whose image is written as expressions, and its position among the job's steps. */
export interface Member extends Step {
  readonly image: ExpressionOpImage;
  readonly position: number;
}

/**
 * The steps that a group reads, and for each member's inputs their place among those. Members share a place, except
 * where one picks: its rectangle may lie far from the others.
 */
function wire(members: readonly Member[]): { outside: number[]; places: (number | undefined)[][] } {
  const inside = new Set(members.map(({ position }) => position));
  const outside: number[] = [];
  const shared = new Map<number, number>();
  const places = members.map(({ image, inputs }) =>
    inputs.map((source, index) => {
      if (inside.has(source)) return undefined;
      if (image.picksFrom(index)) return outside.push(source) - 1;
      if (!shared.has(source)) shared.set(source, outside.push(source) - 1);
      return shared.get(source);
    }),
  );
  return { outside, places };
}

/** Several nodes as one. Each still rounds and clamps its own result, so fusing changes no sample. */
export class FusedImage extends ExpressionOpImage {
  override readonly onlyMovesSamples: boolean;
  /** For each input, the position of its step. */
  readonly outside: readonly number[];
  readonly #places: readonly (number | undefined)[][];
  /** For each input, the members that read it and as which of their own inputs. */
  readonly #readers: { image: ExpressionOpImage; index: number }[][];
  readonly #gates: number[][];

  /** `members` are in computing order and end with the result. */
  constructor(
    private readonly members: readonly Member[],
    steps: readonly Step[],
  ) {
    const { outside, places } = wire(members);
    const inputs = outside.map((position, key) => ({ name: "inputs", key, layout: steps[position].image.layout }));
    super({ layout: members[members.length - 1].image.layout, inputs });
    this.onlyMovesSamples = members.every(({ image }) => image.onlyMovesSamples);
    this.outside = outside;
    this.#places = places;
    this.#readers = outside.map(() => []);
    // A gate holds for a step if it lies on every path from there to the result.
    const gates = new Map<number, number[]>();
    for (let member = members.length - 1; member >= 0; member--) {
      const { image, position, inputs: sources } = members[member];
      sources.forEach((source, index) => {
        this.#readers[places[member][index] ?? -1]?.push({ image, index });
        const own = image[GATES](index).flatMap((gate) => places[member][gate] ?? []);
        const onThisPath = [...new Set([...(gates.get(position) ?? []), ...own])];
        gates.set(source, gates.get(source)?.filter((gate) => onThisPath.includes(gate)) ?? onThisPath);
      });
    }
    this.#gates = outside.map((position, input) => (gates.get(position) ?? []).filter((gate) => gate !== input));
  }

  override express(inputs: readonly PixelSource[]): readonly Value[] {
    const computed = new Map<number, PixelSource>();
    let bands: Expression[] = [];
    for (const [member, { image, position, inputs: own }] of this.members.entries()) {
      const { layout } = image;
      const sources = own.map((source, index) => inputs[this.#places[member][index] ?? -1] ?? computed.get(source));
      const results = image.express(sources).map((value) => px.cast(value, layout.dataType));
      // A member is only ever read at the pixel itself, and within its bounds.
      const band = (index: number): Expression => results[index];
      computed.set(position, { layout, band, at: band, pick: band });
      bands = results;
    }
    return bands;
  }

  override picksFrom(input: number): boolean {
    return this.#readers[input].some(({ image, index }) => image.picksFrom(index));
  }

  override mapDestRect(destRect: Rectangle, input: number): Rectangle {
    return this.#readers[input].map(({ image, index }) => image.mapDestRect(destRect, index)).reduce(union);
  }

  override [GATES](input: number): readonly number[] {
    return this.#gates[input];
  }

  override [IS_BLANK](rect: Rectangle, isInputBlank: (input: number) => boolean): boolean {
    const blank = new Set(this.outside.filter((_, input) => isInputBlank(input)));
    for (const { image, position, inputs } of this.members)
      if (image[IS_BLANK](rect, (input) => blank.has(inputs[input]))) blank.add(position);
    return blank.has(this.members[this.members.length - 1].position);
  }
}
