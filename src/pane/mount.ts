import { InputError } from "../core/errors";
import { element } from "./dom";
import { examplesView } from "./examplesView";
import { FormulaView } from "./formulaView";
import type { PaneHost } from "./host";
import { JobsView } from "./jobsView";
import { referenceView } from "./referenceView";
import { strayTerms } from "./strayTerms";
import { STYLES } from "./styles";
import { Tabs } from "./tabs";
import { reasonOf } from "./text";
import { throttle } from "./throttle";

const SELECTION_MILLISECONDS = 120;
const JOBS_MILLISECONDS = 200;

/**
 * Fills an element with the pane, and returns the way to take it down. Given a height, the pane scrolls under its tabs.
 * It is dark inside any element with `data-theme="dark"`.
 */
export function mountPane(container: HTMLElement, host: PaneHost): () => void {
  const [formulaView, jobsView] = [new FormulaView(host), new JobsView(host)];
  // Until then, selecting a formula brings its tab to the front.
  let hasChosenTab = false;
  const tabs = new Tabs(() => {
    hasChosenTab = true;
    selection.request();
  });
  // A new example's formula is selected, and so on show, before its chart can fail.
  function showFailedInsertion(): void {
    hasChosenTab = true;
    tabs.show(examples);
  }
  const examples = tabs.add("Examples", examplesView(host, showFailedInsertion));
  const formula = tabs.add("Formula", formulaView.element);
  const jobs = tabs.add("Jobs", jobsView.element);
  const reference = tabs.add("Reference", referenceView(host.referenceUrl));
  const badge = element("span", { class: "so-badge", "aria-hidden": "true" });
  jobs.button.append(badge);

  const selection = throttle(SELECTION_MILLISECONDS, async () => {
    // Nothing is read for a tab that is out of sight, and nothing old is left there.
    if (hasChosenTab && formula.panel.hidden) return formulaView.clear();
    try {
      const selected = await host.selectedFormula();
      if (selected && !hasChosenTab) tabs.show(formula);
      formulaView.show(selected, selected && (await strayTerms(selected, host)));
    } catch (error) {
      if (error instanceof InputError && !hasChosenTab) tabs.show(formula);
      formulaView.showFailure(reasonOf(error));
    }
  });
  const progress = throttle(JOBS_MILLISECONDS, () => {
    const running = host.calculator.jobs();
    badge.textContent = running.length > 99 ? "99+" : String(running.length || "");
    jobsView.show(running);
  });

  const panels = [examples, formula, jobs, reference].map(({ panel }) => panel);
  container.replaceChildren(element("style", {}, STYLES), element("div", { class: "so-pane" }, tabs.list, ...panels));
  tabs.show(examples);
  const stops = [host.onSelectionChange(selection.request), host.calculator.watch(progress.request)];
  selection.request();
  progress.request();
  return () => {
    [...stops, selection.stop, progress.stop].forEach((stop) => stop());
    formulaView.dispose();
    container.replaceChildren();
  };
}
