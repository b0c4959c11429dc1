// Every state and flow of a daily contract in whole volumes, without any of the product's code.
import { economics, rateAt, termOn } from "./conventions";

/** By term: what a unit injected and a unit withdrawn count, and which edge it sets. A swing's take is a withdrawal. */
const LIMITS = {
  maxInjected: [1, 0, "max"],
  maxCycles: [1, 0, "max"],
  maxWithdrawn: [0, 1, "max"],
  maxNetInjected: [1, -1, "max"],
  minNetInjected: [1, -1, "min"],
  maxNetWithdrawn: [-1, 1, "max"],
  minNetWithdrawn: [-1, 1, "min"],
  totalMax: [0, 1, "max", "maxTaken"],
  totalMin: [0, 1, "min", "minTaken"],
};

/** The first and last day of the period around a day. Day 4 is a Monday. */
export const PERIODS = {
  Week: (day) => [day - ((day - 4) % 7), day - ((day - 4) % 7) + 6],
  Month(day) {
    const date = new Date(day * 864e5);
    const first = (months) => Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + months) / 864e5;
    return [first(0), first(1) - 1];
  },
};

/** A contract's limits on totals, each from one day to another. The valuation date must cut none. */
export function limitsOf(contract) {
  const { start, end, changes = [], shortfallPenalty = Infinity } = contract;
  return Object.entries(LIMITS).flatMap(([term, [injected, withdrawn, edge, periodic = term]]) => {
    const spans = [{ from: start, to: end, value: contract[term] }, ...changes.filter((row) => row.term === term)];
    for (const [name, around] of Object.entries(PERIODS)) {
      for (let from = start; from <= end; from = around(from)[1] + 1) {
        const [first, last] = around(from);
        const to = Math.min(end, last);
        spans.push({ from, to, value: (contract[`${periodic}Per${name}`] * (to - from + 1)) / (last - first + 1) });
      }
    }
    return spans
      .filter(({ value }) => value >= 0)
      .map(({ from, to, value }) => ({
        ...{ from, to, injected, withdrawn, min: -Infinity, max: Infinity, penalty: shortfallPenalty },
        [edge]: term === "maxCycles" ? value * contract.capacity : value,
      }));
  });
}

/** By day: the flows open to an inventory, and the present value of each as `perPrice` × price + `fixed`. */
function daysOf(contract) {
  const [atZero, atOne] = [0, 1].map((price) =>
    economics(contract, Array(contract.end - contract.start + 1).fill(price)),
  );
  return atZero.map((zero, t) => {
    const [one, { gas }, term] = [atOne[t], zero, (name) => termOn(contract, name, contract.start + t)];
    if (contract.type === "swing") {
      const sign = contract.side === "sell" ? -1 : 1;
      const strike = term("strike") === "month-ahead" ? term("strikePremium") : term("strike");
      return {
        gas,
        flows: () => [-term("dailyMax"), -term("dailyMin")],
        after: () => 0,
        cash: (_, flow) => ({ perPrice: -flow * sign * gas, fixed: flow * sign * gas * strike }),
      };
    }
    const isLast = t === atZero.length - 1;
    const [floor, ceiling] = zero.inventory;
    const [low, high] = isLast ? [contract.endInventory ?? floor, contract.endInventory ?? ceiling] : zero.inventory;
    const cashAt = (day, held, flow) =>
      -flow * (flow > 0 ? day.buy : day.sell) - day.carry * held + (isLast ? day.terminal * (held + flow) : 0);
    return {
      gas,
      flows: (held) => [
        Math.max(Math.max(low, floor) - held, zero.injection[0] || -rateAt(zero, "down", held)),
        Math.min(Math.min(high, ceiling) - held, -zero.withdrawal[0] || rateAt(zero, "up", held)),
      ],
      after: (held, flow) => held + flow,
      cash(held, flow) {
        const fixed = cashAt(zero, held, flow);
        return { perPrice: cashAt(one, held, flow) - fixed, fixed };
      },
    };
  });
}

const KEY_BASE = 4096;

/**
 * By day: the numbers of opening and closing states, and every move between them that can go on to meet the contract.
 * A state is the inventory and one total for each open limit. There are no moves if the contract cannot be met.
 */
export function wholeFlows(contract) {
  const limits = limitsOf(contract);
  if (contract.loss || limits.some(({ min, max }) => min % 1 || max % 1)) throw new Error("A volume is not whole.");
  let states = [{ held: contract.startInventory ?? 0, totals: limits.map(() => 0) }];
  const layers = daysOf(contract).map(({ gas, flows, after, cash }, t) => {
    const day = contract.start + t;
    const [closing, numbers, moves] = [[], new Map(), []];
    states.forEach(({ held, totals }, from) => {
      for (let [flow, most] = flows(held); flow <= most; flow++) {
        let [key, charge] = [after(held, flow), 0];
        const next = limits.map(({ from, to, injected, withdrawn, min, max, penalty }, k) => {
          if (day < from || day > to) return 0;
          let total = totals[k] + (flow > 0 ? injected * flow : -withdrawn * flow);
          const isGross = injected >= 0 && withdrawn >= 0;
          if (total > max && (isGross || day === to)) charge = Infinity;
          if (total < min && day === to) charge += gas * penalty * (min - total);
          if (day === to) return 0;
          if (isGross && max === Infinity) total = Math.min(total, min);
          key = key * KEY_BASE + total;
          return total;
        });
        if (charge === Infinity) continue;
        if (!numbers.has(key)) numbers.set(key, closing.push({ held: after(held, flow), totals: next }) - 1);
        const { perPrice, fixed } = cash(held, flow);
        moves.push({ from, to: numbers.get(key), perPrice, fixed: fixed - charge });
      }
    });
    states = closing;
    return moves;
  });

  let viable = new Map(states.map((_, state) => [state, state]));
  const days = layers.reverse().map((all) => {
    const [closing, opening] = [viable, new Map()];
    const moves = all.filter(({ to }) => closing.has(to));
    for (const { from } of moves) if (!opening.has(from)) opening.set(from, opening.size);
    viable = opening;
    return {
      opening: opening.size,
      closing: closing.size,
      from: Int32Array.from(moves.map(({ from }) => opening.get(from))),
      to: Int32Array.from(moves.map(({ to }) => closing.get(to))),
      perPrice: Float64Array.from(moves.map(({ perPrice }) => perPrice)),
      fixed: Float64Array.from(moves.map(({ fixed }) => fixed)),
    };
  });
  return days.reverse();
}
