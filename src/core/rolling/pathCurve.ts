import type { ForwardCurve } from "../model/process";

/** One path's forward curve at one date. A price is worked out when it is first asked for. */
export class PathCurve {
  state: Float64Array = new Float64Array(0);
  private curve: ForwardCurve = { firstStep: 0, priceAt: () => NaN };
  private readonly known: Float64Array;
  /** By step: the selection for which its price is known. */
  private readonly knownFor: Int32Array;
  private selection = 0;

  constructor(steps: number) {
    this.known = new Float64Array(steps);
    this.knownFor = new Int32Array(steps);
  }

  select(curve: ForwardCurve, state: Float64Array): this {
    this.curve = curve;
    this.state = state;
    this.selection = (this.selection + 1) | 0;
    return this;
  }

  priceAt(step: number): number {
    if (this.knownFor[step] !== this.selection) this.workOut(step);
    return this.known[step];
  }

  /** By step, from the curve's first on. The next selection overwrites them. */
  prices(): Float64Array {
    for (let step = this.curve.firstStep; step < this.known.length; step++) this.priceAt(step);
    return this.known;
  }

  private workOut(step: number): void {
    this.knownFor[step] = this.selection;
    this.known[step] = this.curve.priceAt(step, this.state);
  }
}
