import type { Problem } from "../contract/problem";
import { hasConcaveRates } from "../contract/shape";
import { exactPlanner, suitsMeritOrder } from "../intrinsic/exactPlanner";
import type { Planner } from "../intrinsic/planner";
import type { ForwardCurve } from "../model/process";
import type { Work } from "../work";
import { ExchangeRepair } from "./exchange";
import { GridPlanner } from "./gridPlanner";
import { GRID_RESOLUTION, GridReoptimiser, SharedGridReoptimiser, suitsGrid } from "./gridReoptimiser";
import { networkOf } from "./network";
import { NetworkRepair } from "./networkRepair";
import { PathCurve } from "./pathCurve";
import type { PathPosition, RebalanceDate } from "./position";
import { needsSolver, Replanner } from "./replanner";
import type { SimulatedMarket, RollingSetup } from "./setup";
import { TotalsRepair } from "./totalsRepair";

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

export type Technique = "exchange" | "network" | "search" | "sharedGrid" | "grid" | "gridSearch" | "linear" | "integer";

/** The quickest way that suits a contract. Those on a grid give a feasible plan near the best, and the others the best. */
export function techniqueFor(problem: Problem, market: SimulatedMarket, resolution: number): Technique {
  if (suitsMeritOrder(problem)) {
    if (problem.windows.length === 0) return "exchange";
    if (!needsSolver(problem)) return "search";
    if (networkOf(problem)) return "network";
  }
  if (suitsGrid(problem, market, resolution)) return market.sharedFactor ? "sharedGrid" : "grid";
  return !needsSolver(problem) ? "gridSearch" : hasConcaveRates(problem) ? "linear" : "integer";
}

export function reoptimiserFor({ problem, resolution }: RollingSetup, market: SimulatedMarket): Reoptimiser {
  const { sharedFactor, mayBeNegative } = market;
  const technique = techniqueFor(problem, market, resolution);
  if (technique === "sharedGrid" && sharedFactor)
    return new SharedGridReoptimiser(problem, market, sharedFactor, resolution);
  if (technique === "grid") return new GridReoptimiser(problem, market, resolution);
  if (technique === "gridSearch")
    return new PathByPath(problem, new GridPlanner(problem, GRID_RESOLUTION * resolution, { mayBeNegative }));
  const network = technique === "network" && networkOf(problem);
  if (network) return new PathByPath(problem, exactPlanner(problem), new NetworkRepair(problem, network));
  if (technique !== "exchange" && technique !== "search") return new PathByPath(problem, exactPlanner(problem));
  const repair = new ExchangeRepair(problem, market);
  return new PathByPath(
    problem,
    exactPlanner(problem),
    technique === "search" ? new TotalsRepair(problem, repair) : repair,
  );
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
    for (let path = 0, nextPause = 0; path < positions.length; path++) {
      const position = positions[path];
      this.curve.select(curve, position.state);
      if (repair && position.warmStart.length === 0) position.warmStart = repair.warmStart(position.flows);
      if (!repair?.improve(position, this.curve)) {
        yield* this.replanner.replan(position, this.curve.prices());
        if (repair) position.warmStart = repair.warmStart(position.flows);
        yield;
      } else if (path >= nextPause) {
        nextPause += pathsPerPause;
        yield;
      }
    }
  }
}
