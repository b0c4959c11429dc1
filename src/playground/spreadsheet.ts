import {
  CalculationMode,
  FormulaDataModel,
  type FWorkbook,
  UniverSheetsCorePreset,
} from "@univerjs/preset-sheets-core";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import {
  createUniver,
  type FUniver,
  type Injector,
  type IWorkbookData,
  LocaleType,
  type Worksheet,
} from "@univerjs/presets";
import type { Place } from "./formulas/liveCalls";

/** A spill cannot add rows or columns. This is room for a year of hours, and for a grid of 100 by 100. */
export const SHEET_SIZE = { rows: 10_000, columns: 130 };

/** Permissions between users, of whom there is one. */
const SHARING_MENUS = [
  "sheet.contextMenu.permission",
  "sheet.command.add-range-protection-from-toolbar",
  "sheet.command.add-range-protection-from-sheet-bar",
  "sheet.command.delete-worksheet-protection-from-sheet-bar",
  "sheet.command.change-sheet-protection-from-sheet-bar",
  "sheet.command.view-sheet-permission-from-sheet-bar",
];

/** Univer with one workbook open. Nothing is calculated until it is asked to. */
export class Spreadsheet {
  readonly api: FUniver;
  readonly services: Injector;
  readonly workbook: FWorkbook;

  constructor(container: HTMLElement, data: Partial<IWorkbookData>) {
    const { univer, univerAPI } = createUniver({
      locale: LocaleType.EN_US,
      locales: { [LocaleType.EN_US]: english },
      presets: [
        UniverSheetsCorePreset({
          container,
          ribbonType: "simple",
          footer: {
            zoomSlider: false,
            addSheetButtonConfig: { defaultRowCount: SHEET_SIZE.rows, defaultColumnCount: SHEET_SIZE.columns },
          },
          menu: Object.fromEntries(SHARING_MENUS.map((id) => [id, { hidden: true }])),
          // Deliveries are often text, and Univer's offer to convert them would guess.
          sheets: { disableForceStringAlert: true, disableForceStringMark: true },
          formula: { initialFormulaComputing: CalculationMode.NO_CALCULATION },
        }),
      ],
    });
    this.api = univerAPI;
    this.services = univer.__getInjector();
    try {
      this.workbook = univerAPI.createWorkbook({ ...data, locale: LocaleType.EN_US });
    } catch (error) {
      univer.dispose();
      throw error;
    }
  }

  /** Resolves when Univer has drawn the sheet and started all its services. */
  ready(): Promise<void> {
    const { api } = this;
    return new Promise((resolve) => {
      api.addEvent(api.Event.LifeCycleChanged, ({ stage }) => {
        if (stage === api.Enum.LifecycleStages.Rendered) resolve();
      });
    });
  }

  sheet(id: string): Worksheet | undefined {
    return this.workbook.getWorkbook().getSheetBySheetId(id) ?? undefined;
  }

  /** What tells one formula from another: its text, or the id of the formula from which it was filled. */
  formulaMarkAt({ sheet, row, column }: Place): string | undefined {
    const cell = this.sheet(sheet)?.getCellRaw(row, column);
    return cell?.f || cell?.si || undefined;
  }

  formulaAt({ sheet, row, column }: Place): string | undefined {
    return (
      this.services.get(FormulaDataModel).getFormulaStringByCell(row, column, sheet, this.workbook.getId()) ?? undefined
    );
  }
}
