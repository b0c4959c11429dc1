// Office's generator reads functions.json off these comments and signatures, and registers each function.
// It accepts neither aliases nor unions in a matrix, and skips arrow functions.
/* eslint-disable @typescript-eslint/no-explicit-any */
import { answer, stream } from "./invocation";

/**
 * The present value of the best plan on today's curve.
 * @customfunction INTRINSIC
 * @helpurl https://localhost:3000/reference.html#intrinsic
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param [pairs] Terms and values in turn, such as "Capacity", 800000.
 */
export function intrinsic(
  contract: any[][],
  curve: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<number> {
  return answer("INTRINSIC", [contract, curve], pairs, invocation);
}

/**
 * The trigger price: what a unit in store is worth on the first day.
 * @customfunction TRIGGER
 * @helpurl https://localhost:3000/reference.html#trigger
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param [pairs] Terms and values in turn, such as "On", a date, or "Edge", "inject".
 */
export function trigger(
  contract: any[][],
  curve: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<number> {
  return answer("TRIGGER", [contract, curve], pairs, invocation);
}

/**
 * The best plan on today's curve, with its cash flows and triggers, a row a step.
 * @customfunction SCHEDULE
 * @helpurl https://localhost:3000/reference.html#schedule
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param [pairs] Terms and values in turn, such as "By", "month".
 */
export function schedule(
  contract: any[][],
  curve: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answer("SCHEDULE", [contract, curve], pairs, invocation);
}

/**
 * The full value: intrinsic value plus time value.
 * @customfunction VALUE
 * @helpurl https://localhost:3000/reference.html#value
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param model Range of model terms: Volatility and Mean reversion at least.
 * @param [pairs] Terms and values in turn, such as "Volatility", 0.6, or "Method", "rolling".
 */
export function value(
  contract: any[][],
  curve: any[][],
  model: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<number> {
  return answer("VALUE", [contract, curve, model], pairs, invocation);
}

/**
 * What the right to react to prices adds to the intrinsic value.
 * @customfunction TIMEVALUE
 * @helpurl https://localhost:3000/reference.html#timevalue
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param model Range of model terms: Volatility and Mean reversion at least.
 * @param [pairs] Terms and values in turn, such as "Volatility", 0.6, or "Method", "rolling".
 */
export function timevalue(
  contract: any[][],
  curve: any[][],
  model: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<number> {
  return answer("TIMEVALUE", [contract, curve, model], pairs, invocation);
}

/**
 * Rolling intrinsic by Monte Carlo: value, standard error and percentiles of the hedged profit.
 * @customfunction ROLLING
 * @helpurl https://localhost:3000/reference.html#rolling
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param model Range of model terms: Volatility and Mean reversion at least.
 * @param [pairs] Terms and values in turn, such as "Paths", 10000.
 */
export function rolling(
  contract: any[][],
  curve: any[][],
  model: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.StreamingInvocation<any[][]>,
): void {
  stream("ROLLING", [contract, curve, model], pairs, invocation);
}

/**
 * How the inputs were understood, with every default and warning. It reports a faulty input in words.
 * @customfunction CHECK
 * @helpurl https://localhost:3000/reference.html#check
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param [model] Range of model terms: Volatility and Mean reversion at least.
 * @param [pairs] Terms and values in turn, such as "Capacity", 800000.
 */
export function check(
  contract: any[][],
  curve: any[][],
  model: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answer("CHECK", [contract, curve, model], pairs, invocation);
}

/**
 * What one more unit of capacity, rate, inventory, limit or time adds to the intrinsic value.
 * @customfunction SHADOW
 * @helpurl https://localhost:3000/reference.html#shadow
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param [pairs] Terms and values in turn, such as "Capacity", 800000.
 */
export function shadow(
  contract: any[][],
  curve: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answer("SHADOW", [contract, curve], pairs, invocation);
}

/**
 * The daily curve as the other functions see it.
 * @customfunction CURVE
 * @helpurl https://localhost:3000/reference.html#curve
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param [pairs] Terms and values in turn, such as "Shape", "smooth".
 */
export function curve(
  curve: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answer("CURVE", [curve], pairs, invocation);
}

/**
 * The paper's theory day by day: trigger times ahead, the trigger's volatility, and the time value earned.
 * @customfunction DRIFT
 * @helpurl https://localhost:3000/reference.html#drift
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param model Range of model terms: Volatility and Mean reversion at least.
 * @param [pairs] Terms and values in turn, such as "Long-term volatility", 0.2.
 */
export function drift(
  contract: any[][],
  curve: any[][],
  model: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answer("DRIFT", [contract, curve, model], pairs, invocation);
}

/**
 * The paper's shape of the time value, as a function of mean reversion times years.
 * @customfunction PHI
 * @helpurl https://localhost:3000/reference.html#phi
 * @param x Mean reversion times the contract's length in years: 0 or more.
 * @param [kind] The kind of contract: "storage", the default, or "swing".
 */
export function phi(x: any, kind: any, invocation: CustomFunctions.CancelableInvocation): Promise<number> {
  return answer("PHI", [x, kind], null, invocation);
}

/**
 * The paper's time value on a sine curve, for a contract that never reaches a bound.
 * @customfunction CLOSEDFORM
 * @helpurl https://localhost:3000/reference.html#closedform
 * @param kind The kind of contract: "storage" or "swing".
 * @param rateRange Injection rate plus withdrawal rate, in volume per year.
 * @param meanPrice The middle of the sine curve. Unused for swing.
 * @param amplitude How far the curve swings from its middle.
 * @param volatility Per year: a share for storage, in price units for swing.
 * @param meanReversion Speed of mean reversion, per year.
 * @param years The contract's length in years.
 */
export function closedform(
  kind: any,
  rateRange: any,
  meanPrice: any,
  amplitude: any,
  volatility: any,
  meanReversion: any,
  years: any,
  invocation: CustomFunctions.CancelableInvocation,
): Promise<number> {
  return answer(
    "CLOSEDFORM",
    [kind, rateRange, meanPrice, amplitude, volatility, meanReversion, years],
    null,
    invocation,
  );
}

/**
 * Least-squares Monte Carlo: the value of a fitted policy, and an upper bound on that of the best.
 * @customfunction LSMC
 * @helpurl https://localhost:3000/reference.html#lsmc
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param model Range of model terms: Volatility and Mean reversion at least.
 * @param [pairs] Terms and values in turn, such as "Paths", 10000.
 */
export function lsmc(
  contract: any[][],
  curve: any[][],
  model: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.StreamingInvocation<any[][]>,
): void {
  stream("LSMC", [contract, curve, model], pairs, invocation);
}

/**
 * What to do in the first step under the best policy, with its trigger and dead zone.
 * @customfunction DECISION
 * @helpurl https://localhost:3000/reference.html#decision
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param model Range of model terms: Volatility and Mean reversion at least.
 * @param [pairs] Terms and values in turn, such as "Ladder", TRUE.
 */
export function decision(
  contract: any[][],
  curve: any[][],
  model: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answer("DECISION", [contract, curve, model], pairs, invocation);
}

/**
 * Delta, intrinsic delta, gamma and vega by delivery month. The hedge is minus the delta.
 * @customfunction GREEKS
 * @helpurl https://localhost:3000/reference.html#greeks
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param model Range of model terms: Volatility and Mean reversion at least.
 * @param [pairs] Terms and values in turn, such as "Cross gamma", TRUE.
 */
export function greeks(
  contract: any[][],
  curve: any[][],
  model: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answer("GREEKS", [contract, curve, model], pairs, invocation);
}

/**
 * What the best policy is expected to inject and withdraw, at what prices, and its range of inventory.
 * @customfunction PROFILE
 * @helpurl https://localhost:3000/reference.html#profile
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param model Range of model terms: Volatility and Mean reversion at least.
 * @param [pairs] Terms and values in turn, such as "By", "month".
 */
export function profile(
  contract: any[][],
  curve: any[][],
  model: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.StreamingInvocation<any[][]>,
): void {
  stream("PROFILE", [contract, curve, model], pairs, invocation);
}

/**
 * A model range fitted to a history of spot prices or of curves, with standard errors and notes.
 * @customfunction CALIBRATE
 * @helpurl https://localhost:3000/reference.html#calibrate
 * @param history Range of dates and spot prices, or a row a trade date and a column a delivery.
 * @param [pairs] Terms and values in turn, such as "From", "2020-01-01".
 */
export function calibrate(
  history: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answer("CALIBRATE", [history], pairs, invocation);
}

/**
 * What rolling intrinsic would have earned on a history of curves, a row a trade date.
 * @customfunction BACKTEST
 * @helpurl https://localhost:3000/reference.html#backtest
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param history Range of past curves: a row a trade date, a column a delivery.
 * @param [pairs] Terms and values in turn, such as "Valuation date", "2024-03-26".
 */
export function backtest(
  contract: any[][],
  history: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answer("BACKTEST", [contract, history], pairs, invocation);
}

/**
 * A table of intrinsic value, trigger, value or time value, as one or two terms vary.
 * @customfunction GRID
 * @helpurl https://localhost:3000/reference.html#grid
 * @param measure One of "intrinsic", "trigger", "value" and "timevalue".
 * @param contract Range of contract terms: labels in the first column, values in the second.
 * @param curve Range of forward prices: delivery and price, or start, end and price.
 * @param [model] Range of model terms. Leave it empty for intrinsic and trigger.
 * @param [rowTerm] The term that varies down the rows, such as "Capacity".
 * @param [rowValues] A row or a column of its values.
 * @param [columnTerm] The term that varies across the columns, such as "Volatility".
 * @param [columnValues] A row or a column of its values.
 * @param [pairs] Terms and values in turn, for every cell.
 */
export function grid(
  measure: any,
  contract: any[][],
  curve: any[][],
  model: any[][],
  rowTerm: any,
  rowValues: any[][],
  columnTerm: any,
  columnValues: any[][],
  pairs: any[][][],
  invocation: CustomFunctions.StreamingInvocation<any[][]>,
): void {
  stream("GRID", [measure, contract, curve, model, rowTerm, rowValues, columnTerm, columnValues], pairs, invocation);
}
