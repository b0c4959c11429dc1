import { type Accuracy, resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import { DAYS_PER_YEAR } from "../market/calendar";
import { FactorLattice } from "../model/factorLattice";
import { type PriceModel, stateVariance } from "../model/factors";
import { largestSize } from "../numbers";
import type { Work } from "../work";
import { StrikeLattice } from "./strikeLattice";

/** How fine a lattice is. */
export interface Resolution {
  /** Of the holder's grid. */
  readonly holder: number;
  /** The nodes of each Gaussian factor, then of a Lévy factor and of a month-ahead strike, where there are such. */
  readonly counts: readonly number[];
}

export type PriceLattice = FactorLattice | StrikeLattice;

const FEWEST_NODES = 5;

/** Twice as fine in one dimension: an axis by its number, or the holder's grid by the number after the last. */
export function refined({ holder, counts }: Resolution, dimension: number): Resolution {
  if (dimension === counts.length) return { holder: 2 * holder, counts };
  return { holder, counts: counts.map((count, k) => (k === dimension ? 2 * count - 1 : count)) };
}

export function priceLattice(problem: Problem, model: PriceModel, counts: readonly number[]): Work<PriceLattice> {
  return problem.fixings.length > 0
    ? StrikeLattice.fitted(problem, model, counts)
    : FactorLattice.fitted(problem.time, model, counts);
}

/**
 * Where refinement starts. The value has kinks along a factor as far as that moves the holder's decisions: through the
 * price's drift, which sets calendar spreads, and through its level, where strikes or costs are large beside it.
 */
export function firstResolution(problem: Problem, model: PriceModel, accuracy?: Accuracy): Resolution {
  const { time, steps, sell, buy, forward, terminal } = problem;
  const horizon = time[steps - 1];
  const deviations = model.factors.map(({ meanReversion }) => Math.sqrt(stateVariance(meanReversion, horizon)));
  const levels = model.factors.map(({ volatility }, k) => largestSize(volatility) * deviations[k]);
  const drifts = model.factors.map(({ volatility, meanReversion }, k) => {
    const variation = volatility.reduce(
      (total, size, step) => total + Math.abs(size - (volatility[step - 1] ?? size)),
      0,
    );
    return meanReversion * levels[k] + (variation * deviations[k]) / (horizon - time[0] || 1);
  });
  const fixed = Math.max(largestSize(buy.offset), largestSize(sell.offset), Math.abs(terminal.offset));
  const fixedShare = Math.min(1, (2 * fixed) / (largestSize(forward) * largestSize(sell.factor) || 1));
  // A short contract has few steps over which the errors of kinks average out, and can afford more nodes.
  const doublings = Math.round(Math.log2(DAYS_PER_YEAR / steps) / 2) - (levels.length - 1);
  const most = 1 + 20 * 2 ** Math.max(0, doublings);
  const counts = levels.map((level, k): number => {
    const share = Math.max(drifts[k] / (largestSize(drifts) || 1), (fixedShare * level) / (largestSize(levels) || 1));
    return share >= 0.5 || levels.length === 1 ? most : share >= 0.12 ? 9 : FEWEST_NODES;
  });
  if (model.levy) counts.push(9);
  if (problem.fixings.length > 0) counts.push(9);
  const scale = resolutionOf(accuracy);
  return { holder: scale / 2, counts: counts.map((count) => Math.max(FEWEST_NODES, (count - 1) * scale + 1)) };
}
