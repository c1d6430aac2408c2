import { constants, deflateSync, inflateSync } from "node:zlib";
import { Scratch } from "@rastergraph/kernel";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../../../../test/support/helpers.js";
import { inflateBlock } from "./inflate.js";
import { deflateStream } from "./streams.js";

const scratches = [new Scratch(true), new Scratch(false)];
let turn = 0;

/** On each back end in turn. */
function inflate(encoded, mostBytes) {
  const scratch = scratches[turn++ % 2];
  scratch.reset();
  return Buffer.from(inflateBlock(encoded, mostBytes, scratch));
}

/** Literals skewed enough to need the longest codes, and repeats at every distance. */
function makeData(seed, length, skew) {
  const random = seededRandom(seed);
  const data = new Uint8Array(length);
  for (let i = 0; i < length; ) {
    const distance = Math.ceil(2 ** (15 * random()));
    if (random() < 0.9 || distance > i) data[i++] = -skew * Math.log2(1 - random());
    else for (const end = Math.min(length, i + 2 ** (9 * random())); i < end; i++) data[i] = data[i - distance];
  }
  return data;
}

const streams = (longest) =>
  fc.record({
    data: fc.tuple(fc.nat(), fc.nat(longest), fc.constantFrom(0, 1, 3, 20, 1000)).map((args) => makeData(...args)),
    level: fc.constantFrom(0, 1, 6, 9),
    memLevel: fc.constantFrom(1, 8, 9),
    strategy: fc.constantFrom(
      constants.Z_DEFAULT_STRATEGY,
      constants.Z_FIXED,
      constants.Z_HUFFMAN_ONLY,
      constants.Z_RLE,
    ),
  });

test("it inflates whatever zlib deflates", () => {
  const roundTrip = ({ data, ...options }) => inflate(deflateSync(data, options), data.length).equals(data);
  fc.assert(fc.property(streams(200_000), roundTrip), { seed: 1, numRuns: 300 });
});

test("a stream can be pushed in any pieces, and forked between them", () => {
  const inPieces = ({ data, ...options }, pushBytes) => {
    const encoded = deflateSync(data, options);
    const pieces = [];
    let decoder = deflateStream();
    for (let taken = 0; taken < encoded.length || decoder.hasBacklog(); decoder = decoder.fork()) {
      const scratch = scratches[turn++ % 2];
      const pushed = encoded.subarray(taken, taken + (decoder.hasBacklog() ? 0 : pushBytes));
      taken += pushed.length;
      scratch.reset();
      pieces.push(
        ...decoder.push(pushed, taken === encoded.length, scratch).map((piece) => Buffer.from(piece.bytes())),
      );
    }
    return Buffer.concat(pieces).equals(data);
  };
  fc.assert(fc.property(streams(1_200_000), fc.constantFrom(2999, 2 ** 17, 2 ** 21), inPieces), {
    seed: 4,
    numRuns: 30,
  });
  fc.assert(fc.property(streams(5000), fc.constantFrom(50, 700), inPieces), { seed: 5, numRuns: 30 });
});

test("the checksum holds for the largest bytes", () => {
  const data = Buffer.alloc(1_000_003, 255);
  expect(inflate(deflateSync(data), data.length).equals(data)).toBe(true);
});

test("a stream that inflates to one byte too many is refused", () => {
  const refuses = ({ data, ...options }) => {
    fc.pre(data.length > 0);
    expect(() => inflate(deflateSync(data, options), data.length - 1)).toThrow(/inflates to more/);
  };
  fc.assert(fc.property(streams(3000), refuses), { seed: 2, numRuns: 200 });
});

test("a damaged or cut stream is refused, unless zlib reads the same from it", () => {
  const agrees = ({ data, ...options }, place, flip, isCut) => {
    const whole = deflateSync(data, options);
    const encoded = isCut ? whole.subarray(0, place % whole.length) : whole;
    if (!isCut) encoded[place % encoded.length] ^= flip;
    let inflated: Buffer;
    try {
      inflated = inflate(encoded, data.length);
    } catch (error) {
      expect(error.message).toMatch(/^its? /);
      expect(() => inflateSync(encoded, { maxOutputLength: Math.max(1, data.length) })).toThrow();
      return;
    }
    expect(inflated.equals(inflateSync(encoded))).toBe(true);
  };
  fc.assert(fc.property(streams(3000), fc.nat(), fc.integer({ min: 1, max: 255 }), fc.boolean(), agrees), {
    seed: 3,
    numRuns: 3000,
  });
});
