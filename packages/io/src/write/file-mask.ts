// In the graph each band has a mask of its own. A file has one for all bands, or else an alpha band.
import { type Allocator, areaOf, type Layout, type Tile, validityOf } from "@rastergraph/core";
import { isFloat, limitsOf } from "@rastergraph/kernel";

type MaskedImage = Pick<Layout, "numBands" | "dataType" | "noData" | "hasMask">;

/** What the masks of some tiles have shown. */
export interface MaskFindings {
  /** The shared mask hides a valid sample. */
  hidesSamples: boolean;
  /** The last band does not mask the others as alpha would. */
  contradictsAlpha: boolean;
  hasTransparent: boolean;
  hasTranslucent: boolean;
}

export function noFindings(): MaskFindings {
  return { hidesSamples: false, contradictsAlpha: false, hasTransparent: false, hasTranslucent: false };
}

export function addFindings(total: MaskFindings, more: MaskFindings): void {
  for (const name of Object.keys(total) as (keyof MaskFindings)[]) total[name] ||= more[name];
}

export function couldHaveAlpha({ numBands, dataType, noData, hasMask }: MaskedImage): boolean {
  const fits = (numBands === 2 || numBands === 4) && (dataType === "uint8" || dataType === "uint16");
  return fits && hasMask === true && noData === undefined;
}

/** A layout does not say that a band is alpha. It shows in masking the others just where it is 0, or in being opaque. */
export function showsAlpha(image: MaskedImage, findings: MaskFindings): boolean {
  return couldHaveAlpha(image) && !findings.contradictsAlpha && (findings.hasTransparent || !findings.hasTranslucent);
}

export function lookForAlpha({ bands, masks, dataType }: Tile, findings: MaskFindings): void {
  const alpha = bands[bands.length - 1];
  const [, opaque] = limitsOf(dataType);
  const follows = (mask: Uint8Array | undefined): boolean =>
    mask ? mask.every((valid, i) => (valid === 0) === (alpha[i] === 0)) : !alpha.includes(0);
  findings.contradictsAlpha ||= !!masks.at(-1)?.includes(0) || ![...new Set(masks.slice(0, -1))].every(follows);
  findings.hasTransparent ||= alpha.includes(0);
  findings.hasTranslucent ||= alpha.some((value) => value !== opaque);
}

/**
 * Where the samples themselves can say that they are missing, a pixel is masked only if all bands are. Otherwise it
 * is masked if any is, since a missing sample would be read as a value.
 */
export function fileMaskOf(allocator: Allocator, tile: Tile, image: MaskedImage, findings: MaskFindings): Uint8Array {
  if (couldHaveAlpha(image)) lookForAlpha(tile, findings);
  const masks = [...new Set(tile.bands.map((_, band) => validityOf(allocator, tile, band)))];
  if (masks.length === 1 && masks[0]) return masks[0];
  const anyIsEnough = image.noData !== undefined || isFloat(image.dataType);
  const shared = allocator.allocate("uint8", areaOf(tile)).fill(1);
  if (masks.length === 1) return shared;
  for (let i = 0; i < shared.length; i++) {
    let valid = 0;
    for (const mask of masks) valid += mask ? mask[i] : 1;
    if (valid === masks.length || (valid > 0 && anyIsEnough)) continue;
    shared[i] = 0;
    findings.hidesSamples ||= valid > 0;
  }
  return shared;
}
