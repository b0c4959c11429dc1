// The cells beside a value are the user's notes, but one that gives a unit or a period is part of the value.
import { InputError } from "../../core/errors";
import { type Cell, quoted } from "../cells";
import { periodicKey, type TermKey, TERMS } from "../terms";
import type { Notes } from "./notes";
import { folded, LONGEST_TEXT } from "./text";
import { joinUnits, PERIOD_WORDS, splitUnit, type Unit, unitsClash } from "./units";

/** Words that may stand in a unit and add nothing to it, as in "full cycles a day" and "in MWh of gas". */
const IDLE_WORDS =
  /^(?:in|of|at|most|least|the|gas|max|maximum|min|minimum|limit|volume|one|full|equivalent|cycles?|turns?|times|x|injected|withdrawn|taken|net|gross|fee|paid|basis)$/;

/** Where a unit may end and a remark start. */
const REMARK_START =
  /[,;:([]| - |\.(?: |$)| (?:as|under|see|from|for|by|if|when|according|during|with|including|incl)\b/;

const NAMES_A_PERIOD =
  /(?:\b(?:per|an?|each|every) |\/ ?)(?:\w+ )?(?:day|week|month|quarter|year|season)\b|\b(?:dai|week|month|quarter|year|annual)ly\b/;

const MOST_NOTES = 8;

/** The unit that a note is, or starts with. Undefined for any other note. */
function unitOfNote(note: string): Unit | undefined {
  const text = folded(note.slice(0, LONGEST_TEXT)).replace(/^[([]|[)\]]$/g, "");
  for (const part of [text, text.split(REMARK_START)[0]]) {
    const { unit, words } = splitUnit(part);
    if (!words.every((word) => IDLE_WORDS.test(word) || (word.length > 4 && PERIOD_WORDS.has(word)))) continue;
    // A letter alone is as likely a mark for a footnote.
    if (/^[a-z]?$/.test(part) && !(part === text && /^[km]$/.test(part))) return undefined;
    return { ...unit, per: unit.per ?? words.map((word) => PERIOD_WORDS.get(word)).find(Boolean) };
  }
  return undefined;
}

/** A term's unit, from its label and the notes beside its value. `name` is the term as messages name it. */
export function unitWithNotes(key: TermKey, name: string, labelled: Unit, cells: readonly Cell[], notes: Notes): Unit {
  if (TERMS[key].kind !== "number" || !TERMS[key].measure) return labelled;
  let unit = labelled;
  for (const note of cells.slice(0, MOST_NOTES)) {
    if (typeof note !== "string") continue;
    const noted = unitOfNote(note);
    if (noted && unitsClash(unit, noted)) {
      throw new InputError(`${name} has ${quoted(note)} beside it, but is also marked with another unit. Keep one.`);
    }
    if (noted) unit = joinUnits(noted, unit);
    else if (!unit.per && periodicKey(key, "day") !== key && NAMES_A_PERIOD.test(folded(note.slice(0, LONGEST_TEXT)))) {
      notes.warn(
        `${name} has no period: ${quoted(note)} beside it counts as a note. To give one, type "${TERMS[periodicKey(key, "month")].label}" or the like.`,
      );
    }
  }
  return unit;
}

/** A title gives no unit to the terms below it, though one such as "Rates per hour" reads as if it did. */
export function warnOfUnitInTitle(title: Cell, notes: Notes): void {
  if (typeof title !== "string" || title.length > LONGEST_TEXT) return;
  const { unit, words } = splitUnit(folded(title));
  const per = unit.per ?? words.map((word) => PERIOD_WORDS.get(word)).find(Boolean);
  const isAboutNumbers = words.some((word) => /^(?:rates?|limits?|volumes?|fees?|costs?|takes?|all)$/.test(word));
  if (!isAboutNumbers || (!unit.multiple && (!per || (per === "day" && words.includes("rates"))))) return;
  notes.warn(`${quoted(title)} is a title, so its unit does not apply to the terms below. Put it in their labels.`);
}
