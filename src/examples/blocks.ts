import { type Area, areaOf } from "./area";
import type { ExampleChart } from "./example";
import { columnOf, type Layout, locked } from "./layout";
import { COLORS, PRICE, WHOLE } from "./look";

/** The first arguments of a call, as text: without the model, and with it. */
export interface Ranges {
  readonly onCurve: string;
  readonly onModel: string;
}

export function rangesOf(contract: Area, curve: Area, model: Area): Ranges {
  const onCurve = `${locked(contract)}, ${locked(curve)}`;
  return { onCurve, onModel: `${onCurve}, ${locked(model)}` };
}

/** The figures at the top of a sheet, in E5 to F9. */
export function addValues(
  sheet: Layout,
  { onCurve, onModel }: Ranges,
  currency: string,
  priceFormat: string,
  isSwing = false,
): void {
  // A swing's own trigger is only a margin over the strike.
  const [label, edge] = isSwing ? ["Take at", ', "Edge", "take"'] : ["Trigger price", ""];
  sheet.results("E5:F5", `Value, ${currency}`, [
    ["Intrinsic", `=STORAGE.INTRINSIC(${onCurve})`, WHOLE],
    ["Time value", `=STORAGE.TIMEVALUE(${onModel})`, WHOLE],
    ["Full value", `=STORAGE.VALUE(${onModel})`, WHOLE],
    [label, `=STORAGE.TRIGGER(${onCurve}${edge})`, priceFormat],
  ]);
}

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
