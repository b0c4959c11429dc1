import { type Entry, Programme } from "../lp/programme";
import { withSolver } from "../lp/solver";
import { LeastSquares } from "../market/leastSquares";
import { largestSize, powerOfTwoNear, sum } from "../numbers";
import type { Work } from "../work";
import { type Product, productBoundaries, productsCovering, type QuotedMarket, tidyTrade } from "./products";

/** The best fit in lots lies within one lot a stretch of the best in any volumes. Beyond this many, none is sought. */
const MOST_LOTS_AWAY = 30;

/** Days that the same products cover, and the mean volume a day that would offset their deltas. */
interface Stretch {
  readonly products: number[];
  readonly days: number;
  readonly wanted: number;
}

/**
 * By product: the volume a day that brings the position nearest, by least squares over the days, to the negative of the
 * deltas. Of equal fits it is the cheapest in spreads. `deltas` are by step, and undiscounted.
 */
export function* deltaHedge(market: QuotedMarket, deltas: Float64Array): Work<number[]> {
  const { products, lotSize } = market;
  const stretches = stretchesOf(market, deltas);
  const fitted = bestFit(products, stretches);
  if (largestSize(fitted) === 0) return products.map(() => 0);

  const unit = lotSize ?? powerOfTwoNear(largestSize(fitted));
  const programme = new Programme();
  const dearest = largestSize(products.map(({ spreadCost, days }) => spreadCost / days)) || 1;
  const sides = products.map(({ spreadCost, days }) =>
    [1, -1].map((sign): Entry => {
      const column = programme.addColumn(0, Infinity);
      // Of equally cheap trades, the least volume and then the fewest products.
      programme.tieBreak[column] = spreadCost / dearest + 1e-6 * (days + 0.1);
      return [column, sign];
    }),
  );
  const reach = Math.min(stretches.length, MOST_LOTS_AWAY);
  stretches.forEach(({ products: covering, days, wanted }, k) => {
    const traded = covering.flatMap((product) => sides[product]);
    const least = lotSize ? Math.floor(fitted[k] / unit) - reach : fitted[k] / unit;
    // A column for each further lot, at what it adds to the squared error. The error is convex, and the matrix of
    // intervals totally unimodular, so the linear programme's vertices are whole lots.
    for (let lots = least; lotSize && lots <= least + 2 * reach; lots++) {
      traded.push([programme.addColumn(0, 1, -days * (2 * (lots - wanted / unit) + 1)), -1]);
    }
    programme.addRow(least, least, traded);
  });
  const columns = yield* withSolver(programme, function* (solver) {
    const optimum = yield* solver.maximise();
    if (!optimum) throw new Error("The fitted hedge could not be made up of the products.");
    return solver.breakTies(optimum);
  });
  return sides.map(([[buy], [sell]]) => tidyTrade((columns[buy] - columns[sell]) * unit, lotSize, 1e-10 * unit));
}

function stretchesOf({ products, position, dayShare }: QuotedMarket, deltas: Float64Array): Stretch[] {
  const boundaries = [...productBoundaries(products)];
  return boundaries
    .slice(1)
    .map((to, k) => {
      const from = boundaries[k];
      const days = Math.round(sum(dayShare, from, to));
      const wanted = -(sum(deltas, from, to) + sum(position, from, to)) / days;
      return { products: productsCovering(products, from), days, wanted };
    })
    .filter((stretch) => stretch.products.length > 0);
}

/** By stretch: the volume a day of the least-squares fit. It is unique, though the trades that make it up may not be. */
function bestFit(products: readonly Product[], stretches: readonly Stretch[]): number[] {
  const independent = independentProducts(products);
  const unknownOf = new Map(independent.map((product, unknown) => [product, unknown]));
  const fit = new LeastSquares(independent.length);
  const unknowns = stretches.map(({ products: covering, days, wanted }) => {
    const columns = covering.flatMap((product) => unknownOf.get(product) ?? []).sort((a, b) => a - b);
    fit.add({ columns, values: columns.map(() => Math.sqrt(days)), target: Math.sqrt(days) * wanted });
    return columns;
  });
  const volumes = fit.solve();
  return unknowns.map((columns) => sum(columns.map((unknown) => volumes[unknown])));
}

/**
 * Products that span the same deliveries as all of them, in the order of their ends. Seen as edges from their first
 * step to their end, products are dependent where they close a cycle, so this is a spanning forest (Kruskal).
 */
function independentProducts(products: readonly Product[]): number[] {
  const parents = new Map<number, number>();
  const rootOf = (step: number): number => {
    for (let parent; (parent = parents.get(step)) !== undefined;) step = parent;
    return step;
  };
  const joinsTwoTrees = (product: number): boolean => {
    const [start, end] = [rootOf(products[product].from), rootOf(products[product].to)];
    if (start !== end) parents.set(end, start);
    return start !== end;
  };
  return [...products.keys()]
    .sort((a, b) => products[a].to - products[b].to || products[a].days - products[b].days)
    .filter(joinsTwoTrees);
}
