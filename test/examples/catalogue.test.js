import { STORAGE } from "../../dist/node";
import { FUNCTION_ENTRIES, TERM_ENTRIES } from "../../src/examples/catalogue";
import { FUNCTIONS } from "../../src/sheet/functions";
import { kindsOf } from "../../src/sheet/kinds";
import { findTerm } from "../../src/sheet/read/labels";
import { TERMS } from "../../src/sheet/terms";
import { sampleCall } from "../support/samples";

test.each(FUNCTION_ENTRIES)(
  "the sample of $id runs, and gives the layout that is described, with a kind for each number",
  async ({ id, returns }) => {
    const call = await sampleCall(id);
    const result = await STORAGE[call.id](...call.args);
    const [, along, names] = /^The (columns|rows) (.*?)\./.exec(returns) ?? [];
    expect([call.id, typeof result]).toEqual([id, returns.startsWith("One ") ? "number" : "object"]);
    if (along) expect((along === "rows" ? result.map(([label]) => label) : result[0]).join(", ")).toBe(names);
    const kinds = kindsOf(FUNCTIONS[id], result).flat();
    expect([result].flat(2).filter((cell, place) => typeof cell === "number" && !kinds[place])).toEqual([]);
  },
);

test("every synonym that is listed is read as its term", () => {
  const synonyms = TERM_ENTRIES.flatMap(({ label, synonyms }) => synonyms.map((synonym) => [synonym, label]));
  expect(synonyms).toContainEqual(["wgv", "Capacity"]);
  expect(synonyms.filter(([synonym, label]) => TERMS[findTerm(synonym)?.key]?.label !== label)).toEqual([]);
});

test.each([
  ["Start", "Any contract"],
  ["Changes", "Any contract"],
  ["Ratchets", "Storage"],
  ["Ratchet type", "Storage"],
  ["End price", "Storage"],
  ["Side", "Swing"],
  ["Volatility", "Model"],
])("%s stands under %s", (label, group) => {
  expect(TERM_ENTRIES.find((term) => term.label === label).group).toBe(group);
});
