import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

const SOURCE = join(__dirname, "../src");
const files = readdirSync(SOURCE, { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => name.replaceAll("\\", "/"));

/** The project's modules that a module imports, if only for their types. */
function importsOf(file) {
  const statements = /^(?:import|export) (?:[^;"]*? from )?"(\.[^"]*)";/gm;
  return Array.from(readFileSync(join(SOURCE, file), "utf8").matchAll(statements), ([, name]) => {
    const path = posix.join(posix.dirname(file), name);
    return [`${path}.ts`, `${path}/index.ts`].filter((candidate) => files.includes(candidate));
  }).flat();
}

/** By depth-first search: an import of a module on the current path closes a cycle. */
function cyclesIn(graph) {
  const [cycles, finished] = [[], new Set()];
  function visit(file, path) {
    if (path.includes(file)) return cycles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (finished.has(file)) return;
    for (const next of graph[file]) visit(next, [...path, file]);
    finished.add(file);
  }
  Object.keys(graph).forEach((file) => visit(file, []));
  return cycles;
}

test("no module imports itself through others", () => {
  const graph = Object.fromEntries(files.map((file) => [file, importsOf(file)]));
  expect(cyclesIn(graph)).toEqual([]);
  expect(cyclesIn({ ...graph, "core/errors.ts": ["index.ts"] })).not.toEqual([]);
});
