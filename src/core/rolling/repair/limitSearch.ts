import type { Problem } from "../../contract/problem";
import type { HeldPlan } from "./heldPlan";
import type { PlanRepair } from "./repair";
import { marketScale } from "./steps";

/** Totals come in pairs: what is injected, and what is withdrawn. */
const INJECTED = 0;
const WITHDRAWN = 1;
const MOST_ROUNDS = 60;

/** Where a path stands against the limits on totals. */
export interface Standing {
  /** By total: what the held plan leaves of its limit. */
  readonly spare: Float64Array;
  /** The total whose limit last bound, and the surcharge that kept to it. */
  total: number;
  surcharge: number;
}

/** A plan, with what it adds to the held plan's value and totals. */
class Trial {
  gain = 0;
  readonly added = new Float64Array(2);

  constructor(readonly plan: HeldPlan) {}

  copy(other: Trial): this {
    this.plan.copy(other.plan);
    this.gain = other.gain;
    this.added[INJECTED] = other.added[INJECTED];
    this.added[WITHDRAWN] = other.added[WITHDRAWN];
    return this;
  }
}

/**
 * Repairs a plan within the limits on totals, where one of them binds at a time. As for today's plan, the limit becomes
 * a surcharge, found by cutting planes, at which a plan over the limit ties with one under it, and the two are blended.
 * Here the search starts at the path's last surcharge, and each round repairs the plan of the round before.
 */
export class LimitSearch {
  private readonly held: Trial;
  private readonly trial: Trial;
  private readonly over: Trial;
  private readonly under: Trial;
  /** A volume, and a gain, so small that it is rounding. */
  private readonly tolerance: number;
  private readonly valueTolerance: number;

  constructor(
    problem: Problem,
    private readonly repair: PlanRepair,
  ) {
    [this.held, this.trial, this.over, this.under] = [1, 2, 3, 4].map(() => new Trial(repair.newPlan()));
    this.tolerance = problem.tolerance;
    this.valueTolerance = (problem.tolerance * marketScale(problem)) / 100;
  }

  /** As `PlanRepair.improve`. It also gives up if both limits bind. */
  improve(plan: HeldPlan, from: number, states: Float64Array, standing: Standing): number {
    const { trial } = this;
    const { spare } = standing;
    this.held.plan.copy(plan);
    for (let attempt = 0; attempt < 2; attempt++) {
      if (!this.search(from, states, standing)) return NaN;
      const other = 1 - standing.total;
      if (trial.added[other] <= spare[other] + 10 * this.tolerance) {
        if (trial.gain <= 0) return 0;
        plan.copy(trial.plan);
        spare[INJECTED] -= trial.added[INJECTED];
        spare[WITHDRAWN] -= trial.added[WITHDRAWN];
        return trial.gain;
      }
      standing.total = other;
    }
    return NaN;
  }

  /** Leaves in `trial` the best plan within one limit. */
  private search(from: number, states: Float64Array, standing: Standing): boolean {
    const { held, trial, tolerance } = this;
    const { total } = standing;
    const spare = standing.spare[total];
    // A held plan that uses up the limit can stand on either side of it until a better one is found.
    let over = spare <= tolerance ? held : undefined;
    let under = held;
    trial.copy(held);
    for (let round = 0, surcharge = spare < Infinity ? standing.surcharge : 0; ; round++) {
      if (!this.solve(states, total, (standing.surcharge = surcharge))) return false;
      const excess = trial.added[total] - spare;
      if (excess <= tolerance && (surcharge === 0 || excess >= -tolerance)) return true;
      const lead = trial.gain - under.gain - surcharge * (trial.added[total] - under.added[total]);
      if (round > 0 && over && surcharge > 0 && (lead <= this.valueTolerance || round >= MOST_ROUNDS)) {
        this.blend(from, over, under, (spare - under.added[total]) / (over.added[total] - under.added[total]));
        return true;
      }
      if (excess > 0) over = this.over.copy(trial);
      else under = this.under.copy(trial);
      surcharge = over ? Math.max(0, (over.gain - under.gain) / (over.added[total] - under.added[total])) : 0;
      if (round > MOST_ROUNDS) return false;
    }
  }

  private solve(states: Float64Array, total: number, surcharge: number): boolean {
    const { repair, trial } = this;
    repair.charge(total === INJECTED ? surcharge : 0, total === WITHDRAWN ? surcharge : 0);
    trial.gain += repair.improve(trial.plan, states);
    trial.added[INJECTED] += repair.injected;
    trial.added[WITHDRAWN] += repair.withdrawn;
    return !Number.isNaN(trial.gain);
  }

  private blend(from: number, over: Trial, under: Trial, share: number): void {
    const { trial } = this;
    if (share <= 0 || share >= 1) return void trial.copy(share <= 0 ? under : over);
    const [levels, high, low] = [trial.plan.levels, over.plan.levels, under.plan.levels];
    for (let step = from + 1; step < levels.length; step++) levels[step] = low[step] + share * (high[step] - low[step]);
    trial.plan.markFrom(from);
    trial.gain = under.gain + share * (over.gain - under.gain);
    for (const total of [INJECTED, WITHDRAWN])
      trial.added[total] = under.added[total] + share * (over.added[total] - under.added[total]);
  }
}
