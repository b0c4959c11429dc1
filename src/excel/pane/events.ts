import { requireExcelApi } from "./requirements";

let failure: unknown;

/** A pane that cannot hear of changes would go on showing an old plan, so it shows this instead. */
export function requireEvents(): void {
  if (failure === undefined) return;
  throw new Error(`The pane cannot follow the selection. Restart Excel. ${String(failure)}`);
}

/** The runtime lives on while the pane is closed, and then reads nothing. */
export function onSelectionChange(listener: () => void): () => void {
  let [isClosed, isStopped] = [false, false];
  const notify = async (): Promise<void> => {
    if (!isClosed && !isStopped && !document.hidden) listener();
  };
  async function subscribe(): Promise<void> {
    requireExcelApi();
    document.addEventListener("visibilitychange", notify);
    await Excel.run({ delayForCellEdit: true }, async (context) => {
      const sheets = context.workbook.worksheets;
      sheets.onSelectionChanged.add(notify);
      sheets.onActivated.add(notify);
      sheets.onChanged.add(notify);
      sheets.onCalculated.add(notify);
      await context.sync();
    });
    await Office.addin.onVisibilityModeChanged(({ visibilityMode }) => {
      isClosed = visibilityMode === Office.VisibilityMode.hidden;
      void notify();
    });
  }
  subscribe().catch((error: unknown) => {
    failure = error;
    listener();
  });
  return () => void (isStopped = true);
}
