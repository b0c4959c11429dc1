import type { Problem } from "../../contract/problem";
import { isConcaveAtAnyPrice } from "../../contract/shape";
import { exactPlanner } from "../../intrinsic/exactPlanner";
import { hasLimits } from "../../intrinsic/plan";
import { appraise, type Planner, today } from "../../intrinsic/planner";
import type { PriceModel } from "../../market/factors";
import type { Work } from "../../work";
import { Book } from "../book";
import type { FutureCurve, Moment } from "../futureCurve";
import { hasFewStates } from "./blocks";
import { CompiledPlans } from "./compiledPlans";
import type { Desk } from "./desk";
import { LimitSearch, type Standing } from "./limitSearch";
import { PlainPlans, type Plans, repairFor } from "./plans";
import type { PlanRepair } from "./portable/repair";

/** For fixed rates: each path repairs its plan, and makes a new one only where it cannot. Either way the plan is exact. */
export class RepairDesk implements Desk {
  private readonly repair: PlanRepair;
  private readonly search: LimitSearch | undefined;
  private readonly mayCross: boolean;
  private readonly plans: Plans;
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
    this.repair = repairFor(problem, model, curve);
    this.search = hasLimits(problem) ? new LimitSearch(problem, this.repair) : undefined;
    this.mayCross = !isConcaveAtAnyPrice(problem, model.isNormal);
    this.order = Array.from({ length: paths }, (_, path) => path);
    const compiled = !this.search && hasFewStates(model) && CompiledPlans.like(this.repair, model, curve, paths);
    this.plans = compiled || new PlainPlans(this.repair, paths);
    this.setFlows(0, firstFlows);
    this.plans.copyFirst();
    const spare = this.spareOf(firstFlows);
    const total = spare[0] <= spare[1] ? 0 : 1;
    this.standings = this.search ? this.order.map(() => ({ spare: spare.slice(), total, surcharge: 0 })) : [];
  }

  open(moment: Moment): readonly number[] {
    this.plans.update(moment.step);
    return this.order;
  }

  replan(path: number, moment: Moment, states: Float64Array): number | Work<number> {
    const { repair, search, plans } = this;
    if (this.mayCross && repair.isCrossed(moment.step, this.curve.at(moment, states)))
      return this.planAfresh(path, moment, states);
    const gain =
      search && plans instanceof PlainPlans
        ? search.improve(plans.held[path], moment.step, states, this.standings[path])
        : plans.improve(path, states);
    // Settling a tie may give up a hair.
    return Number.isNaN(gain) ? this.planAfresh(path, moment, states) : gain > 0 ? gain : 0;
  }

  flowAt(path: number, step: number): number {
    return this.plans.flowAt(path, step);
  }

  private *planAfresh(path: number, moment: Moment, states: Float64Array): Work<number> {
    const { problem } = this;
    const flows = problem.forward.map((_, step) => this.flowAt(path, step));
    const book = this.books.get(path) ?? new Book(problem, (this.planner ??= exactPlanner(problem)), flows);
    this.books.set(path, book);
    book.flows.set(flows);
    book.deliverUntil(moment.step);
    const prices = this.curve.at(moment, states);
    const gain = this.search ? yield* book.replanWithinLimits(prices) : book.replan(prices);
    flows.set(book.flows.subarray(moment.step), moment.step);
    this.setFlows(path, flows);
    if (this.search) this.standings[path].spare.set(this.spareOf(flows));
    yield;
    return gain;
  }

  private setFlows(path: number, flows: Float64Array): void {
    this.plans.setFlows(path, this.problem.startInventory * this.problem.retention[0], flows);
  }

  private spareOf(flows: Float64Array): Float64Array {
    const { problem } = this;
    const { injected, withdrawn } = appraise(problem, today(problem), flows);
    return Float64Array.of(problem.maxInjected - injected, problem.maxWithdrawn - withdrawn);
  }
}
