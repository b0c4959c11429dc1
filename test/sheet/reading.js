import { call } from "../support/sheet";

/** Rows from lines of text, with cells parted by |. */
export const grid = (...lines) => lines.map((line) => line.split("|"));

/** CURVE's days, joined into runs of one price: "2026-04-01..2026-04-30 2". */
export function runs(curve, ...pairs) {
  const found = [];
  for (const [date, exact] of call("CURVE", curve, ...pairs).slice(1)) {
    const [price, run] = [Number(exact.toPrecision(10)), found.at(-1)];
    if (run?.price === price && Date.parse(date) - Date.parse(run.last) === 86_400_000) run.last = date;
    else found.push({ first: date, last: date, price });
  }
  return found.map(({ first, last, price }) => `${first === last ? first : `${first}..${last}`} ${price}`);
}

/** The texts of CHECK's rows with this label. */
export const said = (label, ...args) =>
  call("CHECK", ...args)
    .filter(([name]) => name === label)
    .map(([, text]) => text)
    .join("\n");

export const store = (start, end, ...more) => [
  ["Start", start],
  ["End", end],
  ["Capacity", 100],
  ["Injection rate", 10],
  ["Withdrawal rate", 10],
  ...more,
];
