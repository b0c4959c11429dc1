import type { PriceModel } from "../../market/factors";
import { instantiate } from "../../webAssembly";
import type { FutureCurve } from "../futureCurve";
import type { Plans } from "./plans";
import { BINARY_IN_BASE_64 } from "./portable/binary";
import type { PlanRepair } from "./portable/repair";

type Name =
  | "addUse"
  | "addStep"
  | "addBlock"
  | "begin"
  | "flowsAddress"
  | "exchangeAddress"
  | "setFlows"
  | "copyFirst"
  | "update"
  | "improve"
  | "flowAt";

/** What entry.as.ts exports. */
type Entry = Record<Name, (...args: number[]) => number> & { readonly memory: WebAssembly.Memory };

/** The same repairs, compiled to WebAssembly: the same digits in less time. The model must have few states. */
export class CompiledPlans implements Plans {
  private readonly rows: Float64Array;
  private readonly flows: Float64Array;
  private readonly exchange: Float64Array;

  /** Undefined if the host has no WebAssembly. */
  static like(repair: PlanRepair, model: PriceModel, curve: FutureCurve, paths: number): Plans | undefined {
    const made = instantiate<Entry>(BINARY_IN_BASE_64, () => ({ host: { exp: Math.exp, log: Math.log } }));
    return made && new CompiledPlans(made, repair, model, curve, paths);
  }

  private constructor(
    private readonly entry: Entry,
    { steps, dust }: PlanRepair,
    { factors, isNormal }: PriceModel,
    private readonly curve: FutureCurve,
    paths: number,
  ) {
    for (const { sale, purchase, forward, survival, floor, ceiling } of steps) {
      for (const { sign, least, volume, factor, offset, tieBreak } of [sale, purchase]) {
        entry.addUse(sign, least, volume, factor, offset, tieBreak);
      }
      entry.addStep(forward, survival, floor, ceiling);
    }
    for (let first = 0; first < steps.length; first = steps[first].blockEnd + 1) {
      if (steps[first].trend) entry.addBlock(first, steps[first].blockEnd, Number(isNormal));
    }
    // Nothing is allocated after this, so the memory no longer moves.
    const rows = entry.begin(paths, dust, factors.length, Number(isNormal), curve.rows.length);
    this.rows = new Float64Array(entry.memory.buffer, rows, curve.rows.length);
    this.flows = new Float64Array(entry.memory.buffer, entry.flowsAddress(), steps.length - 1);
    this.exchange = new Float64Array(entry.memory.buffer, entry.exchangeAddress(), 4);
  }

  update(from: number): void {
    this.rows.set(this.curve.rows);
    this.entry.update(from);
  }

  improve(path: number, states: Float64Array): number {
    const { exchange } = this;
    for (let k = 0; k < states.length; k++) exchange[k] = states[k];
    this.entry.improve(path);
    return exchange[3];
  }

  flowAt(path: number, step: number): number {
    return this.entry.flowAt(path, step);
  }

  setFlows(path: number, kept: number, flows: Float64Array): void {
    this.flows.set(flows);
    this.entry.setFlows(path, kept);
  }

  copyFirst(): void {
    this.entry.copyFirst();
  }
}
