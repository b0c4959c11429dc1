// The formulas that have a target, each as its function and arguments.
const cases = require("./cases");

const { contract, curve, model } = cases;
const TWO_FACTORS = ["Long-term volatility", 0.3];
const MONTHLY_LIMIT = ["Max withdrawn per month", 250000];
const JUMPS = ["Jump rate", 4, "Jump size", 0.3, "Jump reversion", 150];
const twenty = (first, step) => Array.from({ length: 20 }, (_, k) => [first + k * step]);

module.exports = {
  TWO_FACTORS,
  MONTHLY_LIMIT,
  JUMPS,
  triggerTimes: ["TIMEVALUE", contract, curve, model, "Method", "triggertimes"],
  greeks: ["GREEKS", contract, curve, model],
  greeksTwoFactors: ["GREEKS", contract, curve, model, ...TWO_FACTORS],
  cycleLimit: ["TIMEVALUE", contract, curve, model, "Max cycles", 1.1],
  rollingStepRatchets: ["ROLLING", cases.stepRatchets, curve, model],
  intrinsicMonthlyLimit: ["INTRINSIC", contract, curve, ...MONTHLY_LIMIT],
  monthlyLimit: ["TIMEVALUE", contract, curve, model, ...MONTHLY_LIMIT],
  jumps: ["TIMEVALUE", contract, curve, model, ...JUMPS],
  jumpSwing: ["VALUE", ...cases.jumpSwingCase()],
  intrinsic: ["INTRINSIC", contract, curve],
  linearRatchets: ["INTRINSIC", cases.linearRatchets, curve],
  stepRatchets: ["INTRINSIC", cases.stepRatchets, curve],
  analytic: ["TIMEVALUE", contract, curve, model, "Method", "analytic"],
  optimal: ["TIMEVALUE", contract, curve, model],
  twoFactors: ["TIMEVALUE", contract, curve, model, ...TWO_FACTORS],
  quantLib: ["VALUE", ...cases.quantLibCase()],
  rolling: ["ROLLING", contract, curve, model, "Target error", 0.005],
  rollingTwoFactors: ["ROLLING", contract, curve, model, ...TWO_FACTORS, "Paths", 10000],
  lsmc: ["LSMC", ...cases.threeFactorCase(), "Target error", 0.008],
  grid: [
    "GRID",
    "timevalue",
    contract,
    curve,
    model,
    "Capacity",
    twenty(525000, 50000),
    "Volatility",
    twenty(0.425, 0.05),
  ],
};
