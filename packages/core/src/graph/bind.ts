import type { OperatorDescriptor } from "../descriptor/descriptor.js";
import { matchNames } from "../descriptor/options.js";
import { argumentsIn, ParameterBlock } from "../descriptor/parameter-block.js";
import { describeSocket, type Link, type Socket, socketAt, sortLinks } from "../descriptor/source-links.js";
import { RasterGraphError } from "../errors.js";
import { describeValue, findName } from "../wording.js";
import { PropertyReference, type Reference, separateReferences } from "./property-reference.js";
import { RenderedOp } from "./rendered-op.js";

export interface BoundArguments {
  readonly sources: Link<RenderedOp>[];
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly references: Reference<RenderedOp>[];
}

/**
 * Sorts a caller's arguments into links, which may lead to anything, and the rest by declared name. `receiver` goes
 * before the other sources. What `standsForMany` accepts is linked whole to a source that takes many images.
 */
export function matchArguments(
  descriptor: OperatorDescriptor,
  given: unknown,
  receiver: unknown,
  standsForMany: (source: unknown) => boolean = () => false,
): { sources: Link<unknown>[]; given: ReadonlyMap<string, unknown> } {
  const members = given instanceof ParameterBlock ? blockArguments(descriptor, given) : (given ?? {});
  if (members instanceof RenderedOp || standsForMany(members)) {
    const example = `{ ${Object.keys(descriptor.sources)[0] ?? "source0"}: node }`;
    throw new RasterGraphError("INVALID_ARGUMENT", `${descriptor.name}: name each source, as in ${example}`);
  }
  const declared = [...Object.keys(descriptor.sources), ...Object.keys(descriptor.parameters)];
  const aliases = Object.keys(members).filter((key) => /^source\d+$/i.test(key) && !findName(key, declared));
  const matched = matchNames(descriptor.name, "parameter or source", members, [...declared, ...aliases]);

  const sources: Link<unknown>[] = [];
  const taken = new Set<string>();
  const connect = (socket: Socket, source: unknown): void => {
    if (taken.has(describeSocket(socket))) {
      refuse(descriptor, `the source "${describeSocket(socket)}" is given twice`);
    }
    taken.add(describeSocket(socket));
    sources.push({ name: socket.name, key: socket.key, target: source });
  };
  const receiverSocket = receiver
    ? (socketAt(descriptor, "source0") ?? refuse(descriptor, "it takes no source"))
    : undefined;
  if (receiverSocket) connect(receiverSocket, receiver);
  for (const name of Object.keys(descriptor.sources)) {
    const firstKey = receiverSocket?.name === name ? 1 : 0;
    const value = matched.get(name);
    if (firstKey === 0 && standsForMany(value)) connect({ name }, value);
    else for (const [key, source] of membersOf(descriptor, name, value, firstKey)) connect({ name, key }, source);
  }
  for (const alias of aliases) {
    const count = Object.keys(descriptor.sources).length;
    const socket = socketAt(descriptor, alias) ?? refuse(descriptor, `it takes ${count} source(s); found "${alias}"`);
    connect(socket, matched.get(alias));
  }
  return { sources: sortLinks(descriptor, sources), given: matched };
}

export function bindArguments(descriptor: OperatorDescriptor, args: unknown, receiver?: RenderedOp): BoundArguments {
  const { sources, given } = matchArguments(descriptor, args, receiver);
  const links = sources.map((link) => linkTo(descriptor, link, link.target));
  const values = Object.keys(descriptor.parameters).map(
    (name) => [name, captureParameter(descriptor, name, given.get(name))] as const,
  );
  return { sources: links, ...separateReferences(descriptor, values) };
}

/** A reference to a property stays as it is, to be checked when it has a value. */
export function captureParameter(descriptor: OperatorDescriptor, name: string, given: unknown): unknown {
  return given instanceof PropertyReference ? given : descriptor.parameters[name].read(descriptor.name, name, given);
}

export function linkTo(descriptor: OperatorDescriptor, socket: Socket, source: unknown): Link<RenderedOp> {
  if (source instanceof RenderedOp) return { name: socket.name, key: socket.key, target: source };
  const found = `found ${describeValue(source)}`;
  return refuse(descriptor, `the source "${describeSocket(socket)}" must be a node, as fromArray makes; ${found}`);
}

function refuse(descriptor: OperatorDescriptor, problem: string): never {
  throw new RasterGraphError("INVALID_SOURCE", `${descriptor.name}: ${problem}`);
}

function blockArguments(descriptor: OperatorDescriptor, block: ParameterBlock): object {
  if (findName(block.operationName, [descriptor.name])) return argumentsIn(block);
  const problem = `the parameter block was made for ${describeValue(block.operationName)}`;
  throw new RasterGraphError("INVALID_ARGUMENT", `${descriptor.name}: ${problem}`);
}

function membersOf(
  descriptor: OperatorDescriptor,
  name: string,
  given: unknown,
  firstKey: number,
): [key: Socket["key"], source: unknown][] {
  if (given === undefined || given === null) return [];
  const { many } = descriptor.sources[name];
  if (!many) return [[undefined, given]];
  if (many === "list" && Array.isArray(given)) return given.map((source, index) => [firstKey + index, source]);
  const isRecord = typeof given === "object" && !Array.isArray(given) && !(given instanceof RenderedOp);
  if (many === "named" && isRecord) return Object.entries(given);
  const shape = many === "list" ? "a list of nodes" : "an object of nodes by name";
  return refuse(descriptor, `"${name}" must be ${shape}; found ${describeValue(given)}`);
}
