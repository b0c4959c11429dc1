// Histories drawn from known models, without any of the product's code.
const { alea } = require("seedrandom");

const DAY = 86_400_000;

const iso = (day) => new Date(day * DAY).toISOString().slice(0, 10);

function normals(seed) {
  const uniform = alea(`history ${seed}`);
  return () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
}

const everyDay = (first, count) => Array.from({ length: count }, (_, k) => first + k);

const weekdays = (first, count) => everyDay(first, count).filter((day) => new Date(day * DAY).getUTCDay() % 6 !== 0);

/** Successive delivery months, each at a price. `month` counts from 1. */
const months = (year, month, prices) =>
  prices.map((price, k) => ({
    first: Date.UTC(year, month - 1 + k, 1) / DAY,
    last: Date.UTC(year, month + k, 0) / DAY,
    price,
  }));

/** ∫ exp(−rate × s) ds over so many years. */
const faded = (rate, years) => (rate === 0 ? years : (1 - Math.exp(-rate * years)) / rate);

/** A mean-reverting factor around a trend and a season. */
function spotHistory({ volatility, meanReversion, distribution }, days, seed) {
  const draw = normals(seed);
  let state = 0;
  return days.map((day, k) => {
    const years = k === 0 ? Infinity : (day - days[k - 1]) / 365;
    state = state * Math.exp(-meanReversion * years) + volatility * Math.sqrt(faded(2 * meanReversion, years)) * draw();
    const level = 1 + (0.05 * (day - days[0])) / 365 + 0.3 * Math.cos((2 * Math.PI * day) / 365.25) + state;
    return { day, price: distribution === "normal" ? level : Math.exp(level) };
  });
}

/** Adds exponential jumps, each drawn at its own time, to the logs of prices or to normal prices. */
function withJumps(history, { jumpRate, jumpSize, jumpReversion, distribution }, seed) {
  const uniform = alea(`jumps ${seed}`);
  const exponential = (mean) => -mean * Math.log(1 - uniform());
  const yearOf = ({ day, minute = 0 }) => (day + minute / 1440) / 365;
  let [spike, now] = [0, yearOf(history[0]) - 1];
  let next = now + exponential(1 / jumpRate);
  return history.map((spot) => {
    spike *= Math.exp(-jumpReversion * (yearOf(spot) - now));
    for (now = yearOf(spot); next <= now; next += exponential(1 / jumpRate)) {
      spike += exponential(jumpSize) * Math.exp(-jumpReversion * (now - next));
    }
    return { ...spot, price: distribution === "normal" ? spot.price + spike : spot.price * Math.exp(spike) };
  });
}

/** Hourly prices with two peaks a day, and lower and flatter weekends. */
function hourlyHistory(model, first, days, seed) {
  const times = everyDay(0, 24 * days).map((hour) => first + hour / 24);
  return spotHistory(model, times, seed).map(({ price }, k) => {
    const [day, hour] = [first + Math.floor(k / 24), k % 24];
    const peaks = 0.3 * Math.sin((hour * Math.PI) / 6) + (hour === 18 ? 0.5 : 0);
    const shape = new Date(day * DAY).getUTCDay() % 6 === 0 ? peaks / 2 - 0.3 : peaks;
    return { day, minute: 60 * hour, price: model.distribution === "normal" ? price + shape : price * Math.exp(shape) };
  });
}

/** Two factors move the opening quotes. A delivery is quoted up to its first day, and from `horizon` days before. */
function curveHistory(model, opening, days, seed, horizon = Infinity) {
  const { volatility, meanReversion: a, longTermVolatility = 0, longTermMeanReversion: b = 0, correlation = 0 } = model;
  const draw = normals(seed);
  const overDelivery = (rate, { first, last }) =>
    everyDay(0, last - first + 1).reduce((sum, k) => sum + Math.exp((-rate * k) / 365), 0) / (last - first + 1);
  const quotes = opening.map((quote) => ({ ...quote, short: overDelivery(a, quote), long: overDelivery(b, quote) }));
  return days.map((day, k) => {
    const years = k === 0 ? 0 : (day - days[k - 1]) / 365;
    const [xx, xy, yy] = [faded(2 * a, years), correlation * faded(a + b, years), faded(2 * b, years)];
    const x = Math.sqrt(xx) * draw();
    const y = k === 0 ? 0 : (xy / xx) * x + Math.sqrt(yy - (xy * xy) / xx) * draw();
    const live = quotes.filter(({ first }) => first >= day && first <= day + horizon);
    for (const quote of live) {
      const short = volatility * quote.short * Math.exp((-a * (quote.first - day)) / 365);
      const long = longTermVolatility * quote.long * Math.exp((-b * (quote.first - day)) / 365);
      const variance = short * short * xx + 2 * short * long * xy + long * long * yy;
      if (model.distribution === "normal") quote.price += short * x + long * y;
      else quote.price *= Math.exp(short * x + long * y - variance / 2);
    }
    return { day, quotes: live.map(({ first, last, price }) => ({ first, last, price })) };
  });
}

const spotCells = (history) => [["Date", "Price"], ...history.map(({ day, price }) => [iso(day), price])];

/** A row a trade date, and a column a delivery month. */
function curveCells(history) {
  const firsts = [...new Set(history.flatMap(({ quotes }) => quotes.map(({ first }) => first)))];
  const priceOf = (quotes, first) => quotes.find((quote) => quote.first === first)?.price ?? null;
  return [
    ["Trade date", ...firsts.map((first) => iso(first).slice(0, 7))],
    ...history.map(({ day, quotes }) => [iso(day), ...firsts.map((first) => priceOf(quotes, first))]),
  ];
}

/** The mean of samples, and its standard error. */
function meanOf(samples) {
  const mean = samples.reduce((sum, value) => sum + value, 0) / samples.length;
  const squares = samples.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, error: Math.sqrt(squares / (samples.length - 1) / samples.length) };
}

module.exports = {
  curveCells,
  curveHistory,
  everyDay,
  hourlyHistory,
  meanOf,
  months,
  spotCells,
  spotHistory,
  weekdays,
  withJumps,
};
