import type { Problem, VolumeWindow, WindowTerm } from "../contract/problem";
import { eased } from "../contract/reach";
import type { ResolvedContract } from "../contract/resolve";
import { withoutMoney } from "../contract/shape";
import { describeLimit } from "../contract/windows";
import { figure } from "../errors";
import { isoDate } from "../market/calendar";
import { firstWhere, largestSize, sum } from "../numbers";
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
      const cause = yield* missedWindow(problem, window, sign, solve);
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

/** Tries the last step's lower bound on inventory for the sign 1, and its upper bound for −1. */
function* missedInventory(
  { terms, timeline, problem: whole }: ResolvedContract,
  problem: Problem,
  sign: 1 | -1,
  solve: Solve,
): Work<string | undefined> {
  const step = problem.steps - 1;
  const side = sign > 0 ? "minInventory" : "maxInventory";
  const bound = problem[side][step];
  const isSwing = terms.type === "swing";
  const isEnd = step === whole.steps - 1 && terms.endInventory !== undefined;
  // A store's standing bounds are the space that it has: what presses against them is to blame.
  const isStanding =
    !isSwing && !isEnd && bound === (problem[side][step - 1] ?? terms[sign > 0 ? "minInventory" : "capacity"] ?? 0);
  if (!Number.isFinite(bound) || (isStanding && problem.retention[step] === 1)) return undefined;
  // Lifted by a finite amount, since a rate may be as good as unlimited.
  const minima = sum(problem.windows.map(({ min }) => Math.max(0, min)));
  const lift = largestSize(whole.lowest) + largestSize(whole.highest) + minima;
  const lifted = eased({
    ...problem,
    [side]: problem[side].slice().fill(bound - sign * lift, step),
    terminal: { ...problem.terminal, offset: sign },
  });
  const plan = yield* solve(lifted);
  if (!plan) return undefined;
  const reached = openings(lifted, today(lifted), plan.flows)[problem.steps];
  const labels = isSwing ? ["Total max", "Total min"] : ["Min inventory", "Capacity"];
  const label = isEnd ? "End inventory" : labels[sign > 0 ? 0 : 1];
  const shown = isSwing ? -1 : 1;
  const demand = `${label} of ${figure(shown * bound)} cannot be met on ${isoDate(timeline.days[step])}`;
  return `${demand}: ${obstacles(lifted, plan)}${reachable(problem, shown * sign, shown * reached)}.`;
}

/** Tries a window's minimum for the sign 1, and its maximum for −1. */
function* missedWindow(problem: Problem, window: VolumeWindow, sign: 1 | -1, solve: Solve): Work<string | undefined> {
  const term = sign > 0 ? window.minTerm : window.maxTerm;
  if (!term || !Number.isFinite(sign > 0 ? window.min : window.max)) return undefined;
  const open = sign > 0 ? { ...window, min: -Infinity } : { ...window, max: Infinity };
  const windows = problem.windows.map((other) => (other === window ? open : other));
  const lifted = { ...relaxed({ ...problem, windows: [window] }, [-sign]), windows };
  const plan = yield* solve(lifted);
  if (!plan) return undefined;
  const reached = term.sign * windowTotal(window, plan.flows) + term.used;
  const allowed = term.scale === 1 ? "" : `, a volume of ${figure(term.scale * term.value)},`;
  const forcing = sign < 0 ? forcedFlowIn(problem, window) : "";
  return `${describeLimit(term)}${allowed} cannot be met: ${forcing}${obstacles(lifted, plan)}${reachable(problem, sign * term.sign, reached)}.`;
}

function reachable({ tolerance }: Problem, sign: number, volume: number): string {
  return `${sign > 0 ? "at most" : "no less than"} ${figure(Math.abs(volume) <= tolerance ? 0 : volume)} is reachable`;
}

function forcedFlowIn({ forcedFlow }: Problem, { from, to, injectionWeight, maxTerm }: VolumeWindow): string {
  if (!forcedFlow.subarray(from, to).some((flow) => (injectionWeight ? flow > 0 : flow < 0))) return "";
  return `given ${injectionWeight ? "Min injection" : maxTerm?.label.includes("taken") ? "Daily min" : "Min withdrawal"}, `;
}

/** The limits that hold a plan back: those with a multiplier or, failing any, those that it just meets. */
function obstacles({ windows, tolerance }: Problem, { flows, multipliers }: BestPlan): string {
  const met = windows.map((window) => {
    const total = windowTotal(window, flows);
    const isAt = (bound: number): boolean => Math.abs(total - bound) <= 10 * tolerance;
    return isAt(window.max) ? window.maxTerm : isAt(window.min) ? window.minTerm : undefined;
  });
  const priced = met.filter((_, k) => Math.abs(multipliers[k]) > 1e-6);
  const byLabel = new Map<string, WindowTerm[]>();
  for (const term of priced.length > 0 ? priced : met) {
    if (term) byLabel.set(term.label, [...(byLabel.get(term.label) ?? []), term]);
  }
  const named = [...byLabel.values()].map(
    ([first, ...more]) => describeLimit(first) + (more.length > 0 ? ` and ${more.length} more of its periods` : ""),
  );
  return named.length > 0 ? `with ${named.join(", and ")}, ` : "";
}
