import MarkdownIt from "../../../vendor/markdown-it.mjs";
import { html, trusted } from "../../text/html.mjs";
import { callText, plural } from "../../start.mjs";
import { codeHtml } from "./code-html.mjs";
import { inputOf, shown } from "./shown.mjs";

// src/features/transcripts/message-html.ts
/** How much of one block a page shows. */
const MAX_CHARACTERS = 2e5;
const SPEAKERS = {
	user: "User",
	assistant: "Claude",
	tool: "Tool",
	note: "Note"
};
const markdown = new MarkdownIt({ html: false }).disable("image");
for (const rule of ["fence", "code_block"]) markdown.renderer.rules[rule] = (tokens, at) => codeHtml(tokens[at]?.content.trimEnd() ?? "", tokens[at]?.info.trim().split(/\s/)[0]).markup;
const firstLine = (text) => (/\S.*/.exec(text)?.[0] ?? "").replace(/^(.{140}).+/, "$1\u2026");
function titleOf({ role, blocks: [first] }) {
	return role === "user" && first?.type === "text" ? firstLine(shown(first.text, 500)).replace(/^steno command: /, "") : "";
}
const callTitle = ({ name, input }) => firstLine(shown(callText(name, input), 500));
function blockHtml(block, role, most) {
	if (block.type === "call") {
		const { text, language } = inputOf(block, most);
		return html`<details class="tool"><summary>${callTitle(block)}</summary>${codeHtml(text, language)}</details>`;
	}
	const text = shown(block.text, most, block.type === "result" ? block.path : void 0);
	if (block.type === "result") {
		const title = block.isError ? `Error: ${firstLine(text)}` : `Result, ${plural(text.trimEnd().split("\n").length, "line")}`;
		return html`<details class="tool${block.isError && " error"}"><summary>${title}</summary>${codeHtml(text)}</details>`;
	}
	const typed = (piece, index, all) => index % 3 === 2 ? codeHtml(piece, all[index - 1]) : index % 3 === 0 && piece.trim() !== "" && html`<p class="typed">${piece.trim()}</p>`;
	if (role === "user") return html`${text.split(/^```(\w*)\n([\s\S]{0,20000}?)\n```$/m).map(typed)}`;
	const body = trusted(markdown.render(text));
	return block.type === "text" ? body : html`<details class="thinking"><summary>Thinking</summary>${body}</details>`;
}
function messageHtml({ role, time, blocks }, { anchor, nodes = [], most = MAX_CHARACTERS }) {
	const marks = nodes.map((id) => html`<a class="node-id" id="${id}" href="#${id}">${id}</a>`);
	const clock = html`<time datetime="${time}">${time.slice(0, 16).replace("T", " ")}</time>`;
	return html`<article class="message ${role}" id="${anchor}" tabindex="-1"><header><b>${SPEAKERS[role]}</b>${marks}<a class="when" href="#${anchor}">${clock}</a></header><div class="message-content">${blocks.map((block) => blockHtml(block, role, most))}</div></article>\n`;
}

export { SPEAKERS, callTitle, messageHtml, titleOf };
