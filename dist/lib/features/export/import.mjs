import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import {
	HISTORY_VERSION,
	MAX_STATE_BYTES,
	StenoError,
	buildGraph,
	checkWritable,
	combine,
	commitNodes,
	decodeText,
	idNumber,
	identityOf,
	ifPresent,
	isDone,
	isNode,
	nameOf,
	nodeOfStep,
	notUnderstood,
	parseGraph,
	parseRule,
	parseShaped,
	parseStep,
	pathWord,
	plural,
	printRule,
	recordPath,
	runsOf,
	some,
	withRuns,
	writeStep
} from "../../start.mjs";
import { transact } from "../../core.mjs";
import { safeLines } from "../../text/lines.mjs";
import { alignIds, idsIn, joinBranches, nodesOf, renameRivals, rivalBranches } from "../session/merge-histories.mjs";
import { replayNodes } from "../session/replay/replay-nodes.mjs";
const { readFileSync, statSync } = require("node:fs");
const { resolve } = require("node:path");
let loaded$z;
const z = new Proxy({}, { get: (_, name) => (loaded$z ??= require("../../../vendor/zod/mini.cjs"))[name] });

// src/features/adoption/index.ts
const loadDvcImport = () => importFile("../adoption/dvc/import-dvc.mjs");

// src/features/export/read-export.ts
const schema = z.looseObject({
	version: z.union([z.string(), z.number()]),
	sessions: z.array(z.looseObject({ nodes: z.optional(z.array(z.unknown())) })),
	steps: z.optional(z.array(z.unknown())),
	rules: z.optional(z.array(z.looseObject({ file: z.string().check(z.regex(/^\.steno\/steps\/[^/\\]+\.each\.json$/)) }))),
	files: z.optional(z.record(z.string(), z.union([z.object({ text: z.string() }), z.object({ base64: z.string() })])))
});
function readExport(context, typed) {
	const absolute = resolve(context.root, context.cwd, typed);
	const stats = ifPresent(() => statSync(absolute));
	if (!stats) throw new StenoError("File not found", typed, "Check the path and try again.");
	const refuse = (why) => new StenoError("Cannot import", `${typed} is not a valid JSON export.`, `Only .json exports can be imported.\nUse steno:export .json to create an importable file.\nCause: ${why}`);
	if (!stats.isFile() || stats.size > MAX_STATE_BYTES) throw refuse("it is not a file of at most 256 MB");
	const { steps = [], rules = [], files = {}, exported: _exported, ...rest } = parseShaped(decodeText(readFileSync(absolute), typed), schema, refuse);
	if (String(rest.version) !== HISTORY_VERSION) context.emit({
		type: "warning",
		error: new StenoError("Version mismatch", `File is version ${rest.version}, current is ${HISTORY_VERSION}`, "Some features may not import correctly.\nProceeding with best-effort import...")
	});
	let skipped = 0;
	const sessions = rest.sessions.map(({ nodes = [], ...session }) => {
		const readable = nodes.filter((node) => isNode(node) && typeof node.raw === "string");
		skipped += nodes.length - readable.length;
		return {
			...session,
			nodes: readable
		};
	});
	let graph;
	try {
		graph = parseGraph(JSON.stringify({
			...rest,
			sessions
		}), typed);
	} catch (error) {
		throw error instanceof StenoError ? refuse(error.fix.replace(/^Cause: |\n.*/gs, "")) : error;
	}
	for (const path of Object.keys(files)) checkWritable(context, path);
	const parsed = steps.map((step, index) => {
		try {
			const read = parseStep(context.project.kinds, JSON.stringify(step), `${typed}, step ${index + 1}`);
			for (const { path } of read.outputs) checkWritable(context, path);
			return read;
		} catch (error) {
			throw error instanceof StenoError ? new StenoError(error.type, error.message, "Nothing was imported. Export the workflow again.") : error;
		}
	});
	const contents = Object.entries(files).map(([path, file]) => [path, "text" in file ? Buffer.from(file.text) : Buffer.from(file.base64, "base64")]);
	return {
		graph,
		steps: parsed,
		rules: rules.flatMap((rule) => parseRule(JSON.stringify(rule), rule.file) ?? []),
		files: new Map(contents),
		skipped
	};
}

// src/features/export/import.ts
const counts = ({ graph, steps, rules, files }) => ({
	nodes: nodesOf(graph).length,
	branches: graph.branches.length,
	bookmarks: Object.keys(graph.bookmarks).length,
	steps: steps.length + rules.length,
	files: files.size
});
function preview(imported, call, hint) {
	const found = counts(imported);
	const confirm = [
		hint("import!"),
		...call.args.map(pathWord),
		...[
			"+rename",
			"+replay",
			"+full"
		].filter((name) => call.has(name))
	].join(" ");
	const commands = nodesOf(imported.graph).map(({ id, raw, method }) => `    ${id}: ${method?.argv?.join(" ") ?? method?.command ?? raw}`);
	const lines = [
		`Importing workflow from ${call.args[0]}...`,
		"",
		...Object.entries(found).flatMap(([name, count]) => count > 0 || !["steps", "files"].includes(name) ? [`  ${name[0]?.toUpperCase()}${name.slice(1)}: ${count}`] : []),
		call.has("+replay") && [
			"",
			"  It would run:",
			commands
		],
		call.has("+full") && ["", `  It would write, where absent: ${some([...imported.files.keys()], 50)}`],
		"",
		"  \u26A0 This will merge into your current session.",
		"  Existing bookmarks with same names will be overwritten.",
		found.steps > 0 && "  Its steps will run when you refresh.",
		"",
		`  Type "${confirm}" to confirm.`
	];
	return {
		data: {
			imported: false,
			counts: found
		},
		text: () => safeLines(lines)
	};
}
async function add(context, timeline, { graph: theirs, steps, rules, files }, call) {
	const { project } = context;
	const { history } = timeline;
	const [rival] = rivalBranches(history.graph, theirs);
	if (rival && !call.has("+rename")) {
		const options = [`1. steno:import! ${pathWord(call.args[0] ?? "")} +rename - Auto-rename conflicting branches`, "2. Manually resolve by renaming/deleting existing branch"];
		throw new StenoError("Branch conflict", `"${rival.name}" already exists.`, [
			"Options:",
			...options,
			"Aborting import."
		].join("\n"));
	}
	const ours = [...timeline.nodes, ...history.session.undone ?? []].map(({ id }) => id);
	const named = /* @__PURE__ */ new Set([...idsIn(history.graph), ...ours]);
	const byOldId = new Map(nodesOf(theirs).map((node) => [`${node.id} ${node.raw}`, node]));
	const real = /* @__PURE__ */ new Set([...ours, ...nodesOf(theirs).map(({ id }) => id)]);
	alignIds(theirs, timeline.nodes, (id) => named.has(id) && real.has(id), idNumber(await project.nextId()));
	const renamed = renameRivals(history.graph, theirs);
	const present = new Set(timeline.nodes.map(identityOf));
	const branchOf = new Map(theirs.branches.flatMap(({ name, nodes }) => nodes.map((id) => [id, name])));
	const nodes = theirs.sessions.flatMap(({ nodes: list, ...session }) => list.filter((node) => !present.has(identityOf(node))).map(({ backups: _backups, ...node }) => ({
		...node,
		branch: node.branch ?? branchOf.get(node.id) ?? "main",
		importedFrom: node.importedFrom ?? session
	})));
	history.session.nodes.push(...nodes);
	const moved = new Set([...nodes, ...history.session.nodes].map(({ id }) => id));
	for (const branch of theirs.branches) branch.nodes = branch.nodes.filter((id) => !moved.has(id) && !steps.some((step) => step.id === id));
	joinBranches(history.graph, theirs);
	history.graph = {
		...theirs,
		...history.graph,
		bookmarks: {
			...history.graph.bookmarks,
			...theirs.bookmarks
		}
	};
	const anchors = /* @__PURE__ */ new Set([...Object.values(theirs.bookmarks), ...theirs.branches.map(({ parentNode }) => parentNode)]);
	const anchored = nodes.filter(({ id }) => anchors.has(id));
	commitNodes(history, anchored);
	const own = new Map((await project.steps()).map((step) => [nameOf(step), step]));
	const adopted = steps.filter((step) => !own.has(nameOf(step))).map((step) => {
		const by = {
			id: byOldId.get(`${step.id} ${step.raw}`)?.id ?? step.id,
			raw: step.raw,
			branch: step.branch && (renamed.get(step.branch) ?? step.branch)
		};
		const runs = runsOf(step).map((each) => ({
			...each,
			by
		}));
		return withRuns({
			...step,
			file: recordPath(nameOf(step))
		}, runs);
	});
	buildGraph([...own.values(), ...adopted], project);
	const absent = call.has("+full") ? [...files].filter(([path]) => !project.tree.stat(path)) : [];
	await transact(context, { subject: "an import" }, (transaction) => {
		for (const step of adopted) writeStep(context.root, transaction, step, void 0);
		for (const rule of rules.filter(({ file }) => !project.tree.kind(file))) transaction.write(rule.file, printRule({
			...rule,
			id: byOldId.get(`${rule.id} ${rule.raw}`)?.id ?? rule.id
		}));
		for (const [path, bytes] of absent) transaction.write(path, bytes);
		project.historyFile.save(history);
	});
	return {
		nodes,
		steps: adopted,
		kept: steps.filter((step) => (own.get(nameOf(step))?.command ?? step.command) !== step.command).map(nameOf),
		files: absent.map(([path]) => path),
		renamed: Object.fromEntries(renamed)
	};
}
async function run(call, context) {
	const [typed] = call.args;
	if (typed === void 0) throw notUnderstood("Missing file", "import requires a JSON export or a dvc.yaml.", "Try: steno import workflow.json");
	const name = typed.replace(/^@/, "");
	if (/\.ya?ml$/.test(name)) return (await loadDvcImport()).importDvc(call, context, name);
	const imported = readExport(context, name);
	if (call.has("+full") && imported.files.size === 0) throw new StenoError("No files", `${typed} holds no file contents.`, "Export it with: steno export .json +full");
	if (!call.force) return preview(imported, call, context.hint);
	const added = await context.project.update((timeline) => add(context, timeline, imported, call));
	const found = {
		...counts(imported),
		nodes: added.nodes.length,
		steps: added.steps.length,
		files: added.files.length
	};
	const lines = [
		`Imported ${typed}`,
		`  Added: ${plural(found.nodes, "node")}, ${plural(found.branches, "branch", "branches")}, ${plural(found.bookmarks, "bookmark")}`,
		found.steps > 0 && `  Steps: ${found.steps}`,
		...Object.entries(added.renamed).map(([from, to]) => `  Renamed branch "${from}" to "${to}"`),
		imported.skipped > 0 && `  Skipped: ${plural(imported.skipped, "node")} (unsupported format)`,
		added.kept.length > 0 && `  Kept this project's own step for: ${some(added.kept)}`,
		found.files > 0 && `  Wrote: ${some(added.files)}`,
		imported.files.size > 0 && !call.has("+full") && "  It holds file contents too; +full writes those that are absent.",
		"  Merged into current session."
	];
	const outcome = {
		data: {
			imported: true,
			counts: found,
			unreadable: imported.skipped,
			renamed: added.renamed,
			kept: added.kept
		},
		text: () => safeLines(lines)
	};
	if (!call.has("+replay")) return outcome;
	const typedNodes = nodesOf(imported.graph).filter((node) => isDone(node) && !node.replayOf);
	const covered = new Set(typedNodes.map(({ outputs }) => outputs[0]));
	const recorded = buildGraph(imported.steps, context.project).steps.filter((step) => !covered.has(nameOf(step)));
	const replayed = await replayNodes(context, [...recorded.map(nodeOfStep), ...typedNodes], {
		title: "Replaying workflow...",
		again: "steno:replay"
	});
	return combine([outcome, replayed]);
}

export { run };
