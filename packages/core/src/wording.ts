const LONGEST_QUOTE = 60;

/** A short account of any value, for "found …" in a message. */
export function describeValue(value: unknown, depth = 0): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  }
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Promise) return "a promise (is an await missing?)";
  if (Array.isArray(value)) {
    if (value.length > 6 || depth > 1) return `a list of ${value.length}`;
    return `[${value.map((item) => describeValue(item, depth + 1)).join(", ")}]`;
  }
  // The bundler calls a class that refers to itself _Name.
  const className = Object.getPrototypeOf(value)?.constructor?.name?.replace(/^_/, "");
  if (className && className !== "Object") return `a ${className}`;
  return `an object with ${Object.keys(value).slice(0, 6).join(", ") || "no members"}`;
}

/** The name that equals `wanted` but for case. */
export function findName<Name extends string>(wanted: string, names: Iterable<Name>): Name | undefined {
  const lowered = String(wanted).toLowerCase();
  for (const name of names) if (name.toLowerCase() === lowered) return name;
  return undefined;
}

/** Ends a message about an unknown name: the nearest known one, if any is near, and then the list. */
export function offerNames(wanted: string, names: readonly string[]): string {
  const list = names.length > 0 ? `Known: ${names.join(", ")}` : "There are none";
  return `${suggestName(wanted, names)}${list}`;
}

/** `Did you mean "…"? `, or nothing when no name is near. */
export function suggestName(wanted: string, names: readonly string[]): string {
  const lowered = String(wanted).slice(0, LONGEST_QUOTE).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(lowered.length / 3)) + 1;
  for (const name of names) {
    const candidate = name.toLowerCase();
    const isPart = lowered.length > 2 && (candidate.startsWith(lowered) || lowered.startsWith(candidate));
    const distance = Math.min(editDistance(lowered, candidate), isPart ? 2.5 : Number.POSITIVE_INFINITY);
    if (distance < least) [nearest, least] = [name, distance];
  }
  return nearest === undefined ? "" : `Did you mean "${nearest}"? `;
}

/** Swapping two neighbours, the commonest slip, counts as one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= a.length; row++) {
    const [previous, current] = [rows[row - 1], [row]];
    for (let column = 1; column <= b.length; column++) {
      const replace = previous[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      const isSwap = row > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      current.push(
        Math.min(
          isSwap ? rows[row - 2][column - 2] + 1 : replace,
          replace,
          previous[column] + 1,
          current[column - 1] + 1,
        ),
      );
    }
    rows.push(current);
  }
  return rows[a.length][b.length];
}
