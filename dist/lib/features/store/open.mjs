import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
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
const { dirname, isAbsolute, join } = require("node:path");
import { StenoError, copy, discard, errorCode, ifPresent, interrupted, lstat, makeFolder, namedPlace, namesOnDisk, quietly, scratchName, sha256, stampOf, writeWhole } from "../../start.mjs";
import { redact } from "../../text/redact.mjs";
const fs = require("node:fs");
import { runProgram } from "../../core.mjs";

// src/features/store/remote.ts
/** Where bytes lie in a store. The first two digits name a folder, so that no folder grows too long to list. */
const keyOf = (hash) => `${hash.slice(0, 2)}/${hash}`;
/** A file up to this size is read whole, which takes fewer calls than streaming it. */
const SMALL_BYTES = 1 << 20;

// src/features/store/folder.ts
/** A half-written copy that nobody has added to for this long was left by a push that was killed. */
const ABANDONED_MS = 864e5;
const POLL_MS = 250;
/** A store in a folder. Each file is written under a name of its own and then renamed, so any number may push at once. */
function folderRemote({ signal }, folder) {
	const notFound = () => new StenoError("Store not found", folder, "Check that its disk is mounted, or name another: steno setup store PLACE");
	const made = /* @__PURE__ */ new Set();
	/** What is made in the store is as open as the store itself, whatever the umask, or colleagues could not use it. */
	function subfolder(name, mode) {
		const path = join(folder, name);
		if (made.has(name)) return path;
		try {
			fs.mkdirSync(path);
			quietly(() => fs.chmodSync(path, mode & 1535));
		} catch (error) {
			if (errorCode(error) !== "EEXIST") throw error;
		}
		made.add(name);
		return path;
	}
	/** Returns whether the copy has the bytes that were meant. */
	async function copyTo(scratch, upload, copied) {
		const { absolute, size, hash, stamp } = upload;
		if (size <= SMALL_BYTES) {
			const bytes = fs.readFileSync(absolute);
			writeWhole(scratch, bytes);
			return sha256(bytes) === hash;
		}
		const timer = setInterval(() => quietly(() => copied(lstat(scratch)?.size ?? 0)), POLL_MS);
		await fs.promises.copyFile(absolute, scratch, fs.constants.COPYFILE_FICLONE).finally(() => clearInterval(timer));
		return stampOf(fs.statSync(absolute)) === stamp;
	}
	return {
		name: folder,
		async sizes(hashes) {
			if (!lstat(dirname(folder))) throw notFound();
			const sizes = /* @__PURE__ */ new Map();
			for (const hash of hashes) {
				const stats = lstat(`${folder}/${keyOf(hash)}`);
				if (stats?.isFile()) sizes.set(hash, stats.size);
			}
			return sizes;
		},
		async send(uploads, progress) {
			fs.mkdirSync(folder, { recursive: true });
			const { mode } = fs.statSync(folder);
			const partial = subfolder("partial", mode);
			for (const name of namesOnDisk(partial)) if (Date.now() - (lstat(join(partial, name))?.ctimeMs ?? 1e400) > ABANDONED_MS) quietly(() => discard(join(partial, name)));
			const changed = [];
			let bytes = 0;
			for (const [index, upload] of uploads.entries()) {
				if (signal.aborted) throw interrupted();
				const scratch = `${partial}/${scratchName()}`;
				try {
					if (await copyTo(scratch, upload, (some) => progress(index, bytes + some))) {
						quietly(() => fs.chmodSync(scratch, mode & 438));
						fs.renameSync(scratch, `${subfolder(upload.hash.slice(0, 2), mode)}/${upload.hash}`);
					} else {
						changed.push(upload);
						discard(scratch);
					}
				} catch (error) {
					discard(scratch);
					throw error;
				}
				bytes += upload.size;
				progress(index + 1, bytes);
			}
			return changed;
		},
		async fetch() {
			if (!ifPresent(() => fs.statSync(folder))?.isDirectory()) throw notFound();
			return folder;
		}
	};
}

// src/features/store/rclone.ts
/** rclone's exit code for a folder or bucket that does not exist, as before the first push. */
const NOT_FOUND = 3;
/** Asking about more files than this, one by one, takes longer than listing the store's 256 folders. */
const MOST_ASKED = 500;
/** Given as variables, so that the user's own win. Files are named by their content, so their times mean nothing. */
const DEFAULTS = {
	RCLONE_CHECKERS: "16",
	RCLONE_TRANSFERS: "16",
	RCLONE_BUFFER_SIZE: "1M",
	RCLONE_USE_SERVER_MODTIME: "true",
	RCLONE_S3_NO_HEAD: "true"
};
/** Each large file is sent in several parts at once, which are held in memory. */
const FOR_LARGE = {
	RCLONE_TRANSFERS: "3",
	RCLONE_S3_DISABLE_CHECKSUM: "true"
};
function parseLogged(line) {
	try {
		return JSON.parse(line);
	} catch {
		return { msg: line };
	}
}
/** A store behind rclone, which holds the credentials and knows the service. One call moves a whole batch. */
function rcloneRemote(context, place) {
	const { project, signal } = context;
	const name = place.replace(/^([^,/]*),.*:/s, "$1,\u2026:");
	/** Returns what it printed. */
	async function rclone(words, places, batch) {
		const { hashes, progress, defaults, mayBeAbsent } = batch;
		const options = [
			"--files-from-raw",
			"-",
			"--use-json-log",
			"--stats",
			"500ms",
			"--stats-log-level",
			"NOTICE"
		];
		let [printed, unended, complaint] = [
			"",
			"",
			""
		];
		context.catchInterrupts?.();
		const exit = await runProgram([
			"rclone",
			...words,
			...options,
			"--",
			...places
		], {
			cwd: dirname(process.execPath),
			env: {
				...DEFAULTS,
				...defaults,
				...context.env
			},
			input: hashes.map((hash) => `${keyOf(hash)}\n`).join(""),
			logs: project.logs,
			signal,
			onOutput(text, stream) {
				if (stream === "stdout") printed += text;
				const lines = (stream === "stderr" ? unended + text : unended).split("\n");
				unended = lines.pop() ?? "";
				for (const { stats, msg } of lines.map(parseLogged)) if (stats) progress?.(stats.transfers, stats.bytes);
				else complaint = msg?.trim() || complaint;
			}
		}).catch((error) => {
			if (!(error instanceof StenoError) || error.type !== "Program not found") throw error;
			const fix = `The store ${name} needs it: https://rclone.org/install/\nA store in a folder needs nothing.`;
			throw new StenoError(error.type, "rclone", fix);
		});
		if (signal.aborted) throw interrupted();
		if (exit.code === 0 || mayBeAbsent && exit.code === NOT_FOUND) return printed;
		throw new StenoError("Store failed", redact((complaint || `rclone ended with ${exit.code ?? exit.signal}`).replaceAll(place, name)), `Check the remote and its credentials with rclone lsd ${name}, and run the command again.`);
	}
	const finding = (hashes) => hashes.length > MOST_ASKED ? "--fast-list" : "--no-traverse";
	/** rclone cannot rename as it copies, so it is given a folder of links with the store's names. */
	function linkInto(folder, hash, absolute) {
		const link = join(folder, keyOf(hash));
		if (!lstat(dirname(link))) makeFolder(dirname(link));
		try {
			fs.symlinkSync(absolute, link);
		} catch {
			copy(absolute, link);
		}
	}
	return {
		name,
		async sizes(hashes) {
			if (hashes.length === 0) return /* @__PURE__ */ new Map();
			const listed = await rclone([
				"lsf",
				"--recursive",
				"--files-only",
				"--format",
				"ps",
				finding(hashes)
			], [place], {
				hashes,
				mayBeAbsent: true
			});
			return new Map([...listed.matchAll(/^..\/(\w{64});(-?\d+)\r?$/gm)].map(([, hash = "", size]) => [hash, Number(size)]));
		},
		async send(uploads, progress) {
			const folder = join(project.work().folder, scratchName());
			const changed = () => uploads.filter(({ absolute, stamp }) => stampOf(ifPresent(() => fs.statSync(absolute))) !== stamp);
			let [files, bytes] = [0, 0];
			try {
				for (const { hash, absolute } of uploads) linkInto(folder, hash, absolute);
				for (const isLarge of [false, true]) {
					const batch = uploads.filter(({ size }) => size > SMALL_BYTES === isLarge);
					if (batch.length === 0) continue;
					await rclone([
						"copy",
						"--copy-links",
						"--no-check-dest"
					], [folder, place], {
						hashes: batch.map(({ hash }) => hash),
						progress: (moreFiles, moreBytes) => progress(files + moreFiles, bytes + moreBytes),
						...isLarge && { defaults: FOR_LARGE }
					});
					[files, bytes] = [batch.length, batch.reduce((sum, { size }) => sum + size, 0)];
				}
				return [...changed()];
			} finally {
				discard(folder);
				const hashes = changed().map(({ hash }) => hash);
				if (hashes.length > 0 && !signal.aborted) await rclone(["delete", finding(hashes)], [place], {
					hashes,
					mayBeAbsent: true
				});
			}
		},
		async fetch(wanted, incoming, progress) {
			const hashes = wanted.filter((hash) => !lstat(join(incoming, keyOf(hash))));
			const words = [
				"copy",
				"--no-check-dest",
				"--ignore-checksum",
				"--local-no-set-modtime",
				finding(hashes)
			];
			if (hashes.length > 0) await rclone(words, [place, incoming], {
				hashes,
				progress,
				mayBeAbsent: true
			});
			return incoming;
		}
	};
}

// src/features/store/open.ts
var open_exports = /* @__PURE__ */ __exportAll({
	isRclonePlace: () => isRclonePlace,
	openRemote: () => openRemote
});
const EXAMPLES = "steno setup store /shared/lab/store, or for an rclone remote: steno setup store lab:bucket/path";
/** rclone's rule: a colon before the first slash, unless it follows a drive's letter. */
function isRclonePlace(place) {
	if (/^\w+:\/\//.test(place)) throw new StenoError("Invalid store", `${redact(place)} is a URL.`, "Make a remote for it with rclone config, and name that: steno setup store lab:bucket/path");
	return /^[^/\\]*:/.test(place) && !isAbsolute(place);
}
function openRemote(context, place = namedPlace(context.env)) {
	if (place === void 0) throw new StenoError("No store", "you have not named one.", `Try: ${EXAMPLES}`);
	if (isRclonePlace(place)) return rcloneRemote(context, place);
	if (isAbsolute(place)) return folderRemote(context, place);
	throw new StenoError("Invalid store", `${place} is not a full path or an rclone remote.`, `Try: ${EXAMPLES}`);
}

export { SMALL_BYTES, keyOf, openRemote, open_exports };
