import type { Problem } from "../contract/problem";
import type { ResolvedContract } from "../contract/resolve";
import { intrinsicPlan, type Plan } from "../intrinsic/plan";
import { type Day, DAYS_PER_YEAR } from "../market/calendar";
import { bilinear, type PriceModel, stateCovariance } from "../model/factors";
import { firstWhere } from "../numbers";
import type { Work } from "../work";
import { normalDensity } from "./gaussian";
import { checkTheory } from "./simplify";
import { type Switch, type TriggerPicture, triggerPicture } from "./triggerTimes";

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

/** A delivery's part in one day's sums. */
interface Point {
  time: number;
  /** The volume that switches per unit of present value: the paper's Δr / |Ḟ|. */
  weight: number;
  /** By factor: the move of its price or log price, and of a unit's present value, per unit of shock. */
  readonly loading: number[];
  readonly exposure: number[];
}

/** The double sum costs the square of its points, so neighbours are pooled down to about this many. */
const MOST_POINTS = 200;

/**
 * The expected drift of the rolling intrinsic profit, day by day (Lesnik, "Time Value"):
 * ½ Σ wᵢ Λᵢᵢ − Σ wᵢ wⱼ Λᵢⱼ / (2 Σ w) over the trigger times still ahead, where Λ is the covariance rate of the
 * forwards. The second term is the trigger's own movement, and goes with a free end. Each day is taken at its middle.
 */
function* driftByDay(problem: Problem, plan: Plan, model: PriceModel): Work<DriftDay[]> {
  if (problem.steps === 0) return [];
  checkTheory("triggertimes", problem, model);
  const picture = triggerPicture(problem, plan);
  const last = problem.steps - 1;
  const days: DriftDay[] = [];
  for (let day = 0; day < problem.time[last] * DAYS_PER_YEAR - 0.5; day++) {
    const now = (day + 0.5) / DAYS_PER_YEAR;
    const covariance = stateCovariance(model, now);
    const points = pointsAt(now, picture, model, covariance);
    const total = points.reduce((sum, { weight }) => sum + weight, 0);
    // The trigger moves as the weighted mean of the switching prices, or else as the end price does.
    const endPrice = { ...picture.switches[0], step: last, time: problem.time[last], edge: problem.forward[last] };
    const anchors = picture.hasFixedEnd
      ? points.map((point) => ({ ...point, weight: point.weight / total }))
      : [pointFor({ ...endPrice, leverage: problem.terminal.factor }, 1, now, model)];
    const parts = new CovarianceParts(model, covariance);
    const ofTrigger = parts.among(anchors);
    const own = parts.each(points);
    const shared = picture.hasFixedEnd ? ofTrigger.map((part) => part * total) : parts.between(points, anchors);
    const [shortTerm, longTerm, cross] = own.map(
      (part, k) => (part - 2 * shared[k] + total * ofTrigger[k]) / 2 / DAYS_PER_YEAR,
    );
    const next = firstWhere(last, (step) => problem.time[step] > now);
    days.push({
      triggerTimesAhead: picture.triggerTimes.filter((time) => time > now).length,
      triggerVolatility:
        picture.toPriceTerms[next] * Math.sqrt(Math.max(0, ofTrigger[0] + ofTrigger[1] + ofTrigger[2])),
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

function pointFor({ step, time, edge, leverage }: Switch, weight: number, now: number, model: PriceModel): Point {
  const loading = model.factors.map(
    ({ volatility, meanReversion }) => volatility[step] * Math.exp(-meanReversion * (time - now)),
  );
  // Where the plan switches, the forward stands at the edge.
  const scale = leverage * (model.isNormal ? 1 : edge);
  return { time, weight, loading, exposure: loading.map((move) => move * scale) };
}

/** The deliveries still ahead. On a curve that is flat or jumps, Appendix C's Gaussian stands in for the delta function. */
function pointsAt(
  now: number,
  { switches, isSmooth }: TriggerPicture,
  model: PriceModel,
  covariance: number[][],
): Point[] {
  const ahead = switches.slice(firstWhere(switches.length, (k) => switches[k].time > now));
  const points = ahead.map((delivery) => {
    const point = pointFor(delivery, delivery.volume / Math.abs(delivery.leverage), now, model);
    if (isSmooth) return point;
    const variance = bilinear(point.loading, covariance, point.loading);
    const deviation = model.isNormal ? Math.sqrt(variance) : delivery.forward * Math.sqrt(Math.expm1(variance));
    // A far delivery at the very edge hardly moves, and would take all the weight: that limit is kept, but finite.
    const width = Math.max(deviation, 1e-9 * Math.abs(delivery.forward), 1e-100);
    point.weight *= normalDensity((delivery.edge - delivery.forward) / width) / width;
    return point;
  });
  return pooled(points.filter(({ weight }) => weight > 1e-200));
}

/** Replaces neighbours by their weighted mean. Pools widen with distance, as the loadings flatten out. */
function pooled(points: Point[]): Point[] {
  if (points.length <= MOST_POINTS) return points;
  const pools: Point[] = [];
  points.forEach((point, index) => {
    const pool = pools.at(-1);
    const place = (at: number): number => Math.floor(MOST_POINTS * Math.sqrt(at / points.length));
    if (!pool || place(index) > place(index - 1)) return void pools.push(point);
    const share = point.weight / (pool.weight += point.weight);
    pool.time += share * (point.time - pool.time);
    for (const field of ["loading", "exposure"] as const) {
      point[field].forEach((value, k) => (pool[field][k] += share * (value - pool[field][k])));
    }
  });
  return pools;
}

/** Weighted sums of the paper's correlation function Λ, as its short-term, long-term and cross parts. */
class CovarianceParts {
  constructor(
    private readonly model: PriceModel,
    private readonly covariance: number[][],
  ) {}

  each(points: Point[]): number[] {
    const parts = [0, 0, 0];
    for (const point of points) this.add(parts, point, point, point.weight);
    return parts;
  }

  between(these: Point[], those: Point[]): number[] {
    const parts = [0, 0, 0];
    for (const a of these) for (const b of those) this.add(parts, a, b, a.weight * b.weight);
    return parts;
  }

  among(points: Point[]): number[] {
    const parts = [0, 0, 0];
    points.forEach((a, i) => {
      for (let j = 0; j <= i; j++) this.add(parts, a, points[j], (j < i ? 2 : 1) * a.weight * points[j].weight);
    });
    return parts;
  }

  private add(parts: number[], a: Point, b: Point, weight: number): void {
    const { factors, correlation, decorrelation, isNormal } = this.model;
    const kinship = decorrelation > 0 ? Math.exp(-decorrelation * Math.abs(a.time - b.time)) : 1;
    // The lognormal ⟨F F⟩ exceeds the product of the means by this factor.
    const convexity = isNormal ? 1 : Math.exp(kinship * bilinear(a.loading, this.covariance, b.loading));
    for (let k = 0; k < factors.length; k++) {
      for (let l = 0; l < factors.length; l++) {
        const part = factors[k].isShortTerm !== factors[l].isShortTerm ? 2 : factors[k].isShortTerm ? 0 : 1;
        parts[part] += weight * kinship * convexity * a.exposure[k] * correlation[k][l] * b.exposure[l];
      }
    }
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
