import { readCall } from "../../src/pane/call";

const CELLS = { B1: [[4]], B2: [[""]], B3: [["5"]] };
const workbook = {
  read: (reference) => CELLS[reference.target] ?? [[reference]],
  call: async (id, args) => ({ id, args }),
};
const argumentOf = async (source) => (await readCall(`=STORAGE.PHI(${source})`, workbook)).args[0];

test.each([
  "=SUM(A1:A2)",
  "STORAGE.PHI(1)",
  '="STORAGE.PHI(1)"',
  "=STORAGE.NOSUCH(1)",
  "=MY.STORAGE.PHI(1)",
  "='STORAGE.PHI(1)'!A1",
])("%s has no call", async (formula) => expect(await readCall(formula, workbook)).toBeUndefined());

test.each([
  "=storage.phi(1)",
  "=_xldudf_STORAGE_PHI(1)",
  "=@STORAGE.PHI( 1 )",
  "=IFERROR(2*STORAGE.PHI(1),STORAGE.PHI(2))",
])("%s calls PHI on 1", async (formula) => expect(await readCall(formula, workbook)).toEqual({ id: "PHI", args: [1] }));

test("arguments that are left out keep their places", async () => {
  expect((await readCall('=STORAGE.CHECK(1,,"a,b)",)', workbook)).args).toEqual([1, null, "a,b)", null]);
});

test.each([
  ['"say ""no"""', 'say "no"'],
  ["true", true],
  ["#N/A", "#N/A"],
  ["60%", 0.6],
  ["1.5E+3", 1500],
  ["-.5", -0.5],
  [
    '{1,-2;"a",TRUE}',
    [
      [1, -2],
      ["a", true],
    ],
  ],
  ["10-B1-3", 3],
  ["1+2*B1", 9],
  ["(1+2)*-B1/2", -6],
  ["B1*50%-1", 1],
  // Excel negates before it raises, and raises from the left.
  ["-2^2", 4],
  ["2^3^2", 64],
  ["DATE(2024,4,1)+1", 45384],
  ["STORAGE.CALIBRATE(B1)", { id: "CALIBRATE", args: [[[4]]] }],
])("%s is %j", async (source, value) => expect(await argumentOf(source)).toEqual(value));

test.each([
  ["$A$1:B$9", { target: "$A$1:B$9" }],
  ["Data!A:B", { sheet: "Data", target: "A:B" }],
  ["'Bob''s (a,b)'!2:3", { sheet: "Bob's (a,b)", target: "2:3" }],
  ["E5#", { target: "E5#" }],
  ["Prämie_2.a", { target: "Prämie_2.a" }],
  ["Prices[[From]:[Mid, €]]", { target: "Prices[[From]:[Mid, €]]" }],
])("%s is read from the workbook", async (source, reference) =>
  expect(await argumentOf(source)).toEqual([[reference]]),
);

test.each([
  "SUM(A1:A3)",
  "B1&B1",
  "B1>1",
  "B2+1",
  "B3*2",
  "A1:A3*2",
  "1/0",
  "@A1:A3",
  "A1:B2 B1:C2",
  "(A1,B1)",
  "[Book2.xlsx]Sheet1!A1",
  "Sheet1:Sheet3!A1",
  "[@Price]",
  "DATE(26,4,1)",
])("%s is refused and quoted, not guessed", (source) =>
  expect(argumentOf(source)).rejects.toThrow(`cannot work out argument 1, ${source}. Put that in cells of its own`),
);

test.each([
  ["=LET(Curve,A1:B2,STORAGE.CURVE(Curve))", /LET or LAMBDA/],
  ['=STORAGE.TRIGGER(A,B,"On",DATE(2026,5,1),"Date system",1904)', /1904 date system/],
  ["=STORAGE.PHI(1", /closing bracket/],
])("%s is refused", (formula, message) => expect(readCall(formula, workbook)).rejects.toThrow(message));
