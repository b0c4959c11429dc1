import fc from "fast-check";
import { dayOf, intrinsicSchedule, intrinsicValue, optimalValue, rollingValue } from "../../src/core";
import { blackCall } from "../support/black";
import {
  dailyCurve,
  expectNear,
  randomChanges,
  seeded,
  sometimes,
  START,
  steps,
  unlessRefused,
} from "../support/contracts";
import { termOn } from "../support/conventions";
import { typed } from "../support/henryHub";
import { solveSwingLp } from "../support/oracle";
import { sweep } from "../support/sweep";

const swings = fc
  .record({
    prices: fc.array(steps(1, 6, 0.25), { minLength: 1, maxLength: 25, size: "max" }),
    terms: fc.record({
      strike: steps(2, 5, 0.5),
      dailyMin: sometimes(steps(0, 3, 1)),
      dailyMax: steps(3, 10, 0.5),
      totalMin: sometimes(steps(0, 80, 5)),
      totalMax: sometimes(steps(80, 150, 5)),
      takenSoFar: sometimes(steps(0, 60, 7)),
      side: fc.constantFrom(undefined, "buy", "sell"),
      shortfallPenalty: sometimes(steps(0, 2, 0.25)),
      interestRate: sometimes(steps(0, 0.5, 0.1)),
      paymentDay: sometimes(fc.constant(20)),
      changes: randomChanges({ strike: steps(1, 6, 1), dailyMin: steps(0, 4, 2), dailyMax: steps(0, 12, 4) }, 25),
    }),
  })
  .map(({ prices, terms }) => ({
    contract: { ...terms, type: "swing", start: START, end: START + prices.length - 1 },
    prices,
    curve: dailyCurve(prices),
  }));

test("a swing is worth what the linear programme is, and takes as its edge says", () =>
  fc.assert(
    fc.asyncProperty(swings, async ({ contract, prices, curve }) => {
      const best = await solveSwingLp(contract, prices);
      const rows = unlessRefused(() => intrinsicSchedule(contract, curve));
      expect(rows === undefined).toBe(best === undefined);
      if (!rows) return;
      expectNear(intrinsicValue(contract, curve), best, 1e-7);
      for (const { day, price, withdrawal, withdrawAbove } of rows) {
        const margin = (contract.side === "sell" ? -1 : 1) * (price - withdrawAbove);
        if (Math.abs(margin) > 1e-8)
          expect(withdrawal).toBe(termOn(contract, margin > 0 ? "dailyMax" : "dailyMin", day));
      }
    }),
    seeded(sweep(500)),
  ));

describe.each(["buy", "sell"])("without total limits, the %s side is a strip of Black options", (side) => {
  const model = { volatility: 0.7, meanReversion: 4 };
  const prices = Array.from({ length: 30 }, (_, t) => 19 + t / 12);
  const dates = { start: START, end: START + 29, valuationDate: START - 5 };
  const inputs = [{ ...dates, type: "swing", side, strike: 20, dailyMax: 6 }, dailyCurve(prices), model];
  const option = (price, t) => blackCall(price, 20, 5 + t, model) - (side === "sell" ? price - 20 : 0);
  const strip = 6 * prices.reduce((sum, price, t) => sum + option(price, t), 0);

  test("on the lattice", () => expectNear(optimalValue(...inputs).value, strip, 0.0005 * strip));

  test("by rolling intrinsic", () => {
    const { value, standardError } = rollingValue(...inputs, { paths: 10000 });
    expectNear(value, strip, 3 * standardError);
  });
});

test("take-or-pay matches an independent backward induction", () => {
  const contract = {
    type: "swing",
    start: dayOf(2024, 4, 1),
    end: dayOf(2025, 3, 31),
    strike: 2.7,
    dailyMin: 2000,
    dailyMax: 10000,
    totalMin: 2e6,
    totalMax: 2.6e6,
    interestRate: 0.05,
    paymentDay: 25,
  };
  const { intrinsic, timeValue } = optimalValue(contract, typed.curve, typed.model);
  expectNear(intrinsic, 851175.314369, 1e-5);
  expectNear(timeValue, 198039.73, 400);
});

test("a penalty lies between no minimum and a firm one, and reaches each", () => {
  const contract = { type: "swing", start: START, end: START + 29, strike: 20, dailyMax: 6, totalMin: 140 };
  const value = (terms) =>
    optimalValue({ ...contract, ...terms }, dailyCurve(Array(30).fill(20)), { volatility: 0.7, meanReversion: 4 })
      .value;
  const [free, firm] = [value({ totalMin: 0 }), value({})];
  expectNear(value({ shortfallPenalty: 0 }), free, 1e-6);
  expectNear(value({ shortfallPenalty: 1000 }), firm, 0.002 * firm);
  expect(value({ shortfallPenalty: 1 })).toBeGreaterThan(1.05 * firm);
  expect(value({ shortfallPenalty: 1 })).toBeLessThan(0.95 * free);
});
