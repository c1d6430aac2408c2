import { isFloat, limitsOf } from "@rastergraph/kernel";
import { TAGS } from "../../tiff/tags.js";
import { type Field, textField } from "./directories.js";
import { bitsPerSample, maskImageOf, type StoredImage, tileCountOf } from "./stored-image.js";

const COMPRESSION = { NONE: 1, LZW: 5, DEFLATE: 8 } as const;
const PHOTOMETRIC = { grey: 1, rgb: 2, palette: 3, mask: 4 } as const;
const SAMPLE_FORMAT = { unsigned: 1, signed: 2, float: 3 } as const;
const SUBFILE = { overview: 1, mask: 4 } as const;
const PREDICTOR = { differences: 2, float: 3 } as const;
const UNASSOCIATED_ALPHA = 2;

/** Where the tiles of one image lie in a file. */
export class TileIndex {
  readonly offsets: Float64Array;
  readonly lengths: Uint32Array;

  constructor(count: number) {
    this.offsets = new Float64Array(count);
    this.lengths = new Uint32Array(count);
  }
}

/** An image with its tiles, and then those of its mask if it has one. */
export interface PlacedImage {
  readonly image: StoredImage;
  readonly planes: readonly TileIndex[];
}

export function emptyPlanesOf(image: StoredImage): TileIndex[] {
  return Array.from({ length: image.hasMask ? 2 : 1 }, () => new TileIndex(tileCountOf(image)));
}

const shorts = (tag: number, values: ArrayLike<number>): Field => ({ tag, type: "short", values });
const longs = (tag: number, values: ArrayLike<number>): Field => ({ tag, type: "long", values });

function colourFields({ numBands, dataType, palette, hasAlpha }: StoredImage): Field[] {
  if (palette) {
    const size = 2 ** bitsPerSample(dataType);
    const channel = (at: number): number => 257 * (palette[at % size]?.[Math.floor(at / size)] ?? 0);
    const colours = Uint16Array.from({ length: 3 * size }, (_, at) => channel(at));
    return [shorts(TAGS.PhotometricInterpretation, [PHOTOMETRIC.palette]), shorts(TAGS.ColorMap, colours)];
  }
  const isRgb = numBands === 4 ? hasAlpha || dataType === "uint8" : numBands === 3 && dataType === "uint8";
  const extras = new Uint16Array(numBands - (isRgb ? 3 : 1)).fill(hasAlpha ? UNASSOCIATED_ALPHA : 0);
  const photometric = shorts(TAGS.PhotometricInterpretation, [isRgb ? PHOTOMETRIC.rgb : PHOTOMETRIC.grey]);
  return extras.length > 0 ? [photometric, shorts(TAGS.ExtraSamples, extras)] : [photometric];
}

function spellNoData(value: number): string {
  return Number.isNaN(value) ? "nan" : String(value).replace("Infinity", "inf");
}

function fieldsOf(image: StoredImage, tiles: TileIndex, subfile: number): Field[] {
  const { numBands, dataType, noData } = image;
  const forEachBand = (value: number): Uint16Array => new Uint16Array(numBands).fill(value);
  const kind = isFloat(dataType) ? "float" : limitsOf(dataType)[0] < 0 ? "signed" : "unsigned";
  const predictor = isFloat(dataType) ? PREDICTOR.float : PREDICTOR.differences;
  return [
    ...(subfile === 0 ? [] : [longs(TAGS.NewSubfileType, [subfile])]),
    longs(TAGS.ImageWidth, [image.width]),
    longs(TAGS.ImageLength, [image.height]),
    shorts(TAGS.SamplesPerPixel, [numBands]),
    shorts(TAGS.BitsPerSample, forEachBand(bitsPerSample(dataType))),
    shorts(TAGS.SampleFormat, forEachBand(SAMPLE_FORMAT[kind])),
    shorts(TAGS.PlanarConfiguration, [1]),
    shorts(TAGS.Compression, [COMPRESSION[image.compression]]),
    ...(image.usesPredictor ? [shorts(TAGS.Predictor, [predictor])] : []),
    ...(subfile & SUBFILE.mask ? [shorts(TAGS.PhotometricInterpretation, [PHOTOMETRIC.mask])] : colourFields(image)),
    shorts(TAGS.TileWidth, [image.tileSize]),
    shorts(TAGS.TileLength, [image.tileSize]),
    { tag: TAGS.TileOffsets, type: "offset", values: tiles.offsets },
    longs(TAGS.TileByteCounts, tiles.lengths),
    ...(noData === undefined ? [] : [textField(TAGS.GDAL_NODATA, spellNoData(noData))]),
  ];
}

/** In GDAL's order: the image, its mask, the overviews, their masks. */
export function directoriesOf([full, ...overviews]: readonly PlacedImage[], geoFields: readonly Field[]): Field[][] {
  const maskOf = ({ image, planes }: PlacedImage, subfile: number): Field[][] =>
    image.hasMask ? [fieldsOf(maskImageOf(image), planes[1], subfile | SUBFILE.mask)] : [];
  return [
    [...fieldsOf(full.image, full.planes[0], 0), ...geoFields],
    ...maskOf(full, 0),
    ...overviews.map(({ image, planes }) => fieldsOf(image, planes[0], SUBFILE.overview)),
    ...overviews.flatMap((overview) => maskOf(overview, SUBFILE.overview)),
  ];
}
