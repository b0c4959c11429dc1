import fc from "fast-check";
import { exactPlanner, suitsMeritOrder } from "../../src/core/intrinsic/exactPlanner";
import { appraise, firstBreach, today } from "../../src/core/intrinsic/planner";
import { shortfallCost, windowTotal } from "../../src/core/intrinsic/windows";
import { ExchangeRepair } from "../../src/core/rolling/exchange";
import { networkOf } from "../../src/core/rolling/network";
import { PathCurve } from "../../src/core/rolling/pathCurve";
import { PathPosition } from "../../src/core/rolling/position";
import { techniqueFor } from "../../src/core/rolling/reoptimiser";
import { Replanner } from "../../src/core/rolling/replanner";
import { marketOf } from "../../src/core/rolling/setup";
import { stepTermsOf } from "../../src/core/rolling/stepTerms";
import { Trends } from "../../src/core/rolling/trends";
import { finish } from "../../src/core/work";
import {
  dailyCurve,
  expectNear,
  mixedCases,
  randomChanges,
  seeded,
  sometimes,
  START,
  steps,
  unlessRefused,
} from "../support/contracts";
import { typed } from "../support/henryHub";
import { solveLp } from "../support/oracle";
import { roll, setupOf } from "../support/rolling";

const models = (distribution) =>
  fc.record({
    volatility: steps(0.2, 1.6, 0.2).map((size) => (distribution === "normal" ? 20 * size : size)),
    meanReversion: fc.constantFrom(0, 1, 8, 50, 300),
    longTermVolatility: sometimes(steps(0.1, 0.5, 0.1)),
    longTermMeanReversion: sometimes(fc.constant(2)),
    seasonalVolatility: sometimes(steps(0.2, 0.6, 0.2)),
    correlation: steps(-1, 1, 0.5),
    decorrelation: fc.constantFrom(0, 0, 0, 0, 5),
    volatilityChanges: randomChanges({ volatility: steps(0, 2, 0.5) }, 40),
    distribution: fc.constant(distribution),
  });

/** The same contracts on curves that are noisy, flat for days on end, or made of slopes. */
const shaped = (cases) =>
  fc
    .tuple(cases, fc.constantFrom(1, 5, 12, 31), fc.constantFrom(0, 0, 0.002), fc.constantFrom(1, 0.2))
    .map(([{ contract, prices }, days, slope, pace]) => {
      const { injectionRate, withdrawalRate } = contract;
      const slower = pace < 1 && contract.type !== "swing";
      return {
        contract: slower
          ? { ...contract, injectionRate: pace * injectionRate, withdrawalRate: pace * withdrawalRate }
          : contract,
        prices: prices.map((_, t) => prices[t - (t % days)] + slope * t),
      };
    });

const hourly = (cases) => cases.map(({ contract, prices }) => ({ contract: { ...contract, step: "hour" }, prices }));

const swings = fc
  .record({
    prices: fc.array(steps(1, 6, 0.25), { minLength: 1, maxLength: 50, size: "max" }),
    strike: steps(2, 5, 0.5),
    dailyMin: sometimes(steps(0, 2, 1)),
    dailyMax: steps(3, 10, 0.5),
    totalMin: sometimes(steps(0, 80, 5)),
    totalMax: sometimes(steps(80, 150, 5)),
    side: fc.constantFrom("buy", "sell"),
    shortfallPenalty: fc.constantFrom(undefined, 0.5, 1e9),
    interestRate: sometimes(steps(0, 0.5, 0.1)),
  })
  .map(({ prices, ...terms }) => ({
    contract: { ...terms, type: "swing", start: START, end: START + prices.length - 1 },
    prices,
  }));

/** Undefined where the contract is refused, or has no date to re-optimise at. */
function resolve(contract, prices, model, rebalance) {
  const setup = unlessRefused(() => setupOf(contract, dailyCurve(prices), model, { rebalance }));
  return setup?.times.length > 0 && suitsMeritOrder(setup.problem) ? setup : undefined;
}

function valueOf(problem, prices, flows) {
  const { value } = appraise(problem, { ...today(problem), prices }, flows);
  return problem.windows.reduce((left, window) => left - shortfallCost(window, flows), value);
}

/** Holds each date's new plan to the limits and to the general path's gain. Returns how many dates gained. */
function checkPath(setup, path) {
  const { problem } = setup;
  const isExact = !/grid/i.test(techniqueFor(problem, marketOf(problem, setup.model), 1));
  const replanner = new Replanner(problem, exactPlanner(problem));
  // A penalty of 1e9 turns the rounding of volumes into money.
  const slack = 1e-6 + 1e-12 * problem.terminal.penalty;
  let gainful = 0;
  for (const { step, prices, before, after, gain } of roll(setup, path)) {
    const general = new PathPosition(problem, before);
    general.deliverUntil(step);
    finish(replanner.replan(general, prices));
    const faults = {
      shortfall: (isExact ? Math.abs(gain - general.gain) : gain - general.gain) > slack,
      unearned: Math.abs(valueOf(problem, prices, after) - valueOf(problem, prices, before) - gain) > slack,
      breach: firstBreach(problem, today(problem), after) >= 0,
      excess: problem.windows.some((window) => {
        const total = windowTotal(window, after);
        return total > window.max + 1e-6 || (window.penalty === Infinity && total < window.min - 1e-6);
      }),
      past: after.some((flow, t) => t < step && flow !== before[t]),
    };
    if (Object.values(faults).includes(true))
      throw new Error(JSON.stringify({ step, best: general.gain, gain, faults }));
    gainful += gain > 1e-4;
  }
  return gainful;
}

function expectModelPrices(setup, path) {
  const own = new PathCurve(setup.problem.steps);
  for (const { step, prices, state, curve } of roll(setup, path))
    expect(own.select(curve, state).prices().slice(step)).toEqual(prices.slice(step));
}

afterEach(() => jest.restoreAllMocks());

describe.each([
  ["all terms", shaped(mixedCases(60, {})), "lognormal"],
  ["limits on totals", shaped(mixedCases(40, { limits: true })), "lognormal"],
  ["the normal model", shaped(mixedCases(40, { negativePrices: true })), "normal"],
  ["hourly steps", hourly(shaped(mixedCases(6, { limits: true }))), "lognormal"],
  ["swing", shaped(swings), "lognormal"],
])("with %s", (_, cases, distribution) => {
  const onRandomPaths = (runs, check) =>
    fc.assert(
      fc.property(cases, models(distribution), fc.constantFrom(1, 1, 2, 7), fc.nat(), (given, model, days, path) => {
        const setup = resolve(given.contract, given.prices, model, days);
        fc.pre(setup !== undefined);
        check(setup, path);
      }),
      seeded(runs),
    );

  test("a repaired plan keeps every limit and the past, and gains what a new exact plan does", () => {
    let gainful = 0;
    onRandomPaths(120, (setup, path) => (gainful += checkPath(setup, path)));
    expect(gainful).toBeGreaterThan(20);
  });

  test("a path's curve has the digits of the model's", () => {
    onRandomPaths(25, expectModelPrices);
  });

  test("where a block's prices are said to run one way, they do", () => {
    let proved = 0;
    onRandomPaths(25, (setup, path) => {
      const { problem } = setup;
      const terms = stepTermsOf(problem);
      const trends = new Trends(problem, terms, marketOf(problem, setup.model).process);
      for (const { step, prices, state, curve } of roll(setup, path)) {
        trends.moveTo(curve);
        for (let first = step, last; first < problem.steps; first = last + 1) {
          last = trends.blockEnds[first];
          const direction = last > first && trends.directionOf(last, new PathCurve(problem.steps).select(curve, state));
          if (!direction) continue;
          proved++;
          for (const side of ["buy", "sell"]) {
            const worth = (t) => terms[t][`${side}Factor`] * prices[t] + terms[t][`${side}Offset`];
            const changes = Array.from({ length: last - first }, (_, k) => worth(first + k + 1) - worth(first + k));
            if (changes.some((change) => direction * change < -1e-11)) throw new Error(`${side} at ${first}`);
          }
        }
      }
    });
    expect(proved).toBeGreaterThan(20);
  });
});

/** Windows of so many steps each, around the totals of a plan that keeps to them. */
const windowKinds = fc.array(
  fc.record({
    length: fc.constantFrom(2, 4, 8, 8, 64, 5),
    weights: fc.constantFrom([1, 0], [0, 1], [1, -1]),
    below: fc.constantFrom(0, 3, Infinity),
    above: fc.constantFrom(0, 2.5, 20, Infinity),
    penalty: fc.constantFrom(Infinity, Infinity, 0.4),
  }),
  { minLength: 1, maxLength: 3 },
);

function withWindows(setup, kinds) {
  const { steps } = setup.problem;
  const windows = kinds.flatMap(({ length, weights: [injectionWeight, withdrawalWeight], below, above, penalty }) =>
    Array.from({ length: Math.ceil(steps / length) }, (_, k) => {
      const span = { from: k * length, to: Math.min(steps, (k + 1) * length), injectionWeight, withdrawalWeight };
      const total = windowTotal(span, setup.firstFlows);
      // Only a swing has a least flow one way, and it cannot buy and sell at once to meet that.
      const mayHaveMin = withdrawalWeight < 0 || setup.problem.rates.every(([{ maxFlow }]) => maxFlow <= 0);
      const min = mayHaveMin ? total - below + (penalty < Infinity ? 5 : 0) : -Infinity;
      return { ...span, min, max: total + above, penalty };
    }),
  );
  return { ...setup, problem: { ...setup.problem, windows } };
}

test.each([
  ["a store", shaped(mixedCases(16, {}))],
  ["a swing", shaped(swings).filter(({ prices, contract }) => prices.length <= 20 && !(contract.shortfallPenalty > 1))],
])("under any windows, %s keeps to them and gains what HiGHS does", (_, cases) => {
  const counts = { gainful: 0, nested: 0, others: 0 };
  const check = ({ contract, prices }, model, kinds, path) => {
    const plain = resolve(contract, prices, model, 2);
    fc.pre(plain !== undefined);
    const setup = withWindows(plain, kinds);
    counts[networkOf(setup.problem) ? "nested" : "others"]++;
    counts.gainful += checkPath(setup, path);
  };
  fc.assert(fc.property(cases, models("lognormal"), windowKinds, fc.nat(), check), seeded(60));
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(3);
});

test.each([{}, { limits: true }])(
  "a repaired plan is worth what a separate linear programme finds from the same past, with %j",
  async (kinds) => {
    const check = async ({ contract, prices }, model, path) => {
      const setup = resolve(contract, prices, model, 1);
      fc.pre(setup !== undefined);
      const { step, prices: moved, after } = [...roll(setup, path)].reduce((a, b) => (b.gain > a.gain ? b : a));
      const past = Array.from(after.subarray(0, step), (flow, t) => `i${t} - w${t} = ${flow.toFixed(12)}`);
      const best = await solveLp(contract, Array.from(moved), undefined, past);
      expectNear(valueOf(setup.problem, moved, after), best, 1e-5);
    };
    await fc.assert(fc.asyncProperty(shaped(mixedCases(40, kinds)), models("lognormal"), fc.nat(), check), seeded(25));
  },
);

test("among equal plans a repair moves least gas, and acts earliest", () => {
  const contract = { start: START, end: START + 11, capacity: 4, injectionRate: 2, withdrawalRate: 2, endInventory: 0 };
  const setup = resolve(contract, [2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3], { volatility: 0.5, meanReversion: 0 });
  const [{ after }] = roll({ ...setup, firstFlows: Float64Array.of(0, 2, -2, 0, 2, 2, -2, 2, 0, 0, -2, -2) }, 0);
  expect(Array.from(after)).toEqual([0, 2, 2, 0, 0, 0, -2, -2, 0, 0, 0, 0]);
});

test.each([{}, { longTermVolatility: 0.3 }, { longTermVolatility: 0.3, seasonalVolatility: 0.2 }])(
  "with jumps and %j, a path's curve has the digits of the model's",
  (factors) => {
    const model = { ...typed.model, ...factors, jumpRate: 40, jumpSize: 0.3, jumpReversion: 20 };
    expectModelPrices(setupOf(typed.contract, typed.curve, model, { rebalance: 30 }), 0);
  },
);

test("a monthly curve is priced at a fraction of its steps", () => {
  const contract = { ...typed.contract, interestRate: 0.05, carryCost: 0.0002 };
  const setup = setupOf(contract, typed.curve, typed.model, { rebalance: 7 });
  const priced = jest.spyOn(Math, "exp");
  // Each price takes one exponential, and the test's own path prices every step once.
  const planned = [...roll(setup, 0)].reduce((count, { step }) => count + 365 - step, 0);
  expect(priced.mock.calls.length).toBeGreaterThan(planned);
  expect(priced.mock.calls.length - planned).toBeLessThan(planned / 3);
});

test("a repair that would stir a long noisy plan through gives way to a new plan, and loses nothing", () => {
  const prices = Array.from({ length: 1500 }, (_, t) => 3 + 0.01 * Math.sin(t * t));
  const inventories = { capacity: 3000, startInventory: 1500, endInventory: 1500 };
  const contract = { start: START, end: START + 1499, ...inventories, injectionRate: 1, withdrawalRate: 1 };
  const setup = resolve(contract, prices, { volatility: 0.01, meanReversion: 1 });
  const idle = { ...setup, firstFlows: new Float64Array(1500), times: setup.times.slice(0, 1) };
  const improve = jest.spyOn(ExchangeRepair.prototype, "improve");
  expect(checkPath(idle, 0)).toBe(1);
  expect(improve).toHaveLastReturnedWith(false);
});
