import { carryToEnd, type Problem, survivalShares, usableFlows } from "../contract/problem";
import type { LagrangeMultipliers } from "../intrinsic/planner";
import { clamp, largestSize } from "../numbers";

/** A cost per unit moved, as a share of the prices, that settles ties. It lies far above rounding and below any tick. */
const TIE_BREAK = 1e-10;

/**
 * A step of a contract with fixed rates, such that flows on any two steps can be compared. Prices are per unit that
 * survives to the end, and include its carry until then: factor × market price + offset.
 */
export interface StepTerms {
  /** The step whose market price applies. */
  readonly pricedAs: number;
  /** Flow above `forcedFlow` is bought, and flow below it sold. */
  readonly minFlow: number;
  readonly forcedFlow: number;
  readonly maxFlow: number;
  readonly buyFactor: number;
  readonly buyOffset: number;
  readonly sellFactor: number;
  readonly sellOffset: number;
  /** Added to a purchase and taken off a sale. Of equal plans it prefers the one that moves least, and then earliest. */
  readonly tieBreak: number;
  /** The share of a closing unit that survives to the end, and the sum of those shares up to this step. */
  readonly survival: number;
  readonly survivalSum: number;
  /** What a unit that survives counts towards a limit on a total. */
  readonly counted: number;
  /** The bounds on closing inventory, in units that survive. */
  readonly floor: number;
  readonly ceiling: number;
}

/** Of a step's purchase or its sale at a market price, with the tie-break and the multipliers. */
export function flowPrice(
  terms: StepTerms,
  isPurchase: boolean,
  price: number,
  multipliers: LagrangeMultipliers,
): number {
  return isPurchase
    ? terms.buyFactor * price + terms.buyOffset + terms.tieBreak + terms.counted * multipliers.injected
    : terms.sellFactor * price + terms.sellOffset - terms.tieBreak - terms.counted * multipliers.withdrawn;
}

/** Costs and penalties are left out, since a huge one is a common way to forbid something. */
export function marketScale({ forward, buy }: Problem): number {
  return largestSize(forward) * largestSize(buy.factor) || 1;
}

/** The contract's steps, and one more that withdraws what is left at the last price. Its "sales" pay the penalty. */
export function stepTermsOf(problem: Problem): StepTerms[] {
  const { steps, buy, sell, terminal } = problem;
  const shares = survivalShares(problem);
  const carryAhead = carryToEnd(problem);
  const tieBreak = TIE_BREAK * marketScale(problem);
  const all: StepTerms[] = [];
  for (let step = 0, survivalSum = 0; step < steps; step++) {
    const survival = shares[step];
    const [minFlow, maxFlow] = usableFlows(problem, step, problem.rates[step][0]);
    all.push({
      pricedAs: step,
      minFlow,
      forcedFlow: problem.forcedFlow[step],
      maxFlow,
      buyFactor: buy.factor[step] / survival,
      buyOffset: (buy.offset[step] + carryAhead[step]) / survival,
      sellFactor: sell.factor[step] / survival,
      sellOffset: (sell.offset[step] + carryAhead[step]) / survival,
      tieBreak: tieBreak * (1 + step / steps),
      survival,
      survivalSum: (survivalSum += survival),
      counted: 1 / survival,
      floor: problem.minInventory[step] * survival,
      ceiling: problem.maxInventory[step] * survival,
    });
  }
  const [least, most] = [problem.lowest[steps - 1], problem.highest[steps - 1]];
  all.push({
    pricedAs: steps - 1,
    minFlow: -most,
    forcedFlow: -clamp(terminal.penaltyAbove, least, most),
    maxFlow: -least,
    buyFactor: terminal.factor,
    buyOffset: terminal.offset,
    sellFactor: terminal.factor,
    sellOffset: terminal.offset - terminal.penalty,
    tieBreak: 0,
    survival: 1,
    survivalSum: 0,
    counted: 0,
    floor: 0,
    ceiling: 0,
  });
  return all;
}
