import { escaped, tag } from "../../workbook/markup";
import { anchorOf, type Block } from "./outline";

// Excel may show a function's help in a task pane, where a table's rows are stacked.
const STYLE = `
:root { color-scheme: light dark; }
body { max-width: 60rem; margin: 0 auto; padding: 0 14px 40vh; font: 14px/1.45 "Segoe UI", system-ui, sans-serif; }
h1, h2, h3, th { font-weight: 600; }
h2 { margin-top: 2em; border-bottom: 1px solid #8886; }
h3 { margin: 1.2em 0 0; padding-top: 0.8em; }
nav { display: flex; flex-wrap: wrap; gap: 4px 14px; margin: 1em 0; }
pre, code { font: 13px/1.6 Consolas, ui-monospace, monospace; }
pre { padding: 8px 12px; border-radius: 4px; background: #8882; white-space: pre-wrap; overflow-wrap: anywhere; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 5px 12px 5px 0; border-bottom: 1px solid #8884; text-align: left; vertical-align: top; }
td:first-child { width: 12em; }
td:nth-child(4) { width: 28%; font-size: 12px; }
@media (max-width: 600px) {
  thead, td:empty { display: none !important; }
  tr { display: block; padding: 6px 0; border-bottom: 1px solid #8884; }
  td { display: block; width: auto !important; padding: 0; border: 0; }
  td code { font-weight: 600; }
  td:nth-child(n + 3)::before { content: attr(data-column) ": "; opacity: 0.75; }
}`;

const textTag = (name: string, text: string): string => tag(name, {}, escaped(text));

function blockHtml(block: Block): string {
  if ("heading" in block) return tag(`h${block.level}`, { id: anchorOf(block.heading) }, escaped(block.heading));
  if ("paragraph" in block) return textTag("p", block.paragraph);
  if ("code" in block) return textTag("pre", block.code);
  if ("linksTo" in block) {
    return tag(
      "nav",
      {},
      ...block.linksTo.map((heading) => tag("a", { href: `#${anchorOf(heading)}` }, escaped(heading))),
    );
  }
  const cell = (text: string, column: number): string =>
    tag("td", { "data-column": block.header[column] }, column === 0 ? textTag("code", text) : escaped(text));
  const header = tag("thead", {}, tag("tr", {}, ...block.header.map((name) => textTag("th", name))));
  return tag("table", {}, header, ...block.rows.map((row) => tag("tr", {}, ...row.map(cell))));
}

/** One file, without scripts or outside requests. */
export function htmlPage(blocks: readonly Block[], workbookName: string): string {
  const [title, introduction, ...rest] = blocks.map(blockHtml);
  const workbook = tag(
    "p",
    {},
    tag("a", { href: workbookName }, "The example workbook"),
    " has the functions at work.",
  );
  const head = [
    tag("meta", { charset: "utf-8" }),
    tag("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    textTag("title", "Storage Option: reference"),
    tag("link", { rel: "icon", href: "assets/icon-32.png" }),
    tag("style", {}, STYLE),
  ];
  const body = tag("main", {}, [title, introduction, workbook, ...rest].join("\n"));
  return `<!doctype html>\n${tag("html", { lang: "en" }, tag("head", {}, ...head), tag("body", {}, body))}\n`;
}
