export { readCall } from "./call";
export type { Reference, Workbook } from "../examples/formula/expression";
export type { PaneHost, SelectedFormula, SheetArea } from "./host";
export { mountPane } from "./mount";
