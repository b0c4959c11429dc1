// The text of docs/validation.md, and the targets.

/** By number of factors, as shares of the time value. */
const TARGETS = { 1: 0.005, 2: 0.01, 3: 0.02 };
const GAMMA_TARGET = 0.1;
const LEAST_COVERAGE = 0.9;
const MOST_MEDIAN_STATED = 0.01;

const percent = (share) => `${(100 * share).toFixed(2)}%`;
const signed = (share) => (share <= -5e-5 ? "−" : "+") + percent(Math.abs(share));
const median = (values) => values.map(Math.abs).sort((a, b) => a - b)[values.length >> 1];
const worst = (values) => values.reduce((a, b) => (Math.abs(a) >= Math.abs(b) ? a : b));
const table = (header, rows) =>
  [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

const canBeMet = ({ timeValue }) => !Number.isNaN(timeValue);
const valued = (deals, engine) =>
  deals.filter((deal) => !deal[engine].refusal).map((deal) => ({ ...deal, ...deal[engine] }));
const coverage = (rows) => rows.filter(({ error, stated }) => Math.abs(error) <= stated).length / rows.length;
const spreadOf = (rows, key) => {
  const values = rows.map((row) => row[key]);
  return rows.length > 0 ? [percent(median(values)), (key === "error" ? signed : percent)(worst(values))] : ["", ""];
};
const nameOf = ({ family = "Gamma", factors, seed }) =>
  `${family}, ${factors} factor${factors > 1 ? "s" : ""}, seed ${seed}`;

function groups(rows, keyOf) {
  const keys = [...new Set(rows.map(keyOf))].sort();
  return keys.map((key) => rows.filter((row) => keyOf(row) === key));
}

export function missesOf({ deals, gammas }) {
  const rows = valued(deals, "optimal");
  const stated = median(rows.map((row) => row.stated));
  return [
    ...rows
      .filter(({ error, factors }) => !(Math.abs(error) <= TARGETS[factors]))
      .map(
        (row) => `${nameOf(row)}: the time value is off by ${signed(row.error)}, with ${percent(row.stated)} stated.`,
      ),
    ...gammas
      .filter(({ error }) => !(Math.abs(error) <= GAMMA_TARGET))
      .map((row) => `${nameOf(row)}: off by ${signed(row.error)}, with a doubt of ${percent(row.doubt)}.`),
    ...(coverage(rows) >= LEAST_COVERAGE ? [] : [`The stated error covers only ${percent(coverage(rows))} of deals.`]),
    ...(stated < MOST_MEDIAN_STATED ? [] : [`The median stated error is ${percent(stated)}.`]),
  ];
}

function engineTable(deals) {
  const rows = ["optimal", "lsmc"].flatMap((engine) => {
    const all = valued(deals, engine);
    return [...groups(all, (row) => row.factors), all].map((own) => [
      `\`${engine}\``,
      own === all ? "all" : own[0].factors,
      own.length,
      ...spreadOf(own, "error"),
      percent(median(own.map((row) => row.stated))),
      `${Math.round(100 * coverage(own))}%`,
    ]);
  });
  return table(["Method", "Factors", "Deals", "Median error", "Worst error", "Median stated error", "Covered"], rows);
}

function familyTable(deals) {
  const rows = groups(deals, (row) => `${row.factors} ${row.family}`).map((own) => [
    ...[own[0].factors, own[0].family, own.length],
    ...["optimal", "lsmc"].flatMap((engine) => spreadOf(valued(own, engine), "error")),
    ...spreadOf(own, "doubt"),
  ]);
  return table(
    ["Factors", "Family", "Deals", "`optimal` median", "Worst", "`lsmc` median", "Worst", "Doubt median", "Worst"],
    rows,
  );
}

function refusalsOf(deals) {
  const refused = ["optimal", "lsmc"].flatMap((engine) =>
    deals
      .filter((deal) => deal[engine].refusal)
      .map((deal) => `\`${engine}\`: ${deal[engine].refusal.split(". ")[0]}.`),
  );
  return groups(refused, (text) => text).map((own) => `- ${own.length} by ${own[0]}`);
}

const valueTable = (rows, source, digits) =>
  table(
    ["Case", source, "VALUE", "Difference"],
    rows.map(({ name, value, found }) => [
      name,
      value.toFixed(digits),
      found.toFixed(digits),
      signed(found / value - 1),
    ]),
  );

export function pageOf(results) {
  const { gammas, puts, swings, stores } = results;
  const deals = results.deals.filter(canBeMet);
  const misses = missesOf(results);
  return `# Validation

\`npm run validate\` writes this page. It values seeded random deals at default settings, and compares them with values
that share no code with the product. No deal is left out for its result.

## Time values

Errors are shares of the reference's time value. The stated error is SUMMARY's \`Numerical error\`, and a deal is covered
if its error is no larger. The error of \`lsmc\` includes its sampling noise.

${engineTable(deals)}

The targets for \`optimal\` are 0.5% with one factor, 1% with two and 2% with three, gammas within 10%, and a stated error
that covers 9 deals in 10 with a median under 1%. ${misses.length > 0 ? "These miss:" : "All are met."}

${misses.map((miss) => `- ${miss}`).join("\n")}

### By family

A reference's doubt is how far it moves on a price grid with three quarters of the nodes along each axis. With three
factors those lie too far apart for a day's shock, so the doubt overstates its error. With jumps and two factors,
\`optimal\` is least squares.

${familyTable(deals)}

Brute force found that ${results.deals.length - deals.length} more deals cannot be met, and the product refused each. Of the rest, these were refused:

${refusalsOf(deals).join("\n") || "- None."}

## Gammas

GREEKS's gamma for the month in the middle of a deal, against a second difference of the brute force. The bump is a tenth
of the standard deviation of a two-week spread, and the doubt is how far the reference moves with twice that.

${table(
  ["Factors", "Deals", "Median error", "Worst error", "Median doubt", "Worst doubt"],
  groups(gammas, (row) => row.factors).map((own) => [
    own[0].factors,
    own.length,
    ...spreadOf(own, "error"),
    ...spreadOf(own, "doubt"),
  ]),
)}

## Published problems

### Bermudan puts

Longstaff and Schwartz, "Valuing American options by simulation" (2001), table 1: strike 40, interest 6%, and 50 exercise
dates a year, here rounded to days. Each put is a seller's swing with one right.

${valueTable(puts, "Their finite differences", 3)}

### Swings

The inputs of Bardou, Bouthemy and Pagès, "Optimal quantization for the pricing of swing options" (2009): 364 days at a
forward of 20, up to 6 a day, volatility 0.7 and mean reversion 4. The references are not the paper's figures, but a sum
of Black calls without totals and brute force with them.

${valueTable(swings, "Reference", 1)}

### QuantLib's store

A year of daily flows of 1 into a capacity of 50, from QuantLib's test suite.

${valueTable(stores, "Reference", 4)}

## Method

- **Deals** are daily stores and swings from \`test/support/deals.js\`. They mix step ratchets, gates, outages, forced flows,
  fuel, costs, interest, penalties, leads before \`Start\`, and normal and lognormal models. Their volumes are whole.
  \`bench/validation/references.js\` gives each family's days and rates: those with more factors are shorter.
- **Brute force** tries every whole flow from every inventory and running total. Expectations use the trapezoid rule on a
  tensor grid of the factors, over five standard deviations each way. Jumps have an axis of their own, with their exact
  daily law. A month-ahead strike is valued again at each state of its fixing. Every intrinsic value must agree too.
- **A numeraire** is a third factor that neither reverts nor is correlated. It drops out of the value of a store without
  money costs, so the brute force needs only two.
- **Strips** are swings without totals, whose value is a sum of Black's or Bachelier's formula.
- **A tiny time value**, under 0.01% of what a full flow on every day is worth, is replaced by that amount as the divisor.

The brute force cannot value loss, linear ratchets, steps under a day or \`Decorrelation\`. For the first two,
\`test/core/properties.test.js\` holds the engines to each other and to the laws of scaling. References are cached in the
system's temporary folder.
`;
}
