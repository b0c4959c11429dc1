import { createReadStream, existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { InputError } from "../core/errors";
import type { Range } from "../sheet/cells";
import { readDelimited } from "./delimited";

export const STANDARD_INPUT = "-";

const MOST_MEGABYTES = 50;
const MOST_BYTES = MOST_MEGABYTES * 2 ** 20;

/** How zip files (xlsx) and compound files (xls) begin. */
const WORKBOOK_SIGNATURES = ["504b0304", "d0cf11e0"];

const SYSTEM_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file.",
  EISDIR: "it is a folder.",
  EACCES: "permission is denied.",
};

/** Parts `book.xlsx#Sheet!A1:B20`. A file's own name may hold a #. */
function splitArgument(argument: string): { path: string; part?: string } {
  if (existsSync(argument)) return { path: argument };
  for (let mark = argument.indexOf("#"); mark > 0; mark = argument.indexOf("#", mark + 1)) {
    const path = argument.slice(0, mark);
    if (path === STANDARD_INPUT || existsSync(path)) return { path, part: argument.slice(mark + 1) };
  }
  return { path: argument };
}

async function bytesOf(path: string): Promise<Buffer> {
  const refuseLarge = (size: number): void => {
    if (size > MOST_BYTES)
      throw new InputError(`it is over ${MOST_MEGABYTES} MB, the most a file may be. Cut it down.`);
  };
  if (path !== STANDARD_INPUT) refuseLarge((await stat(path)).size);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of path === STANDARD_INPUT ? process.stdin : createReadStream(path)) {
    refuseLarge((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Reads a file, a part of a workbook, or standard input. `role` is the sheet to take of several, such as "curve". */
export async function readRange(argument: string, role: string): Promise<Range> {
  const { path, part } = splitArgument(argument);
  try {
    const bytes = await bytesOf(path);
    let range: Range;
    if (WORKBOOK_SIGNATURES.includes(bytes.toString("hex", 0, 4))) {
      // The library takes longer to load than most calls take to run.
      const { readWorkbook } = await import("./workbook.js");
      range = await readWorkbook(bytes, part, role, (text) => process.stderr.write(`${argument}: ${text}\n`));
    } else if (part === undefined) range = await readDelimited(bytes);
    else throw new InputError(`it is no workbook, so it has no part "${part}". Remove the # and what follows.`);
    if (range.every((row) => row.every((cell) => cell === null || cell === ""))) throw new InputError("it is empty.");
    return range;
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    const name = argument === STANDARD_INPUT ? "standard input" : argument;
    throw new InputError(`Cannot read ${name}: ${SYSTEM_FAULTS[code] ?? message}`);
  }
}
