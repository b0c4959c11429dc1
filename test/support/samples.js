import { FUNCTION_ENTRIES } from "../../src/examples/catalogue";
import { readCall } from "../../src/pane/call";
import { contract, curve, model } from "./henryHub";

const day = (k) => 45323 + k;
const wave = (k, speed) => 0.05 * Math.sin(speed * k * k);

/** Six weeks across the turn of a month, which every engine values in moments. */
export const SAMPLE_RANGES = {
  Contract: Object.entries({ ...Object.fromEntries(contract), End: "2024-05-12", Capacity: 60000 }),
  Curve: curve,
  Model: model,
  History: [
    ["Trade date", "2024-04", "2024-05", "2024-06", "2023-05"],
    ...Array.from({ length: 20 }, (_, k) => [day(k - 305), null, null, null, 2 + wave(k, 1)]),
    ...Array.from({ length: 61 }, (_, k) => [
      day(k),
      1.8 + wave(k, 1),
      2 + wave(k, 1) / 2 + wave(k, 2) / 4,
      2.2 + wave(k, 1) / 4,
      null,
    ]),
  ],
};

/** The sample formula of each function in the reference, as a call on small ranges. */
export function sampleCall(id) {
  const { sample } = FUNCTION_ENTRIES.find((entry) => entry.id === id);
  return readCall(sample, { read: ({ target }) => SAMPLE_RANGES[target] });
}
