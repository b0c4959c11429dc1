import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { InputError } from "../core/errors";
import { Calculator } from "../jobs/calculator";
import { threads } from "../node/threads";
import { takes } from "../sheet/evaluate";
import { FUNCTION_IDS, type FunctionId, FUNCTIONS } from "../sheet/functions";
import { type Term, TERM_KEYS, TERMS } from "../sheet/terms";
import { readRange } from "./files";
import { asText } from "./format";
import { PACKAGE_ROOT } from "./paths";

interface Flags {
  readonly set?: string[];
  readonly json?: boolean;
}

function splitSetting(setting: string): string[] {
  const sign = setting.indexOf("=");
  if (sign < 0) throw new InputError(`--set "${setting}" has no "=". Write it as --set "Capacity=500000".`);
  return [setting.slice(0, sign), setting.slice(sign + 1)];
}

async function calculate(id: FunctionId, files: (string | undefined)[], flags: Flags): Promise<void> {
  const ranges = await Promise.all(files.map((file) => (file ? readRange(file) : null)));
  const pairs = (flags.set ?? []).flatMap(splitSetting);
  const result = await new Calculator(threads(), "iso").result(id, [...ranges, ...pairs]);
  console.log(flags.json ? JSON.stringify(result) : asText(result));
}

function termsHelp(id: FunctionId): string {
  const line = ({ label, help, words, default: fallback }: Term): string =>
    `  ${label.padEnd(18)}${help} (${words ? `${words.join(", ")}; ` : ""}${fallback === "required" ? "" : "default: "}${fallback})`;
  const lines = TERM_KEYS.filter((key) => takes(FUNCTIONS[id], key)).map((key) => line(TERMS[key]));
  return ["", "Terms:", ...lines].join("\n");
}

/** The command line: one command a function. It throws where Commander would exit. */
export function program(): Command {
  const { version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as { version: string };
  const root = new Command("storage-option")
    .description("Values a commodity storage contract on a forward curve.")
    .version(version)
    .exitOverride()
    .addHelpText("after", '\nExample:\n  storage-option intrinsic contract.csv curve.csv --set "Capacity=500000"');
  for (const id of FUNCTION_IDS) {
    const { summary, parameters } = FUNCTIONS[id];
    const command = root.command(id.toLowerCase()).description(summary);
    for (const name of parameters) command.argument(name === "model" ? `[${name}]` : `<${name}>`, `the ${name} file`);
    command
      .option("--set <term=value>", "override a term or set an option", (next, all: string[] = []) => [...all, next])
      .option("--json", "print the number, or the rows, as JSON")
      .addHelpText("after", () => termsHelp(id))
      .action(() => calculate(id, command.processedArgs, command.opts<Flags>()));
  }
  return root;
}
