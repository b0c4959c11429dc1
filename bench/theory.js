// Draws the figures of docs/theory.md, and prints its table of errors.
const core = require("../dist/node/core");
const { EXAMPLES, SURVEY } = require("../test/support/survey");
const { axis, dots, draw, line } = require("./charts");

const PATHS = 1000;

function timeValue(kind, valuer, terms) {
  const { contract, quotes, model } = EXAMPLES[kind];
  return valuer(contract, core.buildCurve(quotes), { ...model, ...terms }, { paths: PATHS }).timeValue;
}

function drawShape(kind, title) {
  const unit = core.closedFormTimeValue({ ...EXAMPLES[kind].closedForm, meanReversion: 1 }) / core.phi(1, kind);
  const measured = (valuer, speeds) => speeds.map((x) => [x, timeValue(kind, valuer, { meanReversion: x }) / unit]);
  const xs = Array.from({ length: 121 }, (_, k) => k / 4);
  draw(`phi-${kind}`, title, {
    xAxis: axis("Mean reversion × years"),
    yAxis: axis("Φ", { nameGap: 44 }),
    series: [
      line(
        "Closed form",
        xs.map((x) => [x, core.phi(x, kind)]),
      ),
      dots("Lattice", measured(core.optimalValue, [0, 1, 2, 3, 5, 7, 10, 15, 20, 25, 30])),
      dots("Rolling intrinsic", measured(core.rollingValue, [0.5, 1.5, 4, 6, 12, 22]), "diamond"),
    ],
  });
}

function drawLongTerm() {
  const shares = [0, 0.25, 0.5, 0.75, 1];
  const relative = (kind, valuer) => {
    // Every run has a second factor, so that the simulations draw the same numbers.
    const at = (share) =>
      timeValue(kind, valuer, {
        meanReversion: 5,
        longTermVolatility: share * EXAMPLES[kind].model.volatility || 1e-9,
      });
    const values = shares.map(at);
    return shares.map((share, k) => [share, values[k] / values[0]]);
  };
  draw("long-term", "Long-term volatility matters to swing, and not to storage", {
    xAxis: axis("Long-term volatility / short-term volatility"),
    yAxis: axis("Time value, relative to one factor"),
    series: ["swing", "storage"].flatMap((kind) => [
      line(`Theory, ${kind}`, relative(kind, core.triggerTimesValue)),
      dots(`Rolling, ${kind}`, relative(kind, core.rollingValue)),
    ]),
  });
}

function drawPlan() {
  const { contract, quotes } = EXAMPLES.storage;
  const terms = { end: contract.start + 90, capacity: 30, startInventory: 10, endInventory: 10 };
  const rows = core.intrinsicSchedule(
    { ...contract, ...terms, injectionCost: 0.5, withdrawalCost: 0.7 },
    core.buildCurve(quotes),
  );
  const column = (field) => rows.map((row, step) => [step, row[field]]);
  const dashed = { lineStyle: { type: "dashed" } };
  draw("plan", "A plan: inject below the dead zone, withdraw above it, rest inside", {
    xAxis: axis("Day", { max: 90 }),
    yAxis: [axis("Price", { min: 17, max: 23 }), axis("Inventory", { max: 60, splitLine: { show: false } })],
    series: [
      line("Price", column("price")),
      line("Trigger", column("trigger")),
      line("Inject below", column("injectBelow"), dashed),
      line("Withdraw above", column("withdrawAbove"), dashed),
      line("Inventory", column("inventory"), { yAxisIndex: 1, areaStyle: { opacity: 0.15 } }),
    ],
  });
}

function printSurvey() {
  const methods = [core.rollingValue, core.analyticValue, core.triggerTimesValue];
  console.log("| Store | Curve | Volatility, mean reversion | `optimal` | `rolling` | `analytic` | `triggertimes` |");
  console.log("| --- | --- | --- | --: | --: | --: | --: |");
  const ratios = SURVEY.map(({ store, curve, contract, quotes, model }) => {
    const [optimal, ...others] = [core.optimalValue, ...methods].map(
      (valuer) => valuer(contract, core.buildCurve(quotes), model, { paths: 2 * PATHS }).timeValue,
    );
    const row = others.map((value) => value / optimal);
    const cells = [
      store,
      curve,
      `${model.volatility}, ${model.meanReversion}`,
      ...[optimal, ...row].map((x) => x.toFixed(2)),
    ];
    console.log(`| ${cells.join(" | ")} |`);
    return row;
  });
  const medianError = (_, k) => ratios.map((row) => Math.abs(row[k] - 1)).sort((a, b) => a - b)[ratios.length >> 1];
  const medians = methods.map(medianError).map((error) => `${Math.round(100 * error)}%`);
  console.log(`| Median error | | | | ${medians.join(" | ")} |`);
}

drawPlan();
drawShape("storage", "A store's time value peaks where mean reversion × years is about 5");
drawShape("swing", "A swing's time value falls with mean reversion");
drawLongTerm();
printSurvey();
