import { RandomStream } from "../paths/random";
import type { Outcomes } from "../paths/tally";
import type { FittedPolicy } from "../lsmc/train";
import type { Work } from "../work";
import { Control } from "./control";
import { PathPosition, valueToleranceOf } from "./position";
import { reoptimiserFor } from "./reoptimiser";
import { marketOf, type RollingSetup } from "./setup";

/**
 * Rolling intrinsic (Lesnik, section 4): hold the best plan as a forward hedge, and change to the new best whenever the
 * curve has moved. A path's profit above the intrinsic value is the sum of what the changes gain. With a fitted policy
 * each path also gets a control variate. The paths move together, so that each date's curve is set up once.
 */
export function* rollingOutcomes(
  setup: RollingSetup,
  policy: FittedPolicy | undefined,
  firstPath: number,
  paths: number,
): Work<Outcomes> {
  const { problem, model, firstFlows, seed, times } = setup;
  if (times.length === 0) return { gains: new Float64Array(paths), hedged: new Float64Array(paths) };
  const market = marketOf(problem, model);
  const { process } = market;
  const reoptimiser = reoptimiserFor(setup, market);
  yield;
  const tolerance = valueToleranceOf(problem);
  const streams = Array.from({ length: paths }, (_, path) => new RandomStream(seed, firstPath + path));
  const positions = streams.map(() => new PathPosition(problem, firstFlows, process.initialState(), tolerance));
  const control = policy && new Control(problem, policy, positions);
  let before = { time: 0, curve: process.curveAt(0) };
  for (const time of times) {
    const date = { time, curve: process.curveAt(time) };
    const { firstStep } = date.curve;
    control?.deliver(before.curve, firstStep);
    control?.addValue(before.time, firstStep, 1);
    const move = process.transition(before.time, time);
    for (let path = 0; path < paths; path++) {
      move(positions[path].state, streams[path]);
      positions[path].deliverUntil(firstStep);
    }
    control?.addValue(time, firstStep, -1);
    yield* reoptimiser.reoptimise(date, positions);
    before = date;
  }
  control?.deliver(before.curve, problem.steps);
  const gains = Float64Array.from(positions, ({ gain }) => gain);
  return { gains, hedged: gains, controls: control?.differences(firstFlows) };
}
