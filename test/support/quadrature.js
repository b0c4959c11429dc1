// The price model on a plain tensor grid, restated without any of the product's code. Days count from the valuation date.
const DAY = 1 / 365;
/** Standard deviations covered by an axis, and by a day's weights. */
const RANGE = 5;
const REACH = 5.5;

const range = (length, entry) => Array.from({ length }, (_, k) => entry(k));
const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);
const decayed = (speed, years) => (speed > 0 ? -Math.expm1(-speed * years) / speed : years);

/** Each factor's volatility by delivery day, its mean reversion and its correlations, fastest first. */
function factorsOf(model, today) {
  const midwinter = Date.UTC(new Date(today * 864e5).getUTCFullYear(), 1, 1) / 864e5;
  const season = (day) => Math.cos((2 * Math.PI * (today + day - midwinter)) / 365.25) / 2;
  const all = [
    { volatility: model.volatility, meanReversion: model.meanReversion },
    {
      volatility: model.longTermVolatility,
      meanReversion: model.longTermMeanReversion,
      correlations: [model.correlation],
    },
    { volatility: model.seasonalVolatility, shape: season },
    ...(model.furtherFactors ?? []),
  ];
  const speedOf = (k) => all[k].meanReversion ?? 0;
  const kept = [...all.keys()].filter((k) => all[k].volatility > 0).sort((k, l) => speedOf(l) - speedOf(k));
  return kept.map((k) => ({
    volatilityOn: (day) => all[k].volatility * (all[k].shape?.(day) ?? 1),
    speed: speedOf(k),
    correlations: kept.map((l) => (k === l ? 1 : (all[Math.max(k, l)].correlations?.[Math.min(k, l)] ?? 0))),
  }));
}

const covarianceOf = (factors, years) =>
  factors.map((a) => factors.map((b, l) => a.correlations[l] * decayed(a.speed + b.speed, years)));

function cholesky(matrix) {
  const root = matrix.map((row) => row.map(() => 0));
  matrix.forEach((row, k) => {
    for (let l = 0; l <= k; l++) {
      const rest = row[l] - dot(root[k], root[l]);
      root[k][l] = l === k ? Math.sqrt(rest) : rest / root[l][l];
    }
  });
  return root;
}

/** Solves root × x = vector. */
function solve(root, vector) {
  const x = vector.map(() => 0);
  vector.forEach((entry, k) => (x[k] = (entry - dot(root[k], x)) / root[k][k]));
  return x;
}

/** Every combination of the axes' nodes. The last runs fastest. */
const combinations = (axes) => axes.reduce((all, nodes) => all.flatMap((head) => nodes.map((z) => [...head, z])), [[]]);

/** The trapezoid rule for a unit Gaussian around a mean. */
function gaussianWeights(nodes, mean) {
  const spacing = nodes[1] - nodes[0];
  const at = (z) => Math.max(0, Math.min(nodes.length - 1, Math.round((z - nodes[0]) / spacing)));
  const [first, last] = [at(mean - REACH), at(mean + REACH)];
  const weights = [];
  let total = 0;
  for (let node = first; node <= last; node++)
    total += weights[node - first] = Math.exp(-((nodes[node] - mean) ** 2) / 2);
  return { first, weights: weights.map((weight) => weight / total) };
}

/**
 * The jump term's nodes, and its weights from each. A day's decayed jumps have the transform ((1 − uμa) / (1 − uμ))^(λ/β)
 * with a = exp(−β/365), which is that of a negative binomial number of exponentials of mean μa.
 */
function jumpAxis({ jumpRate, jumpSize, jumpReversion, distribution }, years, count) {
  const [shape, kept] = [jumpRate / jumpReversion, Math.exp(-jumpReversion * DAY)];
  const scale = jumpSize * kept;
  const top = jumpSize * (12 + 3 * jumpRate * decayed(jumpReversion, years));
  const nodes = range(count + 1, (k) => top * (k / count) ** 2);
  const level = distribution === "normal" ? (y) => y : Math.exp;
  const width = scale / 50;
  const sizes = range(Math.ceil((40 * jumpSize) / width), (k) => (k + 0.5) * width);
  const chances = sizes.map((size) => {
    let [density, term] = [0, (kept ** shape * shape * (1 - kept) * Math.exp(-size / scale)) / scale];
    for (let n = 1; n < 200; n++) {
      density += term;
      term *= (((shape + n) * (1 - kept)) / (n + 1)) * (size / scale / n);
    }
    return density * width;
  });
  const rows = nodes.map((from) => {
    const weights = nodes.map(() => 0);
    // Linear in what the price is linear in, so that its mean is kept.
    const add = (y, chance) => {
      const below = Math.min(count - 1, Math.floor(count * Math.sqrt(y / top)));
      const share = (level(y) - level(nodes[below])) / (level(nodes[below + 1]) - level(nodes[below]));
      weights[below] += chance * (1 - share);
      weights[below + 1] += chance * share;
    };
    add(kept * from, 1 - chances.reduce((sum, chance) => sum + chance));
    sizes.forEach((size, k) => add(kept * from + size, chances[k]));
    const first = weights.findIndex((weight) => weight !== 0);
    return { first, weights: weights.slice(first) };
  });
  const compensator = (t) =>
    distribution === "normal"
      ? jumpRate * jumpSize * decayed(jumpReversion, t)
      : shape * Math.log((1 - jumpSize * Math.exp(-jumpReversion * t)) / (1 - jumpSize));
  return { nodes, rows, compensator };
}

/**
 * The factors are x = root × z, where a day's shocks to z are independent unit Gaussians. At a `fineness` of 1 the nodes
 * are at most 1.25 of a shock and 0.4 of a standard deviation apart, and half that for the fastest factor, along which the
 * value has most kinks. Without a model there is one state.
 */
export function priceGrid(model, today, days, fineness, jumpIntervals) {
  const factors = factorsOf(model, today);
  const root = cholesky(covarianceOf(factors, DAY));
  const columns = factors.map((_, l) => root.map((row) => row[l]));
  const pulls = columns.map((column) =>
    solve(
      root,
      column.map((entry, k) => entry * Math.exp(-factors[k].speed * DAY)),
    ),
  );
  const jumps = model.jumpRate > 0 ? jumpAxis(model, days * DAY, jumpIntervals) : undefined;
  const isNormal = model.distribution === "normal";

  const axes = range(days, (day) => {
    if (day === 0) return range(factors.length + (jumps ? 1 : 0), () => [0]);
    const halves = covarianceOf(factors, day * DAY).map((row) => solve(root, row));
    const gaussian = factors.map((_, k) => {
      const deviation = Math.sqrt(
        solve(
          root,
          halves.map((row) => row[k]),
        )[k],
      );
      const spacing = Math.min(1.25, 0.4 * deviation) / fineness / (k === 0 ? 2 : 1);
      const half = Math.ceil((RANGE * deviation) / spacing);
      // A kink that kept its place between two nodes would err the same way every day.
      const shift = ((day * Math.sqrt([2, 3, 7, 11][k])) % 1) - 0.5;
      return range(2 * half + 1, (node) => (node - half + shift) * spacing);
    });
    return jumps ? [...gaussian, jumps.nodes] : gaussian;
  });

  return {
    /** By state on a day: the price of a delivery whose forward today is given. With jumps, only the day's own. */
    forwards(day, delivery, price) {
      const loadings = factors.map((f) => f.volatilityOn(delivery) * Math.exp(-f.speed * (delivery - day) * DAY));
      const slopes = [...columns.map((column) => dot(column, loadings)), 1];
      const variance = dot(
        loadings,
        covarianceOf(factors, day * DAY).map((row) => dot(row, loadings)),
      );
      const drift = -(jumps?.compensator(day * DAY) ?? 0) - (isNormal ? 0 : variance / 2);
      const moves = axes[day].reduce(
        (sums, nodes, k) => sums.flatMap((sum) => nodes.map((z) => sum + slopes[k] * z)),
        [drift],
      );
      return moves.map((move) => (isNormal ? price + move : price * Math.exp(move)));
    },

    /** From a day's values, with a row for each state, to their expectations on the day before. */
    expect(day, values) {
      return axes[day].reduce((source, nodes, k) => {
        const before = combinations(axes[day - 1].slice(0, k + 1));
        const own = axes[day - 1][k].length;
        const block = source.length / (before.length / own) / nodes.length;
        const target = new Float64Array(before.length * block);
        const pull = pulls.map((column) => column[k]);
        before.forEach((z, row) => {
          const { first, weights } = k < factors.length ? gaussianWeights(nodes, dot(z, pull)) : jumps.rows[row % own];
          const start = (Math.floor(row / own) * nodes.length + first) * block;
          for (let m = 0, to = row * block; m < weights.length; m++) {
            const weight = weights[m];
            for (let i = 0, from = start + m * block; i < block; i++) target[to + i] += weight * source[from + i];
          }
        });
        return target;
      }, values);
    },
  };
}
