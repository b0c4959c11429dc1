import type { Problem } from "../contract/problem";
import { isConcaveAtAnyPrice } from "../contract/shape";
import type { Piecewise } from "../intrinsic/piecewise";
import { NO_MULTIPLIERS } from "../intrinsic/planner";
import { ValueInduction } from "../intrinsic/valueFunction";
import { largestSize, sum } from "../numbers";
import { Feasibility } from "./feasibility";
import { type UniformGrid, uniformGrid } from "./grid";
import { around, knotsOf, type Nodes, withGrid } from "./nodes";
import type { CountedWindow } from "./runningTotal";
import { type HolderStates, InventoryStep } from "./step";
import { TotalBounds } from "./totalBounds";

const KNOTS_PER_NODE = 2;

export interface HolderOptions {
  /** The limits that the running total keeps. Default: none. */
  readonly windows?: readonly CountedWindow[];
  /** Whether prices may be negative. */
  readonly mayBeNegative: boolean;
  /** In place of the problem's own grid. */
  readonly grid?: UniformGrid;
  /** How far beyond their reach the totals go on, so that the value has a slope in them. */
  readonly totalMargin?: number;
}

/** The holder's side of a problem: inventory and a running total, on a grid that `resolution` scales. */
export class HolderGrid {
  readonly grid: UniformGrid;
  private readonly windows: readonly CountedWindow[];
  private readonly isConcave: boolean;

  constructor(
    readonly problem: Problem,
    resolution: number,
    private readonly options: HolderOptions,
  ) {
    this.windows = options.windows ?? [];
    this.grid = options.grid ?? uniformGrid(problem, this.windows, resolution);
    this.isConcave = isConcaveAtAnyPrice(problem, options.mayBeNegative);
  }

  /** About how many states a step has. */
  get size(): number {
    const { problem, grid, windows } = this;
    const ranges = windows.map((window) => new TotalBounds(problem, window, grid.spacing, 0).widest);
    // What can be reached and can still bind fills about a quarter of the rectangle.
    return (grid.nodes + 8) * (1 + largestSize(ranges) / grid.spacing / 4);
  }

  /** From the last step to the first. Each is laid out when it is asked for. */
  *stepsBackward(): Iterable<InventoryStep> {
    const { problem, grid, windows, isConcave } = this;
    const { steps, forcedFlow, rates, tolerance } = problem;
    const feasibility = windows.length > 0 || grid.isExact ? new Feasibility(problem) : undefined;
    const guide = feasibility ?? new IntrinsicGuide(problem, KNOTS_PER_NODE * grid.nodes);
    let shift = sum(forcedFlow);
    const nodesWith = (levels: number[]): Nodes => withGrid(knotsOf(guide.current, levels), grid, shift, tolerance);
    let closing = statesOn(nodesWith(problem.terminal.penalty > 0 ? [problem.terminal.penaltyAbove] : []));
    // Interpolation reads states a cell beyond those that can be reached.
    const margin = grid.isExact ? (this.options.totalMargin ?? 0) : grid.spacing;
    let bounds: TotalBounds | undefined;
    for (let step = steps - 1, next = windows.length - 1; step >= 0; step--) {
      if (windows[next]?.to === step + 1) {
        bounds = new TotalBounds(problem, windows[next--], grid.spacing, margin);
        feasibility?.enter(bounds.window);
      }
      const window = bounds?.window;
      guide.stepBack(step);
      shift -= forcedFlow[step];
      if (window?.from === step) {
        feasibility?.leave();
        bounds = undefined;
      }
      const levels =
        grid.isExact || rates[step].length === 1
          ? []
          : rates[step].slice(1).flatMap(({ from }) => around(from, tolerance));
      levels.push(...(feasibility?.furtherKnots() ?? []));
      const nodes = nodesWith(levels.sort((a, b) => a - b));
      const opening = statesOn(nodes, feasibility && bounds?.levelsAt(step, nodes.inventory, feasibility));
      yield new InventoryStep(problem, step, opening, closing, window, isConcave);
      closing = opening;
    }
  }

  /** Every step at once, by step. */
  allSteps(): InventoryStep[] {
    return [...this.stepsBackward()].reverse();
  }
}

function statesOn({ inventory, gapsAfter }: Nodes, totals?: HolderStates["totals"]): HolderStates {
  return { inventory, gapsAfter, totals, size: totals?.first[inventory.length] ?? inventory.length };
}

/**
 * Today's intrinsic value of inventory. Its knots become nodes: a nearly certain plan runs along them, and interpolating
 * across them would cost more than a small time value is worth.
 */
class IntrinsicGuide {
  private readonly induction: ValueInduction;

  constructor(
    private readonly problem: Problem,
    mostKnots: number,
  ) {
    this.induction = new ValueInduction(problem, mostKnots);
    this.induction.start(problem.forward[problem.steps - 1]);
  }

  get current(): Piecewise {
    return this.induction.current;
  }

  stepBack(step: number): void {
    this.induction.stepBack(step, this.problem.forward[step], NO_MULTIPLIERS);
    this.induction.current.rebase();
  }
}
