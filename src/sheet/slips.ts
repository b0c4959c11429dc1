// Inputs that can be valued, but are probably not what was meant. CHECK and the pane show these warnings.
import type { ResolvedContract } from "../core/contract/resolve";
import { distinctRates } from "../core/contract/shape";
import { datedLimits, usedFields } from "../core/contract/windows";
import { figure } from "../core/errors";
import { isoDate, MINUTES_PER_DAY, DAYS_PER_YEAR, monthEnd, monthStart } from "../core/market/calendar";
import { type Curve, describeDelivery } from "../core/market/curve";
import { largestSize } from "../core/numbers";
import { ALL_TERM_KEYS, plainKey, type TermKey, TERMS, type Terms } from "./terms";

export function slipsIn(terms: Terms, curve: Curve, contract: ResolvedContract): string[] {
  const general = [...blankZeros(terms), ...idleChanges(contract)];
  if (contract.timeline.steps === 0) return [...general, "Valuation date is after End, so the contract is worth 0."];
  return [
    ...general,
    ...cutLimits(contract),
    ...idleUsedVolumes(terms, contract),
    ...cutIndexMonths(contract),
    ...outlyingPrices(curve, contract),
    ...oddTurnover(contract),
    ...largeCosts(terms, contract),
  ];
}

const rounded = (value: number): string => figure(Number(value.toPrecision(3)));

function blankZeros(terms: Terms): string[] {
  const bitesAtZero = (key: TermKey): boolean =>
    ["total", "cycles", "power"].includes(TERMS[key].measure ?? "")
      ? plainKey(key) !== "totalMin"
      : key === "shortfallPenalty";
  return ALL_TERM_KEYS.filter((key) => terms[key] === 0 && bitesAtZero(key)).map(
    (key) => `${TERMS[key].label} is 0. If the cell is meant to be blank, delete its row: Excel may pass a blank as 0.`,
  );
}

function idleChanges({ terms, timeline: { start, end } }: ResolvedContract): string[] {
  return (terms.changes ?? [])
    .filter(({ from, to }) => from > end || to < start)
    .map(
      ({ from, term }) =>
        `The change to ${TERMS[term as TermKey].label} from ${isoDate(from)} lies outside the contract.`,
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
    const isCut = !TERMS[term as TermKey].periodic && (first > row.from || last < row.to);
    return isCut ? `${name} reaches outside the contract, and applies in full to the days inside.` : [];
  });
}

function idleUsedVolumes(typed: Terms, { terms, timeline }: ResolvedContract): string[] {
  const counted = new Set<string>(
    datedLimits(terms, timeline).flatMap((limit) => usedFields(limit).map(([field]) => field)),
  );
  return ALL_TERM_KEYS.filter((key) => /This[A-Z]/.test(key) && typed[key] && !counted.has(key)).map(
    (key) => `${TERMS[key].label} is not used: no limit that counts it has a period that the valuation date cuts.`,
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

/** A misplaced decimal mark gives 10, which neighbours that differ by season can bring down to this. */
const OUTLYING_RATIO = 6;
const MOST_OUTLIERS = 5;

/** Stretches of one price far above both neighbours and the median, or far below them. */
function outlyingPrices({ firstDay, prices, intraday }: Curve, { timeline }: ResolvedContract): string[] {
  const isByStep = !!intraday && timeline.stepDays < 1;
  const runs: { first: number; last: number; price: number }[] = [];
  (isByStep ? timeline.forward : prices).forEach((price, k) => {
    const [day, run] = [isByStep ? timeline.days[k] : firstDay + k, runs.at(-1)];
    if (run?.price === price) run.last = day;
    else if (Number.isFinite(price)) runs.push({ first: day, last: day, price });
  });
  if (runs.length < 3) return [];
  const median = Float64Array.from(runs, ({ price }) => Math.abs(price)).sort()[runs.length >> 1];
  const warnings = runs.flatMap((run, k) => {
    if (run.last < timeline.days[0] || run.first > timeline.end) return [];
    // At either end of the curve, the two next to it stand in.
    const near = [runs[k - 1] ?? runs[k + 2], runs[k + 1] ?? runs[k - 2]].map(({ price }) => price);
    const isHigh = Math.abs(run.price) > OUTLYING_RATIO * Math.max(median, largestSize(near));
    // Power prices pass through 0 in the ordinary course of a day.
    const isLow = !intraday && run.price > 0 && OUTLYING_RATIO * run.price < Math.min(median, ...near);
    if (!isHigh && !isLow) return [];
    return `The price for ${describeDelivery(run)} is ${figure(run.price)}, beside ${near.map(figure).join(" and ")}. Check it for a slip.`;
  });
  return warnings.slice(0, MOST_OUTLIERS);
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
  // One rate may be vast or tiny on purpose, but a volume in other units puts both out.
  const days = [injection, withdrawal].filter((flow) => flow > 0).map((flow) => (timeline.stepDays * volume) / flow);
  if (days.length === 0) return [];
  const [quickest, slowest] = [Math.min(...days), Math.max(...days)];
  const mend = "Check that volumes and rates are in one unit.";
  if (slowest < (timeline.stepDays < 1 ? QUICKEST.withinDay : QUICKEST.byDay)) {
    return [
      `The rates would move all of ${label} (${figure(volume)}) in ${rounded(slowest * MINUTES_PER_DAY)} minutes. ${mend}`,
    ];
  }
  if (terms.type === "swing" || slowest < SLOWEST || quickest < DAYS_PER_YEAR / 2) return [];
  return [
    `The rates would take ${rounded(slowest / DAYS_PER_YEAR)} years to move all of ${label} (${figure(volume)}). ${mend}`,
  ];
}

const COSTS: readonly string[] = ["injectionCost", "withdrawalCost", "carryCost", "bidAskSpread", "strikePremium"];

function largeCosts(terms: Terms, { problem }: ResolvedContract): string[] {
  const highest = largestSize(problem.forward);
  const given = [...Object.entries(terms), ...(terms.changes ?? []).map(({ term, value }) => [term, value] as const)];
  const warnings = given.flatMap(([term, value]) => {
    const limit = COSTS.includes(term) ? highest : term === "strike" ? OUTLYING_RATIO * highest : Infinity;
    if (typeof value !== "number" || value <= limit) return [];
    return `${TERMS[term as TermKey].label} of ${figure(value)} is larger than every price, the highest being ${figure(highest)}. It is money per unit, in the curve's units.`;
  });
  return [...new Set(warnings)];
}
