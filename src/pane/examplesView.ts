import { type Example, EXAMPLES, TEMPLATES } from "../examples";
import { button, element, hint, notice } from "./dom";
import type { PaneHost } from "./host";
import { reasonOf } from "./text";

/** Blank contracts and worked examples, each for a new sheet. */
export function examplesView(host: PaneHost, onFailure: () => void): HTMLElement {
  let isInserting = false;

  async function insert(example: Example, status: HTMLElement): Promise<void> {
    // A disabled button would lose the focus.
    if (isInserting) return;
    isInserting = true;
    status.replaceChildren(hint("Inserting…"));
    try {
      status.replaceChildren(notice("good", `It is on the new sheet "${await host.insertExample(example)}".`));
    } catch (error) {
      status.replaceChildren(notice("error", `${example.name} could not be inserted. ${reasonOf(error)}`));
      onFailure();
    }
    isInserting = false;
  }

  function card(example: Example): HTMLElement {
    const status = element("div", { role: "status" });
    const action = button("Insert", () => void insert(example, status), { "aria-label": `Insert ${example.name}` });
    const heading = element("div", { class: "so-row" }, element("h2", {}, example.name), action);
    return element("li", { class: "so-card" }, heading, hint(example.summary), status);
  }

  const status = element("div", { role: "status" });
  const templates = TEMPLATES.map((template) =>
    button(template.name.replace(/^New /, ""), () => void insert(template, status), { "aria-label": template.name }),
  );
  return element(
    "div",
    {},
    element("h2", {}, "New contract"),
    hint("A blank sheet with the usual terms, their units and the formulas."),
    element("div", { class: "so-row so-choices" }, ...templates),
    status,
    element("h2", { class: "so-further" }, "Examples"),
    hint("Each example goes on a new sheet, with live formulas. Select one to see it drawn."),
    element("ul", {}, ...EXAMPLES.map(card)),
  );
}
