import { FUNCTION_ENTRIES, type FunctionEntry, TERM_ENTRIES, TERM_GROUPS, type TermEntry } from "../examples/catalogue";
import { element, facts, hint } from "./dom";
import { search, type Searchable } from "./search";
import { numberText } from "./text";

interface Item extends Searchable {
  readonly item: HTMLElement;
}

function itemOf(name: string, kind: string, text: string, details: HTMLElement): HTMLElement {
  const heading = element("span", { class: "so-row" }, element("strong", {}, name), element("small", {}, kind));
  const summary = element("summary", {}, heading, element("span", { class: "so-hint" }, text));
  return element("li", { class: "so-entry" }, element("details", {}, summary, details));
}

function listed(label: string, names: readonly string[]): [string, string][] {
  return names.length > 0 ? [[label, names.join(", ")]] : [];
}

function functionItem({ id, signature, summary, returns, options, sample }: FunctionEntry): Item {
  const details = facts([
    ["Call", element("code", {}, signature)],
    ["Returns", returns],
    ...listed("Options", options),
    ["Example", element("code", {}, sample)],
  ]);
  const description = [summary, returns, ...options].join(" ");
  return { name: id, synonyms: [], description, item: itemOf(id, "Function", summary, details) };
}

function termItem({ label, group, help, default: fallback, synonyms, users }: TermEntry): Item {
  const details = facts([
    ["Default", fallback],
    ["Where", TERM_GROUPS[group]],
    ...listed("Functions", group === "Options" ? users : []),
    ...listed("Also called", synonyms),
  ]);
  return { name: label, synonyms, description: `${group} ${help}`, item: itemOf(label, group, help, details) };
}

export function referenceView(referenceUrl: string | undefined): HTMLElement {
  const items = [...FUNCTION_ENTRIES.map(functionItem), ...TERM_ENTRIES.map(termItem)];
  const label = "Search functions and terms";
  const box = element("input", { type: "search", "aria-label": label, placeholder: label, spellcheck: "false" });
  const status = element("p", { role: "status", class: "so-hint" });
  const list = element("ul");
  function show(): void {
    const found = search(items, box.value);
    list.replaceChildren(...found.map(({ item }) => item));
    status.textContent =
      found.length > 0
        ? `${numberText(found.length)} of ${items.length}`
        : `Nothing matches "${box.value}". Try fewer words.`;
  }
  box.addEventListener("input", show);
  show();
  const link = referenceUrl
    ? [hint(element("a", { href: referenceUrl, target: "_blank", rel: "noopener" }, "Open the full reference"))]
    : [];
  return element("div", {}, box, element("div", { class: "so-row" }, status, ...link), list);
}
