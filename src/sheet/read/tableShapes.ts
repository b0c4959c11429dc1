// The tables that may stand among terms, and the headers by which each is known.
import { type Cell, isBlankOrZero } from "../cells";
import { type TableKey, type TermKey, TERMS } from "../terms";
import { Lexicon, phrases } from "./lexicon";
import type { DateRole } from "./termDates";

export interface Column {
  readonly header: string;
  readonly field: string;
  readonly synonyms?: string;
  readonly date?: DateRole;
  /** The term whose kind of number it holds. Without one the numbers are ratios. */
  readonly term?: TermKey;
  /** For shares under a header with %: a number above this shows that the whole column is typed in hundredths. */
  readonly percentAbove?: number;
}

interface TableShape {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly headers: Lexicon<Column>;
  /** A header row shows one header from each of these lists. */
  readonly knownBy: readonly (readonly string[])[];
}

function shape(name: string, columns: Column[], knownBy: string[][]): TableShape {
  const headers = new Lexicon(columns.map((column) => [column, [column.header, ...phrases(column.synonyms)]]));
  return { name, columns, headers, knownBy };
}

const STARTS = "start, start date, from date, first day, valid from, effective, effective date, effective from";
export const FILL: Column = {
  header: "Fill",
  field: "fill",
  synonyms: "fill level, full, fullness, state of charge, soc",
};
export const INVENTORY: Column = {
  header: "Inventory",
  field: "inventory",
  synonyms: "inventory level, volume, working, store",
  term: "capacity",
};

const rate = (term: "injectionRate" | "withdrawalRate"): Column => ({
  header: TERMS[term].label,
  field: term,
  synonyms: TERMS[term].synonyms,
  term,
});
const factor = (way: string, field: string): Column => ({
  header: `${way} factor`,
  field,
  synonyms: `${way} multiplier, ${way} rate factor`,
});
export const FACTOR_FOR: Record<string, Column | undefined> = {
  injectionRate: factor("Injection", "injectionFactor"),
  withdrawalRate: factor("Withdrawal", "withdrawalFactor"),
};

const DELIVERY: Column = {
  header: "Delivery",
  field: "delivery",
  synonyms: "delivery period, delivery month, product, contract, month, period",
};

const CHANGES = shape(
  "changes",
  [
    { header: "From", field: "from", synonyms: STARTS, date: "first" },
    {
      header: "To",
      field: "to",
      synonyms: "end, end date, to date, last day, valid to, until, through",
      date: "last",
    },
    { header: "Term", field: "term", synonyms: "parameter, item, label, name" },
    { header: "Value", field: "value", synonyms: "new value, amount" },
  ],
  [["From"], ["To"], ["Term"], ["Value"]],
);

export const SHAPES: Record<TableKey, TableShape> = {
  ratchets: shape(
    "ratchets",
    [
      { header: "From", field: "from", synonyms: `${STARTS}, date`, date: "first" },
      INVENTORY,
      FILL,
      rate("injectionRate"),
      rate("withdrawalRate"),
      ...(Object.values(FACTOR_FOR) as Column[]),
    ],
    [
      ["Inventory", "Fill"],
      ["Injection rate", "Withdrawal rate", "Injection factor", "Withdrawal factor"],
    ],
  ),
  changes: CHANGES,
  volatilityChanges: { ...CHANGES, name: "model's changes" },
  discountFactors: shape(
    "discount factors",
    [
      { header: "Date", field: "date", synonyms: "payment date, maturity, maturity date", date: "payment" },
      { header: "Discount factor", field: "factor", synonyms: "discount factors, df, factor" },
      {
        header: "Interest rate",
        field: "interestRate",
        synonyms: "zero rate, zero coupon rate, discount rate, interest, rate",
        term: "interestRate",
        percentAbove: 0.25,
      },
    ],
    [["Date"], ["Discount factor", "Interest rate"]],
  ),
  positions: shape(
    "positions",
    [
      DELIVERY,
      { header: "Position", field: "position", synonyms: "positions, net position, open position", term: "lotSize" },
    ],
    [["Delivery"], ["Position"]],
  ),
  impliedVolatilities: shape(
    "implied volatilities",
    [
      DELIVERY,
      {
        header: "Implied volatility",
        field: "volatility",
        synonyms: "implied vol, black volatility, black vol, atm volatility, atm vol, iv",
        term: "volatility",
        percentAbove: 5,
      },
      {
        header: "Expiry",
        field: "expiry",
        synonyms: "expiry date, expiration, expiration date, option expiry",
        date: "payment",
      },
    ],
    [["Delivery"], ["Implied volatility"]],
  ),
};

export const WIDEST_TABLE = 50;

/** The table that a row is the header of, if any. */
export function tableHeadedBy(row: readonly Cell[]): TableKey | undefined {
  const filled = row.slice(0, WIDEST_TABLE).filter((cell) => !isBlankOrZero(cell));
  // A term with its value and notes is no header.
  if (filled.length < 2 || filled.slice(0, 2).some((cell) => typeof cell !== "string" || /^[\d$€£.,-]/.test(cell)))
    return undefined;
  return (Object.keys(SHAPES) as TableKey[]).find((key) => {
    const { headers, knownBy } = SHAPES[key];
    const shown = filled.map((cell) => headers.find(cell)?.key.header);
    return knownBy.every((choices) => choices.some((header) => shown.includes(header)));
  });
}
