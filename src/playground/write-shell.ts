import { Html, markup } from "../show/page/html.ts";
import { writeDocument } from "../show/page/write-document.ts";
import type { Design } from "./protocol.ts";
import { PLAYGROUND_STYLE } from "./style.ts";

/** By this, a page that may be replaced is told from someone's own. */
export const GENERATOR = '<meta name="generator" content="ltl-diagnoser playground">';
/** Nothing can be fetched or sent, and no text can become a script. Graphviz is WebAssembly. */
const ALLOWED =
  "script-src 'self' 'wasm-unsafe-eval'; worker-src blob:; img-src data:; base-uri 'none'; form-action 'none'";

/** The page of the playground, which its scripts fill. */
export function writeShell(start: Design | undefined): string {
  const head = markup`${new Html(GENERATOR)}<link rel="icon" href="data:,">`;
  return writeDocument(
    { title: "ltl-diagnoser playground", allowed: ALLOWED, style: PLAYGROUND_STYLE, head },
    markup`<header>
<h1>ltl-diagnoser</h1>
<span><select id="examples" aria-label="Start from"></select> <button id="revert">Revert</button></span>
<span><button id="share">Copy link</button> <button id="save">Save model</button></span>
<span><select id="language" aria-label="Language of the diagnoser"><option value="ts">TypeScript</option><option value="js">JavaScript</option><option value="c">C</option></select> <button id="download">Download diagnoser</button></span>
</header>
<div id="notice" role="alert" hidden><span></span><input readonly aria-label="The link" hidden><button id="offered" hidden></button><button id="dismiss">Close</button></div>
<noscript>The playground needs JavaScript.</noscript>
<main>
<section class="pane" aria-label="The model"><nav id="files" aria-label="Files"></nav><div id="editor" data-start="${start && JSON.stringify(start)}"></div></section>
<section class="pane" aria-label="The answers">
<nav aria-label="Views"><button id="show-verdicts" aria-pressed="true">Verdicts</button><button id="show-play" aria-pressed="false">Play the plant</button><span id="status" role="status"></span></nav>
<div class="view" id="verdicts"><pre id="failure" hidden></pre><div id="report"></div></div>
<div class="view" id="play" hidden><p><button id="restart">Start over</button> <button id="back">Back</button> <button id="wander">Any step without a fault</button></p><div id="situation"></div></div>
</section>
</main>
<script src="report.js"></script>
<script src="playground.js"></script>`,
  );
}
