import { flowCash, terminalValue, type Problem } from "../contract/problem";
import { bilinear, type PriceModel, stateCovariance } from "../model/factors";
import { divide, type Matrix } from "../triangular";
import { shortfallCost } from "../intrinsic/windows";
import type { ForwardCurve } from "../model/process";
import { appraise, today } from "../intrinsic/planner";
import { valueAt } from "../simulation/lsmc/fit";
import { tiltsOf } from "../simulation/lsmc/observer";
import type { FittedPolicy } from "../simulation/lsmc/train";
import type { PathPosition } from "./position";

/** What is expected of a step's variables at some time: their loadings on the states then, and their covariance. */
interface Forecast {
  readonly loadings: Matrix;
  readonly covariance: Float64Array;
}

/**
 * A second estimate of each path's profit, with the same mean and far less noise: the cash of the flows that it
 * delivers, less the surprises in a fitted value of the inventory that it holds. A surprise is the change in an exact
 * expectation from one moment to the next, so its mean is zero however poor the fit.
 */
export class Control {
  /** By path. */
  private readonly profits: Float64Array;
  private readonly held: Float64Array;
  private readonly variables: Float64Array;
  private readonly polynomials: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly model: PriceModel,
    private readonly policy: FittedPolicy,
    private readonly positions: readonly PathPosition[],
  ) {
    this.profits = new Float64Array(positions.length);
    this.held = new Float64Array(positions.length).fill(problem.startInventory);
    this.variables = new Float64Array(policy.basis.dimension);
    this.polynomials = new Float64Array(policy.basis.size);
  }

  /** Delivers the plans' flows from the present moment's first step until another, at the present prices. */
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

  /** Adds or takes off the value that each path's inventory is expected, at the present moment, to have at a step. */
  addValue(now: number, step: number, sign: number): void {
    const { variables, polynomials, profits, held } = this;
    const { loadings, covariance } = this.forecast(now, step);
    const { basis, fits } = this.policy;
    this.positions.forEach(({ state: states }, path) => {
      for (let variable = 0; variable < variables.length; variable++) {
        let mean = 0;
        for (let k = 0; k < states.length; k++) mean += loadings[variable][k] * states[k];
        variables[variable] = mean;
      }
      profits[path] += sign * valueAt(fits[step], held[path], basis.evaluate(variables, covariance, polynomials));
    });
  }

  /** By path, once all is delivered: the gains less the second estimate of them. Their mean is zero. */
  differences(firstFlows: Float64Array): Float64Array {
    const { problem, positions } = this;
    const penalties = (flows: Float64Array): number =>
      problem.windows.reduce((total, window) => total + shortfallCost(window, flows), 0);
    const intrinsic = appraise(problem, today(problem), firstFlows).value - penalties(firstFlows);
    return this.profits.map(
      (profit, path) => positions[path].gain - (profit - penalties(positions[path].flows) - intrinsic),
    );
  }

  private forecast(now: number, step: number): Forecast {
    const tilts = tiltsOf(this.model);
    const byState = this.model.factors.map(({ meanReversion }, k) => {
      const left = Math.exp(-meanReversion * (this.problem.time[step] - now));
      const variables = tilts.map((_, variable) => left * (variable === k ? 1 : variable === 0 ? tilts[k] : 0));
      return divide(this.policy.fits[step].root, variables);
    });
    const loadings = tilts.map((_, variable) => byState.map((variables) => variables[variable]));
    const ofStates = stateCovariance(this.model, now);
    const covariance = loadings.flatMap((a) => loadings.map((b) => bilinear(a, ofStates, b)));
    return { loadings, covariance: Float64Array.from(covariance) };
  }
}
