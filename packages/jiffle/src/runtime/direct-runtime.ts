import {
  type AffineTransform,
  boundsOf,
  cloneTile,
  defaultEngine,
  describeValue,
  type Engine,
  engineChosenFor,
  HEAP,
  offerNames,
  type ParameterValues,
  Raster,
  REQUEST_OPTIONS,
  type Rectangle,
  RenderedOp,
  type Request,
  type RequestOptions,
  readOptions,
  SOURCE_HINTS,
  snapshotOf,
  stateOf,
  tileOf,
} from "@rastergraph/core";
import type { Roles } from "../compile/compile.js";
import type { ImageRole } from "../compile/context.js";
import type { Block, Program } from "../compile/program.js";
import { refuse } from "../errors.js";
import { fillGivenRegisters, NO_POSITION, newRegisters, type Positions, SETTINGS } from "../machine/frame.js";
import type { SourceImage } from "../machine/held-sources.js";
import { scan } from "../machine/scan.js";
import type { BandTransform, Binding } from "../machine/window.js";
import { BAND_TRANSFORM } from "../operator/parameters.js";
import { asScriptSeesIt } from "../operator/source-masks.js";
import { affineOf, type CoordinateTransform, TRANSFORM } from "./transforms.js";
import { setVariable } from "./variables.js";
import { type Grid, gridByCounts, gridByResolution } from "./world.js";

export interface JiffleRuntimeOptions {
  /** The most passes that all loops together may make at one position: 1,000,000 by default, negative for no limit. */
  readonly maxIterations?: number;
  /** With the position, it decides what `rand` and `randInt` give. 0 by default. */
  readonly seed?: number;
  /** Computes the sources and chooses the back end. By default that of the sources. */
  readonly engine?: Engine;
}

export const RUNTIME_OPTIONS = { ...SETTINGS, engine: SOURCE_HINTS.engine };

type Transform = AffineTransform | "IDENTITY" | undefined;

export function checkImage(name: string, role: ImageRole, image: unknown): void {
  if (image instanceof Raster || (role === "SOURCE" && image instanceof RenderedOp)) return;
  const expected = role === "SOURCE" ? "a node or a Raster" : "a Raster, as Raster.create makes";
  refuse("INVALID_ARGUMENT", `the image "${name}" must be ${expected}; found ${describeValue(image)}`);
}

/** Runs a script at once, in scan order, into rasters that the caller keeps. Get one from `Jiffle` or `JiffleBuilder`. */
export class JiffleDirectRuntime {
  readonly #program: Program;
  readonly #roles: Roles;
  readonly #options: ParameterValues<typeof RUNTIME_OPTIONS>;
  readonly #registers: Float64Array;
  /** In the order of binding. */
  readonly #images = new Map<string, { image: RenderedOp | Raster; transform: Transform }>();
  readonly #bandTransforms = new Map<string, BandTransform | undefined>();
  #defaultTransform: Transform;
  #world: Grid | undefined;
  #needsInit = true;
  #lastRun: Promise<unknown> = Promise.resolve();

  constructor(program: Program, roles: Roles, options?: JiffleRuntimeOptions) {
    this.#program = program;
    this.#roles = roles;
    this.#options = readOptions("Jiffle", RUNTIME_OPTIONS, options);
    this.#registers = newRegisters(program);
  }

  setSourceImage(name: string, image: RenderedOp | Raster, transform?: CoordinateTransform | null): void {
    this.#bind(name, "SOURCE", image, transform);
  }

  /** Samples that the script does not write stay as they are. */
  setDestinationImage(name: string, image: Raster, transform?: CoordinateTransform | null): void {
    this.#bind(name, "DEST", image, transform);
  }

  setSourceImageBandTransform(name: string, transform: BandTransform | null): void {
    this.#checkName(name, "SOURCE");
    this.#bandTransforms.set(name, BAND_TRANSFORM.optional().read("Jiffle", "transform", transform));
  }

  /** For the images that have none of their own. */
  setDefaultTransform(transform: CoordinateTransform | null): void {
    this.#defaultTransform = this.#readTransform(transform);
  }

  setWorldByResolution(bounds: Rectangle, xres: number, yres: number): void {
    this.#world = gridByResolution(bounds, xres, yres);
  }

  setWorldByNumPixels(bounds: Rectangle, numX: number, numY: number): void {
    this.#world = gridByCounts(bounds, numX, numY);
  }

  isWorldSet(): boolean {
    return this.#world !== undefined;
  }

  getSourceVarNames(): string[] {
    return this.#namesOf("SOURCE");
  }

  getDestinationVarNames(): string[] {
    return this.#namesOf("DEST");
  }

  getImages(): Record<string, RenderedOp | Raster> {
    return Object.fromEntries([...this.#images].map(([name, { image }]) => [name, image]));
  }

  /** The variables of the init block. */
  getVarNames(): string[] {
    return [...this.#program.variables.keys()];
  }

  /** NaN before the first evaluation, and undefined for an unknown name. */
  getVar(name: string): number | undefined {
    const register = this.#program.variables.get(name);
    return register === undefined ? undefined : this.#registers[register];
  }

  /** Overrides the variable's initialiser. Null restores it. */
  setVar(name: string, value: number | null): void {
    setVariable(this.#program, this.#registers, name, value === null ? Number.NaN : value);
    this.#needsInit = true;
  }

  /** Runs the script over the processing area. Image-scope variables carry on from the run before. */
  async evaluateAll(options?: RequestOptions | null): Promise<void> {
    return this.#enqueue(undefined, options);
  }

  /** Runs the script at one position of the world. */
  async evaluate(x: number, y: number, options?: RequestOptions | null): Promise<void> {
    if (![x, y].every(Number.isFinite)) {
      refuse("INVALID_ARGUMENT", `a position must be two finite numbers; found ${describeValue([x, y])}`);
    }
    return this.#enqueue({ xs: Float64Array.of(x), ys: Float64Array.of(y) }, options);
  }

  #namesOf(role: ImageRole): string[] {
    return [...this.#roles.keys()].filter((name) => this.#roles.get(name) === role);
  }

  #checkName(name: string, role: ImageRole): void {
    if (this.#roles.get(name) === role) return;
    const problem = `the script has no ${role === "SOURCE" ? "source" : "destination"} ${describeValue(name)}`;
    refuse("INVALID_ARGUMENT", `${problem}. ${offerNames(name, this.#namesOf(role))}`);
  }

  #readTransform(given: CoordinateTransform | null | undefined): Transform {
    const transform = TRANSFORM.optional().read("Jiffle", "transform", given);
    if (!transform || this.#world) return transform;
    return refuse(
      "INVALID_ARGUMENT",
      "a transform needs a world. Call setWorldByResolution or setWorldByNumPixels first",
    );
  }

  #bind(name: string, role: ImageRole, image: RenderedOp | Raster, transform?: CoordinateTransform | null): void {
    this.#checkName(name, role);
    checkImage(name, role, image);
    this.#images.set(name, { image, transform: this.#readTransform(transform) });
    this.#needsInit = true;
  }

  #imageOf(name: string): RenderedOp | Raster {
    const setter = this.#roles.get(name) === "SOURCE" ? "setSourceImage" : "setDestinationImage";
    return this.#images.get(name)?.image ?? refuse("MISSING_SOURCE", `"${name}" has no image. Call ${setter} first`);
  }

  #bindingOf(name: string): Binding {
    const image = this.#imageOf(name);
    const affine = affineOf(this.#images.get(name)?.transform ?? this.#defaultTransform);
    const bandTransform = this.#bandTransforms.get(name);
    return { name, bounds: boundsOf(image), numBands: image.numBands, affine, bandTransform };
  }

  /** As it is when the run starts, even if it is edited meanwhile or is a destination too. */
  #sourceOf(name: string): SourceImage {
    const image = this.#imageOf(name);
    if (image instanceof RenderedOp) return asScriptSeesIt(snapshotOf(stateOf(image)));
    const isWritten = this.#program.destinations.some((destination) => this.#imageOf(destination) === image);
    return isWritten ? cloneTile(HEAP, tileOf(image)) : tileOf(image);
  }

  #defaultWorld(): Grid {
    const bound = [...this.#images.keys()];
    const first = bound.find((name) => this.#roles.get(name) === "DEST") ?? bound[0];
    if (first === undefined) refuse("MISSING_SOURCE", "there is no area to run over. Set an image or the world first");
    return gridByResolution(boundsOf(this.#imageOf(first)), 1, 1);
  }

  /** Runs share the variables, so they take turns. */
  #enqueue(positions: Positions | undefined, options: RequestOptions | null | undefined): Promise<void> {
    const nodes = Object.values(this.getImages()).filter((image) => image instanceof RenderedOp);
    const engine = this.#options.engine ?? nodes.map(engineChosenFor).find((chosen) => chosen) ?? defaultEngine();
    const request = { ...readOptions("Jiffle", REQUEST_OPTIONS, options), engine };
    const run = this.#lastRun.then(() => this.#run(positions, request));
    this.#lastRun = run.catch(() => undefined);
    return run;
  }

  async #run(positions: Positions | undefined, request: Request): Promise<void> {
    const [program, registers] = [this.#program, this.#registers];
    const names = program.ports.map(({ source }) => source);
    const images = {
      bindings: {
        sources: names.map((name) => this.#bindingOf(name)),
        destinations: program.destinations.map((name) => this.#bindingOf(name)),
      },
      sources: names.map((name) => this.#sourceOf(name)),
      destinations: program.destinations.map((name) => tileOf(this.#imageOf(name) as Raster)),
    };
    const world = this.#world ?? this.#defaultWorld();
    fillGivenRegisters(program, registers, world, this.#options, (name) => this.#imageOf(name).numBands);
    const run = (block: Block, at: Positions, onProgress?: Request["onProgress"]): Promise<void> =>
      scan({ program, block, registers, positions: at, ...images }, { ...request, onProgress });
    if (this.#needsInit) await run(program.init, NO_POSITION);
    this.#needsInit = false;
    await run(program.body, positions ?? world, request.onProgress);
  }
}
