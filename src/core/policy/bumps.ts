import { holderGrid, type Scenario, type StochasticProblem, valuesOf } from "../lattice/induction";
import { spotDeviations, spreadDeviations } from "../model/factors";
import { levyLawOf } from "../model/levyKinds";
import { clamp, largestSize } from "../numbers";
import type { Work } from "../work";
import type { InductionGrids } from "./engine";

/** The steps from `from` up to but not including `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The first bump: this share of a calendar spread's standard deviation, within these of the spot price's. */
const SPREAD_SHARE = 0.4;
const SPOT_SHARES = [0.05, 0.3] as const;
/** A bump is cut by this factor while doubling it moves the gamma by more than this share, so many times at most. */
const SHRINK = 3;
const MOST_DISAGREEMENT = 0.08;
const MOST_ROUNDS = 4;
/** What inductions that go back together may hold. */
const MOST_AT_ONCE = 56;
const MOST_HELD_VALUES = 3e7;

/** A rise in the prices of some spans, or in their volatility. */
interface Bump {
  readonly spans: readonly Span[];
  readonly size: number;
  readonly isOfVolatility?: boolean;
}

/** The change in value from each bump. Each induction branches off today's at the last step that its bump reaches. */
function* valueChanges(task: StochasticProblem, grids: InductionGrids, bumps: readonly Bump[]): Work<number[]> {
  const [{ forward }, grid] = [task.problem, grids.prices];
  const holder = holderGrid(task, grids.holder);
  const atOnce = Math.floor(clamp(MOST_HELD_VALUES / holder.size / grid.mostStates, 4, MOST_AT_ONCE));
  const changes: number[] = [];
  for (let first = 0; first < bumps.length; first += atOnce) {
    const bumped = bumps.slice(first, first + atOnce).map(({ spans, size, isOfVolatility }): Scenario => {
      const isBumped = (step: number): boolean => spans.some(({ from, to }) => from <= step && step < to);
      const lastOwnStep = Math.max(...spans.map(({ to }) => to)) - 1;
      return isOfVolatility
        ? { grid: grid.withVolatilityShift?.(isBumped, size) ?? grid, forward, lastOwnStep }
        : { grid, forward: forward.map((price, step) => (isBumped(step) ? price + size : price)), lastOwnStep };
    });
    const [base, ...values] = yield* valuesOf(holder, [{ grid, forward }, ...bumped], grids.options);
    changes.push(...values.map((value) => value - base));
  }
  return changes;
}

/** Second differences of the value, for each bump and its opposite. */
function* secondDifferences(task: StochasticProblem, grids: InductionGrids, bumps: readonly Bump[]): Work<number[]> {
  const changes = yield* valueChanges(
    task,
    grids,
    bumps.flatMap((bump) => [bump, { ...bump, size: -bump.size }]),
  );
  return bumps.map(({ size }, k) => (changes[2 * k] + changes[2 * k + 1]) / size ** 2);
}

/** Central differences of the value in each span's volatility, on a discretisation that can shift it. */
export function* vegasOf(task: StochasticProblem, grids: InductionGrids, spans: readonly Span[]): Work<number[]> {
  const bumps = spans.flatMap((span) => [0.5, -0.5].map((size) => ({ spans: [span], size, isOfVolatility: true })));
  const changes = yield* valueChanges(task, grids, bumps);
  return spans.map((_, k) => changes[2 * k] - changes[2 * k + 1]);
}

/** A gamma, and the bump that gave it. */
export interface Gamma {
  readonly gamma: number;
  readonly bump: number;
}

/**
 * The value's second derivative in a rise of each span's prices. A bump must span the grid's own kinks, yet be small
 * beside the moves that the holder reacts to: spreads for a store, the price for a swing. So each is tried at two sizes,
 * and made smaller while they disagree.
 */
export function* gammasOf(task: StochasticProblem, grids: InductionGrids, spans: readonly Span[]): Work<Gamma[]> {
  const { problem, model } = task;
  const inMoney = (deviations: Float64Array): Float64Array =>
    deviations.map((size, step) => size * (model.isNormal ? 1 : problem.forward[step]));
  const [spot, spread] = [spotDeviations, spreadDeviations].map((deviations) =>
    inMoney(deviations(model, problem.time)),
  );
  const levyMoves = inMoney(spot.slice().fill(levyLawOf(model)?.scale ?? 0));
  const best = spans.map(({ from, to }) => {
    const level = largestSize(spot.subarray(from, to)) || largestSize(spot) || largestSize(levyMoves);
    const bump = clamp(
      SPREAD_SHARE * largestSize(spread.subarray(from, to)),
      SPOT_SHARES[0] * level,
      SPOT_SHARES[1] * level,
    );
    return { gamma: 0, bump, disagreement: Infinity };
  });
  let open = best.map(({ bump }, index) => ({ index, size: bump })).filter(({ size }) => size > 0);
  for (let round = 0; round < MOST_ROUNDS && open.length > 0; round++) {
    const bumps = open.flatMap(({ index, size }) =>
      [size / 2, size].map((own) => ({ spans: [spans[index]], size: own })),
    );
    const differences = yield* secondDifferences(task, grids, bumps);
    const largest = Math.max(largestSize(differences), largestSize(best.map(({ gamma }) => gamma)));
    open = open.flatMap(({ index, size }, k) => {
      const [small, large] = [differences[2 * k], differences[2 * k + 1]];
      const disagreement = Math.abs(small - large) / (Math.max(Math.abs(small), Math.abs(large), largest / 10) || 1);
      if (disagreement < best[index].disagreement) best[index] = { gamma: small, bump: size / 2, disagreement };
      return disagreement > MOST_DISAGREEMENT ? [{ index, size: size / SHRINK }] : [];
    });
  }
  return best;
}

/** The matrix of second derivatives, given its diagonal: Γ(a + b) = Γ(a) + Γ(b) + 2 Γ(a, b). */
export function* crossGammas(
  task: StochasticProblem,
  grids: InductionGrids,
  spans: readonly Span[],
  own: readonly Gamma[],
): Work<number[][]> {
  const size = Math.min(...own.map(({ bump }) => bump || Infinity));
  const pairs = spans.flatMap((a, m) => spans.slice(0, m + 1).map((b) => ({ spans: [a, b], size })));
  const together = size < Infinity ? yield* secondDifferences(task, grids, pairs) : pairs.map(() => 0);
  const at = (m: number, n: number): number => together[(Math.max(m, n) * (Math.max(m, n) + 1)) / 2 + Math.min(m, n)];
  return own.map(({ gamma }, m) => own.map((_, n) => (m === n ? gamma : (at(m, n) - at(m, m) - at(n, n)) / 2)));
}
