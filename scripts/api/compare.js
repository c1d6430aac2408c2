const keyOf = (line) => line.split(" = ")[0];

/** A line is `key` or `key = value`. Only `added` is sure to leave users' code working. */
export function compareReports(before, after) {
  const [had, has] = [new Set(before), new Set(after)];
  const [gone, come] = [before.filter((line) => !has.has(line)), after.filter((line) => !had.has(line))];
  const changedKeys = new Set(gone.map(keyOf).filter((key) => come.some((line) => keyOf(line) === key)));
  const isChanged = (line) => changedKeys.has(keyOf(line));
  return {
    removed: gone.filter((line) => !isChanged(line)),
    changed: [...changedKeys].flatMap((key) => [
      ...gone.filter((line) => keyOf(line) === key).map((line) => `was ${line}`),
      ...come.filter((line) => keyOf(line) === key).map((line) => `now ${line}`),
    ]),
    added: come.filter((line) => !isChanged(line)),
  };
}
