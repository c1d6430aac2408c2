import { RasterGraphError, type TileGrid, tileColumns, tileRows } from "@rastergraph/core";
import { type DataType, toShared } from "@rastergraph/kernel";
import { CODECS } from "./codecs/index.js";
import type { Directory } from "./directory.js";

export type StoredType = Exclude<DataType, "bit"> | "int64" | "uint64";

/** How one image's pixels lie in the file. Its tile grid is that of the blocks, be they tiles or strips. */
export interface BlockFormat extends TileGrid {
  readonly isTiled: boolean;
  readonly numBands: number;
  /** Each band has blocks of its own. */
  readonly isPlanar: boolean;
  readonly storedType: StoredType;
  readonly sampleBytes: number;
  readonly littleEndian: boolean;
  readonly compression: number;
  readonly predictor: number;
  readonly offsets: Float64Array;
  /** 0 for a block that a sparse file leaves out. */
  readonly byteCounts: Float64Array;
}

const LARGEST_BLOCK_BYTES = 2 ** 28;
const SAMPLE_KINDS: Readonly<Record<number, string>> = { 1: "uint", 2: "int", 3: "float", 4: "uint" };
const STORED_TYPES = /^(u?int(8|16|32|64)|float(32|64))$/;
const YCBCR = 6;

export function dataTypeFor(stored: StoredType): DataType {
  return stored === "int64" || stored === "uint64" ? "float64" : stored;
}

export function refuseForm(name: string, form: string): never {
  const remedy = "Convert it with: gdal_translate -co TILED=YES -co COMPRESS=DEFLATE in.tif out.tif";
  throw new RasterGraphError("UNSUPPORTED_FORMAT", `${name} has ${form}, which cannot be read. ${remedy}`);
}

export function readBlockFormat(name: string, directory: Directory, littleEndian: boolean): BlockFormat {
  const damaged = (problem: string): never => {
    throw new RasterGraphError("INVALID_FILE", `${name} is damaged: ${problem}`);
  };
  const count = (tag: string, fallback?: number): number => {
    const value = directory.number(tag) ?? fallback;
    return value !== undefined && Number.isInteger(value) && value > 0
      ? value
      : damaged(`its ${tag} is ${value ?? "missing"}`);
  };
  const [width, height, numBands] = [count("ImageWidth"), count("ImageLength"), count("SamplesPerPixel", 1)];
  const isTiled = directory.number("TileWidth") !== undefined;
  const grid = {
    minX: 0,
    minY: 0,
    width,
    height,
    tileWidth: isTiled ? count("TileWidth") : width,
    tileHeight: isTiled ? count("TileLength") : Math.min(height, count("RowsPerStrip", height)),
  };

  const bits = count("BitsPerSample", 1);
  const isMixed = (tag: string): boolean => new Set(Array.from(directory.numbers(tag) ?? [])).size > 1;
  if (isMixed("BitsPerSample") || isMixed("SampleFormat")) refuseForm(name, "bands of different types");
  const storedType = `${SAMPLE_KINDS[count("SampleFormat", 1)] ?? "complex"}${bits}`;
  if (!STORED_TYPES.test(storedType)) refuseForm(name, `${storedType} samples`);
  const compression = count("Compression", 1);
  if (!CODECS[compression]) refuseForm(name, `the compression number ${compression}`);
  const predictor = CODECS[compression]?.takesPredictor ? count("Predictor", 1) : 1;
  if (predictor > 3 || (predictor === 3 && !storedType.startsWith("float")))
    refuseForm(name, `the predictor ${predictor}`);
  if (directory.number("PhotometricInterpretation") === YCBCR) refuseForm(name, "YCbCr samples");
  if (count("FillOrder", 1) !== 1) refuseForm(name, "reversed bits");

  const isPlanar = numBands > 1 && count("PlanarConfiguration", 1) === 2;
  const blockBytes = grid.tileWidth * grid.tileHeight * (isPlanar ? 1 : numBands) * (bits / 8);
  if (blockBytes > LARGEST_BLOCK_BYTES) refuseForm(name, `blocks of ${blockBytes} bytes`);
  const blockCount = tileColumns(grid) * tileRows(grid) * (isPlanar ? numBands : 1);
  const [offsets, byteCounts] = ["Offsets", "ByteCounts"].map((suffix) => {
    const table = directory.numbers(`Tile${suffix}`) ?? directory.numbers(`Strip${suffix}`) ?? [];
    if (table.length < blockCount) damaged(`it has ${table.length} ${suffix} for ${blockCount} blocks`);
    return toShared(Float64Array.from(table));
  });
  const sample = { storedType: storedType as StoredType, sampleBytes: bits / 8, littleEndian };
  return { ...grid, isTiled, numBands, isPlanar, ...sample, compression, predictor, offsets, byteCounts };
}
