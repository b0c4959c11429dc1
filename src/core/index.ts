// The typed core: synchronous, and free of cells, workers and hosts.
import type { Accuracy } from "./accuracy";
import { resolveContract } from "./contract/resolve";
import { CONTRACT_FIELDS } from "./contract/rules";
import type { Contract } from "./contract/terms";
import { InputError } from "./errors";
import { type BacktestRow, backtestRows } from "./rolling/backtest";
import { type CurveFit, fitCurves } from "./calibration/curveFit";
import type { SpotPrice, TradedCurve } from "./history/history";
import type { ScheduleRow } from "./intrinsic/schedule";
import { fitSpot, type SpotFit, type SpotOptions } from "./calibration/spotFit";
import type { Curve } from "./market/curve";
import { type Model, MODEL_FIELDS } from "./model/resolve";
import type { SimulationOptions } from "./paths/run";
import { historicalRun } from "./rolling/run";
import { runToEnd } from "./simulators";
import { type Method, valueBy } from "./timeValue";
import { tradedPlan, tradedSchedule } from "./trading/quotedPlan";
import { type SimulatedValuation, simulatedValuation, type Valuation } from "./valuation";
import { finish } from "./work";

export { closedFormTimeValue, type OptionKind, phi, type SineContract } from "./analytic/closedForm";
export type { Change, Ratchet, StorageContract, SwingContract } from "./contract/terms";
export { InputError };
export { type Day, dayOf, isoDate } from "./market/calendar";
export type { FurtherFactor } from "./model/resolve";
export type { DiscountFactor } from "./market/discounting";
export { buildCurve, type Quote } from "./market/curve";
export type { Accuracy, Contract, Curve, Model, ScheduleRow, SimulatedValuation, SimulationOptions, Valuation };
export type { BacktestRow, CurveFit, SpotFit, SpotOptions, SpotPrice, TradedCurve };

/** Plain JavaScript has no compiler to catch a mistyped field, which must not count as its default. */
function known<Terms extends object>(terms: Terms, fields: readonly string[] = CONTRACT_FIELDS): Terms {
  const unknown = Object.keys(terms).find((field) => !fields.includes(field));
  if (unknown === undefined) return terms;
  throw new InputError(`"${unknown}" is not a known field. Use: ${fields.join(", ")}.`);
}

/** The present value of the best plan on today's curve. */
export function intrinsicValue(contract: Contract, curve: Curve): number {
  return finish(tradedPlan(resolveContract(known(contract), curve), curve)).value;
}

/** That plan and its triggers, a row a step. */
export function intrinsicSchedule(contract: Contract, curve: Curve): ScheduleRow[] {
  return finish(tradedSchedule(resolveContract(known(contract), curve), curve));
}

type Valuer<Result> = (contract: Contract, curve: Curve, model: Model, options?: SimulationOptions) => Result;

/** Values by a method. A simulation runs on the calling thread, and gives the digits of the worksheet functions. */
function valuer<Result extends Valuation>(method: Method): Valuer<Result> {
  return (contract, curve, model, options = {}) => {
    const found = finish(valueBy(method, resolveContract(known(contract), curve), known(model, MODEL_FIELDS), options));
    if (!("setup" in found)) return found as Result;
    return simulatedValuation(found.intrinsic, finish(runToEnd(found))) as Valuation as Result;
  };
}

/** The value of the best policy: from a lattice for one or two factors, and by least squares beyond. */
export const optimalValue = valuer<Valuation>("optimal");

/** The value of rolling intrinsic. */
export const rollingValue = valuer<SimulatedValuation>("rolling");

/** The value of a policy fitted by least squares, with an upper bound on that of the best. */
export const lsmcValue = valuer<Required<SimulatedValuation>>("lsmc");

/** The paper's theory with the inventory bounds kept: an estimate from above. */
export const analyticValue = valuer<Valuation>("analytic");

/** The paper's formula as published, which ignores the inventory bounds. */
export const triggerTimesValue = valuer<Valuation>("triggertimes");

/** One factor fitted to spot prices, and jumps too with `spikes: "fit"`. */
export function calibrateToSpot(history: readonly SpotPrice[], options: SpotOptions = {}): SpotFit {
  return finish(fitSpot(history, options));
}

/** Two factors fitted to the returns of futures. */
export function calibrateToCurves(
  history: readonly TradedCurve[],
  options: Pick<Model, "distribution"> = {},
): CurveFit {
  return finish(fitCurves(history, options.distribution));
}

/** What rolling intrinsic would have earned, a row a trade date from the valuation date. */
export function backtest(
  contract: Contract,
  history: readonly TradedCurve[],
  options: Pick<SimulationOptions, "rebalance"> = {},
): BacktestRow[] {
  return finish(backtestRows(known(contract), history, options.rebalance));
}

/** The value of rolling monthly futures, with curve moves drawn from the history up to the valuation date. */
export function historicalValue(
  contract: Contract,
  curve: Curve,
  history: readonly TradedCurve[],
  options: SimulationOptions = {},
): SimulatedValuation {
  const run = finish(historicalRun(resolveContract(known(contract), curve), history, options));
  return simulatedValuation(run.intrinsic, finish(runToEnd(run)));
}
