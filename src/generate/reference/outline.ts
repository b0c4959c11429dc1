import { FUNCTION_ENTRIES, type FunctionEntry, TERM_ENTRIES, TERM_GROUPS } from "../../examples/catalogue";

/** All text is plain. A table's first column holds what users type. */
export type Block =
  | { readonly heading: string; readonly level: 1 | 2 | 3 }
  | { readonly paragraph: string }
  | { readonly code: string }
  | { readonly linksTo: readonly string[] }
  | { readonly header: readonly string[]; readonly rows: readonly (readonly string[])[] };

/** As GitHub makes it, so that both forms of the page have the same. */
export function anchorOf(heading: string): string {
  return heading.toLowerCase().replaceAll(" ", "-");
}

function functionBlocks({ id, signature, summary, returns, options, sample, ...entry }: FunctionEntry): Block[] {
  return [
    { heading: id, level: 3 },
    { paragraph: summary },
    { code: signature },
    { header: ["Argument", "Meaning"], rows: entry.arguments.map(({ name, help }) => [name, help]) },
    { paragraph: `Result: ${returns}` },
    ...(options.length > 0 ? [{ paragraph: `Options: ${options.join(", ")}.` }] : []),
    { code: sample },
  ];
}

function groupBlocks([group, where]: [string, string]): Block[] {
  const isOptions = group === "Options";
  const rows = TERM_ENTRIES.filter((term) => term.group === group).map((term) => [
    term.label,
    term.help,
    term.default,
    (isOptions ? term.users : term.synonyms).join(", "),
  ]);
  return [
    { heading: group, level: 3 },
    { paragraph: where },
    { header: ["Term", "Meaning", "Default", isOptions ? "Functions" : "Also called"], rows },
  ];
}

export function outline(): Block[] {
  return [
    { heading: "Reference", level: 1 },
    {
      paragraph:
        "A contract or a model is a range with terms in its first column and their values in its second. A curve is a " +
        "range of deliveries and prices. Pairs of term and value may follow a function's own arguments, to override a " +
        "term or set an option. Volumes and money may be in any units, as long as prices are money per volume.",
    },
    { linksTo: FUNCTION_ENTRIES.map(({ id }) => id) },
    { linksTo: Object.keys(TERM_GROUPS) },
    { heading: "Functions", level: 2 },
    ...FUNCTION_ENTRIES.flatMap(functionBlocks),
    { heading: "Terms", level: 2 },
    ...Object.entries(TERM_GROUPS).flatMap(groupBlocks),
  ];
}
