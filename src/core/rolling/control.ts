import { flowCash, terminalValue, type Problem } from "../contract/problem";
import { appraise, today } from "../intrinsic/planner";
import { shortfallCosts } from "../intrinsic/windows";
import type { FittedPolicy } from "../lsmc/train";
import type { ForwardCurve } from "../model/process";
import type { PathPosition } from "./position";

/**
 * A second estimate of each path's profit, with the same mean and far less noise: the cash of the flows that it
 * delivers, less the martingale increments of a fitted value of the inventory that it holds. An increment is the change
 * in an exact expectation from one date to the next, so its mean is zero however poor the fit.
 */
export class Control {
  /** By path. */
  private readonly profits: Float64Array;
  private readonly held: Float64Array;
  private readonly functions: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly policy: FittedPolicy,
    private readonly positions: readonly PathPosition[],
  ) {
    this.profits = new Float64Array(positions.length);
    this.held = new Float64Array(positions.length).fill(problem.startInventory);
    this.functions = new Float64Array(policy.basis.size);
  }

  /** Delivers the plans' flows from the present date's first step until another, at the present prices. */
  deliver(curve: ForwardCurve, until: number): void {
    const { problem, profits, held } = this;
    this.positions.forEach(({ state: states, flows }, path) => {
      for (let step = curve.firstStep; step < until; step++) {
        const flow = flows[step];
        const price = curve.priceAt(step, states);
        profits[path] += flowCash(problem, step, flow, price) - problem.carry[step] * held[path];
        held[path] = problem.retention[step] * held[path] + flow;
        if (step === problem.steps - 1) profits[path] += terminalValue(problem, price, held[path]);
      }
    });
  }

  /** Adds or takes off the value that each path's inventory is expected, at the present date, to have at a step. */
  addValue(now: number, step: number, sign: number): void {
    const { functions, profits, held, policy } = this;
    const forecast = policy.basis.forecast(step, now);
    this.positions.forEach(({ state }, path) => {
      profits[path] += sign * policy.fits[step].valueAt(held[path], 0, forecast.evaluate(state, functions));
    });
  }

  /** By path, once all is delivered: the gains less the second estimate of them. Their mean is zero. */
  differences(firstFlows: Float64Array): Float64Array {
    const { problem, positions } = this;
    const intrinsic = appraise(problem, today(problem), firstFlows).value - shortfallCosts(problem, firstFlows);
    return this.profits.map(
      (profit, path) => positions[path].gain - (profit - shortfallCosts(problem, positions[path].flows) - intrinsic),
    );
  }
}
