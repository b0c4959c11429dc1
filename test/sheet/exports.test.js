import fc from "fast-check";
import { clockTime, isoDate } from "../../src/core/market/calendar";
import { SEMICOLON_MARK, toRange } from "../../src/sheet/cells";
import { readCurve } from "../../src/sheet/read/curve";
import { splitFields } from "../../src/sheet/read/fields";
import { readHistory } from "../../src/sheet/read/history";
import { Notes } from "../../src/sheet/read/notes";
import { clockChangesIn, EXPORTS, intervals } from "../support/exports";
import { call, refusal } from "../support/sheet";
import { sweep } from "../support/sweep";
import { grid, runs, said, store } from "./reading";

const DAY = 86_400_000;
const KEYS = { "Price column": "priceColumn", Filter: "filter", Stamps: "stamps" };
const count = (length) => Array.from({ length }, (_, k) => k + 1);
const priceOf = (k) => (3000 + ((k * 7919) % 5003)) / 100;

/** An export of the day at this time and, if the layout allows, of the day before it. */
function exported(layout, time) {
  const days = layout.oneDay ? 1 : 2;
  const rows = intervals(layout, isoDate(time / DAY - days + 1), days, priceOf);
  const { pairs = [], zone } = layout;
  const terms = Object.fromEntries(pairs.flatMap((label, k) => (k % 2 ? [] : [[KEYS[label], String(pairs[k + 1])]])));
  if (rows[0].start.day <= 12) terms.dateOrder = /America|GMT/.test(zone) ? "mdy" : "dmy";
  return { rows, terms, range: toRange(splitFields(layout.write(rows))) };
}

const slotsOf = (range, terms, notes = new Notes()) =>
  [...readCurve(range, terms, notes).intraday]
    .sort(([a], [b]) => a - b)
    .flatMap(([day, slots]) =>
      typeof slots === "string" ? [] : slots.map((slot) => `${isoDate(day)} ${clockTime(slot.minute)} ${slot.price}`),
    );

describe.each(Object.entries(EXPORTS))("an export with %s", (_, layout) => {
  test("gives every interval its price, in summer and where clocks change", () => {
    for (const time of [Date.UTC(2026, 6, 20), ...clockChangesIn(layout.zone)]) {
      const [{ rows, terms, range }, notes] = [exported(layout, time), new Notes()];
      const slots = slotsOf(range, terms, notes);
      const expected = rows.map(({ start, price }) => `${start.iso} ${price}`);
      // Numbers alone do not say at which hour a clock changes.
      const prices = (texts) => texts.map((text) => text.split(" ").toSpliced(1, 1).join());
      if ((rows.length * layout.minutes) % 1440 === 0) expect(slots).toEqual(expected);
      else expect(prices(slots)).toEqual(prices(expected));
      expect(notes.warnings).toEqual([]);
    }
  });

  test("is a spot history too", () => {
    const { rows, terms, range } = exported(layout, Date.UTC(2026, 0, 20));
    const spot = readHistory(range, terms, 2, new Notes()).spot.map(
      ({ day, minute, price }) => `${isoDate(day)} ${clockTime(minute)} ${price}`,
    );
    expect(spot.sort()).toEqual(rows.map(({ start, price }) => `${start.iso} ${price}`));
  });
});

describe("exports that are damaged", () => {
  const samples = Object.values(EXPORTS)
    .filter(({ minutes }) => minutes >= 30)
    .map((layout) => exported(layout, Date.UTC(2026, 0, 20)));
  const read = (reader) => {
    try {
      return reader();
    } catch (error) {
      if (error.name !== "InputError" || /undefined|NaN|\[object/.test(error.message)) throw error;
      return [];
    }
  };

  test("by lost rows give the right price or none", () => {
    const property = fc.property(
      fc.constantFrom(...samples),
      fc.nat(),
      fc.nat(3),
      ({ rows, terms, range }, at, more) => {
        // The first rows hold the header, the last shows where stamps end, and a title dates the rows under it.
        const lost = range.toSpliced(5 + (at % Math.max(range.length - 10, 1)), more + 1);
        const right = new Set(rows.map(({ start, price }) => `${start.iso} ${price}`));
        expect(read(() => slotsOf(lost, terms)).filter((slot) => !right.has(slot))).toEqual([]);
      },
    );
    fc.assert(property, { seed: 4, numRuns: sweep(200) });
  });

  test("by stray cells give prices or a refusal", () => {
    const stray = fc.constantFrom(
      null,
      0,
      25,
      1e9,
      0.5,
      46042,
      "H1",
      "3B",
      "24:00",
      "null",
      "Bid",
      "UTC",
      "2026-01-21",
      "Total",
    );
    const edits = fc.array(fc.tuple(fc.oneof(fc.nat(4), fc.nat()), fc.nat(7), stray), { maxLength: 3 });
    const property = fc.property(fc.constantFrom(...samples), edits, ({ terms, range }, changes) => {
      const copy = range.map((row) => [...row]);
      for (const [row, place, cell] of changes) copy[row % copy.length][place] = cell;
      const notes = new Notes();
      const prices = read(() => [...readCurve(toRange(copy), terms, notes).prices]);
      read(() => readHistory(toRange(copy), terms, 2, new Notes()));
      expect(prices.filter((price) => Math.abs(price) === Infinity)).toEqual([]);
      expect(JSON.stringify([notes.assumptions, notes.warnings, notes.reading?.()])).not.toMatch(/undefined|NaN/);
    });
    fc.assert(property, { seed: 4, numRuns: sweep(250) });
  });
});

const hours = (date, row) => count(24).map((hour) => [date, ...row(hour)]);
const slotPrices = (rows, terms = {}) => slotsOf(toRange(rows), terms).map((slot) => Number(slot.split(" ")[2]));

describe("a period's number", () => {
  const stamped = (hour) => [`2026-06-10 ${hour - 1}:00`, hour, hour + 0.5];

  test.each(["Time|Settlement period|Value", "Time|Settlement|Price", "Time||"])(
    "is not the price under %s",
    (header) => {
      expect(slotPrices([header.split("|"), ...count(24).map(stamped)])).toEqual(count(24).map((hour) => hour + 0.5));
    },
  );

  test("is not a row's number that runs on through the days", () => {
    const rows = count(48).map((k) => [k, k > 24 ? "2026-06-11" : "2026-06-10", ((k - 1) % 24) / 24, 5.5]);
    expect(runs(rows)).toEqual(["2026-06-10..2026-06-11 5.5"]);
  });

  test("is no price even where there is no other", () => {
    expect(
      refusal("CURVE", [["Time", "Settlement period"], ...count(24).map((hour) => stamped(hour).slice(0, 2))]),
    ).toMatch(/does not say which/);
  });

  test("that could be the price is refused, with both columns", () => {
    const rows = grid("Delivery|Settlement block|Price", "Apr-26|3|2.5", "May-26|7|3.5");
    expect(refusal("CURVE", rows)).toMatch(/"Settlement block", "Price".*Price column/);
  });

  test("is read by how many the day has, on each day of a market that moves to quarter hours", () => {
    const rows = [...hours("2025-09-30", (hour) => [hour, 5]), ...count(96).map((k) => ["2025-10-01", k, 7])];
    expect(slotPrices(rows)).toEqual([...Array(24).fill(5), ...Array(96).fill(7)]);
  });

  test("does not make hours of half a day of half hours", () => {
    const day = (date, priced) => count(48).map((k) => [date, k, k <= priced ? 5.5 : null]);
    const header = ["Date", "Period", "Price"];
    expect(refusal("CURVE", [header, ...day("2026-06-10", 24)])).toMatch(/12:00 is missing/);
    expect(runs([header, ...day("2026-06-10", 48), ...day("2026-06-11", 24).slice(0, 24)])).toEqual(["2026-06-10 5.5"]);
  });
});

describe("stamps", () => {
  const ending = count(48).map((hour) => [46183 + hour / 24, hour]);
  const june10 = store("2026-06-10", "2026-06-10");

  test("are taken as Stamps says", () => {
    expect(runs(ending)).toEqual(["2026-06-10 12.5", "2026-06-11 36.5"]);
    expect(runs(ending, "Stamps", "start")).toEqual(["2026-06-11 35.5"]);
    expect(runs(ending.slice(0, 30), "Stamps", "end")).toEqual(["2026-06-10 12.5"]);
  });

  test("count the rows without a price, and warn where only one end speaks for ends", () => {
    expect(runs(ending.map(([time, hour]) => [time, hour > 30 ? null : hour]))).toEqual(["2026-06-10 12.5"]);
    expect(said("Warning", june10, ending.slice(0, 47))).toMatch(/open at 01:00.*Stamps/);
    expect(said("Warning", june10, [["Jun-26", 2]], null, "Stamps", "end")).toMatch(/Stamps has no effect/);
  });

  test("under a gas day's date run on past midnight", () => {
    const gasDay = (date, first) => hours(date, (hour) => [`${(hour + 5) % 24}:00`, first + hour]);
    expect(slotPrices([...gasDay("2026-06-10", 0), ...gasDay("2026-06-11", 24)])).toEqual(count(24).map((k) => 18 + k));
  });

  test("of whole days and months in UTC give way to their local dates, and keep their ends", () => {
    const days = grid(
      "HourUTC|HourDK|Price",
      "2026-01-14 23:00|2026-01-15 00:00|1",
      "2026-01-15 23:00|2026-01-16 00:00|2",
    );
    expect(runs(days)).toEqual(["2026-01-15 1", "2026-01-16 2"]);
    const quarters = grid(
      "Start|End|First day|Price",
      "2025-12-31T23:00Z|2026-03-31T22:00Z|2026-01-01|1",
      "2026-03-31T22:00Z|2026-06-30T22:00Z|2026-04-01|2",
    );
    expect(runs(quarters)).toEqual(["2026-01-01..2026-03-31 1", "2026-04-01..2026-06-30 2"]);
  });

  test("on two clocks, neither of them UTC, are refused", () => {
    const rows = count(22).map((hour) => [`2026-06-10 ${hour}:00`, `2026-06-10 ${hour + 1}:00`, 5]);
    expect(refusal("CURVE", [["Time (CET)", "Time (EET)", "Price"], ...rows])).toMatch(
      /"Time \(CET\)" and "Time \(EET\)"/,
    );
  });
});

test.each([
  ["padding that arrives as 0", [[0, 46183, 46184, 0], ...count(24).map((hour) => [hour, 1.5, 2.5, 0])]],
  ["the same across", [[0, ...count(24), 0], ...[1, 2].map((day) => [46182 + day, ...Array(24).fill(day + 0.5), 0])]],
  [
    "a volume under each day",
    [
      ...grid("|2026-06-10||2026-06-11|", "Hour|Volume|Price|Volume|Price"),
      ...count(24).map((hour) => [hour, 7, 1.5, 8, 2.5]),
    ],
  ],
])("a table of days against hours is read with %s", (_, rows) => {
  expect(runs(rows)).toEqual(["2026-06-10 1.5", "2026-06-11 2.5"]);
});

describe("the day in the title", () => {
  const table = (...titles) => [...grid(...titles), ["Hour", "Price"], ...count(24).map((hour) => [hour, 2.5])];

  test("is the day of delivery, not that of trading", () => {
    expect(runs(table("Auction of 9 June 2026", "Delivery day: 10 June 2026"))).toEqual(["2026-06-10 2.5"]);
    expect(runs(table("Results for June 10| 2026", "Published|2026-06-09"))).toEqual(["2026-06-10 2.5"]);
    expect(refusal("CURVE", table("Trade date|2026-06-09"))).toMatch(/not its date/);
    expect(refusal("CURVE", table("Prices 2026-06-09", "Area 2026-06-10"))).toMatch(/"2026-06-09" or of "2026-06-10"/);
  });

  test("keeps hours priced at 0, and counts periods without a price", () => {
    const day = (periods, price) => [["Delivery 2026-06-10"], ...count(periods).map((k) => [k, price(k)])];
    expect(slotPrices(day(24, (k) => (k < 3 ? 0 : 2.5)))).toEqual([0, 0, ...Array(22).fill(2.5)]);
    expect(
      refusal(
        "CURVE",
        day(48, (k) => (k > 24 ? null : 2.5)),
      ),
    ).toMatch(/12:00 is missing/);
  });

  test("does not make hours of numbered months", () => {
    const months = count(24).map((k) => [k, isoDate(Date.UTC(2026, k + 5) / DAY).slice(0, 7), 2.5]);
    expect(runs([["Prices 2026-06-10"], ...months])).toEqual(["2026-07-01..2028-06-30 2.5"]);
  });
});

describe("a delivery in the product's name", () => {
  const traded = (...names) => [
    ["Trading day", "Contract", "Close"],
    ...names.map((name, k) => [`0${6 + k}.08.2026`, name, k + 1]),
  ];

  test.each([
    ["XY VTP DA 2026-08-07", "XY VTP WE 2026-08-08/09"],
    ["THE_DA_20260807", "THE_WE_20260808"],
    ["TTF Day Ahead 07.08.2026", "TTF Weekend 08.08.2026"],
  ])("counts before the trade date: %s", (...names) => {
    expect(runs(traded(...names))).toEqual(["2026-08-07 1", "2026-08-08..2026-08-09 2"]);
  });

  test("is refused if it cannot be read, and a trade date alone earns a warning", () => {
    expect(refusal("CURVE", traded("Day-ahead", "Weekend"))).toMatch(/"Trading day".*"Contract".*"Day-ahead"/);
    expect(refusal("CURVE", traded("XY 2026-08-07", "XY 2026-08-08"))).toMatch(/"XY 2026-08-07" cannot be read/);
    expect(said("Warning", store("2026-08-06", "2026-08-07"), traded("TTF", "TTF"))).toMatch(/days of trading/);
  });

  test("leaves a spot history its trade dates", () => {
    const { spot } = readHistory(traded("DA 2026-08-07", "WE 2026-08-08/09"), {}, 2, new Notes());
    expect(spot.map(({ day }) => isoDate(day))).toEqual(["2026-08-06", "2026-08-07"]);
  });
});

describe("prices", () => {
  const april = store("2026-04-01", "2026-04-02");

  test("are Close beside Adj Close, and null is no quote", () => {
    expect(runs(grid("Date|Adj Close|Close", "Apr-26|1|2", "May-26|null|null"))).toEqual(["2026-04-01..2026-04-30 2"]);
  });

  test("are not the first column's for a title over it, nor taken for serials beside a trade date", () => {
    const rows = grid("Prices of today", "Ask|Month|Hub", "9|Apr-26|2");
    expect(refusal("CURVE", rows)).toMatch(/"Ask", "Hub"/);
    const forints = [
      ["Trade date", "Hub", "Volume"],
      ["2026-04-13", 55966, 7],
      ["2026-04-14", 45627, 8],
    ];
    expect(runs(forints)).toEqual(["2026-04-13 55966", "2026-04-14 45627"]);
  });

  test("as large as serials do not turn a headed table on its side", () => {
    const rows = [
      ["Start", "End", "Price", "Open"],
      [46113, 46142, 48659, 48172],
      [46143, 46173, 46995, 46525],
    ];
    expect(runs(rows)).toEqual(["2026-04-01..2026-04-30 48659", "2026-05-01..2026-05-31 46995"]);
  });

  test("are the middle of bid and ask only where both are there, and nothing else could be", () => {
    expect(
      runs([
        ["Month", "Bid", "Offer"],
        ["Apr-26", 1, 2],
        ["May-26", 0, 3],
      ]),
    ).toEqual(["2026-04-01..2026-04-30 1.5"]);
    expect(refusal("CURVE", grid("Month|Bid|Ask|TTF", "Apr-26|1|2|3"))).toMatch(/"Bid", "Ask", "TTF"/);
  });

  test("like 1.835 among semicolons take a decimal point from the contract", () => {
    const curve = [["Apr-26", "1.835"], [SEMICOLON_MARK]];
    expect(said("Lowest daily price", [...april, ["Injection cost", "0.02"]], curve)).toBe("1.835");
    expect(refusal("INTRINSIC", [...april, ["Injection cost", "0,02"]], curve)).toMatch(/Decimal mark/);
  });

  test("that cannot be read are named by their delivery", () => {
    expect(
      refusal("CURVE", [
        [46113, 2],
        [46143, { code: "#REF!" }],
      ]),
    ).toMatch(/"#REF!" where a price for 2026-05-01/);
    expect(refusal("CURVE", grid("Apr-26|2", "Mya-26|3"))).toMatch(/"Mya-26" where the delivery after Apr-26/);
  });

  test.each([
    [[2.2, 24.66, 2.5, 2.6], /May-26 \(from 2026-05-01\) is 24.66/],
    [[2.2, 2.4, 0.25, 2.6], /Jun-26 .* is 0.25/],
    [[22, 2.4, 2.5, 2.6], /Apr-26 .* is 22/],
    [[2, 2.4, 25, 26], /^$/],
  ])("%j warn of one far from its neighbours", (prices, warning) => {
    const curve = ["Apr-26", "May-26", "Jun-26", "Jul-26"].map((month, k) => [month, prices[k]]);
    expect(said("Warning", april, curve)).toMatch(warning);
  });

  test("of an hour warn only far above the whole day", () => {
    const day = (odd) => count(24).map((hour) => [`2026-04-01 ${hour - 1}:00`, hour === 9 ? odd : 50]);
    expect(said("Warning", april, day(500))).toMatch(/2026-04-01 08:00 is 500/);
    expect(said("Warning", april, day(0.5))).toBe("");
  });
});

test("CHECK ends with what was read", () => {
  const curve = grid("Settlements", "Month|Open|Settle", "Apr-26|1|2", "May-26|1|-", "Q3-26|1|3", "Total|2|5");
  expect(call("CHECK", store("2026-04-01", "2026-04-02"), curve).slice(-6)).toEqual([
    ["Curve header", "row 2"],
    ["Curve deliveries", '"Month"'],
    ["Curve prices", '"Settle"'],
    ["Curve step", "month, quarter"],
    ["Curve stamps", "none: whole days"],
    ["Curve rows left out", "titles, totals or notes: rows 1, 6; no price: row 4"],
  ]);
});
