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
