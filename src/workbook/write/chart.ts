// The schema fixes the order of an element's children, and Excel refuses a file that departs from it.
import { type Area, cellAddress, type ExampleChart, positionsIn, type Series } from "../../examples";
import { absoluteReference } from "../formulas";
import { escaped, tag } from "../markup";
import type { Sheet } from "../model";
import { SCHEMAS } from "./archive";

export const CHART = `${SCHEMAS}/drawingml/2006/chart`;
export const DRAWING = `${SCHEMAS}/drawingml/2006/main`;

type Side = Series["axis"];

/** Each side has a category axis and a value axis. */
const AXIS_IDS = { left: [1, 2], right: [3, 4] };
const UNITS_PER_POINT = 12_700;

const node = (name: string, ...content: string[]): string => tag(`c:${name}`, {}, ...content);
const settings = (values: Record<string, string | number>): string =>
  Object.entries(values)
    .map(([name, val]) => tag(`c:${name}`, { val }))
    .join("");
const solid = (color: string): string => tag("a:solidFill", {}, tag("a:srgbClr", { val: color.slice(1) }));
const stroke = (color: string, points: number): string =>
  node("spPr", tag("a:ln", { w: points * UNITS_PER_POINT }, solid(color)));
const RULE = stroke("#D9D9D9", 0.75);

function axesXml({ axisFormats, labelEvery }: ExampleChart, side: Side): string {
  const [categoryId, valueId] = AXIS_IDS[side];
  const isLeft = side === "left";
  const scaling = node("scaling", settings({ orientation: "minMax" }));
  const labels = (formatCode: string, tickLblPos: string): string =>
    tag("c:numFmt", { formatCode, sourceLinked: 0 }) +
    settings({ majorTickMark: "none", minorTickMark: "none", tickLblPos }) +
    RULE;
  const categoryAxis = node(
    "catAx",
    settings({ axId: categoryId }),
    scaling,
    settings({ delete: isLeft ? 0 : 1, axPos: "b" }),
    labels(axisFormats.category, "low"),
    settings({ crossAx: valueId, crosses: "autoZero", auto: 0, tickLblSkip: labelEvery, tickMarkSkip: labelEvery }),
  );
  const valueAxis = node(
    "valAx",
    settings({ axId: valueId }),
    scaling,
    settings({ delete: 0, axPos: isLeft ? "l" : "r" }),
    isLeft ? node("majorGridlines", RULE) : "",
    labels(axisFormats[side] ?? "General", "nextTo"),
    settings({ crossAx: categoryId, crosses: isLeft ? "autoZero" : "max", crossBetween: "between" }),
  );
  return categoryAxis + valueAxis;
}

function titleXml(title: string): string {
  const run = tag("a:r", {}, tag("a:rPr", { lang: "en-US", sz: 1100, b: 0 }), tag("a:t", {}, escaped(title)));
  return node("title", node("tx", node("rich", tag("a:bodyPr"), tag("a:p", {}, run))), settings({ overlay: 0 }));
}

export function chartXml(chart: ExampleChart, { name, cells }: Sheet): string {
  const data = (area: Area): string => {
    const points = positionsIn(area).map((at, idx) =>
      tag("c:pt", { idx }, node("v", escaped(String(cells.get(cellAddress(at))?.value ?? "")))),
    );
    const source = node("f", escaped(absoluteReference(name, area)));
    return node(
      "numRef",
      source,
      node("numCache", node("formatCode", "General"), settings({ ptCount: points.length }), ...points),
    );
  };
  const seriesXml = (series: Series): string => {
    const [place, isLine] = [chart.series.indexOf(series), series.kind === "line"];
    return node(
      "ser",
      settings({ idx: place, order: place }),
      node("tx", node("v", escaped(series.name))),
      isLine
        ? stroke(series.color, 1.5) + node("marker", settings({ symbol: "none" }))
        : node("spPr", solid(series.color)),
      node("cat", data(chart.categories)),
      node("val", data(series.values)),
      isLine ? settings({ smooth: 0 }) : "",
    );
  };
  const groupXml = (side: Side, kind: Series["kind"]): string => {
    const members = chart.series.filter((series) => series.axis === side && series.kind === kind);
    if (members.length === 0) return "";
    const axes = AXIS_IDS[side].map((axId) => settings({ axId }));
    return node(`${kind}Chart`, settings({ grouping: "standard", varyColors: 0 }), ...members.map(seriesXml), ...axes);
  };
  const sides = [...new Set(chart.series.map(({ axis }) => axis))];
  const groups = sides.flatMap((side) => [groupXml(side, "area"), groupXml(side, "line")]);
  return tag(
    "c:chartSpace",
    { "xmlns:c": CHART, "xmlns:a": DRAWING },
    settings({ roundedCorners: 0 }),
    node(
      "chart",
      titleXml(chart.title),
      settings({ autoTitleDeleted: 0 }),
      node(
        "plotArea",
        node("layout"),
        ...groups,
        ...sides.map((side) => axesXml(chart, side)),
        node("spPr", tag("a:noFill")),
      ),
      node("legend", settings({ legendPos: "b", overlay: 0 })),
      settings({ plotVisOnly: 1, dispBlanksAs: "gap" }),
    ),
    node("spPr", solid("#FFFFFF"), tag("a:ln", {}, tag("a:noFill"))),
  );
}
