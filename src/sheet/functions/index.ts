import { BACKTEST } from "./backtest";
import { CALIBRATE } from "./calibrate";
import { CHECK } from "./check";
import { CURVE } from "./curve";
import { GRID } from "./grid";
import { HEDGE } from "./hedge";
import { HISTORICAL } from "./historical";
import { INTRINSIC, SCHEDULE, SHADOW, TRIGGER } from "./plan";
import { CLOSEDFORM, DRIFT, PHI } from "./theory";
import { DECISION, GREEKS, PROFILE } from "./policy";
import { LSMC, ROLLING, SUMMARY, TIMEVALUE, VALUE } from "./value";
import { VOLS } from "./vols";

export const FUNCTIONS = {
  INTRINSIC,
  TRIGGER,
  SCHEDULE,
  SHADOW,
  CURVE,
  CHECK,
  VALUE,
  TIMEVALUE,
  SUMMARY,
  ROLLING,
  LSMC,
  DECISION,
  GREEKS,
  PROFILE,
  HEDGE,
  VOLS,
  GRID,
  DRIFT,
  PHI,
  CLOSEDFORM,
  CALIBRATE,
  BACKTEST,
  HISTORICAL,
};

export type FunctionId = keyof typeof FUNCTIONS;

export const FUNCTION_IDS = Object.keys(FUNCTIONS) as FunctionId[];
