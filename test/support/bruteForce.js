import { economics, rateAt, totalLimits } from "./conventions";

const BARRED = -1e12;

/**
 * The optimal value of a store whose volumes are all whole numbers, by trying every whole flow from every inventory
 * and running total, on a plain Gaussian quadrature of the factor. The first day is the valuation date.
 */
export function bruteForceValue(contract, prices, { volatility, meanReversion }) {
  const variance = (days) => (1 - Math.exp((-2 * meanReversion * days) / 365)) / (2 * meanReversion);
  const states = Array.from({ length: 61 }, (_, k) => ((k - 30) / 6) * Math.sqrt(variance(prices.length)));
  const chances = states.map((from) => {
    const weights = states.map((to) =>
      Math.exp(-((to - from * Math.exp(-meanReversion / 365)) ** 2) / 2 / variance(1)),
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  });
  const spot = (state) =>
    prices.map((price, t) => price * Math.exp(volatility * state - (volatility ** 2 * variance(t)) / 2));
  const byState = states.map((state) => economics(contract, spot(state)));
  const limits = totalLimits(contract);
  const totals = limits.injection < Infinity ? limits.injection + 1 : 1;
  const size = (contract.capacity + 1) * totals;
  const { startInventory = 0, endInventory } = contract;

  let ahead = byState.map((days) =>
    Float64Array.from({ length: size }, (_, index) => {
      const [held, injected] = [Math.floor(index / totals), index % totals];
      const isAllowed = held === (endInventory ?? held) && injected + startInventory - held <= limits.withdrawal;
      return isAllowed ? held * days.at(-1).terminal : BARRED;
    }),
  );
  for (let t = prices.length - 1; ; t--) {
    const values = byState.map((days, state) => {
      const day = days[t];
      const row = new Float64Array(size).fill(BARRED);
      for (let held = 0; held <= contract.capacity; held++) {
        const lowest = Math.max(day.inventory[0], held - rateAt(day, "down", held));
        const highest = Math.min(day.inventory[1], held + rateAt(day, "up", held));
        for (let next = lowest; next <= highest; next++) {
          const cash = (held - next) * (next > held ? day.buy : day.sell) - day.carry * held;
          const counted = totals > 1 ? Math.max(0, next - held) : 0;
          for (let total = 0; total + counted < totals; total++) {
            const value = cash + ahead[state][next * totals + total + counted];
            if (value > row[held * totals + total]) row[held * totals + total] = value;
          }
        }
      }
      return row;
    });
    if (t === 0) return values[30][startInventory * totals];
    ahead = chances.map((weights) => {
      const mean = new Float64Array(size);
      weights.forEach((weight, to) => {
        if (weight > 1e-9) for (let index = 0; index < size; index++) mean[index] += weight * values[to][index];
      });
      return mean;
    });
  }
}
