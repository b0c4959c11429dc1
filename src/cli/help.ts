import { sampleCommand } from "../examples/calls";
import { takes } from "../sheet/definition";
import { type FunctionId, FUNCTIONS } from "../sheet/functions";
import { type Term, TERM_KEYS, TERMS } from "../sheet/terms";
import { SAMPLE_FOLDER } from "./paths";

function examples(...lines: string[]): string {
  return ["", lines.length > 1 ? "Examples:" : "Example:", ...lines.map((line) => `  storage-option ${line}`)].join(
    "\n",
  );
}

export const SERVE_HELP = examples("serve --port 8080");
export const SITE_HELP = examples("site https://apps.example.com/storage public");

export const OVERALL_HELP = [
  examples(...(["INTRINSIC", "TIMEVALUE", "SCHEDULE", "GRID"] as const).map(sampleCommand), "serve"),
  "",
  `Files to try them on are in ${SAMPLE_FOLDER}`,
  '"storage-option <command> --help" gives a command\'s arguments, terms and an example.',
].join("\n");

function termLine({ label, help, words, default: fallback }: Term): string {
  return `  ${label.padEnd(26)}${help} (${words ? `${words.join(", ")}; ` : ""}${fallback === "required" ? "" : "default: "}${fallback})`;
}

/** The example comes last, where a long list of terms cannot push it off the screen. */
export function functionHelp(id: FunctionId): string {
  const terms = TERM_KEYS.filter((key) => takes(FUNCTIONS[id], key)).map((key) => termLine(TERMS[key]));
  return [...(terms.length > 0 ? ["", "Terms:", ...terms] : []), examples(sampleCommand(id))].join("\n");
}
