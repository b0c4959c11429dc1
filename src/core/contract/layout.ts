import type { Problem } from "./problem";
import type { Infeasibility } from "./reach";

/** What a type of contract contributes to its problem, and how it puts an infeasibility into its own words. */
export interface Layout {
  readonly terms: Omit<
    Problem,
    "steps" | "time" | "forward" | "gasDiscount" | "lowest" | "highest" | "tolerance" | "windows" | "fixedFee"
  >;
  explain(infeasibility: Infeasibility): string;
}
