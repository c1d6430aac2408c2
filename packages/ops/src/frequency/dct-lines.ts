// The orthonormal cosine transform of type II and its inverse, by one FFT of the same length (Makhoul, 1980).
import type { Scratch } from "@rastergraph/kernel";
import { allocateLines, fft, inverseFft, type Lines } from "./fft.js";

/** The even samples go first, then the odd ones backwards. */
const foldedPosition = (n: number, length: number): number => (n % 2 === 0 ? n / 2 : length - (n + 1) / 2);

const weightOf = (k: number, length: number): number => Math.sqrt((k === 0 ? 1 : 2) / length);

/** Reads and gives only real parts. */
export function dct(scratch: Scratch, lines: Lines): Lines {
  const { type, length, lanes, re } = lines;
  const folded = allocateLines(scratch, type, length, lanes);
  folded.im.fill(0);
  for (let n = 0; n < length; n++) {
    const to = foldedPosition(n, length) * lanes;
    for (let lane = 0; lane < lanes; lane++) folded.re[to + lane] = re[n * lanes + lane];
  }
  const spectrum = fft(scratch, folded);
  for (let k = 0; k < length; k++) {
    const cos = weightOf(k, length) * Math.cos((Math.PI * k) / (2 * length));
    const sin = weightOf(k, length) * Math.sin((Math.PI * k) / (2 * length));
    for (let i = k * lanes; i < (k + 1) * lanes; i++) re[i] = cos * spectrum.re[i] + sin * spectrum.im[i];
  }
  return lines;
}

export function inverseDct(scratch: Scratch, lines: Lines): Lines {
  const { type, length, lanes, re } = lines;
  const spectrum = allocateLines(scratch, type, length, lanes);
  for (let k = 0; k < length; k++) {
    const cos = Math.cos((Math.PI * k) / (2 * length)) / (length * weightOf(k, length));
    const sin = Math.sin((Math.PI * k) / (2 * length)) / (length * weightOf(k, length));
    for (let lane = 0; lane < lanes; lane++) {
      const own = re[k * lanes + lane];
      const mirrored = k === 0 ? 0 : re[(length - k) * lanes + lane];
      spectrum.re[k * lanes + lane] = cos * own + sin * mirrored;
      spectrum.im[k * lanes + lane] = sin * own - cos * mirrored;
    }
  }
  const folded = inverseFft(scratch, spectrum).re;
  for (let n = 0; n < length; n++) {
    const from = foldedPosition(n, length) * lanes;
    for (let lane = 0; lane < lanes; lane++) re[n * lanes + lane] = folded[from + lane];
  }
  return lines;
}
