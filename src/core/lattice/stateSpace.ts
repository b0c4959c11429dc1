import { terminalValue, type Problem } from "../contract/problem";
import { isConcaveAtAnyPrice } from "../contract/shape";
import { InputError } from "../errors";
import { NO_SURCHARGE } from "../intrinsic/planner";
import { ValueInduction } from "../intrinsic/valueFunction";
import { zeroArrays } from "../numbers";
import { Decision, type Shape } from "./decision";
import { type Comb, inventoryComb, inventoryNodes, type Nodes } from "./inventoryGrid";
import { blankLandings, type Landings } from "./landings";
import type { Heap } from "./simd/heap";
import { SimdChoices } from "./simd/stages";

/** One step on the holder's own states, such as inventory. Values are rows with an entry for each. */
export interface Stage {
  readonly openingSize: number;
  readonly closingSize: number;
  /** Writes the closing values of the last step. */
  settle(price: number, values: Float64Array): void;
  /** Writes the opening values, given the closing ones and one finite entry after them. */
  choose(price: number, continuation: Float64Array, values: Float64Array): void;
}

/** The holder's side of the lattice. */
export interface StateSpace {
  /** About the most entries in a row, and the work for each relative to a plain store's. */
  readonly size: number;
  readonly effort: number;
  /** From the last step to the first, whose last opening entry is today's state. Rows start with `room` entries. */
  stages(room: number, heap?: Heap): Iterable<Stage>;
}

const KNOTS_PER_TOOTH = 2;

interface Gridded {
  readonly step: number;
  readonly opening: Nodes;
  readonly closing: Nodes;
}

/**
 * Each step's nodes, from the last to the first. They include the knots of today's intrinsic value: a nearly certain
 * plan runs along them, and interpolating across them would cost more than a small time value is worth. With two
 * `rooms` the steps take turns in them.
 */
function* nodesBackward(problem: Problem, comb: Comb, rooms: Float64Array[] = []): Iterable<Gridded> {
  const { steps, forward } = problem;
  const intrinsic = new ValueInduction(problem, KNOTS_PER_TOOTH * comb.teeth);
  intrinsic.start(forward[steps - 1]);
  let closing = inventoryNodes(comb, intrinsic.current);
  for (let step = steps - 1; step >= 0; step--) {
    intrinsic.stepBack(step, forward[step], NO_SURCHARGE);
    intrinsic.current.rebase();
    const opening = inventoryNodes(comb, intrinsic.current, problem.rates[step], rooms[step % 2]);
    yield { step, opening, closing };
    closing = opening;
  }
}

export interface DecisionUse {
  /** The shape of the values that they will be given, where the contract's own are concave. */
  readonly atBest?: Shape;
  /** Whether each is done with before the next is made, so that they can share their memory. */
  readonly areFleeting?: boolean;
}

function decider(problem: Problem, shape: Shape, areFleeting: boolean): (nodes: Gridded) => Decision {
  let shared: Landings | undefined;
  return ({ step, opening, closing }) => {
    const nodes = Math.max(opening.inventory.length, closing.inventory.length);
    if (areFleeting && nodes > (shared?.[0].cell.length ?? 0)) shared = blankLandings(2 * nodes);
    return new Decision(problem, step, opening, closing, shape, shared);
  };
}

/** Each step's decision, from the last to the first. */
export function* decisionsBackward(
  problem: Problem,
  comb: Comb,
  mayBeNegative: boolean,
  { atBest = "nearly concave", areFleeting = false }: DecisionUse = {},
): Iterable<Decision> {
  const decide = decider(problem, isConcaveAtAnyPrice(problem, mayBeNegative) ? atBest : "any", areFleeting);
  for (const nodes of nodesBackward(problem, comb)) yield decide(nodes);
}

/** What a decision holds for each node, and the most that all the steps' may take in one thread. */
const BYTES_PER_NODE = 120;
const MOST_BYTES = 2 ** 29;

/** Every step's decision at once, by step. */
export function allDecisions(problem: Problem, resolution: number, mayBeNegative: boolean): Decision[] {
  const comb = inventoryComb(problem, resolution);
  if (problem.steps * 2 * comb.teeth * BYTES_PER_NODE > MOST_BYTES) {
    throw new InputError(
      `Inventory grids for ${problem.steps} steps need too much memory. Use a longer Step, an earlier End or a lower Accuracy.`,
    );
  }
  return [...decisionsBackward(problem, comb, mayBeNegative, { atBest: "concave" })].reverse();
}

function stageOn(problem: Problem, opening: Nodes, { inventory: closing }: Nodes, choose: Stage["choose"]): Stage {
  return {
    openingSize: opening.inventory.length,
    closingSize: closing.length,
    settle: (price, values) => values.set(closing.map((held) => terminalValue(problem, price, held))),
    choose,
  };
}

export function stageOf(problem: Problem, decision: Decision): Stage {
  return stageOn(problem, decision.opening, decision.closing, (price, ahead, values) =>
    decision.choose(price, ahead, values),
  );
}

/** Inventory alone. */
export function inventorySpace(problem: Problem, resolution: number, mayBeNegative: boolean): StateSpace {
  const comb = inventoryComb(problem, resolution);
  function* stages(room: number, heap?: Heap): Iterable<Stage> {
    const isConcave = isConcaveAtAnyPrice(problem, mayBeNegative);
    const decide = decider(problem, isConcave ? "concave" : "any", true);
    const simd = isConcave && heap ? new SimdChoices(problem, heap, room) : undefined;
    for (const nodes of nodesBackward(problem, comb, zeroArrays(2, 2 * room))) {
      const choose = simd?.at(nodes.step, nodes.opening, nodes.closing);
      yield choose ? stageOn(problem, nodes.opening, nodes.closing, choose) : stageOf(problem, decide(nodes));
    }
  }
  return { size: 2 * comb.teeth, effort: 1, stages };
}
