import type { Problem } from "../contract/problem";
import { NO_MULTIPLIERS } from "../intrinsic/planner";
import { stateVariance } from "../model/factors";
import type { Work } from "../work";
import { GridPlanner } from "./gridPlanner";
import { PathCurve } from "./pathCurve";
import type { PathPosition } from "./position";
import type { Market } from "./setup";
import type { ForwardCurve } from "../model/process";

const STATE_SPACING = 0.15;

export class SharedGridReoptimiser {
  private readonly grid: GridPlanner;
  private readonly curves: PathCurve[];
  private readonly plan: Float64Array;

  constructor(
    problem: Problem,
    private readonly market: Market,
    private readonly resolution: number,
  ) {
    this.grid = new GridPlanner(problem, resolution, market.mayBeNegative);
    this.curves = [new PathCurve(problem.steps), new PathCurve(problem.steps)];
    this.plan = new Float64Array(problem.steps);
  }

  *reoptimise({ time, curve }: { time: number; curve: ForwardCurve }, positions: readonly PathPosition[]): Work<void> {
    const spacing =
      (STATE_SPACING / this.resolution) * Math.sqrt(stateVariance(this.market.sharedFactor?.meanReversion ?? 0, time));
    const nodeOf = ({ state }: PathPosition): number => Math.round(state[0] / spacing);
    let [node, prices]: [number, Float64Array] = [NaN, this.plan];
    for (const position of [...positions].sort((a, b) => nodeOf(a) - nodeOf(b) || a.inventory - b.inventory)) {
      if (nodeOf(position) !== node) {
        node = nodeOf(position);
        prices = this.curves[0].select(curve, Float64Array.of(node * spacing)).prices();
        this.grid.prepare(curve.firstStep, prices, NO_MULTIPLIERS);
        yield;
      }
      if (this.grid.follow(position.planningState(prices), this.plan))
        position.adopt(this.plan, this.curves[1].select(curve, position.state));
    }
  }
}
