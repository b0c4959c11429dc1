// AssemblyScript: the twins of ../loops.ts, two doubles at a time. `npm run wasm` compiles them into binary.ts.
// Exported functions take places in doubles, and the others addresses in bytes. A pitch is a multiple of 8.
// V8 spends more on a turn of a loop than on its arithmetic, so the loops are unrolled by hand.

function plusWeighted(sum: v128, weight: v128, entries: v128): v128 {
  return f64x2.add(sum, f64x2.mul(weight, entries));
}

/** Most transitions have five weights, which then stay in registers for the whole row. */
function averageOfFive(source: i32, gap: i32, weights: i32, target: i32, length: i32): void {
  const w0 = v128.load64_splat(weights, 0);
  const w1 = v128.load64_splat(weights, 8);
  const w2 = v128.load64_splat(weights, 16);
  const w3 = v128.load64_splat(weights, 24);
  const w4 = v128.load64_splat(weights, 32);
  for (const end = target + length; target < end; source += 32, target += 32) {
    let left = f64x2.mul(w0, v128.load(source, 0));
    let right = f64x2.mul(w0, v128.load(source, 16));
    left = plusWeighted(left, w1, v128.load(source + gap, 0));
    right = plusWeighted(right, w1, v128.load(source + gap, 16));
    left = plusWeighted(left, w2, v128.load(source + 2 * gap, 0));
    right = plusWeighted(right, w2, v128.load(source + 2 * gap, 16));
    left = plusWeighted(left, w3, v128.load(source + 3 * gap, 0));
    right = plusWeighted(right, w3, v128.load(source + 3 * gap, 16));
    left = plusWeighted(left, w4, v128.load(source + 4 * gap, 0));
    right = plusWeighted(right, w4, v128.load(source + 4 * gap, 16));
    v128.store(target, left, 0);
    v128.store(target, right, 16);
  }
}

function averageEight(source: i32, gap: i32, weights: i32, end: i32, target: i32): void {
  let s0 = f64x2.splat(0);
  let s1 = f64x2.splat(0);
  let s2 = f64x2.splat(0);
  let s3 = f64x2.splat(0);
  for (let weight = weights; weight < end; weight += 8, source += gap) {
    const w = v128.load64_splat(weight);
    s0 = plusWeighted(s0, w, v128.load(source, 0));
    s1 = plusWeighted(s1, w, v128.load(source, 16));
    s2 = plusWeighted(s2, w, v128.load(source, 32));
    s3 = plusWeighted(s3, w, v128.load(source, 48));
  }
  v128.store(target, s0, 0);
  v128.store(target, s1, 16);
  v128.store(target, s2, 32);
  v128.store(target, s3, 48);
}

function integerAt(address: i32): i32 {
  // Adding 2⁵² + 2⁵¹ leaves a small integer in the low bits, and is quicker than a checked conversion.
  return i32(reinterpret<i64>(load<f64>(address) + 6755399441055744.0));
}

export function average(
  from: i32,
  to: i32,
  pitch: i32,
  rows: i32,
  first: i32,
  weights: i32,
  width: i32,
  stride: i32,
): void {
  const length = 8 * pitch;
  for (let row = 0; row < rows; row++) {
    const source = 8 * from + integerAt(8 * (first + row)) * length;
    const target = 8 * to + row * length;
    const own = 8 * (weights + row * width);
    if (width === 5) {
      averageOfFive(source, stride * length, own, target, length);
      continue;
    }
    for (let at = 0; at < length; at += 64)
      averageEight(source + at, stride * length, own, own + 8 * width, target + at);
  }
}

export function spread(
  from: i32,
  to: i32,
  pitch: i32,
  rows: i32,
  first: i32,
  weights: i32,
  width: i32,
  stride: i32,
): void {
  const length = 8 * pitch;
  for (let row = 0; row < rows; row++) {
    for (let m = 0; m < width; m++) {
      const w = v128.load64_splat(8 * (weights + row * width + m));
      let target = 8 * to + (integerAt(8 * (first + row)) + m * stride) * length;
      for (let source = 8 * from + row * length, end = source + length; source < end; source += 64, target += 64) {
        v128.store(target, f64x2.add(v128.load(target, 0), f64x2.mul(w, v128.load(source, 0))), 0);
        v128.store(target, f64x2.add(v128.load(target, 16), f64x2.mul(w, v128.load(source, 16))), 16);
        v128.store(target, f64x2.add(v128.load(target, 32), f64x2.mul(w, v128.load(source, 32))), 32);
        v128.store(target, f64x2.add(v128.load(target, 48), f64x2.mul(w, v128.load(source, 48))), 48);
      }
    }
  }
}

// `choose` takes eight rows at a time. It lays them side by side in a tile, so that a move is decoded once for all.

/** Copies two rows into their lanes of a tile. */
function interleave(one: i32, other: i32, length: i32, tile: i32): void {
  for (let at = 0; at < length; at += 32, tile += 256) {
    const a = v128.load(one + at, 0);
    const b = v128.load(other + at, 0);
    const c = v128.load(one + at, 16);
    const d = v128.load(other + at, 16);
    v128.store(tile, f64x2.shuffle(a, b, 0, 2), 0);
    v128.store(tile, f64x2.shuffle(a, b, 1, 3), 64);
    v128.store(tile, f64x2.shuffle(c, d, 0, 2), 128);
    v128.store(tile, f64x2.shuffle(c, d, 1, 3), 192);
  }
}

function separate(tile: i32, one: i32, other: i32, length: i32): void {
  for (let at = 0; at < length; at += 32, tile += 256) {
    const a = v128.load(tile, 0);
    const b = v128.load(tile, 64);
    const c = v128.load(tile, 128);
    const d = v128.load(tile, 192);
    v128.store(one + at, f64x2.shuffle(a, b, 0, 2), 0);
    v128.store(other + at, f64x2.shuffle(a, b, 1, 3), 0);
    v128.store(one + at, f64x2.shuffle(c, d, 0, 2), 16);
    v128.store(other + at, f64x2.shuffle(c, d, 1, 3), 16);
  }
}

function mixed(first: v128, second: v128, state: i32): v128 {
  return f64x2.add(f64x2.mul(first, v128.load(state)), f64x2.mul(second, v128.load(state, 64)));
}

/** Keeps the better value and, in the tile `toRanks` further on if that is not 0, its move's rank. */
function offer(value: v128, best: i32, rank: v128, toRanks: i32): void {
  const held = v128.load(best);
  v128.store(best, f64x2.pmax(held, value));
  if (toRanks) v128.store(best + toRanks, v128.bitselect(rank, v128.load(best + toRanks), f64x2.gt(value, held)));
}

/** `prices` holds the tile's eight prices of buying, then those of selling. */
function tryMoves(moves: i32, end: i32, prices: i32, closing: i32, opening: i32, toRanks: i32): void {
  for (let move = moves; move < end; move += 88) {
    const flow = v128.load64_splat(move, 64);
    const cash = v128.load64_splat(move, 72);
    const rank = i64x2.splat(integerAt(move + 80));
    const price = load<f64>(move, 64) > 0 ? prices : prices + 64;
    const c0 = f64x2.sub(cash, f64x2.mul(flow, v128.load(price, 0)));
    const c1 = f64x2.sub(cash, f64x2.mul(flow, v128.load(price, 16)));
    const c2 = f64x2.sub(cash, f64x2.mul(flow, v128.load(price, 32)));
    const c3 = f64x2.sub(cash, f64x2.mul(flow, v128.load(price, 48)));
    let best = opening + 64 * integerAt(move);
    let near = closing + 64 * integerAt(move + 16);
    const last = best + 64 * integerAt(move + 8);
    if (load<f64>(move, 32) === 1) {
      for (; best < last; best += 64, near += 64) {
        offer(f64x2.add(c0, v128.load(near, 0)), best, rank, toRanks);
        offer(f64x2.add(c1, v128.load(near, 16)), best + 16, rank, toRanks);
        offer(f64x2.add(c2, v128.load(near, 32)), best + 32, rank, toRanks);
        offer(f64x2.add(c3, v128.load(near, 48)), best + 48, rank, toRanks);
      }
      continue;
    }
    const w0 = v128.load64_splat(move, 32);
    const w1 = v128.load64_splat(move, 40);
    if (load<f64>(move, 24) < 0) {
      for (; best < last; best += 64, near += 64) {
        offer(f64x2.add(c0, mixed(w0, w1, near)), best, rank, toRanks);
        offer(f64x2.add(c1, mixed(w0, w1, near + 16)), best + 16, rank, toRanks);
        offer(f64x2.add(c2, mixed(w0, w1, near + 32)), best + 32, rank, toRanks);
        offer(f64x2.add(c3, mixed(w0, w1, near + 48)), best + 48, rank, toRanks);
      }
      continue;
    }
    const w2 = v128.load64_splat(move, 48);
    const w3 = v128.load64_splat(move, 56);
    for (let far = closing + 64 * integerAt(move + 24); best < last; best += 64, near += 64, far += 64) {
      offer(f64x2.add(f64x2.add(c0, mixed(w0, w1, near)), mixed(w2, w3, far)), best, rank, toRanks);
      offer(f64x2.add(f64x2.add(c1, mixed(w0, w1, near + 16)), mixed(w2, w3, far + 16)), best + 16, rank, toRanks);
      offer(f64x2.add(f64x2.add(c2, mixed(w0, w1, near + 32)), mixed(w2, w3, far + 32)), best + 32, rank, toRanks);
      offer(f64x2.add(f64x2.add(c3, mixed(w0, w1, near + 48)), mixed(w2, w3, far + 48)), best + 48, rank, toRanks);
    }
  }
}

export function choose(
  from: i32,
  fromPitch: i32,
  to: i32,
  toPitch: i32,
  rows: i32,
  prices: i32,
  moves: i32,
  moveCount: i32,
  ranks: i32,
  scratch: i32,
): void {
  const tilePrices = 8 * scratch;
  const closing = tilePrices + 128;
  const opening = closing + 64 * fromPitch;
  const end = 8 * moves + 88 * moveCount;
  for (let top = 0; top < rows; top += 8) {
    // A last tile that is short of rows repeats the last.
    for (let lane = 0; lane < 8; lane++) {
      const price = 8 * prices + 16 * min(top + lane, rows - 1);
      store<f64>(tilePrices + 8 * lane, load<f64>(price));
      store<f64>(tilePrices + 8 * lane, load<f64>(price, 8), 64);
    }
    for (let lane = 0; lane < 8; lane += 2) {
      const one = 8 * (from + fromPitch * min(top + lane, rows - 1));
      interleave(one, top + lane + 1 < rows ? one + 8 * fromPitch : one, 8 * fromPitch, closing + 8 * lane);
    }
    for (let at = opening; at < opening + 64 * toPitch; at += 64) {
      v128.store(at, f64x2.splat(-Infinity), 0);
      v128.store(at, f64x2.splat(-Infinity), 16);
      v128.store(at, f64x2.splat(-Infinity), 32);
      v128.store(at, f64x2.splat(-Infinity), 48);
    }
    if (ranks > 0) tryMoves(8 * moves, end, tilePrices, closing, opening, 64 * toPitch);
    else tryMoves(8 * moves, end, tilePrices, closing, opening, 0);
    for (let lane = 0; lane < 8 && top + lane < rows; lane += 2) {
      const one = 8 * (to + toPitch * (top + lane));
      separate(opening + 8 * lane, one, top + lane + 1 < rows ? one + 8 * toPitch : one, 8 * toPitch);
    }
    for (let lane = 0; ranks > 0 && lane < 8 && top + lane < rows; lane++) {
      let rank = opening + 64 * toPitch + 8 * lane;
      for (let at = 8 * ranks + 2 * toPitch * (top + lane), last = at + 2 * toPitch; at < last; at += 2, rank += 64) {
        store<u16>(at, load<u16>(rank));
      }
    }
  }
}

export { allow, chooseByTargets, force, openStep, placeStencils } from "./concave.as";
