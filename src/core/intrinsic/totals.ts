// A former home, until the lattice has moved to multiplierSearch.ts.
export type { Allowance } from "./multiplierSearch";
