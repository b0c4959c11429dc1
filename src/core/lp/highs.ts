import type { Highs } from "highs";
import { onDemand } from "../onDemand";

type Loader = () => Highs | Promise<Highs>;

let load: Loader | undefined;

/** Each host says how its threads get the solver. Nothing is loaded until a contract needs it. */
export function provideHighs(loader: Loader): void {
  load = loader;
}

/** This thread's solver. */
export const loadedHighs = onDemand<Highs>(() => {
  if (!load) throw new Error("This host has not provided the HiGHS solver.");
  return load();
});
