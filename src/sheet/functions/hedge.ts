import { intrinsicHedge } from "../../core/trading/hedge";
import type { Definition } from "../definition";

export const HEDGE: Definition = {
  summary: "The trades to do now in the quoted products, a row a product.",
  returns: "The columns Product, Start, End, Price, Trade, Volume. Trade is the volume a day to buy, negative to sell.",
  kinds: { columns: { Start: "date", End: "date", Price: "price", Trade: "volume", Volume: "volume" } },
  example: [],
  parameters: ["contract", "curve"],
  options: [],
  *evaluate(inputs) {
    const { contract, curve } = inputs;
    const rows = (yield* intrinsicHedge(contract, curve)).map(({ product, first, last, price, trade, volume }) => [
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
