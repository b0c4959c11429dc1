import type { Problem } from "../contract/problem";
import { InputError, orRefusal } from "../errors";
import { countedWindows } from "../inventory/runningTotal";
import { HolderGrid } from "../inventory/states";
import { DAYS_PER_YEAR } from "../market/calendar";
import { type Factor, stateVariance } from "../model/factors";
import { clamp, largestSize } from "../numbers";
import type { Work } from "../work";
import { GridPlanner, type ValuedScenario } from "./gridPlanner";
import { PathCurve } from "./pathCurve";
import type { PathPosition, RebalanceDate } from "./position";
import type { SimulatedMarket } from "./setup";

/** Against the lattice's. A coarser value only steers a plan, whose gain is then worked out exactly. */
export const GRID_RESOLUTION = 0.5;
/** The scenarios that one induction takes at once. */
const SCENARIOS_AT_ONCE = 8;
/** The spacing of the factor's nodes, in standard deviations, at resolution 1. */
const NODE_SPACING = 0.15;
/** Nodes are laid anew before the factor has reverted by this share. */
const MOST_REVERSION = 0.2;
/** Scenarios are kept for later dates up to so many values in all. */
const MOST_KEPT_VALUES = 2 ** 24;
const PATHS_PER_PAUSE = 50;

/** The work grows with the square of the steps, so a contract shorter than a year affords finer grids. */
function refinementFor({ steps }: Problem, most: number): number {
  return clamp(DAYS_PER_YEAR / steps, 1, most);
}

function gridResolution(problem: Problem, resolution: number): number {
  return GRID_RESOLUTION * resolution * (problem.windows.length > 0 ? refinementFor(problem, 2) : 1);
}

/** Whether one running total serves all windows, on a grid that fits into memory. */
export function suitsGrid(problem: Problem, { mayBeNegative }: SimulatedMarket, resolution: number): boolean {
  if (problem.windows.length === 0) return true;
  const windows = orRefusal(() => countedWindows(problem));
  if (windows instanceof InputError) return false;
  const { size } = new HolderGrid(problem, gridResolution(problem, resolution), { mayBeNegative, windows });
  return size * problem.steps * SCENARIOS_AT_ONCE <= 2 * MOST_KEPT_VALUES;
}

/** Plans each path on the inventory grid, at its own prices. */
export class GridReoptimiser {
  protected readonly planner: GridPlanner;
  private readonly curve: PathCurve;
  /** Scenarios to be used again. */
  protected readonly spare: ValuedScenario[] = [];

  constructor(problem: Problem, { mayBeNegative }: SimulatedMarket, resolution: number) {
    const windows = countedWindows(problem);
    this.planner = new GridPlanner(problem, gridResolution(problem, resolution), { mayBeNegative, windows });
    this.curve = new PathCurve(problem.steps);
  }

  *reoptimise(date: RebalanceDate, positions: readonly PathPosition[]): Work<void> {
    for (let first = 0; first < positions.length; first += SCENARIOS_AT_ONCE) {
      const some = positions.slice(first, first + SCENARIOS_AT_ONCE);
      const scenarios = yield* this.evaluate(
        date,
        some.map(({ state }) => state),
        date.curve.firstStep,
      );
      some.forEach((position, k) => this.follow(scenarios[k], date, position));
      this.spare.push(...scenarios);
    }
  }

  protected *evaluate({ curve }: RebalanceDate, states: readonly Float64Array[], from: number): Work<ValuedScenario[]> {
    const scenarios = states.map((state) => {
      const scenario = this.spare.pop() ?? this.planner.newScenario();
      scenario.prices.set(this.curve.select(curve, state).prices());
      return scenario;
    });
    yield* this.planner.evaluate(scenarios, from);
    return scenarios;
  }

  /** The path takes the scenario's plan if that gains on its own curve. Returns whether it now holds that plan. */
  protected follow(scenario: ValuedScenario, { curve }: RebalanceDate, position: PathPosition): boolean {
    const { planner } = this;
    const state = position.planningState(scenario.prices);
    if (!planner.follow(scenario, state, position.flows) || !planner.isFeasible(state, scenario.flows)) return false;
    return position.adopt(scenario.flows, this.curve.select(curve, position.state));
  }
}

/**
 * A fast path for one factor, where the value of inventory depends on the date and the factor alone: paths share the
 * scenario of the nearest node. A curve also stays nearly the same while the factor decays at its mean reversion, so the
 * scenarios of one date serve some days more. Only the convexity correction then differs, by σ²/2 a year. That is taken
 * for a shift in the factor, and the nodes are laid anew before it reaches a quarter of their spacing.
 */
export class SharedGridReoptimiser extends GridReoptimiser {
  /** The date whose curves the scenarios have. */
  private anchor: RebalanceDate | undefined;
  private expiry = 0;
  /** The spacing of the nodes at that date, and in standard deviations. */
  private spacing = NaN;
  private readonly deviations: number;
  /** By node. Which are kept changes the time taken, never a plan. */
  private readonly kept = new Map<number, ValuedScenario>();
  /** The node whose plan a path holds, and would only find again. */
  private readonly heldNodes = new Map<PathPosition, number>();

  constructor(
    problem: Problem,
    private readonly market: SimulatedMarket,
    private readonly factor: Factor,
    resolution: number,
  ) {
    super(problem, market, resolution);
    this.deviations = NODE_SPACING / resolution / refinementFor(problem, 4);
  }

  override *reoptimise(date: RebalanceDate, positions: readonly PathPosition[]): Work<void> {
    const { kept, heldNodes, factor } = this;
    const anchor = this.anchor && date.time <= this.expiry ? this.anchor : this.layNodes(date);
    const age = date.time - anchor.time;
    const spacing = this.spacing * Math.exp(-factor.meanReversion * age);
    const shift = this.market.mayBeNegative ? 0 : (factor.volatility[date.curve.firstStep] * age) / 2;
    const waiting = positions
      .map((position) => ({ position, node: Math.round((position.state[0] - shift) / spacing) }))
      .filter(({ position, node }) => heldNodes.get(position) !== node)
      // Plans from neighbouring inventories merge soonest.
      .sort((a, b) => a.node - b.node || a.position.inventory - b.position.inventory);
    for (let turn = 0; turn < waiting.length; turn++) {
      const { position, node } = waiting[turn];
      if (!kept.has(node)) yield* this.evaluateNodes(waiting.slice(turn), anchor, position.step);
      heldNodes.set(position, this.follow(kept.get(node) as ValuedScenario, date, position) ? node : NaN);
      if (turn % PATHS_PER_PAUSE === 0) yield;
    }
  }

  /** Evaluates missing nodes in whole tiles, the first at least. If memory is short the last evaluated make way. */
  private *evaluateNodes(wanted: readonly { node: number }[], anchor: RebalanceDate, from: number): Work<void> {
    const { kept } = this;
    const room = Math.floor((MOST_KEPT_VALUES / this.planner.states - kept.size) / SCENARIOS_AT_ONCE);
    this.forget(room < 1 ? [...kept.keys()].slice(-SCENARIOS_AT_ONCE) : []);
    const tiles = new Set(
      wanted.filter(({ node }) => !kept.has(node)).map(({ node }) => Math.floor(node / SCENARIOS_AT_ONCE)),
    );
    const nodes = [...tiles]
      .slice(0, Math.max(1, room))
      .flatMap((tile) => Array.from({ length: SCENARIOS_AT_ONCE }, (_, k) => SCENARIOS_AT_ONCE * tile + k));
    const scenarios = yield* this.evaluate(
      anchor,
      nodes.map((node) => Float64Array.of(node * this.spacing)),
      from,
    );
    scenarios.forEach((scenario, k) => kept.set(nodes[k], scenario));
  }

  private forget(nodes: readonly number[]): void {
    for (const node of nodes) {
      this.spare.push(this.kept.get(node) as ValuedScenario);
      this.kept.delete(node);
    }
  }

  private layNodes(date: RebalanceDate): RebalanceDate {
    const { meanReversion, volatility } = this.factor;
    this.spacing = this.deviations * Math.sqrt(stateVariance(meanReversion, date.time));
    const untilConvexity = this.market.mayBeNegative ? Infinity : this.spacing / (2 * largestSize(volatility));
    this.expiry = date.time + Math.min(date.time, MOST_REVERSION / meanReversion, untilConvexity);
    this.forget([...this.kept.keys()]);
    this.heldNodes.clear();
    return (this.anchor = date);
  }
}
