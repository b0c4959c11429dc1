// The product's results for a deal: a contract, its daily prices, a model and perhaps an accuracy.
import * as core from "../../src/core";

const curveOf = ({ contract: { start }, prices }) =>
  core.buildCurve(prices.map((price, k) => ({ first: start + k, last: start + k, price })));

const onDeal = (engine) => (deal, options) =>
  engine(deal.contract, curveOf(deal), deal.model, { accuracy: deal.accuracy, ...options });

export const intrinsic = (deal) => core.intrinsicValue(deal.contract, curveOf(deal));
export const rolling = onDeal(core.rollingValue);
export const lsmc = onDeal(core.lsmcValue);
export const summary = onDeal(core.summary);
export const greeks = onDeal(core.greeks);
export const decision = onDeal(core.decision);
export const profile = onDeal(core.profile);

/** The deal with the prices of one month raised, or without a day in that month, of all. */
export function raised(deal, rise, day) {
  const monthOf = (date) => new Date(date * 864e5).toISOString().slice(0, 7);
  const isRaised = (k) => day === undefined || monthOf(deal.contract.start + k) === monthOf(day);
  return { ...deal, prices: deal.prices.map((price, k) => (isRaised(k) ? price + rise : price)) };
}
