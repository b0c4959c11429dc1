// The contracts on which the theory is measured. CommonJS, since the scripts in bench/ use them too.
const day = (year, month, dayOfMonth) => Date.UTC(year, month - 1, dayOfMonth) / 86_400_000;
const YEAR = { start: day(2026, 4, 1), end: day(2027, 3, 31) };

const daily = (price) =>
  Array.from({ length: 365 }, (_, k) => ({ first: YEAR.start + k, last: YEAR.start + k, price: price(k) }));
const monthly = (prices) =>
  prices.map((price, k) => ({ first: day(2026, 4 + k, 1), last: day(2026, 5 + k, 0), price }));

const STORES = { fast: [40, 2, 4], mid: [120, 2, 3], seasonal: [360, 2, 3] };
const CURVES = {
  flat: daily(() => 3.4),
  monthly: monthly([2.85, 2.88, 2.97, 3.08, 3.12, 3.1, 3.17, 3.45, 3.88, 4.15, 3.95, 3.52]),
  smooth: daily((k) => 3.4 - 0.55 * Math.sin((2 * Math.PI * (k + 10)) / 365)),
};
const MODELS = [
  { volatility: 0.5, meanReversion: 2 },
  { volatility: 1, meanReversion: 12 },
  { volatility: 1.5, meanReversion: 50 },
];

/** Three stores on three curves under three models, each starting and ending empty. */
exports.SURVEY = Object.entries(STORES).flatMap(([store, [capacity, injectionRate, withdrawalRate]]) => {
  const costs = { injectionCost: 0.02, withdrawalCost: 0.02 };
  const contract = { ...YEAR, ...costs, capacity, injectionRate, withdrawalRate, endInventory: 0 };
  return Object.entries(CURVES).flatMap(([curve, quotes]) =>
    MODELS.map((model) => ({ store, curve, contract, quotes, model })),
  );
});

const sine = (mean) => daily((k) => mean + 2 * Math.sin((24 * Math.PI * (k + 0.5)) / 365));

/** The paper's two worked examples: 24 trigger times in a year, and no bound within reach. */
exports.EXAMPLES = {
  storage: {
    contract: { ...YEAR, capacity: 366, startInventory: 183, endInventory: 183, injectionRate: 1, withdrawalRate: 1 },
    quotes: sine(20),
    model: { volatility: 0.2 },
    closedForm: { kind: "storage", rateRange: 730, meanPrice: 20, amplitude: 2, volatility: 0.2, years: 1 },
  },
  swing: {
    contract: { ...YEAR, type: "swing", strike: 0, dailyMax: 1 },
    quotes: sine(0),
    model: { volatility: 0.8, distribution: "normal" },
    closedForm: { kind: "swing", rateRange: 365, meanPrice: 0, amplitude: 2, volatility: 0.8, years: 1 },
  },
};
