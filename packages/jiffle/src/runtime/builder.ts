import {
  param,
  Raster,
  type Rectangle,
  type RenderedOp,
  type RequestOptions,
  readOptions,
  toBounds,
} from "@rastergraph/core";
import type { ImageRole } from "../compile/context.js";
import { refuse } from "../errors.js";
import { checkImage, type JiffleDirectRuntime, type JiffleRuntimeOptions, RUNTIME_OPTIONS } from "./direct-runtime.js";
import { Jiffle } from "./jiffle.js";
import { scriptTextOf } from "./script-text.js";

const BOUNDS = param.rectangle("The bounds of a new destination");

function boundsFrom(given: readonly unknown[]): unknown {
  if (given.length === 1) return given[0];
  const [x, y, width, height] = given.length === 2 ? [0, 0, ...given] : given;
  return { x, y, width, height };
}

/** Compiles and runs a script in one chain of calls. */
export class JiffleBuilder {
  readonly #options: JiffleRuntimeOptions;
  readonly #images = new Map<string, { role: ImageRole; image: RenderedOp | Raster }>();
  #script: string | undefined;

  constructor(options?: JiffleRuntimeOptions) {
    this.#options = readOptions("JiffleBuilder", RUNTIME_OPTIONS, options);
  }

  /** Forgets the script and the images. */
  clear(): void {
    this.#script = undefined;
    this.#images.clear();
  }

  /** Takes the text, or in Node the URL of a file. */
  script(script: string | URL): this {
    this.#script = scriptTextOf(script);
    return this;
  }

  source(name: string, image: RenderedOp | Raster): this {
    return this.#add(name, "SOURCE", image);
  }

  /** Takes a raster to write to, or the bounds of a new one, which has one band of float64 zeros. */
  dest(name: string, imageOrBounds: Raster | Rectangle): this;
  dest(name: string, width: number, height: number): this;
  dest(name: string, minX: number, minY: number, width: number, height: number): this;
  dest(name: string, ...given: readonly unknown[]): this {
    const [first] = given;
    if (typeof first === "object" && first !== null && "numBands" in first)
      return this.#add(name, "DEST", first as Raster);
    const bounds = BOUNDS.read("JiffleBuilder", name, boundsFrom(given));
    return this.#add(name, "DEST", Raster.create({ ...toBounds(bounds), dataType: "float64" }));
  }

  /** A new runtime, with the images bound. */
  getRuntime(): JiffleDirectRuntime {
    const script = this.#script ?? refuse("MISSING_PARAMETER", "the builder has no script. Call script first");
    const roles = new Map([...this.#images].map(([name, { role }]) => [name, role]));
    const runtime = new Jiffle(script, roles).getRuntimeInstance(this.#options);
    for (const [name, { role, image }] of this.#images) {
      if (role === "SOURCE") runtime.setSourceImage(name, image);
      else runtime.setDestinationImage(name, image as Raster);
    }
    return runtime;
  }

  async run(options?: RequestOptions): Promise<this> {
    await this.getRuntime().evaluateAll(options);
    return this;
  }

  /** A destination is a `Raster`. A source is what was given, so name its type if that was a node. */
  getImage<Image extends Raster | RenderedOp = Raster>(name: string): Image | undefined {
    return this.#images.get(name)?.image as Image | undefined;
  }

  /** Returns the image that had the name. */
  removeImage<Image extends Raster | RenderedOp = Raster>(name: string): Image | undefined {
    const image = this.getImage<Image>(name);
    this.#images.delete(name);
    return image;
  }

  #add(name: string, role: ImageRole, image: RenderedOp | Raster): this {
    checkImage(name, role, image);
    this.#images.set(name, { role, image });
    return this;
  }
}
