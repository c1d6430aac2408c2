import { type Allocator, copyWindow, type Rectangle } from "@rastergraph/core";
import { bytesOf, bytesPerSample, isFloat, type SampleArray, viewSamples } from "@rastergraph/kernel";
import { outputHost } from "../output-host.js";
import { encodeLzw } from "./lzw-encoder.js";
import type { StoredImage } from "./stored-image.js";

/** A whole tile with the bands of each pixel together, and zeros beyond `part`, whose corner is the tile's. */
function interleave(
  allocator: Allocator,
  bands: readonly SampleArray[],
  source: Rectangle,
  part: Rectangle,
  { tileSize, dataType, numBands }: StoredImage,
): SampleArray {
  const samples = allocator.allocate(dataType, tileSize * tileSize * numBands);
  if (part.width < tileSize || part.height < tileSize) samples.fill(0);
  if (numBands === 1) {
    copyWindow(bands[0], source, samples, { x: part.x, y: part.y, width: tileSize, height: tileSize }, part);
    return samples;
  }
  for (let row = 0; row < part.height; row++) {
    const start = (part.y - source.y + row) * source.width + (part.x - source.x);
    for (let band = 0; band < numBands; band++) {
      const values = bands[band];
      let to = row * tileSize * numBands + band;
      for (let from = start; from < start + part.width; from++, to += numBands) samples[to] = values[from];
    }
  }
  return samples;
}

/** Rows need no padding, since a tile's side is a multiple of 16. */
function packBits(allocator: Allocator, bits: SampleArray): Uint8Array {
  const bytes = allocator.allocate("uint8", bits.length / 8);
  for (let i = 0; i < bytes.length; i++) {
    let byte = 0;
    for (let bit = 8 * i; bit < 8 * i + 8; bit++) byte = (byte << 1) | (bits[bit] === 0 ? 0 : 1);
    bytes[i] = byte;
  }
  return bytes;
}

/** Predictor 2, in place: each sample becomes its difference from that of the pixel before. */
function takeDifferences(samples: SampleArray, rowLength: number, numBands: number): void {
  for (let row = 0; row < samples.length; row += rowLength) {
    for (let i = row + rowLength - 1; i >= row + numBands; i--) samples[i] -= samples[i - numBands];
  }
}

/** Predictor 3: each row becomes the highest byte of every sample, then the next byte, and so on, as differences. */
function predictFloats(allocator: Allocator, bytes: Uint8Array, image: StoredImage): Uint8Array {
  const { numBands } = image;
  const sampleBytes = bytesPerSample(image.dataType);
  const rowBytes = image.tileSize * numBands * sampleBytes;
  const planes = allocator.allocate("uint8", bytes.length);
  for (let row = 0, to = 0; row < bytes.length; row += rowBytes) {
    for (let byte = sampleBytes - 1; byte >= 0; byte--) {
      for (let from = row + byte; from < row + rowBytes; from += sampleBytes) planes[to++] = bytes[from];
    }
  }
  takeDifferences(planes, rowBytes, numBands);
  return planes;
}

function toBytes(allocator: Allocator, samples: SampleArray, image: StoredImage): Uint8Array {
  const { dataType, numBands, tileSize } = image;
  if (dataType === "bit") return packBits(allocator, samples);
  if (!image.usesPredictor) return bytesOf(samples);
  if (isFloat(dataType)) return predictFloats(allocator, bytesOf(samples), image);
  // Differences wrap around, so signs do not matter, and fewer kinds of array keep the loop fast.
  const type = samples.BYTES_PER_ELEMENT === 1 ? "uint8" : samples.BYTES_PER_ELEMENT === 2 ? "uint16" : "int32";
  takeDifferences(viewSamples(type, samples.buffer, samples.byteOffset, samples.length), tileSize * numBands, numBands);
  return bytesOf(samples);
}

/** One tile as the file holds it, in a buffer of its own. `part` lies within `source`, which the bands cover. */
export function encodeBlock(
  allocator: Allocator,
  bands: readonly SampleArray[],
  source: Rectangle,
  part: Rectangle,
  image: StoredImage,
): Uint8Array {
  const bytes = toBytes(allocator, interleave(allocator, bands, source, part, image), image);
  if (image.compression === "DEFLATE") return outputHost().deflate(bytes, image.level);
  return image.compression === "LZW" ? encodeLzw(bytes, allocator) : bytes.slice();
}
