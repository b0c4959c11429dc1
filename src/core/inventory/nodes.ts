import type { Piecewise } from "../intrinsic/piecewise";
import type { UniformGrid } from "./grid";

/** A step's inventory nodes. */
export interface Nodes {
  /** In rising order. */
  readonly inventory: readonly number[];
  /** The nodes from which no inventory up to the next can go on to meet the contract. The last is always one. */
  readonly gapsAfter: readonly number[];
}

/** A node is put this many rounding errors to the side of a jump in the value. */
const BESIDE = 100;

/**
 * The knots of a guiding function, joined with some further `levels` in rising order. The guide also says where the
 * contract can still be met. Where it jumps there is a node on either side.
 */
export function knotsOf(guide: Piecewise, levels: readonly number[]): Nodes {
  const { volume, value } = guide.precision;
  const inventory: number[] = [];
  const gapsAfter: number[] = [];
  for (let knot = 0, level = 0; knot < guide.knots; knot++) {
    const from = guide.x(knot);
    inventory.push(from);
    if (guide.after(knot) === -Infinity) {
      gapsAfter.push(inventory.length - 1);
      continue;
    }
    const to = guide.x(knot + 1);
    const between: number[] = [];
    if (guide.at(knot) > guide.after(knot) + 1000 * value) between.push(from + BESIDE * volume);
    if (guide.at(knot + 1) > guide.before(knot + 1) + 1000 * value) between.push(to - BESIDE * volume);
    while (level < levels.length && levels[level] < to) between.push(levels[level++]);
    if (between.length > 1) between.sort((a, b) => a - b);
    for (const node of between) {
      if (node > inventory[inventory.length - 1] + volume && node < to - volume) inventory.push(node);
    }
  }
  return { inventory, gapsAfter };
}

/** Growing a new array for each step would cost more than its nodes do. */
const scratch = [NaN];

/** The knots, and between them the grid, moved by `shift`. Nodes within `slack` of a knot are left out. */
export function withGrid(knots: Nodes, { origins, spacing }: UniformGrid, shift: number, slack: number): Nodes {
  const gapsAfter: number[] = [];
  let count = 0;
  for (let knot = 0; knot < knots.inventory.length; knot++) {
    const from = (scratch[count++] = knots.inventory[knot]);
    if (knots.gapsAfter[gapsAfter.length] === knot) {
      gapsAfter.push(count - 1);
      continue;
    }
    const to = knots.inventory[knot + 1];
    let interval = Math.floor((from - shift - origins[0]) / spacing);
    for (; origins[0] + shift + interval * spacing < to; interval++) {
      for (let origin = 0; origin < origins.length; origin++) {
        const node = origins[origin] + shift + interval * spacing;
        if (node > from + slack && node < to - slack) scratch[count++] = node;
      }
    }
  }
  return { inventory: scratch.slice(0, count), gapsAfter };
}

/** A level at which a rate jumps, and one on either side. */
export function around(level: number, tolerance: number): number[] {
  return [level - BESIDE * tolerance, level, level + BESIDE * tolerance];
}

/** The last node at or below an inventory, or else the first. */
export function cellOf({ inventory }: Nodes, held: number): number {
  let cell = 0;
  for (let span = inventory.length; span > 1; span -= span >> 1) {
    if (inventory[cell + (span >> 1)] <= held) cell += span >> 1;
  }
  return cell;
}

/** How far an inventory lies from its cell's node to the next. NaN outside the nodes or in a gap. */
export function shareOf({ inventory, gapsAfter }: Nodes, held: number, slack: number, cell: number): number {
  const beyond = held - inventory[cell];
  if (beyond <= slack) return inventory[cell] <= held + slack ? 0 : NaN;
  const isGap = gapsAfter.length === 1 ? cell === gapsAfter[0] : gapsAfter.includes(cell);
  return isGap ? NaN : beyond / (inventory[cell + 1] - inventory[cell]);
}
