import { zeroArrays } from "../numbers";

/** A reduced cost below this share of the potentials is rounding. */
const ROUNDING = 1e-13;
/** Degenerate pivots could cycle, so there are at most this many for each arc. */
const MOST_PIVOTS = 20;
/** The arcs among which the best enters. */
const BLOCK = 24;

/**
 * The primal network simplex method for a minimum-cost flow (Ahuja, Magnanti and Orlin, "Network Flows", chapter 11). It
 * starts from any feasible flow and any spanning tree, so after a small change in the costs it needs few pivots.
 */
export class NetworkSimplex {
  /** By arc: the cost of a unit, and how far the flow may rise and fall. The caller sets them, and pivots move them. */
  readonly cost: Float64Array;
  readonly mayRise: Float64Array;
  readonly mayFall: Float64Array;
  /** By node but the root, which is the last: the arc to its parent. */
  private tree: Int32Array = new Int32Array(0);
  /** By node. A potential is worked out on demand, and holds while its stamp is the tree's version. */
  private readonly potential: Float64Array;
  private readonly stamp: Float64Array;
  private readonly depth: Int32Array;
  private readonly stack: Int32Array;
  private version = 0;

  constructor(
    private readonly tail: Int32Array,
    private readonly head: Int32Array,
    nodes: number,
    private readonly volumeTolerance: number,
    private readonly priceScale: number,
  ) {
    [this.cost, this.mayRise, this.mayFall] = zeroArrays(3, tail.length);
    [this.potential, this.stamp] = zeroArrays(2, nodes);
    [this.depth, this.stack] = [new Int32Array(nodes), new Int32Array(nodes)];
  }

  /**
   * Pivots until no arc from `firstArc` on gains, and leaves the tree for the next call. False if that takes too long.
   * The arcs are searched in turn, and of each block the one that gains most enters.
   */
  solve(tree: Int32Array, firstArc: number): boolean {
    const arcs = this.cost.length - firstArc;
    this.tree = tree;
    this.stamp[tree.length] = ++this.version;
    for (let first = firstArc, settled = 0, pivots = 0; settled < arcs;) {
      const end = Math.min(first + BLOCK, this.cost.length);
      let best = -1;
      let bestGain = 0;
      for (let arc = first; arc < end; arc++) {
        const gain = this.gainOf(arc);
        if (Math.abs(gain) <= Math.abs(bestGain)) continue;
        best = arc;
        bestGain = gain;
      }
      if (best < 0) {
        settled += end - first;
        first = end < this.cost.length ? end : firstArc;
        continue;
      }
      if (++pivots > MOST_PIVOTS * arcs) return false;
      this.pivot(best, bestGain > 0);
      this.stamp[tree.length] = ++this.version;
      settled = 0;
    }
    return true;
  }

  /** What a unit more on an arc gains, which is the negative of its reduced cost. 0 if its flow cannot move that way. */
  private gainOf(arc: number): number {
    const { potential, stamp, version } = this;
    const tail = this.tail[arc];
    const head = this.head[arc];
    if (stamp[tail] !== version) this.findPotential(tail);
    if (stamp[head] !== version) this.findPotential(head);
    const gain = potential[head] - potential[tail] - this.cost[arc];
    if (gain === 0 || (gain > 0 ? this.mayRise[arc] : this.mayFall[arc]) <= this.volumeTolerance) return 0;
    return Math.abs(gain) > ROUNDING * (this.priceScale + Math.abs(potential[head]) + Math.abs(potential[tail]))
      ? gain
      : 0;
  }

  private parentOf(node: number): number {
    const arc = this.tree[node];
    return this.tail[arc] + this.head[arc] - node;
  }

  /** The cost of a unit sent to a node from the root, along the tree. */
  private findPotential(target: number): void {
    const { potential, stamp, stack, depth, version } = this;
    let count = 0;
    let known = target;
    for (; stamp[known] !== version; known = this.parentOf(known)) stack[count++] = known;
    while (count > 0) {
      const node = stack[--count];
      const arc = this.tree[node];
      potential[node] = potential[known] + (this.head[arc] === node ? this.cost[arc] : -this.cost[arc]);
      depth[node] = depth[known] + 1;
      stamp[(known = node)] = version;
    }
  }

  /** Sends all that fits along an arc and back through the tree. The arc that blocks it leaves the tree. */
  private pivot(entering: number, rises: boolean): void {
    const { tree, head, tail, depth, mayRise, mayFall } = this;
    const source = rises ? tail[entering] : head[entering];
    const sink = rises ? head[entering] : tail[entering];
    let volume = rises ? mayRise[entering] : mayFall[entering];
    let blocked = -1;
    let isBeforeSource = false;
    // The cycle runs down the tree to the source, and up from the sink. Of equal arcs the last leaves, to avoid stalling.
    let down = source;
    let up = sink;
    while (down !== up) {
      const isDown = depth[down] > depth[up];
      const node = isDown ? down : up;
      const room = (head[tree[node]] === node) === isDown ? mayRise[tree[node]] : mayFall[tree[node]];
      if (room < volume || (room === volume && !isDown)) [volume, blocked, isBeforeSource] = [room, node, isDown];
      if (isDown) down = this.parentOf(down);
      else up = this.parentOf(up);
    }
    if (volume > 0) {
      this.send(entering, rises ? volume : -volume);
      for (let node = source; node !== up; node = this.parentOf(node)) {
        this.send(tree[node], head[tree[node]] === node ? volume : -volume);
      }
      for (let node = sink; node !== up; node = this.parentOf(node)) {
        this.send(tree[node], head[tree[node]] === node ? -volume : volume);
      }
    }
    if (blocked < 0) return;
    // The part that is cut off hangs from the entering arc instead, which turns its parents round.
    for (let node = isBeforeSource ? source : sink, arc = entering; ;) {
      const parent = this.parentOf(node);
      const former = tree[node];
      tree[node] = arc;
      if (node === blocked) return;
      node = parent;
      arc = former;
    }
  }

  private send(arc: number, volume: number): void {
    this.mayRise[arc] -= volume;
    this.mayFall[arc] += volume;
  }
}
