import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as library from "../../dist/node";
import * as core from "../../dist/node/core";

const SOURCE = join(__dirname, "../../src/core");
const DOCUMENTED = /^ \* @example\n((?: \*(?: .*)?\n)+) \*\/\nexport function (\w+)/gm;

const examples = readdirSync(SOURCE, { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .flatMap((name) => [...readFileSync(join(SOURCE, name), "utf8").matchAll(DOCUMENTED)])
  .map(([, code, name]) => [name, code.replace(/^ \* ?/gm, "")]);

/** `=>` allows rounding alone, and `≈` 2%. An object may have more fields than are shown. */
function compare(actual, shown, sign) {
  if (typeof shown === "number") {
    const slack = sign === "≈" ? 0.02 * Math.abs(shown) : 1e-9;
    return expect(Math.abs(actual - shown) <= slack ? shown : actual).toBe(shown);
  }
  if (typeof shown !== "object") return expect(actual).toBe(shown);
  if (Array.isArray(shown)) expect(actual).toHaveLength(shown.length);
  for (const field of Object.keys(shown)) compare(actual[field], shown[field], sign);
}

test("every public function has an example", () => {
  const functions = Object.keys(core).filter((name) => name !== "InputError");
  expect(examples.map(([name]) => name).sort()).toEqual(functions.sort());
});

test.each(examples)("the example of %s gives what it shows", (name, code) => {
  const script = code.replace(/^(.*); \/\/ (=>|≈) (.*)$/gm, 'compare($1, $3, "$2");');
  expect(script).toMatch(/^compare/m);
  expect(script).toContain(`${name}(`);
  new Function("compare", ...Object.keys(library), script)(compare, ...Object.values(library));
});
