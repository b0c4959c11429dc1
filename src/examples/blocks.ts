import { type Area, areaOf } from "./area";
import type { ExampleChart } from "./example";
import { columnOf, type Layout, type Line, WORDS } from "./layout";
import { CENTS, COLORS, DAY, PRICE, WHOLE } from "./look";

/** The first arguments of a call: without the model, and with it. */
export const ON_CURVE = "Contract, Curve";
export const ON_MODEL = "Contract, Curve, Model";

/** Room for a year more of months. */
export const SPARE_QUOTES = 12;

const INTRINSIC: Line = ["Intrinsic", `=STORAGE.INTRINSIC(${ON_CURVE})`, WHOLE];

function triggerLine(priceFormat: string, isSwing: boolean): Line {
  // A swing's own trigger is only a margin over the strike.
  const [label, edge] = isSwing ? ["Take at", ', "Edge", "take"'] : ["Trigger price", ""];
  return [label, `=STORAGE.TRIGGER(${ON_CURVE}${edge})`, priceFormat];
}

/** The figures at the top of a sheet, in E5 to F9. */
export function addValues(sheet: Layout, currency: string, priceFormat: string, isSwing = false): void {
  sheet.results("E5:F5", `Value, ${currency}`, [
    INTRINSIC,
    ["Time value", `=STORAGE.TIMEVALUE(${ON_MODEL})`, WHOLE],
    ["Full value", `=STORAGE.VALUE(${ON_MODEL})`, WHOLE],
    triggerLine(priceFormat, isSwing),
  ]);
}

/** In their place, what a bid needs, in E5 to F18. */
export function addSummary(sheet: Layout, currency: string, priceFormat: string, isSwing = false): void {
  sheet.results("E5:F5", `On today's curve, ${currency}`, [INTRINSIC, triggerLine(priceFormat, isSwing)]);
  const formats = [WHOLE, WHOLE, WHOLE, WHOLE, priceFormat, WHOLE, WHOLE, WORDS, WORDS];
  // A store's running total is a further axis of the lattice, which is slow at the default accuracy.
  const pairs = isSwing ? "" : ', "Accuracy", "fast"';
  sheet.spilledLines("E9:F9", `For a bid, ${currency}`, `=STORAGE.SUMMARY(${ON_MODEL}${pairs})`, formats);
}

/** A chart's place beside the summary, which leaves room for the engine's name. */
export const BESIDE_SUMMARY = { area: areaOf("G5:K16") };

export function storageColumns(dateFormat: string, priceFormat = PRICE, volumeFormat = WHOLE): string[] {
  return [dateFormat, priceFormat, ...Array<string>(5).fill(volumeFormat), ...Array<string>(3).fill(priceFormat)];
}

/** Charts the rows of a store's SCHEDULE beside the values. */
export function planChart(plan: Area, overrides: Partial<ExampleChart> = {}): ExampleChart {
  return {
    title: "Inventory (left), price and trigger (right)",
    area: areaOf("G5:K20"),
    categories: columnOf(plan, 0),
    axisFormats: { category: "d mmm", left: WHOLE, right: "0.00" },
    labelEvery: 61,
    series: [
      { name: "Inventory", values: columnOf(plan, 4), kind: "area", axis: "left", color: COLORS.volume },
      { name: "Price", values: columnOf(plan, 1), kind: "line", axis: "right", color: COLORS.price },
      { name: "Trigger", values: columnOf(plan, 7), kind: "line", axis: "right", color: COLORS.trigger },
    ],
    ...overrides,
  };
}

/** A swing's SCHEDULE from E30 down, and its chart. */
export function addSwingPlan(sheet: Layout, days: number, overrides: Partial<ExampleChart> = {}): void {
  const columns = [DAY, CENTS, WHOLE, WHOLE, WHOLE, WHOLE, CENTS, CENTS];
  const plan = sheet.spilledTable("E30:L30", "Plan", `=STORAGE.SCHEDULE(${ON_CURVE})`, days, columns);
  sheet.charts.push(
    planChart(plan, {
      title: "Daily take (left) and prices (right)",
      labelEvery: 31,
      series: [
        { name: "Take", values: columnOf(plan, 2), kind: "area", axis: "left", color: COLORS.volume },
        { name: "Price", values: columnOf(plan, 1), kind: "line", axis: "right", color: COLORS.price },
        { name: "Take at", values: columnOf(plan, 7), kind: "line", axis: "right", color: COLORS.trigger },
      ],
      ...overrides,
    }),
  );
}
