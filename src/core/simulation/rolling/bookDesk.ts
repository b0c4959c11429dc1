import type { Problem } from "../../contract/problem";
import { hasLimits } from "../../intrinsic/plan";
import { NO_SURCHARGE, type Planner } from "../../intrinsic/planner";
import type { GridPlanner } from "../../lattice/gridPlanner";
import type { Work } from "../../work";
import { Book } from "../book";
import type { FutureCurve, Moment } from "../futureCurve";
import type { Desk } from "./desk";

/** For any contract: each path makes a new plan at each moment. */
export class BookDesk implements Desk {
  private readonly books: Book[];
  private readonly hasLimits: boolean;

  constructor(
    problem: Problem,
    planner: Planner,
    protected readonly curve: FutureCurve,
    firstFlows: Float64Array,
    paths: number,
  ) {
    this.books = Array.from({ length: paths }, () => new Book(problem, planner, firstFlows));
    this.hasLimits = hasLimits(problem);
  }

  open(_: Moment, states: readonly Float64Array[]): readonly number[] {
    return [...states.keys()];
  }

  replan(path: number, moment: Moment, states: Float64Array): number | Work<number> {
    const book = this.books[path];
    const prices = this.curve.at(moment, states);
    book.deliverUntil(moment.step);
    return this.hasLimits ? book.replanWithinLimits(prices) : book.replan(prices);
  }

  flowAt(path: number, step: number): number {
    return this.books[path].flows[step];
  }
}

/** The spacing of the states that share a valuation of inventory, in standard deviations. */
const STATE_SPACING = 0.15;

/**
 * With ratchets the value of inventory is dear to work out, but under one factor it depends on the moment and the state
 * alone. So paths in nearly the same state share it. Each follows that value from its own inventory, and takes the
 * resulting plan if it gains on the path's own curve.
 */
export class SharedGridDesk extends BookDesk {
  private readonly nodes: Int32Array;
  private spacing = 0;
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
  }

  override open(moment: Moment, states: readonly Float64Array[]): readonly number[] {
    const { nodes } = this;
    this.spacing = (STATE_SPACING / this.resolution) * Math.sqrt(moment.covariance[0][0]);
    this.preparedNode = NaN;
    states.forEach(([state], path) => (nodes[path] = Math.round(state / this.spacing)));
    return [...states.keys()].sort((a, b) => nodes[a] - nodes[b]);
  }

  override replan(path: number, moment: Moment, states: Float64Array): number | Work<number> {
    const node = this.nodes[path];
    if (node !== this.preparedNode) {
      this.preparedNode = node;
      this.grid.prepare(moment.step, this.curve.at(moment, Float64Array.of(node * this.spacing)).slice(), NO_SURCHARGE);
    }
    return super.replan(path, moment, states);
  }
}
