import fc from "fast-check";
import { dayOf, lsmcValue, rollingValue } from "../../src/core";
import { resolveContract } from "../../src/core/contract/resolve";
import { exactPlanner } from "../../src/core/intrinsic/exactPlanner";
import { intrinsicPlan } from "../../src/core/intrinsic/plan";
import { bestFlow } from "../../src/core/lattice/bestFlow";
import { allDecisions } from "../../src/core/lattice/stateSpace";
import { resolveModel } from "../../src/core/model/resolve";
import { PathPosition } from "../../src/core/rolling/position";
import { FutureCurve, momentAt } from "../../src/core/simulation/futureCurve";
import { Basis } from "../../src/core/simulation/lsmc/basis";
import { Design, ownCovariance } from "../../src/core/simulation/lsmc/design";
import { normalDraws } from "../../src/core/paths/random";
import { Sweep } from "../../src/core/rolling/sweep";
import { rollingRun } from "../../src/core/rolling/run";
import { runBatch } from "../../src/core/simulators";
import { Mean, Tally } from "../../src/core/paths/tally";
import { finish } from "../../src/core/work";
import { Calculator } from "../../src/jobs/calculator";
import { blackCall } from "../support/black";
import { dailyCurve, expectNear, mixedCases, seeded, START, unlessRefused } from "../support/contracts";
import { contract, curve, model, RATCHETED, REFERENCE, SHORT, typed } from "../support/henryHub";

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const deviation = (values, centre = mean(values)) => Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
const twoFactors = { ...typed.model, longTermVolatility: 0.3, correlation: 0.4 };
const month = { ...typed.contract, end: dayOf(2024, 5, 10), capacity: 50000 };

function setupOf(terms, prices, factors, options = {}) {
  const resolved = resolveContract(terms, prices);
  return rollingRun(resolved.problem, resolveModel(factors, resolved), finish(intrinsicPlan(resolved)), options).setup;
}

describe("a path of rolling intrinsic", () => {
  test.each([
    ["two factors", {}, twoFactors],
    ["a cycle limit", { maxCycles: 1 }, typed.model],
    ["four factors", { end: month.end }, { ...twoFactors, seasonalVolatility: 0.2, furtherFactors: [typed.model] }],
  ])("gains what a new plan each day does, with %s", (_, terms, factors) => {
    const setup = setupOf({ ...typed.contract, ...terms }, typed.curve, factors);
    const { problem } = setup;
    const position = new PathPosition(problem, exactPlanner(problem), setup.firstFlows);
    const next = new FutureCurve(problem, setup.model).path(normalDraws(1, 5));
    let gain = 0;
    for (let day = 1; day < problem.steps; day++) {
      position.deliverUntil(day);
      gain += finish(position.replanWithinLimits(next(momentAt(setup.model, day / 365, day, (day - 1) / 365))));
    }
    expectNear(finish(runBatch(setup, 5, 1)).gains[0], gain, 1e-8 * gain);
  });

  test.each([{}, { maxCycles: 1.2 }])("has the same digits in any batch, with %j", (terms) => {
    const setup = setupOf({ ...month, ...terms }, typed.curve, twoFactors, { targetError: 0.01 });
    const [alone, together] = [finish(runBatch(setup, 17, 1)), finish(runBatch(setup, 0, 30))];
    expect([alone.gains[0], alone.controls[0]]).toEqual([together.gains[17], together.controls[17]]);
  });
});

describe("rolling intrinsic to a target error", () => {
  test("meets the reference for a year within 0.5%, on a few hundred paths", () => {
    const { timeValue, standardError, paths } = rollingValue(typed.contract, typed.curve, typed.model, {
      targetError: 0.005,
    });
    expectNear(timeValue, REFERENCE.rolling, 3 * standardError);
    expect(standardError).toBeLessThanOrEqual(0.005 * timeValue);
    expect(paths).toBeLessThan(600);
  });

  test("earns Black's value on a strip of calls", () => {
    const prices = Array.from({ length: 20 }, (_, t) => 3 + 0.3 * Math.sin(t / 5));
    const swing = { type: "swing", start: START, end: START + 19, valuationDate: START - 10, strike: 3, dailyMax: 1 };
    const factor = { volatility: 0.8, meanReversion: 10 };
    const { value, standardError } = rollingValue(swing, dailyCurve(prices), factor, { targetError: 0.002 });
    expectNear(value, 20 * mean(prices.map((price, t) => blackCall(price, 3, 10 + t, factor))), 3 * standardError);
  });

  const costly = { injectionFuel: 0.02, carryCost: 0.001, loss: 0.002, interestRate: 0.2, paymentDay: 20 };
  const wild = { ...twoFactors, volatility: 2.5, meanReversion: 60 };
  const days = { ...month, end: month.start + 14, capacity: 30000 };
  test.each([
    ["every cost", { ...days, ...costly }, wild, 1],
    ["a leftover at the spot price", { ...days, endInventory: undefined, endPrice: "spot" }, twoFactors, 1],
    [
      "a lead and rare plans",
      { ...days, valuationDate: days.start - 9 },
      { ...twoFactors, seasonalVolatility: 0.5 },
      4,
    ],
    ["hourly steps", { ...days, end: days.start + 3, capacity: 8000, step: "hour" }, wild, 1],
    ["the normal model", days, { volatility: 2, meanReversion: 30, distribution: "normal" }, 1],
    ["a cycle limit", { ...days, maxCycles: 0.5 }, typed.model, 1],
    ["ratchets", { ...RATCHETED.step, end: days.end, capacity: 30000 }, { volatility: 2, meanReversion: 30 }, 2],
  ])("has a control of mean zero that follows the gains, with %s", (_, terms, factors, rebalance) => {
    const setup = setupOf(terms, typed.curve, factors, { targetError: 0.01, rebalance });
    const { gains, controls } = finish(runBatch(setup, 0, 4000));
    expectNear(mean(controls), 0, (3 * deviation(controls)) / Math.sqrt(4000));
    expect(deviation(gains.map((gain, path) => gain - controls[path]))).toBeLessThan(deviation(gains));
  });

  test("has a standard error that matches the spread over seeds", () => {
    const runs = Array.from({ length: 120 }, (_, seed) =>
      rollingValue(days, typed.curve, wild, { targetError: 0.01, seed }),
    );
    expectNear(deviation(runs.map((run) => run.timeValue)) / mean(runs.map((run) => run.standardError)), 1, 0.15);
  });

  test("stops at the first path that meets the target, with the percentiles of those paths", () => {
    const run = (options) => rollingValue(month, typed.curve, typed.model, options);
    const { paths, p5, p50, p95, standardError, timeValue } = run({ targetError: 0.003 });
    const before = run({ targetError: 0.003, paths: paths - 1 });
    expect(standardError / timeValue).toBeLessThanOrEqual(0.003);
    expect(before.standardError / before.timeValue).toBeGreaterThan(0.003);
    expect(run({ paths })).toMatchObject({ p5, p50, p95 });
  });

  test("waits longer to stop where prices spread wider, and has no control where they spread too wide", () => {
    const inputs = (volatility) => [days, typed.curve, { volatility, meanReversion: 0 }, { targetError: 0.9 }];
    for (const volatility of [0.5, 4]) {
      expect(rollingValue(...inputs(volatility)).paths).toBe(Math.ceil(400 * Math.exp((volatility ** 2 * 14) / 365)));
    }
    expect(setupOf(...inputs(6)).preparedBytes).toBe(0);
  });

  test("finds no time value where it never plans again", () => {
    expect(rollingValue(month, typed.curve, typed.model, { targetError: 0.01, rebalance: 50 })).toMatchObject({
      timeValue: 0,
      standardError: 0,
    });
  });
});

test.each(["ROLLING", "LSMC"])("a thread fits once for all the batches of %s", async (id) => {
  const drawn = jest.spyOn(Design.prototype, "draw");
  const args = [contract, curve, model, ...SHORT, "Target error", 1e-6, "Paths", 1000];
  const { Paths } = Object.fromEntries(await new Calculator({ workers: 0 }).result(id, args));
  expect([Paths, drawn.mock.calls.length]).toEqual([1000, 61]);
  drawn.mockRestore();
});

test.each([{ ratchets: "step" }, { ratchets: "linear" }, { ratchets: "step", negativePrices: true }])(
  "a sweep gives each node the worth of the best flow from it, with %j",
  (kinds) => {
    const check = ({ contract, prices, curve }, injected) => {
      // A loss of just 2% lands the node beside a jump on the very edge of the rounding allowed around another.
      const loss = contract.loss && 1.1 * contract.loss;
      const problem = unlessRefused(() => resolveContract({ ...contract, loss }, curve).problem);
      fc.pre(problem !== undefined);
      const surcharge = { injected, withdrawn: 0.1 };
      const decisions = allDecisions(problem, 0.25, true);
      let ahead = Float64Array.from([...decisions.at(-1).closing.inventory, 0], (held) => 3 * held);
      for (let step = problem.steps - 1; step >= 0; step--) {
        const { opening, closing } = decisions[step];
        const [swept, searched] = [1, 2].map(() => new Float64Array(opening.inventory.length + 1));
        const sweep = new Sweep(problem, step, opening.inventory, closing);
        sweep.choose(prices[step], ahead, swept, surcharge, new Int32Array(ahead.length));
        decisions[step].choose(prices[step], ahead, searched, surcharge);
        const gaps = Array.from(opening.inventory, (held, node) => {
          const flow = bestFlow(problem, step, held, prices[step], surcharge, { nodes: closing, values: ahead });
          const level = problem.retention[step] * held + flow;
          const upper = closing.inventory.findIndex((other) => other >= level - 2 * problem.tolerance);
          const beyond = closing.inventory[upper] - level;
          const share =
            beyond > 2 * problem.tolerance ? beyond / (closing.inventory[upper] - closing.inventory[upper - 1]) : 0;
          const { factor, offset } = flow > 0 ? problem.buy : problem.sell;
          const price = factor[step] * prices[step] + offset[step] + (flow > 0 ? injected : -0.1);
          const worth = ahead[upper] - (share && share * (ahead[upper] - ahead[upper - 1])) - flow * price;
          const followed = worth - problem.carry[step] * held;
          return Math.max(Math.abs(swept[node] - searched[node]), Math.abs(swept[node] - followed));
        });
        expect(Math.max(...gaps)).toBeLessThan(1e-4);
        ahead = swept;
      }
    };
    fc.assert(fc.property(mixedCases(10, kinds), fc.constantFrom(0, 0.3), check), seeded(100));
  },
);

test.each([1, 2, 3, 5])("least squares on a step's points recovers any polynomial of %d variables", (dimension) => {
  const basis = new Basis(dimension);
  const root = Array.from({ length: 2 * dimension }, (_, k) => [...new Array(k).fill(0), +(k < dimension)]);
  const design = new Design(basis, 1, 0.5);
  design.draw(3, root);
  const coefficients = Array.from({ length: basis.size }, normalDraws(2, 0));
  const dot = (numbers, others) => numbers.reduce((sum, number, k) => sum + number * others[k], 0);
  const own = ownCovariance(root, dimension);
  const values = design.points.rows.map((z) => dot(coefficients, basis.evaluate(z, own, new Float64Array(basis.size))));
  design.shares.rows.forEach((shares, place) => expectNear(dot(values, shares), coefficients[place], 1e-8));
});

test("least squares gives the value or refuses where loss lands a node on the edge of rounding", () => {
  const ratchets = [0, 24].map((inventory, k) => ({ inventory, injectionRate: k ? 0 : 15.4425, withdrawalRate: 0 }));
  const store = { start: START, end: START + 3, capacity: 38.85, startInventory: 9.7125, endPrice: "spot", loss: 0.02 };
  const inputs = [{ ...store, ratchetType: "step", ratchets }, dailyCurve([1.001, 1.001, 1, 2]), typed.model];
  const fitted = unlessRefused(() => lsmcValue(...inputs, { paths: 100 }));
  expect(fitted?.timeValue ?? 0).toBeGreaterThan(-0.01);
});

describe("a tally", () => {
  test("gives the percentiles of the sorted outcomes, ties and all", () => {
    const outcomes = fc.array(fc.oneof(fc.nat(3), fc.nat(1000)), { minLength: 2, maxLength: 80, size: "max" });
    const check = (numbers) => {
      const gains = Float64Array.from(numbers);
      const tally = new Tally(gains.length);
      gains.forEach((_, sample) => tally.add({ gains, hedged: gains }, sample));
      const sorted = gains.slice().sort();
      const expected = [0.05, 0.5, 0.95].map((share) => {
        const place = share * (sorted.length - 1);
        const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
        return expect.closeTo(below + (place % 1) * (above - below), 9);
      });
      expect(tally.percentiles(0.05, 0.5, 0.95)).toEqual(expected);
      expectNear(tally.gain.value, mean(gains), 1e-9);
      expectNear(tally.gain.error, deviation(gains) / Math.sqrt(gains.length - 1), 1e-9);
    };
    fc.assert(fc.property(outcomes, check), seeded(200));
  });

  test("takes off a skewed control without bias, even from ten samples", () => {
    const draw = normalDraws(3, 0);
    const estimates = Array.from({ length: 20000 }, () => {
      const estimate = new Mean();
      for (let sample = 0; sample < 10; sample++) {
        const square = draw() ** 2;
        estimate.add(square + square ** 2 / 20, square - 1);
      }
      return estimate.value;
    });
    expectNear(mean(estimates), 1.15, (3 * deviation(estimates)) / Math.sqrt(20000));
    expect(deviation(estimates)).toBeLessThan(0.2);
  });
});
