import { LineChart } from "echarts/charts";
import { GridComponent } from "echarts/components";
import { type EChartsType, init, use } from "echarts/core";
import { CanvasRenderer } from "echarts/renderers";
import { clamp } from "../core/numbers";
import { chartOption } from "./chartOption";
import { element, hint } from "./dom";
import { MILLISECONDS_PER_DAY, type Plot, type Trace, tracesOf } from "./plot";
import { numberText, timeText } from "./text";

use([LineChart, GridComponent, CanvasRenderer]);

const SPANS = { "All steps": Infinity, "90 days": 90, "30 days": 30, "7 days": 7, "1 day": 1 };

/** A plot, with a cursor that the pointer or a slider moves, and the figures of the step under it. */
export class PlanChart {
  private readonly canvas = element("div", { class: "so-chart", role: "img" });
  private readonly cursor = element("div", { class: "so-cursor" });
  private readonly slider = element("input", { type: "range", min: "0", value: "0", "aria-label": "Step" });
  private readonly span = element("select", { "aria-label": "Span of the chart" });
  private readonly time = element("strong");
  private readonly legend = element("dl", { class: "so-facts so-legend" });
  private readonly zoneHint = hint("In the shaded dead zone, neither flow pays.");
  private readonly observer = new ResizeObserver(() => this.draw());
  private chart?: EChartsType;
  private plot?: Plot;
  /** The steps on show, from the first up to the end. */
  private window = [0, 0];
  readonly element = element(
    "div",
    {},
    element("div", { class: "so-plot" }, this.canvas, this.cursor),
    this.slider,
    element("div", { class: "so-row" }, this.time, this.span),
    this.legend,
    this.zoneHint,
  );

  constructor() {
    this.span.append(...Object.entries(SPANS).map(([name, days]) => new Option(name, String(days))));
    this.span.addEventListener("change", () => this.draw());
    this.slider.addEventListener("input", () => this.moveCursor());
    this.canvas.addEventListener("pointermove", (event) => this.point(event));
    this.observer.observe(this.canvas);
  }

  /** The plot must have a step. */
  show(plot: Plot): void {
    this.plot = plot;
    this.zoneHint.hidden = !plot.deadZone;
    this.slider.max = String(plot.times.length - 1);
    const names = [...plot.prices.map(({ name }) => name), plot.deadZone && "Dead zone", plot.volume?.name];
    this.canvas.setAttribute("aria-label", `Chart of ${names.filter(Boolean).join(", ")}. The slider reads it out.`);
    this.draw();
  }

  dispose(): void {
    this.observer.disconnect();
    this.chart?.dispose();
  }

  /** Spans are pages, counted from the first step, so that the chart holds still while the cursor moves within one. */
  private windowAtCursor({ times }: Plot): number[] {
    const pageOf = (time: number): number => Math.floor((time - Math.floor(times[0])) / Number(this.span.value));
    const page = pageOf(times[this.slider.valueAsNumber]);
    const end = times.findIndex((time) => pageOf(time) > page);
    return [times.findIndex((time) => pageOf(time) === page), end < 0 ? times.length : end];
  }

  private draw(): void {
    // A hidden tab has no size. The observer calls again when it has.
    if (!this.plot || this.canvas.clientWidth === 0) return;
    const style = getComputedStyle(this.canvas);
    const [first, end] = (this.window = this.windowAtCursor(this.plot));
    this.chart ??= init(this.canvas);
    this.chart.resize();
    this.chart.setOption(
      chartOption(this.plot, first, end, (name) => style.getPropertyValue(name).trim()),
      true,
    );
    this.moveCursor();
  }

  private point({ clientX }: PointerEvent): void {
    if (!this.plot || !this.chart) return;
    const x = clientX - this.canvas.getBoundingClientRect().left;
    const pointed = Number(this.chart.convertFromPixel({ xAxisIndex: 0 }, x)) / MILLISECONDS_PER_DAY;
    const next = this.plot.times.findIndex((time) => time > pointed);
    const [first, end] = this.window;
    this.slider.valueAsNumber = clamp(next < 0 ? end : next - 1, first, end - 1);
    this.moveCursor();
  }

  private moveCursor(): void {
    if (!this.plot || !this.chart) return;
    const step = this.slider.valueAsNumber;
    if (step < this.window[0] || step >= this.window[1]) return this.draw();
    const [{ times }, traces] = [this.plot, tracesOf(this.plot)];
    const time = timeText(times[step], !times.every(Number.isInteger));
    const figure = ({ values }: Trace): string => numberText(values[step]);
    const line = (trace: Trace): HTMLElement => {
      const swatch = element("i");
      swatch.style.background = `var(${trace.color})`;
      return element("div", {}, element("dt", {}, swatch, trace.name), element("dd", {}, figure(trace)));
    };
    this.time.textContent = time;
    this.legend.replaceChildren(...traces.map(line));
    this.slider.setAttribute(
      "aria-valuetext",
      [time, ...traces.map((trace) => `${trace.name} ${figure(trace)}`)].join("; "),
    );
    this.cursor.style.left = `${this.chart.convertToPixel({ xAxisIndex: 0 }, times[step] * MILLISECONDS_PER_DAY)}px`;
  }
}
