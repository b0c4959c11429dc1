import type { Calculator } from "../../jobs/calculator";
import type { Range, Result } from "../../sheet/cells";
import type { FunctionId } from "../../sheet/functions";

/** A cell. Rows and columns count from 0. */
export interface Place {
  readonly sheet: string;
  readonly row: number;
  readonly column: number;
}

export interface Size {
  readonly rows: number;
  readonly columns: number;
}

export type Progress = { readonly result: Result } | { readonly error: unknown };

export interface LiveCall {
  readonly id: FunctionId;
  readonly args: Range[];
  /** The latest word from the job. */
  progress?: Progress;
  stop(): void;
}

/** A cell that made calls when it was last evaluated. */
export interface Caller {
  readonly place: Place;
  readonly formula: string | undefined;
  readonly round: number;
  /** Inner calls come first. */
  readonly calls: LiveCall[];
  /** Of each function's table in turn, whether it called or had to wait for an argument; and the same last time. */
  readonly sizes: (Size | undefined)[];
  readonly lastSizes: readonly (Size | undefined)[];
}

const keyOf = ({ sheet, row, column }: Place): string => `${row} ${column} ${sheet}`;

/**
 * Univer has neither streams nor cancellation. So a function answers at once with what is known of its call, and its
 * cell is evaluated again whenever there is more. A call lives for as long as some cell makes it.
 */
export class LiveCalls {
  private readonly calls = new Map<string, LiveCall>();
  private readonly callers = new Map<string, Caller>();
  private readonly advanced = new Set<LiveCall>();
  private round = 0;

  constructor(
    private readonly calculator: Calculator,
    private readonly onNews: () => void,
  ) {}

  /** From now on, a cell's calls take the place of those it made before. Returns the new round's number. */
  nextRound(): number {
    return ++this.round;
  }

  /** Notes that a cell is being evaluated, whether or not it goes on to call. */
  enter(place: Place, formula: string | undefined): Caller {
    let caller = this.callerAt(place);
    if (caller?.round !== this.round) {
      const lastSizes = caller && caller.formula === formula ? caller.sizes : [];
      caller = { place, formula, round: this.round, calls: [], sizes: [], lastSizes };
      this.callers.set(keyOf(place), caller);
    }
    return caller;
  }

  call(caller: Caller, id: FunctionId, args: Range[]): Progress | undefined {
    const key = JSON.stringify([id, args]);
    const call = this.calls.get(key) ?? this.start(id, args);
    this.calls.set(key, call);
    caller.calls.push(call);
    return call.progress;
  }

  callerAt(place: Place): Caller | undefined {
    return this.callers.get(keyOf(place));
  }

  allCallers(): Caller[] {
    return [...this.callers.values()];
  }

  /** Forgets the cells that no longer call, and says whether there were any. Their calls go on until `stopUnwanted`. */
  forget(isGone: (caller: Caller) => boolean): boolean {
    const { size } = this.callers;
    for (const [key, caller] of this.callers) if (isGone(caller)) this.callers.delete(key);
    return this.callers.size < size;
  }

  stopUnwanted(): void {
    const wanted = new Set(this.allCallers().flatMap(({ calls }) => calls));
    for (const [key, call] of this.calls) {
      if (wanted.has(call)) continue;
      call.stop();
      this.calls.delete(key);
    }
  }

  /** Has the failed and cancelled calls of one cell, or of all, made afresh. */
  retry(place?: Place): void {
    for (const [key, call] of this.calls) {
      if (!call.progress || !("error" in call.progress) || (place && !this.callerAt(place)?.calls.includes(call)))
        continue;
      this.calls.delete(key);
      this.announce(call);
    }
  }

  /** The cells whose calls have advanced since this was last asked. */
  takeOutdated(): Place[] {
    const outdated = this.allCallers().filter(({ calls }) => calls.some((call) => this.advanced.has(call)));
    this.advanced.clear();
    return outdated.map(({ place }) => place);
  }

  private start(id: FunctionId, args: Range[]): LiveCall {
    const advance = (progress: Progress): void => {
      call.progress = progress;
      this.announce(call);
    };
    const show = (result: Result): void => advance({ result });
    const stop = this.calculator.startInTurn(id, args, {
      update: show,
      done: show,
      fail: (error) => advance({ error }),
    });
    const call: LiveCall = { id, args, stop };
    return call;
  }

  private announce(call: LiveCall): void {
    this.advanced.add(call);
    this.onNews();
  }
}
