import { anchorOf, type Block } from "./outline";

const PREFACE =
  "<!-- Generated from the source. After `npm run build`, rewrite it with `node dist/node/generate/main.js --docs`. -->";
const SEE_ALSO = "[Functions](functions.md) and [Terms](terms.md) give the conventions behind all this.";

const literal = (text: string): string => text.replace(/[\\|*_<`]/g, "\\$&");

/** Padded as Prettier pads it. */
function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const cells = [header, ...rows.map(([typed, ...rest]) => [`\`${typed}\``, ...rest.map(literal)])];
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [cells[0], widths.map((width) => "-".repeat(width)), ...cells.slice(1)].map(line).join("\n");
}

function blockText(block: Block): string {
  if ("heading" in block) return `${"#".repeat(block.level)} ${literal(block.heading)}`;
  if ("paragraph" in block) return literal(block.paragraph);
  if ("code" in block) return ["```text", block.code, "```"].join("\n");
  if ("linksTo" in block) return block.linksTo.map((heading) => `[${heading}](#${anchorOf(heading)})`).join(" ·\n");
  return table(block.header, block.rows);
}

export function markdownPage(blocks: readonly Block[]): string {
  const [title, introduction, ...rest] = blocks.map(blockText);
  return `${[PREFACE, title, introduction, SEE_ALSO, ...rest].join("\n\n")}\n`;
}
