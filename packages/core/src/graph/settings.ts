// What can be edited on a node, as one flat record, which immer patches.
import { describeSocket, type Link, mapLinks, type Socket, sortLinks } from "../descriptor/source-links.js";
import type { Rectangle } from "../image/rectangle.js";
import { type NodeDefinition, type NodeState, SetProperty, WRITTEN_TILES } from "./node-state.js";
import { PropertyReference, separateReferences } from "./property-reference.js";
import type { RenderedOp } from "./rendered-op.js";
import { writtenTilesOf } from "./tile-versions.js";
import type { Upstream, Vertex } from "./vertex.js";

/** A class, so that immer neither copies nor freezes the value. */
export class Setting {
  constructor(
    readonly kind: "parameter" | "source" | "property" | "pixels",
    readonly socket: Socket,
    /** Undefined for a property that is taken back. */
    readonly value: unknown,
  ) {}

  get key(): string {
    const name = describeSocket(this.socket);
    return `${this.kind} ${this.kind === "property" ? name.toLowerCase() : name}`;
  }
}

export type Settings = Readonly<Record<string, Setting>>;

export function parameterOf({ state, upstream }: Vertex, name: string): unknown {
  const reference = upstream.references.find((each) => each.name === name);
  if (!reference) return state.definition.parameters[name];
  return new PropertyReference(reference.target, reference.property, reference.pick);
}

/** Each tile is a setting of its own, so that undoing a write leaves other tiles alone. */
export function settingOfTile(tile: Rectangle): Setting {
  return new Setting("pixels", { name: `${tile.x},${tile.y}` }, tile);
}

export function settingsOf(vertex: Vertex): Settings {
  const { parameters, properties } = vertex.state.definition;
  const names = Object.keys(parameters).filter((name) => name !== WRITTEN_TILES);
  const settings = [
    ...names.map((name) => new Setting("parameter", { name }, parameterOf(vertex, name))),
    ...writtenTilesOf(vertex.state).map(settingOfTile),
    ...vertex.upstream.sources.map(({ name, key, target }) => new Setting("source", { name, key }, target)),
    ...properties.map(({ name, value }) => new Setting("property", { name }, value)),
  ];
  return Object.fromEntries(settings.map((setting) => [setting.key, setting]));
}

/** A definition whose links still lead to live nodes. */
export type LiveDefinition = Omit<NodeDefinition, keyof Upstream> & Upstream;

export function liveDefinitionOf({ state, upstream }: Vertex, settings?: Settings): LiveDefinition {
  if (!settings) return { ...state.definition, ...upstream };
  const ofKind = (kind: Setting["kind"]): Setting[] => Object.values(settings).filter((each) => each.kind === kind);
  const sources = ofKind("source").map(({ socket, value }) => ({ ...socket, target: value }) as Link<RenderedOp>);
  const values = ofKind("parameter").map(({ socket, value }) => [socket.name, value] as const);
  if (state.definition.parameters[WRITTEN_TILES]) {
    const tiles = ofKind("pixels").map(({ value }) => value as Rectangle);
    values.push([WRITTEN_TILES, tiles.sort((a, b) => a.y - b.y || a.x - b.x)]);
  }
  return {
    ...state.definition,
    ...separateReferences(state.descriptor, values),
    sources: sortLinks(state.descriptor, sources),
    properties: ofKind("property").flatMap(({ socket, value }) =>
      value === undefined ? [] : new SetProperty(socket.name, value),
    ),
  };
}

export function withStates(live: LiveDefinition, stateOf: (node: RenderedOp) => NodeState): NodeDefinition {
  return { ...live, sources: mapLinks(live.sources, stateOf), references: mapLinks(live.references, stateOf) };
}
