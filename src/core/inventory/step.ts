import { linked, type Problem } from "../contract/problem";
import { type LagrangeMultipliers, NO_MULTIPLIERS } from "../intrinsic/planner";
import { FlowWalk } from "./flowWalk";
import { InterpolationStencil, type Moves } from "./moves";
import { cellOf, type Nodes, shareOf } from "./nodes";
import { countedIn } from "../intrinsic/windows";
import type { CountedWindow } from "./runningTotal";
import type { TotalLevels } from "./totalLevels";

/** The states with which a step opens or closes. Without `totals` each node is one state. */
export interface HolderStates extends Nodes {
  readonly totals?: TotalLevels;
  readonly size: number;
}

/** A flow that may be best from some inventory, and the cell of the closing nodes that it reaches. */
class Candidate {
  flow = NaN;
  cell = 0;
  share = NaN;
  /** The opening totals from which it keeps the contract feasible. */
  least = -Infinity;
  most = Infinity;
}

// Scratch space. No method pauses while it holds these.
const candidates: Candidate[] = [];
const between = new Candidate();
const stencil = new InterpolationStencil();

/**
 * One step's choice of flow against a continuation value:
 * V(q, s) = max over the flow f of cash(f) − carry × q + C(retention × q + f, s + counted(f)).
 * C is linear between the closing states, so the best flow is a rate's limit, the forced flow, one that reaches a node,
 * or one that takes the running total s to a limit.
 */
export class InventoryStep {
  /** Whether the best policy injects up to one level and withdraws down to another, so that no moves need be listed. */
  readonly hasTargets: boolean;
  private readonly slack: number;
  private readonly walk: FlowWalk;
  /** The total under which this step pays a penalty, as it closes its window. */
  private readonly softMin: number;

  constructor(
    readonly problem: Problem,
    readonly step: number,
    readonly opening: HolderStates,
    readonly closing: HolderStates,
    /** The window that counts this step's flow. */
    readonly window: CountedWindow | undefined,
    /** Whether the true continuation value is concave at any price. */
    isConcave: boolean,
  ) {
    this.hasTargets = isConcave && !window && closing.gapsAfter.length === 1;
    this.slack = 2 * problem.tolerance;
    this.walk = new FlowWalk(problem, step, closing, this.slack);
    this.softMin = window && !closing.totals && window.penalty < Infinity ? window.min : -Infinity;
  }

  /** The running total with which the next step opens. */
  totalAfter(total: number, flow: number): number {
    return this.window && this.closing.totals ? total + countedIn(this.window, flow) : 0;
  }

  /** What a flow makes the holder pay for a shortfall, if it closes a window with a soft minimum. */
  penaltyFor(total: number, flow: number): number {
    const { window, softMin } = this;
    if (!window || softMin === -Infinity) return 0;
    return window.penalty * Math.max(0, softMin - total - countedIn(window, flow));
  }

  /** Lists the moves of every opening state. */
  listMoves(moves: Moves): Moves {
    const { opening, problem, step } = this;
    const { inventory, totals } = opening;
    moves.clear();
    for (let node = 0; node < inventory.length; node++) {
      const held = inventory[node];
      const carry = problem.carry[step] * held;
      const count = this.findCandidates(held);
      const first = totals ? totals.first[node] : node;
      const levels = totals ? totals.count(node) : 1;
      moves.startNode();
      // The forced flow comes first, and so wins a tie.
      const forced = this.indexOfForced(count);
      for (let turn = 0; turn < count; turn++) {
        const candidate = candidates[turn === 0 ? forced : turn <= forced ? turn - 1 : turn];
        for (let level = totals ? totals.levelOf(node, candidate.least) : 0; level < levels; level++) {
          const total = totals ? totals.total(node, level) : 0;
          if (total > candidate.most + this.slack) break;
          if (total < candidate.least - this.slack) continue;
          this.locate(candidate, total);
          const run = totals && level > 0 ? Math.max(0, Math.min(stencil.room, levels - 2 - level)) : 0;
          moves.add(first + level, 1 + run, stencil, candidate.flow, -carry - this.penaltyFor(total, candidate.flow));
          level += run;
        }
      }
      if (this.window) this.listMovesToLimits(moves, node, count, carry);
    }
    return moves;
  }

  /** Only the levels from which some candidate breaks a limit, or pays a penalty, have such moves. */
  private listMovesToLimits(moves: Moves, node: number, count: number, carry: number): void {
    const { inventory, totals } = this.opening;
    let [least, most] = [this.softMin > -Infinity ? Infinity : -Infinity, Infinity];
    for (let k = 0; k < count; k++) {
      least = Math.max(least, candidates[k].least);
      most = Math.min(most, candidates[k].most);
    }
    for (let level = 0, levels = totals ? totals.count(node) : 1; level < levels; level++) {
      const total = totals ? totals.total(node, level) : 0;
      if (total >= least && total <= most) {
        level = Math.max(level, totals ? totals.levelOf(node, most) - 1 : 0);
        continue;
      }
      const state = totals ? totals.first[node] + level : node;
      this.eachFlowToLimit(count, inventory[node], total, ({ flow }) =>
        moves.add(state, 1, stencil, flow, -carry - this.penaltyFor(total, flow)),
      );
    }
  }

  /** The best flow from any inventory and total, on or off the grid. `closingValue` is asked only for states in reach. */
  bestFlow(
    held: number,
    total: number,
    price: number,
    closingValue: (state: number) => number,
    multipliers: LagrangeMultipliers = NO_MULTIPLIERS,
  ): number {
    const { problem, step } = this;
    const buy = linked(problem.buy, step, price) + multipliers.injected;
    const sell = linked(problem.sell, step, price) - multipliers.withdrawn;
    const plain = this.window ? NaN : this.bestPlainFlow(held, buy, sell, closingValue);
    return Number.isNaN(plain) ? this.bestOfAllFlows(held, total, buy, sell, closingValue) : plain;
  }

  /**
   * A fast path for a step without a running total, which rolling and least squares ask for millions of times. It weighs
   * the same flows without describing each first. NaN if rounding leaves no way on.
   */
  private bestPlainFlow(held: number, buy: number, sell: number, closingValue: (node: number) => number): number {
    const { walk, closing, slack } = this;
    let best = NaN;
    for (let hasFlow = walk.start(held), bestWorth = -Infinity; hasFlow; hasFlow = walk.advance()) {
      const { idle, flow, cell } = walk;
      const share = shareOf(closing, idle + flow, 2 * slack, cell);
      let worth = (1 - share) * closingValue(cell) - flow * (flow > 0 ? buy : sell);
      if (share > 0) worth += share * closingValue(cell + 1);
      if (!isBetter(flow, worth, best, bestWorth)) continue;
      best = flow;
      bestWorth = worth;
    }
    return best;
  }

  private bestOfAllFlows(
    held: number,
    total: number,
    buy: number,
    sell: number,
    closingValue: (state: number) => number,
  ): number {
    const best = { flow: NaN, worth: -Infinity };
    this.eachFlow(held, total, closingValue, (flow, continuation) => {
      const worth = continuation - flow * (flow > 0 ? buy : sell);
      if (!isBetter(flow, worth, best.flow, best.worth)) return;
      best.flow = flow;
      best.worth = worth;
    });
    return best.flow;
  }

  /** Visits each flow that may be best, with the value of going on after it, net of any penalty. */
  eachFlow(
    held: number,
    total: number,
    closingValue: (state: number) => number,
    visit: (flow: number, continuationValue: number) => void,
  ): void {
    const count = this.findCandidates(held);
    for (let k = 0; k < count; k++) {
      const candidate = candidates[k];
      if (total < candidate.least - this.slack || total > candidate.most + this.slack) continue;
      this.locate(candidate, total);
      visit(candidate.flow, stencil.valueOf(closingValue) - this.penaltyFor(total, candidate.flow));
    }
    if (!this.window) return;
    this.eachFlowToLimit(count, held, total, ({ flow }) =>
      visit(flow, stencil.valueOf(closingValue) - this.penaltyFor(total, flow)),
    );
  }

  /** Fills `candidates` in rising order of flow, and counts them. */
  private findCandidates(held: number): number {
    const { walk } = this;
    const { inventory } = this.closing;
    let count = 0;
    for (let hasFlow = walk.start(held); hasFlow; hasFlow = walk.advance()) {
      if (this.aim((candidates[count] ??= new Candidate()), walk.idle, walk.flow, walk.cell)) count++;
    }
    if (count > 0) return count;
    // Only rounding can leave no way on, and then the nearest node is the way.
    const { idle, most, forced } = walk;
    let { cell } = walk;
    if (cell + 1 < inventory.length && inventory[cell + 1] - idle - most < idle + forced - inventory[cell]) cell++;
    this.aim(candidates[0], idle, inventory[cell] - idle, cell);
    return 1;
  }

  private indexOfForced(count: number): number {
    let index = 0;
    while (index + 1 < count && candidates[index].flow < this.problem.forcedFlow[this.step]) index++;
    return index;
  }

  /** Describes a flow that closes in a cell. Returns whether the contract can go on from there. */
  private aim(candidate: Candidate, idle: number, flow: number, cell: number): boolean {
    const { closing, window } = this;
    const share = shareOf(closing, idle + flow, 2 * this.slack, cell);
    candidate.flow = flow;
    candidate.cell = cell;
    candidate.share = share;
    candidate.least = -Infinity;
    candidate.most = Infinity;
    if (!window || Number.isNaN(share)) return !Number.isNaN(share);
    const ranges = closing.totals?.ranges;
    const least = ranges
      ? betweenNodes(ranges.least, cell, share)
      : window.penalty === Infinity
        ? window.min
        : -Infinity;
    const most = ranges
      ? betweenNodes(ranges.most, cell, share)
      : Math.min(window.max, (window.maxLessInventory ?? Infinity) + idle + flow);
    candidate.least = least - countedIn(window, flow);
    candidate.most = most - countedIn(window, flow);
    return true;
  }

  /** Visits the flows between two candidates that take a total exactly to a limit, each with its `stencil` in place. */
  private eachFlowToLimit(count: number, held: number, total: number, visit: (candidate: Candidate) => void): void {
    const { window, slack, softMin } = this;
    const idle = this.problem.retention[this.step] * held;
    let [nearest, leastBreach] = [0, Infinity];
    for (let k = 0; k < count; k++) {
      const b = candidates[k];
      const breach = Math.max(b.least - total, total - b.most);
      if (breach < leastBreach) [nearest, leastBreach] = [k, breach];
      const a = candidates[k - 1] ?? b;
      for (let limit = 0; window && k > 0 && limit < 3; limit++) {
        const from = (limit === 0 ? a.most : limit === 1 ? a.least : softMin - countedIn(window, a.flow)) - total;
        const to = (limit === 0 ? b.most : limit === 1 ? b.least : softMin - countedIn(window, b.flow)) - total;
        if (!(Math.min(from, to) < -slack && Math.max(from, to) > slack)) continue;
        if (!this.aim(between, idle, a.flow + (from / (from - to)) * (b.flow - a.flow), a.cell)) continue;
        if (total < between.least - 2 * slack || total > between.most + 2 * slack) continue;
        this.locate(between, total);
        visit(between);
        leastBreach = 0;
      }
    }
    if (leastBreach <= slack) return;
    // Between two nodes the feasible totals are interpolated, which may just miss a way on. The nearest then serves.
    this.locate(candidates[nearest], total);
    visit(candidates[nearest]);
  }

  /** Sets `stencil` to where a candidate leads from a total. */
  private locate({ flow, cell, share }: Candidate, total: number): void {
    const { closing, window } = this;
    const slope = !window ? 0 : flow > 0 ? window.injectionWeight : flow < 0 ? -window.withdrawalWeight : 0;
    interpolate(closing, cell, share, this.totalAfter(total, flow), slope, stencil);
  }
}

/** Of two flows that are worth the same, the smaller is better. */
function isBetter(flow: number, worth: number, bestFlow: number, bestWorth: number): boolean {
  return worth > bestWorth || (worth === bestWorth && Math.abs(flow) < Math.abs(bestFlow));
}

/** Between the values at a cell's two nodes, which may both be infinite. */
function betweenNodes(values: readonly number[], cell: number, share: number): number {
  return share > 0 && values[cell] !== values[cell + 1]
    ? values[cell] + share * (values[cell + 1] - values[cell])
    : values[cell];
}

/**
 * Writes the stencil of a point in a cell. The value's kinks run along the lines that flows follow, so the two nodes are
 * read on the line through the point whose total rises by `slope` per unit of inventory, as far as their ranges allow.
 */
function interpolate(
  { inventory, totals }: HolderStates,
  cell: number,
  share: number,
  total: number,
  slope: number,
  out: InterpolationStencil,
): void {
  const { weights } = out;
  out.near = cell;
  out.far = -1;
  out.room = weights[2] = weights[3] = 0;
  weights[0] = 1 - share;
  weights[1] = share;
  if (!totals) return;
  let nearTotal = total;
  let room = Infinity;
  if (share > 0) {
    const onLine = total + slope * (1 - share) * (inventory[cell + 1] - inventory[cell]);
    const balanced = (total - share * totals.within(cell + 1, onLine)) / (1 - share);
    nearTotal = totals.within(cell, balanced);
    totals.locate(cell + 1, nearTotal === balanced ? onLine : (total - (1 - share) * nearTotal) / share);
    out.far = totals.state;
    weights[2] = share * (1 - totals.share);
    weights[3] = share * totals.share;
    room = nearTotal === balanced ? totals.room : 0;
  }
  totals.locate(cell, nearTotal);
  out.near = totals.state;
  weights[0] = (1 - share) * (1 - totals.share);
  weights[1] = (1 - share) * totals.share;
  out.room = Math.min(room, totals.room);
}

/** A value known at some states, read at any inventory and total. Beyond the states it is that of the nearest. */
export function valueAt(states: HolderStates, held: number, total: number, valueOf: (state: number) => number): number {
  const cell = cellOf(states, held);
  interpolate(states, cell, shareOf(states, held, 0, cell) || 0, total, 0, stencil);
  return stencil.valueOf(valueOf);
}

/** Whether the contract can still be met from an inventory and a total. */
export function isFeasible(states: HolderStates, held: number, total: number, slack: number): boolean {
  const cell = cellOf(states, held + slack);
  const share = shareOf(states, held, slack, cell);
  const ranges = states.totals?.ranges;
  if (!ranges || Number.isNaN(share)) return !Number.isNaN(share);
  return (
    total >= betweenNodes(ranges.least, cell, share) - slack && total <= betweenNodes(ranges.most, cell, share) + slack
  );
}
