// The build's last step, after webpack: writes the example workbook and the reference page beside the add-in.
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ADD_IN_FOLDER, PACKAGE_ROOT } from "../cli/paths";
import { EXAMPLES } from "../examples";
import { Calculator } from "../jobs/calculator";
import { threads } from "../node/threads";
import { calculate } from "./calculate";
import { htmlPage } from "./reference/html";
import { markdownPage } from "./reference/markdown";
import { type Metadata, outline } from "./reference/outline";
import { workbookFile } from "./workbook";

const WORKBOOK_NAME = "examples.xlsx";

async function generate(): Promise<void> {
  const { docs } = parseArgs({ options: { docs: { type: "boolean" } } }).values;
  const metadata = await readFile(join(ADD_IN_FOLDER, "functions.json"), "utf8").catch((cause: unknown) => {
    throw new Error("dist/add-in/functions.json cannot be read. Build the add-in first.", { cause });
  });
  const blocks = outline(JSON.parse(metadata) as Metadata);
  await writeFile(join(ADD_IN_FOLDER, "reference.html"), htmlPage(blocks, WORKBOOK_NAME));
  if (docs) await writeFile(join(PACKAGE_ROOT, "docs", "reference.md"), markdownPage(blocks));

  const calculator = new Calculator(threads());
  const sheets = EXAMPLES.map(async (example) => ({ example, values: await calculate(example, calculator) }));
  await writeFile(join(ADD_IN_FOLDER, WORKBOOK_NAME), workbookFile(await Promise.all(sheets)));
}

generate().catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
