import type { Work } from "../core/work";
import { rowsOf, toRange } from "../sheet/cells";
import type { FunctionId } from "../sheet/functions";
import type { DateForm } from "../sheet/inputs";

const CELLS_BETWEEN_PAUSES = 4000;

/** A `Call` as JSON, which is both its cache key and its form on the way to a worker. It pauses within large ranges. */
export function* encodeCall(id: FunctionId, args: readonly unknown[], dates: DateForm): Work<string> {
  const ranges: string[] = [];
  for (const argument of args) {
    const rows = rowsOf(argument);
    const atOnce = Math.ceil(CELLS_BETWEEN_PAUSES / (rows[0]?.length || 1));
    const parts: string[] = [];
    for (let first = 0; first < rows.length; first += atOnce) {
      if (first > 0) yield;
      parts.push(JSON.stringify(toRange(rows.slice(first, first + atOnce))).slice(1, -1));
    }
    ranges.push(`[${parts.join()}]`);
  }
  return `{"id":"${id}","dates":"${dates}","args":[${ranges.join()}]}`;
}
