import type { LineSeriesOption } from "echarts/charts";
import type { GridComponentOption } from "echarts/components";
import type { ComposeOption } from "echarts/core";
import { MILLISECONDS_PER_DAY, type Plot, type Trace } from "./plot";

type Option = ComposeOption<LineSeriesOption | GridComponentOption>;

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 5 });
const DATE_LABELS = { year: "{yyyy}", month: "{MMM}", day: "{d} {MMM}", hour: "{HH}:{mm}", minute: "{HH}:{mm}" };
/** Left to fit their labels, the two grids would not line up. */
const SIDES = { left: 44, right: 16, outerBoundsMode: "none" } as const;

/** Prices above and volume below, for the steps from `first` up to `end`. `colorOf` resolves a CSS variable. */
export function chartOption(plot: Plot, first: number, end: number, colorOf: (variable: string) => string): Option {
  const { times, prices, deadZone, volume } = plot;
  const stepLength = times.length > 1 ? times[1] - times[0] || 1 / 24 : 1;
  const bounds = [...times.slice(first, end), times[end] ?? times[end - 1] + stepLength].map((time) =>
    Math.round(time * MILLISECONDS_PER_DAY),
  );
  const line = ({ name, color }: Trace, data: number[][]): LineSeriesOption => ({
    type: "line",
    name,
    data,
    color: colorOf(color),
    symbol: "none",
    silent: true,
    // Unlike an average, this keeps every spike of a long series.
    sampling: "minmax",
    lineStyle: { width: 1.5 },
  });
  // A price holds until its step ends.
  const steps = (trace: Trace): LineSeriesOption => ({
    ...line(
      trace,
      bounds.map((time, k) => [time, trace.values[Math.min(first + k, end - 1)]]),
    ),
    step: "end",
  });
  const series = prices.map(steps);
  if (deadZone) {
    const [lower, upper] = deadZone;
    const width = { ...upper, name: "Dead zone", values: upper.values.map((value, k) => value - lower.values[k]) };
    const band = { stack: "dead zone", stackStrategy: "all", lineStyle: { width: 0 }, z: 1 } as const;
    series.push({ ...steps(lower), ...band }, { ...steps(width), ...band, areaStyle: { opacity: 1 } });
  }
  if (volume) {
    const closes = bounds.flatMap((time, k) => (first + k > 0 ? [[time, volume.values[first + k - 1]]] : []));
    series.push({ ...line(volume, closes), xAxisIndex: 1, yAxisIndex: 1, areaStyle: { opacity: 0.25 } });
  }
  const grids = volume
    ? [
        { top: 8, bottom: "44%" },
        { top: "63%", bottom: 24 },
      ]
    : [{ top: 8, bottom: 24 }];
  const [text, rule] = [colorOf("--so-muted"), { lineStyle: { color: colorOf("--so-rule") } }];
  return {
    animation: false,
    useUTC: true,
    textStyle: { fontFamily: colorOf("--so-font") },
    grid: grids.map((grid) => ({ ...grid, ...SIDES })),
    xAxis: grids.map((_, gridIndex) => ({
      type: "time",
      gridIndex,
      min: bounds[0],
      max: bounds[bounds.length - 1],
      splitNumber: 4,
      axisLine: { ...rule, onZero: false },
      axisTick: rule,
      axisLabel: {
        show: gridIndex === grids.length - 1,
        color: text,
        fontSize: 11,
        hideOverlap: true,
        formatter: DATE_LABELS,
      },
    })),
    yAxis: grids.map((_, gridIndex) => ({
      type: "value",
      gridIndex,
      scale: gridIndex === 0,
      splitNumber: gridIndex === 0 ? 4 : 2,
      splitLine: rule,
      axisLabel: { color: text, fontSize: 11, formatter: (value: number) => COMPACT.format(value) },
    })),
    series,
  };
}
