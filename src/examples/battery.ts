import { addSummary, BESIDE_SUMMARY, ON_CURVE, ON_MODEL, planChart, storageColumns } from "./blocks";
import type { Example } from "./example";
import { Layout, serial } from "./layout";
import { CENTS, DAY, HOUR, PERCENT, PLAIN, WHOLE } from "./look";

/** A summer day's prices by hour: sunshine at noon, and a peak in the evening. */
const HOURS = [82, 76, 72, 70, 73, 84, 104, 118, 101, 72, 41, 18, 6, 2, 11, 36, 70, 108, 146, 171, 158, 126, 103, 90];
const DAY_SHIFTS = [0, 14, -9, -24];

export function battery(): Example {
  const sheet = new Layout(
    "Battery",
    "Four days of a two-hour battery, traded by the hour within a daily cycle limit.",
    "All figures are made up.",
  );
  const start = serial(2027, 6, 9);
  const contract = sheet.terms("Contract", [
    ["Start", start, DAY],
    ["End", start + DAY_SHIFTS.length - 1, DAY],
    ["Step", "hour"],
    ["Capacity", 100, WHOLE, "MWh"],
    ["Power", 50, WHOLE, "MW"],
    ["Round-trip efficiency", 0.88, PERCENT],
    ["Max cycles per day", 1.5],
    ["Withdrawal cost", 4, CENTS, "€ per MWh"],
  ]);
  const model = sheet.terms("Model", [
    ["Distribution", "normal"],
    ["Volatility", 2000, WHOLE, "€ per MWh"],
    ["Mean reversion", 2000, WHOLE, "a year"],
  ]);
  const prices = DAY_SHIFTS.flatMap((shift, day) =>
    HOURS.map((price, hour) => [start + day + hour / 24, price + shift]),
  );
  const curve = sheet.inputTable("Curve, € per MWh", { Delivery: HOUR, Price: CENTS }, prices, 3 * HOURS.length);
  sheet.defineRanges({ contract, curve, model });

  addSummary(sheet, "€", CENTS);
  sheet.grid("E22:I22", "Intrinsic value by capacity and daily cycles", `"intrinsic", ${ON_MODEL}`, WHOLE, [
    { term: "Capacity", values: [50, 100, 200, 400], numberFormat: WHOLE },
    { term: "Max cycles per day", values: [0.5, 1, 1.5, 2], numberFormat: PLAIN },
  ]);
  const schedule = `=STORAGE.SCHEDULE(${ON_CURVE})`;
  const plan = sheet.spilledTable("E31:N31", "Plan", schedule, prices.length, storageColumns(HOUR, CENTS));
  sheet.charts.push(
    planChart(plan, {
      ...BESIDE_SUMMARY,
      axisFormats: { category: "d mmm", left: WHOLE, right: WHOLE },
      labelEvery: 24,
    }),
  );
  return sheet;
}
