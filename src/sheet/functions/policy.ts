import { resolveModel } from "../../core/model/resolve";
import type { FirstDecision } from "../../core/policy/decision";
import type { Table } from "../cells";
import type { Definition } from "../definition";
import { loadedEngines } from "../engines";

export const GREEKS: Definition = {
  summary: "Delta, intrinsic delta, gamma and vega by delivery month. The hedge is minus the delta.",
  returns:
    "The columns Month, Delta, Intrinsic delta, Gamma, Vega. The last row is the total. " +
    "Positions add the column Net delta, and implied volatilities the column Vega per.",
  kinds: {
    header: "month",
    columns: {
      Month: "month",
      Delta: "volume",
      "Intrinsic delta": "volume",
      Gamma: "number",
      Vega: "money",
      "Net delta": "volume",
    },
    others: "number",
  },
  example: [],
  parameters: ["contract", "curve", "model"],
  options: ["accuracy", "crossGamma"],
  *evaluate(inputs) {
    const { contract, terms } = inputs;
    const { greeksOf } = yield* loadedEngines();
    const { months, total, crossGammas } = yield* greeksOf(
      contract,
      resolveModel(terms, contract),
      terms,
      terms.crossGamma === "true",
    );
    const names = months.map(({ day }) => inputs.writeDate(day));
    if (crossGammas) return { result: [["Month", ...names], ...crossGammas.map((row, m) => [names[m], ...row])] };
    const [hasPositions, isFitted] = [terms.positions, terms.impliedVolatilities].map((table) => !!table?.length);
    const rows = [...months, total].map(({ delta, intrinsicDelta, gamma, vega, netDelta }, m) => [
      names[m] ?? "Total",
      delta,
      intrinsicDelta,
      gamma,
      vega,
      ...(hasPositions ? [netDelta] : []),
      ...(isFitted ? ["0.01 of implied volatility"] : []),
    ]);
    const further = [...(hasPositions ? ["Net delta"] : []), ...(isFitted ? ["Vega per"] : [])];
    return { result: [["Month", "Delta", "Intrinsic delta", "Gamma", "Vega", ...further], ...rows] };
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
    const { firstDecision } = yield* loadedEngines();
    const decision = yield* firstDecision(contract, resolveModel(terms, contract), terms);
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
    const { profileOf } = yield* loadedEngines();
    const profile = yield* profileOf(contract, resolveModel(terms, contract), terms);
    const showsTime = terms.by !== "month" && contract.timeline.stepDays < 1;
    const isSwing = terms.type === "swing";
    const rows = profile.map((row) => {
      const date = inputs.writeDate(row.day, showsTime ? row.minute : undefined);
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
