import type { Contract } from "../contract/terms";
import { diagnose, type Diagnosis } from "../diagnosis";
import { InputError, orRefusal } from "../errors";
import type { Curve } from "../market/curve";
import { outlierWarnings } from "../market/outliers";
import type { Model } from "../model/resolve";
import type { SimulationOptions } from "../paths/run";
import { finish } from "../work";
import { checkedModel, checkedOptions, resolved } from "./arguments";

/**
 * What follows from the inputs, with warnings of likely slips. A faulty input is reported, and not thrown.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * check(store, curve); // => { fault: undefined, warnings: [], steps: 61, turnover: { daysToFill: 10 } }
 * check({ ...store, capacity: -1 }, curve).fault; // => "Capacity is -1; it must be above 0."
 */
export function check(contract: Contract, curve: Curve, model?: Model, options: SimulationOptions = {}): Diagnosis {
  const found = orRefusal(() =>
    finish(diagnose(resolved(contract, curve), curve, model && checkedModel(model), checkedOptions(options))),
  );
  const diagnosis = found instanceof InputError ? { fault: found.message, warnings: [] } : found;
  return { ...diagnosis, warnings: [...outlierWarnings({ quotes: curve.quotes ?? [] }), ...diagnosis.warnings] };
}
