import type { IStyleData } from "@univerjs/presets";

/** Styles, each once, for cells to point at. */
export class StyleList {
  readonly styles: IStyleData[] = [];
  private readonly places = new Map<string, number>();

  placeOf(style: IStyleData): number | undefined {
    const key = JSON.stringify(style);
    if (key === "{}") return undefined;
    if (!this.places.has(key)) this.places.set(key, this.styles.push(style) - 1);
    return this.places.get(key);
  }
}
