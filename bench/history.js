// Makes the tables of docs/history.md: time value as predicted before each storage year, and as then earned.
const { readRange } = require("../dist/node/cli/files");
const core = require("../dist/node");
const { toRange } = require("../dist/node/sheet/cells");
const { readHistory } = require("../dist/node/sheet/read/history");
const { Notes } = require("../dist/node/sheet/read/notes");
const { curveHistory, meanOf } = require("../test/support/histories");
const { table } = require("./measure");

const YEARS = Array.from({ length: 15 }, (_, k) => 2010 + k);
const LOOK_BACK_DAYS = 5 * 365 + 1;
const PATHS = 500;
/** Histories of monthly futures that are drawn from each year's two factors, and back-tested. */
const DRAWN_HISTORIES = 40;

const EXAMPLE = {
  capacity: 1_000_000,
  injectionRate: 6000,
  withdrawalRate: 10_000,
  endInventory: 0,
  injectionCost: 0.02,
  withdrawalCost: 0.02,
};
const FAST = { injectionRate: 33_000, withdrawalRate: 66_000 };
const TIERS = [
  { fill: 0, injectionRate: 7000, withdrawalRate: 4000 },
  { fill: 0.3, injectionRate: 7000, withdrawalRate: 11_000 },
  { fill: 0.7, injectionRate: 7000, withdrawalRate: 11_000 },
  { fill: 1, injectionRate: 3500, withdrawalRate: 11_000 },
];

/** Each store's terms besides the example's, and the month in which its year starts. */
const STORES = {
  "The example: 167 days in, 100 out": {},
  "213 days in, 149 out": { injectionRate: 4700, withdrawalRate: 6700 },
  "91 in, 63 out, with fuel and interest": {
    injectionRate: 11_000,
    withdrawalRate: 16_000,
    injectionFuel: 0.015,
    interestRate: 0.04,
  },
  "30 in, 15 out": FAST,
  "30 in, 15 out, costs of 0.08 each way": { ...FAST, injectionCost: 0.08, withdrawalCost: 0.08 },
  "30 in, 15 out, at most 1.5 cycles": { ...FAST, maxCycles: 1.5, paths: 100 },
  "83 in, 50 out, from October": { injectionRate: 12_000, withdrawalRate: 20_000, month: 10 },
  "Linear ratchets": {
    injectionRate: undefined,
    withdrawalRate: undefined,
    ratchetType: "linear",
    ratchets: TIERS,
    paths: 48,
  },
};

const earnedOn = (contract, curves) => {
  const rows = core.backtest(contract, curves);
  return rows.at(-1).lockedIn - rows[0].lockedIn;
};
const thousands = (money) => Math.round(money / 1000).toLocaleString("en-US");
const mean = (years, of) => meanOf(years.map(of)).mean;

/** A store's year, valued on the last trade date that quotes its first month. */
function storageYear(curves, year, { month = 4, paths = PATHS, ...terms }) {
  const [start, end] = [core.dayOf(year, month, 1), core.dayOf(year + 1, month, 0)];
  const { day: today, quotes } = curves.findLast(
    ({ day, quotes }) => day <= start && quotes.some(({ first }) => first === start),
  );
  const contract = { ...EXAMPLE, ...terms, start, end, valuationDate: today };
  const past = curves.filter(({ day }) => day <= today && day >= today - LOOK_BACK_DAYS);
  const future = curves.filter(({ day }) => day >= today && day <= end);
  const predicted = core.historicalValue(contract, core.buildCurve(quotes), past, { paths, seed: year });
  return { year, contract, quotes, past, future, predicted, earned: earnedOn(contract, future) };
}

/** What CALIBRATE's two factors predict: for trading every day's gas, and for the back-test's monthly futures. */
function byTwoFactors({ year, contract, quotes, past, future }) {
  const { model } = core.calibrateToCurves(past);
  const days = future.map(({ day }) => day);
  const monthly = Array.from({ length: DRAWN_HISTORIES }, (_, k) =>
    earnedOn(contract, curveHistory(model, quotes, days, `${year}/${k}`)),
  );
  const daily = core.rollingValue(contract, core.buildCurve(quotes), model, { paths: PATHS, seed: year });
  return { daily: daily.timeValue, monthly: meanOf(monthly).mean };
}

function printYears(curves) {
  const years = YEARS.map((year) => storageYear(curves, year, {})).map((one) => ({ ...one, ...byTwoFactors(one) }));
  const header = [
    "Year",
    "Intrinsic",
    "Two factors, daily",
    "Two factors, monthly",
    "HISTORICAL",
    "Earned",
    "P5 to P95",
  ];
  const row = table("By year", header);
  const columns = [({ daily }) => daily, ({ monthly }) => monthly, ({ predicted }) => predicted.timeValue];
  for (const one of years) {
    const { intrinsic, p5, p95 } = one.predicted;
    const range = `${thousands(p5 - intrinsic)} to ${thousands(p95 - intrinsic)}`;
    row(one.year, thousands(intrinsic), ...columns.map((of) => thousands(of(one))), thousands(one.earned), range);
  }
  const earned = mean(years, (one) => one.earned);
  row("Mean", "", ...columns.map((of) => thousands(mean(years, of))), thousands(earned), "");
  row("Over earned", "", ...columns.map((of) => (mean(years, of) / earned).toFixed(2)), "", "");
  row("Mean miss", "", ...columns.map((of) => thousands(mean(years, (one) => Math.abs(of(one) - one.earned)))), "", "");
}

function printStores(curves) {
  const row = table("By store", ["Store", "HISTORICAL", "Earned", "Ratio"]);
  for (const [name, terms] of Object.entries(STORES)) {
    const years = YEARS.map((year) => storageYear(curves, year, terms));
    const [predicted, earned] = [mean(years, (one) => one.predicted.timeValue), mean(years, (one) => one.earned)];
    const error = Math.hypot(...years.map((one) => one.predicted.standardError)) / years.length;
    row(
      name,
      thousands(predicted),
      thousands(earned),
      `${(predicted / earned).toFixed(2)} ± ${(error / earned).toFixed(2)}`,
    );
  }
}

async function main([file, part]) {
  if (!file) throw new Error("Give a history of curves: node bench/history.js curves.csv [years | stores]");
  const { curves } = readHistory(toRange(await readRange(file, "history")), {}, 1, new Notes());
  curves.sort((a, b) => a.day - b.day);
  if (part !== "stores") printYears(curves);
  if (part !== "years") printStores(curves);
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
