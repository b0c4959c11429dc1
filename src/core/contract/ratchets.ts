import { ANY_NUMBER, checked, figure, InputError, NOT_NEGATIVE, type Rule } from "../errors";
import { type Day, isoDate } from "../market/calendar";
import type { RateBand } from "./problem";
import { checkedDay } from "./rules";
import type { ContractTerms, Ratchet } from "./terms";

/** One direction of a table: rates, or factors on the rate term. */
interface Column {
  readonly values: readonly number[];
  readonly areFactors: boolean;
}

/** The ratchets in force from a day, in rising order of level. */
export interface RatchetTable {
  readonly from: Day;
  readonly isLinear: boolean;
  readonly levels: readonly number[];
  readonly injection?: Column;
  readonly withdrawal?: Column;
}

/** The rate terms in force, per rate unit. A rate that is not given is Infinity. */
export interface RateTerms {
  readonly injection: number;
  readonly withdrawal: number;
  /** Signed: positive into the store. */
  readonly forced: number;
}

const FILL: Rule = { holds: (fill) => fill >= 0 && fill <= 1.5, demand: "a share of Capacity, such as 0.6 or 60%" };

/** Checks the ratchets and splits them by date, earliest first. */
export function ratchetTables({ ratchets, ratchetType, capacity = 0 }: ContractTerms): RatchetTable[] {
  if (!ratchets?.length) {
    if (!ratchetType) return [];
    throw new InputError(
      "Ratchet type is given, but no ratchets. Include their table in the range, or remove the term.",
    );
  }
  if (!ratchetType) {
    throw new InputError('Ratchet type is missing. Add it: "step" if rates jump at each level, or "linear".');
  }
  const has = (field: keyof Ratchet): boolean => ratchets.some((row) => row[field] !== undefined);
  const oneOf = (a: keyof Ratchet, b: keyof Ratchet, labels: string): void => {
    if (has(a) && has(b)) throw new InputError(`The ratchets give both ${labels}. Keep one of those columns.`);
  };
  oneOf("inventory", "fill", "Inventory and Fill");
  oneOf("injectionRate", "injectionFactor", "Injection rate and Injection factor");
  oneOf("withdrawalRate", "withdrawalFactor", "Withdrawal rate and Withdrawal factor");

  const [isDated, byFill] = [has("from"), has("fill")];
  const groups = new Map<Day, { row: Ratchet; name: string; level: number }[]>();
  ratchets.forEach((row, index) => {
    const name = `in ratchet ${index + 1}`;
    const from = isDated ? checkedDay(`From ${name}`, row.from) : -Infinity;
    const level = byFill
      ? capacity * checked(`Fill ${name}`, row.fill, FILL)
      : checked(`Inventory ${name}`, row.inventory, NOT_NEGATIVE);
    groups.set(from, [...(groups.get(from) ?? []), { row, name, level }]);
  });
  const tables = [...groups].map(([from, rows]): RatchetTable => {
    rows.sort((a, b) => a.level - b.level);
    const twice = rows.find(({ level }, k) => level === rows[k + 1]?.level);
    if (twice) {
      const when = isDated ? ` from ${isoDate(from)}` : "";
      throw new InputError(`The ratchets${when} have two rows for the level ${figure(twice.level)}. Keep one.`);
    }
    const column = (field: keyof Ratchet, label: string, rule: Rule): Column | undefined => {
      if (!has(field)) return undefined;
      const values = rows.map(({ row, name }) => Math.abs(checked(`${label} ${name}`, row[field], rule)));
      return { values, areFactors: field.endsWith("Factor") };
    };
    return {
      from,
      isLinear: ratchetType === "linear",
      levels: rows.map(({ level }) => level),
      injection:
        column("injectionRate", "Injection rate", NOT_NEGATIVE) ??
        column("injectionFactor", "Injection factor", NOT_NEGATIVE),
      withdrawal:
        column("withdrawalRate", "Withdrawal rate", ANY_NUMBER) ??
        column("withdrawalFactor", "Withdrawal factor", NOT_NEGATIVE),
    };
  });
  if (!tables[0].injection && !tables[0].withdrawal) {
    throw new InputError("The ratchets give no rates. Add a column Injection rate or Withdrawal rate.");
  }
  return tables.sort((a, b) => a.from - b.from);
}

/** A rate as offset + slope × inventory. */
interface Line {
  readonly offset: number;
  readonly slope: number;
}

/** The segment of the table's piecewise-linear rate that holds an inventory. It is flat beyond the first and last row. */
function tableLine({ levels, isLinear }: RatchetTable, { values }: Column, inventory: number): Line {
  const above = levels.findIndex((level) => level > inventory);
  const row = above < 0 ? levels.length - 1 : Math.max(0, above - 1);
  const slope = isLinear && above > 0 ? (values[above] - values[row]) / (levels[above] - levels[row]) : 0;
  return { offset: values[row] - slope * levels[row], slope };
}

/** One direction's rate around an inventory, with the rate term applied. */
function rateLine(table: RatchetTable | undefined, column: Column | undefined, term: number, inventory: number): Line {
  if (!table || !column) return { offset: term, slope: 0 };
  const { offset, slope } = tableLine(table, column, inventory);
  if (column.areFactors) return { offset: offset * term, slope: slope * term };
  return offset + slope * inventory <= term ? { offset, slope } : { offset: term, slope: 0 };
}

/** Breakpoints between a linear table's levels: where its rate crosses the rate term or the forced flow. */
function breakpoints(table: RatchetTable, column: Column | undefined, term: number, forced: number): number[] {
  if (!column || !table.isLinear) return [];
  const { levels } = table;
  const crossings = column.areFactors ? [forced / term] : [term, forced];
  return levels.slice(1).flatMap((upper, row) => {
    const { offset, slope } = tableLine(table, column, levels[row]);
    return crossings.map((rate) => (rate - offset) / slope).filter((level) => level > levels[row] && level < upper);
  });
}

/** A step's flow limits. `scale` turns a rate into a volume per step. Levels that cannot meet forced flow get none. */
export function rateBands(table: RatchetTable | undefined, terms: RateTerms, scale: number): RateBand[] {
  const { injection, withdrawal, forced } = terms;
  const inner = table
    ? [
        ...table.levels,
        ...breakpoints(table, table.injection, injection, forced),
        ...breakpoints(table, table.withdrawal, withdrawal, -forced),
      ]
    : [];
  const cuts = [-Infinity, ...[...new Set(inner)].sort((a, b) => a - b), Infinity];
  const fixed: Line = { offset: Math.abs(forced), slope: 0 };
  const bands: RateBand[] = [];
  for (let k = 1; k < cuts.length; k++) {
    const [from, to] = [cuts[k - 1], cuts[k]];
    const middle = from === -Infinity ? Math.min(to, 0) - 1 : to === Infinity ? 2 * from + 1 : (from + to) / 2;
    const up = rateLine(table, table?.injection, injection, middle);
    const down = rateLine(table, table?.withdrawal, withdrawal, middle);
    const forcedWay = forced > 0 ? up : down;
    // A linear ratchet may only just reach the forced rate, at one level.
    const enough = [middle, from, to].filter(
      (at) => forcedWay.offset + forcedWay.slope * at >= fixed.offset * (1 - 1e-12),
    );
    if (enough.length === 0) continue;
    const band = {
      from: enough[0] === middle ? from : enough[0],
      to: enough[0] === middle ? to : enough[0],
      minFlow: scale * (forced > 0 ? forced : -down.offset),
      minFlowSlope: forced > 0 ? 0 : -scale * down.slope,
      maxFlow: scale * (forced < 0 ? forced : up.offset),
      maxFlowSlope: forced < 0 ? 0 : scale * up.slope,
    };
    const last = bands.at(-1);
    if (last?.to === band.from && haveSameLimits(last, band)) bands[bands.length - 1] = { ...last, to: band.to };
    else bands.push(band);
  }
  return bands;
}

function haveSameLimits(a: RateBand, b: RateBand): boolean {
  return (["minFlow", "minFlowSlope", "maxFlow", "maxFlowSlope"] as const).every((field) => a[field] === b[field]);
}
