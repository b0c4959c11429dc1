import type { Problem } from "../contract/problem";
import type { PriceModel } from "../model/factors";
import { policyEngine } from "../policy/engine";

export function describeEngine(problem: Problem, model?: PriceModel): string {
  return policyEngine(problem, model ?? { factors: [], correlation: [], decorrelation: 0, isNormal: false }, {}).name;
}
