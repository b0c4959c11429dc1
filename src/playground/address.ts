import type { Spreadsheet } from "./spreadsheet";

/** The page's address names the sheet in view, so a reload comes back to it. */
export function keepSheetInAddress({ api, workbook }: Spreadsheet): void {
  const named = workbook.getSheets().find((sheet) => `#${sheet.getSheetId()}` === location.hash);
  if (named && !named.isSheetHidden()) workbook.setActiveSheet(named);
  api.addEvent(api.Event.ActiveSheetChanged, ({ activeSheet }) =>
    history.replaceState(null, "", `#${activeSheet.getSheetId()}`),
  );
}
