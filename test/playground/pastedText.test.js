import { readPasted } from "../../src/playground/entry/pastedText";

const cellsOf = (text, isTable = false) =>
  readPasted(text, isTable).rows.map((row) => row.map(({ value, formula }) => formula ?? value));

// prettier-ignore
test.each([
  ["tabs", "Apr-26\t1.835\r\nMay-26\t\r\n", [["Apr-26", 1.835], ["May-26", undefined]]],
  ["commas", "Delivery,Price\n2026-04-01,1.835", [["Delivery", "Price"], [46113, 1.835]]],
  ["semicolons", "Q2 26;1,835\nQ3 26;1.975", [["Q2 26", 1.835], ["Q3 26", 1975]]],
  ["aligned columns", "Apr 26    2.5\nMay 26   -2.6", [["Apr 26", 2.5], ["May 26", -2.6]]],
  ["dates that read two ways", "01/04/2026\t2.5\n04.2026\t2.6", [["01/04/2026", 2.5], ["04.2026", 2.6]]],
  ["a date that does not exist", "2026-02-30", [["2026-02-30"]]],
  ["a column with thousands", "1,000,000\n6,000\n0.02\n5%", [[1e6], [6000], [0.02], [0.05]]],
  ["a column with decimal commas", "Preis\n1,835\n2,5", [["Preis"], [1.835], [2.5]]],
  ["units", "Capacity\t5 GWh\nCost\t0.5", [["Capacity", "5 GWh"], ["Cost", 0.5]]],
  ["a sentence", "Buy low, sell high", [["Buy low, sell high"]]],
  ["formulas", "=STORAGE.PHI(1, A1)\n=SUM(1,2)", [["=STORAGE.PHI(1, A1)"], ["=SUM(1,2)"]]],
])("reads %s", (_, text, cells) => {
  expect(cellsOf(text)).toEqual(cells);
});

test("never splits a spreadsheet's single column", () => {
  expect(cellsOf("Apr 1, 2026\nApr 2, 2026", true)).toEqual([["Apr 1, 2026"], ["Apr 2, 2026"]]);
});

test.each([
  ["nothing decides the mark", "Apr\t1,835\nMay\t1,975", "1,835"],
  ["the marks disagree", "Apr\t1,8\nMay\t1.9", "1,8"],
  ["text beside them needs their evidence", "Cost\t0,5\nCapacity\t1.500 MWh", "0,5"],
])("leaves numbers as text, and says so, where %s", (_, text, doubtful) => {
  expect(readPasted(text, false).doubtful).toBe(doubtful);
  expect(cellsOf(text).flat().join("\t")).toBe(text.replace("\n", "\t"));
});

test("refuses a quotation mark without its partner, which would swallow the rows after it", () => {
  expect(() => readPasted('"Apr\t1\nMay\t2', false)).toThrow(/quotation mark/);
});
