import { type Area, areaOf } from "./area";
import { ON_CURVE, ON_MODEL, storageColumns } from "./blocks";
import type { Example } from "./example";
import { columnOf, Layout, locked, serial } from "./layout";
import { CENTS, COLORS, DAY, PERCENT, PLAIN, PRICE, WHOLE } from "./look";

const DAYS = 365;
const MEAN_REVERSIONS = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20];

/** The addresses of a block's values, in its order. */
function valuesOf(block: Area): string[] {
  return Array.from({ length: block.rows }, (_, k) => locked({ ...columnOf(block, 1), row: block.row + k, rows: 1 }));
}

export function papersExample(): Example {
  const sheet = new Layout(
    "The paper's example",
    "A store that never fills or empties, on a sine curve: the closed form beside the best policy.",
    "After Dmitry Lesnik, Storage option: an analytic approach, arXiv:1011.1234. The figures are made up.",
  );
  const contract = sheet.terms("Contract", [
    ["Start", serial(2026, 4, 1), DAY],
    ["End", serial(2027, 3, 31), DAY],
    ["Capacity", 366, WHOLE],
    ["Start inventory", 183, WHOLE],
    ["End inventory", 183, WHOLE],
    ["Injection rate", 1, PLAIN, "a day"],
    ["Withdrawal rate", 1, PLAIN, "a day"],
  ]);
  const model = sheet.terms("Model", [
    ["Volatility", 0.2, PERCENT, "a year"],
    ["Mean reversion", 5, PLAIN, "a year"],
  ]);
  const sine = sheet.terms(
    "Sine",
    [
      ["Mean price", 20, CENTS],
      ["Amplitude", 2, CENTS],
      ["Trigger times", 24, PLAIN, "a year"],
    ],
    0,
  );
  const [start, end, , , , injectionRate, withdrawalRate] = valuesOf(contract);
  const [volatility, meanReversion] = valuesOf(model);
  const [mean, amplitude, triggerTimes] = valuesOf(sine);
  // Rows are numbered from 1, and the curve has a heading and a header.
  const firstPriceRow = sine.row + sine.rows + 3;
  const prices = Array.from({ length: DAYS }, (_, k) => [
    `=${start}+${k}`,
    `=${mean}+${amplitude}*SIN(PI()*${triggerTimes}*(A${firstPriceRow + k}-${start}+0.5)/365)`,
  ]);
  const curve = sheet.inputTable("Curve", { Delivery: DAY, Price: PRICE }, prices);
  sheet.defineRanges({ contract, curve, model });
  const closedForm = (speed: string): string =>
    `=STORAGE.CLOSEDFORM("storage", 365*(${injectionRate}+${withdrawalRate}), ${mean}, ${amplitude}, ` +
    `${volatility}, ${speed}, (${end}-${start}+1)/365)`;

  sheet.results("E5:F5", "Value", [
    ["Intrinsic", `=STORAGE.INTRINSIC(${ON_CURVE})`, CENTS],
    ["Full value", `=STORAGE.VALUE(${ON_MODEL})`, CENTS],
    ["Trigger price", `=STORAGE.TRIGGER(${ON_CURVE})`, PRICE],
  ]);
  sheet.results("E10:F10", "Time value", [
    ["Closed form", closedForm(meanReversion), CENTS],
    ["By trigger times", `=STORAGE.TIMEVALUE(${ON_MODEL}, "Method", "triggertimes")`, CENTS],
    ["Best policy", `=STORAGE.TIMEVALUE(${ON_MODEL})`, CENTS],
  ]);
  const table = sheet.table(
    "E22:G22",
    "Time value by mean reversion",
    { "Mean reversion": PLAIN, "Closed form": CENTS, "Best policy": CENTS },
    MEAN_REVERSIONS.map((speed, k) => [
      speed,
      closedForm(`$E${24 + k}`),
      `=STORAGE.TIMEVALUE(${ON_MODEL}, "Mean reversion", $E${24 + k})`,
    ]),
  );
  const bell = { ...table, row: table.row + 1, rows: table.rows - 1 };
  sheet.spilledTable("E36:N36", "Plan", `=STORAGE.SCHEDULE(${ON_CURVE})`, DAYS, storageColumns(DAY, PRICE, CENTS));
  sheet.charts.push({
    title: "Time value against mean reversion",
    area: areaOf("G5:K20"),
    categories: columnOf(bell, 0),
    axisFormats: { category: PLAIN, left: WHOLE },
    labelEvery: 1,
    series: [
      { name: "Closed form", values: columnOf(bell, 1), kind: "line", axis: "left", color: COLORS.theory },
      { name: "Best policy", values: columnOf(bell, 2), kind: "line", axis: "left", color: COLORS.trigger },
    ],
  });
  return sheet;
}
