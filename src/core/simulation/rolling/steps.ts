import { type PriceLink, type Problem, survivalShares, usableFlows } from "../../contract/problem";
import { clamp, largestSize } from "../../numbers";
import type { Trend } from "./trend";

/** A cost per unit moved, as a share of the prices, that settles ties. It lies far above rounding and below any tick. */
const TIE_BREAK = 1e-10;

/** A step's sale or its purchase: the flows from `least` to `least` + `volume`, each unit worth factor × price + offset. */
export interface Use {
  readonly step: number;
  /** The sign of its flow: −1 for a sale. */
  readonly sign: number;
  readonly least: number;
  readonly volume: number;
  readonly factor: number;
  readonly offset: number;
  /** Prefers of two equal plans the one that moves least gas, and then the one that acts first. */
  readonly tieBreak: number;
  /** The offset by which it is ranked, with the tie-break and any surcharge. */
  rankedOffset: number;
  /** While it is queued: its worth, how much of it the plan had taken, how much is left open and how much was served. */
  worth: number;
  taken: number;
  open: number;
  served: number;
  above: Use;
  below: Use;
}

type UseTerms = Pick<Use, "least" | "volume" | "factor" | "offset" | "tieBreak">;

export function newUse(step: number, sign: number, { least, volume, factor, offset, tieBreak }: UseTerms): Use {
  const rankedOffset = offset + tieBreak;
  const use = {
    step,
    sign,
    least,
    volume,
    factor,
    offset,
    tieBreak,
    rankedOffset,
    worth: NaN,
    taken: NaN,
    open: NaN,
    served: NaN,
    above: {},
    below: {},
  } as Use;
  return (use.above = use.below = use);
}

/** How much of a use's span lies below a flow. */
export function takenBy({ least, volume }: Use, flow: number): number {
  return flow < least ? 0 : flow - least > volume ? volume : flow - least;
}

/**
 * A step of a contract with fixed rates. Volumes are counted in units that survive to the end, and prices net of carry to
 * the end, so that any two uses can be compared. These are records and not columns of numbers because a repair visits few
 * steps and reads all of each, and a field is quicker to read than an entry of a typed array.
 */
export interface Step {
  readonly index: number;
  readonly forward: number;
  /** The share of a closing unit that survives to the end, and the bounds on what the step closes with. */
  readonly survival: number;
  readonly floor: number;
  readonly ceiling: number;
  readonly sale: Use;
  readonly purchase: Use;
  /** The last step of its block, and what is known of the block's prices if it has more steps than one. */
  blockEnd: number;
  trend: Trend | undefined;
  /** At the present moment, as the future curve has them. */
  drag: number;
  loading0: number;
  loading1: number;
  loading2: number;
  /** Of the path that last asked. */
  price: number;
}

function newStep(forward: number, survival: number, [floor, ceiling]: number[], sale: Use, purchase: Use): Step {
  const index = sale.step;
  return {
    index,
    forward,
    survival,
    floor,
    ceiling,
    sale,
    purchase,
    blockEnd: index,
    trend: undefined,
    drag: NaN,
    loading0: NaN,
    loading1: NaN,
    loading2: NaN,
    price: NaN,
  };
}

/** Costs and penalties are left out, since a huge one is a common way to forbid something. */
export function marketScale({ forward, buy }: Problem): number {
  return largestSize(forward) * largestSize(buy.factor) || 1;
}

/** The contract's steps, and one more that takes the leftover away. Its "sale" is the part that pays a penalty. */
export function stepsOf(problem: Problem): Step[] {
  const { steps: count, forward, buy, sell, forcedFlow, leftover, minInventory, maxInventory } = problem;
  const survival = survivalShares(problem);
  const [fewest, most] = [problem.lowest[count - 1], problem.highest[count - 1]];
  const kink = clamp(leftover.penaltyAbove, fewest, most);
  const left = (sign: number, from: number, to: number, offset: number): Use =>
    newUse(count, sign, { least: from, volume: to - from, factor: leftover.factor, offset, tieBreak: 0 });
  const penalised = left(-1, -most, -kink, leftover.offset - leftover.penalty);
  const steps = [newStep(forward[count - 1], 1, [0, 0], penalised, left(1, -kink, -fewest, leftover.offset))];
  const nudge = TIE_BREAK * marketScale(problem);
  for (let step = count - 1, carryAhead = 0; step >= 0; step--) {
    const share = survival[step];
    const [minFlow, maxFlow] = usableFlows(problem, step, problem.rates[step][0]);
    const useOf = (sign: number, { factor, offset }: PriceLink, from: number, to: number): Use =>
      newUse(step, sign, {
        least: from * share,
        volume: (to - from) * share,
        factor: factor[step] / share,
        offset: (offset[step] + carryAhead) / share,
        tieBreak: sign * nudge * (1 + step / count),
      });
    const [sale, purchase] = [useOf(-1, sell, minFlow, forcedFlow[step]), useOf(1, buy, forcedFlow[step], maxFlow)];
    steps.push(newStep(forward[step], share, [minInventory[step] * share, maxInventory[step] * share], sale, purchase));
    carryAhead = problem.retention[step] * carryAhead + problem.carry[step];
  }
  return steps.reverse();
}
