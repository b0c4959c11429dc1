import type { Problem } from "../contract/problem";
import { zeroArrays } from "../numbers";

/** What the best policy does in one price scenario of one step. Volumes are weighted by the scenario's probability. */
export interface Visit {
  readonly injection: number;
  readonly withdrawal: number;
  /** Left at the end. 0 before the last step. */
  readonly leftover: number;
  readonly spot: number;
  /** The rise in the spot price per unit rise of its forward, and for one unit of vega. */
  readonly spotPerForward: number;
  readonly spotPerVega?: number;
}

/** The present value that some volumes gain per unit rise of a step's price. */
export function exposure(
  problem: Problem,
  step: number,
  volumes: Pick<Visit, "injection" | "withdrawal" | "leftover">,
): number {
  const { buy, sell, terminal } = problem;
  return (
    sell.factor[step] * volumes.withdrawal - buy.factor[step] * volumes.injection + terminal.factor * volumes.leftover
  );
}

/** The probabilities of some inventories, in rising order. */
export interface InventoryDistribution {
  readonly levels: readonly number[];
  readonly probabilities: Float64Array;
}

/**
 * What the best policy is expected to do, by step. It is optimal, so to first order it need not change with the prices
 * (the envelope theorem), and its expected exposures are the value's derivatives.
 */
export class ExpectedFlows {
  readonly injection: Float64Array;
  readonly withdrawal: Float64Array;
  /** Volume times market price. */
  readonly paid: Float64Array;
  readonly earned: Float64Array;
  readonly delta: Float64Array;
  readonly vega: Float64Array;
  /** Of closing inventory, for the steps that it was asked for. */
  readonly distributions = new Map<number, InventoryDistribution>();

  constructor(
    private readonly problem: Problem,
    readonly distributionSteps: ReadonlySet<number>,
  ) {
    [this.injection, this.withdrawal, this.paid, this.earned, this.delta, this.vega] = zeroArrays(6, problem.steps);
  }

  /** Returns the visit's exposure. */
  add(step: number, visit: Visit): number {
    const exposed = exposure(this.problem, step, visit);
    this.injection[step] += visit.injection;
    this.withdrawal[step] += visit.withdrawal;
    this.paid[step] += visit.injection * visit.spot;
    this.earned[step] += visit.withdrawal * visit.spot;
    this.delta[step] += exposed * visit.spotPerForward;
    this.vega[step] += exposed * (visit.spotPerVega ?? 0);
    return exposed;
  }

  /** By closing node, to add to. Undefined if the step's distribution is not wanted. */
  probabilitiesAt(step: number, levels: readonly number[]): Float64Array | undefined {
    if (this.distributionSteps.has(step) && !this.distributions.has(step)) {
      this.distributions.set(step, { levels, probabilities: new Float64Array(levels.length) });
    }
    return this.distributions.get(step)?.probabilities;
  }
}
