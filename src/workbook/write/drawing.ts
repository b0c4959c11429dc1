import type { ExampleChart } from "../../examples";
import { tag } from "../markup";
import type { Sheet } from "../model";
import { linkId, type Part, RELATIONSHIPS, SCHEMAS, standardPart } from "./archive";
import { CHART, chartXml, DRAWING } from "./chart";

function anchorXml({ area, title }: ExampleChart, place: number): string {
  const corner = (name: string, row: number, column: number): string => {
    const fields = Object.entries({ col: column, colOff: 0, row, rowOff: 0 });
    return tag(name, {}, ...fields.map(([field, count]) => tag(`xdr:${field}`, {}, String(count))));
  };
  const names = tag("xdr:cNvPr", { id: place + 2, name: `Chart ${place + 1}`, descr: title });
  const link = tag("c:chart", { "xmlns:c": CHART, "xmlns:r": RELATIONSHIPS, "r:id": linkId(place) });
  return tag(
    "xdr:twoCellAnchor",
    {},
    corner("xdr:from", area.row, area.column),
    corner("xdr:to", area.row + area.rows, area.column + area.columns),
    tag(
      "xdr:graphicFrame",
      { macro: "" },
      tag("xdr:nvGraphicFramePr", {}, names, tag("xdr:cNvGraphicFramePr")),
      tag("xdr:xfrm", {}, tag("a:off", { x: 0, y: 0 }), tag("a:ext", { cx: 0, cy: 0 })),
      tag("a:graphic", {}, tag("a:graphicData", { uri: CHART }, link)),
    ),
    tag("xdr:clientData"),
  );
}

/** Places the charts of the sheet with this number. */
export function drawingPart(sheet: Sheet, number: number): Part {
  const { charts = [] } = sheet;
  const namespaces = { "xmlns:xdr": `${SCHEMAS}/drawingml/2006/spreadsheetDrawing`, "xmlns:a": DRAWING };
  const xml = tag("xdr:wsDr", namespaces, ...charts.map(anchorXml));
  return {
    ...standardPart(`xl/drawings/drawing${number}.xml`, "drawing", "drawing", xml),
    links: charts.map((chart, place) =>
      standardPart(`xl/charts/chart${number}-${place + 1}.xml`, "drawingml.chart", "chart", chartXml(chart, sheet)),
    ),
  };
}
