import { buildCurve, dayOf } from "../../src/core";

// NYMEX Henry Hub settlements of 1 March 2024, April 2024 to March 2025.
export const STRIP = [1.835, 1.975, 2.212, 2.466, 2.538, 2.525, 2.598, 2.992, 3.477, 3.747, 3.591, 3.241];

// The intrinsic value is HiGHS's; the time values are from an independent backward induction on fine grids.
export const REFERENCE = { intrinsic: 1296690, optimal: 220139.26, rolling: 204157.38 };

export const typed = {
  contract: {
    start: dayOf(2024, 4, 1),
    end: dayOf(2025, 3, 31),
    capacity: 1e6,
    injectionRate: 6000,
    withdrawalRate: 10000,
    endInventory: 0,
    injectionCost: 0.02,
    withdrawalCost: 0.02,
  },
  curve: buildCurve(STRIP.map((price, k) => ({ first: dayOf(2024, 4 + k, 1), last: dayOf(2024, 5 + k, 0), price }))),
  model: { volatility: 0.9, meanReversion: 8 },
};

export const contract = [
  ["Start", "2024-04-01"],
  ["End", "2025-03-31"],
  ["Capacity", 1e6],
  ["Injection rate", 6000],
  ["Withdrawal rate", 10000],
  ["End inventory", 0],
  ["Injection cost", 0.02],
  ["Withdrawal cost", 0.02],
];

export const curve = [
  ["Delivery", "Price"],
  ...STRIP.map((price, k) => [new Date(Date.UTC(2024, 3 + k)).toISOString().slice(0, 7), price]),
];

export const model = [
  ["Volatility", 0.9],
  ["Mean reversion", 8],
];

// Pairs that cut the contract to two months, for tests that simulate.
export const SHORT = ["End", "2024-05-31"];

const ratcheted = (ratchetType, fills, injection, withdrawal) => ({
  ...typed.contract,
  injectionRate: undefined,
  withdrawalRate: undefined,
  ratchetType,
  ratchets: fills.map((fill, k) => ({ fill, injectionRate: injection[k], withdrawalRate: withdrawal[k] })),
});

export const RATCHETED = {
  // Niska Salt Plains' published firm service.
  step: {
    ...ratcheted("step", [0, 0.2, 0.6], [8000, 8000, 6000], [3400, 6500, 13500]),
    injectionFuel: 0.0175,
    withdrawalFuel: 0.0075,
  },
  convex: ratcheted("linear", [0, 0.5, 1], [12000, 6000, 4500], [4000, 6000, 15000]),
  concave: ratcheted("linear", [0, 0.3, 0.7, 1], [7000, 7000, 7000, 3500], [4000, 11000, 11000, 11000]),
};
