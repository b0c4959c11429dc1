import { figure, InputError } from "../../core/errors";
import { type Cell, quoted, type Range, unmarked } from "../cells";
import { type TableKey, type Term, type TermKey, TERMS, type Terms } from "../terms";
import { inEachOrder, noteOrder, OrderEvidence, refuseOpenOrder } from "./dateOrder";
import type { DateOrder } from "./dates";
import type { Entry, Sheet } from "./entries";
import { entriesInForce, type Given, withAnnualTotals } from "./inForce";
import { phrases } from "./lexicon";
import { Notes } from "./notes";
import { commaSignOf, type DecimalMark, decimalMarkOf, MarkEvidence, numeralIn } from "./numbers";
import { Quantities } from "./quantities";
import { type FieldReader, readTable, tableCells } from "./tables";
import { type DateRole, isLongerThanAYear, readDeliveries, readTermDate } from "./termDates";
import { isDash, plain } from "./text";
import { type Period, splitUnit } from "./units";

const DATE_ROLES: Partial<Record<TermKey, DateRole>> = { start: "first", end: "last", from: "first", to: "last" };

/** Later sheets override earlier ones. Of two possible date orders, the one that the curve covers is taken. */
export function readTerms(sheets: Sheet[], isCovered: (terms: Terms) => boolean, notes: Notes): Terms {
  const given = entriesInForce(sheets, notes);
  const isWords = ({ key }: Given): boolean => ["word", "text"].includes(TERMS[key].kind);
  const words: Terms = Object.fromEntries(
    given.filter(isWords).map(({ key, typed }) => [key, readWords(key, typed as Cell)]),
  );
  const rest = given.filter((entry) => !isWords(entry));
  const inOrder = (dateOrder: DateOrder | undefined, own: Notes): Terms => readValues(rest, words, dateOrder, own);

  const dates = new OrderEvidence(([] as Cell[]).concat(...sheets.map((sheet) => cellsOf(sheet, "date"))));
  const matters =
    dates.either && new OrderEvidence(rest.flatMap((entry) => entryCells(entry.key, entry, "date"))).either;
  const orders = matters ? dates.orders("the contract", words.dateOrder, notes) : [words.dateOrder];
  if (orders.length === 1) return inOrder(orders[0], notes);
  const readings = inEachOrder(inOrder);
  const rising = readings.filter(
    ({ value: { start = 0, end = Infinity, changes = [] } }) =>
      start <= end && changes.every(({ from, to }) => from <= to),
  );
  const isRising = (order: DateOrder): boolean => rising.some((reading) => reading.order === order);
  const fitting = inEachOrder((order) => isRising(order) && isCovered(inOrder(order, new Notes()))).filter(
    ({ value }) => value,
  );
  const chosen = fitting.length === 1 ? rising.find(({ order }) => order === fitting[0].order) : undefined;
  if (!chosen) refuseOpenOrder(matters, "the contract");
  noteOrder(notes, "the contract", chosen.order, "the one reading that the curve covers");
  notes.adopt(chosen.notes);
  return chosen.value;
}

function entryCells(key: TermKey, { typed }: Entry, kind: "date" | "number"): Cell[] {
  if (Array.isArray(typed)) return tableCells(key as TableKey, unmarked(typed).rows);
  return TERMS[key].kind === kind ? [typed] : [];
}

function cellsOf({ entries, witnesses = [] }: Sheet, kind: "date" | "number"): Cell[] {
  const cells: Cell[] = [];
  entries.forEach((entry, key) => entryCells(key, entry, kind).forEach((cell) => cells.push(cell)));
  return cells.length > 0 ? cells.concat(witnesses) : cells;
}

/** A sheet has one mark, and so has a table that is a pair's value. */
function markOf(sheet: Sheet, option: DecimalMark | undefined, notes: Notes): DecimalMark {
  const seen = new MarkEvidence();
  cellsOf(sheet, "number").forEach((cell) => seen.see(cell));
  const hasDots = new OrderEvidence(cellsOf(sheet, "date")).hasDots;
  const commaSign = commaSignOf(sheet.hasSemicolons, hasDots);
  return decimalMarkOf(seen, { where: sheet.name, option, commaSign }, notes);
}

function refuseValue(key: TermKey, cell: Cell): never {
  const term: Term = TERMS[key];
  const kinds = { date: ["a date such as 2026-04-01"], number: ["a number"], word: [], text: [], table: ["a table"] };
  const wanted = [...kinds[term.kind], ...(term.words ?? []).map(quoted)].join(" or ");
  throw new InputError(`${term.label} is ${quoted(cell)}; it must be ${wanted}.`);
}

function wordIn(key: TermKey, cell: Cell): string | undefined {
  const { words = [] }: Term = TERMS[key];
  const typed = key === "rateUnit" ? (splitUnit(String(cell).slice(0, 40).toLowerCase()).unit.per ?? cell) : cell;
  return words.find((word) =>
    [word, ...phrases(TERMS[key].wordSynonyms?.[word])].some((way) => plain(way) === plain(typed)),
  );
}

/** Accounting formats show 0 as a dash, so a dash is the default only where that is 0 or the term is no number. */
function meansDefault(key: TermKey, cell: Cell): boolean {
  const { default: fallback, kind }: Term = TERMS[key];
  if (cell === null) return true;
  if (kind === "text" || fallback === "required") return false;
  if (isDash(cell)) return fallback === "0" || kind !== "number";
  const word = plain(cell);
  const isOpen = fallback === "none" || fallback === "free";
  if (isOpen && kind === "number" && /^(?:free|unlimited|nolimit)$/.test(word)) return key !== "shortfallPenalty";
  if (word === "na" || (word === "none" && key !== "endInventory")) return isOpen || fallback === "0";
  // A blank may arrive as 0, which is no date and no word.
  return cell === 0 ? kind !== "number" : kind === "date" && word === plain(fallback);
}

function readWords(key: TermKey, cell: Cell): string | undefined {
  if (meansDefault(key, cell)) return undefined;
  if (TERMS[key].kind === "text") return cell === 0 ? undefined : String(cell);
  return wordIn(key, cell) ?? refuseValue(key, cell);
}

/** What a rate's label or cell says that it is per. */
function periodOf(entry: Entry | undefined): Period | undefined {
  return entry && (entry.unit.per ?? (Array.isArray(entry.typed) ? undefined : numeralIn(entry.typed)?.unit?.per));
}

function readValues(given: Given[], words: Terms, dateOrder: DateOrder | undefined, notes: Notes): Terms {
  const quantities = new Quantities(words.rateUnit ?? "day", notes);
  const marks = new Map<Sheet, DecimalMark>();
  const hourly = given.filter((entry) => TERMS[entry.key].measure === "flow" && periodOf(entry) === "hour");
  const dateStyle = { dateOrder, dateSystem: words.dateSystem, step: words.step, seasons: words.seasons };
  const terms: Terms = Object.assign({}, words);
  const readerFor = (sheet: Sheet): FieldReader => {
    const mark = marks.get(sheet) ?? markOf(sheet, words.decimalMark, notes);
    marks.set(sheet, mark);
    return {
      date: (name, cell, role) => readTermDate(name, cell, role, dateStyle, notes),
      deliveries: (name, cells) => readDeliveries(name, cells, dateStyle, terms.valuationDate ?? terms.start, notes),
      notes,
      number(typed, term) {
        const isInDoubt = term && !words.rateUnit && hourly.some(({ key }) => key === term);
        const doubt = isInDoubt
          ? { doubt: `does not say whether it is per hour like the ${TERMS[term].label} term` }
          : undefined;
        const isInPriceUnits = typed.measure === "volatility" && words.distribution === "normal";
        const { name, cell, unit, unmarked = doubt } = typed;
        return quantities.read(
          { name, cell, unit, unmarked, measure: isInPriceUnits ? undefined : typed.measure },
          mark,
        );
      },
    };
  };
  const read = (entry: Given): unknown => {
    const { key, typed, sheet, overridden } = entry;
    if (Array.isArray(typed))
      return readTable(key as TableKey, unmarked(typed).rows, readerFor(tableSheet(entry, typed)));
    if (meansDefault(key, typed)) return undefined;
    const { label: name, kind } = TERMS[key];
    const { measure } = TERMS[key];
    if (kind === "date")
      return readerFor(sheet).date(name, typed, DATE_ROLES[key] ?? "decision") ?? refuseValue(key, typed);
    if (kind === "table") return refuseValue(key, typed);
    // A pair changes a rate's number, not what it is per.
    const inherited = measure === "flow" || measure === "lot" ? periodOf(overridden) : undefined;
    if (measure === "flow" && hourly.length > 0 && !words.rateUnit && !periodOf(entry) && !inherited && typed !== 0) {
      notes.warn(`${name} is per day, though ${TERMS[hourly[0].key].label} is marked per hour.`);
    }
    const value = readerFor(sheet).number(
      { name, cell: typed, measure, unit: entry.unit, unmarked: inherited },
      undefined,
    );
    return value ?? wordIn(key, typed) ?? refuseValue(key, typed);
  };
  const enter = (entry: Given): void => void ((terms as Record<TermKey, unknown>)[entry.key] = read(entry));
  // The dates come first, since the meaning of annual names and of futures codes depends on them.
  const isDate = ({ key }: Given): boolean => TERMS[key].kind === "date";
  given.filter(isDate).forEach(enter);
  const rest = given.filter((entry) => !isDate(entry));
  (isLongerThanAYear(terms.start ?? 0, terms.end ?? 0) ? rest : withAnnualTotals(rest)).forEach(enter);
  quantities.checkUnits();
  checkShares(terms, notes);
  return terms;
}

function tableSheet(entry: Given, typed: Range): Sheet {
  if (entry.sheet.name !== "the pairs") return entry.sheet;
  const name = `the ${TERMS[entry.key].label.toLowerCase()}`;
  return { name, entries: new Map([[entry.key, entry]]), hasSemicolons: unmarked(typed).hasSemicolons };
}

/** Excel passes 50% as 0.5, which as a volume is next to nothing. */
function checkShares(terms: Terms, notes: Notes): void {
  const { capacity = 0, ratchets = [], changes = [] } = terms;
  if (capacity < 100) return;
  const highest = ratchets.reduce((level, { inventory = 0 }) => Math.max(level, inventory), 0);
  if (highest > 0 && highest <= 1) {
    throw new InputError(
      `The ratchets' Inventory goes no higher than ${figure(highest)}, with a Capacity of ${figure(capacity)}. If those are shares, head the column "Fill".`,
    );
  }
  for (const term of ["minInventory", "startInventory", "endInventory"] as const) {
    const values = [terms[term] ?? 0, ...changes.filter((change) => change.term === term).map(({ value }) => value)];
    const share = values.find((value) => value > 0 && value <= 1);
    if (share === undefined) continue;
    notes.warn(
      `${TERMS[term].label} of ${figure(share)} is a volume. For ${figure(100 * share)}% of Capacity, type ${figure(share * capacity)}.`,
    );
  }
}
