import { dayOf } from "../../src/core";
import { partedDays, productName, quotedSpread, spreadOn } from "../../src/core/market/curve";
import { toRange } from "../../src/sheet/cells";
import { readCurve } from "../../src/sheet/read/curve";
import { readHistory } from "../../src/sheet/read/history";
import { Notes } from "../../src/sheet/read/notes";
import { grid } from "./reading";

const curveOf = (rows, terms = {}) => readCurve(toRange(rows), terms, new Notes());
const historyOf = (rows, terms = {}) => readHistory(toRange(rows), terms, 2, new Notes());
const listed = (quotes) => quotes.map((quote) => [productName(quote), quote.price, quotedSpread(quote)]);

const twoSided = grid("Delivery|Bid|Ask", "Q2-26|2.5|3.5", "Apr-26|1.75|2.25", "Q2-26|2.5|3.5");

describe("a curve's quotes", () => {
  test("stand once each, in the order given, at the middle of bid and ask", () => {
    expect(listed(curveOf(twoSided).quotes)).toEqual([
      ["Q2-26", 3, 1],
      ["Apr-26", 2, 0.5],
    ]);
  });

  test("move with the curve, and only Price scale changes their spreads", () => {
    const curve = curveOf(twoSided, { spreadScale: 2, priceScale: 4, priceShift: 1 });
    const [, april] = curve.quotes;
    expect([april.price, april.bid, april.ask].map((price) => Number(price.toFixed(9)))).toEqual([5, 4, 6]);
    expect(spreadOn(curve, april.first)).toBe(2);
  });

  test("leave out the days that keep the last price", () => {
    const { quotes, prices } = curveOf(grid("2026-04-03|2", "2026-04-06|3"));
    expect([quotes.length, prices.length]).toEqual([2, 4]);
  });

  test("give each day the spread of its shortest quote", () => {
    const curve = curveOf(twoSided);
    expect([4, 5].map((month) => spreadOn(curve, dayOf(2026, month, 10)))).toEqual([0.5, 1]);
  });

  test("refuse the spread of a delivery without bid and ask, or with the two crossed", () => {
    const curve = curveOf(grid("Delivery|Settle|Bid|Ask", "Apr-26|2|1.5|", "May-26|3|3.5|2.5"));
    expect(() => spreadOn(curve, dayOf(2026, 4, 2))).toThrow(/no bid and ask for 2026-04-02/);
    expect(() => spreadOn(curve, dayOf(2026, 5, 2))).toThrow(/bid for 2026-05-02 is above its ask/);
  });

  test("give each step of a day its own spread", () => {
    const hours = Array.from({ length: 24 }, (_, hour) => [`2026-04-01 ${hour}:00`, 50 - hour, 50 + hour]);
    const [curve, day] = [curveOf([["Time", "Bid", "Ask"], ...hours]), dayOf(2026, 4, 1)];
    expect(spreadOn(curve, day, partedDays(curve, day, day, 60).get(day)[5])).toBe(10);
    expect(spreadOn(curve, day)).toBe(23);
  });
});

test("a history with a row for each trade date and delivery is the one with a column a delivery", () => {
  const wide = grid("Trade date|Apr-26|May-26|Q3-26", "2026-03-02|2|3|4", "2026-03-03|2.5|3.5|4.5");
  const long = wide.slice(1).flatMap(([date, ...prices]) => prices.map((price, k) => [date, wide[0][k + 1], price]));
  expect(historyOf([["Trade date", "Delivery", "Price"], ...long])).toEqual(historyOf(wide));
  expect(historyOf(long, { priceScale: 2 })).toEqual(historyOf(wide, { priceScale: 2 }));
});

describe("a long history", () => {
  const days = (rows, terms) => historyOf(rows, terms).curves.map(({ day, quotes }) => [day, listed(quotes)]);
  const [monday, tuesday] = [dayOf(2029, 11, 19), dayOf(2029, 11, 20)];

  test("takes the decade of a code from the trade date, and keeps bids and asks", () => {
    const rows = grid(
      "Expiry|Contract|Bid|Ask|Date",
      "2029-11-28|NGZ9|1|2|2029-11-19",
      "2029-12-27|NGF0|2|3|2029-11-19",
      "2029-11-28|NGZ9|3|4|2029-11-20",
      "2029-12-27|NGF0|4|6|2029-11-20",
    );
    expect(days(rows)).toEqual([
      [
        monday,
        [
          ["NGZ9", 1.5, 1],
          ["NGF0", 2.5, 1],
        ],
      ],
      [
        tuesday,
        [
          ["NGZ9", 3.5, 1],
          ["NGF0", 5, 2],
        ],
      ],
    ]);
    expect(historyOf(rows).curves[0].quotes[1].first).toBe(dayOf(2030, 1, 1));
  });

  test("of two products is refused until Filter chooses one", () => {
    const rows = ["19.11.2029", "20.11.2029"].flatMap((date) =>
      grid("TTF|01.01.2030|31.01.2030|2", "TTF|01.01.2030|31.03.2030|3", "THE|01.01.2030|31.01.2030|4").map((row) => [
        date,
        ...row,
      ]),
    );
    const headed = [["Trade date", "Hub", "Start", "End", "Price"], ...rows];
    expect(() => historyOf(headed)).toThrow(/two prices for 2030-01-01 to 2030-01-31 on 2029-11-19.*Filter/);
    expect(days(headed, { filter: "TTF" })[1][1].map(([, price]) => price)).toEqual([2, 3]);
  });

  test("of one delivery a date is a series by trade date", () => {
    const rows = grid("Trade date|Contract|Price", "2029-11-19|Dec-29|2", "2029-11-20|Dec-29|3");
    expect(historyOf(rows).spot).toEqual([
      { day: monday, price: 2 },
      { day: tuesday, price: 3 },
    ]);
  });
});
