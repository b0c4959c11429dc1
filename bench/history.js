// Makes the table of docs/history.md: time value as predicted at the start of each storage year, and as back-tested.
const { join } = require("node:path");
const { STORAGE } = require("../dist/node");
const { readRange } = require("../dist/node/cli/files");
const { backtest, dayOf, isoDate } = require("../dist/node/core");
const { Notes } = require("../dist/node/sheet/read/notes");
const { toRange } = require("../dist/node/sheet/cells");
const { readHistory } = require("../dist/node/sheet/read/history");
const { curveHistory, meanOf } = require("../test/support/histories");

const YEARS = [2019, 2020, 2021, 2022, 2023, 2024];
const SPOT_YEARS = 3;
const PATHS = 1000;
const HISTORIES = 200;

const MODEL_KEYS = ["volatility", "meanReversion", "longTermVolatility", "longTermMeanReversion", "correlation"];
const STORE = {
  capacity: 1_000_000,
  injectionRate: 6000,
  withdrawalRate: 10_000,
  endInventory: 0,
  injectionCost: 0.02,
  withdrawalCost: 0.02,
};

const earned = (rows) => rows.at(-1).lockedIn - rows[0].lockedIn;
const thousands = (money) => Math.round(money / 1000).toLocaleString("en-US");
const estimate = ({ mean, error }) => `${thousands(mean)} ± ${Math.max(1, Math.round(error / 1000))}`;

async function storageYear(year, contractCells, spotCells, curveCells, curves) {
  const [start, end] = [dayOf(year, 4, 1), dayOf(year + 1, 3, 31)];
  const opening = curves.findLast(({ day, quotes }) => day <= start && quotes.some(({ first }) => first === start));
  const today = isoDate(opening.day);
  const dates = ["Start", isoDate(start), "End", isoDate(end), "Valuation date", today];
  const curve = opening.quotes.map(({ first, last, price }) => [isoDate(first), isoDate(last), price]);
  const predicted = async (model) => {
    const rows = Object.fromEntries(await STORAGE.ROLLING(contractCells, curve, model, ...dates, "Paths", PATHS));
    return { mean: rows["Time value"], error: rows["Standard error"] };
  };
  const spotFrom = isoDate(opening.day - 365 * SPOT_YEARS);
  const spotModel = await STORAGE.CALIBRATE(spotCells, "From", spotFrom, "To", today);
  const futuresModel = await STORAGE.CALIBRATE(curveCells, "To", today);

  const model = Object.fromEntries(MODEL_KEYS.map((key, k) => [key, futuresModel[k + 1][1]]));
  const days = curves.map(({ day }) => day).filter((day) => day >= opening.day && day <= end);
  const contract = { ...STORE, start, end, valuationDate: opening.day };
  const monthly = Array.from({ length: HISTORIES }, (_, seed) =>
    earned(backtest(contract, curveHistory(model, opening.quotes, days, seed))),
  ).sort((a, b) => a - b);
  const [, first, ...later] = await STORAGE.BACKTEST(contractCells, curveCells, ...dates);
  return [
    year,
    today,
    thousands(first[1]),
    estimate(await predicted(spotModel)),
    estimate(await predicted(futuresModel)),
    `${thousands(meanOf(monthly).mean)} (${thousands(monthly[0.05 * HISTORIES])} to ${thousands(monthly[0.95 * HISTORIES - 1])})`,
    thousands(later.at(-1)[1] - first[1]),
  ];
}

async function main([spotFile, curveFile]) {
  if (!curveFile) throw new Error("Give two files: node bench/history.js spot-history.csv curve-history.csv");
  const contractCells = await readRange(join(__dirname, "../examples/henry-hub/contract.csv"), "contract");
  const [spotCells, curveCells] = [await readRange(spotFile, "history"), await readRange(curveFile, "history")];
  const curves = readHistory(toRange(curveCells), {}, 1, new Notes()).curves.sort((a, b) => a.day - b.day);
  const print = (cells) => console.log(`| ${cells.join(" | ")} |`);
  print([
    "Year",
    "Valued on",
    "Intrinsic",
    "Spot model, daily",
    "Futures model, daily",
    "Futures model, monthly",
    "Back-test",
  ]);
  print(["---", "---", "--:", "--:", "--:", "--:", "--:"]);
  for (const year of YEARS) print(await storageYear(year, contractCells, spotCells, curveCells, curves));
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
