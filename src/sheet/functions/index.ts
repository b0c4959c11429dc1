import { CHECK } from "./check";
import { INTRINSIC, SCHEDULE, SHADOW, TRIGGER } from "./plan";
import { ROLLING, TIMEVALUE, VALUE } from "./value";

export const FUNCTIONS = { INTRINSIC, TRIGGER, SCHEDULE, SHADOW, CHECK, VALUE, TIMEVALUE, ROLLING };

export type FunctionId = keyof typeof FUNCTIONS;

export const FUNCTION_IDS = Object.keys(FUNCTIONS) as FunctionId[];
