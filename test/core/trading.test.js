import fc from "fast-check";
import { backtest, dayOf, hedge, intrinsicSchedule, intrinsicValue } from "../../src/core";
import { resolveContract } from "../../src/core/contract/resolve";
import { deltaHedge } from "../../src/core/trading/deltaHedge";
import { quotedMarket } from "../../src/core/trading/products";
import { finish } from "../../src/core/work";
import {
  dailyCurve,
  expectNear,
  mixedCases,
  seeded,
  sometimes,
  START,
  steps,
  unlessRefused,
} from "../support/contracts";
import { economics, rateAt, replay } from "../support/conventions";
import { contract as HUB, curve as HUB_CURVE, model, typed } from "../support/henryHub";
import { call, records, refusal } from "../support/sheet";
import { sweep } from "../support/sweep";

const DAYS = 6;
const QUOTES = ["Trade in", "quotes"];
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const covers = ({ first, last }, t) => first <= START + t && START + t <= last;
const eachDay = (valueOn) => Array.from({ length: DAYS }, (_, t) => valueOn(t));
function delivered(products, trades) {
  const volumes = new Array(DAYS).fill(0);
  products.forEach(({ first, last }, k) => {
    for (let day = first; day <= last; day++) volumes[day - START] += trades[k];
  });
  return volumes;
}
const sequences = (values, length) =>
  length === 0 ? [[]] : sequences(values, length - 1).flatMap((start) => values.map((value) => [...start, value]));

const delivery = fc
  .tuple(fc.nat(DAYS - 1), fc.nat(3))
  .map(([first, length]) => ({ first: START + first, last: START + Math.min(first + length, DAYS - 1) }));
const randomProducts = fc.uniqueArray(
  fc
    .tuple(delivery, steps(0, 0.6, 0.2))
    .map(([days, spread]) => ({ ...days, price: 3, bid: 3 - spread / 2, ask: 3 + spread / 2 })),
  { minLength: 1, maxLength: 3, selector: ({ first, last }) => `${first} ${last}` },
);
const randomPositions = fc.array(
  fc.tuple(delivery, steps(-1, 1, 1)).map(([days, position]) => ({ ...days, position })),
  { maxLength: 1 },
);
const heldBy = (positions) =>
  delivered(
    positions,
    positions.map(({ position }) => position),
  );

describe("a plan in quotes", () => {
  test("in whole lots is the best of all trades, pays each product's spread, and delivers them", () => {
    const ratchets = [
      { inventory: 0, injectionRate: 2.5, withdrawalRate: 1.5 },
      { inventory: 3, injectionRate: 1.5, withdrawalRate: 2.5 },
    ];
    const terms = fc.record({
      startInventory: fc.nat(6),
      injectionFuel: steps(0, 0.2, 0.1),
      withdrawalFuel: steps(0, 0.2, 0.1),
      loss: sometimes(fc.constant(0.05)),
      interestRate: steps(0, 1, 0.5),
      maxWithdrawn: sometimes(fc.nat(5)),
      ratchets: sometimes(fc.constant(ratchets)),
      positions: randomPositions,
    });
    const somePrices = fc.array(steps(-2, 8, 0.5), { minLength: DAYS, maxLength: DAYS });
    let traded = 0;
    const check = (products, prices, more) => {
      const plain = {
        start: START,
        end: START + DAYS - 1,
        capacity: 6,
        injectionRate: 2.5,
        withdrawalRate: 2.5,
        ...more,
        ratchetType: more.ratchets && "step",
      };
      const [days, held] = [economics(plain, prices), heldBy(plain.positions)];
      const halfSpreads = products.map(
        (product) => (total(eachDay((t) => covers(product, t) * days[t].gas)) * (product.ask - product.bid)) / 2,
      );
      const spreadsOf = (trades) => total(trades.map((trade, k) => Math.abs(trade) * halfSpreads[k]));
      const valueOf = (trades) => {
        let [level, withdrawn, value] = [plain.startInventory, 0, -spreadsOf(trades)];
        for (const [t, volume] of delivered(products, trades).entries()) {
          const net = volume + held[t];
          const flow = net / (net > 0 ? 1 + plain.injectionFuel : 1 - plain.withdrawalFuel);
          if (flow > rateAt(days[t], "up", level) + 1e-9 || -flow > rateAt(days[t], "down", level) + 1e-9)
            return -Infinity;
          [level, withdrawn] = [days[t].kept * level + flow, withdrawn + Math.max(0, -flow)];
          if (level < -1e-9 || level > 6 + 1e-9 || withdrawn > plain.maxWithdrawn + 1e-9) return -Infinity;
          value -= flow * (flow > 0 ? days[t].buy : days[t].sell);
        }
        return value;
      };
      const best = Math.max(...sequences([0, 1, 2, 3, 4, 5, 6, -1, -2, -3, -4, -5, -6], products.length).map(valueOf));
      // A spread in the contract must not be paid on top of a product's own.
      const contract = { ...plain, bidAskSpread: 0.3, tradeIn: "quotes", lotSize: 1 };
      const curve = { ...dailyCurve(prices), quotes: products };
      const hedged = unlessRefused(() => hedge(contract, curve));
      expect(hedged === undefined).toBe(best === -Infinity);
      if (!hedged) return;
      const trades = hedged.map(({ trade }) => trade);
      const rows = intrinsicSchedule(contract, curve);
      expectNear(valueOf(trades), best, 1e-7 + 3e-5 * Math.abs(best));
      expectNear(total(rows.map((row) => row.presentValue)), valueOf(trades), 1e-7);
      delivered(products, trades).forEach((volume, t) => expectNear(rows[t].netPurchase, volume + held[t], 1e-8));
      expect(intrinsicValue({ ...contract, lotSize: undefined }, curve)).toBeGreaterThan(best - 1e-3);
      traded += trades.some((trade) => trade !== 0);
    };
    fc.assert(fc.property(randomProducts, somePrices, terms, check), seeded(sweep(30)));
    expect(traded).toBeGreaterThan(0.4 * sweep(30));
  });

  test.each([{ limits: true }, { ratchets: "step", negativePrices: true }])(
    "of single days is the plan in steps: %j",
    (kinds) => {
      const check = ({ contract, prices, curve }) => {
        const terms = { ...contract, bidAskSpread: 0 };
        const rows = unlessRefused(() => intrinsicSchedule({ ...terms, tradeIn: "quotes" }, curve));
        const best = unlessRefused(() => intrinsicValue(terms, curve));
        expect(rows === undefined).toBe(best === undefined);
        if (rows) expectNear(replay(terms, prices, rows), best, 1e-6 + 3e-5 * Math.abs(best));
      };
      fc.assert(fc.property(mixedCases(7, kinds), check), seeded(15));
    },
  );

  const SEASONS = [
    ["Delivery", "Bid", "Ask"],
    ["Sum24", 1.99, 2.01],
    ["Win24", 2.98, 3.02],
    ["Cal25", 2.9, 3.1],
  ];

  test("fills and empties evenly in seasons, and leaves out a product that runs past the end", () => {
    expect(records(call("HEDGE", HUB, SEASONS))).toEqual([
      {
        Product: "Sum24",
        Start: "2024-04-01",
        End: "2024-09-30",
        Price: 2,
        Trade: expect.closeTo(1e6 / 183, 6),
        Volume: expect.closeTo(1e6, 4),
      },
      {
        Product: "Win24",
        Start: "2024-10-01",
        End: "2025-03-31",
        Price: 3,
        Trade: expect.closeTo(-1e6 / 182, 6),
        Volume: expect.closeTo(-1e6, 4),
      },
    ]);
    expectNear(call("INTRINSIC", HUB, SEASONS, ...QUOTES), 1e6 * (2.98 - 2.01 - 0.04), 1e-5);
    // One more unit in store saves a summer purchase.
    expectNear(records(call("SCHEDULE", HUB, SEASONS, ...QUOTES, "Injection rate", 9000))[0].Trigger, 2.03, 1e-9);
  });

  test("delivers evenly over the hours of a day", () => {
    const short = [...QUOTES, "End", "2024-05-31", "Capacity", 90_000];
    const rows = records(call("SCHEDULE", HUB, HUB_CURVE, ...short, "Step", "hour"));
    for (const row of rows.slice(0, 720)) expectNear(row.Injection, 125, 1e-8);
    expectNear(total(rows.map((row) => row["Present value"])), call("INTRINSIC", HUB, HUB_CURVE, ...short), 1e-6);
  });

  test("sells what a swing takes", () => {
    const swing = Object.entries({
      Type: "swing",
      Start: "2024-04-01",
      End: "2025-03-31",
      Strike: 2.5,
      "Daily max": 10,
    });
    expect(records(call("HEDGE", swing, SEASONS)).map((row) => row.Trade)).toEqual([0, -10]);
    expect(records(call("HEDGE", swing, SEASONS, "Side", "sell")).map((row) => row.Trade)).toEqual([10, 0]);
  });

  test.each([
    [
      ["Valuation date", "2024-04-10", "End inventory", 1e6, "Injection rate", 4000],
      /End inventory of 1000000 .* at most 728000 .* covers 2024-04-10 to 2024-09-30/,
    ],
    [["End inventory", 1000, "Lot size", 2500], /whole lots.* End inventory of 1000 .* Lot size from 2500/],
    [
      [
        "Valuation date",
        "2024-04-10",
        "Positions",
        [
          ["Delivery", "Position"],
          ["2024-05", 7000],
        ],
      ],
      /Positions holds 7000 for 2024-05-01/,
    ],
    [["Min net injected per month", 1, "End inventory", 1e6, "Max injected per month", 1], /^End inventory of 1000000/],
  ])("says why there is none: %j", (pairs, message) => {
    expect(refusal("INTRINSIC", HUB, SEASONS, ...QUOTES, ...pairs)).toMatch(message);
  });

  test("is refused where it cannot be honoured, as CHECK predicts", () => {
    const message = refusal("VALUE", HUB, SEASONS, model, ...QUOTES);
    expect(message).toMatch(/honoured by INTRINSIC/);
    for (const id of ["TRIGGER", "SHADOW"]) expect(refusal(id, HUB, SEASONS, ...QUOTES)).toBe(message);
    const checked = Object.fromEntries(call("CHECK", HUB, SEASONS, model, ...QUOTES));
    expect([checked.Status, checked["Optimal engine"]]).toEqual(["OK", expect.stringContaining(message)]);
    expect(refusal("INTRINSIC", HUB, SEASONS, "Lot size", 100)).toMatch(/^Lot size applies to trades in quoted/);
  });
});

describe("a hedge of deltas", () => {
  const someDeltas = fc.array(steps(-2, 2, 0.13), { minLength: DAYS, maxLength: DAYS });
  const hedgeOf = (quotes, deltas, terms) => {
    const contract = {
      start: START,
      end: START + DAYS - 1,
      capacity: 1,
      injectionRate: 1,
      withdrawalRate: 1,
      ...terms,
    };
    const resolved = resolveContract(contract, dailyCurve(eachDay(() => 3)));
    return finish(deltaHedge(quotedMarket(resolved, quotes), Float64Array.from(deltas)));
  };
  const netDeltas = (products, trades, deltas, positions) =>
    delivered(products, trades).map((volume, t) => volume + heldBy(positions)[t] + deltas[t]);

  test("under a model sells each month's undiscounted delta, less what is held", () => {
    const pairs = ["End", "2024-06-30", "Capacity", 200_000, "Interest rate", 0.5, "Payment day", 25];
    const held = [
      "Positions",
      [
        ["Delivery", "Position"],
        ["2024-05", 100],
      ],
    ];
    const rows = records(call("HEDGE", HUB, HUB_CURVE, model, ...pairs, ...held));
    const valueWith = (month, shift) =>
      call(
        "VALUE",
        HUB,
        HUB_CURVE.map((row, k) => (k === month + 1 ? [row[0], row[1] + shift] : row)),
        model,
        ...pairs,
      );
    expect(rows).toHaveLength(3);
    rows.forEach((row, month) => {
      const discount = Math.exp((-0.5 * (dayOf(2024, 5 + month, 25) - dayOf(2024, 4, 1))) / 365);
      const delta = (valueWith(month, 0.01) - valueWith(month, -0.01)) / 0.02 / discount;
      expectNear(row.Volume + (month === 1 ? 3100 : 0), -delta, 1000);
    });
    const inLots = records(call("HEDGE", HUB, HUB_CURVE, model, ...pairs, ...held, "Lot size", 500, ...QUOTES));
    expect(inLots.map((row) => row.Trade)).toEqual(rows.map((row) => 500 * Math.round(row.Trade / 500) + 0));
  });

  test("leaves no net delta over any product, as least squares must", () => {
    const check = (products, deltas, positions) => {
      const net = netDeltas(products, hedgeOf(products, deltas, { positions }), deltas, positions);
      for (const product of products) expectNear(total(net.filter((_, t) => covers(product, t))), 0, 1e-8);
    };
    fc.assert(fc.property(randomProducts, someDeltas, randomPositions, check), seeded(60));
  });

  test("in lots fits as well as any whole trades", () => {
    const check = (products, deltas, positions) => {
      const errorOf = (trades) => total(netDeltas(products, trades, deltas, positions).map((net) => net ** 2));
      const trades = hedgeOf(products, deltas, { positions, lotSize: 1 });
      expect(trades.every(Number.isInteger)).toBe(true);
      const all = sequences([0, 1, 2, 3, 4, -1, -2, -3, -4], products.length);
      expect(errorOf(trades)).toBeLessThan(Math.min(...all.map(errorOf)) + 1e-9);
    };
    fc.assert(fc.property(randomProducts, someDeltas, randomPositions, check), seeded(40));
  });

  test.each([undefined, 1])("takes the cheapest of equal fits, with lots of %s", (lotSize) => {
    const product = (first, last, spread) => ({
      first: START + first,
      last: START + last,
      price: 3,
      bid: 3,
      ask: 3 + spread,
    });
    const tradesAt = (spread) =>
      hedgeOf([product(0, 2, 0.2), product(3, 5, 0.2), product(0, 5, spread)], [-2, -2, -2, -3, -3, -3], { lotSize });
    expect(tradesAt(0.1)).toEqual([0, 1, 2].map((trade) => expect.closeTo(trade, 9)));
    expect(tradesAt(0.3)).toEqual([2, 3, 0].map((trade) => expect.closeTo(trade, 9)));
  });
});

describe("a back-test in quotes", () => {
  const contract = { ...typed.contract, end: dayOf(2024, 9, 30), capacity: 200_000, valuationDate: dayOf(2024, 3, 1) };
  const monthly = (day, prices) => ({
    day,
    quotes: prices
      .map((price, k) => ({ first: dayOf(2024, 4 + k, 1), last: dayOf(2024, 5 + k, 1) - 1, price }))
      .filter(({ first }) => first > day),
  });
  const moves = fc.sample(fc.integer({ min: -300, max: 300 }), seeded(6 * 30));
  const history = Array.from({ length: 30 }, (_, week) =>
    monthly(
      contract.valuationDate + 7 * week,
      moves.slice(6 * week, 6 * week + 6).map((move, k) => 2 + k / 20 + move / 1000),
    ),
  );
  const inQuotes = (terms, curves = history) => backtest({ ...contract, tradeIn: "quotes", ...terms }, curves);

  test("without spreads starts from the value in steps, and earns about the same", () => {
    const [bySteps, byMonths] = [backtest(contract, history), inQuotes()];
    expectNear(byMonths[0].lockedIn, bySteps[0].lockedIn, 1e-6);
    const earned = (rows) => total(rows.map(({ gain }) => gain));
    expect(earned(bySteps)).toBeGreaterThan(100_000);
    expectNear(earned(byMonths), earned(bySteps), 0.01 * earned(bySteps));
  });

  test("never starts higher with a wider spread", () => {
    const starts = [0, 0.01, 0.05, 0.2, 2].map(
      (bidAskSpread) => inQuotes({ bidAskSpread }, history.slice(0, 1))[0].lockedIn,
    );
    starts.slice(1).forEach((value, k) => expect(value).toBeLessThan(starts[k]));
    expect(starts.at(-1)).toBe(0);
  });

  test("pays the spread on every change of hedge, and changes only if that pays", () => {
    const [first] = history.map(({ day }) => day);
    const curves = [
      [2, 2.1, 3],
      [2.1, 2.05, 3],
      [2.5, 2, 3],
    ].map((prices, k) => monthly(first + k, prices));
    const terms = { end: dayOf(2024, 6, 30), capacity: 90_000, bidAskSpread: 0.1 };
    // Moving the purchase from April to May trades 180,000, and so pays 9,000.
    expect(inQuotes(terms, curves).map(({ lockedIn, spreadsPaid }) => [lockedIn, spreadsPaid].map(Math.round))).toEqual(
      [
        [77_400, 9000],
        [77_400, 0],
        [77_400 + 45_000 - 9000, 9000],
      ],
    );
  });
});
