import { InputError } from "../../../core/errors";
import { type Cell, quoted } from "../../cells";
import { readMoment } from "../dates";
import { counted } from "../notes";
import { folded } from "../text";
import type { DeliveryStyle } from "./deliveries";
import type { Source } from "./source";
import type { Line } from "./survey";

export interface FilterOptions extends DeliveryStyle {
  readonly filter?: string;
}

function holding(lines: readonly Line[], wanted: string, style: DeliveryStyle): readonly Line[] {
  const text = folded(wanted);
  const day = readMoment(wanted, style)?.day;
  const holds = (cell: Cell): boolean =>
    cell !== null &&
    (folded(String(cell)).includes(text) || (day !== undefined && readMoment(cell, style)?.day === day));
  return lines.filter(({ cells }) => cells.some(holds));
}

/** The rows that hold Filter's text, or else all of its parts between commas. */
export function filtered(lines: readonly Line[], options: FilterOptions, { name, notes }: Source): readonly Line[] {
  const { filter } = options;
  if (filter === undefined) return lines;
  let kept = holding(lines, filter, options);
  if (kept.length === 0 && filter.includes(",")) {
    kept = filter.split(",").reduce((rest, part) => holding(rest, part.trim(), options), lines);
  }
  if (kept.length === 0) {
    throw new InputError(`Filter is ${quoted(filter)}, but no row of the ${name} holds that text. Correct it.`);
  }
  notes.assume(`Filter keeps ${kept.length} of the ${name}'s ${counted(lines.length, "row")}.`);
  return kept;
}
