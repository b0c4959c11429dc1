// Each definition's example, as each host would have it typed.
import { argumentsOf, type Literal } from "../sheet/definition";
import { type FunctionId, FUNCTIONS } from "../sheet/functions";

/** How a host writes a range that it knows by name, and a value. */
interface Notation {
  range(name: string): string;
  value(value: Literal): string;
}

function sampleCall(id: FunctionId, notation: Notation): { args: string[]; pairs: Literal[] } {
  const rest = [...FUNCTIONS[id].example];
  const args = argumentsOf(FUNCTIONS[id]).flatMap(({ name, kind }) =>
    kind === "range" ? notation.range(name) : rest.splice(0, 1).map(notation.value),
  );
  return { args, pairs: rest };
}

function argumentList(id: FunctionId, notation: Notation): string {
  const { args, pairs } = sampleCall(id, notation);
  return [...args, ...pairs.map(notation.value)].join(", ");
}

const FORMULA: Notation = {
  range: (name) => name[0].toUpperCase() + name.slice(1),
  value: (value) =>
    typeof value === "string" ? `"${value}"` : typeof value === "object" ? `{${value}}` : String(value).toUpperCase(),
};

const SCRIPT: Notation = { range: (name) => name, value: (value) => JSON.stringify(value) };

const SHELL: Notation = {
  range: (name) => `${name}.csv`,
  value: (value) => (String(value).includes(" ") ? `"${value}"` : String(value)),
};

export function sampleFormula(id: FunctionId): string {
  return `=STORAGE.${id}(${argumentList(id, FORMULA)})`;
}

export function sampleScript(id: FunctionId): string {
  return `await STORAGE.${id}(${argumentList(id, SCRIPT)});`;
}

/** What follows the program's name. */
export function sampleCommand(id: FunctionId): string {
  const { args, pairs } = sampleCall(id, SHELL);
  const settings = pairs.flatMap((term, place) => (place % 2 ? [] : `--set "${term}=${pairs[place + 1]}"`));
  return [id.toLowerCase(), ...args, ...settings].join(" ");
}

export function pairsHelp(id: FunctionId): string {
  const pair = sampleCall(id, FORMULA).pairs.slice(0, 2).map(FORMULA.value).join(", ");
  return `Terms and values in turn, ${pair ? `such as ${pair}` : "to override a term or set an option"}.`;
}
