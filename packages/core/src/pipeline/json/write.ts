import type { ParameterDefinition } from "../../descriptor/parameter.js";
import { inDependencyOrder } from "../../graph/node-state.js";
import { NameMaker } from "../names.js";
import { Pipeline, recipeOf } from "../pipeline.js";
import { isOpen } from "../placeholders.js";
import { sourceArguments } from "../play.js";
import { dataOf, type Stage, type StageStep } from "../stage.js";
import { declarationOf } from "./declarations.js";
import { Place } from "./place.js";
import { encodeValue, type Json } from "./values.js";

export const FORMAT = "rastergraph-pipeline";
/** Raised only when an earlier release would misread a new file. Every earlier version must still be read. */
export const FORMAT_VERSION = 1;

export interface PipelineJson {
  readonly format: string;
  readonly version: number;
  readonly [member: string]: Json;
}

type Fields = Readonly<Record<string, unknown>>;

function unlessEmpty(entries: readonly (readonly [string, unknown])[]): Fields | undefined {
  const present = entries.filter(([, value]) => value !== undefined);
  return present.length > 0 ? Object.fromEntries(present) : undefined;
}

/** A captured value in the form that is written. */
export function savedForm({ save }: ParameterDefinition<unknown>, value: unknown): unknown {
  return save && value !== undefined && !isOpen(value) ? save(value as never) : value;
}

function idsOf(pipeline: Pipeline): Map<Stage, string> {
  const names = new NameMaker();
  const { stages } = recipeOf(pipeline);
  for (const name of [...Object.keys(pipeline.sources), ...stages.flatMap((stage) => dataOf(stage).id ?? [])])
    names.reserve(name);
  const make = ({ descriptor }: StageStep): string =>
    names.make(descriptor.name.replace(/^[A-Z]+/, (start) => start.toLowerCase()));
  return new Map(stages.map((stage) => [stage, dataOf(stage).id ?? make(dataOf(stage).step as StageStep)]));
}

function bodyOf(pipeline: Pipeline, partIds: ReadonlyMap<object, string>, place: Place): Record<string, Json> {
  const { stages, savedSources } = recipeOf(pipeline);
  const ids = idsOf(pipeline);
  const idOf = (stage: Stage): string => ids.get(stage) as string;
  const sources = Object.entries(pipeline.sources).map(([name, { help, optional, many }]): [string, Fields] => {
    const saved = savedSources.get(name);
    const found = saved && {
      [saved.type.name]: saved.data,
      options: unlessEmpty(Object.entries(saved.options)),
      properties: unlessEmpty(Object.entries(saved.properties)),
    };
    return [name, { help, optional, many, ...found }];
  });
  const parameters = Object.entries(pipeline.parameters).map(([name, parameter]): [string, Fields] => {
    const { definition, required, defaultValue } = parameter;
    const declaration = declarationOf(definition, place.at("parameters").at(name));
    const optional = !required && defaultValue === undefined ? true : undefined;
    return [name, { ...declaration, optional, default: savedForm(definition, defaultValue) }];
  });
  const nodes = stages.flatMap((stage) => {
    const { step, properties } = dataOf(stage);
    if (!step) return [];
    const { descriptor } = step;
    const values = Object.entries(step.parameters);
    return {
      id: idOf(stage),
      ...(partIds.has(descriptor) ? { pipeline: partIds.get(descriptor) } : { operator: descriptor.name }),
      sources: unlessEmpty(Object.entries(sourceArguments(step, idOf))),
      parameters: unlessEmpty(
        values.map(([name, value]) => [name, savedForm(descriptor.parameters[name].definition, value)]),
      ),
      hints: unlessEmpty(Object.entries(step.hints)),
      properties: unlessEmpty(properties.map(({ name, value }) => [name, value])),
    };
  });
  const { name, description } = pipeline;
  const result = idOf(stages[stages.length - 1]);
  const body = { name, description, sources: unlessEmpty(sources), parameters: unlessEmpty(parameters), nodes, result };
  return encodeValue(body, place, idOf) as Record<string, Json>;
}

function partsOf(pipeline: Pipeline): Pipeline[] {
  const descriptors: unknown[] = recipeOf(pipeline).stages.map((stage) => dataOf(stage).step?.descriptor);
  return descriptors.filter((descriptor) => descriptor instanceof Pipeline);
}

/** The pipelines that it uses are written with it, registered or not, so that the file opens anywhere. */
export function writePipeline(pipeline: Pipeline): PipelineJson {
  const place = new Place("CANNOT_SAVE", `${pipeline.name} cannot be saved`);
  const names = new NameMaker();
  const partIds = new Map(inDependencyOrder(partsOf(pipeline), partsOf).map((part) => [part, names.make(part.name)]));
  const pipelines = [...partIds].map(([part, id], index) => ({
    id,
    ...bodyOf(part, partIds, place.at("pipelines").at(index)),
  }));
  const body = bodyOf(pipeline, partIds, place);
  return { format: FORMAT, version: FORMAT_VERSION, ...body, ...(pipelines.length > 0 && { pipelines }) };
}
