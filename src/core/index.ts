// The typed core: synchronous, and free of cells, workers and hosts.
export * from "./api/history";
export * from "./api/market";
export * from "./api/plans";
export * from "./api/values";
export { closedFormTimeValue, type OptionKind, phi, type SineContract } from "./analytic/closedForm";
export { InputError } from "./errors";
export { type Day, dayOf, isoDate } from "./market/calendar";

export type { Accuracy } from "./accuracy";
export type { CurveFit } from "./calibration/curveFit";
export type { SpotFit, SpotOptions } from "./calibration/spotFit";
export type { Change, Contract, Position, Ratchet, StorageContract, SwingContract } from "./contract/terms";
export type { SpotPrice, TradedCurve } from "./history/history";
export type { ScheduleRow, Triggers } from "./intrinsic/schedule";
export type { ShadowPrice } from "./intrinsic/shadow";
export type { Curve, Quote } from "./market/curve";
export type { DiscountFactor, ZeroRate } from "./market/discounting";
export type { ImpliedVolatility } from "./model/impliedVolatility";
export type { FurtherFactor, Model } from "./model/resolve";
export type { SimulationOptions } from "./paths/run";
export type { BacktestRow } from "./rolling/backtest";
export type { SimulatedValuation, Valuation } from "./valuation";
