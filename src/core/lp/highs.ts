import type { Highs } from "highs";
import type { Work } from "../work";

type Loader = () => Highs | Promise<Highs>;

let load: Loader | undefined;
let loading: Promise<void> | undefined;
let highs: Highs | undefined;

/** Each host says how its threads get the solver. Nothing is loaded until a contract needs it. */
export function provideHighs(loader: Loader): void {
  load = loader;
}

/** This thread's solver. After a failure to load, the next call tries again. */
export function* loadedHighs(): Work<Highs> {
  while (!highs) {
    if (!load) throw new Error("This host has not provided the HiGHS solver.");
    if (loading) {
      yield loading;
      continue;
    }
    const loaded = load();
    if ("then" in loaded) loading = loaded.then((ready) => void (highs = ready)).finally(() => (loading = undefined));
    else highs = loaded;
  }
  return highs;
}
