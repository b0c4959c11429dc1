import { isoDate, clockTime, MINUTES_PER_DAY } from "../core/market/calendar";

const SIGNIFICANT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6 });
const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

/** Six digits, or every digit before the point. */
export function numberText(value: number): string {
  return (Math.abs(value) >= 1e5 ? WHOLE : SIGNIFICANT).format(value);
}

/** A time in days from 1970, as the functions' messages write it. */
export function timeText(days: number, showsClock: boolean): string {
  const minutes = Math.round(days * MINUTES_PER_DAY);
  const day = Math.floor(minutes / MINUTES_PER_DAY);
  return showsClock ? `${isoDate(day)} ${clockTime(minutes - day * MINUTES_PER_DAY)}` : isoDate(day);
}

export function counted(count: number, noun: string): string {
  return `${numberText(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Hosts' own errors, such as Excel's refusal while a cell is being edited, are written for users too. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
