import { describe, expect, it, vi } from "vitest";
import { seededRandom } from "../../../../test/support/helpers.js";
import { bytesOf, DATA_TYPES, type DataType, isFloat, limitsOf, newSamples, toSample } from "../data-type.js";
import { Scratch } from "../scratch.js";
import { type Expression, PixelKernel, px } from "./index.js";

const [WIDTH, HEIGHT, LEFT, TOP] = [13, 5, -3, 7];
const SCRATCHES = [new Scratch(true), new Scratch(false)];
const AWKWARD = [0, -0, 0.5, -0.5, 1.5, 2.5, -2.5, 0.1, 255.5, 2 ** 24 + 1, -(2 ** 31), 1e39, 1e-46, Infinity, NaN];

function run(scratch: Scratch, value: Expression, type: DataType, bands: ArrayLike<number>[], types: DataType[]) {
  scratch.reset();
  const inputs = bands.map((band, i) => {
    const samples = newSamples(types[i], band.length);
    samples.set(band);
    return { samples, stride: WIDTH };
  });
  const samples = scratch.allocate(type, WIDTH * HEIGHT);
  const mask = isFloat(type) ? undefined : scratch.allocate("uint8", WIDTH * HEIGHT);
  const call = { x: LEFT, y: TOP, width: WIDTH, height: HEIGHT, inputs, targets: [{ samples, mask }] };
  const masked = new PixelKernel([{ value: px.cast(value, type), type }]).run(scratch, call);
  return { masked, samples, values: Array.from(samples, (sample, i) => (mask?.[i] === 0 ? NaN : sample)) };
}

/** An expression beside the same thing in plain JavaScript. */
type Pair = [Expression, (pixel: number) => number];

const castTo = (type: DataType, v: number) => (Number.isNaN(v) ? v : toSample(type, v));
const truncateTo = (type: DataType, v: number) => castTo(type, isFloat(type) ? v : Math.trunc(v));

function randomPair(random: () => number, leaves: Pair[], depth: number): Pair {
  const pick = <T>(list: readonly T[]): T => list[Math.floor(random() * list.length)];
  const number = pick(AWKWARD);
  if (depth === 0) {
    return pick<Pair>([...leaves, ...leaves, [px.literal(number), () => number], [px.constant(number), () => number]]);
  }
  const [[a, f], [b, g], [c, h]] = [0, 1, 2].map(() => randomPair(random, leaves, Math.floor(random() * depth)));
  const type = pick(DATA_TYPES);
  const whole = pick(DATA_TYPES.filter((each) => !isFloat(each)));
  const breaks = Array.from({ length: pick([0, 3, 15, 16, 17, 49, 100]) }, () =>
    pick([number || 0, random() * 300 - 50]),
  );
  breaks.sort((p, q) => Number(p > q) - Number(p < q));
  const held = (bits: number) => (whole === "bit" ? bits & 1 : newSamples(whole, 1).fill(bits)[0]);
  const valid = (values: number[], result: number) => (values.some(Number.isNaN) ? NaN : result);
  const rank = (pixel: number) => valid([f(pixel)], breaks.filter((each) => each <= f(pixel)).length);
  return pick<Pair>([
    [px.add(a, b), (i) => f(i) + g(i)],
    [px.sub(a, b), (i) => f(i) - g(i)],
    [px.mul(a, b), (i) => f(i) * g(i)],
    [px.div(a, b), (i) => f(i) / g(i)],
    [px.min(a, b), (i) => Math.min(f(i), g(i))],
    [px.max(a, b), (i) => Math.max(f(i), g(i))],
    [px.neg(a), (i) => -f(i)],
    ...(["abs", "sqrt", "floor", "ceil", "trunc"] as const).map((op): Pair => [px[op](a), (i) => Math[op](f(i))]),
    [px.nearest(a), (i) => (Math.abs(f(i) % 1) === 0.5 ? 2 * Math.round(f(i) / 2) : Math.round(f(i)))],
    [px.clamp(a, -2, 200.5), (i) => Math.min(200.5, Math.max(-2, f(i)))],
    [px.call("atan2", Math.atan2, px.cast(a, type), 3), (i) => Math.atan2(castTo(type, f(i)), 3)],
    [px.select(px.or(px.lt(a, b), px.eq(b, c)), a, c), (i) => (f(i) < g(i) || g(i) === h(i) ? f(i) : h(i))],
    [px.select(px.and(px.ge(a, b), px.not(px.gt(b, c))), b, c), (i) => (f(i) >= g(i) && !(g(i) > h(i)) ? g(i) : h(i))],
    [px.cast(a, type), (i) => castTo(type, f(i))],
    [px.truncate(a, type), (i) => truncateTo(type, f(i))],
    [px.wrap(px.truncate(a, "int32"), whole), (i) => valid([f(i)], held(truncateTo("int32", f(i))))],
    [px.bitwise("xor", a, b, whole), (i) => valid([f(i), g(i)], held(castTo(whole, f(i)) ^ castTo(whole, g(i))))],
    [px.search(breaks, a), rank],
    [px.lookup(breaks, px.search(breaks, a), type), (i) => castTo(type, breaks[rank(i)] ?? NaN)],
    [px.lookup(breaks, px.cast(a, whole), type), (i) => castTo(type, breaks[castTo(whole, f(i))] ?? NaN)],
  ]);
}

describe("a kernel", () => {
  it("gives what plain JavaScript gives, and the same bits on both back ends", () => {
    for (let seed = 0; seed < 1500; seed++) {
      const random = seededRandom(seed);
      const [result, ...types] = [0, 1, 2].map(() => DATA_TYPES[Math.floor(random() * DATA_TYPES.length)]);
      const bands = types.map((type) => {
        const pool = [...AWKWARD, ...limitsOf(type), ...AWKWARD.map(() => random() * 400 - 100)];
        return Array.from({ length: WIDTH * HEIGHT }, () => toSample(type, pool[Math.floor(random() * pool.length)]));
      });
      const leaves = bands.map((band, i): Pair => [px.load(i, types[i]), (pixel) => band[pixel]]);
      if (seed % 4 === 0) leaves.push([px.x, (i) => LEFT + (i % WIDTH)], [px.y, (i) => TOP + Math.floor(i / WIDTH)]);
      const [expression, plain] = randomPair(random, leaves, 4);
      const want = bands[0].map((_, pixel) => castTo(result, plain(pixel)));
      const [simd, scalar] = SCRATCHES.map((scratch) => run(scratch, expression, result, bands, types));
      for (const { values, masked } of [simd, scalar]) {
        expect(values, `seed ${seed}`).toEqual(want);
        expect(masked, `seed ${seed}`).toBe(!isFloat(result) && want.includes(NaN));
      }
      if (isFloat(result)) expect(bytesOf(simd.samples).join(), `seed ${seed}`).toBe(bytesOf(scalar.samples).join());
    }
  }, 60_000);

  const ramp = [Array.from({ length: WIDTH * HEIGHT }, (_, i) => i)];
  const input = px.load(0, "float32");

  it("is compiled once, whatever its constants and the entries of its tables", () => {
    const compile = vi.spyOn(WebAssembly, "Module");
    for (const c of [2, 0.1, 0, Infinity]) {
      const value = px.add(px.mul(input, px.constant(c)), px.search(c > 1 ? [1, 4, 5] : [-1, 0, 2], input));
      expect(run(SCRATCHES[0], value, "float64", ramp, ["float32"]).values[3]).toBe(3 * c + (c > 1 ? 1 : 3));
    }
    expect(compile).toHaveBeenCalledTimes(1);
    compile.mockRestore();
  });

  it("computes equal subexpressions once", () => {
    const apply = vi.fn((value: number) => value + 1);
    const twice = [0, 1].map(() => px.call("next", apply, px.mul(input, 2)));
    expect(run(SCRATCHES[1], px.add(twice[0], twice[1]), "int16", ramp, ["float32"]).values[3]).toBe(14);
    expect(apply).toHaveBeenCalledTimes(WIDTH * HEIGHT);
  });

  it.each(SCRATCHES)("names the first pixel that fails a guard (SIMD: $simd)", (scratch) => {
    const guarded = px.guard(input, px.gt(input, 14), [input], (values, x, y) => new Error(`${values} at ${x}, ${y}`));
    expect(() => run(scratch, guarded, "uint8", ramp, ["float32"])).toThrow("15 at -1, 8");
  });

  it("takes an expression that is deeper than the call stack", () => {
    let value = input;
    for (let i = 0; i < 20_000; i++) value = px.add(value, 1);
    expect(run(SCRATCHES[0], value, "int32", ramp, ["float32"]).values[3]).toBe(20_003);
  });
});
