// proj4 and the EPSG table are large, so they load on first use: at once in Node, and by an import in browsers.
import { RasterGraphError } from "@rastergraph/core";

/** Made by scripts/make-epsg-table.py. A system is its projection's terms and the position of its datum's. */
interface EpsgTable {
  readonly datums: readonly string[];
  readonly systems: Readonly<Record<string, readonly [projection: string, datum: number] | undefined>>;
}

type Proj4 = (
  from: string,
  to: string,
) => Record<"forward" | "inverse", (point: number[], keepsAxes: boolean) => number[]>;

let requireModule: ((specifier: string) => unknown) | undefined;

export function provideRequire(provided: (specifier: string) => unknown): void {
  requireModule = provided;
}

class Library<T> {
  #value: T | undefined;

  constructor(
    private readonly specifier: string,
    private readonly importModule: () => Promise<{ default: unknown }>,
  ) {}

  now(): T {
    this.#value ??= requireModule?.(this.specifier) as T | undefined;
    if (this.#value) return this.#value;
    const message = "The coordinate systems are not loaded yet. In a browser, first `await loadCoordinateSystems()`";
    throw new RasterGraphError("CRS_NOT_LOADED", message);
  }

  async load(): Promise<void> {
    if (!requireModule) this.#value ??= (await this.importModule()).default as T;
  }
}

export const PROJ4: Library<Proj4> = new Library("proj4", () => import("proj4"));
export const EPSG_TABLE: Library<EpsgTable> = new Library("./epsg.json", () => import("./epsg.json"));

/** Lets Reproject convert between coordinate systems in a browser. Node loads them by itself. */
export async function loadCoordinateSystems(): Promise<void> {
  await Promise.all([PROJ4.load(), EPSG_TABLE.load()]);
}
