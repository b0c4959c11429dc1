import { BarChart, HeatmapChart, LineChart } from "echarts/charts";
import { GridComponent, MarkAreaComponent, MarkLineComponent, VisualMapContinuousComponent } from "echarts/components";
import { type EChartsType, init, use } from "echarts/core";
import { CanvasRenderer } from "echarts/renderers";
import { clamp } from "../../core/numbers";
import { element } from "../dom";
import type { Chart, Page, Reading, Theme } from "./chart";

use([LineChart, BarChart, HeatmapChart, CanvasRenderer]);
use([GridComponent, MarkLineComponent, MarkAreaComponent, VisualMapContinuousComponent]);

const SPANS = { "All steps": Infinity, "90 days": 90, "30 days": 30, "7 days": 7, "1 day": 1 };

function legendLine({ name, color, text }: Reading): HTMLElement {
  const swatch = color ? [element("i", { style: `background: var(--so-${color})` })] : [];
  return element("div", {}, element("dt", {}, ...swatch, name), element("dd", {}, text));
}

/** A chart, with a cursor that the pointer or a slider moves, and the figures of the step under it. */
export class ChartView {
  private readonly canvas = element("div", { class: "so-chart", role: "img" });
  private readonly cursor = element("div", { class: "so-cursor" });
  private readonly slider = element("input", { type: "range", min: "0", value: "0", "aria-label": "Step" });
  private readonly span = element("select", { "aria-label": "Span of the chart" });
  private readonly title = element("strong");
  private readonly legend = element("dl", { class: "so-facts so-legend" });
  private readonly observer = new ResizeObserver(() => this.draw());
  private drawn?: EChartsType;
  private chart?: Chart;
  private page: Page = [0, 0];
  readonly element = element(
    "div",
    {},
    element("div", { class: "so-plot" }, this.canvas, this.cursor),
    this.slider,
    element("div", { class: "so-row" }, this.title, this.span),
    this.legend,
  );

  constructor() {
    this.span.append(...Object.entries(SPANS).map(([name, days]) => new Option(name, String(days))));
    this.span.addEventListener("change", () => this.draw());
    this.slider.addEventListener("input", () => this.moveCursor());
    this.canvas.addEventListener("pointermove", (event) => this.point(event));
    this.observer.observe(this.canvas);
  }

  /** The chart must have a step. Without `step` the cursor stays where it is on a chart of the same things. */
  show(chart: Chart, step = chart.description === this.chart?.description ? this.slider.valueAsNumber : 0): void {
    this.chart = chart;
    this.span.hidden = !chart.pageOf;
    this.slider.max = String(chart.steps - 1);
    this.slider.valueAsNumber = step;
    this.canvas.style.height = `${chart.height}px`;
    this.canvas.setAttribute("aria-label", `${chart.description}. The slider reads it out.`);
    this.draw();
  }

  dispose(): void {
    this.observer.disconnect();
    this.drawn?.dispose();
  }

  private draw(): void {
    // A hidden tab has no size. The observer calls again when it has.
    if (!this.chart || this.canvas.clientWidth === 0) return;
    const style = getComputedStyle(this.canvas);
    const theme: Theme = (name) => style.getPropertyValue(`--so-${name}`).trim();
    this.page = this.chart.pageOf?.(this.slider.valueAsNumber, Number(this.span.value)) ?? [0, this.chart.steps];
    this.drawn ??= init(this.canvas);
    this.drawn.resize();
    const option = this.chart.option(this.page, theme, this.canvas.clientWidth);
    this.drawn.setOption({ animation: false, textStyle: { fontFamily: theme("font") }, ...option }, true);
    this.moveCursor();
  }

  private point({ clientX, clientY }: PointerEvent): void {
    if (!this.chart || !this.drawn) return;
    const { left, top } = this.canvas.getBoundingClientRect();
    const step = this.chart.stepAt(this.drawn, clientX - left, clientY - top);
    this.slider.valueAsNumber = clamp(step, this.page[0], this.page[1] - 1);
    this.moveCursor();
  }

  private moveCursor(): void {
    if (!this.chart || !this.drawn) return;
    const step = this.slider.valueAsNumber;
    if (step < this.page[0] || step >= this.page[1]) return this.draw();
    const { title, readings } = this.chart.readOut(step);
    this.title.textContent = title;
    this.legend.replaceChildren(...readings.map(legendLine));
    this.slider.setAttribute(
      "aria-valuetext",
      [title, ...readings.map(({ name, text }) => `${name} ${text}`)].join("; "),
    );
    const { left, top, width, height } = this.chart.cursorAt(this.drawn, step);
    this.cursor.classList.toggle("so-line", width === 0);
    this.cursor.style.cssText = `left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px`;
  }
}
