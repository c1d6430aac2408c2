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

/** Several nodes as one. Each still rounds and clamps its own result, so fusing changes no sample. */
export class FusedImage extends ExpressionOpImage {
  override readonly onlyMovesSamples: boolean;
  /** For each input, the members that read it and as which of their own inputs. */
  readonly #readers: { image: ExpressionOpImage; index: number }[][];
  readonly #gates: number[][];

  /** `members` are in computing order and end with the result. `outside` are the positions of the steps they read. */
  constructor(
    private readonly members: readonly Member[],
    private readonly outside: readonly number[],
    steps: readonly Step[],
  ) {
    const inputs = outside.map((position, key) => ({ name: "inputs", key, layout: steps[position].image.layout }));
    super({ layout: members[members.length - 1].image.layout, inputs });
    this.onlyMovesSamples = members.every(({ image }) => image.onlyMovesSamples);
    const inputAt = new Map(outside.map((position, input) => [position, input]));
    this.#readers = outside.map(() => []);
    // A gate holds for a step if it lies on every path from there to the result.
    const gates = new Map<number, number[]>();
    for (const { image, position, inputs: sources } of members.toReversed()) {
      sources.forEach((source, index) => {
        this.#readers[inputAt.get(source) ?? -1]?.push({ image, index });
        const own = image[GATES](index).flatMap((gate) => inputAt.get(sources[gate]) ?? []);
        const onThisPath = [...new Set([...(gates.get(position) ?? []), ...own])];
        gates.set(source, gates.get(source)?.filter((gate) => onThisPath.includes(gate)) ?? onThisPath);
      });
    }
    this.#gates = outside.map((position, input) => (gates.get(position) ?? []).filter((gate) => gate !== input));
  }

  override express(inputs: readonly PixelSource[]): readonly Value[] {
    const sources = new Map(this.outside.map((position, input) => [position, inputs[input]]));
    let bands: Expression[] = [];
    for (const { image, position, inputs: own } of this.members) {
      const { layout } = image;
      const values = image.express(own.map((source) => sources.get(source) as PixelSource));
      const results = values.map((value) => px.cast(value, layout.dataType));
      // A member is only ever read at the pixel itself, and within its bounds.
      sources.set(position, { layout, band: (band) => results[band], at: (band) => results[band] });
      bands = results;
    }
    return bands;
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
