import type { FunctionId } from "../../sheet/functions";
import type { Drawing } from "./drawing";
import { position, trades } from "./hedge";
import { curve, fit, volatilities } from "./market";
import { backtest, intrinsicPlan, plan, shadowPrices } from "./plan";
import { decision, greeks, profile } from "./policy";
import { anyResult, grid } from "./table";
import { convergence, drift, percentiles, summary, timeValue, value } from "./value";

export type { Drawing, Subject } from "./drawing";

const DRAWINGS: Partial<Record<FunctionId, readonly Drawing[]>> = {
  INTRINSIC: [plan],
  TRIGGER: [plan],
  SCHEDULE: [plan],
  SHADOW: [shadowPrices, plan],
  CURVE: [curve],
  CHECK: [plan],
  VALUE: [value, intrinsicPlan],
  TIMEVALUE: [timeValue, intrinsicPlan],
  SUMMARY: [summary, intrinsicPlan],
  VOLS: [volatilities],
  ROLLING: [convergence, percentiles],
  LSMC: [convergence, percentiles],
  DECISION: [decision],
  GREEKS: [greeks],
  PROFILE: [profile],
  GRID: [grid],
  DRIFT: [drift],
  CALIBRATE: [fit],
  BACKTEST: [backtest],
  HEDGE: [position, trades],
  HISTORICAL: [convergence, percentiles],
};

/** What the pane draws beside a function's formula. A new function is drawn from its result's shape until it is listed. */
export function drawingsOf(id: FunctionId): readonly Drawing[] {
  return DRAWINGS[id] ?? [anyResult];
}
