import {
  isFixed,
  linked,
  openingRange,
  type Problem,
  type RateBand,
  terminalPrice,
  type VolumeWindow,
} from "../contract/problem";
import { hasConcaveRates, isCrossed, priceScale } from "../contract/shape";
import { figure, InputError } from "../errors";
import { type Entry, Programme } from "../lp/programme";
import { type Solver, Unproved, withSolver } from "../lp/solver";
import { powerOfTwoNear } from "../numbers";
import type { Work } from "../work";
import { bandsInReach, firstBreach, flowRange, today } from "./planner";
import { isGross, keepsWithin } from "./windows";

/** HiGHS takes about half a minute, and 1 GB, for so many. */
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

/** Whether, under a steady flow, a step's closing inventory keeps its bounds if the steps on either side keep theirs. */
function liesBetweenNeighbours({ retention, minInventory, maxInventory }: Problem, step: number): boolean {
  const isSteady = (values: Float64Array): boolean =>
    values[step - 1] === values[step] && values[step + 1] === values[step];
  return retention[step] === 1 && [retention, minInventory, maxInventory].every(isSteady);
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
      // Presolve removes a free column, which spares branch and bound most of its rows.
      const closing =
        step + 1 < steps && repeatsFlow(step + 1) && liesBetweenNeighbours(problem, step) && repeatsFlow(step)
          ? programme.addColumn(-Infinity, Infinity)
          : programme.addColumn(problem.lowest[step] / unit, problem.highest[step] / unit);
      programme.gain[opening] -= carry[step] / price;
      const balance: Entry[] = [
        [closing, 1],
        [opening, -retention[step]],
        [injection, -1],
        [withdrawal, 1],
      ];
      this.balanceRows.push(programme.addRow(0, 0, balance));
      const bands = bandsInReach(problem, step);
      if (isConcave || bands.length === 1 || bands.every(({ from, to }) => from === to))
        this.addConcaveRates(step, opening, bands);
      else this.addChoiceOfBand(step, opening, bands);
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
    const isMet = (window: VolumeWindow): boolean =>
      keepsWithin(window.penalty < Infinity ? { ...window, min: -Infinity } : window, flows, 10 * problem.tolerance);
    if (firstBreach(problem, today(problem), flows) >= 0 || !problem.windows.every(isMet)) {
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

  /** A step's two flows, each with its rate in a band as offset + slope × inventory, in the programme's units. */
  private ratesOf(step: number): { flow: number; most: number; lineOf(band: RateBand): [number, number] }[] {
    const { injection, withdrawal } = this.flows[step];
    const { volumeUnit, programme } = this;
    return [
      { flow: injection, lineOf: (band: RateBand): [number, number] => [band.maxFlow / volumeUnit, band.maxFlowSlope] },
      {
        flow: withdrawal,
        lineOf: (band: RateBand): [number, number] => [-band.minFlow / volumeUnit, -band.minFlowSlope],
      },
    ]
      .map((rate) => ({ ...rate, most: programme.upper[rate.flow] }))
      .filter(({ most }) => most > 0);
  }

  /** A concave rate lies under each of its lines. */
  private addConcaveRates(step: number, opening: number, bands: readonly RateBand[]): void {
    const { programme, volumeUnit } = this;
    const wide = bands.filter(({ from, to }) => from < to);
    const [low, high] = openingRange(this.problem, step);
    const [from, to] = [bands[0]?.from ?? low, bands.at(-1)?.to ?? high];
    if (from > low || to < high) programme.narrow(opening, from / volumeUnit, to / volumeUnit);
    if (wide.every(isFixed)) return;
    for (const { flow, lineOf } of this.ratesOf(step)) {
      for (const [offset, slope] of wide.map(lineOf)) {
        if (slope === 0) continue;
        programme.addRow(-Infinity, offset, [
          [flow, 1],
          [opening, -slope],
        ]);
      }
    }
  }

  /** The multiple-choice model: one binary a band, and a column for how far into the chosen band the inventory lies. */
  private addChoiceOfBand(step: number, opening: number, bands: readonly RateBand[]): void {
    const { programme, volumeUnit } = this;
    const last = bands.length - 1;
    const bandAt = (held: number): number => bands.findIndex(({ to }, k) => k === last || held * volumeUnit <= to);
    const choices = bands.map((band, k) => {
      const [from, width] = [band.from / volumeUnit, (band.to - band.from) / volumeUnit];
      const chosen = programme.addInteger(0, 1, (columns) => Number(bandAt(columns[opening]) === k));
      const into = programme.addColumn(0, width);
      programme.addRow(-Infinity, 0, [
        [into, 1],
        [chosen, -width],
      ]);
      return { band, from, chosen, into };
    });
    const each = (entries: (choice: (typeof choices)[number]) => Entry[]): Entry[] => choices.flatMap(entries);
    programme.addRow(
      1,
      1,
      each(({ chosen }) => [[chosen, 1]]),
    );
    const held = each(({ from, chosen, into }) => [
      [chosen, from],
      [into, 1],
    ]);
    programme.addRow(0, 0, [[opening, -1], ...held]);
    for (const { flow, most, lineOf } of this.ratesOf(step)) {
      const rate = each(({ band, from, chosen, into }) => {
        const [offset, slope] = lineOf(band);
        return [
          [chosen, slope === 0 ? Math.min(offset, most) : offset + slope * from],
          [into, slope],
        ];
      });
      programme.addRow(0, Infinity, [[flow, -1], ...rate]);
    }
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
