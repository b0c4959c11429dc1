import { fixedBand, flowCash, linked, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import { withReachableRange } from "../contract/reach";
import type { ResolvedContract } from "../contract/resolve";
import { priceScale } from "../contract/shape";
import { InputError } from "../errors";
import { intrinsicPlan } from "../intrinsic/plan";
import { FRICTION } from "../intrinsic/planner";
import { Margin } from "../intrinsic/triggers";
import { HolderGrid } from "../inventory/states";
import { InventoryStep, isFeasible, valueAt } from "../inventory/step";
import { holderGrid, Induction } from "../lattice/induction";
import { isoDate } from "../market/calendar";
import type { PriceModel } from "../model/factors";
import { clamp } from "../numbers";
import type { SimulationOptions } from "../paths/run";
import type { Work } from "../work";
import { type Engine, policyEngine } from "./engine";

/** What to do in the first step under the best policy. Prices are market prices. */
export interface FirstDecision {
  /** Positive into the store. */
  readonly flow: number;
  readonly trigger: number;
  readonly injectBelow: number;
  readonly withdrawAbove: number;
  /** In rising order of flow. */
  readonly ladder: Rung[];
}

/** The volume between two flows, and the price at which moving it just breaks even. */
export interface Rung {
  readonly from: number;
  readonly to: number;
  readonly price: number;
}

/** A flow, and the value of the inventory that it leaves. */
interface Offer {
  readonly flow: number;
  readonly worth: number;
}

/** In units of the problem's tolerance: how far past its rates the step looks, and the span of a slope. */
const BEYOND_RATES = 1e6;
const SLOPE_SPAN = 1e5;

function slope(a?: Offer, b?: Offer): number | undefined {
  return a && b && (b.worth - a.worth) / (b.flow - a.flow);
}

/** The trigger is the slope of the value of going on, which is exact where the paper's mean of triggers is not. */
export function* firstDecision(
  contract: ResolvedContract,
  model: PriceModel,
  options: SimulationOptions = {},
): Work<FirstDecision> {
  const { problem, timeline } = contract;
  if (problem.steps === 0) {
    throw new InputError(
      `The contract ended on ${isoDate(timeline.end)}, before Valuation date, so nothing is left to decide.`,
    );
  }
  // Today's plan explains any limit that cannot be met.
  yield* intrinsicPlan(contract);
  const { buy, sell, tolerance, startInventory } = problem;
  const [price] = problem.forward;
  const { step, closingValue } = yield* firstStep(policyEngine(problem, model, options));
  const found: Offer[] = [];
  step.eachFlow(startInventory, 0, closingValue, (flow, worth) => found.push({ flow, worth }));
  const offers = found
    .sort((a, b) => a.flow - b.flow)
    .filter(({ flow }, k) => k === 0 || flow - found[k - 1].flow > tolerance);
  // A trace of cost on each unit moved breaks ties in favour of moving least.
  const friction = FRICTION * priceScale(problem);
  const net = ({ flow, worth }: Offer): number => worth + flowCash(problem, 0, flow, price) - friction * Math.abs(flow);
  const best = offers.reduce((a, b) => (net(b) > net(a) ? b : a));

  // As for the intrinsic trigger: the worth of one more unit, or else of the last, within what the trade itself allows.
  const slopes = slopesAfter(step, best.flow, closingValue);
  const { injectionWeight = 0, withdrawalWeight = 0 } = step.window ?? {};
  const multipliers = {
    injected: slopes.limitPrice * injectionWeight,
    withdrawn: slopes.limitPrice * withdrawalWeight,
  };
  const { least, most } = new Margin(problem, 0, startInventory, best.flow, multipliers);
  const value = slopes.sides.map((side) => clamp(side, least, most)).find(Number.isFinite) ?? linked(sell, 0, price);
  const breakEven = (worth: number, { factor, offset }: typeof buy): number => (worth - offset[0]) / factor[0];

  // A rung that a later one would beat is merged into it, so that the prices run one way.
  const rungs = (side: Offer[], link: typeof buy): Rung[] => {
    const kept: Offer[] = [];
    for (const offer of side) {
      while ((slope(kept.at(-2), kept.at(-1)) ?? Infinity) <= (slope(kept.at(-1), offer) ?? 0) + 100 * friction)
        kept.pop();
      kept.push(offer);
    }
    return kept
      .slice(1)
      .map((to, k) => ({ from: kept[k].flow, to: to.flow, price: breakEven(slope(kept[k], to) ?? 0, link) }));
  };
  const [withdrawals, injections] = [-1, 1].map((sign) => offers.filter(({ flow }) => sign * flow >= 0));
  return {
    flow: best.flow,
    trigger: value / problem.gasDiscount[0],
    injectBelow: breakEven(value - multipliers.injected, buy),
    withdrawAbove: breakEven(value + multipliers.withdrawn, sell),
    ladder: [...rungs(withdrawals, sell), ...rungs(injections, buy)],
  };
}

/** The first step, and the value of its closing states as expected today. They reach a little past the rates, for a slope there. */
function* firstStep(engine: Engine): Work<{ step: InventoryStep; closingValue: (state: number) => number }> {
  const { problem, windows, model } = engine.task;
  const grids = yield* engine.grids(false);
  const margin = BEYOND_RATES * problem.tolerance;
  const [least, most] = [minFlowAt, maxFlowAt].map((limit) =>
    limit(problem.rates[0], problem.startInventory, problem.tolerance),
  );
  const wider: Problem = withReachableRange({
    ...problem,
    rates: [[fixedBand(least - margin, most + margin)], ...problem.rates.slice(1)],
  });
  const { grid } = holderGrid(engine.task, grids.holder);
  const holder = new HolderGrid(wider, grids.holder, {
    windows,
    mayBeNegative: model.isNormal,
    grid,
    totalMargin: margin,
  });
  const [first, ...later] = holder.allSteps();
  const induction = new Induction([{ grid: grids.prices, forward: problem.forward }], grids.options);
  yield* induction.stepsBack(later.reverse());
  if (later.length > 0) induction.expect(0);
  else induction.table.settle(first, [problem.forward]);
  const values = induction.table.row(0).slice();
  induction.table.release();
  return {
    step: new InventoryStep(problem, 0, first.opening, first.closing, first.window, false),
    closingValue: (state) => values[state],
  };
}

/** The continuation value's slopes in inventory, above and below, and what a unit more of the running total costs. */
function slopesAfter(
  step: InventoryStep,
  flow: number,
  closingValue: (state: number) => number,
): { sides: number[]; limitPrice: number } {
  const { problem, closing } = step;
  const span = SLOPE_SPAN * problem.tolerance;
  const [held, total] = [problem.retention[0] * problem.startInventory + flow, step.totalAfter(0, flow)];
  const change = (more: number, counted: number): number | undefined =>
    isFeasible(closing, held + more, total + counted, 2 * problem.tolerance)
      ? (valueAt(closing, held + more, total + counted, closingValue) - valueAt(closing, held, total, closingValue)) /
        (more + counted)
      : undefined;
  return {
    sides: [change(span, 0) ?? -Infinity, change(-span, 0) ?? Infinity],
    limitPrice: -(change(0, span) ?? change(0, -span) ?? 0),
  };
}
