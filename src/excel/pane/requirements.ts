/** The newest set whose members the pane uses, for spills. */
export const EXCEL_API = "1.12";

/** The manifest does not ask for it, since the functions work without. */
export function requireExcelApi(): void {
  if (Office.context.requirements.isSetSupported("ExcelApi", EXCEL_API)) return;
  throw new Error(
    `This needs ExcelApi ${EXCEL_API}, which this Excel lacks. Update Excel. The functions work without it.`,
  );
}
