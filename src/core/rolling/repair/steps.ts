import { type PriceLink, type Problem, survivalShares, usableFlows } from "../../contract/problem";
import { clamp, largestSize } from "../../numbers";
import { Step, Use } from "./records";

/** A cost per unit moved, as a share of the prices, that settles ties. It lies far above rounding and below any tick. */
const TIE_BREAK = 1e-10;

/** Costs and penalties are left out, since a huge one is a common way to forbid something. */
export function marketScale({ forward, buy }: Problem): number {
  return largestSize(forward) * largestSize(buy.factor) || 1;
}

/** The contract's steps, and one more that takes the leftover away. Its "sale" is the part that pays a penalty. */
export function stepsOf(problem: Problem): Step[] {
  const { steps: count, forward, buy, sell, forcedFlow, terminal, minInventory, maxInventory } = problem;
  const survival = survivalShares(problem);
  const [fewest, most] = [problem.lowest[count - 1], problem.highest[count - 1]];
  const kink = clamp(terminal.penaltyAbove, fewest, most);
  const left = (sign: number, from: number, to: number, offset: number): Use =>
    new Use(count, sign, from, to - from, terminal.factor, offset, 0);
  const penalised = left(-1, -most, -kink, terminal.offset - terminal.penalty);
  const steps = [new Step(penalised, left(1, -kink, -fewest, terminal.offset), forward[count - 1], 1, 0, 0)];
  const nudge = TIE_BREAK * marketScale(problem);
  for (let step = count - 1, carryAhead = 0; step >= 0; step--) {
    const share = survival[step];
    const [minFlow, maxFlow] = usableFlows(problem, step, problem.rates[step][0]);
    const useOf = (sign: number, { factor, offset }: PriceLink, from: number, to: number): Use =>
      new Use(
        step,
        sign,
        from * share,
        (to - from) * share,
        factor[step] / share,
        (offset[step] + carryAhead) / share,
        sign * nudge * (1 + step / count),
      );
    const [sale, purchase] = [useOf(-1, sell, minFlow, forcedFlow[step]), useOf(1, buy, forcedFlow[step], maxFlow)];
    steps.push(new Step(sale, purchase, forward[step], share, minInventory[step] * share, maxInventory[step] * share));
    carryAhead = problem.retention[step] * carryAhead + problem.carry[step];
  }
  return steps.reverse();
}
