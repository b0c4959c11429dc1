// Run after the compiler: declares each worksheet function with its own arguments, help and example.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { sampleScript } from "../examples/calls";
import { argumentsOf, takesPairs } from "../sheet/definition";
import { FUNCTION_IDS, type FunctionId, FUNCTIONS } from "../sheet/functions";

const TYPES = { range: "Cells", list: "Cells | readonly Cell[]", word: "string" };

function declaration(id: FunctionId): string {
  const definition = FUNCTIONS[id];
  const own = argumentsOf(definition);
  const parameters = own.map(({ name, kind, optional, type = TYPES[kind] }, place) => {
    // Pairs can stand in for a model, and the first of them may take an optional model's place.
    if (name === "model" && definition.modelIsOptional) return "model?: Cell | Cells";
    const mayEndCall = own.slice(place).every((argument) => argument.optional);
    return `${name}${mayEndCall ? "?" : ""}: ${type}${optional || name === "model" ? " | null" : ""}`;
  });
  if (takesPairs(definition)) parameters.push("...pairs: Pairs");
  return `  /**
   * ${definition.summary}
${own.map(({ name, help }) => `   * @param ${name} ${help}`).join("\n")}
   * @returns ${definition.returns}
   * @example ${sampleScript(id)}
   */
  readonly ${id}: (${parameters.join(", ")}) => Promise<${typeof definition.kinds === "string" ? "number" : "Table"}>;`;
}

writeFileSync(
  join(__dirname, "../node/signatures.d.ts"),
  `import type { Cell, Table } from "../sheet/cells";
import type { Cells, Pairs } from "./storage";

/** The worksheet functions. A faulty input rejects with an \`InputError\`. */
export interface StorageFunctions {
${FUNCTION_IDS.map(declaration).join("\n")}
}
`,
);
