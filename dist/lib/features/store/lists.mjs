import { anyChildOf, exact, filePin, filesIn, fitsFold, idNumber, isPin, isSafePath, isStatePath, patternOf, plural, runsOf } from "../../start.mjs";

// src/features/store/lists.ts
/** The very text whose SHA-256 a run keeps for a long set, so that the store can hold it like any file. */
const printList = (pin) => filesIn(pin).sort(([a], [b]) => a < b ? -1 : 1).map(([path, digest]) => `${exact(digest)} ${path}\0`).join("");
/** Undefined unless every entry is a file that the set could have. */
function parseList(pin, text) {
	const { base, matches } = patternOf(pin);
	const fits = (path) => isSafePath(path) && (pin.fold ? fitsFold(base, pin.fold, path) : matches(path));
	const lines = text.split("\0").slice(0, -1);
	return lines.every((line) => /^[0-9a-f]{64} /.test(line) && fits(line.slice(65))) ? Object.fromEntries(lines.map((line) => [line.slice(65), line.slice(0, 64)])) : void 0;
}

// src/features/store/progress.ts
const EVERY_MS = 200;
function bytesText(bytes) {
	const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
	return `${(bytes / 1e3 ** power).toFixed(power === 0 ? 0 : 1)} ${[
		"B",
		"kB",
		"MB",
		"GB",
		"TB"
	][power]}`;
}
/** Reports a transfer of `count` files, a few times a second at most. */
function progressOf({ emit }, doing, count, total) {
	let toldAt = Date.now();
	return (files, bytes) => {
		if (Date.now() - toldAt < EVERY_MS) return;
		toldAt = Date.now();
		const size = `${bytesText(bytes)}${total === void 0 ? "" : ` of ${bytesText(total)}`}`;
		emit({
			type: "progress",
			text: `${doing}: ${files} of ${plural(count, "file")}, ${size}`
		});
	};
}

// src/features/store/pinned.ts
/** The pins of these steps, most telling first: outputs, then rules' tables and the newest step's inputs, then files of which only a part counts. */
function usesIn({ steps, rules }) {
	const uses = rules.flatMap(({ each, table }) => table ? [[filePin(each, table)]] : []);
	for (const step of steps.toSorted((a, b) => idNumber(b.id) - idNumber(a.id))) for (const run of runsOf(step)) {
		const executable = new Set(run.executable);
		for (const pin of run.outputs) uses.push([
			pin,
			step.kind === "link" ? void 0 : step,
			executable
		]);
		for (const pin of run.facts.filter(isPin)) uses.push([pin]);
	}
	const rank = ([pin, maker]) => pin.part !== void 0 ? 2 : maker ? 0 : 1;
	return uses.sort((a, b) => rank(a) - rank(b));
}
function pinnedSets({ project: { tree } }, records) {
	return usesIn(records).flatMap(([pin, maker]) => {
		if (pin.kind === "file" || pin.part !== void 0) return [];
		if (pin.count === void 0 && filesIn(pin).length > 0) return [];
		const path = patternOf(pin).base;
		return (pin.fold ? pin.fold.ignored : path !== "." && tree.ignored(anyChildOf(path))) ? [{
			pin,
			path,
			isOutput: maker !== void 0
		}] : [];
	});
}
/** The ignored files that these steps pin. `lists` has the files of sets that the records do not list, by hash. */
function pinnedFiles(context, records, lists = /* @__PURE__ */ new Map()) {
	const { tree } = context.project;
	const files = /* @__PURE__ */ new Map();
	const filesOfPin = (pin) => {
		if (pin.part !== void 0) return pin.kind === "file" && pin.file ? [[pin.path, pin.file]] : [];
		return filesIn(pin.kind === "file" || pin.files ? pin : {
			...pin,
			files: lists.get(exact(pin.digest)) ?? {}
		});
	};
	for (const [pin, maker, executable] of usesIn(records)) for (const [named, digest] of filesOfPin(pin)) {
		const path = pin.kind === "file" && pin.target !== void 0 && !tree.ignored(named) ? pin.target : named;
		const known = files.get(path);
		if (known) {
			if (!known.maker && !known.digests.includes(digest)) known.digests.push(digest);
		} else if (!files.has(path)) {
			const isShared = isSafePath(path) && !isStatePath(path) && tree.ignored(path);
			files.set(path, isShared ? {
				path,
				digests: [digest],
				maker,
				isExecutable: executable?.has(path) ?? false
			} : void 0);
		}
	}
	return [...files.values()].filter((each) => each !== void 0).sort((a, b) => a.path < b.path ? -1 : 1);
}

export { bytesText, parseList, pinnedFiles, pinnedSets, printList, progressOf };
