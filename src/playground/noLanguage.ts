/** Stands in for Univer's language detector, without which it neither hyphenates formulas nor loads dictionaries. */
export function franc(): string {
  return "und";
}
