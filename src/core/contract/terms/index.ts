import { type TermRow, withFields } from "../../term";
import { type Change, COMMON_TERMS, TIMING_TERMS } from "./common";
import { STORAGE_TERMS, type StorageContract } from "./storage";
import { SWING_TERMS, type SwingContract } from "./swing";
import { TRADING_TERMS } from "./trading";

export type * from "./battery";
export type * from "./common";
export type * from "./limits";
export type * from "./storage";
export type * from "./swing";
export type * from "./trading";

export type Contract = StorageContract | SwingContract;

/** Terms before they are checked: any may be missing, or belong to the other type of contract. */
export type ContractTerms = Partial<
  Omit<StorageContract, "type" | "changes"> & Omit<SwingContract, "type" | "changes">
> & {
  readonly type?: "storage" | "swing";
  readonly changes?: readonly Change<string>[];
};

export interface ContractRow extends TermRow {
  /** The type of contract it belongs to, if not both. */
  readonly only?: "storage" | "swing";
}

/** A row for each field of a contract, in the order in which CHECK and the reference list them. */
export const CONTRACT_TERMS = {
  ...TIMING_TERMS,
  ...withFields(STORAGE_TERMS, { only: "storage" }),
  ...withFields(SWING_TERMS, { only: "swing" }),
  ...COMMON_TERMS,
  ...TRADING_TERMS,
} satisfies Record<keyof ContractTerms, ContractRow>;
