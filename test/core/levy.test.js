// A kind of Lévy factor that no engine has heard of. It is Gaussian, so the model with two factors is its reference.
import { stateVariance } from "../../src/core/model/factors";
import { GaussianAxis } from "../../src/core/model/gaussianAxis";
import { LEVY_KINDS } from "../../src/core/model/levyKinds";
import { analyticValue } from "../../src/core";
import { dailyCurve, expectNear, START } from "../support/contracts";
import { greeks, lsmc, rolling, summary } from "../support/engines";

const [volatility, reversion] = [1.5, 60];
const variance = (years) => volatility ** 2 * stateVariance(reversion, years);
const brownian = {
  name: "noise",
  description: "the noise",
  reversion,
  scale: Math.sqrt(variance(1)),
  compensator: (years) => variance(years) / 2,
  after: (level, years, random) => level * Math.exp(-reversion * years) + Math.sqrt(variance(years)) * random.normal(),
  yearsFelt: (years) => years,
  axis(count, horizon, years) {
    const [deviation, shock] = [horizon, years].map((time) => Math.sqrt(variance(time)));
    return new GaussianAxis({ deviation, shock, slope: 1, tilt: 0 }, count, 0);
  },
  expectedFunctions: (years) =>
    [1, -3, -6].map(
      (u) => (level) => Math.expm1(u * Math.exp(-reversion * years) * level + (u * u * variance(years)) / 2),
    ),
  checkDeviation: () => undefined,
};

const deal = {
  contract: {
    start: START,
    end: START + 15,
    valuationDate: START - 1,
    capacity: 6,
    injectionRate: 2,
    withdrawalRate: 3,
  },
  prices: Array.from({ length: 16 }, (_, day) => 3 + 0.05 * Math.sin(day / 2)),
  model: { volatility: 0.6, meanReversion: 10 },
};
const reference = {
  ...deal,
  model: { ...deal.model, longTermVolatility: volatility, longTermMeanReversion: reversion },
};

function withKind(engine) {
  LEVY_KINDS.noise = { resolve: () => ({}), law: () => brownian };
  try {
    return engine();
  } finally {
    delete LEVY_KINDS.noise;
  }
}

test("a new kind reaches the lattice", () => {
  const [own, wanted] = [withKind(() => summary(deal)), summary(reference)];
  expect(own.engine).toBe("lattice on price, noise and inventory");
  expectNear(own.timeValue, wanted.timeValue, own.numericalError + wanted.numericalError);
  expect(wanted.timeValue).toBeGreaterThan(2 * summary(deal).timeValue);
});

test("it reaches the Greeks", () => {
  const [own, wanted] = [withKind(() => greeks(deal)), greeks(reference)];
  expectNear(own.total.delta / wanted.total.delta, 1, 0.01);
});

test.each([
  ["least squares", lsmc],
  ["rolling intrinsic", rolling],
])("it reaches %s", (_, engine) => {
  const [own, wanted] = [withKind(() => engine(deal, { paths: 1000 })), engine(reference, { paths: 1000 })];
  expectNear(own.timeValue, wanted.timeValue, 3 * Math.hypot(own.standardError, wanted.standardError));
});

test("the paper's methods refuse it, and so does a second kind", () => {
  const analytic = () => analyticValue(deal.contract, dailyCurve(deal.prices), deal.model);
  expect(() => withKind(analytic)).toThrow("cannot honour the noise");
  const model = { ...deal.model, jumpRate: 5, jumpSize: 0.2, jumpReversion: 100 };
  expect(() => withKind(() => summary({ ...deal, model }))).toThrow("The model has jumps and noise. Keep one of them.");
});
