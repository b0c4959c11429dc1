// The parts by which a workbook names the add-in whose functions it calls ([MS-OWEXML]).
import type { FunctionId } from "../../sheet/functions";
import { ADD_IN_PREFIX } from "../formulas";
import { tag } from "../markup";
import { linkId, type Part, RELATIONSHIPS } from "./archive";
import { DRAWING } from "./chart";

/** As in manifest.xml. */
const ADD_IN = { id: "7643d84f-37d2-4b7b-91f8-1fed9f2e729e", version: "1.0.0.0" };

/** Tells this add-in from others within one workbook. */
const INSTANCE_ID = "{5B0E3C1A-8F47-4D26-9A53-C7E2D14F6B08}";

const OFFICE = "http://schemas.microsoft.com/office";

function webExtensionPart(functions: readonly FunctionId[]): Part {
  const extension = (uri: string, content: string): string => tag("a:ext", { "xmlns:a": DRAWING, uri }, content);
  const ids = functions.map((id) => tag("we:customFunctionIds", {}, ADD_IN_PREFIX + id));
  const xml = tag(
    "we:webextension",
    { "xmlns:we": `${OFFICE}/webextensions/webextension/2010/11`, id: INSTANCE_ID },
    // Sideloaded, or else deployed by a firm.
    tag("we:reference", { ...ADD_IN, store: "developer", storeType: "Registry" }),
    tag("we:alternateReferences", {}, tag("we:reference", { ...ADD_IN, store: "EXCatalog", storeType: "EXCatalog" })),
    tag("we:properties"),
    tag("we:bindings"),
    tag(
      "we:extLst",
      {},
      extension("{D87F86FE-615C-45B5-9D79-34F1136793EB}", tag("we:containsCustomFunctions")),
      extension("{7C84B067-C214-45C3-A712-C9D94CD141B2}", tag("we:customFunctionIdList", {}, ...ids)),
    ),
  );
  return {
    path: "xl/webextensions/webextension1.xml",
    contentType: "application/vnd.ms-office.webextension+xml",
    relationship: `${OFFICE}/2011/relationships/webextension`,
    xml,
  };
}

/** A task pane that starts closed, and leads to the add-in. */
export function taskPanesPart(functions: readonly FunctionId[]): Part {
  const link = tag("wetp:webextensionref", { "xmlns:r": RELATIONSHIPS, "r:id": linkId(0) });
  const pane = tag("wetp:taskpane", { dockstate: "right", visibility: 0, width: 350, row: 0 }, link);
  return {
    path: "xl/webextensions/taskpanes.xml",
    contentType: "application/vnd.ms-office.webextensiontaskpanes+xml",
    relationship: `${OFFICE}/2011/relationships/webextensiontaskpanes`,
    xml: tag("wetp:taskpanes", { "xmlns:wetp": `${OFFICE}/webextensions/taskpanes/2010/11` }, pane),
    links: [webExtensionPart(functions)],
  };
}
