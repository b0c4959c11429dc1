// Maximum likelihood by Newton's method within bounds, with derivatives from finite differences.
import { clamp, sum } from "../numbers";
import { lowerRoot, solve, type Matrix } from "../triangular";
import type { Work } from "../work";

/** Minus the log likelihood of each observation. */
export type Costs = (point: readonly number[]) => Float64Array;
export type Bounds = readonly (readonly [low: number, high: number])[];

export interface Derivatives {
  readonly cost: number;
  readonly gradient: readonly number[];
  readonly hessian: Matrix;
  /** The outer products of the observations' gradients, added up. */
  readonly scores: Matrix;
}

const DIFFERENCE = 1e-3;
/** No coordinate moves further in one step. */
const LONGEST_STEP = 1;

/** By forward differences, which stay within a lower bound. The gradient is exact to second order. */
export function* derivativesAt(costs: Costs, point: readonly number[]): Work<Derivatives> {
  const moved = (one: number, other = -1): Float64Array =>
    costs(point.map((value, k) => value + DIFFERENCE * (Number(k === one) + Number(k === other))));
  const base = costs(point);
  const cost = sum(base);
  const changes = point.map((_, k) => moved(k).map((value, t) => value - base[t]));
  const hessian = point.map(() => point.map(() => 0));
  for (let k = 0; k < point.length; k++) {
    for (let l = 0; l <= k; l++) {
      yield;
      hessian[k][l] = hessian[l][k] = (sum(moved(k, l)) - cost - sum(changes[k]) - sum(changes[l])) / DIFFERENCE ** 2;
    }
  }
  return {
    cost,
    hessian,
    gradient: changes.map((change, k) => sum(change) / DIFFERENCE - (DIFFERENCE / 2) * hessian[k][k]),
    scores: changes.map((one) =>
      changes.map((other) => sum(one.map((value, t) => value * other[t])) / DIFFERENCE ** 2),
    ),
  };
}

/** Undefined unless the matrix is positive definite. */
function solved(matrix: Matrix, right: readonly number[]): number[] | undefined {
  const root = lowerRoot(matrix);
  return root.every((row, k) => row[k] > 0) ? solve(root, [...right]) : undefined;
}

/** A point of lower cost, by a step that is damped until it finds one (Levenberg–Marquardt). */
export function* newtonStep(
  costs: Costs,
  point: readonly number[],
  { cost, gradient, hessian }: Derivatives,
  bounds: Bounds,
): Work<{ point: readonly number[]; gain: number }> {
  const isHeld = point.map((value, k) => (gradient[k] > 0 ? value <= bounds[k][0] : value >= bounds[k][1]));
  const downhill = gradient.map((slope, k) => (isHeld[k] ? 0 : -slope));
  for (let damping = 0; damping < 1e8; damping = 4 * damping || 0.25) {
    const damped = hessian.map((row, k) =>
      row.map((entry, l) => (isHeld[k] || isHeld[l] ? Number(k === l) : entry + (k === l ? damping : 0))),
    );
    const step = solved(damped, downhill);
    if (!step || step.some((length) => Math.abs(length) > LONGEST_STEP)) continue;
    const next = point.map((value, k) => clamp(value + step[k], ...bounds[k]));
    const gain = cost - sum(costs(next));
    if (gain > 0) return { point: next, gain };
    yield;
  }
  return { point, gain: 0 };
}

/**
 * The larger of the Hessian's standard error and the sandwich estimate H⁻¹ S H⁻¹, which holds when the model is wrong
 * (White, 1982). At a bound the Hessian may not be positive, and the scores stand in for it.
 */
export function standardErrorsOf({ gradient, hessian, scores }: Derivatives): number[] {
  const ridged = scores.map((row, k) => row.map((entry, l) => (k === l ? entry * (1 + 1e-6) + 1e-6 : entry)));
  return gradient.map((_, k) => {
    const unit = gradient.map((__, l) => Number(k === l));
    const column = solved(hessian, unit) ?? solved(ridged, unit) ?? unit;
    const sandwich = sum(scores.map((row, l) => column[l] * sum(row.map((entry, m) => entry * column[m]))));
    return Math.sqrt(Math.max(column[k], sandwich));
  });
}
