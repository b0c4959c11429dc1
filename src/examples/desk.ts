import { addValues, ON_CURVE, ON_MODEL, planChart, storageColumns } from "./blocks";
import type { Example } from "./example";
import { Layout, serial, spanning } from "./layout";
import { CENTS, DAY, FINE_PERCENT, MONTH, PERCENT, PLAIN, PRICE, TEXT, WHOLE } from "./look";

/** The quarters' middles are their months' averages. */
const QUOTES = [
  ["2027-08-16", 28.35, 28.45],
  ["BoM 17 Aug-27", 29.55, 29.75],
  ["Sep-27", 30.65, 30.75],
  ["Oct-27", 31.52, 31.68],
  ["Nov-27", 33.4, 33.6],
  ["Dec-27", 35.28, 35.52],
  ["Jan-28", 36.05, 36.35],
  ["Feb-28", 35.05, 35.35],
  ["Mar-28", 34.05, 34.35],
  ["Q4-27", 33.45, 33.55],
  ["Q1-28", 35.14, 35.26],
];

const POSITIONS = [
  ["BoM 17 Aug-27", 2400],
  ["Sep-27", 1200],
  ["Q1-28", -2400],
];

const IMPLIED_VOLATILITIES = [
  ["Oct-27", 0.48],
  ["Dec-27", 0.44],
  ["Feb-28", 0.42],
];

/** From the valuation date to the end. */
const DAYS = 229;
const MONTHS = 8;

export function dayOnTheDesk(): Example {
  const sheet = new Layout(
    "A day on the desk",
    "A store in mid-season: what to flow today, and what to trade given the positions held.",
    "All figures are made up.",
  );
  // Room for the header Implied volatility.
  sheet.columnWidths.splice(0, 3, 128, 112, 88);
  const terms = sheet.terms("Contract", [
    ["Start", serial(2027, 4, 1), DAY],
    ["End", serial(2028, 3, 31), DAY],
    ["Valuation date", serial(2027, 8, 16), DAY],
    ["Capacity", 400_000, WHOLE, "MWh"],
    ["Start inventory", 290_000, WHOLE, "MWh"],
    ["End inventory", 0, WHOLE, "MWh"],
    ["Injection rate", 2400, WHOLE, "MWh a day"],
    ["Withdrawal rate", 4800, WHOLE, "MWh a day"],
    ["Injection cost", 0.3, CENTS, "€ per MWh"],
    ["Withdrawal cost", 0.1, CENTS, "€ per MWh"],
  ]);
  const positions = sheet.inputTable("Already bought or sold", { Delivery: TEXT, Position: WHOLE }, POSITIONS);
  const factors = sheet.terms("Model", [
    ["Volatility", 0.7, PERCENT, "a year"],
    ["Mean reversion", 6, PLAIN, "a year"],
    ["Long-term volatility", 0.35, PERCENT, "a year"],
  ]);
  const columns = { Delivery: TEXT, "Implied volatility": PERCENT };
  const options = sheet.inputTable("Quoted options", columns, IMPLIED_VOLATILITIES);
  const curve = sheet.inputTable("Quotes, € per MWh", { Delivery: TEXT, Bid: CENTS, Ask: CENTS }, QUOTES, 8);
  sheet.defineRanges({ contract: spanning(terms, positions), curve, model: spanning(factors, options) });

  addValues(sheet, "€", CENTS);
  sheet.spilledLines("E11:F11", "Today's flow", `=STORAGE.DECISION(${ON_MODEL})`, [PLAIN, WHOLE, CENTS, CENTS, CENTS]);
  const trades = [PLAIN, DAY, DAY, CENTS, WHOLE, WHOLE];
  sheet.spilledTable("E22:J22", "Trades that offset the deltas", `=STORAGE.HEDGE(${ON_MODEL})`, QUOTES.length, trades);
  sheet.spilledTable(
    "E36:J36",
    "Or, to lock in the intrinsic value",
    `=STORAGE.HEDGE(${ON_CURVE})`,
    QUOTES.length,
    trades,
  );
  const volatilities = [MONTH, FINE_PERCENT, PRICE];
  sheet.spilledTable("E50:G50", "The model's volatilities", `=STORAGE.VOLS(${ON_MODEL})`, MONTHS, volatilities);
  const schedule = `=STORAGE.SCHEDULE(${ON_CURVE})`;
  const plan = sheet.spilledTable("E61:N61", "Plan", schedule, DAYS, storageColumns(DAY, CENTS));
  sheet.charts.push(planChart(plan, { labelEvery: 31 }));
  return sheet;
}
