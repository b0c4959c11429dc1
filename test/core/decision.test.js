import fc from "fast-check";
import { intrinsicSchedule } from "../../src/core";
import { resolveContract } from "../../src/core/contract/resolve";
import { firstDecision } from "../../src/core/policy/decision";
import { resolveModel } from "../../src/core/model/resolve";
import { finish } from "../../src/core/work";
import { expectNear, mixedCases, seeded, unlessRefused } from "../support/contracts";
import { sweep } from "../support/sweep";

test("without volatility, the decision's trigger and dead zone are the intrinsic ones", () => {
  const check = ({ contract, curve }) => {
    const rows = unlessRefused(() => intrinsicSchedule(contract, curve));
    fc.pre(rows !== undefined);
    const resolved = resolveContract(contract, curve);
    const decision = finish(firstDecision(resolved, resolveModel({ volatility: 0, meanReversion: 1 }, resolved)));
    for (const price of ["trigger", "injectBelow", "withdrawAbove"]) expectNear(decision[price], rows[0][price], 1e-5);
  };
  fc.assert(fc.property(mixedCases(12, {}), check), seeded(sweep(300)));
});
