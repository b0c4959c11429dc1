import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const ROOT = join(__dirname, "../..");
const DOCS = readdirSync(join(ROOT, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const SOURCES = ["src", "test", "bench"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `/${folder}/${name.replaceAll("\\", "/")}`),
);

const proseOf = (page) => readFileSync(join(ROOT, page), "utf8").replace(/^```[^]*?^```/gm, "");
const all = (page, pattern) => Array.from(proseOf(page).matchAll(pattern), (match) => match[1]);

/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  all(page, /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

test.each(["README.md", ...DOCS])("the links and source files that %s names exist", (page) => {
  const isDead = (link) => {
    const [path, anchor] = link.split("#");
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  };
  expect(all(page, /(?:\]\(|src=")(?!https?:)([^)"]+)/g).filter(isDead)).toEqual([]);
  const files = all(page, /`([\w/.]+\.ts|(?:src|test|bench)\/[\w/.]*\w)`/g);
  expect(files.filter((file) => !SOURCES.some((source) => source.endsWith(`/${file}`)))).toEqual([]);
});

test("the README lists every page", () => {
  expect(all("README.md", /^\| \[.*?\]\((.*?)\)/gm).sort()).toEqual(DOCS.sort());
});
