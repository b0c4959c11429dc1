import { InputError } from "../../core/errors";
import { isPadding, quoted, type Range } from "../cells";
import { type Definition, rangeArgument, takes } from "../definition";
import { type Axis, cellCount, type Grid, MOST_GRID_CELLS, readAxis } from "../grid";
import { TERM_KINDS } from "../kinds";
import type { Sheet } from "../read/entries";
import { plain } from "../read/text";
import { TERMS } from "../terms";
import { INTRINSIC, TRIGGER } from "./plan";
import { TIMEVALUE, VALUE } from "./value";

const MEASURES: Record<Grid["id"], Definition> = { INTRINSIC, TRIGGER, VALUE, TIMEVALUE };

function measureIn(range: Range): Grid["id"] {
  const cells = range.flat();
  const id = plain(cells[0] ?? null).toUpperCase();
  if (cells.length === 1 && Object.hasOwn(MEASURES, id)) return id as Grid["id"];
  const given = cells.length > 1 ? "a range" : quoted(cells[0]);
  throw new InputError(`GRID's measure is ${given}; it must be "intrinsic", "trigger", "value" or "timevalue".`);
}

function checkTerms(id: Grid["id"], axes: Axis[], pairs: Sheet): void {
  const keys = [...axes.map(({ key }) => key), ...pairs.entries.keys()];
  const twice = keys.find((key, place) => keys.indexOf(key) < place);
  if (twice) throw new InputError(`${TERMS[twice].label} stands twice among GRID's axes and pairs. Keep one.`);
  const idle = keys.find((key) => !takes(MEASURES[id], key));
  if (!idle) return;
  const users = Object.entries(MEASURES).flatMap(([name, user]) =>
    takes(user, idle) ? [quoted(name.toLowerCase())] : [],
  );
  const other = users.length > 0 ? `, or measure ${users.join(" or ")}` : "";
  throw new InputError(
    `The measure "${id.toLowerCase()}" does not use ${TERMS[idle].label}. Remove that term${other}.`,
  );
}

export const GRID: Definition = {
  summary: "A table of intrinsic value, trigger, value or time value, as one or two terms vary.",
  returns: "A table whose first row and column are the axes. A cell that is refused holds the reason.",
  kinds: ([[corner]]) => {
    const [down, across] = String(corner).split(" \\ ");
    return { header: TERM_KINDS[across], columns: { [corner]: TERM_KINDS[down] }, others: "number" };
  },
  example: ["timevalue", "Volatility", [0.6, 0.9], "Mean reversion", [4, 8]],
  parameters: ["contract", "curve", "model"],
  signature: [
    {
      name: "measure",
      kind: "word",
      help: 'One of "intrinsic", "trigger", "value" and "timevalue".',
      type: '"intrinsic" | "trigger" | "value" | "timevalue"',
    },
    rangeArgument("contract"),
    rangeArgument("curve"),
    { ...rangeArgument("model", "Range of model terms. Leave it empty for intrinsic and trigger."), optional: true },
    { name: "rowTerm", kind: "word", help: 'The term that varies down the rows, such as "Capacity".' },
    { name: "rowValues", kind: "list", help: "A row or a column of its values." },
    {
      name: "columnTerm",
      kind: "word",
      help: 'The term that varies across the columns, such as "Volatility".',
      optional: true,
    },
    { name: "columnValues", kind: "list", help: "A row or a column of its values.", optional: true },
  ],
  options: [...TRIGGER.options, ...VALUE.options],
  streams: true,
  startsQuickly: true,
  evaluate({ given }) {
    const id = measureIn(given.argument("measure"));
    const ranges = (["contract", "curve", "model"] as const).map(given.range);
    const rows = readAxis("row", given.argument("rowTerm"), given.argument("rowValues"));
    const [term, values] = [given.argument("columnTerm"), given.argument("columnValues")];
    const columns = [...term, ...values].every(isPadding) ? undefined : readAxis("column", term, values);
    const cells = cellCount({ rows, columns });
    if (cells > MOST_GRID_CELLS) {
      throw new InputError(`The grid has ${cells} cells, and may have ${MOST_GRID_CELLS}. Give fewer values.`);
    }
    checkTerms(id, columns ? [rows, columns] : [rows], given.pairs());
    const args = JSON.stringify([...ranges.slice(0, MEASURES[id].parameters.length), ...given.pairArguments]);
    return { grid: { id, args, dates: given.dates, rows, columns } };
  },
};
