import type { Format } from "./example";

export const COLORS = { volume: "#B4D6FA", price: "#242424", trigger: "#CA5010", theory: "#0F6CBD" };

export const STYLES = {
  title: { bold: true, fontSize: 16, color: "#0C3B5E" },
  note: { color: "#616161" },
  heading: { bold: true, color: "#FFFFFF", fill: "#0F548C" },
  header: { bold: true, fill: "#EBF3FC", align: "right" },
  input: { color: "#0F548C", fill: "#FFF9E5", align: "right" },
  result: { bold: true, align: "right" },
} satisfies Record<string, Format>;

export const DAY = "yyyy-mm-dd";
export const HOUR = "yyyy-mm-dd hh:mm";
export const MONTH = "mmm yyyy";
export const WHOLE = "#,##0";
export const CENTS = "#,##0.00";
export const PRICE = "0.000";
export const PERCENT = "0%";
export const FINE_PERCENT = "0.0%";
export const PLAIN = "General";
/** Or Excel would take Sep-27 for a day of this year. */
export const TEXT = "@";
