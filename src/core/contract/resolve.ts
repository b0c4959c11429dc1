import { InputError } from "../errors";
import type { Curve } from "../market/curve";
import { feesByStep } from "./fees";
import type { Problem } from "./problem";
import { reach } from "./reach";
import { checkTerms } from "./rules";
import { storageLayout } from "./storage";
import { swingLayout } from "./swing";
import type { ContractTerms } from "./terms";
import { type Timeline, timelineOf } from "./timeline";
import { volumeWindows } from "./windows";

/** A contract on a curve: the problem for the engines, and the dates that give its steps their meaning. */
export interface ResolvedContract {
  readonly terms: ContractTerms;
  readonly timeline: Timeline;
  readonly problem: Problem;
}

/** Validates a contract and lays it out by step. Refuses one that the curve does not cover, or that breaks a bound. */
export function resolveContract(terms: ContractTerms, curve: Curve): ResolvedContract {
  checkTerms(terms);
  return resolveOn(terms, timelineOf(terms, curve));
}

/** The same for terms that have been checked, on a timeline already made. */
export function resolveOn(terms: ContractTerms, timeline: Timeline): ResolvedContract {
  const { steps, time, forward, gasDiscount } = timeline;
  const layout = (terms.type === "swing" ? swingLayout : storageLayout)(terms, timeline);
  const [windows, fixedFee] = [volumeWindows(terms, timeline), feesByStep(terms, timeline)];
  const limits = Object.assign({ steps, time, forward, gasDiscount, windows, fixedFee }, layout.terms);
  const reached = reach(limits);
  if ("limit" in reached) throw new InputError(layout.explain(reached));
  return { terms, timeline, problem: Object.assign(limits, reached) };
}
