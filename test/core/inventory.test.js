import fc from "fast-check";
import { flowCash } from "../../src/core/contract/problem";
import { resolveContract } from "../../src/core/contract/resolve";
import { intrinsicPlan } from "../../src/core/intrinsic/plan";
import { Heap } from "../../src/core/inventory/heap";
import { countedWindows } from "../../src/core/inventory/runningTotal";
import { HolderGrid } from "../../src/core/inventory/states";
import { pitchFor, StateTable } from "../../src/core/inventory/table";
import { finish } from "../../src/core/work";
import "../../src/node/highs";
import { dailyCurve, expectNear, mixedCases, seeded, START, unlessRefused } from "../support/contracts";
import { typed } from "../support/henryHub";

const SCALES = [1, 0.5, 0.8, 0.9, 0.95, 1.05, 1.1, 1.3, 2];

/** Today's values on some multiples of the curve, which are mixed a little at each step if `mixes`. */
function valuesOf(problem, { resolution = 0.5, heap, options = () => ({}), mixes = false } = {}) {
  const holder = new HolderGrid(problem, resolution, { windows: countedWindows(problem), mayBeNegative: false });
  const table = new StateTable(heap);
  const first = SCALES.map((_, row) => Math.min(row, SCALES.length - 2));
  const mixing = { sourceRows: SCALES.length, first, weights: first.flatMap(() => [0.7, 0.3]), width: 2, stride: 1 };
  for (const step of holder.stepsBackward()) {
    const prices = SCALES.map((scale) => scale * problem.forward[step.step]);
    if (step.step === problem.steps - 1) table.settle(step, [prices]);
    table.choose(step, [prices], options(step));
    if (mixes) table.average([[mixing]]);
  }
  return SCALES.map((_, row) => table.row(row)[0]);
}

function forProblems(kinds, runs, check) {
  const property = fc.property(fc.oneof(...kinds.map((kind) => mixedCases(12, kind))), ({ contract, curve }) => {
    const problem = unlessRefused(() => {
      const resolved = resolveContract(contract, curve);
      finish(intrinsicPlan(resolved));
      countedWindows(resolved.problem);
      return resolved.problem;
    });
    fc.pre(problem?.steps > 0);
    check(problem);
  });
  fc.assert(property, seeded(runs));
}

test("the TypeScript loops give the digits and the moves of the WebAssembly's, whatever the terms", () => {
  forProblems([{}, { ratchets: "step" }, { limits: true }], 40, (problem) => {
    const [one, other] = [true, false].map((useWebAssembly) => {
      const moves = [];
      const options = ({ opening: { size } }) => {
        const ranks = new Uint16Array(SCALES.length * pitchFor(size));
        moves.push(() => ranks.filter((_, cell) => cell % pitchFor(size) < size).join());
        return { ranks };
      };
      const values = valuesOf(problem, { heap: new Heap(useWebAssembly), options, mixes: true });
      return [values.map((value) => value + 0), moves.map((read) => read())];
    });
    expect(one).toEqual(other);
  });
});

test.each(["WebAssembly", "TypeScript"])("the fast path for a concave value equals the general one, in %s", (host) => {
  forProblems([{}, { ratchets: "concave" }], 60, (problem) => {
    const general = valuesOf(problem, { options: () => ({ areFitted: true }), mixes: true });
    valuesOf(problem, { heap: new Heap(host === "WebAssembly"), mixes: true }).forEach((value, row) =>
      expectNear(value, general[row], 1e-7 * (1 + Math.abs(value))),
    );
  });
});

test("the fast path for one inventory's flow is worth the best of all flows, whatever the value of going on", () => {
  forProblems([{}, { ratchets: "step" }, { ratchets: "concave" }], 40, (problem) => {
    const faults = [];
    for (const step of new HolderGrid(problem, 0.25, { mayBeNegative: false }).stepsBackward()) {
      const price = problem.forward[step.step];
      const closingValue = (node) => step.closing.inventory[node] * price + Math.sin(node * node);
      const { inventory, gapsAfter } = step.opening;
      for (let turn = 0; turn < 12; turn++) {
        const node = (turn * 37) % inventory.length;
        const held = gapsAfter.includes(node) ? inventory[node] : 0.7 * inventory[node] + 0.3 * inventory[node + 1];
        const offers = [];
        step.eachFlow(held, 0, closingValue, (flow, continuation) =>
          offers.push({ flow, worth: continuation + flowCash(problem, step.step, flow, price) }),
        );
        const chosen = step.bestFlow(held, 0, price, closingValue);
        const worth = offers.find(({ flow }) => flow === chosen)?.worth;
        if (!offers.every((offer) => offer.worth <= worth + 1e-9)) faults.push({ step: step.step, held, chosen });
      }
    }
    expect(faults).toEqual([]);
  });
});

test("a table is refused before its addresses could overflow", () => {
  expect(() => new StateTable().reset(2 ** 14, 2 ** 13)).toThrow("needs over 2 GB of memory");
});

describe("on a known curve", () => {
  const prices = Array.from({ length: 45 }, (_, day) => 3 + Math.sin(day / 2.5) + Math.cos(day * day) / 5);
  const days = { start: START, end: START + 44 };
  const store = { ...days, capacity: 20, injectionRate: 2, withdrawalRate: 3, startInventory: 5, endInventory: 7 };
  const swing = { ...days, type: "swing", strike: 3.1, dailyMin: 1, dailyMax: 4, totalMin: 90, totalMax: 101 };

  test.each([
    { ...store, maxCycles: 1.5 },
    { ...store, maxInjected: 33, maxWithdrawn: 25, endInventory: undefined, endPrice: 2.5 },
    { ...store, maxWithdrawnPerWeek: 7, start: START - 1 + 7, end: START + 40 },
    { ...store, changes: [{ from: START + 3, to: START + 14, term: "minNetWithdrawn", value: 9 }] },
    { ...swing, minTakenPerWeek: 14, maxTakenPerWeek: 21 },
    { ...swing, minTakenPerWeek: 21, shortfallPenalty: 0.3 },
  ])("the running total gives the exact plan's value where volumes are whole: %j", (contract) => {
    const resolved = resolveContract(contract, dailyCurve(prices));
    expect(countedWindows(resolved.problem).length).toBeGreaterThan(0);
    expectNear(valuesOf(resolved.problem)[0], finish(intrinsicPlan(resolved)).value, 1e-6);
  });

  test.each([0.125, 0.25, 1])("no grid earns more than the limits allow, at resolution %d", (resolution) => {
    const resolved = resolveContract({ ...typed.contract, maxWithdrawnPerMonth: 250000 }, typed.curve);
    const { value } = finish(intrinsicPlan(resolved));
    const [onGrid] = valuesOf(resolved.problem, { resolution });
    expect(onGrid).toBeLessThanOrEqual(value + 1e-3);
    expect(onGrid).toBeGreaterThan(0.995 * value);
  });
});
