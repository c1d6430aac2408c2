// One band over a rectangle, as kernels read and write it.
import {
  type DataType,
  type Expression,
  isFloat,
  type KernelInput,
  PixelKernel,
  px,
  type SampleArray,
  type Scratch,
  type Value,
} from "@rastergraph/kernel";
import { areaOf, type Point, type Rectangle } from "../image/rectangle.js";
import { type Tile, tileOfSamples } from "../image/tile.js";

export interface SamplePlane<T extends DataType = DataType> {
  readonly rect: Rectangle;
  readonly dataType: T;
  readonly samples: SampleArray<T>;
  /** As in a tile. */
  readonly mask?: Uint8Array;
}

export function allocatePlane<T extends DataType>(scratch: Scratch, rect: Rectangle, dataType: T): SamplePlane<T> {
  return { rect, dataType, samples: scratch.allocate(dataType, areaOf(rect)) };
}

export function bandOfTile({ x, y, width, height, dataType, bands, masks }: Tile, band: number): SamplePlane {
  return { rect: { x, y, width, height }, dataType, samples: bands[band], mask: masks[band] };
}

/** The planes are of one rectangle and type. */
export function tileOfPlanes(planes: readonly SamplePlane[]): Tile {
  const { rect, dataType } = planes[0];
  const [bands, masks] = [planes.map(({ samples }) => samples), planes.map(({ mask }) => mask)];
  return tileOfSamples(rect, dataType, bands, masks);
}

/** The plane that holds, at each pixel, what this one holds at an offset from it. */
export function neighbourPlane(plane: SamplePlane, dx: number, dy: number): SamplePlane {
  return { ...plane, rect: { ...plane.rect, x: plane.rect.x - dx, y: plane.rect.y - dy } };
}

/** Where a pixel lies in row-major samples that cover a rectangle. */
export function indexIn(rect: Rectangle, { x, y }: Point): number {
  return (y - rect.y) * rect.width + x - rect.x;
}

/** Samples that cover `rect`, from the pixel `first` on, without a copy. */
function kernelInputOf(samples: SampleArray, rect: Rectangle, first: Point): KernelInput {
  return { samples: samples.subarray(indexIn(rect, first)), stride: rect.width };
}

/** One expression over planes of any types, on either back end. A masked sample reads as NaN. */
export class Formula {
  readonly #kernels = new Map<string, PixelKernel>();

  constructor(private readonly express: (...values: Expression[]) => Value) {}

  /** The planes cover `rect`. An integer result rounds half up, clamps, and is masked where it is NaN. */
  apply<T extends DataType>(scratch: Scratch, rect: Rectangle, type: T, ...planes: SamplePlane[]): SamplePlane<T> {
    const inputs = planes.flatMap((plane) =>
      (plane.mask ? [plane.samples, plane.mask] : [plane.samples]).map((each) => kernelInputOf(each, plane.rect, rect)),
    );
    const result = allocatePlane(scratch, rect, type);
    const mask = isFloat(type) ? undefined : scratch.allocate("uint8", areaOf(rect));
    const call = { ...rect, inputs, targets: [{ samples: result.samples, mask }] };
    return this.#kernelFor(type, planes).run(scratch, call) ? { ...result, mask } : result;
  }

  #kernelFor(type: DataType, planes: readonly SamplePlane[]): PixelKernel {
    const key = [type, ...planes.map(({ dataType, mask }) => (mask ? `masked ${dataType}` : dataType))].join();
    let kernel = this.#kernels.get(key);
    if (kernel) return kernel;
    let input = 0;
    const values = planes.map(({ dataType, mask }) => {
      const value = px.load(input++, dataType);
      return mask ? px.select(px.eq(px.load(input++, "bit"), 0), px.NO_DATA, value) : value;
    });
    kernel = new PixelKernel([{ value: px.cast(this.express(...values), type), type }]);
    this.#kernels.set(key, kernel);
    return kernel;
  }
}

export const UNCHANGED = new Formula((value) => value);
