// Deals with independent values. A reference's `doubt` is its distance from the same on a coarser grid.
import { bachelierCall, blackCall } from "../../test/support/black";
import { bruteForce } from "../../test/support/bruteForce";
import { economics } from "../../test/support/conventions";
import { wholeDeal } from "../../test/support/deals";
import { raised } from "../../test/support/engines";
import { cached } from "./cache";

/** A deal's value by brute force. Its flows are listed at most once, and only if a value is not cached. */
export function valuer(contract) {
  let valueOn;
  return (...inputs) => cached([contract, inputs], () => (valueOn ??= bruteForce(contract))(...inputs));
}

/** Without money costs, a factor that neither reverts nor is correlated is a numeraire: it drops out of a store's value. */
function withNumeraire({ contract, prices, model }) {
  const free = { injectionCost: 0, withdrawalCost: 0, bidAskSpread: 0, carryCost: 0 };
  const store = { ...contract, ...free, ...(contract.endPrice && { endPrice: "spot" }) };
  const furtherFactors = [{ volatility: 0.4, meanReversion: 0 }];
  const visible = { ...model, ...(model.longTermMeanReversion === 0 && { longTermMeanReversion: 2 }) };
  return [{ ...visible, furtherFactors }, visible].map((own) => ({ contract: store, prices, model: own }));
}

/** A rate that is larger by a hair has almost the same value, but no grid of the product's fits it exactly. */
function offGrid(deal) {
  const rate = deal.contract.type === "swing" ? "dailyMax" : "injectionRate";
  return [{ ...deal, contract: { ...deal.contract, [rate]: deal.contract[rate] + 1e-6 } }, deal];
}

const LOGNORMAL_STORE = { isSwing: false, isNormal: false };

/**
 * Each has its name, its number of deals, the brute force's fineness and what `wholeDeal` draws. A last function makes
 * of that two deals of one value: the product's and the brute force's.
 */
const FAMILIES = [
  ["Plain", 30, 2, { factors: 1, days: [20, 120], rates: [1, 5], daysToFill: 20 }],
  ["Up to a year", 6, 1.5, { factors: 1, days: [200, 365], rates: [1, 3], daysToFill: 50 }],
  ["Rates of 23 to 59", 12, 2, { factors: 1, days: [12, 24], rates: [23, 59] }],
  ["Limits by period", 24, 2, { factors: 1, days: [14, 40], rates: [1, 4], limits: true }],
  ["Limits, rates of 7 to 17", 8, 1.5, { factors: 1, days: [14, 20], rates: [7, 17], limits: true, isSwing: false }],
  ["Limits, no exact grid", 12, 2, { factors: 1, days: [8, 16], rates: [3, 9], limits: true }, offGrid],
  ["Month-ahead strike", 6, 1, { factors: 1, days: [35, 50], rates: [1, 1], monthAhead: true }],
  ["Jumps", 10, 1.5, { factors: 1, days: [12, 30], rates: [1, 2], jumps: true }],
  ["Plain", 24, 1.4, { factors: 2, days: [15, 40], leads: [0, 20], rates: [1, 2] }],
  ["Limits by period", 8, 1.4, { factors: 2, days: [10, 18], leads: [0, 20], rates: [1, 2], limits: true }],
  ["Jumps", 3, 1, { factors: 2, days: [7, 9], leads: [0, 3], rates: [1, 1], jumps: true }],
  ["Plain", 14, 1, { factors: 3, days: [8, 13], leads: [0, 4], rates: [1, 1] }],
  [
    "One a numeraire",
    8,
    1.4,
    { factors: 2, days: [25, 50], leads: [0, 20], rates: [1, 2], ...LOGNORMAL_STORE },
    withNumeraire,
  ],
];

const COARSER = 0.75;

/** A time value of NaN means that the contract cannot be met. */
export function* bruteForceCases() {
  for (const [family, count, fineness, kind, twins] of FAMILIES) {
    const factors = kind.factors + (twins === withNumeraire ? 1 : 0);
    for (let seed = 0; seed < count; seed++) {
      const drawn = wholeDeal(`${family} ${factors} ${seed}`, kind);
      const [deal, { contract, prices, model }] = twins?.(drawn) ?? [drawn, drawn];
      const valueOn = valuer(contract);
      const [fine, coarse] = [1, COARSER].map((share) => valueOn(prices, model, share * fineness));
      const intrinsic = valueOn(prices);
      yield { family, factors, seed, deal, intrinsic, timeValue: fine - intrinsic, doubt: Math.abs(fine - coarse) };
    }
  }
}

/** A swing without totals is a strip of calls, or of puts for a seller, which have the same time value. */
export function* stripCases() {
  for (const [family, call] of Object.entries({ "Black strips": blackCall, "Bachelier strips": bachelierCall })) {
    for (let seed = 0; seed < 6; seed++) {
      const kind = {
        factors: 1,
        days: [30, 365],
        leads: [0, 200],
        rates: [1, 50],
        isSwing: true,
        isNormal: call !== blackCall,
      };
      const { contract, prices, model } = wholeDeal(`${family} ${seed}`, kind);
      const { start, valuationDate, strike, dailyMin, dailyMax } = contract;
      const timeValue = economics(contract, prices).reduce((sum, { gas }, t) => {
        const premium = call(prices[t], strike, start - valuationDate + t, model) - Math.max(0, prices[t] - strike);
        return sum + gas * (dailyMax - dailyMin) * premium;
      }, 0);
      const strip = { ...contract, totalMin: undefined, totalMax: undefined, shortfallPenalty: undefined };
      yield { family, factors: 1, seed, deal: { contract: strip, prices, model }, timeValue, doubt: 0 };
    }
  }
}

/** Of a month in the middle of each deal. */
export function* gammaCases() {
  for (const [factors, count, fineness, days] of [
    [1, 12, 3, [60, 100]],
    [2, 4, 1, [40, 45]],
  ]) {
    for (let seed = 0; seed < count; seed++) {
      const kind = {
        factors,
        days,
        leads: [5, 20],
        rates: [1, 4 - factors],
        daysToFill: 15,
        ...(factors > 1 && { isSwing: false }),
      };
      const deal = wholeDeal(`Gamma ${factors} ${seed}`, kind);
      const { contract, prices, model } = deal;
      const day = contract.start + (prices.length >> 1);
      const valueOn = valuer(contract);
      const at = (rise) => valueOn(raised(deal, rise, day).prices, model, fineness);
      if (at(0) === -Infinity) continue;
      // A share of the standard deviation of a spread over two weeks.
      const spreads = [
        [model.volatility, model.meanReversion],
        [model.longTermVolatility, model.longTermMeanReversion],
      ].map(([volatility, speed]) => {
        const variance = -Math.expm1((-2 * speed * (day - contract.valuationDate)) / 365) / (2 * speed);
        return volatility * Math.sqrt(variance) * -Math.expm1((-speed * 14) / 365) || 0;
      });
      const bump = 0.1 * Math.hypot(...spreads) * (model.distribution === "normal" ? 1 : 3);
      const [gamma, wider] = [bump, 2 * bump].map((size) => (at(size) - 2 * at(0) + at(-size)) / size ** 2);
      yield { factors, seed, deal, day, gamma, doubt: Math.abs(gamma - wider) };
    }
  }
}
