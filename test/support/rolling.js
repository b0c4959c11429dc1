import { resolveContract } from "../../src/core/contract/resolve";
import { intrinsicPlan } from "../../src/core/intrinsic/plan";
import { resolveModel } from "../../src/core/model/resolve";
import { RandomStream } from "../../src/core/paths/random";
import { PathPosition } from "../../src/core/rolling/position";
import { reoptimiserFor } from "../../src/core/rolling/reoptimiser";
import { Replanner } from "../../src/core/rolling/replanner";
import { rollingRun } from "../../src/core/rolling/run";
import { marketOf } from "../../src/core/rolling/setup";
import { exactPlanner } from "../../src/core/intrinsic/exactPlanner";
import { finish } from "../../src/core/work";
import "../../src/node/highs";

export function setupOf(terms, curve, model, options = {}) {
  const resolved = resolveContract(terms, curve);
  return rollingRun(resolved.problem, resolveModel(model, resolved), finish(intrinsicPlan(resolved)), options).setup;
}

/** One path's dates, each with the plan before and after it, and the gain. `exactly` makes a new exact plan at each. */
export function* roll(setup, path, exactly = false) {
  const { problem, seed, times } = setup;
  const market = marketOf(problem, setup.model);
  const { process } = market;
  const [reoptimiser, replanner] = [reoptimiserFor(setup, market), new Replanner(problem, exactPlanner(problem))];
  const position = new PathPosition(problem, setup.firstFlows, process.initialState());
  const random = new RandomStream(seed, path);
  for (const [k, time] of times.entries()) {
    const curve = process.curveAt(time);
    const { state } = position;
    process.transition(times[k - 1] ?? 0, time)(state, random);
    const step = curve.firstStep;
    const prices = problem.forward.map((price, t) => (t < step ? price : curve.priceAt(t, state)));
    const [before, earlier] = [position.flows.slice(), position.gain];
    position.deliverUntil(step);
    finish(exactly ? replanner.replan(position, prices) : reoptimiser.reoptimise({ time, curve }, [position]));
    yield { step, prices, state, curve, before, after: position.flows.slice(), gain: position.gain - earlier };
  }
}

export const gainOf = (dates) => [...dates].reduce((total, { gain }) => total + gain, 0);
