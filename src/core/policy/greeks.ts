import type { ResolvedContract } from "../contract/resolve";
import { monthsOf } from "../contract/timeline";
import { intrinsicPlan, type Plan } from "../intrinsic/plan";
import { holderGrid, type Scenario, valuesOf } from "../lattice/induction";
import type { Day } from "../market/calendar";
import { isDeterministic, type PriceModel } from "../model/factors";
import { sum } from "../numbers";
import type { SimulationOptions } from "../paths/run";
import { positionByStep } from "../trading/products";
import type { Work } from "../work";
import { type Engine, policyEngine } from "./engine";
import { ExpectedFlows, exposure } from "./flows";
import { crossGammas, gammasOf, type Span, vegasOf } from "./bumps";

/** Sensitivities of the present value to the prices of some deliveries. */
export interface Sensitivities {
  /** Per unit rise of the prices. The hedge is its negative. */
  readonly delta: number;
  readonly intrinsicDelta: number;
  /** Delta with the positions that are held. */
  readonly netDelta: number;
  /** The change in the delta per unit rise. */
  readonly gamma: number;
  /** Per 0.01 of the short-term volatility, or of the implied volatility where the model is fitted to quotes. */
  readonly vega: number;
}

export interface MonthGreeks extends Sensitivities {
  /** The month's first remaining day. */
  readonly day: Day;
}

export interface Greeks {
  readonly months: MonthGreeks[];
  /** For all months together, so its gamma includes the cross terms. */
  readonly total: Sensitivities;
  /** If asked for: the change in one month's delta per unit rise of another's prices. */
  readonly crossGammas?: number[][];
}

function isCertain({ problem }: ResolvedContract, model: PriceModel): boolean {
  return problem.steps === 0 || isDeterministic(model);
}

function intrinsicDeltas({ problem }: ResolvedContract, { flow, inventory }: Plan): Float64Array {
  const deltas = flow.map((volume, step) =>
    exposure(problem, step, {
      injection: Math.max(0, volume),
      withdrawal: Math.max(0, -volume),
      leftover: step === problem.steps - 1 ? inventory[step] : 0,
    }),
  );
  // A strike that is still to be fixed rises with the mean of its month's prices.
  for (const { from, to } of problem.fixings) {
    const mean = sum(deltas, from, to) / (to - from);
    for (let step = from; step < to; step++) deltas[step] -= mean;
  }
  return deltas;
}

function* expectedFlows(engine: Engine): Work<ExpectedFlows> {
  const flows = new ExpectedFlows(engine.task.problem, new Set());
  yield* engine.follow(flows);
  return flows;
}

/** By step: the rise in present value per unit rise of its forward. */
export function* stepDeltas(
  contract: ResolvedContract,
  model: PriceModel,
  options: SimulationOptions = {},
): Work<Float64Array> {
  const plan = yield* intrinsicPlan(contract);
  if (isCertain(contract, model)) return intrinsicDeltas(contract, plan);
  return (yield* expectedFlows(policyEngine(contract.problem, model, options))).delta;
}

/** Volatility moves a month-ahead strike too, by an amount that the month's own states no longer tell. So it is bumped. */
function* bumpedVega(engine: Engine, { from, to }: Span): Work<number> {
  const { problem, model } = engine.task;
  const scenarios: Scenario[] = [];
  let holder = 1;
  for (const units of [0.5, -0.5]) {
    const factors = model.factors.map((factor) => ({
      ...factor,
      volatility: factor.volatility.map((size, step) =>
        from <= step && step < to ? size + units * (factor.vegaShift?.[step] ?? 0) : size,
      ),
    }));
    const grids = yield* engine.grids(true, { ...model, factors });
    scenarios.push({ grid: grids.prices, forward: problem.forward });
    holder = grids.holder;
  }
  const [up, down] = yield* valuesOf(holderGrid(engine.task, holder), scenarios);
  return up - down;
}

export function* greeksOf(
  contract: ResolvedContract,
  model: PriceModel,
  options: SimulationOptions,
  wantsCrossGammas = false,
): Work<Greeks> {
  const { problem, timeline } = contract;
  const months = monthsOf(timeline);
  const byMonth = (values: Float64Array): number[] => months.map(({ from, to }) => sum(values, from, to));
  const intrinsic = byMonth(intrinsicDeltas(contract, yield* intrinsicPlan(contract)));
  const held = byMonth(
    positionByStep(contract.terms, timeline).map((volume, step) => volume * problem.gasDiscount[step]),
  );
  const none = months.map(() => 0);
  let [delta, vega, gamma, cross] = [intrinsic, none, [...none, 0], months.map(() => none)];
  if (!isCertain(contract, model)) {
    const engine = policyEngine(contract.problem, model, options);
    const flows = yield* expectedFlows(engine);
    [delta, vega] = [byMonth(flows.delta), byMonth(flows.vega)];
    for (const [m, month] of months.entries()) {
      if (problem.fixings.some(({ from }) => from === month.from)) vega[m] = yield* bumpedVega(engine, month);
    }
    const grids = yield* engine.grids(true);
    // Along paths a store's vega is a small difference of large terms, and would be lost in the noise.
    if (grids.prices.withVolatilityShift) vega = yield* vegasOf(engine.task, grids, months);
    const gammas = yield* gammasOf(engine.task, grids, [...months, { from: 0, to: problem.steps }]);
    gamma = gammas.map((found) => found.gamma);
    if (wantsCrossGammas) cross = yield* crossGammas(engine.task, grids, months, gammas.slice(0, -1));
  }
  return {
    months: months.map(({ day }, m) => ({
      day,
      delta: delta[m],
      intrinsicDelta: intrinsic[m],
      netDelta: delta[m] + held[m],
      gamma: gamma[m],
      vega: vega[m],
    })),
    total: {
      delta: sum(delta),
      intrinsicDelta: sum(intrinsic),
      netDelta: sum(delta) + sum(held),
      gamma: gamma[months.length],
      vega: sum(vega),
    },
    ...(wantsCrossGammas && { crossGammas: cross }),
  };
}
