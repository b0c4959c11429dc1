import { dayOf, lsmcValue, optimalValue, rollingValue } from "../../src/core";
import { resolveContract } from "../../src/core/contract/resolve";
import { resolveModel } from "../../src/core/model/resolve";
import { FactorProcess } from "../../src/core/model/process";
import { RandomStream } from "../../src/core/paths/random";
import { bachelierCall } from "../support/black";
import { dailyCurve, expectNear, START } from "../support/contracts";
import { RATCHETED, typed } from "../support/henryHub";

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const start = dayOf(2024, 4, 1);
const threeFactors = {
  volatility: 0.9,
  meanReversion: 8,
  longTermVolatility: 0.3,
  longTermMeanReversion: 0.5,
  correlation: -0.4,
  seasonalVolatility: 0.5,
  volatilityChanges: [{ from: start + 55, to: start + 70, term: "volatility", value: 1.4 }],
};

/** The covariance of two deliveries' moves up to a day, by summing the definition over small steps of time. */
function covariance(model, first, second, day) {
  const loadings = (delivery, now) => [
    (delivery >= 55 ? 1.4 : 0.9) * Math.exp((-8 * (delivery - now)) / 365),
    0.3 * Math.exp((-0.5 * (delivery - now)) / 365),
    0.25 * Math.cos((2 * Math.PI * (start + delivery - dayOf(2024, 2, 1))) / 365.25),
  ];
  let total = 0;
  for (let now = 0.05; now < day; now += 0.1) {
    const [a, b] = [loadings(first, now), loadings(second, now)];
    total += ((a[0] * b[0] + a[1] * b[1] + a[2] * b[2] - 0.4 * (a[0] * b[1] + a[1] * b[0])) * 0.1) / 365;
  }
  return total * Math.exp((-(model.decorrelation ?? 0) * Math.abs(first - second)) / 365);
}

test.each([{}, { decorrelation: 10 }, { distribution: "normal" }])(
  "simulated forwards are martingales with the model's covariance, with %j",
  (terms) => {
    const model = { ...threeFactors, ...terms };
    const resolved = resolveContract({ ...typed.contract, end: start + 60 }, typed.curve);
    const { forward } = resolved.problem;
    const prices = resolveModel(model, resolved);
    const process = new FactorProcess(resolved.problem, prices);
    const transitions = [process.transition(0, 1 / 365), process.transition(1 / 365, 35 / 365)];
    const future = process.curveAt(35 / 365);
    const paths = Array.from({ length: 10000 }, (_, path) => {
      const [state, random] = [process.initialState(), new RandomStream(1, path)];
      for (const transition of transitions) transition(state, random);
      return { 40: future.priceAt(40, state), 60: future.priceAt(60, state) };
    });
    const moves = (step) => {
      const values = paths.map((curve) => (terms.distribution ? curve[step] : Math.log(curve[step])));
      const centre = mean(values);
      return values.map((value) => value - centre);
    };
    const [near, far] = [moves(40), moves(60)];
    const scale = Math.sqrt(covariance(model, 40, 40, 35) * covariance(model, 60, 60, 35));
    expectNear(mean(paths.map((curve) => curve[60])), forward[60], (3 * forward[60] * Math.sqrt(scale)) / 100);
    expectNear(mean(far.map((move) => move ** 2)) / covariance(model, 60, 60, 35), 1, 0.045);
    expectNear(mean(near.map((move, path) => move * far[path])), covariance(model, 40, 60, 35), 0.045 * scale);
  },
);

test("two perfectly correlated factors that revert alike are one", () => {
  const contract = { ...typed.contract, end: start + 20, capacity: 30000 };
  const twin = { volatility: 0.5, meanReversion: 8, longTermVolatility: 0.4, longTermMeanReversion: 8, correlation: 1 };
  const [one, two] = [typed.model, twin].map((model) => rollingValue(contract, typed.curve, model, { paths: 4000 }));
  expectNear(two.timeValue, one.timeValue, 3 * Math.hypot(one.standardError, two.standardError));
});

test("the lattice follows volatilities by delivery date", () => {
  const winter = [{ from: dayOf(2024, 11, 1), to: dayOf(2025, 3, 31), term: "volatility", value: 1.4 }];
  // From an independent backward induction on fine grids.
  const { timeValue } = optimalValue(typed.contract, typed.curve, { ...typed.model, volatilityChanges: winter });
  expectNear(timeValue, 313530.87, 300);
});

test("rolling intrinsic takes ratchets under several factors", () => {
  const inputs = [{ ...RATCHETED.step, end: start + 15 }, typed.curve, threeFactors];
  const [rolled, best] = [rollingValue(...inputs, { paths: 300 }), lsmcValue(...inputs, { paths: 300 })];
  expect(rolled.value).toBeLessThan(best.upperBound + 3 * rolled.standardError);
  expect(rolled.timeValue).toBeGreaterThan(0.85 * best.timeValue - 3 * rolled.standardError);
});

test("the typed core takes further factors, and refuses correlations that contradict each other", () => {
  const contract = { ...typed.contract, end: start + 20, capacity: 30000 };
  const quarter = { volatility: 0.45, meanReversion: 8 };
  const split = { ...quarter, furtherFactors: [quarter, quarter, quarter] };
  const { timeValue } = optimalValue(contract, typed.curve, typed.model);
  expectNear(optimalValue(contract, typed.curve, split).timeValue, timeValue, 0.03 * timeValue);
  const torn = { ...threeFactors, correlation: 0.9, furtherFactors: [{ ...quarter, correlations: [0.9, -0.9] }] };
  expect(() => optimalValue(contract, typed.curve, torn)).toThrow(/contradict/);
});

describe("under the normal model", () => {
  const model = { volatility: 8, meanReversion: 5, distribution: "normal" };
  const prices = Array.from({ length: 30 }, (_, t) => 2 * Math.sin(t / 3));
  const dates = { start: START, end: START + 29 };

  test("a swing on a spread is a strip of Bachelier's options, on the lattice and by rolling", () => {
    const inputs = [{ ...dates, type: "swing", strike: 0, dailyMax: 1 }, dailyCurve(prices), model];
    const strip = prices.reduce((sum, price, t) => sum + bachelierCall(price, 0, t, model), 0);
    expectNear(optimalValue(...inputs).value, strip, 0.0005 * strip);
    const rolled = rollingValue(...inputs, { paths: 5000 });
    expectNear(rolled.value, strip, 3 * rolled.standardError);
  });

  test("a battery that burns fuel at negative prices earns nearly as much by rolling as at best", () => {
    const terms = { capacity: 3, injectionRate: 1, withdrawalRate: 2, injectionFuel: 0.1, withdrawalFuel: 0.1 };
    const inputs = [{ ...dates, ...terms, endInventory: 0 }, dailyCurve(prices), { ...model, meanReversion: 100 }];
    const { timeValue } = optimalValue(...inputs);
    const rolled = rollingValue(...inputs, { paths: 500 });
    expect(rolled.timeValue).toBeLessThan(timeValue + 3 * rolled.standardError);
    expect(rolled.timeValue).toBeGreaterThan(0.8 * timeValue);
  });
});
