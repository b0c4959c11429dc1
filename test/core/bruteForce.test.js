// The stochastic engines against brute force, on a few short deals. `npm run validate` tries many more.
import { bachelierCall, blackCall } from "../support/black";
import { bruteForce } from "../support/bruteForce";
import { expectNear, START } from "../support/contracts";
import { greeks, intrinsic, lsmc, raised, summary } from "../support/engines";

const prices = Array.from({ length: 16 }, (_, t) => 3 + 0.05 * Math.sin(t / 2));
const dates = { start: START, end: START + 15, valuationDate: START - 5, interestRate: 0.3 };
const oneFactor = { volatility: 1, meanReversion: 30 };
const twoFactors = { ...oneFactor, longTermVolatility: 0.5, correlation: -0.4 };
const jumps = { jumpRate: 30, jumpSize: 0.3, jumpReversion: 250 };
const store = {
  ...{ ...dates, capacity: 7, injectionRate: 2, withdrawalRate: 3, startInventory: 4 },
  ...{ endPrice: "spot", carryCost: 0.004, injectionCost: 0.01 },
};
const swing = { ...dates, type: "swing", strike: 3.05, dailyMax: 2, totalMax: 20 };
const takeOrPay = { ...swing, minTakenPerWeek: 7, shortfallPenalty: 0.1 };
// 1 February 2026, and on into March.
const indexed = { ...swing, start: START + 12, end: START + 42, valuationDate: START + 8, strike: "month-ahead" };

describe("the brute force", () => {
  const strip = { ...swing, totalMax: undefined, interestRate: 0, dailyMax: 1 };

  test.each([
    ["Black", blackCall, oneFactor],
    ["Bachelier", bachelierCall, { ...oneFactor, distribution: "normal" }],
  ])("values a swing without totals as a strip of %s calls", (_, call, model) => {
    const calls = prices.reduce((sum, price, t) => sum + call(price, strip.strike, 5 + t, model), 0);
    expectNear(bruteForce(strip)(prices, model, 2) / calls, 1, 3e-4);
  });

  test("keeps every forward a martingale under jumps", () => {
    const swap = bruteForce({ ...strip, dailyMin: 1 });
    expectNear(swap(prices, { ...oneFactor, ...jumps }, 0.8), swap(prices), 2e-3);
  });
});

describe.each([
  ["a store", { contract: store, prices, model: oneFactor }],
  ["a store under two factors", { contract: store, prices, model: twoFactors }],
  ["a store under jumps", { contract: store, prices, model: { ...oneFactor, ...jumps } }],
  ["a net limit", { contract: { ...store, maxNetWithdrawnPerWeek: 0 }, prices, model: oneFactor }],
  ["weekly minimums with a penalty", { contract: takeOrPay, prices, model: oneFactor }],
])("with %s", (_, deal) => {
  let exact, timeValue;
  beforeAll(() => {
    const valueOn = bruteForce(deal.contract);
    exact = valueOn(deal.prices, deal.model);
    timeValue = exact - valueOn(deal.prices);
  });

  test("the lattice is within 0.5% of the time value", () => expectNear(summary(deal).value, exact, 0.005 * timeValue));

  test("least squares and its upper bound enclose the value closely", () => {
    const { value, standardError, upperBound, upperBoundError } = lsmc(deal, { paths: 400, accuracy: "fast" });
    expectNear(value, exact - 0.02 * timeValue, 0.02 * timeValue + 3 * standardError);
    expectNear(upperBound, exact + 0.1 * timeValue, 0.1 * timeValue + 3 * upperBoundError);
  });
});

test.each([
  ["a store that ends at the spot price", { contract: store, prices, model: oneFactor }, 2],
  ["a month-ahead strike", { contract: indexed, prices: [...prices, ...prices.slice(1)], model: oneFactor }, 0.5],
])("the value and deltas of %s match brute force", (_, deal, fineness) => {
  const valueOn = bruteForce(deal.contract);
  const exact = (rise, day) => valueOn(raised(deal, rise, day).prices, deal.model, fineness);
  const { value, timeValue } = summary(deal);
  const level = exact(0);
  expectNear(value, level, 0.005 * timeValue);
  const { day, delta } = greeks(deal).months.at(-1);
  expectNear(delta, (exact(0.001, day) - level) / 0.001, 0.05);
});

test("a month's gamma is the second difference of the brute force", () => {
  const deal = { contract: store, prices, model: oneFactor };
  const valueOn = bruteForce(store);
  const { day, gamma } = greeks(deal).months[0];
  const [down, level, up] = [-0.01, 0, 0.01].map((rise) => valueOn(raised(deal, rise, day).prices, oneFactor, 3));
  expectNear((gamma * 0.01 ** 2) / (down - 2 * level + up), 1, 0.1);
});

test("a running total's grid fits limits that the rate does not divide", () => {
  const contract = {
    type: "swing",
    start: START + 137,
    end: START + 146,
    strike: 2.78,
    dailyMax: 7,
    totalMin: 29,
    totalMax: 48,
    minTakenPerWeek: 14,
  };
  const deal = {
    contract,
    prices: [2.834, 2.912, 3.015, 3.113, 3.181, 3.199, 3.163, 3.083, 2.98, 2.883],
    model: { volatility: 0.494, meanReversion: 4 },
  };
  const { value, timeValue, numericalError } = summary({ ...deal, contract: { ...contract, dailyMax: 7.00001 } });
  expectNear(value, bruteForce(contract)(deal.prices, deal.model, 2), Math.min(numericalError, 0.005 * timeValue));
});

test("no flow stops short of a ratchet's level and still gets the rate that a minimum needs", () => {
  const contract = {
    ...{ start: START, end: START + 5, capacity: 18, endInventory: 0, ratchetType: "step" },
    ratchets: [
      { inventory: 0, injectionRate: 3, withdrawalRate: 3 },
      { inventory: 1, injectionRate: 6, withdrawalRate: 8 },
    ],
    changes: [
      { from: START + 1, to: START + 1, term: "minInventory", value: 9 },
      { from: START + 3, to: START + 4, term: "minNetInjected", value: 4 },
    ],
  };
  const deal = { contract, prices: [3.3, 3.3, 3.3, 3.3, 3.3, 2.7], model: { volatility: 1.35, meanReversion: 113 } };
  const { value, timeValue } = summary(deal);
  expectNear(value, bruteForce(contract)(deal.prices, deal.model, 3), 0.005 * timeValue);
});

test("the linear programme charges the shortfall of a total beside weekly limits", () => {
  const contract = { ...swing, strike: 3.03, totalMin: 16, maxTakenPerWeek: 7, shortfallPenalty: 0.05 };
  expectNear(intrinsic({ contract, prices }), bruteForce(contract)(prices), 1e-9);
});
