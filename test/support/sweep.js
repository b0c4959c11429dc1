// A wide random sweep runs its first eighth, and the whole under `npm run validate`. SWEEP_SCALE=10 runs ten times the whole.
const SCALE = Number(process.env.SWEEP_SCALE ?? (process.env.npm_lifecycle_event === "validate" ? 1 : 1 / 8));

/** How many cases to try, of a sweep of so many. */
export const sweep = (whole) => Math.ceil(SCALE * whole);
