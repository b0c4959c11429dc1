import type { Result } from "../sheet/cells";
import type { FunctionId } from "../sheet/functions";

/** The build replaces this file's declarations with each function's own signature: see src/generate/nodeTypes.ts. */
export type StorageFunctions = Readonly<Record<FunctionId, (...args: unknown[]) => Promise<Result>>>;
