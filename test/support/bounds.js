/** `expect` takes longer than most of what the sweeps check, so it is called only to report a miss. */
export function expectBetween(actual, low, high) {
  if (typeof actual === "number" && actual >= low && actual <= high) return;
  expect(actual).toBeGreaterThanOrEqual(low);
  expect(actual).toBeLessThanOrEqual(high);
}
