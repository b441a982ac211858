import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { kernelOf } from "./languages/table.mjs";
import { MAX_PARSED_LENGTH } from "./definitions.mjs";
import { lineFinder } from "./text.mjs";

// src/features/reading/cells.ts
/** The chunks that knitr and Quarto run: ```{r}, and not ```r, which only shows code. */
function fencedCells(text) {
	const cells = [];
	let open;
	for (const [at, line] of text.split(/\r?\n/).entries()) {
		const [, indent = "", fence, rest = ""] = /^([\t >]*)(`{3,}|~{3,})(.*)/.exec(line) ?? [];
		if (!open) {
			if (fence === void 0 || rest.includes("```")) continue;
			open = {
				fence,
				indent,
				cell: {
					kernel: /^\s*\{(\w+)[\s,}]/.exec(rest)?.[1] ?? "",
					lines: []
				}
			};
			cells.push(open.cell);
		} else if (fence?.startsWith(open.fence) && rest.trim() === "") open = void 0;
		else open.cell.lines.push({
			text: line.startsWith(open.indent) ? line.slice(open.indent.length) : line,
			line: at + 1
		});
	}
	return cells;
}
async function jupyterCells(text) {
	const { findNodeAtLocation, parseTree } = await importFile("../../../vendor/jsonc-parser.mjs");
	const errors = [];
	const root = parseTree(text, errors);
	if (!root || errors.length > 0) return [];
	const at = (node, ...path) => findNodeAtLocation(node, path);
	const named = at(root, "metadata", "kernelspec", "language") ?? at(root, "metadata", "language_info", "name");
	const lineAt = lineFinder(text);
	return (at(root, "cells")?.children ?? []).flatMap((cell) => {
		const source = at(cell, "source");
		if (at(cell, "cell_type")?.value !== "code" || !source) return [];
		const lines = [];
		let isOpen = false;
		for (const { value, offset } of source.children ?? [source]) for (const piece of String(value).split(/(?<=\n)/)) {
			const [last, own] = [lines.at(-1), piece.replace(/\r?\n$/, "")];
			if (isOpen && last) last.text += own;
			else lines.push({
				text: own,
				line: lineAt(offset)
			});
			isOpen = own === piece;
		}
		const magic = /^%%(\w+)/.exec(lines[0]?.text ?? "")?.[1];
		const kernel = magic && !/^(?:time|timeit|capture|prun)$/.test(magic) ? magic : String(named?.value ?? "python");
		const command = (line) => line.replace(/^(\s*(?:[\w, ]+= *)?)((?:%%?[a-zA-Z]|![\w./]).*)/, (_, head, rest) => `${head}_(${JSON.stringify(rest)})`);
		const isPython = /python/i.test(kernel);
		const code = magic ? lines.slice(1) : lines;
		return [{
			kernel,
			lines: isPython ? code.map((each) => ({
				...each,
				text: command(each.text)
			})) : code
		}];
	});
}
/** A file's code: all of it, or for a notebook the cells of each language. No two of them share an offset. */
async function codeIn(language, text) {
	if (!language.cells) return [{
		language,
		text,
		fileLine: (line) => line
	}];
	if (text.length > MAX_PARSED_LENGTH * 10) return [];
	const lines = (language.cells === "json" ? await jupyterCells(text) : fencedCells(text)).flatMap(({ kernel, lines: own }) => {
		const target = kernelOf(kernel);
		return target ? [...own, {
			text: "",
			line: own.at(-1)?.line ?? 1
		}].map((each) => ({
			...each,
			target
		})) : [];
	});
	return [...new Set(lines.map(({ target }) => target))].map((target) => ({
		language: target,
		text: lines.map((each) => each.target === target ? each.text : " ".repeat(each.text.length)).join("\n"),
		fileLine: (line) => (lines[line - 1] ?? lines.at(-1))?.line ?? line
	}));
}

export { codeIn };
