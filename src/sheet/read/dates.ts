import { type Day, dayOf, EARLIEST_DAY, isoDate, LATEST_DAY } from "../../core/market/calendar";
import type { Cell } from "../cells";
import { readNumber } from "./numbers";

/** Excel's serial for 1970-01-01. */
export const SERIAL_OF_DAY_ZERO = 25569;

/** An Excel serial, or ISO text. Undefined for anything else. */
export function readDate(cell: Cell | undefined): Day | undefined {
  const day = dayIn(cell);
  return day !== undefined && day >= EARLIEST_DAY && day <= LATEST_DAY ? day : undefined;
}

function dayIn(cell: Cell | undefined): Day | undefined {
  const serial = readNumber(cell);
  if (serial !== undefined) return Math.floor(serial) - SERIAL_OF_DAY_ZERO;
  const match = /^(\d{4})-(\d\d)-(\d\d)$/.exec(String(cell));
  if (!match) return undefined;
  const day = dayOf(Number(match[1]), Number(match[2]), Number(match[3]));
  return isoDate(day) === cell ? day : undefined;
}
