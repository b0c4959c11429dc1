import { addValues, ON_CURVE, planChart, SPARE_QUOTES, storageColumns } from "./blocks";
import type { Example } from "./example";
import { Layout, monthly, serial, spanning } from "./layout";
import { CENTS, DAY, FINE_PERCENT, MONTH, PERCENT, PLAIN, WHOLE } from "./look";

const PRICES = [29.4, 28.6, 28.3, 28.9, 29.8, 30.7, 31.6, 33.9, 35.4, 36.2, 35.7, 33.1];

export function ratchetedCavern(): Example {
  const sheet = new Layout(
    "Ratcheted cavern",
    "A fast salt cavern whose rates depend on how full it is.",
    "All figures are made up.",
  );
  const contract = sheet.terms("Contract", [
    ["Start", serial(2027, 4, 1), DAY],
    ["End", serial(2028, 3, 31), DAY],
    ["Capacity", 300_000, WHOLE, "MWh"],
    ["End inventory", 0, WHOLE, "MWh"],
    ["Injection cost", 0.35, CENTS, "€ per MWh"],
    ["Withdrawal cost", 0.1, CENTS, "€ per MWh"],
    ["Injection fuel", 0.01, FINE_PERCENT],
    ["Interest rate", 0.03, FINE_PERCENT, "a year"],
    ["Ratchet type", "step"],
  ]);
  const ratchets = sheet.inputTable(
    "Ratchets, MWh a day",
    { Fill: PERCENT, "Injection rate": WHOLE, "Withdrawal rate": WHOLE },
    [
      [0, 6000, 4000],
      [0.3, 5000, 7500],
      [0.7, 3000, 10_000],
    ],
  );
  const model = sheet.terms("Model", [
    ["Volatility", 0.7, PERCENT, "a year"],
    ["Mean reversion", 12, PLAIN, "a year"],
  ]);
  const curve = sheet.inputTable(
    "Curve, € per MWh",
    { Delivery: MONTH, Price: CENTS },
    monthly(2027, 4, PRICES),
    SPARE_QUOTES,
  );
  sheet.defineRanges({ contract: spanning(contract, ratchets), curve, model });

  addValues(sheet, "€", CENTS);
  sheet.spilledLines("E11:F11", "One more unit adds, €", `=STORAGE.SHADOW(${ON_CURVE})`, Array(8).fill(CENTS));
  const schedule = `=STORAGE.SCHEDULE(${ON_CURVE})`;
  sheet.charts.push(planChart(sheet.spilledTable("E22:N22", "Plan", schedule, 366, storageColumns(DAY, CENTS))));
  return sheet;
}
