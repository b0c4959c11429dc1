// Values under a price model. A simulation runs on the calling thread, and gives the digits of the worksheet functions.
import { type DriftRow, driftRows } from "../analytic/drift";
import type { Contract } from "../contract/terms";
import { checkWord } from "../errors";
import type { Curve } from "../market/curve";
import { type MonthVolatility, monthlyVolatilities } from "../model/monthlyVolatilities";
import type { Model } from "../model/resolve";
import type { SimulationOptions } from "../paths/run";
import { runToEnd } from "../simulators";
import { type Summary, summaryOf } from "../summary";
import { type Method, valueBy } from "../timeValue";
import { type SimulatedValuation, simulatedValuation, type Valuation } from "../valuation";
import { finish } from "../work";
import { checkedModel, checkedOptions, modelled, resolved, SIMULATION_FIELDS } from "./arguments";

function valued(
  method: Method,
  contract: Contract,
  curve: Curve,
  model: Model,
  options: SimulationOptions = {},
): Valuation {
  const found = finish(valueBy(method, resolved(contract, curve), checkedModel(model), checkedOptions(options)));
  if ("setup" in found) return simulatedValuation(found.intrinsic, finish(runToEnd(found)));
  const { value, intrinsic, timeValue } = found;
  return { value, intrinsic, timeValue };
}

/**
 * The value of the best policy: from a lattice where the model allows one, and else by least squares.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * const model = { volatility: 0.9, meanReversion: 8 };
 * optimalValue(store, curve, model); // ≈ { value: 12.07, intrinsic: 10, timeValue: 2.07 }
 */
export function optimalValue(contract: Contract, curve: Curve, model: Model, options?: SimulationOptions): Valuation {
  return valued("optimal", contract, curve, model, options);
}

/**
 * The value of rolling intrinsic, by simulation.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * const model = { volatility: 0.9, meanReversion: 8 };
 * rollingValue(store, curve, model, { paths: 500 }); // ≈ { value: 12, paths: 500 }
 */
export function rollingValue(
  contract: Contract,
  curve: Curve,
  model: Model,
  options?: SimulationOptions,
): SimulatedValuation {
  return valued("rolling", contract, curve, model, options) as SimulatedValuation;
}

/**
 * The value of a policy fitted by least squares, with an upper bound on that of the best.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * const model = { volatility: 0.9, meanReversion: 8 };
 * lsmcValue(store, curve, model, { paths: 500 }); // ≈ { value: 12.06, upperBound: 12.07 }
 */
export function lsmcValue(
  contract: Contract,
  curve: Curve,
  model: Model,
  options?: SimulationOptions,
): Required<SimulatedValuation> {
  return valued("lsmc", contract, curve, model, options) as Required<SimulatedValuation>;
}

/**
 * The paper's theory with the inventory bounds kept: an estimate from above.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * const model = { volatility: 0.9, meanReversion: 8 };
 * analyticValue(store, curve, model).value; // ≈ 12.57
 */
export function analyticValue(contract: Contract, curve: Curve, model: Model, options?: SimulationOptions): Valuation {
  return valued("analytic", contract, curve, model, options);
}

/**
 * The paper's formula as published, which ignores the inventory bounds.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * const model = { volatility: 0.9, meanReversion: 8 };
 * triggerTimesValue(store, curve, model).intrinsic; // => 10
 */
export function triggerTimesValue(
  contract: Contract,
  curve: Curve,
  model: Model,
  options?: SimulationOptions,
): Valuation {
  return valued("triggertimes", contract, curve, model, options);
}

/**
 * The value with its numerical error, its value per unit, and the fixed fee at which it breaks even.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * const model = { volatility: 0.9, meanReversion: 8 };
 * summary({ ...store, fixedFee: 4 }, curve, model); // ≈ { value: 8.07, fixedFees: 4, breakEvenFee: 12.07 }
 */
export function summary(
  contract: Contract,
  curve: Curve,
  model: Model,
  options: SimulationOptions & { readonly method?: Method } = {},
): Summary {
  const { method = "optimal" } = checkedOptions(options, [...SIMULATION_FIELDS, "method"]);
  checkWord("Method", method, ["optimal", "rolling", "lsmc", "analytic", "triggertimes"]);
  return finish(summaryOf(method, resolved(contract, curve), checkedModel(model), options));
}

/**
 * The paper's theory day by day: the trigger's volatility, and the time value as it is earned.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * const model = { volatility: 0.9, meanReversion: 8 };
 * drift(store, curve, model).at(-1).timeValue - triggerTimesValue(store, curve, model).timeValue; // => 0
 */
export function drift(contract: Contract, curve: Curve, model: Model): DriftRow[] {
  return finish(driftRows(...modelled(contract, curve, model)));
}

/**
 * The Black volatility that the model gives each month's future, and the scale that fits it to quotes.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const curve = buildCurve([{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: 4 }]);
 * const store = { start, end, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * const model = { volatility: 0.9, meanReversion: 8 };
 * const impliedVolatilities = [{ first: start + 30, last: end, volatility: 0.5 }];
 * blackVolatilities(store, curve, { ...model, impliedVolatilities })[1].blackVolatility; // ≈ 0.5
 */
export function blackVolatilities(contract: Contract, curve: Curve, model: Model): MonthVolatility[] {
  return monthlyVolatilities(resolved(contract, curve), checkedModel(model));
}
