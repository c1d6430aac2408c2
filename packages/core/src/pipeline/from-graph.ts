import { mapLinks } from "../descriptor/source-links.js";
import { RasterGraphError } from "../errors.js";
import { inDependencyOrder, type NodeDefinition, type NodeState, SetProperty } from "../graph/node-state.js";
import { RenderedOp, stateOf } from "../graph/rendered-op.js";
import { describeLayout } from "../image/layout.js";
import { NameMaker } from "./names.js";
import { definePipeline, newPipeline, type Pipeline, type SavedSource } from "./pipeline.js";
import { isOpen, mapNested, Placeholder } from "./placeholders.js";
import { stagesUpTo } from "./play.js";
import { sourceTypes, valueTypes } from "./saved-types.js";
import { newStage, type Stage } from "./stage.js";

/** Replaces the nodes in a value, also those inside an object such as an ROI. Values without any stay as they are. */
function withStages(value: unknown, stageOf: (state: NodeState) => unknown): unknown {
  let found = 0;
  const convert = (leaf: unknown): unknown => {
    if (typeof leaf !== "object" || leaf === null) return leaf;
    if (leaf instanceof RenderedOp) {
      found++;
      return stageOf(stateOf(leaf));
    }
    for (const type of valueTypes) {
      const foundBefore = found;
      const data = mapNested(type.save(leaf), convert);
      if (found > foundBefore) return new Placeholder({ type, data });
    }
    return leaf;
  };
  const converted = mapNested(value, convert);
  return found > 0 ? converted : value;
}

function inputsOf({ descriptor, definition }: NodeState): NodeState[] {
  const inputs = [...definition.sources, ...definition.references].map(({ target }) => target);
  const values = [descriptor.hidden || definition.parameters, definition.properties.map(({ value }) => value)];
  withStages(values, (state) => inputs.push(state));
  return inputs;
}

/**
 * A step that passes a source on, to hold properties that the source's own entry cannot: those that refer to a node,
 * as an ROI of pixels does, and any of a source that the caller must give.
 */
function carrierOf(source: Stage, properties: readonly SetProperty[]): Stage {
  const descriptor = definePipeline({
    name: "WithProperties",
    description: "A source, with the properties that were set on it.",
    sources: { source0: { help: "The source" } },
    build: ({ sources }) => sources.source0,
  });
  const step = { descriptor, sources: [{ name: "source0", target: source }], parameters: {}, hints: {} };
  return newStage({ step, properties });
}

/** A graph as a pipeline, whose sources are the graph's files and arrays. */
export function pipelineOfGraph(result: NodeState): Pipeline {
  const stages = new Map<NodeState, Stage>();
  const stageOf = (state: NodeState): Stage => stages.get(state) as Stage;
  const sources = new Map<string, { help: string }>();
  const savedSources = new Map<string, SavedSource>();
  const names = new NameMaker();

  const propertiesOf = ({ properties }: NodeDefinition): SetProperty[] =>
    properties.map(({ name, value }) => new SetProperty(name, withStages(value, stageOf)));

  const toSource = (state: NodeState): Stage => {
    const { descriptor, definition, layout } = state;
    const type = sourceTypes.find((each) => each.descriptor === descriptor);
    if (!type) {
      const problem = `${descriptor.name} is a part of another operator, and cannot be saved by itself`;
      throw new RasterGraphError("CANNOT_SAVE", problem);
    }
    const saved = type.save(state);
    const id = names.make(saved?.label ?? "image");
    sources.set(id, { help: describeLayout(layout) });
    const staged = propertiesOf(definition);
    const needsStep = staged.some(({ value }) => !saved || isOpen(value));
    const properties = Object.fromEntries(needsStep ? [] : staged.map(({ name, value }) => [name, value]));
    if (saved) savedSources.set(id, { type, data: saved.data, options: saved.options ?? {}, properties });
    const source = newStage({ id, properties: [] });
    return needsStep ? carrierOf(source, staged) : source;
  };

  const toStep = ({ descriptor, definition }: NodeState): Stage => {
    const parameters = Object.entries(definition.parameters).flatMap(([name, value]) => {
      const reference = definition.references.find((each) => each.name === name);
      if (reference) return [[name, new Placeholder({ ...reference, stage: stageOf(reference.target) })]];
      return value === descriptor.parameters[name].defaultValue ? [] : [[name, withStages(value, stageOf)]];
    });
    const { hints } = definition;
    return newStage({
      step: {
        descriptor,
        sources: mapLinks(definition.sources, stageOf),
        parameters: Object.fromEntries(parameters),
        hints,
      },
      properties: propertiesOf(definition),
    });
  };

  for (const state of inDependencyOrder([result], inputsOf))
    stages.set(state, state.descriptor.hidden ? toSource(state) : toStep(state));
  return newPipeline(
    { name: "Graph", description: "A saved graph.", sources: Object.fromEntries(sources), parameters: {} },
    { stages: stagesUpTo(stageOf(result)), savedSources },
  );
}
