// The product's results for a deal: a contract, its daily prices and a model.
import { buildCurve, intrinsicValue, lsmcValue, rollingValue } from "../../src/core";
import { resolveContract } from "../../src/core/contract/resolve";
import { resolveModel } from "../../src/core/model/resolve";
import { firstDecision } from "../../src/core/policy/decision";
import { greeksOf } from "../../src/core/policy/greeks";
import { profileOf } from "../../src/core/policy/profile";
import { summaryOf } from "../../src/core/summary";
import { finish } from "../../src/core/work";

const curveOf = ({ contract: { start }, prices }) =>
  buildCurve(prices.map((price, k) => ({ first: start + k, last: start + k, price })));

function resolved(deal) {
  const contract = resolveContract(deal.contract, curveOf(deal));
  return [contract, resolveModel(deal.model, contract)];
}

export const intrinsic = (deal) => intrinsicValue(deal.contract, curveOf(deal));
export const rolling = (deal, options) => rollingValue(deal.contract, curveOf(deal), deal.model, options);
export const lsmc = (deal, options) => lsmcValue(deal.contract, curveOf(deal), deal.model, options);
export const summary = (deal, method = "optimal", options = {}) =>
  finish(summaryOf(method, resolved(deal)[0], deal.model, options));
export const greeks = (deal) => finish(greeksOf(...resolved(deal), {}));
export const decision = (deal) => finish(firstDecision(...resolved(deal)));
/** A row a day. */
export const profile = (deal) =>
  finish(
    profileOf(
      ...resolved(deal),
      deal.prices.map((_, from) => ({ from, to: from + 1 })),
      {},
    ),
  );

/** The deal with the prices of one month raised, or without a day in that month, of all. */
export function raised(deal, rise, day) {
  const monthOf = (date) => new Date(date * 864e5).toISOString().slice(0, 7);
  const isRaised = (k) => day === undefined || monthOf(deal.contract.start + k) === monthOf(day);
  return { ...deal, prices: deal.prices.map((price, k) => (isRaised(k) ? price + rise : price)) };
}
