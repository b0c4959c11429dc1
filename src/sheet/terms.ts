import { CONTRACT_TERMS, type ContractTerms } from "../core/contract/terms";
import type { Day } from "../core/market/calendar";
import type { Model } from "../core/model/resolve";
import { MODEL_TERMS } from "../core/model/terms";
import { type TermRow, withFields } from "../core/term";
import { OPTION_TERMS } from "./optionTerms";
import { READING_TERMS } from "./readingTerms";

export { HISTORY_OPTIONS } from "./readingTerms";

/** Contract and model terms may stand in those ranges. Options are pairs only; those of the curve serve every function. */
export type Scope = "contract" | "model" | "curve" | "option";

export interface Term extends TermRow {
  readonly scope: Scope;
}

/** Every term. The keys of contract and model terms are the core's field names. */
export const TERMS = {
  ...withFields(CONTRACT_TERMS, { scope: "contract" }),
  ...withFields(MODEL_TERMS, { scope: "model" }),
  ...withFields(READING_TERMS, { scope: "curve" }),
  ...withFields(OPTION_TERMS, { scope: "option" }),
} satisfies Record<string, Term>;

export type TermKey = keyof typeof TERMS;

export type TableKey = { [Key in TermKey]: (typeof TERMS)[Key]["kind"] extends "table" ? Key : never }[TermKey];

type WordOf<Row extends TermRow> = NonNullable<Row["words"]>[number];
type KindValue = { date: Day; number: number; word: never; text: string; table: never };

/** The terms that were given, read into their values. */
export type Terms = {
  [Key in Exclude<TermKey, TableKey>]?: KindValue[(typeof TERMS)[Key]["kind"]] | WordOf<(typeof TERMS)[Key]>;
} & Pick<ContractTerms & Model, TableKey>;

export const ALL_TERM_KEYS = Object.keys(TERMS) as TermKey[];

/** Without the forms marked per period, which are read and documented through their plain term. */
export const TERM_KEYS = ALL_TERM_KEYS.filter((key) => !TERMS[key].periodic);

const PERIODIC_KEYS = new Map(
  ALL_TERM_KEYS.flatMap((key) => {
    const { periodic } = TERMS[key];
    return periodic ? [[`${periodic.of} ${periodic.per}`, key]] : [];
  }),
);

/** The term's form for this period, such as Max cycles per day. Without such a form, the term itself. */
export function periodicKey(key: TermKey, per: string | undefined): TermKey {
  return (per && PERIODIC_KEYS.get(`${key} ${per}`)) || key;
}

export function plainKey(key: TermKey): TermKey {
  return (TERMS[key].periodic?.of as TermKey | undefined) ?? key;
}
