import type { Accuracy } from "../accuracy";
import { fixedBand, flowCash, terminalValue, linked, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import { eased } from "../contract/reach";
import { priceScale } from "../contract/shape";
import { FRICTION, NO_SURCHARGE } from "../intrinsic/planner";
import { Margin } from "../intrinsic/triggers";
import type { PriceModel } from "../model/factors";
import { clamp } from "../numbers";
import type { Work } from "../work";
import { cellOf, shareOf } from "./inventoryGrid";
import { LatticePolicy } from "./policy";

/** What to do in the first step under the best policy. Prices are market prices. */
export interface FirstDecision {
  /** Positive into the store. */
  readonly flow: number;
  readonly trigger: number;
  readonly injectBelow: number;
  readonly withdrawAbove: number;
  /** In rising order of flow. */
  readonly ladder: Rung[];
}

/** The volume between two flows, and the price at which moving it just breaks even. */
export interface Rung {
  readonly from: number;
  readonly to: number;
  readonly price: number;
}

/** A flow, and the value of the inventory that it leaves. */
interface Offer {
  readonly flow: number;
  readonly worth: number;
}

/** In units of the problem's tolerance: how far past its rates the step looks, and how close two offers may be. */
const BEYOND_RATES = 1e6;
const CLOSEST = 1e4;

function slope(a?: Offer, b?: Offer): number | undefined {
  return a && b && (b.worth - a.worth) / (b.flow - a.flow);
}

/** The trigger is the slope of the value of going on, which is exact where the paper's mean of triggers is not. */
export function* firstDecision(problem: Problem, model: PriceModel, accuracy?: Accuracy): Work<FirstDecision> {
  const { buy, sell, tolerance, startInventory } = problem;
  const [price] = problem.forward;
  const limits = [minFlowAt, maxFlowAt].map((limit) => limit(problem.rates[0], startInventory, tolerance));
  const all = yield* offersAround(problem, model, limits, accuracy);
  const offers = all.filter(({ flow }) => flow >= limits[0] && flow <= limits[1]);
  // A trace of cost on each unit moved breaks ties in favour of moving least.
  const friction = FRICTION * priceScale(problem);
  const net = ({ flow, worth }: Offer): number => worth + flowCash(problem, 0, flow, price) - friction * Math.abs(flow);
  const best = offers.reduce((a, b) => (net(b) > net(a) ? b : a));

  // As for the intrinsic trigger: the worth of one more unit, or else of the last, within what the trade itself allows.
  const place = all.indexOf(best);
  const { least, most } = new Margin(problem, 0, startInventory, best.flow, NO_SURCHARGE);
  const sides = [slope(best, all[place + 1]) ?? -Infinity, slope(all[place - 1], best) ?? Infinity];
  const value = sides.map((side) => clamp(side, least, most)).find(Number.isFinite) ?? linked(sell, 0, price);
  const breakEven = (worth: number, { factor, offset }: typeof buy): number => (worth - offset[0]) / factor[0];

  // A rung that a later one would beat is merged into it, so that the prices run one way.
  const rungs = (side: Offer[], link: typeof buy): Rung[] => {
    const kept: Offer[] = [];
    for (const offer of side) {
      while ((slope(kept.at(-2), kept.at(-1)) ?? Infinity) <= (slope(kept.at(-1), offer) ?? 0) + 100 * friction)
        kept.pop();
      kept.push(offer);
    }
    return kept
      .slice(1)
      .map((to, k) => ({ from: kept[k].flow, to: to.flow, price: breakEven(slope(kept[k], to) ?? 0, link) }));
  };
  const [withdrawals, injections] = [-1, 1].map((sign) => offers.filter(({ flow }) => sign * flow >= 0));
  return {
    flow: best.flow,
    trigger: value / problem.gasDiscount[0],
    injectBelow: breakEven(value, buy),
    withdrawAbove: breakEven(value, sell),
    ladder: [...rungs(withdrawals, sell), ...rungs(injections, buy)],
  };
}

/** The first step's flows in rising order, and a little more each way, so that there is a slope at a full rate too. */
function* offersAround(contract: Problem, model: PriceModel, limits: number[], accuracy?: Accuracy): Work<Offer[]> {
  const { tolerance } = contract;
  const [minFlow, maxFlow] = [limits[0] - BEYOND_RATES * tolerance, limits[1] + BEYOND_RATES * tolerance];
  const wider = [fixedBand(minFlow, maxFlow)];
  const problem = eased({ ...contract, rates: [wider, ...contract.rates.slice(1)] });
  const policy = new LatticePolicy(problem, model, accuracy);
  const [{ closing }] = policy.decisions;
  const values =
    problem.steps > 1
      ? yield* policy.valuesAfterFirstStep()
      : closing.inventory.map((held) => terminalValue(problem, problem.forward[0], held));
  const idle = problem.retention[0] * problem.startInventory;
  const offers: Offer[] = [];
  for (const flow of [problem.forcedFlow[0], ...limits, ...closing.inventory.map((held) => held - idle)]) {
    const cell = cellOf(closing, idle + flow, tolerance, 0);
    const share = shareOf(closing, idle + flow, tolerance, cell);
    if (Number.isNaN(share) || offers.some((other) => Math.abs(other.flow - flow) < CLOSEST * tolerance)) continue;
    offers.push({ flow, worth: share > 0 ? values[cell] + share * (values[cell + 1] - values[cell]) : values[cell] });
  }
  return offers.sort((a, b) => a.flow - b.flow);
}
