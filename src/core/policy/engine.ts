import { resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import { InputError } from "../errors";
import { countedWindows } from "../inventory/runningTotal";
import type { ChoiceOptions } from "../inventory/table";
import { followLattice } from "../lattice/expectedFlows";
import { holderGrid, type StochasticProblem } from "../lattice/induction";
import { firstResolution, priceLattice, refined, type Resolution } from "../lattice/resolution";
import { fitsLattice, latticeValue, type LatticeValue } from "../lattice/value";
import { Basis } from "../lsmc/basis";
import { RegressionPoints } from "../lsmc/design";
import { followPaths } from "../lsmc/expectedFlows";
import { checkLsmc } from "../lsmc/run";
import { ordered } from "../model/canonical";
import type { Discretisation } from "../model/discretisation";
import type { PriceModel } from "../model/factors";
import { levyLawOf } from "../model/levyKinds";
import { product } from "../numbers";
import { seedOf, type SimulationOptions } from "../paths/run";
import type { Work } from "../work";
import type { ExpectedFlows } from "./flows";

/** What backward induction needs besides the problem. */
export interface InductionGrids {
  readonly prices: Discretisation;
  /** The resolution of the holder's grid. */
  readonly holder: number;
  readonly options?: ChoiceOptions;
}

/** A way of taking expectations, which with the inventory step gives the best policy. */
export interface Engine {
  readonly task: StochasticProblem;
  /** In words. */
  readonly name: string;
  /** A `rough` one serves where many inductions are compared. It may be for a `model` close to the task's. */
  grids(rough: boolean, model?: PriceModel): Work<InductionGrids>;
  /** Refuses what `follow` would. */
  checkFollow(): void;
  follow(flows: ExpectedFlows): Work<void>;
}

export function taskOf(problem: Problem, model: PriceModel): StochasticProblem {
  return { problem, model, windows: countedWindows(problem) };
}

export const LSMC_NAME = "least-squares Monte Carlo";

const MOST_FACTORS = 3;
const MOST_FACTORS_WITH_LEVY = 1;

/** The lattice where the model and its size allow, and else least squares. Refuses what neither can do. */
export function engineFor(task: StochasticProblem, options: SimulationOptions): Engine {
  const { problem, model } = task;
  const hasStrikes = problem.fixings.length > 0;
  const mostFactors = model.levy && !hasStrikes ? MOST_FACTORS_WITH_LEVY : MOST_FACTORS;
  const suitsLattice = model.decorrelation === 0 && model.factors.length <= mostFactors;
  if (suitsLattice && fitsLattice(task, options.accuracy)) return new LatticeEngine(task, options);
  if (suitsLattice && (model.factors.length < MOST_FACTORS || hasStrikes)) {
    refuseSize(problem, options.accuracy !== "fast" && fitsLattice(task, "fast"));
  }
  checkLsmc(task, options.accuracy);
  return regressionEngine(task, options);
}

/** For the Greeks, a decision or a profile. Factors are not merged, so that each keeps its vega. */
export function policyEngine(problem: Problem, model: PriceModel, options: SimulationOptions): Engine {
  return engineFor(taskOf(problem, ordered(model)), options);
}

function refuseSize({ steps }: Problem, fitsIfFast: boolean): never {
  throw new InputError(
    `The lattice would need too many nodes in its ${steps} steps. Use a longer Step, an earlier End, fewer factors` +
      `${fitsIfFast ? ', Accuracy "fast"' : ""} or Method "rolling".`,
  );
}

/** The states whose best move is kept, in two bytes each: at most, and before refining stops. */
const MOST_KEPT_MOVES = 1e9;
const MOST_REFINED_MOVES = 2e8;
/** A dimension is refined once more for the policy if that moves the time value by this share. */
const NOTICEABLE = 3e-4;

export class LatticeEngine implements Engine {
  readonly name: string;
  private found?: LatticeValue;

  constructor(
    readonly task: StochasticProblem,
    private readonly options: SimulationOptions,
  ) {
    const { problem, model, windows } = task;
    const factors = ["price", "price", "two factors", "three factors"][model.factors.length];
    const states = [
      factors,
      levyLawOf(model)?.name,
      problem.fixings.length > 0 && "strike",
      "inventory",
      windows.length > 0 && "running total",
    ].filter(Boolean);
    this.name = `lattice on ${states.slice(0, -1).join(", ")} and ${states.at(-1)}`;
  }

  *value(): Work<LatticeValue> {
    return (this.found ??= yield* latticeValue(this.task, this.options.accuracy));
  }

  *grids(rough: boolean, model = this.task.model): Work<InductionGrids> {
    const { counts, holder } = rough ? (yield* this.value()).resolution : yield* this.policyResolution();
    return { prices: yield* priceLattice(this.task.problem, model, counts), holder };
  }

  checkFollow(): void {
    const { problem, model } = this.task;
    const { accuracy } = this.options;
    if (this.movesAt(firstResolution(problem, model, accuracy)) <= MOST_KEPT_MOVES) return;
    refuseSize(
      problem,
      accuracy !== "fast" && this.movesAt(firstResolution(problem, model, "fast")) <= MOST_KEPT_MOVES,
    );
  }

  *follow(flows: ExpectedFlows): Work<void> {
    this.checkFollow();
    yield* followLattice(this.task, yield* this.policyResolution(), flows);
  }

  private movesAt({ holder, counts }: Resolution): number {
    return product(counts) * holderGrid(this.task, holder).size * this.task.problem.steps;
  }

  /** One lattice that is as fine as those that the value combines, as far as memory allows. */
  private *policyResolution(): Work<Resolution> {
    const { resolution, corrections, timeValue } = yield* this.value();
    const wanted = [...corrections.keys()]
      .filter((dimension) => Math.abs(corrections[dimension]) > NOTICEABLE * timeValue)
      .reduce(refined, resolution);
    const first = firstResolution(this.task.problem, this.task.model, this.options.accuracy);
    if (this.movesAt(wanted) <= MOST_REFINED_MOVES) return wanted;
    return this.movesAt(resolution) <= MOST_KEPT_MOVES ? resolution : first;
  }
}

function regressionEngine(task: StochasticProblem, options: SimulationOptions): Engine {
  const [seed, resolution] = [seedOf(options), resolutionOf(options.accuracy)];
  return {
    task,
    name: LSMC_NAME,
    *grids(rough, model = task.model) {
      yield;
      const own = rough ? resolution / 2 : resolution;
      return {
        prices: new RegressionPoints(new Basis(task.problem, model), seed, own),
        holder: own / 2,
        options: { areFitted: true },
      };
    },
    checkFollow: () => undefined,
    follow: (flows) => followPaths(task, seed, resolution, flows),
  };
}
