import { describeValue } from "@rastergraph/core";
import { wrongCall } from "./usage.js";

/** A parser for commander, for a flag that may be repeated. */
export const collect = (item: string, earlier: readonly string[] = []): string[] => [...earlier, item];

/** A path or URL may hold an equals sign too, but only after characters that no name has. */
export function toPair(flag: string, item: string, form: string, defaultName?: string): [name: string, value: string] {
  const [, name = defaultName, value] = /^(?:([^=/\\:]*)=)?(.*)$/s.exec(item) as (string | undefined)[];
  return name && value ? [name, value] : wrongCall(`${flag} takes ${form}; found ${describeValue(item)}`);
}

export function toPairs(
  flag: string,
  items: readonly string[],
  form: string,
  defaultName?: string,
): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const item of items) {
    const [name, value] = toPair(flag, item, form, defaultName);
    if (pairs.has(name)) wrongCall(`${flag} names "${name}" twice. Give each a name of its own, as in ${form}`);
    pairs.set(name, value);
  }
  return pairs;
}
