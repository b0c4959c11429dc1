import { monthsOf } from "../../core/contract/timeline";
import { InputError } from "../../core/errors";
import { intrinsicPlan } from "../../core/intrinsic/plan";
import { type FirstDecision, firstDecision } from "../../core/lattice/firstDecision";
import { greeksByMonth } from "../../core/lattice/greeks";
import { profileOf } from "../../core/lattice/profile";
import { isoDate } from "../../core/market/calendar";
import { resolveModel } from "../../core/model/resolve";
import { sum } from "../../core/numbers";
import type { Table } from "../cells";
import type { Definition } from "../definition";

export const GREEKS: Definition = {
  summary: "Delta, intrinsic delta, gamma and vega by delivery month. The hedge is minus the delta.",
  returns: "The columns Month, Delta, Intrinsic delta, Gamma, Vega. The last row is the total.",
  kinds: {
    header: "month",
    columns: { Month: "month", Delta: "volume", "Intrinsic delta": "volume", Gamma: "number", Vega: "money" },
    others: "number",
  },
  example: [],
  parameters: ["contract", "curve", "model"],
  options: ["accuracy", "crossGamma"],
  *evaluate(inputs) {
    const { contract, terms } = inputs;
    const model = resolveModel(terms, contract);
    const months = yield* greeksByMonth(contract, yield* intrinsicPlan(contract), model, terms.accuracy);
    const names = months.map(({ day }) => inputs.writeDate(day));
    if (terms.crossGamma === "true") {
      return { result: [["Month", ...names], ...months.map(({ gammas }, m) => [names[m], ...gammas])] };
    }
    const rows = months.map(({ delta, intrinsicDelta, gammas, vega }, m) => [delta, intrinsicDelta, gammas[m], vega]);
    const total = (column: number): number => sum(rows.map((row) => row[column]));
    // The total is for a rise of the whole curve, so its gamma includes the cross terms.
    const totals = ["Total", total(0), total(1), sum(months.flatMap(({ gammas }) => gammas)), total(3)];
    const header = ["Month", "Delta", "Intrinsic delta", "Gamma", "Vega"];
    return { result: [header, ...rows.map((row, m) => [names[m], ...row]), totals] };
  },
};

/** Each row is a whole volume, and the price beyond which to move it. */
function ladderRows({ ladder }: FirstDecision, isSwing: boolean): Table {
  const rows = ladder.map(({ from, to, price }) =>
    to > 0 ? ["Inject", price, to] : [isSwing ? "Take" : "Withdraw", price, -from],
  );
  return [["Action", "Price", "Volume"], ...rows];
}

export const DECISION: Definition = {
  summary: "What to do in the first step under the best policy, with its trigger and dead zone.",
  returns:
    "The rows Action, Volume, Trigger, Inject below, Withdraw above. With Ladder, the columns Action, Price, Volume.",
  kinds: { rows: { Volume: "volume" }, columns: { Volume: "volume" }, others: "price" },
  example: [],
  parameters: ["contract", "curve", "model"],
  options: ["accuracy", "ladder"],
  *evaluate({ contract, terms }) {
    const model = resolveModel(terms, contract);
    if (contract.problem.steps === 0) {
      throw new InputError(
        `The contract ended on ${isoDate(contract.timeline.end)}, before Valuation date, so nothing is left to decide.`,
      );
    }
    const decision = yield* firstDecision(contract.problem, model, terms.accuracy);
    const isSwing = terms.type === "swing";
    if (terms.ladder === "true") return { result: ladderRows(decision, isSwing) };
    const { flow } = decision;
    const result = [
      ["Action", flow > 0 ? "Inject" : flow === 0 ? "Hold" : isSwing ? "Take" : "Withdraw"],
      ["Volume", Math.abs(flow)],
      ["Trigger", decision.trigger],
      ["Inject below", decision.injectBelow],
      ["Withdraw above", decision.withdrawAbove],
    ];
    return { result };
  },
};

export const PROFILE: Definition = {
  summary: "What the best policy is expected to inject and withdraw, at what prices, and its range of inventory.",
  returns:
    "The columns Date, Injection, Injection price, Withdrawal, Withdrawal price, Inventory, P5, P50, P95. " +
    "A swing has Take, Take price and Taken for the flows and the inventory.",
  kinds: {
    columns: { Date: "date", "Injection price": "price", "Withdrawal price": "price", "Take price": "price" },
    others: "volume",
  },
  example: ["By", "month"],
  parameters: ["contract", "curve", "model"],
  options: ["accuracy", "by"],
  streams: true,
  *evaluate(inputs) {
    const { contract, terms } = inputs;
    const { problem, timeline } = contract;
    const byMonth = terms.by === "month";
    const spans = byMonth ? monthsOf(timeline) : Array.from(timeline.days, (_, step) => ({ from: step, to: step + 1 }));
    const profile = yield* profileOf(problem, resolveModel(terms, contract), spans, terms.accuracy);
    const showsTime = !byMonth && timeline.stepDays < 1;
    const isSwing = terms.type === "swing";
    const rows = profile.map((row, k) => {
      const date = inputs.writeDate(
        timeline.days[spans[k].from],
        showsTime ? timeline.minutes[spans[k].from] : undefined,
      );
      const out = [row.withdrawal, row.withdrawalPrice ?? ""];
      if (isSwing) return [date, ...out, -row.inventory, -row.p95, -row.p50, -row.p5];
      return [date, row.injection, row.injectionPrice ?? "", ...out, row.inventory, row.p5, row.p50, row.p95];
    });
    const flows = isSwing
      ? ["Take", "Take price", "Taken"]
      : ["Injection", "Injection price", "Withdrawal", "Withdrawal price", "Inventory"];
    return { result: [["Date", ...flows, "P5", "P50", "P95"], ...rows] };
  },
};
