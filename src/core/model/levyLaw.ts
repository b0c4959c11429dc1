import type { Random } from "../paths/random";
import type { Axis } from "./discretisation";

/**
 * A non-Gaussian Ornstein–Uhlenbeck factor, as every engine sees it: dY = −reversion × Y dt + dL with Y = 0 today, where L
 * is a Lévy process independent of the other factors. Y is added to the log of the spot price, or under the normal model
 * to the price. Times are in years.
 */
export interface LevyLaw {
  /** As a state in an engine's name, and as a refusal names it with its terms. */
  readonly name: string;
  readonly description: string;
  readonly reversion: number;
  /** The size of a usual move of Y. */
  readonly scale: number;
  /** What is taken off Y so that forwards stay martingales: log E[exp Y], or under the normal model E[Y]. */
  compensator(years: number): number;
  /** Draws Y after so many years, exactly. */
  after(level: number, years: number, random: Random): number;
  /** The last part of an interval whose shocks are still felt at its end. */
  yearsFelt(years: number): number;
  /** Nodes that cover Y up to the horizon, with its transition over an interval of so many years. */
  axis(count: number, horizon: number, years: number): Axis;
  /** Some functions of Y on which a value is regressed, as expected so many years on from a level. */
  expectedFunctions(years: number): ((level: number) => number)[];
  /** Refuses a Y that spreads the log of a price by more than this standard deviation. */
  checkDeviation(horizon: number, most: number): void;
}

/** Its `Parameters` are plain data, so that a model can be sent to a worker. */
export interface LevyKind<Terms, Parameters> {
  /** Validates the terms. Undefined where they give no such factor. */
  resolve(terms: Terms, isNormal: boolean): Parameters | undefined;
  law(parameters: Parameters): LevyLaw;
}
