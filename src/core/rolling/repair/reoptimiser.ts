import type { Problem } from "../../contract/problem";
import { isConcaveAtAnyPrice } from "../../contract/shape";
import { exactPlanner } from "../../intrinsic/exactPlanner";
import { hasLimits } from "../../intrinsic/plan";
import { appraise, type Planner, today } from "../../intrinsic/planner";
import type { PriceModel } from "../../model/factors";
import type { Work } from "../../work";
import { PathPosition } from "../position";
import type { FutureCurve, Moment } from "../../simulation/futureCurve";
import type { HeldPlan } from "./heldPlan";
import type { Reoptimiser } from "../reoptimiser";
import { LimitSearch, type Standing } from "./limitSearch";
import { repairFor } from "./plans";
import type { PlanRepair } from "./repair";

/** For fixed rates: each path repairs its plan, and makes a new one only where it cannot. Either way the plan is exact. */
export class RepairingReoptimiser implements Reoptimiser {
  private readonly repair: PlanRepair;
  private readonly search: LimitSearch | undefined;
  private readonly mayCross: boolean;
  private readonly plans: HeldPlan[];
  private readonly standings: Standing[];
  private readonly order: number[];
  /** For new plans: a planner, and a position for each path that has needed one. */
  private planner: Planner | undefined;
  private readonly positions = new Map<number, PathPosition>();

  constructor(
    private readonly problem: Problem,
    model: PriceModel,
    private readonly curve: FutureCurve,
    firstFlows: Float64Array,
    paths: number,
  ) {
    this.repair = repairFor(problem, model, curve);
    this.search = hasLimits(problem) ? new LimitSearch(problem, this.repair) : undefined;
    this.mayCross = !isConcaveAtAnyPrice(problem, model.isNormal);
    this.order = Array.from({ length: paths }, (_, path) => path);
    this.plans = this.order.map(() => this.repair.newPlan());
    this.setFlows(0, firstFlows);
    for (const plan of this.plans) plan.copy(this.plans[0]);
    const spare = this.spareOf(firstFlows);
    const total = spare[0] <= spare[1] ? 0 : 1;
    this.standings = this.search ? this.order.map(() => ({ spare: spare.slice(), total, surcharge: 0 })) : [];
  }

  open(moment: Moment): readonly number[] {
    this.repair.update(moment.step);
    return this.order;
  }

  replan(path: number, moment: Moment, states: Float64Array): number | Work<number> {
    const { repair, search, plans } = this;
    if (this.mayCross && repair.isCrossed(moment.step, this.curve.at(moment, states)))
      return this.planAfresh(path, moment, states);
    const gain = search
      ? search.improve(plans[path], moment.step, states, this.standings[path])
      : repair.improve(plans[path], states);
    // Settling a tie may give up a hair.
    return Number.isNaN(gain) ? this.planAfresh(path, moment, states) : gain > 0 ? gain : 0;
  }

  flowAt(path: number, step: number): number {
    return this.plans[path].flowAt(step);
  }

  private *planAfresh(path: number, moment: Moment, states: Float64Array): Work<number> {
    const { problem } = this;
    const flows = problem.forward.map((_, step) => this.flowAt(path, step));
    const position =
      this.positions.get(path) ?? new PathPosition(problem, (this.planner ??= exactPlanner(problem)), flows);
    this.positions.set(path, position);
    position.flows.set(flows);
    position.deliverUntil(moment.step);
    const prices = this.curve.at(moment, states);
    const gain = this.search ? yield* position.replanWithinLimits(prices) : position.replan(prices);
    flows.set(position.flows.subarray(moment.step), moment.step);
    this.setFlows(path, flows);
    if (this.search) this.standings[path].spare.set(this.spareOf(flows));
    yield;
    return gain;
  }

  private setFlows(path: number, flows: Float64Array): void {
    this.plans[path].setFlows(this.problem.startInventory * this.problem.retention[0], flows);
  }

  private spareOf(flows: Float64Array): Float64Array {
    const { problem } = this;
    const { injected, withdrawn } = appraise(problem, today(problem), flows);
    return Float64Array.of(problem.maxInjected - injected, problem.maxWithdrawn - withdrawn);
  }
}
