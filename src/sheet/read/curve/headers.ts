import type { Cell } from "../../cells";
import { folded, LONGEST_TEXT } from "../text";

/** A header as its folded words, parted by single spaces. */
export function headerWords(cell: Cell | undefined): string {
  if (typeof cell !== "string") return "";
  const parted = cell.slice(0, 2 * LONGEST_TEXT).replace(/(\p{Ll}{2})(\p{Lu})/gu, "$1 $2");
  return (
    folded(parted)
      .match(/[\p{L}\d%]+/gu)
      ?.join(" ") ?? ""
  );
}

const anyOf = (words: string): RegExp => new RegExp(`(?:^| )(?:${words})(?: |$)`);

export const SAYS = {
  delivery: anyOf("deliver[a-z]*|liefer[a-z]*|livraison|levering[a-z]*|entrega|consegna|gas ?day|flow|strip"),
  contract: anyOf("contract|month|period|tenor|monat|mois|maand|mese?"),
  period: anyOf(
    "contract|month|period|product|tenor|term|symbol|code|dates?|day|datum|fecha|data|monat|mois|maand|mese?",
  ),
  start: anyOf("start[a-z]*|[a-z]*beginn?|beginning|from|first|von|ab|debut|du|van|inicio|desde|inizio|dal"),
  end: anyOf(
    "end|enddate|ending|[a-z]*ende|to|until|till|through|thru|last|stop|bis|fin|au|tot|eind[a-z]*|hasta|fine|al",
  ),
  /** Dates that say when a price was made, or when trading ends. */
  otherDate: anyOf(
    "trade|traded|tradedate|trading|handelstag|as ?of|expir[a-z]*|notice|updated?|published|publication|exported|created|" +
      "(?:quote|curve|price|pricing|valuation|report|business|settle|settlement|assessment|effective) (?:date|day)",
  ),
  clock: anyOf("hours?|hr|he|hourending|time|period|interval|stunde|uhrzeit|zeit|heure|hora|ora|uur"),
  clockEnd: anyOf("he|hourending|ending|end"),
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

/** The best first. */
const PRICE_HEADERS = [
  anyOf("settle|settles|settled|settlement|settlements|sett|settlementprice|abrechnungspreis|settlementpreis"),
  anyOf("prices?|[a-z]*preis|prix|precio|prezzo|prijs|cena"),
  anyOf("close|closing|schluss[a-z]*"),
  anyOf("last|latest"),
  anyOf("mid"),
];

const ABOUT_A_PRICE = anyOf("date|time|type|status|indicator|flag|source|unit|currency|area|zone|point");

/** Lower is better, and Infinity for a header that does not name the price. */
export function priceRank(words: string): number {
  if (SAYS.noPrice.test(words) || SAYS.sidePrice.test(words)) return Infinity;
  const ranks = [...PRICE_HEADERS.keys()].filter((rank) => PRICE_HEADERS[rank].test(words));
  // "Last price" is a last, and "Settlement point price" a settlement.
  if (ranks.length === 0 || (ABOUT_A_PRICE.test(words) && !/price(?: per unit)?$/.test(words))) return Infinity;
  return ranks[0] === 1 ? (ranks[1] ?? 1) : ranks[0];
}

const TOTAL =
  /^(?:(?:grand|sub) ?)?(?:totals?|totale|totaal|sum|summe|somme|suma|gesamt[a-z]*|average|avg|mean|median|mittel[a-z]*|durchschnitt|moyenne|gemiddeld[a-z]*|media|promedio|min|minimum|max|maximum|count)(?: |$)/;

/** "Sum" with a digit is a mistyped summer, not a total. */
export function saysTotal(cell: Cell | undefined): boolean {
  const words = headerWords(cell);
  return TOTAL.test(words) && !/^sum .*\d/.test(words);
}
