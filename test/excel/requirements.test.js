// Holds each Office.js member that the add-in names against Microsoft's reference, which its type declarations carry.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { EXCEL_API } from "../../src/excel/pane/requirements";

const ROOT = join(__dirname, "../..");

/** By name, such as "Range.formulas": its documentation. Properties loaded by name are also read, so they are here. */
function officeMembers() {
  const folder = join(ROOT, "src/excel");
  const sources = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(folder, name));
  // Office's types reach no other folder, so imports need not be followed.
  const options = { strict: true, noResolve: true, lib: ["lib.es2022.d.ts"], types: [] };
  const program = ts.createProgram([...sources, join(ROOT, "node_modules/@types/office-js/index.d.ts")], options);
  const checker = program.getTypeChecker();
  const members = new Map();
  function note(symbol) {
    const declaration = symbol?.declarations?.[0];
    if (!declaration?.getSourceFile().fileName.includes("@types/office-js")) return;
    const owner = ts.findAncestor(declaration.parent, (node) => node.name);
    members.set(`${owner.name.text}.${symbol.name}`, (declaration.jsDoc ?? []).map((doc) => doc.getText()).join());
  }
  function visit(node) {
    if (ts.isPropertyAccessExpression(node)) note(checker.getSymbolAtLocation(node.name));
    if (ts.isBindingElement(node))
      note(checker.getTypeAtLocation(node.parent).getProperty((node.propertyName ?? node.name).getText()));
    ts.forEachChild(node, visit);
  }
  program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.includes("/src/excel/"))
    .forEach(visit);
  return members;
}

const members = officeMembers();
const minor = (version) => Number(version.split(".")[1]);
const setOf = (text) => /\[Api set: (.*?)\]/.exec(text)?.[1];

test("the newest set that the pane uses is the one that it asks for", () => {
  const sets = [...members.values()].map(setOf).filter(Boolean);
  expect(sets.length).toBeGreaterThan(60);
  expect(sets.filter((set) => !/^ExcelApi 1\.\d+\b/.test(set) || /BETA|PREVIEW|Online|Desktop/i.test(set))).toEqual([]);
  expect(Math.max(...sets.map((set) => minor(/1\.\d+/.exec(set)[0])))).toBe(minor(EXCEL_API));
});

test("none is deprecated or in preview", () => {
  expect([...members].filter(([, text]) => /@deprecated|@beta/.test(text)).map(([name]) => name)).toEqual([]);
});

test("beyond ExcelApi and the plumbing of every set, it needs only the manifest's SharedRuntime 1.1", () => {
  const others = [...members].filter(([name, text]) => !setOf(text) && !/\.(load|items|sync|isNullObject)$/.test(name));
  expect(others.map(([name]) => name).sort()).toEqual([
    "Addin.onVisibilityModeChanged",
    // The theme belongs to no set, and is read as optional.
    "Context.officeTheme",
    "Context.requirements",
    "EventHandlers.add",
    "Excel.run",
    "Office.VisibilityMode",
    "Office.addin",
    "Office.context",
    "Office.onReady",
    "OfficeTheme.bodyBackgroundColor",
    "OfficeTheme.isDarkTheme",
    "RequestContext.workbook",
    "RequirementSetSupport.isSetSupported",
    "VisibilityMode.hidden",
    "VisibilityModeChangedMessage.visibilityMode",
    "info.host",
  ]);
  expect(members.get("Addin.onVisibilityModeChanged")).toContain("SharedRuntime 1.1");
});
