// The style of the page. It has no text of the model in it.

export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fff; --ink: #1c2126; --faint: #59636e; --rule: #ccd3da; --panel: #f3f5f7;
  --good: #116329; --bad: #b3261e; --lit: #0550ae; --glow: #dcebff; --warn: #7d4e00; --flush: #ffe4e0;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #14181d; --ink: #e4e9ee; --faint: #a0abb7; --rule: #3d4650; --panel: #1e242b;
    --good: #6fdd8b; --bad: #ff9b93; --lit: #8cc2ff; --glow: #1b3554; --warn: #f0c05a; --flush: #4a2320;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0 auto; max-width: 100rem; padding: 1rem; background: var(--paper); color: var(--ink); font: 1rem/1.45 system-ui, sans-serif; }
h1, h2, p, li, summary, figcaption, pre { overflow-wrap: break-word; }
h1 { font-size: 1.5rem; }
h2 { font-size: 1.2rem; margin-top: 2rem; }
h3 { font-size: 1rem; margin: 0.5rem 0; }
p, li { max-width: 55rem; }
a { color: var(--lit); }
code, pre, output, .steps, .timeline { font-family: ui-monospace, monospace; font-size: 0.85rem; }
td code { font-size: 0.9em; }
pre { background: var(--panel); padding: 0.5rem; margin: 0.3rem 0; white-space: pre-wrap; }
table { border-collapse: collapse; }
th, td { padding: 0.3rem 0.5rem; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
.scroll { overflow: auto; position: relative; }
.verdicts { margin-bottom: 1rem; }
.name { white-space: nowrap; }
small, .place, .same { color: var(--faint); }
small { display: block; font-size: 0.8rem; }
.good, .named { color: var(--good); }
.masked, .noticed, .confused { color: var(--warn); }
.bad, .mark, .hidden, .faulty { color: var(--bad); }
.normal { color: var(--lit); }
.mark { display: block; font-family: system-ui, sans-serif; }
.unseen { font-style: italic; }
.summary { display: flex; flex-wrap: wrap; gap: 0 3rem; }
.summary > section { flex: 1 1 28rem; min-width: 0; }
.confusion th, .confusion td { padding: 0.1rem 0.4rem; font-size: 0.85rem; border: 1px solid var(--rule); white-space: nowrap; }
.confusion thead th { vertical-align: bottom; }
.confusion thead span { writing-mode: vertical-rl; transform: rotate(180deg); }
.confusion td { text-align: center; }
.confusion .self { background: var(--panel); }
summary { cursor: pointer; padding: 0.4rem 0; }
.story { border-top: 1px solid var(--rule); }
.story[open] > summary { font-weight: bold; }
.controls { position: sticky; top: 0; z-index: 3; padding: 0.4rem 0; background: var(--paper); }
.controls p { margin: 0.4rem 0 0; max-width: none; }
button { font: inherit; padding: 0.35rem 0.8rem; border: 1px solid var(--faint); border-radius: 0.3rem; background: var(--panel); color: inherit; cursor: pointer; }
button[aria-disabled="true"] { opacity: 0.5; cursor: default; }
:focus-visible { outline: 3px solid var(--lit); outline-offset: 2px; }
.timeline { margin: 0.5rem 0 1rem; white-space: nowrap; font-size: 0.8rem; }
.timeline th, .timeline td { padding: 0.05rem 0.4rem; border: 1px solid var(--rule); }
.timeline th[scope="row"] { position: sticky; left: 0; z-index: 1; background: var(--paper); }
.timeline td a { display: block; color: inherit; text-decoration: none; }
.timeline td a:hover { text-decoration: underline; }
.timeline td a span { position: sticky; left: var(--lane-names, 0); }
.timeline .differs { background: var(--flush); }
.timeline .now { box-shadow: inset 0 -3px var(--lit); }
.timeline .lap { border-left: 3px double var(--ink); }
.runs { display: grid; gap: 1rem; grid-template-columns: minmax(0, 1fr); align-items: start; }
.steps { --gap: 1rem; table-layout: fixed; width: 100%; min-width: calc(5ch + var(--seen) + 2 * var(--gap) + var(--runs) * (var(--name) + var(--gap))); }
.steps details { overflow-x: auto; }
.steps thead th { position: sticky; top: 0; background: var(--paper); }
.steps thead th:first-child { width: calc(5ch + var(--gap)); }
.steps thead .symbol { width: calc(var(--seen) + var(--gap) + 1px); }
.runs, .steps tr { scroll-margin: 8rem 0 1rem; }
.symbol, .loop th[colspan] { background: var(--panel); }
.loop { border-left: 3px double var(--faint); }
.aside td { color: var(--faint); }
.fold td { color: var(--faint); font-family: system-ui, sans-serif; text-align: center; }
.fold button { padding: 0 0.6rem; }
.live tr[data-moves] { cursor: pointer; }
tr[aria-current] > *, tr:target > * { background: var(--glow); }
.live tr:target:not([aria-current]) > * { background: none; }
tr[aria-current] > th::before { content: "▶"; }
.figures { display: flex; flex-wrap: wrap; gap: 0.5rem; align-items: start; }
figure { margin: 0; max-width: 100%; padding: 0.3rem 0.5rem; border: 1px solid var(--rule); border-radius: 0.3rem; }
figure > div { overflow-x: auto; }
figcaption { position: sticky; top: 0; font-weight: bold; background: var(--paper); }
td summary { padding: 0; color: var(--faint); }
figcaption span { font-weight: normal; margin-left: 0.6rem; }
svg { display: block; }
svg .graph > polygon { fill: none; }
svg text { fill: var(--ink); font-family: Helvetica, Arial, sans-serif; }
svg .node > path { fill: var(--paper); }
svg .node > :not(text), svg .edge > :not(text) { stroke: var(--faint); }
svg .edge polygon, svg .node ellipse { fill: var(--faint); }
svg .in-faulty > :not(text) { stroke: var(--bad); stroke-width: 4; }
svg .in-normal > :not(text) { stroke: var(--lit); stroke-width: 2.5; }
svg .in-faulty.in-normal > :not(text) { stroke: var(--ink); stroke-width: 4; }
svg .node.in-faulty > path { fill: var(--flush); }
svg .node.in-normal > path { fill: var(--glow); }
svg .node.in-faulty.in-normal > path { fill: var(--panel); }
.source { background: var(--panel); padding: 0.5rem 0.5rem 0.5rem 4.5rem; font: 0.875rem/1.45 ui-monospace, monospace; }
.source li { max-width: none; white-space: pre-wrap; }
.source li::marker { color: var(--faint); }
.source li:target { outline: 2px solid var(--lit); }
@media (min-width: 70rem) {
  .live .runs { grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); }
  .live .runs > .scroll { max-height: max(20rem, calc(100vh - 8rem - var(--timeline, 0px))); }
}
@media (max-width: 30rem) {
  body { padding: 0.5rem; }
  th, td { padding: 0.3rem 0.2rem; }
  .steps { --gap: 0.4rem; }
  table, .steps, small, .timeline { font-size: 0.7rem; }
}
`;
