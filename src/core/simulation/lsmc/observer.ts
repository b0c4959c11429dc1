import type { Problem } from "../../contract/problem";
import { DAYS_PER_YEAR } from "../../market/calendar";
import { bilinear, type PriceModel, spotVariance, stateCovariance } from "../../market/factors";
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
  spot(step: number, view: ArrayLike<number>): number;
  /** Starts a path. The result gives each step's view in turn. */
  path(draw: () => number): (step: number) => number[];
}

/** With decorrelation the whole curve is the state, and the policy looks at the deliveries this many days ahead. */
const DAYS_AHEAD = [0, 1, 2, 4, 8, 16, 32, 64, 128];

export function observerOf(problem: Problem, model: PriceModel): Observer {
  const { steps, time, forward } = problem;
  const { factors, decorrelation, isNormal } = model;
  const moments = Array.from(time, (years, step) => momentAt(model, years, step, time[step - 1] ?? 0));
  const drag = time.map((years, step) => spotVariance(model, step, years) / 2);
  const priceAfter = (step: number, move: number): number =>
    isNormal ? forward[step] + move : forward[step] * Math.exp(move - drag[step]);
  const next = (step: number): number => Math.min(step + 1, steps - 1);

  if (decorrelation === 0) {
    // The first variable gets the highest powers, so it is the mix of states that tilts the curve: the price's drift.
    const pulls = factors.map(({ volatility, meanReversion }) => meanReversion * largestSize(volatility));
    const tiltOfOthers = (states: ArrayLike<number>): number =>
      pulls.reduce((sum, pull, k) => (k > 0 && pulls[0] > 0 ? sum + (pull / pulls[0]) * states[k] : sum), 0);
    const variables = (states: number[]): number[] => [states[0] + tiltOfOthers(states), ...states.slice(1)];
    const viewOf = (step: number, states: number[]): number[] => [
      ...variables(states),
      ...variables(states.map((state, k) => state * moments[next(step)].decay[k])),
    ];
    return {
      dimension: factors.length,
      covariance(step) {
        const rows = stateCovariance(model, time[step]).map((row) => viewOf(step, row));
        return rows[0].map((_, k) =>
          viewOf(
            step,
            rows.map((row) => row[k]),
          ),
        );
      },
      spot(step, view) {
        const move = factors.reduce((sum, { volatility }, k) => sum + volatility[step] * view[k], 0);
        return priceAfter(step, move - factors[0].volatility[step] * tiltOfOthers(view));
      },
      path(draw) {
        const states = new Float64Array(factors.length);
        return (step) => {
          advance(states, moments[step], draw);
          return viewOf(step, [...states]);
        };
      },
    };
  }

  const ahead = (step: number): number[] =>
    DAYS_AHEAD.map((days) => firstWhere(steps - 1, (later) => time[later] >= time[step] + days / DAYS_PER_YEAR - 1e-9));
  const watched = Array.from(time, (_, step) => [...ahead(step), ...ahead(next(step))]);
  const moves = new FutureCurve({ ...problem, forward: new Float64Array(steps) }, { ...model, isNormal: true });
  return {
    dimension: DAYS_AHEAD.length,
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
      const moveTo = moves.path(draw);
      return (step) => {
        const curve = moveTo(moments[step]);
        return watched[step].map((delivery) => curve[delivery]);
      };
    },
  };
}
