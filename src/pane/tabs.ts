import { button, element } from "./dom";

export interface Tab {
  readonly button: HTMLButtonElement;
  readonly panel: HTMLElement;
}

/** Tabs that the arrow keys, Home and End move between, with one stop for the Tab key. */
export class Tabs {
  readonly list = element("div", { role: "tablist", "aria-label": "Storage Option" });
  private readonly tabs: Tab[] = [];

  /** `onChoice` hears of the user's choices only. */
  constructor(private readonly onChoice: () => void) {}

  add(name: string, content: HTMLElement): Tab {
    const id = `so-${name.toLowerCase()}`;
    const tab: Tab = {
      button: button(name, () => this.choose(tab), { role: "tab", id: `${id}-tab`, "aria-controls": id }),
      panel: element("div", { role: "tabpanel", id, "aria-labelledby": `${id}-tab`, tabindex: "0" }, content),
    };
    const place = this.tabs.push(tab) - 1;
    tab.button.addEventListener("keydown", (event) => {
      const target = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: -1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      this.choose(this.tabs[(target + this.tabs.length) % this.tabs.length]);
    });
    this.list.append(tab.button);
    return tab;
  }

  show(shown: Tab): void {
    // Focus must not be lost inside a hidden panel, nor taken from the sheet.
    const losesFocus = this.tabs.some((tab) => tab !== shown && tab.panel.contains(document.activeElement));
    for (const tab of this.tabs) {
      tab.button.setAttribute("aria-selected", String(tab === shown));
      tab.button.tabIndex = tab === shown ? 0 : -1;
      tab.panel.hidden = tab !== shown;
    }
    if (losesFocus && document.hasFocus()) shown.button.focus();
  }

  private choose(tab: Tab): void {
    this.show(tab);
    tab.button.focus();
    this.onChoice();
  }
}
