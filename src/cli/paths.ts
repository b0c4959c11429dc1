import { join } from "node:path";

/** This file runs from dist/node/cli. */
export const PACKAGE_ROOT = join(__dirname, "..", "..", "..");

export const ADD_IN_FOLDER = join(PACKAGE_ROOT, "dist", "add-in");
