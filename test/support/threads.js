// Runs before each test file. A file's idle threads would outlive it, since nothing waits for them. They would pile up in
// Jest's worker, which then takes longer to exit than Jest allows.
const mockThreads = [];

jest.mock("node:worker_threads", () => {
  const actual = jest.requireActual("node:worker_threads");
  class Worker extends actual.Worker {
    constructor(...args) {
      super(...args);
      mockThreads.push(this);
    }
  }
  return { ...actual, Worker };
});

afterAll(() => Promise.all(mockThreads.map((thread) => thread.terminate())));
