export type Child = Node | string;

/** Makes an element. Strings become text nodes, so nothing that a user typed is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(text: string, onClick: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, text);
  made.addEventListener("click", onClick);
  return made;
}

export type Tone = "good" | "note" | "warning" | "error";

const TONE_NAMES: Record<Tone, string> = { good: "OK", note: "Note", warning: "Warning", error: "Error" };

/** A message bar. Its tone is said in a word too, for those who cannot see the colour. */
export function notice(tone: Tone, text: string): HTMLElement {
  return element("p", { class: `so-notice so-${tone}` }, element("strong", {}, TONE_NAMES[tone]), " ", text);
}

export function hint(...children: Child[]): HTMLElement {
  return element("p", { class: "so-hint" }, ...children);
}

export function facts(rows: readonly (readonly [label: string, value: Child])[]): HTMLElement {
  const lines = rows.map(([label, value]) => element("div", {}, element("dt", {}, label), element("dd", {}, value)));
  return element("dl", { class: "so-facts" }, ...lines);
}
