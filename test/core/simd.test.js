import { spawnSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { optimalValue } from "../../src/core";
import { Heap } from "../../src/core/lattice/simd/heap";
import { SimdChoices } from "../../src/core/lattice/simd/stages";
import { mixedCases, seeded, unlessRefused } from "../support/contracts";
import { RATCHETED, typed } from "../support/henryHub";

/** The core as a host without WebAssembly loads it. */
function plainCore() {
  const refuse = jest.spyOn(WebAssembly, "Module").mockImplementation(() => {
    throw new Error("This host forbids it.");
  });
  let core;
  jest.isolateModules(() => (core = require("../../src/core")));
  core.optimalValue({ ...typed.contract, end: typed.contract.start + 1 }, typed.curve, typed.model);
  expect(refuse).toHaveBeenCalledTimes(1);
  refuse.mockRestore();
  return core;
}

afterEach(() => jest.restoreAllMocks());

test("the binaries are what their sources compile to", () => {
  const check = spawnSync(process.execPath, [join(__dirname, "../../src/generate/wasm.mjs"), "--check"], {
    encoding: "utf8",
  });
  expect(check).toMatchObject({ status: 0, stderr: "" });
});

test("a host without WebAssembly gets the same digits, whatever the terms", () => {
  const plain = plainCore();
  const chosen = jest.spyOn(SimdChoices.prototype, "at");
  const models = [typed.model, { ...typed.model, meanReversion: 90, longTermVolatility: 0.4, correlation: -0.5 }];
  const kinds = [{}, { ratchets: "concave" }, { ratchets: "step" }].map((kind) => mixedCases(20, kind));
  const agree = ({ contract, curve }, model) => {
    const [one, other] = [optimalValue, plain.optimalValue].map((value) =>
      unlessRefused(() => value(contract, curve, model)),
    );
    expect(one).toEqual(other);
  };
  fc.assert(fc.property(fc.oneof(...kinds), fc.constantFrom(...models), agree), seeded(90));
  agree(
    { contract: { ...RATCHETED.concave, valuationDate: typed.contract.end - 150 }, curve: typed.curve },
    typed.model,
  );
  expect(chosen.mock.results.filter(({ value }) => value).length).toBeGreaterThan(500);
});

test("rows that do not fit in the heap go on without it", () => {
  const value = () => optimalValue(typed.contract, typed.curve, typed.model);
  const expected = value();
  const { doubles } = Heap.prototype;
  let arrays = 0;
  jest.spyOn(Heap.prototype, "doubles").mockImplementation(function (length) {
    if (++arrays === 2) doubles.call(this, this.bytes / 8);
    return doubles.call(this, length);
  });
  expect(value()).toEqual(expected);
  expect(arrays).toBeGreaterThan(2);
});
