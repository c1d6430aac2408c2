const POINT = new Float64Array(2);
const POINT_BITS = new Int32Array(POINT.buffer);

function hashOf(x: number, y: number): number {
  // Adding 0 turns -0 into 0.
  POINT[0] = x + 0;
  POINT[1] = y + 0;
  let hash = 0;
  for (let i = 0; i < 4; i++) hash = mix(hash ^ POINT_BITS[i]);
  return hash;
}

/** Scrambles a 32-bit integer. */
export function mix(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x9e3779b1);
  return Math.imul(once ^ (once >>> 15), 0x85ebca6b) ^ (once >>> 13);
}

/** Numbers distinct points from 0. A Map would need a string for each. */
export class PointIndex {
  readonly xs: number[] = [];
  readonly ys: number[] = [];
  /** Open addressing: a point's number plus 1, or 0 where the slot is free. */
  readonly #slots: Int32Array;

  constructor(mostPoints: number) {
    this.#slots = new Int32Array(2 ** (33 - Math.clz32(mostPoints)));
  }

  numberOf(x: number, y: number): number {
    const slots = this.#slots;
    for (let hash = hashOf(x, y); ; hash++) {
      const slot = hash & (slots.length - 1);
      if (slots[slot] === 0) {
        this.xs.push(x);
        slots[slot] = this.ys.push(y);
      }
      const point = slots[slot] - 1;
      if (this.xs[point] === x && this.ys[point] === y) return point;
    }
  }
}
