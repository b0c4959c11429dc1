import type { BarSeriesOption, LineSeriesOption } from "echarts/charts";
import { clamp } from "../../core/numbers";
import { MILLISECONDS_PER_DAY, numberText } from "../text";
import { axisStyle, type Chart, compactWriter, type Page, type Theme } from "./chart";
import { type Panel, type Plot, stepsToDraw, type Trace, tracesOf } from "./plot";

type Series = LineSeriesOption | BarSeriesOption;

/** About a pixel each, in a wide pane. */
const STRETCHES = 600;
/** Up to so many steps can be told apart without pages. */
const FEW_STEPS = 40;
const DATE_LABELS = { year: "{yyyy}", month: "{MMM}", day: "{d} {MMM}", hour: "{HH}:{mm}", minute: "{HH}:{mm}" };
/** In pixels. */
const HEIGHTS = { margin: 8, first: 140, further: 70, gap: 30, labels: 24, name: 16 };

const topOf = (panel: number): number =>
  HEIGHTS.margin + (panel > 0 ? HEIGHTS.first - HEIGHTS.further : 0) + panel * (HEIGHTS.further + HEIGHTS.gap);

const isFilled = ({ shape }: Trace): boolean => ["bars", "blocks", "stock"].includes(shape);

/** The significant digits that tell a panel's ticks apart, which are many where a large value moves little. */
function digitsFor(panel: Panel): number {
  const values = tracesOf({ panels: [panel] }).flatMap((trace) => trace.values.filter(Number.isFinite));
  if (values.length === 0 || panel.traces.some(isFilled)) return 3;
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return most > least ? clamp(2 + Math.ceil(Math.log10(Math.max(most, -least) / (most - least))), 3, 8) : 3;
}

function seriesOf(plot: Plot, { traces, band }: Panel, [first, end]: Page, theme: Theme): Series[] {
  const { positions, end: lastEnd } = plot.axis;
  const startOf = (step: number): number => positions[step] ?? lastEnd;
  const drawn = stepsToDraw(plot, first, end, STRETCHES);
  function pointsOf({ shape, values }: Trace): number[][] {
    if (shape === "closes" || shape === "stock")
      return (first > 0 ? [first - 1, ...drawn] : drawn).map((step) => [startOf(step + 1), values[step]]);
    if (["line", "points", "bars"].includes(shape)) return drawn.map((step) => [startOf(step), values[step]]);
    return drawn.flatMap((step, k) => {
      const next = drawn[k + 1] ?? end;
      const level = [step, next].map((edge) => [startOf(edge), values[step]]);
      return shape === "levels" && values[next] !== values[step] ? [...level, [startOf(next), NaN]] : level;
    });
  }
  const line = (trace: Trace): LineSeriesOption => ({
    type: "line",
    data: pointsOf(trace),
    color: theme(trace.color),
    symbol: trace.shape === "points" || (trace.shape === "line" && drawn.length === 1) ? "circle" : "none",
    symbolSize: 6,
    showAllSymbol: true,
    lineStyle: { width: trace.shape === "points" ? 0 : trace.shape === "levels" ? 4 : 1.5 },
    z: trace.shape === "levels" ? 2 : 3,
    areaStyle: trace.shape === "stock" || trace.shape === "blocks" ? { opacity: 0.25 } : undefined,
  });
  const bars = (trace: Trace): BarSeriesOption => ({
    type: "bar",
    data: pointsOf(trace),
    color: theme(trace.color),
    barGap: 0,
    barMaxWidth: 28,
  });
  const series = traces.map((trace) => (trace.shape === "bars" ? bars(trace) : line(trace)));
  if (!band) return series;
  // The band's width is stacked on its lower edge.
  const [lower, upper] = band;
  const width = { ...upper, values: upper.values.map((value, k) => value - lower.values[k]) };
  const stacked = { stack: lower.name, stackStrategy: "all", lineStyle: { width: 0 }, z: 1 } as const;
  return [...series, { ...line(lower), ...stacked }, { ...line(width), ...stacked, areaStyle: { opacity: 1 } }];
}

function marksOf({ marks = [], stretch }: Plot, theme: Theme): LineSeriesOption {
  const lines = marks.map(({ at, color }) => ({
    xAxis: at,
    lineStyle: { color: theme(color), type: "solid" as const, width: 1.5 },
  }));
  return {
    type: "line",
    markLine: { data: lines, symbol: "none", label: { show: false }, precision: -1 },
    markArea: stretch && {
      data: [[{ xAxis: stretch[0].at }, { xAxis: stretch[1].at }]],
      itemStyle: { color: theme(stretch[0].color) },
    },
  };
}

function optionOf(plot: Plot, page: Page, theme: Theme): ReturnType<Chart["option"]> {
  const { axis, panels } = plot;
  const digits = Math.max(...panels.map(digitsFor));
  const compact = compactWriter(digits + 1);
  // Left to fit their labels, the panels would not line up.
  const sides = { left: 24 + 7 * digits, right: 20, outerBoundsMode: "none" };
  const scale =
    axis.scale === "category"
      ? { type: "category", data: axis.positions.map(axis.label) }
      : {
          type: axis.scale === "time" ? "time" : "value",
          min: axis.positions[page[0]],
          max: axis.positions[page[1]] ?? axis.end,
        };
  // The ends of a numbered axis are seldom round.
  const labels = {
    time: { formatter: DATE_LABELS },
    number: { formatter: compact, showMinLabel: false, showMaxLabel: false },
    category: {},
  }[axis.scale];
  return {
    useUTC: true,
    grid: panels.map((_, panel) => ({
      ...sides,
      top: topOf(panel),
      height: panel > 0 ? HEIGHTS.further : HEIGHTS.first,
    })),
    xAxis: panels.map((_, gridIndex) => ({
      ...scale,
      ...axisStyle(theme, { ...labels, show: gridIndex === panels.length - 1 }),
      gridIndex,
      splitNumber: 4,
      splitLine: { show: false },
      name: gridIndex === panels.length - 1 ? axis.name : undefined,
      nameLocation: "middle",
      nameGap: HEIGHTS.labels,
    })),
    yAxis: panels.map(({ traces, name }, gridIndex) => ({
      ...axisStyle(theme, { formatter: compact }),
      type: "value",
      gridIndex,
      // A filled shape stands on 0.
      scale: !traces.some(isFilled),
      splitNumber: gridIndex === 0 ? 4 : 2,
      // The first panel's subject is in the caption.
      name: gridIndex > 0 ? (name ?? traces.map((trace) => trace.name).join(", ")) : undefined,
      nameGap: 5,
      nameTextStyle: { color: theme("muted"), fontSize: 11, align: "left", padding: [0, 0, 0, 4] },
      axisLine: { show: false },
      axisTick: { show: false },
    })),
    series: [
      ...panels.flatMap((panel, index) =>
        seriesOf(plot, panel, page, theme).map((series) => ({ ...series, xAxisIndex: index, yAxisIndex: index })),
      ),
      marksOf(plot, theme),
    ].map((series) => ({ ...series, silent: true })),
  };
}

export function plotChart(plot: Plot): Chart {
  const { positions, scale, name, label } = plot.axis;
  const [traces, marks] = [tracesOf(plot), [...(plot.marks ?? []), ...(plot.stretch ?? [])]];
  const bottom = topOf(plot.panels.length) - HEIGHTS.gap;
  const stepBefore = (isLater: (position: number) => boolean): number => {
    const next = positions.findIndex(isLater);
    return (next < 0 ? positions.length : next) - 1;
  };
  // Pages are counted from the first day, so that the chart holds still while the cursor moves within one.
  function pageOf(step: number, days: number): Page {
    const dayOf = (time: number): number => Math.floor(time / MILLISECONDS_PER_DAY);
    const numberOf = (time: number): number => Math.floor((dayOf(time) - dayOf(positions[0])) / days);
    const page = numberOf(positions[step]);
    return [stepBefore((time) => numberOf(time) >= page) + 1, stepBefore((time) => numberOf(time) > page) + 1];
  }
  return {
    steps: positions.length,
    height: bottom + HEIGHTS.labels + (name ? HEIGHTS.name : 0),
    description: `Chart of ${[...traces, ...marks].map((part) => part.name).join(", ")}`,
    pageOf: scale === "time" && positions.length > FEW_STEPS ? pageOf : undefined,
    option: (page, theme) => optionOf(plot, page, theme),
    stepAt(drawn, x) {
      const pointed = Number(drawn.convertFromPixel({ xAxisIndex: 0 }, x));
      return stepBefore((position) => position > pointed);
    },
    cursorAt: (drawn, step) => {
      const left = drawn.convertToPixel({ xAxisIndex: 0 }, positions[step]);
      return { left, top: HEIGHTS.margin, width: 0, height: bottom - HEIGHTS.margin };
    },
    readOut: (step) => ({
      title: label(step),
      readings: [
        ...traces.map(({ name, color, values, format }) => ({ name, color, text: numberText(values[step], format) })),
        ...marks.map(({ name, color, at, format }) => ({ name, color, text: numberText(at, format) })),
      ],
    }),
  };
}
