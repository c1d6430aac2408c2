// From decompressed rows to typed samples.
import { type SampleArray, type Scratch, viewSamples } from "@rastergraph/kernel";
import { undoDifferences, undoFloatPrediction } from "../tiff/codecs/predictors.js";
import { type BlockFormat, dataTypeFor, type SampleFormat, samplesPerPixelOf } from "./block-format.js";

/** Takes whole rows of `width` pixels, and gives an array for each band in them. */
export function toBands(format: BlockFormat, rows: Uint8Array, width: number, scratch: Scratch): SampleArray[] {
  const count = samplesPerPixelOf(format);
  const isPacked = ![8, 16, 24, 32, 64].includes(format.bits);
  const samples = isPacked
    ? unpackBits(rows, format, width * count, scratch)
    : toSamples(toLittleEndian(rows, format, width, scratch), format, scratch);
  if (count === 1) return [samples];
  return Array.from({ length: count }, (_, band) => {
    const plane = scratch.allocate(dataTypeFor(format), samples.length / count);
    for (let pixel = 0, from = band; pixel < plane.length; pixel++, from += count) plane[pixel] = samples[from];
    return plane;
  });
}

/** Undoes the predictor too, which works on the samples and so comes after their bytes are in order. */
function toLittleEndian(rows: Uint8Array, format: BlockFormat, width: number, scratch: Scratch): Uint8Array {
  const [sampleBytes, samplesPerPixel] = [format.bits / 8, samplesPerPixelOf(format)];
  const shape = { rowBytes: width * samplesPerPixel * sampleBytes, sampleBytes, samplesPerPixel };
  if (format.predictor === 3) return undoFloatPrediction(rows, shape, scratch);
  const bytes = format.littleEndian || sampleBytes === 1 ? rows : swapBytes(rows, sampleBytes, scratch);
  return format.predictor === 2 ? undoDifferences(bytes, shape, scratch) : bytes;
}

function swapBytes(bytes: Uint8Array, sampleBytes: number, scratch: Scratch): Uint8Array {
  const swapped = scratch.allocate("uint8", bytes.length);
  for (let byte = 0; byte < sampleBytes; byte++) {
    const shift = sampleBytes - 1 - 2 * byte;
    for (let i = byte; i < bytes.length; i += sampleBytes) swapped[i] = bytes[i + shift];
  }
  return swapped;
}

function toSamples(given: Uint8Array, format: SampleFormat, scratch: Scratch): SampleArray {
  const { kind, bits } = format;
  if (bits === 24 || (bits === 16 && kind === "float")) return widen(given, format, scratch);
  const bytes = given.byteOffset % (bits / 8) === 0 ? given : copyOf(given, scratch);
  const length = bytes.length / (bits / 8);
  if (bits < 64 || kind === "float") return viewSamples(dataTypeFor(format), bytes.buffer, bytes.byteOffset, length);
  const words = viewSamples(`${kind}32`, bytes.buffer, bytes.byteOffset, 2 * length);
  const samples = scratch.allocate("float64", length);
  for (let i = 0; i < length; i++) samples[i] = words[2 * i + 1] * 2 ** 32 + (words[2 * i] >>> 0);
  return samples;
}

function copyOf(bytes: Uint8Array, scratch: Scratch): Uint8Array {
  const copy = scratch.allocate("uint8", bytes.length);
  copy.set(bytes);
  return copy;
}

/** Makes the reader of a float with a sign, so many bits of exponent, and the rest of fraction. */
function shortFloatReader(bits: number, exponentBits: number): (word: number) => number {
  const fractionBits = bits - 1 - exponentBits;
  const [one, top] = [1 << fractionBits, (1 << exponentBits) - 1];
  const units = Float64Array.from({ length: top }, (_, power) => 2 ** (Math.max(power, 1) - (top >> 1) - fractionBits));
  return (word) => {
    const exponent = (word >> fractionBits) & top;
    const fraction = word & (one - 1);
    const special = fraction === 0 ? Number.POSITIVE_INFINITY : Number.NaN;
    const magnitude = exponent === top ? special : (exponent === 0 ? fraction : one + fraction) * units[exponent];
    return word >> (bits - 1) ? -magnitude : magnitude;
  };
}

/** Samples of two or three bytes that no typed array holds. */
function widen(bytes: Uint8Array, format: SampleFormat, scratch: Scratch): SampleArray {
  const { kind, bits } = format;
  const samples = scratch.allocate(dataTypeFor(format), bytes.length / (bits / 8));
  const toFloat = kind === "float" ? shortFloatReader(bits, bits === 16 ? 5 : 7) : undefined;
  for (let i = 0, from = 0; i < samples.length; i++, from += bits / 8) {
    if (toFloat) {
      samples[i] = toFloat(bytes[from] | (bytes[from + 1] << 8) | (bits === 24 ? bytes[from + 2] << 16 : 0));
      continue;
    }
    // GDAL, which makes such files, has 24-bit integers in the opposite of the file's byte order.
    const word = (bytes[from] << 24) | (bytes[from + 1] << 16) | (bytes[from + 2] << 8);
    samples[i] = kind === "int" ? word >> 8 : word >>> 8;
  }
  return samples;
}

/** Samples of odd widths follow each other with their highest bit first, in either byte order. */
function unpackBits(bytes: Uint8Array, format: SampleFormat, rowLength: number, scratch: Scratch): SampleArray {
  const { kind, bits } = format;
  const rowBytes = Math.ceil((rowLength * bits) / 8);
  const samples = scratch.allocate(dataTypeFor(format), (bytes.length / rowBytes) * rowLength);
  const range = 2 ** bits;
  const firstNegative = kind === "int" ? range / 2 : Number.POSITIVE_INFINITY;
  for (let row = 0, to = 0; row < bytes.length; row += rowBytes) {
    for (let bit = 0; bit < rowLength * bits; ) {
      let value = 0;
      for (let wanted = bits; wanted > 0; ) {
        const left = 8 - (bit & 7);
        const taken = Math.min(left, wanted);
        value = value * (1 << taken) + ((bytes[row + (bit >>> 3)] >> (left - taken)) & ((1 << taken) - 1));
        bit += taken;
        wanted -= taken;
      }
      samples[to++] = value >= firstNegative ? value - range : value;
    }
  }
  return samples;
}

const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number.parseInt([...byte.toString(2).padStart(8, "0")].reverse().join(""), 2),
);

export function reverseBits(bytes: Uint8Array, scratch: Scratch): Uint8Array {
  const reversed = scratch.allocate("uint8", bytes.length);
  for (let i = 0; i < bytes.length; i++) reversed[i] = REVERSED[bytes[i]];
  return reversed;
}
