import type { ResolvedContract } from "../contract/resolve";
import { monthsOf } from "../contract/timeline";
import { checkWord } from "../errors";
import type { Day } from "../market/calendar";
import { intrinsicPlan } from "../intrinsic/plan";
import type { PriceModel } from "../model/factors";
import { sum } from "../numbers";
import type { SimulationOptions } from "../paths/run";
import type { Work } from "../work";
import { policyEngine } from "./engine";
import { ExpectedFlows } from "./flows";

/** What the best policy is expected to do over some steps. */
export interface ProfileRow {
  /** When the first of its steps starts. */
  readonly day: Day;
  readonly minute: number;
  /** Gross expected volumes, and the mean market price at which each flows. With no flow there is no price. */
  readonly injection: number;
  readonly injectionPrice?: number;
  readonly withdrawal: number;
  readonly withdrawalPrice?: number;
  /** At the close of the last of the steps. */
  readonly inventory: number;
  readonly p5: number;
  readonly p50: number;
  readonly p95: number;
}

export interface ProfileOptions extends SimulationOptions {
  /** What a row covers. Default: step. */
  readonly by?: "step" | "month";
}

/** Expected flows below this many rounding errors count as none. */
const LEAST_FLOW = 1000;

/** A row a step or a month. A swing's take is `withdrawal`, and the volume taken is minus `inventory`. */
export function* profileOf(contract: ResolvedContract, model: PriceModel, options: ProfileOptions): Work<ProfileRow[]> {
  const { problem, timeline } = contract;
  checkWord("By", options.by, ["step", "month"]);
  const spans =
    options.by === "month"
      ? monthsOf(timeline)
      : Array.from(timeline.days, (_, step) => ({ from: step, to: step + 1 }));
  // Today's plan explains any limit that cannot be met.
  yield* intrinsicPlan(contract);
  if (problem.steps === 0) return [];
  const flows = new ExpectedFlows(problem, new Set(spans.map(({ to }) => to - 1)));
  yield* policyEngine(problem, model, options).follow(flows);
  return spans.map(({ from, to }) => {
    const { levels = [], probabilities = [] } = flows.distributions.get(to - 1) ?? {};
    const percentile = (share: number): number => {
      let below = 0;
      return levels.find((_, node) => (below += probabilities[node]) >= share) ?? levels[levels.length - 1];
    };
    const flowOf = (volumes: Float64Array, money: Float64Array): [number, number | undefined] => {
      const volume = sum(volumes, from, to);
      return volume > LEAST_FLOW * problem.tolerance ? [volume, sum(money, from, to) / volume] : [0, undefined];
    };
    const [[injection, injectionPrice], [withdrawal, withdrawalPrice]] = [
      flowOf(flows.injection, flows.paid),
      flowOf(flows.withdrawal, flows.earned),
    ];
    const inventory = levels.reduce((mean, level, node) => mean + level * probabilities[node], 0);
    const percentiles = { p5: percentile(0.05), p50: percentile(0.5), p95: percentile(0.95) };
    return {
      day: timeline.days[from],
      minute: timeline.minutes[from],
      injection,
      injectionPrice,
      withdrawal,
      withdrawalPrice,
      inventory,
      ...percentiles,
    };
  });
}
