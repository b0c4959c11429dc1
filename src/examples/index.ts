import { battery } from "./battery";
import { ratchetedCavern } from "./cavern";
import type { Example } from "./example";
import { papersExample } from "./paper";
import { seasonalStorage } from "./seasonal";
import { swing } from "./swing";

export { addressOf, type Area, areaOf, cellAddress, positionsIn } from "./area";
export type { Example, ExampleCell, ExampleChart, Format, Series } from "./example";
export { freeSheetName } from "./sheetName";

export const EXAMPLES: readonly Example[] = [seasonalStorage(), ratchetedCavern(), swing(), battery(), papersExample()];
