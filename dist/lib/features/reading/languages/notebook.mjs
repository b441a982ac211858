// src/features/reading/languages/language.ts
const field = (node, name) => node?.childForFieldName(name) ?? void 0;
const fields = (node, name) => node.childrenForFieldName(name).filter((found) => found?.isNamed === true);
const children = (node, ...types) => (node?.namedChildren ?? []).filter((found) => found !== null && (types.length === 0 || types.includes(found.type)));
const child = (node, ...types) => children(node, ...types)[0];
const token = (node, ...types) => node?.children.find((found) => found !== null && types.includes(found.type)) ?? void 0;
const unquote = (node) => node?.text.slice(1, -1);
/** `'a'` and `"a"` as one token, unless the text holds something that only one of them expands. */
function eitherQuote({ text }, expands) {
	return [/^['"]/.test(text) && !expands.test(text) ? `"${text.slice(1, -1)}"` : text];
}
/** A string's content, the same whichever quote had to be escaped in it. */
const unescapeQuotes = (content) => content.replace(/\\(.)/gs, (all, char) => char === "\"" || char === "'" ? char : all);
/** `mayDefine` for languages that put a type before a name. */
const AFTER_A_TYPE = /^(?!\s*(?:return|new|throw|else|import|await)\b)(?:[^=("/]|\([^()]*\))*[\w>\]*&?}:~,]\s*\u00A7\s*(?:[(<[{=;,:]|$|\w)|^\s*~?\u00A7\s*(?:[,=;{]|$|\((?!.*;))|^\s*\u00A7\(.*[,{]$|#\s*define\s+\u00A7|\(\s*\*\s*\u00A7|\benum\b.*\u00A7|,\s*\u00A7\s*=/;

// src/features/reading/languages/python.ts
const block = (kind) => (node) => ({
	kind,
	name: field(node, "name"),
	body: token(node, ":")
});
/** `a = b = 1` is one statement that defines both names. */
function assignment$1(node) {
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
		assignment: assignment$1,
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

// src/features/reading/languages/r.ts
const MAKES_CLASS = /^(?:\w+::)?(?:R6Class|setRefClass|setClass|ggproto|new_class)$/;
const calleeOf = (node) => node?.type === "call" ? field(node, "function")?.text ?? "" : "";
const argumentsOf = (call) => children(field(call, "arguments"), "argument").map((argument) => field(argument, "value"));
const bare = ({ text }) => text.replace(/^(['"`])(.*)\1$/s, "$2");
const isAssignment = (node) => node?.type === "binary_operator" && /^(?:<<?-|=|->>?)$/.test(field(node, "operator")?.text ?? "");
function sides(node) {
	const [left, right] = [field(node, "lhs"), field(node, "rhs")];
	return field(node, "operator")?.text.startsWith("->") ? [right, left] : [left, right];
}
const asFunction = (value) => ({
	kind: "fn",
	parameters: field(value, "parameters"),
	body: field(value, "body")
});
/** `a <- b <- function() 1` is one statement that defines both names. */
function assignment(node) {
	if (!isAssignment(node) || isAssignment(node.parent)) return [];
	const targets = [];
	let value = node;
	while (value && isAssignment(value)) [targets[targets.length], value] = sides(value);
	const what = value?.type === "function_definition" ? asFunction(value) : MAKES_CLASS.test(calleeOf(value)) ? {
		kind: "class",
		body: field(value, "arguments")
	} : {
		kind: "var",
		body: value
	};
	return targets.flatMap((target) => {
		if (target?.type === "identifier" || target?.type === "string") return [{
			...what,
			name: target,
			called: bare(target)
		}];
		const member = target?.type === "extract_operator" && what.kind === "fn" ? field(target, "rhs") : void 0;
		return member ? [{
			...what,
			name: member,
			called: bare(member),
			owner: field(target, "lhs")?.text
		}] : [];
	});
}
/** A named function among the arguments of a class, or in one of its lists of members. */
function method(node) {
	const [name, value] = [field(node, "name"), field(node, "value")];
	if (!name || value?.type !== "function_definition") return void 0;
	const call = node.parent?.parent;
	const owner = calleeOf(call) === "list" ? call?.parent?.parent?.parent : call;
	return MAKES_CLASS.test(calleeOf(owner)) ? {
		...asFunction(value),
		name,
		called: bare(name)
	} : void 0;
}
const DECLARES = /* @__PURE__ */ new Map([
	["setClass", "class"],
	["setRefClass", "class"],
	["setGeneric", "fn"],
	["setMethod", "fn"],
	["test_that", "test"]
]);
/** S4 and testthat name what they define in a string. */
function declaration(node) {
	const callee = calleeOf(node).replace(/^\w+::/, "");
	const kind = DECLARES.get(callee);
	if (!kind || isAssignment(node.parent)) return void 0;
	const [name, ...rest] = argumentsOf(node);
	if (name?.type !== "string") return void 0;
	const code = rest.find((each) => each?.type === "function_definition");
	const body = code ? field(code, "body") : token(field(node, "arguments"), ")");
	return {
		kind,
		name,
		called: bare(name),
		body,
		parameters: field(code, "parameters"),
		secondary: callee === "setMethod"
	};
}
function loaded(node) {
	const [first] = /^(?:library|require|requireNamespace|source)$/.test(calleeOf(node)) ? argumentsOf(node) : [];
	return first?.type === "string" || first?.type === "identifier" && calleeOf(node) !== "source" ? [bare(first)] : [];
}
const R = {
	name: "R",
	grammar: "r",
	extensions: ["r"],
	definitions: {
		binary_operator: assignment,
		argument: method,
		call: declaration
	},
	mayDefine: /\u00A7[\w.]*[`'"]?\s*(?:<<?-|=\s*(?:function\b|\\|$))|^[\w.]*\u00A7[\w.]*\s*=|->\s*[\w.]*\u00A7|\bset(?:Generic|Method|(?:Ref)?Class)\b.*\u00A7/,
	scopes: ["function_definition"],
	calls: { call: "function" },
	imports: { call: loaded },
	reach: "project",
	flatNames: true,
	docMark: /^'/,
	exported(statements) {
		const names = /* @__PURE__ */ new Set();
		let isMarked = false;
		for (const node of statements) if (node.type === "comment") isMarked ||= /^#+'\s*@export/.test(node.text);
		else {
			const [found] = [...assignment(node), declaration(node)];
			if (isMarked && found?.called) names.add(found.called);
			isMarked = false;
		}
		return names.size > 0 ? names : void 0;
	},
	isPublic({ name, kind, node, inside, exported }) {
		if (inside) return field(node.parent?.parent?.parent, "name")?.text !== "private";
		return exported?.has(name) ?? (kind !== "var" && !name.startsWith("."));
	},
	layout: {
		grouping: true,
		semicolons: "optional",
		respell: (node) => node.type === "string" ? eitherQuote(node, /\\|^.[^'"]*['"]./s) : void 0
	}
};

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

// src/features/reading/languages/notebook.ts
const KERNELS = [
	[/^(?:r|ir)$/i, R],
	[/^i?python\d?$/i, PYTHON],
	[/^(?:ba)?sh$/i, SHELL]
];
/** The language of a cell, by the name that its notebook gives it. */
const kernelOf = (name) => KERNELS.find(([pattern]) => pattern.test(name))?.[1];
const R_MARKDOWN = {
	...R,
	name: "R Markdown",
	extensions: ["rmd", "qmd"],
	mayDefine: /\u00A7/,
	cells: "fenced"
};
const JUPYTER = {
	...PYTHON,
	name: "Jupyter",
	extensions: ["ipynb"],
	mayDefine: /\u00A7/,
	cells: "json"
};

export { AFTER_A_TYPE, JUPYTER, PYTHON, R, R_MARKDOWN, SHELL, child, children, eitherQuote, field, fields, kernelOf, token, unescapeQuotes, unquote };
