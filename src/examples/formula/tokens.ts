/** `other` is any character that starts no token, such as an operator. */
export type TokenKind = "text" | "error" | "reference" | "number" | "other";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  /** Where it starts in the formula. */
  readonly at: number;
}

const SHEET = String.raw`(?:'(?:[^']|'')+'|(?:\[[^\]]*\])?[\p{L}\p{N}_.]+)!`;
const WORD = String.raw`[\p{L}_\\$][\p{L}\p{N}_.\\$?]*`;
const ROWS = String.raw`\$?\d+:\$?\d+`;
const TABLE_PART = String.raw`\[(?:'.|[^[\]']|\[(?:'.|[^[\]'])*\])*\]`;

const PATTERNS: Record<TokenKind, string> = {
  text: `"(?:[^"]|"")*"`,
  error: String.raw`#[A-Z][A-Z/0_]*[!?]?`,
  // Function names and TRUE come out as references too.
  reference: `(?:${SHEET})?(?:${ROWS}|${WORD}(?::${WORD})?(?:${TABLE_PART})?#?|${TABLE_PART})`,
  number: String.raw`(?:\d+\.?\d*|\.\d+)(?:[Ee][+-]?\d+)?`,
  other: String.raw`\S`,
};

const KINDS = Object.keys(PATTERNS) as TokenKind[];
const TOKEN = new RegExp(KINDS.map((kind) => `(${PATTERNS[kind]})`).join("|"), "gu");

/** The tokens of a formula in English A1 notation, which is what hosts' APIs give in any locale. */
export function tokensOf(formula: string): Token[] {
  return Array.from(formula.matchAll(TOKEN), (match) => ({
    kind: KINDS[match.slice(1).findIndex((group) => group !== undefined)],
    text: match[0],
    at: match.index,
  }));
}

/** Splits at a separator, except within brackets. */
export function splitAt(separator: string, tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChange(token);
    if (depth === 0 && token.text === separator) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

/** The place of the bracket that closes the one at `open`, or −1. */
export function closingOf(tokens: readonly Token[], open: number): number {
  let depth = 0;
  return tokens.findIndex((token, place) => place >= open && (depth += depthChange(token)) === 0);
}

function depthChange({ text }: Token): number {
  return text === "(" || text === "{" ? 1 : text === ")" || text === "}" ? -1 : 0;
}
