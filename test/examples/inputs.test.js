// The named ranges of the examples and templates, as each build of Excel passes them.
import { STORAGE } from "../../dist/node";
import { cellAddress, EXAMPLES, rowsIn, TEMPLATES } from "../../src/examples";

const BLANKS = [null, "", 0];

/** The contract, curve and model ranges. */
function rangesOf({ cells, names }, blank) {
  const typed = new Map(cells.map((cell) => [cellAddress(cell), cell.value]));
  return ["Contract", "Curve", "Model"].map((wanted) => {
    const { area } = names.find(({ name }) => name === wanted);
    return rowsIn(area).map((row) => row.map((at) => typed.get(cellAddress(at)) ?? blank));
  });
}

const findings = async (ranges) =>
  (await STORAGE.CHECK(...ranges)).filter(([label]) => ["Status", "Warning"].includes(label));

// The paper's curve is formulas, which the built workbook has worked out.
describe.each(EXAMPLES.filter(({ name }) => name !== "The paper's example"))("$name", (example) => {
  test("means the same, with no warning, however blanks are passed", async () => {
    const values = [];
    for (const blank of BLANKS) {
      const [contract, curve, model] = rangesOf(example, blank);
      expect(await findings([contract, curve])).toEqual([["Status", "OK"]]);
      values.push([await STORAGE.INTRINSIC(contract, curve), await STORAGE.VOLS(contract, curve, model)]);
    }
    expect(values).toEqual(BLANKS.map(() => values[0]));
  });

  test.each([null, 0])("reads a term in the row under its contract, where a blank is %j", async (blank) => {
    const [contract, curve] = rangesOf(example, blank);
    const withTerm = contract.with(
      contract.findIndex(([label]) => label === blank),
      ["Payment day", 25, blank],
    );
    expect(await STORAGE.CHECK(withTerm, curve)).toContainEqual(["Payment day", 25]);
  });
});

const ANSWERS = {
  Start: "2027-04-01",
  End: "2027-04-02",
  Capacity: 10,
  "Injection rate": 10,
  "Withdrawal rate": 10,
  Power: 10,
  "Round-trip efficiency": 1,
  Strike: 2,
  "Daily max": 10,
  Volatility: 0.5,
  "Mean reversion": 5,
};

describe.each(TEMPLATES)("$name", (template) => {
  const filledIn = (blank, left) => {
    const [contract, curve, model] = rangesOf(template, blank);
    for (const row of [...contract, ...model]) if (row[1] === "?" && row[0] !== left) row[1] = ANSWERS[row[0]];
    curve.splice(1, 2, ["2027-04-01", 2, blank], ["2027-04-02", 3, blank]);
    return [contract, curve, model];
  };

  test.each(BLANKS)("has a value once it is filled in, where a blank is %j", async (blank) => {
    const [contract, curve] = filledIn(blank);
    expect((await findings(filledIn(blank)))[0]).toEqual(["Status", "OK"]);
    expect(await STORAGE.INTRINSIC(contract, curve)).toBeCloseTo(10, 9);
  });

  test("names any required term that is left out, rather than take it for 0", async () => {
    const [contract, , model] = rangesOf(template, 0);
    const required = [...contract, ...model].filter(([, value]) => value === "?").map(([label]) => label);
    expect(required.length).toBeGreaterThan(4);
    for (const label of required) expect((await findings(filledIn(0, label)))[0][1]).toContain(`${label} is "?"`);
  });

  test("offers each choice in a list, and has no term beside a blank", () => {
    const typed = new Map(template.cells.map((cell) => [cellAddress(cell), cell.value]));
    expect(template.dropDowns.length).toBeGreaterThan(1);
    for (const { area, choices } of template.dropDowns) expect(choices).toContain(typed.get(cellAddress(area)));
    const [contract, , model] = rangesOf(template, null);
    expect([...contract, ...model].filter(([label, value]) => label !== null && value === null)).toEqual([]);
  });
});
