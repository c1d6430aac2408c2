// A pipeline is a graph of stages: nodes without images, recorded once and played back on real sources.
import type {
  AnyDescriptor,
  ArgumentsByName,
  ArgumentsOf,
  ChainArgumentsByName,
  ChainArgumentsOf,
  OperatorDescriptor,
  OperatorName,
  PropertyValue,
} from "../descriptor/descriptor.js";
import { HINTS, type Hints, type RenderingHints } from "../descriptor/hints.js";
import { readOptions } from "../descriptor/options.js";
import { findDescriptor } from "../descriptor/registry.js";
import type { Link } from "../descriptor/source-links.js";
import { RasterGraphError } from "../errors.js";
import { matchArguments } from "../graph/bind.js";
import type { SetProperty } from "../graph/node-state.js";
import { checkSelector, type PropertyReference, type Selector } from "../graph/property-reference.js";
import { type OptionalIfEmpty, RenderedOp } from "../graph/rendered-op.js";
import { describeValue } from "../wording.js";
import { type PipeStep, pipeThrough } from "./pipe.js";
import { isOpen, mapNested, Placeholder } from "./placeholders.js";

/** Arguments as a pipeline gives them: stages for nodes, and placeholders wherever a value may stand. */
type Staged<T> = T extends RenderedOp
  ? Stage
  : T extends PropertyReference<infer Value>
    ? Placeholder<Value>
    : T extends readonly RenderedOp[]
      ? readonly Stage[] | Stage
      : T extends Readonly<Record<string, RenderedOp>>
        ? Readonly<Record<string, Stage>> | Stage
        : T extends ArrayLike<infer Item>
          ? T | readonly (Item | Placeholder<Item>)[]
          : T;

export type StagedArguments<Args> = string extends keyof Args ? Args : { [K in keyof Args]: Staged<Args[K]> };

export interface StageStep {
  readonly descriptor: OperatorDescriptor;
  readonly sources: readonly Link<Stage>[];
  /** Only those that were given. Captured already, unless they hold a placeholder or a stage. */
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly hints: RenderingHints;
}

export interface StageData {
  /** For a source of the pipeline, its name. For a step, the name that it had in a file, if any. */
  readonly id?: string;
  /** Undefined for a source. */
  readonly step?: StageStep;
  readonly properties: readonly SetProperty[];
}

const dataOfStages = new WeakMap<Stage, StageData>();

/** An image while a pipeline is being defined. It chains like a node, but has no layout or pixels. */
export class Stage {
  // Keeps nodes, which have the same methods, from passing for stages.
  declare private readonly brand: never;

  apply<N extends string>(
    name: OperatorName<N>,
    ...rest: NoInfer<OptionalIfEmpty<StagedArguments<ChainArgumentsByName<N>>>>
  ): Stage;
  apply<D extends AnyDescriptor>(
    descriptor: D,
    ...rest: NoInfer<OptionalIfEmpty<StagedArguments<ChainArgumentsOf<D>>>>
  ): Stage;
  apply(operator: string | AnyDescriptor, args?: unknown, hints?: Hints): Stage {
    return stageOfCall(operator, args, hints, this);
  }

  pipe(...steps: readonly PipeStep<Stage>[]): Stage {
    return pipeThrough<Stage>(this, steps);
  }

  /** As `property` of a node. */
  property(name: string, path?: readonly (string | number)[]): Placeholder<never>;
  property<Name extends string, Part>(name: Name, pick: (value: PropertyValue<Name>) => Part): Placeholder<Part>;
  property(name: string, pick?: Selector): Placeholder {
    return new Placeholder({ stage: this, property: name, pick: checkSelector(pick) });
  }
}

export function newStage(data: StageData): Stage {
  const stage = new Stage();
  dataOfStages.set(stage, data);
  return stage;
}

export function dataOf(stage: Stage): StageData {
  return dataOfStages.get(stage) as StageData;
}

/** Checks now whatever does not depend on the pipeline's own arguments. */
export function captureStaged(descriptor: OperatorDescriptor, name: string, given: unknown): unknown {
  if (isOpen(given)) return mapNested(given, (value) => value);
  return descriptor.parameters[name].read(descriptor.name, name, given);
}

function stageOfCall(operator: string | AnyDescriptor, args: unknown, givenHints?: Hints, receiver?: Stage): Stage {
  const descriptor = findDescriptor(operator);
  const { sources, given } = matchArguments(descriptor, args ?? {}, receiver, (value) => value instanceof Stage);
  for (const { target } of sources) {
    if (target instanceof Stage) continue;
    const remedy = target instanceof RenderedOp ? ". Declare that image as a source of the pipeline" : "";
    const problem = `in a pipeline, a source must be a stage; found ${describeValue(target)}${remedy}`;
    throw new RasterGraphError("INVALID_SOURCE", `${descriptor.name}: ${problem}`);
  }
  const names = Object.keys(descriptor.parameters).filter(
    (name) => descriptor.parameters[name].required || (given.get(name) ?? undefined) !== undefined,
  );
  const parameters = Object.fromEntries(names.map((name) => [name, captureStaged(descriptor, name, given.get(name))]));
  const { engine, ...hints } = readOptions(descriptor.name, HINTS, givenHints, "hint");
  if (engine) throw new RasterGraphError("INVALID_PARAMETER", "A pipeline computes on the engine of its sources");
  return newStage({ step: { descriptor, sources: sources as Link<Stage>[], parameters, hints }, properties: [] });
}

/** `create`, for stages. */
export function createStage<N extends string>(
  name: OperatorName<N>,
  args: NoInfer<StagedArguments<ArgumentsByName<N>>>,
  hints?: Hints,
): Stage;
export function createStage<D extends AnyDescriptor>(
  descriptor: D,
  args: NoInfer<StagedArguments<ArgumentsOf<D>>>,
  hints?: Hints,
): Stage;
export function createStage(operator: string | AnyDescriptor, args: unknown, hints?: Hints): Stage {
  return stageOfCall(operator, args, hints);
}
