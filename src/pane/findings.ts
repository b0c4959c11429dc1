import { TERMS } from "../sheet/terms";
import type { Answer } from "./answer";
import { element, facts, notice } from "./dom";

const TERM_LABELS = new Set<string>(Object.values(TERMS).map(({ label }) => label));
/** The labels of the rows that say how prices were read. */
const READING = /^(?:Curve|History) | daily price$/;
const REMARKS = ["Status", "Warning", "Assumption"];

/** CHECK's status, unless it is "OK". */
export function faultIn(check: Answer): string | undefined {
  return check.text(0, 1) === "OK" ? undefined : check.text(0, 1);
}

/** CHECK's warnings, or its assumptions. */
export function remarksIn(check: Answer | undefined, label: "Warning" | "Assumption"): HTMLElement[] {
  const rows = check?.table.filter(([name]) => name === label) ?? [];
  return rows.map(([, text]) => notice(label === "Warning" ? "warning" : "note", String(text)));
}

/** CHECK's other rows: what follows from the terms, how the prices were read, and then the terms themselves, in full and folded away. */
export function findingsIn(check: Answer): HTMLElement[] {
  const rows = check.table
    .map((_, row): [string, string] => [check.text(row, 0), check.text(row, 1)])
    .filter(([label]) => !REMARKS.includes(label));
  const terms = rows.filter(([label]) => TERM_LABELS.has(label));
  const reading = rows.filter(([label]) => READING.test(label) && !TERM_LABELS.has(label));
  const others = rows.filter((row) => !terms.includes(row) && !reading.includes(row));
  const section = (title: string, lines: typeof rows): HTMLElement[] =>
    lines.length > 0 ? [element("h3", {}, title), facts(lines)] : [];
  return [
    ...section("What CHECK finds", others),
    ...section("What was read of the prices", reading),
    ...remarksIn(check, "Assumption"),
    ...(terms.length > 0
      ? [element("details", {}, element("summary", {}, "The terms as they were understood"), facts(terms))]
      : []),
  ];
}
