export interface Searchable {
  readonly name: string;
  readonly synonyms: readonly string[];
  readonly description: string;
}

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** Lower is better: the very name, a synonym, then every word of the query starting one of the name's, and so on. */
function rankOf({ name, synonyms, description }: Searchable, query: string[]): number {
  const equals = (text: string): boolean => wordsOf(text).join("") === query.join("");
  const holds = (...texts: string[]): boolean => {
    const words = wordsOf(texts.join(" "));
    return query.every((typed) => words.some((word) => word.startsWith(typed)));
  };
  const tests = [
    equals(name),
    synonyms.some(equals),
    holds(name),
    holds(name, ...synonyms),
    holds(name, ...synonyms, description),
  ];
  return tests.indexOf(true);
}

/** The entries that match, best first. Without a query that is all of them, in their order. */
export function search<Entry extends Searchable>(entries: readonly Entry[], query: string): Entry[] {
  const words = wordsOf(query.replace(/^\s*=?storage\./i, ""));
  return entries
    .map((entry) => ({ entry, rank: rankOf(entry, words) }))
    .filter(({ rank }) => rank >= 0)
    .sort((one, other) => one.rank - other.rank)
    .map(({ entry }) => entry);
}
