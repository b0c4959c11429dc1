// What must hold for any contract and model.
import { expectBetween } from "../support/bounds";
import { expectNear, START, unlessRefused } from "../support/contracts";
import { economics, rateAt, termOn } from "../support/conventions";
import { mixedDeal } from "../support/deals";
import { decision, greeks, intrinsic, lsmc, profile, raised, rolling, summary } from "../support/engines";
import { sweep } from "../support/sweep";
import { limitsOf } from "../support/wholeFlows";

/** The refusals that a contract which can be met may get. */
const KNOWN_REFUSALS = /keeps only one running total|Least squares cannot honour a month-ahead/;
/** In money, on values of about 10. */
const ROUNDING = 1e-6;
/** For what must hold to rounding on any grid. */
const FAST = { accuracy: "fast" };

/** Tests `check` on so many deals that can be met. */
function property(name, count, kind, check) {
  const seeds = Array.from({ length: sweep(count) }, (_, k) => k);
  test.each(seeds)(`${name} (%i)`, (seed) => {
    for (let draw = 0; ; draw++) {
      const deal = mixedDeal(`${name} ${seed} ${draw}`, kind);
      if (unlessRefused(() => intrinsic(deal)) === undefined) continue;
      try {
        return check(deal);
      } catch (error) {
        if (KNOWN_REFUSALS.test(error.message)) continue;
        throw new Error(`${error.message}\n${JSON.stringify(deal)}`, { cause: error });
      }
    }
  });
}

const withTerms = (deal, terms) => ({ ...deal, contract: { ...deal.contract, ...terms } });
const withModel = (deal, terms) => ({ ...deal, model: { ...deal.model, ...terms } });
const errorOf = (...summaries) => summaries.reduce((sum, { numericalError }) => sum + numericalError, ROUNDING);

/** The terms, with each number multiplied whose name matches, in tables too. */
function scaled(terms, names, factor) {
  const entries = Object.entries(terms).map(([key, value]) => {
    if (Array.isArray(value) && key !== "correlations") return [key, value.map((row) => scaled(row, names, factor))];
    return [key, typeof value === "number" && names.test(key === "value" ? terms.term : key) ? value * factor : value];
  });
  return Object.fromEntries(entries);
}

describe("factors", () => {
  property("may be typed in any order", 4, { factors: 2, jumps: false }, (deal) => {
    const { volatility, meanReversion, longTermVolatility, longTermMeanReversion } = deal.model;
    const swapped = withModel(deal, {
      volatility: longTermVolatility,
      meanReversion: longTermMeanReversion,
      longTermVolatility: volatility,
      longTermMeanReversion: meanReversion,
    });
    expectNear(summary(swapped, FAST).value, summary(deal, FAST).value, ROUNDING);
  });

  property("may be split in two", 4, { factors: 1 }, (deal) => {
    const { volatility, meanReversion } = deal.model;
    // 3² + 5² + 2 × 0.5 × 3 × 5 = 7².
    const part = { volatility: (5 / 7) * volatility, meanReversion, correlations: [0.5] };
    const split = withModel(deal, { volatility: (3 / 7) * volatility, furtherFactors: [part] });
    expectNear(summary(split, FAST).value, summary(deal, FAST).value, ROUNDING);
  });
});

describe("the value", () => {
  property("scales with volumes", 6, {}, (deal) => {
    const volumes = /capacity|inventory|(injection|withdrawal)Rate|^(min|max|daily|total|fixedFee)/i;
    const [small, large] = [deal, { ...deal, contract: scaled(deal.contract, volumes, 13_700) }].map((own) =>
      summary(own),
    );
    expectNear(large.value / 13_700, small.value, errorOf(small));
  });

  property("scales with prices", 6, {}, (deal) => {
    const { contract, prices, model } = deal;
    const dear = {
      ...deal,
      contract: scaled(contract, /Cost|Spread|endPrice|strike|Penalty|fixedFee/, 29.3),
      prices: prices.map((price) => 29.3 * price),
      model: model.distribution === "normal" ? scaled(model, /volatility|jumpSize/i, 29.3) : model,
    };
    const cheap = summary(deal);
    expectNear(summary(dear).value / 29.3, cheap.value, errorOf(cheap));
  });

  property("of a forced flow can be subtracted", 5, { isSwing: true }, (deal) => {
    const { contract, prices } = deal;
    const more = 40.7;
    const added = (term, days) => contract[term] !== undefined && { [term]: contract[term] + more * days };
    const forced = withTerms(deal, {
      ...added("dailyMin", 1),
      ...added("dailyMax", 1),
      ...added("totalMin", prices.length),
      ...added("totalMax", prices.length),
      ...added("minTakenPerWeek", 7),
      ...added("maxTakenPerWeek", 7),
      changes: contract.changes?.map((row) => ({ ...row, value: row.value + more * (row.to - row.from + 1) })),
    });
    const [free, bound] = [summary(deal), summary(forced)];
    expectNear(bound.timeValue, free.timeValue, errorOf(free, bound));
  });

  property("rises from intrinsic through rolling and optimal to the upper bound", 8, {}, (deal) => {
    const [best, rolled] = [summary(deal), rolling(deal, { paths: 200 })];
    expect(rolled.timeValue).toBeGreaterThanOrEqual(-4 * rolled.standardError - ROUNDING);
    expect(rolled.value).toBeLessThanOrEqual(best.value + errorOf(best) + 4 * rolled.standardError);
    if (deal.contract.strike === "month-ahead") return;
    const fitted = lsmc(deal, { paths: 200, accuracy: "fast" });
    expect(fitted.value).toBeLessThanOrEqual(best.value + errorOf(best) + 4 * fitted.standardError);
    expect(best.value).toBeLessThanOrEqual(fitted.upperBound + errorOf(best) + 4 * fitted.upperBoundError);
  });

  test.each(["optimal", "rolling", "lsmc", "analytic"])("by %s falls by a fixed fee and no more", (method) => {
    const contract = { start: START, end: START + 5, capacity: 2, injectionRate: 1, withdrawalRate: 1 };
    const deal = { contract, prices: [3, 3.1, 3, 2.9, 3, 3.1], model: { volatility: 1, meanReversion: 30 } };
    const [free, charged] = [0, 5].map((fixedFee) => summary(withTerms(deal, { fixedFee }), { method, paths: 100 }));
    expect(free.timeValue).toBeGreaterThan(0);
    expectNear(charged.value, free.value - 5, ROUNDING);
  });

  property("never falls with a looser limit", 4, { limits: true }, (deal) => {
    const tight = summary(deal);
    for (const [names, factor] of [
      [/^max|totalMax/, 1.13],
      [/^min(Net|Taken|Inventory)|totalMin/, 0.8],
      [/^capacity|(injection|withdrawal)Rate|dailyMax/, 1.07],
    ]) {
      const loose = summary({ ...deal, contract: scaled(deal.contract, names, factor) });
      expect(loose.value).toBeGreaterThanOrEqual(tight.value - errorOf(tight, loose));
    }
  });
});

describe("the best policy", () => {
  property("has Greeks that match differences of the value", 6, {}, (deal) => {
    const { contract, model, prices } = deal;
    const { months, total } = greeks(deal);
    const { value, timeValue } = summary(deal);
    const rate = contract.dailyMax ?? Math.max(contract.injectionRate, contract.withdrawalRate);
    // The value is convex in the prices, so each delta lies between the slopes on its two sides.
    for (const { day, delta } of [...months, total]) {
      const [down, up] = [-0.01, 0.01].map((rise) => (summary(raised(deal, rise, day)).value - value) / rise);
      expectNear(delta, (down + up) / 2, Math.abs(up - down) / 2 + 0.01 * rate * prices.length);
    }
    const bump = 0.05 * model.volatility;
    const [calm, wild] = [-bump, bump].map((rise) => summary(withModel(deal, { volatility: model.volatility + rise })));
    const vega = (0.01 * (wild.value - calm.value)) / (2 * bump);
    expectNear(total.vega, vega, 0.03 * Math.abs(vega) + (0.01 * errorOf(calm, wild)) / bump + 1e-5 * timeValue);
  });

  property("keeps every limit", 5, {}, (deal) => {
    const { contract, prices } = deal;
    const within = (volume, low, high) => expectBetween(volume, low - 1e-3, high + 1e-3);
    const rows = profile(deal, { by: "step" });
    for (const { from, to, injected, withdrawn, min, max, penalty } of limitsOf(contract)) {
      const counted = rows.slice(from - contract.start, to - contract.start + 1);
      const total = counted.reduce((sum, row) => sum + injected * row.injection + withdrawn * row.withdrawal, 0);
      within(total, penalty < Infinity ? -Infinity : min, max);
    }
    if (contract.type === "swing")
      return rows.forEach((row) => within(row.withdrawal, contract.dailyMin, contract.dailyMax));
    let held = contract.startInventory;
    economics(contract, prices).forEach((day, t) => {
      const { injection, withdrawal, inventory, p5, p95 } = rows[t];
      within(injection, ...day.injection);
      within(withdrawal, ...day.withdrawal);
      held = day.kept * held + injection - withdrawal;
      within(inventory, held, held);
      for (const level of [inventory, p5, p95]) within(level, ...day.inventory);
    });
    within(held, contract.endInventory ?? 0, contract.endInventory ?? Infinity);
  });

  property("acts today as its own trigger says", 8, {}, (deal) => {
    const { contract, prices } = deal;
    const { flow, injectBelow, withdrawAbove } = decision(deal);
    const [price] = prices;
    const [day] = economics(contract, prices);
    const [least, most] =
      contract.type === "swing"
        ? [-contract.dailyMax, -termOn(contract, "dailyMin", contract.start)]
        : [-rateAt(day, "down", contract.startInventory), rateAt(day, "up", contract.startInventory)];
    expectNear(flow, (least + most) / 2, (most - least) / 2 + ROUNDING);
    // A seller's triggers are mirrored. With crossed prices or jumps in the rates a trigger is only a local slope.
    if (contract.side === "sell" || contract.ratchets || day.buy < day.sell) return;
    if (flow > Math.max(0, least) + ROUNDING) expect(price).toBeLessThanOrEqual(injectBelow + ROUNDING);
    if (flow < Math.min(0, most) - ROUNDING) expect(price).toBeGreaterThanOrEqual(withdrawAbove - ROUNDING);
    if (contract.type !== "swing" && flow === 0)
      expectNear(price, (injectBelow + withdrawAbove) / 2, (withdrawAbove - injectBelow) / 2 + ROUNDING);
  });
});
