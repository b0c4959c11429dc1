// Each formula of the tutorial runs on the example that the page last named, and must give the table below it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { STORAGE } from "../../dist/node";
import { cellAddress, EXAMPLES, rowsIn } from "../../src/examples";
import { valueOf } from "../../src/examples/formula/expression";
import { tokensOf } from "../../src/examples/formula/tokens";

const page = readFileSync(join(__dirname, "../../docs/tutorial.md"), "utf8");
const FORMULA_AND_TABLE = /^```text\n=(.*)\n```\n\n((?:\|.*\n)+)/gm;

const cases = Array.from(page.matchAll(FORMULA_AND_TABLE), ({ 1: formula, 2: table, index }) => {
  const [, name] = [...page.slice(0, index).matchAll(/the example \*\*(.*?)\*\*/g)].at(-1);
  const cellsOf = (line) => line.split(/\s*\|\s*/).slice(1, -1);
  const [header, , ...rows] = table.replaceAll("`", "").trim().split("\n").map(cellsOf);
  return { formula, example: EXAMPLES.find((example) => example.name === name), header, rows };
});

function workbookOf({ cells, names }) {
  const values = new Map(cells.map((cell) => [cellAddress(cell), cell.value]));
  return {
    call: (id, args) => STORAGE[id](...args),
    read: ({ target }) =>
      rowsIn(names.find(({ name }) => name === target).area).map((row) =>
        row.map((cell) => values.get(cellAddress(cell)) ?? null),
      ),
  };
}

/** A number may be off by one in its last digit shown. Zeros that end a whole number after its third digit are rounding. */
function agrees(actual, shown) {
  if (typeof actual !== "number") return actual === shown;
  if (/^\d{4}-\d\d/.test(shown)) return new Date(Date.UTC(1899, 11, 30 + actual)).toISOString().startsWith(shown);
  const text = shown.replaceAll(",", "").replace("−", "-");
  if (text.startsWith("under ")) return actual > 0 && actual < Number(text.slice(6));
  const [, sign, whole, decimals = "", percent] = /^(-?)(\d+)(?:\.(\d+))?(%?)$/.exec(text) ?? [];
  if (whole === undefined) return false;
  const lastDigit = decimals ? 10 ** -decimals.length : 10 ** /0*$/.exec(whole.slice(3))[0].length;
  return Math.abs(actual * (percent ? 100 : 1) - Number(`${sign}${whole}.${decimals}`)) < lastDigit;
}

test("every formula that stands alone has a table", () => {
  expect(cases.length).toBeGreaterThan(10);
  expect(cases).toHaveLength(page.match(/^```text\n=/gm).length);
});

test.each(cases)("=$formula", async ({ formula, example, header, rows }) => {
  const result = await valueOf(tokensOf(formula), workbookOf(example));
  const table = Array.isArray(result) ? result : [["Result", result]];
  // The page may leave out rows and columns. It heads a list of labels and values with words of its own.
  const isList = ["Row", "Term"].includes(header[0]);
  const columns = isList ? [0, 1] : header.map((name) => table[0].findIndex((cell) => agrees(cell, name)));
  const found = rows.map((shown) => {
    const row = table.find((cells) => agrees(cells[columns[0]], shown[0]));
    return columns.map((column, k) => (agrees(row?.[column], shown[k]) ? shown[k] : row?.[column]));
  });
  expect(found).toEqual(rows.map((shown) => shown.slice(0, columns.length)));
});
