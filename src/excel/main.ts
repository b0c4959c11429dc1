// The functions come before this in the bundle: see src/generate/excelStubs.ts.

/** The pane and its charts are a file of their own, so that the functions neither wait for them nor fail with them. */
async function startPane(): Promise<void> {
  const container = document.getElementById("pane");
  if (!container) return;
  try {
    const { showPane } = await import(/* webpackChunkName: "pane" */ "./pane/show");
    showPane(container);
  } catch (error) {
    const message = document.createElement("p");
    message.textContent = `The pane could not start. Check the connection, and restart Excel. ${String(error)}`;
    container.replaceChildren(message);
  }
}

// Office shows an add-in as failed unless its page reports in. A page opened outside Office has no such object.
if (typeof Office !== "undefined") {
  void Office.onReady?.(({ host }) => {
    if (host) void startPane();
  });
}
