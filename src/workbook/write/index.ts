import { InputError } from "../../core/errors";
import { LONGEST_SHEET_NAME } from "../../examples";
import { storageCallsIn, storedFormula } from "../formulas";
import { escaped, tag } from "../markup";
import type { Cell, Workbook } from "../model";
import { taskPanesPart } from "./addIn";
import { archive, linkId, type Part, RELATIONSHIPS, SPREADSHEET, standardPart } from "./archive";
import { Styles } from "./styles";
import { worksheetPart } from "./worksheet";

/** The version of today's calculation engine. Excel would recalculate an older one's values as it opens the file. */
const CALCULATION_ID = 191029;

/** What a cell's `cm="1"` points at: its array formula is a dynamic one. */
function dynamicArraysPart(): Part {
  const uses =
    "copy pasteAll pasteValues merge splitFirst rowColShift clearFormats clearComments assign coerce cellMeta";
  const flags = Object.fromEntries(uses.split(" ").map((use) => [use, 1]));
  const properties = tag("xda:dynamicArrayProperties", { fDynamic: 1, fCollapsed: 0 });
  const extension = tag("ext", { uri: "{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}" }, properties);
  const xml = tag(
    "metadata",
    { xmlns: SPREADSHEET, "xmlns:xda": "http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray" },
    tag("metadataTypes", { count: 1 }, tag("metadataType", { name: "XLDAPR", minSupportedVersion: 120000, ...flags })),
    tag("futureMetadata", { name: "XLDAPR", count: 1 }, tag("bk", {}, tag("extLst", {}, extension))),
    tag("cellMetadata", { count: 1 }, tag("bk", {}, tag("rc", { t: 1, v: 0 }))),
  );
  return standardPart("xl/metadata.xml", "spreadsheetml.sheetMetadata", "sheetMetadata", xml);
}

function refuseSheetName(name: string): void {
  if (name.length <= LONGEST_SHEET_NAME && !/[\\/?*[\]:]|^'|'$/.test(name)) return;
  throw new InputError(
    `Excel refuses the sheet name "${name}". Give it at most ${LONGEST_SHEET_NAME} characters, without \\ / ? * [ ] or a colon.`,
  );
}

function workbookXml({ sheets, names }: Workbook, activeTab: number, lacksResults: boolean): string {
  const entries = sheets.map(({ name, hidden }, place) =>
    tag("sheet", { name, sheetId: place + 1, state: hidden ? "hidden" : undefined, "r:id": linkId(place) }),
  );
  const definitions = names.map(({ name, refersTo, sheet, comment }) => {
    const localSheetId = sheet === undefined ? undefined : sheets.findIndex((other) => other.name === sheet);
    return tag("definedName", { name, comment, localSheetId }, escaped(storedFormula(refersTo)));
  });
  const view = tag("workbookView", { xWindow: 0, yWindow: 0, windowWidth: 24000, windowHeight: 14000, activeTab });
  return tag(
    "workbook",
    { xmlns: SPREADSHEET, "xmlns:r": RELATIONSHIPS },
    tag("bookViews", {}, view),
    tag("sheets", {}, ...entries),
    definitions.length > 0 ? tag("definedNames", {}, ...definitions) : "",
    tag("calcPr", { calcId: CALCULATION_ID, fullCalcOnLoad: lacksResults ? 1 : undefined }),
  );
}

/** An xlsx file. It is written here because SheetJS writes no styles, charts, lists or add-ins. */
export function writeXlsx(workbook: Workbook): Uint8Array<ArrayBuffer> {
  const { sheets } = workbook;
  for (const { name } of sheets) refuseSheetName(name);
  const formulas: Cell[] = sheets.flatMap(({ cells }) => [...cells.values()].filter(({ formula }) => formula));
  const functions = new Set(formulas.flatMap(({ formula = "" }) => storageCallsIn(formula)));
  const lacksResults = formulas.some(({ value }) => value === undefined);
  const styles = new Styles();
  const active = sheets.findIndex(({ hidden }) => !hidden);
  const parts = sheets.map((sheet, place) => worksheetPart(sheet, place + 1, place === active, styles));
  const xml = workbookXml(workbook, active, lacksResults);
  const main = standardPart("xl/workbook.xml", "spreadsheetml.sheet.main", "officeDocument", xml);
  return archive([{ ...main, links: [...parts, styles.part(), dynamicArraysPart()] }, taskPanesPart([...functions])]);
}
