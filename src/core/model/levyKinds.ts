// The non-Gaussian factors that a model may have. Nothing else knows one kind from another.
import { InputError } from "../errors";
import { JUMP_TERMS, JUMPS, type JumpTerms } from "./jumps";
import type { LevyKind, LevyLaw } from "./levyLaw";

export type LevyTerms = JumpTerms;
export const LEVY_TERMS = { ...JUMP_TERMS };
export const LEVY_KINDS: Record<string, LevyKind<LevyTerms, unknown>> = { jumps: JUMPS };

export interface LevyFactor {
  readonly kind: string;
  readonly parameters: unknown;
}

export function resolveLevyFactor(terms: LevyTerms, isNormal: boolean): LevyFactor | undefined {
  const given = Object.entries(LEVY_KINDS)
    .map(([kind, { resolve }]) => ({ kind, parameters: resolve(terms, isNormal) }))
    .filter(({ parameters }) => parameters);
  if (given.length <= 1) return given[0];
  throw new InputError(`The model has ${given.map(({ kind }) => kind).join(" and ")}. Keep one of them.`);
}

export function levyLawOf({ levy }: { readonly levy?: LevyFactor }): LevyLaw | undefined {
  return levy && LEVY_KINDS[levy.kind].law(levy.parameters);
}
