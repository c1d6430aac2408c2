// The tags that say where an image's blocks are, and how they are coded.
import { tileColumns, tileRows } from "@rastergraph/core";
import { toShared } from "@rastergraph/kernel";
import {
  type BlockFormat,
  type CodecSettings,
  LARGEST_WHOLE,
  LONGEST_SIDE,
  type SampleFormat,
  type StoredImage,
  storedImageIn,
} from "../blocks/block-format.js";
import { CODECS, type Codec, type CodecName } from "../blocks/codecs.js";
import { refuseDamage, refuseForm } from "../raster/refusals.js";
import type { Directory } from "./directory.js";
import type { Tag } from "./tags.js";

const MOST_BANDS = 65535;
const SAMPLE_KINDS: Readonly<Record<number, SampleFormat["kind"]>> = { 1: "uint", 2: "int", 3: "float", 4: "uint" };
const YCBCR = 6;

const COMPRESSIONS: Readonly<Record<number, CodecName | undefined>> = {
  1: "uncompressed",
  2: "CCITT",
  3: "CCITT group 3",
  4: "CCITT group 4",
  5: "LZW",
  7: "JPEG",
  8: "deflate",
  32773: "PackBits",
  32946: "deflate",
  34887: "LERC",
  50000: "ZSTD",
  50001: "WebP",
};

const UNREADABLE_COMPRESSIONS: Readonly<Record<number, string | undefined>> = {
  6: "JPEG of before TIFF 6",
  33003: "JPEG 2000",
  33005: "JPEG 2000",
  34712: "JPEG 2000",
  34925: "LZMA",
  50002: "JPEG XL",
  52546: "JPEG XL",
};

export function positiveTag(directory: Directory, tag: Tag, fallback?: number, most = LONGEST_SIDE): number {
  const value = directory.number(tag) ?? fallback;
  if (value !== undefined && Number.isInteger(value) && value > 0 && value <= most) return value;
  return refuseDamage(directory.file.name, `its ${tag} is ${value ?? "missing"}`);
}

export function bandCountOf(directory: Directory): number {
  return positiveTag(directory, "SamplesPerPixel", 1, MOST_BANDS);
}

function readSampleFormat(directory: Directory): SampleFormat {
  const { name } = directory.file;
  const isMixed = (tag: Tag): boolean => directory.numbers(tag)?.some((each, _, all) => each !== all[0]) ?? false;
  if (isMixed("BitsPerSample") || isMixed("SampleFormat")) refuseForm(name, "bands of different types");
  const bits = positiveTag(directory, "BitsPerSample", 1);
  const kind =
    SAMPLE_KINDS[positiveTag(directory, "SampleFormat", 1)] ??
    refuseForm(name, "complex samples (converting keeps their real part)", "-ot Float64");
  if (kind === "float" ? ![16, 24, 32, 64].includes(bits) : bits > 64) refuseForm(name, `${kind}${bits} samples`);
  return { kind, bits, littleEndian: directory.littleEndian };
}

function readCodec(directory: Directory): CodecName {
  const compression = positiveTag(directory, "Compression", 1);
  const unreadable = UNREADABLE_COMPRESSIONS[compression] ?? `number ${compression}`;
  return COMPRESSIONS[compression] ?? refuseForm(directory.file.name, `the compression ${unreadable}`);
}

type Coding = CodecSettings & Pick<BlockFormat, "codec" | "predictor">;

function readCoding(directory: Directory, { kind, bits }: SampleFormat): Coding {
  const { name } = directory.file;
  const codec = readCodec(directory);
  const { bits: onlyBits = bits, takesPredictor }: Codec = CODECS[codec];
  if (bits !== onlyBits) refuseForm(name, `${codec} with ${bits}-bit samples`);
  const predictor = (takesPredictor && directory.number("Predictor")) || 1;
  const fits = predictor === 2 ? [8, 16, 32, 64].includes(bits) : predictor === 3 ? kind === "float" : predictor === 1;
  if (!fits) refuseForm(name, `the predictor ${predictor} on ${kind}${bits} samples`);
  const isYCbCr = directory.number("PhotometricInterpretation") === YCBCR;
  if (isYCbCr && codec !== "JPEG") refuseForm(name, "YCbCr samples outside JPEG");
  const jpegTables = directory.bytes("JPEGTables");
  return {
    codec,
    predictor,
    isYCbCr,
    jpegTables: jpegTables && new Uint8Array(jpegTables),
    faxOptions: directory.number("T4Options"),
    lercWrapping: directory.numbers("LercParameters")?.[1],
    hasReversedBits: directory.number("FillOrder") === 2 && codec !== "JPEG",
  };
}

function readBlockTables(directory: Directory, blockCount: number): Pick<BlockFormat, "offsets" | "byteCounts"> {
  const { name, size } = directory.file;
  const tableOf = (suffix: "Offsets" | "ByteCounts", fallback: Float64Array): Float64Array => {
    const table = directory.numbers(`Tile${suffix}`) ?? directory.numbers(`Strip${suffix}`) ?? fallback;
    if (table.length < blockCount) refuseDamage(name, `it has ${table.length} ${suffix} for ${blockCount} blocks`);
    return toShared(table.subarray(0, blockCount));
  };
  const offsets = tableOf("Offsets", new Float64Array());
  const byteCounts = tableOf("ByteCounts", new Float64Array(blockCount === 1 ? 1 : 0));
  // Some writers leave out the length of a lone strip, or put 0. A strip that is really absent has no offset either.
  if (blockCount === 1 && byteCounts[0] === 0 && offsets[0] > 0) byteCounts[0] = Math.max(1, size - offsets[0]);
  return { offsets, byteCounts };
}

export function readStoredImage(directory: Directory): StoredImage {
  const { name } = directory.file;
  const [width, height] = [positiveTag(directory, "ImageWidth"), positiveTag(directory, "ImageLength")];
  const numBands = bandCountOf(directory);
  const samples = readSampleFormat(directory);
  const coding = readCoding(directory, samples);
  const isPlanar = numBands > 1 && positiveTag(directory, "PlanarConfiguration", 1, 2) === 2;
  if (coding.isYCbCr && (isPlanar || numBands !== 3)) refuseForm(name, "YCbCr in other than three interleaved bands");

  const isTiled = directory.number("TileWidth") !== undefined;
  const stripRows = isTiled ? 0 : positiveTag(directory, "RowsPerStrip", height, 2 ** 64);
  // A writer may pad a small image to a whole strip. A vast count only means that there is one strip.
  const mayBePadded = stripRows * width * numBands * samples.bits <= 8 * LARGEST_WHOLE.strip;
  const tileWidth = isTiled ? positiveTag(directory, "TileWidth") : width;
  const tileHeight = isTiled
    ? positiveTag(directory, "TileLength")
    : mayBePadded
      ? stripRows
      : Math.min(height, stripRows);
  const grid = { minX: 0, minY: 0, width, height, tileWidth, tileHeight };

  const blockCount = tileColumns(grid) * tileRows(grid) * (isPlanar ? numBands : 1);
  const { offsets, byteCounts } = readBlockTables(directory, blockCount);
  return storedImageIn(directory.file, {
    ...grid,
    ...samples,
    ...coding,
    isTiled,
    numBands,
    isPlanar,
    offsets,
    byteCounts,
  });
}
