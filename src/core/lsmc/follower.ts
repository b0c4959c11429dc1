import { flowCash, type Problem, terminalValue } from "../contract/problem";
import type { Forecast } from "./basis";
import { FactorProcess, type ForwardCurve, type StepTransition } from "../model/process";
import { clamp, zeroArrays } from "../numbers";
import type { Random } from "../paths/random";
import type { Fit, FittedPolicy } from "./train";

interface StepModel {
  readonly transition: StepTransition;
  /** For a forward of 1, or of 0 under the normal model. */
  readonly unitCurve: ForwardCurve;
  /** The step's basis functions, and the same as the step before expects them. */
  readonly own: Forecast;
  readonly expected: Forecast;
}

/** A path's sums. */
export interface PathOutcome {
  readonly cash: number;
  /** The fitted value's martingale increments, whose mean is 0, and the part of them that forwards could hedge. */
  readonly increments: number;
  readonly hedge: number;
}

/** What a step of a path did. `move` is the spot price's, as a factor or a sum. */
export type StepVisitor = (step: number, move: number, flow: number, held: number) => void;

const stepModels = new WeakMap<FittedPolicy, StepModel[]>();

/** Follows a fitted policy along paths. */
export class Follower {
  private readonly process: FactorProcess;
  /** Of the last path, by step: the martingale increments of the fitted marginal values of inventory and the total. */
  readonly inventoryIncrements: Float64Array;
  readonly totalIncrements: Float64Array;
  readonly prices: Float64Array;
  readonly flows: Float64Array;
  private readonly models: StepModel[];
  /** The basis functions as the step before expected them, their increments, and the part of those that is hedged. */
  private readonly expected: Float64Array;
  private readonly unexpected: Float64Array;
  private readonly hedged: Float64Array;
  private readonly shocks: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly policy: FittedPolicy,
  ) {
    const { basis } = policy;
    const { steps, time, forward } = problem;
    const process = (this.process = new FactorProcess(
      { steps, time, forward: forward.map(() => (basis.model.isNormal ? 0 : 1)) },
      basis.model,
    ));
    this.models =
      stepModels.get(policy) ??
      Array.from(time, (now, step) => ({
        transition: process.transition(time[step - 1] ?? 0, now),
        unitCurve: process.curveAt(now, step + 1),
        own: basis.forecast(step, now),
        expected: basis.forecast(step, time[step - 1] ?? 0),
      }));
    stepModels.set(policy, this.models);
    [this.inventoryIncrements, this.totalIncrements, this.prices, this.flows] = zeroArrays(4, steps);
    [this.expected, this.unexpected, this.hedged] = zeroArrays(3, basis.size);
    this.shocks = new Float64Array(basis.state.dimension);
  }

  /** `wantsMarginals` fills the marginal values' increments. */
  run(random: Random, wantsMarginals: boolean, visit?: StepVisitor): PathOutcome {
    const { problem, models, expected, unexpected, hedged, prices } = this;
    const { basis, steps, fits } = this.policy;
    const state = this.process.initialState();
    let next: Fit | undefined;
    const closingValue = (closing: number): number =>
      next
        ? next.relativeValue(closing, expected)
        : terminalValue(problem, prices[problem.steps - 1], steps[problem.steps - 1].closing.inventory[closing]);
    let [cash, increments, hedge, held, total] = [0, 0, 0, problem.startInventory, 0];
    models[0].expected.evaluate(state, expected);
    for (let step = 0; step < problem.steps; step++) {
      models[step].transition(state, random);
      const move = models[step].unitCurve.priceAt(step, state);
      const price = (prices[step] = basis.model.isNormal ? problem.forward[step] + move : problem.forward[step] * move);
      this.findIncrements(models[step], state);
      increments += fits[step].valueAt(held, total, unexpected);
      hedge += fits[step].valueAt(held, total, hedged);
      if (wantsMarginals) this.findMarginals(step, held, total);

      next = fits[step + 1];
      if (step + 1 < problem.steps) models[step + 1].expected.evaluate(state, expected);
      const flow = (this.flows[step] = steps[step].bestFlow(held, total, price, closingValue));
      cash += flowCash(problem, step, flow, price) - problem.carry[step] * held - steps[step].penaltyFor(total, flow);
      held = problem.retention[step] * held + flow;
      total = steps[step].totalAfter(total, flow);
      visit?.(step, move, flow, held);
    }
    return { cash: cash + terminalValue(problem, prices[problem.steps - 1], held), increments, hedge };
  }

  private findIncrements({ own, expected: before }: StepModel, state: Float64Array): void {
    const { expected, unexpected, hedged, shocks } = this;
    own.evaluate(state, unexpected);
    // Forwards hedge the move of the price that scales every function but the last, and the first order of the rest.
    const priceReturn = unexpected[0] / expected[0] - 1;
    for (let place = 0; place < expected.length; place++) {
      unexpected[place] -= expected[place];
      hedged[place] = priceReturn * expected[place];
    }
    hedged[hedged.length - 1] = 0;
    for (let k = 0; k < shocks.length; k++) shocks[k] = own.means[k] - before.means[k];
    this.policy.basis.polynomials.addFirstOrder(expected, shocks, hedged);
  }

  private findMarginals(step: number, held: number, total: number): void {
    const { fits, spacing } = this.policy;
    const { inventory, totals } = fits[step].states;
    const at = (level: number, count: number): number => fits[step].valueAt(level, count, this.unexpected);
    const slope = (low: number, high: number, value: (x: number) => number): number =>
      high - low > spacing / 1000 ? (value(high) - value(low)) / (high - low) : 0;
    const [low, high] = [held - spacing, held + spacing].map((level) =>
      clamp(level, inventory[0], inventory[inventory.length - 1]),
    );
    this.inventoryIncrements[step] = slope(low, high, (level) => at(level, total));
    this.totalIncrements[step] = totals ? slope(total - spacing, total + spacing, (count) => at(held, count)) : 0;
  }
}
