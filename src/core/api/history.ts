// Calibration to past prices, and the value of rolling intrinsic on them.
import { type CurveFit, fitCurves } from "../calibration/curveFit";
import { fitSpot, type SpotFit, type SpotOptions } from "../calibration/spotFit";
import type { Contract } from "../contract/terms";
import type { SpotPrice, TradedCurve } from "../history/history";
import type { Curve } from "../market/curve";
import type { Model } from "../model/resolve";
import type { SimulationOptions } from "../paths/run";
import { type BacktestRow, backtestRows } from "../rolling/backtest";
import { historicalRun } from "../rolling/run";
import { runToEnd } from "../simulators";
import { type SimulatedValuation, simulatedValuation } from "../valuation";
import { finish } from "../work";
import { checkedContract, checkedCurves, checkedOptions, checkedSpotPrices, resolved } from "./arguments";

/**
 * One factor fitted to spot prices, and jumps too with `spikes: "fit"`.
 *
 * @example
 * let [day, level] = [dayOf(2025, 1, 1), 0];
 * const next = (_, k) => ({ day: day++, price: 3 * Math.exp((level = 0.9 * level + 0.05 * Math.sin(k * k))) });
 * calibrateToSpot(Array.from({ length: 300 }, next)).model.volatility; // ≈ 0.71
 */
export function calibrateToSpot(history: readonly SpotPrice[], options: SpotOptions = {}): SpotFit {
  return finish(fitSpot(checkedSpotPrices(history), checkedOptions(options, ["distribution", "spikes"])));
}

/**
 * Two factors fitted to the returns of futures.
 *
 * @example
 * let quotes = [4, 5, 7, 10].map((month) => ({ first: dayOf(2026, month, 1), last: dayOf(2026, month + 1, 0), price: 3 }));
 * const history = Array.from({ length: 60 }, (_, k) => {
 *   const move = (m) => (0.03 * Math.sin(k * k)) / 2 ** m + 0.01 * Math.cos(3 * k * k);
 *   quotes = quotes.map((quote, m) => ({ ...quote, price: quote.price * Math.exp(move(m)) }));
 *   return { day: dayOf(2026, 1, 1) + k, quotes };
 * });
 * calibrateToCurves(history).explained; // ≈ 1
 */
export function calibrateToCurves(
  history: readonly TradedCurve[],
  options: Pick<Model, "distribution"> = {},
): CurveFit {
  return finish(fitCurves(checkedCurves(history), checkedOptions(options, ["distribution"]).distribution));
}

/**
 * What rolling intrinsic would have earned, a row a trade date from the valuation date.
 *
 * @example
 * const [start, end] = [dayOf(2026, 6, 1), dayOf(2026, 7, 31)];
 * const quotes = (july) => [{ first: start, last: start + 29, price: 3 }, { first: start + 30, last: end, price: july }];
 * const history = [{ day: start - 2, quotes: quotes(4) }, { day: start - 1, quotes: quotes(2.5) }];
 * const store = { start, end, valuationDate: start - 2, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * backtest(store, history); // => [{ lockedIn: 10, gain: 0 }, { lockedIn: 15, gain: 5 }]
 */
export function backtest(
  contract: Contract,
  history: readonly TradedCurve[],
  options: Pick<SimulationOptions, "rebalance"> = {},
): BacktestRow[] {
  const { rebalance } = checkedOptions(options, ["rebalance"]);
  return finish(backtestRows(checkedContract(contract), checkedCurves(history), rebalance));
}

/**
 * The value of rolling monthly futures, with curve moves drawn from the history up to the valuation date.
 *
 * @example
 * const history = Array.from({ length: 800 }, (_, k) => {
 *   const day = dayOf(2024, 1, 1) + k;
 *   const [year, month] = isoDate(day).split("-").map(Number);
 *   const quote = (m) => ({ first: dayOf(year, m, 1), last: dayOf(year, m + 1, 0), price: 3 + 0.1 * Math.sin(k * m) });
 *   return { day, quotes: Array.from({ length: 12 }, (_, ahead) => quote(month + 1 + ahead)) };
 * });
 * const { day, quotes } = history.at(-1);
 * const dates = { valuationDate: day, start: quotes[0].first, end: quotes[2].last };
 * const store = { ...dates, capacity: 10, injectionRate: 1, withdrawalRate: 1 };
 * historicalValue(store, buildCurve(quotes), history, { paths: 200 }).timeValue > 0; // => true
 */
export function historicalValue(
  contract: Contract,
  curve: Curve,
  history: readonly TradedCurve[],
  options: SimulationOptions = {},
): SimulatedValuation {
  const run = finish(historicalRun(resolved(contract, curve), checkedCurves(history), checkedOptions(options)));
  return simulatedValuation(run.intrinsic, finish(runToEnd(run)));
}
