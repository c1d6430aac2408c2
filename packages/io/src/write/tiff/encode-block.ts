import { type Allocator, copyWindow, type Rectangle } from "@rastergraph/core";
import { bytesOf, isFloat, type SampleArray, type Scratch } from "@rastergraph/kernel";
import { LONGEST_STREAM } from "../../tiff/codecs/inflate.js";
import { encodeDeflate } from "../deflate/encode-deflate.js";
import { outputHost } from "../output-host.js";
import { encodeLzw } from "./lzw-encoder.js";
import { predictFloats, takeDifferences } from "./predict.js";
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

function toBytes(scratch: Scratch, samples: SampleArray, image: StoredImage): Uint8Array {
  const { dataType, numBands, tileSize } = image;
  if (dataType === "bit") return packBits(scratch, samples);
  if (!image.usesPredictor) return bytesOf(samples);
  return (isFloat(dataType) ? predictFloats : takeDifferences)(scratch, samples, tileSize * numBands, numBands);
}

function deflate(scratch: Scratch, bytes: Uint8Array, level: number): Uint8Array {
  const isOurs = scratch.simd && bytes.length <= LONGEST_STREAM;
  return isOurs ? encodeDeflate(bytes, level, scratch) : outputHost().deflate(bytes, level);
}

/** One tile as the file holds it, in a buffer of its own. `part` lies within `source`, which the bands cover. */
export function encodeBlock(
  scratch: Scratch,
  bands: readonly SampleArray[],
  source: Rectangle,
  part: Rectangle,
  image: StoredImage,
): Uint8Array {
  const bytes = toBytes(scratch, interleave(scratch, bands, source, part, image), image);
  if (image.compression === "DEFLATE") return deflate(scratch, bytes, image.level);
  return image.compression === "LZW" ? encodeLzw(bytes, scratch) : bytes.slice();
}
