import { addSummary, addSwingPlan, BESIDE_SUMMARY, ON_MODEL, SPARE_QUOTES } from "./blocks";
import type { Example } from "./example";
import { Layout, monthly, serial } from "./layout";
import { CENTS, DAY, MONTH, PERCENT, PLAIN, WHOLE } from "./look";

const PRICES = [31.6, 33.9, 35.4, 36.2, 35.7, 33.1];

export function indexedSwing(): Example {
  const sheet = new Layout(
    "Indexed swing",
    "A winter's gas at the month-ahead index, with a least and a most take each month.",
    "All figures are made up. Today's curve is flat within a month, so nearly all the value is time value.",
  );
  const contract = sheet.terms("Contract", [
    ["Type", "swing"],
    ["Start", serial(2027, 10, 1), DAY],
    ["End", serial(2028, 3, 31), DAY],
    ["Valuation date", serial(2027, 9, 15), DAY],
    ["Strike", "month-ahead"],
    ["Strike premium", -0.1, CENTS, "€ per MWh"],
    ["Daily max", 1000, WHOLE, "MWh"],
    ["Min taken per month", 15_000, WHOLE, "MWh"],
    ["Max taken per month", 25_000, WHOLE, "MWh"],
  ]);
  const model = sheet.terms("Model", [
    ["Volatility", 0.7, PERCENT, "a year"],
    ["Mean reversion", 12, PLAIN, "a year"],
  ]);
  const prices = monthly(2027, 10, PRICES);
  const curve = sheet.inputTable("Curve, € per MWh", { Delivery: MONTH, Price: CENTS }, prices, SPARE_QUOTES);
  sheet.defineRanges({ contract, curve, model });

  addSummary(sheet, "€", CENTS, true);
  sheet.grid("E22:I22", "Intrinsic value by monthly minimum and premium", `"intrinsic", ${ON_MODEL}`, WHOLE, [
    { term: "Min taken per month", values: [10_000, 15_000, 20_000], numberFormat: WHOLE },
    { term: "Strike premium", values: [-0.25, -0.1, 0.1, 0.25], numberFormat: CENTS },
  ]);
  addSwingPlan(sheet, 183, BESIDE_SUMMARY);
  return sheet;
}
