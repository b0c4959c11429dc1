import { EARLIEST_DAY, LATEST_DAY, monthStart, partsOf } from "../../src/core/market/calendar";

test("every day's year, month and first of the month are those of the platform's calendar", () => {
  const wrong = [];
  for (let day = EARLIEST_DAY - 400; day <= LATEST_DAY + 400; day++) {
    const date = new Date(day * 86_400_000);
    const { year, month, dayOfMonth } = partsOf(day);
    const isRight =
      year === date.getUTCFullYear() && month === date.getUTCMonth() + 1 && dayOfMonth === date.getUTCDate();
    if (!isRight || monthStart(day) * 86_400_000 !== date.setUTCDate(1)) wrong.push(day);
  }
  expect(wrong).toEqual([]);
});
