import { RasterGraphError } from "../errors.js";
import { findName, offerNames } from "../wording.js";
import type { BySource, OperatorDescriptor, SourceTable } from "./descriptor.js";

/** Where an image is plugged in: the declared name and, if that takes many, the position or name within it. */
export interface Socket {
  readonly name: string;
  readonly key?: number | string;
}

export interface Link<T> extends Socket {
  readonly target: T;
}

export function sameSocket(a: Socket, b: Socket): boolean {
  return a.name === b.name && a.key === b.key;
}

export function describeSocket({ name, key }: Socket): string {
  return key === undefined ? name : typeof key === "number" ? `${name}[${key}]` : `${name}.${key}`;
}

export function mapLinks<L extends Link<unknown>, To>(
  links: readonly L[],
  convert: (target: L["target"]) => To,
): (Omit<L, "target"> & Link<To>)[] {
  return links.map((link) => ({ ...link, target: convert(link.target) }));
}

/** In the order of the descriptor, and lists by position. */
export function sortLinks<T>(descriptor: OperatorDescriptor, links: readonly Link<T>[]): Link<T>[] {
  const names = Object.keys(descriptor.sources);
  const position = ({ key }: Socket): number => (typeof key === "number" ? key : 0);
  return [...links].sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name) || position(a) - position(b));
}

/** The socket that `source0`, `source1`, … means, whatever the descriptor calls it. */
export function socketAt(descriptor: OperatorDescriptor, alias: string): Socket | undefined {
  const digits = /^source(\d+)$/i.exec(alias)?.[1];
  if (digits === undefined) return undefined;
  let position = Number(digits);
  for (const [name, { many }] of Object.entries(descriptor.sources)) {
    if (many === "list") return { name, key: position };
    if (!many && position-- === 0) return { name };
  }
  return undefined;
}

/** The socket of one image: by declared name, by position, or by its name among `links`. */
export function findSocket(descriptor: OperatorDescriptor, given: string | number, links: readonly Socket[]): Socket {
  const wanted = typeof given === "number" ? `source${given}` : given;
  const singles = Object.keys(descriptor.sources).filter((name) => !descriptor.sources[name].many);
  const name = findName(wanted, singles);
  const socket = name ? { name } : (links.find(({ key }) => key === wanted) ?? socketAt(descriptor, wanted));
  if (socket) return socket;
  throw new RasterGraphError(
    "INVALID_SOURCE",
    `${descriptor.name} has no source "${wanted}". ${offerNames(wanted, singles)}`,
  );
}

/** Links in the shapes that the descriptor declares. */
export function groupLinks<T>(sources: SourceTable, links: readonly Link<T>[]): BySource<SourceTable, T> {
  const entries = Object.entries(sources).map(([name, { many }]) => {
    const own = links.filter((link) => link.name === name);
    if (many === "named") return [name, Object.fromEntries(own.map(({ key, target }) => [key, target]))];
    return [name, many ? own.map(({ target }) => target) : own[0]?.target];
  });
  return Object.fromEntries(entries);
}
