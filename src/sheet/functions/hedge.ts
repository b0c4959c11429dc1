import type { Definition } from "../definition";
import { loadedEngines } from "../engines";
import { hasModel } from "./check";

export const HEDGE: Definition = {
  summary: "The trades to do now in the quoted products: to lock in the plan or, with a model, to offset the deltas.",
  returns: "The columns Product, Start, End, Price, Trade, Volume. Trade is the volume a day to buy, negative to sell.",
  kinds: { columns: { Start: "date", End: "date", Price: "price", Trade: "volume", Volume: "volume" } },
  example: [],
  parameters: ["contract", "curve", "model"],
  modelIsOptional: true,
  options: ["accuracy"],
  *evaluate(inputs) {
    const { contract, curve, terms } = inputs;
    const { hedgeOf } = yield* loadedEngines();
    const trades = yield* hedgeOf(contract, curve, hasModel(terms) ? terms : undefined, terms);
    const rows = trades.map(({ product, first, last, price, trade, volume }) => [
      product,
      inputs.writeDate(first),
      inputs.writeDate(last),
      price,
      trade,
      volume,
    ]);
    return { result: [["Product", "Start", "End", "Price", "Trade", "Volume"], ...rows] };
  },
};
