// How built-in kernels get tiles in the format they work in, and back. RasterAccessor is the public face of this.
import {
  addressOf,
  type Code,
  type DataType,
  defineRoutine,
  f32x4,
  f64x2,
  isFloat,
  repeatUpTo,
  routinesBy,
  Scratch,
  v128,
} from "@rastergraph/kernel";
import { type Allocator, combineMasks, convertTile, type Tile, validityOf } from "../image/tile.js";
import { expandPalette, type Palette } from "./palette.js";
import { bandOfTile, type SamplePlane, tileOfPlanes, UNCHANGED } from "./plane.js";
import { commonType } from "./raster-format-tag.js";

/** The plane itself if it has the type. Otherwise as a Formula would store it. */
export function accessPlane<T extends DataType>(scratch: Scratch, plane: SamplePlane, dataType: T): SamplePlane<T> {
  return plane.dataType === dataType
    ? (plane as SamplePlane<T>)
    : UNCHANGED.apply(scratch, plane.rect, dataType, plane);
}

/**
 * The tile with samples of a type, read through a palette if one is given. It is the tile itself where the formats
 * agree. Integer types round half up and clamp, and a NaN that they cannot hold becomes a masked pixel.
 */
export function accessTile(allocator: Allocator, given: Tile, dataType: DataType, palette?: Palette): Tile {
  const tile = palette ? expandPalette(allocator, given, palette) : given;
  const hasSimd = allocator instanceof Scratch && allocator.simd;
  if (tile.dataType === dataType || !hasSimd) return convertTile(allocator, tile, dataType);
  const planes = tile.masks.map((mask, band) => {
    const converted = accessPlane(allocator, { ...bandOfTile(tile, band), mask: undefined }, dataType);
    return { ...converted, mask: combineMasks(allocator, mask, converted.mask) };
  });
  return tileOfPlanes(planes);
}

/** A band whose only no-data is NaN, so that a kernel need read no mask. */
export interface BandValues extends SamplePlane {
  readonly hasNaN: boolean;
}

/** The band as it lies if it has no mask, and otherwise in the smaller float type that holds its samples. */
export function accessValues(scratch: Scratch, tile: Tile, band: number): BandValues {
  const plane = bandOfTile(tile, band);
  if (plane.mask) {
    return { ...UNCHANGED.apply(scratch, plane.rect, commonType([tile.dataType, "float32"]), plane), hasNaN: true };
  }
  const resident = { ...plane, samples: scratch.simd ? scratch.resident(plane.samples) : plane.samples };
  return { ...resident, hasNaN: holdsNaN(scratch, resident) };
}

/** As `validityOf`, but under SIMD the search for NaN, which mostly finds none, is several times faster. */
export function accessValidity(scratch: Scratch, tile: Tile, band: number): Uint8Array | undefined {
  return holdsNaN(scratch, bandOfTile(tile, band)) ? validityOf(scratch, tile, band) : tile.masks[band];
}

function holdsNaN(scratch: Scratch, { samples, dataType }: SamplePlane): boolean {
  if (!isFloat(dataType)) return false;
  const inVectors = scratch.simd ? samples.length & ~15 : 0;
  if (inVectors > 0 && scratch.call(searchForNaN(dataType), samples, inVectors) !== 0) return true;
  return samples.subarray(inVectors).includes(Number.NaN);
}

const searchForNaN = routinesBy((type: DataType) =>
  defineRoutine({
    name: `find_nan_${type}`,
    parameters: { samples: "in", length: "i32" },
    result: "i32",
    body: ({ samples, length }, local) => {
      const [end, values, found] = [local("i32"), local("v128"), local("v128")];
      const shape = type === "float32" ? f32x4 : f64x2;
      const test = (offset: number): Code[] => [
        values.set(v128.load(samples, offset)),
        found.set(v128.or(found, shape.ne(values, values))),
      ];
      return [
        end.set(addressOf(samples, length, type)),
        repeatUpTo(samples, end, 64, [0, 16, 32, 48].flatMap(test)),
        v128.any_true(found),
      ];
    },
  }),
);
