import type { Table } from "../sheet/cells";
import { TERMS } from "../sheet/terms";
import { element, facts, notice } from "./dom";
import { numberText, timeText } from "./text";

const TERM_LABELS = new Set(Object.values(TERMS).map(({ label }) => label));
const DATE_LABELS = new Set([
  ...Object.values(TERMS).flatMap(({ kind, label }) => (kind === "date" ? [label] : [])),
  "Curve from",
  "Curve to",
]);
const REMARKS = ["Status", "Warning", "Assumption"];

/** CHECK's status, unless it is "OK". */
export function faultIn(check: Table): string | undefined {
  return check[0][1] === "OK" ? undefined : String(check[0][1]);
}

/** CHECK's warnings and assumptions. */
export function remarksIn(check: Table): HTMLElement[] {
  const texts = (wanted: string): string[] =>
    check.flatMap(([label, text]) => (label === wanted ? [String(text)] : []));
  return [
    ...texts("Warning").map((text) => notice("warning", text)),
    ...texts("Assumption").map((text) => notice("note", text)),
  ];
}

/** CHECK's other rows: what follows from the terms, and then the terms themselves, folded away. */
export function findingsIn(check: Table, dayZero: number): HTMLElement[] {
  const rows = check
    .filter(([label]) => !REMARKS.includes(String(label)))
    .map(([name, value]): [string, string] => {
      const label = String(name);
      if (typeof value === "string") return [label, value];
      if (DATE_LABELS.has(label)) return [label, timeText(value - dayZero, false)];
      // A term is shown in full, so that it can be compared with what was typed.
      return [
        label,
        TERM_LABELS.has(label) ? value.toLocaleString("en-US", { maximumSignificantDigits: 15 }) : numberText(value),
      ];
    });
  if (rows.length === 0) return [];
  const terms = rows.filter(([label]) => TERM_LABELS.has(label));
  const others = rows.filter((row) => !terms.includes(row));
  return [
    ...(others.length > 0 ? [element("h3", {}, "What CHECK finds"), facts(others)] : []),
    element("details", {}, element("summary", {}, "The terms as they were understood"), facts(terms)),
  ];
}
