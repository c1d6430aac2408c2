import type { Step } from "../engine/plan.js";
import { boundsOf } from "../image/layout.js";
import { contains } from "../image/rectangle.js";
import { GATES } from "../op-image/op-image.js";
import { ExpressionOpImage } from "./expression-op-image.js";
import { FusedImage, type Member } from "./fused-image.js";

/** Keeps kernels quick to compile. A longer chain becomes several, and those that are alike share their code. */
const MOST_BANDS_IN_A_GROUP = 128;

interface Group {
  /** The result first. */
  readonly members: Member[];
  bands: number;
}

/** Whether a reader needs its input only at the pixel itself, and only where the input exists. */
function readsInPlace({ image }: Member, index: number): boolean {
  const bounds = boundsOf(image.layout);
  const isGate = image.inputs.some((_, other) => image[GATES](other).includes(index));
  return image.readsInPlace(index, bounds) && !isGate && contains(boundsOf(image.inputs[index].layout), bounds);
}

/**
 * The groups of steps that each make one kernel, with their members in computing order. A step joins a group when
 * nothing else reads it, so a diamond fuses whole and nothing is computed twice. `results` are read from outside.
 */
export function findGroups(steps: readonly Step[], results: readonly number[]): Member[][] {
  const groups: Group[] = [];
  // The one group that reads a step, or null where the step must make tiles of its own.
  const readers = new Map<number, Group | null>(results.map((position) => [position, null]));
  for (let position = steps.length - 1; position >= 0; position--) {
    const step = steps[position];
    if (step.isPrepared || !(step.image instanceof ExpressionOpImage)) {
      for (const input of step.inputs) readers.set(input, null);
      continue;
    }
    const member = { ...step, image: step.image, position };
    const { numBands } = step.image.layout;
    let group = step.keepsTiles ? null : readers.get(position);
    if (!group || group.bands + numBands > MOST_BANDS_IN_A_GROUP) {
      group = { members: [], bands: 0 };
      groups.push(group);
    }
    group.members.push(member);
    group.bands += numBands;
    for (const [index, input] of step.inputs.entries()) {
      const isOnlyReader = !readers.has(input) || readers.get(input) === group;
      readers.set(input, isOnlyReader && readsInPlace(member, index) ? group : null);
    }
  }
  return groups.reverse().map(({ members }) => members.reverse());
}

/** The step that computes a group's result straight from the steps outside the group. */
export function fuseGroup(members: readonly Member[], steps: readonly Step[]): Member {
  const result = members[members.length - 1];
  if (members.length === 1) return result;
  const image = new FusedImage(members, steps);
  return { ...result, inputs: image.outside, fused: members.slice(0, -1).map(({ hash }) => hash), image };
}
