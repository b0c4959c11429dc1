import type { Problem } from "../contract/problem";
import type { Factor, PriceModel } from "../model/factors";
import { type HistoricalModel, HistoricalProcess } from "../model/historical";
import { FactorProcess, type PriceProcess } from "../model/process";
import type { Setup } from "../paths/simulator";
import { FloatingStrikeProcess } from "./floatingStrikes";

export type RollingModel = PriceModel | HistoricalModel;

export interface RollingSetup extends Setup {
  readonly kind: "rolling";
  /** With only the windows that can bind. */
  readonly problem: Problem;
  readonly model: RollingModel;
  /** Today's plan, which is the first hedge. */
  readonly firstFlows: Float64Array;
  readonly seed: number;
  /** Of each re-optimisation, in years from today. */
  readonly times: Float64Array;
  /** Of the grids on which ratchets are planned. */
  readonly resolution: number;
}

/** The prices that a contract sees, and what the fast paths may assume of them. */
export interface SimulatedMarket {
  readonly process: PriceProcess;
  readonly mayBeNegative: boolean;
  /** The one factor whose state gives all prices, if there is such. */
  readonly sharedFactor?: Factor;
}

export function marketOf(problem: Problem, model: RollingModel): SimulatedMarket {
  const isHistorical = "tradeDays" in model;
  const process = isHistorical ? new HistoricalProcess(problem, model) : new FactorProcess(problem, model);
  if (problem.fixings.length > 0) return { process: new FloatingStrikeProcess(problem, process), mayBeNegative: true };
  if (isHistorical) return { process, mayBeNegative: problem.forward.some((price) => price < 0) };
  const hasOneState = model.factors.length === 1 && model.decorrelation === 0 && !model.levy;
  return { process, mayBeNegative: model.isNormal, sharedFactor: hasOneState ? model.factors[0] : undefined };
}
