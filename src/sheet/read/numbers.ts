import type { Cell } from "../cells";

const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?) ?(%?)$/i;

/** A number, typed as one or as plain text. Undefined for anything else. */
export function readNumber(cell: Cell | undefined): number | undefined {
  if (typeof cell === "number") return cell;
  const match = typeof cell === "string" ? NUMBER.exec(cell) : null;
  return match ? Number(match[1]) / (match[2] ? 100 : 1) : undefined;
}
