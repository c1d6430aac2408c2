import type { PackedGeometries, PackedKind } from "../packed.js";
import { jstsClass, type Loose, loadJsts } from "./loading.js";
import type { JstsCoordinate, JstsGeometry } from "./types.js";

let PackedSequence: Loose;

/**
 * A CoordinateArraySequence that makes its Coordinate objects only when they are asked for. They take five times the
 * memory of the numbers, and longer to make than the tracing does. Once made they are the truth, as users may edit them.
 */
function definePackedSequence(): Loose {
  const Coordinate = jstsClass("geom/Coordinate");
  class Sequence {
    readonly #numbers: Float64Array;
    readonly #start: number;
    readonly #size: number;
    #objects: JstsCoordinate[] | undefined;

    constructor(numbers: Float64Array, start: number, end: number) {
      this.#numbers = numbers;
      this.#start = start;
      this.#size = (end - start) / 2;
    }

    /** The inherited methods all work on this. */
    get _coordinates(): JstsCoordinate[] {
      this.#objects ??= Array.from({ length: this.#size }, (_, i) => new Coordinate(this.getX(i), this.getY(i)));
      return this.#objects;
    }

    size(): number {
      return this.#objects?.length ?? this.#size;
    }

    getX(index: number): number {
      return this.#objects ? this.#objects[index].x : this.#numbers[this.#start + 2 * index];
    }

    getY(index: number): number {
      return this.#objects ? this.#objects[index].y : this.#numbers[this.#start + 2 * index + 1];
    }

    /** Lengths and areas are measured through `target`. */
    getCoordinate(index: number, target?: Loose): JstsCoordinate | undefined {
      if (!target) return this._coordinates[index];
      if (this.#objects) return target.setCoordinate(this.#objects[index]);
      target.x = this.getX(index);
      target.y = this.getY(index);
      target.z = Coordinate.NULL_ORDINATE;
      return undefined;
    }

    expandEnvelope(envelope: Loose): Loose {
      for (let i = 0; i < this.size(); i++) envelope.expandToInclude(this.getX(i), this.getY(i));
      return envelope;
    }
  }
  // Not by `extends`, because the base class's constructor would fill `_coordinates`.
  Object.setPrototypeOf(Sequence.prototype, jstsClass("geom/impl/CoordinateArraySequence").prototype);
  Object.assign(Sequence.prototype, { _dimension: 3, _measures: 0 });
  return Sequence;
}

export type Unpacker = (packed: PackedGeometries, index: number, userData: unknown) => JstsGeometry;

/** Loads jsts, and gives a function that makes one geometry. A polygon with one part is no MultiPolygon. */
export async function loadUnpacker(kind: PackedKind): Promise<Unpacker> {
  await loadJsts();
  PackedSequence ??= definePackedSequence();
  const factory = new (jstsClass("geom/GeometryFactory"))();
  const [LineString, LinearRing] = [jstsClass("geom/LineString"), jstsClass("geom/LinearRing")];
  const [Polygon, MultiPolygon] = [jstsClass("geom/Polygon"), jstsClass("geom/MultiPolygon")];
  const noPoints = new PackedSequence(new Float64Array(0), 0, 0);

  const sequenceOf = ({ coordinates, pathStarts }: PackedGeometries, path: number): Loose =>
    new PackedSequence(coordinates, pathStarts[path], pathStarts[path + 1]);
  const ringOf = (packed: PackedGeometries, path: number): Loose => {
    // The constructor's check that the ring is closed would make the Coordinate objects.
    const ring = new LinearRing(noPoints, factory);
    ring.init(sequenceOf(packed, path));
    return ring;
  };
  const partOf = (packed: PackedGeometries, part: number): Loose => {
    const first = packed.partStarts[part];
    if (kind === "lines") return new LineString(sequenceOf(packed, first), factory);
    const holes = [];
    for (let path = first + 1; path < packed.partStarts[part + 1]; path++) holes.push(ringOf(packed, path));
    return new Polygon(ringOf(packed, first), holes, factory);
  };
  return (packed, index, userData) => {
    const first = packed.geometryStarts[index];
    const length = packed.geometryStarts[index + 1] - first;
    const parts = (): Loose[] => Array.from({ length }, (_, i) => partOf(packed, first + i));
    const geometry = length === 1 ? partOf(packed, first) : new MultiPolygon(parts(), factory);
    geometry.setUserData(userData);
    return geometry;
  };
}
