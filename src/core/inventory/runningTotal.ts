import type { Problem, VolumeWindow } from "../contract/problem";
import { InputError } from "../errors";
import { bindingWindows } from "../intrinsic/bindingWindows";

/** A window whose count is the holder's second state. */
export interface CountedWindow extends VolumeWindow {
  /** A second maximum, on the count less the closing inventory. It is how a limit on the opposite flow is kept. */
  readonly maxLessInventory?: number;
}

/** Two windows on the same steps as one, or undefined if one count cannot serve both. */
function withOneCount(problem: Problem, a: CountedWindow, b: CountedWindow): CountedWindow | undefined {
  if (a.from !== b.from || a.to !== b.to) return undefined;
  const hasMin = ({ min }: VolumeWindow): boolean => min > -Infinity;
  if (a.injectionWeight === b.injectionWeight && a.withdrawalWeight === b.withdrawalWeight) {
    if (hasMin(a) && hasMin(b) && Math.min(a.penalty, b.penalty) < Infinity) return undefined;
    const { min, penalty } = a.min >= b.min ? a : b;
    return { ...a, min, penalty, max: Math.min(a.max, b.max) };
  }
  // Without loss, and from a known inventory, what is withdrawn follows from what is injected and what is held.
  const [injected, withdrawn] = a.injectionWeight === 1 ? [a, b] : [b, a];
  const areGross = injected.withdrawalWeight === 0 && withdrawn.injectionWeight === 0;
  if (!areGross || a.from > 0 || hasMin(withdrawn) || !isLossless(problem)) return undefined;
  const maxLessInventory = Math.min(injected.maxLessInventory ?? Infinity, withdrawn.max - problem.startInventory);
  return { ...injected, maxLessInventory };
}

export function isLossless({ retention }: Problem): boolean {
  return retention.every((share) => share === 1);
}

/**
 * The limits that can bind, as windows that follow one another, so that one running total serves them all. It starts
 * again from 0 in each. Limits that would need two totals at once are refused.
 */
export function countedWindows(problem: Problem): CountedWindow[] {
  const windows: CountedWindow[] = [];
  for (const window of [...bindingWindows(problem)].sort((a, b) => a.from - b.from || a.to - b.to)) {
    const last = windows.at(-1);
    if (!last || last.to <= window.from) windows.push(window);
    else windows[windows.length - 1] = withOneCount(problem, last, window) ?? refuseOverlap(last, window);
  }
  return windows;
}

function refuseOverlap(...windows: VolumeWindow[]): never {
  const [a, b] = windows.map(
    ({ max, maxTerm, minTerm }) => ((max < Infinity && maxTerm) || minTerm)?.label ?? "A limit",
  );
  throw new InputError(
    `${a} and ${b} can both bind on the same days, and the best policy keeps only one running total. ` +
      'Value the contract with Method "rolling", or remove one of the limits.',
  );
}
