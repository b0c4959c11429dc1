import type { Work } from "./work";

/** Gives what `load` gives, which is called when it is first needed. After a failure to load, the next call tries again. */
export function onDemand<Loaded extends object>(load: () => Loaded | Promise<Loaded>): () => Work<Loaded> {
  let loading: Promise<void> | undefined;
  let ready: Loaded | undefined;
  return function* () {
    while (!ready) {
      if (loading) {
        yield loading;
        continue;
      }
      const loaded = load();
      if ("then" in loaded) loading = loaded.then((value) => void (ready = value)).finally(() => (loading = undefined));
      else ready = loaded;
    }
    return ready;
  };
}
