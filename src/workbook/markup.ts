const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function escaped(text: string | number): string {
  return String(text).replace(/[&<>"]/g, (character) => ESCAPES[character]);
}

export type Attributes = Record<string, string | number | undefined>;

/** An XML or HTML element. Attributes are escaped, or left out if undefined. The content is markup already. */
export function tag(name: string, attributes: Attributes = {}, ...content: string[]): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escaped(value)}"`,
  );
  return `<${name}${pairs.join("")}${content.length > 0 ? `>${content.join("")}</${name}>` : "/>"}`;
}
