import type { Work } from "../work";

const GOLDEN = (Math.sqrt(5) - 1) / 2;

export interface Minimum {
  readonly at: number;
  readonly cost: number;
}

/**
 * The least cost from `low` to `high`, ends included: a scan finds the deepest valley, and golden sections narrow it
 * to `width`. Unlike a library's search it pauses, and a cost may itself be a search.
 */
export function* minimise(
  costAt: (point: number) => Work<number>,
  [low, high]: readonly [number, number],
  scans: number,
  width: number,
): Work<Minimum> {
  let best: Minimum = { at: low, cost: Infinity };
  function* visit(at: number): Work<Minimum> {
    const tried = { at, cost: yield* costAt(at) };
    if (tried.cost < best.cost) best = tried;
    yield;
    return tried;
  }
  const stride = (high - low) / scans;
  for (let k = 0; k <= scans; k++) yield* visit(k === scans ? high : low + k * stride);
  let [from, to] = [Math.max(low, best.at - stride), Math.min(high, best.at + stride)];
  let left = yield* visit(to - GOLDEN * (to - from));
  let right = yield* visit(from + GOLDEN * (to - from));
  while (to - from > width) {
    if (left.cost <= right.cost) {
      [to, right] = [right.at, left];
      left = yield* visit(to - GOLDEN * (to - from));
    } else {
      [from, left] = [left.at, right];
      right = yield* visit(from + GOLDEN * (to - from));
    }
  }
  return best;
}

/** A cost that is quick to work out, as `minimise` takes it. */
export function quick(cost: (point: number) => number): (point: number) => Work<number> {
  return function* (point) {
    yield;
    return cost(point);
  };
}
