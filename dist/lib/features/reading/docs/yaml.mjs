import { isAlias, isMap, isNode, isScalar, isSeq, parseAllDocuments } from "../../../../vendor/yaml.mjs";
import { MAX_KEY_DEPTH } from "./entry.mjs";

// src/features/reading/docs/yaml.ts
/** A file of several documents reads as a list of them. */
function read(text) {
	const documents = parseAllDocuments(text, {
		prettyErrors: false,
		uniqueKeys: false
	});
	let errorAt = documents.flatMap(({ errors }) => errors)[0]?.pos[0];
	const anchors = /* @__PURE__ */ new Map();
	const sizes = /* @__PURE__ */ new Map();
	function entryOf(node, key, keyAt, depth) {
		const [start = keyAt ?? 0, end = start] = isNode(node) && node.range || [];
		const from = keyAt ?? start;
		const to = from + text.slice(from, end).trimEnd().length;
		const tag = isNode(node) && node.tag || "";
		let entry = {
			key,
			type: "scalar",
			from,
			to,
			value: "null",
			children: []
		};
		const aliased = isAlias(node) ? anchors.get(node.source) : void 0;
		if (depth > MAX_KEY_DEPTH || isAlias(node) && !aliased) errorAt ??= start;
		else if (aliased) entry = {
			...aliased,
			key,
			from,
			to
		};
		else if (isScalar(node)) entry.value = tag + (typeof node.value === "string" ? spell(node.value, node.type) : node.source);
		else if (isSeq(node)) {
			const children = node.items.map((item, index) => entryOf(item, String(index), void 0, depth + 1));
			entry = {
				...entry,
				type: "array",
				value: tag,
				children
			};
		} else if (isMap(node)) {
			const children = node.items.map(({ key: name, value }) => entryOf(value, String(name), isNode(name) ? name.range?.[0] : void 0, depth + 1));
			entry = {
				...entry,
				type: "object",
				value: tag,
				children
			};
		}
		const size = entry.children.reduce((sum, child) => sum + (sizes.get(child) ?? 0), 1);
		sizes.set(entry, size);
		if (size > 100 * text.length) errorAt ??= start;
		if (isNode(node) && node.anchor) anchors.set(node.anchor, entry);
		return entry;
	}
	const children = documents.map(({ contents }, index) => entryOf(contents, String(index), void 0, 0));
	const all = {
		key: "",
		type: "array",
		from: 0,
		to: text.length,
		value: "",
		children
	};
	return {
		root: children.length > 1 ? all : children[0],
		errorAt
	};
}
/** To a reader of YAML 1.1, `no` and `2024-01-01` are not the strings that they are in quotes. */
const spell = (value, type) => type === "PLAIN" && /^(?:y|n|yes|no|on|off|[\d_:-]+)$/i.test(value) ? value : JSON.stringify(value);

export { read };
