// The build has worked out every formula for the example workbook, so their results are read from there.
import { Calculator } from "../../dist/node/jobs/calculator";
import { threads } from "../../dist/node/node/threads";
import { addressOf, areaOf, cellAddress, EXAMPLES, freeSheetName, positionsIn } from "../../src/examples";
import { calculate } from "../../src/generate/calculate";
import { book } from "../support/exampleWorkbook";
import { REFERENCE } from "../support/henryHub";

const calculator = new Calculator(threads());
const keysIn = (area) => positionsIn(area).map(cellAddress);
const filledKeys = ({ cells }) => cells.flatMap((cell) => (cell.spill ? keysIn(cell.spill) : cellAddress(cell)));
const valuesOf = (name) => (address) => book.Sheets[name][address]?.v;

describe.each(EXAMPLES)("$name", (example) => {
  const value = valuesOf(example.name);

  test("has a result in every formula's cells, and words only where a table has labels", () => {
    const formulas = example.cells.filter((cell) => cell.formula);
    const figures = formulas.flatMap(({ spill, ...cell }) =>
      spill
        ? keysIn({ row: spill.row + 1, column: spill.column + 1, rows: spill.rows - 1, columns: spill.columns - 1 })
        : cellAddress(cell),
    );
    expect(figures.length).toBeGreaterThan(100);
    expect(figures.filter((key) => !Number.isFinite(value(key)) && value(key) !== "done")).toEqual([]);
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
