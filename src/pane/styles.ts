/** After Office's Fluent look. Every rule is confined to the pane, which may share a page with a spreadsheet. */
export const STYLES = `
.so-pane {
  --so-font: "Segoe UI", system-ui, sans-serif;
  --so-back: #fff; --so-raised: #f5f5f5; --so-text: #242424; --so-muted: #616161;
  --so-rule: #e0e0e0; --so-edge: #8a8a8a; --so-accent: #107c41;
  --so-price: #242424; --so-trigger: #ca5010; --so-zone: #f7cdb4; --so-volume: #0f6cbd; --so-band: #cfe4fa;
  --so-good: #f1faf1; --so-warning: #fff4ce; --so-error: #fde7e9;
  display: flex; flex-direction: column; height: 100%;
  background: var(--so-back); color: var(--so-text); font: 14px/20px var(--so-font);
  overflow-wrap: anywhere; color-scheme: light; accent-color: var(--so-accent);
}
[data-theme="dark"] .so-pane {
  --so-back: #292929; --so-raised: #383838; --so-text: #fff; --so-muted: #c7c7c7;
  --so-rule: #525252; --so-edge: #999; --so-accent: #60bd82;
  --so-price: #fff; --so-trigger: #f98845; --so-zone: #7a4526; --so-volume: #62abf5; --so-band: #24476b;
  --so-good: #0b3b0b; --so-warning: #4a3a00; --so-error: #5c1219;
  color-scheme: dark;
}
.so-pane, .so-pane * { box-sizing: border-box; }
.so-pane [hidden] { display: none; }
.so-pane :focus-visible { outline: 2px solid var(--so-text); outline-offset: -2px; }
.so-pane :where(h2, h3, p, ul, dl, dd) { margin: 0; padding: 0; }
.so-pane ul { list-style: none; }
.so-pane h2, .so-pane h3, .so-pane strong { font-size: inherit; font-weight: 600; }
.so-pane h3 { margin: 16px 0 4px; }
.so-pane a { color: var(--so-accent); text-decoration: underline; }
.so-pane code { font: 12px/18px Consolas, ui-monospace, monospace; }
.so-pane button, .so-pane select, .so-pane [type="search"] {
  min-height: 28px; padding: 3px 12px; border: 1px solid var(--so-edge); border-radius: 4px;
  background: var(--so-back); color: inherit; font: inherit; white-space: nowrap;
}
.so-pane button { font-weight: 600; cursor: pointer; }
.so-pane button:hover, .so-pane summary:hover { background: var(--so-raised); }
.so-pane select { padding: 2px 4px; font-size: 12px; }
.so-pane [type="search"] { width: 100%; min-height: 32px; margin-bottom: 8px; }
.so-pane [type="range"], .so-pane progress { display: block; width: 100%; margin: 4px 0; }
.so-pane [type="range"]:focus-visible { outline-offset: 2px; }
.so-pane summary { padding: 8px 0; cursor: pointer; }

.so-pane [role="tablist"] { display: flex; flex: none; padding: 0 6px; border-bottom: 1px solid var(--so-rule); }
.so-pane [role="tab"] {
  position: relative; flex: 0 1 auto; min-width: 0; height: 42px; padding: 0 8px; border: 0;
  color: var(--so-muted); font-size: 13px; font-weight: 400;
}
.so-pane [role="tab"][aria-selected="true"] { color: inherit; font-weight: 600; }
.so-pane [role="tab"][aria-selected="true"]::after {
  content: ""; position: absolute; inset: auto 8px 0; border-top: 3px solid var(--so-accent); border-radius: 2px;
}
.so-pane [role="tabpanel"] { flex: 1; min-height: 0; padding: 14px; overflow-y: auto; }
.so-badge:not(:empty) {
  position: absolute; top: 2px; right: -4px; z-index: 1; min-width: 15px; padding: 0 4px; border-radius: 8px;
  background: var(--so-accent); color: var(--so-back); font-size: 10px; line-height: 15px;
}

.so-row { display: flex; align-items: center; justify-content: space-between; gap: 8px; }
.so-row > h2 { flex: 1 0 auto; }
.so-hint, .so-pane small { color: var(--so-muted); font-size: 12px; line-height: 17px; }
.so-pane small { flex: none; }
.so-pane :not(.so-row) > :is(p, ul, dl) + .so-hint { margin-top: 10px; }
.so-card { margin-top: 10px; padding: 8px 12px 10px; border: 1px solid var(--so-rule); border-radius: 4px; }
.so-card > .so-hint { margin-top: 4px; }
.so-entry { border-bottom: 1px solid var(--so-rule); }
.so-entry summary, .so-entry summary > .so-hint { display: block; }
.so-entry summary::-webkit-details-marker { display: none; }
.so-entry small::after { content: " ▸"; }
.so-entry [open] small::after { content: " ▾"; }
.so-notice {
  margin-top: 8px; padding: 6px 10px; border: 1px solid var(--so-rule); border-radius: 4px;
  background: var(--so-raised); font-size: 12px; line-height: 17px;
}
.so-good { background: var(--so-good); }
.so-warning { background: var(--so-warning); }
.so-error { background: var(--so-error); }

.so-facts { font-size: 12px; line-height: 17px; font-variant-numeric: tabular-nums; }
.so-facts > div { display: flex; flex-wrap: wrap; justify-content: space-between; column-gap: 12px; padding: 2px 0; }
.so-facts dt { color: var(--so-muted); }
.so-entry .so-facts > div { display: block; padding: 0 0 8px 12px; }
.so-legend i { display: inline-block; width: 10px; height: 10px; margin-right: 6px; forced-color-adjust: none; }
.so-plot { position: relative; background: var(--so-back); forced-color-adjust: none; }
.so-pane .so-bars dd + dd { width: 100%; margin: 1px 0 3px; background: var(--so-raised); }
.so-bars i { display: block; min-width: 1px; height: 8px; forced-color-adjust: none; }
.so-choices { margin-top: 8px; }
.so-choices > button { flex: 1; text-transform: capitalize; }
.so-pane .so-further { margin-top: 20px; }
.so-offer, .so-pane section > .so-hint:not(:empty) { margin-top: 10px; }
.so-cursor { position: absolute; border: 1px dashed var(--so-muted); pointer-events: none; }
.so-cursor.so-line { border-width: 0 0 0 1px; }
`;
