import { toRange } from "../../src/sheet/cells";
import { timelineOf } from "../../src/core/contract/timeline";
import { readCurve } from "../../src/sheet/read/curve";
import { Notes } from "../../src/sheet/read/notes";
import { call, refusal } from "../support/sheet";

const dayNumber = (date) => Date.parse(date) / 86_400_000;
function steps(rows, date, minutes = 60, terms = {}) {
  const [day, step] = [dayNumber(date), { 1440: "day", 60: "hour", 15: "15 min" }[minutes]];
  const timeline = timelineOf({ start: day, end: day, step }, readCurve(toRange(rows), terms, new Notes()));
  return Array.from(timeline.forward, (price, k) => ({ minute: timeline.minutes[k], price }));
}
const pricesOf = (...args) => steps(...args).map(({ price }) => price);
const count = (length) => Array.from({ length }, (_, k) => k + 1);

/** A local day's deliveries by the platform's time zone data, priced 1, 2, 3, … */
function localDay(date, timeZone, minutes) {
  const format = new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "short" });
  const stamp = (instant) => {
    const local = format.format(instant);
    const ahead = (Date.parse(`${local}Z`) - instant) / 3_600_000;
    return { local, zoned: `${local.replace(" ", "T")}${ahead < 0 ? "-" : "+"}0${Math.abs(ahead)}:00` };
  };
  const instants = count((3 * 1440) / minutes).map((k) => Date.parse(date) - 86_400_000 + k * minutes * 60_000);
  return instants
    .map((instant) => ({ start: stamp(instant), end: stamp(instant + minutes * 60_000) }))
    .filter(({ start }) => start.local.startsWith(date));
}

const FORMS = {
  starts: ({ start }) => [start.local],
  "starts with offsets": ({ start }) => [start.zoned],
  serials: ({ start }) => [Date.parse(`${start.local}Z`) / 86_400_000 + 25569],
  "starts and ends": ({ start, end }) => [start.local, end.local],
  "starts and ends with offsets": ({ start, end }) => [start.zoned, end.zoned],
  "both in one cell": ({ start, end }) => [`${start.local} - ${end.local}`],
  "a date and a time": ({ start }) => start.local.split(" "),
};

describe.each([
  ["2026-06-10", "Europe/Berlin", 24],
  ["2026-03-29", "Europe/Berlin", 23],
  ["2026-10-25", "Europe/Berlin", 25],
  ["2026-03-29", "Europe/London", 23],
  ["2026-10-25", "Europe/Helsinki", 25],
  ["2026-03-08", "America/New_York", 23],
  ["2026-11-01", "America/Chicago", 25],
  ["2006-10-29", "America/New_York", 25],
])("%s in %s has %i hours", (date, zone, hours) => {
  const [hourly, quarterly] = [60, 15].map((minutes) => localDay(date, zone, minutes));

  test.each(Object.entries(FORMS))("given as %s", (_, form) => {
    const rows = (day) => day.map((delivery, k) => [...form(delivery), k + 1]);
    expect(pricesOf(rows(hourly), date)).toEqual(count(hours));
    expect(pricesOf(rows(hourly).reverse(), date)).toEqual(count(hours));
    expect(pricesOf(rows(quarterly), date, 15)).toEqual(count(4 * hours));
    expect(pricesOf(rows(quarterly), date)).toEqual(count(hours).map((hour) => 4 * hour - 1.5));
    expect(pricesOf(rows(hourly), date, 15)).toEqual(count(hours).flatMap((hour) => [hour, hour, hour, hour]));
    expect(pricesOf(rows(hourly), date, 1440)[0]).toBeCloseTo((hours + 1) / 2, 12);
  });

  test("given as numbered hours", () => {
    const rows = [["Date", "Hour", "Price"], ...count(hours).map((hour) => [date, hour, hour])];
    expect(pricesOf(rows, date)).toEqual(count(hours));
  });

  test("but 24 under a daily price", () => {
    expect(pricesOf([[date.slice(0, 7), 5]], date)).toEqual(Array(24).fill(5));
  });
});

const hoursOf = (date, price = (hour) => hour) => count(24).map((hour) => [`${date} ${hour - 1}:00`, price(hour)]);

test("the repeated hour keeps its clock time, and may repeat its price", () => {
  const rows = hoursOf("2026-10-25").toSpliced(3, 0, ["2026-10-25 2:00", 3]);
  expect(
    steps(rows, "2026-10-25")
      .slice(1, 5)
      .map(({ minute }) => minute),
  ).toEqual([60, 120, 120, 180]);
});

test("times that end their hours are known by their header or by 24:00", () => {
  const ends = count(24).map((hour) => [`2026-06-10 ${hour}:00`, hour]);
  expect(pricesOf(ends, "2026-06-10")).toEqual(count(24));
  expect(pricesOf([["Hour ending", "Price"], ...ends.with(23, ["2026-06-11 00:00", 24])], "2026-06-10")).toEqual(
    count(24),
  );
});

test("a curve may move from hours to quarter hours to months", () => {
  const quarters = localDay("2026-06-11", "UTC", 15).map(({ start }) => [start.local, 2]);
  const rows = [...hoursOf("2026-06-10", () => 2), ...quarters, ["Jun-26", 30]];
  expect(["2026-06-10", "2026-06-11", "2026-06-12"].map((date) => pricesOf(rows, date)[23])).toEqual([2, 2, 32]);
});

test("dates without times carry an hourly curve on by day", () => {
  const rows = [...hoursOf("2026-06-10"), ["2026-06-11", 7], ["2026-06-12", 8]];
  expect(pricesOf(rows, "2026-06-11")).toEqual(Array(24).fill(7));
});

test("an hour missing or repeated on another day is refused", () => {
  const contract = [
    ["Start", "2026-06-10"],
    ["End", "2026-06-10"],
    ["Capacity", 1],
    ["Injection rate", 1],
    ["Withdrawal rate", 1],
  ];
  const rows = [...hoursOf("2026-06-09"), ...hoursOf("2026-06-10")];
  expect(refusal("INTRINSIC", contract, rows.toSpliced(26, 1))).toMatch(/2026-06-10.*02:00 is missing/);
  expect(refusal("INTRINSIC", contract, [...rows.slice(0, 25), ["Jun-26", 3]])).toMatch(/2026-06-10.*01:00 is missing/);
  expect(refusal("INTRINSIC", contract, [...rows, ["2026-06-10 02:00", 9]])).toMatch(/two prices for 2026-06-10 02:00/);
  expect(refusal("CURVE", hoursOf("2026-03-29").toSpliced(9, 1))).toMatch(/09:00 is missing/);
  expect(call("INTRINSIC", contract, rows.toSpliced(2, 1))).toBe(0);
});

test("the curve's moves reach every hour", () => {
  const moves = { spreadScale: 2, priceScale: 10, priceShift: 1 };
  expect(pricesOf(hoursOf("2026-06-10"), "2026-06-10", 60, moves)).toEqual(count(24).map((hour) => 20 * hour - 124));
});
