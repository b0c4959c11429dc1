import type { FunctionId } from "../sheet/functions";

const ESTIMATE = "Value, Intrinsic, Time value, Standard error, Paths, Status, P5, P50, P95";

/** For each function, the arguments of a sample call, and the layout of its result. */
export const CALLS: Record<FunctionId, { readonly sample: string; readonly returns: string }> = {
  INTRINSIC: { sample: 'Contract, Curve, "Capacity", 800000', returns: "One number, in money." },
  TRIGGER: {
    sample: 'Contract, Curve, "Edge", "inject"',
    returns: "One price: the trigger, or with Edge the market price at which that flow breaks even.",
  },
  SCHEDULE: {
    sample: 'Contract, Curve, "By", "month"',
    returns:
      "The columns Date, Price, Injection, Withdrawal, Inventory, Net purchase, Present value, Trigger, Inject below, " +
      "Withdraw above. A swing has Take, Taken and Take at for the flows, the inventory and the edges.",
  },
  SHADOW: {
    sample: "Contract, Curve",
    returns:
      "The rows Capacity, Injection rate, Withdrawal rate, Start inventory, End inventory, Max injected, " +
      "Max withdrawn, End. A swing has Daily max, Daily min, Total max, Total min, Taken so far, End.",
  },
  CURVE: { sample: 'Curve, "Shape", "smooth"', returns: "The columns Date, Price." },
  CHECK: {
    sample: "Contract, Curve, Model",
    returns: "Rows of label and value: Status, every term, what follows from them, and each Assumption and Warning.",
  },
  VALUE: { sample: "Contract, Curve, Model", returns: "One final number, in money, however long the run." },
  TIMEVALUE: {
    sample: 'Contract, Curve, Model, "Volatility", 60%',
    returns: "One final number, in money: VALUE less INTRINSIC.",
  },
  ROLLING: { sample: 'Contract, Curve, Model, "Paths", 500', returns: `The rows ${ESTIMATE}.` },
  LSMC: {
    sample: 'Contract, Curve, Model, "Accuracy", "fast"',
    returns: `The rows ${ESTIMATE}, Upper bound, Upper bound error.`,
  },
  DECISION: {
    sample: "Contract, Curve, Model",
    returns:
      "The rows Action, Volume, Trigger, Inject below, Withdraw above. With Ladder, the columns Action, Price, Volume.",
  },
  GREEKS: {
    sample: "Contract, Curve, Model",
    returns: "The columns Month, Delta, Intrinsic delta, Gamma, Vega. The last row is the total.",
  },
  PROFILE: {
    sample: 'Contract, Curve, Model, "By", "month"',
    returns:
      "The columns Date, Injection, Injection price, Withdrawal, Withdrawal price, Inventory, P5, P50, P95. " +
      "A swing has Take, Take price and Taken for the flows and the inventory.",
  },
  GRID: {
    sample: '"timevalue", Contract, Curve, Model, "Volatility", {0.6,0.9}, "Mean reversion", {4,8}',
    returns: "A table whose first row and column are the axes. A cell that is refused holds the reason.",
  },
  DRIFT: {
    sample: "Contract, Curve, Model",
    returns: "The columns Date, Trigger times, Trigger volatility, Drift, Time value, Short-term, Long-term, Cross.",
  },
  PHI: { sample: '5, "storage"', returns: "One number." },
  CLOSEDFORM: { sample: '"storage", 730, 20, 2, 20%, 5, 1', returns: "One number, in money." },
  CALIBRATE: {
    sample: "History",
    returns: "Rows of term and value, to pass on as a model. Further columns hold standard errors and notes.",
  },
  BACKTEST: {
    sample: "Contract, History",
    returns: "The columns Date, Locked in, Gain, Inventory. A swing has Taken for the last.",
  },
};
