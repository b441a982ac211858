import { field } from "./language.mjs";

// src/features/reading/languages/shell.ts
function variable(node) {
	const name = field(node, "name");
	if (name?.type !== "variable_name" || node.parent?.type === "command") return void 0;
	return {
		kind: "var",
		name,
		body: field(node, "value")
	};
}
function sourced(node) {
	if (!/^(?:source|\.)$/.test(field(node, "name")?.text ?? "")) return [];
	const path = field(node, "argument")?.text.replace(/["']/g, "").replace(/^\$.*?[\w)}]\/(?!.*[)}])/, "./");
	return path ? [path] : [];
}
/** Within these, spacing and quotes are what the program is given. */
const WORDS = /^(?:concatenation|variable_assignment|expansion|command_substitution|arithmetic_expansion|file_redirect|c_style_for_statement)$/;
/** A backslash that joins two lines into one word, which the grammar reads as two. */
const JOINS_WORDS = /\S\\\n\S/;
const SHELL = {
	name: "Shell",
	grammar: "bash",
	extensions: ["sh", "bash"],
	definitions: {
		function_definition(node) {
			const name = field(node, "name");
			return {
				kind: "fn",
				name,
				called: name?.text ?? ""
			};
		},
		variable_assignment: variable
	},
	mayDefine: /\u00A7[\w:.-]*\s*\(\s*\)|\bfunction\s+[\w:.-]*\u00A7|\u00A7\+?=/,
	wrappers: ["declaration_command", "redirected_statement"],
	calls: { command: "name" },
	imports: { command: sourced },
	flatNames: true,
	isPublic: ({ name, kind }) => kind === "fn" && !name.startsWith("_"),
	layout: {
		grouping: true,
		semicolons: "optional",
		respell: ({ type, text }) => WORDS.test(type) || type === "command" && JOINS_WORDS.test(text) ? [text] : void 0
	}
};

export { SHELL };
