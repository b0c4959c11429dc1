// The typed core's arguments, with their fields checked.
import { resolveContract, type ResolvedContract } from "../contract/resolve";
import { type Contract, CONTRACT_TERMS } from "../contract/terms";
import type { SpotPrice, TradedCurve } from "../history/history";
import type { Curve, Quote } from "../market/curve";
import type { PriceModel } from "../model/factors";
import { type Model, MODEL_FIELDS, resolveModel } from "../model/resolve";
import type { SimulationOptions } from "../paths/run";
import { checkedFields, checkedList, type Shape } from "./fields";

const CHANGE: Shape = { name: "a change", required: ["from", "to", "term", "value"] };

const CONTRACT: Shape = {
  name: "the contract",
  optional: Object.keys(CONTRACT_TERMS),
  isClosed: true,
  lists: {
    changes: CHANGE,
    ratchets: {
      name: "a ratchet",
      optional: ["from", "inventory", "fill", "injectionRate", "withdrawalRate", "injectionFactor", "withdrawalFactor"],
    },
    discountFactors: { name: "a discount factor", required: ["date"], optional: ["factor", "interestRate"] },
    positions: { name: "a position", required: ["first", "last", "position"] },
  },
};

const MODEL: Shape = {
  name: "the model",
  optional: MODEL_FIELDS,
  isClosed: true,
  lists: {
    volatilityChanges: CHANGE,
    furtherFactors: { name: "a further factor", required: ["volatility", "meanReversion"], optional: ["correlations"] },
    impliedVolatilities: {
      name: "an implied volatility",
      required: ["first", "last", "volatility"],
      optional: ["expiry"],
    },
  },
};

const QUOTE: Shape = { name: "a quote", required: ["first", "last", "price"], optional: ["name", "bid", "ask"] };
const SPOT_PRICE: Shape = { name: "a spot price", required: ["day", "price"], optional: ["minute"] };
const TRADED_CURVE: Shape = { name: "a traded curve", required: ["day", "quotes"], lists: { quotes: QUOTE } };

export const SIMULATION_FIELDS: (keyof SimulationOptions)[] = ["paths", "accuracy", "seed", "targetError", "rebalance"];

export const checkedContract = (contract: Contract): Contract => checkedFields(contract, CONTRACT);
export const checkedModel = (model: Model): Model => checkedFields(model, MODEL);
export const checkedQuotes = (quotes: readonly Quote[]): readonly Quote[] => checkedList(quotes, QUOTE);
export const checkedSpotPrices = (prices: readonly SpotPrice[]): readonly SpotPrice[] =>
  checkedList(prices, SPOT_PRICE);
export const checkedCurves = (curves: readonly TradedCurve[]): readonly TradedCurve[] =>
  checkedList(curves, TRADED_CURVE);

/** `fields` are the options that the function takes. */
export function checkedOptions<Options extends object>(
  options: Options,
  fields: readonly string[] = SIMULATION_FIELDS,
): Options {
  return checkedFields(options, { name: "the options", optional: fields });
}

export function resolved(contract: Contract, curve: Curve): ResolvedContract {
  return resolveContract(checkedContract(contract), curve);
}

export function modelled(contract: Contract, curve: Curve, model: Model): [ResolvedContract, PriceModel] {
  const found = resolved(contract, curve);
  return [found, resolveModel(checkedModel(model), found)];
}
