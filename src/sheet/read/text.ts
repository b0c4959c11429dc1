import type { Cell } from "../cells";

/** No label, number or date is longer. The bound keeps the patterns' cost independent of the input. */
export const LONGEST_TEXT = 120;

const FULL_WIDTH_SHIFT = 0xfee0;

/** Lower case, without accents, with plain digits, dashes and apostrophes, and single spaces. */
export function folded(text: string): string {
  const lower = text.toLowerCase();
  if (!/[^ -~]| {2}/.test(lower)) return lower;
  return lower
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_SHIFT))
    .replace(/[\p{Pd}−]/gu, "-")
    .replace(/[‘’´`]/g, "'")
    .replace(/m³/g, "m3")
    .replace(/\s+/g, " ");
}

/** A word or a header without its case, spacing and punctuation. */
export function plain(cell: Cell | undefined): string {
  return folded(String(cell ?? "")).replace(/[\s_:/-]/g, "");
}

/** What tables put where there is no value. */
export function isDash(cell: Cell | undefined): boolean {
  return typeof cell === "string" && /^[$€£]? ?[\p{Pd}−]{1,3}(?: ?[$€£])?$/u.test(cell);
}

/** A blank, a dash, or what exports write for a missing value. */
export function isNoQuote(cell: Cell | undefined): boolean {
  if (typeof cell !== "string") return cell === null || cell === undefined;
  return /^(?:null|none|n\/?a|n\.a\.|n\/e|\.)$/i.test(cell) || isDash(cell);
}

/** The words of a text, each mapped to one meaning. */
export function meaning<T>(words: string, value: T): [string, T][] {
  return words.split(" ").map((word) => [word, value]);
}
