// A graph for people to read. Nothing here computes a pixel or a property.

import { dataTypeOf } from "@rastergraph/kernel";
import { describeSocket, type Link } from "../descriptor/source-links.js";
import type { Engine } from "../engine/engine.js";
import { describeLayout } from "../image/layout.js";
import { sourceTypes } from "../pipeline/saved-types.js";
import { Range, type RangeLike } from "../range.js";
import { isRecord } from "../records.js";
import { printable } from "../text/printable.js";
import { describeValue } from "../wording.js";
import { inDependencyOrder, type NodeState } from "./node-state.js";
import { isPropertyReady, ownNames, propertyNamesOf } from "./properties.js";

const MOST_ITEMS = 6;
const MOST_PRINTED_NODES = 100;

function summarize(value: unknown, depth = 0): string {
  const some = (items: readonly unknown[], count: number, show: (item: never) => string): string =>
    [
      ...items.slice(0, MOST_ITEMS).map(show as () => string),
      ...(count > MOST_ITEMS ? [`… ${count} in all`] : []),
    ].join(", ");
  if (Array.isArray(value) || dataTypeOf(value)) {
    const list = value as number[];
    if (depth > 1) return `[${list.length} items]`;
    return `[${some([...list.slice(0, MOST_ITEMS)], list.length, (item) => summarize(item, depth + 1))}]`;
  }
  if (!isRecord(value)) return describeValue(value);
  if ("minIncluded" in value) return String(new Range(value as unknown as RangeLike));
  if ("pathStarts" in value) return `${value.count} shape(s)`;
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  if (depth > 1) return "{…}";
  return `{ ${some(members, members.length, ([key, member]: [string, unknown]) => `${key}: ${summarize(member, depth + 1)}`)} }`;
}

/** The parameters and hints that were given, or where a source comes from, as short texts. */
export function describeSettings(state: NodeState): string[] {
  const { descriptor, definition } = state;
  if (descriptor.hidden)
    return [sourceTypes.find((type) => type.descriptor === descriptor)?.describe(state) ?? []].flat();
  const parameters = Object.entries(definition.parameters).flatMap(([name, value]) => {
    const reference = definition.references.find((each) => each.name === name);
    if (reference) return `${name}: from ${reference.property}`;
    return value === descriptor.parameters[name].defaultValue ? [] : `${name}: ${summarize(value)}`;
  });
  const hints = Object.entries(definition.hints).filter(([, value]) => value !== undefined);
  return [...parameters, ...hints.map(([name, value]) => `${name}: ${summarize(value)}`)];
}

function linksOf({ definition }: NodeState): Link<NodeState>[] {
  return [...definition.sources, ...definition.references];
}

/** The node that is printed lists all its properties, and those below only their own. */
function describeProperties(state: NodeState, isRoot: boolean, engine: Engine): string[] {
  const names = isRoot ? propertyNamesOf(state) : [...new Set(ownNames(state))];
  const texts = names.map((name) => `${name} (${isPropertyReady(state, name, engine) ? "ready" : "not computed"})`);
  return texts.length > 0 ? [`properties: ${texts.join(", ")}`] : [];
}

/** A node that is read twice is numbered, and shown in full only once. */
export function treeOf(root: NodeState, engine: Engine): string {
  const readers = new Map<NodeState, number>();
  for (const state of inDependencyOrder([root], (each) => linksOf(each).map(({ target }) => target)))
    for (const { target } of linksOf(state)) readers.set(target, (readers.get(target) ?? 0) + 1);
  const numbers = new Map<NodeState, number>();
  const lines: string[] = [];
  let printed = 0;
  const print = (state: NodeState, start: string, indent: string): unknown => {
    const { name } = state.descriptor;
    if (numbers.has(state)) return lines.push(`${start}${name} #${numbers.get(state)}, as above`);
    if (printed++ >= MOST_PRINTED_NODES) return lines.push(`${start}…`);
    if ((readers.get(state) ?? 0) > 1) numbers.set(state, numbers.size + 1);
    lines.push(
      `${start}${name}${numbers.has(state) ? ` #${numbers.get(state)}` : ""}  ${describeLayout(state.layout)}`,
    );
    const links = linksOf(state);
    for (const detail of [...describeSettings(state), ...describeProperties(state, state === root, engine)])
      lines.push(`${indent}${links.length > 0 ? "│ " : "  "}${detail}`);
    return links.map((link, index) => {
      const [branch, stem] = index === links.length - 1 ? ["└─ ", "   "] : ["├─ ", "│  "];
      return print(link.target, `${indent}${branch}${describeSocket(link)}: `, indent + stem);
    });
  };
  print(root, "", "");
  return lines.map(printable).join("\n");
}

/** Mermaid reads `#35;` as a character, so nothing in a name can end the label or be markup. */
function mermaidText(text: string): string {
  return printable(text).replace(/[^\p{L}\p{N} .,_-]/gu, (character) => `#${character.codePointAt(0)};`);
}

export function mermaidOf(root: NodeState): string {
  const states = inDependencyOrder([root], (state) => linksOf(state).map(({ target }) => target));
  const ids = new Map(states.map((state, index) => [state, `n${index}`]));
  const lines = states.flatMap((state) => {
    const label = [state.descriptor.name, ...describeSettings(state)].map(mermaidText).join("<br/>");
    const arrows = linksOf(state).map((link) => {
      const arrow = "property" in link ? "-.->" : "-->";
      return `${ids.get(link.target)} ${arrow}|"${mermaidText(describeSocket(link))}"| ${ids.get(state)}`;
    });
    return [`${ids.get(state)}["${label}"]`, ...arrows];
  });
  return ["flowchart LR", ...lines].join("\n  ");
}
