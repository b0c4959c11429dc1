import { NOT_NEGATIVE, type Rule } from "../../errors";
import { numberTerm, type RowOf } from "../../term";

/** A store in a battery's words. Each may change by date. */
export interface BatteryTerms {
  /** The most that may be bought or sold per hour, at the grid connection. Where a rate applies too, the lower binds. */
  readonly power?: number;
  readonly chargePower?: number;
  readonly dischargePower?: number;
  /** In place of the two fuels. Its square root applies each way. */
  readonly roundTripEfficiency?: number;
  /** In place of `injectionFuel`: the share of what is bought that is stored. */
  readonly chargeEfficiency?: number;
  /** In place of `withdrawalFuel`: the share of what is withdrawn that is sold. */
  readonly dischargeEfficiency?: number;
}

const EFFICIENCY: Rule = {
  holds: (share) => share > 0 && share <= 1,
  demand: "above 0 and at most 1, such as 0.88 or 88%",
};

const power = (label: string, help: string, synonyms: string): RowOf<"number"> =>
  numberTerm(label, "none", help, { rule: NOT_NEGATIVE, measure: "power", dated: true, isSpecialist: true, synonyms });
const efficiency = (label: string, help: string, synonyms: string): RowOf<"number"> =>
  numberTerm(label, "1", help, { rule: EFFICIENCY, measure: "efficiency", dated: true, isSpecialist: true, synonyms });

export const BATTERY_TERMS = {
  power: power(
    "Power",
    "Most bought or sold per hour at the grid connection, in place of the rates.",
    "max power, rated power, power rating, power capacity",
  ),
  chargePower: power(
    "Charge power",
    "Most bought per hour.",
    "charging power, max charge power, max charging power, import limit",
  ),
  dischargePower: power(
    "Discharge power",
    "Most sold per hour.",
    "discharging power, max discharge power, max discharging power, export limit",
  ),
  roundTripEfficiency: efficiency(
    "Round-trip efficiency",
    "In place of the fuels. Its square root applies each way.",
    "rte, cycle efficiency",
  ),
  chargeEfficiency: efficiency("Charge efficiency", "Share of what is bought that is stored.", "charging efficiency"),
  dischargeEfficiency: efficiency(
    "Discharge efficiency",
    "Share of what is withdrawn that is sold.",
    "discharging efficiency",
  ),
};
