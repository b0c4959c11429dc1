import { call, records, refusal } from "../support/sheet";
import { grid, runs, said, store } from "./reading";

const each = (span, spellings) => spellings.split("|").map((spelling) => [spelling, span]);

test.each([
  ...each("2026-04-01..2026-04-30", "2026-04|2026/4|202604|2026M04|04/2026|04.2026|M04-26|Apr-26|APR 26|apr26|Apr '26"),
  ...each("2026-04-01..2026-04-30", "April 2026|2026 Apr|avr. 26|abril de 2026|Aprile 2026|Apr–26|Apr - 26"),
  ...each("2026-04-01..2026-04-30", "NGJ26|ngj26|NGJ2026|J26|NGJ26.NYM|NGJ26 Comdty|NYMEX:NGJ2026|/NGJ26|TFM J26"),
  ...each(
    "2026-04-01..2026-04-30",
    "NGJ26 (Apr '26)|APR 2026 NGJ6|Natural Gas (Apr '26)|Apr-26*|TTF Apr-26|Natural Gas Apr 26|Apr-26 Base|G1BM Apr26",
  ),
  ...each("2026-03-01..2026-03-31", "März 26|Mrz 26|mars 2026|mrt-26|marzo 26|NGH26|H26"),
  ...each("2026-07-01..2026-07-31", "JLY 26|juil. 26|Juli 2026|lug-26"),
  ...each("2026-08-01..2026-08-31", "août 26|ago-26|NGQ26|Q26"),
  ...each("2026-12-01..2026-12-31", "Dez 26|déc. 26|dic-26"),
  ...each("2026-01-01..2026-01-31", "ene-26|gen-26|Jänner 2026|janv.-26"),
  ...each(
    "2026-04-01..2026-06-30",
    "Q2 26|Q226|Q2-2026|Q22026|2Q26|2026Q2|2026-Q2|Q02-26|Q2/26|Q2'26|2nd Quarter 2026|TTF Q2-26",
  ),
  ...each(
    "2026-04-01..2026-09-30",
    "Sum26|S26|Sum-26|Summer 2026|Sommer 26|été 2026|Apr26-Sep26|Apr-26 - Sep-26|Apr-Sep 26",
  ),
  ...each("2026-10-01..2027-03-31", "Win 26|W26|Win-26|Winter 2026/27|Win 26-27|Winter-26|Oct 26 to Mar 27|Oct-Mar 27"),
  ...each("2026-10-01..2027-09-30", "GY26|GY 26/27|Gas Year 2026|TTF Gas Year 26"),
  ...each("2027-01-01..2027-12-31", "Cal 27|CAL-27|Cal2027|Y-2027|Year 2027|2027|CY27"),
  ...each("2026-07-01..2026-12-31", "H2 26|2H26|2026-H2"),
  ...each("2026-03-30..2026-04-05", "Week 14 2026|2026-W14|KW14-26|2026-03-30 - 2026-04-05"),
  ...each("2026-04-15", "2026-04-15|2026/4/15|20260415|15/04/2026|4/15/26|15.04.26|15-Apr-26|15APR2026|15. April 2026"),
  ...each(
    "2026-04-15",
    "April 15, 2026|Wed, 15 Apr 2026|15th April 2026|46127|2026-04-15T06:00:00+02:00|4/15/2026 12:00:00 AM",
  ),
  ...each("2026-04-26..2026-04-30", "BoM 26 Apr-26"),
  [2027, "2027-01-01..2027-12-31"],
  [202604, "2026-04-01..2026-04-30"],
  [46127, "2026-04-15"],
])("%s is %s", (delivery, span) => {
  expect(
    runs([
      ["Delivery", "Price"],
      [delivery, 2.5],
    ]),
  ).toEqual([`${span} 2.5`]);
});

test.each(
  "Aprl-26|2026-13|31/02/2026|Q5 26|Win 26/28|Apr26/May26|Apr-26 vs May-26|jui 26|DA|BoM|M+1|2026-2027|Sum 2|early Apr 26|NGY00|APR 2026 NGK6|#REF!".split(
    "|",
  ),
)("%s is refused wherever it stands", (delivery) => {
  const rows = grid("Jan-26|2", "Feb-26|3", "Mar-26|4");
  for (const place of [0, 1, 3]) {
    const message = refusal("CURVE", [["Delivery", "Price"], ...rows.toSpliced(place, 0, [delivery, 5])]);
    expect(message).toContain(`Row ${place + 2} of the curve holds "${delivery}"`);
    expect(refusal("CURVE", rows.toSpliced(place, 0, [delivery, 5]))).toContain(delivery);
  }
});

test("US seasons and gas years turn in November", () => {
  expect(runs(grid("Sum26|3", "Win26|4", "GY27|5"), "Seasons", "US")).toEqual([
    "2026-04-01..2026-10-31 3",
    "2026-11-01..2027-03-31 4",
    "2027-11-01..2028-10-31 5",
  ]);
});

test("serials count from 1904 on request", () => {
  expect(runs([[46113 - 1462, 2]], "Date system", 1904)).toEqual(["2026-04-01..2026-04-30 2"]);
});

describe("a missing year", () => {
  test("follows from the days beside it, across New Year", () => {
    expect(runs(grid("30/12|1", "31/12|2", "1 Jan 2027|3", "2 Jan|4"))).toEqual([
      "2026-12-30 1",
      "2026-12-31 2",
      "2027-01-01 3",
      "2027-01-02 4",
    ]);
  });

  test("is that of the front of the curve, wherever the day stands", () => {
    expect(runs(grid("Jan-27|5", "Cal 28|6", "19/12|1"))[0]).toBe("2026-12-19 1");
  });

  test("is refused where nothing gives it", () => {
    expect(refusal("CURVE", grid("19/12|1", "20/12|2"))).toMatch(/Row 1.*"19\/12".*year/);
    expect(refusal("CURVE", grid("Apr|1", "May|2"))).toMatch(/"Apr".*year/);
  });

  test.each([
    ["26-Nov", "26-Dec", "27-Jan"],
    ["11/26", "12/26", "01/27"],
  ])("is no loss to the months %s, %s, %s", (...months) => {
    expect(runs(months.map((month, k) => [month, k + 1]))).toEqual([
      "2026-11-01..2026-11-30 1",
      "2026-12-01..2026-12-31 2",
      "2027-01-01..2027-01-31 3",
    ]);
  });

  test("of a code with one digit lies in the contract's decade", () => {
    const [contract, curve] = [store("2029-12-31", "2030-01-01"), grid("NGZ9|1", "NGF0|2")];
    expect(records(call("SCHEDULE", contract, curve)).map((row) => row.Price)).toEqual([1, 2]);
    expect(refusal("CURVE", curve)).toMatch(/"NGZ9".*year/);
  });
});

describe("end dates", () => {
  const months = ["2026-04-01..2026-04-30 1", "2026-05-01..2026-05-31 2"];
  test.each([
    ["2026-04-01|2026-04-30|1", "2026-05-01|2026-05-31|2"],
    ["2026-04-01|2026-05-01|1", "2026-05-01|2026-06-01|2"],
    ["2026-04-01 00:00|2026-04-30 23:59|1", "2026-05-01 00:00|2026-05-31 23:59|2"],
    ["2026-04-01 00:00:00|2026-04-30 00:00:00|1", "2026-05-01 00:00:00|2026-05-31 00:00:00|2"],
    ["2026-04-01 06:00|2026-05-01 06:00|1", "2026-05-01 06:00|2026-06-01 06:00|2"],
    ["2026-03-31T22:00Z|2026-04-30T22:00Z|1", "2026-04-30T22:00Z|2026-05-31T22:00Z|2"],
    ["Apr-26|Apr-26|1", "May-26|May-26|2"],
    ["46113|46142|1", "46143|46173|2"],
  ])("%s is April, with or without headers", (...lines) => {
    expect(runs(grid(...lines))).toEqual(months);
    expect(runs(grid("From|To|Price", ...lines))).toEqual(months);
  });

  test("are left out where each is the next day's start", () => {
    const days = grid("2026-04-28|2026-04-29|1", "2026-04-29|2026-04-30|2");
    expect(runs(days)).toEqual(["2026-04-28 1", "2026-04-29 2"]);
  });

  test("must all be of one kind, and after their starts", () => {
    expect(refusal("CURVE", grid("2026-04-01|2026-04-30|1", "2026-06-01|2026-07-01|2"))).toMatch(/includes its end/);
    expect(refusal("CURVE", grid("Start|End|Price", "2026-04-09|2026-04-02|1"))).toMatch(/ends before it starts/);
  });
});

describe("dates that read day first or month first", () => {
  const dayFirst = grid("01/04/2026|1", "01/05/2026|2", "01/06/2026|3");
  const prices = (start, end, curve, ...pairs) =>
    records(call("SCHEDULE", store(start, end), curve, ...pairs)).map((row) => row.Price);

  test("take the reading that covers the contract, and CHECK says so", () => {
    expect(prices("2026-04-30", "2026-05-01", dayFirst)).toEqual([1, 2]);
    expect(prices("2026-01-04", "2026-01-06", dayFirst)).toEqual([1, 2, 3]);
    expect(said("Assumption", store("2026-04-30", "2026-05-01"), dayFirst)).toMatch(/day first in the curve/);
  });

  test("take the regular reading without a contract", () => {
    expect(runs(grid("12/01/2026|1", "01/01/2027|2"))).toEqual([
      "2026-12-01..2026-12-31 1",
      "2027-01-01..2027-01-31 2",
    ]);
  });

  test("follow another date of the table that reads one way", () => {
    expect(runs(grid("Strip|Expiry|Settle", "4/1/2026|3/27/2026|1", "5/1/2026|4/29/2026|2"))[1]).toBe(
      "2026-05-01..2026-05-31 2",
    );
  });

  test("are refused where both or neither fit, until Date order is set", () => {
    expect(refusal("CURVE", dayFirst)).toMatch(/"01\/04\/2026".*Date order/);
    expect(refusal("INTRINSIC", store("2026-04-01", "2026-07-01"), dayFirst)).toMatch(/2026-07-01.*Date order/);
    expect(runs(dayFirst, "Date order", "month first")).toEqual(["2026-01-04 1", "2026-01-05 2", "2026-01-06 3"]);
    expect(runs(grid("26-04-15|1"), "Date order", "ymd")).toEqual(["2026-04-15 1"]);
  });

  test("are refused where cells contradict each other or the option", () => {
    expect(refusal("CURVE", grid("13/04/2026|1", "04/14/2026|2", "04/05/2026|3"))).toMatch(
      /day first and.*month first/,
    );
    expect(refusal("CURVE", grid("13/04/2026|1", "12/04/2026|2"), "Date order", "mdy")).toMatch(/"13\/04\/2026"/);
  });
});

test("dates that Excel made of some months stand beside those it left as text", () => {
  expect(
    runs([
      [46113, 1],
      ["May-26", 2],
      [46174, 3],
    ]),
  ).toEqual(["2026-04-01..2026-04-30 1", "2026-05-01..2026-05-31 2", "2026-06-01..2026-06-30 3"]);
});

test("a day-ahead quote on the last of a month stays a day", () => {
  expect(runs(grid("2026-03-31|1", "Apr-26|2"))[0]).toBe("2026-03-31 1");
});

test("a weekend's own quote comes before Friday's price", () => {
  const rows = grid("2026-04-10|1", "2026-04-11 - 2026-04-12|2", "2026-04-13|3");
  expect(runs(rows)).toEqual(["2026-04-10 1", "2026-04-11..2026-04-12 2", "2026-04-13 3"]);
});

test("the balance of a month starts after the within-day quote", () => {
  const rows = grid("Within-day|27/04|9", "Day|28/04|1", "Balance of month|April 2026|3");
  expect(runs(rows)).toEqual(["2026-04-27 9", "2026-04-28 1", "2026-04-29..2026-04-30 4"]);
});

test("months that Excel turned into days earn a hint", () => {
  const rows = grid("2025-04-26|1", "2025-05-26|2", "2025-06-26|3");
  expect(refusal("INTRINSIC", store("2026-04-01", "2026-06-30"), rows)).toMatch(/2026-04-01.*Excel turns/);
});
