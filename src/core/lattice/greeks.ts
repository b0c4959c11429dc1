import type { Accuracy } from "../accuracy";
import type { Problem } from "../contract/problem";
import type { ResolvedContract } from "../contract/resolve";
import { monthsOf } from "../contract/timeline";
import type { Plan } from "../intrinsic/plan";
import type { Day } from "../market/calendar";
import { type PriceModel, spotDeviations, stateCovariance } from "../model/factors";
import { largestSize, sum } from "../numbers";
import type { Work } from "../work";
import { LatticePolicy } from "./policy";

/** Sensitivities of the present value to one delivery month. */
export interface MonthGreeks {
  /** The month's first remaining day. */
  readonly day: Day;
  /** Per unit rise of the month's prices. The hedge is its negative. */
  readonly delta: number;
  readonly intrinsicDelta: number;
  /** By month: the change in this month's delta per unit rise of that month's prices. */
  readonly gammas: number[];
  /** Per 0.01 of the short-term volatility of the month's deliveries. */
  readonly vega: number;
}

const VEGA_UNIT = 0.01;
/** Gamma's bump, as a share of a spot price's standard deviation: wide enough to span the lattice's own kinks. */
const GAMMA_BUMP = 0.05;

/** The change in present value per unit rise of a step's price, with the flows and the leftover held. */
function exposure(
  problem: Problem,
  step: number,
  injection: number,
  withdrawal: number,
  inventory: () => number,
): number {
  const leftover = step === problem.steps - 1 ? problem.terminal.factor * inventory() : 0;
  return problem.sell.factor[step] * withdrawal - problem.buy.factor[step] * injection + leftover;
}

/**
 * Delta and vega by step. The policy is optimal, so to first order it need not change with the prices: one pass back
 * and one forward give them all. `units` is the grid's fit to a forward of 1, or of 0 under the normal model.
 */
function* slopesByStep(
  problem: Problem,
  model: PriceModel,
  policy: LatticePolicy,
  units: Float64Array,
  forward = problem.forward,
): Work<{ delta: Float64Array; vega: Float64Array }> {
  const { factors, isNormal } = model;
  const [delta, vega] = [1, 2].map(() => new Float64Array(problem.steps));
  const short = factors.findIndex(({ isShortTerm }) => isShortTerm);
  // More volatility also lowers the median of a lognormal price, so that its mean holds.
  const drag = problem.time.map((time, step) =>
    short < 0
      ? 0
      : stateCovariance(model, time)[short].reduce((total, entry, k) => total + entry * factors[k].volatility[step], 0),
  );
  const fits = units.map((unit, step) => (isNormal ? forward[step] + unit : forward[step] * unit));
  yield* policy.follow(fits, ({ step, state, price, injection, withdrawal, inventory, chances }) => {
    const held = (): number => chances.reduce((total, chance, node) => total + chance * inventory[node], 0);
    const exposed = exposure(problem, step, injection, withdrawal, held);
    const shock = short < 0 ? 0 : policy.grid.factorsAt(step, state)[short];
    delta[step] += exposed * (isNormal ? 1 : policy.grid.spot(step, state, units[step]));
    vega[step] += exposed * VEGA_UNIT * (isNormal ? shock : price * (shock - drag[step]));
  });
  return { delta, vega };
}

export function* greeksByMonth(
  contract: ResolvedContract,
  plan: Plan,
  model: PriceModel,
  accuracy?: Accuracy,
): Work<MonthGreeks[]> {
  const { problem, timeline } = contract;
  const { forward, time } = problem;
  const months = monthsOf(timeline);
  const byMonth = (values: Float64Array): number[] => months.map(({ from, to }) => sum(values, from, to));
  const intrinsic = byMonth(
    plan.flow.map((flow, step) =>
      exposure(problem, step, Math.max(0, flow), Math.max(0, -flow), () => plan.inventory[step]),
    ),
  );
  const none = months.map(() => 0);
  const deviation = largestSize(spotDeviations(model, time).map((size, t) => size * (model.isNormal ? 1 : forward[t])));
  const rows = (delta: number[], vega: number[], gammas: number[][]): MonthGreeks[] =>
    months.map(({ day }, m) => ({
      day,
      delta: delta[m],
      intrinsicDelta: intrinsic[m],
      gammas: gammas[m],
      vega: vega[m],
    }));
  if (deviation === 0)
    return rows(
      intrinsic,
      none,
      months.map(() => none),
    );

  const unitForward = forward.map(() => (model.isNormal ? 0 : 1));
  const policy = new LatticePolicy(problem, model, accuracy);
  const { delta, vega } = yield* slopesByStep(problem, model, policy, yield* policy.grid.fitToForward(unitForward));

  // Gammas are differences of deltas, which a coarser lattice gives well enough.
  const coarse = new LatticePolicy(problem, model, accuracy === "fine" ? "normal" : "fast");
  const units = yield* coarse.grid.fitToForward(unitForward);
  const bump = GAMMA_BUMP * deviation;
  const columns: number[][] = [];
  for (const { from, to } of months) {
    const moved = (by: number): Float64Array =>
      forward.map((price, step) => (step >= from && step < to ? price + by : price));
    const up = byMonth((yield* slopesByStep(problem, model, coarse, units, moved(bump))).delta);
    const down = byMonth((yield* slopesByStep(problem, model, coarse, units, moved(-bump))).delta);
    columns.push(up.map((value, m) => (value - down[m]) / (2 * bump)));
  }
  const gammas = columns.map((column, m) => column.map((gamma, other) => (gamma + columns[other][m]) / 2));
  return rows(byMonth(delta), byMonth(vega), gammas);
}
