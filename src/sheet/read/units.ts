import { meaning } from "./text";

export type Period = "second" | "hour" | "day" | "week" | "month" | "year";

/** What a label, or the text around a number, says of its unit. */
export interface Unit {
  /** One name for each size of unit. */
  volume?: string;
  perVolume?: string;
  per?: Period;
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
  ...meaning<Period>("h hr hrs hour hours std stunde heure uur hora ora", "hour"),
  ...meaning<Period>("d day days tag jour j dag dia giorno", "day"),
  ...meaning<Period>("w wk week weeks", "week"),
  ...meaning<Period>("m mo mth month months monat mois", "month"),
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
      .replace(/\b(?:an?|each|every) (hour|day|week|month|year)\b/g, "per $1")
      .match(/[ns]?m3|\p{L}+|\p{N}+|[%/$€£¥¢]/gu) ?? [];
  const unit: Unit = {};
  const words: string[] = [];
  for (let k = 0; k < tokens.length; k++) {
    const [token, next] = [tokens[k], tokens[k + 1]];
    if (/^(?:\/|per|pro|par)$/.test(token)) {
      if (PERIODS.has(next)) unit.per = PERIODS.get(next);
      else if (VOLUMES.has(next)) unit.perVolume = VOLUMES.get(next);
      else if (next !== "unit") continue;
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

/** Where both say something, the second wins. */
export function joinUnits(first: Unit, second: Unit = {}): Unit {
  const joined: Record<string, unknown> = { ...first };
  for (const part in second) joined[part] = second[part as keyof Unit] ?? joined[part];
  return joined;
}
