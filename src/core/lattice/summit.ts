/** The first node at which value − price × inventory is largest. */
export function summit(levels: Float64Array, values: Float64Array, price: number): number {
  let best = 0;
  for (let node = 0, top = -Infinity; node < levels.length; node++) {
    const height = values[node] - price * levels[node];
    if (!(height > top)) continue;
    top = height;
    best = node;
  }
  return best;
}

/** The same for a concave value, from a node nearby. Nodes can be very close, so a fall by rounding does not stop it. */
export function climb(levels: Float64Array, values: Float64Array, price: number, start: number): number {
  let best = start;
  let top = values[start] - price * levels[start];
  const rounding = 1e-13 * (Math.abs(values[start]) + Math.abs(top));
  for (let node = start - 1; node >= 0; node--) {
    const height = values[node] - price * levels[node];
    if (height < top - rounding) break;
    if (height < top) continue;
    top = height;
    best = node;
  }
  for (let node = start + 1; node < levels.length; node++) {
    const height = values[node] - price * levels[node];
    if (height < top - rounding) break;
    if (height <= top) continue;
    top = height;
    best = node;
  }
  return best;
}
