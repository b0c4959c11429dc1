import type { Problem, VolumeWindow } from "../contract/problem";
import { withReachableRange } from "../contract/reach";
import type { ResolvedContract } from "../contract/resolve";
import { withoutMoney } from "../contract/shape";
import { describeLimit } from "../contract/windows";
import { figure } from "../errors";
import { isoDate } from "../market/calendar";
import { firstWhere, largestSize } from "../numbers";
import type { Work } from "../work";
import { type BestPlan, bestPlan } from "./bestPlan";
import { leastVolumePlan } from "./limited";
import { NO_MULTIPLIERS, openings, today } from "./planner";
import { isGross, isWholeTermMaximum, relaxed, wholeTermMaximum, windowTotal } from "./windows";

type Solve = (problem: Problem) => Work<BestPlan | undefined>;

/** The first demand that no plan can meet. */
export interface Failure {
  /** The step by which it falls due. */
  readonly step: number;
  /** Names it, the limits in its way, and the volume that can be reached. Absent if no single demand is to blame. */
  readonly cause?: string;
}

/** Why a contract has no plan, although its rates and inventory bounds alone allow one. */
export function* explainInfeasibility(contract: ResolvedContract): Work<string> {
  const { problem } = contract;
  const plain =
    problem.windows.every((window) => isWholeTermMaximum(problem, window)) && explainWholeTermMaxima(contract);
  if (plain) return plain;
  const { step, cause } = yield* firstFailure(contract, bestPlan);
  if (cause) return `${cause} Ease one of these terms.`;
  return `The limits on volumes cannot all be met by ${isoDate(contract.timeline.days[step])}. Ease one of them.`;
}

/** Finds the first day by which the contract forces more to be moved than a whole-term maximum allows. */
function explainWholeTermMaxima({ problem, terms, timeline }: ResolvedContract): string | undefined {
  for (const total of ["injected", "withdrawn"] as const) {
    const window = wholeTermMaximum(problem, total);
    if (!window?.maxTerm || terms.type === "swing") continue;
    const [limit, { label }] = [window.max, window.maxTerm];
    const neededBy = (step: number): number =>
      leastVolumePlan({ ...problem, steps: step + 1 }, { ...NO_MULTIPLIERS, [total]: 1 })?.[total] ?? 0;
    if (neededBy(problem.steps - 1) <= limit + problem.tolerance) continue;
    const step = firstWhere(problem.steps, (last) => neededBy(last) > limit + problem.tolerance);
    const bound = total === "injected" ? "Min inventory" : "Capacity";
    const isEnd = step === problem.steps - 1 && terms.endInventory !== undefined;
    const isForced = problem.forcedFlow[step] * (total === "injected" ? 1 : -1) > 0;
    const forcing = total === "injected" ? "Min injection" : "Min withdrawal";
    const demand = isEnd ? "End inventory" : isForced ? forcing : bound;
    return (
      `${demand} cannot be met on ${isoDate(timeline.days[step])}: it needs ${figure(neededBy(step))} ${total} by then, ` +
      `and ${label} allows ${figure(limit)}. Raise ${label}, or ease ${demand}.`
    );
  }
  return undefined;
}

/**
 * Bisects for the shortest start of the contract that has no plan. Each demand that falls due in its last step is then
 * lifted in turn, and the plan that comes nearest to meeting it is found.
 */
export function* firstFailure(contract: ResolvedContract, solve: Solve): Work<Failure> {
  let step = 0;
  for (let last = contract.problem.steps - 1; step < last;) {
    const middle = (step + last) >> 1;
    if (yield* solve(demandsUpTo(contract.problem, middle))) step = middle + 1;
    else last = middle;
  }
  const problem = demandsUpTo(contract.problem, step);
  for (const sign of [1, -1] as const) {
    const cause = yield* missedInventory(contract, problem, sign, solve);
    if (cause) return { step, cause };
  }
  for (const window of problem.windows.filter(({ to }) => to > step)) {
    for (const sign of [1, -1] as const) {
      const cause = yield* missedWindow(contract, problem, window, sign, solve);
      if (cause) return { step, cause };
    }
  }
  return { step };
}

/** The contract up to a step, with no money in it. Of a window that is still open, only a gross maximum applies yet. */
function demandsUpTo(problem: Problem, step: number): Problem {
  const steps = step + 1;
  const windows = problem.windows
    .filter((window) => window.to <= steps || (window.from < steps && isGross(window)))
    .map((window) => {
      const min = window.to <= steps && window.penalty === Infinity ? window.min : -Infinity;
      return { ...window, to: Math.min(window.to, steps), min, penalty: Infinity };
    })
    .filter(({ min, max }) => min > -Infinity || max < Infinity);
  return withoutMoney({ ...problem, steps, forward: problem.forward.subarray(0, steps), windows });
}

/** The term behind a step's lower bound on inventory for the sign 1, or its upper bound for −1, with its volume. */
function describeBound({ terms, problem }: ResolvedContract, step: number, sign: 1 | -1): string {
  const bound = (sign > 0 ? problem.minInventory : problem.maxInventory)[step];
  if (terms.type === "swing") return `${sign > 0 ? "Total max" : "Total min"} of ${figure(-bound)}`;
  const isEnd = step === problem.steps - 1 && terms.endInventory !== undefined;
  return `${isEnd ? "End inventory" : sign > 0 ? "Min inventory" : "Capacity"} of ${figure(bound)}`;
}

/** Tries the last step's lower bound on inventory for the sign 1, and its upper bound for −1. */
function* missedInventory(
  contract: ResolvedContract,
  problem: Problem,
  sign: 1 | -1,
  solve: Solve,
): Work<string | undefined> {
  const step = problem.steps - 1;
  const side = sign > 0 ? "minInventory" : "maxInventory";
  const bound = problem[side][step];
  // A bound that stands from the step before is only in the way: what presses against it is to blame.
  const before = problem[side][step - 1] ?? problem.startInventory;
  const isNew = sign * (bound - problem.retention[step] * before) > 0;
  if (!isNew) return undefined;
  // Lifted by a finite amount, since a rate may be as good as unlimited.
  const lift = largestSize(problem.lowest) + largestSize(problem.highest) + Math.abs(problem.startInventory);
  const lifted = withReachableRange({
    ...problem,
    [side]: problem[side].slice().fill(bound - sign * lift, step),
    terminal: { ...problem.terminal, offset: sign },
  });
  const plan = yield* solve(lifted);
  if (!plan) return undefined;
  const reached = openings(lifted, today(lifted), plan.flows)[problem.steps];
  const shown = contract.terms.type === "swing" ? -1 : 1;
  const demand = `${describeBound(contract, step, sign)} cannot be met on ${isoDate(contract.timeline.days[step])}`;
  return `${demand}: ${reachable(problem, limitsMet(lifted, plan), shown * sign, shown * reached)}.`;
}

/** Tries a window's minimum for the sign 1, and its maximum for −1. */
function* missedWindow(
  contract: ResolvedContract,
  problem: Problem,
  window: VolumeWindow,
  sign: 1 | -1,
  solve: Solve,
): Work<string | undefined> {
  const term = sign > 0 ? window.minTerm : window.maxTerm;
  if (!term || !Number.isFinite(sign > 0 ? window.min : window.max)) return undefined;
  const open = sign > 0 ? { ...window, min: -Infinity } : { ...window, max: Infinity };
  const windows = problem.windows.map((other) => (other === window ? open : other));
  const lifted = { ...relaxed({ ...problem, windows: [window] }, [-sign]), windows };
  const plan = yield* solve(lifted);
  if (!plan) return undefined;

  // The way in which the demand would move the inventory, and what stands against that.
  const way = (window.injectionWeight ? sign : -sign) as 1 | -1;
  const step = problem.steps - 1;
  const closing = openings(lifted, today(lifted), plan.flows)[problem.steps];
  const bound = (way > 0 ? problem.maxInventory : problem.minInventory)[step];
  const obstacles = limitsMet(lifted, plan);
  if (Math.abs(closing - bound) <= problem.tolerance)
    obstacles.unshift(describeBound(contract, step, way > 0 ? -1 : 1));
  if (problem.forcedFlow.subarray(window.from, window.to).some((flow) => way * flow < 0)) {
    obstacles.unshift(contract.terms.type === "swing" ? "Daily min" : way < 0 ? "Min injection" : "Min withdrawal");
  }
  const reached = term.sign * windowTotal(window, plan.flows) + term.used;
  const volume = term.scale === 1 ? "" : `, a volume of ${figure(term.scale * term.value)},`;
  return `${describeLimit(term)}${volume} cannot be met: ${reachable(problem, obstacles, sign * term.sign, reached)}.`;
}

function reachable({ tolerance }: Problem, obstacles: readonly string[], sign: number, volume: number): string {
  const given = obstacles.length > 0 ? `with ${obstacles.join(", and ")}, ` : "";
  return `${given}${sign > 0 ? "at most" : "no less than"} ${figure(Math.abs(volume) <= tolerance ? 0 : volume)} is reachable`;
}

/** The limits that hold a plan back: those with a multiplier or, failing any, those that it just meets. */
function limitsMet({ windows, tolerance }: Problem, { flows, multipliers }: BestPlan): string[] {
  const met = windows.map((window) => {
    const total = windowTotal(window, flows);
    const isAt = (bound: number): boolean => Math.abs(total - bound) <= 10 * tolerance;
    return isAt(window.max) ? window.maxTerm : isAt(window.min) ? window.minTerm : undefined;
  });
  const priced = met.filter((_, k) => Math.abs(multipliers[k]) > 1e-6);
  const terms = (priced.length > 0 ? priced : met).filter((term) => term !== undefined);
  return [...new Set(terms.map(({ label }) => label))].map((label) => {
    const [first, ...more] = terms.filter((term) => term.label === label);
    return describeLimit(first) + (more.length > 0 ? ` and ${more.length} more of its periods` : "");
  });
}
