import { battery } from "./battery";
import { ratchetedCavern } from "./cavern";
import { dayOnTheDesk } from "./desk";
import type { Example } from "./example";
import { indexedSwing } from "./indexedSwing";
import { papersExample } from "./paper";
import { pipelineStorage } from "./pipeline";
import { seasonalStorage } from "./seasonal";
import { swing } from "./swing";

export { addressOf, type Area, areaOf, cellAddress, positionsIn, rowsIn } from "./area";
export type { DropDown, Example, ExampleCell, ExampleChart, Format, Series } from "./example";
export { freeSheetName, LONGEST_SHEET_NAME } from "./sheetName";
export { TEMPLATES } from "./templates";

export const EXAMPLES: readonly Example[] = [
  seasonalStorage(),
  ratchetedCavern(),
  pipelineStorage(),
  swing(),
  indexedSwing(),
  battery(),
  dayOnTheDesk(),
  papersExample(),
];
