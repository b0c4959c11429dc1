// The best policy under a price model: its sensitivities, its first move and its expected flows.
import type { Contract } from "../contract/terms";
import type { Curve } from "../market/curve";
import type { Model } from "../model/resolve";
import { type FirstDecision, firstDecision } from "../policy/decision";
import { type Greeks, greeksOf } from "../policy/greeks";
import { profileOf, type ProfileRow } from "../policy/profile";
import type { Accuracy } from "../accuracy";
import { finish } from "../work";
import { checkedOptions, modelled } from "./arguments";

export interface PolicyOptions {
  /** Default: normal. */
  readonly accuracy?: Accuracy;
}

/**
 * Delta, gamma and vega by delivery month. The hedge is minus the delta.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * const model = { volatility: 0.9, meanReversion: 8 };
 * greeks(store, curve, model).months; // ≈ [{ delta: -9.8, intrinsicDelta: -10 }, { delta: 10.35, intrinsicDelta: 10 }]
 */
export function greeks(
  contract: Contract,
  curve: Curve,
  model: Model,
  options: PolicyOptions & { readonly crossGamma?: boolean } = {},
): Greeks {
  const { accuracy, crossGamma } = checkedOptions(options, ["accuracy", "crossGamma"]);
  return finish(greeksOf(...modelled(contract, curve, model), { accuracy }, crossGamma));
}

/**
 * What to do in the first step, with its trigger and dead zone. A swing's take is a negative flow.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * const model = { volatility: 0.9, meanReversion: 8 };
 * decision({ ...store, valuationDate: start + 25 }, curve, model).flow; // => 1
 */
export function decision(contract: Contract, curve: Curve, model: Model, options: PolicyOptions = {}): FirstDecision {
  const { accuracy } = checkedOptions(options, ["accuracy"]);
  return finish(firstDecision(...modelled(contract, curve, model), { accuracy }));
}

/**
 * The expected flows and their prices, and the range of inventory, a row a step or a month.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * const model = { volatility: 0.9, meanReversion: 8 };
 * profile(store, curve, model, { by: "month" })[0]; // ≈ { injectionPrice: 3, inventory: 10 }
 */
export function profile(
  contract: Contract,
  curve: Curve,
  model: Model,
  options: PolicyOptions & { readonly by?: "step" | "month" } = {},
): ProfileRow[] {
  const { accuracy, by } = checkedOptions(options, ["accuracy", "by"]);
  return finish(profileOf(...modelled(contract, curve, model), { accuracy, by }));
}
