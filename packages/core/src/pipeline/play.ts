import type { Engine } from "../engine/engine.js";
import { RasterGraphError } from "../errors.js";
import { createNode } from "../graph/create.js";
import { inDependencyOrder } from "../graph/node-state.js";
import type { RenderedOp } from "../graph/rendered-op.js";
import { awaitingOf, isOpen, mapNested, Placeholder, stagesIn } from "./placeholders.js";
import { dataOf, Stage, type StageStep } from "./stage.js";

/** The stages that a result depends on, each after those that it reads. */
export function stagesUpTo(result: Stage): Stage[] {
  return inDependencyOrder([result], (stage) => {
    const { step, properties } = dataOf(stage);
    const values = [step?.parameters, properties.map(({ value }) => value)];
    return [...(step?.sources ?? []).map(({ target }) => target), ...stagesIn(values)];
  });
}

/** Sources in the shapes that `create` takes. A stage for a whole list or set has no key. */
export function sourceArguments({ descriptor, sources }: StageStep, convert: (stage: Stage) => unknown): object {
  const entries = Object.entries(descriptor.sources).flatMap(([name, { many }]) => {
    const links = sources.filter((link) => link.name === name);
    if (links.length === 0) return [];
    if (links[0].key === undefined) return [[name, convert(links[0].target)]];
    const members = links.map(({ key, target }) => [key, convert(target)]);
    return [[name, many === "list" ? members.map(([, member]) => member) : Object.fromEntries(members)]];
  });
  return Object.fromEntries(entries);
}

export interface Cast {
  readonly sources: Readonly<Record<string, unknown>>;
  readonly parameters: Readonly<Record<string, unknown>>;
  /** For the steps that have no source to take it from. */
  readonly engine?: Engine;
}

/** Makes a node for each step. `placeOf` starts the message if one is refused. */
export function playStages(stages: readonly Stage[], cast: Cast, placeOf: (stage: Stage) => string): RenderedOp {
  const images = new Map<Stage, unknown>();
  const fill = (value: unknown): unknown => (isOpen(value) ? mapNested(value, fillPart) : value);
  const fillPart = (part: unknown): unknown => {
    if (part instanceof Stage) return images.get(part);
    if (!(part instanceof Placeholder)) return part;
    const awaiting = awaitingOf(part);
    if ("parameter" in awaiting) return cast.parameters[awaiting.parameter];
    if ("data" in awaiting) return awaiting.type.load(fill(awaiting.data));
    return (images.get(awaiting.stage) as RenderedOp).property(awaiting.property, awaiting.pick as never);
  };
  const play = (stage: Stage): unknown => {
    const { id, step, properties } = dataOf(stage);
    if (!step) return cast.sources[id as string];
    const parameters = Object.entries(step.parameters).map(([name, value]) => [name, fill(value)]);
    const args = { ...sourceArguments(step, fillPart), ...Object.fromEntries(parameters) };
    const node = createNode(step.descriptor, args, { ...step.hints, engine: cast.engine });
    for (const { name, value } of properties) node.setProperty(name, fill(value));
    return node;
  };
  for (const stage of stages) {
    try {
      images.set(stage, play(stage));
    } catch (cause) {
      if (!(cause instanceof RasterGraphError)) throw cause;
      throw new RasterGraphError(cause.code, `${placeOf(stage)}: ${cause.message}`, { cause });
    }
  }
  return images.get(stages[stages.length - 1]) as RenderedOp;
}
