import { MessageChannel } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import { dayOf, rollingValue } from "../../src/core";
import { ResultCache } from "../../src/jobs/cache";
import { Calculator } from "../../src/jobs/calculator";
import { inTurn } from "../../src/jobs/slices";
import { taskRunner } from "../../src/jobs/tasks";
import { contract, curve, model, REFERENCE, SHORT, typed } from "../support/henryHub";

const ROLL = [contract, curve, model, ...SHORT, "Paths", 1500];
const ENDLESS = [contract, curve, model, "Paths", 250000];
// A limit that never binds, but is reason enough to send the call to a worker.
const ON_A_WORKER = [contract, curve, "Max cycles", 100];
const expected = rollingValue({ ...typed.contract, end: dayOf(2024, 5, 31) }, typed.curve, typed.model, {
  paths: 1500,
});
const timeValueOf = (table) => Object.fromEntries(table)["Time value"];
const ports = [];
afterAll(() => ports.forEach((port) => port.close()));

/** Workers on this thread, behind real message ports. `fate(task, worker)` may end one as a task arrives. */
function mockWorkers(workers, { fate = () => "lives", loads = "yes" } = {}) {
  const log = { started: 0, tasks: [], running: 0 };
  const startWorker = () => {
    const index = log.started++;
    if (loads === "throws") throw new Error("No workers here.");
    const { port1, port2 } = new MessageChannel();
    ports.push(port1);
    const runner = taskRunner();
    let fail;
    const run = async (ticket, task) => {
      log.tasks.push(task.kind);
      const end = fate(task, index);
      if (end === "dies") setImmediate(() => setImmediate(fail));
      if (end === "hangs") port2.close();
      if (end !== "lives") return new Promise(() => {});
      log.running++;
      return runner.run(ticket, task).finally(() => log.running--);
    };
    if (loads === "yes") expose({ ...runner, run }, nodeEndpoint(port2));
    if (loads === "fails") setImmediate(() => fail());
    return { endpoint: nodeEndpoint(port1), onFailure: (next) => (fail = next), terminate: () => port1.close() };
  };
  return { calculator: new Calculator({ workers, startWorker }), log };
}

async function until(condition) {
  while (!condition()) await new Promise(setImmediate);
}

function listen(calculator, id, args) {
  const heard = { updates: [], ends: [] };
  const end = (outcome) => heard.ends.push(outcome);
  heard.stop = calculator.start(id, args, { update: (table) => heard.updates.push(table), done: end, fail: end });
  return heard;
}

test.each([0, 1, 3])("%d workers give the digits of the typed core", async (workers) => {
  const { calculator, log } = mockWorkers(workers);
  const table = Object.fromEntries(await calculator.result("ROLLING", ROLL));
  expect(table).toMatchObject({ Value: expected.value, "Standard error": expected.standardError, P95: expected.p95 });
  expect(log.started).toBe(workers);
});

test("LSMC streams two more rows, and its digits do not depend on the workers either", async () => {
  const args = [contract, curve, model, ...SHORT, "Paths", 600, "Long-term volatility", 0.2];
  const [alone, shared] = await Promise.all(
    [0, 3].map((workers) => mockWorkers(workers).calculator.result("LSMC", args)),
  );
  expect(shared).toEqual(alone);
  expect(alone.slice(-3).map(([label]) => label)).toEqual(["P95", "Upper bound", "Upper bound error"]);
});

test("TIMEVALUE by rolling is ROLLING's, without updates", async () => {
  const heard = listen(mockWorkers(2).calculator, "TIMEVALUE", [...ROLL, "Method", "rolling"]);
  await until(() => heard.ends.length);
  expect(heard).toMatchObject({ updates: [], ends: [expected.timeValue] });
});

test("a stream keeps its shape from the first update to the last", async () => {
  const heard = listen(mockWorkers(2).calculator, "ROLLING", ROLL);
  await until(() => heard.ends.length);
  const labels = ["Value", "Intrinsic", "Time value", "Standard error", "Paths", "Status", "P5", "P50", "P95"];
  for (const table of [...heard.updates, ...heard.ends]) expect(table.map(([label]) => label)).toEqual(labels);
  expect([heard.updates[0][5][1], heard.ends[0][5][1]]).toEqual(["running", "done"]);
});

test("equal calls share one job and then its cached result, each with a table of its own", async () => {
  const { calculator, log } = mockWorkers(2);
  const schedule = () => calculator.result("SCHEDULE", [contract, curve]);
  const [first, second] = await Promise.all([schedule(), schedule()]);
  first[1][1] = "scribble";
  expect([second[1][1], (await schedule())[1][1]]).toEqual([1.835, 1.835]);
  expect(log.tasks).toEqual(["evaluate"]);
});

test("a slight call is answered, or refused, without a worker", async () => {
  const { calculator, log } = mockWorkers(2);
  expect(await calculator.result("INTRINSIC", [contract, curve])).toBeCloseTo(REFERENCE.intrinsic, 4);
  await expect(calculator.result("TRIGGER", [contract, curve.slice(0, -1)])).rejects.toThrow(/2025-03-01/);
  expect(log.started).toBe(0);
  await calculator.result("INTRINSIC", [contract, curve, "Step", "hour"]);
  expect(log.started).toBe(1);
});

test("a job runs until its last listener stops, and then no longer", async () => {
  const { calculator, log } = mockWorkers(2);
  const [old, renewed] = [1, 2].map(() => listen(calculator, "ROLLING", ENDLESS));
  old.stop();
  await until(() => renewed.updates.length > 1);
  renewed.stop();
  await calculator.result("INTRINSIC", ON_A_WORKER);
  await until(() => log.running === 0);
  const [tasks, updates] = [log.tasks.length, renewed.updates.length];
  await calculator.result("VALUE", [contract, curve, model]);
  expect([log.tasks.length, renewed.updates.length]).toEqual([tasks + 1, updates]);
  expect([old.updates, old.ends, renewed.ends]).toEqual([[], [], []]);
});

test("a quick formula overtakes a long one on the same worker, which can be cancelled midway", async () => {
  const { calculator, log } = mockWorkers(1);
  const lattice = listen(calculator, "VALUE", [contract, curve, model, "Accuracy", "fine"]);
  await calculator.result("INTRINSIC", ON_A_WORKER);
  expect(log.running).toBe(1);
  lattice.stop();
  await until(() => log.running === 0);
  expect(lattice.ends).toEqual([]);
});

test("a worker that is too deep in the solver to hear of a cancellation is ended, and its other task starts again", async () => {
  jest.useFakeTimers({ doNotFake: ["setImmediate", "Date", "nextTick"] });
  try {
    const fate = (task, worker) => (worker === 0 && task.call?.includes("INTRINSIC") ? "hangs" : "lives");
    const { calculator, log } = mockWorkers(1, { fate });
    const other = calculator.result("ROLLING", [...ROLL, "Seed", 7]);
    await until(() => log.tasks.includes("simulate"));
    const solve = listen(calculator, "INTRINSIC", ON_A_WORKER);
    await until(() => log.tasks.filter((kind) => kind === "evaluate").length === 2);
    solve.stop();
    await inTurn(() => {});
    jest.advanceTimersByTime(1000);
    expect(Object.fromEntries(await other).Status).toBe("done");
    expect([log.started, solve.ends]).toEqual([2, []]);
  } finally {
    jest.useRealTimers();
  }
});

describe("a job still ends", () => {
  test.each(["throws", "fails"])("on the calling thread if starting a worker %s", async (loads) => {
    const { calculator } = mockWorkers(2, { loads });
    expect(timeValueOf(await calculator.result("ROLLING", ROLL))).toBe(expected.timeValue);
  });

  test("with the same digits if a worker dies mid-run", async () => {
    const fate = (task, worker) => (worker === 0 && task.first > 0 ? "dies" : "lives");
    const { calculator, log } = mockWorkers(2, { fate });
    expect(timeValueOf(await calculator.result("ROLLING", ROLL))).toBe(expected.timeValue);
    expect(log.started).toBe(3);
  });

  test("with an error if its task kills every worker, and the pool lives on", async () => {
    const { calculator } = mockWorkers(2, { fate: (task) => (task.kind === "simulate" ? "dies" : "lives") });
    await expect(calculator.result("ROLLING", ROLL)).rejects.toThrow(/worker died twice/);
    expect(await calculator.result("INTRINSIC", ON_A_WORKER)).toBeCloseTo(REFERENCE.intrinsic, 4);
  });

  test.each([
    ["never loads", { loads: "never" }],
    ["falls silent", { fate: (_, worker) => (worker === 0 ? "hangs" : "lives") }],
  ])("if a worker %s without any event", async (_, behaviour) => {
    jest.useFakeTimers({ doNotFake: ["setImmediate", "Date", "nextTick"] });
    try {
      const { calculator, log } = mockWorkers(1, behaviour);
      const result = calculator.result("INTRINSIC", ON_A_WORKER);
      await until(() => (behaviour.loads ? log.started : log.tasks.length) > 0);
      jest.advanceTimersByTime(62_000);
      expect(await result).toBeCloseTo(REFERENCE.intrinsic, 4);
    } finally {
      jest.useRealTimers();
    }
  });
});

test("a large range that is read in slices arrives whole, and a fault in one is reported", async () => {
  const { calculator } = mockWorkers(1);
  const inTurns = (...args) => new Promise((done, fail) => calculator.startInTurn("CURVE", args, { done, fail }));
  const days = Array.from({ length: 5000 }, (_, k) => [45383 + k, 1 + k]);
  expect((await inTurns(days)).slice(1)).toEqual(days);
  await expect(inTurns([...days, [new Date(0), 1]])).rejects.toThrow(/time zone/);
});

test("the cache drops its least recently used results to stay within its budget", () => {
  const cache = new ResultCache(500);
  cache.set("a", 1);
  cache.set("b", 2);
  cache.get("a");
  cache.set("c", 3);
  cache.set("large", [new Array(100).fill(0)]);
  expect(["a", "b", "c", "large"].map((key) => cache.get(key))).toEqual([1, undefined, 3, undefined]);
});

test("a crowd of callers shares slices of 10 ms, and the thread's other events run in between", async () => {
  let clock = 0;
  const now = jest.spyOn(Date, "now").mockImplementation(() => clock);
  const gaps = [];
  let last = 0;
  const watch = () => {
    gaps.push(clock - last);
    last = clock;
    if (clock < 1000) setImmediate(watch);
  };
  setImmediate(watch);
  await Promise.all(Array.from({ length: 1000 }, () => inTurn(() => clock++)));
  now.mockRestore();
  expect(Math.max(...gaps)).toBe(10);
});
