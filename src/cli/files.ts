import { readFile } from "node:fs/promises";
import { parse } from "csv-parse/sync";
import { InputError } from "../core/errors";
import type { Range } from "../sheet/cells";

/** Reads a CSV file as a range. */
export async function readRange(path: string): Promise<Range> {
  try {
    const rows = parse(await readFile(path), {
      bom: true,
      relaxColumnCount: true,
      recordDelimiter: ["\r\n", "\n", "\r"],
    });
    return rows.map((row) => row.map((text) => (text.trim() === "0" ? 0 : text)));
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${(error as Error).message}`);
  }
}
