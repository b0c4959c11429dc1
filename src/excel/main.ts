import "./functions";

// Office shows an add-in as failed unless its page reports in. A page opened outside Office has no such object.
if (typeof Office !== "undefined") void Office.onReady?.();
