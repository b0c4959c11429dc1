import { takes } from "../sheet/definition";
import { type FunctionId, FUNCTIONS } from "../sheet/functions";
import { type Term, TERM_KEYS, TERMS } from "../sheet/terms";
import { SAMPLE_FOLDER } from "./paths";

const ON_CURVE = "contract.csv curve.csv";
const ON_MODEL = `${ON_CURVE} model.csv`;

/** What follows each command's name. */
const EXAMPLES: Record<FunctionId, string> = {
  INTRINSIC: `${ON_CURVE} --set "Capacity=500000"`,
  TRIGGER: `${ON_CURVE} --set "On=2024-05-01" --set "Edge=withdraw"`,
  SCHEDULE: `${ON_CURVE} --set "By=month" --csv`,
  SHADOW: ON_CURVE,
  CURVE: 'curve.csv --set "Shape=smooth"',
  CHECK: ON_MODEL,
  VALUE: `${ON_MODEL} --json`,
  TIMEVALUE: `${ON_MODEL} --set "Volatility=60%"`,
  ROLLING: `${ON_MODEL} --set "Paths=200" --set "Rebalance=7"`,
  LSMC: `${ON_MODEL} --set "Accuracy=fast" --set "Paths=200"`,
  DECISION: `${ON_MODEL} --set "Ladder=TRUE"`,
  GREEKS: `${ON_MODEL} --set "Accuracy=fast"`,
  PROFILE: `${ON_MODEL} --set "By=month"`,
  GRID: `timevalue ${ON_MODEL} Volatility 0.6,0.9 "Mean reversion" 4,8`,
  DRIFT: ON_MODEL,
  PHI: "2 swing",
  CLOSEDFORM: "storage 730 20 4 0.5 2 1",
  CALIBRATE: "history.csv --csv",
  BACKTEST: "contract.csv history.csv",
};

function examples(...lines: string[]): string {
  return ["", lines.length > 1 ? "Examples:" : "Example:", ...lines.map((line) => `  storage-option ${line}`)].join(
    "\n",
  );
}

export function exampleOf(id: FunctionId): string {
  return `${id.toLowerCase()} ${EXAMPLES[id]}`;
}

export const SERVE_HELP = examples("serve --port 8080");
export const SITE_HELP = examples("site https://apps.example.com/storage public");

export const OVERALL_HELP = [
  examples(...(["INTRINSIC", "TIMEVALUE", "SCHEDULE", "GRID"] as const).map(exampleOf), "serve"),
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
  return [...(terms.length > 0 ? ["", "Terms:", ...terms] : []), examples(exampleOf(id))].join("\n");
}
