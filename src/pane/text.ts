import { isoDate, clockTime, MINUTES_PER_DAY } from "../core/market/calendar";

export const MILLISECONDS_PER_DAY = 86_400_000;

const MONTH = new Intl.DateTimeFormat("en-US", { month: "short", year: "numeric", timeZone: "UTC" });
const numberFormats = new Map<string, Intl.NumberFormat>();

function writerOf(format: string): Intl.NumberFormat {
  if (format === "General") return new Intl.NumberFormat("en-US", { maximumSignificantDigits: 15 });
  const decimals = /\.(0+)/.exec(format)?.[1].length ?? 0;
  const style = format.endsWith("%") ? "percent" : "decimal";
  return new Intl.NumberFormat("en-US", { style, minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** A number as a spreadsheet shows it in one of `numberFormat`'s formats. A date is in days from 1970. */
export function numberText(value: number, format = "#,##0"): string {
  if (!Number.isFinite(value)) return "–";
  if (format.startsWith("mmm")) return MONTH.format(value * MILLISECONDS_PER_DAY);
  if (format.startsWith("yyyy")) {
    const minutes = Math.round(value * MINUTES_PER_DAY);
    const day = Math.floor(minutes / MINUTES_PER_DAY);
    return format.includes("hh") ? `${isoDate(day)} ${clockTime(minutes - day * MINUTES_PER_DAY)}` : isoDate(day);
  }
  const writer = numberFormats.get(format) ?? writerOf(format);
  numberFormats.set(format, writer);
  // What rounds to 0 has no sign.
  return writer.format(value).replace(/^-(?=[0.%]+$)/, "");
}

export function counted(count: number, noun: string): string {
  return `${numberText(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Hosts' own errors, such as Excel's refusal while a cell is being edited, are written for users too. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
