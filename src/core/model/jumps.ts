import type { Random } from "../paths/random";

/**
 * Price spikes: a term Y in the log of the spot price, or in the price under the normal model, with
 * dY = −reversion × Y dt + J dN and Y = 0 today. N is a Poisson process, and J is exponential.
 */
export interface Jumps {
  /** Per year. */
  readonly rate: number;
  /** The mean of J. */
  readonly size: number;
  /** Per year. */
  readonly reversion: number;
}

/** ∫ exp(−reversion × s) ds over so many years. */
function decayedYears({ reversion }: Jumps, years: number): number {
  return reversion * years < 1e-12 ? years : -Math.expm1(-reversion * years) / reversion;
}

/** A jump that has decayed by exp(−this) is gone. */
const MOST_DECAY = 12;

/** The last part of an interval, in years, whose jumps are still felt at its end. */
export function yearsFelt({ reversion }: Jumps, years: number): number {
  return Math.min(years, MOST_DECAY / reversion);
}

/** E[Y] after so many years, from Y = 0. */
export function jumpMean(jumps: Jumps, years: number): number {
  return jumps.rate * jumps.size * decayedYears(jumps, years);
}

/** Var[Y] after so many years. */
export function jumpVariance(jumps: Jumps, years: number): number {
  return jumps.rate * jumps.size ** 2 * decayedYears(jumps, 2 * years);
}

/** log E[exp(u Y)] after so many years, from Y = 0: (λ/β) log((1 − uμ e^(−βτ)) / (1 − uμ)). It needs uμ < 1. */
export function jumpCumulant(jumps: Jumps, years: number, u = 1): number {
  const firstOrder = (u * jumps.size * decayedYears(jumps, years)) / (1 - u * jumps.size);
  const growth = jumps.reversion * firstOrder;
  return jumps.rate * (Math.abs(growth) < 1e-12 ? firstOrder : Math.log1p(growth) / jumps.reversion);
}

/** What is taken off Y so that forwards stay martingales. */
export function jumpCompensator(jumps: Jumps, years: number, isNormal: boolean): number {
  return isNormal ? jumpMean(jumps, years) : jumpCumulant(jumps, years);
}

/** Y after so many years, exactly: each jump's time is drawn, and it decays from then. */
export function afterJumps({ rate, size, reversion }: Jumps, level: number, years: number, random: Random): number {
  const exponential = (): number => -Math.log(1 - random.uniform());
  let next = level * Math.exp(-reversion * years);
  for (let time = exponential() / rate; time < years; time += exponential() / rate) {
    next += size * exponential() * Math.exp(-reversion * (years - time));
  }
  return next;
}

/** The exponents u, per unit of the mean jump, of the decaying functions exp(u Y) on which a value is regressed. */
const DECAYING_EXPONENTS = [-0.5, -2];

/** Functions of Y whose expectations are exact: what the price is linear in, and some that level off. */
export const JUMP_FUNCTIONS = 1 + DECAYING_EXPONENTS.length;

/** Those functions' expectations so many years on, given Y now. */
export function expectedJumpFunctions(jumps: Jumps, years: number, isNormal: boolean): ((level: number) => number)[] {
  const decay = Math.exp(-jumps.reversion * years);
  const exponential = (u: number): ((level: number) => number) => {
    const cumulant = jumpCumulant(jumps, years, u);
    return (level) => Math.expm1(u * decay * level + cumulant);
  };
  const mean = jumpMean(jumps, years);
  return [
    isNormal ? (level) => decay * level + mean : exponential(1),
    ...DECAYING_EXPONENTS.map((exponent) => exponential(exponent / jumps.size)),
  ];
}
