import { checkWord } from "./errors";

export type Accuracy = "fast" | "normal" | "fine";

/** How finely an engine works. A lattice scales both its axes by this, and a simulation its paths by the square. */
export function resolutionOf(accuracy: Accuracy = "normal"): number {
  checkWord("Accuracy", accuracy, ["fast", "normal", "fine"]);
  return { fast: 0.5, normal: 1, fine: 2 }[accuracy];
}
