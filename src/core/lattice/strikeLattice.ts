import type { Problem, StrikeFixing } from "../contract/problem";
import { type Discretisation, lagrangeWeights } from "../model/discretisation";
import { FactorLattice } from "../model/factorLattice";
import type { PriceModel } from "../model/factors";
import { FactorProcess } from "../model/process";
import { clamp, firstWhere, sum } from "../numbers";
import type { Transition } from "../transition";
import type { Work } from "../work";

/** A month's strike as a state. A move is the fixing over today's mean forward, or less it under the normal model. */
interface StrikeAxis extends StrikeFixing {
  /** The step at which it is fixed: −1 for one before the first. */
  readonly fixedAt: number;
  readonly moves: number[];
  /** By state of the factors at the fixing. */
  readonly implied: number[];
}

/**
 * A lattice with each strike as a further state, from its fixing to the end of its month. The month is valued at a few
 * strikes, and at the fixing each state of the factors takes the cubic through them at the strike that it implies.
 */
export class StrikeLattice implements Discretisation {
  readonly mostStates: number;
  private readonly axes: StrikeAxis[];

  private constructor(
    private readonly problem: Problem,
    private readonly model: PriceModel,
    private readonly factors: FactorLattice,
    /** 1 if the factors' lattice has a layer before the first step, for a fixing there. */
    private readonly lead: number,
    private readonly count: number,
  ) {
    const process = new FactorProcess(problem, model);
    this.axes = problem.fixings.map((fixing) => {
      const fixedAt = firstWhere(problem.steps, (step) => problem.time[step] > fixing.time) - 1;
      const curve = process.curveAt(fixing.time, fixing.to);
      const today = meanOver(fixing, problem.forward);
      const implied = Array.from({ length: factors.states(fixedAt + lead) }, (_, index) => {
        const state = factors.stateAt(fixedAt + lead, index);
        let mean = 0;
        for (let step = fixing.from; step < fixing.to; step++)
          mean += curve.priceAt(step, state) / (fixing.to - fixing.from);
        return model.isNormal ? mean - today : today > 0 ? mean / today : 1;
      });
      const scale = implied.map((move) => (model.isNormal ? move : Math.log(move)));
      // The margin keeps the nodes apart where the fixing is certain.
      const low = scale.reduce((least, move) => Math.min(least, move)) - 1e-6;
      const high = scale.reduce((most, move) => Math.max(most, move)) + 1e-6;
      const even = Array.from({ length: count }, (_, node) => low + ((high - low) * node) / (count - 1));
      return { ...fixing, fixedAt, implied, moves: model.isNormal ? even : even.map(Math.exp) };
    });
    const overlap = this.axes.some(({ fixedAt }, k) => fixedAt + 1 < this.axes[k - 1]?.to);
    this.mostStates = factors.mostStates * count ** (overlap ? 2 : 1);
  }

  /** The last of the counts is that of the strikes. */
  static *fitted(problem: Problem, model: PriceModel, counts: readonly number[]): Work<StrikeLattice> {
    const [{ time: fixed }] = problem.fixings;
    const lead = fixed < problem.time[0] ? 1 : 0;
    const padded = (values: Float64Array, first = values[0]): Float64Array =>
      lead ? Float64Array.from([first, ...values]) : values;
    const factors = model.factors.map((factor) => ({ ...factor, volatility: padded(factor.volatility) }));
    const lattice = yield* FactorLattice.fitted(
      padded(problem.time, fixed),
      { ...model, factors },
      counts.slice(0, -1),
    );
    return new StrikeLattice(problem, model, lattice, lead, counts[counts.length - 1]);
  }

  transitions(step: number): Transition[] {
    const { factors, lead, count } = this;
    const transitions = [...factors.transitions(step + lead)];
    const fixed = this.axes.find(({ fixedAt }) => fixedAt === step - 1);
    if (fixed) transitions.push(this.fixing(fixed, count ** (this.live(step).length - 1)));
    // Once its month is over a strike no longer matters.
    if (this.axes.some(({ to }) => to === step)) {
      const sourceRows = factors.states(step - 1 + lead);
      const first = Array.from({ length: sourceRows * count }, (_, row) => row % sourceRows);
      transitions.push({ sourceRows, first, weights: first.map(() => 1), width: 1, stride: 1 });
    }
    return step === 0 && lead ? [...transitions, ...factors.transitions(0)] : transitions;
  }

  prices(step: number, forward: Float64Array): number[] {
    const spots = this.spots(step, forward[step]);
    const axis = this.live(step).find(({ from }) => from <= step);
    if (!axis) return spots;
    const [today, mean] = [meanOver(axis, this.problem.forward), meanOver(axis, forward)];
    const states = this.factors.states(step + this.lead);
    return spots.map((spot, row) => {
      const move = axis.moves[Math.floor(row / states) % this.count];
      return spot - (this.model.isNormal ? mean + move : mean * move) + today;
    });
  }

  /** By state: the market price, given its forward. */
  spots(step: number, forward: number): number[] {
    const spots = this.factors.spots(step + this.lead, forward);
    return Array.from(
      { length: spots.length * this.count ** this.live(step).length },
      (_, row) => spots[row % spots.length],
    );
  }

  stateAt(step: number, row: number): number[] {
    return this.factors.stateAt(step + this.lead, row);
  }

  /** The strikes that are states at a step. The older runs faster through the rows. */
  private live(step: number): StrikeAxis[] {
    return this.axes.filter(({ fixedAt, to }) => fixedAt < step && step < to);
  }

  /** `older` is the number of states of a strike that was fixed before, or 1. */
  private fixing({ moves, implied }: StrikeAxis, older: number): Transition {
    const stride = implied.length * older;
    const [first, weights]: number[][] = [[], []];
    for (let row = 0; row < stride; row++) {
      const move = implied[row % implied.length];
      const node = clamp(firstWhere(moves.length, (k) => moves[k] > move) - 2, 0, moves.length - 4);
      first.push(row + stride * node);
      weights.push(...lagrangeWeights(moves, node, 4, move));
    }
    return { sourceRows: stride * moves.length, first, weights, width: 4, stride };
  }
}

function meanOver({ from, to }: StrikeFixing, forward: Float64Array): number {
  return sum(forward, from, to) / (to - from);
}
