/** Each has a CSS variable `--so-…`, for both themes. */
export type Color = "price" | "trigger" | "zone" | "volume" | "band" | "muted" | "accent";

/** A value for each step. NaN is none. */
export interface Trace {
  readonly name: string;
  readonly color: Color;
  readonly values: readonly number[];
  /** A number format, as `numberFormat` gives it. */
  readonly format: string;
  /**
   * `line`, `points` and `bars` stand at each step's start. `steps`, the filled `blocks` and the unjoined `levels` hold
   * until its end. `closes` and the filled `stock` stand at its end.
   */
  readonly shape: "line" | "points" | "bars" | "steps" | "blocks" | "levels" | "closes" | "stock";
}

/** Traces that share a vertical axis. */
export interface Panel {
  readonly traces: readonly Trace[];
  /** Shown above any panel but the first. By default its traces' names. */
  readonly name?: string;
  /** The lower and upper edge of a shaded band. */
  readonly band?: readonly [Trace, Trace];
}

export interface Axis {
  readonly scale: "time" | "number" | "category";
  /** Where each step starts, rising: in milliseconds from 1970, as a number, or from 0 on. */
  readonly positions: readonly number[];
  /** Where the last step ends. */
  readonly end: number;
  /** Shown under the axis. */
  readonly name?: string;
  label(step: number): string;
}

/** A place on the horizontal axis. */
export interface Mark {
  readonly name: string;
  readonly color: Color;
  readonly at: number;
  readonly format: string;
}

/** Panels, one above the other, over one horizontal axis. */
export interface Plot {
  readonly axis: Axis;
  readonly panels: readonly Panel[];
  /** Drawn as vertical lines. */
  readonly marks?: readonly Mark[];
  /** The edges of a shaded stretch. */
  readonly stretch?: readonly [Mark, Mark];
}

export function tracesOf({ panels }: Pick<Plot, "panels">): Trace[] {
  return panels.flatMap(({ traces, band = [] }) => [...traces, ...band]);
}

/**
 * The steps worth drawing from `first` up to `end`: in each of so many stretches, the first, the last, and those where a
 * trace is lowest or highest. Every spike is kept, and a long plan does not hold the thread that the functions share.
 */
export function stepsToDraw(plot: Pick<Plot, "panels">, first: number, end: number, stretches: number): number[] {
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
