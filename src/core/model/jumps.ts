// Price spikes: the Lévy factor with dL = J dN, where N is a Poisson process and J is exponential.
import { checked, figure, InputError, NOT_NEGATIVE, type Rule } from "../errors";
import type { Random } from "../paths/random";
import { numberTerm } from "../term";
import { JumpAxis, type Jumps } from "./jumpAxis";
import type { LevyKind, LevyLaw } from "./levyLaw";

export interface JumpTerms {
  /** Spikes a year, their mean size in the log of the price (or in the price), and their decay rate per year. */
  readonly jumpRate?: number;
  readonly jumpSize?: number;
  readonly jumpReversion?: number;
}

export const JUMP_TERMS = {
  jumpRate: numberTerm("Jump rate", "0", "Price spikes a year.", {
    rule: NOT_NEGATIVE,
    measure: "speed",
    synonyms: "jump intensity, jump frequency, spike rate, spike intensity",
  }),
  jumpSize: numberTerm(
    "Jump size",
    "none",
    "A spike's mean size, in the log of the price. Required with a Jump rate.",
    {
      rule: NOT_NEGATIVE,
      measure: "volatility",
      synonyms: "mean jump size, jump mean, spike size",
    },
  ),
  jumpReversion: numberTerm("Jump reversion", "none", "How fast a spike decays, per year. Required with a Jump rate.", {
    rule: NOT_NEGATIVE,
    measure: "speed",
    synonyms: "jump mean reversion, jump decay, spike reversion, spike mean reversion, spike decay",
  }),
};

const LOGNORMAL_SIZE: Rule = {
  holds: (size) => size >= 0 && size < 0.5,
  demand: "from 0 to below 0.5, or else prices have no finite variance",
};
/** Simulation draws every jump. More than one an hour is no spike. */
const MOST_JUMPS_A_YEAR = 10_000;
/** A jump that has decayed by exp(−this) is gone. */
const MOST_DECAY = 12;
/** The exponents u, per unit of the mean jump, of the decaying functions exp(u Y) on which a value is regressed. */
const DECAYING_EXPONENTS = [-0.5, -2];

export const JUMPS: LevyKind<JumpTerms, Jumps> = { resolve: jumpsOf, law: (jumps) => new JumpLaw(jumps) };

function jumpsOf({ jumpRate, jumpSize, jumpReversion }: JumpTerms, isNormal: boolean): Jumps | undefined {
  const rate = checked("Jump rate", jumpRate ?? 0, NOT_NEGATIVE);
  const fallback = rate > 0 ? undefined : 0;
  const size = checked("Jump size", jumpSize ?? fallback, isNormal ? NOT_NEGATIVE : LOGNORMAL_SIZE);
  const reversion = checked("Jump reversion", jumpReversion ?? fallback, NOT_NEGATIVE);
  if (jumpRate === undefined && size > 0) {
    throw new InputError("Jump size is given, but no Jump rate. Add it: the number of spikes a year, or 0 for none.");
  }
  if (rate > MOST_JUMPS_A_YEAR) {
    throw new InputError(
      `Jump rate is ${figure(rate)}; the most is ${MOST_JUMPS_A_YEAR} a year. Raise Volatility instead.`,
    );
  }
  return rate > 0 && size > 0 ? { rate, size, reversion, isNormal } : undefined;
}

class JumpLaw implements LevyLaw {
  readonly name = "jumps";
  readonly description = "the jumps that Jump rate sets";
  readonly reversion: number;
  readonly scale: number;

  constructor(private readonly jumps: Jumps) {
    [this.reversion, this.scale] = [jumps.reversion, jumps.size];
  }

  compensator(years: number): number {
    return this.jumps.isNormal ? this.mean(years) : this.cumulant(years, 1);
  }

  /** Each jump's time is drawn, and it decays from then. */
  after(level: number, years: number, random: Random): number {
    const { rate, size, reversion } = this.jumps;
    const exponential = (): number => -Math.log(1 - random.uniform());
    let next = level * Math.exp(-reversion * years);
    for (let time = exponential() / rate; time < years; time += exponential() / rate) {
      next += size * exponential() * Math.exp(-reversion * (years - time));
    }
    return next;
  }

  yearsFelt(years: number): number {
    return Math.min(years, MOST_DECAY / this.reversion);
  }

  axis(count: number, horizon: number, years: number): JumpAxis {
    const top = this.mean(horizon) + 4 * this.deviation(horizon) + 7 * this.jumps.size;
    return new JumpAxis(this.jumps, count, top, this.yearsFelt(years));
  }

  /** What the price is linear in, and some functions that level off. */
  expectedFunctions(years: number): ((level: number) => number)[] {
    const [decay, mean] = [Math.exp(-this.reversion * years), this.mean(years)];
    const exponential = (u: number): ((level: number) => number) => {
      const cumulant = this.cumulant(years, u);
      return (level) => Math.expm1(u * decay * level + cumulant);
    };
    return [
      this.jumps.isNormal ? (level) => decay * level + mean : exponential(1),
      ...DECAYING_EXPONENTS.map((exponent) => exponential(exponent / this.jumps.size)),
    ];
  }

  checkDeviation(horizon: number, most: number): void {
    if (this.deviation(horizon) <= most) return;
    throw new InputError(
      `The jumps give the log of a price a standard deviation above ${most}. ` +
        "Raise Jump reversion, which is per year, or lower Jump rate.",
    );
  }

  /** ∫ exp(−reversion × s) ds over so many years. */
  private decayedYears(years: number): number {
    const { reversion } = this;
    return reversion * years < 1e-12 ? years : -Math.expm1(-reversion * years) / reversion;
  }

  private mean(years: number): number {
    return this.jumps.rate * this.jumps.size * this.decayedYears(years);
  }

  private deviation(years: number): number {
    return Math.sqrt(this.jumps.rate * this.jumps.size ** 2 * this.decayedYears(2 * years));
  }

  /** log E[exp(u Y)] = (λ/β) log((1 − uμ e^(−βτ)) / (1 − uμ)), for rate λ, size μ and reversion β. It needs uμ < 1. */
  private cumulant(years: number, u: number): number {
    const { rate, size, reversion } = this.jumps;
    const firstOrder = (u * size * this.decayedYears(years)) / (1 - u * size);
    const growth = reversion * firstOrder;
    return rate * (Math.abs(growth) < 1e-12 ? firstOrder : Math.log1p(growth) / reversion);
  }
}
