// What the playground adds to the style of the report page.

export const PLAYGROUND_STYLE = `
:root { --word: #8250df; }
@media (prefers-color-scheme: dark) { :root { --word: #d2a8ff; } }
body { max-width: none; height: 100dvh; padding: 0; display: flex; flex-direction: column; }
header, #notice { display: flex; flex-wrap: wrap; gap: 0.4rem 1.2rem; align-items: center; padding: 0.5rem 1rem; border-bottom: 1px solid var(--rule); }
header h1 { margin: 0 auto 0 0; font-size: 1.1rem; }
header, nav, #notice, .view button { font-size: 0.9rem; }
select, input { font: inherit; max-width: 100%; padding: 0.35rem; border: 1px solid var(--faint); border-radius: 0.3rem; background: var(--paper); color: inherit; }
#examples { max-width: 14rem; }
button:disabled { opacity: 0.5; cursor: default; }
#notice { background: var(--glow); }
#notice span { flex: 1 1 16rem; max-height: 8rem; overflow: auto; white-space: pre-wrap; }
#notice input { flex: 2 1 16rem; }
main { flex: 1; min-height: 0; display: grid; grid-template-columns: minmax(0, 5fr) minmax(0, 7fr); }
.pane { display: flex; flex-direction: column; min-height: 0; }
.pane + .pane { border-left: 1px solid var(--rule); }
nav { display: flex; flex: none; align-items: center; overflow-x: auto; white-space: nowrap; border-bottom: 1px solid var(--rule); background: var(--panel); }
nav button { border: 0; border-radius: 0; padding: 0.45rem 0.9rem; outline-offset: -3px; }
nav button[aria-pressed="true"] { background: var(--paper); box-shadow: inset 0 -2px var(--lit); }
#status { margin-left: auto; padding: 0 0.9rem; overflow: hidden; text-overflow: ellipsis; color: var(--faint); }
#editor, .view { flex: 1; min-height: 0; overflow: auto; }
.view { padding: 0 1rem 2rem; container-type: inline-size; }
.view h2 { margin-top: 1.2rem; }
.view [inert] { opacity: 0.45; transition: opacity 0.2s 0.4s; }
#failure { margin-top: 1rem; border-left: 3px solid var(--bad); }
#report li { margin-bottom: 0.6rem; }
[data-offer] { padding: 0.1rem 0.7rem; border-color: var(--lit); color: var(--lit); }
.live .runs { grid-template-columns: minmax(0, 1fr); }
@container (min-width: 60rem) { .live .runs { grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); } }
#situation .summary { gap: 0 1.5rem; }
#situation .summary > section { flex-basis: 18rem; }
#play > p { position: sticky; top: 0; z-index: 2; max-width: none; margin: 0; padding: 0.7rem 0 0.4rem; background: var(--paper); }
#situation p { margin: 0.5rem 0; font-size: 0.9rem; }
#situation h3 { margin-top: 1rem; }
.moves { display: flex; flex-wrap: wrap; gap: 0.4rem; max-height: 8.5rem; padding: 0.3rem; margin: -0.3rem; overflow: auto; }
.seen code { display: inline-block; margin-top: 0.2rem; padding: 0 0.3rem; border: 1px solid var(--rule); border-radius: 0.3rem; background: var(--panel); }
#situation .moves button { max-width: 100%; padding: 0.1rem 0.5rem; font-size: 0.85rem; line-height: 1.3; text-align: left; overflow-wrap: anywhere; }
.moves button.bad { border-color: var(--bad); }
.statuses, .history { font-size: 0.85rem; }
.statuses th, .statuses td { padding-block: 0.15rem; }
.statuses .bad { background: var(--flush); font-weight: bold; }
#editor .cm-editor { height: 100%; font-size: 0.85rem; outline-offset: -1px; }
#editor .cm-scroller { font-family: ui-monospace, monospace; }
#editor .cm-content { caret-color: var(--ink); }
#editor :is(.cm-gutters, .cm-tooltip, .cm-panels) { background: var(--panel); color: var(--ink); border-color: var(--rule); }
#editor .cm-gutters, #editor .comment { color: var(--faint); }
#editor :is(.cm-button, .cm-textfield) { background: var(--paper); }
#editor .cm-tooltip-autocomplete [aria-selected] { background: var(--glow); color: var(--ink); }
#editor .cm-tooltip-lint { max-width: min(36rem, 90vw); }
#editor :is(.keyword, .storage, .support) { color: var(--word); }
#editor .operator { color: var(--faint); }
#editor .temporal { color: var(--bad); }
#editor .entity { color: var(--lit); }
#editor .string { color: var(--good); }
#editor .constant { color: var(--warn); }
@media (max-width: 55rem) {
  body { height: auto; }
  header, #notice, .view { padding-inline: 0.5rem; }
  main { display: block; }
  #editor { flex: none; height: 45dvh; }
  .view { overflow: visible; }
  .pane + .pane { border-left: 0; border-top: 1px solid var(--rule); }
}
`;
