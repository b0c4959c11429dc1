// Figures of the best policy under a model.
import type { Answer } from "../answer";
import type { Color, Mark, Trace } from "../chart/plot";
import { numberText } from "../text";
import { bandOf, columnFigure, type Drawing } from "./drawing";
import { heatMapOf } from "./table";

/** The share of the prices' range that is drawn beyond each end. */
const MARGIN = 0.25;

/**
 * The volume of an action in each stretch between prices: that of the last rung which the price has passed. Before the
 * first rung it is what the contract forces, which the ladder does not tell.
 */
function ladderTrace(ladder: Answer, action: string, edges: number[], wantsLowPrice: boolean): Trace[] {
  const rungs = ladder.rowsWith("Volume").filter((row) => ladder.text(row, 0) === action);
  if (rungs.length === 0) return [];
  const [volumes] = ladder.trace(rungs, "Volume", action === "Inject" ? "volume" : "accent", "blocks");
  const [prices] = ladder.trace(rungs, "Price", "price", "line");
  const values = edges.slice(1).map((to, k) => {
    const passed = volumes.values.filter((_, rung) =>
      wantsLowPrice ? prices.values[rung] >= to : prices.values[rung] <= edges[k],
    );
    return passed.length > 0 ? Math.max(...passed) : NaN;
  });
  return [{ ...volumes, name: action, values }];
}

export const decision: Drawing = async (subject) => {
  const [answer, ladder, plan] = await Promise.all([
    subject.ask("DECISION", { ladder: undefined }),
    subject.ask("DECISION", { ladder: true }),
    subject.ask("SCHEDULE"),
  ]);
  const isSwing = plan.header.includes("Take at");
  const mark = (label: string, color: Color, name = label): Mark[] =>
    answer.bar(label, color).map(({ value, format }) => ({ name, color, at: value, format }));
  const [
    {
      values: [price],
      format,
    },
  ] = plan.trace([1], "Price", "price", "line");
  const today: Mark = { name: "Price", color: "price", at: price, format };
  // A swing's trigger is a margin over the strike, and has no place among prices.
  const marks = [today, ...(isSwing ? mark("Withdraw above", "trigger", "Take at") : mark("Trigger", "trigger"))];
  const zone = isSwing ? [] : [...mark("Inject below", "zone"), ...mark("Withdraw above", "zone")];

  const prices = [
    ...[...marks, ...zone].map(({ at }) => at),
    ...ladder.rowsWith("Price").map((row) => ladder.value(row, 1)),
  ];
  const [least, most] = [Math.min(...prices), Math.max(...prices)];
  const margin = MARGIN * (most - least || Math.abs(price) || 1);
  const edges = [...new Set([least - margin, ...prices, most + margin])].sort((a, b) => a - b);
  const isSeller =
    isSwing && (await subject.ask("CHECK")).table.some(([label, side]) => label === "Side" && side === "sell");
  const traces = ["Inject", "Withdraw", "Take"].flatMap((action) =>
    ladderTrace(ladder, action, edges, action === "Inject" || isSeller),
  );
  const [action, volume] = [answer.text(0, 1), answer.text(1, 1)];
  const label = (step: number): string =>
    `At ${numberText(edges[step], format)} to ${numberText(edges[step + 1], format)}`;
  return {
    caption: `The first step: ${action.toLowerCase()}${action === "Hold" ? "" : ` ${volume}`}`,
    note: `The volume worth moving at each price of that step.${isSwing ? "" : " In the shaded dead zone, neither flow pays."}`,
    plot: {
      axis: { scale: "number", name: "Price", positions: edges.slice(0, -1), end: most + margin, label },
      panels: [{ traces }],
      marks,
      stretch: zone.length === 2 ? [zone[0], zone[1]] : undefined,
    },
    step: edges.indexOf(price),
  };
};

export const greeks: Drawing = async (subject) => {
  const answer = await subject.answer();
  if (!answer.header.includes("Delta"))
    return { caption: "Cross gammas", heatMap: heatMapOf(answer, "Gamma", "Month", "Month") };
  const words = { caption: "Delta by delivery month" };
  return columnFigure(answer, words, (trace) => [
    {
      traces: [
        ...trace("Delta", "volume", "bars"),
        ...trace("Intrinsic delta", "muted", "bars"),
        ...trace("Net delta", "price", "points"),
      ],
    },
    { traces: trace("Gamma", "trigger", "bars") },
    { traces: trace("Vega", "accent", "bars") },
  ]);
};

export const profile: Drawing = async (subject) => {
  const words = { caption: "The best policy's expected volumes", note: "The fan holds nine outcomes in ten." };
  return columnFigure(await subject.answer(), words, (trace) => [
    {
      traces: [
        ...trace("Inventory", "volume", "closes"),
        ...trace("Taken", "volume", "closes"),
        ...trace("P50", "price", "closes"),
      ],
      band: bandOf(trace("P5", "band", "closes"), trace("P95", "band", "closes")),
    },
    {
      traces: [
        ...trace("Injection", "accent", "blocks"),
        ...["Withdrawal", "Take"].flatMap((name) => trace(name, "trigger", "blocks")),
      ],
    },
  ]);
};
