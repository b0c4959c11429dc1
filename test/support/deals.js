// Seeded random contracts, each with its daily prices and a model. Some cannot be met.
import seedrandom from "seedrandom";
import { PERIODS } from "./wholeFlows";

const NEW_YEAR = Date.UTC(2026, 0, 1) / 864e5;

function diceOf(seed) {
  const next = seedrandom(String(seed));
  const whole = (least, most) => least + Math.floor((most - least + 1) * next());
  return {
    whole,
    real: (least, most) => Number((least + (most - least) * next()).toPrecision(3)),
    pick: (...options) => options[whole(0, options.length - 1)],
    /** Some terms, with a probability. */
    maybe: (chance, terms) => (next() < chance ? terms : {}),
  };
}

/** A wave, a staircase or a flat curve around 3, with or without noise. */
function randomPrices({ real, pick, whole }, days) {
  const [height, period, phase, noise] = [
    pick(0, 0.05, 0.2, 0.6),
    real(0.5, 2) * days,
    real(0, 6),
    pick(0, 0, 0.02, 0.1),
  ];
  const stair = pick(1, whole(5, 15));
  return Array.from({ length: days }, (_, t) =>
    Number(
      (3 + height * Math.sin(phase + (2 * Math.PI * (t - (t % stair))) / period) + noise * real(-1, 1)).toFixed(3),
    ),
  );
}

function randomModel({ real, pick, maybe }, { factors, jumps, isNormal }) {
  const unit = isNormal ? 3 : 1;
  const fast = [unit * real(0.3, 1.5), pick(real(1, 8), real(8, 40), real(40, 120))];
  const slow = [unit * real(0.1, 0.6), pick(0, 0, real(0.2, 5))];
  const [first, second] = factors > 1 ? pick([fast, slow], [fast, slow], [slow, fast]) : [fast];
  const further = { volatility: unit * real(0.2, 0.8), meanReversion: real(5, 25), correlations: [real(-0.3, 0.3)] };
  return {
    volatility: first[0],
    meanReversion: first[1],
    ...(second && { longTermVolatility: second[0], longTermMeanReversion: second[1] }),
    ...(second && maybe(0.7, { correlation: real(-0.6, 0.7) })),
    ...(factors > 2 && pick({ seasonalVolatility: unit * real(0.2, 1) }, { furtherFactors: [further] })),
    ...(jumps && { jumpRate: real(4, 40), jumpSize: unit * real(0.08, 0.35), jumpReversion: real(30, 300) }),
    ...(isNormal && { distribution: "normal" }),
  };
}

function randomSpan({ whole }, start, days, longest) {
  const from = start + whole(1, days - 2);
  return { from, to: Math.min(start + days - 1, from + whole(0, longest)) };
}

function randomStore(dice, start, days, { rates: [slowest, fastest], limits, daysToFill = 7 }) {
  const { whole, real, pick, maybe } = dice;
  const rate = () => whole(slowest, fastest);
  const [injectionRate, withdrawalRate] = [rate(), rate()];
  const capacity = whole(2 * fastest, Math.max(3, Math.min(daysToFill, Math.floor(days / 4))) * fastest);
  const startInventory = pick(0, 0, whole(0, capacity));
  const ratchets = [0, whole(1, capacity >> 1), whole((capacity >> 1) + 1, capacity - 1)].map((inventory) => ({
    inventory,
    injectionRate: rate(),
    withdrawalRate: rate(),
  }));
  const dated = (term, value, longest) => ({ ...randomSpan(dice, start, days, longest), term, value });
  const changes = [
    dated("minInventory", whole(1, capacity >> 1), 0),
    dated("capacity", whole(capacity >> 1, capacity), 3),
    dated(pick("injectionRate", "withdrawalRate"), 0, 5),
    dated(pick("minInjection", "minWithdrawal"), whole(1, slowest), 2),
  ].filter(() => real(0, 1) < 0.2);
  const weekly = 7 * whole(Math.ceil(slowest / 4), Math.ceil(fastest / 2));
  const total = whole(capacity >> 1, 2 * capacity);
  const limit = pick(
    { [pick("maxInjected", "maxWithdrawn")]: total },
    { maxInjected: total, maxWithdrawn: whole(capacity >> 1, 2 * capacity) },
    { [pick("maxInjectedPerWeek", "maxWithdrawnPerWeek")]: weekly },
    { [pick("maxNetInjectedPerWeek", "maxNetWithdrawnPerWeek")]: weekly },
    { changes: [...changes, dated(pick("maxInjected", "maxWithdrawn", "maxNetInjected"), rate(), 12)] },
    { changes: [...changes, dated(pick("minNetInjected", "minNetWithdrawn"), rate(), 12)] },
  );
  return {
    ...{ capacity, startInventory, injectionRate, withdrawalRate, changes },
    ...pick({ endInventory: 0 }, { endInventory: startInventory }, { endPrice: pick("spot", 3) }, {}),
    ...(capacity < 200 &&
      maybe(0.3, { ratchetType: "step", ratchets, injectionRate: fastest, withdrawalRate: fastest })),
    ...maybe(0.5, { injectionCost: real(0, 0.05), withdrawalCost: real(0, 0.05) }),
    ...maybe(0.3, { injectionFuel: real(0, 0.02), withdrawalFuel: real(0, 0.01) }),
    ...maybe(0.2, { bidAskSpread: real(0, 0.04) }),
    ...maybe(0.2, { carryCost: real(0, 0.002) }),
    ...(limits && limit),
  };
}

function randomSwing(dice, start, days, { rates: [slowest, fastest], limits, monthAhead }) {
  const { whole, real, pick, maybe } = dice;
  const choice = whole(slowest, fastest);
  const dailyMin = pick(0, 0, whole(1, 4 * choice));
  const share = (length, least, most) => Math.round(length * (dailyMin + choice * real(least, most)));
  const span = randomSpan(dice, start, days, 12);
  const length = span.to - span.from + 1;
  const limit = pick(
    { maxTakenPerWeek: 7 * Math.max(dailyMin + 1, share(1, 0.5, 0.8)) },
    { minTakenPerWeek: 7 * Math.max(1, share(1, 0.2, 0.5)) },
    { changes: [{ ...span, term: "totalMax", value: share(length, 0.3, 0.7) }] },
    { changes: [{ ...span, term: "totalMin", value: share(length, 0.3, 0.7) }] },
  );
  const totals = { totalMin: share(days, 0.15, 0.5), totalMax: share(days, 0.5, 0.85) };
  const chosen = { ...pick(totals, totals, { totalMax: share(days, 0.1, 0.6) }), ...(limits && limit) };
  const hasMin = chosen.totalMin || chosen.minTakenPerWeek;
  return {
    type: "swing",
    ...(monthAhead ? { strike: "month-ahead", strikePremium: pick(0, real(-0.1, 0.1)) } : { strike: real(2.7, 3.3) }),
    ...{ dailyMin, dailyMax: dailyMin + choice, ...chosen },
    ...maybe(0.25, { side: "sell" }),
    ...(hasMin && maybe(0.4, { shortfallPenalty: real(0.02, 0.5) })),
  };
}

/** A deal in whole volumes, which brute force can value. `days`, `leads` and `rates` are ranges. */
export function wholeDeal(seed, kind) {
  const dice = diceOf(seed);
  const { whole, real, pick, maybe } = dice;
  const { leads = [0, 40], monthAhead, isSwing = monthAhead || real(0, 1) < 0.4, isNormal = real(0, 1) < 0.25 } = kind;
  const days = whole(...kind.days);
  const anyDay = NEW_YEAR + whole(0, 364);
  const start = monthAhead ? PERIODS.Month(anyDay)[0] : anyDay;
  const contract = {
    ...{ start, end: start + days - 1, valuationDate: start - pick(leads[0], whole(...leads)) },
    ...(isSwing ? randomSwing : randomStore)(dice, start, days, kind),
    ...maybe(0.5, { interestRate: real(0.01, 0.15) }),
    ...maybe(0.2, { paymentDay: whole(1, 31) }),
  };
  return { contract, prices: randomPrices(dice, days), model: randomModel(dice, { ...kind, isNormal }) };
}

/** A short deal that mixes all terms, with volumes that no grid fits. One with many states is valued "fast". */
export function mixedDeal(seed, kind = {}) {
  const { real, pick, maybe, whole } = diceOf(`mixed ${seed}`);
  const chosen = {
    ...{ days: [5, 12], rates: [2, 9], factors: pick(1, 1, 1, 2, 2, 3) },
    ...{ jumps: real(0, 1) < 0.15, limits: real(0, 1) < 0.35, monthAhead: real(0, 1) < 0.12 },
    ...kind,
  };
  const { contract, prices, model } = wholeDeal(seed, chosen);
  const days = prices.length;
  const fee = maybe(0.3, { [pick("fixedFee", "fixedFeePerMonth")]: real(0.1, 2) });
  // Around 0, where a store's prices cross.
  const fall = model.distribution === "normal" ? pick(0, 3, 4) : 0;
  const terms =
    contract.type === "swing"
      ? {
          ...maybe(0.6, { dailyMax: contract.dailyMax + real(0.1, 0.9) }),
          ...(!chosen.monthAhead && { strike: contract.strike - fall }),
          // The next month then starts within the contract.
          ...(chosen.monthAhead && maybe(0.7, moved(contract, -whole(1, days - 1)))),
        }
      : {
          ...maybe(0.6, {
            injectionRate: contract.injectionRate + real(0.1, 0.9),
            capacity: contract.capacity + real(0, 1),
          }),
          ...maybe(0.3, { loss: real(0.0005, 0.01) }),
          ...(contract.ratchets && { ratchetType: pick("linear", "step") }),
        };
  const states = chosen.factors + chosen.jumps + chosen.monthAhead + 2 * chosen.limits;
  return {
    contract: { ...contract, ...terms, ...fee },
    prices: prices.map((price) => price - fall),
    model,
    accuracy: states > 2 ? "fast" : "normal",
  };
}

/** The dates of a contract so many days later, valued in the month before its start. */
function moved({ start, end, changes = [] }, days) {
  return {
    start: start + days,
    end: end + days,
    valuationDate: PERIODS.Month(start + days)[0] - 3,
    changes: changes.map((change) => ({ ...change, from: change.from + days, to: change.to + days })),
  };
}
