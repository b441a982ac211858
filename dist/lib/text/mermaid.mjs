import { inline } from "../start.mjs";

// src/text/mermaid.ts
/** Mermaid's own defaults, which GitHub keeps: past either it draws an error instead of the graph. */
const MAX_EDGES = 500;
const MAX_CHARACTERS = 5e4;
const SHAPES = {
	box: ["[", "]"],
	round: ["([", "])"],
	hexagon: ["{{", "}}"],
	slanted: ["[/", "/]"]
};
/** Anything that could be syntax, markup or an icon's name is written as a character code. */
function label(text) {
	const characters = [...inline(text)];
	return (characters.length > 60 ? `${characters.slice(0, 59).join("")}\u2026` : characters.join("")).replace(/[^\p{L}\p{N} .,/+=^\u2026\u2192_-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[-+]|(?<=^\d+)\.|(?<=direction) |(?<=www)\./gu, (char) => `#${char.codePointAt(0)};`);
}
/** The diagram's text, and how many boxes had to be left out to keep within the limits. */
function mermaid({ boxes, edges, styles }, { most = 150, characters = MAX_CHARACTERS } = {}) {
	for (let count = Math.min(boxes.length, most);; count = Math.floor(count * .8)) {
		const shown = boxes.slice(0, count);
		const ids = new Map(shown.map(({ key }, index) => [key, `s${index}`]));
		const links = edges.filter(({ from, to }) => ids.has(from) && ids.has(to));
		const used = new Set(shown.map(({ style }) => style));
		const text = [
			"flowchart LR",
			...shown.map(({ key, lines, shape = "box", style }) => {
				const [open, close] = SHAPES[shape];
				return `  ${ids.get(key)}${open}"${lines.map(label).join("<br>") || " "}"${close}${style && styles[style] ? `:::${style}` : ""}`;
			}),
			...links.map(({ from, to, dotted }) => `  ${ids.get(from)} ${dotted ? "-.->" : "-->"} ${ids.get(to)}`),
			...Object.entries(styles).flatMap(([name, style]) => used.has(name) ? [`  classDef ${name} ${style}`] : [])
		].join("\n");
		if (count === 0 || links.length < MAX_EDGES && text.length < characters) return {
			text,
			leftOut: boxes.length - count
		};
	}
}

export { mermaid };
