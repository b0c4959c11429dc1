import type { Cell } from "../../cells";
import { folded, LONGEST_TEXT } from "../text";
import { splitUnit } from "../units";

/** A header as its folded words, parted by single spaces. */
export function headerWords(cell: Cell | undefined): string {
  if (typeof cell !== "string") return "";
  const parted = cell.slice(0, 2 * LONGEST_TEXT).replace(/(\p{Ll}{2}|\bUTC|\bGMT)(\p{Lu})/gu, "$1 $2");
  return (
    folded(parted)
      .match(/[\p{L}\d%]+/gu)
      ?.join(" ") ?? ""
  );
}

const anyOf = (words: string): RegExp => new RegExp(`(?:^| )(?:${words})(?: |$)`);

const PRICE = "prices?|[a-z]*preis|prix|precio|prezzo|prijs|cena";

export const SAYS = {
  price: anyOf(PRICE),
  delivery: anyOf("deliver[a-z]*|liefer[a-z]*|livraison|levering[a-z]*|entrega|consegna|gas ?day|flow|strip"),
  contract: anyOf("contract|month|period|tenor|monat|mois|maand|mese?"),
  period: anyOf(
    "contract|month|period|product|tenor|term|symbol|code|dates?|day|datum|fecha|data|monat|mois|maand|mese?",
  ),
  product: anyOf("produ[ck]t[a-z]*|prodotto|produit|contract|kontrakt|instrument|symbol|name"),
  start: anyOf(
    "(?:interval)?start[a-z]*|anfang|[a-z]*beginn?|beginning|from|first|von|ab|debut|du|van|inicio|desde|inizio|dal",
  ),
  end: anyOf(
    "end|enddate|(?:interval)?endtime|ending|[a-z]*ende|to|until|till|through|thru|last|stop|bis|fin|au|tot|eind[a-z]*|hasta|fine|al",
  ),
  /** Dates that say when a price was made, or when trading ends. */
  otherDate: anyOf(
    "trade|traded|tradedate|trading|tradingday|handelstag|as ?of|expir[a-z]*|notice|updated?|publish|published|" +
      "publication|exported|created|generated|issued|emision|" +
      "(?:quote|curve|price|pricing|valuation|report|business|settle|settlement|assessment|effective) (?:date|day)",
  ),
  clock: anyOf("hours?|hr|he|hourending|time|period[eo]?|interval|stunde|uhrzeit|zeit|heure|hora|ora|uur"),
  /** Beside the hour. */
  partOfHour: anyOf(
    "[a-z]*interval[a-z]*|quarter|qh|[a-z]*period[eo]?|minutes?|min|viertel[a-z]*|cuarto|quarto|kwartier",
  ),
  clockEnd: anyOf("he|hourending|ending|end|ende|(?:interval)?endtime|bis"),
  utc: anyOf("(?:utc|gmt)(?! ?\\d)|zulu"),
  localTime: anyOf("local|lokal[a-z]*|[cew]es?t|mes?z|bst|ae[sd]t|[ecmp][sdp]t"),
  bid: anyOf("bids?|geld[a-z]*|denaro"),
  ask: anyOf("asks?|offers?|brief[a-z]*|lettera"),
  /** A quantity, unless the header also names a currency. */
  quantity: anyOf("[a-z]*demand[a-z]*|generation|consumption|[a-z]*menge|volumen?|[kmg]wh?"),
  year: /^(?:contract |delivery )?(?:year|yr|jahr|annee|jaar|ano|anno)$/,
  month: /^(?:contract |delivery )?(?:month|monat|mois|maand|mese?|quarter|season|period)$/,
  day: /^(?:contract |delivery )?(?:day|tag|jour|dag|dia|giorno)$/,
  /** Numbers that are not today's price. */
  noPrice: anyOf(
    "prior|previous|prev|yesterday|vortag|change|chg|diff|difference|volume(?! weighted)|vol|volatility|interest|oi|size|lots|" +
      "quantity|qty|trades|count|number|id|hours|days|%",
  ),
  sidePrice: anyOf("open|opening|high|low|bid|ask|offer|strike|min|max"),
};

/** The best first. The last are the names that power markets give their prices. */
const PRICE_HEADERS = [
  "settle|settles|settled|settlement|settlements|sett|settlementprice|abrechnungspreis|settlementpreis",
  PRICE,
  "close|closing|schluss[a-z]*",
  "last|latest",
  "mid",
  "lmp|lbmp|rrp|mcp|smp|spp|hoep|usep|pun|ptf",
].map(anyOf);

/** Such as "Adj Close", and the parts of a nodal price. They rank after all others. */
const DERIVED_PRICE = anyOf("adj|adjusted|congestion|loss|losses|component|system energy");

/** Such as "Price area" and "Settlement period", but not "Settlement point price". */
const ABOUT_A_PRICE = new RegExp(
  `(?:^| )(?:date|time|type|status|indicator|flag|source|(?<!per )unit|currency|area|zone|point|location|node|hub|name|` +
    `period|interval|run)(?= |$)(?!.* (?:${PRICE})(?: |$))`,
);

/** Lower is better, and Infinity for a header that does not name the price. */
export function priceRank(words: string): number {
  const ranks = [...PRICE_HEADERS.keys()].filter((rank) => PRICE_HEADERS[rank].test(words));
  if (ranks.length === 0 || [SAYS.noPrice, SAYS.sidePrice, ABOUT_A_PRICE].some((says) => says.test(words)))
    return Infinity;
  if (DERIVED_PRICE.test(words)) return PRICE_HEADERS.length;
  // "Last price" is a last.
  return ranks[0] === 1 && ranks[1] < 5 ? ranks[1] : ranks[0];
}

export function namesCurrency(cell: Cell | undefined): boolean {
  return typeof cell === "string" && splitUnit(folded(cell.slice(0, LONGEST_TEXT))).unit.currency !== undefined;
}

const TOTAL =
  /^(?:(?:grand|sub) ?)?(?:totals?|totale|totaal|sum|summe|somme|suma|gesamt[a-z]*|average|avg|mean|median|mittel[a-z]*|durchschnitt|moyenne|gemiddeld[a-z]*|media|promedio|min|minimum|max|maximum|count)(?: |$)/;

/** "Sum" with a digit is a mistyped summer, not a total. */
export function saysTotal(cell: Cell | undefined): boolean {
  const words = headerWords(cell);
  return TOTAL.test(words) && !/^sum .*\d/.test(words);
}
