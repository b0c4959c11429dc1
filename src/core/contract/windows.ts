import { figure, InputError } from "../errors";
import { describeDelivery } from "../market/curve";
import type { CalendarPeriod } from "../term";
import { dayCount, type DaySpan, periodsOver } from "./periods";
import type { VolumeWindow, WindowTerm } from "./problem";
import { labelOf, type RuledTerm } from "./rules";
import { CONTRACT_TERMS, type ContractRow, type ContractTerms, type StorageLimit, type SwingLimit } from "./terms";
import { firstStepFrom, type Timeline } from "./timeline";

type Limit = StorageLimit | SwingLimit;

/** What a limit counts, and from which side. */
interface Counting extends Pick<VolumeWindow, "injectionWeight" | "withdrawalWeight">, Pick<WindowTerm, "sign"> {
  readonly isMinimum: boolean;
}

const INJECTED = { injectionWeight: 1, withdrawalWeight: 0, sign: 1 } as const;
const WITHDRAWN = { injectionWeight: 0, withdrawalWeight: 1, sign: 1 } as const;
const NET_INJECTED = { injectionWeight: 1, withdrawalWeight: -1, sign: 1 } as const;
const NET_WITHDRAWN = { ...NET_INJECTED, sign: -1 } as const;

const COUNTING: Record<Limit, Counting> = {
  maxInjected: { ...INJECTED, isMinimum: false },
  maxCycles: { ...INJECTED, isMinimum: false },
  maxWithdrawn: { ...WITHDRAWN, isMinimum: false },
  maxNetInjected: { ...NET_INJECTED, isMinimum: false },
  minNetInjected: { ...NET_INJECTED, isMinimum: true },
  maxNetWithdrawn: { ...NET_WITHDRAWN, isMinimum: false },
  minNetWithdrawn: { ...NET_WITHDRAWN, isMinimum: true },
  totalMax: { ...WITHDRAWN, isMinimum: false },
  totalMin: { ...WITHDRAWN, isMinimum: true },
};

/** By field, such as "maxCyclesPerDay": its limit and its period. */
const LIMIT_FIELDS = new Map(
  Object.entries<ContractRow>(CONTRACT_TERMS)
    .map(([field, { periodic }]) => [field, { limit: (periodic?.of ?? field) as Limit, per: periodic?.per }] as const)
    .filter(([, { limit }]) => limit in COUNTING),
);

/** One limit over one stretch of days. */
export interface DatedLimit extends DaySpan, Pick<WindowTerm, "term" | "label" | "change" | "value" | "scale"> {
  readonly limit: Limit;
  /** The period that began before the valuation date, and whose used volumes count. */
  readonly underWay?: CalendarPeriod;
}

/** Every limit that has a remaining day, but for a swing's totals, which bound its inventory. */
export function datedLimits(terms: ContractTerms, timeline: Timeline): DatedLimit[] {
  const { start, end, steps, days } = timeline;
  if (steps === 0) return [];
  const [today, lastDay] = [days[0], days[steps - 1]];
  // A row of the changes replaces a periodic limit, or an earlier row, with the same days.
  const limits = new Map<string, DatedLimit[]>();
  const add = (term: string, value: number, span: DaySpan, change?: number): void => {
    const { limit, per } = LIMIT_FIELDS.get(term) ?? {};
    if (!limit || (terms.type === "swing" && !per && change === undefined)) return;
    const label = term === "totalMax" ? "Max taken" : term === "totalMin" ? "Min taken" : labelOf(term as RuledTerm);
    const unit = limit === "maxCycles" ? (terms.capacity ?? 0) : 1;
    const remaining = { first: Math.max(span.first, today), last: Math.min(span.last, lastDay) };
    if (remaining.first > remaining.last) return;
    for (const period of per ? periodsOver(remaining, per, start) : [span]) {
      const [first, last] = [Math.max(period.first, span.first, start), Math.min(period.last, remaining.last)];
      const scale = per ? unit * (dayCount({ first, last }) / dayCount(period)) : unit;
      const underWay = first < today && first === Math.max(period.first, start) ? per : undefined;
      const key = per || change !== undefined ? `${limit} ${first} ${Math.min(last, end)}` : limit;
      const kept = change === undefined ? (limits.get(key) ?? []) : [];
      limits.set(key, [...kept, { limit, term, label, change, first, last, value, scale, underWay }]);
    }
  };
  // Sorted, so that no result depends on the order in which terms were typed.
  const given = Object.keys(terms).filter((field) => LIMIT_FIELDS.has(field));
  for (const term of given.sort()) {
    const value = terms[term as RuledTerm];
    if (typeof value === "number")
      add(term, value, { first: LIMIT_FIELDS.get(term)?.per ? start : today, last: lastDay });
  }
  terms.changes?.forEach(({ term, value, from, to }, change) => add(term, value, { first: from, last: to }, change));
  return [...limits.values()].flat();
}

/** The fields that say what has flowed in a limit's period so far, each with its weight in the limit. */
export function usedFields({ limit, underWay }: DatedLimit): [field: RuledTerm, weight: number][] {
  if (!underWay) return [];
  const { injectionWeight, withdrawalWeight, sign } = COUNTING[limit];
  const outflow = limit === "totalMax" || limit === "totalMin" ? "taken" : "withdrawn";
  return Object.entries({ injected: injectionWeight, [outflow]: withdrawalWeight })
    .filter(([, weight]) => weight !== 0)
    .map(([flow, weight]) => [
      `${flow}This${underWay[0].toUpperCase()}${underWay.slice(1)}` as RuledTerm,
      sign * weight,
    ]);
}

function usedOf(dated: DatedLimit, terms: ContractTerms): number {
  let used = 0;
  for (const [field, weight] of usedFields(dated)) {
    // In the contract's first period, all that was taken was taken in it.
    const volume = terms[field] ?? (dated.first === terms.start ? terms.takenSoFar : undefined);
    if (typeof volume !== "number") {
      throw new InputError(
        `${labelOf(field)} is missing. Add it, or 0: ${dated.label} counts ${describeDelivery(dated)}, and the valuation date cuts that.`,
      );
    }
    used += weight * volume;
  }
  return used;
}

/** Such as "Max injected per month of 50000 for 2026-04-01 to 2026-04-30". */
export function describeLimit(limit: WindowTerm): string {
  return `${limit.label} of ${figure(limit.value)} for ${describeDelivery(limit)}`;
}

function windowOf(dated: DatedLimit, terms: ContractTerms, timeline: Timeline): VolumeWindow {
  const { injectionWeight, withdrawalWeight, sign, isMinimum } = COUNTING[dated.limit];
  const { term, label, change, first, last, value, scale } = dated;
  const source: WindowTerm = { term, label, change, first, last, value, scale, used: usedOf(dated, terms), sign };
  let left = scale * value - source.used;
  if (left < 0 && withdrawalWeight >= 0) {
    if (!isMinimum && -left > 1e-10 * source.used) {
      throw new InputError(
        `${labelOf(usedFields(dated)[0][0])} (${figure(source.used)}) is above the ${figure(scale * value)} that ` +
          `${label} allows for ${describeDelivery(dated)}. Correct one of them.`,
      );
    }
    left = 0;
  }
  const [from, to] = [firstStepFrom(timeline, first), firstStepFrom(timeline, last + 1)];
  const open = { from, to, injectionWeight, withdrawalWeight, min: -Infinity, max: Infinity, penalty: Infinity };
  const bound = sign * left + 0;
  if (isMinimum !== sign > 0) return { ...open, max: bound, maxTerm: source };
  const penalty = (terms.shortfallPenalty ?? Infinity) * timeline.gasDiscount[to - 1];
  return { ...open, min: bound, minTerm: source, penalty };
}

/** Two windows on the same steps and flows as one. The tighter bound holds on each side. */
function merged(one: VolumeWindow, other: VolumeWindow): VolumeWindow {
  const { min, minTerm, penalty } = other.min > one.min ? other : one;
  const { max, maxTerm } = other.max < one.max ? other : one;
  if (minTerm && maxTerm && penalty === Infinity && min - max > 1e-10 * Math.abs(max)) {
    throw new InputError(
      `${describeLimit(minTerm)} and ${describeLimit(maxTerm)} cannot both be met. Correct one of them.`,
    );
  }
  return { ...one, min: penalty === Infinity ? Math.min(min, max) : min, minTerm, penalty, max, maxTerm };
}

/** All of a contract's limits on totals of flow, in order of their first step. */
export function volumeWindows(terms: ContractTerms, timeline: Timeline): VolumeWindow[] {
  const windows = new Map<string, VolumeWindow>();
  for (const dated of datedLimits(terms, timeline)) {
    const window = windowOf(dated, terms, timeline);
    const key = [window.from, window.to, window.injectionWeight, window.withdrawalWeight].join();
    const same = windows.get(key);
    if (!same) windows.set(key, window);
    // Each minimum take has its own penalty, so two of them add up and stay apart.
    else if (same.penalty < Infinity && window.penalty < Infinity) windows.set(`${key} ${dated.term}`, window);
    else windows.set(key, merged(same, window));
  }
  return [...windows.values()].sort(
    (a, b) =>
      a.from - b.from ||
      a.to - b.to ||
      b.injectionWeight - a.injectionWeight ||
      b.withdrawalWeight - a.withdrawalWeight,
  );
}
