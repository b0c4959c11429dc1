import type { Calculator } from "../jobs/calculator";
import { messageOf } from "../jobs/messages";
import type { Table } from "../sheet/cells";
import { FUNCTIONS } from "../sheet/functions";
import { serialOfDayZero } from "../sheet/read/dates";
import type { StorageCall } from "./call";
import { element, hint, notice } from "./dom";
import { faultIn, findingsIn, remarksIn } from "./findings";
import type { SelectedFormula } from "./host";
import { PlanChart } from "./planChart";
import { plotOf } from "./plot";
import { dateSystemOf, type Questions, questionsAbout } from "./questions";

interface Answer {
  readonly table?: Table;
  readonly fault?: string;
}

const CAPTIONS: Record<string, string> = {
  CURVE: "The daily curve",
  GRID: "The best plan on today's curve, before the grid varies its terms",
};

/** The plan behind the selected formula, and what CHECK says of its inputs. */
export class FormulaView {
  private readonly heading = element("div");
  private readonly status = element("div", { role: "status" });
  private readonly caption = element("h3");
  private readonly chart = new PlanChart();
  private readonly figure = element("div", {}, this.caption, this.chart.element);
  private readonly findings = element("div");
  private readonly stops: (() => void)[] = [];
  /** What is on show, so that the many events that change nothing cost nothing. */
  private shown?: string;
  readonly element = element("div", {}, this.heading, this.status, this.figure, this.findings);

  constructor(private readonly calculator: Calculator) {
    this.show(undefined);
  }

  show(formula: SelectedFormula | undefined): void {
    if (!this.replace(JSON.stringify(formula ?? null))) return;
    if (!formula) {
      const example = element("code", {}, "=STORAGE.INTRINSIC(Contract, Curve)");
      return this.status.append(
        element("p", {}, "Select a STORAGE formula to see its plan and what CHECK finds."),
        hint("Insert an example, or type ", example, "."),
      );
    }
    const { id, address } = formula;
    this.heading.append(
      element("div", { class: "so-row" }, element("h2", {}, id), hint(address)),
      hint(FUNCTIONS[id].summary),
    );
    const questions = questionsAbout(formula);
    if (!questions) return this.status.append(notice("note", `${id} takes no curve, so there is no plan to draw.`));
    this.status.append(element("progress", { "aria-label": "Working out the plan" }));
    void Promise.all([this.ask(questions.plot), this.ask(questions.check)]).then(([plot, check]) =>
      this.answer(formula, questions, plot, check),
    );
  }

  /** When the formula could not be read. */
  showFailure(reason: string): void {
    if (this.replace(reason)) this.status.append(notice("warning", reason));
  }

  clear(): void {
    this.replace("");
  }

  dispose(): void {
    this.clear();
    this.chart.dispose();
  }

  /** Clears the view, unless it shows this already. An old plan must never stand under a new formula. */
  private replace(key: string): boolean {
    if (key === this.shown) return false;
    this.shown = key;
    this.stops.splice(0).forEach((stop) => stop());
    for (const part of [this.heading, this.status, this.findings]) part.replaceChildren();
    this.figure.hidden = true;
    return true;
  }

  /** Never settles once the view has moved on. */
  private ask(call: StorageCall | undefined): Promise<Answer> {
    return new Promise((resolve) => {
      if (!call) return resolve({});
      const done = (table: unknown): void => resolve({ table: table as Table });
      const fail = (error: unknown): void => resolve({ fault: messageOf(error) });
      this.stops.push(this.calculator.startInTurn(call.id, call.args, { done, fail }));
    });
  }

  private answer(formula: SelectedFormula, questions: Questions, plot: Answer, check: Answer): void {
    const dayZero = serialOfDayZero(dateSystemOf(formula));
    const checked = check.table ? faultIn(check.table) : check.fault;
    // The plan fails for the reason that CHECK gives, if that gives one.
    const faults = [...questions.faults, checked ?? plot.fault].filter((fault) => fault !== undefined);
    this.status.replaceChildren(
      ...faults.map((fault) => notice("error", fault)),
      ...(check.table && faults.length === 0 ? [notice("good", "CHECK finds no fault.")] : []),
      ...(formula.caveat ? [notice("warning", formula.caveat)] : []),
      ...remarksIn(check.table ?? []),
    );
    this.findings.replaceChildren(...findingsIn(check.table ?? [], dayZero));
    if (!plot.table || plot.table.length < 2 || questions.faults.length > 0) return;
    this.caption.textContent = CAPTIONS[formula.id] ?? "The best plan on today's curve";
    this.figure.hidden = false;
    this.chart.show(plotOf(plot.table, dayZero));
  }
}
