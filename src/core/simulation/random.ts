import { alea } from "seedrandom";

/**
 * Standard normal draws for one path, by the Box–Muller transform. Each path has its own stream, so its numbers do not
 * depend on which thread runs it or on what ran before.
 */
export function normalDraws(seed: number, path: number): () => number {
  const uniform = alea(`${seed}/${path}`);
  let spare: number | undefined;
  return () => {
    if (spare !== undefined) {
      const draw = spare;
      spare = undefined;
      return draw;
    }
    const radius = Math.sqrt(-2 * Math.log(1 - uniform()));
    const angle = 2 * Math.PI * uniform();
    spare = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  };
}
