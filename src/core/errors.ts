/** A refusal of the user's input. Its message names the cause and the mend, and is shown as it stands. */
export class InputError extends Error {
  override name = "InputError";
}

/** A number as messages quote it: without the noise that arithmetic leaves in the last digits. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(12)));
}

/** The values a numeric term may take. */
export interface Rule {
  holds(value: number): boolean;
  /** Completes "it must be …". */
  demand: string;
}

/** Beyond this, products of prices and volumes could overflow, and the cell is surely a slip. */
export const LARGEST_NUMBER = 1e30;

export const ANY_NUMBER: Rule = { holds: () => true, demand: "a number" };
export const POSITIVE: Rule = { holds: (value) => value > 0, demand: "above 0" };
export const NOT_NEGATIVE: Rule = { holds: (value) => value >= 0, demand: "0 or more" };
export const SHARE: Rule = {
  holds: (value) => value >= 0 && value < 1,
  demand: "a share from 0 to below 1, such as 0.015 or 1.5%",
};

export function wholeNumber(least: number, most: number): Rule {
  return {
    holds: (value) => Number.isInteger(value) && value >= least && value <= most,
    demand: `a whole number from ${least} to ${most}`,
  };
}

/** Returns the value of a term, or refuses it by name. */
export function checked(label: string, value: number | undefined, rule: Rule): number {
  if (value === undefined) throw new InputError(`${label} is missing. Add it: it must be ${rule.demand}.`);
  if (typeof value !== "number" || !(Math.abs(value) <= LARGEST_NUMBER)) {
    throw new InputError(`${label} is ${value}; it must be a number no larger than ${LARGEST_NUMBER}.`);
  }
  if (!rule.holds(value)) throw new InputError(`${label} is ${figure(value)}; it must be ${rule.demand}.`);
  return value;
}

/** Refuses a word that is given but is not one of the term's own. */
export function checkWord(label: string, word: string | undefined, words: readonly string[]): void {
  if (word === undefined || words.includes(word)) return;
  throw new InputError(`${label} is "${word}"; it must be ${words.map((known) => `"${known}"`).join(" or ")}.`);
}

/** What a function returns, or the refusal that it throws. */
export function orRefusal<T>(attempt: () => T): T | InputError {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
