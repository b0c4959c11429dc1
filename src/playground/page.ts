/** One of the elements of index.html. */
export function element<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

const notices = new Map<string, HTMLElement>();

/** Shows a line above the sheet, with a button an action, in place of the last one on its topic. */
export function notify(topic: string, text: string, actions: Record<string, () => void> = {}): void {
  const notice = Object.assign(document.createElement("div"), { className: "notice", role: "alert" });
  notice.append(Object.assign(document.createElement("span"), { textContent: text }));
  for (const [textContent, onclick] of Object.entries(actions)) {
    notice.append(Object.assign(document.createElement("button"), { textContent, onclick }));
  }
  dismiss(topic);
  notices.set(topic, notice);
  element("notices").append(notice);
}

export function dismiss(topic: string): void {
  notices.get(topic)?.remove();
  notices.delete(topic);
}

/** A notice that asks for nothing but to be read. */
export function mention(topic: string, text: string): void {
  notify(topic, text, { Close: () => dismiss(topic) });
}

export function download(name: string, content: BlobPart, type = "application/json"): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
