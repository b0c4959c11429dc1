import { calibrateToCurves, calibrateToSpot, dayOf } from "../../src/core";
import { filterJumps } from "../../src/core/calibration/jumpFilter";
import { expectNear } from "../support/contracts";
import { curveHistory, hourlyHistory, meanOf, months, spotHistory, weekdays, withJumps } from "../support/histories";

const FIRST = dayOf(2020, 1, 1);
const seeds = (count) => [...Array(count).keys()];

/** The share of 95% intervals that hold the truth must lie within three of its own standard errors of 95%. */
function expectCoverage(fits, truth, term) {
  const covering = fits.filter((fit) => Math.abs(fit.model[term] - truth[term]) <= 1.96 * fit.standardErrors[term]);
  expectNear(covering.length / fits.length, 0.95, 3 * Math.sqrt((0.95 * 0.05) / fits.length));
}

/** Neither too small nor too large: a spread over n fits is itself known to 1 / √(2n). */
function expectHonestErrors(fits, term) {
  const spread = meanOf(fits.map((fit) => fit.model[term])).error * Math.sqrt(fits.length);
  const claimed = meanOf(fits.map((fit) => fit.standardErrors[term])).mean;
  expectNear(Math.log(claimed / spread), 0, 3 / Math.sqrt(2 * fits.length));
}

describe("from spot prices", () => {
  const truth = { volatility: 0.9, meanReversion: 12 };
  const history = spotHistory(truth, weekdays(FIRST, 3650), 1);

  test("standard errors cover the truth as often as they claim, on weekdays with holidays", () => {
    const days = weekdays(FIRST, 1095).filter((day) => day % 29 !== 0);
    const fits = seeds(100).map((seed) => calibrateToSpot(spotHistory(truth, days, seed)));
    for (const term of ["volatility", "meanReversion"]) {
      expectCoverage(fits, truth, term);
      expectHonestErrors(fits, term);
    }
  });

  test("the fit is the peak of the likelihood written with the full covariance matrix", () => {
    const prices = history.slice(0, 60).filter((_, k) => k % 7 !== 3);
    // Second differences in time remove any trend. Their joint normal density is the restricted likelihood.
    const contrasts = prices.slice(2).map((_, k) => {
      const [early, late] = [1, 2].map((j) => 1 / (prices[k + j].day - prices[k + j - 1].day));
      return [early, -early - late, late].map((weight, j) => ({ weight, ...prices[k + j] }));
    });
    const total = (terms, value) => terms.reduce((sum, term) => sum + term.weight * value(term), 0);
    const logLikelihood = (volatility, speed) => {
      const between = (a, b) => (volatility ** 2 / (2 * speed)) * Math.exp((-speed * Math.abs(a.day - b.day)) / 365);
      const rows = contrasts.map((one) => [
        ...contrasts.map((other) => total(one, (a) => total(other, (b) => between(a, b)))),
        total(one, ({ price }) => Math.log(price)),
      ]);
      return rows.reduce((sum, pivot, k) => {
        for (const row of rows.slice(k + 1)) {
          const share = row[k] / pivot[k];
          pivot.forEach((entry, l) => (row[l] -= share * entry));
        }
        return sum - (Math.log(pivot[k]) + pivot.at(-1) ** 2 / pivot[k]) / 2;
      }, 0);
    };
    const { volatility, meanReversion } = calibrateToSpot(prices).model;
    expect(meanReversion).toBeGreaterThan(1);
    for (const nudge of [0.999, 1.001]) {
      expect(logLikelihood(volatility * nudge, meanReversion)).toBeLessThan(logLikelihood(volatility, meanReversion));
      expect(logLikelihood(volatility, meanReversion * nudge)).toBeLessThan(logLikelihood(volatility, meanReversion));
    }
  });

  test("another trend and season leave the fit as it was", () => {
    const { model } = calibrateToSpot(history);
    const bend = (day) => Math.exp(-2e-4 * day + 0.2 * Math.sin((4 * Math.PI * day) / 365.25));
    const bent = calibrateToSpot(history.map(({ day, price }) => ({ day, price: price * bend(day) }))).model;
    expect(bent.volatility).toBeCloseTo(model.volatility, 4);
    expect(bent.meanReversion).toBeCloseTo(model.meanReversion, 3);
  });

  test("spikes of a day or a week are left out as gaps, and a lasting jump is kept", () => {
    const heights = { 300: 8, 900: 2, 901: 4, 902: 10, 903: 3, 904: 2, 2000: 0.2 };
    const fit = calibrateToSpot(history.map(({ day, price }, k) => ({ day, price: price * (heights[k] ?? 1) })));
    expect(fit.spikes.map(({ day }) => day).sort()).toEqual(Object.keys(heights).map((k) => history[k].day));
    expect(fit.model).toEqual(calibrateToSpot(history.filter((_, k) => !heights[k])).model);
    expect(fit.withSpikes.volatility).toBeGreaterThan(1.5 * truth.volatility);
    const jumped = history.map(({ day, price }, k) => ({ day, price: k < 1000 ? price : 3 * price }));
    expect(calibrateToSpot(jumped).spikes).toEqual([]);
  });

  test("negative prices give a normal model in price units", () => {
    const normal = { volatility: 5, meanReversion: 12, distribution: "normal" };
    const { model, standardErrors } = calibrateToSpot(spotHistory(normal, weekdays(FIRST, 1825), 2));
    expect(model.distribution).toBe("normal");
    expectNear(model.volatility, 5, 3 * standardErrors.volatility);
    expectNear(model.meanReversion, 12, 3 * standardErrors.meanReversion);
  });
});

describe("from curves", () => {
  const truth = {
    volatility: 0.7,
    meanReversion: 4,
    longTermVolatility: 0.25,
    longTermMeanReversion: 0.3,
    correlation: 0.3,
  };
  const strip = months(2020, 2, Array(24).fill(3));
  const simulate = (model, seed, days = 365, horizon = 300) =>
    curveHistory(model, strip, weekdays(FIRST, days), seed, horizon);

  test("standard errors cover the truth as often as they claim, with noise on every quote", () => {
    const ticked = (quote) => ({ ...quote, price: Math.round(quote.price * 200) / 200 });
    const fits = seeds(30).map((seed) =>
      calibrateToCurves(simulate(truth, seed, 180).map(({ day, quotes }) => ({ day, quotes: quotes.map(ticked) }))),
    );
    for (const term of Object.keys(truth)) {
      expectCoverage(fits, truth, term);
      expectHonestErrors(fits, term);
    }
  });

  test.each(["lognormal", "normal"])("the %s model's own curves are fitted at every maturity", (distribution) => {
    const fit = calibrateToCurves(simulate({ ...truth, distribution }, 1), { distribution });
    expect(fit.model.meanReversion).toBeCloseTo(4, 1);
    expect(fit.model.longTermMeanReversion).toBeCloseTo(0.3, 1);
    expect(fit.explained).toBeGreaterThan(0.999);
    expect(fit.byMaturity.map(({ month }) => month)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
    // The middle of the sixth month's delivery is half a year ahead.
    const [short, long] = [0.7 * Math.exp(-4 / 2), 0.25 * Math.exp(-0.3 / 2)];
    const sixth = Math.sqrt(short ** 2 + long ** 2 + 2 * 0.3 * short * long);
    expectNear(fit.byMaturity[5].observed.volatility, sixth, (3 * sixth) / Math.sqrt(2 * 260));
    for (const { observed, fitted } of fit.byMaturity) {
      expect(fitted.volatility / observed.volatility).toBeCloseTo(1, 1);
      expect(fitted.correlation).toBeCloseTo(observed.correlation, 1);
    }
  });

  test.each([3, 0])("curves of one factor with mean reversion %d get no second", (meanReversion) => {
    const { model, standardErrors } = calibrateToCurves(simulate({ volatility: 0.6, meanReversion }, 1));
    expect(model).toMatchObject({ longTermVolatility: 0, longTermMeanReversion: 0, correlation: 0 });
    expect(model.meanReversion).toBeCloseTo(meanReversion, 1);
    expectNear(model.volatility, 0.6, 3 * standardErrors.volatility);
  });
});

describe("from hourly prices", () => {
  const truth = { volatility: 8, meanReversion: 500 };

  test("the shape of day and week does not count as volatility, and standard errors cover the truth", () => {
    const fits = seeds(40).map((seed) => calibrateToSpot(hourlyHistory(truth, FIRST, 28, seed)));
    expect(fits[0].shape).toBe("week");
    for (const term of ["volatility", "meanReversion"]) {
      expectCoverage(fits, truth, term);
      expectHonestErrors(fits, term);
    }
  });

  test("another shape leaves the fit as it was, and a short history has only the day's", () => {
    const history = hourlyHistory(truth, FIRST, 28, 1);
    const reshaped = history.map((spot) => ({
      ...spot,
      price: spot.price * (1 + (spot.day % 7) / 9 + spot.minute / 999),
    }));
    expect(calibrateToSpot(reshaped).model.volatility).toBeCloseTo(calibrateToSpot(history).model.volatility, 4);
    expect(calibrateToSpot(history.slice(0, 240)).shape).toBe("day");
    expect(() => calibrateToSpot(history.slice(0, 48))).toThrow(/takes 3 days of prices, and it has 2/);
  });
});

describe("with spikes fitted as jumps", () => {
  const truth = { volatility: 0.7, meanReversion: 6, jumpRate: 15, jumpSize: 0.3, jumpReversion: 80 };
  const drawn = (model, seed) => withJumps(spotHistory(model, weekdays(FIRST, 1095), seed), model, seed);

  test("all five terms are recovered within their standard errors", () => {
    const fits = seeds(12).map((seed) => calibrateToSpot(drawn(truth, seed), { spikes: "fit" }));
    for (const term of Object.keys(truth)) {
      expectCoverage(fits, truth, term);
      expectHonestErrors(fits, term);
    }
  });

  test("a normal model has them in price units", () => {
    const model = { ...truth, jumpSize: 2, distribution: "normal" };
    const fit = calibrateToSpot(drawn(model, 1), { spikes: "fit", distribution: "normal" });
    for (const term of Object.keys(truth)) expectNear(fit.model[term], model[term], 3 * fit.standardErrors[term]);
  });

  test("a history without jumps gets none, and one with huge jumps a size that a model may have", () => {
    const calm = spotHistory(truth, weekdays(FIRST, 730), 1);
    expect(calibrateToSpot(calm, { spikes: "fit" }).model).toEqual(calibrateToSpot(calm).model);
    expect(calibrateToSpot(drawn({ ...truth, jumpSize: 1 }, 1), { spikes: "fit" }).model.jumpSize).toBeCloseTo(0.49, 9);
  });

  test("the filter's density of a second price is that of an integral over the jumps", () => {
    // With as many jumps a year as their reversion, Y is exponential, and a step adds nothing or one exponential draw.
    const [speed, size, years] = [80, 0.3, 1 / 365];
    const terms = { ...truth, jumpRate: speed, jumpSize: size };
    const [a, d] = [Math.exp(-6 * years), Math.exp(-speed * years)];
    const normal = (x, variance) => Math.exp((-x * x) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
    const overJump = (density) =>
      seeds(600).reduce(
        (sum, k) => sum + (0.005 / size) * Math.exp((-(k + 0.5) * 0.005) / size) * density((k + 0.5) * 0.005),
        0,
      );
    const [settled, shock] = [0.49 / 12, (0.49 * (1 - a * a)) / 12];
    const [first, second] = [0.9, 1.2];
    const step = (y) => normal(second - d * y - a * (first - y), shock);
    const jumped = (y) => overJump((jump) => normal(second - d * y - jump - a * (first - y), shock));
    const both = overJump((y) => normal(first - y, settled) * (d * step(y) + (1 - d) * jumped(y)));
    const { costs } = filterJumps(Float64Array.of(first, second), [Infinity, years], terms);
    expectNear(costs[0] + costs[1], -Math.log(both), 0.005);
  });
});
