import { InputError } from "../../core/errors";
import type { TradedCurve } from "../../core/history/history";
import type { Definition } from "../definition";
import { loadedEngines } from "../engines";
import type { Inputs } from "../inputs";
import { HISTORY_OPTIONS } from "../terms";

export function curveHistory(id: string, inputs: Inputs): TradedCurve[] {
  const history = inputs.history(1);
  if ("curves" in history) return history.curves;
  throw new InputError(
    `${id} needs a history of curves, but this one has a single price a date. ` +
      "Give rows of trade date, delivery and price, or a row a trade date under deliveries such as 2026-04.",
  );
}

export const BACKTEST: Definition = {
  summary: "What rolling intrinsic would have earned on a history of curves, a row a trade date.",
  returns:
    "The columns Date, Locked in, Gain, Inventory. A swing has Taken for the last. Trading in quotes adds Spreads paid.",
  kinds: {
    columns: {
      Date: "date",
      "Locked in": "money",
      Gain: "money",
      Inventory: "volume",
      Taken: "volume",
      "Spreads paid": "money",
    },
  },
  example: [],
  parameters: ["contract", "history"],
  options: ["rebalance", ...HISTORY_OPTIONS],
  *evaluate(inputs) {
    const { terms } = inputs;
    const history = curveHistory("BACKTEST", inputs);
    yield;
    const isSwing = terms.type === "swing";
    const { backtestRows } = yield* loadedEngines();
    const rows = (yield* backtestRows(terms, history, terms.rebalance)).map(
      ({ day, lockedIn, gain, inventory, spreadsPaid }) => [
        inputs.writeDate(day),
        lockedIn,
        gain,
        isSwing ? -inventory : inventory,
        ...(spreadsPaid === undefined ? [] : [spreadsPaid]),
      ],
    );
    const header = ["Date", "Locked in", "Gain", isSwing ? "Taken" : "Inventory"];
    return { result: [terms.tradeIn === "quotes" ? [...header, "Spreads paid"] : header, ...rows] };
  },
};
