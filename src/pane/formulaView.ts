import { Cancelled, messageOf } from "../jobs/messages";
import type { Result } from "../sheet/cells";
import { FUNCTIONS } from "../sheet/functions";
import { numberFormatsOf } from "../sheet/kinds";
import type { Answer } from "./answer";
import { FigureView } from "./chart/figureView";
import { button, element, hint, notice } from "./dom";
import { drawingsOf } from "./figures";
import { faultIn, findingsIn, remarksIn } from "./findings";
import type { PaneHost, SelectedFormula } from "./host";
import { Inquiry } from "./inquiry";
import { checkOf } from "./questions";
import { reasonOf } from "./text";

/** What is known so far about the formula on show. */
interface Known {
  readonly formula: SelectedFormula;
  readonly warnings: readonly string[];
  readonly inquiry: Inquiry;
  /** Answers and figures that are still to come. */
  pending: number;
  /** Whether all have come once. A stream's later estimates do not count. */
  isAnswered?: boolean;
  check?: Answer;
  /** Why the formula itself failed, and why something else did. */
  fault?: string;
  otherFault?: string;
}

/** Figures of what the selected formula returns, and what CHECK says of its inputs. */
export class FormulaView {
  private readonly heading = element("div");
  private readonly status = element("div", { role: "status" });
  private readonly figures = element("div");
  private readonly figureViews: FigureView[] = [];
  private readonly formatting = element("div");
  private readonly findings = element("div");
  /** What is on show, so that the many events that change nothing cost nothing. */
  private shown?: string;
  private known?: Known;
  readonly element = element("div", {}, this.heading, this.status, this.figures, this.formatting, this.findings);

  constructor(private readonly host: PaneHost) {
    this.show(undefined);
  }

  show(formula: SelectedFormula | undefined, warnings: readonly string[] = []): void {
    if (!this.replace(JSON.stringify([formula, warnings]))) return;
    if (!formula) {
      const example = element("code", {}, "=STORAGE.INTRINSIC(Contract, Curve)");
      return this.status.append(
        element("p", {}, "Select a STORAGE formula to see its result drawn, and what CHECK finds."),
        hint("Insert an example, or type ", example, "."),
      );
    }
    const { id, address, caveat } = formula;
    this.heading.append(
      element("div", { class: "so-row" }, element("h2", {}, id), hint(address)),
      hint(FUNCTIONS[id].summary),
    );
    const inquiry = new Inquiry(this.host.calculator, formula, () => this.draw(known));
    const known: Known = (this.known = {
      formula,
      inquiry,
      warnings: [...warnings, ...(caveat ? [caveat] : [])],
      pending: 0,
    });
    this.when(known, inquiry.check(), (check) => {
      known.check = check;
      if (check) this.findings.replaceChildren(...findingsIn(check));
    });
    this.draw(known);
    this.showStatus(known);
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
    this.figureViews.forEach((view) => view.dispose());
  }

  /** Clears the view, unless it shows this already. An old figure must never stand under a new formula. */
  private replace(key: string): boolean {
    if (key === this.shown) return false;
    this.shown = key;
    this.known?.inquiry.stop();
    this.known = undefined;
    for (const part of [this.heading, this.status, this.formatting, this.findings]) part.replaceChildren();
    this.figureViews.forEach((view) => view.show(undefined));
    return true;
  }

  /** Uses an answer when it comes, unless the view has moved on. */
  private when<T>(
    known: Known,
    due: Promise<T>,
    use: (value: T) => void,
    fault: "fault" | "otherFault" = "otherFault",
  ): void {
    known.pending++;
    void due
      .then((value) => this.known === known && use(value))
      .catch((error: unknown) => {
        known[fault] ??= messageOf(error);
        // The same formula may be started again, and must then be asked anew.
        if (error instanceof Cancelled && this.known === known) this.shown = undefined;
      })
      .then(() => {
        if (--known.pending === 0) known.isAnswered = true;
        if (this.known === known) this.showStatus(known);
      });
  }

  private draw(known: Known): void {
    const { formula, inquiry } = known;
    this.when(known, inquiry.answer(), () => this.offerFormat(formula, inquiry.result), "fault");
    drawingsOf(formula.id).forEach((drawing, place) => {
      if (!this.figureViews[place]) this.figures.append((this.figureViews[place] = new FigureView()).element);
      this.when(known, drawing(inquiry), (figure) => this.figureViews[place].show(figure));
    });
  }

  private showStatus({ formula, warnings, isAnswered, check, fault, otherFault }: Known): void {
    const checked = check && faultIn(check);
    // Other calls fail for the formula's own reason, if it has one. A grid's axes may mend what CHECK finds.
    const error = fault ?? (formula.id === "GRID" ? undefined : checked) ?? otherFault;
    const lines = [
      ...(error ? [notice("error", error)] : checked ? [notice("warning", `Before the axes apply: ${checked}`)] : []),
      ...(checkOf(formula) && !error && !checked && isAnswered ? [notice("good", "CHECK finds no fault.")] : []),
      ...warnings.map((warning) => notice("warning", warning)),
      ...remarksIn(check, "Warning"),
      ...(isAnswered ? [] : [element("progress", { "aria-label": "Calculating" })]),
    ];
    // A screen reader would repeat them with each estimate.
    const isSame = lines.map((line) => line.outerHTML).join("") === this.status.innerHTML;
    if (!isSame) this.status.replaceChildren(...lines);
    this.figures.hidden = !!error;
  }

  private offerFormat({ id, cell }: SelectedFormula, result: Result | undefined): void {
    const { host } = this;
    if (!host.setNumberFormats || !cell || result === undefined) return;
    const formats = numberFormatsOf(FUNCTIONS[id], result);
    const area = { ...cell.area, rows: formats.length, columns: formats[0].length };
    const outcome = element("div", { role: "status" });
    const format = (): void =>
      void host.setNumberFormats?.({ ...cell, area }, formats).then(
        () => outcome.replaceChildren(notice("good", "The result is formatted. Its values are the same.")),
        (error: unknown) =>
          outcome.replaceChildren(notice("error", `The result could not be formatted. ${reasonOf(error)}`)),
      );
    const offer = element(
      "div",
      { class: "so-row so-offer" },
      hint("Show the cells as dates, volumes and money."),
      button("Format", format),
    );
    this.formatting.replaceChildren(offer, outcome);
  }
}
