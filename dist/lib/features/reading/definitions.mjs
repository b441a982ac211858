import { field } from "./languages/language.mjs";
import { COMMENTS } from "./parser.mjs";
import { clip, lineFinder } from "./text.mjs";

// src/features/reading/definitions.ts
const DATA = /* @__PURE__ */ new Set([
	"const",
	"let",
	"var",
	"val",
	"static",
	"field"
]);
const RUNS = /* @__PURE__ */ new Set([
	"fn",
	"test",
	"suite",
	"property"
]);
/** After a syntax error, a statement can be taken for a method. */
const STATEMENT = /^(?:if|for|while|switch|return)$/;
const MAX_LABEL = 160;
const MAX_NESTING = 100;
const isData = ({ kind }) => DATA.has(kind) || kind === "variant";
const isTest = ({ kind }) => kind === "test" || kind === "suite";
/** A signature on one line, spaced the same however it was wrapped. */
const oneLine = (text) => text.replace(/\s+/g, " ").replace(/([([<]) /g, (all, open) => open === "<" ? all : open).replace(/,? ([)\]])/g, "$1").replace(/ ?(?:=>|[=:;,{])? ?$/, "");
function label(found, name, head, rest) {
	if (found.kind === "impl" && head.startsWith("impl")) return oneLine(head + name + rest).replace(/^impl<.*?> /, "impl ");
	const marks = [
		/^export\b/.test(head) && "export",
		/\basync\b/.test(head) && "async",
		found.kind
	];
	const shown = found.owner ? `${found.owner}.${name}` : name;
	const parameters = found.kind !== "fn" ? "" : oneLine(rest.replace(/\s(?:\/\/|#) .*/g, "")).replace(/^< /, "<").replace(/^[\w$]+$/, "($&)");
	return `${marks.filter(Boolean).join(" ")} ${shown}${parameters}`;
}
/** Finds the comments and decorators that belong to a definition by where they stand, whatever the tree's shape. */
function surroundings(text, nodes) {
	const ending = new Map(nodes.map((node) => [node.startIndex + node.text.trimEnd().length, node]));
	const starting = new Map(nodes.map((node) => [node.startIndex, node]));
	const skipBack = (from, space) => {
		let at = from;
		while (at > 0 && space.test(text.charAt(at - 1))) at--;
		return at;
	};
	return (outer, end) => {
		const before = [];
		for (let next = outer.startIndex;;) {
			const gap = skipBack(next, /\s/);
			const node = ending.get(gap);
			if (!node) break;
			if (COMMENTS.includes(node.type)) {
				const space = text.slice(gap, next);
				const indent = skipBack(node.startIndex, /[ \t]/);
				const trailsCode = space.includes("\n") && indent > 0 && text.charAt(indent - 1) !== "\n";
				const isDoc = (indent > 0 ? /^(?:\/\*\*|\/\/\/)/ : /^\/\/\/ [^<]/).test(node.text) && !COMMENTS.includes(before[0]?.type ?? "");
				const trailsDecorator = trailsCode && ending.has(indent);
				if (/^(?:\/[/*]!|#!)/.test(node.text) || trailsCode && !trailsDecorator) break;
				if (/\n\s*\n/.test(space) && !isDoc) break;
			}
			before.unshift(node);
			next = node.startIndex;
		}
		const trailing = starting.get(end + (/^[ \t;,]*/.exec(text.slice(end, end + 200))?.[0].length ?? 0));
		const after = trailing && COMMENTS.includes(trailing.type) ? [trailing] : [];
		for (let next = outer.text.includes("<<") ? outer.nextSibling : null; next; next = next.nextSibling) if (next.type === "heredoc_body") after.push(next);
		else if (next.id !== trailing?.id) break;
		return [before, after];
	};
}
function apply(language, node) {
	const rule = language.definitions[node.type];
	return typeof rule === "string" ? [{
		kind: rule,
		name: field(node, "name")
	}] : [rule?.(node) ?? []].flat();
}
function unwrap(language, node) {
	let outer = node;
	for (let up = language.wrappers && node.parent; up && language.wrappers?.includes(up.type); up = up.parent) outer = up;
	return outer;
}
/** The suffixes that follow a definition, with the comments among them. */
function suffixesOf({ suffixes }, outer) {
	if (!suffixes || suffixes.includes(outer.type)) return [];
	const run = [];
	const types = [...suffixes, ...COMMENTS];
	for (let next = outer.nextNamedSibling; next && types.includes(next.type); next = next.nextNamedSibling) run.push(next);
	return run.slice(0, run.findLastIndex(({ type }) => suffixes.includes(type)) + 1);
}
/** Everything that a file defines, in order. Of local variables, only those called `variable` are included. */
function findDefinitions(language, forest, text, variable) {
	const { prefixes = {}, scopes = [] } = language;
	const lineAt = lineFinder(text);
	const around = surroundings(text, forest.nodesOf([...COMMENTS, ...Object.keys(prefixes)]).filter((node) => prefixes[node.type]?.test(node.text) ?? true));
	const all = [];
	const open = [];
	for (const node of forest.nodesOf([...Object.keys(language.definitions), ...scopes])) {
		while ((open.at(-1)?.end ?? 1e400) <= node.startIndex) open.pop();
		if (open.length > MAX_NESTING) continue;
		const enclosing = open.findLast(({ start }) => start <= node.startIndex);
		const opened = [];
		for (const found of apply(language, node)) {
			const local = enclosing?.local ?? false;
			if (!found.name || found.name.isMissing || local && DATA.has(found.kind) && (!variable || found.name.text !== variable)) continue;
			if (forest.hasError && STATEMENT.test(found.name.text)) continue;
			const outer = found.outer ?? unwrap(language, node);
			const suffixes = suffixesOf(language, outer);
			const last = suffixes.at(-1) ?? outer;
			const end = outer.startIndex + outer.text.trimEnd().length;
			const [before, trailing] = around(outer, last === outer ? end : last.startIndex + last.text.trimEnd().length);
			const after = [...suffixes, ...trailing];
			const called = found.called ?? /^(['"`])(.*)\1$/.exec(found.name.text)?.[2];
			const path = called === void 0 ? found.name.text.split(/\.|::/) : [called];
			const name = path.at(-1) ?? "";
			const parent = enclosing?.parent?.to === (after.at(-1)?.endIndex ?? end) && outer.type === "type_definition" ? enclosing?.parent?.parent : enclosing?.parent;
			const bodyAt = (found.body === void 0 ? field(node, "body") ?? field(node, "value") : found.body)?.startIndex ?? end;
			const nameAt = found.name.startIndex;
			const restAt = found.parameters?.startIndex ?? found.name.endIndex;
			const modifiers = text.slice(Math.max(outer.startIndex, text.lastIndexOf("\n", nameAt) + 1, nameAt - 200), nameAt) + text.slice(found.name.endIndex, restAt);
			const rest = text.slice(restAt, Math.min(bodyAt, restAt + 640));
			const from = before[0]?.startIndex ?? outer.startIndex;
			const to = after.at(-1)?.endIndex ?? end;
			const definition = {
				name,
				qualified: [
					parent && !isTest(parent) && parent.qualified,
					found.owner,
					...path
				].filter(Boolean).join("."),
				kind: found.kind,
				label: clip(label(found, path.join("."), modifiers.trimStart(), rest), MAX_LABEL),
				line: lineAt(nameAt),
				start: lineAt(outer.startIndex),
				end: lineAt(to - 1),
				top: lineAt(from),
				from,
				to,
				nameAt,
				parent,
				local,
				secondary: found.secondary ?? false,
				flatName: language.flatNames ?? false
			};
			all.push({
				definition,
				found,
				node,
				outer,
				before,
				after,
				bodyAt
			});
			const holds = found.holds ?? outer;
			opened.unshift({
				start: holds.startIndex,
				end: holds.endIndex,
				parent: definition,
				local: local || RUNS.has(found.kind)
			});
		}
		if (opened.length === 0 && !enclosing?.local && scopes.includes(node.type)) opened.push({
			start: node.startIndex,
			end: node.endIndex,
			parent: enclosing?.parent,
			local: true
		});
		open.push(...opened);
	}
	return all;
}
/** `Cart::total` and `Cart#total` as `Cart.total`. */
const dotted = (name) => name.replace(/(?<=[\w$])(?:::|#|->)/g, ".").replace(".prototype.", ".");
function answersTo({ name, qualified, flatName }, wanted) {
	if (name === wanted || qualified === wanted) return true;
	if (flatName && wanted.length <= name.length) return dotted(name) === wanted;
	return qualified.endsWith(`.${wanted}`);
}
/** What a name stands for in one file: the outermost things with that name, with all their overloads. */
function named(definitions, name) {
	const wanted = definitions.some((each) => each.name === name) ? name : dotted(name);
	const all = definitions.filter((each) => answersTo(each, wanted));
	const visible = all.some((each) => !each.local) ? all.filter((each) => !each.local) : all;
	const exact = visible.filter((each) => each.qualified === wanted);
	const chosen = new Set(exact.length > 0 ? exact : visible);
	return [...chosen].filter(({ parent }) => !parent || !chosen.has(parent));
}

export { answersTo, dotted, findDefinitions, isData, isTest, named, oneLine };
