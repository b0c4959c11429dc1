import {
  addressOf,
  type Area,
  type DropDown,
  type Example,
  type ExampleChart,
  type Format,
  freeSheetName,
} from "../../examples";
import { requireExcelApi } from "./requirements";

const POINTS_PER_PIXEL = 0.75;

function rangeOf(sheet: Excel.Worksheet, area: Area): Excel.Range {
  return sheet.getRange(addressOf(area));
}

function matrix<T>(rows: number, columns: number, entry: T): T[][] {
  return Array.from({ length: rows }, () => Array<T>(columns).fill(entry));
}

function writeCells(sheet: Excel.Worksheet, { cells }: Example): void {
  const [rows, columns] = [
    Math.max(...cells.map(({ row }) => row)) + 1,
    Math.max(...cells.map(({ column }) => column)) + 1,
  ];
  // Excel leaves a cell alone where the matrix has null, so the spills find their room empty.
  const entries = matrix<string | number | null>(rows, columns, null);
  for (const cell of cells) entries[cell.row][cell.column] = "value" in cell ? cell.value : cell.formula;
  rangeOf(sheet, { row: 0, column: 0, rows, columns }).formulas = entries;
}

function applyFormat(
  sheet: Excel.Worksheet,
  area: Area,
  { numberFormat, bold, fontSize, color, fill, align }: Format,
): void {
  const range = rangeOf(sheet, area);
  if (numberFormat) range.numberFormat = matrix(area.rows, area.columns, numberFormat);
  if (bold !== undefined) range.format.font.bold = bold;
  if (fontSize) range.format.font.size = fontSize;
  if (color) range.format.font.color = color;
  if (fill) range.format.fill.color = fill;
  if (align) range.format.horizontalAlignment = align === "left" ? "Left" : "Right";
}

function addDropDown(sheet: Excel.Worksheet, { area, choices }: DropDown): void {
  const { dataValidation } = rangeOf(sheet, area);
  dataValidation.rule = { list: { inCellDropDown: true, source: choices.join(",") } };
  // The functions know synonyms, so other words may be typed too.
  dataValidation.errorAlert = { showAlert: false, style: "Information", title: "", message: "" };
}

async function addChart(context: Excel.RequestContext, sheet: Excel.Worksheet, plan: ExampleChart): Promise<void> {
  const chart = sheet.charts.add("Line", rangeOf(sheet, plan.series[0].values), "Columns");
  // What Excel makes of cells that are still being calculated is not documented, so its own series are replaced.
  chart.series.load("items/name");
  await context.sync();
  const guessed = [...chart.series.items];
  for (const { name, values } of plan.series) {
    const series = chart.series.add(name);
    series.setValues(rangeOf(sheet, values));
    series.setXAxisValues(rangeOf(sheet, plan.categories));
  }
  guessed.reverse().forEach((series) => series.delete());
  await context.sync();
  plan.series.forEach(({ kind, axis, color }, k) => {
    // What `add` returned does not outlive its sync.
    const series = chart.series.getItemAt(k);
    series.chartType = kind === "area" ? "Area" : "Line";
    if (axis === "right") series.axisGroup = "Secondary";
    if (kind === "area") return series.format.fill.setSolidColor(color);
    series.format.line.color = color;
    series.format.line.weight = 2;
  });
  const [start, end = start] = addressOf(plan.area).split(":");
  chart.setPosition(start, end);
  chart.title.text = plan.title;
  chart.title.format.font.size = 11;
  chart.legend.position = "Bottom";
  await context.sync();

  const { categoryAxis, valueAxis } = chart.axes;
  // A date axis would merge the hours of a day.
  categoryAxis.categoryType = "TextAxis";
  categoryAxis.tickLabelSpacing = plan.labelEvery;
  categoryAxis.tickMarkSpacing = plan.labelEvery;
  categoryAxis.numberFormat = plan.axisFormats.category;
  valueAxis.numberFormat = plan.axisFormats.left;
  if (plan.axisFormats.right) chart.axes.getItem("Value", "Secondary").numberFormat = plan.axisFormats.right;
  await context.sync();
}

/** Writes to no sheet but the one that it adds. */
export async function insertExample(example: Example): Promise<string> {
  requireExcelApi();
  return Excel.run(async (context) => {
    const sheets = context.workbook.worksheets.load("items/name");
    await context.sync();
    const name = freeSheetName(
      example.name,
      sheets.items.map((sheet) => sheet.name),
    );
    const sheet = sheets.add(name);
    await context.sync();
    try {
      sheet.showGridlines = false;
      example.columnWidths.forEach((pixels, column) => {
        rangeOf(sheet, { row: 0, column, rows: 1, columns: 1 }).format.columnWidth = POINTS_PER_PIXEL * pixels;
      });
      for (const { area, format } of example.formats) applyFormat(sheet, area, format);
      for (const named of example.names) sheet.names.add(named.name, rangeOf(sheet, named.area));
      for (const dropDown of example.dropDowns) addDropDown(sheet, dropDown);
      writeCells(sheet, example);
      sheet.activate();
      const first = example.cells.find((cell) => "formula" in cell && cell.formula.startsWith("=STORAGE."));
      if (first) rangeOf(sheet, { ...first, rows: 1, columns: 1 }).select();
      await context.sync();
      for (const chart of example.charts) await addChart(context, sheet, chart);
    } catch (cause) {
      throw new Error(`The sheet "${name}" is unfinished, and can be deleted. ${String(cause)}`, { cause });
    }
    return name;
  });
}
