import { type DataType, limitsOf, type SampleArray } from "@rastergraph/kernel";
import { param } from "../descriptor/param.js";
import { RasterGraphError } from "../errors.js";
import type { Layout } from "../image/layout.js";
import { Raster, tileOf } from "../image/raster.js";
import { contains, describeRectangle, type Rectangle } from "../image/rectangle.js";
import { cobbleTiles, HEAP, pasteTile, type Tile } from "../image/tile.js";
import { describeValue } from "../wording.js";
import { accessTile } from "./access.js";
import { packBitRows, unpackBitRows } from "./packed-bits.js";
import { indexIn } from "./plane.js";
import {
  checkSampleFormat,
  commonType,
  presentedType,
  RasterFormatTag,
  type SampleFormat,
  TAG_BITS,
  tagOfType,
  typeOfTag,
} from "./raster-format-tag.js";

const { COPIED, UNCOPIED, COPY_MASK, EXPANDED, UNEXPANDED, DEFAULTEXPANSION, EXPANSION_MASK } = TAG_BITS;

/** A format, or what has one as its layout: a node, an OpImage, or one of an OpImage's inputs. */
type Formatted = SampleFormat | { readonly layout: SampleFormat };

function formatIn(image: Formatted): SampleFormat {
  return checkSampleFormat("RasterAccessor", (Object(image) as { layout?: SampleFormat }).layout ?? (image as Layout));
}

function refuse(problem: string, code = "INVALID_ARGUMENT"): never {
  throw new RasterGraphError(code, `RasterAccessor: ${problem}`);
}

/**
 * Presents a rectangle of a raster as arrays of the type that an operator works in, so that one loop serves any mix of
 * sources. Sample (x, y) of band b, counted from the rectangle's corner, is
 * `getDataArray(b)[getBandOffset(b) + y * getScanlineStride() + x]`.
 */
export class RasterAccessor {
  static readonly DATATYPE_MASK: number = TAG_BITS.DATATYPE_MASK;
  static readonly COPY_MASK: number = COPY_MASK;
  static readonly COPIED: number = COPIED;
  static readonly UNCOPIED: number = UNCOPIED;
  static readonly EXPANSION_MASK: number = EXPANSION_MASK;
  static readonly DEFAULTEXPANSION: number = DEFAULTEXPANSION;
  static readonly EXPANDED: number = EXPANDED;
  static readonly UNEXPANDED: number = UNEXPANDED;
  static readonly TAG_BYTE_UNCOPIED: number = tagOfType("uint8");
  static readonly TAG_USHORT_UNCOPIED: number = tagOfType("uint16");
  static readonly TAG_SHORT_UNCOPIED: number = tagOfType("int16");
  static readonly TAG_INT_UNCOPIED: number = tagOfType("int32");
  static readonly TAG_FLOAT_UNCOPIED: number = tagOfType("float32");
  static readonly TAG_DOUBLE_UNCOPIED: number = tagOfType("float64");
  static readonly TAG_INT_COPIED: number = tagOfType("int32") | COPIED;
  static readonly TAG_FLOAT_COPIED: number = tagOfType("float32") | COPIED;
  static readonly TAG_DOUBLE_COPIED: number = tagOfType("float64") | COPIED;
  static readonly TAG_BYTE_EXPANDED: number = tagOfType("uint8") | EXPANDED;

  /** The ID of the cheapest format that holds the samples of all these images. It takes no notice of palettes. */
  static findCompatibleTag(sources: readonly Formatted[] | null, dest: Formatted): number {
    const types = [...(sources ?? []), dest].map((image) => presentedType(formatIn(image).dataType));
    const common = commonType(types);
    return tagOfType(common) | (types.every((type) => type === common) ? UNCOPIED : COPIED);
  }

  /** A tag for each source and then the destination. Palettes are expanded unless the destination has one too. */
  static findCompatibleTags(sources: readonly Formatted[] | null, dest: Formatted): RasterFormatTag[] {
    const formats = [...(sources ?? []), dest].map(formatIn);
    const expansion = formatIn(dest).palette ? UNEXPANDED : EXPANDED;
    const types = formats.map(({ palette, dataType }) => (palette && expansion === EXPANDED ? "uint8" : dataType));
    const common = commonType(types);
    return formats.map((format, index) => {
      const copying = presentedType(types[index]) === common ? UNCOPIED : COPIED;
      return new RasterFormatTag(format, tagOfType(common) | copying | (format.palette ? expansion : DEFAULTEXPANSION));
    });
  }

  readonly #stored: Tile;
  /** The raster's own tile, or a copy of just the rectangle. */
  readonly #presented: Tile;
  readonly #rect: Rectangle;
  readonly #isExpanded: boolean;
  #packed: Uint8Array | undefined;

  constructor(raster: Raster, rect: Rectangle, tag: RasterFormatTag, palette?: Layout["palette"] | null) {
    if (!(raster instanceof Raster)) refuse(`expected a Raster; found ${describeValue(raster)}`);
    if (!(tag instanceof RasterFormatTag)) refuse(`expected a RasterFormatTag; found ${describeValue(tag)}`);
    this.#rect = param.rectangle("").read("RasterAccessor", "rect", rect);
    this.#stored = tileOf(raster);
    if (!contains(this.#stored, rect)) {
      const whole = describeRectangle(this.#stored);
      refuse(`${describeRectangle(rect)} is not within the raster, which is ${whole}`, "OUT_OF_BOUNDS");
    }
    const id = tag.getFormatTagID();
    const [type, isCopied, expansion] = [typeOfTag(id), (id & COPY_MASK) === COPIED, id & EXPANSION_MASK];
    if (expansion === EXPANDED && !palette) refuse("the tag expands a palette. Pass layout.palette after the tag");
    const colours = (expansion === EXPANDED || (expansion === DEFAULTEXPANSION && isCopied)) && palette;
    this.#isExpanded = Boolean(colours);
    if (!isCopied && !colours && type !== presentedType(raster.dataType)) {
      refuse(`the tag is for ${type} samples as they lie; found ${raster.dataType}. Use findCompatibleTags`);
    }
    const copy = (): Tile => accessTile(HEAP, cobbleTiles(HEAP, [this.#stored], rect), type, colours || undefined);
    this.#presented = isCopied || colours ? copy() : this.#stored;
  }

  getX(): number {
    return this.#rect.x;
  }

  getY(): number {
    return this.#rect.y;
  }

  getWidth(): number {
    return this.#rect.width;
  }

  getHeight(): number {
    return this.#rect.height;
  }

  getNumBands(): number {
    return this.#presented.bands.length;
  }

  /** Of the arrays, which need not be that of the raster. */
  getDataType(): DataType {
    return presentedType(this.#presented.dataType);
  }

  getPixelStride(): number {
    return 1;
  }

  getScanlineStride(): number {
    return this.#presented.width;
  }

  /** The index of the rectangle's first sample in a band's array. */
  getBandOffset(band: number): number {
    this.getDataArray(band);
    return indexIn(this.#presented, this.#rect);
  }

  getBandOffsets(): number[] {
    return this.#presented.bands.map((_, band) => this.getBandOffset(band));
  }

  /** From a pixel's index to that of its sample in a band: 0, since each band has an array of its own. */
  getOffsetForBand(band: number): number {
    return this.getBandOffset(band) - this.getBandOffset(0);
  }

  getOffsetsForBands(): number[] {
    return this.#presented.bands.map(() => 0);
  }

  getDataArray(band: number): SampleArray {
    const samples = this.#presented.bands[band];
    return samples ?? refuse(`there is no band ${band} among ${this.getNumBands()}`, "OUT_OF_BOUNDS");
  }

  /** Indexed as the band's array: 1 where a pixel is valid. Undefined when all are. NaN is invalid regardless. */
  getMask(band: number): Uint8Array | undefined {
    this.getDataArray(band);
    return this.#presented.masks[band];
  }

  /** Null unless the data type is uint8. The other typed getters are alike. */
  getByteDataArrays(): Uint8Array[] | null {
    return this.#arraysOf("uint8");
  }

  getByteDataArray(band: number): Uint8Array | null {
    return this.#arrayOf(band, "uint8");
  }

  getShortDataArrays(): (Int16Array | Uint16Array)[] | null {
    return this.#arraysOf("int16") ?? this.#arraysOf("uint16");
  }

  getShortDataArray(band: number): Int16Array | Uint16Array | null {
    return this.#arrayOf(band, "int16") ?? this.#arrayOf(band, "uint16");
  }

  getIntDataArrays(): Int32Array[] | null {
    return this.#arraysOf("int32");
  }

  getIntDataArray(band: number): Int32Array | null {
    return this.#arrayOf(band, "int32");
  }

  getFloatDataArrays(): Float32Array[] | null {
    return this.#arraysOf("float32");
  }

  getFloatDataArray(band: number): Float32Array | null {
    return this.#arrayOf(band, "float32");
  }

  getDoubleDataArrays(): Float64Array[] | null {
    return this.#arraysOf("float64");
  }

  getDoubleDataArray(band: number): Float64Array | null {
    return this.#arrayOf(band, "float64");
  }

  isBinary(): boolean {
    return this.#stored.dataType === "bit" && this.#stored.bands.length === 1 && !this.#isExpanded;
  }

  /** Eight pixels to a byte, the leftmost in the top bit, and each row from a new byte. Null unless `isBinary`. */
  getBinaryDataArray(): Uint8Array | null {
    if (!this.isBinary()) return null;
    this.#packed ??= packBitRows(this.#stored.bands[0], this.#stored, this.#rect);
    return this.#packed;
  }

  /** Writes the array from `getBinaryDataArray` back. */
  copyBinaryDataToRaster(): void {
    if (this.#packed) unpackBitRows(this.#packed, this.#stored.bands[0], this.#stored, this.#rect);
  }

  isDataCopy(): boolean {
    return this.#presented !== this.#stored;
  }

  /** Whether the arrays can hold values that the raster cannot. */
  needsClamping(): boolean {
    const [least, most] = limitsOf(this.#stored.dataType);
    const [lowest, highest] = limitsOf(this.getDataType());
    return !this.#isExpanded && (lowest < least || highest > most);
  }

  /** Limits the rectangle's values to the range of the raster's type. */
  clampDataArrays(): void {
    const [least, most] = limitsOf(this.#stored.dataType);
    if (this.needsClamping()) this.#replaceSamples((value) => Math.min(most, Math.max(least, value)));
  }

  /** Writes the arrays back. Integer types round half up and clamp, and any value but 0 sets a bit. */
  copyDataToRaster(): void {
    if (this.#isExpanded) refuse("colours cannot be written back to a raster of palette indices");
    const { dataType } = this.#stored;
    if (dataType === "bit") this.#replaceSamples((value) => Math.abs(Math.sign(value)));
    if (this.isDataCopy()) pasteTile(HEAP, accessTile(HEAP, this.#presented, dataType), this.#stored);
  }

  #replaceSamples(replace: (value: number) => number): void {
    const { width, height } = this.#rect;
    const stride = this.getScanlineStride();
    for (const samples of this.#presented.bands) {
      for (let row = 0, start = this.getBandOffset(0); row < height; row++, start += stride) {
        for (let i = start; i < start + width; i++) samples[i] = replace(samples[i]);
      }
    }
  }

  #arraysOf<T extends DataType>(type: T): SampleArray<T>[] | null {
    return this.getDataType() === type ? ([...this.#presented.bands] as SampleArray<T>[]) : null;
  }

  #arrayOf<T extends DataType>(band: number, type: T): SampleArray<T> | null {
    return this.getDataType() === type ? (this.getDataArray(band) as SampleArray<T>) : null;
  }
}
