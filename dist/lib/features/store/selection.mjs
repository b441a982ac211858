import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { StenoError, didYouMean, isGlob, isWithin, patternOf, projectPath } from "../../start.mjs";

// src/features/store/heap.ts
/** Going through many files makes V8 add 50 MB to its young heap, which saves no time here. A library's host is left alone. */
async function keepHeapSmall({ self }) {
	if (self && !process.versions.bun && !process.versions.deno) (await importFile("node:v8")).setFlagsFromString("--semi-space-growth-factor=1");
}

// src/features/store/selection.ts
function selectionOf(context, names) {
	const patterns = names.map((typed) => {
		const path = projectPath(context, typed.replace(/^@(?=.)/, ""));
		const { base, matches } = patternOf({
			path,
			kind: isGlob(typed) ? "glob" : "folder"
		});
		const hasFile = (other) => other === path || matches(other);
		const hasSet = (set) => isWithin(base, set.path) || isWithin(set.path, base);
		return {
			typed,
			hasFile,
			hasSet
		};
	});
	const isAll = names.length === 0;
	return {
		isAll,
		hasFile: (path) => isAll || patterns.some(({ hasFile }) => hasFile(path)),
		hasSet: (set) => isAll || patterns.some(({ hasSet }) => hasSet(set)),
		check(files, sets) {
			const paths = files.map(({ path }) => path);
			const unused = patterns.find(({ hasFile, hasSet }) => !paths.some(hasFile) && !sets.some(hasSet));
			if (unused) throw new StenoError("Not pinned", `no record pins an ignored file at ${unused.typed}.`, `${didYouMean(unused.typed, paths)}The store is for what git ignores and a step reads or makes.`);
		}
	};
}

export { keepHeapSmall, selectionOf };
