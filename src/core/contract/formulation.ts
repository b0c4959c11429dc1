import type { Problem } from "./problem";
import type { Infeasibility } from "./reach";

/** The parts of the problem that depend on the type of contract, and the message for an infeasibility in its terms. */
export interface Formulation {
  readonly terms: Omit<
    Problem,
    "steps" | "time" | "forward" | "gasDiscount" | "lowest" | "highest" | "tolerance" | "windows" | "fixedFee"
  >;
  explain(infeasibility: Infeasibility): string;
}
