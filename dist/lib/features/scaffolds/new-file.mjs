import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { posix } = require("node:path");
import { file, notUnderstood } from "../../start.mjs";

// src/features/scaffolds/new-file.ts
function subjectOf(path) {
	const stem = posix.basename(path).split(".")[0] ?? "";
	const joined = (stem.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
	const pascal = /^\p{L}/u.test(joined) ? joined : `Item${joined}`;
	const kebab = pascal.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})/gu, "-").toLowerCase();
	return {
		path,
		stem,
		pascal,
		camel: pascal.charAt(0).toLowerCase() + pascal.slice(1),
		kebab
	};
}
const targetOf = (request) => subjectOf(request.path(request.command.target ?? ""));
/** A string literal, whatever the text holds. */
const quoted = (text) => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;
/** The one of these modifiers that was given. */
function oneOf(request, names) {
	const [name, other] = names.filter((each) => request.has(each));
	if (name && !other) return name;
	throw notUnderstood("Conflicting modifiers", `+${name} and +${other} each decide what is written.`, "Give one of them.");
}
function newFile(path, content) {
	return {
		effect: "create",
		inputs: [],
		outputs: [file(path)],
		run(work) {
			work.write(path, content);
			return { summary: `Created ${path}` };
		}
	};
}

export { newFile, oneOf, quoted, targetOf };
