export { readCall, type StorageCall } from "./call";
export type { Reference, Workbook } from "../examples/formula/expression";
export type { PaneHost, SelectedFormula } from "./host";
export { mountPane } from "./mount";
