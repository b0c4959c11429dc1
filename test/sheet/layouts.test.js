import { SEMICOLON_MARK } from "../../src/sheet/cells";
import { call, records, refusal } from "../support/sheet";
import { grid, runs, said, store } from "./reading";

const QUARTER = ["2026-04-01..2026-04-30 2.5", "2026-05-01..2026-05-31 3.25", "2026-06-01..2026-06-30 4"];
const QUOTES = [
  { name: "Apr-26", code: "NGJ26", serial: 46113, end: 46142, iso: "2026-04-01", price: 2.5, expiry: "2026-03-27" },
  { name: "May-26", code: "NGK26", serial: 46143, end: 46173, iso: "2026-05-01", price: 3.25, expiry: "2026-04-28" },
  { name: "Jun-26", code: "NGM26", serial: 46174, end: 46203, iso: "2026-06-01", price: 4, expiry: "2026-05-27" },
];
const table = (header, row) => [...(header ? [header.split("|")] : []), ...QUOTES.map(row)];
const plain = (header) => table(header, (q) => [q.name, q.price]);
const turned = (rows) =>
  Array.from({ length: Math.max(...rows.map((row) => row.length)) }, (_, k) => rows.map((row) => row[k]));

const TABLES = {
  bare: plain(),
  headed: plain("Month|EUR/MWh"),
  "price first": table("Price|Delivery", (q) => [q.price, q.serial]),
  "serials from start to end": table(null, (q) => [q.serial, q.end, q.price]),
  "a settlement among other prices": table("Code|Open|Last|Prior settle|Settle|Volume", (q) => [
    q.code,
    1,
    2,
    3,
    q.price,
    45001,
  ]),
  "price before close": table("Month|Close|Open price|Price", (q) => [q.name, 1, 2, q.price]),
  "last price before bid and ask": table("Month|Bid|Ask|Last price|Last trade date", (q) => [
    q.name,
    1,
    2,
    q.price,
    q.expiry,
  ]),
  "a trade date": table("Trade date|Delivery|Price", (q) => [46080, q.serial, q.price]),
  "a trade date without headers": table(null, (q) => ["2026-02-27", q.iso, q.price]),
  "an expiry": table("Expiry|Contract|Settlement date|Settlement", (q) => [q.expiry, q.iso, "2026-02-27", q.price]),
  "an expiry without headers": table(null, (q) => [q.expiry, q.name, q.price]),
  "numbered rows": table("|Delivery|TTF", (q, k) => [k + 1, q.name, q.price]),
  "a code and a name": table(null, (q) => [q.code, q.name, q.price]),
  "a year and a month": table("Year|Month|Price", (q, k) => [2026, 4 + k, q.price]),
  "a year and a month's name": table("Month|Year|Price", (q) => [q.name.slice(0, 3), 2026, q.price]),
  "hours that look like years": table("Contract|Hours|Henry Hub", (q, k) => [q.name, 2159 + k, q.price]),
  notes: table("Delivery|Price|Note", (q) => [q.name, q.price, q.price === 4 ? { code: "#N/A" } : "broker"]),
  "a trade date over the prices": [["Delivery", 46080], ...plain()],
  "decorated prices": grid("Apr-26|$2.50", "May-26|3.25s", "Jun-26|4.00 A"),
  "prices with units": grid("Apr-26|2,50 €/MWh", "May-26|EUR 3,25", "Jun-26|4 EUR/MWh"),
};

describe.each(Object.entries(TABLES))("a curve with %s", (_, rows) => {
  test("is read down and across", () => {
    expect(runs(rows)).toEqual(QUARTER);
    expect(runs(turned(rows))).toEqual(QUARTER);
  });

  test.each([0, null, ""])("is read under a title, above a footer, in padding of %j", (blank) => {
    const width = rows[0].length;
    const line = (...cells) => [blank, ...cells, ...Array(width + 1 - cells.length).fill(blank)];
    const padded = [
      line("Settlements, March 2026"),
      line(),
      ...rows.map((row) => line(...row)),
      line(),
      line("Source: us"),
    ];
    expect(runs(padded)).toEqual(QUARTER);
  });
});

test.each([
  ["export details", [...grid("Exported|2026-02-27 18:04", "Rows|3", ""), ...plain("Delivery|Price")]],
  ["a curve date", [["Curve date", 46080], ...plain()]],
  ["a row of units", [["Delivery", "Open", "Settle"], ["", "$", "$"], ...table(null, (q) => [q.name, 1, q.price])]],
  ["totals and a footer", [...plain("Delivery|Price"), ...grid("Total|9.75", "Average 2026|3.25", "Source:|CME")]],
  ["sections and a repeated header", plain("Delivery|Price").toSpliced(2, 0, ["Later months"], ["Delivery", "Price"])],
  ["a second table of the same columns", plain("Month|Settle").toSpliced(3, 0, [], ["Later", "Settlement price"])],
  ["the same quote twice", [...plain(), ["2026-04", "2.5"]]],
  ["rows without a quote", [...plain(), ...grid("Jul-26|-", "Aug-26|", "DA|—")]],
])("a curve with %s is read", (_, rows) => {
  expect(runs(rows)).toEqual(QUARTER);
});

test("a last row that is mistyped throughout is no footer", () => {
  expect(refusal("CURVE", [...plain(), ["Jull-26", "tbc"]])).toMatch(/Row 4.*"Jull-26"/);
});

test("prices as large as serials or years stay prices", () => {
  for (const level of [2000, 46000]) {
    const rows = table(null, (q, k) => [q.serial, level + 300 * k + 7]);
    expect(runs(rows).map((run) => Number(run.split(" ")[1]))).toEqual([level + 7, level + 307, level + 607]);
    expect(runs(turned(rows))).toEqual(runs(rows));
  }
});

describe("the price column", () => {
  const hubs = table("Month|TTF|NBP", (q) => [q.name, 9, q.price]);

  test("is never guessed among several", () => {
    expect(refusal("CURVE", hubs)).toMatch(/"TTF", "NBP".*Price column/);
    expect(refusal("CURVE", hubs.slice(1))).toMatch(/column 2, column 3.*Price column/);
    expect(
      refusal(
        "CURVE",
        table("Month|High|Low", (q) => [q.name, 1, 2]),
      ),
    ).toMatch(/Price column/);
    expect(
      refusal(
        "CURVE",
        table("Month|Volume", (q) => [q.name, 7]),
      ),
    ).toMatch(/"Volume".*Price column/);
    expect(
      refusal(
        "CURVE",
        table("Month|Last|Settle", (q) => [q.name, 1, "-"]),
      ),
    ).toMatch(/no price in column "Settle"/);
  });

  test("may be named or numbered", () => {
    expect(runs(hubs, "Price column", "nbp")).toEqual(QUARTER);
    expect(runs(hubs, "Price column", 3)).toEqual(QUARTER);
    expect(refusal("CURVE", hubs, "Price column", "PSV")).toMatch(/"PSV".*no column.*"TTF"/);
  });

  test("is shown by CHECK", () => {
    expect(said("Assumption", store("2026-04-01", "2026-04-02"), TABLES["price before close"])).toMatch(
      /Price column is "Price"/,
    );
  });
});

describe("Filter", () => {
  const products = [
    ...table("Hub|Month|Price", (q) => ["TTF", q.name, 9]),
    ...table(null, (q) => ["NBP", q.name, q.price]),
  ];
  const history = [
    ["Trade date", ...QUOTES.map((q) => q.name)],
    ...[46077, 46078, 46079, 46080].map((day) => [day, ...QUOTES.map((q) => q.price + 46079 - day)]),
  ];

  test("chooses one of several products", () => {
    expect(refusal("CURVE", products)).toMatch(/two prices for 2026-04-01.*Filter/);
    expect(runs(products, "Filter", "nbp")).toEqual(QUARTER);
    expect(refusal("CURVE", products, "Filter", "PSV")).toMatch(/Filter is "PSV"/);
  });

  test("chooses one trade date of a history", () => {
    expect(refusal("CURVE", history)).toMatch(/history.*Filter/);
    expect(runs(history, "Filter", "2026-02-26")).toEqual(QUARTER);
    expect(runs(history, "Filter", 46079)).toEqual(QUARTER);
  });
});

test("trade dates beside deliveries are never taken for their starts", () => {
  const rows = ["2026-02-26", "2026-02-27"].flatMap((day) => table(null, (q) => [day, q.iso, q.price]));
  expect(refusal("CURVE", rows)).toMatch(/Both column 1 and column 2/);
  expect(runs([["Date", "Contract", "Price"], ...rows])).toEqual(QUARTER);
  for (const header of ["Delivery|End|Price", "Delivery start|Finish|Price"]) {
    expect(runs(grid(header, "2026-04-01|2026-06-30|2"))).toEqual(["2026-04-01..2026-06-30 2"]);
  }
});

describe("the decimal mark", () => {
  const first = (rows, ...pairs) => call("CURVE", rows, ...pairs)[1][1];
  const semicolons = (rows) => [...rows, [SEMICOLON_MARK]];

  test("follows from any cell that reads one way, then from semicolons or dotted dates", () => {
    expect(first(grid("Apr-26|1,835", "May-26|2,5"))).toBe(1.835);
    expect(first(grid("Apr-26|1.835", "May-26|2,5"))).toBe(1835);
    expect(first(grid("Month|Change|Settle", "Apr-26|-0,05|1,835"))).toBe(1.835);
    expect(first(semicolons(grid("Apr-26|1,835")))).toBe(1.835);
    expect(first(grid("01.04.2026|1,835"))).toBe(1.835);
  });

  test("is else a point, and CHECK says so", () => {
    expect(first(grid("Apr-26|1,835"))).toBe(1835);
    expect(first(grid("Apr-26|1,835"), "Decimal mark", ",")).toBe(1.835);
    expect(said("Assumption", store("2026-04-01", "2026-04-02"), grid("Apr-26|1,835"))).toMatch(/"1,835" is 1835/);
  });

  test("is asked for where semicolons alone would multiply every price by 1000", () => {
    expect(refusal("CURVE", semicolons(grid("Apr-26|1.835")))).toMatch(/"1.835".*Decimal mark/);
    expect(first(semicolons(grid("Apr-26|1.835")), "Decimal mark", "point")).toBe(1.835);
  });

  test("must be one in a range", () => {
    expect(refusal("CURVE", grid("Apr-26|1.5", "May-26|2,5"))).toMatch(/"1.5".*"2,5"/);
    expect(refusal("CURVE", grid("Month|Price", "Apr-26|1|835"))).toMatch(/1,835 split in two/);
  });
});

test.each(["1.09+01", "tbc", "5%", "2.5.1", "about 3", "#N/A", "1e400", "2 3", "3 p/th", true])(
  "the price %j is refused",
  (price) => {
    expect(
      refusal("CURVE", [
        ["Month", "Price"],
        ["Apr-26", "$2"],
        ["May-26", price],
      ]),
    ).toMatch(/Row 3 of the curve/);
  },
);

describe("a list of prices alone", () => {
  const prices = (contract, curve, ...pairs) =>
    records(call("SCHEDULE", contract, curve, ...pairs)).map((row) => row.Price);
  const threeDays = store("2026-04-29", "2026-05-01");

  test("is read by step or by month, down or across", () => {
    expect(prices(threeDays, [["Price"], [5], [0], [7], [0], [0]])).toEqual([5, 0, 7]);
    expect(prices(threeDays, [["Price", 5, 6]])).toEqual([5, 5, 6]);
    expect(prices(threeDays, [[5], [6], [0], [null]], "End", "2026-05-02")).toEqual([5, 5, 6, 6]);
    const hours = Array.from({ length: 72 }, (_, hour) => hour + 1);
    expect(prices(threeDays, hours, "Step", "hour")).toEqual(hours);
  });

  test("is refused if it fits neither or both, has a hole, or holds dates", () => {
    expect(refusal("INTRINSIC", threeDays, [5, 6, 7, 8])).toMatch(/4 prices.*3 days in 2 months/);
    expect(refusal("INTRINSIC", threeDays, [5, 6], "Valuation date", "2026-04-30")).toMatch(/2 prices/);
    expect(refusal("INTRINSIC", threeDays, [5, null, 7])).toMatch(/Row 2 of the curve holds blank/);
    expect(refusal("INTRINSIC", threeDays, [46141, 46142, 46143])).toMatch(/no price/);
    expect(refusal("CURVE", [5, 6, 7])).toMatch(/prices alone/);
  });
});

test("CHECK tells of filled weekends, disagreeing quotes and a zero among positive prices", () => {
  const contract = store("2026-04-10", "2026-04-13");
  expect(said("Assumption", contract, grid("2026-04-10|1", "2026-04-13|2"))).toMatch(/2 days, the first 2026-04-11/);
  expect(said("Warning", contract, [...plain(), ["Q2-26", 5]])).toMatch(
    /quote of 5 for 2026-04-01 to 2026-06-30.*3\.25/,
  );
  expect(said("Warning", contract, [...plain(), ["Jul-26", 0]])).toMatch(
    /Row 4 of the curve \(2026-07-01\).*price of 0/,
  );
  expect(said("Warning", contract, plain())).toBe("");
});

test("a range of over a million cells is refused", () => {
  expect(refusal("CURVE", Array(500_001).fill([1, 2]))).toMatch(/over 1000000 cells/);
});
