import {
  CalculationMode,
  FormulaDataModel,
  type FWorkbook,
  UniverSheetsCorePreset,
} from "@univerjs/preset-sheets-core";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { UniverSheetsDataValidationPreset } from "@univerjs/preset-sheets-data-validation";
import validationEnglish from "@univerjs/preset-sheets-data-validation/locales/en-US";
import {
  CellValueType,
  CommandType,
  createUniver,
  type ICellData,
  type IDisposable,
  mergeLocales,
  type FUniver,
  type Injector,
  type IWorkbookData,
  LocaleType,
  type Worksheet,
} from "@univerjs/presets";
import type { Value } from "../workbook/model";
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

/** Of data validation, only the drop-down lists of templates and files are saved. */
const VALIDATION_MENUS = [
  "sheet.menu.data-validation",
  "sheet.menu.quick-dropdown",
  "sheet.menu.quick-date",
  "data-validation.command.insert-quick-rule",
];

export function valueIn({ v, t, p }: ICellData): Value | undefined {
  if (p?.body) return p.body.dataStream.replace(/\r\n$/, "");
  if (v === null || v === undefined) return undefined;
  return t === CellValueType.BOOLEAN ? !!Number(v) : v;
}

/** Univer with one workbook open. Nothing is calculated until it is asked to. */
export class Spreadsheet {
  readonly api: FUniver;
  readonly services: Injector;
  readonly workbook: FWorkbook;

  constructor(container: HTMLElement, data: Partial<IWorkbookData>) {
    const { univer, univerAPI } = createUniver({
      locale: LocaleType.EN_US,
      locales: { [LocaleType.EN_US]: mergeLocales(english, validationEnglish) },
      presets: [
        UniverSheetsCorePreset({
          container,
          ribbonType: "simple",
          footer: {
            zoomSlider: false,
            addSheetButtonConfig: { defaultRowCount: SHEET_SIZE.rows, defaultColumnCount: SHEET_SIZE.columns },
          },
          menu: Object.fromEntries([...SHARING_MENUS, ...VALIDATION_MENUS].map((id) => [id, { hidden: true }])),
          // Deliveries are often text, and Univer's offer to convert them would guess.
          sheets: { disableForceStringAlert: true, disableForceStringMark: true },
          disableTextFormatAlert: true,
          disableTextFormatMark: true,
          formula: { initialFormulaComputing: CalculationMode.NO_CALCULATION },
        }),
        UniverSheetsDataValidationPreset({ showEditOnDropdown: false, showSearchOnDropdown: false }),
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

  onEdit(listener: () => void): IDisposable {
    return this.api.addEvent(this.api.Event.CommandExecuted, ({ id, type, options }) => {
      // Results are local mutations, and the cell editor is a document of its own.
      if (type === CommandType.MUTATION && !options?.onlyLocal && !id.startsWith("doc.")) listener();
    });
  }

  /** A constant or a result, spilled or not, with all its digits. Univer's `getCell` rounds and formats. */
  valueAt({ sheet, row, column }: Place): Value | undefined {
    const spilled = this.services.get(FormulaDataModel).getArrayFormulaCellData()[this.workbook.getId()];
    return valueIn(spilled?.[sheet]?.[row]?.[column] ?? this.sheet(sheet)?.getCellRaw(row, column) ?? {});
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
