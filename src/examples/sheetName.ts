/** Excel's limit. */
export const LONGEST_SHEET_NAME = 31;

/** The name itself if it is free, or else the first of "name 2", "name 3", … that is. Sheets' names ignore case. */
export function freeSheetName(name: string, taken: readonly string[]): string {
  const names = new Set(taken.map((other) => other.toLowerCase()));
  let candidate = name;
  for (let count = 2; names.has(candidate.toLowerCase()); count++) candidate = `${name} ${count}`;
  return candidate;
}
