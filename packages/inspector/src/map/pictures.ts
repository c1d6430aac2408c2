import { digestOf, type Layout, type NodeState, RasterGraphError, type Request, readOptions } from "@rastergraph/core";
import {
  COLOUR_OPTIONS,
  type Colouring,
  chooseColouring,
  colourTile,
  RAMP_NAMES,
  type Survey,
  surveyTile,
} from "@rastergraph/io";
import { LRUCache } from "lru-cache";
import { type Effort, type Legend, type TileAddress, topLevelOf } from "../messages.js";
import { MapTiles } from "./map-tiles.js";

const MOST_PICTURES = 64;
const GRADIENT_STOPS = 17;

interface Picture {
  readonly state: NodeState;
  readonly colouring: Colouring;
  readonly engine: Request["engine"];
}

export interface ColouredTile {
  readonly rgba: Uint8ClampedArray;
  readonly width: number;
  readonly progress: number;
}

const cssColour = (rgba: ArrayLike<number>): string =>
  `#${Array.from(rgba, (part) => part.toString(16).padStart(2, "0")).join("")}`;

function gradientOf(table: Uint8Array): string[] {
  return Array.from({ length: GRADIENT_STOPS }, (_, stop) => {
    const entry = Math.round((stop / (GRADIENT_STOPS - 1)) * (table.length / 4 - 1));
    return cssColour(table.subarray(4 * entry, 4 * entry + 4));
  });
}

function classesOf({ palette = [] }: Layout, { bands: [{ sample }] }: Survey): Legend["classes"] {
  const values = [...new Set(sample)].filter((value) => palette[value]).sort((a, b) => a - b);
  return values.map((value) => ({ value, colour: cssColour(palette[value]) }));
}

/** Nodes in colours. A picture keeps the state that it began with, so its tiles fit together during an edit. */
export class Pictures {
  readonly #tiles = new MapTiles();
  readonly #pictures = new LRUCache<string, Picture>({ max: MOST_PICTURES });

  /** `options` are those of `writePng`. */
  async open(state: NodeState, options: unknown, effort: Effort, request: Request): Promise<Legend> {
    const { layout } = state;
    const settings = readOptions("The map", COLOUR_OPTIONS, options);
    let isRough = false;
    const survey = async (bands: readonly number[]): Promise<Survey> => {
      const found = await this.#survey(state, bands, effort, request);
      isRough = found.progress < 1;
      return found;
    };
    const colouring = await chooseColouring("The map", layout, settings, survey);
    const { channels, table, isPalette } = colouring;
    const picture = digestOf([state.producer.hash, colouring]).hash;
    this.#pictures.set(picture, { state, colouring, engine: request.engine });
    const key = isPalette
      ? { classes: classesOf(layout, await survey([0])) }
      : { gradient: table && gradientOf(table) };
    return { picture, channels, isRough, hasPalette: layout.palette !== undefined, ramps: RAMP_NAMES, ...key };
  }

  async tile(picture: string, address: TileAddress, effort: Effort, signal: AbortSignal): Promise<ColouredTile> {
    const found = this.#pictures.get(picture);
    if (!found) throw new RasterGraphError("NOT_FOUND", "This map is out of date. Select the node again");
    const { state, colouring, engine } = found;
    const bands = colouring.channels.map(({ band }) => band);
    const { samples, progress } = await this.#tiles.read(state, address, bands, effort, { engine, signal });
    return { rgba: colourTile(samples, colouring), width: samples.width, progress };
  }

  async #survey(
    state: NodeState,
    bands: readonly number[],
    effort: Effort,
    request: Request,
  ): Promise<Survey & { progress: number }> {
    const whole = { level: topLevelOf(state.layout), x: 0, y: 0 };
    for (let next = effort; ; next = "more") {
      const { samples, progress } = await this.#tiles.read(state, whole, bands, next, request);
      const survey = surveyTile(samples, bands, state.layout);
      const hasValues = survey.bands.every(({ min, max }) => min <= max);
      if (progress === 1 || hasValues) return { ...survey, progress };
    }
  }
}
