import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { basename } = require("node:path");
import { HISTORY_VERSION, RECORDED, fileOf, nextNumber, printStep } from "../../start.mjs";
import { redact } from "../../text/redact.mjs";

// src/features/export/json.ts
/** Arguments are redacted together, since a secret is often known by the option before it. */
function redactWords(words) {
	return words.map((word, index) => {
		const before = /^--[\w-]+$/.test(words[index - 1] ?? "") ? `${words[index - 1]} ` : "";
		return redact(before + word).slice(before.length);
	});
}
async function embed({ project }, { path, text, tooLarge }) {
	const bytes = tooLarge ? void 0 : Buffer.from(await project.tree.read(path) ?? []);
	if (!bytes) return [];
	if (text && bytes.toString().replace(/\n$/, "") !== text.shown) return [[path, { text: `${text.shown}\n` }]];
	const plain = path.endsWith(".svg") ? redact(bytes.toString(), path) : bytes.toString();
	return [[path, (text || path.endsWith(".svg")) && Buffer.from(bytes.toString()).equals(bytes) ? { text: plain } : { base64: bytes.toString("base64") }]];
}
/** `graph.json`'s own format, with the current session and the steps added, so that importing it loses nothing. */
async function jsonExport(context, { timeline, nodes, branch }, contents) {
	const { graph } = timeline.history;
	const chosen = new Set(nodes);
	const portable = ({ backups: _backups, ...node }) => node;
	const sessions = timeline.sessions.filter((session) => session.id !== RECORDED).map(({ undone: _undone, nextNodeId: _next, ...session }) => ({
		...session,
		nodes: session.nodes.filter((node) => chosen.has(node)).map(portable)
	})).filter((session) => session.nodes.length > 0);
	const ids = new Set(nodes.map(({ id }) => id));
	const names = /* @__PURE__ */ new Set([branch, ...nodes.map(timeline.branchOf)]);
	const isIncluded = (id) => branch === void 0 || ids.has(id);
	const branches = graph.branches.filter(({ name }) => branch === void 0 || names.has(name)).map((each) => ({
		...each,
		nodes: [.../* @__PURE__ */ new Set([...each.nodes, ...timeline.on(each.name).map(({ id }) => id)])].filter(isIncluded)
	}));
	const steps = nodes.flatMap((node) => timeline.stepOf(node) ?? []);
	const rules = (await context.project.records()).rules.filter(({ file }) => steps.some((step) => fileOf(step) === file));
	const whole = {
		version: HISTORY_VERSION,
		exported: (/* @__PURE__ */ new Date()).toISOString(),
		...Object.fromEntries(Object.entries(graph).filter(([key]) => key !== "version")),
		project: basename(context.root),
		nextNodeId: nextNumber(timeline.history),
		sessions,
		branches,
		currentBranch: branch ?? graph.currentBranch,
		bookmarks: Object.fromEntries(Object.entries(graph.bookmarks).filter(([, id]) => isIncluded(id))),
		steps: steps.filter(({ each }) => each === void 0).map((step) => JSON.parse(printStep(step))),
		...rules.length > 0 && { rules: rules.map((rule) => ({
			version: 2,
			...rule
		})) }
	};
	const hidden = JSON.parse(JSON.stringify(whole), (key, value) => {
		if (key === "argv" && Array.isArray(value)) return redactWords(value);
		return typeof value === "string" ? redact(value) : value;
	});
	const files = contents && Object.fromEntries((await Promise.all([...contents.values()].map((each) => embed(context, each)))).flat());
	return `${JSON.stringify({
		...hidden,
		files
	}, null, 2)}\n`;
}

export { jsonExport, redactWords };
