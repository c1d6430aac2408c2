import { discard, Growable } from "@rastergraph/kernel";

/**
 * Traced lines or polygons as flat arrays, which cross threads as they are. A geometry has parts, a part has paths (a
 * line, or a shell and then its holes), and a path has coordinates. Each list of starts ends with the total.
 */
export interface PackedGeometries {
  /** One for each geometry. */
  readonly values: Float64Array;
  readonly geometryStarts: Int32Array;
  readonly partStarts: Int32Array;
  readonly pathStarts: Int32Array;
  /** x, y, x, y… in image coordinates. A ring repeats its first vertex. */
  readonly coordinates: Float64Array;
}

export type PackedKind = "lines" | "polygons";

/** The first of the geometry's coordinates. */
export function firstCoordinateOf({ geometryStarts, partStarts, pathStarts }: PackedGeometries, index: number): number {
  return pathStarts[partStarts[geometryStarts[index]]];
}

const FULL_COORDINATES = 2 ** 17;

export class GeometryPacker {
  readonly #values = new Growable("float64");
  readonly #geometryStarts = new Growable("int32");
  readonly #partStarts = new Growable("int32");
  readonly #pathStarts = new Growable("int32");
  readonly #coordinates = new Growable("float64");

  /** Whether it holds enough to be worth handing on. */
  get isFull(): boolean {
    return this.#coordinates.length >= FULL_COORDINATES;
  }

  /** Memory for a path that is added next, in the place where it will lie. A long one is then not held twice. */
  roomFor(length: number): Float64Array {
    const { items: outgrown, length: start } = this.#coordinates;
    const items = this.#coordinates.reserve(start + length + 2);
    if (items !== outgrown) discard(outgrown);
    return items.subarray(start, start + length);
  }

  /** Rings are given without the repeat of their first vertex. */
  add(value: number, parts: readonly (readonly Float64Array[])[], areRings: boolean): void {
    const coordinates = this.#coordinates;
    let room = coordinates.length;
    for (const paths of parts) for (const path of paths) room += path.length + 2;
    // At once, because growing step by step to a huge geometry would leave as much again behind.
    const items = coordinates.reserve(room);
    this.#values.push(value);
    this.#geometryStarts.push(this.#partStarts.length);
    for (const paths of parts) {
      this.#partStarts.push(this.#pathStarts.length);
      for (const path of paths) {
        const start = coordinates.length;
        items.set(path, start);
        items[start + path.length] = path[0];
        items[start + path.length + 1] = path[1];
        this.#pathStarts.push(start);
        coordinates.length += areRings ? path.length + 2 : path.length;
      }
    }
  }

  /** All that was added since the last call. */
  take(): PackedGeometries {
    this.#geometryStarts.push(this.#partStarts.length);
    this.#partStarts.push(this.#pathStarts.length);
    this.#pathStarts.push(this.#coordinates.length);
    return {
      values: this.#values.take(),
      geometryStarts: this.#geometryStarts.take(),
      partStarts: this.#partStarts.take(),
      pathStarts: this.#pathStarts.take(),
      coordinates: this.#coordinates.take(),
    };
  }
}

/** Positive for a ring that turns from +x towards +y. It need not repeat its first vertex. */
export function signedArea(ring: Float64Array): number {
  // Measured from the first vertex, so that a tiny ring far from the origin keeps its sign.
  const x0 = ring[0];
  const y0 = ring[1];
  let twice = 0;
  for (let i = 2; i + 3 < ring.length; i += 2) {
    twice += (ring[i] - x0) * (ring[i + 3] - y0) - (ring[i + 2] - x0) * (ring[i + 1] - y0);
  }
  return twice / 2;
}
