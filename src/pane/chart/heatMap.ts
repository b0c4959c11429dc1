import { clamp } from "../../core/numbers";
import { axisStyle, type Chart, compactWriter } from "./chart";

export interface HeatAxis {
  readonly name: string;
  readonly labels: readonly string[];
}

export interface HeatMap {
  /** What the cells hold. */
  readonly name: string;
  readonly down: HeatAxis;
  readonly across: HeatAxis;
  /** By rows. A cell that is pending or refused has NaN, and its reason as its text. */
  readonly cells: readonly { readonly value: number; readonly text: string }[];
}

const shortText = compactWriter(3);
/** In pixels. */
const SIZES = { top: 22, bottom: 42, left: 80, right: 4, row: 28, rows: 240, labelWidth: 38, labelHeight: 14 };

/** Darker is higher. Values of both signs get a colour each, with none at 0. */
export function heatMapChart({ name, down, across, cells }: HeatMap): Chart {
  const [rows, columns] = [down.labels.length, across.labels.length];
  const placeOf = (step: number): number[] => [step % columns, Math.floor(step / columns)];
  const known = cells.flatMap(({ value }, step) => (Number.isNaN(value) ? [] : [[...placeOf(step), value]]));
  const values = known.length > 0 ? known.map(([, , value]) => value) : [0];
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const size = Math.max(-least, most);
  const height = Math.min(SIZES.row * rows, SIZES.rows);
  return {
    steps: cells.length,
    height: SIZES.top + height + SIZES.bottom,
    description: `Heat map of ${name} by ${down.name} and ${across.name}`,
    option(_, theme, width) {
      const { top, left, right } = SIZES;
      const hasRoom = (width - left - right) / columns >= SIZES.labelWidth && height / rows >= SIZES.labelHeight;
      const axis = ({ name, labels }: HeatAxis, label: object = {}): object => ({
        ...axisStyle(theme, label),
        type: "category",
        name,
        data: labels,
      });
      const shades =
        least < 0 && most > 0
          ? { min: -size, max: size, inRange: { color: [theme("trigger"), theme("back"), theme("volume")] } }
          : { min: least, max: most, inRange: { color: [theme("back"), theme("volume")] } };
      return {
        grid: { top, left, right, height, outerBoundsMode: "none" },
        xAxis: { ...axis(across), nameLocation: "middle", nameGap: 26 },
        yAxis: {
          ...axis(down, { width: left - 8, overflow: "truncate" }),
          inverse: true,
          nameLocation: "start",
          nameGap: 8,
          nameTextStyle: { color: theme("muted"), fontSize: 11, align: "left", padding: [0, 0, 0, -left] },
        },
        visualMap: { ...shades, show: false },
        series: {
          type: "heatmap",
          data: known,
          silent: true,
          progressive: 0,
          // At this strength the pane's text stays legible on every shade.
          itemStyle: { opacity: 0.6 },
          label: {
            show: hasRoom,
            opacity: 1,
            color: theme("text"),
            fontSize: 11,
            formatter: ({ value }: { value: number[] }) => shortText(value[2]),
          },
        },
      };
    },
    stepAt(drawn, x, y) {
      const [column, row] = drawn.convertFromPixel({ gridIndex: 0 }, [x, y]);
      return clamp(row, 0, rows - 1) * columns + clamp(column, 0, columns - 1);
    },
    cursorAt(drawn, step) {
      const [x, y] = drawn.convertToPixel({ gridIndex: 0 }, placeOf(step));
      const cell = { width: (drawn.getWidth() - SIZES.left - SIZES.right) / columns, height: height / rows };
      return { left: x - cell.width / 2, top: y - cell.height / 2, ...cell };
    },
    readOut(step) {
      const [column, row] = placeOf(step);
      const readings = [
        { name: down.name, text: down.labels[row] },
        { name: across.name, text: across.labels[column] },
      ];
      return { title: `${name}: ${cells[step].text}`, readings };
    },
  };
}
