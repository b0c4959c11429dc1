import { largestSize } from "../numbers";
import type { Factor, PriceModel } from "./factors";

function withFactors(model: PriceModel, order: number[]): PriceModel {
  const correlation = order.map((k) => order.map((l) => model.correlation[k][l]));
  return { ...model, factors: order.map((k) => model.factors[k]), correlation };
}

/** The same model with its factors in an order of their own, fastest first, so that the order of typing leaves no trace. */
export function ordered(model: PriceModel): PriceModel {
  const { factors } = model;
  const size = (k: number): number => largestSize(factors[k].volatility);
  return withFactors(
    model,
    [...factors.keys()].sort((k, l) => factors[l].meanReversion - factors[k].meanReversion || size(l) - size(k)),
  );
}

/** The multiple of one factor's volatilities that another has, if they revert alike. */
function multipleOf(base: Factor, other: Factor): number | undefined {
  const size = largestSize(base.volatility);
  const peak = base.volatility.findIndex((volatility) => Math.abs(volatility) === size);
  const ratio = other.volatility[peak] / base.volatility[peak];
  const isMultiple = other.volatility.every(
    (volatility, step) => Math.abs(volatility - ratio * base.volatility[step]) <= 1e-12 * size,
  );
  return isMultiple && base.meanReversion === other.meanReversion ? ratio : undefined;
}

/** The same prices from the fewest factors, in order: two that move every delivery alike become one. It has no vega. */
export function canonical(model: PriceModel): PriceModel {
  const { factors, correlation } = model;
  for (const [k, base] of factors.entries()) {
    for (let l = k + 1; l < factors.length; l++) {
      const ratio = multipleOf(base, factors[l]);
      if (ratio === undefined) continue;
      // The sum of the two Brownian motions, dW_k + ratio × dW_l, has this volatility.
      const scale = Math.sqrt(Math.max(0, 1 + 2 * ratio * correlation[k][l] + ratio * ratio));
      const withSum = (other: number): number => (correlation[k][other] + ratio * correlation[l][other]) / scale;
      const merged: PriceModel = {
        ...model,
        factors: factors.map((factor, m) =>
          m === k ? { ...base, volatility: base.volatility.map((size) => size * scale) } : factor,
        ),
        correlation: correlation.map((row, i) =>
          row.map((entry, j) => (i === j ? 1 : i === k ? withSum(j) : j === k ? withSum(i) : entry)),
        ),
      };
      return canonical(
        withFactors(
          merged,
          [...factors.keys()].filter((m) => m !== l && (m !== k || scale > 1e-7)),
        ),
      );
    }
  }
  return ordered(model);
}
