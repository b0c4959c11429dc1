import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError, Option } from "commander";
import { InputError } from "../core/errors";
import { Calculator } from "../jobs/calculator";
import { threads } from "../node/threads";
import type { Result } from "../sheet/cells";
import { type Argument, argumentsOf, takesPairs } from "../sheet/definition";
import { FUNCTION_IDS, type FunctionId, FUNCTIONS } from "../sheet/functions";
import { findTerm } from "../sheet/read/labels";
import { TERMS } from "../sheet/terms";
import { readRange, STANDARD_INPUT } from "./files";
import { asCsv, asText } from "./format";
import { functionHelp, OVERALL_HELP, SERVE_HELP, SITE_HELP } from "./help";
import { MANIFEST_PORT, PACKAGE_ROOT, SHEET_PATH } from "./paths";
import { showProgress } from "./progress";
import type { Serving } from "./serving";
import { writeSite } from "./site";

interface Flags {
  readonly set?: string[];
  readonly json?: boolean;
  readonly csv?: boolean;
}

function splitSetting(setting: string): string[] {
  const sign = setting.indexOf("=");
  if (sign < 0) throw new InputError(`--set "${setting}" has no "=". Write it as --set "Capacity=500000".`);
  return [setting.slice(0, sign), setting.slice(sign + 1)];
}

/** A table's value is a file. */
async function readSetting([label, value]: string[]): Promise<unknown[]> {
  const key = findTerm(label.trim())?.key;
  const isFile = key && TERMS[key].kind === "table" && value !== "";
  return [label, isFile ? await readRange(value, TERMS[key].label.toLowerCase()) : value];
}

/** A list is a file, or its values parted by commas. */
async function readArgument({ name, kind }: Argument, typed: string | undefined): Promise<unknown> {
  if (!typed || kind === "word") return typed;
  const isFile = typed === STANDARD_INPUT || existsSync(typed) || /\.(?:[ct]sv|txt|xls\w?)(?:#|$)/i.test(typed);
  if (kind === "range" || isFile) return readRange(typed, name);
  if (!/,0\d\d(?:,|$)/.test(typed))
    return typed.split(",").map((value) => (/^-?\d+(?:\.\d+)?$/.test(value) ? Number(value) : value));
  throw new InputError(`Commas part the values in "${typed}". Write them without commas for thousands.`);
}

function argumentHelp({ name, kind, help }: Argument): string {
  if (kind === "word") return help;
  const file = "a CSV file, book.xlsx#Sheet!A1:B20, or - for standard input";
  return kind === "list" ? `values parted by commas, or ${file}` : `the ${name}: ${file}`;
}

const calculator = new Calculator(threads(), "iso");

function resultOf(id: FunctionId, args: unknown[]): Promise<Result> {
  const { advance, end } = showProgress(process.stderr);
  return new Promise<Result>((done, fail) => {
    calculator.start(id, args, { progress: advance, done, fail });
  }).finally(end);
}

async function calculate(id: FunctionId, files: (string | undefined)[], flags: Flags): Promise<void> {
  if (files.filter((file) => file === STANDARD_INPUT).length > 1) {
    throw new InputError(`Only one argument can be "${STANDARD_INPUT}", standard input. Give the others as files.`);
  }
  const args: unknown[] = [];
  for (const [place, argument] of argumentsOf(FUNCTIONS[id]).entries())
    args.push(await readArgument(argument, files[place]));
  for (const setting of flags.set ?? []) args.push(...(await readSetting(splitSetting(setting))));
  const result = await resultOf(id, args);
  console.log(flags.json ? JSON.stringify(result) : flags.csv ? asCsv(result) : asText(result));
}

function addHosting(root: Command): void {
  root
    .command("serve")
    .description("Opens a spreadsheet with these functions in the browser. Only this machine can reach it.")
    .option("--port <number>", `the port, or 0 for any free one (default: PORT, else ${MANIFEST_PORT})`)
    .option("--no-open", "print the address, and start no browser")
    .addHelpText("after", SERVE_HELP)
    // Loaded on demand, so that a valuation does not wait for the web server's modules.
    .action(async (flags: Serving) => void (await (await import("./serving.js")).startServing(flags)));
  root
    .command("site")
    .description("Writes the Excel add-in, its manifest and the spreadsheet as a static site.")
    .argument("<address>", "the HTTPS address at which the folder will be served")
    .argument("[folder]", "a new or empty folder, or an earlier site", "site")
    .addHelpText("after", SITE_HELP)
    .action((address: string, folder: string) => {
      const base = writeSite(address, folder);
      console.log(`Wrote ${folder}. Serve it at ${base}/, and give Excel ${join(folder, "manifest.xml")}.`);
      console.log(`The spreadsheet will be at ${base}/${SHEET_PATH}/`);
    });
}

/** The command line: one command a function. It throws where Commander would exit. */
function program(): Command {
  const { version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as { version: string };
  const root = new Command("storage-option")
    .description("Values a commodity storage contract on a forward curve.")
    .version(version)
    .exitOverride()
    // With their arguments, the commands would leave no room for their descriptions.
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText("after", OVERALL_HELP);
  for (const id of FUNCTION_IDS) {
    const command = root.command(id.toLowerCase()).description(FUNCTIONS[id].summary);
    const named = argumentsOf(FUNCTIONS[id]);
    for (const argument of named) {
      // Pairs can stand in for a model that comes last.
      const isOptional = argument.name === "model" ? argument === named.at(-1) : argument.optional;
      command.argument(isOptional ? `[${argument.name}]` : `<${argument.name}>`, argumentHelp(argument));
    }
    if (takesPairs(FUNCTIONS[id])) {
      command.option("--set <term=value>", "override a term or set an option", (next, all: string[] = []) => [
        ...all,
        next,
      ]);
    }
    command
      .addHelpText("after", () => functionHelp(id))
      .option("--json", "print the number, or the rows, as JSON")
      .addOption(new Option("--csv", "print them as CSV").conflicts("json"))
      .action(() => calculate(id, command.processedArgs, command.opts<Flags>()));
  }
  addHosting(root);
  return root;
}

const REFUSED = 2;

/** Runs the words after the program's name, and gives the exit code. */
export async function runCommand(words: readonly string[]): Promise<number> {
  try {
    await program().parseAsync(words, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : REFUSED;
    console.error(error instanceof InputError ? error.message : error);
    return error instanceof InputError ? REFUSED : 1;
  }
}
