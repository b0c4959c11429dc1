// Reads xlsx with the browser's XML parser. SheetJS gives neither a cell's font and borders nor its list.
import { InputError } from "../../core/errors";
import { tokensOf } from "../../examples/formula/tokens";
import { serialOfDayZero } from "../../sheet/read/dates";
import { typedFormula } from "../formulas";
import type { DefinedName, Sheet, Workbook } from "../model";
import { Archive, attribute, child, childrenOf, isSet, numberIn } from "./archive";
import { StyleSheet } from "./styles";
import { readWorksheet, textOf } from "./worksheet";

const LOST_PARTS: [path: RegExp, loss: string][] = [
  [/\/(charts|chartsheets)\//, "charts"],
  [/\/media\//, "pictures"],
  [/\/(comments|threadedComments)[^/]*[./]/, "comments"],
  [/\/pivotTables\//, "pivot tables"],
  [/\/tables\//, "tables, which become plain cells that formulas cannot name"],
  [/\/externalLinks\//, "links to other workbooks"],
  [/\/(connections\.xml|queryTables\/)/, "data connections"],
  [/\/(ctrlProps|activeX|embeddings)\//, "controls and embedded objects"],
  [/vbaProject|\/macrosheets\//, "macros"],
];

function lostParts(archive: Archive): string[] {
  const drawings = archive.paths.filter((path) => /\/drawings\/[^/]+\.xml$/.test(path));
  const hasShapes = drawings.some((path) => archive.root(path).getElementsByTagNameNS("*", "sp").length > 0);
  const lost = LOST_PARTS.filter(([pattern]) => archive.paths.some((path) => pattern.test(path)));
  return [...lost.map(([, loss]) => loss), ...(hasShapes ? ["shapes and text boxes"] : [])];
}

/** `sheets` are the names of all the file's sheets, which a name's scope counts. */
function namesOf(root: Element, sheets: readonly string[], losses: Set<string>): DefinedName[] {
  return childrenOf(child(root, "definedNames")).flatMap((definition) => {
    const name = attribute(definition, "name") ?? "";
    if (name.startsWith("_xlnm.Print")) losses.add("print settings");
    // Excel's own.
    if (name.startsWith("_xl")) return [];
    const formula = typedFormula(definition.textContent ?? "");
    const [, first, second] = tokensOf(formula);
    const refersTo = first?.text.includes("!") && first.kind === "reference" && !second ? first.text : formula;
    const sheet = sheets[numberIn(definition, "localSheetId") ?? -1];
    return { name, refersTo, sheet, comment: attribute(definition, "comment") };
  });
}

/** Moves what is formatted as a date from the 1904 system to that of 1900. */
function countFrom1900({ cells }: Sheet): void {
  const days = serialOfDayZero("1900") - serialOfDayZero("1904");
  for (const [address, cell] of cells) {
    const isDate = /[dy]|mmm/i.test(cell.format?.numberFormat?.replace(/"[^"]*"|\[.*?\]|\\./g, "") ?? "");
    if (isDate && typeof cell.value === "number") cells.set(address, { ...cell, value: cell.value + days });
  }
}

/** With what the file holds that cannot be kept, in words. A refusal's message completes "… cannot be read: ". */
export function readXlsx(bytes: Uint8Array): { workbook: Workbook; losses: string[] } {
  const archive = new Archive(bytes);
  const path = archive.linksOf("").find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  const root = archive.root(path);
  if (root.localName !== "workbook") throw new InputError("it is not a workbook.");
  const links = archive.linksOf(path);
  const part = (wanted: string): Element | undefined => {
    const link = links.find(({ type }) => type === wanted);
    return link && archive.root(link.path);
  };
  const losses = new Set(lostParts(archive));
  const context = {
    styles: new StyleSheet(part("styles"), part("theme"), losses),
    sharedStrings: childrenOf(part("sharedStrings")).map((item) => textOf(item, losses)),
    losses,
  };

  const entries = childrenOf(child(root, "sheets"));
  const sheetNames = entries.map((entry) => attribute(entry, "name") ?? "");
  const sheets = entries.flatMap((entry, place): Sheet[] => {
    const id = Array.from(entry.attributes).find(({ localName }) => localName === "id")?.value;
    const link = links.find((link) => link.id === id && link.type === "worksheet");
    const hidden = (attribute(entry, "state") ?? "visible") !== "visible";
    return link ? [{ name: sheetNames[place], hidden, ...readWorksheet(archive.root(link.path), context) }] : [];
  });
  if (sheets.length === 0) throw new InputError("it has no worksheet.");
  if (isSet(child(root, "workbookPr"), "date1904")) {
    sheets.forEach(countFrom1900);
    losses.add('the 1904 date system: cells formatted as dates now count from 1900, so remove any "Date system" pair');
  }
  if (isSet(child(root, "calcPr"), "iterate")) losses.add("iterative calculation");
  const names = namesOf(root, sheetNames, losses).filter(
    ({ sheet }) => sheet === undefined || sheets.some(({ name }) => name === sheet),
  );
  return { workbook: { sheets, names }, losses: [...losses] };
}
