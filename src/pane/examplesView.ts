import { type Example, EXAMPLES } from "../examples";
import { button, element, hint, notice } from "./dom";
import type { PaneHost } from "./host";
import { reasonOf } from "./text";

export function examplesView(host: PaneHost, onFailure: () => void): HTMLElement {
  let isInserting = false;

  function card(example: Example): HTMLElement {
    const status = element("div", { role: "status" });
    async function insert(): Promise<void> {
      // A disabled button would lose the focus.
      if (isInserting) return;
      isInserting = true;
      status.replaceChildren(hint("Inserting…"));
      try {
        status.replaceChildren(notice("good", `It is on the new sheet "${await host.insertExample(example)}".`));
      } catch (error) {
        status.replaceChildren(notice("error", `The example could not be inserted. ${reasonOf(error)}`));
        onFailure();
      }
      isInserting = false;
    }
    const action = button("Insert", () => void insert(), { "aria-label": `Insert ${example.name}` });
    const heading = element("div", { class: "so-row" }, element("h2", {}, example.name), action);
    return element("li", { class: "so-card" }, heading, hint(example.summary), status);
  }

  return element(
    "div",
    {},
    element("p", {}, "Each example goes on a new sheet, with live formulas. Select one to see its plan."),
    element("ul", {}, ...EXAMPLES.map(card)),
  );
}
