import { closest, distance } from "fastest-levenshtein";
import type { Cell } from "../cells";
import { monthNamed } from "./months";
import { folded, LONGEST_TEXT, meaning } from "./text";
import { PERIOD_WORDS, splitUnit, type Unit } from "./units";

const SAME_WORDS = new Map([
  ...meaning("maximum maximal", "max"),
  ...meaning("minimum minimal", "min"),
  ...meaning("inject injections inj", "injection"),
  ...meaning("withdraw withdrawals wd wdr wdl wth extraction", "withdrawal"),
  ...meaning("costs fee fees charge charges tariff", "cost"),
  ...meaning("starting initial opening begin beginning", "start"),
  ...meaning("ending final closing terminal", "end"),
  ...meaning("stock level balance", "inventory"),
  ...meaning("rates", "rate"),
  ...meaning("losses", "loss"),
  ...meaning("ratchets", "ratchet"),
  ...meaning("hourly", "daily"),
  ...meaning("weekly quarterly", "monthly"),
  ...meaning("yearly annualised annualized", "annual"),
]);

const FILLERS = new Set("of the in at on for gas storage quantity qty variable commodity firm".split(" "));

/** A remark in brackets that holds one of these may change what the label means. */
const QUALIFIER =
  /^(?:min|max|start|end|injection|withdrawal|total|fixed|long|lt|seasonal|winter|summer|peak|above|below|excl[a-z]*|not|half|simple|compound[a-z]*|360|(?:hour|day|week|month|quarter|season|year)s?|monthly)$/;

const LONG_PERIODS = new Map<string, "monthly" | "annual">([
  ...meaning("week month quarter", "monthly" as const),
  ["year", "annual"],
]);

const BRACKETS = /\([^()]*\)|\[[^[\]]*\]/g;

export interface Match<Key> {
  readonly key: Key;
  readonly unit: Unit;
}

function usual(words: string[]): string[] {
  return words.map((word) => SAME_WORDS.get(word) ?? word).filter((word) => !FILLERS.has(word));
}

/** The same for any order of the words. */
function bagOf(words: string[]): string {
  return usual(words).sort().join(" ");
}

function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Names as people type them: in any case, spacing and word order, with everyday synonyms and a unit. */
export class Lexicon<Key> {
  private readonly bySpelling = new Map<string, Key>();
  private readonly byWords = new Map<string, Key>();
  private readonly proper = new Set<string>();
  /** Most labels are proper names as they stand. */
  private readonly byProperName = new Map<string, Match<Key> | undefined>();

  /** Each key with its proper name, then its synonyms. */
  constructor(names: [Key, string[]][]) {
    for (const [key, phrases] of names) {
      this.proper.add(wordsOf(folded(phrases[0])).join(""));
      for (const words of phrases.map((phrase) => wordsOf(folded(phrase)))) {
        const bag = bagOf(words);
        if (words.length > 0 && !this.bySpelling.has(words.join(""))) this.bySpelling.set(words.join(""), key);
        if (bag && !this.byWords.has(bag)) this.byWords.set(bag, key);
      }
    }
    for (const [, [name]] of names) this.byProperName.set(name, undefined);
  }

  find(cell: Cell | undefined): Match<Key> | undefined {
    if (typeof cell !== "string" || cell.length > LONGEST_TEXT) return undefined;
    const match = this.byProperName.get(cell) ?? this.search(cell);
    if (this.byProperName.has(cell)) this.byProperName.set(cell, match);
    return match;
  }

  private search(cell: string): Match<Key> | undefined {
    const text = folded(cell.replace(/([a-z]{3})([A-Z][a-z])/g, "$1 $2")).replace(/\bw\/d\b/, "wd");
    const whole = splitUnit(text);
    const outside = splitUnit(text.replace(BRACKETS, " ")).words;
    const remark = splitUnit(text.match(BRACKETS)?.join(" ") ?? "").words;
    // "Max withdrawal per month" is "Max monthly withdrawal", a limit, where "Max withdrawal" alone is a rate.
    const adjective = LONG_PERIODS.get(whole.unit.per ?? "");
    let key = (adjective && this.byWords.get(bagOf([...whole.words, adjective]))) ?? this.keyOf(whole.words);
    if (key === undefined && remark.length > 0) {
      key = this.keyOf(outside);
      const own = usual(outside);
      const matters = usual(remark).some((word) => !own.includes(word) && (QUALIFIER.test(word) || monthNamed(word)));
      if (matters && this.keyOf(remark) !== key) return undefined;
    }
    if (key === undefined) {
      // Such as "Rate units", whose words only look like a unit.
      key = this.bySpelling.get(wordsOf(text).join(""));
      return key === undefined ? undefined : { key, unit: {} };
    }
    // "Daily max" is per Rate unit like any rate, but "Max daily injection" says what it is per.
    const telling = this.proper.has(outside.join("")) ? remark : whole.words;
    const named = telling.map((word) => PERIOD_WORDS.get(word)).find(Boolean);
    const per = whole.unit.per ?? named;
    return { key, unit: { ...whole.unit, per, isAnnualName: (named === "year" && per === named) || undefined } };
  }

  /** The key of a name that differs in under a third of its letters, or only by an added start or end. */
  nearest(cell: Cell): Key | undefined {
    const typed = splitUnit(folded(String(cell).slice(0, LONGEST_TEXT)).replace(BRACKETS, " ")).words.join("");
    const name = closest(typed, [...this.bySpelling.keys()]);
    const [edits, length] = [distance(typed, name), Math.max(typed.length, name.length)];
    const isPart = typed.includes(name) || name.includes(typed);
    return edits * (isPart ? 2 : 3) < length ? this.bySpelling.get(name) : undefined;
  }

  private keyOf(words: string[]): Key | undefined {
    const byWords = (some: string[]): Key | undefined => this.byWords.get(bagOf(some));
    return (
      this.bySpelling.get(words.join("")) ?? byWords(words) ?? byWords(words.filter((word) => !PERIOD_WORDS.has(word)))
    );
  }
}

/** The phrases of a list parted by a comma and a space. */
export function phrases(list: string | undefined): string[] {
  return list?.split(", ") ?? [];
}
