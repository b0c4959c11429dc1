import { cellOf, shareOf } from "../inventory/nodes";
import type { StochasticProblem } from "../lattice/induction";
import { RandomStream } from "../paths/random";
import type { ExpectedFlows } from "../policy/flows";
import type { Work } from "../work";
import { Follower, type StepVisitor } from "./follower";
import { train } from "./train";

/** At resolution 1. A delta's standard error is then about a hundredth of its month's volume. */
const PAIRS = 2000;

/** Fits a policy, and takes the mean of what it does along paths. */
export function* followPaths(
  task: StochasticProblem,
  seed: number,
  resolution: number,
  flows: ExpectedFlows,
): Work<void> {
  const { problem, model } = task;
  const policy = yield* train(task, seed, resolution);
  const follower = new Follower(problem, policy);
  const pairs = PAIRS * resolution ** 2;
  const weight = 1 / (2 * pairs);
  const visit: StepVisitor = (step, move, flow, held) => {
    const spot = follower.prices[step];
    flows.add(step, {
      injection: weight * Math.max(0, flow),
      withdrawal: weight * Math.max(0, -flow),
      leftover: step === problem.steps - 1 ? weight * held : 0,
      spot,
      spotPerForward: model.isNormal ? 1 : move,
    });
    const { closing } = policy.steps[step];
    const probabilities = flows.probabilitiesAt(step, closing.inventory);
    if (!probabilities) return;
    const cell = cellOf(closing, held);
    const share = shareOf(closing, held, 0, cell) || 0;
    probabilities[cell] += weight * (1 - share);
    if (share > 0) probabilities[cell + 1] += weight * share;
  };
  for (let pair = 0; pair < pairs; pair++) {
    for (const sign of [1, -1]) follower.run(new RandomStream(seed, pair, sign), false, visit);
    yield;
  }
}
