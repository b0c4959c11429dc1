import { firstWhere } from "../numbers";
import { lowerRoot } from "../triangular";
import { type Factor, type PriceModel, SPREAD_YEARS, stateCovariance } from "./factors";
import type { Deliveries } from "./process";

/** One factor's part in a variable. With decorrelation each delivery has that factor for itself. */
interface Part {
  readonly factor: number;
  readonly delivery: number;
  /** In the state of `FactorProcess`. */
  readonly place: number;
  readonly weight: number;
}

/** A weighted sum of the factors, and so a Gaussian. */
export type Variable = readonly Part[];

/** With decorrelation the whole curve is the state. The variables are then its means from each of these steps ahead. */
const BUCKETS = [0, 1, 2, 3, 5, 9, 17, 33, 65];
const DELIVERIES_PER_BUCKET = 4;
/** A variable with less of its variance its own adds nothing to the ones before. */
const LEAST_NEW_SHARE = 1e-4;

/** The Gaussian variables on which a fitted policy is based, with their expectations and covariances. */
export class RegressionState {
  readonly dimension: number;

  constructor(
    private readonly deliveries: Deliveries,
    private readonly model: PriceModel,
  ) {
    this.dimension = model.decorrelation > 0 ? BUCKETS.length : model.factors.length;
  }

  /** The move of a delivery's forward, or of its log, as seen at a step. */
  forwardMove(step: number, delivery: number, times = 1): Variable {
    const { time } = this.deliveries;
    return this.sumOf(
      delivery,
      ({ volatility, meanReversion }) =>
        times * volatility[delivery] * Math.exp(-meanReversion * (time[delivery] - time[step])),
    );
  }

  /** The change in a step's own move for one unit of vega. */
  vegaMove(step: number): Variable {
    return this.sumOf(step, ({ vegaShift }) => vegaShift?.[step] ?? 0);
  }

  /** Those that matter most come first: a calendar spread, which drives a store, and the spot price, which drives a swing. */
  variablesAt(step: number): Variable[] {
    const { steps, time } = this.deliveries;
    if (this.model.decorrelation > 0) {
      return BUCKETS.map((ahead, bucket) => {
        const [from, to] = [step + ahead, Math.min(steps, step + (BUCKETS[bucket + 1] ?? steps))];
        const count = Math.max(0, Math.min(DELIVERIES_PER_BUCKET, to - from));
        const picked = Array.from({ length: count }, (_, k) => from + Math.floor(((k + 0.5) * (to - from)) / count));
        return picked.flatMap((delivery) => this.forwardMove(step, delivery, 1 / count));
      });
    }
    const later = firstWhere(steps - 1, (other) => time[other] >= time[step] + SPREAD_YEARS);
    const spread = this.sumOf(
      step,
      ({ volatility, meanReversion }) =>
        volatility[step] - volatility[later] * Math.exp(-meanReversion * (time[later] - time[step])),
    );
    const factors = this.model.factors.map((own) => this.sumOf(step, (factor) => Number(factor === own)));
    const chosen: Variable[] = [];
    for (const variable of [spread, this.forwardMove(step, step), ...factors]) {
      if (chosen.length === this.dimension) break;
      const covariance = this.covariance([...chosen, variable], time[step]);
      const last = chosen.length;
      if (lowerRoot(covariance)[last][last] ** 2 > LEAST_NEW_SHARE * covariance[last][last]) chosen.push(variable);
    }
    return factors.map((_, k) => chosen[k] ?? []);
  }

  /** What a variable is expected to be so many years later. */
  expected(variable: Variable, years: number): Variable {
    return variable.map((part) => ({
      ...part,
      weight: part.weight * Math.exp(-this.model.factors[part.factor].meanReversion * years),
    }));
  }

  /** Of variables at a time, as seen today. */
  covariance(variables: readonly Variable[], now: number): number[][] {
    const { decorrelation } = this.model;
    const { time } = this.deliveries;
    const ofFactors = stateCovariance(this.model, now);
    const between = (a: Variable, b: Variable): number => {
      let total = 0;
      for (const own of a) {
        for (const other of b) {
          const correlation =
            decorrelation > 0 ? Math.exp(-decorrelation * Math.abs(time[own.delivery] - time[other.delivery])) : 1;
          total += own.weight * other.weight * correlation * ofFactors[own.factor][other.factor];
        }
      }
      return total;
    };
    const lower = variables.map((a, i) => variables.slice(0, i + 1).map((b) => between(a, b)));
    return lower.map((_, i) => lower.map((_, j) => (j <= i ? lower[i][j] : lower[j][i])));
  }

  private sumOf(delivery: number, weightOf: (factor: Factor) => number): Variable {
    const { factors, decorrelation } = this.model;
    const first = decorrelation > 0 ? delivery * factors.length : 0;
    return factors.map((own, factor) => ({ factor, delivery, place: first + factor, weight: weightOf(own) }));
  }
}
