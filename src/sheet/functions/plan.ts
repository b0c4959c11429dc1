import { InputError } from "../../core/errors";
import { intrinsicPlan } from "../../core/intrinsic/plan";
import { byMonth, type ScheduleRow, scheduleOf } from "../../core/intrinsic/schedule";
import { isoDate } from "../../core/market/calendar";
import type { Definition } from "../definition";

export const INTRINSIC: Definition = {
  summary: "The present value of the best plan on today's curve.",
  parameters: ["contract", "curve"],
  options: [],
  evaluate: ({ contract }) => ({ result: intrinsicPlan(contract.problem).value }),
};

export const TRIGGER: Definition = {
  summary: "The trigger price: what a unit in store is worth on the first day.",
  parameters: ["contract", "curve"],
  options: ["on", "edge"],
  evaluate({ contract, terms: { on, edge } }) {
    const { days, terms } = contract;
    if (days.length === 0) {
      throw new InputError(`The contract ended on ${isoDate(terms.end)}, before Valuation date, so it has no trigger.`);
    }
    const step = days.indexOf(on ?? days[0]);
    if (on !== undefined && step < 0) {
      const remaining = `${isoDate(days[0])} to ${isoDate(terms.end)}`;
      throw new InputError(`On is ${isoDate(on)}; it must be one of the remaining days, ${remaining}.`);
    }
    const row = scheduleOf(contract)[step];
    return { result: edge === "inject" ? row.injectBelow : edge === "withdraw" ? row.withdrawAbove : row.trigger };
  },
};

const COLUMNS: [string, keyof ScheduleRow][] = [
  ["Price", "price"],
  ["Injection", "injection"],
  ["Withdrawal", "withdrawal"],
  ["Inventory", "inventory"],
  ["Net purchase", "netPurchase"],
  ["Present value", "presentValue"],
  ["Trigger", "trigger"],
  ["Inject below", "injectBelow"],
  ["Withdraw above", "withdrawAbove"],
];

export const SCHEDULE: Definition = {
  summary: "The best plan on today's curve, with its cash flows and triggers, a row a day.",
  parameters: ["contract", "curve"],
  options: ["by"],
  evaluate({ contract, terms, writeDate }) {
    const steps = scheduleOf(contract);
    const rows = terms.by === "month" ? byMonth(steps) : steps;
    const header = ["Date", ...COLUMNS.map(([label]) => label)];
    return { result: [header, ...rows.map((row) => [writeDate(row.day), ...COLUMNS.map(([, key]) => row[key])])] };
  },
};
