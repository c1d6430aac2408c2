// How built-in kernels get tiles in the format they work in, and back. RasterAccessor is the public face of this.
import {
  addressOf,
  bytesPerSample,
  type Code,
  type DataType,
  defineRoutine,
  f32x4,
  f64,
  f64x2,
  i8x16,
  i32x4,
  isFloat,
  type Local,
  limitsOf,
  loadPairAsFloat64,
  repeatUpTo,
  routinesBy,
  Scratch,
  v128,
} from "@rastergraph/kernel";
import { type Allocator, allocateTile, convertTile, type Tile, validityOf } from "../image/tile.js";
import { expandPalette, type Palette } from "./palette.js";

const hasSimd = (allocator: Allocator): allocator is Scratch => allocator instanceof Scratch && allocator.simd;

/**
 * The tile with samples of a type, read through a palette if one is given. It is the tile itself where the formats
 * agree. Integer types round half up and clamp, and a NaN that they cannot hold becomes a masked pixel.
 */
export function accessTile(allocator: Allocator, given: Tile, dataType: DataType, palette?: Palette): Tile {
  const tile = palette ? expandPalette(allocator, given, palette) : given;
  if (tile.dataType === dataType || !hasSimd(allocator)) return convertTile(allocator, tile, dataType);
  const converted = allocateTile(allocator, tile, { dataType, numBands: tile.bands.length });
  tile.bands.forEach((samples, band) => {
    allocator.call(conversion(`${tile.dataType}_to_${dataType}`), samples, samples.length, converted.bands[band]);
    converted.masks[band] = isFloat(dataType) ? tile.masks[band] : accessValidity(allocator, tile, band);
  });
  return converted;
}

/** As `validityOf`, but under SIMD the search for NaN, which mostly finds none, is several times faster. */
export function accessValidity(allocator: Allocator, tile: Tile, band: number): Uint8Array | undefined {
  const samples = tile.bands[band];
  if (!isFloat(tile.dataType) || !hasSimd(allocator)) return validityOf(allocator, tile, band);
  const inVectors = samples.length & ~15;
  const hasNaN =
    allocator.call(searchForNaN(tile.dataType), samples, inVectors) !== 0 ||
    samples.subarray(inVectors).includes(Number.NaN);
  return hasNaN ? validityOf(allocator, tile, band) : tile.masks[band];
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

interface Rounding {
  readonly half: Local;
  readonly least: Local;
  readonly most: Local;
}

/** Stores an `f64x2` as two samples of any type, as `toSample` would. */
function storePair(type: DataType, address: Code, pair: Code, { half, least, most }: Rounding): Code {
  if (type === "float64") return v128.store(address, pair);
  if (type === "float32") return v128.store64_lane(0, address, f32x4.demote_f64x2_zero(pair));
  const clamped = f64x2.pmin(f64x2.pmax(f64x2.floor(f64x2.add(pair, half)), least), most);
  const words = type === "uint32" ? i32x4.trunc_sat_f64x2_u_zero(clamped) : i32x4.trunc_sat_f64x2_s_zero(clamped);
  const bytes = bytesPerSample(type);
  if (bytes === 4) return v128.store64_lane(0, address, words);
  const lowBytes = Array.from({ length: 16 }, (_, at) => (4 * Math.floor(at / bytes) + (at % bytes)) % 16);
  const packed = i8x16.shuffle(words, half, lowBytes);
  return bytes === 2 ? v128.store32_lane(0, address, packed) : v128.store16_lane(0, address, packed);
}

const conversion = routinesBy((types: `${DataType}_to_${DataType}`) => {
  const [from, to] = types.split("_to_") as DataType[];
  return defineRoutine({
    name: `convert_${types}`,
    parameters: { samples: "in", length: "i32", converted: "out" },
    body: ({ samples, length, converted }, local) => {
      const index = local("i32");
      const rounding = { half: local("v128"), least: local("v128"), most: local("v128") };
      const [least, most] = limitsOf(to);
      const pair = loadPairAsFloat64(from, addressOf(samples, index, from));
      return [
        rounding.half.set(f64x2.splat(f64.const(0.5))),
        rounding.least.set(f64x2.splat(f64.const(least))),
        rounding.most.set(f64x2.splat(f64.const(most))),
        repeatUpTo(index, length, 2, [storePair(to, addressOf(converted, index, to), pair, rounding)]),
      ];
    },
  });
});
