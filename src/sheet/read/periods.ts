import { type Day, dayOf, EARLIEST_DAY, LATEST_DAY, partsOf, weekday } from "../../core/market/calendar";
import { fullYear } from "./dates";
import { monthNamed } from "./months";

export type Seasons = "europe" | "us";

export interface Period {
  readonly first: Day;
  readonly last: Day;
  /** The words or the code's root that name the product. */
  readonly product?: string;
  /** The year has one digit, so the decade is the one that fits `near`. */
  readonly lacksDecade?: boolean;
}

/** As in "Gas year 2026/27" and "2nd quarter 2026". */
const MOST_PARTS = 4;

const MONTH_CODES = "fghjkmnquvxz";
const QUARTER = "q|qtr|quarter|quartal|kwartaal|t|trim|trimestre";
const SUMMER = "sum|summ|summer|sommer|ete|zomer|verano|estate";
const WINTER = "win|wint|winter|hiver|invierno|inverno";
const GAS_YEAR = "gy|gas year|gasyear|gas yr|gwj";
const CALENDAR_YEAR = "cal|calendar|cal year|calendar year|cy|y|yr|year|jahr|annee|jaar|ano|anno";
const WEEK = "wk|week|kw|cw";

type Span = [first: Day, last: Day];
type Reader = (year: number, part: string, seasons: Seasons) => Span | undefined;

const months = (year: number, first: number, count: number): Span => [
  dayOf(year, first, 1),
  dayOf(year, first + count, 0),
];
const winterStart = (seasons: Seasons): number => (seasons === "us" ? 11 : 10);

const month: Reader = (year, part) => {
  const number = Number(part) || monthNamed(part);
  return number && number <= 12 ? months(year, number, 1) : undefined;
};
const quarter: Reader = (year, part) => months(year, 3 * Number(part) - 2, 3);
const half: Reader = (year, part) => months(year, 6 * Number(part) - 5, 6);
const summer: Reader = (year, _, seasons) => months(year, 4, winterStart(seasons) - 4);
const winter: Reader = (year, _, seasons) => months(year, winterStart(seasons), 16 - winterStart(seasons));
const gasYear: Reader = (year, _, seasons) => months(year, winterStart(seasons), 12);

/** ISO 8601: week 1 holds 4 January, and a week belongs to the year of its Thursday. */
const week: Reader = (year, part) => {
  const fourth = dayOf(year, 1, 4);
  const monday = fourth - ((weekday(fourth) + 6) % 7) + 7 * (Number(part) - 1);
  return partsOf(monday + 3).year === year ? [monday, monday + 6] : undefined;
};

/** Patterns on runs of letters and of digits parted by single spaces. YY is a year, and YYYY one of four digits. */
const SPELLINGS = (
  [
    ["(?<part>[a-z]+)(?: del?)? YY", month],
    ["YYYY (?:m )?(?<part>[a-z]+|\\d\\d?)", month],
    ["YYYY(?<part>\\d\\d)", month],
    ["(?<part>\\d\\d?) YYYY", month],
    ["m (?<part>\\d\\d?) YY", month],
    [`(?:${QUARTER}) 0?(?<part>[1-4]) ?YY`, quarter],
    [`(?<part>[1-4])(?: st| nd| rd| th)? (?:${QUARTER}) YY`, quarter],
    [`YY (?:${QUARTER}) 0?(?<part>[1-4])`, quarter],
    ["h (?<part>[12]) ?YY", half],
    ["(?<part>[12]) h YY", half],
    ["YYYY h (?<part>[12])", half],
    [`(?:${SUMMER}) YY`, summer],
    [`YY (?:${SUMMER})`, summer],
    [`(?:${WINTER}) YY(?: (?<next>\\d{4}|\\d\\d))?`, winter],
    [`YY(?: (?<next>\\d{4}|\\d\\d))? (?:${WINTER})`, winter],
    ["su? YY", summer],
    ["wi? YY", winter],
    [`(?:${GAS_YEAR}) YY(?: (?<next>\\d{4}|\\d\\d))?`, gasYear],
    ["(?:sy|storage year) YY(?: (?<next>\\d{4}|\\d\\d))?", (year) => months(year, 4, 12)],
    [`(?:${CALENDAR_YEAR}) YY`, (year) => months(year, 1, 12)],
    ["YYYY", (year) => months(year, 1, 12)],
    [`(?:${WEEK}) (?<part>\\d\\d?) YY`, week],
    ["w (?<part>\\d\\d?) YYYY", week],
    [`YYYY (?:w|${WEEK}) (?<part>\\d\\d?)`, week],
  ] satisfies [string, Reader][]
).map(([pattern, read]) => ({
  pattern: new RegExp(`^${pattern.replace("YYYY", "(?<year>\\d{4})").replace("YY", "(?<year>\\d{4}|\\d\\d)")}$`),
  read: read as Reader,
}));

const PERIOD_WORD = new RegExp(
  `^(?:${[QUARTER, SUMMER, WINTER, GAS_YEAR, CALENDAR_YEAR, WEEK, "sy|su|wi|[hmsw]"].join("|")})$`,
);

/** Beside a period these make it something else: a part of it, a spread or a statistic. */
const CHANGES_MEANING =
  /^(?:totals?|subtotal|average|avg|mean|min|max|spread|vs?|bal|balance|bom|balmo|rest|remainder|weekends?|weekdays?|we|wd|days?|half|first|second|early|mid|late|end|to|from|until|till|before|after|since|onwards?|ex|excl|as|of|fy|fiscal|financial|season|strip|spring|autumn|fall|semester|prior|previous)$/;

const FUTURES_CODE = new RegExp(
  `^(?:[a-z]+:|[/@])?(?:([a-z][a-z\\d]{0,3}) ?)?([${MONTH_CODES}])(\\d{4}|\\d\\d?)(?:[-.=:_ ][a-z]+| ?\\(.*\\))*$`,
);

function inRange([first, last]: Span): Period | undefined {
  return first >= EARLIEST_DAY && last <= LATEST_DAY ? { first, last } : undefined;
}

function namedPeriod(text: string, seasons: Seasons): Period | undefined {
  // A number with decimals is a price, unless it ends in a year, as 04.2026 does.
  if (/[^a-z\d\-_/.,' ]|^-|^\d+[.,](?!(?:19|20)\d\d$)\d+$/.test(text)) return undefined;
  const parts = text.match(/[a-z]+|\d+/g) ?? [];
  if (parts.length > MOST_PARTS || !/\d\d/.test(text)) return undefined;
  const runs = parts.join(" ");
  for (const { pattern, read } of SPELLINGS) {
    const groups = pattern.exec(runs)?.groups;
    if (!groups) continue;
    const year = fullYear(groups.year);
    if (year < 1000 || (groups.next && fullYear(groups.next) !== year + 1)) continue;
    const span = read(year, groups.part, seasons);
    if (span) return inRange(span);
  }
  return undefined;
}

function futuresMonth(text: string, near: Day): Period | undefined {
  const [, root = "", code, digits] = FUTURES_CODE.exec(text) ?? [];
  if (!code || monthNamed(root + code) || (root && PERIOD_WORD.test(root + code))) return undefined;
  const lacksDecade = digits.length === 1;
  // Q1, M1 and H1 count periods, and so does "TTF M1".
  if (lacksDecade && (!root || ("qmh".includes(code) && text.includes(`${root} `)))) return undefined;
  const earliest = partsOf(near).year - 1;
  const year = lacksDecade ? earliest + ((Number(digits) - (earliest % 10) + 10) % 10) : fullYear(digits);
  const period = year < 1000 ? undefined : inRange(months(year, MONTH_CODES.indexOf(code) + 1, 1));
  return period && { ...period, product: root, lacksDecade };
}

export function isProductWord(word: string): boolean {
  const letters = /^\(?([a-z]+)(?:\d[a-z]+|[-/&][a-z]+)*[):,]?$/.exec(word)?.[1];
  const hasMeaning = (part: string): boolean =>
    !!monthNamed(part) || PERIOD_WORD.test(part) || CHANGES_MEANING.test(part);
  return letters !== undefined && !word.split(/[-/&():,]/).some(hasMeaning);
}

/** Such as "TTF Base Q2-26". */
function periodAmongWords(text: string, seasons: Seasons): Period | undefined {
  const words = text.replace(/\b(gas|storage) (year|yr)\b/, "$1_$2").split(" ");
  const product: string[] = [];
  while (words.length > 1 && isProductWord(words[0])) product.push(...words.splice(0, 1));
  while (words.length > 1 && isProductWord(words[words.length - 1])) product.push(...words.splice(-1));
  const core = words.join(" ").replace(/^\((.*)\)$/, "$1");
  const period = product.length > 0 && /[a-z]|\d-\d/.test(core) ? namedPeriod(core, seasons) : undefined;
  return period && { ...period, product: product.join(" ") };
}

/** Such as "APR 2026 NGJ6", if the two agree. */
function monthWithCode(text: string, seasons: Seasons): Period | undefined {
  const space = text.lastIndexOf(" ");
  const named = space > 0 ? namedPeriod(text.slice(0, space), seasons) : undefined;
  const coded = named && futuresMonth(text.slice(space + 1), named.first);
  return coded && coded.first === named?.first && coded.last === named.last
    ? { ...coded, lacksDecade: false }
    : undefined;
}

/** A week, month, quarter, season or year, or a futures code, in folded text. */
export function periodInText(text: string, seasons: Seasons, near: Day): Period | undefined {
  const bare = text.replace(/ ?[*†]+$/, "");
  return (
    namedPeriod(bare, seasons) ??
    periodAmongWords(bare, seasons) ??
    futuresMonth(bare, near) ??
    monthWithCode(bare, seasons)
  );
}
