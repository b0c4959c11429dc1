// Each test file loads the product afresh, and V8 would spend as long optimising it again as the tests take to run it.
// With larger budgets it optimises only the hot loops.
import { setFlagsFromString } from "node:v8";

setFlagsFromString("--wasm-tiering-budget=50000000");
// Later versions lack this flag.
if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1000000");
