import type { Problem, RateBand } from "../contract/problem";
import { distinctRates } from "../contract/shape";
import type { Piecewise } from "../intrinsic/piecewise";
import { clamp, largestSize } from "../numbers";

const NODES_PER_STEP_OF_FLOW = 2;
const FEWEST_NODES = 100;
const MOST_NODES = 800;

/** Evenly spaced inventories: origin + k × spacing. */
export interface Comb {
  readonly origin: number;
  readonly spacing: number;
  /** How many of them span the widest range of inventory. */
  readonly teeth: number;
}

/** A step's inventory nodes, in rising order. */
export interface Nodes {
  readonly inventory: Float64Array;
  /** 1 where no inventory between this node and the next can go on to meet the contract. Always so at the last. */
  readonly gapAfter: Uint8Array;
}

/** The fastest flows each way, at about half full. */
export function typicalRates(problem: Problem): { injected: number; withdrawn: number } {
  const { lowest, highest } = problem;
  const middle = (largestSize(highest) - largestSize(lowest.map((low) => Math.min(low, 0)))) / 2;
  const typical = { injected: 0, withdrawn: 0 };
  for (const bands of distinctRates(problem)) {
    for (const band of bands) {
      const level = clamp(middle, band.from, band.to);
      typical.injected = Math.max(typical.injected, band.maxFlow + band.maxFlowSlope * level);
      typical.withdrawn = Math.max(typical.withdrawn, -band.minFlow - band.minFlowSlope * level);
    }
  }
  return typical;
}

/**
 * Interpolation blurs inventory by a share of the spacing each step, so the spacing follows the slower rate. It moves
 * continuously with the terms, which keeps the value smooth in them.
 */
export function inventoryComb(problem: Problem, resolution: number): Comb {
  const { lowest, highest } = problem;
  const width = largestSize(highest.map((high, step) => high - lowest[step])) || 1;
  const { injected, withdrawn } = typicalRates(problem);
  const slower = Math.min(injected || Infinity, withdrawn || Infinity);
  const spacing = clamp(slower / NODES_PER_STEP_OF_FLOW, width / MOST_NODES, width / FEWEST_NODES) / resolution;
  const floor = problem.minInventory.reduce((least, next) => Math.min(least, next));
  return { origin: floor > -Infinity ? floor : problem.startInventory, spacing, teeth: width / spacing };
}

/** Where nodes are listed until their number is known. */
let draft = new Float64Array(0);

/**
 * The nodes with which a step opens: the comb, the levels of its ratchets, and the knots of a guiding function, which
 * also says where the contract can still be met. Where the value may jump there is a node on either side.
 * They are written to `room` if they fit.
 */
export function inventoryNodes(
  comb: Comb,
  guide: Piecewise,
  bands: readonly RateBand[] = [],
  room?: Float64Array,
): Nodes {
  const { origin, spacing } = comb;
  const { volume, value } = guide.precision;
  const beside = 100 * volume;
  const levels: number[] = [];
  for (let k = 1; k < bands.length; k++) levels.push(bands[k].from - beside, bands[k].from, bands[k].from + beside);
  if (levels.length > 3) levels.sort((a, b) => a - b);
  const span = guide.knots > 0 ? guide.x(guide.knots - 1) - guide.x(0) : 0;
  const most = Math.ceil(span / spacing) + 1 + 3 * guide.knots + levels.length;
  if (most > draft.length) draft = new Float64Array(2 * most);
  const inventory = room && most <= room.length ? room : draft;
  const gaps: number[] = [];
  let count = 0;
  for (let knot = 0, level = 0; knot < guide.knots; knot++) {
    const from = guide.x(knot);
    inventory[count++] = from;
    if (guide.after(knot) === -Infinity) {
      gaps.push(count - 1);
      continue;
    }
    const to = guide.x(knot + 1);
    let afterJump = guide.at(knot) > guide.after(knot) + 1000 * value ? from + beside : Infinity;
    let beforeJump = guide.at(knot + 1) > guide.before(knot + 1) + 1000 * value ? to - beside : Infinity;
    for (let tooth = Math.ceil((from - origin) / spacing); ;) {
      const special = Math.min(afterJump, beforeJump, level < levels.length ? levels[level] : Infinity, to);
      const end = Math.min(special, to - volume);
      while (origin + tooth * spacing <= inventory[count - 1] + volume) tooth++;
      for (; origin + tooth * spacing < end; tooth++) inventory[count++] = origin + tooth * spacing;
      if (special === to) break;
      if (special > inventory[count - 1] + volume && special < to - volume) inventory[count++] = special;
      if (special === afterJump) afterJump = Infinity;
      else if (special === beforeJump) beforeJump = Infinity;
      else level++;
    }
  }
  return {
    inventory: inventory === room ? room.subarray(0, count) : inventory.slice(0, count),
    gapAfter: gapsOf(gaps, count),
  };
}

/** Most steps have no gap but the last, and share the end of this. */
const LAST_GAP_ONLY = new Uint8Array(2048).fill(1, -1);

function gapsOf(gaps: number[], count: number): Uint8Array {
  if (gaps.length === 1 && count <= LAST_GAP_ONLY.length) return LAST_GAP_ONLY.subarray(-count);
  const gapAfter = new Uint8Array(count);
  for (const node of gaps) gapAfter[node] = 1;
  return gapAfter;
}

/** The last node at or below an inventory, or else the first. The search walks from a node nearby. */
export function cellOf({ inventory }: Nodes, held: number, slack: number, near: number): number {
  let cell = near;
  while (cell + 1 < inventory.length && inventory[cell + 1] <= held + slack) cell++;
  while (cell > 0 && inventory[cell] > held + slack) cell--;
  return cell;
}

/** How far an inventory lies from its cell's node to the next. NaN outside the nodes or in a gap. */
export function shareOf({ inventory, gapAfter }: Nodes, held: number, slack: number, cell: number): number {
  const beyond = held - inventory[cell];
  // The same sum as in `cellOf`, so that rounding cannot put it in a cell and outside it.
  if (beyond <= slack) return inventory[cell] <= held + slack ? 0 : NaN;
  return gapAfter[cell] ? NaN : beyond / (inventory[cell + 1] - inventory[cell]);
}
