import { outermostCall } from "../../src/examples/formula/expression";
import { isScalar, movedFormula, namesIn, storedFormula, typedFormula } from "../../src/workbook/formulas";

test.each([
  ['=STORAGE.PHI(1, "STORAGE.PHI(")', '_xldudf_STORAGE_PHI(1, "STORAGE.PHI(")'],
  ["=SUM(SORT(UNIQUE('My SORT(s'!A1:A9)))", "SUM(_xlfn._xlws.SORT(_xlfn.UNIQUE('My SORT(s'!A1:A9)))"],
  ["=LET(x, 2, y, x, x*y) + x", "_xlfn.LET(_xlpm.x, 2, _xlpm.y, _xlpm.x, _xlpm.x*_xlpm.y) + x"],
  ["=MAP(A1:A2, LAMBDA(p, p*Cap))", "_xlfn.MAP(A1:A2, _xlfn.LAMBDA(_xlpm.p, _xlpm.p*Cap))"],
  ["=SUM(Deal!E5#)", "SUM(_xlfn.ANCHORARRAY(Deal!E5))"],
  ["=@Prices+@INDEX(A:A, 1)", "_xlfn.SINGLE(Prices)+_xlfn.SINGLE(INDEX(A:A, 1))"],
  ["=_xlfn.NEWEST(1)", "_xlfn.NEWEST(1)"],
  ["=IF(A1<>1.5E-3, #N/A, {1,2;3,4})", "IF(A1<>1.5E-3, #N/A, {1,2;3,4})"],
])("%s is stored as %s, and read back", (typed, stored) => {
  expect([storedFormula(typed), typedFormula(stored)]).toEqual([stored, typed]);
});

test("references to what no file written here holds are stored as #REF!", () => {
  expect(storedFormula(`=SUM(Prices[Mid])+[1]Sheet1!A1+'[1]A b'!A1&"[x]"`)).toBe('SUM(#REF!)+#REF!+#REF!&"[x]"');
});

test("a filled formula moves its relative references, and nothing that only looks like one", () => {
  expect(movedFormula(`LOG10(Z1)+$AB12+AB$12+$A$1+SUM(Q1!A1:B$2,A:$B,1:$12)+"A1"+Tax2024_`, 2, 1)).toBe(
    `LOG10(AA3)+$AB14+AC$12+$A$1+SUM(Q1!B3:C$2,B:$B,3:$12)+"A1"+Tax2024_`,
  );
});

test("only arithmetic on single cells is safe from Excel's implicit intersection", () => {
  expect(["=A1*Deal!$B$2+1", "=A1:A2*2", "=Prices", "=SUM(A1)", "={1,2}"].filter(isScalar)).toEqual([
    "=A1*Deal!$B$2+1",
  ]);
});

test("names are told from addresses, functions, variables and text", () => {
  expect(namesIn('=LET(x, A1:B2, STORAGE.VALUE(Contract, Swing!Curve, x, "Model", TRUE, $C$3))')).toEqual([
    "Contract",
    "Swing!Curve",
  ]);
});

test("a result keeps its function's formats only if nothing is done to it", () => {
  const formulas = ["=storage.phi((1))", "=STORAGE.PHI(1)/STORAGE.PHI(2)", "=TRANSPOSE(STORAGE.CURVE(Curve))", "="];
  expect(formulas.map(outermostCall)).toEqual(["PHI", undefined, undefined, undefined]);
});
