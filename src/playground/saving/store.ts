/** Kept for good, like the format: a later version must find what this one saved, and the other way round. */
export const KEY = "storage-option.workbook";

export type Writing = "saved" | "changed elsewhere" | "no room";

/** The one saved workbook, which all tabs at an address share. It overwrites only what this tab has seen. */
export class Store {
  private seen: string | null = null;

  /** Asking for the storage throws where the browser blocks it. */
  constructor(private readonly storage: () => Pick<Storage, "getItem" | "setItem">) {}

  read(): string | null {
    try {
      return (this.seen = this.storage().getItem(KEY));
    } catch {
      return null;
    }
  }

  write(text: string): Writing {
    try {
      if (this.storage().getItem(KEY) !== this.seen) return "changed elsewhere";
      this.storage().setItem(KEY, text);
    } catch {
      return "no room";
    }
    this.seen = text;
    return "saved";
  }
}
