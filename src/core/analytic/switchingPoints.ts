import { type PriceModel, remainingShare, stateCovariance } from "../model/factors";
import { firstWhere, zeroArrays } from "../numbers";
import { normalDensity } from "./gaussian";
import type { Switch } from "./triggerTimes";

/** Deliveries' parts in one day's sums. The arrays are filled again each day. */
export class Points {
  count = 0;
  readonly time: Float64Array;
  /** The volume that switches per unit of present value: the paper's Δr / |Ḟ|. */
  readonly weight: Float64Array;
  /** The lognormal ⟨F²⟩ over ⟨F⟩², or 1. */
  readonly convexity: Float64Array;
  /** By factor: the move of the price or its log, and of a unit's present value, per unit of shock. */
  readonly loading: Float64Array[];
  readonly exposure: Float64Array[];

  constructor(factors: number, room: number) {
    [this.time, this.weight, this.convexity] = zeroArrays(3, room);
    [this.loading, this.exposure] = [zeroArrays(factors, room), zeroArrays(factors, room)];
  }

  /** Becomes another's points, with neighbours replaced by their weighted mean. Pools widen as the loadings flatten out. */
  pool(points: Points, most: number): void {
    const { count, weight } = points;
    const [fields, sources] = [this, points].map(({ time, loading, exposure }) => [time, ...loading, ...exposure]);
    this.count = 0;
    for (let pool = 1, from = 0; from < count; pool++) {
      const to = count <= most ? from + 1 : Math.min(count, Math.max(from + 1, Math.ceil(count * (pool / most) ** 2)));
      let total = 0;
      for (let k = from; k < to; k++) total += weight[k];
      for (let field = 0; field < fields.length; field++) {
        let mean = 0;
        for (let k = from, source = sources[field]; k < to; k++) mean += weight[k] * source[k];
        fields[field][this.count] = mean / total;
      }
      this.weight[this.count++] = total;
      from = to;
    }
  }
}

/** The deliveries at which a plan may switch, as they stand on later days. */
export class SwitchingPoints {
  private readonly points: Points;
  /** By factor and switch: how much of a shock to the switch before is left in this one. */
  private readonly persistence: Float64Array[];

  /** Unless the curve `isSmooth`, Appendix C's Gaussian stands in for the delta function. */
  constructor(
    private readonly switches: readonly Switch[],
    private readonly isSmooth: boolean,
    private readonly model: PriceModel,
  ) {
    this.points = new Points(model.factors.length, switches.length);
    this.persistence = model.factors.map((factor) =>
      Float64Array.from(switches, ({ time }, k) => remainingShare(factor, time - (switches[k - 1]?.time ?? time))),
    );
  }

  /** Those after a time. The next call overwrites them. */
  after(now: number, first = firstWhere(this.switches.length, (k) => this.switches[k].time > now)): Points {
    const { switches, points, persistence, isSmooth, model } = this;
    const { factors, isNormal } = model;
    const { loading, exposure } = points;
    const covariance = stateCovariance(model, now);
    const remaining = Float64Array.from(factors, (factor) =>
      remainingShare(factor, (switches[first]?.time ?? now) - now),
    );
    let count = 0;
    for (let index = first; index < switches.length; index++) {
      const { step, time, edge, forward, volume, leverage } = switches[index];
      let variance = 0;
      for (let k = 0; k < factors.length; k++) {
        if (index > first) remaining[k] *= persistence[k][index];
        const own = (loading[k][count] = factors[k].volatility[step] * remaining[k]);
        // Where the plan switches, the forward stands at the edge.
        exposure[k][count] = own * leverage * (isNormal ? 1 : edge);
        for (let l = 0; l <= k; l++) variance += (l < k ? 2 : 1) * own * covariance[k][l] * loading[l][count];
      }
      const growth = isNormal ? 0 : variance < 1e-6 ? variance : Math.exp(variance) - 1;
      let weight = volume / Math.abs(leverage);
      if (!isSmooth) {
        const deviation = isNormal ? Math.sqrt(variance) : forward * Math.sqrt(growth);
        // A far delivery at the very edge hardly moves, and would take all the weight: that limit is kept, but finite.
        const width = Math.max(deviation, 1e-9 * Math.abs(forward), 1e-100);
        const distance = (edge - forward) / width;
        weight *= Math.abs(distance) < 30 ? normalDensity(distance) / width : 0;
      }
      if (!(weight > 1e-200)) continue;
      points.time[count] = time;
      points.weight[count] = weight;
      points.convexity[count++] = 1 + growth;
    }
    points.count = count;
    return points;
  }
}
