// A daily contract's conventions, restated without any of the product's code.
import { expectBetween } from "./bounds";

const DAY = 86_400_000;

/** A term's value on a day, after changes. */
export function termOn(contract, term, day, fallback = 0) {
  const change = contract.changes?.findLast((row) => row.term === term && row.from <= day && day <= row.to);
  return change?.value ?? contract[term] ?? fallback;
}

/** The ratchets in force on a day, as stretches of inventory with the two rates at each end. */
function stretchesOn(contract, day) {
  const started = (contract.ratchets ?? []).filter(({ from = -Infinity }) => from <= day);
  const latest = Math.max(...started.map(({ from = -Infinity }) => from));
  const rows = started
    .filter(({ from = -Infinity }) => from === latest)
    .map((row) => ({
      level: row.inventory ?? row.fill * contract.capacity,
      up: row.injectionRate ?? row.injectionFactor * termOn(contract, "injectionRate", day),
      down: row.withdrawalRate ?? row.withdrawalFactor * termOn(contract, "withdrawalRate", day),
    }))
    .sort((a, b) => a.level - b.level);
  if (rows.length === 0) return [];
  const ends = [{ ...rows[0], level: -1 }, ...rows, { ...rows.at(-1), level: 200 }];
  const isLinear = contract.ratchetType === "linear";
  return ends.slice(1).map((to, k) => [ends[k], isLinear ? to : { ...ends[k], level: to.level }]);
}

/** By day: the limits, present values per unit, and the gas discount factor. */
export function economics(contract, prices) {
  const { start, valuationDate = start, interestRate = 0, paymentDay } = contract;
  const discount = (day) => Math.exp((-interestRate * (day - valuationDate)) / 365);
  return prices.map((price, k) => {
    const day = start + k;
    const term = (name, fallback) => termOn(contract, name, day, fallback);
    const date = new Date(day * DAY);
    const next = (dayOfMonth, months) => Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + months, dayOfMonth) / DAY;
    const gas = discount(paymentDay ? Math.min(next(paymentDay, 1), next(0, 2)) : day);
    const half = term("bidAskSpread") / 2;
    const stretches = stretchesOn(contract, day);
    const hasFactors = stretches.length > 0 && contract.ratchets[0].injectionFactor !== undefined;
    return {
      gas,
      buy: gas * (price + half) * (1 + term("injectionFuel")) + discount(day) * term("injectionCost"),
      sell: gas * (price - half) * (1 - term("withdrawalFuel")) - discount(day) * term("withdrawalCost"),
      carry: discount(day) * term("carryCost"),
      terminal: gas * (contract.endPrice === "spot" ? price : (contract.endPrice ?? 0)),
      kept: 1 - term("loss"),
      inventory: [term("minInventory"), term("capacity")],
      injection: [term("minInjection"), term("minWithdrawal") ? 0 : hasFactors ? 1000 : term("injectionRate", 1000)],
      withdrawal: [term("minWithdrawal"), term("minInjection") ? 0 : hasFactors ? 1000 : term("withdrawalRate", 1000)],
      stretches,
    };
  });
}

/** The most that can flow "up" or "down" from an opening inventory. On a level the better rate applies. */
export function rateAt(day, way, held) {
  const rates = day.stretches
    .filter(([from, to]) => from.level - 1e-7 <= held && held <= to.level + 1e-7)
    .map(([from, to]) => from[way] + ((to[way] - from[way]) * (held - from.level)) / (to.level - from.level));
  return Math.min(rates.length ? Math.max(...rates) : Infinity, (way === "up" ? day.injection : day.withdrawal)[1]);
}

export const totalLimits = ({ maxInjected = Infinity, maxCycles = Infinity, maxWithdrawn = Infinity, capacity }) => ({
  injection: Math.min(maxInjected, maxCycles * capacity),
  withdrawal: maxWithdrawn,
});

/** Follows a schedule, checks every limit and cash flow, and returns its present value. */
export function replay(contract, prices, rows) {
  const within = (value, low, high = low) => expectBetween(value, low - 1e-6, high + 1e-6);
  let held = contract.startInventory ?? 0;
  let value = 0;
  economics(contract, prices).forEach((day, t) => {
    const { injection, withdrawal, inventory, netPurchase, presentValue } = rows[t];
    const fuel = (term) => termOn(contract, term, contract.start + t);
    expectBetween(Math.min(injection, withdrawal), 0, 0);
    within(injection, day.injection[0], rateAt(day, "up", held));
    within(withdrawal, day.withdrawal[0], rateAt(day, "down", held));
    within(netPurchase, injection * (1 + fuel("injectionFuel")) - withdrawal * (1 - fuel("withdrawalFuel")));
    let cash = day.sell * withdrawal - day.buy * injection - day.carry * held;
    held = day.kept * held + injection - withdrawal;
    if (t === prices.length - 1) cash += day.terminal * held;
    within(inventory, held);
    within(held, ...day.inventory);
    within(presentValue, cash);
    value += cash;
  });
  within(held, contract.endInventory ?? held);
  for (const [way, limit] of Object.entries(totalLimits(contract))) {
    const total = rows.reduce((sum, row) => sum + row[way], 0);
    within(total, 0, limit);
  }
  return value;
}
