import { openingRange, type Problem } from "../contract/problem";
import { clamp } from "../numbers";
import type { Feasibility } from "./feasibility";
import { countedIn } from "../intrinsic/windows";
import { type CountedWindow, isLossless } from "./runningTotal";
import { TotalLevels } from "./totalLevels";

/** Cuts a window's running total down to the values that can be reached and can still bind. */
export class TotalBounds {
  /** The fastest flow each way in any of the window's steps, as far as interpolation on the grid can carry it. */
  private readonly injection: number;
  private readonly withdrawal: number;
  /** By step from the window's first: what the forced flows before it have counted. */
  private readonly forcedSoFar = [0];
  private readonly isLossless: boolean;

  constructor(
    private readonly problem: Problem,
    readonly window: CountedWindow,
    private readonly spacing: number,
    private readonly margin: number,
  ) {
    let [injection, withdrawal] = [0, 0];
    const toNode = (choice: number): number => Math.max(choice, spacing * Math.ceil(choice / spacing - 1e-6));
    for (let step = window.from; step < window.to; step++) {
      const [low, high] = openingRange(problem, step);
      const forced = problem.forcedFlow[step];
      for (const band of problem.rates[step]) {
        for (const held of [clamp(band.from, low, high), clamp(band.to, low, high)]) {
          injection = Math.max(injection, forced + toNode(band.maxFlow + band.maxFlowSlope * held - forced));
          withdrawal = Math.max(withdrawal, toNode(forced - band.minFlow - band.minFlowSlope * held) - forced);
        }
      }
      this.forcedSoFar.push(this.forcedSoFar[step - window.from] + countedIn(window, problem.forcedFlow[step]));
    }
    [this.injection, this.withdrawal, this.isLossless] = [injection, withdrawal, isLossless(problem)];
  }

  /** An upper bound on the range of totals at any step. */
  get widest(): number {
    const { window, problem } = this;
    const steps = window.to - window.from;
    const [[firstLow, firstHigh], [lastLow, lastHigh]] = [window.from, window.to].map((step) =>
      openingRange(problem, step),
    );
    const rises = [lastLow - firstHigh, lastHigh - firstLow] as const;
    const [least, most] = [this.leastCounted(steps, ...rises), this.mostCounted(steps, ...rises)];
    const canBind = window.min > -Infinity ? Infinity : 2 * (most - window.max);
    return Math.max(0, Math.min(canBind, Math.min(most, window.max) - Math.min(least, 0)));
  }

  /** The totals with which a step after the window's first may open. */
  levelsAt(step: number, inventory: readonly number[], feasibility: Feasibility): TotalLevels {
    const { problem, window, margin, forcedSoFar } = this;
    const [gone, left] = [step - window.from, window.to - step];
    const [firstLow, firstHigh] = openingRange(problem, window.from);
    const [lastLow, lastHigh] = openingRange(problem, window.to);
    const max = Math.min(window.max, (window.maxLessInventory ?? Infinity) + lastLow);
    const least = inventory.map((held) => feasibility.lowestTotal(held));
    const most = inventory.map((held) => feasibility.highestTotal(held));
    const [low, high]: number[][] = [[], []];
    inventory.forEach((held, node) => {
      // A lone limit no longer matters where no plan could break it.
      const floor =
        window.min > -Infinity ? least[node] : max - this.mostCounted(left, lastLow - held, lastHigh - held);
      const ceiling =
        max < Infinity ? most[node] : window.min - this.leastCounted(left, lastLow - held, lastHigh - held);
      const from = max < Infinity ? Math.min(floor, ceiling) : floor;
      const to = Math.max(from, ceiling);
      low.push(clamp(this.leastCounted(gone, held - firstHigh, held - firstLow) - margin, from, to));
      high.push(clamp(this.mostCounted(gone, held - firstHigh, held - firstLow) + margin, low[node], to));
    });
    const limit = window.max < Infinity ? window.max : window.min > -Infinity ? window.min : 0;
    const origin = limit - forcedSoFar[gone + left] + forcedSoFar[gone];
    return new TotalLevels({ least, most, low, high }, origin, this.spacing);
  }

  /** A lower bound on the count of so many steps, over which inventory rises by something between two volumes. */
  private leastCounted(steps: number, leastRise: number, mostRise: number): number {
    const { injectionWeight, withdrawalWeight } = this.window;
    if (injectionWeight === 0) return this.isLossless ? Math.max(0, -mostRise) : 0;
    return Math.max(leastRise, withdrawalWeight === 0 ? 0 : -steps * this.withdrawal);
  }

  /** An upper bound on the same. A step flows one way, so injected / its rate + withdrawn / its rate ≤ steps. */
  private mostCounted(steps: number, leastRise: number, mostRise: number): number {
    const { injection, withdrawal, window } = this;
    const [own, other, excess] =
      window.injectionWeight === 1 ? [injection, withdrawal, mostRise] : [withdrawal, injection, -leastRise];
    if (!this.isLossless || own === 0) return steps * own;
    const shared = window.withdrawalWeight === -1 ? excess : (own * (steps * other + excess)) / (own + other);
    return Math.min(steps * own, shared);
  }
}
