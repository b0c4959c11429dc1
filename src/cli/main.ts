#!/usr/bin/env node
import { CommanderError } from "commander";
import { InputError } from "../core/errors";
import { program } from "./program";

const REFUSED = 2;

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

program()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : REFUSED;
      return;
    }
    console.error(error instanceof InputError ? error.message : error);
    process.exitCode = error instanceof InputError ? REFUSED : 1;
  });
