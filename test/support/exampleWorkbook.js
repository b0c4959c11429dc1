import { readFileSync } from "node:fs";
import { join } from "node:path";
import { read } from "@e965/xlsx";
import { ADD_IN } from "./excelHost";

const OPTIONS = { bookFiles: true, cellNF: true, cellStyles: true, xlfn: true };

/** The workbook that the build has calculated and written, as SheetJS reads it. */
export const book = read(readFileSync(join(ADD_IN, "examples.xlsx")), OPTIONS);
