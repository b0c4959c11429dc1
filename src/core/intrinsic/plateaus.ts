/** The opening inventories from which a peak can be reached, and its height. */
export interface Plateau {
  from: number;
  to: number;
  readonly height: number;
}

/** Narrows a range of inventories q to where slope × q ≤ limit. */
export function keepWhereAtMost(range: Pick<Plateau, "from" | "to">, slope: number, limit: number): void {
  if (slope > 0) range.to = Math.min(range.to, limit / slope);
  else if (slope < 0) range.from = Math.max(range.from, limit / slope);
  else if (limit < 0) range.to = -Infinity;
}

/** What is seen from above of plateaus whose starts and ends both come in rising order. */
export function skyline(plateaus: Plateau[]): Plateau[] {
  const seen: Plateau[] = [];
  for (const plateau of plateaus) {
    let last = seen.at(-1);
    while (last && last.height <= plateau.height && last.from >= plateau.from) {
      seen.pop();
      last = seen.at(-1);
    }
    if (last && last.to > plateau.from) {
      if (last.height <= plateau.height) last.to = plateau.from;
      else plateau.from = last.to;
    }
    seen.push(plateau);
  }
  return seen;
}
