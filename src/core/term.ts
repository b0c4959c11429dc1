import type { Rule } from "./errors";

export const CALENDAR_PERIODS = ["day", "week", "month", "quarter", "year"] as const;

export type CalendarPeriod = (typeof CALENDAR_PERIODS)[number];

/** What a number measures, which decides the units that it may carry. */
export type Measure =
  | "volume"
  | "total"
  | "flow"
  | "price"
  | "carry"
  | "fuel"
  | "loss"
  | "interest"
  | "volatility"
  | "speed"
  | "ratio"
  | "cycles"
  | "power"
  | "efficiency"
  | "money"
  | "lot";

/** Everything about a term but its effect. Readers, checks, help and the reference all work from this row. */
export interface TermRow extends TermDetails {
  readonly label: string;
  readonly kind: "date" | "number" | "word" | "text" | "table";
  /** The words it takes, alone or besides a number. */
  readonly words?: readonly string[];
  /** As shown to people. The code that gives the term its effect applies it. */
  readonly default: string;
  readonly help: string;
}

export interface TermDetails {
  /**
   * Other labels, parted by commas. They need no variants for word order, for "maximum" or "fee" and their like, or for
   * units: the lexicon knows those.
   */
  readonly synonyms?: string;
  /** Other ways to write each of its words. */
  readonly wordSynonyms?: Readonly<Record<string, string>>;
  readonly measure?: Measure;
  /** The numbers it may take. */
  readonly rule?: Rule;
  /** Whether a table of changes may give it another value on some days. */
  readonly dated?: boolean;
  /** Where a change may take values that the term itself may not. */
  readonly changeRule?: Rule;
  /** For a term that few contracts have: CHECK lists it only when it is given. */
  readonly isSpecialist?: boolean;
  /** For a term marked per period, such as "Max cycles per day": the key of the plain term, and the period. */
  readonly periodic?: { readonly of: string; readonly per: CalendarPeriod };
}

/** A row whose kind and words are known to the compiler, so that the type of the term's value follows from it. */
export type RowOf<Kind extends TermRow["kind"], Word extends string = never> = Omit<TermRow, "kind" | "words"> & {
  readonly kind: Kind;
  readonly words?: readonly Word[];
};

export function numberTerm<const Word extends string = never>(
  label: string,
  fallback: string,
  help: string,
  details?: TermDetails & { words?: readonly Word[] },
): RowOf<"number", NoInfer<Word>> {
  return { label, kind: "number", default: fallback, help, ...details };
}

export function wordTerm<const Word extends string>(
  label: string,
  words: readonly Word[],
  fallback: string,
  help: string,
  details?: TermDetails,
): RowOf<"word", Word> {
  return { label, kind: "word", words, default: fallback, help, ...details };
}

export function dateTerm(label: string, fallback: string, help: string, details?: TermDetails): RowOf<"date"> {
  return { label, kind: "date", default: fallback, help, ...details };
}

export function textTerm(label: string, fallback: string, help: string, details?: TermDetails): RowOf<"text"> {
  return { label, kind: "text", default: fallback, help, ...details };
}

export function tableTerm(label: string, help: string, details?: TermDetails): RowOf<"table"> {
  return { label, kind: "table", default: "none", help, ...details };
}

/** The same rows, each with some further fields. */
export function withFields<Rows extends Record<string, TermRow>, const Fields>(
  rows: Rows,
  fields: Fields,
): { [Key in keyof Rows]: Rows[Key] & Fields } {
  return Object.fromEntries(Object.entries(rows).map(([key, row]) => [key, { ...row, ...fields }])) as never;
}

/** Such as "maxCyclesPerDay". */
export type PerPeriod<Stem extends string> = `${Stem}Per${Capitalize<CalendarPeriod>}`;

/** The rows of a term marked per day, week, month, quarter and year. `stem` starts their keys, and `label` their labels. */
export function perPeriodTerms<Stem extends string>(
  key: string,
  row: RowOf<"number">,
  stem: Stem,
  label = row.label,
): Record<PerPeriod<Stem>, RowOf<"number">> {
  const rows = CALENDAR_PERIODS.map((per) => [
    `${stem}Per${per[0].toUpperCase()}${per.slice(1)}`,
    { ...row, label: `${label} per ${per}`, synonyms: undefined, isSpecialist: true, periodic: { of: key, per } },
  ]);
  return Object.fromEntries(rows);
}
