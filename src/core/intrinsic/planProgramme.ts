import { linked, openingRange, type Problem, terminalPrice, type VolumeWindow } from "../contract/problem";
import { hasConcaveRates, isCrossed, priceScale } from "../contract/shape";
import { figure, InputError } from "../errors";
import { type Entry, Programme } from "../lp/programme";
import { type Solver, Unproved, withSolver } from "../lp/solver";
import { powerOfTwoNear } from "../numbers";
import type { Work } from "../work";
import { bandsInReach, firstBreach, flowRange, today } from "./planner";
import { addChoiceOfBand, addConcaveRates, hasUnimodalRates } from "./rateRows";
import { isGross, keepsFirmLimits } from "./windows";

/** A year of five-minute steps. Ten years of hours take HiGHS some ten seconds and half a gigabyte. */
const MOST_STEPS = 110_000;

/** The columns of a step's injection and withdrawal. */
export interface FlowColumns {
  readonly injection: number;
  readonly withdrawal: number;
}

/** The rows of those bounds that a window has. */
export interface WindowRows {
  readonly min?: number;
  readonly max?: number;
}

/** An optimal solution, in the problem's units. */
export interface ProgrammeSolution {
  readonly flows: Float64Array;
  /** By window: what one more unit of its limit is worth. Negative where the minimum binds. */
  readonly multipliers: Float64Array;
  /** By step: the dual of the inventory balance, which is the present value of a unit in store. */
  readonly marginalValues: Float64Array;
  /** In the programme's units. */
  readonly columns: Float64Array;
}

/** Whether a step has no loss, and the rates and bounds of the steps on either side. */
function hasSteadyTerms({ retention, rates, minInventory, maxInventory }: Problem, step: number): boolean {
  const isSteady = (values: ArrayLike<unknown>): boolean =>
    values[step - 1] === values[step] && values[step + 1] === values[step];
  return retention[step] === 1 && [retention, rates, minInventory, maxInventory].every(isSteady);
}

/**
 * A problem as a linear programme: columns for each step's injection, withdrawal and closing inventory, and rows for the
 * inventory balance, the ratchets and the windows. Binary columns choose a band where rates are not concave, and a
 * direction where flowing both ways at once could pay.
 */
export class PlanProgramme {
  readonly programme = new Programme();
  /** The programme's units of volume and of price. They are powers of two, so scaling loses no digit. */
  readonly volumeUnit: number;
  readonly priceUnit: number;
  /** By step. */
  readonly flows: FlowColumns[] = [];
  /** By window. */
  readonly windowRows: WindowRows[];
  private readonly openings: number[] = [];
  private readonly balanceRows: number[] = [];
  private readonly oneWay = new Set<FlowColumns>();

  /** A step that `repeatsFlow` must flow as the one before it does, and shares its columns. */
  constructor(
    private readonly problem: Problem,
    repeatsFlow: (step: number) => boolean = () => false,
  ) {
    const { steps, tolerance, forward, carry, retention, terminal } = problem;
    if (steps > MOST_STEPS) {
      throw new InputError(
        `The contract has ${steps} steps; with limits by period or quotes the most is ${MOST_STEPS}. ` +
          "Use a longer Step or an earlier End.",
      );
    }
    const { programme } = this;
    // About a hundredth of the largest inventory, which puts HiGHS's tolerance just under the problem's.
    const unit = (this.volumeUnit = powerOfTwoNear(1e8 * tolerance));
    const price = (this.priceUnit = powerOfTwoNear(priceScale(problem)));
    const isConcave = hasConcaveRates(problem);
    let opening = programme.addColumn(problem.startInventory / unit, problem.startInventory / unit);
    for (let step = 0; step < steps; step++) {
      const { injection, withdrawal } = this.addFlows(step, step > 0 && repeatsFlow(step));
      // Under a steady flow inventory is monotonic, so only the first and last steps of a run need their limits. That
      // spares branch and bound most of its rows, and of its binaries.
      const isInsideRun =
        step > 0 && step + 1 < steps && repeatsFlow(step) && repeatsFlow(step + 1) && hasSteadyTerms(problem, step);
      const closing = isInsideRun
        ? programme.addColumn(-Infinity, Infinity)
        : programme.addColumn(problem.lowest[step] / unit, problem.highest[step] / unit);
      this.openings.push(opening);
      programme.gain[opening] -= carry[step] / price;
      const balance: Entry[] = [
        [closing, 1],
        [opening, -retention[step]],
        [injection, -1],
        [withdrawal, 1],
      ];
      this.balanceRows.push(programme.addRow(0, 0, balance));
      if (!isInsideRun || !hasUnimodalRates(problem.rates[step])) this.addRates(step, isConcave);
      opening = closing;
    }
    programme.gain[opening] += terminalPrice(problem, forward[steps - 1]) / price;
    if (terminal.penaltyAbove < Infinity) {
      const excess = programme.addColumn(0, Infinity, -terminal.penalty / price);
      programme.addRow(-Infinity, terminal.penaltyAbove / unit, [
        [opening, 1],
        [excess, -1],
      ]);
    }
    this.windowRows = problem.windows.map((window) => this.addWindow(window));
    for (let step = 0; step < steps; step++) if (isCrossed(problem, step, forward[step])) this.keepOneWay(step);
  }

  /** Bars a step from injecting and withdrawing at once. */
  keepOneWay(step: number): void {
    const { programme } = this;
    const { injection, withdrawal } = this.flows[step];
    const [mostIn, mostOut] = [programme.upper[injection], programme.upper[withdrawal]];
    if (mostIn === 0 || mostOut === 0 || this.oneWay.has(this.flows[step])) return;
    this.oneWay.add(this.flows[step]);
    const injects = programme.addInteger(0, 1, (columns) => Number(columns[injection] >= columns[withdrawal]));
    programme.addRow(-Infinity, 0, [
      [injection, 1],
      [injects, -mostIn],
    ]);
    programme.addRow(-Infinity, mostOut, [
      [withdrawal, 1],
      [injects, mostOut],
    ]);
    // Each flow alone must then fit the store, which the relaxation would not otherwise know.
    const { retention, lowest, highest } = this.problem;
    const kept: Entry = [this.openings[step], retention[step]];
    const [low, high] = openingRange(this.problem, step).map((held) => retention[step] * held);
    programme.addRow(-Infinity, Math.max(high, highest[step]) / this.volumeUnit, [kept, [injection, 1]]);
    programme.addRow(Math.min(low, lowest[step]) / this.volumeUnit, Infinity, [kept, [withdrawal, -1]]);
  }

  /** The best plan, or undefined if there is none. Of equally good plans it moves least, then acts earliest. */
  *solve(): Work<ProgrammeSolution | undefined> {
    const { problem, volumeUnit, priceUnit } = this;
    const found = yield* this.withSolver(function* (solver) {
      const optimum = yield* solver.maximise();
      yield;
      return optimum && { duals: optimum.rowDual, columns: solver.breakTies(optimum) };
    });
    if (!found) return undefined;
    const { columns, duals } = found;
    const net = ({ injection, withdrawal }: FlowColumns): number => columns[injection] - columns[withdrawal];
    const flows = Float64Array.from(this.flows, (step) => net(step) * volumeUnit);
    if (firstBreach(problem, today(problem), flows) >= 0 || !keepsFirmLimits(problem, flows)) {
      throw new InputError("The contract can be met only within a rounding error. Loosen its limits a little.");
    }
    const dualOf = (row?: number): number => (row === undefined ? 0 : duals[row] * priceUnit);
    const multipliers = Float64Array.from(this.windowRows, ({ min, max }) => dualOf(min) + dualOf(max));
    const marginalValues = Float64Array.from(this.balanceRows, (row) => dualOf(row));
    return { flows, multipliers, marginalValues, columns };
  }

  /** Runs work on the programme's solver, and refuses a result that could not be proved. */
  *withSolver<T>(work: (solver: Solver) => Work<T>): Work<T> {
    try {
      return yield* withSolver(this.programme, work);
    } catch (error) {
      if (!(error instanceof Unproved)) throw error;
      const [found, bound] = [error.found, error.bound].map((value) => value * this.volumeUnit * this.priceUnit);
      const outcome = Number.isFinite(found + bound)
        ? `The intrinsic value before fixed fees could only be placed between ${figure(found)} and ${figure(bound)}.`
        : "The solver could neither find a plan nor show that there is none.";
      throw new InputError(`${outcome} Simplify the ratchets, limits or lots, or value a shorter term.`);
    }
  }

  private addFlows(step: number, repeats: boolean): FlowColumns {
    const { problem, programme, volumeUnit, priceUnit } = this;
    const flows = repeats
      ? this.flows[step - 1]
      : { injection: programme.addColumn(0, Infinity), withdrawal: programme.addColumn(0, Infinity) };
    const { injection, withdrawal } = flows;
    const [least, most] = flowRange(problem, step).map((flow) => flow / volumeUnit);
    programme.narrow(injection, least, Math.max(0, most));
    programme.narrow(withdrawal, -most, Math.max(0, -least));
    programme.gain[injection] -= linked(problem.buy, step, problem.forward[step]) / priceUnit;
    programme.gain[withdrawal] += linked(problem.sell, step, problem.forward[step]) / priceUnit;
    programme.tieBreak[injection] = programme.tieBreak[withdrawal] += 1 + step / problem.steps / 100;
    this.flows.push(flows);
    return flows;
  }

  private addRates(step: number, isConcave: boolean): void {
    const { problem, programme, volumeUnit: unit } = this;
    const columns = { ...this.flows[step], opening: this.openings[step] };
    const bands = bandsInReach(problem, step).map((band) => {
      const [from, to, minFlow, maxFlow] = [band.from, band.to, band.minFlow, band.maxFlow].map(
        (volume) => volume / unit,
      );
      return { ...band, from, to, minFlow, maxFlow };
    });
    if (!isConcave && bands.length > 1 && bands.some(({ from, to }) => from < to)) {
      return addChoiceOfBand(programme, columns, bands);
    }
    // A forced flow bars the inventories at which the rate is too low for it.
    const [low, high] = openingRange(problem, step).map((held) => held / unit);
    const [from, to] = [bands[0]?.from ?? low, bands.at(-1)?.to ?? high];
    if (from > low || to < high) programme.narrow(columns.opening, from, to);
    addConcaveRates(programme, columns, bands);
  }

  private addWindow(window: VolumeWindow): WindowRows {
    const { programme, volumeUnit } = this;
    const entries: Entry[] = [];
    for (let step = window.from; step < window.to; step++) {
      const { injection, withdrawal } = this.flows[step];
      entries.push([injection, window.injectionWeight], [withdrawal, window.withdrawalWeight]);
      // Flowing both ways at once would meet a gross minimum without moving anything.
      if (isGross(window) && window.min > 0) this.keepOneWay(step);
    }
    const [min, max] = [window.min / volumeUnit, window.max / volumeUnit];
    const shortfall = programme.addColumn(0, window.penalty < Infinity ? Infinity : 0);
    if (window.penalty < Infinity) programme.gain[shortfall] = -window.penalty / this.priceUnit;
    return {
      min: min > -Infinity ? programme.addRow(min, Infinity, [...entries, [shortfall, 1]]) : undefined,
      max: max < Infinity ? programme.addRow(-Infinity, max, entries) : undefined,
    };
  }
}
