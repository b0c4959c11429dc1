// The cells beside a value are the user's notes, but one that gives a unit or a period is part of the value.
import { InputError } from "../../core/errors";
import type { Measure } from "../../core/term";
import { type Cell, quoted } from "../cells";
import { periodicKey, type TermKey, TERMS } from "../terms";
import { monthNamed } from "./months";
import type { Notes } from "./notes";
import { folded, LONGEST_TEXT } from "./text";
import { joinUnits, PERIOD_WORDS, splitUnit, type Unit, unitsClash } from "./units";

/** Words that may stand in a unit and add nothing to it, as in "full cycles a day" and "in MWh of gas". */
const IDLE_WORDS =
  /^(?:in|of|at|most|least|the|gas|max|maximum|min|minimum|limit|volume|one|full|equivalent|cycles?|turns?|times|x|injected|withdrawn|taken|net|gross|fee|rate|firm|basis)$/;

/** Where a unit may end and a remark start. */
const REMARK_START =
  /[,;:([]| - |\.(?: |$)| (?:as|under|see|from|for|by|if|when|according|during|with|including|incl)\b/;

const NAMES_A_PERIOD =
  /(?:\b(?:per|an?|each|every) |\/ ?)(?:\w+ )?(?:day|week|month|quarter|year|season)\b|\b(?:dai|week|month|quarter|year|annual)ly\b/;

const MOST_NOTES = 8;

const SEASON_WORD = /^(?:winter|summer|peak|only|except)$/;

function periodIn({ unit, words }: ReturnType<typeof splitUnit>): Unit["per"] {
  return unit.per ?? words.map((word) => PERIOD_WORDS.get(word)).find(Boolean);
}

/** For text that is a unit and nothing else. A letter alone is as likely a mark for a footnote. */
function wholeUnit(text: string): Unit | undefined {
  const parts = splitUnit(text);
  const isIdle = (word: string): boolean => IDLE_WORDS.test(word) || (word.length > 4 && PERIOD_WORDS.has(word));
  return parts.words.every(isIdle) && !/^[^km%]?$/.test(text) ? { ...parts.unit, per: periodIn(parts) } : undefined;
}

/** For text that opens with a rate or a share, and goes on in words: "MWh/h at the meter", "% of capacity". */
function leadingUnit(text: string): Unit | undefined {
  // In running words, "each month" may say when a figure is reviewed.
  const { unit, words } = splitUnit(text.replace(/\b(?:an?|each|every)\b/g, "any"));
  const opensWithWord =
    /^\p{L}[ .]/u.test(text) || text.replace(/^(?:per|in) /, "").startsWith(words[0]) || words[0] === "any";
  if (opensWithWord || words.some((word) => /\d/.test(word))) return undefined;
  const { per, percent, volume, perVolume, perUnit } = unit;
  return per || percent || perVolume ? { per, percent, volume, perVolume, perUnit } : undefined;
}

/** The unit that a note is, or starts with. Undefined for any other note. */
function unitOfNote(note: string, measure: Measure): Unit | undefined {
  const isByPeriod = ["total", "cycles", "money", "flow", "carry"].includes(measure);
  const text = note
    .replace(/^[([]|[)\]]$/g, "")
    .replace(/^(?:[\p{L} ]+: (?=per )|1(?=\/\p{L}))/u, "")
    .replace(/^[x×*] ?1[,. ]?000\b/, "000")
    .replace(/^(\S+\/\p{L}+)[- ](day|week|month|year)$/u, "$1/$2")
    .replace(/^(?:hour|day|week|month|quarter|year)$/, isByPeriod ? "per $&" : "$&");
  // BP is also a counterparty.
  if (measure !== "interest" && /^bp\b/.test(text)) return undefined;
  const [head] = text.split(REMARK_START);
  const whole = wholeUnit(text) ?? (head.length > 1 ? wholeUnit(head) : undefined);
  if (whole || head.includes("ahead")) return whole;
  const leading = leadingUnit(head);
  // A volume has no period to lose, so "MW site" beside one is a remark.
  return measure !== "volume" || leading?.percent ? leading : undefined;
}

/** A term's unit, from its label and the notes beside its value. `name` is the term as messages name it. */
export function unitWithNotes(key: TermKey, name: string, labelled: Unit, cells: readonly Cell[], notes: Notes): Unit {
  const { measure } = TERMS[key];
  if (!measure) return labelled;
  const takesPeriods = periodicKey(key, "day") !== key;
  let unit = labelled;
  for (const note of cells.slice(0, MOST_NOTES)) {
    if (typeof note !== "string") continue;
    const text = folded(note.slice(0, LONGEST_TEXT));
    const noted = unitOfNote(text, measure);
    if (noted && unitsClash(unit, noted)) {
      throw new InputError(`${name} has ${quoted(note)} beside it, but is also marked with another unit. Keep one.`);
    }
    if (noted) unit = joinUnits(noted, unit);
    if (!takesPeriods) continue;
    if (noted?.per && splitUnit(text).words.some((word) => SEASON_WORD.test(word) || monthNamed(word))) {
      notes.warn(
        `${name} applies in every ${noted.per}, though ${quoted(note)} stands beside it. A row of the changes can give it dates.`,
      );
    } else if (!unit.per && NAMES_A_PERIOD.test(text)) {
      const marked = TERMS[periodicKey(key, "month")].label;
      notes.warn(
        `${name} has no period: ${quoted(note)} beside it counts as a note. To give one, type "${marked}" or the like.`,
      );
    }
  }
  return unit;
}

/** A title gives no unit to the terms below it, though one such as "Rates per hour" reads as if it did. */
export function warnOfUnitInTitle(title: Cell, notes: Notes): void {
  if (typeof title !== "string" || title.length > LONGEST_TEXT) return;
  const { unit, words } = splitUnit(folded(title));
  const per = periodIn({ unit, words });
  const isAboutNumbers = words.some((word) => /^(?:rates?|limits?|volumes?|fees?|costs?|takes?|all)$/.test(word));
  if (!isAboutNumbers || (!unit.multiple && (!per || (per === "day" && words.includes("rates"))))) return;
  notes.warn(`${quoted(title)} is a title, so its unit does not apply to the terms below. Put it in their labels.`);
}
