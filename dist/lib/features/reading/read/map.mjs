import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const fs = require("node:fs");
const { posix } = require("node:path");
import { parentOf, some } from "../../../start.mjs";
import { isData, isTest } from "../definitions.mjs";
import { isTestFile, machineMade } from "../formats.mjs";
import { languageOf } from "../languages/table.mjs";
import { OUTLINE_THRESHOLD, filePage } from "./file.mjs";
import { counted, printTokens, together } from "./page.mjs";

// src/features/reading/read/map.ts
const MAX_LISTED = 200;
const MAX_OPENED = 30;
const MAX_PARSED_FOR_MAP = 300;
const MAX_PARSED_BYTES = 5e5;
const sizeOf = ({ root }, path) => fs.statSync(`${root}/${path}`, { throwIfNoEntry: false })?.size ?? 0;
/** The files that a glob matches, or each of them read at a depth level. */
async function listPage(workspace, name, paths, options) {
	const { level, section, outline, full } = options;
	const title = `# ${name} \u2014 ${counted(paths.length, "file")}`;
	const opens = section !== void 0 || outline || full || level !== void 0 && level > "L1";
	const kept = level === "L1" && !opens ? [] : paths.slice(0, options.limit ?? (opens ? MAX_OPENED : MAX_LISTED));
	const notes = kept.length > 0 && kept.length < paths.length ? [`${counted(paths.length - kept.length, "more file")}. --limit ${paths.length} shows all.`] : [];
	if (opens) {
		const pages = await Promise.allSettled(kept.map((path) => filePage(workspace, workspace.open(path), options)));
		const found = pages.flatMap((page) => page.status === "fulfilled" ? [page.value] : []);
		const failed = pages.find((page) => page.status === "rejected");
		if (failed && (found.length === 0 || section === void 0)) throw failed.reason;
		if (failed) notes.push(`${counted(kept.length - found.length, "file has", "files have")} no "${section}".`);
		return together(title, found, notes);
	}
	const files = kept.map((path) => ({
		path,
		bytes: sizeOf(workspace, path)
	}));
	return {
		title,
		rows: files.map(({ path, bytes }) => workspace.show(path) + (level ? "" : `  (${printTokens(bytes)})`)),
		unit: ["file", "files"],
		notes,
		data: (shown) => ({
			kind: "files",
			total: paths.length,
			files: files.slice(0, shown).map(({ path, bytes }) => ({
				path,
				tokens: Math.ceil(bytes / 4)
			}))
		})
	};
}
function placesOf(workspace, folder, paths) {
	const places = /* @__PURE__ */ new Map();
	const depthOf = (path) => posix.relative(`/${folder}`, `/${path}`).split("/").length - 1;
	for (const path of paths) {
		const bytes = sizeOf(workspace, path);
		const above = [];
		for (let at = parentOf(path); at !== folder && at !== "." && path !== folder; at = parentOf(at)) above.unshift(at);
		for (const at of above) {
			const place = places.get(at) ?? {
				path: at,
				type: "folder",
				depth: depthOf(at),
				bytes: 0
			};
			places.set(at, Object.assign(place, {
				bytes: place.bytes + bytes,
				files: (place.files ?? 0) + 1
			}));
		}
		places.set(path, {
			path,
			type: "file",
			depth: depthOf(path),
			bytes
		});
	}
	return [...places.values()];
}
async function withSymbols(workspace, place) {
	if (place.type === "folder" || !languageOf(place.path) || isTestFile(place.path) || place.bytes > MAX_PARSED_BYTES) return place;
	const document = workspace.open(place.path);
	const top = (machineMade(place.path, document.text) ? [] : (await document.structure())?.definitions ?? []).filter((each) => !each.local && !isTest(each) && (!each.parent || each.parent.kind === "namespace"));
	return {
		...place,
		symbols: [...new Set(top.sort((a, b) => Number(isData(a)) - Number(isData(b))).map(({ name }) => name))]
	};
}
function printPlace({ path, type, depth, bytes, files = 0, symbols = [] }) {
	const name = "  ".repeat(depth) + posix.basename(path);
	if (type === "folder") return `${name}/ (${counted(files, "file")}, ${printTokens(bytes)})`;
	return `${name} (${printTokens(bytes)})${symbols.length > 0 ? `: ${some(symbols, 6)}` : ""}`;
}
/** A folder as a tree, with what each file defines. A large one is shown to the depth that fits. */
async function mapPage(workspace, folder, where, paths, options) {
	const all = placesOf(workspace, folder, paths);
	const bytes = all.reduce((sum, place) => sum + (place.type === "file" ? place.bytes : 0), 0);
	const languages = {};
	for (const { name } of paths.flatMap((path) => languageOf(path) ?? [])) languages[name] = (languages[name] ?? 0) + 1;
	const spoken = Object.entries(languages).sort((a, b) => b[1] - a[1]).map(([name, count]) => `${name} ${count}`);
	const title = `# Map: ${where} \u2014 ${counted(paths.length, "file")}, ${printTokens(bytes)}${spoken.length > 0 ? ` (${some(spoken)})` : ""}`;
	const pageOf = (places, notes) => ({
		title,
		rows: places.map(printPlace),
		unit: ["entry", "entries"],
		notes,
		data(shown) {
			const entries = places.slice(0, shown).map(({ bytes: size, ...place }) => ({
				...place,
				tokens: Math.ceil(size / 4)
			}));
			return {
				kind: "map",
				path: folder,
				total: paths.length,
				tokens: Math.ceil(bytes / 4),
				languages,
				entries
			};
		},
		async smaller() {
			if (places.some(({ symbols }) => symbols)) return {
				page: pageOf(places.map(({ symbols: _, ...place }) => place), notes),
				without: "symbols"
			};
			const deepest = places.reduce((most, { depth }) => Math.max(most, depth), 0);
			const kept = places.filter(({ depth }) => depth < deepest);
			return kept.length > 0 ? {
				page: pageOf(kept, notes),
				without: `level ${deepest + 1}`
			} : void 0;
		}
	});
	const code = paths.filter((path) => languageOf(path) && !isTestFile(path));
	const isSmall = options.full || code.length <= MAX_PARSED_FOR_MAP;
	const places = [];
	for (const place of all) places.push(isSmall ? await withSymbols(workspace, place) : place);
	const lessDetail = ["It is large, so some detail is left out. --scope FOLDER looks closer, and --full shows all."];
	let page = pageOf(places, isSmall ? [] : lessDetail);
	while (!options.full && page.rows.join("\n").length / 4 > (options.budget === void 0 ? OUTLINE_THRESHOLD : 1e400)) {
		const smaller = await page.smaller?.();
		if (!smaller) break;
		page = {
			...smaller.page,
			notes: lessDetail
		};
	}
	return page;
}

export { listPage, mapPage };
