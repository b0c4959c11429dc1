// Problems from the literature, as deals.
import { blackCall } from "../../test/support/black";
import { valuer } from "./references";

const TODAY = Date.UTC(2026, 0, 1) / 864e5;
const range = (length, entry) => Array.from({ length }, (_, k) => entry(k));

/** Longstaff and Schwartz (2001), table 1, by finite differences. By spot: volatility 0.2 then 0.4, for 1 and 2 years. */
const PUTS = {
  36: [4.478, 4.84, 7.101, 8.508],
  38: [3.25, 3.745, 6.148, 7.67],
  40: [2.314, 2.885, 5.312, 6.92],
  42: [1.617, 2.212, 4.582, 6.248],
  44: [1.11, 1.69, 3.948, 5.647],
};

/** A Bermudan put is a seller's swing with one right. Its 50 dates a year become the nearest days. */
export function putCases() {
  return Object.entries(PUTS).flatMap(([spot, values]) =>
    values.map((value, column) => {
      const [volatility, years] = [column < 2 ? 0.2 : 0.4, 1 + (column % 2)];
      const dates = range(50 * years, (k) => TODAY + Math.round((365 * (k + 1)) / 50));
      const contract = {
        ...{ type: "swing", side: "sell", start: TODAY + 1, end: TODAY + 365 * years, valuationDate: TODAY },
        ...{ strike: 40, dailyMax: 0, totalMax: 1, interestRate: 0.06 },
        changes: dates.map((day) => ({ from: day, to: day, term: "dailyMax", value: 1 })),
      };
      const prices = range(365 * years, (k) => spot * Math.exp((0.06 * (k + 1)) / 365));
      const name = `Spot ${spot}, volatility ${volatility}, ${years} year${years > 1 ? "s" : ""}`;
      return { name, deal: { contract, prices, model: { volatility, meanReversion: 0 } }, value };
    }),
  );
}

/** The swings of Bardou, Bouthemy and Pagès (2009). Totals that are no multiple of the rate, 6, are whole in twos. */
export function swingCases() {
  const model = { volatility: 0.7, meanReversion: 4 };
  const prices = range(364, () => 20);
  return [5, 10, 15, 20].flatMap((strike) => {
    const free = { type: "swing", start: TODAY, end: TODAY + 363, strike, dailyMax: 6 };
    const calls = prices.reduce((sum, price, day) => sum + 6 * blackCall(price, strike, day, model), 0);
    const halved = valuer({ ...free, dailyMax: 3, totalMin: 650, totalMax: 950 })(prices, model, 1);
    return [
      { name: `Strike ${strike}, no totals`, deal: { contract: free, prices, model }, value: calls },
      {
        name: `Strike ${strike}, 1,300 to 1,900`,
        deal: { contract: { ...free, totalMin: 1300, totalMax: 1900 }, prices, model },
        value: 2 * halved,
      },
    ];
  });
}

/** The store of QuantLib's test suite: the log of the price reverts to 3 from 3. Its years of 366 days become 365. */
export function storeCases() {
  const scale = 365 / 366;
  const model = { volatility: 0.5 * Math.sqrt(scale), meanReversion: scale };
  const prices = range(366, (k) => Math.exp(3 + (0.5 ** 2 * -Math.expm1((-2 * (k + 1)) / 366)) / 4));
  const contract = {
    ...{ start: TODAY + 1, end: TODAY + 366, valuationDate: TODAY, interestRate: 0.1 * scale },
    ...{ capacity: 50, injectionRate: 1, withdrawalRate: 1, endPrice: "spot" },
  };
  const deal = { contract, prices, model };
  return [
    { name: "Stored in QuantLib's test, from a coarse grid", deal, value: 69.5755 },
    { name: "Brute force", deal, value: valuer(contract)(prices, model, 1.5) },
  ];
}
