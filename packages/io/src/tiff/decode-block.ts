import { type SampleArray, type Scratch, viewSamples } from "@rastergraph/kernel";
import { type BlockFormat, dataTypeFor } from "./block-format.js";
import { CODECS, type Codec } from "./codecs/index.js";
import { undoDifferences, undoFloatPrediction } from "./codecs/predictors.js";

/** The first rows of a block, at its full width, with one array for each band in it. */
export function decodeBlock(format: BlockFormat, encoded: Uint8Array, rows: number, scratch: Scratch): SampleArray[] {
  const { sampleBytes, predictor } = format;
  const samplesPerPixel = format.isPlanar ? 1 : format.numBands;
  const shape = { rowBytes: format.tileWidth * samplesPerPixel * sampleBytes, sampleBytes, samplesPerPixel };
  const needed = rows * shape.rowBytes;
  let bytes = (CODECS[format.compression] as Codec).decode(encoded, format.tileHeight * shape.rowBytes, scratch);
  if (bytes.length < needed) throw new Error(`it holds ${bytes.length} bytes of pixels where ${needed} are needed`);
  bytes = bytes.subarray(0, needed);
  if (!format.littleEndian && predictor !== 3 && sampleBytes > 1) bytes = swapBytes(bytes, sampleBytes, scratch);
  if (predictor === 2) bytes = undoDifferences(bytes, shape, scratch);
  if (predictor === 3) bytes = undoFloatPrediction(bytes, shape, scratch);
  return splitBands(toSamples(bytes, format, scratch), format, samplesPerPixel, scratch);
}

function swapBytes(bytes: Uint8Array, sampleBytes: number, scratch: Scratch): Uint8Array {
  const swapped = scratch.allocate("uint8", bytes.length);
  // Sample sizes are powers of two, so flipping the low bits of an index mirrors it within its sample.
  for (let i = 0; i < bytes.length; i++) swapped[i] = bytes[i ^ (sampleBytes - 1)];
  return swapped;
}

function toSamples(given: Uint8Array, { storedType, sampleBytes }: BlockFormat, scratch: Scratch): SampleArray {
  const bytes = given.byteOffset % sampleBytes === 0 ? given : scratch.resident(given);
  const length = bytes.length / sampleBytes;
  if (storedType !== "int64" && storedType !== "uint64")
    return viewSamples(storedType, bytes.buffer, bytes.byteOffset, length);
  const words = viewSamples(storedType === "int64" ? "int32" : "uint32", bytes.buffer, bytes.byteOffset, 2 * length);
  const samples = scratch.allocate("float64", length);
  for (let i = 0; i < length; i++) samples[i] = words[2 * i + 1] * 2 ** 32 + (words[2 * i] >>> 0);
  return samples;
}

function splitBands(samples: SampleArray, format: BlockFormat, count: number, scratch: Scratch): SampleArray[] {
  if (count === 1) return [samples];
  return Array.from({ length: count }, (_, band) => {
    const plane = scratch.allocate(dataTypeFor(format.storedType), samples.length / count);
    for (let pixel = 0, from = band; pixel < plane.length; pixel++, from += count) plane[pixel] = samples[from];
    return plane;
  });
}
