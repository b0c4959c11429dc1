import fc from "fast-check";
import { buildCurve, dayOf } from "../../src/core";

export const START = dayOf(2026, 1, 20);

export const dailyCurve = (prices, start = START) =>
  buildCurve(prices.map((price, k) => ({ first: start + k, last: start + k, price })));

// Few distinct values, so that ties and exact fits are common.
export const steps = (least, most, step) =>
  fc.integer({ min: Math.round(least / step), max: Math.round(most / step) }).map((count) => count * step);
export const sometimes = (arbitrary, otherwise = undefined) => fc.oneof(fc.constant(otherwise), arbitrary);

/** Random contracts that can be met, each with its daily prices. */
export function randomCases(mostDays = 40) {
  return fc
    .record({
      prices: fc.array(fc.oneof(steps(1, 6, 1), steps(1, 6, 0.013)), {
        minLength: 1,
        maxLength: mostDays,
        size: "max",
      }),
      lead: sometimes(fc.integer({ min: 1, max: 40 }), 0),
      minInventory: sometimes(steps(0, 20, 5), 0),
      room: fc.oneof(steps(10, 100, 10), steps(1, 100, 0.37)),
      startFill: steps(0, 1, 0.25),
      endFill: sometimes(steps(0, 1, 0.25)),
      endPrice: fc.oneof(fc.constant(0), fc.constant("spot"), steps(1, 6, 0.5)),
      terms: fc.record({
        injectionRate: fc.oneof(steps(0, 30, 5), steps(1, 30, 0.71)),
        withdrawalRate: fc.oneof(steps(0, 30, 5), steps(1, 30, 0.53)),
        injectionCost: sometimes(steps(0, 1, 0.1)),
        withdrawalCost: sometimes(steps(0, 1, 0.1)),
        injectionFuel: sometimes(steps(0, 0.1, 0.01)),
        withdrawalFuel: sometimes(steps(0, 0.1, 0.01)),
        bidAskSpread: sometimes(steps(0, 0.4, 0.1)),
        carryCost: sometimes(steps(0, 0.05, 0.01)),
        interestRate: sometimes(steps(-0.1, 0.6, 0.05)),
        paymentDay: sometimes(fc.integer({ min: 1, max: 31 })),
      }),
    })
    .map(({ prices, lead, minInventory, room, startFill, endFill, endPrice, terms }) => {
      const startInventory = minInventory + startFill * room;
      const days = prices.length;
      const lowest = startInventory - days * terms.withdrawalRate;
      const highest = startInventory + days * terms.injectionRate;
      const end =
        endFill === undefined
          ? { endPrice }
          : { endInventory: Math.min(highest, Math.max(lowest, minInventory + endFill * room)) };
      const dates = { start: START, end: START + days - 1, valuationDate: START - lead };
      const contract = { ...terms, ...end, ...dates, capacity: minInventory + room, minInventory, startInventory };
      return { contract, prices, curve: dailyCurve(prices) };
    });
}

export const seeded = (numRuns) => ({ seed: 20260401, numRuns });

export function expectNear(actual, expected, tolerance) {
  expect(actual).toBeGreaterThanOrEqual(expected - tolerance);
  expect(actual).toBeLessThanOrEqual(expected + tolerance);
}
