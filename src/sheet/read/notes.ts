/** What reading took for granted, and what looks like a slip. CHECK shows both. */
export class Notes {
  readonly assumptions: string[] = [];
  readonly warnings: string[] = [];
  /** How a table of prices was read, as labels and texts. It is worked out only if it is shown. */
  reading?: () => [string, string][];

  assume(text: string): void {
    addOnce(this.assumptions, text);
  }

  warn(text: string): void {
    addOnce(this.warnings, text);
  }

  adopt(other: Notes): void {
    other.assumptions.forEach((text) => this.assume(text));
    other.warnings.forEach((text) => this.warn(text));
    this.reading = other.reading ?? this.reading;
  }
}

/** A long table could earn a note a row. */
const MOST_NOTES = 50;

function addOnce(notes: string[], text: string): void {
  if (notes.length < MOST_NOTES && !notes.includes(text)) notes.push(text);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
