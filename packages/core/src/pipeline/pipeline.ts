import type { ChainArgumentsOf, NodeContext, SourceTable } from "../descriptor/descriptor.js";
import { REQUEST_OPTIONS, SOURCE_HINTS } from "../descriptor/hints.js";
import { readOptions } from "../descriptor/options.js";
import type { ParameterTable } from "../descriptor/parameter.js";
import { checkDescriptor } from "../descriptor/registry.js";
import { groupLinks } from "../descriptor/source-links.js";
import type { Engine } from "../engine/engine.js";
import { RasterGraphError } from "../errors.js";
import { bindArguments } from "../graph/bind.js";
import { PropertyReference } from "../graph/property-reference.js";
import { RenderedOp, type RequestOptions } from "../graph/rendered-op.js";
import { describeValue, findName } from "../wording.js";
import { type PipelineJson, writePipeline } from "./json/write.js";
import type { BoundPipeline } from "./pipe.js";
import { Placeholder } from "./placeholders.js";
import { playStages, stagesUpTo } from "./play.js";
import type { SourceType } from "./saved-types.js";
import { createStage, dataOf, newStage, Stage, type StagedArguments } from "./stage.js";

/** Where a source is found when the caller gives none: a file, or samples. */
export interface SavedSource {
  readonly type: SourceType;
  readonly data: unknown;
  readonly options: object;
  readonly properties: Readonly<Record<string, unknown>>;
}

export interface Recipe {
  /** In dependency order. The last is the result. */
  readonly stages: readonly Stage[];
  readonly savedSources: ReadonlyMap<string, SavedSource>;
  /** Says which step a message is about. */
  readonly placeOf?: (stage: Stage) => string;
}

interface Signature<Name extends string, S extends SourceTable, P extends ParameterTable> {
  readonly name: Name;
  readonly description: string;
  readonly sources: S;
  readonly parameters: P;
}

const recipes = new WeakMap<object, Recipe>();
const OPEN_OPTIONS = { engine: SOURCE_HINTS.engine, ...REQUEST_OPTIONS };

/** A graph with sources and parameters of its own. It is a descriptor too, for `create` and `registerOperator`. */
export class Pipeline<
  Name extends string = string,
  S extends SourceTable = SourceTable,
  P extends ParameterTable = ParameterTable,
> {
  declare readonly name: Name;
  declare readonly description: string;
  declare readonly sources: S;
  declare readonly parameters: P;

  /** For `pipe`: the pipeline with its parameters and further sources. */
  with(
    args: string extends keyof P ? object : ChainArgumentsOf<this> | StagedArguments<ChainArgumentsOf<this>>,
  ): BoundPipeline {
    return { pipeline: this, args: { ...args } };
  }

  /** As a descriptor's. */
  compose({ sources, parameters }: NodeContext): RenderedOp {
    return this.#play(sources, parameters);
  }

  /**
   * Builds the graph with a live node for each step. A source that `args` does not give is opened from the file or
   * the samples that were saved with the pipeline.
   */
  async open(
    args: Readonly<Record<string, unknown>> = {},
    options?: RequestOptions & { readonly engine?: Engine },
  ): Promise<RenderedOp> {
    const { engine, signal } = readOptions("open", OPEN_OPTIONS, options);
    const bound = bindArguments(this as never, args);
    const sources: Record<string, unknown> = groupLinks(this.sources, bound.sources);
    for (const [name, { optional, help }] of Object.entries(this.sources)) {
      const saved = recipeOf(this).savedSources.get(name);
      if (bound.sources.some((link) => link.name === name) || (optional && !saved)) continue;
      if (!saved)
        throw new RasterGraphError("MISSING_SOURCE", `${this.name}: the source "${name}" is missing (${help})`);
      const image = await saved.type.open(saved.data, { ...saved.options, engine, signal });
      for (const [property, value] of Object.entries(saved.properties)) image.setProperty(property, value);
      sources[name] = image;
    }
    const parameters = { ...bound.parameters };
    for (const { name, target, property, pick } of bound.references)
      parameters[name] = new PropertyReference(target, property, pick);
    return this.#play(sources, parameters, engine);
  }

  /** Readable JSON with a format version, which `loadPipeline` reads. */
  toJSON(): PipelineJson {
    return writePipeline(this);
  }

  #play(sources: Record<string, unknown>, parameters: Record<string, unknown>, engine?: Engine): RenderedOp {
    const { stages, placeOf = () => `In ${this.name}` } = recipeOf(this);
    const result = playStages(stages, { sources, parameters, engine }, placeOf);
    if (result instanceof RenderedOp) return result;
    throw new RasterGraphError(
      "MISSING_SOURCE",
      `${this.name}: its result must be one image; found ${describeValue(result)}`,
    );
  }
}

export function recipeOf(pipeline: object): Recipe {
  return recipes.get(pipeline) as Recipe;
}

export function newPipeline<Name extends string, S extends SourceTable, P extends ParameterTable>(
  { name, description, sources, parameters }: Signature<Name, S, P>,
  recipe: Recipe,
): Pipeline<Name, S, P> {
  const signature = { name, description, sources: { ...sources }, parameters: { ...parameters } };
  const pipeline = Object.assign(new Pipeline<Name, S, P>(), signature);
  Object.freeze(pipeline);
  checkDescriptor(pipeline as never);
  recipes.set(pipeline, recipe);
  return pipeline;
}

export interface PipelineDefinition<Name extends string, S extends SourceTable, P extends ParameterTable> {
  readonly name: Name;
  readonly description?: string;
  /** In order. The first takes the receiver of `pipe`. */
  readonly sources: S;
  readonly parameters?: P;
  /** Runs once, now. It chains stages as nodes are chained, and passes the parameters on as they are. */
  build(context: {
    readonly sources: { readonly [K in keyof S]: Stage };
    readonly parameters: { readonly [K in keyof P]: Placeholder<NonNullable<P[K]["types"]["input"]>> };
    readonly create: typeof createStage;
  }): Stage;
}

export function definePipeline<
  const Name extends string,
  const S extends SourceTable,
  P extends ParameterTable = Record<never, never>,
>(definition: PipelineDefinition<Name, S, P>): Pipeline<Name, S, P> {
  const {
    name,
    description = "A pipeline.",
    sources,
    parameters = {} as P,
    build,
  } = Object(definition) as typeof definition;
  const refuse = (problem: string): never => {
    throw new RasterGraphError("INVALID_ARGUMENT", `The pipeline ${describeValue(name)} ${problem}`);
  };
  if (!sources || typeof build !== "function") refuse("needs sources and a build function");
  const inputs = Object.keys(sources).map((id) => [id, newStage({ id, properties: [] })] as const);
  const placeholders = Object.keys(parameters).map((parameter) => [parameter, new Placeholder({ parameter })]);
  const result: unknown = build({
    sources: Object.fromEntries(inputs) as never,
    parameters: Object.fromEntries(placeholders),
    create: createStage,
  });
  const stages = stagesUpTo(
    result instanceof Stage ? result : refuse(`must build a stage; found ${describeValue(result)}`),
  );
  if (stages.some((stage) => !dataOf(stage).step && !inputs.some(([, own]) => own === stage)))
    refuse("uses a source of another pipeline");
  return newPipeline({ name, description, sources, parameters }, { stages, savedSources: new Map() });
}

/** Each feeds the first source of the next. Their other sources and their parameters become those of the result. */
export function composePipelines<const Name extends string>(name: Name, ...parts: readonly Pipeline[]): Pipeline<Name> {
  if (parts.length === 0 || !parts.every((part) => part instanceof Pipeline)) {
    throw new RasterGraphError("INVALID_ARGUMENT", `composePipelines takes pipelines; found ${describeValue(parts)}`);
  }
  const freeSources = parts.map(({ sources }, index) => Object.entries(sources).slice(index > 0 ? 1 : 0));
  const parameters = parts.flatMap((part) => Object.entries(part.parameters));
  const names = [...freeSources.flat(), ...parameters].map(([each]) => each);
  const twice = names.find((each, index) => findName(each, names.slice(0, index)));
  if (twice !== undefined) {
    const remedy = "Join them with definePipeline and pipe, where each gets its own arguments";
    throw new RasterGraphError("INVALID_ARGUMENT", `${name}: two of the pipelines have "${twice}". ${remedy}`);
  }
  return definePipeline({
    name,
    description: parts.map(({ description }) => description).join(" "),
    sources: Object.fromEntries(freeSources.flat()),
    parameters: Object.fromEntries(parameters),
    build: (given) => {
      const argumentsOf = (index: number): Record<string, unknown> =>
        Object.fromEntries([
          ...freeSources[index].map(([each]) => [each, given.sources[each]]),
          ...Object.keys(parts[index].parameters).map((each) => [each, given.parameters[each]]),
        ]);
      const rest = parts.slice(1).map((part, index) => part.with(argumentsOf(index + 1)));
      return createStage(parts[0], argumentsOf(0) as never).pipe(...rest);
    },
  });
}
