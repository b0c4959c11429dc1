import type { Example } from "../../examples";
import type { Values } from "../calculate";
import { tag } from "../markup";
import { archive, linkId, type Part, RELATIONSHIPS, SPREADSHEET } from "./archive";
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
  return { path: "xl/metadata.xml", contentType: "spreadsheetml.sheetMetadata", relationship: "sheetMetadata", xml };
}

/** An .xlsx file with a sheet an example. It is written here because SheetJS writes neither styles nor charts. */
export function workbookFile(sheets: readonly { example: Example; values: Values }[]): Buffer {
  const styles = new Styles();
  const parts = sheets.map(({ example, values }, place) => worksheetPart(example, values, place + 1, styles));
  const names = sheets.map(({ example: { name } }, place) =>
    tag("sheet", { name, sheetId: place + 1, "r:id": linkId(place) }),
  );
  return archive({
    path: "xl/workbook.xml",
    contentType: "spreadsheetml.sheet.main",
    relationship: "officeDocument",
    xml: tag(
      "workbook",
      { xmlns: SPREADSHEET, "xmlns:r": RELATIONSHIPS },
      tag("bookViews", {}, tag("workbookView", { xWindow: 0, yWindow: 0, windowWidth: 24000, windowHeight: 14000 })),
      tag("sheets", {}, ...names),
      tag("calcPr", { calcId: CALCULATION_ID }),
    ),
    links: [...parts, styles.part(), dynamicArraysPart()],
  });
}
