import {
  type Condition,
  type DataType,
  type Expression,
  isFloat,
  type KernelInput,
  type KernelTarget,
  PixelKernel,
  px,
  type SampleArray,
  type Scratch,
  type Value,
} from "@rastergraph/kernel";
import { describeSocket } from "../descriptor/source-links.js";
import { RasterGraphError } from "../errors.js";
import { boundsOf, type Layout, mayHaveMask } from "../image/layout.js";
import { areaOf, contains, type Point, type Rectangle, sameRectangle } from "../image/rectangle.js";
import { noDataTile, padTile, type Tile } from "../image/tile.js";
import type { ExpressionOpImage, PixelSource } from "./expression-op-image.js";

/** What one tile of an input needs of the kernel. */
interface InputState {
  readonly samples: "valid" | "masked" | "absent";
  readonly leavesBounds: boolean;
}

/** One array that a kernel reads. */
interface Tap {
  readonly input: number;
  readonly band: number;
  /** From the pixel being computed. Without it, the kernel picks from the whole tile. */
  readonly offset?: Point;
  readonly isMask: boolean;
}

/** The kernel for one state of the inputs. */
interface Variant {
  readonly taps: readonly Tap[];
  /** For each band, the band of an input that it repeats unchanged, if any. The kernel computes the rest. */
  readonly copies: readonly (Tap | undefined)[];
  readonly kernel: PixelKernel;
  readonly isNoData: boolean;
}

/** Whether a position, moved by an offset, lies in an image. By default it is the pixel's own. */
export function isWithin(
  { minX, minY, width, height }: Layout,
  dx: number,
  dy: number,
  x: Value = px.x,
  y: Value = px.y,
): Condition {
  const between = (position: Value, start: number, length: number): Condition =>
    px.and(px.ge(position, start), px.lt(position, start + length));
  return px.and(between(x, minX - dx, width), between(y, minY - dy, height));
}

/** A kernel's arguments are these, of each input's tile in turn. */
const TILE_ARGUMENTS = ["x", "y", "width"] as const;

function indexInTile(input: number, x: Value, y: Value): Expression {
  const [left, top, width] = TILE_ARGUMENTS.map((_, index) => px.argument(input * TILE_ARGUMENTS.length + index));
  return px.add(px.mul(px.sub(y, top), width), px.sub(x, left));
}

function buildVariant(image: ExpressionOpImage, states: readonly InputState[]): Variant {
  const taps: Tap[] = [];
  const reads = new Map<string, Expression>();
  const unchanged = new Map<Expression, Tap>();
  const sources = image.inputs.map(({ layout }, input): PixelSource => {
    const { samples, leavesBounds } = states[input];
    const read = (tap: Tap, fetch: (array: number, type: DataType) => Expression): Expression => {
      const value = fetch(taps.push(tap) - 1, layout.dataType);
      if (samples !== "masked") return value;
      return px.select(px.eq(fetch(taps.push({ ...tap, isMask: true }) - 1, "bit"), 0), px.NO_DATA, value);
    };
    const load = (band: number, dx: number, dy: number): Expression => {
      const tap = { input, band, offset: { x: dx, y: dy }, isMask: false };
      const value = read(tap, px.load);
      if (image.readsInPlace(input, boundsOf(layout)) && layout.dataType === image.layout.dataType)
        unchanged.set(value, tap);
      return value;
    };
    const checkBand = (band: number): void => {
      if (Number.isInteger(band) && band >= 0 && band < layout.numBands) return;
      const source = `"${describeSocket(image.inputs[input])}" has ${layout.numBands} band(s), counted from 0`;
      throw new RasterGraphError("OUT_OF_BOUNDS", `${source}; band ${band} was read`);
    };
    const at: PixelSource["at"] = (band, dx, dy, outside) => {
      checkBand(band);
      const key = `${input} ${band} ${dx} ${dy}`;
      const value = reads.get(key) ?? (samples === "absent" ? px.NO_DATA : load(band, dx, dy));
      reads.set(key, value);
      return outside === undefined || !leavesBounds ? value : px.select(isWithin(layout, dx, dy), value, outside);
    };
    const pick: PixelSource["pick"] = (band, x, y, outside = px.NO_DATA) => {
      checkBand(band);
      const index = indexInTile(input, x, y);
      const fetch = (array: number, type: DataType): Expression => px.pick(array, index, type);
      const value = samples === "absent" ? px.NO_DATA : read({ input, band, isMask: false }, fetch);
      return px.select(isWithin(layout, 0, 0, x, y), value, outside);
    };
    return { layout, at, pick, band: (band) => at(band, 0, 0) };
  });
  const type = image.layout.dataType;
  const values = image.express(sources).map((value) => px.cast(value, type));
  const copies = values.map((value) => unchanged.get(value));
  const kernel = new PixelKernel(values.filter((_, band) => !copies[band]).map((value) => ({ value, type })));
  return { taps, copies, kernel, isNoData: values.every((value) => value === px.NO_DATA) };
}

/** Runs an image's expressions over tiles. Tiles without masks get a kernel that reads none. */
export class TileKernel {
  readonly #variants = new Map<string, Variant>();

  constructor(private readonly image: ExpressionOpImage) {}

  get fallback(): string | undefined {
    return this.#variant(this.image.inputs.map(() => ({ samples: "valid", leavesBounds: false }))).kernel.fallback;
  }

  render(
    rect: Rectangle,
    inputs: readonly (Tile | undefined)[],
    scratch: Scratch,
    destination?: readonly SampleArray[],
  ): Tile {
    const { image } = this;
    const { dataType } = image.layout;
    const frames = inputs.map((_, input) => image.mapDestRect(rect, input));
    const { taps, copies, kernel, isNoData } = this.#variant(this.#statesOf(inputs, frames));
    if (isNoData) return noDataTile(scratch, rect, image.layout);

    const tiles = inputs.map((tile, input) => tile && padTile(scratch, tile, frames[input])) as Tile[];
    const targets = copies.map((copy, band): KernelTarget => {
      if (copy) return { samples: tiles[copy.input].bands[copy.band], mask: tiles[copy.input].masks[copy.band] };
      const mask = isFloat(dataType) ? undefined : scratch.allocate("uint8", areaOf(rect));
      return { samples: destination?.[band] ?? scratch.allocate(dataType, areaOf(rect)), mask };
    });
    const computed = targets.filter((_, band) => !copies[band]);
    const { x, y, width, height } = rect;
    const places = frames.flatMap((frame) => TILE_ARGUMENTS.map((name) => frame[name]));
    const masked =
      computed.length > 0 &&
      kernel.run(scratch, {
        x,
        y,
        width,
        height,
        inputs: connect(taps, tiles, rect, scratch),
        targets: computed,
        arguments: places,
      });
    const masks = targets.map(({ mask }, band) => (masked || copies[band] ? mask : undefined));
    const { asStored, allNoData }: Partial<Tile> = image.onlyMovesSamples ? tiles[0] : {};
    return { x, y, width, height, dataType, bands: targets.map(({ samples }) => samples), masks, asStored, allNoData };
  }

  #statesOf(inputs: readonly (Tile | undefined)[], frames: readonly Rectangle[]): InputState[] {
    const hasMask = inputs.map((tile) => tile?.masks.some((mask) => mask !== undefined));
    const anyHasMask = hasMask.includes(true);
    return this.image.inputs.map(({ layout }, input) => {
      const leavesBounds = !contains(boundsOf(layout), frames[input]);
      const isEmpty = inputs[input]?.allNoData && !this.image.onlyMovesSamples;
      if (!inputs[input] || isEmpty) return { samples: "absent", leavesBounds };
      // Reading the masks that may be there along with those that are spares a kernel for each combination.
      const isMasked = leavesBounds || hasMask[input] || (anyHasMask && mayHaveMask(layout));
      return { samples: isMasked ? "masked" : "valid", leavesBounds };
    });
  }

  #variant(states: readonly InputState[]): Variant {
    const key = states.map(({ samples, leavesBounds }) => `${samples} ${leavesBounds}`).join();
    const variant = this.#variants.get(key) ?? buildVariant(this.image, states);
    this.#variants.set(key, variant);
    return variant;
  }
}

function connect(taps: readonly Tap[], tiles: readonly Tile[], rect: Rectangle, scratch: Scratch): KernelInput[] {
  const residents = new Map<SampleArray, SampleArray>();
  return taps.map(({ input, band, offset, isMask }) => {
    const tile = tiles[input];
    let array = (isMask ? tile.masks[band] : tile.bands[band]) ?? scratch.allocate("uint8", areaOf(tile)).fill(1);
    // A band that is read at several offsets is copied into WebAssembly memory once, and not for each.
    if (scratch.simd && !(offset && sameRectangle(tile, rect))) {
      residents.set(array, residents.get(array) ?? scratch.resident(array));
      array = residents.get(array) as SampleArray;
    }
    const first = offset ? (rect.y + offset.y - tile.y) * tile.width + rect.x + offset.x - tile.x : 0;
    return { samples: array.subarray(first), stride: tile.width };
  });
}
