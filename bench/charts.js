const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const echarts = require("echarts");

const FOLDER = join(__dirname, "../docs/figures");
const COLOURS = ["#0f548c", "#d97706", "#15803d", "#7c3aed", "#6b7280"];

exports.line = (name, data, more = {}) => ({ name, data, type: "line", showSymbol: false, ...more });
exports.dots = (name, data, symbol = "circle") => ({ name, data, type: "scatter", symbol, symbolSize: 8 });
exports.axis = (name, more = {}) => ({ name, type: "value", nameLocation: "middle", nameGap: 36, ...more });

/** Writes a chart as SVG to the docs. */
exports.draw = (file, title, option) => {
  const chart = echarts.init(null, null, { renderer: "svg", ssr: true, width: 720, height: 400 });
  chart.setOption({
    animation: false,
    backgroundColor: "#fff",
    color: COLOURS,
    title: { text: title, left: "center", top: 8, textStyle: { fontSize: 15 } },
    legend: { top: 36, itemGap: 28, itemWidth: 18 },
    grid: { left: 64, right: 64, top: 72, bottom: 56 },
    ...option,
  });
  writeFileSync(join(FOLDER, `${file}.svg`), `${chart.renderToSVGString()}\n`);
  chart.dispose();
};
