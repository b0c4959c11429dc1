import type { Accuracy } from "../accuracy";
import type { Problem } from "../contract/problem";
import type { PriceModel } from "../model/factors";
import { sum } from "../numbers";
import type { Work } from "../work";
import { LatticePolicy } from "./policy";

/** What the best policy is expected to do over some steps. */
export interface ProfileRow {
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

/** Expected flows below this many rounding errors are the lattice's dust. */
const DUST = 1000;

/** A row for each span of steps, from its first up to but not including `to`. */
export function* profileOf(
  problem: Problem,
  model: PriceModel,
  spans: readonly { from: number; to: number }[],
  accuracy?: Accuracy,
): Work<ProfileRow[]> {
  if (problem.steps === 0) return [];
  const policy = new LatticePolicy(problem, model, accuracy);
  const [injected, paid, withdrawn, earned] = [1, 2, 3, 4].map(() => new Float64Array(problem.steps));
  const chancesAt = new Map(spans.map(({ to }) => [to - 1, policy.decisions[to - 1].closing.inventory.map(() => 0)]));
  yield* policy.follow(yield* policy.grid.fitToForward(), ({ step, price, injection, withdrawal, chances }) => {
    injected[step] += injection;
    paid[step] += injection * price;
    withdrawn[step] += withdrawal;
    earned[step] += withdrawal * price;
    chancesAt.get(step)?.forEach((_, node, all) => (all[node] += chances[node]));
  });
  return spans.map(({ from, to }) => {
    const levels = policy.decisions[to - 1].closing.inventory;
    const chances = chancesAt.get(to - 1) ?? [];
    const percentile = (share: number): number => {
      let below = 0;
      return levels.find((_, node) => (below += chances[node]) >= share) ?? levels[levels.length - 1];
    };
    const flowOf = (volumes: Float64Array, money: Float64Array): [number, number | undefined] => {
      const volume = sum(volumes, from, to);
      return volume > DUST * problem.tolerance ? [volume, sum(money, from, to) / volume] : [0, undefined];
    };
    const [[injection, injectionPrice], [withdrawal, withdrawalPrice]] = [
      flowOf(injected, paid),
      flowOf(withdrawn, earned),
    ];
    const inventory = levels.reduce((mean, level, node) => mean + level * chances[node], 0);
    const percentiles = { p5: percentile(0.05), p50: percentile(0.5), p95: percentile(0.95) };
    return { injection, injectionPrice, withdrawal, withdrawalPrice, inventory, ...percentiles };
  });
}
