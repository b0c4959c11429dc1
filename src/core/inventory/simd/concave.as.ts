// AssemblyScript: a fast path for `choose`, where the continuation value is concave in inventory and there is no total.
// The best policy then injects up to one level and withdraws down to another, so each node has one move to value.

// The step in hand. The full rate each way and the forced flow each have `room` flows, shares, cells and first nodes.
let held: i32 = 0;
let levels: i32 = 0;
let fullest: i32 = 0;
let rest: i32 = 0;
let emptiest: i32 = 0;
let room: i32 = 0;
let openings: i32 = 0;
let closings: i32 = 0;
let retention: f64 = 1;
let slack: f64 = 0;
let fillNode: i32 = 0;
let drainNode: i32 = 0;

/** From `start` on there are 11 × `nodes` doubles to use. They begin with the opening and the closing inventories. */
export function openStep(start: i32, nodes: i32, openingSize: i32, closingSize: i32, kept: f64, rounding: f64): void {
  room = nodes;
  held = 8 * start;
  levels = held + 8 * room;
  fullest = levels + 8 * room;
  rest = fullest + 24 * room;
  emptiest = rest + 24 * room;
  openings = openingSize;
  closings = closingSize;
  retention = kept;
  slack = rounding;
  fillNode = drainNode = 0;
}

/** Starts the flows of every node, before `allow` widens them. */
export function force(forced: f64): void {
  for (let at = 0; at < 8 * openings; at += 16) {
    v128.store(fullest + at, f64x2.splat(-Infinity));
    v128.store(rest + at, f64x2.splat(forced));
    v128.store(emptiest + at, f64x2.splat(Infinity));
  }
}

/** Widens the flows of the nodes that a band of rates holds. Where two bands meet the better applies. */
export function allow(from: f64, to: f64, maxFlow: f64, maxFlowSlope: f64, minFlow: f64, minFlowSlope: f64): void {
  const low = f64x2.splat(from - slack);
  const high = f64x2.splat(to + slack);
  for (let at = 0; at < 8 * openings; at += 16) {
    const opening = v128.load(held + at);
    const holds = v128.and(f64x2.ge(opening, low), f64x2.le(opening, high));
    const up = f64x2.add(f64x2.splat(maxFlow), f64x2.mul(f64x2.splat(maxFlowSlope), opening));
    const down = f64x2.add(f64x2.splat(minFlow), f64x2.mul(f64x2.splat(minFlowSlope), opening));
    const most = v128.load(fullest + at);
    const least = v128.load(emptiest + at);
    v128.store(fullest + at, v128.bitselect(f64x2.pmax(most, up), most, holds));
    v128.store(emptiest + at, v128.bitselect(f64x2.pmin(least, down), least, holds));
  }
}

/** Finds the cell that each node's flow reaches, and the first node to reach each cell. Gives up if the cells do not rise. */
function place(flows: i32): bool {
  const shares = flows + 8 * room;
  const cells = flows + 16 * room;
  const firstAt = flows + 20 * room;
  const nodes = levels;
  const count = closings;
  const kept = retention;
  const tolerance = slack;
  let passed = 0;
  for (let node = 0, from = held, end = openings; node < end; node++) {
    const level = kept * load<f64>(from + 8 * node) + load<f64>(flows + 8 * node);
    while (passed < count && load<f64>(nodes + 8 * passed) <= level + tolerance)
      store<i32>(firstAt + 4 * passed++, node);
    const below = passed > 0 ? passed - 1 : 0;
    const left = load<f64>(nodes + 8 * below);
    if (passed > 0 && left > level + tolerance) return false;
    const beyond = level - left;
    let share: f64 = 0;
    if (passed === 0 || beyond > tolerance) {
      share = passed === 0 || passed === count ? NaN : beyond / (load<f64>(nodes + 8 * below, 8) - left);
    }
    store<i32>(cells + 4 * node, 8 * below);
    store<f64>(shares + 8 * node, share);
  }
  while (passed < count) store<i32>(firstAt + 4 * passed++, openings);
  // `valueMoves` reads some cells too many.
  memory.fill(cells + 4 * openings, 0, 32);
  return true;
}

export function placeStencils(): bool {
  return place(fullest) && place(rest) && place(emptiest);
}

/** The first node at which value − price × inventory is largest, from a node nearby. A fall by rounding does not stop it. */
function argmaxConcave(values: i32, price: f64, start: i32): i32 {
  let best = start;
  let top = load<f64>(values + 8 * start) - price * load<f64>(levels + 8 * start);
  const rounding = 1e-13 * (abs(load<f64>(values + 8 * start)) + abs(top));
  for (let node = start; node-- > 0;) {
    const height = load<f64>(values + 8 * node) - price * load<f64>(levels + 8 * node);
    if (height < top - rounding) break;
    if (height < top) continue;
    top = height;
    best = node;
  }
  for (let node = start + 1; node < closings; node++) {
    const height = load<f64>(values + 8 * node) - price * load<f64>(levels + 8 * node);
    if (height < top - rounding) break;
    if (height <= top) continue;
    top = height;
    best = node;
  }
  return best;
}

/** `cells` holds two addresses within `continuation`. */
function movesValue(continuation: i32, cells: u64, shares: v128, flows: v128, prices: v128): v128 {
  const one = v128.load(continuation + i32(cells));
  const other = v128.load(continuation + i32(cells >> 32));
  const left = f64x2.shuffle(one, other, 0, 2);
  const rise = f64x2.sub(f64x2.shuffle(one, other, 1, 3), left);
  return f64x2.sub(f64x2.add(left, f64x2.mul(shares, rise)), f64x2.mul(prices, flows));
}

/** It may write some values too many, which the next stretch then overwrites. */
function valueMoves(start: i32, from: i32, to: i32, price: f64, continuation: i32, row: i32): void {
  const prices = f64x2.splat(price);
  let flows = start + 8 * from;
  let shares = flows + 8 * room;
  let cells = start + 16 * room + 4 * from;
  for (
    let values = row + 8 * from, end = row + 8 * to;
    values < end;
    values += 64, flows += 64, shares += 64, cells += 32
  ) {
    v128.store(
      values,
      movesValue(continuation, load<u64>(cells, 0), v128.load(shares, 0), v128.load(flows, 0), prices),
      0,
    );
    v128.store(
      values,
      movesValue(continuation, load<u64>(cells, 8), v128.load(shares, 16), v128.load(flows, 16), prices),
      16,
    );
    v128.store(
      values,
      movesValue(continuation, load<u64>(cells, 16), v128.load(shares, 32), v128.load(flows, 32), prices),
      32,
    );
    v128.store(
      values,
      movesValue(continuation, load<u64>(cells, 24), v128.load(shares, 48), v128.load(flows, 48), prices),
      48,
    );
  }
}

function stopAt(target: i32, from: i32, to: i32, price: f64, continuation: i32, values: i32): void {
  const level = load<f64>(levels + 8 * target);
  const worth = load<f64>(continuation + 8 * target);
  for (let at = 8 * from; at < 8 * to; at += 8) {
    store<f64>(values + at, worth - price * (level - retention * load<f64>(held + at)));
  }
}

function firstAt(flows: i32, closingNode: i32): i32 {
  return load<i32>(flows + 20 * room + 4 * closingNode);
}

/** `prices` holds two a row: of flow above the forced one, and of flow below it. */
export function chooseByTargets(
  from: i32,
  fromPitch: i32,
  to: i32,
  toPitch: i32,
  rows: i32,
  prices: i32,
  carry: f64,
): void {
  for (let row = 0; row < rows; row++) {
    const continuation = 8 * (from + row * fromPitch);
    const values = 8 * (to + row * toPitch);
    const buy = load<f64>(8 * prices + 16 * row);
    const sell = load<f64>(8 * prices + 16 * row, 8);
    const fill = (fillNode = argmaxConcave(continuation, buy, fillNode));
    const drain = (drainNode = max(fill, argmaxConcave(continuation, sell, drainNode)));
    valueMoves(fullest, 0, firstAt(fullest, fill), buy, continuation, values);
    stopAt(fill, firstAt(fullest, fill), firstAt(rest, fill), buy, continuation, values);
    valueMoves(rest, firstAt(rest, fill), firstAt(rest, drain), buy, continuation, values);
    stopAt(drain, firstAt(rest, drain), firstAt(emptiest, drain), sell, continuation, values);
    valueMoves(emptiest, firstAt(emptiest, drain), openings, sell, continuation, values);
    for (let at = 0; at < 8 * openings && carry !== 0; at += 16) {
      v128.store(values + at, f64x2.sub(v128.load(values + at), f64x2.mul(f64x2.splat(carry), v128.load(held + at))));
    }
  }
}
