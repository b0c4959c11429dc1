import { join } from "node:path";
import { execFileSync } from "node:child_process";
import { readDelimited } from "../../src/cli/delimited";
import { calibrateToCurves, calibrateToSpot, dayOf, isoDate } from "../../src/core";
import { contract, curve, SHORT } from "../support/henryHub";
import {
  curveCells,
  curveHistory,
  hourlyHistory,
  months,
  spotCells,
  spotHistory,
  weekdays,
  withJumps,
} from "../support/histories";
import { call, records, refusal } from "../support/sheet";

const FIRST = dayOf(2023, 1, 2);
const MODEL = { volatility: 0.8, meanReversion: 6, longTermVolatility: 0.2, correlation: 0.2 };
const spot = spotHistory(MODEL, weekdays(FIRST, 400), 1);
const curves = curveHistory(MODEL, months(2023, 2, Array(12).fill(3)), weekdays(FIRST, 120), 1, 250);
const [spotRange, curveRange] = [spotCells(spot), curveCells(curves)];

const modelOf = (...args) =>
  call("CALIBRATE", ...args)
    .slice(1)
    .flatMap(([, value]) => (value === "" ? [] : [value]));
const notesOf = (...args) =>
  call("CALIBRATE", ...args)
    .map((row) => row.at(-1))
    .join(" ");
const mapCells = (rows, change) => rows.map((row) => row.map(change));
const withCell = (rows, row, column, cell) => rows.with(row, rows[row].with(column, cell));
const serial = (cell) => (/^\d{4}-/.test(cell) ? Date.parse(cell) / 86_400_000 + 25569 : cell);
const dayFirst = (cell) => String(cell).replace(/^(\d{4})-(\d\d)-(\d\d)$/, "$3/$2/$1");

describe("CALIBRATE", () => {
  test.each([
    ["spot prices", spotRange, calibrateToSpot(spot)],
    ["curves", curveRange, calibrateToCurves(curves)],
  ])("turns %s into a model range, in cells and through a CSV file", async (_, range, { model, standardErrors }) => {
    const table = call("CALIBRATE", range);
    expect(new Set(table.map((row) => row.length)).size).toBe(1);
    expect(records(table)[1]).toMatchObject({
      Term: "Mean reversion",
      Value: model.meanReversion,
      "Standard error": standardErrors.meanReversion,
    });
    expect(Math.exp((-model.meanReversion * records(table)[1]["Half-life in days"]) / 365)).toBeCloseTo(0.5, 12);
    expect(table.flat().join(" ")).toMatch(/very different mean reversions, and so very different values/);

    const labels = ["Volatility", "Mean reversion", "Long-term volatility", "Long-term mean reversion", "Correlation"];
    const typed = Object.values(model).flatMap((value, k) => (typeof value === "number" ? [[labels[k], value]] : []));
    const valueWith = (cells) => call("TIMEVALUE", contract, curve, cells, ...SHORT, "Method", "analytic");
    const input = range.map((row) => row.join()).join("\n");
    const main = join(__dirname, "../../dist/node/cli/main.js");
    const saved = await readDelimited(execFileSync(process.execPath, [main, "calibrate", "-", "--csv"], { input }));
    expect(valueWith(typed)).toBeGreaterThan(0);
    for (const cells of [table, saved, mapCells(table, (cell) => cell || 0)])
      expect(valueWith(cells)).toBe(valueWith(typed));
  });

  test.each([
    ["serials", (rows) => mapCells(rows, serial)],
    [
      "newest first under titles",
      ([header, ...rows]) => [["Prices"], ["As of", "2025-01-05"], [], header, ...rows.reverse()],
    ],
    [
      "dates day first and decimal commas",
      (rows) => mapCells(rows, (cell) => cell && dayFirst(cell).replace(".", ",")),
    ],
    [
      "blanks as 0, a margin and padding",
      (rows) => [...rows, [0, 0]].map((row) => [0, ...row.map((cell) => cell ?? 0)]),
    ],
    ["a repeated row and a footer", (rows) => [...rows, rows[5], ["Source: a broker"]]],
  ])("reads %s", (_, retype) => {
    for (const range of [spotRange, curveRange]) expect(modelOf(retype(range))).toEqual(modelOf(range));
  });

  test("takes a blank for a gap, and says what it did with a spike", () => {
    const without = modelOf(spotRange.toSpliced(50, 1));
    expect(modelOf(withCell(spotRange, 50, 1, null))).toEqual(without);
    expect(modelOf(withCell(spotRange, 50, 1, 30.72))).toEqual(without);
    expect(notesOf(withCell(spotRange, 50, 1, 30.72))).toMatch(`The largest: 30.72 on ${spotRange[50][0]}.`);
  });

  test("a spot price of 0 gives the normal model and a warning, or is a blank if lognormal is asked for", () => {
    const range = withCell(spotRange, 50, 1, 0);
    expect(modelOf(range).at(-1)).toBe("normal");
    expect(notesOf(range)).toMatch(/Row 51 of the history .* has a price of 0/);
    expect(modelOf(range, "Distribution", "lognormal")).toEqual(modelOf(spotRange.toSpliced(50, 1)));
  });

  test("From and To choose the dates, both included, and still name a contract's ends", () => {
    for (const range of [spotRange, curveRange]) {
      expect(modelOf(range, "From", range[10][0], "To", range[70][0])).toEqual(
        modelOf([range[0], ...range.slice(10, 71)]),
      );
    }
    const renamed = mapCells(contract, (cell) => ({ Start: "From", End: "Until" })[cell] ?? cell);
    expect(call("INTRINSIC", renamed, curve, "To", "2024-12-31")).toBe(
      call("INTRINSIC", contract, curve, "End", "2024-12-31"),
    );
  });

  test("with Spikes fit gives a model with jumps that the other functions take", () => {
    const spiky = withJumps(spot, { jumpRate: 20, jumpSize: 0.3, jumpReversion: 100 }, 1);
    const { model } = calibrateToSpot(spiky, { spikes: "fit" });
    const typed = Object.entries({
      Volatility: model.volatility,
      "Mean reversion": model.meanReversion,
      "Jump rate": model.jumpRate,
      "Jump size": model.jumpSize,
      "Jump reversion": model.jumpReversion,
    });
    const understood = (cells) => call("CHECK", contract, curve, cells, ...SHORT);
    expect(understood(call("CALIBRATE", spotCells(spiky), "Spikes", "fit"))).toEqual(understood(typed));
    expect(understood(typed)).toEqual(expect.arrayContaining([["Status", "OK"], typed[3]]));
    expect(call("CALIBRATE", spotRange, "Spikes", "fit").map((row) => row.slice(0, 2))).toContainEqual([
      "Jump rate",
      0,
    ]);
    expect(refusal("CALIBRATE", curveRange, "Spikes", "fit")).toMatch(/Spikes is for spot prices/);
  });

  test("reads hourly prices, and says what it took out", () => {
    const hourly = hourlyHistory({ volatility: 8, meanReversion: 500 }, FIRST, 21, 1);
    const range = [
      ["Date", "Hour", "Price"],
      ...hourly.map(({ day, minute, price }) => [isoDate(day), minute / 60 + 1, price]),
    ];
    expect(modelOf(range)).toEqual(Object.values(calibrateToSpot(hourly).model));
    expect(notesOf(range)).toMatch(/shape of the day and the week was taken out/);
  });

  const flat = (rows) => mapCells(rows, (cell) => (typeof cell === "number" ? 3 : cell));
  const growing = spotCells(spot.map(({ day }) => ({ day, price: Math.exp((day - FIRST) / 1000) })));
  const zigzag = spotCells(spot.map(({ day }, k) => ({ day, price: 3 + (k % 2) })));
  const headed = (name) =>
    curveRange.with(
      0,
      curveRange[0].map((cell, k) => (k ? name(k) : cell)),
    );
  test.each([
    [/too short: .* at least 30 prices, and it has 11/, spotRange.slice(0, 12)],
    [/too short: .* at least 30 trade dates/, curveRange.slice(0, 12)],
    [/too flat/, flat(spotRange)],
    [/too flat/, flat(curveRange)],
    [/trend and season explain all/, growing],
    [/too fast to measure/, zigzag],
    [/two different rows for 2023-01-02/, [...spotRange, ["2023-01-02", 9]]],
    [/Row 4 of the history holds "#N\/A" where a price/, withCell(spotRange, 3, 1, "#N/A")],
    [/Row 4 of the history holds "tbc" where a price/, withCell(curveRange, 3, 2, "tbc")],
    [/Row 2 of the history holds "2023-02-30" where a trade date/, withCell(curveRange, 1, 0, "2023-02-30")],
    [/"Spot" where a delivery with its year should be. Head column 2/, withCell(curveRange, 0, 1, "Spot")],
    [/"NG1" where a delivery with its year/, headed((k) => `NG${k}`)],
    [/over by their date/, headed((k) => `NG${String(k).padStart(2, "0")}`)],
    [/"Mar-23" and "2023-03" .* Keep one column/, withCell(curveRange, 0, 1, "Mar-23")],
    [/could be a price or a blank/, mapCells(withCell(withCell(curveRange, 3, 2, -1), 5, 2, 0), (cell) => cell ?? 0)],
    [/-1 on 2023-01-04, which a lognormal/, withCell(spotRange, 3, 1, -1), "Distribution", "lognormal"],
    [/leave none of the history, which runs from 2023-01-02/, spotRange, "From", "2030-01-01"],
    [/From \(2024-01-01\) is after To/, spotRange, "From", "2024-01-01", "To", "2023-06-01"],
    [/CALIBRATE does not use Volatility/, spotRange, "Volatility", 0.5],
    [/looks like curves/, curveRange[0].map((_, k) => curveRange.map((row) => row[k]))],
    [/a trade date at the start of each row/, curveRange.map(([date, ...prices]) => [...prices, date])],
    [/holds no date/, spot.map(({ price }) => [price])],
  ])("refuses with %s", (message, ...args) => expect(refusal("CALIBRATE", ...args)).toMatch(message));
});

describe("BACKTEST", () => {
  const store = Object.entries({
    Start: "2026-04-01",
    End: "2026-06-30",
    "Valuation date": "2026-03-26",
    Capacity: 300,
    "Injection rate": 10,
    "Withdrawal rate": 10,
    "End inventory": 0,
    "Bid-ask spread": 0.1,
  });
  const history = [
    ["Trade date", "Apr-26", "May-26", "Jun-26"],
    ["2026-03-25", 9, 1, 9],
    ["2026-03-26", 2, 3, 4],
    ["2026-03-30", null, 4.05, 4],
    ["2026-04-10", null, 5, 4],
    ["2026-04-13", null, 4, 4.5],
    ["2026-05-10", null, null, 1],
    ["2026-07-01", null, null, 1],
  ];
  const rounded = (table) => mapCells(table, (cell) => (typeof cell === "number" ? Number(cell.toFixed(9)) : cell));

  test("moves the sale between the months still quoted, and keeps April's purchase", () => {
    const expected = [
      ["Date", "Locked in", "Gain", "Inventory"],
      ["2026-03-26", 570, 0, 0],
      ["2026-03-30", 585, 15, 0],
      ["2026-04-10", 585, 0, 100],
      ["2026-04-13", 735, 150, 130],
      ["2026-05-10", 735, 0, 300],
    ];
    expect(rounded(call("BACKTEST", store, history))).toEqual(expected);
    expect(
      rounded(
        call(
          "BACKTEST",
          store,
          mapCells(history, (cell) => serial(cell ?? 0)),
        ),
      ),
    ).toEqual(expected);
  });

  test("starts from that day's INTRINSIC, and never loses", () => {
    const tiers = [
      ["Fill", "Injection rate", "Withdrawal rate"],
      [0, 10, 4],
      [0.5, 6, 10],
    ];
    const pairs = [
      "Start",
      "2023-02-01",
      "End",
      "2023-05-15",
      "Valuation date",
      "2023-01-02",
      "Interest rate",
      0.05,
      "Ratchets",
      tiers,
      "Ratchet type",
      "step",
      "Max cycles",
      1,
      "Price scale",
      2,
    ];
    const rows = records(call("BACKTEST", store, curveRange, ...pairs));
    expect(rows.map((row) => row.Date)).toEqual(curves.map(({ day }) => isoDate(day)));
    expect(rows[0]["Locked in"]).toBe(call("INTRINSIC", store, curveRange.slice(0, 2), ...pairs));
    expect(Math.min(...rows.map((row) => row.Gain))).toBe(0);
    expect(rows.at(-1)["Locked in"]).toBeGreaterThan(rows[0]["Locked in"]);
  });

  test("shows a swing's volume taken", () => {
    const swing = [...store.slice(0, 3), ["Type", "swing"], ["Strike", 3.5], ["Daily max", 1]];
    expect(records(rounded(call("BACKTEST", swing, history))).at(-1)).toMatchObject({ Gain: 75, Taken: 10 });
  });

  test("starts on the next trade date if the market was closed before any flow", () => {
    const pairs = ["Start", "2026-05-01", "Valuation date", "2026-04-11"];
    expect(rounded(call("BACKTEST", store, history, ...pairs))[1]).toEqual(["2026-04-13", 120, 0, 0]);
  });

  test.each([
    [/no prices on 2026-04-01, the valuation date. .* such as 2026-03-26/, history, "Valuation date", ""],
    [/On 2026-03-30, .* no price for delivery on 2026-04-01/, history, "Valuation date", "2026-03-30"],
    [/No trade date quotes every remaining delivery/, history, "End", "2026-07-31"],
    [/needs a history of curves/, spotRange],
    [/BACKTEST does not use Shape/, history, "Shape", "smooth"],
  ])("refuses with %s", (message, ...args) => expect(refusal("BACKTEST", store, ...args)).toMatch(message));
});
