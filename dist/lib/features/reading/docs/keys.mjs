import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
// src/features/reading/docs/keys.ts
async function readKeys(format, text) {
	const { read } = format === "json" ? await importFile("./json.mjs") : await importFile("./yaml.mjs");
	return read(text);
}
function descend(entry, path) {
	const whole = entry.children.findLast(({ key }) => key === path);
	if (whole) return whole;
	for (const child of entry.children.toReversed()) {
		const found = path.startsWith(`${child.key}.`) ? descend(child, path.slice(child.key.length + 1)) : void 0;
		if (found) return found;
	}
}
/** The entry at `scripts.test`, `files[0]` or the JSON pointer `/scripts/test`. */
function findKey(root, path) {
	if (!root) return void 0;
	const found = descend(root, path) ?? descend(root, path.replace(/\[(\d+)\]/g, ".$1").replace(/^\./, ""));
	if (found || !path.startsWith("/")) return found;
	return path.split("/").map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~")).slice(1).reduce((at, step) => at?.children.findLast(({ key }) => key === step), root);
}
/** Keys keep their order, which some files give a meaning to, as `exports` in a package.json does. */
function essenceOf({ type, value, children }) {
	if (type === "scalar") return value;
	if (type === "array") return `${value}[${children.map(essenceOf).join(",")}]`;
	return `${value}{${children.map((child) => `${JSON.stringify(child.key)}:${essenceOf(child)}`).join(",")}}`;
}
function keyNames(entry, prefix = "", depth = 3) {
	if (entry?.type !== "object" || depth === 0) return [];
	const deeper = entry.children.flatMap((child) => keyNames(child, `${prefix}${child.key}.`, depth - 1));
	return [...entry.children.map(({ key }) => prefix + key), ...deeper];
}
async function keyParts(format, text) {
	const { root, errorAt } = await readKeys(format, text);
	return {
		names: () => keyNames(root),
		get(name) {
			const entry = findKey(root, name);
			return entry && {
				text: text.slice(entry.from, entry.to),
				essence: errorAt === void 0 ? essenceOf(entry) : text
			};
		}
	};
}

export { findKey, keyParts, readKeys };
