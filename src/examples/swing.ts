import { addSwingPlan, addValues, ON_CURVE, ON_MODEL, SPARE_QUOTES } from "./blocks";
import type { Example } from "./example";
import { Layout, monthly, serial } from "./layout";
import { CENTS, DAY, MONTH, PERCENT, PLAIN, WHOLE } from "./look";

const PRICES = [31.6, 33.9, 35.4, 36.2, 35.7, 33.1];

export function swing(): Example {
  const sheet = new Layout(
    "Swing",
    "A winter's right to take gas at a fixed price, within daily and total limits.",
    "All figures are made up.",
  );
  const contract = sheet.terms("Contract", [
    ["Type", "swing"],
    ["Start", serial(2027, 10, 1), DAY],
    ["End", serial(2028, 3, 31), DAY],
    ["Strike", 34, CENTS, "€ per MWh"],
    ["Daily min", 200, WHOLE, "MWh"],
    ["Daily max", 1000, WHOLE, "MWh"],
    ["Total min", 120_000, WHOLE, "MWh"],
    ["Total max", 150_000, WHOLE, "MWh"],
  ]);
  const model = sheet.terms("Model", [
    ["Volatility", 0.7, PERCENT, "a year"],
    ["Mean reversion", 12, PLAIN, "a year"],
  ]);
  const curve = sheet.inputTable(
    "Curve, € per MWh",
    { Delivery: MONTH, Price: CENTS },
    monthly(2027, 10, PRICES),
    SPARE_QUOTES,
  );
  sheet.defineRanges({ contract, curve, model });

  addValues(sheet, "€", CENTS, true);
  sheet.spilledLines("E11:F11", "One more unit adds, €", `=STORAGE.SHADOW(${ON_CURVE})`, Array(6).fill(CENTS));
  sheet.grid("E22:I22", "Full value by strike and total minimum", `"value", ${ON_MODEL}`, WHOLE, [
    { term: "Strike", values: [32, 34, 36], numberFormat: CENTS },
    { term: "Total min", values: [60_000, 90_000, 120_000, 150_000], numberFormat: WHOLE },
  ]);
  addSwingPlan(sheet, 183);
  return sheet;
}
