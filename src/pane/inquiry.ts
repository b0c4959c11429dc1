import type { Calculator } from "../jobs/calculator";
import { type Result, type Table, toRange } from "../sheet/cells";
import { readInputs } from "../sheet/evaluate";
import { type FunctionId, FUNCTIONS } from "../sheet/functions";
import type { Inputs } from "../sheet/inputs";
import { serialOfDayZero } from "../sheet/read/dates";
import { Answer } from "./answer";
import type { Subject } from "./figures";
import { checkOf, dateSystemOf, relatedCall, type Settings, type StorageCall } from "./questions";

/** Reading more would hold the thread that Excel's functions share. */
const MOST_CELLS_TO_READ = 20_000;

/** The calls that the pane makes about one formula. Its own call shares the cell's job, and so costs nothing more. */
export class Inquiry implements Subject {
  private readonly answers = new Map<string, Promise<Answer>>();
  private readonly stops: (() => void)[] = [];
  private estimates: Table = [];
  private read?: Inputs;
  /** The formula's own result, once it is final. */
  result?: Result;

  /** `onNews` hears of each estimate, result or failure of the formula's own call after the first. */
  constructor(
    private readonly calculator: Calculator,
    private readonly call: StorageCall,
    private readonly onNews: () => void,
  ) {}

  answer(): Promise<Answer> {
    return this.answerTo(this.call);
  }

  ask(id: FunctionId, settings?: Settings): Promise<Answer> {
    return this.answerTo(relatedCall(this.call, id, settings));
  }

  inputs(): Inputs | undefined {
    const { id, args } = this.call;
    if (args.flat(2).length > MOST_CELLS_TO_READ) return undefined;
    return (this.read ??= readInputs({ id, args: args.map(toRange), dates: "serial" }));
  }

  /** CHECK of the same inputs. A function of prices alone gets those rows of it which tell how they were read. */
  async check(): Promise<Answer | undefined> {
    const check = checkOf(this.call);
    if (check) return this.answerTo(check);
    const { parameters } = FUNCTIONS[this.call.id];
    const inputs = parameters.length > 0 ? await this.answer().then(() => this.inputs()) : undefined;
    if (!inputs) return undefined;
    // Reading leaves its notes. Beside a contract, even one column of a history is a delivery.
    void (parameters.includes("curve") ? inputs.curve : inputs.history(parameters.includes("contract") ? 1 : 2));
    const rows = [
      ["Status", "OK"],
      ...inputs.warnings.map((text) => ["Warning", text]),
      ...inputs.assumptions.map((text) => ["Assumption", text]),
      ...inputs.reading,
    ];
    return new Answer("CHECK", rows, 0);
  }

  convergence(): Table {
    return this.estimates;
  }

  /** Answers that are still due never settle. */
  stop(): void {
    this.stops.splice(0).forEach((stop) => stop());
  }

  private answerTo({ id, args }: StorageCall): Promise<Answer> {
    const isOwn = args === this.call.args;
    const key = isOwn ? "" : JSON.stringify([id, args]);
    const dayZero = serialOfDayZero(dateSystemOf(this.call));
    const answer =
      this.answers.get(key) ??
      new Promise<Answer>((resolve) => {
        let isFirst = true;
        const hear = (news: Promise<Answer>): void => {
          if (isFirst) resolve(news);
          else if (isOwn) {
            this.answers.set(key, news);
            this.onNews();
          }
          isFirst = false;
        };
        const update = (estimate: Result): void => hear(Promise.resolve(new Answer(id, estimate, dayZero)));
        const done = (result: Result): void => {
          if (isOwn) this.result = result;
          update(result);
        };
        const fail = (error: unknown): void => hear(Promise.reject(error));
        const following = isOwn ? { update, convergence: (estimates: Table) => (this.estimates = estimates) } : {};
        this.stops.push(this.calculator.startInTurn(id, args, { ...following, done, fail, isOnlooker: true }));
      });
    this.answers.set(key, answer);
    return answer;
  }
}
