import { mapLinks } from "../descriptor/source-links.js";
import { RasterGraphError } from "../errors.js";
import { inDependencyOrder, type NodeState, SetProperty } from "../graph/node-state.js";
import { RenderedOp, stateOf } from "../graph/rendered-op.js";
import { describeLayout } from "../image/layout.js";
import { NameMaker } from "./names.js";
import { newPipeline, type Pipeline, type SavedSource } from "./pipeline.js";
import { mapNested, Placeholder } from "./placeholders.js";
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

/** A graph as a pipeline, whose sources are the graph's files and arrays. */
export function pipelineOfGraph(result: NodeState): Pipeline {
  const stages = new Map<NodeState, Stage>();
  const stageOf = (state: NodeState): Stage => stages.get(state) as Stage;
  const sources = new Map<string, { help: string }>();
  const savedSources = new Map<string, SavedSource>();
  const names = new NameMaker();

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
    const properties = Object.fromEntries(definition.properties.map(({ name, value }) => [name, value]));
    if (saved) savedSources.set(id, { type, data: saved.data, options: saved.options ?? {}, properties });
    return newStage({ id, properties: [] });
  };

  const toStep = ({ descriptor, definition }: NodeState): Stage => {
    const parameters = Object.entries(definition.parameters).flatMap(([name, value]) => {
      const reference = definition.references.find((each) => each.name === name);
      if (reference) return [[name, new Placeholder({ ...reference, stage: stageOf(reference.target) })]];
      return value === descriptor.parameters[name].defaultValue ? [] : [[name, withStages(value, stageOf)]];
    });
    const { hints, properties } = definition;
    return newStage({
      step: {
        descriptor,
        sources: mapLinks(definition.sources, stageOf),
        parameters: Object.fromEntries(parameters),
        hints,
      },
      properties: properties.map(({ name, value }) => new SetProperty(name, withStages(value, stageOf))),
    });
  };

  for (const state of inDependencyOrder([result], inputsOf))
    stages.set(state, state.descriptor.hidden ? toSource(state) : toStep(state));
  return newPipeline(
    { name: "Graph", description: "A saved graph.", sources: Object.fromEntries(sources), parameters: {} },
    { stages: stagesUpTo(stageOf(result)), savedSources },
  );
}
