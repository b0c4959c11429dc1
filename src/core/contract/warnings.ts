// Inputs that can be valued, but are probably not what was meant. CHECK and the pane show these warnings.
import { figure } from "../errors";
import { DAYS_PER_YEAR, isoDate, MINUTES_PER_DAY, monthEnd, monthStart } from "../market/calendar";
import { describeDelivery } from "../market/curve";
import { largestSize } from "../numbers";
import type { ResolvedContract } from "./resolve";
import { labelOf, type RuledTerm } from "./rules";
import { distinctRates } from "./shape";
import { CONTRACT_TERMS, type ContractTerms } from "./terms";
import { datedLimits, usedFields } from "./windows";

const FIELDS = Object.keys(CONTRACT_TERMS) as RuledTerm[];

export function contractWarnings(contract: ResolvedContract): string[] {
  const general = [...blankZeros(contract.terms), ...idleChanges(contract)];
  if (contract.timeline.steps === 0) return [...general, "Valuation date is after End, so the contract is worth 0."];
  return [
    ...general,
    ...cutLimits(contract),
    ...idleUsedVolumes(contract),
    ...cutIndexMonths(contract),
    ...oddTurnover(contract),
    ...largeCosts(contract),
  ];
}

const rounded = (value: number): string => figure(Number(value.toPrecision(3)));

function blankZeros(terms: ContractTerms): string[] {
  const bitesAtZero = (key: RuledTerm): boolean =>
    ["total", "cycles", "power"].includes(CONTRACT_TERMS[key].measure ?? "")
      ? (CONTRACT_TERMS[key].periodic?.of ?? key) !== "totalMin"
      : key === "shortfallPenalty";
  return FIELDS.filter((key) => terms[key] === 0 && bitesAtZero(key)).map(
    (key) => `${labelOf(key)} is 0. If the cell is meant to be blank, delete its row: Excel may pass a blank as 0.`,
  );
}

function idleChanges({ terms, timeline: { start, end } }: ResolvedContract): string[] {
  return (terms.changes ?? [])
    .filter(({ from, to }) => from > end || to < start)
    .map(
      ({ from, term }) =>
        `The change to ${labelOf(term as RuledTerm)} from ${isoDate(from)} lies outside the contract.`,
    );
}

/** Dated limits whose whole value falls on only some of their days. */
function cutLimits({ terms, timeline }: ResolvedContract): string[] {
  return datedLimits(terms, timeline).flatMap(({ term, label, change, first, last, underWay }) => {
    const row = change === undefined ? undefined : terms.changes?.[change];
    if (!row || underWay) return [];
    const name = `${label} for ${describeDelivery({ first: row.from, last: row.to })}`;
    if (first < timeline.days[0]) {
      return `${name} is cut by the valuation date, so it limits the remaining steps. Take off what has been used.`;
    }
    const isCut = !CONTRACT_TERMS[term as RuledTerm].periodic && (first > row.from || last < row.to);
    return isCut ? `${name} reaches outside the contract, and applies in full to the days inside.` : [];
  });
}

function idleUsedVolumes({ terms, timeline }: ResolvedContract): string[] {
  const counted = new Set<string>(
    datedLimits(terms, timeline).flatMap((limit) => usedFields(limit).map(([field]) => field)),
  );
  return FIELDS.filter((key) => /This[A-Z]/.test(key) && terms[key] && !counted.has(key)).map(
    (key) => `${labelOf(key)} is not used: no limit that counts it has a period that the valuation date cuts.`,
  );
}

function cutIndexMonths({ terms, timeline: { days, end } }: ResolvedContract): string[] {
  if (terms.strike !== "month-ahead") return [];
  const isDated = (day: number): boolean =>
    !!terms.changes?.some(({ term, from, to }) => term === "strike" && from <= day && day <= to);
  const cut = [...(days[0] > monthStart(days[0]) ? [days[0]] : []), ...(end < monthEnd(end) ? [end] : [])];
  return [...new Set(cut.filter((day) => !isDated(day)).map((day) => isoDate(day).slice(0, 7)))].map(
    (month) =>
      `The contract covers only part of ${month}, so its month-ahead Strike is the mean over those days alone.`,
  );
}

/** Days to fill or empty at the fastest rate. The quickest batteries take a quarter of an hour. */
const QUICKEST = { byDay: 2 / 24, withinDay: 0.2 / 24 };
const SLOWEST = 2 * DAYS_PER_YEAR;

function oddTurnover({ terms, timeline, problem }: ResolvedContract): string[] {
  const [label, volume] = terms.type === "swing" ? ["Total max", terms.totalMax] : ["Capacity", terms.capacity];
  if (!volume) return [];
  let [injection, withdrawal] = [0, 0];
  for (const band of distinctRates(problem).flat()) {
    for (const level of [Math.max(band.from, 0), Math.min(band.to, volume)]) {
      injection = Math.max(injection, band.maxFlow + band.maxFlowSlope * level);
      withdrawal = Math.max(withdrawal, -band.minFlow - band.minFlowSlope * level);
    }
  }
  const days = [injection, withdrawal].filter((flow) => flow > 0).map((flow) => (timeline.stepDays * volume) / flow);
  if (days.length === 0) return [];
  const [quickest, slowest] = [Math.min(...days), Math.max(...days)];
  const mend = "Check that volumes and rates are in one unit.";
  if (quickest < (timeline.stepDays < 1 ? QUICKEST.withinDay : QUICKEST.byDay)) {
    return [
      `A rate would move all of ${label} (${figure(volume)}) in ${rounded(quickest * MINUTES_PER_DAY)} minutes. ${mend}`,
    ];
  }
  if (terms.type === "swing" || slowest < SLOWEST) return [];
  return [
    `A rate would take ${rounded(slowest / DAYS_PER_YEAR)} years to move all of ${label} (${figure(volume)}). ${mend}`,
  ];
}

/** A strike may lie above every price, but not so many times. */
const FAR_STRIKE = 5;
const COSTS: readonly string[] = ["injectionCost", "withdrawalCost", "carryCost", "bidAskSpread", "strikePremium"];

function largeCosts({ terms, problem }: ResolvedContract): string[] {
  const highest = largestSize(problem.forward);
  const given = [...Object.entries(terms), ...(terms.changes ?? []).map(({ term, value }) => [term, value] as const)];
  const warnings = given.flatMap(([term, value]) => {
    const limit = COSTS.includes(term) ? highest : term === "strike" ? FAR_STRIKE * highest : Infinity;
    if (typeof value !== "number" || value <= limit) return [];
    return `${labelOf(term as RuledTerm)} of ${figure(value)} is larger than every price, the highest being ${figure(highest)}. It is money per unit, in the curve's units.`;
  });
  return [...new Set(warnings)];
}
