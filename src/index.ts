export * from "./core";
export { type Cells, type Pairs, STORAGE, type StorageFunctions } from "./node/storage";
export type { Cell, Table } from "./sheet/cells";
