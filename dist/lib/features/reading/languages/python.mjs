import { child, children, field, fields, token, unescapeQuotes } from "./language.mjs";

// src/features/reading/languages/python.ts
const block = (kind) => (node) => ({
	kind,
	name: field(node, "name"),
	body: token(node, ":")
});
/** `a = b = 1` is one statement that defines both names. */
function assignment(node) {
	if (node.parent?.type === "assignment") return [];
	const names = [];
	let body = node;
	for (; body?.type === "assignment"; body = field(body, "right")) {
		const left = field(body, "left");
		if (left?.type === "identifier") names.push(left);
		else if (left?.type.endsWith("pattern_list")) names.push(...children(left, "identifier"));
	}
	return names.map((name) => ({
		kind: /^[A-Z_\d]+$/.test(name.text) ? "const" : "var",
		name,
		body
	}));
}
function fromImport(node) {
	const module = field(node, "module_name")?.text ?? "";
	const names = fields(node, "name").map((name) => (field(name, "name") ?? name).text);
	return names.length === 0 ? [module] : names.map((name) => `${module}::${name}`);
}
/** Places that hold one whole expression, which formatters put in parentheses when it spans lines. */
const WHOLE = /^(?:(?:return|if|while|assert)_statement|elif_clause|(?:augmented_)?assignment|keyword_argument|(?:typed_)?default_parameter|pair|type)$/;
/** A docstring's words. In its examples, the indent after a prompt is code. */
function docWords(doc) {
	const counted = (_, prompt, indent) => `${prompt}${indent.length} `;
	return (doc.includes(">>>") ? doc.replace(/^[ \t]*(>>>|\.\.\.)( +)/gm, counted) : doc).trim().replace(/\s+/g, " ");
}
function respell(node) {
	const { type, text, parent, children: inner } = node;
	if (type === "line_continuation") return [];
	if (type === "parenthesized_expression" && WHOLE.test(parent?.type ?? "")) return inner.slice(1, -1);
	if (type !== "string") return void 0;
	const [opening = "", letters = "", quote = ""] = /^([A-Za-z]*)("""|'''|"|')/.exec(text) ?? [];
	const prefix = letters.toLowerCase().replace("u", "");
	const content = text.slice(opening.length, -quote.length);
	const first = parent?.parent?.children.find((each) => each.type !== "comment");
	const isDocstring = parent?.children.length === 1 && first === parent && /_definition$/.test(parent.parent?.parent?.type ?? "");
	const value = prefix.includes("r") ? content : unescapeQuotes(content);
	return [`${prefix}"${isDocstring ? docWords(value) : value}"`];
}
const PYTHON = {
	name: "Python",
	grammar: "python",
	extensions: [
		"py",
		"pyi",
		"pyw"
	],
	definitions: {
		function_definition: block("fn"),
		class_definition: block("class"),
		assignment,
		type_alias_statement: (node) => ({
			kind: "type",
			name: node.descendantsOfType("identifier")[0],
			body: null
		})
	},
	mayDefine: /\b(?:def|class|type)\s+\u00A7|^[\w, ]*\u00A7[\w, ]*(?:=(?!=|.*,$)|:(?!.*,$))|= \u00A7 =/,
	wrappers: ["decorated_definition", "expression_statement"],
	calls: {
		call: "function",
		decorator: (node) => child(node, "identifier", "attribute")
	},
	imports: {
		import_statement: (node) => fields(node, "name").map((name) => (field(name, "name") ?? name).text),
		import_from_statement: fromImport
	},
	exported(statements) {
		const lists = statements.filter(({ text }) => /^__all__\b/.test(text));
		return lists.length > 0 ? new Set(lists.flatMap(({ text }) => text.match(/\w+(?=['"])/g) ?? [])) : void 0;
	},
	isPublic: ({ name, inside, exported }) => inside ? /^(?:[^_]|__\w+__$)/.test(name) : exported?.has(name) ?? !name.startsWith("_"),
	docstring(node) {
		const first = children(field(node, "body")).find(({ type }) => type !== "comment");
		return first?.type === "expression_statement" ? child(first, "string") : void 0;
	},
	layout: {
		lists: ["block"],
		semicolons: "optional",
		tuples: [
			"tuple",
			"tuple_pattern",
			"subscript",
			"type_parameter",
			"case_pattern"
		],
		respell
	}
};

export { PYTHON };
