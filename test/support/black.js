/** By Simpson's rule, which is slow but shares nothing with the product. */
function normalCdf(x) {
  const parts = 2000;
  let sum = 0;
  for (let k = 0; k <= parts; k++) {
    sum += (k === 0 || k === parts ? 1 : 2 + 2 * (k % 2)) * Math.exp(-(((x * k) / parts) ** 2) / 2);
  }
  return 0.5 + (sum * x) / parts / 3 / Math.sqrt(2 * Math.PI);
}

/** Black's call on the spot price so many days ahead, under one mean-reverting factor. */
export function blackCall(forward, strike, days, { volatility, meanReversion }) {
  const years = days / 365;
  const variance = meanReversion ? (1 - Math.exp(-2 * meanReversion * years)) / (2 * meanReversion) : years;
  const deviation = volatility * Math.sqrt(variance);
  if (deviation === 0) return Math.max(forward - strike, 0);
  const d = Math.log(forward / strike) / deviation + deviation / 2;
  return forward * normalCdf(d) - strike * normalCdf(d - deviation);
}
