import type { Problem } from "../contract/problem";
import type { ResolvedContract } from "../contract/resolve";
import { intrinsicPlan, type Plan } from "../intrinsic/plan";
import { type Day, DAYS_PER_YEAR } from "../market/calendar";
import { type PriceModel, stateCovariance } from "../model/factors";
import { firstWhere, sum } from "../numbers";
import type { Work } from "../work";
import { checkTheory } from "./simplify";
import { Points, SwitchingPoints } from "./switchingPoints";
import { triggerTimesOf } from "./triggerTimes";

/** The paper's theory over one day of observation, counted from the valuation date. */
export interface DriftDay {
  readonly triggerTimesAhead: number;
  /** In price units per square root of a year. */
  readonly triggerVolatility: number;
  /** The day's expected gain from re-hedging, by the factors that it comes from. */
  readonly shortTerm: number;
  readonly longTerm: number;
  readonly cross: number;
}

/**
 * The double sum costs the square of its points, so neighbours are pooled down to so many. Pooling is exact but for the
 * lognormal's convexity and for decorrelation.
 */
const MOST_POOLS = 24;
const MOST_DECORRELATED_POOLS = 200;

/**
 * The expected drift of the rolling intrinsic profit, day by day (Lesnik, "Time Value"):
 * ½ Σ wᵢ Λᵢᵢ − Σ wᵢ wⱼ Λᵢⱼ / (2 Σ w) over the trigger times still ahead, where Λ is the covariance rate of the
 * forwards. The second term is the trigger's own movement, and goes with a free end. Each day is taken at its middle.
 */
function* driftByDay(problem: Problem, plan: Plan, model: PriceModel): Work<DriftDay[]> {
  if (problem.steps === 0) return [];
  checkTheory("triggertimes", problem, model);
  const triggers = triggerTimesOf(problem, plan);
  const last = problem.steps - 1;
  const days: DriftDay[] = [];
  const switching = new SwitchingPoints(triggers.switches, triggers.isSmooth, model);
  const { factor: leverage } = problem.terminal;
  const price = problem.forward[last];
  const endPrice = {
    step: last,
    time: problem.time[last],
    edge: price,
    forward: price,
    volume: Math.abs(leverage),
    leverage,
  };
  const freeEnd = new SwitchingPoints([endPrice], true, model);
  const mostPools = model.decorrelation > 0 ? MOST_DECORRELATED_POOLS : MOST_POOLS;
  const pools = new Points(model.factors.length, mostPools + 1);
  for (let day = 0; day < problem.time[last] * DAYS_PER_YEAR - 0.5; day++) {
    const now = (day + 0.5) / DAYS_PER_YEAR;
    const points = switching.after(now);
    pools.pool(points, mostPools);
    const total = sum(pools.weight, 0, pools.count);
    const parts = new CovarianceParts(model, now);
    const own = parts.each(points);
    // The trigger moves as the weighted mean of the switching prices, or else as the end price does.
    const anchors = triggers.hasFixedEnd ? pools : freeEnd.after(now, 0);
    const anchorWeight = triggers.hasFixedEnd ? total || 1 : 1;
    const shared = parts.between(pools, anchors).map((part) => part / anchorWeight);
    const ofTrigger = triggers.hasFixedEnd
      ? shared.map((part) => part / anchorWeight)
      : parts.between(anchors, anchors);
    const [shortTerm, longTerm, cross] = own.map(
      (part, k) => (part - 2 * shared[k] + total * ofTrigger[k]) / 2 / DAYS_PER_YEAR,
    );
    const next = firstWhere(last, (step) => problem.time[step] > now);
    days.push({
      triggerTimesAhead: triggers.triggerTimes.filter((time) => time > now).length,
      triggerVolatility:
        triggers.toPriceTerms[next] * Math.sqrt(Math.max(0, ofTrigger[0] + ofTrigger[1] + ofTrigger[2])),
      shortTerm,
      longTerm,
      cross,
    });
    yield;
  }
  return days;
}

export function* triggerTimesValue(problem: Problem, plan: Plan, model: PriceModel): Work<number> {
  const days = yield* driftByDay(problem, plan, model);
  return Math.max(
    0,
    days.reduce((sum, day) => sum + day.shortTerm + day.longTerm + day.cross, 0),
  );
}

/** Weighted sums of the paper's correlation function Λ, as its short-term, long-term and cross parts. */
class CovarianceParts {
  private readonly covariance: number[][];

  constructor(
    private readonly model: PriceModel,
    now: number,
  ) {
    this.covariance = stateCovariance(model, now);
  }

  /** Σ wᵢ Λᵢᵢ. */
  each({ count, weight, convexity, exposure }: Points): number[] {
    return this.split((k, l) => {
      let total = 0;
      for (let i = 0; i < count; i++) total += weight[i] * convexity[i] * exposure[k][i] * exposure[l][i];
      return total;
    });
  }

  /** Σ wᵢ wⱼ Λᵢⱼ. */
  between(these: Points, those: Points): number[] {
    const { decorrelation, isNormal, factors } = this.model;
    const { covariance } = this;
    const size = factors.length;
    const sums = new Float64Array(size * size);
    for (let i = 0; i < these.count; i++) {
      for (let j = these === those ? i : 0; j < those.count; j++) {
        const correlation = decorrelation > 0 ? Math.exp(-decorrelation * Math.abs(these.time[i] - those.time[j])) : 1;
        let shared = 0;
        for (let k = 0; k < size && !isNormal; k++) {
          for (let l = 0; l < size; l++) shared += these.loading[k][i] * covariance[k][l] * those.loading[l][j];
        }
        // The lognormal ⟨F F⟩ exceeds the product of the means by the exponential.
        const weight =
          (these === those && j > i ? 2 : 1) *
          these.weight[i] *
          those.weight[j] *
          correlation *
          Math.exp(correlation * shared);
        for (let k = 0; k < size; k++) {
          for (let l = 0; l < size; l++) sums[k * size + l] += weight * these.exposure[k][i] * those.exposure[l][j];
        }
      }
    }
    return this.split((k, l) => sums[k * size + l]);
  }

  private split(sumOf: (factor: number, other: number) => number): number[] {
    const { factors, correlation } = this.model;
    const parts = [0, 0, 0];
    factors.forEach(({ isShortTerm }, k) =>
      factors.forEach((other, l) => {
        parts[isShortTerm !== other.isShortTerm ? 2 : isShortTerm ? 0 : 1] += correlation[k][l] * sumOf(k, l);
      }),
    );
    return parts;
  }
}

/** One day of the paper's theory. Money is present value. */
export interface DriftRow extends Pick<DriftDay, "triggerTimesAhead" | "triggerVolatility"> {
  readonly day: Day;
  /** The day's expected gain from re-hedging. */
  readonly drift: number;
  /** The gains up to the end of the day: in all, and by the factors that they come from. */
  readonly timeValue: number;
  readonly shortTerm: number;
  readonly longTerm: number;
  readonly cross: number;
}

export function* driftRows(contract: ResolvedContract, model: PriceModel): Work<DriftRow[]> {
  const days = yield* driftByDay(contract.problem, yield* intrinsicPlan(contract), model);
  let [shortTerm, longTerm, cross] = [0, 0, 0];
  return days.map((own, count) => {
    shortTerm += own.shortTerm;
    longTerm += own.longTerm;
    cross += own.cross;
    const [day, drift] = [contract.timeline.valuationDate + count, own.shortTerm + own.longTerm + own.cross];
    return { day, ...own, drift, timeValue: shortTerm + longTerm + cross, shortTerm, longTerm, cross };
  });
}
