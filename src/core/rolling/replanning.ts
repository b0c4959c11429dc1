import type { Problem } from "../contract/problem";
import { hasLimits } from "../intrinsic/plan";
import { NO_SURCHARGE, type Planner } from "../intrinsic/planner";
import type { GridPlanner } from "./gridPlanner";
import type { Work } from "../work";
import { PathPosition } from "./position";
import type { FutureCurve, Moment } from "../simulation/futureCurve";
import type { Reoptimiser } from "./reoptimiser";

/** For any contract: each path makes a new plan at each moment. */
export class ReplanningReoptimiser implements Reoptimiser {
  protected readonly positions: PathPosition[];
  private readonly hasLimits: boolean;

  constructor(
    problem: Problem,
    planner: Planner,
    protected readonly curve: FutureCurve,
    firstFlows: Float64Array,
    paths: number,
  ) {
    this.positions = Array.from({ length: paths }, () => new PathPosition(problem, planner, firstFlows));
    this.hasLimits = hasLimits(problem);
  }

  open(_: Moment, states: readonly Float64Array[]): readonly number[] {
    return [...states.keys()];
  }

  replan(path: number, moment: Moment, states: Float64Array): number | Work<number> {
    const position = this.positions[path];
    const prices = this.curve.at(moment, states);
    position.deliverUntil(moment.step);
    return this.hasLimits ? position.replanWithinLimits(prices) : position.replan(prices);
  }

  flowAt(path: number, step: number): number {
    return this.positions[path].flows[step];
  }
}

/** The spacing of the states that share a valuation of inventory, in standard deviations. */
const STATE_SPACING = 0.15;

/**
 * With ratchets the value of inventory is dear to work out, but under one factor it depends on the moment and the state
 * alone. So paths in nearly the same state share it. Each follows that value from its own inventory, and takes the
 * resulting plan if it gains on the path's own curve.
 */
export class SharedGridReoptimiser extends ReplanningReoptimiser {
  private readonly nodes: Int32Array;
  private spacing = 0;
  private readonly preparedPrices: Float64Array;
  private preparedNode = NaN;

  constructor(
    problem: Problem,
    private readonly grid: GridPlanner,
    private readonly resolution: number,
    curve: FutureCurve,
    firstFlows: Float64Array,
    paths: number,
  ) {
    super(problem, { solve: (outlook, _, flows) => grid.follow(outlook, flows) }, curve, firstFlows, paths);
    this.nodes = new Int32Array(paths);
    this.preparedPrices = problem.forward.slice();
  }

  override open(moment: Moment, states: readonly Float64Array[]): readonly number[] {
    const { nodes, positions } = this;
    this.spacing = (STATE_SPACING / this.resolution) * Math.sqrt(moment.covariance[0][0]);
    this.preparedNode = NaN;
    states.forEach(([state], path) => (nodes[path] = Math.round(state / this.spacing)));
    for (const position of positions) position.deliverUntil(moment.step);
    // Plans from neighbouring inventories soon run together, and the grid remembers the last that it followed.
    return [...states.keys()].sort((a, b) => nodes[a] - nodes[b] || positions[a].inventory - positions[b].inventory);
  }

  override replan(path: number, moment: Moment, states: Float64Array): number | Work<number> {
    const node = this.nodes[path];
    if (node !== this.preparedNode) {
      this.preparedNode = node;
      this.preparedPrices.set(this.curve.at(moment, Float64Array.of(node * this.spacing)));
      this.grid.prepare(moment.step, this.preparedPrices, NO_SURCHARGE);
    }
    return this.positions[path].replan(this.preparedPrices, (step) => this.curve.priceAt(step, states));
  }
}
