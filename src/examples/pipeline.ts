import { addSummary, BESIDE_SUMMARY, ON_CURVE, ON_MODEL, planChart, SPARE_QUOTES, storageColumns } from "./blocks";
import type { Example } from "./example";
import { Layout, monthly, serial } from "./layout";
import { DAY, FINE_PERCENT, MONTH, PERCENT, PLAIN, PRICE, WHOLE } from "./look";

const PRICES = [3.05, 3.08, 3.19, 3.34, 3.39, 3.36, 3.44, 3.78, 4.31, 4.62, 4.28, 3.71];

export function pipelineStorage(): Example {
  const sheet = new Layout(
    "Pipeline storage",
    "A firm storage service with a monthly fee and monthly limits, and the most to bid for it.",
    "All figures are made up.",
  );
  const contract = sheet.terms("Contract", [
    ["Start", serial(2027, 4, 1), DAY],
    ["End", serial(2028, 3, 31), DAY],
    ["Capacity", 1_000_000, WHOLE, "Dth"],
    ["Injection rate", 8000, WHOLE, "Dth a day"],
    ["Withdrawal rate", 16_000, WHOLE, "Dth a day"],
    ["Max withdrawn", 300_000, WHOLE, "Dth a month"],
    ["End inventory", 0, WHOLE, "Dth"],
    ["Injection cost", 0.015, PRICE, "$ per Dth"],
    ["Withdrawal cost", 0.015, PRICE, "$ per Dth"],
    ["Injection fuel", 0.015, FINE_PERCENT],
    ["Fixed fee", 60_000, WHOLE, "$ a month"],
    ["Interest rate", 0.04, FINE_PERCENT, "a year"],
  ]);
  const model = sheet.terms("Model", [
    ["Volatility", 0.8, PERCENT, "a year"],
    ["Mean reversion", 8, PLAIN, "a year"],
  ]);
  const prices = monthly(2027, 4, PRICES);
  const curve = sheet.inputTable("Curve, $ per Dth", { Delivery: MONTH, Price: PRICE }, prices, SPARE_QUOTES);
  sheet.defineRanges({ contract, curve, model });

  addSummary(sheet, "$", PRICE);
  sheet.grid("E22:I22", "Intrinsic value by monthly limit and fee", `"intrinsic", ${ON_MODEL}`, WHOLE, [
    { term: "Max withdrawn", values: [250_000, 300_000, 400_000], numberFormat: WHOLE },
    { term: "Fixed fee", values: [0, 40_000, 60_000, 80_000], numberFormat: WHOLE },
  ]);
  const schedule = `=STORAGE.SCHEDULE(${ON_CURVE})`;
  sheet.charts.push(
    planChart(sheet.spilledTable("E30:N30", "Plan", schedule, 366, storageColumns(DAY)), BESIDE_SUMMARY),
  );
  return sheet;
}
