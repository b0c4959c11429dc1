import { FAR, FLOW, MOVE_LENGTH, Moves, NEAR, OPENING, WEIGHTS } from "../inventory/moves";
import type { HolderStates, InventoryStep } from "../inventory/step";
import { pitchFor, StateTable } from "../inventory/table";
import { FactorProcess } from "../model/process";
import type { ExpectedFlows } from "../policy/flows";
import type { Work } from "../work";
import { holderGrid, Induction, type StochasticProblem } from "./induction";
import { priceLattice, type Resolution } from "./resolution";

/** States less likely than this are dropped on the way forward. */
const NEGLIGIBLE = 1e-13;

/** Finds the lattice's best moves in one pass back, and carries the probability of every state forward along them. */
export function* followLattice(task: StochasticProblem, resolution: Resolution, flows: ExpectedFlows): Work<void> {
  const { problem, model } = task;
  const { forward } = problem;
  const lattice = yield* priceLattice(problem, model, resolution.counts);
  const steps = holderGrid(task, resolution.holder).allSteps();
  const ranks: Uint16Array[] = [];
  const induction = new Induction([{ grid: lattice, forward }]);
  for (const step of [...steps].reverse()) {
    const rows = lattice.spots(step.step, 0).length;
    induction.choose(step, { ranks: (ranks[step.step] = new Uint16Array(rows * pitchFor(step.opening.size))) });
    induction.expect(step.step);
    yield;
  }
  induction.finish();

  const process = new FactorProcess(problem, model);
  const [zeros, ones] = [0, 1].map((price) => forward.map(() => price));
  const [table, moves] = [new StateTable(), new Moves()];
  table.reset(1, 1);
  table.row(0)[0] = 1;
  for (const inventoryStep of steps) {
    const { step, closing } = inventoryStep;
    table.spread(lattice.transitions(step));
    const volumes = advance(table, inventoryStep, inventoryStep.listMoves(moves), ranks[step]);
    const [spots, atZero, atOne] = [forward[step], 0, 1].map((price) => lattice.spots(step, price));
    const vegaShock = process.vegaShock(step);
    const exposures = volumes.map(({ injection, withdrawal }, row) =>
      flows.add(step, {
        injection,
        withdrawal,
        leftover:
          step === problem.steps - 1
            ? table.row(row).reduce((mean, p, node) => mean + p * closing.inventory[node], 0)
            : 0,
        spot: spots[row],
        spotPerForward: atOne[row] - atZero[row],
        spotPerVega: vegaShock(lattice.stateAt(step, row)) * (model.isNormal ? 1 : spots[row]),
      }),
    );
    const fixing = problem.fixings.find(({ from, to }) => from <= step && step < to);
    if (fixing) {
      // What a rise of the whole curve does to the settled price, beyond the spot's own part, comes through the strike.
      const [low, high] = [lattice.prices(step, zeros), lattice.prices(step, ones)];
      const throughStrike = exposures.reduce(
        (sum, exposed, row) => sum + exposed * (high[row] - low[row] - atOne[row] + atZero[row]),
        0,
      );
      for (let day = fixing.from; day < fixing.to; day++) flows.delta[day] += throughStrike / (fixing.to - fixing.from);
    }
    const probabilities = flows.probabilitiesAt(step, closing.inventory);
    for (let row = 0; probabilities && row < table.rows; row++) addByNode(table.row(row), closing, probabilities);
    yield;
  }
  table.release();
}

function addByNode(row: Float64Array, { totals }: HolderStates, out: Float64Array): void {
  for (let state = 0, node = 0; state < row.length; state++) {
    out[node] += row[state];
    if (!totals || state + 1 === totals.first[node + 1]) node++;
  }
}

/** Takes the probabilities of a step's opening states to its closing ones. Returns each row's expected flows. */
function advance(
  table: StateTable,
  { opening, closing }: InventoryStep,
  { records, firstOfNode }: Moves,
  ranks: Uint16Array,
): { injection: number; withdrawal: number }[] {
  const { rows, pitch: fromPitch } = table;
  const from = table.reset(rows, closing.size);
  const { cells, start, pitch } = table;
  const { totals, size } = opening;
  const volumes = [];
  for (let row = 0; row < rows; row++) {
    let net = 0;
    let gross = 0;
    for (let state = 0, node = 0; state < size; state++) {
      if (!totals) node = state;
      else if (state === totals.first[node + 1]) node++;
      const probability = cells[from + row * fromPitch + state];
      if (Math.abs(probability) < NEGLIGIBLE) continue;
      const move = (firstOfNode[node] + ranks[row * fromPitch + state]) * MOVE_LENGTH;
      const to = start + row * pitch + state - (records[move + OPENING] | 0);
      const near = to + (records[move + NEAR] | 0);
      cells[near] += probability * records[move + WEIGHTS];
      cells[near + 1] += probability * records[move + WEIGHTS + 1];
      if (records[move + FAR] >= 0) {
        const far = to + (records[move + FAR] | 0);
        cells[far] += probability * records[move + WEIGHTS + 2];
        cells[far + 1] += probability * records[move + WEIGHTS + 3];
      }
      net += probability * records[move + FLOW];
      gross += probability * Math.abs(records[move + FLOW]);
    }
    volumes.push({ injection: (gross + net) / 2, withdrawal: (gross - net) / 2 });
  }
  return volumes;
}
