import { STORAGE } from "../../dist/node";
import { FUNCTION_IDS } from "../../src/sheet/functions";
import { contract, curve, model, REFERENCE, SHORT } from "./henryHub";
import { sampleCall } from "./samples";

export const rowsOf = (state) => Object.fromEntries(state.value);
const isDone = (state) => rowsOf(state).Status === "done";

/**
 * What the built add-in must do in any host. `enter` is an excelHost's.
 * The runtime sends results twice a second, so tests that only wait for one run together.
 */
export function behavesLikeTheAddIn(enter) {
  test.concurrent("values a contract, with pairs", async () => {
    expect((await enter("INTRINSIC", contract, curve).until()).value).toBeCloseTo(REFERENCE.intrinsic, 4);
    expect((await enter("INTRINSIC", contract, curve, "Capacity", 800000).until()).value).toBeCloseTo(1139034, 4);
    expect((await enter("TRIGGER", contract, curve, "Edge", "inject").until()).value).toBeCloseTo(2.538, 9);
  });

  test.concurrent.each(["VALUE", "TIMEVALUE"])("gives Node's %s", async (id) => {
    const { value } = await enter(id, contract, curve, model, ...SHORT).until();
    expect(value).toBeCloseTo(await STORAGE[id](contract, curve, model, ...SHORT), 6);
  });

  test.concurrent("passes single values, and leaves out optional arguments", async () => {
    const cells = [enter("PHI", 5.04), enter("PHI", 0, "swing"), enter("CHECK", contract, curve)];
    const [storage, swing, check] = await Promise.all(cells.map((cell) => cell.until()));
    expect([storage.value, swing.value, check.value[0]]).toEqual([expect.closeTo(0.120677, 6), 2, ["Status", "OK"]]);
  });

  test.concurrent("spills a schedule whose dates are serials", async () => {
    const { value } = await enter("SCHEDULE", contract, curve).until();
    expect(value).toHaveLength(366);
    expect(value[1].slice(0, 5)).toEqual([45383, 1.835, 6000, 0, 6000]);
  });

  test.concurrent.each([
    ["INTRINSIC", [contract, curve]],
    ["SCHEDULE", [contract, curve]],
    ["ROLLING", [contract, curve, model]],
  ])("shows a fault in %s as #VALUE! with its message", async (id, ranges) => {
    const shown = await enter(id, ...ranges, "Capacity", -5).until();
    expect(shown).toEqual({ error: "#VALUE!", message: "Capacity is -5; it must be above 0." });
  });

  test.concurrent("names an error cell that it needs, and passes over one in a note", async () => {
    const error = { type: "CustomFunctionError", code: "#N/A" };
    const noted = contract.map((row) => [...row, error]);
    expect((await enter("INTRINSIC", noted, curve).until()).value).toBeCloseTo(REFERENCE.intrinsic, 4);
    expect((await enter("INTRINSIC", contract, curve, "Capacity", error).until()).message).toMatch(
      /Capacity is the error #N\/A/,
    );
  });

  test.concurrent.each([
    ["INTRINSIC", "#NAME?", (error) => [error, curve], /^Argument 1 of INTRINSIC, contract, .*#NAME\?.* not defined/],
    ["ROLLING", "#REF!", (error) => [contract, error, model], /^Argument 2 of ROLLING, curve, .*#REF!.* are gone/],
    ["VALUE", "#N/A", (error) => [contract, curve, error], /^Argument 3 of VALUE, model, is the error #N\/A/],
    ["CHECK", "#NAME?", (error) => [contract, curve, error], /^Argument 3 of CHECK, model, .* not defined/],
    ["SCHEDULE", "#NAME?", (error) => [contract, curve, "Ratchets", error], /^The value of Ratchets .* not defined/],
    ["SHADOW", "#NAME?", (error) => [contract, curve, error, 5], /^The term of pair 1 .* Text needs quotes/],
  ])("%s reports %s in place of a whole argument", async (id, code, argsWith, message) => {
    const shown = await enter(id, ...argsWith({ type: "CustomFunctionError", code })).until();
    expect(shown.message ?? shown.value[0][1]).toMatch(message);
  });

  test("streams estimates, follows a curve changed mid-run, and ends on Node's result", async () => {
    const stale = enter("ROLLING", contract, curve, model, "Paths", 250000);
    const first = rowsOf(await stale.until());
    expect(first.Status).toBe("running");
    await stale.until((state) => rowsOf(state).Paths > first.Paths);

    // Excel may make the new call before it cancels the old.
    const changed = curve.map((row) => (row[0] === "2024-05" ? [row[0], 2.5] : row));
    const args = [contract, changed, model, ...SHORT, "Paths", 300];
    const fresh = enter("ROLLING", ...args);
    stale.cancel();
    const result = rowsOf(await fresh.until(isDone));
    expect(result.Paths).toBe(300);
    expect(result.Value).toBeCloseTo(Object.fromEntries(await STORAGE.ROLLING(...args)).Value, 6);

    const shown = stale.shown.length;
    await enter("TIMEVALUE", ...args, "Method", "rolling").until();
    expect(stale.shown).toHaveLength(shown);
  });

  test("stops a cancelled run: an equal call starts again from its first paths", async () => {
    const args = [contract, curve, model, "Paths", 250000, "Seed", 7];
    const cell = enter("ROLLING", ...args);
    const first = rowsOf(await cell.until());
    const later = rowsOf(await cell.until((state) => rowsOf(state).Paths > 4 * first.Paths + 200));
    cell.cancel();
    const again = enter("ROLLING", ...args);
    expect(rowsOf(await again.until()).Paths).toBeLessThan(later.Paths);
    again.cancel();
  });

  test("honours a cancel that comes at once", async () => {
    const args = [contract, curve, model, "Accuracy", "fine"];
    const cell = enter("VALUE", ...args);
    cell.cancel();
    // Had the cancel been missed, both cells would get this result together.
    await enter("VALUE", ...args).until();
    expect(cell.shown).toEqual([]);
  });
}

/** The bundle is minified, and Node's build is not. */
export function givesNodesResults(enter) {
  test.concurrent.each(FUNCTION_IDS)("gives Node's result for the sample of %s", async (id) => {
    const { args } = await sampleCall(id);
    const isFinal = ({ value }) => ![value].flat(2).some((cell) => cell === "running" || cell === "…");
    const near = (cell) => (typeof cell === "number" ? expect.closeTo(cell, 6 - Math.log10(1 + Math.abs(cell))) : cell);
    const expected = [await STORAGE[id](...args)].flat(2).map(near);
    expect([(await enter(id, ...args).until(isFinal)).value].flat(2)).toEqual(expected);
  });
}
