import * as engines from "../core/engines";
import { onDemand } from "../core/onDemand";

/** The add-in's bundle has excel/engines.ts in this file's place, which keeps its first load small. */
export const loadedEngines = onDemand(() => engines);
