import { deflateSync, inflateRawSync, inflateSync } from "node:zlib";
import { Scratch } from "@rastergraph/kernel";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../../../test/support/helpers.js";
import { inflateSome, startInflating } from "../../tiff/codecs/inflate.js";
import { BitWriter } from "./bit-writer.js";
import { writeCodeHeader } from "./code-header.js";
import { encodeDeflate, mostDeflateBytes } from "./encode-deflate.js";
import { assignCodes, findCodeLengths } from "./huffman.js";
import { END_SYMBOL, FIRST_DISTANCE, SYMBOL_COUNT } from "./symbols.js";
import { SEGMENT_BYTES } from "./workspace.js";

const LEVELS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const scratch = new Scratch(true);

/** The stream, once zlib has read the data back from all of it. */
function roundTrip(data, level = 6) {
  const stream = encodeDeflate(data, level, scratch);
  const { buffer, engine } = inflateSync(stream, { info: true });
  expect(buffer.equals(data)).toBe(true);
  expect(engine.bytesWritten).toBe(stream.length);
  expect(stream.length).toBeLessThanOrEqual(mostDeflateBytes(data.length));
  return stream;
}

function generate(length, byteAt) {
  const data = new Uint8Array(length);
  for (let i = 0; i < length; i++) data[i] = byteAt(i, data);
  return data;
}

function noise(length, seed = 1, values = 256) {
  const random = seededRandom(seed);
  return generate(length, () => values * random());
}

/** Stretches of literals, from one value to noise, among which come repeats of every length and distance. */
function patchwork(seed, length) {
  const random = seededRandom(seed);
  const data = new Uint8Array(length);
  for (let i = 0; i < length; ) {
    const [skew, repeats] = [
      [0, 1, 3, 20, 1000],
      [0, 0.01, 0.3, 1],
    ].map((all) => all[Math.floor(all.length * random())]);
    for (const last = Math.min(length, i + 2 ** (17 * random())); i < last; ) {
      const distance = random() < repeats ? Math.floor(2 ** (15.2 * random())) : length;
      if (distance > i) data[i++] = -skew * Math.log2(1 - random());
      else for (const end = Math.min(length, i + 2 ** (10 * random() ** 2)); i < end; i++) data[i] = data[i - distance];
    }
  }
  return data;
}

const nearSegmentEnd = fc
  .tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: -40, max: 300 }))
  .map(([segments, more]) => segments * SEGMENT_BYTES + more);
const inputs = fc.tuple(fc.nat(), fc.oneof(fc.nat(600), fc.nat(200_000), nearSegmentEnd));
const levels = fc.constantFrom(...LEVELS);

test("zlib inflates whatever it deflates", () => {
  const holds = (input, level) => void roundTrip(patchwork(...input), level);
  fc.assert(fc.property(inputs, levels, holds), { seed: 1, numRuns: 300 });
});

test("what the memory held, and where in it the work is done, leave no trace", () => {
  const dirt = noise(2 ** 21);
  const agrees = (input, level, offset) => {
    const data = patchwork(...input);
    const [clean, dirty] = [new Scratch(true), scratch];
    dirty.reset();
    dirty.allocate("uint8", dirt.length).set(dirt);
    dirty.reset();
    dirty.allocate("uint8", offset);
    return Buffer.compare(encodeDeflate(data, level, clean), encodeDeflate(data, level, dirty)) === 0;
  };
  fc.assert(fc.property(inputs, levels, fc.nat(5000), agrees), { seed: 2, numRuns: 40 });
});

test.each(LEVELS)("no bytes, one byte and every short run at level %i", (level) => {
  for (let length = 0; length < 40; length++) roundTrip(new Uint8Array(length).fill(length % 2 ? 255 : 0), level);
});

test("runs about as long as the longest match", () => {
  for (const length of [257, 258, 259, 260, 261, 262, 516, 517, 518]) roundTrip(new Uint8Array(length).fill(7));
  // Two bits for each 258 bytes is the least that the format allows.
  expect(roundTrip(new Uint8Array(258 * 4000)).length).toBeLessThan(1040);
});

test("a repeat is found 32,768 bytes back, and not one byte further", () => {
  const repeating = (period) => Buffer.concat(Array(4).fill(noise(period)));
  expect(roundTrip(repeating(32768)).length).toBeLessThan(1.1 * 32768);
  expect(roundTrip(repeating(32769)).length).toBeGreaterThan(3.99 * 32769);
});

test.each([1, 65535, 65536, 2 * 65535, 300_000])("%i bytes of noise grow by no more than their headers", (length) => {
  expect(roundTrip(noise(length)).length).toBeLessThanOrEqual(6 + length + 5 * Math.ceil(length / 65535));
});

test("inputs with more steps, or more bytes, than a block holds", () => {
  const words = new Uint32Array(noise(4096).buffer);
  const random = seededRandom(3);
  roundTrip(new Uint8Array(Uint32Array.from({ length: 200_000 }, () => words[Math.floor(1024 * random())]).buffer));
  roundTrip(Buffer.concat(Array(18).fill(noise(2 ** 20, 1, 200))), 1);
});

test("stretches of different kinds get codes of their own", () => {
  const parts = [noise(2 ** 16, 1, 16), noise(2 ** 16), noise(2 ** 16, 2, 16).map((byte) => 255 - byte)];
  expect(roundTrip(Buffer.concat(parts)).length).toBeLessThan(1.02 * 2 ** 17);
});

test("a slope, its differences and classes come out about as small as zlib makes them", () => {
  const height = (i) => Math.floor(90 * Math.sin((i % 512) / 41 + Math.cos(i / 9000)) * Math.cos(i / 31000) + 128);
  const kinds = [height, (i) => height(i) - height(i - 1), (i) => height(i) >> 5];
  for (const data of kinds.map((kind) => generate(2 ** 18, kind))) {
    expect(roundTrip(data).length).toBeLessThan(1.05 * deflateSync(data).length);
  }
});

describe("the limits on the lengths of codes", () => {
  const fibonacci = (count) => Array.from({ length: count }, (_, n) => Math.round(1.618034 ** (n + 1) / Math.sqrt(5)));

  test.each([7, 15])("counts that ask for more than %i bits get a complete code within them", (longest) => {
    const lengths = new Uint8Array(19);
    findCodeLengths(Int32Array.from(fibonacci(19)), longest, lengths);
    expect(Math.max(...lengths)).toBeLessThanOrEqual(longest);
    expect(lengths.reduce((sum, length) => sum + 2 ** -length, 0)).toBe(1);
  });

  test("a block with very rare literals uses codes of up to 15 bits", () => {
    const data = noise(2 ** 20, 1, 128);
    const random = seededRandom(2);
    fibonacci(18).forEach((count, rank) => {
      for (let i = 0; i < count; i++) data[Math.floor(data.length * random())] = 128 + rank;
    });
    const state = startInflating();
    inflateSome(state, roundTrip(data), false, new Uint8Array(1000), 1, scratch);
    expect(Math.max(...state.lengths[0])).toBe(15);
  });

  test("zlib reads the header of any code, however skewed its lengths", () => {
    const isRead = (seed, spread, share) => {
      const random = seededRandom(seed);
      const counts = Int32Array.from({ length: SYMBOL_COUNT }, () =>
        random() < share ? 2 ** (spread * random() ** 3) : 0,
      );
      counts[END_SYMBOL] = 1;
      const [lengths, codes] = [new Uint8Array(SYMBOL_COUNT), new Int32Array(FIRST_DISTANCE)];
      findCodeLengths(counts.subarray(0, FIRST_DISTANCE), 15, lengths.subarray(0, FIRST_DISTANCE));
      findCodeLengths(counts.subarray(FIRST_DISTANCE), 15, lengths.subarray(FIRST_DISTANCE));
      assignCodes(lengths.subarray(0, FIRST_DISTANCE), codes);
      const literals = [...counts.keys()].filter((symbol) => symbol < END_SYMBOL && counts[symbol] > 0);
      const writer = new BitWriter(new Uint8Array(1000));
      writer.write(0b101, 3);
      writeCodeHeader(writer, lengths);
      for (const symbol of [...literals, END_SYMBOL]) writer.write(codes[symbol] >> 8, lengths[symbol]);
      return inflateRawSync(writer.bytes).equals(Uint8Array.from(literals));
    };
    fc.assert(fc.property(fc.nat(), fc.nat(20), fc.constantFrom(0, 0.02, 0.5, 1), isRead), { seed: 3, numRuns: 400 });
  });
});
