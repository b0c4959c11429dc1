// Compares the engines with independent values, and writes docs/validation.md. It fails if a target is missed.
import { writeFileSync } from "node:fs";
import { format } from "prettier";
import "../../src/node/highs";
import { greeks, summary } from "../../test/support/engines";
import { missesOf, pageOf } from "./page";
import { putCases, storeCases, swingCases } from "./published";
import { bruteForceCases, gammaCases, stripCases } from "./references";

/** A time value below this share of a full flow on every day, at a price of 3, is measured against that instead. */
const LEAST_TIME_VALUE = 1e-4;

/** The result, or the reason for a refusal. */
function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error.name !== "InputError") throw error;
    return { refusal: error.message };
  }
}

function compare({ deal, ...reference }) {
  const { contract, prices } = deal;
  const rate = contract.type === "swing" ? contract.dailyMax - contract.dailyMin : contract.withdrawalRate;
  const scale = Math.max(reference.timeValue, LEAST_TIME_VALUE * 3 * rate * prices.length);
  const [optimal, lsmc] = ["optimal", "lsmc"].map((method) => {
    const { refusal, intrinsic, timeValue, numericalError } = attempt(() => summary(deal, { method }));
    if (refusal) return { refusal };
    if (!(Math.abs(intrinsic - (reference.intrinsic ?? intrinsic)) <= 1e-4 * Math.max(1, Math.abs(intrinsic)))) {
      throw new Error(`The intrinsic value is ${intrinsic}, not ${reference.intrinsic}, for ${JSON.stringify(deal)}`);
    }
    return { error: (timeValue - reference.timeValue) / scale, stated: numericalError / scale };
  });
  return { ...reference, doubt: reference.doubt / scale, optimal, lsmc };
}

function compareGamma({ deal, day, gamma, doubt, ...rest }) {
  const month = greeks(deal).months.findLast((row) => row.day <= day);
  return { ...rest, error: month.gamma / gamma - 1, doubt: doubt / gamma };
}

const compareValue = ({ name, deal, value }) => ({ name, value, found: summary(deal).value });

/** Prints each result as it comes, so that a miss can be traced to its seed. */
function each(cases, work) {
  return Array.from(cases, (own) => {
    const result = work(own);
    console.log(
      JSON.stringify(result, (_, value) => (typeof value === "number" ? Number(value.toPrecision(5)) : value)),
    );
    return result;
  });
}

async function main() {
  const results = {
    deals: [...each(bruteForceCases(), compare), ...each(stripCases(), compare)],
    gammas: each(gammaCases(), compareGamma),
    puts: each(putCases(), compareValue),
    swings: each(swingCases(), compareValue),
    stores: each(storeCases(), compareValue),
  };
  writeFileSync("docs/validation.md", await format(pageOf(results), { parser: "markdown" }));
  for (const miss of missesOf(results)) {
    console.error(miss);
    process.exitCode = 1;
  }
}

main();
