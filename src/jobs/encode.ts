import type { Work } from "../core/work";
import { countCells, refuseTooMany, toRange } from "../sheet/cells";
import type { FunctionId } from "../sheet/functions";
import type { DateForm } from "../sheet/inputs";

const CELLS_BETWEEN_PAUSES = 4000;

/** A `Call` as JSON, which is both its cache key and its form on the way to a worker. It pauses within large ranges. */
export function* encodeCall(id: FunctionId, args: readonly unknown[], dates: DateForm): Work<string> {
  // Joined once, since each copy of a large call holds the thread for some milliseconds.
  const parts = [`{"id":"${id}","dates":"${dates}","args":[`];
  for (const [place, argument] of args.entries()) {
    const rows: unknown[] = Array.isArray(argument) ? argument : [argument];
    refuseTooMany(rows.length - 1);
    const atOnce = Math.ceil(CELLS_BETWEEN_PAUSES / ((Array.isArray(rows[0]) && rows[0].length) || 1));
    parts.push(place > 0 ? ",[" : "[");
    for (let first = 0, cells = 0; first < rows.length; first += atOnce) {
      const some = toRange(rows.slice(first, first + atOnce));
      refuseTooMany((cells += countCells(some)));
      parts.push(first > 0 ? "," : "", JSON.stringify(some).slice(1, -1));
      if (rows.length > atOnce) yield;
    }
    parts.push("]");
  }
  return [...parts, "]}"].join("");
}
