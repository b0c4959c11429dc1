// Office's generator reads functions.json off the comments and signatures of source code, and registers each function.
// It accepts neither aliases nor unions in a matrix, and skips arrow functions.
import { MANIFEST_PORT } from "../cli/paths";
import { pairsHelp } from "../examples/calls";
import { argumentsOf, takesPairs } from "../sheet/definition";
import { FUNCTION_IDS, type FunctionId, FUNCTIONS } from "../sheet/functions";

function stub(id: FunctionId): string {
  const definition = FUNCTIONS[id];
  const own = argumentsOf(definition);
  // Excel allows no required argument after an optional one.
  const parameters = own.map(({ name, kind, help }, place) => ({
    name,
    help,
    type: kind === "word" ? "any" : "any[][]",
    optional: own.slice(0, place + 1).some(({ optional }) => optional),
  }));
  const hasPairs = takesPairs(definition);
  if (hasPairs) parameters.push({ name: "pairs", help: pairsHelp(id), type: "any[][][]", optional: true });
  const [invocation, result, respond] = definition.streams
    ? ["StreamingInvocation<any[][]>", "void", "stream"]
    : ["CancelableInvocation", typeof definition.kinds === "string" ? "Promise<any>" : "Promise<any[][]>", "answer"];
  const declared = parameters.map(({ name, type }) => `${name}: ${type}`).join(", ");
  return `
/**
 * ${definition.summary}
 * @customfunction ${id}
 * @helpurl https://localhost:${MANIFEST_PORT}/reference.html#${id.toLowerCase()}
${parameters.map(({ name, help, optional }) => ` * @param ${optional ? `[${name}]` : name} ${help}`).join("\n")}
 */
export function ${id}(${declared}, invocation: CustomFunctions.${invocation}): ${result} {
  return ${respond}("${id}", [${own.map(({ name }) => name).join(", ")}], ${hasPairs ? "pairs" : "null"}, invocation);
}
`;
}

/** The source of dist/stubs/functions.ts, which webpack writes and bundles. */
export function excelStubs(): string {
  return `import { answer, stream } from "../../src/excel/invocation";\n${FUNCTION_IDS.map(stub).join("")}`;
}
