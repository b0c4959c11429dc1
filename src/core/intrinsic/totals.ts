// Former names, until the lattice and the simulations have moved to multiplierSearch.ts.
import { searchMultipliers } from "./multiplierSearch";

export { type Allowance, keepsTo } from "./multiplierSearch";

export function* bestBlend(...args: Parameters<typeof searchMultipliers>) {
  const combination = yield* searchMultipliers(...args);
  return { ...combination, surcharge: combination.multipliers };
}
