import fc from "fast-check";
import { buildCurve, dayOf } from "../../src/core";
import { expectBetween } from "./bounds";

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

export const expectNear = (actual, expected, tolerance) =>
  expectBetween(actual, expected - tolerance, expected + tolerance);

const rarely = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, arbitrary);

/** Changes to terms, each drawn from its own values. */
export function randomChanges(valuesByTerm, days) {
  const change = ([term, value]) =>
    fc
      .record({ first: fc.nat(days), length: fc.nat(4), value })
      .map(({ first, length, value }) => ({ term, value, from: START + first, to: START + first + length }));
  return fc.array(fc.oneof(...Object.entries(valuesByTerm).map(change)), { maxLength: 3 });
}

/** A table by fill or by volume, of rates or of factors, which may be replaced after four days. */
function randomRatchets(shape) {
  const rate = fc.oneof(steps(5, 30, 5), steps(0, 30, 0.77));
  const anyShape = fc.uniqueArray(fc.tuple(steps(0, 1, 0.1), rate, rate), {
    minLength: 2,
    maxLength: 4,
    selector: ([fill]) => fill,
  });
  const tent = fc.tuple(steps(0.1, 0.9, 0.1), rate, rate, rate, rate).map(([fill, up, down, lastUp, lastDown]) => [
    [0, up, down],
    [fill, Math.max(up, lastUp), Math.max(down, lastDown)],
    [1.5, lastUp, lastDown],
  ]);
  const [table, ratchetType] = shape === "concave" ? [tent, "linear"] : [anyShape, shape];
  return fc.tuple(table, rarely(table), fc.boolean(), fc.boolean()).map(([first, second, byFill, asFactors]) => {
    const rows = (points, from) =>
      points.map(([fill, up, down]) => ({
        from,
        ...(byFill ? { fill } : { inventory: Math.round(60 * fill) }),
        ...(asFactors
          ? { injectionFactor: up / 20, withdrawalFactor: down / 20 }
          : { injectionRate: up, withdrawalRate: down }),
      }));
    return { ratchetType, ratchets: second ? [...rows(first, START), ...rows(second, START + 4)] : rows(first) };
  });
}

/** Random contracts that mix the chosen kinds of terms. Some cannot be met. */
export function mixedCases(mostDays, { ratchets, limits, negativePrices }) {
  const changes = {
    capacity: steps(20, 80, 10),
    minInventory: steps(0, 40, 10),
    injectionRate: steps(0, 20, 10),
    withdrawalRate: steps(0, 20, 10),
    minInjection: steps(1, 5, 1),
    minWithdrawal: steps(1, 5, 1),
    injectionCost: steps(0, 1, 0.5),
    withdrawalFuel: steps(0, 0.1, 0.05),
    loss: steps(0, 0.1, 0.05),
  };
  const extras = fc.record({
    loss: rarely(steps(0.01, 0.05, 0.01)),
    changes: randomChanges(changes, mostDays),
    ...(limits && {
      maxInjected: sometimes(steps(0, 80, 2.5)),
      maxWithdrawn: sometimes(steps(0, 80, 2.5)),
      maxCycles: rarely(steps(0.5, 2, 0.25)),
    }),
  });
  return fc
    .tuple(randomCases(mostDays), extras, ratchets ? randomRatchets(ratchets) : fc.constant({}))
    .map(([plain, terms, tables]) => {
      const prices = plain.prices.map((price) => (negativePrices ? 10 * (price - 4) : price));
      return { contract: { ...plain.contract, ...terms, ...tables }, prices, curve: dailyCurve(prices) };
    });
}

/** The result, or undefined if the contract is refused. */
export function unlessRefused(attempt) {
  try {
    return attempt();
  } catch (error) {
    if (error.name === "InputError") return undefined;
    throw error;
  }
}
