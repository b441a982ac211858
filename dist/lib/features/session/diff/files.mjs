var __defProp = Object.defineProperty;
var __exportAll = (all, flags) => {
	let target = Object.setPrototypeOf({}, null);
	for (var name in all) {
		__defProp(target, name, {
			get: all[name],
			enumerable: true
		});
	}
	if (!(flags & 1)) {
		__defProp(target, Symbol.toStringTag, { value: "Module" });
	}
	return flags & 2 ? target : Object.preventExtensions(target);
};
import { StenoError, isSafePath, isSame, isTableName, own } from "../../../start.mjs";
import { lineDiff } from "../../../text/line-diff.mjs";
import { REDACTED, redact } from "../../../text/redact.mjs";
import { extent } from "../../tables/math/moments.mjs";
import { idColumn, labelAt } from "../../tables/model/columns.mjs";
import { readTable } from "../../tables/files/read.mjs";
import { backupOf } from "../backups.mjs";

// src/features/tables/describing/diff.ts
/** A repeated id is told apart by its turn, as `S1 (2)`. */
function keysOf(table, id) {
	const turns = /* @__PURE__ */ new Map();
	return Array.from({ length: table.rows }, (_, row) => {
		if (!id) return String(row + 1);
		const key = labelAt(id, row) ?? "NA";
		const turn = (turns.get(key) ?? 0) + 1;
		turns.set(key, turn);
		return turn === 1 ? key : `${key} (${turn})`;
	});
}
function differs(a, rowA, b, rowB) {
	if (a.values && b.values && a.values[rowA] === b.values[rowB]) return false;
	return labelAt(a, rowA) !== labelAt(b, rowB) && a.text(rowA) !== b.text(rowB);
}
/** A column that went and one that came, with the same cells, are one that was renamed. */
function findRenames(gone, come, pairs) {
	const renames = /* @__PURE__ */ new Map();
	if (pairs.length === 0 || gone.length === 0 || come.length === 0) return renames;
	const print = (column, side) => pairs.slice(0, 200).map((pair) => labelAt(column, pair[side])).join("\0");
	const waiting = /* @__PURE__ */ new Map();
	for (const column of come) {
		const key = print(column, 1);
		if (!waiting.get(key)?.push(column)) waiting.set(key, [column]);
	}
	for (const old of gone) {
		const candidates = waiting.get(print(old, 0)) ?? [];
		const at = candidates.findIndex((column) => !pairs.some(([a, b]) => differs(old, a, column, b)));
		if (at >= 0) renames.set(old, candidates.splice(at, 1)[0]);
	}
	return renames;
}
/** Compares two tables by column name and row id. `most` caps each sample. Cells are not redacted. */
function diffTables(before, after, most = 20) {
	const [oldId, newId] = [idColumn(before), idColumn(after)];
	const keyed = oldId !== void 0 && newId !== void 0;
	const oldKeys = keysOf(before, keyed ? oldId : void 0);
	const newKeys = keysOf(after, keyed ? newId : void 0);
	const unmatched = new Map(newKeys.map((key, row) => [key, row]));
	const pairs = [];
	const removed = [];
	for (const [row, key] of oldKeys.entries()) {
		const match = unmatched.get(key);
		if (match === void 0) removed.push(key);
		else pairs.push([row, match]);
		unmatched.delete(key);
	}
	const byName = new Map(after.columns.map((column) => [column.name, column]));
	const oldNames = new Set(before.columns.map(({ name }) => name));
	const gone = before.columns.filter(({ name }) => !byName.has(name));
	const come = after.columns.filter(({ name }) => !oldNames.has(name));
	const renames = findRenames(gone, come, pairs);
	const renamedTo = new Set(renames.values());
	const cells = {
		count: 0,
		sample: []
	};
	const changedRows = [];
	const shared = before.columns.flatMap((old) => {
		const now = byName.get(old.name);
		return now ? [{
			old,
			now,
			cells: 0
		}] : [];
	});
	for (const [a, b] of pairs) {
		const earlier = cells.count;
		for (const column of shared) {
			const { old, now } = column;
			if (!differs(old, a, now, b)) continue;
			column.cells++;
			if (cells.count++ < most) cells.sample.push({
				row: oldKeys[a] ?? "",
				column: now.name,
				before: old.text(a),
				after: now.text(b)
			});
		}
		if (cells.count > earlier) changedRows.push(oldKeys[a] ?? "");
	}
	const changed = shared.flatMap(({ old, now, cells: count }) => {
		const ranges = old.values && now.values ? {
			before: extent(old.values),
			after: extent(now.values)
		} : void 0;
		const moved = ranges !== void 0 && String(ranges.before) !== String(ranges.after);
		return count > 0 || moved ? [{
			name: now.name,
			cells: count,
			...ranges
		}] : [];
	});
	const sampled = (items) => ({
		count: items.length,
		sample: items.slice(0, most)
	});
	return {
		same: gone.length + come.length + removed.length + unmatched.size + cells.count === 0,
		key: keyed ? newId.name : null,
		before: {
			rows: before.rows,
			columns: before.columns.length
		},
		after: {
			rows: after.rows,
			columns: after.columns.length
		},
		columns: {
			added: come.filter((column) => !renamedTo.has(column)).map(({ name }) => name),
			removed: gone.filter((column) => !renames.has(column)).map(({ name }) => name),
			renamed: [...renames].map(([from, to]) => ({
				from: from.name,
				to: to.name
			})),
			changed
		},
		rows: {
			compared: pairs.length,
			added: sampled([...unmatched.keys()]),
			removed: sampled(removed),
			changed: sampled(changedRows),
			reordered: pairs.some(([, row], at) => row < (pairs[at - 1]?.[1] ?? 0))
		},
		cells
	};
}

// src/features/session/diff/files.ts
var files_exports = /* @__PURE__ */ __exportAll({
	diffFiles: () => diffFiles,
	presentVersion: () => presentVersion
});
/** Larger files are compared by their hashes alone. */
const MAX_DIFF_BYTES = 67108864;
const isText = (bytes) => !bytes.subarray(0, 8e3).includes(0);
function tableOf({ path, bytes }) {
	try {
		return bytes && isTableName(path) ? readTable(bytes, path) : void 0;
	} catch (error) {
		if (error instanceof StenoError) return void 0;
		throw error;
	}
}
/** A cell is a secret by its own look, or by its column's name. */
function redactCell(column, cell) {
	const assigned = `${column.replace(/\W+/g, "_")} = ${JSON.stringify(cell)}`;
	return redact(assigned, "cell.js").endsWith(`"${REDACTED}"`) ? REDACTED : redact(cell);
}
/** Tables by column and row, and text by line. `withLines` keeps the changed lines, of tables too. */
function diffFiles(before, after, withLines) {
	const names = {
		before: before.path,
		after: after.path
	};
	if (!before.bytes || !after.bytes) return {
		...names,
		kind: "unknown"
	};
	if (Buffer.compare(before.bytes, after.bytes) === 0) return {
		...names,
		kind: "same"
	};
	const [a, b] = [tableOf(before), tableOf(after)];
	const table = a && b && diffTables(a, b);
	for (const cell of table?.cells.sample ?? []) Object.assign(cell, {
		before: redactCell(cell.column, cell.before),
		after: redactCell(cell.column, cell.after)
	});
	const isPlain = isText(before.bytes) && isText(after.bytes);
	if (table && !(withLines && isPlain)) return {
		...names,
		kind: "table",
		table
	};
	if (!isPlain) return {
		...names,
		kind: "binary",
		bytes: [before.bytes.length, after.bytes.length]
	};
	const textOf = ({ path, bytes }) => redact(new TextDecoder().decode(bytes), path);
	const lines = lineDiff(textOf(before), textOf(after), { most: withLines ? 400 : 20 });
	return {
		...names,
		kind: table ? "table" : "text",
		...table && { table },
		lines
	};
}
async function presentVersion({ project }, path) {
	const stats = isSafePath(path) ? project.tree.stat(path) : void 0;
	return {
		path,
		bytes: stats?.isFile() && stats.size <= MAX_DIFF_BYTES ? await project.tree.read(path) : void 0
	};
}
/** A file as a node left it: today's if that is the same or the node is still its step, else from the store or a backup. */
async function versionAt(context, timeline, node, path) {
	const { tree, store } = context.project;
	const digest = own(node.hashes, path);
	if (!digest || timeline.stepOf(node) || !isSafePath(path) || isSame(tree.digest(path), digest)) return presentVersion(context, path);
	const stored = store.read(digest);
	if (stored) return {
		path,
		bytes: stored
	};
	for (const later of timeline.nodes) {
		const backup = backupOf(context.root, later, path);
		if (backup && isSame(tree.digest(backup), digest)) return {
			...await presentVersion(context, backup),
			path
		};
	}
	return {
		path,
		bytes: void 0
	};
}

export { diffFiles, files_exports, isText, redactCell, tableOf, versionAt };
