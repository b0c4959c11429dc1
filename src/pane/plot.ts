import type { Table } from "../sheet/cells";

export const MILLISECONDS_PER_DAY = 86_400_000;

/** A column of a plan, and the CSS variable of its colour. */
export interface Trace {
  readonly name: string;
  readonly color: string;
  readonly values: readonly number[];
}

/** What the chart draws from the result of SCHEDULE or CURVE. */
export interface Plot {
  /** When each step starts, in days from 1970. */
  readonly times: readonly number[];
  readonly prices: readonly Trace[];
  /** Its lower and upper edge. A swing has none, but one price at which to take. */
  readonly deadZone?: readonly [Trace, Trace];
  /** At each step's close. */
  readonly volume?: Trace;
}

export function plotOf([header, ...rows]: Table, dayZero: number): Plot {
  const trace = (name: string, color: string): Trace[] => {
    const column = header.indexOf(name);
    return column < 0 ? [] : [{ name, color, values: rows.map((row) => Number(row[column])) }];
  };
  const [lower, upper] = [...trace("Inject below", "--so-zone"), ...trace("Withdraw above", "--so-zone")];
  // A swing's trigger is a margin over the strike. "Take at" is the same thing on the scale of the prices.
  const threshold = trace(header.includes("Take at") ? "Take at" : "Trigger", "--so-trigger");
  return {
    times: rows.map(([date]) => Number(date) - dayZero),
    prices: [...trace("Price", "--so-price"), ...threshold],
    deadZone: lower && [lower, upper],
    volume: [...trace("Inventory", "--so-volume"), ...trace("Taken", "--so-volume")].at(0),
  };
}

export function tracesOf({ prices, deadZone, volume }: Plot): Trace[] {
  return [...prices, ...(deadZone ?? []), ...(volume ? [volume] : [])];
}

/**
 * The steps worth drawing from `first` up to `end`: in each of so many stretches, the first, the last, and those where a
 * trace is lowest or highest. Every spike is kept, and a long plan does not hold the thread that the functions share.
 */
export function stepsToDraw(plot: Plot, first: number, end: number, stretches: number): number[] {
  const length = Math.ceil((end - first) / stretches);
  const kept = new Set<number>();
  for (const { values } of tracesOf(plot)) {
    for (let from = first; from < end; from += length) {
      const last = Math.min(from + length, end) - 1;
      let [lowest, highest] = [from, from];
      for (let step = from; step <= last; step++) {
        if (values[step] < values[lowest]) lowest = step;
        if (values[step] > values[highest]) highest = step;
      }
      kept.add(from).add(lowest).add(highest).add(last);
    }
  }
  return [...kept].sort((one, other) => one - other);
}
