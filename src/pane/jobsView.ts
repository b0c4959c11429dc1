import type { RunningJob } from "../jobs/calculator";
import { button, element, hint, notice } from "./dom";
import type { PaneHost } from "./host";
import { counted, reasonOf } from "./text";

/** A filled grid starts hundreds of jobs, of which the oldest are the ones at work. */
const MOST_ROWS = 30;

interface Row {
  readonly item: HTMLElement;
  update(progress: number | undefined): void;
}

function rowOf(job: RunningJob): Row {
  const name = `${job.id}, job ${job.number}`;
  const bar = element("progress", { "aria-label": name });
  const share = element("span", { class: "so-hint" });
  const cancel = button("Cancel", () => job.cancel(), { "aria-label": `Cancel ${name}` });
  return {
    item: element(
      "li",
      { class: "so-card" },
      element("div", { class: "so-row" }, element("h2", {}, job.id), share, cancel),
      bar,
    ),
    update(progress) {
      share.textContent = `job ${job.number}${progress === undefined ? "" : `, ${Math.floor(100 * progress)}%`}`;
      if (progress !== undefined) bar.value = progress;
    },
  };
}

/** The running jobs. Rows stay in place between updates, so that a button keeps the focus and can be clicked. */
export class JobsView {
  private readonly summary = element("p", { tabindex: "-1" });
  private readonly cancelAll = button("Cancel all", () => this.host.calculator.jobs().forEach((job) => job.cancel()));
  private readonly list = element("ul");
  private readonly cancelled = element("p");
  private readonly restart = element(
    "div",
    { class: "so-row so-card" },
    this.cancelled,
    button("Restart", () => void this.restartCancelled()),
  );
  private readonly failure = element("div", { role: "status" });
  private readonly rows = new Map<number, Row>();
  readonly element = element(
    "div",
    {},
    element("div", { class: "so-row" }, this.summary, this.cancelAll),
    this.list,
    this.restart,
    this.failure,
    hint("Equal formulas share one job. A cancelled formula shows an error until you restart it or change an input."),
  );

  constructor(private readonly host: PaneHost) {}

  show(jobs: readonly RunningJob[]): void {
    const hadFocus = document.hasFocus() && this.element.contains(document.activeElement);
    const shown = jobs.slice(0, MOST_ROWS);
    for (const [number, { item }] of this.rows) {
      if (shown.some((job) => job.number === number)) continue;
      item.remove();
      this.rows.delete(number);
    }
    for (const job of shown) {
      const row = this.rows.get(job.number) ?? rowOf(job);
      if (!this.rows.has(job.number)) this.list.append(row.item);
      this.rows.set(job.number, row);
      row.update(job.progress);
    }
    const rest = jobs.length > MOST_ROWS ? ` These are the first ${MOST_ROWS}.` : "";
    this.summary.textContent =
      jobs.length === 0 ? "Nothing is running." : `${counted(jobs.length, "job")} running or waiting.${rest}`;
    this.cancelAll.hidden = jobs.length === 0;
    const cancelled = this.host.calculator.cancelledJobs();
    this.cancelled.textContent = `${counted(cancelled.length, "job")} cancelled: ${[...new Set(cancelled)].join(", ")}.`;
    this.restart.hidden = cancelled.length === 0;
    const focused = document.activeElement;
    if (hadFocus && (!this.element.contains(focused) || focused?.closest("[hidden]"))) this.summary.focus();
  }

  private async restartCancelled(): Promise<void> {
    this.failure.replaceChildren();
    try {
      await this.host.restartCancelled();
      this.host.calculator.forgetCancelled();
    } catch (error) {
      this.failure.append(notice("error", `Not all formulas could be restarted. ${reasonOf(error)}`));
    }
  }
}
