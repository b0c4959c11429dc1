// AssemblyScript: the lattice's hottest loops, two doubles at a time. `npm run wasm` compiles them into binary.ts.
// Each does the same arithmetic in the same order as its TypeScript twin, which it names, so the digits agree.
// Arrays are addresses, and have room for eight entries more than are used.

// V8 spends more on a turn of a loop than on its arithmetic, so the two hottest take eight entries a turn.

function weighted(a: v128, b: v128, c: v128, d: v128, e: v128, wa: v128, wb: v128, wc: v128, wd: v128, we: v128): v128 {
  const ab = f64x2.add(f64x2.mul(wa, a), f64x2.mul(wb, b));
  const cd = f64x2.add(f64x2.mul(wc, c), f64x2.mul(wd, d));
  return f64x2.add(f64x2.add(ab, cd), f64x2.mul(we, e));
}

/** Twin of `addRows` in rows.ts. The weights lie at address 0. It adds to `out` once some rows are `done`. */
export function addRows(a: i32, gap: i32, rows: i32, length: i32, out: i32, done: i32): void {
  const b = rows > 1 ? a + gap : a;
  const c = rows > 2 ? b + gap : a;
  const d = rows > 3 ? c + gap : a;
  const e = rows > 4 ? d + gap : a;
  const wa = v128.load64_splat(0);
  const wb = v128.load64_splat(8);
  const wc = v128.load64_splat(16);
  const wd = v128.load64_splat(24);
  const we = v128.load64_splat(32);
  for (let at = 0, end = 8 * length; at < end; at += 64) {
    let first = weighted(
      v128.load(a + at, 0),
      v128.load(b + at, 0),
      v128.load(c + at, 0),
      v128.load(d + at, 0),
      v128.load(e + at, 0),
      wa,
      wb,
      wc,
      wd,
      we,
    );
    let second = weighted(
      v128.load(a + at, 16),
      v128.load(b + at, 16),
      v128.load(c + at, 16),
      v128.load(d + at, 16),
      v128.load(e + at, 16),
      wa,
      wb,
      wc,
      wd,
      we,
    );
    let third = weighted(
      v128.load(a + at, 32),
      v128.load(b + at, 32),
      v128.load(c + at, 32),
      v128.load(d + at, 32),
      v128.load(e + at, 32),
      wa,
      wb,
      wc,
      wd,
      we,
    );
    let fourth = weighted(
      v128.load(a + at, 48),
      v128.load(b + at, 48),
      v128.load(c + at, 48),
      v128.load(d + at, 48),
      v128.load(e + at, 48),
      wa,
      wb,
      wc,
      wd,
      we,
    );
    if (done > 0) {
      first = f64x2.add(v128.load(out + at, 0), first);
      second = f64x2.add(v128.load(out + at, 16), second);
      third = f64x2.add(v128.load(out + at, 32), third);
      fourth = f64x2.add(v128.load(out + at, 48), fourth);
    }
    v128.store(out + at, first, 0);
    v128.store(out + at, second, 16);
    v128.store(out + at, third, 32);
    v128.store(out + at, fourth, 48);
  }
}

// The step in hand. Its three landings each hold `room` flows, shares, cells and first nodes, in that order.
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
let carry: f64 = 0;
let upFactor: f64 = 0;
let upOffset: f64 = 0;
let downFactor: f64 = 0;
let downOffset: f64 = 0;
let fillNode: i32 = 0;
let drainNode: i32 = 0;

/** From `start` on there are 11 × `nodes` doubles to use, the opening and the closing nodes first. */
export function layOut(start: i32, nodes: i32): void {
  room = nodes;
  held = start;
  levels = held + 8 * room;
  fullest = levels + 8 * room;
  rest = fullest + 24 * room;
  emptiest = rest + 24 * room;
}

export function openStep(openingSize: i32, closingSize: i32, kept: f64, forced: f64, rounding: f64): void {
  openings = openingSize;
  closings = closingSize;
  retention = kept;
  slack = rounding;
  fillNode = drainNode = 0;
  for (let at = 0; at < 8 * openingSize; at += 16) {
    v128.store(fullest + at, f64x2.splat(-Infinity));
    v128.store(rest + at, f64x2.splat(forced));
    v128.store(emptiest + at, f64x2.splat(Infinity));
  }
}

/** What flow above and below the forced one costs, per unit and as factor × price + offset, and what holding does. */
export function setCosts(buyFactor: f64, buyOffset: f64, sellFactor: f64, sellOffset: f64, holding: f64): void {
  upFactor = buyFactor;
  upOffset = buyOffset;
  downFactor = sellFactor;
  downOffset = sellOffset;
  carry = holding;
}

/** Twin of `allow` in landings.ts. */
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

/** Twin of `place` in landings.ts, for closing nodes without gaps. Gives up if the landings do not rise. */
function place(flows: i32): bool {
  const shares = flows + 8 * room;
  const cells = flows + 16 * room;
  const firstAt = flows + 20 * room;
  const nodes = levels;
  const count = closings;
  const kept = retention;
  const dust = slack;
  let passed = 0;
  for (let node = 0, from = held, end = openings; node < end; node++) {
    const level = kept * load<f64>(from + 8 * node) + load<f64>(flows + 8 * node);
    while (passed < count && load<f64>(nodes + 8 * passed) <= level + dust) store<i32>(firstAt + 4 * passed++, node);
    const below = passed > 0 ? passed - 1 : 0;
    const left = load<f64>(nodes + 8 * below);
    if (passed > 0 && left > level + dust) return false;
    const beyond = level - left;
    let share: f64 = 0;
    if (passed === 0 || beyond > dust) {
      share = passed === 0 || passed === count ? NaN : beyond / (load<f64>(nodes + 8 * below, 8) - left);
    }
    store<i32>(cells + 4 * node, 8 * below);
    store<f64>(shares + 8 * node, share);
  }
  while (passed < count) store<i32>(firstAt + 4 * passed++, openings);
  return true;
}

export function placeLandings(): bool {
  return place(fullest) && place(rest) && place(emptiest);
}

/** Twin of `climb` in summit.ts. */
function climb(values: i32, price: f64, start: i32): i32 {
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

/** `cells` holds two addresses within `ahead`. */
function landed(ahead: i32, cells: u64, shares: v128, flows: v128, prices: v128): v128 {
  const one = v128.load(ahead + i32(cells));
  const other = v128.load(ahead + i32(cells >> 32));
  const left = f64x2.shuffle(one, other, 0, 2);
  const rise = f64x2.sub(f64x2.shuffle(one, other, 1, 3), left);
  return f64x2.sub(f64x2.add(left, f64x2.mul(shares, rise)), f64x2.mul(prices, flows));
}

/** It may write some values too many, which the next stretch then overwrites. Stale cells are still cells. */
function land(landing: i32, from: i32, to: i32, price: f64, ahead: i32, row: i32): void {
  const prices = f64x2.splat(price);
  let flows = landing + 8 * from;
  let shares = flows + 8 * room;
  let cells = landing + 16 * room + 4 * from;
  for (
    let values = row + 8 * from, end = row + 8 * to;
    values < end;
    values += 64, flows += 64, shares += 64, cells += 32
  ) {
    v128.store(values, landed(ahead, load<u64>(cells, 0), v128.load(shares, 0), v128.load(flows, 0), prices), 0);
    v128.store(values, landed(ahead, load<u64>(cells, 8), v128.load(shares, 16), v128.load(flows, 16), prices), 16);
    v128.store(values, landed(ahead, load<u64>(cells, 16), v128.load(shares, 32), v128.load(flows, 32), prices), 32);
    v128.store(values, landed(ahead, load<u64>(cells, 24), v128.load(shares, 48), v128.load(flows, 48), prices), 48);
  }
}

function stopAt(target: i32, from: i32, to: i32, price: f64, ahead: i32, values: i32): void {
  const level = load<f64>(levels + 8 * target);
  const worth = load<f64>(ahead + 8 * target);
  for (let at = 8 * from; at < 8 * to; at += 8) {
    store<f64>(values + at, worth - price * (level - retention * load<f64>(held + at)));
  }
}

function firstAt(flows: i32, closingNode: i32): i32 {
  return load<i32>(flows + 20 * room + 4 * closingNode);
}

/** Twin of `Decision.choose`, for a concave value. */
export function choose(price: f64, ahead: i32, values: i32): void {
  const buy = upFactor * price + upOffset;
  const sell = downFactor * price + downOffset;
  const fill = (fillNode = climb(ahead, buy, fillNode));
  const drain = (drainNode = max(fill, climb(ahead, sell, drainNode)));
  land(fullest, 0, firstAt(fullest, fill), buy, ahead, values);
  stopAt(fill, firstAt(fullest, fill), firstAt(rest, fill), buy, ahead, values);
  land(rest, firstAt(rest, fill), firstAt(rest, drain), buy, ahead, values);
  stopAt(drain, firstAt(rest, drain), firstAt(emptiest, drain), sell, ahead, values);
  land(emptiest, firstAt(emptiest, drain), openings, sell, ahead, values);
  for (let at = 0; at < 8 * openings && carry !== 0; at += 16) {
    v128.store(values + at, f64x2.sub(v128.load(values + at), f64x2.mul(f64x2.splat(carry), v128.load(held + at))));
  }
}
