// Between a formula as it is typed and as an xlsx file stores it ([MS-XLSX] 2.2.2, "Formulas").
import { addressOf, type Area, areaOf, cellAddress } from "../examples";
import { referenceIn, storageFunction } from "../examples/formula/expression";
import { closingOf, splitAt, type Token, tokensOf } from "../examples/formula/tokens";
import type { FunctionId } from "../sheet/functions";

/** With its dotted name, a function in a file gives #NAME? until it is entered again. */
export const ADD_IN_PREFIX = "_xldudf_STORAGE_";

/** Functions newer than Excel 2007, which a file marks with `_xlfn.`. */
const FUTURE_FUNCTIONS = new Set(
  `ACOT ACOTH AGGREGATE ANCHORARRAY ARABIC ARRAYTOTEXT BASE BETA.DIST BETA.INV BINOM.DIST BINOM.DIST.RANGE BINOM.INV
  BITAND BITLSHIFT BITOR BITRSHIFT BITXOR BYCOL BYROW CEILING.MATH CEILING.PRECISE CHISQ.DIST CHISQ.DIST.RT CHISQ.INV
  CHISQ.INV.RT CHISQ.TEST CHOOSECOLS CHOOSEROWS COMBINA CONCAT CONFIDENCE.NORM CONFIDENCE.T COT COTH COVARIANCE.P
  COVARIANCE.S CSC CSCH DAYS DECIMAL DROP ENCODEURL ERF.PRECISE ERFC.PRECISE EXPAND EXPON.DIST F.DIST F.DIST.RT F.INV
  F.INV.RT F.TEST FILTERXML FLOOR.MATH FLOOR.PRECISE FORECAST.ETS FORECAST.ETS.CONFINT FORECAST.ETS.SEASONALITY
  FORECAST.ETS.STAT FORECAST.LINEAR FORMULATEXT GAMMA GAMMA.DIST GAMMA.INV GAMMALN.PRECISE GAUSS GROUPBY HSTACK
  HYPGEOM.DIST IFNA IFS IMAGE IMCOSH IMCOT IMCSC IMCSCH IMSEC IMSECH IMSINH IMTAN ISFORMULA ISOMITTED ISOWEEKNUM LAMBDA
  LET LOGNORM.DIST LOGNORM.INV MAKEARRAY MAP MAXIFS MINIFS MODE.MULT MODE.SNGL MUNIT NEGBINOM.DIST NORM.DIST NORM.INV
  NORM.S.DIST NORM.S.INV NUMBERVALUE PDURATION PERCENTILE.EXC PERCENTILE.INC PERCENTOF PERCENTRANK.EXC PERCENTRANK.INC
  PERMUTATIONA PHI PIVOTBY POISSON.DIST QUARTILE.EXC QUARTILE.INC RANDARRAY RANK.AVG RANK.EQ REDUCE REGEXEXTRACT
  REGEXREPLACE REGEXTEST RRI SCAN SEC SECH SEQUENCE SHEET SHEETS SINGLE SKEW.P SORTBY STDEV.P STDEV.S SWITCH T.DIST
  T.DIST.2T T.DIST.RT T.INV T.INV.2T T.TEST TAKE TEXTAFTER TEXTBEFORE TEXTJOIN TEXTSPLIT TOCOL TOROW TRIMRANGE UNICHAR
  UNICODE UNIQUE VALUETOTEXT VAR.P VAR.S VSTACK WEBSERVICE WEIBULL.DIST WRAPCOLS WRAPROWS XLOOKUP XMATCH XOR Z.TEST`.split(
    /\s+/,
  ),
);
const WORKSHEET_ONLY_FUNCTIONS = new Set(["FILTER", "SORT"]);

const CELL = /^(?:.+!)?\$?[A-Z]{1,3}\$?\d+$/i;

const onSheet = (sheet: string, target: string): string => `'${sheet.replaceAll("'", "''")}'!${target}`;

export function absoluteReference(sheet: string, area: Area): string {
  return onSheet(sheet, addressOf(area, "$"));
}

/** The formula with some tokens replaced, and all else as it stands. */
function rewritten(formula: string, replace: (token: Token, place: number, tokens: Token[]) => string): string {
  let end = 0;
  const parts = tokensOf(formula).map((token, place, tokens) => {
    const space = formula.slice(end, token.at);
    end = token.at + token.text.length;
    return space + replace(token, place, tokens);
  });
  return parts.join("");
}

const isCall = (tokens: readonly Token[], place: number): boolean =>
  tokens[place].kind === "reference" && tokens[place + 1]?.text === "(";

/** The tokens that name a variable of a LET or a LAMBDA around them. */
function variablesIn(tokens: Token[]): Set<Token> {
  const found = tokens.flatMap(({ text }, place) => {
    if (!/^(LET|LAMBDA)$/i.test(text) || !isCall(tokens, place)) return [];
    const inside = tokens.slice(place + 2, closingOf(tokens, place + 1));
    const declared = splitAt(",", inside)
      .slice(0, -1)
      .filter((_, k) => k % 2 === 0 || /LAMBDA/i.test(text))
      .map(([name]) => name?.text.toUpperCase());
    return inside.filter((token) => declared.includes(token.text.toUpperCase()));
  });
  return new Set(found);
}

/** A table's column or another workbook. Neither is kept, and Excel takes a file that refers to one for damaged. */
const isLostReference = ({ kind, text }: Token): boolean => kind === "reference" && text.includes("[");

export function hasLostReference(formula: string): boolean {
  return tokensOf(formula).some(isLostReference);
}

/** Without its "=". */
export function storedFormula(typed: string): string {
  let variables: Set<Token> | undefined;
  let closeAfter = -1;
  return rewritten(typed.replace(/^=/, ""), (token, place, tokens) => {
    const { kind, text } = token;
    const name = text.toUpperCase();
    const close = place === closeAfter ? ")" : "";
    if (text === "@" && tokens[place + 1]) {
      closeAfter = isCall(tokens, place + 1) ? closingOf(tokens, place + 2) : place + 1;
      return "_xlfn.SINGLE(";
    }
    if (kind !== "reference") return text + close;
    if (isLostReference(token)) return `#REF!${close}`;
    if ((variables ??= variablesIn(tokens)).has(token)) return `_xlpm.${text}${close}`;
    if (!isCall(tokens, place)) return (text.endsWith("#") ? `_xlfn.ANCHORARRAY(${text.slice(0, -1)})` : text) + close;
    const id = storageFunction(text);
    if (id) return ADD_IN_PREFIX + id;
    if (WORKSHEET_ONLY_FUNCTIONS.has(name)) return `_xlfn._xlws.${name}`;
    return FUTURE_FUNCTIONS.has(name) ? `_xlfn.${name}` : text;
  });
}

/** With its "=". */
export function typedFormula(stored: string): string {
  const dropped = new Set<number>();
  const spills = new Set<number>();
  const formula = rewritten(stored, ({ kind, text }, place, tokens) => {
    if (dropped.has(place)) return "";
    if (kind !== "reference") return text;
    const operator = /^_xlfn\.(ANCHORARRAY|SINGLE)$/.exec(text)?.[1];
    if (operator) {
      dropped.add(place + 1).add(closingOf(tokens, place + 1));
      if (operator === "ANCHORARRAY") spills.add(place + 2);
      return operator === "SINGLE" ? "@" : "";
    }
    const id = storageFunction(text);
    if (id) return `STORAGE.${id}`;
    const name = text.replace(/^(?:_xl(?:fn|ws|pm)\.)+/, "");
    // A function that is newer still must go back to Excel as it came.
    const isUnknown = text.startsWith("_xlfn.") && !FUTURE_FUNCTIONS.has(name) && !WORKSHEET_ONLY_FUNCTIONS.has(name);
    return isUnknown ? text : name + (spills.has(place) ? "#" : "");
  });
  return `=${formula}`;
}

/** The formula as it reads when it is filled so many cells down and across. */
export function movedFormula(formula: string, down: number, across: number): string {
  const moveCorner = (corner: string): string =>
    corner.replace(/(?<!\$[A-Z]*)[A-Z]+|(?<!\$\d*)\d+/g, (part) =>
      /\d/.test(part)
        ? String(Number(part) + down)
        : cellAddress({ row: 0, column: areaOf(`${part}1`).column + across }).slice(0, -1),
    );
  return rewritten(formula, ({ kind, text }, place, tokens) => {
    if (kind !== "reference" || isCall(tokens, place)) return text;
    const start = text.lastIndexOf("!") + 1;
    const corners = text.slice(start).split(":");
    const isBand = corners.length === 2 && corners.every((corner) => /^\$?(?:[A-Z]{1,3}|\d+)$/.test(corner));
    return text.slice(0, start) + corners.map((end) => (isBand || CELL.test(end) ? moveCorner(end) : end)).join(":");
  });
}

export function withSheetRenamed(formula: string, from: string, to: string): string {
  return rewritten(formula, ({ kind, text }) => {
    const { sheet, target } = referenceIn(text);
    return kind === "reference" && sheet === from ? onSheet(to, target) : text;
  });
}

/** Whether it is arithmetic on single cells, which means the same with dynamic arrays and without. */
export function isScalar(formula: string): boolean {
  return tokensOf(formula).every(({ kind, text }, place, tokens) =>
    kind === "reference" ? CELL.test(text) && !isCall(tokens, place) : text !== "{",
  );
}

export function storageCallsIn(formula: string): FunctionId[] {
  return tokensOf(formula).flatMap(({ kind, text }) => (kind === "reference" && storageFunction(text)) || []);
}

/** The defined names that a formula uses, each with its sheet if it has one. */
export function namesIn(formula: string): string[] {
  const tokens = tokensOf(formula);
  const variables = variablesIn(tokens);
  const isName = (token: Token, place: number): boolean =>
    token.kind === "reference" &&
    !isCall(tokens, place) &&
    !variables.has(token) &&
    !CELL.test(token.text) &&
    !/[:[#]|^(?:TRUE|FALSE)$/i.test(token.text);
  return tokens.filter(isName).map(({ text }) => text);
}
