// Lays shifted images over one another. Mosaic and PeriodicShift work out the layers.
import {
  allocateTile,
  areaOf,
  combineMasks,
  copyWindow,
  defineOperator,
  fillWindow,
  GATES,
  type Layout,
  noDataTile,
  OpImage,
  type OpImageSetup,
  type Point,
  RENDER,
  type Rectangle,
  sameRectangle,
  type Tile,
  trusted,
  validityOf,
  type Workspace,
} from "@rastergraph/core";
import { isFloat, limitsOf, type SampleArray, type Scratch, toSample } from "@rastergraph/kernel";

export interface Layer {
  /** Added to the source's coordinates. */
  readonly shift: Point;
  /** The position in `weights` of a one-band image with the source's bounds. */
  readonly weight?: number;
  /** By band: lesser samples are transparent. */
  readonly thresholds?: readonly number[];
}

export interface Stack {
  readonly layers: readonly Layer[];
  /** The weighted mean, in place of the first layer that has a value. */
  readonly blends: boolean;
  readonly background?: readonly number[];
}

/** The part of a layer that lies in the rectangle being computed, in the result's coordinates. */
interface Patch {
  readonly tile: Tile;
  readonly weight: Tile | undefined;
  readonly thresholds: readonly number[] | undefined;
}

const ofBand = (values: readonly number[], band: number): number => values[band] ?? values[0];

/** 1 where a pixel takes part; undefined if all do. */
function opaquePixels(scratch: Scratch, { tile, weight, thresholds }: Patch, band: number): Uint8Array | undefined {
  const valid = validityOf(scratch, tile, band);
  if (!weight && !thresholds) return valid;
  const samples = weight ? weight.bands[0] : tile.bands[band];
  const least = weight ? Number.MIN_VALUE : ofBand(thresholds as number[], band);
  const passed = scratch.allocate("uint8", samples.length);
  for (let i = 0; i < samples.length; i++) passed[i] = samples[i] >= least && weight?.masks[0]?.[i] !== 0 ? 1 : 0;
  return combineMasks(scratch, valid, passed);
}

function overlay(
  scratch: Scratch,
  patches: readonly Patch[],
  band: number,
  rect: Rectangle,
  out: SampleArray,
  filled: Uint8Array,
): void {
  for (const patch of patches.toReversed()) {
    const { tile } = patch;
    const mark = scratch.mark();
    const samples = tile.bands[band];
    const opaque = opaquePixels(scratch, patch, band);
    if (!opaque) {
      copyWindow(samples, tile, out, rect, tile);
      fillWindow(filled, rect, tile, 1);
    }
    for (let row = 0; opaque && row < tile.height; row++) {
      let to = (tile.y - rect.y + row) * rect.width + tile.x - rect.x;
      for (let from = row * tile.width; from < (row + 1) * tile.width; from++, to++) {
        if (opaque[from] === 0) continue;
        out[to] = samples[from];
        filled[to] = 1;
      }
    }
    scratch.release(mark);
  }
}

function blend(
  scratch: Scratch,
  patches: readonly Patch[],
  band: number,
  rect: Rectangle,
  out: SampleArray,
  filled: Uint8Array,
): void {
  const totals = scratch.allocate("float64", out.length).fill(0);
  for (const patch of patches) {
    const { tile, weight } = patch;
    const mark = scratch.mark();
    const samples = tile.bands[band];
    const opaque = opaquePixels(scratch, patch, band);
    const fullWeight = !weight || isFloat(weight.dataType) ? 1 : limitsOf(weight.dataType)[1];
    for (let row = 0; row < tile.height; row++) {
      let to = (tile.y - rect.y + row) * rect.width + tile.x - rect.x;
      for (let from = row * tile.width; from < (row + 1) * tile.width; from++, to++) {
        if (opaque?.[from] === 0) continue;
        const share = weight ? weight.bands[0][from] / fullWeight : 1;
        out[to] += share * samples[from];
        totals[to] += share;
        filled[to] = 1;
      }
    }
    scratch.release(mark);
  }
  for (let i = 0; i < out.length; i++) if (filled[i] === 1) out[i] /= totals[i];
}

class LayersImage extends OpImage {
  /** For each input: the sources, then the weights. */
  readonly #shifts: Point[];

  constructor(
    setup: OpImageSetup,
    private readonly stack: Stack,
  ) {
    super(setup);
    const weighted = stack.layers.filter(({ weight }) => weight !== undefined);
    this.#shifts = [...stack.layers, ...weighted].map(({ shift }) => shift);
  }

  override mapDestPoint({ x, y }: Point, sourceIndex = 0): Point {
    return { x: x - this.#shifts[sourceIndex].x, y: y - this.#shifts[sourceIndex].y };
  }

  override mapSourcePoint({ x, y }: Point, sourceIndex = 0): Point {
    return { x: x + this.#shifts[sourceIndex].x, y: y + this.#shifts[sourceIndex].y };
  }

  override mapDestRect(rect: Rectangle, sourceIndex: number): Rectangle {
    return { ...this.mapDestPoint(rect, sourceIndex), width: rect.width, height: rect.height };
  }

  override mapSourceRect(rect: Rectangle, sourceIndex: number): Rectangle {
    return { ...this.mapSourcePoint(rect, sourceIndex), width: rect.width, height: rect.height };
  }

  override [GATES](input: number): readonly number[] {
    const { layers } = this.stack;
    const weight = layers[input]?.weight;
    return weight === undefined ? [] : [layers.length + weight];
  }

  override [RENDER](rect: Rectangle, inputs: readonly (Tile | undefined)[], { scratch }: Workspace): Tile {
    const { layers, blends, background } = this.stack;
    const patches = layers.flatMap(({ weight, thresholds }, index): Patch[] => {
      const source = inputs[index];
      if (!source || source.allNoData) return [];
      const tile = { ...source, ...this.mapSourcePoint(source, index), asStored: false };
      return [{ tile, thresholds, weight: weight === undefined ? undefined : inputs[layers.length + weight] }];
    });
    const [first] = patches;
    if (!first && !background) return noDataTile(scratch, rect, this.layout);
    if (patches.length === 1 && !first.weight && !first.thresholds && !background && sameRectangle(first.tile, rect))
      return first.tile;

    const { dataType, numBands } = this.inputs[0].layout;
    const tile = allocateTile(scratch, rect, { dataType: blends ? "float64" : dataType, numBands });
    tile.bands.forEach((out, band) => {
      const filled = scratch.allocate("uint8", areaOf(rect)).fill(0);
      (blends ? blend : overlay)(scratch, patches, band, rect, out.fill(0), filled);
      if (!background) {
        tile.masks[band] = filled.includes(0) ? filled : undefined;
        return;
      }
      const value = toSample(tile.dataType, ofBand(background, band));
      for (let i = 0; i < out.length; i++) if (filled[i] === 0) out[i] = value;
    });
    return tile;
  }
}

export const Layers = defineOperator({
  name: "Layers",
  description: "Shifted images, one over another.",
  hidden: true,
  alignsSources: true,
  cost: 2,
  sources: {
    sources: { help: "One for each layer", many: "list" },
    weights: { help: "In the order of their layers", many: "list", optional: true },
  },
  parameters: { stack: trusted<Stack>(), layout: trusted<Partial<Layout>>() },
  layout: ({ parameters }) => parameters.layout,
  image: (setup) => new LayersImage(setup, setup.parameters.stack),
});
