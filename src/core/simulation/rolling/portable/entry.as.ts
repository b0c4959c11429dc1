// AssemblyScript: one batch of plans and their repair, behind functions of plain numbers. compiledPlans.ts calls them.
import { HeldPlan } from "./heldPlan";
import { unlinked } from "./host";
import { PathCurve } from "./pathCurve";
import { Step, Use } from "./records";
import { PlanRepair } from "./repair";
import { joinBlock } from "./trend";

const uses: Use[] = [];
const steps: Step[] = [];
const plans: HeldPlan[] = [];
/** Three states, and then the gain that they brought. Numbers passed as arguments would be boxed on the way. */
const exchange = new Float64Array(4);
let repair = unlinked<PlanRepair>();
let flows = unlinked<Float64Array>();

/** A step's sale and then its purchase come before the step itself. */
export function addUse(sign: i32, least: f64, volume: f64, factor: f64, offset: f64, tieBreak: f64): void {
  uses.push(new Use(steps.length, sign, least, volume, factor, offset, tieBreak));
}

export function addStep(forward: f64, survival: f64, floor: f64, ceiling: f64): void {
  const purchase = uses.pop();
  steps.push(new Step(uses.pop(), purchase, forward, survival, floor, ceiling));
}

export function addBlock(first: i32, last: i32, isNormal: bool): void {
  joinBlock(steps, first, last, isNormal);
}

/** Returns the address of the future curve's rows. */
export function begin(paths: i32, dust: f64, factors: i32, isNormal: bool, rowsLength: i32): usize {
  const rows = new Float64Array(rowsLength);
  repair = new PlanRepair(steps, new PathCurve(steps, rows, factors, isNormal), dust);
  flows = new Float64Array(steps.length - 1);
  for (let path = 0; path < paths; path++) plans.push(repair.newPlan());
  return rows.dataStart;
}

/** Where `setFlows` reads. */
export function flowsAddress(): usize {
  return flows.dataStart;
}

export function exchangeAddress(): usize {
  return exchange.dataStart;
}

export function setFlows(path: i32, kept: f64): void {
  plans[path].setFlows(kept, flows);
}

export function copyFirst(): void {
  for (let path = 1; path < plans.length; path++) plans[path].copy(plans[0]);
}

export function update(from: i32): void {
  repair.update(from);
}

export function improve(path: i32): void {
  exchange[3] = repair.improve(plans[path], exchange);
}

export function flowAt(path: i32, step: i32): f64 {
  return plans[path].flowAt(step);
}
