// The likelihood of a level Z = X + Y, where X is an Ornstein–Uhlenbeck factor and Y decays from exponential jumps.
// Only Z is seen, so Y is filtered. With a and d the decays of X and Y over a step,
//   Z' − a Z = (d − a) Y + J + ε,    Y' = d Y + J,
// where ε is X's normal shock and J what the step's jumps leave at its end. Y's distribution is kept as a mixture of
// normals, one for each number of steps since the last jump (a Gaussian-sum filter).
import { normalCdf, normalDensity } from "../analytic/gaussian";
import { stateVariance } from "../model/factors";

export interface JumpDiffusion {
  readonly volatility: number;
  readonly meanReversion: number;
  readonly jumpRate: number;
  readonly jumpSize: number;
  readonly jumpReversion: number;
}

/** By date. */
export interface Filtered {
  /** Minus the log of the level's density, given the levels before it. */
  readonly costs: Float64Array;
  /** The mean of Y, given the levels so far. */
  readonly spikes: Float64Array;
}

interface FilterStep {
  readonly years: number;
  readonly a: number;
  readonly d: number;
  /** Of ε. */
  readonly variance: number;
  readonly size: number;
  /** ln(chance / size) and ln(1 − chance). */
  readonly logJump: number;
  readonly logCalm: number;
}

/** Normals in the mixture. The last stands for all older jumps. */
const COMPONENTS = 4;
const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;
/** A component this unlikely cannot come back by a jump, which every other could make too. */
const NEGLIGIBLE = -25;

/**
 * J is taken as 0, or with probability `chance` as exponential with mean `size`. The two are set so that its mean and
 * its variance are exact.
 */
function filterStep(
  { volatility, meanReversion, jumpRate, jumpSize, jumpReversion }: JumpDiffusion,
  years: number,
): FilterStep {
  const d = Math.exp(-jumpReversion * years);
  const mean = (jumpRate * jumpSize * (1 - d)) / jumpReversion;
  const chance = Math.min((2 * mean) / (jumpSize * (1 + d) + mean), 0.999);
  const size = mean / chance;
  const variance = volatility ** 2 * stateVariance(meanReversion, years);
  return {
    years,
    a: Math.exp(-meanReversion * years),
    d,
    variance,
    size,
    logJump: Math.log(chance / size),
    logCalm: Math.log1p(-chance),
  };
}

/** ln of the inverse Mills ratio φ(z) / Φ(z). Far below 0 it comes from Laplace's continued fraction. */
function logInverseMills(z: number): number {
  if (z > -4) return (-z * z) / 2 - LOG_ROOT_TWO_PI - Math.log(normalCdf(z, normalDensity(z)));
  let ratio = -z;
  for (let k = 20; k > 0; k--) ratio = k / ratio - z;
  return Math.log(ratio);
}

/** `years[t]` is the time since the level before, and Infinity for the first. */
export function filterJumps(levels: Float64Array, years: readonly number[], terms: JumpDiffusion): Filtered {
  const [costs, spikes] = [new Float64Array(levels.length), new Float64Array(levels.length)];
  // Each component branches: with a jump at index k, and without one at COMPONENTS + k.
  const [logWeights, means, variances] = [0, 1, 2].map(() => new Float64Array(COMPONENTS));
  const [weights, nextMeans, nextVariances] = [0, 1, 2].map(() => new Float64Array(2 * COMPONENTS));
  logWeights.fill(-Infinity, 1);
  /** Replaces branches by the normal with their mean and variance. */
  const merge = (component: number, from: number, to: number, total: number): number => {
    let weight = 0;
    let mean = 0;
    let square = 0;
    for (let k = from; k < to; k++) {
      weight += weights[k];
      mean += weights[k] * nextMeans[k];
      square += weights[k] * (nextVariances[k] + nextMeans[k] ** 2);
    }
    logWeights[component] = Math.log(weight / total);
    means[component] = weight > 0 ? mean / weight : 0;
    variances[component] = weight > 0 ? Math.max(square / weight - means[component] ** 2, 0) : 0;
    return mean / total;
  };
  let step = filterStep(terms, years[0]);
  for (let t = 0; t < levels.length; t++) {
    if (years[t] !== step.years) step = filterStep(terms, years[t]);
    const { a, d, size } = step;
    const innovation = levels[t] - (t > 0 ? a * levels[t - 1] : 0);
    let highest = -Infinity;
    for (let k = 0; k < COMPONENTS; k++) {
      const calm = COMPONENTS + k;
      weights[k] = weights[calm] = -Infinity;
      if (logWeights[k] === -Infinity) continue;
      // Without a jump, Kalman's update.
      const variance = (d - a) ** 2 * variances[k] + step.variance;
      const deviation = Math.sqrt(variance);
      const error = innovation - (d - a) * means[k];
      const gain = ((d - a) * variances[k]) / variance;
      const logDensity = logWeights[k] - (error * error) / (2 * variance);
      weights[calm] = logDensity + step.logCalm - Math.log(deviation);
      nextMeans[calm] = d * (means[k] + gain * error);
      nextVariances[calm] = d * d * variances[k] * (1 - gain * (d - a));
      highest = Math.max(highest, weights[calm]);
      if (logWeights[k] < NEGLIGIBLE) continue;
      // With one, the error is normal plus exponential, and given the error J is a normal cut off at 0.
      const z = error / deviation - deviation / size;
      const logMills = logInverseMills(z);
      const mills = Math.exp(logMills);
      weights[k] = logDensity + step.logJump - logMills;
      nextMeans[k] = nextMeans[calm] + (1 - d * gain) * deviation * (z + mills);
      nextVariances[k] = nextVariances[calm] + (1 - d * gain) ** 2 * variance * (1 - mills * (z + mills));
      highest = Math.max(highest, weights[k]);
    }
    let total = 0;
    for (let k = 0; k < weights.length; k++) total += weights[k] = Math.exp(weights[k] - highest);
    costs[t] = LOG_ROOT_TWO_PI - highest - Math.log(total);
    spikes[t] = merge(0, 0, COMPONENTS, total);
    for (let k = 1; k < COMPONENTS; k++) {
      spikes[t] += merge(k, COMPONENTS + k - 1, k < COMPONENTS - 1 ? COMPONENTS + k : 2 * COMPONENTS, total);
    }
  }
  return { costs, spikes };
}
