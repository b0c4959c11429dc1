import { isUtf8 } from "node:buffer";
import { InputError } from "../core/errors";
import type { Range } from "../sheet/cells";
import { splitFields } from "../sheet/read/fields";

/** UTF-16 by its byte-order mark or by the zero bytes of its ASCII, else UTF-8 if it is valid, else Windows-1252. */
async function decoded(bytes: Buffer): Promise<string> {
  const mark = bytes.toString("hex", 0, 3);
  const head = bytes.subarray(0, 400);
  const zerosAt = (parity: number): boolean =>
    head.filter((byte, k) => byte === 0 && k % 2 === parity).length > head.length / 4;
  const isLittle = mark.startsWith("fffe") || zerosAt(1);
  const isBig = mark.startsWith("feff") || zerosAt(0);
  if (isLittle && isBig) throw new InputError("it is neither text nor a workbook. Save it as CSV or xlsx.");
  if (!isLittle && !isBig && (mark === "efbbbf" || isUtf8(bytes))) return new TextDecoder().decode(bytes);
  // Node 20's own decoder reads Windows-1252 as Latin-1, and loses the euro sign.
  const { default: iconv } = await import("iconv-lite");
  return iconv.decode(bytes, isLittle ? "utf16le" : isBig ? "utf16be" : "windows-1252");
}

/** Reads a CSV or TSV file's bytes. */
export async function readDelimited(bytes: Buffer): Promise<Range> {
  return splitFields(await decoded(bytes));
}
