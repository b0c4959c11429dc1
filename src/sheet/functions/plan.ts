import { isCrossed } from "../../core/contract/shape";
import { InputError } from "../../core/errors";
import { byMonth, type ScheduleRow, triggersOn } from "../../core/intrinsic/schedule";
import { suitsMeritOrder } from "../../core/intrinsic/exactPlanner";
import { hasLimits } from "../../core/intrinsic/plan";
import { shadowPricesOf } from "../../core/intrinsic/shadow";
import { tradedPlan, tradedSchedule } from "../../core/trading/quotedPlan";
import type { Definition } from "../definition";
import type { Inputs } from "../inputs";

/** Three years of days take under a millisecond. */
const MOST_INLINE_DAYS = 1100;

function runsInline(inputs: Inputs): boolean {
  const { start = 0, end = 0, step = "day", shape, ratchets, tradeIn } = inputs.terms;
  if (tradeIn === "quotes") return false;
  if (step !== "day" || end - start > MOST_INLINE_DAYS || shape === "smooth" || ratchets) return false;
  const { problem } = inputs.contract;
  for (let t = 0; t < problem.steps; t++) if (isCrossed(problem, t, problem.forward[t])) return false;
  return !hasLimits(problem) && suitsMeritOrder(problem);
}

export const INTRINSIC: Definition = {
  summary: "The present value of the best plan on today's curve.",
  returns: "One number, in money.",
  kinds: "money",
  example: ["Capacity", 800000],
  parameters: ["contract", "curve"],
  options: [],
  runsInline,
  *evaluate({ contract, curve }) {
    return { result: (yield* tradedPlan(contract, curve)).value };
  },
};

export const TRIGGER: Definition = {
  summary: "The trigger price: what a unit in store is worth on the first day.",
  returns: "One price: the trigger, or with Edge the market price at which that flow breaks even.",
  kinds: "price",
  example: ["Edge", "inject"],
  parameters: ["contract", "curve"],
  options: ["on", "edge"],
  runsInline,
  *evaluate({ contract, terms: { on, edge, type } }) {
    if (edge === "take" && type !== "swing") {
      throw new InputError('Edge "take" is for swing. A store has the edges "inject" and "withdraw".');
    }
    const row = yield* triggersOn(contract, on);
    return { result: !edge ? row.trigger : edge === "inject" ? row.injectBelow : row.withdrawAbove };
  },
};

type Columns = Record<string, (row: ScheduleRow) => number>;

const STORAGE_COLUMNS: Columns = {
  Price: (row) => row.price,
  Injection: (row) => row.injection,
  Withdrawal: (row) => row.withdrawal,
  Inventory: (row) => row.inventory,
  "Net purchase": (row) => row.netPurchase,
  "Present value": (row) => row.presentValue,
  Trigger: (row) => row.trigger,
  "Inject below": (row) => row.injectBelow,
  "Withdraw above": (row) => row.withdrawAbove,
};

const SWING_COLUMNS: Columns = {
  Price: (row) => row.price,
  Take: (row) => row.withdrawal,
  Taken: (row) => -row.inventory,
  "Net purchase": (row) => row.netPurchase,
  "Present value": (row) => row.presentValue,
  Trigger: (row) => row.trigger,
  "Take at": (row) => row.withdrawAbove,
};

export const SCHEDULE: Definition = {
  summary: "The best plan on today's curve, with its cash flows and triggers, a row a step.",
  returns:
    "The columns Date, Price, Injection, Withdrawal, Inventory, Net purchase, Present value, Trigger, Inject below, " +
    "Withdraw above. A swing has Take, Taken and Take at for the flows, the inventory and the edges.",
  kinds: {
    columns: {
      Date: "date",
      Price: "price",
      Injection: "volume",
      Withdrawal: "volume",
      Take: "volume",
      Inventory: "volume",
      Taken: "volume",
      "Net purchase": "volume",
      "Present value": "money",
      Trigger: "price",
      "Inject below": "price",
      "Withdraw above": "price",
      "Take at": "price",
    },
  },
  example: ["By", "month"],
  parameters: ["contract", "curve"],
  options: ["by"],
  *evaluate(inputs) {
    const { type, by, step = "day" } = inputs.terms;
    const steps = yield* tradedSchedule(inputs.contract, inputs.curve);
    const columns = type === "swing" ? SWING_COLUMNS : STORAGE_COLUMNS;
    const readers = Object.values(columns);
    const showsTime = step !== "day" && by !== "month";
    const rows = (by === "month" ? byMonth(steps) : steps).map((row) => [
      inputs.writeDate(row.day, showsTime ? row.minute : undefined),
      ...readers.map((read) => read(row)),
    ]);
    return { result: [["Date", ...Object.keys(columns)], ...rows] };
  },
};

export const SHADOW: Definition = {
  summary: "What one more unit of capacity, rate, inventory, limit or time adds to the intrinsic value.",
  returns:
    "The rows Capacity, Injection rate, Withdrawal rate, Start inventory, End inventory, Max injected, " +
    "Max withdrawn, End. A swing has Daily max, Daily min, Total max, Total min, Taken so far, End. " +
    "Then come a battery's power, and each period of a limit that binds.",
  kinds: { rows: { End: "money" }, others: "price" },
  example: [],
  parameters: ["contract", "curve"],
  options: [],
  *evaluate({ contract, curve }) {
    const prices = yield* shadowPricesOf(contract, curve);
    return { result: prices.map(({ label, slope, reason = "" }) => [label, slope ?? reason]) };
  },
};
