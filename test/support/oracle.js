// The contract's conventions, restated without any of the product's code, and solved by HiGHS.
import loadHighs from "highs";

const DAY = 86_400_000;

/** By day: present values per unit, and the gas discount factor. */
export function economics(contract, prices) {
  const { start, valuationDate = start, interestRate = 0, paymentDay, bidAskSpread = 0 } = contract;
  const discount = (day) => Math.exp((-interestRate * (day - valuationDate)) / 365);
  return prices.map((price, k) => {
    const date = new Date((start + k) * DAY);
    const next = (day, months = 1) => Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + months, day) / DAY;
    const gas = discount(paymentDay ? Math.min(next(paymentDay), next(0, 2)) : start + k);
    const today = discount(start + k);
    return {
      gas,
      buy:
        gas * (price + bidAskSpread / 2) * (1 + (contract.injectionFuel ?? 0)) + today * (contract.injectionCost ?? 0),
      sell:
        gas * (price - bidAskSpread / 2) * (1 - (contract.withdrawalFuel ?? 0)) -
        today * (contract.withdrawalCost ?? 0),
      carry: today * (contract.carryCost ?? 0),
      leftover: gas * (contract.endPrice === "spot" ? price : (contract.endPrice ?? 0)),
    };
  });
}

const linear = (terms) =>
  terms.map(([factor, name]) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${name}`).join(" ");

let highs;

/**
 * The best present value. With `then`, a cost per unit moved on each day, it returns instead the least such cost among
 * the best plans.
 */
export async function solveLp(contract, prices, then) {
  highs ??= await loadHighs();
  const days = economics(contract, prices);
  const last = days.length;
  const profit = [[days[last - 1].leftover, `q${last}`]];
  const rows = [`q0 = ${contract.startInventory ?? 0}`];
  const bounds = [];
  days.forEach(({ buy, sell, carry }, t) => {
    profit.push([-buy, `i${t}`], [sell, `w${t}`], [-carry, `q${t}`]);
    rows.push(`q${t + 1} - q${t} - i${t} + w${t} = 0`);
    bounds.push(`0 <= i${t} <= ${contract.injectionRate}`, `0 <= w${t} <= ${contract.withdrawalRate}`);
    bounds.push(`${contract.minInventory ?? 0} <= q${t + 1} <= ${contract.capacity}`);
  });
  if (contract.endInventory !== undefined) rows.push(`q${last} = ${contract.endInventory}`);
  const solve = (sense, objective) => {
    const text = [sense, linear(objective), "Subject To", ...rows, "Bounds", ...bounds, "End"].join("\n");
    const solution = highs.solve(text);
    expect(solution.Status).toBe("Optimal");
    return solution.ObjectiveValue;
  };
  const best = solve("Maximize", profit);
  if (!then) return best;
  rows.push(`${linear(profit)} >= ${best - 1e-9}`);
  return solve(
    "Minimize",
    days.flatMap((_, t) => [`i${t}`, `w${t}`].map((name) => [then(t), name])),
  );
}
