import { ON_CURVE, ON_MODEL } from "./blocks";
import type { Example } from "./example";
import { Layout, type Line } from "./layout";
import { CENTS, DAY, HOUR, PLAIN, PRICE, WHOLE } from "./look";

/** Inputs show the digits that were typed. */
const SHARE = "0.00%";

/** Stands for a required term, and is refused. A blank would not be: some builds of Excel pass it as 0. */
const REQUIRED = "?";

const DATES: Line[] = [
  ["Start", REQUIRED, DAY, "first day of flow"],
  ["End", REQUIRED, DAY, "last day of flow"],
];

const FEE: Line = ["Fixed fee", 0, PLAIN, "in all"];

const GAS_MODEL: Line[] = [
  ["Volatility", REQUIRED, SHARE, "a year"],
  ["Mean reversion", REQUIRED, PLAIN, "a year"],
  ["Distribution", "lognormal"],
];

interface Template {
  readonly name: string;
  readonly summary: string;
  readonly contract: readonly Line[];
  readonly model: readonly Line[];
  readonly curve: { readonly rows: number; readonly deliveryFormat: string; readonly priceFormat: string };
  /** The pairs of its SCHEDULE. */
  readonly planPairs: string;
}

/** A year of days. */
const DAILY_CURVE = { rows: 366, deliveryFormat: DAY, priceFormat: PRICE };

function layOut({ name, summary, contract, model, curve, planPairs }: Template): Example {
  const sheet = new Layout(name, summary, `Replace each ${REQUIRED}, paste a curve, and add terms in the spare rows.`);
  const columns = { Delivery: curve.deliveryFormat, Price: curve.priceFormat };
  sheet.defineRanges({
    contract: sheet.terms("Contract", contract, 6),
    model: sheet.terms("Model", model),
    curve: sheet.inputTable(`Curve, up to ${curve.rows} rows`, columns, [], curve.rows),
  });

  sheet.results("E5:F5", "On today's curve", [["Intrinsic", `=STORAGE.INTRINSIC(${ON_CURVE})`, WHOLE]]);
  sheet.openEnded("H5:N5", "Check", `=INDEX(STORAGE.CHECK(${ON_MODEL}), 1, 2)`);
  sheet.openEnded("E8:F8", "With the model", `=STORAGE.SUMMARY(${ON_MODEL})`);
  sheet.openEnded("E20:N20", "Plan", `=STORAGE.SCHEDULE(${ON_CURVE}${planPairs})`);
  return sheet;
}

const STORAGE: Template = {
  name: "New storage",
  summary: "A storage contract to fill in, in any units of volume and money.",
  contract: [
    ...DATES,
    ["Capacity", REQUIRED, PLAIN, "units of volume"],
    ["Injection rate", REQUIRED, PLAIN, "per rate unit"],
    ["Withdrawal rate", REQUIRED, PLAIN, "per rate unit"],
    ["Rate unit", "day"],
    ["Start inventory", 0, PLAIN, "units of volume"],
    ["End inventory", 0, PLAIN, "or free"],
    ["Injection cost", 0, PLAIN, "money per unit"],
    ["Withdrawal cost", 0, PLAIN, "money per unit"],
    ["Injection fuel", 0, SHARE, "of the volume"],
    ["Withdrawal fuel", 0, SHARE, "of the volume"],
    ["Max cycles", "none", PLAIN, "over the contract"],
    FEE,
    ["Interest rate", 0, SHARE, "a year"],
  ],
  model: GAS_MODEL,
  curve: DAILY_CURVE,
  planPairs: ', "By", "month"',
};

const SWING: Template = {
  name: "New swing",
  summary: "A swing contract to fill in, in any units of volume and money.",
  contract: [
    ["Type", "swing"],
    ...DATES,
    ["Side", "buy"],
    ["Strike", REQUIRED, PLAIN, "money per unit"],
    ["Daily min", 0, PLAIN, "units of volume"],
    ["Daily max", REQUIRED, PLAIN, "units of volume"],
    ["Total min", 0, PLAIN, "units of volume"],
    ["Total max", "none", PLAIN, "units of volume"],
    ["Shortfall penalty", "none", PLAIN, "money per unit"],
    FEE,
    ["Interest rate", 0, SHARE, "a year"],
  ],
  model: GAS_MODEL,
  curve: DAILY_CURVE,
  planPairs: ', "By", "month"',
};

const BATTERY: Template = {
  name: "New battery",
  summary: "A battery to fill in, traded by the hour or faster.",
  contract: [
    ...DATES,
    ["Step", "hour"],
    ["Capacity", REQUIRED, PLAIN, "MWh"],
    ["Power", REQUIRED, PLAIN, "MW"],
    ["Round-trip efficiency", REQUIRED, SHARE],
    ["Max cycles per day", "none"],
    ["Start inventory", 0, PLAIN, "MWh"],
    ["Withdrawal cost", 0, PLAIN, "wear, per MWh"],
    FEE,
  ],
  model: [
    ["Volatility", REQUIRED, PLAIN, "in price units"],
    ["Mean reversion", REQUIRED, PLAIN, "a year"],
    ["Distribution", "normal"],
  ],
  // A month of hours.
  curve: { rows: 744, deliveryFormat: HOUR, priceFormat: CENTS },
  planPairs: "",
};

/** Blank contracts, which a host lays out like any example. */
export const TEMPLATES: readonly Example[] = [STORAGE, SWING, BATTERY].map(layOut);
