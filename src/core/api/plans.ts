// The best plan on today's curve.
import type { Contract } from "../contract/terms";
import { type ScheduleRow, type Triggers, triggersOn } from "../intrinsic/schedule";
import { type ShadowPrice, shadowPricesOf } from "../intrinsic/shadow";
import type { Day } from "../market/calendar";
import type { Curve } from "../market/curve";
import type { Model } from "../model/resolve";
import type { SimulationOptions } from "../paths/run";
import { hedgeOf, type HedgeRow } from "../trading/hedge";
import { tradedPlan, tradedSchedule } from "../trading/quotedPlan";
import { finish } from "../work";
import { checkedModel, checkedOptions, resolved } from "./arguments";

/**
 * The present value of the best plan on today's curve.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * intrinsicValue(store, curve); // => 10
 */
export function intrinsicValue(contract: Contract, curve: Curve): number {
  return finish(tradedPlan(resolved(contract, curve), curve)).value;
}

/**
 * The best plan on today's curve and its triggers, a row a step.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * intrinsicSchedule(store, curve)[2]; // => { day: start + 2, injection: 1, inventory: 3, presentValue: -3 }
 */
export function intrinsicSchedule(contract: Contract, curve: Curve): ScheduleRow[] {
  return finish(tradedSchedule(resolved(contract, curve), curve));
}

/**
 * What a unit in store is worth in the first step of a day, by default the first, and the prices at which to move it.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * triggers({ ...store, injectionCost: 0.1 }, curve); // => { trigger: 3.1, injectBelow: 3, withdrawAbove: 3.1 }
 */
export function triggers(contract: Contract, curve: Curve, options: { readonly on?: Day } = {}): Triggers {
  return finish(triggersOn(resolved(contract, curve), checkedOptions(options, ["on"]).on));
}

/**
 * What one more unit of each capacity, rate, inventory and limit adds to the intrinsic value, and one more step.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * shadowPrices(store, curve).find(({ term }) => term === "capacity"); // => { label: "Capacity", slope: 1 }
 */
export function shadowPrices(contract: Contract, curve: Curve): ShadowPrice[] {
  return finish(shadowPricesOf(resolved(contract, curve), curve));
}

/**
 * The trades to do now in the curve's quotes. They lock in the best plan in quotes or, with a model, offset the deltas.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 15, injectionRate: 1, withdrawalRate: 1 };
 * hedge(store, curve)[0]; // => { first: start, trade: 0.5, volume: 15 }
 */
export function hedge(
  contract: Contract,
  curve: Curve,
  model?: Model,
  options: Pick<SimulationOptions, "accuracy"> = {},
): HedgeRow[] {
  return finish(
    hedgeOf(resolved(contract, curve), curve, model && checkedModel(model), checkedOptions(options, ["accuracy"])),
  );
}
