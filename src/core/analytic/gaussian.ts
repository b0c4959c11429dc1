/** Beyond this many standard deviations the distribution is 0 or 1 to the last digit. */
const TAIL = 8.5;

export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** To about 1e-15 absolutely, by the series ½ + φ(z) (z + z³/3 + z⁵/15 + …). */
export function normalCdf(z: number, density = normalDensity(z)): number {
  if (!(Math.abs(z) < TAIL)) return z > 0 ? 1 : 0;
  let total = z;
  for (let term = z, k = 3; total + term !== total; k += 2) total += term *= (z * z) / k;
  return 0.5 + density * total;
}
