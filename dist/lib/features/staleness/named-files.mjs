import { asGlob, isGlob, label, notUnderstood, projectPath, slotsIn } from "../../start.mjs";
import { fileNotFound, findSource, globNamed, resolveAll } from "../../shorthand/references.mjs";

// src/features/staleness/named-files.ts
/** A path, or any reference. */
async function inputsNamed(context, names) {
	const sources = [];
	let previous;
	for (const name of names) {
		const isReference = /^(?:@.|\^$)/.test(name) && !context.project.tree.kind(projectPath(context, name));
		const found = isReference ? void 0 : await findSource(context, name);
		if (!found && !isReference) throw fileNotFound(context, name.replace(/(?<=.)#.*/s, ""));
		const resolved = found ? { sources: [found] } : await resolveAll(context, [name]);
		sources.push(...resolved.sources);
		previous ??= "previous" in resolved ? resolved.previous : void 0;
	}
	return {
		sources: [...new Map(sources.map((source) => [label(source), source])).values()],
		...previous && { previous }
	};
}
/** A file or folder with exactly that name wins over a part or a glob. */
function outputNamed(context, typed) {
	const { tree } = context.project;
	const path = projectPath(context, typed);
	const kind = tree.kind(path);
	if (kind) return {
		path,
		kind
	};
	for (const { index } of typed.matchAll(/(?<=.)#(?=.)/gs)) {
		const holder = projectPath(context, typed.slice(0, index));
		if (tree.kind(holder) === "file") return {
			path: holder,
			kind: "file",
			part: typed.slice(index + 1)
		};
	}
	if (typed.includes("*")) return globNamed(context, typed);
	return {
		path,
		kind: /[/\\]$/.test(typed) ? "folder" : "file"
	};
}
/** The globs after `--ignore`, from the project's top folder. */
function ignoredBy(call, context) {
	const globs = call.values("ignore").map((typed) => {
		const path = projectPath(context, typed);
		if (typed === "" || path === "." || (call.has("each") || call.has("each-row")) && slotsIn(typed, call.has("each-row")).length > 0) throw notUnderstood("Invalid value", `--ignore ${typed}`, "It takes a file, a folder or a glob, with no slot: --ignore 'logs/*.txt'. To follow only -i, use --no-trace.");
		return isGlob(typed) && !context.project.tree.kind(path) ? globNamed(context, typed).path : asGlob(path);
	});
	return globs.length > 0 ? [...new Set(globs)] : void 0;
}
/** The names after `--env`. */
function variablesOf(call) {
	const names = call.values("env");
	const wrong = names.find((name) => !/^[A-Za-z_]\w*$/.test(name));
	if (wrong !== void 0) throw notUnderstood("Invalid value", `--env ${wrong.replace(/=.*/s, "=\u2026")}`, "It takes the name of one variable, whose value comes from the environment: MODE=full steno run --env MODE -- make");
	return names.length > 0 ? [...new Set(names)] : void 0;
}

export { ignoredBy, inputsNamed, outputNamed, variablesOf };
