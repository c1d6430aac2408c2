const POINT = new Float64Array(2);
const POINT_BITS = new Int32Array(POINT.buffer);

export function hashOfPoint(x: number, y: number): number {
  // Adding 0 turns -0 into 0.
  POINT[0] = x + 0;
  POINT[1] = y + 0;
  return mix(mix(POINT_BITS[0] ^ POINT_BITS[1]) ^ POINT_BITS[2] ^ POINT_BITS[3]);
}

/** A power of two that leaves a hash table at most half full. */
export function slotsFor(entries: number): number {
  return 1 << (33 - Math.clz32(entries));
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
    this.#slots = new Int32Array(slotsFor(mostPoints));
  }

  numberOf(x: number, y: number): number {
    const slots = this.#slots;
    for (let hash = hashOfPoint(x, y); ; hash++) {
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
