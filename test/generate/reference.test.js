import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { htmlPage } from "../../src/generate/reference/html";
import { markdownPage } from "../../src/generate/reference/markdown";
import { outline } from "../../src/generate/reference/outline";
import { TERM_KEYS, TERMS } from "../../src/sheet/terms";
import { ADD_IN, readMetadata } from "../support/excelHost";

const html = readFileSync(join(ADD_IN, "reference.html"), "utf8");
const all = (pattern) => Array.from(html.matchAll(pattern), (match) => match[1]);
const anchors = all(/ id="(.*?)"/g);

test("docs/reference.md is current: `npm run reference` rewrites it", () => {
  expect(readFileSync(join(__dirname, "../../docs/reference.md"), "utf8")).toBe(markdownPage(outline()));
});

test("each function's help leads to its own section", () => {
  const { functions } = readMetadata();
  const names = functions.map(({ id }) => id.toLowerCase());
  expect(functions.map(({ helpUrl }) => helpUrl)).toEqual(
    names.map((name) => `https://localhost:3000/reference.html#${name}`),
  );
  expect(anchors).toEqual(expect.arrayContaining(names));
  expect(anchors).toHaveLength(new Set(anchors).size);
});

test("the page has every term, and no link that leads nowhere or outside", () => {
  expect(all(/<code>(.*?)</g)).toEqual(expect.arrayContaining(TERM_KEYS.map((key) => TERMS[key].label)));
  const leads = (link) => (link.startsWith("#") ? anchors.includes(link.slice(1)) : existsSync(join(ADD_IN, link)));
  expect(all(/(?:href|src)="(.*?)"/g).filter((link) => !leads(link))).toEqual([]);
});

test("text is never taken for markup", () => {
  const blocks = [{ heading: "Title", level: 1 }, { paragraph: "a <b> | *c* & d" }];
  expect(htmlPage(blocks, "book.xlsx")).toContain("<p>a &lt;b&gt; | *c* &amp; d</p>");
  expect(markdownPage(blocks)).toContain("a \\<b> \\| \\*c\\* & d");
});
