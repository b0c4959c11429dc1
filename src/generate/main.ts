// A step of the build: writes the example workbook and the reference page beside the add-in.
// With --docs it writes docs/reference.md instead.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ADD_IN_FOLDER, PACKAGE_ROOT } from "../cli/paths";
import { EXAMPLES } from "../examples";
import { Calculator } from "../jobs/calculator";
import { threads } from "../node/threads";
import { calculate } from "./calculate";
import { htmlPage } from "./reference/html";
import { markdownPage } from "./reference/markdown";
import { outline } from "./reference/outline";
import { workbookFile } from "./workbook";

const WORKBOOK_NAME = "examples.xlsx";

async function generate(): Promise<void> {
  const { docs } = parseArgs({ options: { docs: { type: "boolean" } } }).values;
  if (docs) return writeFile(join(PACKAGE_ROOT, "docs", "reference.md"), markdownPage(outline()));
  await writeFile(join(ADD_IN_FOLDER, "reference.html"), htmlPage(outline(), WORKBOOK_NAME));

  const calculator = new Calculator(threads());
  const sheets = EXAMPLES.map(async (example) => ({ example, values: await calculate(example, calculator) }));
  await writeFile(join(ADD_IN_FOLDER, WORKBOOK_NAME), workbookFile(await Promise.all(sheets)));
}

generate().catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
