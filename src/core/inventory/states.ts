import type { Problem } from "../contract/problem";
import { isConcaveAtAnyPrice } from "../contract/shape";
import { largestSize, sum } from "../numbers";
import { Feasibility } from "./feasibility";
import { type UniformGrid, uniformGrid } from "./grid";
import { fixedKinks, guidingKnots } from "./guide";
import { knotsOf, type Nodes, withGrid } from "./nodes";
import type { CountedWindow } from "./runningTotal";
import { type HolderStates, InventoryStep } from "./step";
import { TotalBounds } from "./totalBounds";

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
    const { steps, forcedFlow, tolerance } = problem;
    const feasibility = windows.length > 0 ? new Feasibility(problem) : undefined;
    const guide = guidingKnots(problem, grid);
    let shift = sum(forcedFlow);
    const nodesAt = (step: number): Nodes => {
      if (!feasibility) return withGrid(guide.next().value as Nodes, grid, shift, tolerance);
      const levels = [...fixedKinks(problem, step, grid.isExact), ...feasibility.furtherKnots()].sort((a, b) => a - b);
      return withGrid(knotsOf(feasibility.current, levels), grid, shift, tolerance);
    };
    let closing = statesOn(nodesAt(steps));
    // Interpolation reads states a cell beyond those that can be reached.
    const margin = grid.isExact ? (this.options.totalMargin ?? 0) : grid.spacing;
    let bounds: TotalBounds | undefined;
    for (let step = steps - 1, next = windows.length - 1; step >= 0; step--) {
      if (windows[next]?.to === step + 1) {
        bounds = new TotalBounds(problem, windows[next--], grid.spacing, margin);
        feasibility?.enter(bounds.window);
      }
      const window = bounds?.window;
      feasibility?.stepBack(step);
      shift -= forcedFlow[step];
      if (window?.from === step) {
        feasibility?.leave();
        bounds = undefined;
      }
      const nodes = nodesAt(step);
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
