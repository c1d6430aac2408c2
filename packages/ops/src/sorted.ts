/** In a sorted list, the first item that has reached what is sought; or the length, if none has. */
export function firstPositionWhere<T>(sorted: readonly T[], hasReached: (item: T) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (hasReached(sorted[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The index of the first item above the value, in an ascending list. */
export function countUpTo(sorted: ArrayLike<number>, value: number, from = 0, to = sorted.length): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
