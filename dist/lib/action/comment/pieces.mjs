import { code, fence, unlinked } from "../../text/markdown.mjs";
import { indent, inline } from "../../start.mjs";

// src/action/comment/pieces.ts
const runLink = ({ repo, runId }) => `${repo}/actions/runs/${runId}`;
const cut = (text, most) => text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, "")}\u2026` : text;
const name = (text) => code(cut(text, 200));
const names = (paths) => paths.slice(0, 3).map(name).join(", ") + (paths.length > 3 ? ` and ${paths.length - 3} more` : "");
/** A carriage return would end a line outside the indent, and so the fence. */
const block = (lines, language = "") => fence(cut(lines, 4e3).split(/\r?\n/).map(inline).join("\n"), language);
const sentences = (text) => cut(text, 1e3).split("\n").map(unlinked).join("<br>");
function list(items, most, write) {
	const more = items.length > most ? [`- \u2026 and ${items.length - most} more, left out here. The JSON report has all.`] : [];
	return [...items.slice(0, most).map((item) => `- ${indent(write(item)).trimStart()}`), ...more].join("\n");
}
const section = (title, body) => body && `#### ${title}\n\n${body}`;
const folded = (title, body) => body && `<details><summary>${title}</summary>\n\n${body}\n\n</details>`;

export { block, cut, folded, list, name, names, runLink, section, sentences };
