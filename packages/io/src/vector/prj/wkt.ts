// Just enough of WKT to tell which coordinate system a text describes.

export interface WktNode {
  /** In capitals. */
  readonly keyword: string;
  /** Names without their quotation marks, numbers and words. */
  readonly values: string[];
  readonly children: WktNode[];
  readonly start: number;
  /** After the closing bracket. */
  end: number;
}

const DEEPEST = 32;

/** Every node, in the order in which they open. Undefined if the brackets do not match. */
export function parseWkt(text: string): WktNode[] | undefined {
  const [nodes, open]: WktNode[][] = [[], []];
  for (const { 0: token, 1: word, 2: bracket, index } of text.matchAll(/"[^"]*"|([\w.+-]+)(\s*\[)?|\]/g)) {
    if (bracket) {
      const node = { keyword: word.toUpperCase(), values: [], children: [], start: index, end: index };
      open.at(-1)?.children.push(node);
      if (open.push(node) > DEEPEST) return undefined;
      nodes.push(node);
    } else if (token !== "]") open.at(-1)?.values.push(word ?? token.slice(1, -1));
    else if (open.length === 0) return undefined;
    else (open.pop() as WktNode).end = index + 1;
  }
  return open.length === 0 ? nodes : undefined;
}

export function childOf(node: WktNode | undefined, ...keywords: string[]): WktNode | undefined {
  return node?.children.find(({ keyword }) => keywords.includes(keyword));
}

/** Writers differ in case, in punctuation and in Esri's prefix for datums. */
const plainName = (name = ""): string => name.toLowerCase().replace(/^d_|[^a-z\d]/g, "");

/** Ten digits keep a false easting to the millimetre, and forgive how a third of a degree is rounded. */
const plainNumber = (text: string): number => Number(Number(text).toPrecision(10));

function factsOf({ keyword, values: [name, ...numbers], children }: WktNode): string[] {
  const own = (): string[] => {
    if (keyword === "DATUM" || keyword === "PROJECTION") return [plainName(name)];
    if (keyword === "SPHEROID") return [String(Math.round(Number(numbers[0])))];
    if (keyword === "UNIT" || keyword === "PRIMEM") return [Number(numbers[0]).toPrecision(8)];
    if (keyword !== "PARAMETER") return [];
    // Some writers spell out the parameters that change nothing.
    const isNeutral = Number(numbers[0]) === (plainName(name) === "scalefactor" ? 1 : 0);
    return isNeutral ? [] : [`${plainName(name)}=${plainNumber(numbers[0])}`];
  };
  return [...own(), ...children.flatMap(factsOf)];
}

/** FNV-1a, in 64 bits. */
function hashOf(text: string): string {
  const mix = (hash: bigint, byte: number): bigint => BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return new TextEncoder().encode(text).reduce(mix, 0xcbf29ce484222325n).toString(36);
}

/** Hashes of all that defines a system, however its numbers are spelled. The name tells apart systems that are alike. */
export function fingerprintsOf(node: WktNode): { named: string; unnamed: string } {
  const facts = factsOf(node).sort().join();
  return { named: hashOf(`${plainName(node.values[0])}:${facts}`), unnamed: hashOf(facts) };
}
