import { CellAlertManagerService, ErrorType } from "@univerjs/preset-sheets-core";
import { messageOf } from "../../jobs/messages";
import { namesIn } from "../../workbook/formulas";
import { findName } from "../names";
import type { Spreadsheet } from "../spreadsheet";
import type { LiveCalls, Place } from "./liveCalls";

const WIDTH = 340;
const SPILL_REFERENCE = /[A-Z]\$?\d+#/i;

/** Puts the cause and the mend in the note that Univer shows beside a selected error. */
export function explainErrors(spreadsheet: Spreadsheet, calls: LiveCalls): void {
  const explanation = (place: Place): { title: string; message: string } | undefined => {
    const shown = spreadsheet.sheet(place.sheet)?.getCell(place.row, place.column)?.v;
    if (shown === ErrorType.SPILL) {
      const message = "The result needs the cells below and to the right. Clear them, or add rows or columns.";
      return { title: shown, message };
    }
    const formula = spreadsheet.formulaAt(place) ?? "";
    const unknown = namesIn(formula).find((name) => !findName(spreadsheet, name, place.sheet));
    if (unknown) {
      const mend =
        "Select its cells and type the name in the box above column A, or give their address. Put text in quotes.";
      return { title: String(shown), message: `The name ${unknown} is not defined on this sheet. ${mend}` };
    }
    if (SPILL_REFERENCE.test(formula.replace(/"[^"]*"|'[^']*'/g, ""))) {
      return {
        title: String(shown),
        message: "This spreadsheet has no references such as E5#. Give the range in full.",
      };
    }
    for (const { progress } of calls.callerAt(place)?.calls ?? []) {
      if (progress && "error" in progress) return { title: String(shown), message: messageOf(progress.error) };
    }
    return undefined;
  };
  const alerts = spreadsheet.services.get(CellAlertManagerService);
  const show = alerts.showAlert.bind(alerts);
  alerts.showAlert = (alert) => {
    const { subUnitId: sheet, row, col: column } = alert.location;
    const words = explanation({ sheet, row, column });
    show(words ? { ...alert, ...words, width: WIDTH } : alert);
  };
}
