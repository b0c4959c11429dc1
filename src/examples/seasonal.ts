import { addValues, ON_CURVE, ON_MODEL, planChart, SPARE_QUOTES, storageColumns } from "./blocks";
import type { Example } from "./example";
import { Layout, monthly, serial } from "./layout";
import { DAY, MONTH, PERCENT, PLAIN, PRICE, WHOLE } from "./look";

const PRICES = [1.835, 1.975, 2.212, 2.466, 2.538, 2.525, 2.598, 2.992, 3.477, 3.747, 3.591, 3.241];

export function seasonalStorage(): Example {
  const sheet = new Layout(
    "Seasonal storage",
    "A gas store that fills in summer and empties in winter.",
    "The prices are the NYMEX Henry Hub settlements of 1 March 2024. The contract and the model are made up.",
  );
  const contract = sheet.terms("Contract", [
    ["Start", serial(2024, 4, 1), DAY],
    ["End", serial(2025, 3, 31), DAY],
    ["Capacity", 1_000_000, WHOLE, "MMBtu"],
    ["Injection rate", 6000, WHOLE, "MMBtu a day"],
    ["Withdrawal rate", 10_000, WHOLE, "MMBtu a day"],
    ["End inventory", 0, WHOLE, "MMBtu"],
    ["Injection cost", 0.02, PRICE, "$ per MMBtu"],
    ["Withdrawal cost", 0.02, PRICE, "$ per MMBtu"],
  ]);
  const model = sheet.terms("Model", [
    ["Volatility", 0.9, PERCENT, "a year"],
    ["Mean reversion", 8, PLAIN, "a year"],
  ]);
  const curve = sheet.inputTable(
    "Curve, $ per MMBtu",
    { Delivery: MONTH, Price: PRICE },
    monthly(2024, 4, PRICES),
    SPARE_QUOTES,
  );
  sheet.defineRanges({ contract, curve, model });

  addValues(sheet, "$", PRICE);
  sheet.spilledLines(
    "E11:F11",
    "Rolling intrinsic",
    `=STORAGE.ROLLING(${ON_MODEL}, "Paths", 500)`,
    Array(9).fill(WHOLE),
  );
  sheet.grid("E22:I22", "Time value by volatility and mean reversion", `"timevalue", ${ON_MODEL}`, WHOLE, [
    { term: "Volatility", values: [0.6, 0.9, 1.2], numberFormat: PERCENT },
    { term: "Mean reversion", values: [2, 4, 8, 16], numberFormat: PLAIN },
  ]);
  const schedule = `=STORAGE.SCHEDULE(${ON_CURVE})`;
  sheet.charts.push(planChart(sheet.spilledTable("E30:N30", "Plan", schedule, 365, storageColumns(DAY))));
  return sheet;
}
