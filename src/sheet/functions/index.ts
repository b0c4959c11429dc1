import { INTRINSIC, SCHEDULE, TRIGGER } from "./plan";
import { ROLLING, TIMEVALUE, VALUE } from "./value";

export const FUNCTIONS = { INTRINSIC, TRIGGER, SCHEDULE, VALUE, TIMEVALUE, ROLLING };

export type FunctionId = keyof typeof FUNCTIONS;

export const FUNCTION_IDS = Object.keys(FUNCTIONS) as FunctionId[];
