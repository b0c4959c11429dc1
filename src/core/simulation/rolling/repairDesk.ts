import type { Problem } from "../../contract/problem";
import { isConcaveAtAnyPrice } from "../../contract/shape";
import { exactPlanner } from "../../intrinsic/exactPlanner";
import { hasLimits } from "../../intrinsic/plan";
import { appraise, type Planner, today } from "../../intrinsic/planner";
import type { PriceModel } from "../../market/factors";
import type { Work } from "../../work";
import { Book } from "../book";
import type { FutureCurve, Moment } from "../futureCurve";
import type { Desk } from "./desk";
import type { HeldPlan } from "./heldPlan";
import { LimitSearch, type Standing } from "./limitSearch";
import { PlanRepair } from "./repair";

/** For fixed rates: each path repairs its plan, and makes a new one only where it cannot. Either way the plan is exact. */
export class RepairDesk implements Desk {
  private readonly repair: PlanRepair;
  private readonly search: LimitSearch | undefined;
  private readonly mayCross: boolean;
  private readonly plans: HeldPlan[];
  private readonly standings: Standing[];
  private readonly order: number[];
  /** For new plans: a planner, and a book for each path that has needed one. */
  private planner: Planner | undefined;
  private readonly books = new Map<number, Book>();

  constructor(
    private readonly problem: Problem,
    model: PriceModel,
    private readonly curve: FutureCurve,
    firstFlows: Float64Array,
    paths: number,
  ) {
    this.repair = new PlanRepair(problem, model, curve);
    this.search = hasLimits(problem) ? new LimitSearch(problem, this.repair) : undefined;
    this.mayCross = !isConcaveAtAnyPrice(problem, model.isNormal);
    this.order = Array.from({ length: paths }, (_, path) => path);
    const first = this.repair.newPlan();
    first.setFlows(problem, firstFlows);
    this.plans = this.order.map(() => this.repair.newPlan());
    for (const plan of this.plans) plan.copy(first);
    const spare = this.spareOf(firstFlows);
    const total = spare[0] <= spare[1] ? 0 : 1;
    this.standings = this.search ? this.order.map(() => ({ spare: spare.slice(), total, surcharge: 0 })) : [];
  }

  open(moment: Moment): readonly number[] {
    this.repair.update(moment.step);
    return this.order;
  }

  replan(path: number, moment: Moment, states: Float64Array): number | Work<number> {
    const { repair, search } = this;
    const plan = this.plans[path];
    if (this.mayCross && repair.isCrossed(this.curve.at(moment, states))) return this.planAfresh(path, moment, states);
    const gain = search
      ? search.improve(plan, moment.step, states, this.standings[path])
      : repair.improve(plan, states);
    // Settling a tie may give up a hair.
    return Number.isNaN(gain) ? this.planAfresh(path, moment, states) : gain > 0 ? gain : 0;
  }

  flowAt(path: number, step: number): number {
    return this.plans[path].flowAt(step);
  }

  private *planAfresh(path: number, moment: Moment, states: Float64Array): Work<number> {
    const { problem } = this;
    const plan = this.plans[path];
    const flows = problem.forward.map((_, step) => plan.flowAt(step));
    const book = this.books.get(path) ?? new Book(problem, (this.planner ??= exactPlanner(problem)), flows);
    this.books.set(path, book);
    book.flows.set(flows);
    book.deliverUntil(moment.step);
    const prices = this.curve.at(moment, states);
    const gain = this.search ? yield* book.replanWithinLimits(prices) : book.replan(prices);
    flows.set(book.flows.subarray(moment.step), moment.step);
    plan.setFlows(problem, flows);
    if (this.search) this.standings[path].spare.set(this.spareOf(flows));
    yield;
    return gain;
  }

  private spareOf(flows: Float64Array): Float64Array {
    const { problem } = this;
    const { injected, withdrawn } = appraise(problem, today(problem), flows);
    return Float64Array.of(problem.maxInjected - injected, problem.maxWithdrawn - withdrawn);
  }
}
