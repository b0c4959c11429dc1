import { monthlyVolatilities } from "../../core/model/monthlyVolatilities";
import type { Definition } from "../definition";

export const VOLS: Definition = {
  summary: "The Black volatility that the model gives each month's future, and the scale that fits it to quotes.",
  returns: "The columns Month, Black volatility, Scale. A volatility is blank where no time is left before the month.",
  // Under the normal model a volatility is in price units, and no share.
  kinds: { columns: { Month: "month", "Black volatility": "number", Scale: "number" } },
  example: [],
  parameters: ["contract", "curve", "model"],
  options: [],
  evaluate(inputs) {
    const rows = monthlyVolatilities(inputs.contract, inputs.terms).map(({ day, blackVolatility, scale }) => [
      inputs.writeDate(day),
      blackVolatility ?? "",
      scale,
    ]);
    return { result: [["Month", "Black volatility", "Scale"], ...rows] };
  },
};
