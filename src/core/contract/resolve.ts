import { InputError } from "../errors";
import type { Curve } from "../market/curve";
import { feesByStep } from "./fees";
import type { Problem } from "./problem";
import { reach } from "./reach";
import { checkTerms } from "./rules";
import { storageFormulation } from "./storage";
import { swingFormulation } from "./swing";
import type { ContractTerms } from "./terms";
import { type Timeline, timelineOf } from "./timeline";
import { volumeWindows } from "./windows";

/** A contract on a curve: the problem for the engines, and the dates that give its steps their meaning. */
export interface ResolvedContract {
  readonly terms: ContractTerms;
  readonly timeline: Timeline;
  readonly problem: Problem;
}

/** Validates a contract and turns it into arrays by step. Refuses one that the curve does not cover, or whose bounds cannot be met. */
export function resolveContract(terms: ContractTerms, curve: Curve): ResolvedContract {
  checkTerms(terms);
  return resolveOn(terms, timelineOf(terms, curve));
}

/** The same for terms that have been checked, on a timeline already made. */
export function resolveOn(terms: ContractTerms, timeline: Timeline): ResolvedContract {
  const { steps, time, forward, gasDiscount } = timeline;
  const formulation = (terms.type === "swing" ? swingFormulation : storageFormulation)(terms, timeline);
  const [windows, fixedFee] = [volumeWindows(terms, timeline), feesByStep(terms, timeline)];
  const limits = Object.assign({ steps, time, forward, gasDiscount, windows, fixedFee }, formulation.terms);
  const reached = reach(limits);
  if ("limit" in reached) throw new InputError(formulation.explain(reached));
  return { terms, timeline, problem: Object.assign(limits, reached) };
}
