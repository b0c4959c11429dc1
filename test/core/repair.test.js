import fc from "fast-check";
import { resolveContract } from "../../src/core/contract/resolve";
import { exactPlanner, suitsMeritOrder } from "../../src/core/intrinsic/exactPlanner";
import { hasLimits, intrinsicPlan } from "../../src/core/intrinsic/plan";
import { appraise, firstBreach, today } from "../../src/core/intrinsic/planner";
import { resolveModel } from "../../src/core/model/resolve";
import { PathPosition } from "../../src/core/rolling/position";
import { FutureCurve, momentAt } from "../../src/core/simulation/futureCurve";
import { normalDraws } from "../../src/core/paths/random";
import { repairFor } from "../../src/core/rolling/repair/plans";
import { PathCurve } from "../../src/core/rolling/repair/pathCurve";
import { PlanRepair } from "../../src/core/rolling/repair/repair";
import { RepairingReoptimiser } from "../../src/core/rolling/repair/reoptimiser";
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

function resolve(contract, curve, terms) {
  return unlessRefused(() => {
    const resolved = resolveContract(contract, curve);
    return {
      problem: resolved.problem,
      model: resolveModel(terms, resolved),
      flows: finish(intrinsicPlan(resolved)).flow,
    };
  });
}

/** One path's moments, each with the plan before and after it, and the gain. */
function* roll({ problem, model, flows }, rebalance, path) {
  const curve = new FutureCurve(problem, model);
  const reoptimiser = new RepairingReoptimiser(problem, model, curve, flows, 1);
  const [states, draw] = [curve.firstStates(), normalDraws(1, path)];
  for (let day = rebalance; day / 365 <= problem.time.at(-1); day += rebalance) {
    const step = problem.time.findIndex((time) => time >= day / 365);
    const moment = momentAt(model, day / 365, step, (day - rebalance) / 365);
    curve.advance(states, moment, draw);
    const prices = curve.at(moment, states).slice();
    reoptimiser.open(moment);
    const gain = reoptimiser.replan(0, moment, states);
    const before = flows;
    const gained = typeof gain === "number" ? gain : finish(gain);
    flows = flows.map((_, step) => reoptimiser.flowAt(0, step));
    yield { step, prices, states, curve, before, after: flows, gain: gained };
  }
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
      fc.property(cases, models(distribution), fc.constantFrom(1, 1, 2, 7), fc.nat(), (given, terms, ...path) => {
        const setup = resolve(given.contract, dailyCurve(given.prices), terms);
        fc.pre(setup !== undefined && setup.model.factors.length > 0 && suitsMeritOrder(setup.problem));
        check(setup, roll(setup, ...path));
      }),
      seeded(runs),
    );

  test("a repaired plan keeps every limit and the past, and gains what a new exact plan does", () => {
    let gainful = 0;
    onRandomPaths(250, ({ problem }, moments) => {
      const planner = exactPlanner(problem);
      for (const { step, prices, before, after, gain } of moments) {
        const position = new PathPosition(problem, planner, before);
        position.deliverUntil(step);
        const best = hasLimits(problem) ? finish(position.replanWithinLimits(prices)) : position.replan(prices);
        const [old, renewed] = [before, after].map((flows) => appraise(problem, { ...today(problem), prices }, flows));
        // A penalty of 1e9 turns the rounding of volumes into money.
        const slack = 1e-6 + 1e-12 * problem.terminal.penalty;
        const faults = {
          shortfall: Math.abs(best - gain) > slack,
          unearned: Math.abs(renewed.value - old.value - gain) > slack,
          breach: firstBreach(problem, today(problem), after) >= 0,
          excess: renewed.injected > problem.maxInjected + 1e-6 || renewed.withdrawn > problem.maxWithdrawn + 1e-6,
          past: after.some((flow, t) => t < step && Math.abs(flow - before[t]) > 1e-9),
        };
        if (Object.values(faults).includes(true)) throw new Error(JSON.stringify({ step, best, gain, faults }));
        gainful += gain > 1e-4;
      }
    });
    expect(gainful).toBeGreaterThan(20);
  });

  test("where a block's prices are said to rise or fall, they do", () => {
    let proved = 0;
    onRandomPaths(30, ({ problem, model }, moments) => {
      for (const { step: from, prices, states, curve } of moments) {
        const { steps: all, curve: path } = repairFor(problem, model, curve);
        path.update(from);
        path.select(states);
        for (const { index, blockEnd, trend } of all.slice(from)) {
          const direction = index < blockEnd ? trend.directionOn(path, all[index]) : 0;
          proved += Math.abs(direction);
          for (const use of direction ? ["sale", "purchase"] : []) {
            const worth = (step) => all[step][use].factor * prices[step] + all[step][use].offset;
            if (direction * (worth(index + 1) - worth(index)) < -1e-11) throw new Error(`${use} at ${from}, ${index}`);
          }
        }
      }
    });
    expect(proved).toBeGreaterThan(20);
  });
});

test.each([{}, { limits: true }])(
  "a repaired plan is worth what HiGHS finds from the same past, with %j",
  async (kinds) => {
    const check = async ({ contract, prices }, terms, path) => {
      const setup = resolve(contract, dailyCurve(prices), terms);
      const moments = setup?.model.factors.length > 0 ? [...roll(setup, 1, path)] : [];
      fc.pre(moments.length > 0);
      const { step, prices: moved, after } = moments.reduce((a, b) => (b.gain > a.gain ? b : a));
      const past = Array.from(after.subarray(0, step), (flow, t) => `i${t} - w${t} = ${flow.toFixed(12)}`);
      const best = await solveLp(contract, Array.from(moved), undefined, past);
      expectNear(appraise(setup.problem, { ...today(setup.problem), prices: moved }, after).value, best, 1e-5);
    };
    await fc.assert(fc.asyncProperty(shaped(mixedCases(40, kinds)), models("lognormal"), fc.nat(), check), seeded(25));
  },
);

test("among equal plans a repair moves least gas, and acts earliest", () => {
  const contract = { start: START, end: START + 11, capacity: 4, injectionRate: 2, withdrawalRate: 2, endInventory: 0 };
  const curve = dailyCurve([2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3]);
  const { problem, model } = resolve(contract, curve, { volatility: 0.5, meanReversion: 0 });
  const wasteful = Float64Array.of(0, 2, -2, 0, 2, 2, -2, 2, 0, 0, -2, -2);
  const [{ after }] = roll({ problem, model, flows: wasteful }, 1, 0);
  expect(Array.from(after)).toEqual([0, 2, 2, 0, 0, 0, -2, -2, 0, 0, 0, 0]);
});

test("a monthly curve is priced at a fraction of its steps", () => {
  const priced = jest.spyOn(PathCurve.prototype, "priceOf");
  const setup = resolve({ ...typed.contract, interestRate: 0.05, carryCost: 0.0002 }, typed.curve, typed.model);
  const calls = [];
  const improve = PlanRepair.prototype.improve;
  jest.spyOn(PlanRepair.prototype, "improve").mockImplementation(function (...args) {
    priced.mockClear();
    const gain = improve.apply(this, args);
    calls.push(priced.mock.calls.length);
    return gain;
  });
  expect([...roll(setup, 7, 0)]).toHaveLength(52);
  jest.restoreAllMocks();
  expect(calls.reduce((sum, count) => sum + count)).toBeLessThan((52 * 365) / 2 / 3);
});

test("a repair that would stir a long noisy plan through gives way to a new plan, and loses nothing", () => {
  const prices = Array.from({ length: 1500 }, (_, t) => 3 + 0.01 * Math.sin(t * t));
  const rates = { injectionRate: 1, withdrawalRate: 1 };
  const contract = {
    start: START,
    end: START + 1499,
    capacity: 3000,
    startInventory: 1500,
    endInventory: 1500,
    ...rates,
  };
  const setup = resolve(contract, dailyCurve(prices), { volatility: 0.01, meanReversion: 1 });
  const improve = jest.spyOn(PlanRepair.prototype, "improve");
  const [{ prices: moved, gain }] = roll({ ...setup, flows: new Float64Array(1500) }, 1, 0);
  expect(improve).toHaveLastReturnedWith(NaN);
  improve.mockRestore();
  const position = new PathPosition(setup.problem, exactPlanner(setup.problem), new Float64Array(1500));
  position.deliverUntil(1);
  expectNear(gain, position.replan(moved), 1e-9);
});
