// Figures of the plan on today's curve.
import { bandOf, columnFigure, type Drawing } from "./drawing";

function planDrawing(caption: string): Drawing {
  return async (subject) => {
    const answer = await subject.ask("SCHEDULE", { by: undefined });
    // A swing's trigger is a margin over the strike. "Take at" is the same thing on the scale of the prices.
    const isSwing = answer.header.includes("Take at");
    const note = isSwing ? undefined : "In the shaded dead zone, neither flow pays.";
    return columnFigure(answer, { caption, note }, (trace) => [
      {
        traces: [...trace("Price", "price", "steps"), ...trace(isSwing ? "Take at" : "Trigger", "trigger", "steps")],
        band: bandOf(trace("Inject below", "zone", "steps"), trace("Withdraw above", "zone", "steps")),
      },
      { traces: trace(isSwing ? "Taken" : "Inventory", "volume", "stock") },
    ]);
  };
}

export const plan = planDrawing("The best plan on today's curve");

/** For a function of a model, whose own policy has other triggers. */
export const intrinsicPlan = planDrawing("The plan behind the intrinsic value");

export const shadowPrices: Drawing = async (subject) => {
  const answer = await subject.answer();
  // End is money for a whole step, and no slope.
  const bars = answer.table.flatMap(([label]) => (label === "End" ? [] : answer.bar(String(label), "volume")));
  return { caption: "What one more unit adds", bars };
};

export const backtest: Drawing = async (subject) =>
  columnFigure(await subject.answer(), { caption: "The cumulative profit" }, (trace) => [
    { traces: trace("Locked in", "accent", "steps") },
    { traces: trace("Gain", "trigger", "blocks") },
    { traces: [...trace("Inventory", "volume", "stock"), ...trace("Taken", "volume", "stock")] },
  ]);
