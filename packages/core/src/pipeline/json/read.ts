import type { OperatorDescriptor, SourceDefinition } from "../../descriptor/descriptor.js";
import { HINTS } from "../../descriptor/hints.js";
import { declaredName, readOptions } from "../../descriptor/options.js";
import { param } from "../../descriptor/param.js";
import type { Parameter } from "../../descriptor/parameter.js";
import { getDescriptor } from "../../descriptor/registry.js";
import type { Link } from "../../descriptor/source-links.js";
import { messageOf, RasterGraphError } from "../../errors.js";
import { matchArguments } from "../../graph/bind.js";
import { SetProperty } from "../../graph/node-state.js";
import { describeValue, findName, offerNames } from "../../wording.js";
import { newPipeline, type Pipeline, type SavedSource } from "../pipeline.js";
import { isOpen, mapNested, Placeholder } from "../placeholders.js";
import { stagesUpTo } from "../play.js";
import { type SourceType, sourceTypes } from "../saved-types.js";
import { captureStaged, newStage, Stage } from "../stage.js";
import { DECLARATION_MEMBERS, parameterDeclaredBy } from "./declarations.js";
import { Place } from "./place.js";
import { decodeValue, type Scope } from "./values.js";
import { FORMAT, FORMAT_VERSION } from "./write.js";

/** Pipelines that use each other twice over could otherwise make a small file into a vast graph. */
const MOST_NODES = 100_000;
const DEEPEST_NESTING = 64;
const MOST_LISTED_NAMES = 20;
const BODY_MEMBERS = ["name", "description", "sources", "parameters", "nodes", "result"];
const NODE_MEMBERS = ["id", "operator", "pipeline", "sources", "parameters", "hints", "properties"];
const SOURCE_FIELDS = {
  help: param.string("").default("An image"),
  optional: param.boolean("").optional(),
  many: param.choice("", ["list", "named"]).optional(),
};

type Fields = Readonly<Record<string, unknown>>;

/** Adjusts where a saved source is looked for. */
type Relocate = (type: SourceType, data: unknown) => unknown;

interface Part {
  readonly pipeline: Pipeline;
  /** With the pipelines in it expanded. */
  readonly nodeCount: number;
  readonly depth: number;
}

function lookUp<T>(known: ReadonlyMap<string, T>, noun: string, id: unknown, place: Place): T {
  const found = known.get(place.text(id));
  if (found) return found;
  const names = [...known.keys()].slice(-MOST_LISTED_NAMES);
  return place.refuse(`no ${noun} ${describeValue(id)} comes before this. ${offerNames(id as string, names)}`);
}

/** The members of an object whose keys are names, in which a leading "$" was doubled. */
function membersOf(json: unknown, place: Place): [name: string, json: unknown][] {
  return Object.entries(place.record(json)).map(([key, member]) => [key.replace(/^\$\$/, "$"), member]);
}

function add<T>(known: Map<string, T>, id: string, value: T, place: Place): void {
  if (known.has(id)) place.refuse(`the name ${describeValue(id)} is used twice`);
  known.set(id, value);
}

/** Reads one pipeline, whose steps may use the `parts` that were read before. */
class BodyReader implements Scope {
  readonly #stages = new Map<string, Stage>();
  readonly #places = new Map<Stage, Place>();
  readonly #placeholders = new Map<string, Placeholder>();
  readonly #savedSources = new Map<string, SavedSource>();
  #nodeCount = 0;
  #depth = 0;

  constructor(
    private readonly parts: ReadonlyMap<string, Part>,
    private readonly relocate: Relocate,
  ) {}

  stage(id: unknown, place: Place): Stage {
    return lookUp(this.#stages, "source or node", id, place);
  }

  parameter(name: unknown, place: Place): Placeholder {
    return lookUp(this.#placeholders, "parameter", name, place);
  }

  read(body: Fields, place: Place): Part {
    const each = <T>(member: string, read: (name: string, json: unknown, at: Place) => T): Record<string, T> => {
      const entries = membersOf(body[member], place.at(member));
      return Object.fromEntries(entries.map(([name, json]) => [name, read(name, json, place.at(member).at(name))]));
    };
    const parameters = each("parameters", (name, json, at) => this.#readParameter(name, json, at));
    const sources = each("sources", (name, json, at) => this.#readSource(name, json, at));
    for (const [index, node] of place.at("nodes").list(body.nodes).entries())
      this.#readNode(node, place.at("nodes").at(index));
    const result = this.stage(body.result ?? [...this.#stages.keys()].at(-1), place.at("result"));
    const name = place.at("name").text(body.name ?? "Pipeline");
    const description = place.at("description").text(body.description ?? "A pipeline.");
    const placeOf = (stage: Stage): string => String(this.#places.get(stage) ?? place);
    const recipe = { stages: stagesUpTo(result), savedSources: this.#savedSources, placeOf };
    const pipeline = place.attempt(() => newPipeline({ name, description, sources, parameters }, recipe));
    return { pipeline, nodeCount: this.#nodeCount, depth: this.#depth };
  }

  #decodeFixed(json: unknown, place: Place): unknown {
    const value = decodeValue(json, place, this);
    return isOpen(value) ? place.refuse("this cannot refer to a node or a parameter") : value;
  }

  #readParameter(name: string, json: unknown, place: Place): Parameter {
    const fields = place.record(this.#decodeFixed(json, place), [...DECLARATION_MEMBERS, "optional", "default"]);
    const declared = parameterDeclaredBy(fields, place);
    this.#placeholders.set(name, new Placeholder({ parameter: name }));
    if (fields.default !== undefined)
      return place.at("default").attempt(() => declared.default(fields.default as never));
    return fields.optional ? declared.optional() : declared;
  }

  #readSource(id: string, json: unknown, place: Place): SourceDefinition {
    const members = [...Object.keys(SOURCE_FIELDS), ...sourceTypes.map(({ name }) => name), "options", "properties"];
    const fields = place.record(this.#decodeFixed(json, place), members);
    const type = sourceTypes.find(({ name }) => fields[name] !== undefined);
    if (type) {
      const [options, properties] = ["options", "properties"].map((member) => place.at(member).record(fields[member]));
      const open: typeof type.open = async (data, given) => {
        try {
          return await type.open(data, given);
        } catch (cause) {
          if (!(cause instanceof RasterGraphError) || cause.code === "ABORTED") throw cause;
          throw new RasterGraphError(cause.code, `${place}: ${cause.message}`, { cause });
        }
      };
      this.#savedSources.set(id, {
        type: { ...type, open },
        data: this.relocate(type, fields[type.name]),
        options,
        properties,
      });
    }
    add(this.#stages, id, newStage({ id, properties: [] }), place);
    const { help, optional, many } = fields;
    return place.attempt(() => readOptions("The source", SOURCE_FIELDS, { help, optional, many }, "member"));
  }

  #descriptorOf({ operator, pipeline }: Fields, place: Place): OperatorDescriptor {
    if ((operator === undefined) === (pipeline === undefined))
      place.refuse('a node needs either "operator" or "pipeline"');
    const part = pipeline === undefined ? undefined : lookUp(this.parts, "pipeline", pipeline, place.at("pipeline"));
    this.#nodeCount += 1 + (part?.nodeCount ?? 0);
    this.#depth = Math.max(this.#depth, part ? part.depth + 1 : 0);
    if (this.#nodeCount > MOST_NODES) place.refuse(`the graph would have more than ${MOST_NODES} nodes`);
    if (this.#depth > DEEPEST_NESTING) place.refuse(`pipelines are nested deeper than ${DEEPEST_NESTING}`);
    return part?.pipeline ?? place.at("operator").attempt(() => getDescriptor(place.at("operator").text(operator)));
  }

  #readLinks(descriptor: OperatorDescriptor, json: unknown, place: Place): Link<Stage>[] {
    const entries = Object.entries(place.record(decodeValue(json, place, this))).map(([name, ids]) => {
      if (findName(name, Object.keys(descriptor.parameters)))
        place.at(name).refuse("this is a parameter, not a source");
      return [name, mapNested(ids, (id) => this.stage(id, place.at(name)))];
    });
    const isStage = (value: unknown): boolean => value instanceof Stage;
    const { sources } = place.attempt(() =>
      matchArguments(descriptor, Object.fromEntries(entries), undefined, isStage),
    );
    for (const { name, target } of sources) if (!isStage(target)) place.at(name).refuse("expected the name of a node");
    for (const [name, { optional }] of Object.entries(descriptor.sources))
      if (!optional && !sources.some((link) => link.name === name)) place.refuse(`the source "${name}" is missing`);
    return sources as Link<Stage>[];
  }

  #readArguments(descriptor: OperatorDescriptor, json: unknown, place: Place): Fields {
    const declared = Object.keys(descriptor.parameters);
    const values = new Map<string, unknown>();
    for (const [key, value] of membersOf(json, place)) {
      const at = place.at(key);
      const name = at.attempt(() => declaredName(descriptor.name, "parameter", key, declared));
      add(
        values,
        name,
        at.attempt(() => captureStaged(descriptor, name, decodeValue(value, at, this))),
        at,
      );
    }
    for (const name of declared) if (!values.has(name)) place.attempt(() => captureStaged(descriptor, name, undefined));
    return Object.fromEntries(values);
  }

  #readNode(json: unknown, place: Place): void {
    const fields = place.record(json, NODE_MEMBERS);
    const id = place.at("id").text(fields.id);
    const descriptor = this.#descriptorOf(fields, place);
    const givenHints = this.#decodeFixed(fields.hints, place.at("hints"));
    const { engine: _, ...hints } = place
      .at("hints")
      .attempt(() => readOptions(descriptor.name, HINTS, givenHints, "hint"));
    const properties = place.at("properties").record(decodeValue(fields.properties, place.at("properties"), this));
    const step = {
      descriptor,
      sources: this.#readLinks(descriptor, fields.sources, place.at("sources")),
      parameters: this.#readArguments(descriptor, fields.parameters, place.at("parameters")),
      hints,
    };
    const stage = newStage({
      id,
      step,
      properties: Object.entries(properties).map((entry) => new SetProperty(...entry)),
    });
    add(this.#stages, id, stage, place.at("id"));
    this.#places.set(stage, place);
  }
}

/** Reads what `toJSON` wrote, as text or parsed. It runs no code and opens no file. `name` is for messages. */
export function loadPipeline(json: string | object, name = "The pipeline"): Pipeline {
  return loadPipelineNear(json, name, (_, data) => data);
}

export function loadPipelineNear(json: string | object, name: string, relocate: Relocate): Pipeline {
  const place = new Place("INVALID_PIPELINE", name);
  let document: unknown = json;
  try {
    if (typeof json === "string") document = JSON.parse(json.replace(/^\uFEFF/, ""));
  } catch (cause) {
    place.refuse(`this is not JSON: ${messageOf(cause)}`, cause);
  }
  const { format, version } = place.record(document);
  if (format !== FORMAT) place.at("format").refuse(`expected "${FORMAT}"; found ${describeValue(format)}`);
  if (version !== FORMAT_VERSION) {
    const remedy = Number(version) > FORMAT_VERSION ? ". A later release wrote it: upgrade rastergraph" : "";
    place.at("version").refuse(`expected ${FORMAT_VERSION}; found ${describeValue(version)}${remedy}`);
  }
  const fields = place.record(document, ["format", "version", "pipelines", ...BODY_MEMBERS]);
  const parts = new Map<string, Part>();
  for (const [index, part] of place.at("pipelines").list(fields.pipelines).entries()) {
    const at = place.at("pipelines").at(index);
    const body = at.record(part, ["id", ...BODY_MEMBERS]);
    add(parts, at.at("id").text(body.id), new BodyReader(parts, relocate).read(body, at), at.at("id"));
  }
  return new BodyReader(parts, relocate).read(fields, place).pipeline;
}
