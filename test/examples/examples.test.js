// The build has worked out every formula for the example workbook, so their results are read from there.
import { Calculator } from "../../dist/node/jobs/calculator";
import { threads } from "../../dist/node/node/threads";
import { addressOf, areaOf, cellAddress, EXAMPLES, freeSheetName, positionsIn, rowsIn } from "../../src/examples";
import { calculate } from "../../src/generate/calculate";
import { book } from "../support/exampleWorkbook";
import { REFERENCE } from "../support/henryHub";

const calculator = new Calculator(threads());
const WORD_ROWS = ["Status", "Action", "Engine", "Version"];
const keysIn = (area) => positionsIn(area).map(cellAddress);
const filledKeys = ({ cells }) => cells.flatMap((cell) => (cell.spill ? keysIn(cell.spill) : cellAddress(cell)));
const valuesOf = (name) => (address) => book.Sheets[name][address]?.v;

describe.each(EXAMPLES)("$name", (example) => {
  const value = valuesOf(example.name);

  test("has a result in every formula's cells, and words only where a table has labels", () => {
    const figures = example.cells
      .filter((cell) => cell.formula)
      .flatMap(({ spill, ...cell }) =>
        spill
          ? positionsIn({ ...spill, column: spill.column + 1, columns: spill.columns - 1 }).slice(
              spill.columns > 2 ? spill.columns - 1 : 0,
            )
          : cell,
      );
    const isOfWords = (cell) => WORD_ROWS.includes(value(cellAddress({ ...cell, column: cell.column - 1 })));
    const others = figures.filter((cell) => !Number.isFinite(value(cellAddress(cell))) && !isOfWords(cell));
    expect(figures.length).toBeGreaterThan(100);
    // A month that is under way has no volatility.
    expect(others.map(cellAddress)).toEqual(example.name === "A day on the desk" ? ["F52"] : []);
  });

  test("leaves room for its spills and its charts", () => {
    const keys = [...filledKeys(example), ...example.charts.flatMap(({ area }) => keysIn(area))];
    expect(keys).toHaveLength(new Set(keys).size);
  });

  test("shows a value and a chart of moving figures within 20 rows and 1,000 pixels", () => {
    const [{ area, categories, series }] = example.charts;
    const width = example.columnWidths.slice(0, area.column + area.columns).reduce((sum, pixels) => sum + pixels);
    expect([value("E6"), value("F6") > 0, area.row + area.rows <= 20, width <= 1000]).toEqual([
      "Intrinsic",
      true,
      true,
      true,
    ]);
    for (const { name, values } of series) {
      expect([value(cellAddress({ ...values, row: values.row - 1 })), values.rows]).toEqual([name, categories.rows]);
    }
    expect(new Set(keysIn(series[0].values).map(value)).size).toBeGreaterThan(1);
  });

  test("gives every number a format", () => {
    const formatted = new Set(example.formats.flatMap(({ area, format }) => (format.numberFormat ? keysIn(area) : [])));
    expect(filledKeys(example).filter((key) => typeof value(key) === "number" && !formatted.has(key))).toEqual([]);
  });
});

test("the seasonal store is the Henry Hub example, and its grid holds its own time value", () => {
  const value = valuesOf("Seasonal storage");
  expect(value("F6")).toBeCloseTo(REFERENCE.intrinsic, 4);
  expect([value("E27"), value("H25"), value("H27")]).toEqual([0.9, 8, value("F7")]);
});

test("in the paper's example the closed form is within 10% of the best policy", () => {
  const value = valuesOf("The paper's example");
  expect(value("F11")).toBeCloseTo((730 * (20 * 0.2) ** 2 * 0.120675) / (8 * Math.PI * 2), 2);
  expect(Math.abs(value("F13") / value("F11") - 1)).toBeLessThan(0.1);
});

/** The cells of a sheet's column E and those beside them, from the row of a label on. */
function rowsFrom(name, label, rows, columns) {
  const value = valuesOf(name);
  const row = Array.from({ length: 99 }, (_, k) => value(`E${k + 1}`)).indexOf(label);
  return rowsIn({ row, column: 4, rows, columns }).map((cells) => cells.map(cellAddress).map(value));
}

test("the pipeline's monthly limit binds, and its summary is net of twelve fees", () => {
  const byMonth = new Map();
  for (const [day, , , withdrawal] of rowsFrom("Pipeline storage", "Date", 367, 4).slice(1)) {
    const month = new Date(Date.UTC(1899, 11, 30 + day)).getUTCMonth();
    byMonth.set(month, (byMonth.get(month) ?? 0) + withdrawal);
  }
  expect(Math.max(...byMonth.values())).toBeCloseTo(300000, 3);
  const summary = Object.fromEntries(rowsFrom("Pipeline storage", "Value", 9, 2));
  // Half a year's interest at 4%, on average.
  expect(summary["Fixed fees"] / (12 * 60000)).toBeCloseTo(Math.exp(-0.02), 3);
  expect(summary["Break-even fee"]).toBeGreaterThan(12 * 60000);
});

test("the indexed swing's intrinsic value is its discount on the most that it may take", () => {
  expect(valuesOf("Indexed swing")("F6")).toBeCloseTo(0.1 * 6 * 25000, 4);
});

test("the battery buys at its power, and stays within its daily cycles", () => {
  const plan = rowsFrom("Battery", "Date", 97, 6).slice(1);
  const injected = [0, 1, 2, 3].map((day) => plan.slice(24 * day, 24 * day + 24).reduce((sum, row) => sum + row[2], 0));
  expect(Math.max(...injected)).toBeCloseTo(1.5 * 100, 6);
  expect(Math.max(...plan.map((row) => Math.abs(row[5])))).toBeCloseTo(50, 6);
});

test("on the desk the model meets its quoted volatilities", () => {
  const volatilities = rowsFrom("A day on the desk", "Month", 9, 2).map(([, volatility]) => volatility);
  expect([3, 5, 7].map((row) => volatilities[row])).toEqual(
    [0.48, 0.44, 0.42].map((quote) => expect.closeTo(quote, 6)),
  );
});

test.each([
  [{ formula: "=STORAGE.PHI(-1)" }, /Slip, A1: =STORAGE.PHI\(-1\) failed. InputError/],
  [{ formula: "=STORAGE.PHI(1)", spill: areaOf("A1:B3") }, /has 1 × 1 cells, and its room 3 × 2/],
])("an example with %j is not calculated", (cell, message) =>
  expect(calculate({ name: "Slip", names: [], cells: [{ row: 0, column: 0, ...cell }] }, calculator)).rejects.toThrow(
    message,
  ),
);

test("a new sheet takes a name that no sheet has, in any case", () => {
  expect(freeSheetName("Swing", ["Sheet1"])).toBe("Swing");
  expect(freeSheetName("Swing", ["SWING", "swing 2"])).toBe("Swing 3");
});

test("addresses go on from Z to AA", () => {
  expect(areaOf("$Z$2:AB10")).toEqual({ row: 1, column: 25, rows: 9, columns: 3 });
  expect(addressOf(areaOf("Z2:BA10"), "$")).toBe("$Z$2:$BA$10");
});
