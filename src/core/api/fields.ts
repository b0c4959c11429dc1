// Plain JavaScript has no compiler to catch a mistyped field, which must not count as its default.
import { distance } from "fastest-levenshtein";
import { InputError } from "../errors";

/** The fields of an object that a caller passes. */
export interface Shape {
  /** Completes "a field of …". */
  readonly name: string;
  readonly required?: readonly string[];
  readonly optional?: readonly string[];
  /** Any other field is refused. Without this only near misses are, so that callers may pass their own records. */
  readonly isClosed?: boolean;
  /** The fields that hold lists of objects. */
  readonly lists?: Readonly<Record<string, Shape>>;
}

const bare = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");
const letters = (name: string): string => [...name].sort().join("");

/** The same but for case, a slip of the keys or an abbreviation. A short name allows less: `id` is no slip for `bid`. */
function isNearMiss(typed: string, field: string): boolean {
  const [one, other] = [bare(typed), bare(field)];
  const edits = distance(one, other);
  if (edits === 0) return true;
  if (one.length >= 4 && other.startsWith(one)) return true;
  if (other.length >= 8 && (edits <= 2 || one.startsWith(other.slice(0, -1)))) return true;
  if (edits === 2) return other.length >= 4 && letters(one) === letters(other);
  return edits === 1 && (other.length >= 5 || (one[0] === other[0] && Math.max(one.length, other.length) >= 4));
}

/** Returns the object, or refuses a field of it at any depth. */
export function checkedFields<Given extends object>(given: Given, shape: Shape): Given {
  const { name, required = [], optional = [], isClosed, lists = {} } = shape;
  if (typeof given !== "object" || given === null) throw new InputError(`Give ${name} as an object, not ${given}.`);
  const values = given as Record<string, unknown>;
  for (const typed of Object.keys(given)) {
    if (required.includes(typed) || optional.includes(typed)) continue;
    const near = [...required, ...optional].filter((field) => values[field] === undefined && isNearMiss(typed, field));
    const [meant] = near.sort((a, b) => distance(typed, a) - distance(typed, b));
    if (!meant && !isClosed) continue;
    throw new InputError(
      `"${typed}" is not a known field of ${name}. ${meant ? `The nearest is "${meant}".` : "Remove it."}`,
    );
  }
  const missing = required.find((field) => values[field] === undefined);
  if (missing) throw new InputError(`"${missing}" is missing from ${name}. Give it ${required.join(", ")}.`);
  for (const [field, rowShape] of Object.entries(lists)) {
    if (values[field]) checkedList(values[field] as object[], rowShape);
  }
  return given;
}

export function checkedList<Row extends object>(rows: readonly Row[], shape: Shape): readonly Row[] {
  if (!Array.isArray(rows)) throw new InputError(`Give a list of objects, each ${shape.name}.`);
  for (const row of rows) checkedFields(row, shape);
  return rows;
}
