import { GaussianAxis } from "../../src/core/model/gaussianAxis";
import { JUMPS } from "../../src/core/model/jumps";
import { expectNear } from "../support/contracts";

function meanOf(axis, from, payoff) {
  const { first, weights } = axis.weigh([from], (length) => new Float64Array(length));
  return weights.reduce((sum, weight, k) => sum + weight * payoff(axis.position(first[0] + k)), 0);
}

test.each([1.5, 3.7, 4.5, 30])("a shock on an axis of deviation %d has a Gaussian's moments", (deviation) => {
  const axis = new GaussianAxis({ deviation, shock: 1, slope: 0, tilt: 0 }, 41, 0.3);
  for (let mean = -1; mean <= 1; mean += 0.05) {
    const moments = [0, 1, 2, 3, 4].map((order) => meanOf(axis, mean, (position) => (position - mean) ** order));
    expect(moments).toEqual([1, 0, 1, 0, 3].map((wanted, order) => expect.closeTo(wanted, order < 3 ? 3 : 1)));
  }
});

test.each([5, 9, 21, 81])("%d nodes keep the mean of a price, also at and beyond the ends", (count) => {
  const slope = 0.1;
  const [normal, lognormal] = [0, slope].map(
    (own) => new GaussianAxis({ deviation: 10, shock: 1, slope: own, tilt: 100 * own }, count, 0.3),
  );
  for (const mean of [-45, -39, 0, 7, 49, 55]) {
    expectNear(
      meanOf(normal, mean, (position) => position),
      mean,
      1e-4,
    );
    expectNear(
      meanOf(lognormal, mean, (position) => Math.exp(slope * (position - mean - slope / 2))),
      1,
      1e-6,
    );
  }
});

test.each([
  [8, 0.3, 150, 1 / 365],
  [6, 0.45, 100, 0.5],
  [40, 0.1, 2, 0.25],
])(
  "the jump axis has the closed-form E[exp uY], at rate %d, size %d and reversion %d",
  (rate, size, reversion, years) => {
    const axis = JUMPS.law({ rate, size, reversion, isNormal: false }).axis(33, 1, years);
    const exact = (u) => ((1 - u * size * Math.exp(-reversion * years)) / (1 - u * size)) ** (rate / reversion);
    for (const u of [0, 1, 0.5, -2])
      expectNear(meanOf(axis, 0.2, (jump) => Math.exp(u * (jump - 0.2))) / exact(u), 1, 2e-3);
  },
);
