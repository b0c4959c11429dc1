import type { CalendarPeriod } from "../../core/term";
import { meaning } from "./text";

/** What a number is per. Any period is recognised, so that one that a term cannot have is refused and not dropped. */
export type Period = CalendarPeriod | "second" | "minute" | "hour" | "step" | "season" | `${string} ${string}`;

/** What a label, or the text around a number, says of its unit. */
export interface Unit {
  /** One name for each size of unit. */
  volume?: string;
  perVolume?: string;
  /** "Per unit", of whatever size. */
  perUnit?: boolean;
  per?: Period;
  /** The year comes from a name such as ACQ, which on a contract of a year or less means the total. */
  isAnnualName?: boolean;
  currency?: string;
  percent?: boolean;
  /** A word such as "thousands". */
  multiple?: string;
  /** Cents or basis points, which are easily taken for whole units. */
  fraction?: string;
}

const VOLUMES = new Map([
  ...meaning("mmbtu mmbtus dth dths dt dekatherm dekatherms decatherm decatherms", "MMBtu"),
  ...meaning("therm therms th thm", "therm"),
  ...meaning("m3 nm3 sm3 scm cbm", "m3"),
  ...meaning("bbl bbls barrel barrels", "bbl"),
  ...meaning("t mt ton tons tonne tonnes", "t"),
  ..."kWh MWh GWh TWh MJ GJ TJ PJ scf Mcf MMcf Bcf MDth MMDth mcm bcm gal"
    .split(" ")
    .map((name): [string, string] => [name.toLowerCase(), name]),
]);

const RATES = new Map<string, Unit>([
  ["kw", { volume: "kWh", per: "hour" }],
  ["mw", { volume: "MWh", per: "hour" }],
  ["gw", { volume: "GWh", per: "hour" }],
  ["mmcfd", { volume: "MMcf", per: "day" }],
  ["dthd", { volume: "MMBtu", per: "day" }],
  ["pa", { per: "year" }],
]);

const PERIODS = new Map<string, Period>([
  ...meaning<Period>("s sec second", "second"),
  ...meaning<Period>("min mins minute minutes", "minute"),
  ...meaning<Period>("step interval period", "step"),
  ...meaning<Period>("h hr hrs hour hours std stunde heure uur hora ora", "hour"),
  ...meaning<Period>("d day days tag jour j dag dia giorno", "day"),
  ...meaning<Period>("w wk week weeks", "week"),
  ...meaning<Period>("m mo mth month months monat mois", "month"),
  ...meaning<Period>("q qtr quarter quarters quartal", "quarter"),
  ...meaning<Period>("season winter summer", "season"),
  ["fortnight", "2 weeks"],
  ["semester", "half year"],
  ...meaning<Period>("a y yr year years annum jahr an", "year"),
]);

const CURRENCIES = new Map([
  ...meaning("$ usd dollar dollars cad aud", "$"),
  ...meaning("€ eur euro euros", "€"),
  ...meaning("£ gbp", "£"),
  ...meaning("p pence gbx", "p"),
  ...meaning("¥ jpy cny", "¥"),
  ...meaning("czk kc", "CZK"),
  ...meaning("pln zl", "PLN"),
  ...meaning("huf ft", "HUF"),
  ...meaning("dkk nok sek kr", "kr"),
  ...meaning("chf", "CHF"),
  ...meaning("ron lei", "RON"),
]);

/** As in "per 2 days" and "per half hour". */
const PERIOD_COUNT = /^(?:\d+|two|three|six|half|quarter|calendar|business|working|trading|rolling)$/;
const MULTIPLES = /^(?:k|m|mm|mn|mio|bn|0{3,}|thousands?|millions?|billions?)$/;
const FRACTIONS = /^(?:¢|c|ct|cts|cents?|eurocents?|bps?)$/;

/** Parts folded text into what it says of a unit and its other words. */
export function splitUnit(text: string): { unit: Unit; words: string[] } {
  const tokens =
    text
      .replace(/\bp\. ?a\b/g, "pa")
      .replace(/\bper ?cent\b/g, "%")
      .replace(/\b(?:us|ca?|a)\$/g, "$")
      .replace(/000'?s\b/g, "000")
      .replace(/\b(?:an?|each|every) (hour|day|week|month|quarter|year)\b/g, "per $1")
      .replace(
        /(per |\/ ?)(?:(?:gas|contract|storage|delivery|1) ?|calendar (?!year))(day|week|month|quarter|year)\b/g,
        "$1$2",
      )
      .match(/[ns]?m3|\p{L}+|\p{N}+|[%/$€£¥¢]/gu) ?? [];
  const unit: Unit = {};
  const words: string[] = [];
  for (let k = 0; k < tokens.length; k++) {
    const [token, next] = [tokens[k], tokens[k + 1]];
    if (/^(?:\/|per|pro|par)$/.test(token)) {
      if (PERIOD_COUNT.test(next) && PERIODS.has(tokens[k + 2])) unit.per = `${next} ${tokens[++k + 1]}`;
      else if (PERIODS.has(next)) unit.per = PERIODS.get(next);
      else if (VOLUMES.has(next)) unit.perVolume = VOLUMES.get(next);
      else if (next === "unit") unit.perUnit = true;
      else continue;
      k++;
    } else if (VOLUMES.has(token)) unit.volume = VOLUMES.get(token);
    else if (RATES.has(token)) Object.assign(unit, RATES.get(token));
    else if (CURRENCIES.has(token)) unit.currency = CURRENCIES.get(token);
    else if (/^(?:%|pct|percentage)$/.test(token)) unit.percent = true;
    else if (MULTIPLES.test(token)) unit.multiple = token;
    else if (FRACTIONS.test(token)) unit.fraction = token;
    else if (token !== "units") words.push(token);
  }
  return { unit, words };
}

/** Words such as "monthly" and "MDQ", which say what a number is per. */
export const PERIOD_WORDS = new Map([
  ...meaning<Period>("hourly", "hour"),
  ...meaning<Period>("daily mdiq mdwq mdq dcq", "day"),
  ...meaning<Period>("weekly", "week"),
  ...meaning<Period>("monthly mcq", "month"),
  ...meaning<Period>("quarterly", "quarter"),
  ...meaning<Period>("annual annually yearly annualised annualized acq", "year"),
]);

/** Whether two units that are given for one number disagree. */
export function unitsClash(one: Unit, other: Unit): boolean {
  return (["per", "volume"] as const).some((part) => one[part] && other[part] && one[part] !== other[part]);
}

/** Where both say something, the second wins. */
export function joinUnits(first: Unit, second: Unit = {}): Unit {
  const joined: Record<string, unknown> = { ...first };
  for (const part in second) joined[part] = second[part as keyof Unit] ?? joined[part];
  return joined;
}
