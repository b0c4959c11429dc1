/** By Simpson's rule, which is slow but shares nothing with the product. */
function normalCdf(x) {
  const parts = 2000;
  let sum = 0;
  for (let k = 0; k <= parts; k++) {
    sum += (k === 0 || k === parts ? 1 : 2 + 2 * (k % 2)) * Math.exp(-(((x * k) / parts) ** 2) / 2);
  }
  return 0.5 + (sum * x) / parts / 3 / Math.sqrt(2 * Math.PI);
}

function deviationAfter(days, { volatility, meanReversion }) {
  const years = days / 365;
  return (
    volatility * Math.sqrt(meanReversion ? (1 - Math.exp(-2 * meanReversion * years)) / (2 * meanReversion) : years)
  );
}

/** Black's call on the spot price so many days ahead, under one mean-reverting factor. */
export function blackCall(forward, strike, days, model) {
  const deviation = deviationAfter(days, model);
  if (deviation === 0) return Math.max(forward - strike, 0);
  const d = Math.log(forward / strike) / deviation + deviation / 2;
  return forward * normalCdf(d) - strike * normalCdf(d - deviation);
}

/** The same where the price itself is normal. */
export function bachelierCall(forward, strike, days, model) {
  const deviation = deviationAfter(days, model);
  if (deviation === 0) return Math.max(forward - strike, 0);
  const d = (forward - strike) / deviation;
  return deviation * (d * normalCdf(d) + Math.exp((-d * d) / 2) / Math.sqrt(2 * Math.PI));
}
