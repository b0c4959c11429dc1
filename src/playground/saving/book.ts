// The saved form of a workbook. Browsers and users' files keep it, so every version that was released must still open.
import * as v from "valibot";
import { InputError } from "../../core/errors";
import { namesIn } from "../../workbook/formulas";

export const FORMAT = "storage-option-workbook";
export const VERSION = 2;

/** Fonts, colours, sizes and the like, as Univer has them. Cells and names mean the same without it. */
const univer = v.optional(v.record(v.string(), v.unknown()));

const count = v.pipe(v.number(), v.integer(), v.minValue(1));

/** A formula's result is never saved, so a stale one is never shown. */
const CellSchema = v.strictObject({
  value: v.optional(v.union([v.number(), v.string(), v.boolean()])),
  formula: v.optional(v.pipe(v.string(), v.startsWith("="))),
  /** An Excel number format. */
  format: v.optional(v.string()),
  /** A place in the workbook's `univer.styles`. */
  style: v.optional(v.number()),
  univer,
});

const CELL = "[A-Z]{1,3}[1-9]\\d{0,6}";

const DropDownSchema = v.strictObject({
  range: v.pipe(v.string(), v.regex(new RegExp(`^${CELL}(:${CELL})?$`))),
  choices: v.array(v.string()),
});

const SheetSchema = v.strictObject({
  name: v.pipe(v.string(), v.nonEmpty()),
  rows: count,
  columns: count,
  /** By address, such as B3. */
  cells: v.record(v.pipe(v.string(), v.regex(new RegExp(`^${CELL}$`))), CellSchema),
  dropDowns: v.optional(v.array(DropDownSchema)),
  univer,
});

/** A name belongs to the whole workbook unless it has a sheet. */
const NameSchema = v.strictObject({
  name: v.string(),
  refersTo: v.string(),
  sheet: v.optional(v.string()),
  comment: v.optional(v.string()),
});

// Unknown fields are refused, since saving again would drop them.
const BookSchema = v.strictObject({
  format: v.literal(FORMAT),
  version: v.picklist([1, VERSION]),
  sheets: v.pipe(v.array(SheetSchema), v.nonEmpty()),
  names: v.array(NameSchema),
  univer,
});

export type SavedCell = v.InferOutput<typeof CellSchema>;
export type SavedSheet = v.InferOutput<typeof SheetSchema>;
export type Book = v.InferOutput<typeof BookSchema>;

/**
 * Version 1 had no drop-down lists, and let any sheet use another's name. Such a name now becomes the workbook's, so
 * that those formulas keep their results.
 */
function fromVersion1(book: Book): Book {
  const same = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();
  const isBorrowed = ({ name, sheet: owner }: Book["names"][number]): boolean =>
    book.names.filter((other) => same(other.name, name)).length === 1 &&
    book.sheets.some(
      (sheet) =>
        sheet.name !== owner &&
        Object.values(sheet.cells).some(({ formula = "" }) => namesIn(formula).some((used) => same(used, name))),
    );
  const names = book.names.map((name) => (name.sheet && isBorrowed(name) ? { ...name, sheet: undefined } : name));
  return { ...book, version: VERSION, names };
}

/** Gives the present version. A refusal's message completes "… cannot be read: ". */
export function parseBook(text: string): Book {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw new InputError("it is not JSON, or is cut short.");
  }
  if (!v.is(v.object({ format: v.literal(FORMAT), version: v.number() }), data)) {
    throw new InputError("it is not a workbook of this page.");
  }
  if (data.version > VERSION) throw new InputError("a newer version saved it. Update Storage Option.");
  const { success, output, issues } = v.safeParse(BookSchema, data, { abortEarly: true });
  if (!success) throw new InputError(`it is damaged at ${v.getDotPath(issues[0])}.`);
  const names = output.sheets.flatMap(({ name, univer }) => [
    name.toLowerCase(),
    ...(univer?.id ? [`:${String(univer.id)}`] : []),
  ]);
  if (new Set(names).size < names.length) throw new InputError("two of its sheets have one name, or one id.");
  return output.version === 1 ? fromVersion1(output) : output;
}
