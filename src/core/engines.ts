// What formulas need beyond today's plan. They reach it through sheet/engines.ts, so that the add-in can load it later.
export { driftRows } from "./analytic/drift";
export { diagnose } from "./diagnosis";
export { firstDecision } from "./policy/decision";
export { greeksOf } from "./policy/greeks";
export { profileOf } from "./policy/profile";
export { backtestRows } from "./rolling/backtest";
export { historicalRun } from "./rolling/run";
export { runBatch } from "./simulators";
export { summaryOf } from "./summary";
export { valueBy } from "./timeValue";
export { hedgeOf } from "./trading/hedge";
