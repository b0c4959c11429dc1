import { FUNCTIONS } from "../../src/sheet/functions";
import { numberFormat, numberFormatsOf } from "../../src/sheet/kinds";

test.each([
  ["date", [45383, 45384], "yyyy-mm-dd"],
  ["date", [45383, 45383.25], "yyyy-mm-dd hh:mm"],
  ["price", [1.835, 3.7], "#,##0.000"],
  ["price", [35, 120], "#,##0.00"],
  ["money", [1437897.03, -2], "#,##0"],
  ["money", [523.4], "#,##0.00"],
  ["volume", [0, 12], "#,##0"],
  ["volume", [0.25, -0.95], "#,##0.0000"],
  ["number", [0.00123], "#,##0.000000"],
  ["input", [0.0125], "General"],
])("a %s such as %j has the format %s", (kind, values, format) => {
  expect(numberFormat(kind, values)).toBe(format);
});

test("a column has one format, a labelled row its own, and text none", () => {
  const greeks = [
    ["Month", "Delta"],
    [45383, -179000.5],
    [45413, 0.5],
    ["Total", -179000],
  ];
  expect(numberFormatsOf(FUNCTIONS.GREEKS, greeks)).toEqual([
    [undefined, undefined],
    ["mmm yyyy", "#,##0"],
    ["mmm yyyy", "#,##0"],
    [undefined, "#,##0"],
  ]);
  const decision = [
    ["Action", "Inject"],
    ["Volume", 8000],
    ["Trigger", 2.7131],
  ];
  expect(numberFormatsOf(FUNCTIONS.DECISION, decision).map(([, format]) => format)).toEqual([
    undefined,
    "#,##0",
    "#,##0.000",
  ]);
  expect(numberFormatsOf(FUNCTIONS.TRIGGER, 2.5581)).toEqual([["#,##0.000"]]);
});

test("a grid's axes have the kinds of their terms", () => {
  const grid = [
    ["Volatility \\ End", 45747],
    [0.6, 220069.4],
  ];
  expect(numberFormatsOf(FUNCTIONS.GRID, grid)).toEqual([
    [undefined, "yyyy-mm-dd"],
    ["General", "#,##0"],
  ]);
});
