// Stands in for sheet/engines.ts in the add-in's bundle: the engines are a file of their own, fetched when first needed.
import { onDemand } from "../core/onDemand";

export const loadedEngines = onDemand(() =>
  import(/* webpackChunkName: "engines" */ "../core/engines").catch((cause) => {
    throw new Error("The engines could not be loaded from the add-in's own site. Reload, and recalculate.", { cause });
  }),
);
