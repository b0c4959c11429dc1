import { element, hint } from "../dom";
import { type Bar, barList } from "./barList";
import { ChartView } from "./chartView";
import { type HeatMap, heatMapChart } from "./heatMap";
import type { Plot } from "./plot";
import { plotChart } from "./plotChart";

/** Something to draw, with its words. */
export type Figure = { readonly caption: string; readonly note?: string } & (
  | { readonly plot: Plot; /** Where the cursor is to stand. */ readonly step?: number }
  | { readonly heatMap: HeatMap }
  | { readonly bars: readonly Bar[] }
);

/** A place for a figure. The next figure keeps the last one's cursor, so that one date can be watched as prices change. */
export class FigureView {
  private readonly caption = element("h3");
  private readonly bars = element("div");
  private readonly chart = new ChartView();
  private readonly note = hint();
  readonly element = element("section", { hidden: "" }, this.caption, this.bars, this.chart.element, this.note);

  show(figure: Figure | undefined): void {
    this.element.hidden = !figure;
    if (!figure) return;
    this.caption.textContent = figure.caption;
    this.note.textContent = figure.note ?? "";
    this.bars.replaceChildren(...("bars" in figure ? [barList(figure.bars)] : []));
    this.chart.element.hidden = "bars" in figure;
    if ("plot" in figure) this.chart.show(plotChart(figure.plot), figure.step);
    if ("heatMap" in figure) this.chart.show(heatMapChart(figure.heatMap));
  }

  dispose(): void {
    this.chart.dispose();
  }
}
