import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
import { MAX_STATE_BYTES, canReach, discard, exact, ifPresent, ifReadable, interrupted, isSame, isSecretName, isStatePath, linkTarget, locate, lstat, markOf, move, privateFolder, scratchName, sha256, stampOf, writeWhole } from "../../start.mjs";
import { transact } from "../../core.mjs";
import { parseList, progressOf } from "./lists.mjs";
import { SMALL_BYTES, keyOf } from "./open.mjs";
const fs = require("node:fs");
const { join } = require("node:path");
let loaded$createHash;
const createHash = (...args) => (loaded$createHash ??= require("node:crypto")).createHash(...args);
let loaded$setImmediate;
const setImmediate = (...args) => (loaded$setImmediate ??= require("node:timers/promises")).setImmediate(...args);
const setTimeout = (...args) => (loaded$setImmediate ??= require("node:timers/promises")).setTimeout(...args);

// src/features/store/bring.ts
const emptyPull = (store) => ({
	store,
	pulled: [],
	bytes: 0,
	present: 0,
	missing: [],
	missingData: [],
	damaged: [],
	kept: [],
	refused: [],
	removed: []
});
function lacks({ report }, path, isOutput, why) {
	(why === "damaged" ? report.damaged : isOutput ? report.missing : report.missingData).push(path);
}
/** Whether writing at a path writes an ignored file of the project, wherever links on the way lead. */
function isWritable({ project: { tree }, root }, path) {
	if (isSecretName(path) || !canReach(tree, path) || !tree.ignored(path)) return false;
	const real = ifReadable(() => linkTarget({ root }, path) ?? path);
	return real === path || real !== void 0 && !isStatePath(real) && !isSecretName(real) && tree.ignored(real);
}
/** Moves a file to the backups. */
async function backUp({ context, report }, path) {
	report.backups ??= `.steno/backups/pull-${Date.now()}/`;
	await transact(context, {
		subject: path,
		backups: report.backups.split("/")[2] ?? ""
	}, (files) => files.remove(path));
}
/** The files of these sets, by the hash of each. */
async function fetchLists(pull, sets) {
	const lists = /* @__PURE__ */ new Map();
	const unknown = sets.filter(({ pin }) => !pin.files).map((set) => ({
		...set,
		hash: exact(set.pin.digest)
	}));
	await pull.download(unknown, ({ pin, path, isOutput, hash }, arrival) => {
		if (typeof arrival === "string") return lacks(pull, `${path}/`, isOutput, arrival);
		const members = arrival.size < MAX_STATE_BYTES && parseList(pin, fs.readFileSync(arrival.absolute, "utf8"));
		discard(arrival.absolute);
		if (members) lists.set(hash, members);
		else lacks(pull, `${path}/`, isOutput, "damaged");
	});
	return lists;
}
/**
* Puts these files in place as the records pin them. What is there now goes to the backups, and without `force` only
* if a step made it or the store has it too.
*/
async function bring(pull, files) {
	const { context, remote, report } = pull;
	const { root, project } = context;
	const { tree, results, isBeingMade } = project;
	const due = [];
	for (const file of files) {
		const { path, digests, maker } = file;
		const stamp = stampOf(lstat(join(root, path)));
		const old = canReach(tree, path) ? tree.digest(path) : void 0;
		if (digests.some((digest) => isSame(digest, old))) report.present++;
		else if (!isWritable(context, path)) report.refused.push(path);
		else if (maker && isBeingMade(maker)) report.kept.push(path);
		else due.push({
			...file,
			hash: exact(digests[0]),
			stamp,
			old
		});
	}
	const doubted = due.filter(({ path, old }) => !pull.force && tree.kind(path) && !results.made(path, old));
	const held = await remote.sizes([...new Set(doubted.flatMap(({ old }) => old ? exact(old) : []))]);
	const kept = new Set(doubted.filter(({ old }) => !old || !held.has(exact(old))));
	for (const { path } of kept) report.kept.push(path);
	await pull.download(due.filter((file) => !kept.has(file)), async ({ path, digests, maker, isExecutable, stamp }, arrival) => {
		if (typeof arrival === "string") return lacks(pull, path, maker !== void 0, arrival);
		const now = lstat(join(root, path));
		if (stampOf(now) !== stamp) {
			report.kept.push(path);
			return discard(arrival.absolute);
		}
		if (isExecutable) fs.chmodSync(arrival.absolute, fs.statSync(arrival.absolute).mode | 73);
		if (now) await backUp(pull, path);
		move(arrival.absolute, join(root, path));
		if (maker) results.note(path, digests[0]);
		report.pulled.push(path);
		report.bytes += arrival.size;
	});
}

// src/features/store/large-files.ts
const CHUNK_BYTES = 1 << 20;
const WAIT_MS = 10;
/** The SHA-256 of a file, in bounded memory. While it `isGrowing`, more is waited for. */
async function hashLarge(absolute, onChunk, isGrowing = () => false) {
	const [hash, chunk] = [createHash("sha256"), Buffer.allocUnsafe(CHUNK_BYTES)];
	const handle = fs.openSync(absolute, "r");
	try {
		for (;;) {
			const length = fs.readSync(handle, chunk);
			if (length === 0 && !isGrowing()) return hash.digest("hex");
			hash.update(chunk.subarray(0, length));
			onChunk(length);
			await (length === 0 ? setTimeout(WAIT_MS) : setImmediate());
		}
	} finally {
		fs.closeSync(handle);
	}
}
/** Has the system copy a file, which takes half the time of passing it through, and gives the SHA-256 of the copy. */
async function copyHashed(from, to, onChunk) {
	fs.writeFileSync(to, "", { flag: "wx" });
	const { mode } = fs.statSync(to);
	let isGrowing = true;
	const copying = fs.promises.copyFile(from, to, fs.constants.COPYFILE_FICLONE).finally(() => {
		isGrowing = false;
	});
	if (process.platform !== "linux") await copying;
	const [hash] = await Promise.all([hashLarge(to, onChunk, () => isGrowing), copying]);
	fs.chmodSync(to, mode);
	return hash;
}

// src/features/store/download.ts
/** Lets `use` download from the store. One process at a time does so, and what a killed one had fetched is used. */
function withDownloads(context, remote, use) {
	const { project, root, signal } = context;
	const incoming = locate({ root }, `.steno/cache/incoming-${markOf(privateFolder(root, "cache"))}`);
	const work = project.work().folder;
	const download = async (wanted, take) => {
		if (wanted.length === 0) return;
		const last = new Map(wanted.map((each) => [each.hash, each]));
		const folder = await remote.fetch([...last.keys()], incoming, progressOf(context, "Fetching", last.size));
		const progress = progressOf(context, folder === incoming ? "Checking" : "Fetching", wanted.length);
		let [files, bytes] = [0, 0];
		function counted(more) {
			if (signal.aborted) throw interrupted();
			bytes += more;
			progress(files, bytes);
		}
		async function arrive(hash, isMovable) {
			const from = `${folder}/${keyOf(hash)}`;
			const stats = lstat(from);
			if (!stats?.isFile()) return stats ? "damaged" : "missing";
			const to = isMovable ? void 0 : `${work}/${scratchName()}`;
			const small = stats.size <= SMALL_BYTES ? ifPresent(() => fs.readFileSync(from)) : void 0;
			if (small && to) writeWhole(to, small);
			if (small) counted(small.length);
			if ((small ? sha256(small) : await (to ? copyHashed(from, to, counted) : hashLarge(from, counted))) === hash) return {
				absolute: to ?? from,
				size: stats.size
			};
			discard(to ?? from);
			return "damaged";
		}
		for (const each of wanted) {
			await take(each, await arrive(each.hash, folder === incoming && last.get(each.hash) === each));
			files++;
		}
	};
	return transact(context, { subject: "a download from the store" }, async () => {
		const value = await use(download);
		discard(incoming);
		return value;
	});
}

export { backUp, bring, emptyPull, fetchLists, isWritable, withDownloads };
