import { mountPane } from "../../pane";
import { calculator } from "../calculator";
import { restartCancelled, setNumberFormats, valuesIn } from "./cells";
import { onSelectionChange } from "./events";
import { insertExample } from "./insert";
import { selectedFormula } from "./selection";

/** Not every Excel reports its theme. */
function isDark(): boolean {
  const theme: Partial<Office.OfficeTheme> | undefined = Office.context.officeTheme;
  return theme?.isDarkTheme ?? /^#[0-6]/.test(theme?.bodyBackgroundColor ?? "");
}

export function showPane(container: HTMLElement): void {
  if (isDark()) container.dataset.theme = "dark";
  mountPane(container, {
    calculator,
    referenceUrl: "reference.html",
    selectedFormula,
    onSelectionChange,
    insertExample,
    valuesIn,
    setNumberFormats,
    restartCancelled,
  });
}
