import { ENGINE_FORMULA_PLUGIN_CONFIG_KEY } from "@univerjs/preset-sheets-core";
import { IConfigService } from "@univerjs/presets";
import type { Spreadsheet } from "../spreadsheet";

/**
 * Univer pauses within a calculation, and then writes its results over whatever was deleted or moved in the pause.
 * Under a stream that is a matter of time. It pauses whenever `formulas done % intervalCount` is 0, the start
 * included, so only an interval that is no number prevents it. The long work is the workers' in any case.
 */
export function calculateAtOneGo({ services }: Spreadsheet): void {
  services.get(IConfigService).setConfig(ENGINE_FORMULA_PLUGIN_CONFIG_KEY, { intervalCount: "never" }, { merge: true });
}
