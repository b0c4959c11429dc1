import { InputError } from "../../core/errors";
import { dismiss, download, element, notify } from "../page";
import type { Spreadsheet } from "../spreadsheet";
import { type Book, parseBook } from "./book";
import { bookOf } from "./snapshot";
import { KEY, Store } from "./store";

const PAUSE_MILLISECONDS = 300;
const FILE_NAME = "storage-option.json";

/** Keeps the workbook in the browser's storage, and says so whenever it cannot. */
export class Saver {
  private readonly store = new Store(() => localStorage);
  private spreadsheet: Spreadsheet | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private hasUnsavedEdits = false;
  /** While the storage holds what this page could not read. */
  private isHeldBack = false;

  /** The saved workbook, if there is one. Throws if it cannot be read. */
  load(): Book | undefined {
    const text = this.store.read();
    return text === null ? undefined : parseBook(text);
  }

  /** Leaves the saved workbook as it is, until the user says otherwise. */
  holdBack(error: unknown): void {
    this.isHeldBack = true;
    const cause = error instanceof InputError ? error.message : `${String(error)}.`;
    notify("saving", `The saved workbook cannot be read: ${cause} It is left as it is, and edits here are not saved.`, {
      "Download it": () => download("unreadable.json", this.store.read() ?? ""),
      "Replace it with this one": () => this.overwrite(),
    });
  }

  watch(spreadsheet: Spreadsheet): void {
    this.spreadsheet = spreadsheet;
    spreadsheet.onEdit(() => this.saveSoon());
    addEventListener("storage", ({ key }) => key === KEY && this.warnOfOtherTab());
    document.addEventListener("visibilitychange", () => this.hasUnsavedEdits && this.save());
    addEventListener("beforeunload", (event) => {
      if (this.hasUnsavedEdits) this.save();
      if (this.hasUnsavedEdits) event.preventDefault();
    });
  }

  downloadCopy(): void {
    download(FILE_NAME, this.text());
  }

  /** Stores another workbook, for `reload` to show. Says whether it could. */
  replace(text: string): boolean {
    this.store.read();
    return this.store.write(text) === "saved";
  }

  reload(): void {
    clearTimeout(this.timer);
    this.hasUnsavedEdits = false;
    location.reload();
  }

  private text(): string {
    return this.spreadsheet ? JSON.stringify(bookOf(this.spreadsheet)) : "";
  }

  private saveSoon(): void {
    this.hasUnsavedEdits = true;
    element("saved").textContent = "Saving…";
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.save(), PAUSE_MILLISECONDS);
  }

  private save(): void {
    clearTimeout(this.timer);
    element("saved").textContent = "Not saved";
    if (this.isHeldBack) return;
    const writing = this.store.write(this.text());
    if (writing === "changed elsewhere") return this.warnOfOtherTab();
    if (writing === "no room") {
      return notify(
        "saving",
        "Your edits are not saved: the browser's storage is full or blocked. Delete a sheet, or download a copy.",
        {
          "Download a copy": () => this.downloadCopy(),
        },
      );
    }
    this.hasUnsavedEdits = false;
    element("saved").textContent = "Saved in this browser";
    dismiss("saving");
  }

  private warnOfOtherTab(): void {
    element("saved").textContent = "Not saved";
    notify("saving", "Another tab has changed the saved workbook, so edits here are not saved.", {
      "Load that one": () => this.reload(),
      "Replace it with this one": () => this.overwrite(),
    });
  }

  private overwrite(): void {
    if (!confirm("Replace the saved workbook with the one in this tab? This cannot be undone.")) return;
    this.isHeldBack = false;
    this.store.read();
    this.save();
  }
}
