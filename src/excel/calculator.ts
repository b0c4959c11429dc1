import { Calculator } from "../jobs/calculator";
import { webWorkers } from "./workers";

/** The cells and the pane live in one runtime, and share this. */
export const calculator = new Calculator(webWorkers());
