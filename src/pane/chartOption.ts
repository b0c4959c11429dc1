import type { LineSeriesOption } from "echarts/charts";
import type { GridComponentOption } from "echarts/components";
import type { ComposeOption } from "echarts/core";
import { MILLISECONDS_PER_DAY, type Plot, stepsToDraw, type Trace } from "./plot";

type Option = ComposeOption<LineSeriesOption | GridComponentOption>;

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 5 });
/** About a pixel each, in a wide pane. */
const STRETCHES = 600;
const DATE_LABELS = { year: "{yyyy}", month: "{MMM}", day: "{d} {MMM}", hour: "{HH}:{mm}", minute: "{HH}:{mm}" };
/** Left to fit their labels, the two grids would not line up. */
const SIDES = { left: 44, right: 20, outerBoundsMode: "none" } as const;

/** Prices above and volume below, for the steps from `first` up to `end`. `colorOf` resolves a CSS variable. */
export function chartOption(plot: Plot, first: number, end: number, colorOf: (variable: string) => string): Option {
  const { times, prices, deadZone, volume } = plot;
  const stepLength = times.length > 1 ? times[1] - times[0] || 1 / 24 : 1;
  const startOf = (step: number): number =>
    Math.round((times[step] ?? times[step - 1] + stepLength) * MILLISECONDS_PER_DAY);
  const drawn = stepsToDraw(plot, first, end, STRETCHES);
  const line = ({ name, color }: Trace, data: number[][]): LineSeriesOption => ({
    type: "line",
    name,
    data,
    color: colorOf(color),
    symbol: "none",
    silent: true,
    lineStyle: { width: 1.5 },
  });
  // A price holds until its step ends.
  const steps = (trace: Trace): LineSeriesOption => ({
    ...line(
      trace,
      [...drawn, end].map((step) => [startOf(step), trace.values[Math.min(step, end - 1)]]),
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
    const closes = (first > 0 ? [first - 1, ...drawn] : drawn).map((step) => [startOf(step + 1), volume.values[step]]);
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
      min: startOf(first),
      max: startOf(end),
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
