import fc from "fast-check";
import { SEMICOLON_MARK } from "../../src/sheet/cells";
import { TERM_KEYS, TERMS } from "../../src/sheet/terms";
import { contract, curve, STRIP } from "../support/henryHub";
import { call } from "../support/sheet";
import { sweep } from "../support/sweep";
import { runs } from "./reading";

const WORDS = [
  ..."Apr-24|Q2 24|Win 24|Cal 25|NGJ4|19/12|04/24|26-Apr|May|BoM Apr-24|01/04/2024|01.05.24|2024-04-01|2024-04-01 02:00".split(
    "|",
  ),
  ..."2024-10-27 02:00 - 2024-10-27 02:00|2024-04-01T22:00Z|24:00|1950-01-01|2199-12-31|1,835|1.835|0,5|5%|$3|-|#N/A|H1".split(
    "|",
  ),
  ..."Price|Settle|Start|End|Hour|Date|Year|Month|Day|Total|From|To|Term|Value|Fill|Inventory|Discount factor|smooth|ymd|hour".split(
    "|",
  ),
  ..."constructor|__proto__|Balance of month|Within-day|Injection rate (MWh/h)|Loss (%)".split("|"),
  SEMICOLON_MARK,
];
const label = fc.constantFrom(
  ...TERM_KEYS.filter((key) => TERMS[key].scope !== "option").map((key) => TERMS[key].label),
);
const cell = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...WORDS) },
  { weight: 2, arbitrary: fc.constantFrom(null, "", 0, true, 1, 2, 25, 2024, 45383, 45383.5, 45413) },
  label,
  fc.double(),
  fc.string({ unit: "binary", maxLength: 8 }),
  fc
    .tuple(fc.constantFrom(...WORDS), fc.constantFrom("", " ", "-", " - "), fc.constantFrom(...WORDS))
    .map((parts) => parts.join("")),
);
const range = fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 6 });
const edited = (rows) =>
  fc.array(fc.tuple(fc.nat(rows.length), fc.nat(3), cell), { maxLength: 4 }).map((edits) => {
    const copy = [...rows.map((row) => [...row]), []];
    for (const [row, column, value] of edits) copy[row][column] = value;
    return copy;
  });

function expectValueOrRefusal(...args) {
  let result;
  try {
    result = call(...args);
  } catch (error) {
    if (error.name !== "InputError") throw error;
    result = [[error.message]];
  }
  const isSound = (value) => (typeof value === "string" ? !/undefined|\[object/.test(value) : Number.isFinite(value));
  expect([result].flat(2).filter((value) => !isSound(value))).toEqual([]);
}

const RUNS = { seed: 4, numRuns: sweep(1500) };

test("any curve gives prices or a refusal", () => {
  const option = fc.constantFrom(
    ...TERM_KEYS.filter((key) => TERMS[key].scope === "curve").map((key) => TERMS[key].label),
  );
  const pairs = fc.oneof(fc.constant([]), fc.tuple(option, cell));
  fc.assert(
    fc.property(fc.oneof(range, edited(curve)), pairs, (rows, pair) => expectValueOrRefusal("CURVE", rows, ...pair)),
    RUNS,
  );
});

test("any contract gives a report", () => {
  const headers = fc.constantFrom(
    ["Fill", "Injection rate"],
    ["From", "To", "Term", "Value"],
    ["Date", "Discount factor"],
  );
  const withTable = fc.tuple(headers, range).map(([header, rows]) => [...contract, [], header, ...rows]);
  const pairs = fc.oneof(fc.constant([]), fc.tuple(label, fc.oneof(cell, range)));
  const property = fc.property(
    fc.oneof(range, edited(contract), withTable),
    fc.oneof(fc.constant(curve), range),
    pairs,
    (rows, prices, pair) => expectValueOrRefusal("CHECK", rows, prices, null, ...pair),
  );
  fc.assert(property, RUNS);
});

test("a strip gives the same curve however it is spelt, ordered and laid out", () => {
  const deliveries = [
    (date) => date.toISOString().slice(0, 7),
    (date) => date.toISOString(),
    (date) => date / 86_400_000 + 25569,
    (date) => `NG${"FGHJKMNQUVXZ"[date.getUTCMonth()]}${date.getUTCFullYear() % 100}`,
    ...["en-US", "de", "fr", "nl", "es", "it"].flatMap((locale) =>
      [
        { month: "short", year: "2-digit" },
        { month: "long", year: "numeric" },
        { dateStyle: "short" },
        { dateStyle: "long" },
      ].map((style) => {
        const format = new Intl.DateTimeFormat(locale, { ...style, timeZone: "UTC" });
        return (date) => format.format(date);
      }),
    ),
  ];
  const prices = [
    (price) => price,
    String,
    (price) => `$${price}`,
    (price) => price.toFixed(4).replace(".", ","),
    (price) => price.toExponential(),
  ];
  const choices = fc.record({
    delivery: fc.constantFrom(...deliveries),
    price: fc.constantFrom(...prices),
    order: fc.shuffledSubarray([...STRIP.keys()], { minLength: STRIP.length }),
    columns: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
    across: fc.boolean(),
    blank: fc.constantFrom(0, null, ""),
  });
  const expected = runs(curve);
  const property = fc.property(choices, ({ delivery, price, order, columns, across, blank }) => {
    const quotes = order.map((k) => [
      delivery(new Date(Date.UTC(2024, 3 + k))),
      price(STRIP[k]),
      40000 + 977 * k,
      blank,
    ]);
    const rows = [["Contract", "Settle", "Volume", blank], ...quotes].map((row) =>
      columns.map((column) => row[column]),
    );
    expect(
      runs(
        across ? columns.map((_, k) => rows.map((row) => row[k])) : rows,
        "Decimal mark",
        typeof quotes[0][1] === "string" && quotes[0][1].includes(",") ? "comma" : "point",
      ),
    ).toEqual(expected);
  });
  fc.assert(property, { seed: 4, numRuns: sweep(400) });
});
