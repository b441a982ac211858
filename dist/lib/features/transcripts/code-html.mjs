import { html } from "../../text/html.mjs";
import { assetsAt } from "../../assets/load.mjs";

// src/features/transcripts/assets.ts
const asset = assetsAt({
	"transcript.css": "src/features/transcripts/page.css",
	"transcript.js": "src/features/transcripts/page.js",
	"transcript-theme.css": "src/features/transcripts/theme.css",
	"transcript-message.css": "src/features/transcripts/message.css",
	"transcript-archive.css": "src/features/transcripts/archive.css",
	"transcript-colour.js": "src/features/transcripts/colour.js",
	highlight: "node_modules/@highlightjs/cdn-assets/highlight.min.js"
});
const assetText = (...names) => names.map((name) => new TextDecoder().decode(asset(name)).replaceAll("\r", "")).join("\n");

// src/features/transcripts/code-html.ts
/** Some grammars take quadratic time, so longer code, and code with longer lines, stays plain. */
const MAX = {
	characters: 2e4,
	line: 400
};
/** The page colours a block when it comes into view. Most never do, and colouring is most of the work. */
function codeHtml(text, language = "") {
	const isColoured = /^[a-z]+$/i.test(language) && text.length <= MAX.characters && text.split("\n").every((line) => line.length <= MAX.line);
	return html`<div class="code"><pre tabindex="0"><code${isColoured && html` data-language="${language}"`}>${text}</code></pre></div>`;
}
/** What a page with this body adds to its script. */
const colouringFor = ({ markup }) => markup.includes("<code data-language=") ? `\n${assetText("highlight", "transcript-colour.js")}` : "";

export { assetText, codeHtml, colouringFor };
