import { type ResolvedContract, resolveOn } from "../contract/resolve";
import { timelineOf } from "../contract/timeline";
import { InputError } from "../errors";
import type { Curve } from "../market/curve";
import type { Work } from "../work";
import { intrinsicPlan } from "./plan";

/** The slope of the intrinsic value in a term, or why that term cannot rise. */
export type ShadowPrice = [label: string, slope: number | string];

export function* shadowPrices(contract: ResolvedContract, curve: Curve): Work<ShadowPrice[]> {
  const { terms } = contract;
  const base = yield* intrinsicPlan(contract);
  try {
    const longer = yield* intrinsicPlan(resolveOn(terms, timelineOf(terms, curve, true)));
    return [["End", longer.value - base.value]];
  } catch (error) {
    if (error instanceof InputError) return [["End", error.message]];
    throw error;
  }
}
