export const PATIENCE_MILLISECONDS = 90_000;

/** Retries an expectation until it holds. */
export async function eventually(expectation) {
  for (const deadline = Date.now() + PATIENCE_MILLISECONDS; ;) {
    try {
      return await expectation();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}
