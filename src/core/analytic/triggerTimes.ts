import { linked, type PriceLink, type Problem, survivalShares } from "../contract/problem";
import { type Plan, planWithoutLimits } from "../intrinsic/plan";
import { marginalValues } from "../intrinsic/triggers";
import { DAYS_PER_YEAR } from "../market/calendar";
import { withFixedRates, withoutBounds } from "./simplify";

/** A delivery at which the plan would switch if the market price were at an edge of the dead zone. */
export interface Switch {
  readonly step: number;
  readonly time: number;
  /** The market price at the edge, and today's. */
  readonly edge: number;
  readonly forward: number;
  /** The volume that switches, in units that survive to the end. At a trigger time: per unit of market price. */
  readonly volume: number;
  /** What such a unit gains in present value per unit of market price. */
  readonly leverage: number;
}

/** Today's plan as the paper sees it: one trigger, and no bounds before the end. */
export interface TriggerTimes {
  /** When the curve crosses an edge, in years. */
  readonly triggerTimes: readonly number[];
  /** Whether each crossing has a slope to divide by. Otherwise `switches` holds every step, for a Gaussian to weigh. */
  readonly isSmooth: boolean;
  /** In rising order of time. */
  readonly switches: readonly Switch[];
  /** A fixed end makes the trigger move so that the volumes balance; a free one ties it to the end price. */
  readonly hasFixedEnd: boolean;
  /** By step: from the present value of a surviving unit to the step's price terms. */
  readonly toPriceTerms: Float64Array;
}

/** A slope that changes more than this from one step to the next is a jump, not a slope. */
const SMOOTH_RATIO = 3;

export function triggerTimesOf(contract: Problem, today: Plan): TriggerTimes {
  const problem = withoutBounds(withFixedRates(contract, today));
  const { steps, time, forward, tolerance } = problem;
  const plan = planWithoutLimits(problem);
  const values = marginalValues(problem, plan);
  const survival = survivalShares(problem);

  const crossings: Switch[] = [];
  const everyStep: Switch[] = [];
  let isSmooth = forward.every((price, step) => price !== forward[step + 1] || price !== forward[step + 2]);
  const follow = (link: PriceLink, volumeAt: (step: number) => number): void => {
    const gap = forward.map((price, step) => (linked(link, step, price) - values[step]) / link.factor[step]);
    for (let step = 0; step < steps; step++) {
      if (volumeAt(step) === 0) continue;
      const point: Switch = {
        step,
        time: time[step],
        edge: forward[step] - gap[step],
        forward: forward[step],
        volume: volumeAt(step) * survival[step],
        leverage: link.factor[step] / survival[step],
      };
      everyStep.push(point);
      if (step === steps - 1 || gap[step] > 0 === gap[step + 1] > 0) continue;
      const rise = gap[step + 1] - gap[step];
      for (const beside of [gap[step] - gap[step - 1], gap[step + 2] - gap[step + 1]]) {
        if (beside / rise < 1 / SMOOTH_RATIO || beside / rise > SMOOTH_RATIO) isSmooth = false;
      }
      const when = time[step] - (gap[step] / rise) * (time[step + 1] - time[step]);
      crossings.push({ ...point, time: when, volume: point.volume / Math.abs(rise) });
    }
  };
  follow(problem.buy, (step) => problem.rates[step][0].maxFlow - problem.forcedFlow[step]);
  follow(problem.sell, (step) => problem.forcedFlow[step] - problem.rates[step][0].minFlow);

  const last = steps - 1;
  const stops = [problem.minInventory[last], problem.maxInventory[last], problem.terminal.penaltyAbove];
  // Without a dead zone the two edges are crossed at once.
  const distinct = new Map(crossings.map(({ time: when }) => [Math.round(when * DAYS_PER_YEAR * 1e6), when]));
  isSmooth &&= crossings.length > 0;
  return {
    triggerTimes: [...distinct.values()],
    isSmooth,
    switches: (isSmooth ? crossings : everyStep).sort((a, b) => a.time - b.time),
    hasFixedEnd: stops.some((level) => Math.abs(plan.inventory[last] - level) <= tolerance),
    toPriceTerms: survival.map((share, step) => share / problem.gasDiscount[step]),
  };
}
