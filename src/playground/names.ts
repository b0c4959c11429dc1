// Names that belong to one sheet, as Excel has them. Every example has its own Contract, Curve and Model.
import {
  CopySheetCommand,
  IDefinedNamesService,
  type IDefinedNamesServiceParam,
  LexerTreeBuilder,
  RemoveDefinedNameMutation,
  RemoveSheetCommand,
  SCOPE_WORKBOOK_VALUE_DEFINED_NAME,
  SetDefinedNameMutation,
  SheetInterceptorService,
} from "@univerjs/preset-sheets-core";
import { generateRandomId, type IMutationInfo } from "@univerjs/presets";
import { referenceIn } from "../examples/formula/expression";
import { withSheetRenamed } from "../workbook/formulas";
import type { Spreadsheet } from "./spreadsheet";

type Name = IDefinedNamesServiceParam;

function allNames({ services, workbook }: Spreadsheet): Name[] {
  return Object.values(services.get(IDefinedNamesService).getDefinedNameMap(workbook.getId()) ?? {});
}

/** What `Curve` or `Swing!Curve` stands for on the sheet `home`: that sheet's own name, or else the workbook's. */
export function findName(spreadsheet: Spreadsheet, text: string, home: string): Name | undefined {
  const { sheet, target } = referenceIn(text);
  const scope = sheet === undefined ? home : spreadsheet.workbook.getSheetByName(sheet)?.getSheetId();
  const named = scope ? allNames(spreadsheet).filter(({ name }) => name.toLowerCase() === target.toLowerCase()) : [];
  return (
    named.find(({ localSheetId }) => localSheetId === scope) ??
    named.find(({ localSheetId }) => !localSheetId || localSheetId === SCOPE_WORKBOOK_VALUE_DEFINED_NAME)
  );
}

export function nameMutations(
  { workbook }: Spreadsheet,
  names: readonly Name[],
): { define: IMutationInfo[]; remove: IMutationInfo[] } {
  const each = (id: string): IMutationInfo[] =>
    names.map((name) => ({ id, params: { ...name, unitId: workbook.getId() } }));
  return { define: each(SetDefinedNameMutation.id), remove: each(RemoveDefinedNameMutation.id) };
}

interface SheetCommand {
  readonly subUnitId?: string;
  readonly targetSubUnitId?: string;
  readonly targetSubUnitName?: string;
}

/** Univer would lend a sheet another's Contract, read `Swing!Contract` as the sheet's own, and copy a sheet without it. */
export function keepNamesToTheirSheets(spreadsheet: Spreadsheet): void {
  const { services, workbook } = spreadsheet;
  const activeSheet = (): string => workbook.getActiveSheet().getSheetId();
  services.get(IDefinedNamesService).getValueByName = (_unit, text, home) =>
    findName(spreadsheet, text, home || activeSheet());
  services.get(LexerTreeBuilder)["_getHasSheetNameDefinedName"] = (text: string): string => text;

  services.get(SheetInterceptorService).interceptCommand({
    // After Univer has turned a deleted sheet's names into #REF!.
    priority: -1,
    getMutations({ id, params }) {
      if (id !== RemoveSheetCommand.id && id !== CopySheetCommand.id) return { redos: [], undos: [] };
      const { subUnitId = activeSheet(), targetSubUnitId, targetSubUnitName = "" }: SheetCommand = params ?? {};
      const own = allNames(spreadsheet).filter(({ localSheetId }) => localSheetId === subUnitId);
      if (id === RemoveSheetCommand.id) {
        const { define, remove } = nameMutations(spreadsheet, own);
        return { redos: remove, undos: define };
      }
      const original = spreadsheet.sheet(subUnitId)?.getName() ?? "";
      const copies = own.map((name) => ({
        ...name,
        id: generateRandomId(),
        localSheetId: targetSubUnitId,
        formulaOrRefString: withSheetRenamed(name.formulaOrRefString, original, targetSubUnitName),
      }));
      const { define, remove } = nameMutations(spreadsheet, copies);
      return { redos: define, undos: remove };
    },
  });
}
