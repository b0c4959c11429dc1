// The benchmark's inputs, as cells.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");

/** Numbers become numbers, as a spreadsheet would pass them. */
const example = (name) =>
  readFileSync(join(__dirname, `../examples/henry-hub/${name}.csv`), "utf8")
    .trim()
    .split("\n")
    .map((row) => row.split(",").map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))));
const [contract, curve, model] = ["contract", "curve", "model"].map(example);

const ratcheted = (terms, tiers) => [
  ...contract.filter(([label]) => !label.endsWith(" rate")),
  ...Object.entries(terms),
  [],
  ["Fill", "Injection rate", "Withdrawal rate"],
  ...tiers,
];

const LINEAR_TIERS = [
  [0, 7000, 4000],
  [0.3, 7000, 11000],
  [0.7, 7000, 11000],
  [1, 3500, 11000],
];
// Niska Salt Plains' published firm service.
const STEP_TIERS = [
  [0, 8000, 3400],
  [0.2, 8000, 6500],
  [0.6, 6000, 13500],
];
const STEP_FUEL = { "Injection fuel": 0.0175, "Withdrawal fuel": 0.0075 };

/** The terms of QuantLib's own storage test. Its year has 366 days, so its rates are restated for actual/365. */
function quantLibCase() {
  const [days, today, rescale] = [366, 40895, 365 / 366];
  const forward = (years) => Math.exp(3 + (0.5 ** 2 * (1 - Math.exp(-2 * years))) / 4);
  const terms = { Start: today + 1, End: today + days, "Valuation date": today, Capacity: 50, "End price": "spot" };
  return [
    Object.entries({ ...terms, "Injection rate": 1, "Withdrawal rate": 1, "Interest rate": 0.1 * rescale }),
    Array.from({ length: days }, (_, k) => [today + 1 + k, forward((k + 1) / days)]),
    Object.entries({ Volatility: 0.5 * Math.sqrt(rescale), "Mean reversion": rescale }),
  ];
}

/** As in quantlibSwing.cpp. QuantLib models the spot price, so the curve is that model's mean. */
function jumpSwingCase() {
  const [days, today] = [60, 40895];
  const forward = (years) =>
    Math.exp(3 - (0.5 ** 2 * Math.expm1(-8 * years)) / 16) * ((1 - 0.25 * Math.exp(-100 * years)) / 0.75) ** (6 / 100);
  const terms = { Type: "swing", Start: today + 1, End: today + days, "Valuation date": today };
  return [
    Object.entries({ ...terms, Strike: 22, "Daily max": 1, "Total max": 5 }),
    Array.from({ length: days }, (_, k) => [today + 1 + k, forward((k + 1) / 365)]),
    Object.entries({ Volatility: 0.5, "Mean reversion": 4, "Jump rate": 6, "Jump size": 0.25, "Jump reversion": 100 }),
  ];
}

/** The figures of the three-factor example of cmdty/storage (MIT licence), with its discount factors by month. */
function threeFactorCase() {
  const month = (k, day = "") => new Date(Date.UTC(2021, 3 + k)).toISOString().slice(0, 7) + day;
  const prices = [16.61, 15.68, 15.42, 15.31, 15.27, 15.13, 15.96, 17.22, 17.32, 17.66, 17.59, 16.81];
  const factors = [
    0.9996113306, 0.9990225844, 0.998360528, 0.9976200094, 0.9968362929, 0.9960170436, 0.9951078043, 0.9941763646,
    0.9931599433, 0.9920841155, 0.9910615013, 0.9899813575,
  ];
  return [
    [
      ...Object.entries({ Start: "2021-04-01", End: "2022-03-31", "Valuation date": "2021-04-25", Capacity: 7000 }),
      ...Object.entries({ "Start inventory": 1500, "End inventory": 0, "Payment day": 20, "Ratchet type": "linear" }),
      ...Object.entries({ "Injection cost": 0.01, "Withdrawal cost": 0.025 }),
      [],
      ["Inventory", "Injection rate", "Withdrawal rate"],
      [0, 250, 150],
      [2000, 175, 200],
      [5000, 155, 260],
      [7000, 132, 275],
      [],
      ["Date", "Discount factor"],
      ...factors.map((factor, k) => [month(k + 1, "-20"), factor]),
    ],
    prices.map((price, k) => [month(k), price]),
    Object.entries({
      Volatility: 0.85,
      "Mean reversion": 91,
      "Long-term volatility": 0.3,
      "Seasonal volatility": 0.19,
    }),
  ];
}

/** A contract over ten years, on the example's strip repeated. */
const overTenYears = (terms) => [
  terms.map((row) => (row[0] === "End" ? ["End", "2034-03-31"] : row)),
  Array.from({ length: 120 }, (_, k) => [
    new Date(Date.UTC(2024, 3 + k)).toISOString().slice(0, 7),
    curve[1 + (k % 12)][1],
  ]),
];

function battery(days) {
  const serial = 45658;
  const price = (hour) => 60 + 20 * Math.sin(hour / 3.82) + 15 * Math.sin(hour * hour);
  const terms = { Start: serial, End: serial + days - 1, Step: "hour", "Rate unit": "hour", Capacity: 100 };
  return [
    Object.entries({ ...terms, "Injection rate": 40, "Withdrawal rate": 50, "Injection fuel": 0.1 }),
    Array.from({ length: 24 * days }, (_, hour) => [serial + hour / 24, price(hour)]),
  ];
}

module.exports = {
  contract,
  curve,
  model,
  linearRatchets: ratcheted({ "Ratchet type": "linear" }, LINEAR_TIERS),
  stepRatchets: ratcheted({ "Ratchet type": "step", ...STEP_FUEL }, STEP_TIERS),
  LINEAR_TIERS,
  STEP_TIERS,
  STEP_FUEL,
  quantLibCase,
  jumpSwingCase,
  threeFactorCase,
  overTenYears,
  battery,
};
