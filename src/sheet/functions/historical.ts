import type { Definition } from "../definition";
import { loadedEngines } from "../engines";
import { curveHistory } from "./backtest";
import { ROLLING } from "./value";

export const HISTORICAL: Definition = {
  ...ROLLING,
  summary: "Rolling intrinsic in monthly futures, simulated with curve moves drawn from a history.",
  example: ["Paths", 500],
  parameters: ["contract", "curve", "history"],
  startsQuickly: false,
  *evaluate(inputs) {
    const { contract, terms } = inputs;
    const { historicalRun } = yield* loadedEngines();
    return { run: yield* historicalRun(contract, curveHistory("HISTORICAL", inputs), terms) };
  },
};
