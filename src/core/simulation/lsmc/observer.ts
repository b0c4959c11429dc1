import type { Problem } from "../../contract/problem";
import { DAYS_PER_YEAR } from "../../market/calendar";
import { bilinear, type PriceModel, spotVariance } from "../../model/factors";
import { firstWhere, largestSize } from "../../numbers";
import { advance, FutureCurve, momentAt } from "../futureCurve";

/**
 * The Gaussian variables on which a policy is based. A step's view lists them, and after them what the next step's are
 * then expected to be.
 */
export interface Observer {
  readonly dimension: number;
  /** Of a step's view, as seen today. */
  covariance(step: number): number[][];
  spot(step: number, view: Float64Array): number;
  /** Starts a path. The result writes each step's view in turn. */
  path(draw: () => number): (step: number, view: Float64Array) => void;
}

/** With decorrelation the whole curve is the state, and the policy looks at the deliveries this many days ahead. */
const DAYS_AHEAD = [0, 1, 2, 4, 8, 16, 32, 64, 128];

/**
 * Without decorrelation the variables are the states, except the first. It gets the highest powers, so it is the mix of
 * states that tilts the curve: the price's drift. These are the other states' weights in it.
 */
export function tiltsOf({ factors }: PriceModel): number[] {
  const pulls = factors.map(({ volatility, meanReversion }) => meanReversion * largestSize(volatility));
  return pulls.map((pull, k) => (k > 0 && pulls[0] > 0 ? pull / pulls[0] : 0));
}

export function dimensionOf({ factors, decorrelation }: PriceModel): number {
  return decorrelation > 0 ? DAYS_AHEAD.length : factors.length;
}

export function observerOf(problem: Problem, model: PriceModel): Observer {
  const { steps, time, forward } = problem;
  const { factors, decorrelation, isNormal } = model;
  const dimension = dimensionOf(model);
  const moments = Array.from(time, (years, step) => momentAt(model, years, step, time[step - 1] ?? 0));
  const drag = time.map((years, step) => spotVariance(model, step, years) / 2);
  const priceAfter = (step: number, move: number): number =>
    isNormal ? forward[step] + move : forward[step] * Math.exp(move - drag[step]);
  const next = (step: number): number => Math.min(step + 1, steps - 1);

  if (decorrelation === 0) {
    const tilts = tiltsOf(model);
    const writeView = (step: number, states: Float64Array, view: Float64Array): void => {
      const { decay } = moments[next(step)];
      for (let k = 0; k < dimension; k++) {
        view[k] = states[k];
        view[dimension + k] = states[k] * decay[k];
        view[0] += tilts[k] * view[k];
        view[dimension] += tilts[k] * view[dimension + k];
      }
    };
    const viewOf = (step: number, states: number[]): number[] => {
      const view = new Float64Array(2 * dimension);
      writeView(step, Float64Array.from(states), view);
      return Array.from(view);
    };
    return {
      dimension,
      covariance(step) {
        const rows = moments[step].covariance.map((row) => viewOf(step, [...row]));
        return rows[0].map((_, k) =>
          viewOf(
            step,
            rows.map((row) => row[k]),
          ),
        );
      },
      spot(step, view) {
        const first = factors[0].volatility[step];
        let move = 0;
        for (let k = 0; k < dimension; k++) move += (factors[k].volatility[step] - first * tilts[k]) * view[k];
        return priceAfter(step, move);
      },
      path(draw) {
        const states = new Float64Array(dimension);
        return (step, view) => {
          advance(states, moments[step], draw);
          writeView(step, states, view);
        };
      },
    };
  }

  const ahead = (step: number): number[] =>
    DAYS_AHEAD.map((days) => firstWhere(steps - 1, (later) => time[later] >= time[step] + days / DAYS_PER_YEAR - 1e-9));
  const watched = Array.from(time, (_, step) => [...ahead(step), ...ahead(next(step))]);
  const moves = new FutureCurve({ ...problem, forward: new Float64Array(steps) }, { ...model, isNormal: true });
  return {
    dimension,
    covariance(step) {
      const loadings = watched[step].map((delivery) =>
        factors.map(
          ({ volatility, meanReversion }) =>
            volatility[delivery] * Math.exp(-meanReversion * (time[delivery] - time[step])),
        ),
      );
      const kinship = (i: number, j: number): number =>
        Math.exp(-decorrelation * Math.abs(time[watched[step][i]] - time[watched[step][j]]));
      return loadings.map((a, i) => loadings.map((b, j) => kinship(i, j) * bilinear(a, moments[step].covariance, b)));
    },
    spot: (step, view) => priceAfter(step, view[0]),
    path(draw) {
      const states = moves.firstStates();
      return (step, view) => {
        moves.advance(states, moments[step], draw);
        moves.moveTo(moments[step]);
        watched[step].forEach((delivery, k) => (view[k] = moves.priceAt(delivery, states)));
      };
    },
  };
}
