import { alea } from "seedrandom";

/**
 * Draws from 0 to 1 for one path. Each path has its own stream, so its numbers do not depend on which thread runs it or
 * on what ran before.
 */
export function uniformDraws(seed: number, path: number): () => number {
  return alea(`${seed}/${path}`);
}

/** Standard normal draws from that stream, by the Box–Muller transform. */
export function normalDraws(seed: number, path: number): () => number {
  const uniform = uniformDraws(seed, path);
  // A number kept in a field is updated in place; one in a closure's variable would be allocated at every draw.
  const spare = { draw: NaN };
  return () => {
    const { draw } = spare;
    spare.draw = NaN;
    if (!Number.isNaN(draw)) return draw;
    const radius = Math.sqrt(-2 * Math.log(1 - uniform()));
    const angle = 2 * Math.PI * uniform();
    spare.draw = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  };
}
