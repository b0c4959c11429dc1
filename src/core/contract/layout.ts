import type { Problem } from "./problem";
import type { Impasse } from "./reach";

/** What a type of contract contributes to its problem, and how it puts an impasse into its own words. */
export interface Layout {
  readonly terms: Omit<Problem, "steps" | "time" | "forward" | "gasDiscount" | "lowest" | "highest" | "tolerance">;
  explain(impasse: Impasse): string;
}
