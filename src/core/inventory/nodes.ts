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
 * The grid, moved by `shift`, joined with some further `levels` in rising order and with the knots of a guiding
 * function. The guide also says where the contract can still be met. Where it jumps there is a node on either side.
 */
export function nodesOf({ origins, spacing }: UniformGrid, shift: number, guide: Piecewise, levels: number[]): Nodes {
  const { volume, value } = guide.precision;
  const inventory: number[] = [];
  const gapsAfter: number[] = [];
  let interval = Math.floor((guide.x(0) - shift - origins[0]) / spacing);
  let origin = 0;
  let next = origins[0] + shift + interval * spacing;
  for (let knot = 0, level = 0; knot < guide.knots; knot++) {
    let last = guide.x(knot);
    inventory.push(last);
    if (guide.after(knot) === -Infinity) {
      gapsAfter.push(inventory.length - 1);
      continue;
    }
    const to = guide.x(knot + 1);
    let afterJump = guide.at(knot) > guide.after(knot) + 1000 * value ? last + BESIDE * volume : Infinity;
    let beforeJump = guide.at(knot + 1) > guide.before(knot + 1) + 1000 * value ? to - BESIDE * volume : Infinity;
    for (;;) {
      const special = Math.min(afterJump, beforeJump, level < levels.length ? levels[level] : Infinity, to);
      for (const end = Math.min(special, to - volume); next < end;) {
        if (next > last + volume) inventory.push((last = next));
        origin = origin + 1 < origins.length ? origin + 1 : 0;
        if (origin === 0) interval++;
        next = origins[origin] + shift + interval * spacing;
      }
      if (special === to) break;
      if (special > last + volume && special < to - volume) inventory.push((last = special));
      if (special === afterJump) afterJump = Infinity;
      else if (special === beforeJump) beforeJump = Infinity;
      else level++;
    }
  }
  return { inventory, gapsAfter };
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
