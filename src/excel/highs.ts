// Importing this gives the page or the worker its solver. Script and binary are files of their own beside the bundle.
import { provideHighs } from "../core/lp/highs";

provideHighs(async () => {
  try {
    const { default: load } = await import(/* webpackChunkName: "highs" */ "highs");
    return await load();
  } catch (cause) {
    throw new Error("The HiGHS solver could not be loaded from the add-in's own site. Reload, and recalculate.", {
      cause,
    });
  }
});
