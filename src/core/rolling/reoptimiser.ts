import type { Problem } from "../contract/problem";
import { exactPlanner, suitsMeritOrder } from "../intrinsic/exactPlanner";
import type { Planner } from "../intrinsic/planner";
import type { ForwardCurve } from "../model/process";
import type { Work } from "../work";
import { ExchangeRepair } from "./exchange";
import { GridPlanner } from "./gridPlanner";
import { networkOf } from "./network";
import { NetworkRepair } from "./networkRepair";
import { PathCurve } from "./pathCurve";
import type { PathPosition } from "./position";
import { needsSolver, Replanner } from "./replanner";
import type { Market, RollingSetup } from "./setup";
import { SharedGridReoptimiser } from "./sharedGrid";

export interface RebalanceDate {
  /** Years from today. */
  readonly time: number;
  readonly curve: ForwardCurve;
}

/** Moves each path of a batch to its best plan at a date. What a path gains does not depend on the others. */
export interface Reoptimiser {
  reoptimise(date: RebalanceDate, positions: readonly PathPosition[]): Work<void>;
}

/** A fast path that improves the held plan. Where it cannot finish, a whole new plan is made. */
interface Repair {
  warmStart(flows: Float64Array): Int32Array;
  moveTo?(curve: ForwardCurve): void;
  improve(position: PathPosition, curve: PathCurve): boolean;
}

export type Technique = "exchange" | "network" | "sharedGrid" | "grid" | "search" | "solver";

export function techniqueFor(problem: Problem, { sharedFactor }: Market): Technique {
  const hasWindows = problem.windows.length > 0;
  if (suitsMeritOrder(problem)) {
    if (!hasWindows) return "exchange";
    return networkOf(problem) ? "network" : needsSolver(problem) ? "solver" : "search";
  }
  return needsSolver(problem) ? "solver" : sharedFactor && !hasWindows ? "sharedGrid" : "grid";
}

export function reoptimiserFor({ problem, resolution }: RollingSetup, market: Market): Reoptimiser {
  const technique = techniqueFor(problem, market);
  if (technique === "sharedGrid") return new SharedGridReoptimiser(problem, market, resolution);
  // A grid that serves one path at a time is half as fine as a shared one.
  if (technique === "grid")
    return new PathByPath(problem, new GridPlanner(problem, resolution / 2, market.mayBeNegative));
  const network = technique === "network" && networkOf(problem);
  const repair = network
    ? new NetworkRepair(problem, network)
    : technique === "exchange"
      ? new ExchangeRepair(problem, market)
      : undefined;
  return new PathByPath(problem, exactPlanner(problem), repair);
}

/** How many steps are repaired between pauses. */
const PAUSE_EVERY = 40_000;

class PathByPath implements Reoptimiser {
  private readonly curve: PathCurve;
  private readonly replanner: Replanner;

  constructor(
    private readonly problem: Problem,
    planner: Planner,
    private readonly repair?: Repair,
  ) {
    this.curve = new PathCurve(problem.steps);
    this.replanner = new Replanner(problem, planner);
  }

  *reoptimise({ curve }: RebalanceDate, positions: readonly PathPosition[]): Work<void> {
    const { repair } = this;
    const pathsPerPause = Math.ceil(PAUSE_EVERY / (this.problem.steps - curve.firstStep));
    repair?.moveTo?.(curve);
    for (let path = 0; path < positions.length; path++) {
      const position = positions[path];
      this.curve.select(curve, position.state);
      if (repair && position.warmStart.length === 0) position.warmStart = repair.warmStart(position.flows);
      if (!repair?.improve(position, this.curve)) {
        yield* this.replanner.replan(position, this.curve.prices());
        if (repair) position.warmStart = repair.warmStart(position.flows);
        yield;
      } else if (path % pathsPerPause === 0) yield;
    }
  }
}
