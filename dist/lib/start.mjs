import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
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
const fs = require("node:fs"); const { closeSync, existsSync, lstatSync, openSync, readFileSync, readSync, readdirSync, readlinkSync, realpathSync, statSync } = require("node:fs");
const { basename, delimiter, dirname, isAbsolute, join, posix, relative, resolve, sep } = require("node:path");
let loaded$constants;
const { constants } = require("node:os");
const homedir = (...args) => (loaded$constants ??= require("node:os")).homedir(...args);
const hostname = (...args) => (loaded$constants ??= require("node:os")).hostname(...args);
const tmpdir = (...args) => (loaded$constants ??= require("node:os")).tmpdir(...args);
let loaded$crypto;
const crypto = new Proxy({}, { get: (_, name) => (loaded$crypto ??= require("node:crypto"))[name] });
const createHash = (...args) => (loaded$crypto ??= require("node:crypto")).createHash(...args);
let loaded$spawn;
const spawn = (...args) => (loaded$spawn ??= require("node:child_process")).spawn(...args);
const spawnSync = (...args) => (loaded$spawn ??= require("node:child_process")).spawnSync(...args);
let loaded$picomatch;
const picomatch = (...args) => (loaded$picomatch ??= require("../vendor/picomatch/posix.cjs")).default(...args);
let loaded$z;
const z = new Proxy({}, { get: (_, name) => (loaded$z ??= require("../vendor/zod/mini.cjs"))[name] });
let loaded$distance;
const distance = (...args) => (loaded$distance ??= require("../vendor/fastest-levenshtein.cjs")).distance(...args);
const { fileURLToPath } = require("node:url");

// src/shorthand/caller.ts
/** What Claude Code, Codex and Gemini CLI set for the commands that they run. */
const SIGNS = [
	"CLAUDECODE",
	"CODEX_THREAD_ID",
	"GEMINI_CLI"
];
function callerOf(env) {
	if (env.STENO_DRIVEN) return "driven";
	return (env.STENO_INSIDE_AGENT ? env.STENO_INSIDE_AGENT !== "0" : SIGNS.some((name) => env[name])) ? "agent" : "person";
}

// src/system/errors.ts
/** Every failure that a user can cause: what kind it is, what went wrong, and what to do about it. */
var StenoError = class extends Error {
	type;
	fix;
	exit;
	headline;
	output;
	constructor(type, message, fix, details = {}) {
		super(message);
		this.name = "StenoError";
		this.type = type;
		this.fix = fix;
		this.exit = details.exit ?? 1;
		this.headline = details.headline ?? `${type}: ${message}`;
		this.output = details.output;
	}
};
function notUnderstood(type, message, fix) {
	return new StenoError(type, message, fix, { exit: 2 });
}
/** For the spec's messages that carry their own fix on the first line: `\u26a0 Type: what. Try: this`. */
function oneLine(type, what, fix, exit = 1) {
	return new StenoError(type, `${what} ${fix}`, fix, { exit });
}
function errorCode(error) {
	return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : void 0;
}
const SYSTEM_FAULTS = {
	ENOSPC: ["Disk full", "Free some space and run the command again. .steno/cache/ is safe to delete."],
	EDQUOT: ["Disk full", "Free some space and run the command again. .steno/cache/ is safe to delete."],
	EFBIG: ["File too large", "Raise the limit on file size, or write to another disk."],
	EROFS: ["Read-only folder", "Run the command in a copy of the project that you can write to."],
	EACCES: ["Permission denied", "Give yourself access to that path, or work in a copy of the project."],
	EPERM: ["Permission denied", "Give yourself access to that path, or work in a copy of the project."],
	EBUSY: ["File in use", "Close the program that has the file open and run the command again."],
	ENOENT: ["File not found", "Check the path and try again."],
	EISDIR: ["Not a file", "That path is a folder. Name a file."],
	ENOTDIR: ["Not a folder", "Part of that path is a file. Choose another path."],
	EEXIST: ["File exists", "Something else has that name. Choose another path."],
	EMFILE: ["Too many open files", "Raise the limit, as with ulimit -n 4096, or run fewer steps at once with --jobs."],
	ENFILE: ["Too many open files", "Close some programs, and run the command again."],
	EAGAIN: ["Too many processes", "Raise the limit with ulimit -u, or run fewer steps at once with --jobs."],
	ENOMEM: ["Out of memory", "Close some programs, or run fewer steps at once with --jobs."],
	E2BIG: ["Command too long", "Give the program a folder or a file of names, in place of so many arguments."],
	EMLINK: ["Too many links", "The disk allows no more entries there. Spread the files over several folders."],
	ENOTEMPTY: ["Folder in use", "Something is writing to that folder. Run the command again when it has finished."],
	EIO: ["Disk error", "Check the disk or its connection, and run the command again."],
	ESTALE: ["Disk error", "The shared disk lost track of a file. Run the command again."],
	ERR_FS_FILE_TOO_LARGE: ["File too large", "steno cannot read a file of over 2 GB whole. Name the file, and not a part of it."],
	ERR_STRING_TOO_LONG: ["File too large", "steno cannot hold over 500 MB as text. Split the file."],
	ELOOP: ["Symlink loop", "Remove the link that points back at itself."],
	ENAMETOOLONG: ["Name too long", "Choose a shorter name."]
};
/** Turns whatever was thrown into something that can be shown without a stack trace. */
function explain$1(error) {
	if (error instanceof StenoError) return error;
	const message = messageOf(error);
	const fault = SYSTEM_FAULTS[errorCode(error) ?? ""];
	if (fault) return new StenoError(fault[0], message.replace(/^E[A-Z]+: /, ""), fault[1]);
	const unexpected = new StenoError("Internal error", message, "This is a bug in steno. STENO_DEBUG=1 shows where.");
	unexpected.cause = error;
	return unexpected;
}
const messageOf = (error) => error instanceof Error ? error.message : String(error);
/** Where an internal error arose, if STENO_DEBUG asks for that. */
const debugStack = ({ cause }) => process.env.STENO_DEBUG && cause instanceof Error ? cause.stack ?? "" : "";
const interrupted = () => new StenoError("Interrupted", "stopped before it finished.", "Old outputs are kept. Run the command again.");

// src/system/json.ts
/**
* Parses JSON and checks it, or calls `refuse` with what is wrong. The value that comes back is the one that
* was parsed, not zod's copy, so fields that we do not know are kept, in their order.
*/
function parseShaped(text, schema, refuse) {
	let value;
	try {
		value = JSON.parse(text);
	} catch (error) {
		const why = messageOf(error);
		const lineOf = (_, at) => `on line ${text.slice(0, Number(at)).split("\n").length}`;
		throw refuse(`not valid JSON (${why.replace(/(?:in JSON )?at position (\d+).*/, lineOf)})`);
	}
	shaped(value, typeof schema === "function" ? schema() : schema, refuse);
	return value;
}
/** A copy of a value with only the fields that the schema knows. */
function shaped(value, schema, refuse) {
	const { data, error } = schema.safeParse(value);
	const [issue] = error?.issues ?? [];
	if (!issue) return data;
	const where = issue.path.length > 0 ? `"${issue.path.join(".")}"` : "the file";
	if (issue.code === "unrecognized_keys") throw refuse(`${where} has the unknown key "${issue.keys.join("\", \"")}"`);
	if (issue.code === "invalid_type") throw refuse(`${where} should be of type ${issue.expected}`);
	throw refuse(`${where} ${issue.message === "Invalid input" ? "is not valid" : issue.message}`);
}
/** Builds a value at its first use. So a command that reads only cached state never loads zod for a schema. */
function once(build) {
	let value;
	return () => {
		value ??= build();
		return value;
	};
}
/** Looks up a key that a user chose, which may be `constructor`. */
function own(record, key) {
	return record && Object.hasOwn(record, key) ? record[key] : void 0;
}
/** The two sides of a file that git left with conflict markers. */
function conflictSides(text) {
	if (!/^<{7}(?: |\r?$)/m.test(text)) return void 0;
	const sides = [[], []];
	let region = "both";
	for (const line of text.split(/\r?\n/)) if (line.startsWith("<<<<<<<")) region = "ours";
	else if (line.startsWith("|||||||")) region = "base";
	else if (line.startsWith("=======")) region = "theirs";
	else if (line.startsWith(">>>>>>>")) region = "both";
	else {
		if (region === "both" || region === "ours") sides[0].push(line);
		if (region === "both" || region === "theirs") sides[1].push(line);
	}
	return [sides[0].join("\n"), sides[1].join("\n")];
}
const toJson = (value) => `${JSON.stringify(value, null, 2)}\n`;
/** Escapes JSON or JavaScript to ASCII, which is decoded six times faster than text with a single other character. */
const inAscii = (text) => text.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
const withoutBom = (text) => text.replace(/^\ufeff/, "");
/** Adds to the list under a key. */
function append(lists, key, item) {
	if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
function groupBy(items, keyOf) {
	const groups = /* @__PURE__ */ new Map();
	for (const item of items) append(groups, keyOf(item), item);
	return groups;
}
/** JSON with its keys in order, so that equal values give the same text. */
const canonical = (value) => JSON.stringify(value, (_, inner) => inner && typeof inner === "object" && !Array.isArray(inner) ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => a < b ? -1 : 1)) : inner);

// src/system/owner.ts
/** How long a file of a process on another machine counts as in use since it was last touched. */
const FOREIGN_LEASE_MS = 3e4;
/** The fields of a process's status that follow its name, where the system tells them. */
function statusOf(pid) {
	try {
		return readFileSync(`/proc/${pid}/stat`, "latin1").split(") ").at(-1)?.split(" ");
	} catch {
		return;
	}
}
/** A process's start time shows when an id has been given out again. */
function startOf(pid) {
	const fields = statusOf(pid);
	return fields?.[0] === "Z" ? "ended" : fields?.[19];
}
function isAncestor(pid) {
	let at = process.ppid;
	while (at > 1 && at !== pid) at = Number(statusOf(at)?.[1]);
	return at === pid;
}
function host() {
	try {
		return hostname().replace(/\W/g, "").slice(0, 40);
	} catch {
		return "local";
	}
}
const machine = once(host);
/** A running process, where the system tells enough to be sure of it later. */
function processNamed(pid) {
	const start = startOf(pid);
	if (start === void 0 || start === "ended") return void 0;
	return `${machine()}-${pid}-${start}`;
}
const thisProcess = once(() => processNamed(process.pid) ?? `${machine()}-${process.pid}-t${Date.now()}`);
function isAlive(owner, touchedMs) {
	if (owner === thisProcess()) return true;
	const [where, id, start = ""] = owner.split("-");
	const pid = Number(id);
	if (where !== thisProcess().split("-")[0] || !(pid > 0)) return Math.abs(Date.now() - touchedMs) < FOREIGN_LEASE_MS;
	if (pid === process.pid) return false;
	try {
		process.kill(pid, 0);
	} catch (error) {
		if (errorCode(error) !== "EPERM") return false;
	}
	return start.startsWith("t") || (startOf(pid) ?? start) === start;
}

// src/text/shell.ts
/** A word that a POSIX shell reads back as exactly this text. */
const shellWord = (text) => /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
const shellLine = (words) => words.map(shellWord).join(" ");
/** A path in a command that steno suggests: it pastes into a shell, and is not taken for an option or a reference. */
const pathWord = (path) => /^[\p{L}\p{N}_./][\p{L}\p{N}_./@%+:,#-]*$/u.test(path) ? path : shellWord(path.replace(/^(?=[-+@^])/, "./"));
const shellHint = (command) => `steno ${command}`;
const shorthandHint = (command) => `steno:${command}`;

// src/system/paths.ts
/** Sticky, and writable by all. */
const isShared = (folder) => (statSync(folder).mode & 514) === 514;
/** An empty `.git` is no repository, to git either. Codex's sandbox puts one in the folder where it starts. */
function isMarker(folder, name) {
	const path = join(folder, name);
	if (!existsSync(path)) return false;
	return name !== ".git" || existsSync(join(path, "HEAD")) || statSync(path).isFile() || readdirSync(path).length > 0;
}
function nearest(start, names) {
	for (let folder = start;; folder = dirname(folder)) {
		if (names.some((name) => isMarker(folder, name)) && (folder === start || !isShared(folder))) return folder;
		if (folder === dirname(folder)) return void 0;
	}
}
/** A path with no `.`, `..` or empty name in it, which Node's slow functions would leave as it is. */
const isPlainPath = (path) => !/(?:^|\/)\.{0,2}(?:\/|$)/.test(path);
function between(from, to) {
	const rest = to.startsWith(from) && to[from.length] === "/" && sep === "/" ? to.slice(from.length + 1) : "";
	return isPlainPath(rest) ? rest : relative(from, to).split(sep).join("/") || ".";
}
const parentOf = (path) => path.includes("/") ? path.slice(0, path.lastIndexOf("/")) : ".";
const childOf = (folder, name) => folder === "." ? name : `${folder}/${name}`;
const endingOf = (path) => posix.extname(path).toLowerCase();
/** Whether a path, or a folder above it, is one of these. */
const isWithinAny = (paths, path) => paths.size > 0 && (paths.has(path) || path !== "." && isWithinAny(paths, parentOf(path)));
/** A path that only a rule for all of a folder's files would ignore. */
const anyChildOf = (folder) => childOf(folder, "any name at all");
function isWithin(folder, path) {
	return folder === "." || path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/");
}
const UNSAFE = /^[/\\]|^[A-Za-z]:[/\\]|\0|(?:^|[/\\])(?:\.\.|\.git[. ]*|git~1)(?:[/\\:]|$)/i;
/** Whether a stored path stays in the project and out of `.git/`, going by its text alone. */
const isSafePath = (path) => path !== "" && !UNSAFE.test(path);
const isStatePath = (path) => /(?:^|\/)\.steno(?:\/|$)/i.test(path);
const OUTSIDE = "Path outside the project";
/** `folder` is where a link led, which the user may want to allow. */
function outside(path, folder) {
	const fix = folder === void 0 ? "steno keeps to the project folder and out of .git/. For data elsewhere, make a symlink to it and allow its folder: steno setup data DIR" : `A symlink leads to a folder that you have not allowed. To allow it: steno setup data ${shellWord(folder)}`;
	return new StenoError(OUTSIDE, path, fix);
}
/** Where a path really leads, though its end may not exist yet. */
function destination(absolute, hops = 0) {
	try {
		return realpathSync.native(absolute);
	} catch (error) {
		if (!["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "") || hops > 40) throw error;
		if (dirname(absolute) === absolute) return absolute;
		const parent = destination(dirname(absolute), hops);
		return errorCode(error) === "ENOENT" && lstatSync(absolute, { throwIfNoEntry: false })?.isSymbolicLink() ? destination(resolve(parent, readlinkSync(absolute)), hops + 1) : join(parent, basename(absolute));
	}
}
function isData({ root, dataFolders }, real) {
	const isBeneath = (folder) => isSafePath(between(folder, real));
	return !real.startsWith(root + sep) && (dataFolders?.().some(isBeneath) ?? false);
}
/** Whether a link leads out of the project, to a folder that this user has allowed. */
function leadsToData(site, path) {
	const { root } = site;
	try {
		const real = realpathSync.native(join(root, path));
		return isData(site, real) && !isSafePath(between(real, realpathSync.native(join(root, parentOf(path)))));
	} catch {
		return false;
	}
}
/** The absolute form of a project path. Refuses one that leaves the project or enters `.git/`. */
function locate(site, path) {
	const { root } = site;
	if (!isSafePath(path)) throw outside(path);
	const absolute = join(root, path);
	const real = hasLink(root, path) ? destination(absolute) : void 0;
	if (real === void 0 || isSafePath(between(realpathSync.native(root), real)) || isData(site, real)) return absolute;
	throw outside(path, isSafePath(real.replace(/^(?:[A-Za-z]:)?[/\\]+/, "")) ? linkedFolder(root, path) : void 0);
}
/** The folder outside the project that a path's links lead into. */
function linkedFolder(root, path) {
	let link = path;
	while (link.includes("/") && !isSafePath(between(root, destination(join(root, parentOf(link)))))) link = parentOf(link);
	const real = destination(join(root, link));
	return link !== path || statSync(real, { throwIfNoEntry: false })?.isDirectory() ? real : dirname(real);
}
/** The project path that a path leads to, if a link makes that another. */
function linkTarget(site, path) {
	const { root } = site;
	const target = hasLink(root, path) ? between(root, destination(locate(site, path))) : void 0;
	return target !== void 0 && isSafePath(target) ? target : void 0;
}
/** Cheaper than asking for the real path, above all of a file that is not there. */
function hasLink(root, path) {
	let absolute = root;
	for (const name of path.split(sep === "/" ? "/" : /[/\\]/)) {
		absolute += sep + name;
		const stats = lstatSync(absolute, { throwIfNoEntry: false });
		if (!stats?.isDirectory()) return stats?.isSymbolicLink() ?? false;
	}
	return false;
}
/** What was typed, with `/` between its names. Elsewhere than on Windows, a backslash is a letter. */
const withSlashes = (typed) => typed.replaceAll(sep, "/");
/** Windows and macOS open a name in any case. A record must have the one that git and Linux know. */
function spelledAsOnDisk(root, path) {
	if (process.platform === "linux" || path === ".") return path;
	const folder = spelledAsOnDisk(root, parentOf(path));
	const name = path.slice(path.lastIndexOf("/") + 1);
	const names = existsSync(join(root, path)) ? namesIn$1(join(root, folder)) : [];
	const known = names.includes(name) ? name : names.find((each) => each.toLowerCase() === name.toLowerCase());
	return childOf(folder, known ?? name);
}
function namesIn$1(folder) {
	try {
		return readdirSync(folder);
	} catch {
		return [];
	}
}
/** A path as the user typed it, as a project path. */
function projectPath(place, typed) {
	const { root, cwd } = place;
	if (typed === "" || typed.includes("\0")) throw new StenoError("Invalid path", `"${typed}"`, "Name a file or folder.");
	const absolute = resolve(root, cwd, typed);
	let path = between(root, absolute);
	if (!isSafePath(path) && isAbsolute(typed)) path = between(root, destination(absolute));
	if (!isSafePath(path)) throw outside(typed);
	locate(place, path);
	return spelledAsOnDisk(root, path);
}
/** Devices, and what Windows drops or takes for a stream. Node can make such a file, and little else can open it. */
const RESERVED = /(?:^|\/)(?:con|prn|aux|nul|com\d|lpt\d) *(?:[./]|$)|[<>:"|?*]|[. ](?:\/|$)/i;
/** A path that steno may write to for the user. */
function checkWritable(site, path) {
	locate(site, path);
	if (path === "." || isStatePath(path)) throw new StenoError("Invalid output", path, "Name a file or folder inside the project, and outside .steno/.");
	if (sep === "\\" && RESERVED.test(path)) throw new StenoError("Invalid output", path, `Windows keeps CON, PRN, AUX, NUL, COM1 and LPT1 for devices, and allows no <>:"|?* and no last dot. Choose another name.`);
}

// src/system/walk.ts
/**
* The files beneath a folder, on a disk or in a commit. `names` lists one folder, and ends the names of folders with
* `/`. `keeps` is asked about each file and folder, in the same spelling.
*/
function* walk(names, folder, keeps = () => true, depth = 1e400) {
	const pending = [[folder, depth]];
	for (const [parent, levels] of pending) for (const name of names(parent)) {
		const [path, isFolder] = [childOf(parent, name), name.endsWith("/")];
		if (isFolder && levels <= 1 || !isSafePath(path) || !keeps(path)) continue;
		if (isFolder) pending.push([path.slice(0, -1), levels - 1]);
		else yield path;
	}
}

// src/system/disk.ts
/** No file of steno's own is read past this size. */
const MAX_STATE_BYTES = 268435456;
/** Runs a read, and gives undefined if there is nothing at the path. */
function ifPresent(read) {
	try {
		return read();
	} catch (error) {
		if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return void 0;
		throw error;
	}
}
/** Runs a read of something that may not be a path, may be gone or may be another user's, and gives undefined if it fails. */
function ifReadable(read) {
	try {
		return read();
	} catch {
		return;
	}
}
/** Waits where nothing else may run meanwhile. */
const block = (ms) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const NO_THROW$1 = { throwIfNoEntry: false };
function lstat(absolute) {
	try {
		return fs.lstatSync(absolute, NO_THROW$1);
	} catch (error) {
		if (errorCode(error) === "ENOTDIR") return void 0;
		throw error;
	}
}
/** The first bytes of a file. */
function headOf(absolute, most) {
	const [head, handle] = [Buffer.alloc(most), fs.openSync(absolute, "r")];
	try {
		return head.subarray(0, fs.readSync(handle, head));
	} finally {
		fs.closeSync(handle);
	}
}
/** Differs once a file or folder has been written or replaced. */
const stampOf = (stats) => `${stats?.ino} ${stats?.ctimeMs} ${stats?.size}`;
/** Reads one of steno's own files, by project path. */
function readState(root, path) {
	const found = lstat(`${root}/${path}`);
	if (!found) return void 0;
	const absolute = locate({ root }, path);
	const stats = found.isSymbolicLink() ? fs.statSync(absolute, NO_THROW$1) : found;
	if (stats && (!stats.isFile() || stats.size > MAX_STATE_BYTES)) throw new StenoError("Cannot read", `${path} is not a file of at most 256 MB.`, "Restore it from git, or remove it.");
	return ifPresent(() => fs.readFileSync(absolute));
}
/** Makes a folder and those above it. Node's own way calls a full or read-only disk a missing file, so it is asked again. */
function makeFolder(absolute) {
	try {
		fs.mkdirSync(absolute, { recursive: true });
	} catch (error) {
		if (errorCode(error) !== "ENOENT" || dirname(absolute) === absolute) throw error;
		makeFolder(dirname(absolute));
		fs.mkdirSync(absolute);
	}
}
/**
* Makes one of the folders that git must not see. Each ignores itself, so a `.steno/.gitignore` that
* someone else wrote needs no change.
*/
function privateFolder(root, name) {
	const folder = join(root, ".steno", name);
	for (const path of [dirname(folder), folder]) if (lstat(path)?.isSymbolicLink()) throw new StenoError("Unsafe state", `${path} is a symlink.`, "Remove the link.");
	if (!lstat(join(folder, ".gitignore"))?.size) {
		makeFolder(folder);
		fs.writeFileSync(join(folder, ".gitignore"), "*\n");
	}
	return folder;
}
/** The inode and creation time of a private folder, which a cloned repository cannot fake, nor foresee for a folder that is not made yet. */
function markOf(folder) {
	const stats = lstat(join(folder, ".gitignore"));
	return stats ? `${stats.ino}-${stats.mtimeMs}` : `none-${Math.random()}`;
}
/** A new name in the work folder. It starts with its owner, so that it can be swept up after a crash. */
const scratchName = () => `${thisProcess()}.${Math.floor(Math.random() * 2 ** 52)}`;
function writeWhole(absolute, content, mode) {
	const handle = fs.openSync(absolute, "wx");
	try {
		const chunks = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
		for (const chunk of chunks) fs.writeFileSync(handle, chunk);
	} finally {
		fs.closeSync(handle);
	}
	if (mode !== void 0) fs.chmodSync(absolute, mode);
}
/** Renames, also into a folder that does not exist yet or onto another disk. */
function move(from, to) {
	try {
		fs.renameSync(from, to);
	} catch (error) {
		if (errorCode(error) === "ENOENT") {
			makeFolder(dirname(to));
			fs.renameSync(from, to);
		} else if (errorCode(error) === "EXDEV") {
			const beside = `${to}.${scratchName()}`;
			fs.cpSync(from, beside, {
				recursive: true,
				verbatimSymlinks: true
			});
			fs.renameSync(beside, to);
			discard(from);
		} else if (errorCode(error) === "EACCES") {
			const modes = [
				from,
				dirname(from),
				dirname(to)
			].map(makeWritable);
			try {
				fs.renameSync(from, to);
			} finally {
				for (const [index, folder] of [
					lstat(from) ? from : to,
					dirname(from),
					dirname(to)
				].entries()) if (modes[index] !== void 0) fs.chmodSync(folder, modes[index]);
			}
		} else throw error;
	}
}
/** Returns the mode that a folder had, if it was our own and read-only. */
function makeWritable(absolute) {
	const stats = lstat(absolute);
	if (!stats?.isDirectory() || stats.mode & 128 || stats.uid !== process.getuid?.() || lstat(join(absolute, ".steno"))) return void 0;
	fs.chmodSync(absolute, stats.mode | 448);
	return stats.mode;
}
function discard(absolute) {
	try {
		fs.unlinkSync(absolute);
	} catch (error) {
		if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return;
		const names = (folder) => {
			makeWritable(join(absolute, folder));
			return namesOnDisk(join(absolute, folder)).filter((name) => name.endsWith("/"));
		};
		if (lstat(absolute)?.isDirectory() && process.getuid?.()) walk(names, ".").next();
		fs.rmSync(absolute, {
			recursive: true,
			force: true
		});
	}
}
/** For writes that only save work later. A full or read-only disk must not fail the work that was done. */
function quietly(write) {
	try {
		write();
	} catch {}
}
/** Has `fill` make a file in the work folder, then renames it into place: a reader sees all of it or none. */
function placeAtomically(work, absolute, fill) {
	const scratch = join(work, scratchName());
	try {
		fill(scratch);
		move(scratch, absolute);
	} catch (error) {
		discard(scratch);
		throw error;
	}
}
/** Has the disk keep a file, or a folder's list of names, through a power cut. */
function flush(absolute) {
	let handle;
	try {
		handle = fs.openSync(absolute, process.platform === "win32" ? "r+" : "r");
		fs.fsyncSync(handle);
	} catch (error) {
		if ([
			"EIO",
			"ENOSPC",
			"EDQUOT"
		].includes(errorCode(error) ?? "")) throw error;
	} finally {
		if (handle !== void 0) fs.closeSync(handle);
	}
}
/** For what cannot be made again: the new content is on the disk before the old is replaced. */
function writeDurably(root, path, content) {
	placeAtomically(privateFolder(root, "work"), locate({ root }, path), (scratch) => {
		writeWhole(scratch, content);
		flush(scratch);
	});
}
function placeFile(site, path, content, mode) {
	placeAtomically(privateFolder(site.root, "work"), locate(site, path), (scratch) => writeWhole(scratch, content, mode));
}
/** Writes one of steno's own files. */
const writeAtomic = (root, path, content) => placeFile({ root }, path, content);
/** A copy that shares its blocks with the original where the disk can do that. */
function copy(from, to) {
	fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
}
/** Whether a file has other names, which writing to it would change too. */
const isHardLinked = (stats) => stats.isFile() && stats.nlink > 1 && (stats.mode & 128) !== 0;
/** Writes one file's content and mode over another, which keeps its inode and so its other names. */
function overwrite(from, to) {
	const [source, target] = [fs.openSync(from, "r"), fs.openSync(to, "w")];
	try {
		const buffer = Buffer.allocUnsafe(1 << 20);
		for (let length = fs.readSync(source, buffer); length > 0; length = fs.readSync(source, buffer)) fs.writeFileSync(target, buffer.subarray(0, length));
		fs.fchmodSync(target, fs.fstatSync(source).mode);
	} finally {
		for (const handle of [source, target]) fs.closeSync(handle);
	}
}
/** The names in a folder, or none if it is absent. Those of folders end with `/`. */
const namesOnDisk = (absolute) => (ifPresent(() => fs.readdirSync(absolute, { withFileTypes: true })) ?? []).map((entry) => entry.isDirectory() ? `${entry.name}/` : entry.name);
/** Every file and link beneath a folder. */
const filesBeneath = (root, folder) => [...walk((each) => namesOnDisk(join(root, each)), folder)];
/** Removes a folder and its parents below `stop`, for as long as they are empty. */
function removeEmptyFolders(root, folder, stop = ".") {
	try {
		for (let path = folder; path !== stop && path !== "."; path = parentOf(path)) fs.rmdirSync(join(root, path));
	} catch {}
}
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

// src/system/bin.ts
const GATHER_MS = 100;
/** Deletes files in the background, many at a time. Freeing blocks, or waking a thread, takes as long as a small step. */
function openBin() {
	const waiting = [];
	let timer;
	let done = Promise.resolve();
	const remove = (absolute) => new Promise((resolve) => fs.unlink(absolute, (error) => resolve(error ? quietly(() => discard(absolute)) : void 0)));
	function empty() {
		clearTimeout(timer);
		done = Promise.all([done, ...waiting.splice(0).map(remove)]).then(() => {});
		return done;
	}
	return {
		empty,
		add(absolute) {
			if (waiting.push(absolute) === 1) timer = setTimeout(empty, GATHER_MS).unref();
		}
	};
}

// src/system/digest.ts
const exact = (digest) => digest.slice(0, 64);
const withLf = (digest) => digest.slice(-64);
function isSame(a, b) {
	return a === b || a !== void 0 && b !== void 0 && (exact(a) === exact(b) || withLf(a) === withLf(b));
}
/** Hashing in one call takes a third of the time for short content, and came with Node 20.12. */
const sha256 = (content) => crypto.hash?.("sha256", content, "hex") ?? createHash("sha256").update(content).digest("hex");
const CR = 13;
const LF$1 = 10;
const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(?:ext-.*\r?\n)*oid sha256:([0-9a-f]{64})\r?\nsize \d+\s*$/;
const BINARY = /[\x00-\x06\x0e-\x19\x1c-\x1f]|^%PDF-/;
/** As many bytes as git looks at to tell text from binary. */
const SNIFFED = 8e3;
function digester() {
	const raw = createHash("sha256");
	let lf;
	let head = "";
	let binary = false;
	let heldCr = false;
	function updateLf(hash, chunk) {
		const kept = Buffer.allocUnsafe(chunk.length + 1);
		let length = 0;
		for (let at = 0; at < chunk.length; at++) {
			const byte = chunk[at] ?? 0;
			if (heldCr && byte !== LF$1) kept[length++] = CR;
			heldCr = byte === CR;
			if (!heldCr) kept[length++] = byte;
		}
		hash.update(kept.subarray(0, length));
	}
	return {
		update(chunk) {
			if (head.length < SNIFFED) head += chunk.toString("latin1", 0, SNIFFED - head.length);
			binary ||= chunk.includes(0);
			if (!binary && !lf && chunk.includes(CR)) lf = raw.copy();
			if (!binary && lf) updateLf(lf, chunk);
			raw.update(chunk);
		},
		finish() {
			const pointed = head.length < 1024 ? LFS_POINTER.exec(head)?.[1] : void 0;
			const whole = pointed ?? raw.digest("hex");
			if (pointed || !lf || binary || BINARY.test(head)) return whole;
			const text = lf.update(heldCr ? "\r" : "").digest("hex");
			return text === whole ? whole : `${whole}/${text}`;
		}
	};
}
function digestBytes(bytes) {
	if (!bytes.includes(CR) && !isLfsPointer(bytes)) return sha256(bytes);
	const hash = digester();
	hash.update(bytes);
	return hash.finish();
}
/** The digest of a file that git converts, from those of its two forms. */
const joined = (inCheckout, inGit) => exact(inCheckout) === withLf(inGit) ? exact(inCheckout) : `${exact(inCheckout)}/${withLf(inGit)}`;
const isLfsPointer = (bytes) => bytes.length < 1024 && bytes[0] === 118 && LFS_POINTER.test(Buffer.from(bytes).toString("latin1"));
/** Whether a file of this size is worth reading to see if it is a pointer. */
const mayBeLfsPointer = (size) => size > 120 && size < 1024;
const notFetched = (path) => new StenoError("File not fetched", `${path} is a Git LFS pointer.`, "Fetch its content first: git lfs pull");
/** Reads through one small buffer, whatever the file's size. `size` only keeps that smaller still. */
function digestFile(absolute, size = 65536) {
	const buffer = Buffer.allocUnsafe(Math.min(size + 1024, 1 << 20));
	const handle = openSync(absolute, "r");
	try {
		let length = readSync(handle, buffer);
		if (length === size && length < buffer.length) return digestBytes(buffer.subarray(0, length));
		const hash = digester();
		for (; length > 0; length = readSync(handle, buffer)) hash.update(buffer.subarray(0, length));
		return hash.finish();
	} finally {
		closeSync(handle);
	}
}

// src/system/compare.ts
/** Whether two files, links or folders hold the same. */
function isCopy(one, other) {
	const [a, b] = [lstat(one), lstat(other)];
	if (a?.isSymbolicLink() && b?.isSymbolicLink()) return fs.readlinkSync(one) === fs.readlinkSync(other);
	if (a?.isDirectory() && b?.isDirectory()) {
		const names = fs.readdirSync(one);
		return names.length === fs.readdirSync(other).length && names.every((name) => isCopy(join(one, name), join(other, name)));
	}
	return Boolean(a?.isFile() && b?.isFile() && a.size === b.size && a.mode === b.mode) && digestFile(one) === digestFile(other);
}
/** Whether a file starts with all that another holds, as a log does that was added to. */
function hasGrownFrom(old, now) {
	const [a, b] = [lstat(old), lstat(now)];
	if (!a?.isFile() || !b?.isFile() || a.size > b.size) return false;
	const handles = [old, now].map((path) => fs.openSync(path, "r"));
	try {
		const piece = (handle, at) => {
			const buffer = Buffer.allocUnsafe(Math.min(1 << 20, a.size - at));
			return buffer.subarray(0, fs.readSync(handle, buffer, 0, buffer.length, at));
		};
		for (let at = 0; at < a.size; at += 1 << 20) {
			const [one, other] = handles.map((handle) => piece(handle, at));
			if (!other || !one?.equals(other)) return false;
		}
		return true;
	} finally {
		for (const handle of handles) fs.closeSync(handle);
	}
}

// src/system/encoding.ts
function encodingOf(bytes) {
	const [first, second] = bytes;
	if (first === 255 && second === 254 || first !== 0 && second === 0) return "utf-16le";
	if (first === 254 && second === 255 || first === 0 && second !== 0) return "utf-16be";
	return "utf-8";
}
/** Reads another program's file, such as the UTF-16 that `pip freeze >` leaves in PowerShell. It refuses nothing. */
const decodeLoosely = (bytes) => new TextDecoder(encodingOf(bytes)).decode(bytes);
/** Reads a file that people write for steno, as their editor may have saved it. */
function decodeText(bytes, name) {
	const encoding = encodingOf(bytes);
	try {
		return new TextDecoder(encoding, { fatal: true }).decode(bytes);
	} catch {
		const line = decodeLoosely(bytes).split("\uFFFD")[0]?.split("\n").length;
		throw new StenoError("Unknown encoding", `${name} is not UTF-8 or UTF-16 (line ${line}).`, "Save it as UTF-8.");
	}
}

// src/system/lock.ts
function tryLock(path, isIdle) {
	let handle;
	try {
		handle = fs.openSync(path, "wx");
	} catch (error) {
		if (errorCode(error) === "EEXIST") return void 0;
		throw error;
	}
	const touch = () => quietly(() => fs.utimesSync(path, /* @__PURE__ */ new Date(), /* @__PURE__ */ new Date()));
	const heartbeat = setInterval(touch, FOREIGN_LEASE_MS / 6).unref();
	let isOpen = true;
	const lock = {
		append: (text) => fs.writeFileSync(handle, text),
		flush: () => fs.fsyncSync(handle),
		touch,
		release() {
			clearInterval(heartbeat);
			if (isOpen) fs.closeSync(handle);
			discard(path);
		}
	};
	try {
		lock.append(`${thisProcess()}\n`);
	} catch (error) {
		lock.release();
		throw error;
	}
	if (isIdle) fs.closeSync(handle);
	isOpen = !isIdle;
	return lock;
}
function inspect(path) {
	const stats = lstat(path);
	const text = stats && (stats.isFile() ? ifPresent(() => fs.readFileSync(path, "utf8")) : "");
	if (!stats || text === void 0) return void 0;
	const holder = text.slice(0, Math.max(0, text.indexOf("\n")));
	const abandoned = holder ? !isAlive(holder, stats.mtimeMs) : Math.abs(Date.now() - stats.mtimeMs) > 3e3;
	return {
		holder,
		text,
		touchedMs: stats.mtimeMs,
		abandoned
	};
}
const isHeldByAnother = (path) => (inspect(path)?.holder ?? thisProcess()) !== thisProcess();
/** Removes a lock if its holder is dead. A second lock keeps two processes from both doing so. */
async function breakIfAbandoned(path, onAbandoned) {
	if (!inspect(path)?.abandoned) return false;
	const guard = await acquire(`${path}.break`);
	try {
		const found = inspect(path);
		if (found?.abandoned) {
			await onAbandoned?.(found.text, found.touchedMs);
			discard(path);
		}
	} finally {
		guard.release();
	}
	return true;
}
async function acquire(path, { signal, isIdle, onWait, onAbandoned } = {}) {
	for (let tries = 0;; tries++) {
		const lock = tryLock(path, isIdle);
		if (lock) return lock;
		if (signal?.aborted) throw interrupted();
		if (tries === 60) onWait?.(inspect(path)?.holder.split("-")[1] ?? "unknown");
		if (!await breakIfAbandoned(path, onAbandoned)) await pause(Math.min(2 + tries, 40) * (.5 + Math.random()));
	}
}
/** Runs a read-change-write of the files in `.steno/` while no other process does. */
async function exclusively(root, change) {
	const lock = await acquire(join(privateFolder(root, "work"), "state.lock"));
	try {
		return await change();
	} finally {
		lock.release();
	}
}
/** The lock that is held while something is being made. */
const journalName = (subject) => `${sha256(subject).slice(0, 24)}.journal`;

// src/system/starter.ts
const PERL = "/usr/bin/perl";
/**
* Takes requests of a folder, changes to the environment and words, all joined by NUL. For each it answers with the
* process's id, why it could not be started if so, and its status. The id waits a moment, so that one answer serves a
* quick program, and a program whose id nobody hears is ended. A shell would change the environment, could not give the
* program a process group, and would not tell a signal from an exit code.
*/
const SCRIPT = String.raw`
open(my $link, '+<&', 3) or exit; open(my $old, '+<&=', 3) and close $old; select $link; $| = 1; print "ready\n";
$SIG{CHLD} = $SIG{PIPE} = sub {};
while (my $size = <$link>) {
  read($link, my $request, $size) == $size or exit;
  my ($cwd, $count, @words) = split /\0/, $request, -1;
  for (splice @words, 0, $count) { my ($name, $value) = split /=/, $_, 2; defined $value ? ($ENV{$name} = $value) : delete $ENV{$name} }
  my $pid = fork;
  if (!defined $pid) { print 'errno ', $! + 0, "\nstatus 0\n"; next }
  if (!$pid) { setpgrp; chdir $cwd and exec { $words[0] } @words; print 'errno ', $! + 0, "\n"; exit 127 }
  my $isOver = waitpid $pid, 1;
  if (!$isOver) { select undef, undef, undef, 0.02; $isOver = waitpid $pid, 1 }
  if ($isOver && !kill 0, -$pid) { print "gone $pid\nstatus $?\n"; next }
  setpgrp $pid, $pid;
  print "pid $pid\n" or kill 'KILL', -$pid;
  waitpid $pid, 0 unless $isOver;
  print "status $?\n";
}`;
const nameOf$1 = (names, number) => Object.entries(names).find(([, each]) => each === number)?.[0];
const { Bun } = globalThis;
/** Bun starts a program without copying itself, and twice as soon when it is not asked in Node's way. */
const inBun = (runtime, log) => ({
	async start(argv, cwd, env, onStart) {
		const child = runtime.spawn(argv, {
			cwd,
			env,
			stdio: [
				"ignore",
				log,
				log
			],
			detached: true
		});
		onStart(child.pid);
		await child.exited;
		return [child.exitCode, child.signalCode];
	},
	close() {}
});
/** Its programs print to `log`, and have no standard input. Undefined where nothing is quicker than Node's own way. */
function openStarter(log) {
	if (Bun) return inBun(Bun, log);
	return process.platform === "linux" && lstat(PERL) ? inPerl(log) : void 0;
}
function inPerl(log) {
	const child = spawn(PERL, ["-e", SCRIPT], {
		env: {},
		cwd: "/",
		detached: true,
		stdio: [
			"ignore",
			log,
			log,
			"pipe"
		]
	});
	const link = child.stdio[3];
	let hear;
	let [isReady, unended] = [false, ""];
	const held = /* @__PURE__ */ new Map();
	const lose = () => {
		isReady = false;
		hear?.("lost", 0);
	};
	child.on("error", lose).unref();
	link?.on("error", lose).on("close", lose).setEncoding("latin1").unref();
	link?.on("data", (text) => {
		const lines = (unended + text).split("\n");
		unended = lines.pop() ?? "";
		for (const [word = "", value] of lines.map((line) => line.split(" "))) if (word === "ready") isReady = true;
		else hear?.(word, Number(value));
	});
	return {
		start(argv, cwd, env, onStart) {
			const changes = [];
			for (const name of held.keys()) if (typeof env[name] !== "string") changes.push(name);
			for (const name in env) if (env[name] !== void 0 && env[name] !== held.get(name)) changes.push(`${name}=${env[name]}`);
			const fields = [
				cwd,
				`${changes.length}`,
				...changes,
				...argv
			];
			if (!link || !isReady || fields.some((field) => field.includes("\0"))) return void 0;
			const request = fields.join("\0");
			for (const [name = "", value] of changes.map((each) => each.split(/=(.*)/s))) value === void 0 ? held.delete(name) : held.set(name, value);
			return new Promise((resolve, reject) => {
				let code;
				hear = (word, value) => {
					if (word === "pid" || word === "gone") onStart(value, word === "gone");
					else if (word === "errno") code = nameOf$1(constants.errno, value) ?? "UNKNOWN";
					else {
						hear = void 0;
						link.unref();
						if (code) reject(Object.assign(/* @__PURE__ */ new Error(`spawn ${argv[0]} ${code}`), { code }));
						else if (word === "lost") resolve([null, "SIGKILL"]);
						else resolve(value & 127 ? [null, nameOf$1(constants.signals, value & 127) ?? "SIGKILL"] : [value >> 8, null]);
					}
				};
				link.ref().write(`${Buffer.byteLength(request)}\n${request}`);
			});
		},
		close: () => void link?.destroy()
	};
}

// src/system/output-log.ts
/** How much of the end of a program's output is kept to show when it fails. */
const KEPT_OUTPUT = 65536;
const FOLLOW_MS = 40;
const noLogs = () => ({
	idle: [],
	starters: /* @__PURE__ */ new Map(),
	quick: 0
});
function closeLogs({ idle, starters }) {
	for (const starter of starters.values()) starter?.close();
	starters.clear();
	for (const handle of idle.splice(0)) fs.closeSync(handle);
}
/** After so many quick programs, more are likely. */
const WORTH_A_STARTER = 10;
function create() {
	const path = join(tmpdir(), `steno-${scratchName()}`);
	try {
		const handle = fs.openSync(path, "ax+", 384);
		fs.unlinkSync(path);
		return handle;
	} catch {
		return;
	}
}
function readRange(handle, start, end) {
	const bytes = Buffer.allocUnsafe(end - start);
	return bytes.subarray(0, end > start ? fs.readSync(handle, bytes, 0, bytes.length, start) : 0);
}
/** `follow` is given the text as it comes. Undefined where no temporary file can be made. */
function openLog(logs, follow) {
	const { idle, starters } = logs;
	const handle = idle.pop() ?? create();
	if (handle === void 0) return void 0;
	let decoder;
	let seen = 0;
	let size = 1;
	const catchUp = () => {
		({size} = fs.fstatSync(handle));
		if (size < seen) seen = 0;
		for (; follow && seen < size; seen = Math.min(size, seen + KEPT_OUTPUT)) {
			decoder ??= new TextDecoder();
			follow(decoder.decode(readRange(handle, seen, Math.min(size, seen + KEPT_OUTPUT)), { stream: true }));
		}
	};
	const timer = follow && setInterval(catchUp, FOLLOW_MS);
	return {
		handle,
		starter() {
			if (logs.quick >= WORTH_A_STARTER && !starters.has(handle)) starters.set(handle, openStarter(handle));
			return starters.get(handle);
		},
		tail() {
			catchUp();
			return size === 0 ? "" : readRange(handle, Math.max(0, size - KEPT_OUTPUT), size).toString();
		},
		close() {
			clearInterval(timer);
			if (size > 0) fs.ftruncateSync(handle);
			idle.push(handle);
		}
	};
}

// src/text/style.ts
const same = (text) => text;
const ansi = (on, off) => (text) => `\u001b[${on}m${text}\u001b[${off}m`;
const PLAIN$1 = {
	bold: same,
	dim: same,
	good: same,
	warn: same,
	bad: same
};
const COLOUR = {
	bold: ansi(1, 22),
	dim: ansi(2, 22),
	good: ansi(32, 39),
	warn: ansi(33, 39),
	bad: ansi(31, 39)
};
function plural(count, one, many = `${one}s`) {
	return `${count} ${count === 1 ? one : many}`;
}
function indent(text, by = "  ") {
	return text.replace(/^(?=.)/gm, by);
}
/** Text from a record or a file name, kept to one line and unable to drive a terminal. */
function inline(text) {
	return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (char) => char === "\n" ? "\\n" : char === "	" ? " " : `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
/** The first few of a list, and how many more there are. */
function some(items, most = 5, show = inline) {
	const shown = items.slice(0, most).map(show).join(", ");
	return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
/** Rows as aligned columns. */
function columns(rows) {
	const widths = [];
	for (const row of rows) for (const [index, cell] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, cell.length);
	const line = (row) => row.map((cell, index) => cell.padEnd(widths[index] ?? 0)).join("  ");
	return rows.map((row) => line(row).trimEnd()).join("\n");
}

// src/system/stat-cache.ts
/**
* How long after a change a file's times prove nothing, since a second change within one tick of the
* disk's clock would leave them alike. Whole seconds are the sign of a disk with a coarse clock.
*/
const settlingMs = (stats) => stats.ctimeMs % 1e3 === 0 ? 2500 : 30;
/** `format` changes when the cached values change shape. */
function statCache(root, name, format = 1) {
	const path = `.steno/cache/${name}.json`;
	let entries;
	let changed = false;
	function load() {
		try {
			const [written, pairs] = JSON.parse(readState(root, path)?.toString() ?? "[]");
			return new Map(written === format ? pairs : []);
		} catch {
			return /* @__PURE__ */ new Map();
		}
	}
	return {
		get(key, stats) {
			entries ??= load();
			const entry = entries.get(key);
			return entry?.[2] === stats.ctimeMs && entry[1] === stats.mtimeMs && entry[0] === stats.size && entry[3] === stats.ino ? entry[4] : void 0;
		},
		set(key, stats, readAt, value) {
			if (readAt - stats.ctimeMs < settlingMs(stats)) return;
			entries ??= load();
			entries.delete(key);
			entries.set(key, [
				stats.size,
				stats.mtimeMs,
				stats.ctimeMs,
				stats.ino,
				value
			]);
			changed = true;
		},
		save() {
			if (!changed || !entries || !lstat(join(root, ".steno"))) return;
			changed = false;
			const newest = [...entries].slice(-5e5);
			quietly(() => {
				privateFolder(root, "cache");
				writeAtomic(root, path, JSON.stringify([format, newest]));
			});
		}
	};
}

// src/system/version.ts
/** The same as in package.json; a test holds the two together. */
const VERSION = "0.2.0";

// src/core/records/run.ts
/** The `seen` of a run of which only what was declared is known. */
const UNWATCHED = "declared";
const isPin = (each) => "type" in each && each.type === "content";
const isForeign = (fact) => fact.type === "foreign";
const isTraced = (each) => isPin(each) && each.traced === true;
const isFold = (each) => "fold" in each && isPin(each);
const filePin = (path, digest) => ({
	type: "content",
	path,
	kind: "file",
	digest
});
/** Every file of a pin that is known, with its digest. */
function filesIn(source) {
	if (!isPin(source)) return [];
	return source.kind === "file" ? [[source.path, source.digest]] : Object.entries(source.files ?? {});
}
/** The known files of a folder or glob, and otherwise its own path. */
const pathsIn = (source) => isPin(source) && source.kind !== "file" && source.files ? Object.keys(source.files) : [source.path];
/** Pins as they were found: a fold gives way to its files, where those are known. */
const unfolded = (pins) => pins.some(isFold) ? pins.flatMap((pin) => isFold(pin) && pin.files ? filesIn(pin).map((each) => ({
	...filePin(...each),
	traced: true
})) : [pin]) : pins;
/** Each tool that two runs share at different versions, as `protoc 26.0 (was 25.1)`. */
function otherVersions(before = [], now = []) {
	return now.flatMap(({ name, version }) => {
		const was = before.filter((each) => each.name === name).map((each) => each.version);
		return was.length === 0 || was.includes(version) ? [] : `${name} ${version} (was ${was.join(" and ")})`;
	});
}
const otherVersionsText = (versions) => `Made with other versions than before: ${some(versions, 8)}.`;

// src/core/tree/source.ts
const file = (path) => ({
	path,
	kind: "file"
});
/** How a source is named in history and in reports. */
function label({ path, part }) {
	return part === void 0 ? path : `${path}#${part}`;
}
const sourceOf = ({ path, kind, part }) => ({
	path,
	kind,
	...part !== void 0 && { part }
});
/** The first of each name. */
function uniqueSources(sources) {
	const seen = /* @__PURE__ */ new Set();
	return sources.filter((each) => seen.size < seen.add(label(each)).size);
}

// src/core/records/step.ts
const STEPS = ".steno/steps";
const runsIn = (standing) => "run" in standing ? [standing.run] : "runs" in standing ? standing.runs : [];
const runsOf = (step) => runsIn(step.standing);
/** The run that says most about a step, if it has any. */
const runOf = (step) => step && runsOf(step)[0];
const factsOf = (step) => step.standing.is === "ran" ? step.standing.run.facts : runsOf(step).flatMap(({ facts }) => facts);
const expectedOutputs = (standing) => standing && "expected" in standing && standing.expected || [];
/** Whether an output of a rule's step is to go, with its match or with the cell that named it. */
const isDropped = (standing, path) => standing.is === "unmatched" || standing.is === "changed" && isInPlace(standing.dropped ?? [], { path });
const pinsOf = (run, side) => unfolded(side === "inputs" ? run.facts.filter(isPin) : run.outputs);
/** What a step reads or writes: what its runs pinned, and where they prove nothing, what was declared too. */
function sourcesOf(step, standing, side) {
	if (standing.is === "ran") return pinsOf(standing.run, side);
	const pins = runsIn(standing).flatMap((run) => pinsOf(run, side));
	return uniqueSources([
		...step.declared[side].map((each) => pins.find((pin) => label(pin) === label(each)) ?? each),
		...pins.filter((pin) => pin.traced || step.kind !== "run" || isDropped(standing, pin.path)),
		...side === "outputs" ? expectedOutputs(standing) : []
	]);
}
function recorded(step, standing) {
	const { kind, command, argv, cwd, globs, trace, ignore, env, litter, declared, name, file: file$1, runFiles, rule } = step;
	const { id = nodeId(0), raw = command, branch } = rule ?? runsIn(standing)[0]?.by ?? step;
	const read = sourcesOf(step, standing, "inputs");
	return {
		kind,
		command,
		argv,
		cwd,
		globs,
		trace,
		ignore,
		env,
		litter,
		declared,
		name,
		file: file$1,
		runFiles,
		rule,
		id,
		raw,
		branch,
		standing,
		inputs: rule?.row ? uniqueSources([...read, file(rule.each)]) : read,
		outputs: sourcesOf(step, standing, "outputs")
	};
}
function methodOf({ kind, command, argv, cwd, globs, trace, ignore, env, litter }) {
	return {
		kind,
		command,
		...argv && { argv },
		...cwd && { cwd },
		...globs && { globs },
		...trace === false && { trace },
		...ignore && { ignore },
		...env && { env },
		...litter && { litter }
	};
}
/** The step that a method stands for, with these files. `name` stays what it was, if it declares no output. */
function stepWith(method, inputs, outputs, name) {
	const named = (sources) => sources.filter((each) => !isTraced(each)).map(sourceOf);
	const isListed = method.kind === "run" || method.kind === "link";
	const declared = {
		inputs: isListed ? named(inputs) : [],
		outputs: named(isListed ? outputs : outputs.slice(0, 1))
	};
	return {
		...methodOf(method),
		declared,
		name: declared.outputs[0] ? void 0 : name ?? outputs.map(label)[0]
	};
}
/** What names a step: its first output. */
const nameOf = ({ outputs: [first], name }) => first ? label(first) : name ?? "";
/** Its outputs as reports name them. A rule's new step may not know any yet. */
const outputNames = (step) => step.outputs.length > 0 ? step.outputs.map(label) : [nameOf(step)];
/** What a step's lock is called. Unlike its first output, it stays the same from run to run. */
const lockName = (step) => step.rule ? step.file : step.name ?? nameOf(step);
const describeStep = ({ id, raw, rule }) => `${id} (${raw})${rule ? ` for ${rule.match}` : ""}`;
/** The files that hold a step. */
const filesOfRecord = ({ rule, file, runFiles }) => rule ? runFiles : [file, ...runFiles];
/**
* Records lie side by side, with `/` escaped, so that a project's ignore rule for `build/` or `*.csv`
* cannot hide one. Names are kept to what every file system takes.
*/
function recordPath(name) {
	const escaped = name.replace(/^\.|[%/\\:*?"<>|\p{Cc}]/gu, (char) => {
		return `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
	});
	const short = Buffer.byteLength(escaped) <= 150;
	return `${STEPS}/${short ? escaped : `${[...escaped].slice(-30).join("")}~${sha256(name).slice(0, 16)}`}.json`;
}
/** Text under a link, or that an agent wrote, is no function of its inputs, and people may edit it. */
const isHandWritten = ({ kind }) => kind === "link" || kind === "agent";
/** Whether the record tells what the step last wrote, so that a difference from it is a person's edit. */
const knowsOutputs = ({ standing }) => standing.is === "ran" || standing.is === "changed";
/** Whether an input is a file that the step changes in place, which its output's pin then covers. */
const isInPlace = (outputs, { path }) => outputs.some((output) => output.part === void 0 && !isFold(output) && isWithin(output.path, path));
const idNumber = (id) => id.startsWith("n_") ? Number(id.slice(2)) || 0 : 0;
const nodeId = (number) => `n_${String(number).padStart(3, "0")}`;
const isNodeId = (text) => /^n_\d+$/.test(text);

// src/core/tree/tree.ts
const CONFIG = ".steno/config.json";
/** What to leave out of a folder. One that is litter itself, and was named all the same, counts whole. */
const skipsLitter = ({ litter }, folder) => folder !== "." && litter(`${folder}/`) ? () => false : litter;
const isGlob = (text) => /[*?]|\[.+\]|\{.*,.*\}/.test(text);
/** The folders before the first wildcard, and the rest. A backslash makes the next character plain. */
function splitGlob(path) {
	const [folders = ""] = /^(?:(?:\\.|[^\\*?[{/])+\/)*/.exec(path) ?? [];
	return {
		base: folders.slice(0, -1).replace(/\\(.)/g, "$1"),
		glob: path.slice(folders.length)
	};
}
function patternOf({ path, kind }) {
	if (kind !== "glob") return {
		base: path,
		depth: 1e400,
		matches: (other) => isWithin(path, other)
	};
	const { base, glob } = splitGlob(path);
	const isTame = path.length <= 1024 && (path.match(/\*+/g) ?? []).length <= MAX_GLOB_STARS;
	const matcher = once(() => picomatch(path, {
		nonegate: true,
		noextglob: true
	}));
	const depth = glob.includes("**") ? 1e400 : glob.split("/").length;
	return {
		base: base || ".",
		depth,
		matches: (other) => isTame && isWithin(base || ".", other) && matcher()(other)
	};
}
/** Whether a path, or a folder above it, matches one of these globs. */
function matchesAny(globs = []) {
	const patterns = globs.map((path) => patternOf({
		path,
		kind: "glob"
	}));
	const test = (path) => path !== "." && (patterns.some(({ matches }) => matches(path)) || test(parentOf(path)));
	return patterns.length > 0 ? test : () => false;
}
const MAX_GLOB_STARS = 6;
/** The files that a source stands for, less those within `without`. */
function filesOf(tree, source, without = []) {
	if (source.kind === "file") return [source.path];
	const { base, depth, matches } = patternOf(source);
	const left = new Set(without.map(({ path }) => path));
	return tree.list(base, depth).filter((path) => matches(path) && !isWithinAny(left, path));
}
/** False where a symlink leads to a place that steno may not look in. */
function canReach(tree, path) {
	try {
		tree.kind(path);
		return true;
	} catch (error) {
		if (error instanceof StenoError && error.type === OUTSIDE) return false;
		throw error;
	}
}
/** macOS may spell an accent as two characters, where git and other systems have one. */
const spellings = (path) => /[^\0-\x7f]/.test(path) ? [.../* @__PURE__ */ new Set([
	path,
	path.normalize("NFC"),
	path.normalize("NFD")
])] : [path];
/** A tree for judging: a file that several steps name is looked at once, and is found under either spelling. */
function memoizedTree(tree) {
	const seen = /* @__PURE__ */ new Map();
	const spelled = (path) => {
		const all = spellings(path);
		return all.length > 1 && all.find((each) => tree.kind(each)) || path;
	};
	return {
		...tree,
		kind: (path) => seen.has(path) ? "file" : tree.kind(spelled(path)),
		read: (path) => tree.read(spelled(path)),
		executable: (path, expected) => tree.executable(spelled(path), expected),
		...tree.fetch && { fetch: async (paths) => tree.fetch?.([...paths].map(spelled)) },
		list(folder, depth) {
			const real = spelled(folder);
			return real === folder ? tree.list(folder, depth) : tree.list(real, depth).map((path) => folder + path.slice(real.length));
		},
		digest(path) {
			const digest = seen.get(path) ?? tree.digest(spelled(path));
			if (digest) seen.set(path, digest);
			return digest;
		}
	};
}

// src/core/records/fold.ts
/** Whether a file's place and ending are those of a fold at `folder`. */
function fitsFold(folder, { like, flat, except }, path) {
	return (flat ? parentOf(path) === folder : isWithin(folder, path)) && (like?.includes(endingOf(path)) ?? true) && !except?.some((each) => isWithin(each, path));
}
/** The files that a fold stands for in a tree, less those within `without`. */
function filesOfFold(tree, folder, fold, without) {
	const left = new Set(without.filter((each) => !isFold(each)).map(({ path }) => path));
	const isLitter = skipsLitter(tree, folder);
	const isInIgnored = fold.ignored && folder !== "." && tree.ignored(anyChildOf(folder));
	const keeps = (path) => {
		if (isStatePath(path) || isLitter(path)) return false;
		if (path.endsWith("/")) return !tree.submodules().has(path.slice(0, -1)) && (isInIgnored || !tree.ignored(path));
		return fitsFold(folder, fold, path) && !isWithinAny(left, path) && tree.ignored(path) === Boolean(fold.ignored);
	};
	return [...walk(tree.names, folder, keeps, fold.flat ? 1 : 1e400)].sort();
}
/** One digest for many files. Like a file's, its second half is the same whatever their line ends. */
function digestOfSet(members) {
	const entries = Object.entries(members).sort(([a], [b]) => a < b ? -1 : 1);
	const hash = (half) => sha256(entries.map(([path, digest]) => `${half(digest)} ${path}\0`).join(""));
	return entries.some(([, digest]) => digest.length > 64) ? joined(hash(exact), hash(withLf)) : hash(withLf);
}
/** The files behind a digest: from the cache, from the tree while they are unchanged, or from a commit that had them. */
async function recall({ tree, lists }, digest, runFile, take) {
	const kept = lists.list(digest);
	if (kept) return kept;
	const fitting = async (each) => {
		const members = await take(each);
		return isSame(digestOfSet(members), digest) ? members : void 0;
	};
	const found = await fitting(tree) ?? (runFile === void 0 ? void 0 : await tree.inPast?.(runFile, fitting));
	if (found) lists.keepList(digest, found);
	return found;
}
function foldPin(path, fold, files) {
	return {
		type: "content",
		path,
		kind: "folder",
		traced: true,
		fold,
		files,
		count: Object.keys(files).length,
		digest: digestOfSet(files)
	};
}
/** A list of up to this many files keeps a line for each. */
const MOST_LISTED = 60;
const linesOf$1 = (fact) => 1 + (isPin(fact) && fact.kind !== "file" && fact.count === void 0 ? filesIn(fact).length : 0);

// src/core/graph/makers.ts
function outputConflict(path, one, other) {
	return new StenoError("Output conflict", `${path} is claimed by both ${describeStep(one)} and ${describeStep(other)}.`, `Give one of them another output, or drop one: steno forget ${pathWord(one.rule?.file ?? one.file)}`);
}
/** Refuses two steps that claim one output. */
function indexOutputs(steps, tree) {
	const makers = /* @__PURE__ */ new Map();
	const made = [];
	const sharers = /* @__PURE__ */ new Map();
	/** Folds whose files are not known. They claim nothing against another step. */
	const folds = [];
	let hasFolders = false;
	for (const step of steps) for (const output of step.outputs) {
		if (step.kind !== "link") made.push([output, step]);
		if (isFold(output)) {
			folds.push([output, step]);
			continue;
		}
		const key = step.kind === "link" || output.part !== void 0 ? `\0${label(output)}` : output.path;
		const other = makers.get(key);
		if (other && other !== step) throw outputConflict(label(output), other, step);
		makers.set(key, step);
		if (step.kind !== "link" && output.part !== void 0) append(sharers, output.path, step);
		hasFolders ||= output.kind === "folder";
	}
	function claimant(path) {
		for (let at = path; at !== "."; at = parentOf(at)) {
			const step = makers.get(at);
			if (step || !hasFolders) return step;
		}
	}
	for (const [output, step] of hasFolders || sharers.size > 0 ? made : []) {
		const other = claimant(output.part === void 0 ? parentOf(output.path) : output.path);
		if (other && other !== step) throw outputConflict(output.path, other, step);
	}
	const maker = (path) => claimant(path) ?? folds.find(([pin]) => fitsFold(pin.path, pin.fold, path))?.[1];
	const byFolder = once(() => {
		const found = /* @__PURE__ */ new Map([[".", made]]);
		for (const entry of made) for (let at = entry[0].path; at !== "."; at = parentOf(at)) append(found, at, entry);
		return found;
	});
	const madeBeneath = (folder) => byFolder().get(folder) ?? [];
	function makersOf(input) {
		if (input.kind === "file") return [maker(input.path), ...sharers.get(input.path) ?? []];
		const { base, matches } = patternOf(input);
		const fits = (path) => isFold(input) ? fitsFold(base, input.fold, path) : matches(path);
		const isRead = (output) => {
			const { path, kind } = output;
			const isListed = kind === "folder" && (input.kind === "glob" || isFold(input));
			if (!(isListed && isPin(output) && output.kind !== "file" && !output.files) && !(isListed ? pathsIn(output) : [path]).some(fits)) return false;
			if (!tree.ignored(kind === "folder" ? `${path}/` : path)) return true;
			return path === base || isFold(input) && input.fold.ignored || base !== "." && tree.ignored(anyChildOf(base));
		};
		const above = folds.filter(([pin]) => isWithin(pin.path, base));
		return [claimant(base), ...[...above, ...madeBeneath(base).filter(([output]) => isRead(output))].map(([, step]) => step)];
	}
	return {
		maker,
		makersOf,
		madeBeneath,
		shares: (step, path) => sharers.get(path)?.includes(step) ?? false
	};
}

// src/core/graph/order.ts
/** Depth first with a stack of our own, since a chain may be deeper than the runtime's. */
function inOrder(steps, upstream) {
	const ordered = [];
	const placed = /* @__PURE__ */ new Map();
	for (const start of steps) {
		if (placed.has(start)) continue;
		const stack = [{
			step: start,
			next: 0
		}];
		placed.set(start, false);
		for (let top = stack.at(-1); top; top = stack.at(-1)) {
			const step = upstream(top.step)[top.next++];
			if (!step) {
				ordered.push(top.step);
				placed.set(top.step, true);
				stack.pop();
			} else if (!placed.has(step)) {
				placed.set(step, false);
				stack.push({
					step,
					next: 0
				});
			} else if (!placed.get(step)) {
				const open = stack.map((frame) => frame.step);
				return { cycle: open.slice(open.indexOf(step)).reverse() };
			}
		}
	}
	return { ordered };
}

// src/core/graph/graph.ts
/** Refuses a cycle of declared inputs, and two steps that claim one output. */
function buildGraph(all, { tree, kinds }) {
	const sortName = (step) => step.rule?.match ?? nameOf(step);
	const steps = all.map((step) => ({
		step,
		number: isNodeId(step.id) ? idNumber(step.id) : Number.MAX_SAFE_INTEGER
	})).sort((a, b) => a.number - b.number || (sortName(a.step) < sortName(b.step) ? -1 : 1)).map(({ step }) => step);
	const { maker, makersOf, madeBeneath, shares } = indexOutputs(steps, tree);
	/** The steps that a step is made from, by these of its inputs. */
	function makersBy(step, inputs) {
		const found = [];
		for (const input of inputs) if (!shares(step, input.path)) {
			for (const other of makersOf(input)) if (other && other !== step) found.push(other);
		}
		return found.length > 1 ? [...new Set(found)] : found;
	}
	function readsOf(step) {
		const reads = step.standing.is === "ran" && !step.rule?.row ? [] : step.inputs.filter((input) => !isPin(input));
		for (const fact of factsOf(step)) reads.push(...kinds.get(fact.type)?.reads?.(fact) ?? []);
		return reads;
	}
	/** Whoever gathers a rule's files from a folder gathers its new ones too. */
	function withGathered(step, makers) {
		if (step.rule || !makers.some(({ rule }) => rule)) return makers;
		const rules = new Set(makers.map(({ rule }) => rule?.file));
		const gathered = factsOf(step).flatMap((fact) => kinds.get(fact.type)?.gathers?.(fact) ?? []).flatMap((folder) => madeBeneath(folder).map(([, other]) => other)).filter(({ rule, standing }) => rule && standing.is === "unrun" && rules.has(rule.file));
		return [.../* @__PURE__ */ new Set([...makers, ...gathered])];
	}
	const lists = /* @__PURE__ */ new Map();
	const folds = /* @__PURE__ */ new Map();
	for (const step of steps) {
		const reads = readsOf(step);
		if (reads.some(isFold)) folds.set(step, reads.filter(isFold));
		lists.set(step, withGathered(step, makersBy(step, folds.has(step) ? reads.filter((each) => !isFold(each)) : reads)));
	}
	const byFile = once(() => new Map(steps.map((each) => [each.file, each])));
	/** A step that was read again, or as another run saw it, is still the same step. */
	const known = (step) => lists.has(step) ? step : byFile().get(step.file) ?? step;
	const upstream = (step) => lists.get(step) ?? lists.get(known(step)) ?? [];
	const cut = /* @__PURE__ */ new Map();
	let sorted = inOrder(steps, upstream);
	while ("cycle" in sorted) {
		const { cycle: ring } = sorted;
		const [link] = ring.map((step, index) => ({
			step,
			from: ring.at(index - 1)
		})).filter(({ step, from }) => !makersBy(step, readsOf(step).filter((each) => !isTraced(each))).includes(from)).sort((a, b) => steps.indexOf(a.step) - steps.indexOf(b.step));
		if (!link) throw cycle(ring);
		cut.set(link.step, [...cut.get(link.step) ?? [], link.from]);
		lists.set(link.step, upstream(link.step).filter((other) => other !== link.from));
		sorted = inOrder(steps, upstream);
	}
	const readers = once(() => {
		const found = new Map(steps.map((each) => [each, []]));
		for (const each of steps) for (const other of upstream(each)) found.get(other)?.push(each);
		return found;
	});
	const downstream = (step) => readers().get(step) ?? [];
	for (const [step, sources] of [...folds].reverse()) {
		const later = closure([step], downstream);
		const earlier = withGathered(step, makersBy(step, sources)).filter((other) => !later.has(other));
		lists.set(step, [.../* @__PURE__ */ new Set([...upstream(step), ...earlier])]);
		for (const other of earlier) if (!downstream(other).includes(step)) downstream(other).push(step);
	}
	if (folds.size > 0) sorted = inOrder(steps, upstream);
	let later;
	function follows(given, path) {
		const [step, other] = [known(given), maker(path)];
		if (!other) return step.litter?.includes(path) ?? false;
		if (other === step) return true;
		if (later?.of !== step) later = {
			of: step,
			all: closure([step], downstream)
		};
		return later.all.has(other);
	}
	function leftOut(step) {
		const others = cut.size > 0 ? cut.get(known(step)) : void 0;
		const isFromOne = ({ path, target = path }) => makersOf(file(target)).some((each) => each && others?.includes(each));
		return others ? factsOf(step).filter(isPin).filter((pin) => pin.traced && !isFold(pin) && isFromOne(pin)).map(label) : [];
	}
	const litter = once(() => new Set(steps.flatMap((step) => step.litter ?? [])));
	const isLitter = (path) => litter().has(path);
	return {
		steps: "ordered" in sorted ? sorted.ordered : steps,
		upstream,
		downstream,
		maker,
		isLitter,
		follows,
		leftOut
	};
}
function cycle(steps) {
	const names = steps.map((step) => `${nameOf(step)} (${step.id})`);
	const shown = names.length > 12 ? [...names.slice(0, 10), `${names.length - 10} more`] : names;
	return new StenoError("Cycle", `${[...shown, names[0]].join(" \u2192 ")}: each is made from the one before.`, "Give one of them another output, or drop one: steno forget PATH");
}
function closure(from, next) {
	const seen = new Set(from);
	for (const step of seen) for (const other of next(step)) seen.add(other);
	return seen;
}
/** The steps given, and all that can be reached from them by `next`, in the graph's order. */
function reach(graph, from, next) {
	const seen = closure(from, next);
	return graph.steps.filter((step) => seen.has(step));
}
const leftOutText = (paths) => `It reads ${some(paths)}, which is made from its own output. That would close a cycle, and is left out.`;

// src/core/judge/states.ts
/** What each kind of reason makes of a step. Where there are several, the first here decides. */
const STATES = {
	running: "stale",
	conflict: "stale",
	merged: "stale",
	unrun: "stale",
	missing: "missing",
	edited: "edited",
	modified: "stale",
	added: "stale",
	removed: "stale",
	renamed: "stale",
	recipe: "stale",
	machine: "stale",
	upstream: "downstream",
	absent: "unverified",
	unhashed: "unverified",
	unreachable: "unverified",
	newer: "unverified"
};
const needsWork = (state) => state !== "fresh" && state !== "unverified";
const CHANGES = Object.keys(STATES);
function stateOf(reasons) {
	const first = reasons.length > 0 && CHANGES.find((change) => reasons.some((reason) => reason.change === change));
	return first ? STATES[first] : "fresh";
}

// src/core/tree/move.ts
const moved = ({ from, to }, path) => isWithin(from, path) ? to + path.slice(from.length) : path;
/** A glob that matches only this path. */
const asGlob = (path) => path.replace(/[\\*?[\]{}()]/g, "\\$&");
function movedGlob({ from, to }, glob) {
	if (!isWithin(from, patternOf({
		path: glob,
		kind: "glob"
	}).base)) return glob;
	return [asGlob(to), ...glob.split("/").slice(from.split("/").length)].join("/");
}

// src/core/records/pin.ts
async function partDigest({ tree, parts }, path, part) {
	const compute = async () => {
		const content = await tree.read(path);
		const found = content && await (await parts()).read(path, content, part);
		return found ? sha256(found.essence) : "";
	};
	return await (tree.memo ? tree.memo(path, part, compute) : compute()) || void 0;
}
/** The files that a source or a fold stands for now. */
const filesNamed = (tree, source, without = []) => isFold(source) ? filesOfFold(tree, source.path, source.fold, without).filter((path) => canReach(tree, path)) : filesOf(tree, source, without.filter((each) => !isFold(each)));
async function membersOf(view, source, without) {
	const { tree } = view;
	const paths = canReach(tree, patternOf(source).base) ? filesNamed(tree, source, without) : [];
	await tree.fetch?.(paths);
	const members = [];
	for (const path of paths) {
		const digest = source.part === void 0 ? tree.digest(path) : await partDigest(view, path, source.part);
		if (digest) members.push([path, digest]);
		else if (path.includes("\uFFFD") && !tree.kind(path)) throw new StenoError("Unreadable name", `${path} is not named in UTF-8.`, "Rename the file, or have git ignore it.");
	}
	return Object.fromEntries(members);
}
/** What a source holds now, or undefined if it is not there. A folder leaves out what is within `without`. */
async function pinOf(view, source, without = []) {
	const { path, kind, part } = source;
	if (kind !== "file") {
		if (kind === "folder" && !isFold(source) && view.tree.kind(path) !== "folder") return void 0;
		const files = await membersOf(view, source, without);
		return isFold(source) ? foldPin(path, source.fold, files) : {
			type: "content",
			...sourceOf(source),
			kind,
			digest: digestOfSet(files),
			files
		};
	}
	await view.tree.fetch?.([path]);
	const whole = view.tree.digest(path);
	if (!whole || part === void 0) return whole && filePin(path, whole);
	const essence = await partDigest(view, path, part);
	return essence && {
		...filePin(path, essence),
		part,
		file: whole
	};
}
/** The pin of an input, which must be there. */
async function pinInput(view, source, outputs = []) {
	const pin = await pinOf(view, source, outputs) ?? (source.kind === "file" && !source.part ? await pinOf(view, {
		...source,
		kind: "folder"
	}, outputs) : void 0);
	if (!pin) throw new StenoError("File not found", label(source), "Bring it back, or run the command again with its new name.");
	const target = source.kind === "glob" || isFold(source) ? void 0 : linkTarget(view, source.path);
	return target === void 0 ? pin : {
		...pin,
		target
	};
}
const isSamePin = (a, b) => a !== void 0 && b !== void 0 && isPin(a) && isPin(b) && label(a) === label(b) && a.kind === b.kind && isSame(a.digest, b.digest);
/** The quick test, which settles most pins: a single file whose bytes are as they were. */
function isUntouched(tree, pin) {
	if (pin.kind !== "file") return false;
	const was = pin.part === void 0 ? pin.digest : pin.file;
	try {
		return was !== void 0 && isSame(tree.digest(pin.path), was);
	} catch {
		return false;
	}
}
/** How two lists of files differ. An accent may be spelled either way. */
function compareMembers(before, after) {
	const now = new Map(Object.entries(after));
	const found = [];
	const accented = new Map([...now.keys()].filter((each) => /[^\0-\x7f]/.test(each)).map((each) => [each.normalize("NFC"), each]));
	for (const [listed, was] of Object.entries(before)) {
		const path = now.has(listed) ? listed : accented.get(listed.normalize("NFC")) ?? listed;
		if (!isSame(now.get(path), was)) found.push({
			path,
			change: now.has(path) ? "modified" : "removed",
			was
		});
		now.delete(path);
	}
	return [...found, ...[...now.keys()].map((path) => ({
		path,
		change: "added"
	}))];
}
/** How what is there now differs from a pin: file by file where its files are known, and otherwise as a whole. */
async function differences(view, pin, without = []) {
	const { path, digest: was } = pin;
	if (pin.kind === "file" || !pin.files) {
		const now = await pinOf(view, pin, without);
		const isThere = now && (now.kind === "file" || filesIn(now).length > 0);
		return isSame(now?.digest, was) ? [] : [{
			path,
			change: isThere ? "modified" : "removed",
			was
		}];
	}
	const isLitter = skipsLitter(view.tree, patternOf(pin).base);
	return compareMembers(pin.files, await membersOf(view, pin, without)).filter(({ path, change }) => change === "added" ? pin.folder !== "shared" : !isLitter(path));
}
/** A folder or glob that only holds what moved stays as it was seen, so the change of names makes its step stale. */
function movedSource(move, source) {
	const pin = isPin(source) ? source : void 0;
	const target = pin?.target !== void 0 && { target: moved(move, pin.target) };
	if (!isWithin(move.from, patternOf(source).base)) return {
		...source,
		...target
	};
	const path = (source.kind === "glob" ? movedGlob : moved)(move, source.path);
	if (!pin || pin.kind === "file" || !pin.files) return {
		...source,
		...target,
		path
	};
	const files = Object.fromEntries(filesIn(pin).map(([each, digest]) => [moved(move, each), digest]));
	const fold = pin.fold?.except && { fold: {
		...pin.fold,
		except: pin.fold.except.map((each) => moved(move, each))
	} };
	return {
		...source,
		...target,
		...fold,
		path,
		files,
		digest: digestOfSet(files)
	};
}

// src/core/records/slots.ts
/** `{{}}` is a plain `{}`, for `find -exec` and its like. */
const OF_FILE = /\{(\{\})\}|(?<!\$)\{(stem|name|dir|\*|)\}/g;
/** Any column may be a slot, and `{{print}}` is a plain `{print}`. */
const OF_ROW = /\{(\{[\p{L}\p{N}_.-]*\})\}|(?<!\$)\{([^{}]*)\}/gu;
/** The names between braces that could be slots. */
const slotsIn = (text, isRow = false) => [...text.matchAll(isRow ? OF_ROW : OF_FILE)].flatMap(([, , name]) => name ?? []);
/** What each slot stands for, as seen from the folder where the rule runs. */
function slotsFor({ each, cwd = "." }, { match, row }) {
	if (row) return {
		values: row,
		isRow: true
	};
	const path = cwd === "." ? match : posix.relative(`/${cwd}`, `/${match}`);
	const { dir, base, name } = posix.parse(path);
	const [start = "", end = "", ...more] = posix.basename(each).split(/\*+/);
	const star = more.length === 0 && base.startsWith(start) && base.endsWith(end) ? base.slice(start.length, base.length - end.length) : name;
	return {
		values: {
			"": path,
			stem: name,
			name: base,
			dir: dir || ".",
			"*": star
		},
		isRow: false
	};
}
/** `dress` is told where the slot starts. */
const fill = (text, { values, isRow }, dress = (value, _at) => value) => text.replace(isRow ? OF_ROW : OF_FILE, (whole, plain, name, at) => {
	const value = own(values, name);
	return plain ?? (value === void 0 ? whole : dress(value, at));
});
/** The words of a program that hold a slot, and so may name its files. */
const slotWords = (argv, isRow) => argv.flatMap((word) => word.split(/[\s=<>|;&()]+/)).map((word) => word.replace(/['"]/g, "")).filter((word) => slotsIn(word, isRow).length > 0);
/** The columns that both rows have, with different cells. */
const editedCells = (before = {}, now = {}) => Object.keys(now).filter((name) => Object.hasOwn(before, name) && before[name] !== now[name]);

// src/core/judge/fact-kind.ts
const graphOf = async (view) => "graph" in view ? view.graph : buildGraph((await view.records()).steps, view);
/** Facts as they would be taken now. One of an unknown kind stays as it is. */
async function retakeAll(view, facts, outputs) {
	const taken = [];
	for (const fact of facts) taken.push(...await view.kinds.get(fact.type)?.retake(view, fact, outputs) ?? [fact]);
	return sortFacts(taken);
}
/** Declared inputs as they were given, then traced ones and the rest by path, each once. */
function sortFacts(facts) {
	const keyOf = (fact) => isPin(fact) ? `0 ${label(fact)}\0${isFold(fact) ? JSON.stringify(fact.fold) : ""}` : `1 ${fact.path} ${fact.type} ${JSON.stringify(fact)}`;
	const declared = facts.filter((fact) => isPin(fact) && !fact.traced);
	if (declared.length === facts.length) return declared;
	const others = new Map(facts.map((fact) => [keyOf(fact), fact]));
	for (const fact of declared) others.delete(keyOf(fact));
	return [...declared, ...[...others].sort(([a], [b]) => a < b ? -1 : 1).map(([, fact]) => fact)];
}
/** The reason for a file that is not there. End the path with `/` for a folder. */
const gone = (tree, path) => ({
	path: path.replace(/\/$/, ""),
	change: tree.ignored(path) ? "absent" : "removed"
});

// src/core/judge/judge.ts
/** The state of every step, in the graph's order. For a commit, it depends on its records and files alone. */
async function judge(given, steps = given.graph.steps) {
	const evidence = {
		...given,
		tree: memoizedTree(given.tree)
	};
	const { graph } = evidence;
	await fetchFor(evidence, steps);
	const failing = /* @__PURE__ */ new Set();
	const verdicts = [];
	for (const step of steps) {
		const reasons = isPlainlyFresh(evidence, step) ? [] : await ownReasons(evidence, step);
		if (reasons.length > 0 && evidence.isBeingMade?.(step)) reasons.splice(0, reasons.length, {
			path: nameOf(step),
			change: "running"
		});
		for (const other of graph.upstream(step)) if (failing.has(other)) reasons.push({
			path: readFrom(step, other),
			change: "upstream",
			step: other.id
		});
		const state = stateOf(reasons);
		if (needsWork(state)) failing.add(step);
		const leftOut = graph.leftOut(step);
		verdicts.push({
			step,
			state,
			reasons,
			...leftOut.length > 0 && { leftOut }
		});
	}
	return verdicts;
}
/** Has a commit hash all that these steps name, at once. */
async function fetchFor({ tree, kinds }, steps) {
	const facts = (step) => runsOf(step).flatMap((run) => [...run.facts, ...run.outputs]);
	await tree.fetch?.(steps.flatMap(facts).flatMap((fact) => kinds.get(fact.type)?.hashes?.(tree, fact) ?? []));
}
function readFrom(step, maker) {
	const isRead = (output) => step.inputs.some((input) => isWithin(output.path, input.path));
	return maker.outputs.find(isRead)?.path ?? nameOf(maker);
}
function isPlainlyFresh(evidence, step) {
	const { tree, kinds } = evidence;
	const { standing } = step;
	return standing.is === "ran" && methodReasons(evidence, step).length === 0 && standing.run.facts.every((fact) => kinds.get(fact.type)?.holds?.(tree, fact)) && standing.run.outputs.every((pin) => isUntouched(tree, pin)) && withOtherMode(tree, step).length === 0 && !evidence.machineReasons?.(step).length;
}
/** Why a step needs work, leaving aside the state of the steps before it. */
async function ownReasons(evidence, step) {
	const { standing, rule } = step;
	const name = nameOf(step);
	if (standing.is === "legacy") return evidence.legacy?.(step) ?? [{
		path: name,
		change: "unhashed"
	}];
	if (rule && standing.is === "unmatched") return [{
		path: rule.match,
		change: "removed"
	}];
	if (rule && standing.is === "unrun") return [{
		path: rule.match,
		change: "added"
	}, {
		path: name,
		change: "missing"
	}];
	if (standing.is === "unrun") return [{
		path: name,
		change: "unrun"
	}];
	const reasons = [...methodReasons(evidence, step), ...await factReasons(evidence, step)];
	const run = knowsOutputs(step) ? runOf(step) : void 0;
	for (const pin of run?.outputs ?? []) if (!isUntouched(evidence.tree, pin)) for (const reason of await outputReasons(evidence, step, pin)) reasons.push(reason);
	for (const path of run ? withOtherMode(evidence.tree, step) : []) if (!reasons.some((each) => each.path === path)) reasons.push({
		path,
		change: changeTo(step, file(path))
	});
	const { tree, kinds } = evidence;
	const isVouched = (path) => factsOf(step).some((fact) => kinds.get(fact.type)?.vouches?.(tree, fact, path));
	return reasons.filter(({ change, path }) => change !== "absent" || !isVouched(path)).concat(evidence.machineReasons?.(step) ?? []);
}
async function factReasons(evidence, step) {
	const { tree, kinds, graph } = evidence;
	const skipped = /* @__PURE__ */ new Set([...runOf(step)?.unsettled ?? [], ...graph.leftOut(step)]);
	const reasons = [];
	const said = /* @__PURE__ */ new Set();
	for (const fact of factsOf(step)) {
		const kind = kinds.get(fact.type);
		if (kind?.holds?.(tree, fact)) continue;
		if (isPin(fact) && (skipped.has(label(fact)) || step.kind !== "link" && isInPlace(step.outputs, fact))) continue;
		const found = await kind?.check(evidence, fact, step) ?? [{
			path: step.runFiles[0] ?? step.file,
			change: "newer"
		}];
		for (const reason of found) if (!said.has(reason.path)) reasons.push(reason);
		for (const { path, to } of found) said.add(path).add(to);
	}
	return reasons;
}
function methodReasons({ recipeOf, tree }, step) {
	const { standing, rule } = step;
	const { is } = standing;
	const run = runOf(step);
	const reasons = (run?.unsettled ?? []).map((path) => ({
		path,
		change: "modified"
	}));
	if (rule?.row && !canReach(tree, rule.each)) reasons.push({
		path: rule.each,
		change: "unreachable"
	});
	else if (rule?.row && tree.kind(rule.each) !== "file") reasons.push(gone(tree, rule.each));
	const edited = is === "changed" ? editedCells(run?.row, rule?.row) : [];
	if (rule && edited.length > 0) {
		const diff = edited.map((name) => `-${name}: ${run?.row?.[name]}\n+${name}: ${rule.row?.[name]}`).join("\n");
		reasons.push({
			path: rule.match,
			change: "modified",
			diff
		});
	} else if (is === "merged") reasons.push({
		path: nameOf(step),
		change: is
	});
	else if (is !== "ran") reasons.push({
		path: step.rule?.file ?? step.file,
		change: is === "conflict" ? is : "recipe"
	});
	else if (recipeOf(step) !== run?.recipe) reasons.push({
		path: CONFIG,
		change: "recipe"
	});
	return reasons;
}
/** The files among these outputs whose executable bit is set. Where nothing can tell, they are as `before`. */
function executableIn(tree, outputs, before = []) {
	const was = new Set(before);
	return presentFiles(tree, outputs, (path) => tree.kind(path) === "file").filter((path) => tree.executable(path, was.has(path)));
}
function presentFiles(tree, outputs, isFile) {
	return outputs.flatMap((each) => each.part === void 0 ? pathsIn(each) : []).filter((path) => {
		try {
			return isFile(path);
		} catch (error) {
			if (canReach(tree, path)) throw error;
			return false;
		}
	});
}
/** The outputs that have lost their executable bit, or gained it. */
function withOtherMode(tree, step) {
	const executable = runOf(step)?.executable;
	if (!executable || isHandWritten(step)) return [];
	const was = new Set(executable);
	return presentFiles(tree, step.outputs, tree.digest).filter((path) => tree.executable(path, was.has(path)) !== was.has(path));
}
/** What a step reads and then rewrites is a source, which people are meant to edit. */
function changeTo({ inputs }, output) {
	return inputs.some((input) => !isFold(input) && isInPlace([output], input)) ? "modified" : "edited";
}
async function outputReasons(evidence, step, pin) {
	const { tree, graph } = evidence;
	if (!canReach(tree, pin.path)) return [{
		path: label(pin),
		change: "unreachable"
	}];
	const lost = (path, asked = path) => ({
		path,
		change: tree.ignored(asked) ? "absent" : "missing"
	});
	const found = await differences(evidence, pin, isFold(pin) ? runOf(step)?.outputs : []);
	const isSet = pin.kind !== "file";
	if (isSet && found.length === 0 && !tree.kind(pin.path)) return [{
		path: pin.path,
		change: "absent"
	}];
	if (isSet && !pin.files && found[0]?.change === "removed") return [{
		path: pin.path,
		change: pin.fold?.ignored || tree.ignored(anyChildOf(pin.path)) ? "absent" : "missing"
	}];
	if (isSet && found.length > 0 && !tree.kind(pin.path)) return [lost(pin.path, found[0]?.path)];
	return found.flatMap(({ path, change }) => {
		if (change === "removed") return [lost(isSet ? path : label(pin), path)];
		if (change === "added" && isFold(pin)) return graph.maker(path) ? [] : [{
			path,
			change
		}];
		if (isHandWritten(step)) return [];
		return [{
			path: isSet ? path : label(pin),
			change: changeTo(step, isFold(pin) ? file(path) : pin)
		}];
	});
}

// src/core/judge/evidence.ts
/** Of the runs that a merge left, one that matches the tree stands for its step. */
async function chooseRun(evidence, step) {
	if (step.standing.is !== "merged") return step;
	await fetchFor(evidence, [step]);
	const judged = [];
	for (const run of step.standing.runs) {
		const reasons = await ownReasons(evidence, recorded(step, {
			is: "ran",
			run
		}));
		judged.push({
			run,
			cost: (needsWork(stateOf(reasons)) ? 1e9 : 0) + reasons.length
		});
	}
	const [best] = judged.sort((a, b) => a.cost - b.cost);
	return recorded(step, best && best.cost < 1e9 ? {
		is: "ran",
		run: best.run
	} : {
		is: "merged",
		runs: judged.map(({ run }) => run)
	});
}
/** Makes records ready to be judged against a tree. */
async function gatherEvidence(given, steps, rules, dialect) {
	const { tree } = given;
	const all = rules.length > 0 ? await (await importFile("./core.mjs").then((n) => n.matches_exports)).withMatches(tree, steps, rules, dialect) : steps;
	const chosen = /* @__PURE__ */ new Map();
	function withChosen() {
		const graph = buildGraph(chosen.size > 0 ? all.map((step) => chosen.get(step) ?? step) : all, given);
		const strays = once(() => {
			const read = new Set(graph.steps.flatMap((step) => step.inputs.map(({ path }) => path)));
			return tree.list(".").filter((path) => !read.has(path) && !graph.maker(path));
		});
		return {
			...given,
			graph,
			strays
		};
	}
	let evidence = withChosen();
	for (const step of evidence.graph.steps.filter(({ standing }) => standing.is === "merged")) {
		const standsIn = (other) => chosen.has(other) && other.outputs.some(({ path }) => tree.ignored(path));
		if (evidence.graph.upstream(step).some(standsIn)) evidence = withChosen();
		chosen.set(step, await chooseRun(evidence, step));
	}
	return chosen.size > 0 ? withChosen() : evidence;
}

// src/core/records/stored.ts
/** The schemas that the formats share. */
const shapes = once(() => {
	const hash = z.string().check(z.regex(/^[0-9a-f]{64}$/, "should be a SHA-256"));
	const digest = z.string().check(z.regex(/^[0-9a-f]{64}(?:\/[0-9a-f]{64})?$/, "should be a SHA-256"));
	const path = z.string().check(z.refine(isSafePath, "is outside the project"));
	const [text, texts, flag] = [
		z.optional(z.string()),
		z.optional(z.array(z.string())),
		z.optional(z.literal(true))
	];
	const fold = z.object({
		like: texts,
		flat: flag,
		ignored: flag,
		except: z.optional(z.array(path))
	});
	const hashes = {
		sha256: z.optional(hash),
		lf: z.optional(hash)
	};
	const source = {
		path,
		kind: z.optional(z.enum(["folder", "glob"])),
		part: text
	};
	const pin = z.object({
		...source,
		...hashes,
		target: z.optional(path),
		file: z.optional(digest),
		text,
		files: z.optional(z.record(path, digest)),
		count: z.optional(z.number()),
		fold: z.optional(fold),
		folder: z.optional(z.enum(["kept", "shared"])),
		traced: flag
	});
	const method = {
		kind: z.enum([
			"builtin",
			"recipe",
			"run",
			"link",
			"agent"
		]),
		command: z.string(),
		argv: texts,
		cwd: z.optional(path),
		globs: z.optional(z.array(path)),
		ignore: z.optional(z.array(path)),
		env: texts,
		litter: z.optional(z.array(path)),
		trace: z.optional(z.literal(false))
	};
	const row = z.optional(z.record(z.string(), z.string()));
	const by = {
		id: z.string(),
		raw: z.string()
	};
	const head = {
		seal: z.optional(hash),
		id: text,
		raw: text,
		branch: text,
		match: text,
		row,
		recipe: z.optional(hash),
		seen: text,
		best: text,
		blind: texts,
		unsettled: texts,
		accepted: flag,
		notRun: flag,
		executable: texts,
		tools: z.optional(z.array(z.object({
			name: z.string(),
			version: z.string()
		})))
	};
	const sources = z.array(z.object(source));
	const step = {
		version: z.literal(2),
		...method,
		inputs: sources,
		outputs: sources
	};
	return {
		path,
		digest,
		texts,
		flag,
		fold,
		pin,
		string: z.string(),
		object: z.custom((value) => typeof value === "object" && value !== null, "should be an object"),
		fact: z.object({
			saw: z.string(),
			path,
			...hashes
		}),
		head: z.object(head),
		step: z.object({
			...step,
			name: z.optional(path)
		}),
		rule: z.object({
			...step,
			...by,
			version: z.literal([2, 3]),
			each: path,
			columns: texts,
			table: z.optional(digest),
			makes: z.array(path)
		}),
		whole: z.object({
			version: z.literal(1),
			...head,
			...by,
			...method,
			inputs: z.array(pin),
			outputs: z.array(pin).check(z.minLength(1, "should name an output")),
			looks: z.optional(z.array(z.looseObject({
				saw: z.string(),
				path: z.string()
			})))
		})
	};
});
const corrupt = (file) => (why) => new StenoError(why.endsWith("outside the project") ? OUTSIDE : "Corrupt record", `${file}: ${why}.`, `Restore it from git, or drop it: steno forget ${pathWord(file)}`);
const joinedHashes = ({ sha256: whole, lf }) => whole === void 0 ? {} : { digest: lf === void 0 ? whole : `${whole}/${lf}` };
/** Undefined for one with no hash, which only names an input or output. */
function pinFrom({ sha256: whole, lf, kind, ...fields }) {
	const { digest } = joinedHashes({
		sha256: whole,
		lf
	});
	return digest && {
		type: "content",
		...fields,
		kind: kind ?? "file",
		digest
	};
}
const sourceFrom = ({ path, kind, part }) => sourceOf({
	path,
	kind: kind ?? "file",
	part
});
function factFrom(formats, stored, refuse) {
	const format = stored.saw === "content" ? void 0 : formats.get(String(stored.saw));
	if (!format) return {
		type: "foreign",
		path: ".",
		stored
	};
	const { saw, path, ...hashes } = shaped(stored, shapes().fact, refuse);
	return {
		...format.fields && shaped(stored, format.fields(), refuse),
		type: saw,
		path,
		...joinedHashes(hashes)
	};
}
/** A source or a fact, with the names that its fields are stored under. */
function toStored(each) {
	if ("type" in each && isForeign(each)) return each.stored;
	const { type, path, kind, digest, ...fields } = each;
	const hashes = digest && {
		sha256: exact(digest),
		...digest.length > 64 && { lf: withLf(digest) }
	};
	return {
		...type && type !== "content" && { saw: type },
		path,
		...kind !== "file" && kind && { kind },
		...fields,
		...hashes
	};
}
function storedHead(run) {
	const { by, row, recipe, seen, best, blind, unsettled, accepted, notRun, executable, tools } = run;
	const { id, raw, branch } = by ?? {};
	return {
		id,
		raw,
		branch,
		row,
		recipe,
		seen,
		best,
		blind,
		unsettled,
		accepted,
		notRun,
		executable,
		tools
	};
}
function runFrom({ id, raw = "", branch, seal: _seal, match: _match, ...head }) {
	return {
		...id && { by: {
			id,
			raw,
			...branch && { branch }
		} },
		...head,
		facts: [],
		outputs: []
	};
}

// src/core/records/run-file.ts
/** How much of a run's hash names its file, and how much of that stands at both ends of each line. */
const NAME_LENGTH = 16;
const TAG_LENGTH = 8;
const RUN_ENDING = /\.([0-9a-f]{16})\.run$/;
/** A release that does not know this line stops at it, and shows it. */
const FORMAT_LINE = "format 3, which needs a later steno";
const HASH = "[0-9a-f]{64}";
const ENTRY = new RegExp(`^([\\w-]+) (?:-|(${HASH})(?:/(${HASH}))?) ("(?:[^"\\\\]|\\\\.)*")(?: (\\{.*\\}))?$`, "s");
const PIN_WORDS = [
	"in",
	"read",
	"out",
	"wrote"
];
function line(word, { path, sha256: whole = "-", lf, ...fields }) {
	const rest = Object.keys(fields).length > 0 ? canonical(fields) : "{}";
	return `${word} ${whole}${lf ? `/${lf}` : ""} ${JSON.stringify(path)}${rest === "{}" ? "" : ` ${rest}`}`;
}
function printFact(fact, declaredWord, tracedWord) {
	if (!isPin(fact)) {
		const { saw, ...fields } = toStored(fact);
		return [line(saw, fields)];
	}
	const { traced, files: _files, ...fields } = toStored(fact);
	const listed = fact.kind === "file" || fact.count !== void 0 ? [] : filesIn(fact);
	return [line(traced ? tracedWord : declaredWord, fields), ...listed.map(([path, digest]) => line("file", {
		path,
		sha256: digest
	}))];
}
/**
* A line of nothing but the tag, long enough to keep git from taking one run for another renamed, which would make two
* branches conflict. git counts the 64-byte pieces that files share, by a hash with 107,927 values, and wants half.
*/
function ballast(lines, tag) {
	let [bytes, pieces, untagged] = [
		0,
		0,
		0
	];
	for (const length of lines.map((each) => Buffer.byteLength(each))) {
		bytes += length;
		pieces += Math.ceil(length / 64);
		untagged += Math.max(0, Math.floor((length - TAG_LENGTH) / 64) - 1) * 64 + (length % 64 < TAG_LENGTH ? length % 64 : 0);
	}
	const shared = untagged + (bytes - untagged) * Math.min(1, pieces / 107927);
	const count = Math.ceil((shared * 2.25 - bytes) / 9);
	return count > 0 ? `${`${tag} `.repeat(count + 1)}${tag}\n` : "";
}
/** A run's text, and the hash that names it. */
function printRun({ run, seal, match }) {
	const body = [
		`run ${JSON.stringify({
			seal,
			match,
			...storedHead(run)
		})}`,
		FORMAT_LINE,
		...run.facts.flatMap((fact) => printFact(fact, "in", "read")),
		...run.outputs.flatMap((pin) => printFact(pin, "out", "wrote"))
	];
	const name = sha256(body.join("\n")).slice(0, NAME_LENGTH);
	const tag = name.slice(0, TAG_LENGTH);
	const lines = body.map((each) => `${tag} ${each} ${tag}\n`);
	return {
		name,
		text: lines.join("") + ballast(lines, tag)
	};
}
/** The lines of a run without their tags, if they are what its name says. One that had lost a line would have lost an input. */
function bodyOf(text, file) {
	const name = RUN_ENDING.exec(file)?.[1] ?? "";
	const filler = name.slice(0, TAG_LENGTH).concat(" ").repeat(2);
	const body = text.split(/[\r\n]/).map((each) => each.trim()).filter((each) => each !== "" && !each.startsWith(filler)).map((each) => each.slice(9, -9));
	if (!sha256(body.join("\n")).startsWith(name)) throw corrupt(file)("its text is not what its name says");
	if (body[1] !== FORMAT_LINE && body[1]?.startsWith("format ")) throw newerRecord(file);
	return body.filter((each) => each !== FORMAT_LINE);
}
const newerRecord = (file) => new StenoError("Newer record", `${file} was written by a later steno.`, "Upgrade steno.");
/** Reads a run of format 2 or 3. */
function parseRun(formats, text, file) {
	const refuse = corrupt(file);
	const [first = "", ...lines] = bodyOf(text, file);
	const head = shaped(parseShaped(first.slice(4), shapes().object, refuse), shapes().head, refuse);
	const run = runFrom(head);
	const others = [];
	let members;
	let isPinned = true;
	for (const each of lines) {
		const [, word = "", whole, lf, quoted, more] = ENTRY.exec(each) ?? [];
		const path = quoted?.includes("\\") ? parseShaped(quoted, shapes().string, refuse) : quoted?.slice(1, -1);
		if (path === void 0) throw refuse(`a line is not understood: ${each.slice(0, 80)}`);
		const stored = {
			...more && parseShaped(more, shapes().object, refuse),
			path,
			sha256: whole,
			lf
		};
		const last = others.at(-1);
		if ((word === "file" || PIN_WORDS.includes(word)) && !isSafePath(path)) throw refuse(`${path} is outside the project`);
		if (word === "file") Object.defineProperty(members ?? {}, path, {
			value: lf ? `${whole}/${lf}` : whole,
			enumerable: true
		});
		else if (word === "name" && last) Array.isArray(last.names) ? last.names.push(path) : Object.assign(last, { names: [path] });
		else if (!PIN_WORDS.includes(word)) others.push({
			...stored,
			saw: word
		});
		else {
			const pin = pinFrom(more ? shaped(stored, shapes().pin, refuse) : stored);
			members = pin && pin.kind !== "file" && pin.count === void 0 ? {} : void 0;
			isPinned &&= pin !== void 0;
			if (!pin) continue;
			if (pin.kind !== "file") pin.files = members;
			if (word === "read" || word === "wrote") pin.traced = true;
			(word === "in" || word === "read" ? run.facts : run.outputs).push(pin);
		}
	}
	for (const stored of others) run.facts.push(factFrom(formats, stored, refuse));
	return {
		run,
		seal: isPinned ? head.seal : void 0,
		match: head.match
	};
}

// src/core/records/step-file.ts
/** The seal of a run that proves nothing, since it fits no command. */
const NO_SEAL = () => sha256("");
const sealOf = ({ kind, command, argv, cwd, globs, trace, ignore = [], env = [], declared: { inputs, outputs } }) => sha256(JSON.stringify([
	kind,
	command,
	argv,
	cwd,
	globs,
	trace,
	inputs.map(label),
	outputs.map(label),
	...ignore,
	...env.map((name) => [name])
]));
const sealOfFormat1 = ({ kind, command, argv, cwd }) => sha256(JSON.stringify([
	kind,
	command,
	argv ?? null,
	cwd ?? null
]));
/** How a step stands, by which of its runs have its seal. */
function standingOf(seal, all) {
	const runs = all.filter((each) => each.seal === seal && each.run.outputs.length > 0).map(({ run }) => run);
	const [[run], [other]] = [runs, all];
	if (run) return all.length > 1 ? {
		is: "merged",
		runs
	} : {
		is: "ran",
		run
	};
	return other ? {
		is: "changed",
		run: other.run
	} : {
		is: "unrun",
		expected: []
	};
}
/** Refuses what no schema can tell. */
function checked(step) {
	const refuse = corrupt(step.rule?.file ?? step.file);
	if (step.outputs.some((output) => output.path === "." || output.kind === "glob" || isStatePath(output.path))) throw refuse("an output is not a file or folder of the project");
	if (step.kind === "run" && !step.argv?.length) throw refuse("\"argv\" should name a program");
	if (nameOf(step) === "") throw refuse("it names no output");
	return step;
}
function storedStep(step) {
	const { inputs, outputs } = step.declared;
	return {
		...methodOf(step),
		name: step.name,
		inputs: inputs.map(toStored),
		outputs: outputs.map(toStored)
	};
}
function stepFrom(stored) {
	const declared = {
		inputs: stored.inputs.map(sourceFrom),
		outputs: stored.outputs.map(sourceFrom)
	};
	return {
		...methodOf(stored),
		declared,
		name: stored.name
	};
}
/** A step's own file is the same in formats 2 and 3, so that branches which wrote it with different releases still merge. */
const stepText = (step) => toJson({
	version: 2,
	...storedStep(step)
});
const IS_SPLIT = /"version": *2\b/;
/** Whether a step's own file needs neither an upgrade nor a conflict settled. */
const isUpToFormat = (text) => IS_SPLIT.test(text) && !conflictSides(text);
/** The text of a step's runs, and then of its own file. */
function printRecord(step) {
	const { standing, rule, file } = step;
	const seal = standing.is === "ran" || standing.is === "merged" ? rule?.seal ?? sealOf(step) : NO_SEAL();
	const runs = runsOf(step).map((run) => {
		const row = standing.is === "ran" ? rule?.row : run.row;
		const { name, text } = printRun({
			run: {
				...run,
				row,
				...rule && { by: void 0 }
			},
			seal,
			match: rule?.match
		});
		return [file.replace(/json$/, `${name}.run`), text];
	});
	return rule ? runs : [...runs, [file, stepText(step)]];
}
/** Reads a step of any format. */
function parseRecord(formats, text, file, texts) {
	const runFiles = texts.map(([path]) => path);
	if (!IS_SPLIT.test(text)) return {
		...parseStep(formats, text, file),
		runFiles
	};
	const sides = conflictSides(text);
	const step = stepFrom(parseShaped(withoutBom(sides?.[0] ?? text), shapes().step, corrupt(file)));
	const all = texts.map(([path, content]) => parseRun(formats, content, path));
	const standing = sides ? {
		is: "conflict",
		runs: all.map(({ run }) => run)
	} : standingOf(sealOf(step), all);
	return checked(recorded({
		...step,
		file,
		runFiles
	}, standing));
}
/** Reads a step and its run from one JSON value: a record of format 1, a backup, or an entry of an export. */
function parseStep(formats, text, file) {
	if (Number(/"version": *(\d+)/.exec(text)?.[1]) > 2) throw newerRecord(file);
	const [refuse, sides] = [corrupt(file), conflictSides(text)];
	const stored = shaped(parseShaped(withoutBom(sides?.[0] ?? text), shapes().whole, refuse), shapes().whole, refuse);
	const pins = (side) => side.flatMap((each) => pinFrom(each) ?? []);
	const run = {
		...runFrom(shaped(stored, shapes().head, refuse)),
		facts: [...pins(stored.inputs), ...(stored.looks ?? []).map((each) => factFrom(formats, each, refuse))],
		outputs: pins(stored.outputs)
	};
	const isSealed = stored.seal === void 0 || stored.seal === sealOfFormat1(stored);
	if (!sides && isSealed && [...stored.inputs, ...stored.outputs].some((pin) => pin.sha256 === void 0)) throw refuse("a file has no \"sha256\"");
	const sources = (side) => side.map((each) => pinFrom(each) ?? sourceFrom(each));
	const step = stepWith(stored, sources(stored.inputs), sources(stored.outputs));
	const standing = sides ? {
		is: "conflict",
		runs: [run]
	} : {
		is: isSealed ? "ran" : "changed",
		run
	};
	return checked(recorded({
		...step,
		file,
		runFiles: []
	}, standing));
}
function printStep(step) {
	const { id, raw, branch, standing } = step;
	const run = runOf(step);
	const looks = run?.facts.filter((fact) => !isPin(fact)).map(toStored) ?? [];
	const { inputs, outputs } = standing.is === "ran" ? {
		...standing.run,
		inputs: standing.run.facts.filter(isPin)
	} : step;
	return toJson({
		version: 1,
		...run && storedHead(run),
		id,
		raw,
		branch,
		...methodOf(step),
		seal: standing.is === "ran" ? sealOfFormat1(step) : NO_SEAL(),
		inputs: inputs.map(toStored),
		outputs: (outputs.length > 0 ? outputs : [file(nameOf(step))]).map(toStored),
		...looks.length > 0 && { looks }
	});
}

// src/core/records/rule.ts
const ENDING = ".each.json";
const OF_MATCH = /@[0-9a-f]{16}\.json$/;
/** A rule is named by what it writes, so that another for the same files takes its place. */
function ruleFile({ declared, makes, each, command, cwd = "." }) {
	const named = declared.outputs[0]?.path ?? makes[0];
	const name = named === void 0 ? `${each}~${sha256(command).slice(0, 8)}` : childOf(cwd, named).replace("{dir}", posix.dirname(each));
	return recordPath(name).replace(/\.json$/, ENDING);
}
const mayBeRule = (file) => file.endsWith(ENDING);
/** The rule that a step's file is named after, if it has that form. */
const ruleBehind = (file) => file.includes(".each@") && OF_MATCH.test(file) ? file.replace(OF_MATCH, ".json") : void 0;
function printRule(rule) {
	const { id, raw, each, columns, makes, table } = rule;
	return toJson({
		version: columns ? 3 : 2,
		id,
		raw,
		each,
		columns,
		table,
		...storedStep(rule),
		makes
	});
}
/** Undefined if the file is a step's. */
function parseRule(text, file) {
	if (!mayBeRule(file) || !/"each":/.test(text)) return void 0;
	if (conflictSides(text)) throw corrupt(file)("it holds git's conflict markers, since two branches changed the rule");
	if (Number(/"version": *(\d+)/.exec(text)?.[1]) > 3) throw newerRecord(file);
	const stored = parseShaped(withoutBom(text), shapes().rule, corrupt(file));
	const { id, raw, each, columns, table, makes } = stored;
	return {
		...stepFrom(stored),
		id,
		raw,
		each,
		columns,
		table,
		makes,
		file
	};
}
/** A path of a rule, for one match. */
function pathFor(rule, template, match, isPattern = false) {
	const plain = isPattern ? asGlob : String;
	const path = fill(template, slotsFor(rule, match), (value) => plain(value));
	return posix.isAbsolute(path) ? path : posix.join(plain(rule.cwd ?? "."), path);
}
/** Gives the step that a rule stands for, for any one match. */
function stepsOfRule(rule, fillRule) {
	const { id, raw, each, kind, cwd, trace, ignore, env } = rule;
	const seal = sha256(sealOf(rule) + each + (rule.columns ?? ""));
	return (given) => {
		const { match, row } = given;
		const filled = (templates) => templates.map((source) => ({
			...source,
			path: pathFor(rule, source.path, given, source.kind === "glob")
		}));
		const named = rule.declared.inputs.filter(({ path }) => !row || fill(path, slotsFor(rule, given)) !== "");
		const inputs = [...row ? [] : [file(match)], ...filled(named).filter(({ path }) => path !== match)];
		const outputs = filled(rule.declared.outputs);
		const unsafe = [...inputs, ...outputs].find(({ path }) => !isSafePath(path));
		if (unsafe) throw outside(unsafe.path);
		const globs = outputs.filter((source) => source.kind === "glob").map(({ path }) => path);
		return {
			...methodOf({
				kind,
				cwd,
				trace,
				ignore,
				env,
				...fillRule(rule, given),
				...globs.length > 0 && { globs }
			}),
			declared: {
				inputs,
				outputs: outputs.filter((source) => source.kind !== "glob")
			},
			name: `(from ${match})`,
			file: rule.file.replace(/\.json$/, `@${sha256(match).slice(0, 16)}.json`),
			runFiles: [],
			rule: {
				id,
				raw,
				file: rule.file,
				each,
				seal,
				match,
				row
			}
		};
	};
}
/** The step of a rule whose runs these are. */
function parseMatch(formats, stepFor, file, texts) {
	const runs = texts.map(([path, text]) => parseRun(formats, text, path));
	const step = stepFor({
		match: runs[0]?.match ?? ".",
		row: runs[0]?.run.row
	});
	if (step.file !== file) throw corrupt(texts[0]?.[0] ?? file)("it is not a run of the file that its name says");
	const standing = standingOf(step.rule.seal, runs.filter(({ match }) => match === step.rule.match));
	return checked(recorded({
		...step,
		runFiles: texts.map(([path]) => path)
	}, standing));
}

// src/core/records/records.ts
/** The file of each step or rule, with the files of its runs. A rule comes before its steps. */
function recordsIn(tree) {
	const names = tree.names(STEPS).filter((name) => name[0] !== ".").sort();
	const runs = /* @__PURE__ */ new Map();
	for (const name of names) if (name.endsWith(".json")) runs.set(`${STEPS}/${name}`, []);
	for (const name of names) {
		if (!name.endsWith(".run")) continue;
		const file = `${STEPS}/${name.replace(RUN_ENDING, ".json")}`;
		if (!runs.get(file)?.push(`${STEPS}/${name}`) && runs.has(ruleBehind(file) ?? "")) runs.set(file, [`${STEPS}/${name}`]);
	}
	return runs;
}
/** The rest of a step follows from these, and would only make the cache slower to load. */
function toCache(step) {
	const { declared, name, rule, standing } = step;
	return Object.assign(methodOf(step), {
		declared,
		name,
		rule,
		standing
	});
}
/** Reads the records with these files. Those of rules must come before their steps. */
function read({ kinds, fillRule }, { text, cached }, files) {
	const found = {
		steps: [],
		rules: [],
		faults: []
	};
	const rules = /* @__PURE__ */ new Map();
	for (const [file, runs] of files) try {
		const rule = mayBeRule(file) ? cached(`rule ${file}`, [file], () => parseRule(text(file) ?? "", file)) : void 0;
		if (rule) {
			found.rules.push(rule);
			rules.set(file, stepsOfRule(rule, fillRule));
			continue;
		}
		const behind = ruleBehind(file);
		const stepFor = rules.get(behind);
		const step = cached(file, [stepFor && behind ? behind : file, ...runs], () => {
			const texts = runs.map((path) => [path, text(path)]).filter((pair) => pair[1] !== void 0);
			const own = stepFor ? void 0 : text(file);
			const parsed = stepFor ? texts[0] && parseMatch(kinds, stepFor, file, texts) : own === void 0 ? void 0 : parseRecord(kinds, own, file, texts);
			return parsed && toCache(parsed);
		});
		if (step) found.steps.push(recorded(Object.assign({
			file,
			runFiles: runs
		}, step), step.standing));
	} catch (error) {
		found.faults.push(explain$1(error));
	}
	return found;
}
/** The records of any tree, such as a commit. */
async function readRecords(dialect, tree) {
	const files = recordsIn(tree);
	const load = async (path) => [path, (await tree.read(path))?.toString()];
	const texts = new Map(await Promise.all([...files].flat(2).map(load)));
	return read(dialect, {
		text: (path) => texts.get(path),
		cached: (_key, _files, parse) => parse()
	}, files);
}
const lacksFiles = (fact) => isPin(fact) && fact.kind !== "file" && !fact.files;
const isShortRun = (run) => run.facts.some(lacksFiles) || run.outputs.some(lacksFiles);
const isShort = (step) => runsOf(step).some(isShortRun);
/** The same steps, with the files of each long folder, glob and fold filled in wherever they can be found out. */
async function withMembers(view, steps) {
	if (!steps.some(isShort)) return steps;
	const made = steps.flatMap((step) => step.kind === "link" ? [] : step.outputs);
	async function complete(step, run) {
		const filled = async (pin, without) => {
			if (!isPin(pin) || !lacksFiles(pin)) return pin;
			const take = (tree) => membersOf({
				...view,
				tree
			}, pin, without);
			return {
				...pin,
				files: await recall(view, pin.digest, step.runFiles[0], take)
			};
		};
		const outputs = await Promise.all(run.outputs.map((pin) => filled(pin, isFold(pin) ? made : [])));
		const own = outputs.flatMap((pin) => isFold(pin) && !pin.files ? filesNamed(view.tree, pin).map(file) : unfolded([pin]));
		return {
			...run,
			outputs,
			facts: await Promise.all(run.facts.map((fact) => filled(fact, own)))
		};
	}
	const completed = async (step) => withRuns(step, await Promise.all(runsOf(step).map((run) => complete(step, run))));
	return Promise.all(steps.map((step) => isShort(step) ? completed(step) : step));
}
/** A step that stands as it did, with these in place of its runs. */
function withRuns(step, runs) {
	const { standing } = step;
	return recorded(step, "run" in standing && runs[0] ? {
		...standing,
		run: runs[0]
	} : "runs" in standing ? {
		...standing,
		runs
	} : standing);
}

// src/core/records/write-step.ts
function recordText(root, path, stats) {
	return stats?.isFile() && stats.size < 1 << 20 ? ifPresent(() => readFileSync(`${root}/${path}`, "utf8")) : stats && readState(root, path)?.toString();
}
/** No rule of the project's may hide a record from git, and a review folds the runs. */
const BESIDE = {
	".gitignore": "!*.json\n!*.run\n!.git*\n",
	".gitattributes": "*.run linguist-generated\n"
};
/**
* Writes a step and its runs in place of `before`, and returns it as it would be read. `onSame` is given the step's own
* file, if that held the right text already.
*/
function writeStep(root, files, step, before, onSame) {
	for (const [name, text] of before?.runFiles.length ? [] : Object.entries(BESIDE)) if (!lstat(`${root}/${STEPS}/${name}`)) writeAtomic(root, `${STEPS}/${name}`, text);
	const texts = printRecord(step);
	const runFiles = texts.map(([path]) => path).filter((path) => path !== step.file);
	for (const [path, text] of texts) {
		const stats = lstat(`${root}/${path}`);
		const old = recordText(root, path, stats)?.replaceAll("\r\n", "\n");
		if (old === text && stats && path === step.file) onSame?.(stats);
		if (old === text || old && path === before?.file && isUpToFormat(old) && stepText(before) === text) continue;
		files.write(path, text);
	}
	for (const path of before?.runFiles ?? []) if (!runFiles.includes(path)) files.remove(path);
	return {
		...step,
		runFiles
	};
}
/** Where a new step goes. A traced step may still lie under the name of a file that it no longer writes. */
function freeRecordPath(root, name, command) {
	return lstat(`${root}/${recordPath(name)}`) ? recordPath(`${name}~${sha256(command).slice(0, 8)}`) : recordPath(name);
}

// src/core/records/working-records.ts
const isFilePin = (fact) => isPin(fact) && fact.kind === "file";
/** Other facts lose some fields in a record, or change their order. */
const readsAsWritten = ({ standing }) => standing.is === "ran" && standing.run.facts.every(isFilePin) && standing.run.outputs.every(isFilePin);
function workingRecords(dialect, root, tree) {
	const cache = statCache(root, "records", `3 ${VERSION} ${[...dialect.kinds.keys()]}`);
	/** The files of the record that is being read, which were asked about a moment ago. */
	const asked = /* @__PURE__ */ new Map();
	const shelf = {
		text(path) {
			const stats = asked.get(path) ?? tree.stat(path);
			asked.delete(path);
			return recordText(root, path, stats);
		},
		cached(key, files, parse) {
			let newest;
			let others = "";
			asked.clear();
			for (const path of files) {
				const stats = tree.stat(path);
				asked.set(path, stats);
				const isNewest = stats && (!newest || stats.ctimeMs >= newest.ctimeMs);
				if (newest || !isNewest) others += stampOf(isNewest ? newest : stats);
				if (isNewest) newest = stats;
			}
			const known = newest && cache.get(key, newest);
			if (known?.[0] === others) return known[1];
			const readAt = Date.now();
			const value = parse();
			if (newest && value) cache.set(key, newest, readAt, [others, value]);
			return value;
		}
	};
	return {
		all: () => read(dialect, shelf, recordsIn(tree)),
		again(step) {
			const { file, runFiles, rule } = step;
			if (rule && runFiles.every(tree.stat)) return tree.stat(rule.file) && step;
			if ((rule || runFiles.length === 0 ? void 0 : shelf.cached(file, [file, ...runFiles], () => void 0))?.standing === step.standing) return step;
			const isAsListed = runFiles.length > 0 ? runFiles.every(tree.stat) : /"version": *1\b/.test(shelf.text(file) ?? "");
			const files = new Map(rule ? [[rule.file, []]] : []);
			const { steps, faults } = read(dialect, shelf, files.set(file, isAsListed ? runFiles : recordsIn(tree).get(file) ?? []));
			if (faults[0]) throw faults[0];
			return steps[0];
		},
		write(files, step, before) {
			let own;
			const readAt = Date.now();
			const written = writeStep(root, files, step, before, (stats) => {
				own = stats;
			});
			const run = own && readAt - own.ctimeMs >= settlingMs(own) && readsAsWritten(written) && tree.stat(written.runFiles[0] ?? "");
			if (run) cache.set(step.file, run, 1e400, [stampOf(own), toCache(written)]);
			return written;
		},
		save: cache.save
	};
}

// src/core/store/machine.ts
/** Hashing a runtime or a genome would cost more than the rare run that a touch of one causes. */
const MOST_HASHED_BYTES = 64 << 20;
const MAX_LOG_BYTES$1 = 4 << 20;
const ID_LENGTH = 16;
const short = (text) => sha256(text).slice(0, ID_LENGTH);
const runId = (runFile) => runFile.slice(-20, -4);
function openMachine(root, env, kinds) {
	const file = () => `.steno/cache/machine-${markOf(join(root, ".steno/cache")).replace(/^\d+-/, "")}.log`;
	const memos = statCache(root, "machine");
	const stats = /* @__PURE__ */ new Map();
	const judged = /* @__PURE__ */ new Map();
	/** Each line of the log is an id, then a set or the ids of a run's sets. A later line replaces an earlier one. */
	let log;
	let isLogChecked = false;
	const unsaved = /* @__PURE__ */ new Map();
	function lines() {
		if (log && isLogChecked) return log.lines;
		const found = lstat(join(root, file()));
		isLogChecked = true;
		if (log?.stamp === stampOf(found)) return log.lines;
		log = {
			stamp: stampOf(found),
			lines: /* @__PURE__ */ new Map()
		};
		for (const line of found?.isFile() ? fs.readFileSync(join(root, file()), "utf8").split("\n") : []) if (line) log.lines.set(line.slice(0, ID_LENGTH), line.slice(17));
		return log.lines;
	}
	const textOf = (id) => unsaved.get(id) ?? lines().get(id);
	const idsOf = (run) => lines().get(run)?.split(" ").filter(Boolean) ?? [];
	const setOf = (id) => ifReadable(() => JSON.parse(textOf(id) ?? ""));
	function statOf(path) {
		const ask = () => fs.statSync(resolve(root, path), { throwIfNoEntry: false });
		if (!stats.has(path)) stats.set(path, ifReadable(ask));
		return stats.get(path);
	}
	function memo(path, key, compute) {
		const [found, readAt] = [statOf(path), Date.now()];
		const known = found ? memos.get(`${path}\0${key}`, found) : "";
		if (known !== void 0 || !found) return known ?? "";
		const value = compute(resolve(root, path));
		memos.set(`${path}\0${key}`, found, readAt, value);
		return value;
	}
	function fingerprint(path, mostBytes = MOST_HASHED_BYTES) {
		const found = statOf(path);
		if (!found?.isFile()) return found ? "no file" : "";
		const hash = (absolute) => ifReadable(() => exact(digestFile(absolute, found.size)).slice(0, ID_LENGTH)) ?? "unreadable";
		return found.size > mostBytes ? `${found.size} ${found.mtimeMs}` : memo(path, "", hash);
	}
	const here = {
		root,
		env,
		memo,
		fingerprint
	};
	const take = (type, fact) => short(kinds.find((kind) => kind.type === type)?.take(here, fact) ?? "");
	function setWith(type, facts, isUnsettled) {
		const text = JSON.stringify([type, facts.map((fact) => [fact, isUnsettled(fact) ? "" : take(type, fact)])]);
		const id = short(text);
		if (lines().get(id) !== text) unsaved.set(id, text);
		return id;
	}
	function changesTo(id) {
		const [type, facts] = setOf(id) ?? [];
		if (type === void 0 || !facts) return [{
			path: ".steno/cache",
			change: "machine"
		}];
		return facts.flatMap(([fact, was]) => take(type, fact) === was ? [] : {
			path: fact.name,
			change: "machine",
			of: type
		});
	}
	/** A run that is on record never loses its facts. Of the others, the later half stay, for other branches. */
	function compact() {
		const runs = [...lines()].flatMap(([id, text]) => text.startsWith("[") ? [] : id);
		const present = new Set(namesOnDisk(join(root, STEPS)).map(runId));
		const others = runs.filter((id) => !present.has(id));
		const kept = [...others.slice(Math.ceil(others.length / 2)), ...runs.filter((id) => present.has(id))];
		const ids = new Set(kept.flatMap((id) => [...idsOf(id), id]));
		if (ids.size < lines().size * .75) writeAtomic(root, file(), [...ids].map((id) => `${id} ${lines().get(id)}\n`).join(""));
	}
	let hasGrown = false;
	return {
		...here,
		file,
		async observe(observation) {
			stats.clear();
			judged.clear();
			const hasMoved = (path) => {
				const { mtimeMs = 0 } = statOf(path) ?? {};
				return mtimeMs >= observation.since && mtimeMs <= Date.now() && !observation.trace.whole?.written.has(resolve(root, path));
			};
			const ids = [];
			for (const kind of kinds) {
				const facts = (await kind.infer(observation)).sort((a, b) => a.name < b.name ? -1 : 1);
				if (facts.length > 0) ids.push(setWith(kind.type, facts, ({ paths }) => paths.some(hasMoved)));
			}
			return ids;
		},
		of: ({ runFiles }) => lines().size > 0 ? runFiles.flatMap((each) => idsOf(runId(each))) : [],
		keep({ runFiles }, ids) {
			const added = [...ids.flatMap((id) => unsaved.has(id) ? [[id, textOf(id) ?? ""]] : []), ...runFiles.map((each) => [runId(each), ids.join(" ")])].filter(([id, text]) => (lines().get(id) ?? "") !== text);
			if (added.length === 0) return;
			privateFolder(root, "cache");
			const text = `\n${added.map((pair) => pair.join(" ")).join("\n")}\n`;
			const { O_WRONLY, O_APPEND, O_CREAT, O_NOFOLLOW = 0 } = fs.constants;
			const handle = fs.openSync(join(root, file()), O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW, 384);
			try {
				const before = fs.fstatSync(handle);
				fs.writeFileSync(handle, text);
				const after = fs.fstatSync(handle);
				if (log?.stamp === stampOf(before) && after.size === before.size + Buffer.byteLength(text)) log.stamp = stampOf(after);
			} finally {
				fs.closeSync(handle);
			}
			for (const pair of added) lines().set(...pair);
			hasGrown = true;
		},
		changes: (ids) => ids.flatMap((id) => judged.get(id) ?? judged.set(id, changesTo(id)).get(id) ?? []),
		names: (type, ids) => ids.map(setOf).flatMap((set) => set?.[0] === type ? set[1].map(([{ name }]) => name) : []),
		asks: (ids) => ids.map(setOf).flatMap(([type, pairs] = ["", []]) => pairs.flatMap(([fact]) => [fact, kinds.find((kind) => kind.type === type)?.alsoAsks?.(here, fact) ?? fact])),
		retake: (ids) => ids.flatMap((id) => {
			const [type, pairs = []] = setOf(id) ?? [];
			const facts = pairs.map(([fact]) => fact);
			return type === void 0 ? [] : setWith(type, facts, () => false);
		}),
		reopen() {
			stats.clear();
			judged.clear();
			isLogChecked = false;
		},
		save() {
			memos.save();
			isLogChecked = false;
			if (hasGrown && (lstat(join(root, file()))?.size ?? 0) > MAX_LOG_BYTES$1) quietly(compact);
			hasGrown = false;
		}
	};
}

// src/core/store/results.ts
/** Larger outputs are not kept: copying them would cost more than it is likely to save. */
const MAX_OUTPUT_BYTES = 67108864;
const MAX_LOG_BYTES = 16777216;
const KEY_LENGTH = 64;
const LF = 10;
function openResults(root, store) {
	const name = () => `.steno/cache/results-${markOf(join(root, ".steno/cache"))}.jsonl`;
	const unsaved = [];
	let byKey;
	let byPath;
	/** Each line is a key, a space and a result. It is parsed only when it is asked for. */
	function bytes() {
		const file = join(root, name());
		const saved = lstat(file)?.isFile() ? fs.readFileSync(file) : Buffer.alloc(0);
		return unsaved.length > 0 ? Buffer.concat([saved, Buffer.from(`\n${unsaved.join("\n")}\n`)]) : saved;
	}
	const lines = () => bytes().toString().split("\n").filter(Boolean);
	/** The log grows long, and few of its lines are ever wanted, so only where each one starts is noted. */
	function finder() {
		const [all, starts] = [bytes(), /* @__PURE__ */ new Map()];
		for (let at = 0, end = all.indexOf(LF); end >= 0; at = end + 1, end = all.indexOf(LF, at)) starts.set(all.toString("latin1", at, at + KEY_LENGTH), at);
		return (key) => {
			const at = starts.get(key);
			return at === void 0 ? void 0 : all.toString("utf8", at, all.indexOf(LF, at));
		};
	}
	function parse(line = "") {
		try {
			const { outputs, ...rest } = JSON.parse(line.slice(line.indexOf(" ")));
			return {
				...rest,
				outputs: outputs.flatMap((stored) => pinFrom(stored) ?? [])
			};
		} catch {
			return;
		}
	}
	function keep({ outputs, ...rest }, key) {
		const modes = [];
		let isWhole = true;
		for (const [path, digest] of outputs.flatMap(filesIn)) {
			const stats = fs.lstatSync(join(root, path));
			modes.push([path, stats.mode & 511]);
			isWhole &&= stats.isFile();
			if (stats.isFile() && stats.size <= Math.min(MAX_OUTPUT_BYTES, store.maxBytes)) store.keep(join(root, path), digest, stats.size);
		}
		log(isWhole && key || "-", {
			outputs,
			modes: Object.fromEntries(modes),
			...rest
		});
	}
	function log(key, result) {
		unsaved.push(`${key} ${JSON.stringify({
			...result,
			outputs: result.outputs.map(toStored)
		})}`);
		if (byPath) index(byPath, result);
	}
	function index(found, result) {
		for (const [path, digest] of result?.outputs.flatMap(filesIn) ?? []) append(found, path, digest);
		return found;
	}
	function save() {
		byPath = void 0;
		if (unsaved.length === 0) return;
		privateFolder(root, "cache");
		const stats = lstat(join(root, name()));
		if (stats && (!stats.isFile() || stats.size > MAX_LOG_BYTES)) {
			const all = lines();
			writeAtomic(root, name(), `${all.slice(Math.floor(all.length / 2)).join("\n")}\n`);
		} else fs.appendFileSync(join(root, name()), `${unsaved.join("\n")}\n`);
		byKey = void 0;
		unsaved.length = 0;
	}
	return {
		keep: (...args) => quietly(() => keep(...args)),
		note: (path, digest) => log("-", {
			outputs: [filePin(path, digest)],
			modes: {},
			summary: "",
			machine: []
		}),
		save: () => quietly(save),
		find(key) {
			byKey ??= finder();
			const line = byKey(key);
			const result = line === void 0 ? void 0 : parse(line);
			return result?.outputs.every((pin) => pin.kind === "file" && store.has(pin.digest)) ? result : void 0;
		},
		made(path, digest) {
			if (digest === void 0) return false;
			byPath ??= lines().map(parse).reduce(index, /* @__PURE__ */ new Map());
			return byPath.get(path)?.some((held) => isSame(held, digest)) ?? false;
		}
	};
}

// src/core/store/snapshot.ts
const THOROUGH = {
	listed: 5e5,
	copied: 5e5,
	fileBytes: 2 ** 28,
	totalBytes: 2 ** 32,
	beyond: "refuse"
};
function heldAt({ root, tree }, path, isHashed = true, stats = lstat(join(root, path))) {
	if (stats?.isSymbolicLink()) return [fs.readlinkSync(join(root, path)), 0];
	if (!stats?.isFile()) return null;
	const digest = isHashed && isReadable(join(root, path)) && tree.digest(path);
	return digest ? [exact(digest), stats.mode] : [`${stats.size} ${stats.mtimeMs}`, -1];
}
function isReadable(absolute) {
	try {
		fs.accessSync(absolute, fs.constants.R_OK);
		return true;
	} catch {
		return false;
	}
}
/** The project's own files among these paths and beneath them. What is ignored is added to `skipped`. */
function* filesAmong({ root, tree, installed }, paths, skipped) {
	const isInstalled = installed();
	const isOwn = (named) => {
		const path = named.replace(/\/$/, "");
		return !(named !== path && (tree.litter(named) || isInstalled(`${root}/${named}x`))) && !isStatePath(path) && !/(?:^|\/)\.git$/.test(path) && !isWithinAny(skipped, path);
	};
	const keeps = (named) => isOwn(named) && (!tree.ignored(named) || !skipped.add(named.replace(/\/$/, "")));
	const names = (folder) => isReadable(join(root, folder)) ? namesOnDisk(join(root, folder)) : [];
	for (const path of paths.filter((each) => each === "./" || isOwn(each))) yield* path.endsWith("/") ? walk(names, path.slice(0, -1), keeps) : [path];
}
/** Copies aside what is not committed, the newest first. Only what the store lacks is copied. */
function takeSnapshot(project, named, bounds = THOROUGH) {
	const { root, store, versions } = project;
	const { commit, changed = ["./"], ignored = [] } = versions.status() ?? {};
	const skipped = new Set(ignored.map((path) => path.replace(/\/$/, "")));
	const snapshot = {
		name: scratchName(),
		commit,
		files: /* @__PURE__ */ new Map(),
		skipped,
		named
	};
	const paths = new Set(named);
	for (const path of filesAmong(project, changed, skipped)) {
		snapshot.isPartial = paths.add(path).size > bounds.listed;
		if (snapshot.isPartial && bounds.beyond === "refuse") throw new StenoError("Too many files", `over ${bounds.listed} would have to be watched.`, "Commit them, or list what is generated or fetched in .gitignore.");
		if (snapshot.isPartial) break;
	}
	const found = [...paths].map((path) => ({
		path,
		stats: lstat(join(root, path))
	}));
	let [count, bytes] = [bounds.copied, bounds.totalBytes];
	for (const { path, stats } of found.sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0))) {
		const size = stats?.size ?? 0;
		const held = heldAt(project, path, count > 0 && size <= Math.min(bytes, bounds.fileBytes), stats);
		snapshot.files.set(path, held);
		if (!held || held[1] <= 0) continue;
		[count, bytes] = [count - 1, bytes - size];
		ifPresent(() => store.keep(join(root, path), held[0], size));
	}
	const stored = {
		...snapshot,
		files: [...snapshot.files],
		skipped: [...skipped]
	};
	writeAtomic(root, between(root, store.listingOf(snapshot.name)), JSON.stringify(stored));
	return snapshot;
}
function readSnapshot({ store }, name) {
	const stored = ifPresent(() => JSON.parse(fs.readFileSync(store.listingOf(name), "utf8")));
	return stored && {
		...stored,
		name,
		files: new Map(stored.files),
		skipped: new Set(stored.skipped)
	};
}
/** Whether a file that a snapshot lists is no longer as it was. */
function hasChanged(project, { files }, path) {
	const held = files.get(path);
	locate(project, parentOf(path));
	return heldAt(project, path, held?.[1] !== -1)?.join() !== held?.join();
}
/** Gives `use` what each of these paths held when the snapshot was taken. */
function withOriginals(project, snapshot, paths, use) {
	if (paths.length === 0) return use(/* @__PURE__ */ new Map());
	const { store, versions } = project;
	const { commit, files, skipped, isPartial } = snapshot;
	const folder = join(project.work().folder, scratchName());
	const unlisted = paths.filter((path) => !files.has(path) && !isWithinAny(skipped, path));
	const isAsked = commit !== void 0 && unlisted.length > 0 && !isPartial;
	function originalOf(path, committed) {
		if (committed.has(path)) return {
			is: "committed",
			put: (absolute) => move(join(folder, path), absolute)
		};
		const held = files.get(path);
		if (!held) {
			const isUnseen = isPartial || isWithinAny(skipped, path) || isWithinAny(new Set(project.tree.submodules().keys()), path);
			return { is: held === void 0 && isUnseen ? "unknown" : "absent" };
		}
		const [content, mode] = held;
		if (mode < 0 || mode > 0 && !store.hasBytes(content)) return { is: "unknown" };
		const put = (absolute) => {
			makeFolder(join(absolute, ".."));
			mode === 0 ? fs.symlinkSync(content, absolute) : copy(store.pathOf(content), absolute);
			if (mode > 0) fs.chmodSync(absolute, mode);
		};
		return {
			is: "copied",
			put
		};
	}
	try {
		const committed = new Set(isAsked ? versions.extract(commit, unlisted, folder) : []);
		return use(new Map(paths.map((path) => [path, originalOf(path, committed)])));
	} finally {
		if (isAsked) discard(folder);
	}
}
/** Gives `use` each file that differs from a snapshot, with what it was. */
function withChanges(project, snapshot, use) {
	const { tree, versions } = project;
	const { commit, files, named, skipped } = snapshot;
	tree.reopen();
	const now = commit === void 0 ? void 0 : versions.status();
	const suspects = commit && now ? [...now.changed, ...now.commit === commit ? [] : versions.changedSince(commit)] : ["./"];
	return withOriginals(project, snapshot, [...[.../* @__PURE__ */ new Set([...named, ...filesAmong(project, suspects, new Set(skipped))])].filter((path) => !files.has(path)), ...[...files.keys()].filter((path) => hasChanged(project, snapshot, path))], (originals) => use(new Map([...originals].filter(([path, { is }]) => is !== "absent" || heldAt(project, path, false)))));
}

// src/core/store/safety-net.ts
const QUICK = {
	listed: 5e4,
	copied: 5e3,
	fileBytes: 2 ** 24,
	totalBytes: 2 ** 27,
	beyond: "leave out"
};
/** Steps that start in quick succession share a snapshot, so that taking them is this share of a refresh at most. */
const SHARE = 1 / 30;
/**
* Copies to the backups what a snapshot kept of files that have changed since, and returns a sentence if there were any.
* Those of `uncommitted` that were committed then are named too.
*/
function rescue(project, snapshot, name, skips, uncommitted = []) {
	const { root, tree, results, store } = project;
	const isAtRisk = ([path, held]) => held !== null && !skips(path) && !tree.litter(path) && hasChanged(project, snapshot, path) && !hasGrownFrom(store.pathOf(held[0]), `${root}/${path}`) && !results.made(path, held[0]);
	const paths = [...snapshot.files].filter(isAtRisk).map(([path]) => path);
	const others = uncommitted.filter((path) => !path.endsWith("/") && !snapshot.files.has(path) && !skips(path) && !tree.litter(path));
	if (paths.length + others.length === 0) return void 0;
	privateFolder(root, "backups");
	const lost = withOriginals(project, snapshot, paths, (originals) => [...originals].flatMap(([path, original]) => {
		const backup = locate({ root }, `.steno/backups/${name}/${path}`);
		if ("put" in original && !lstat(backup)) original.put(backup);
		return "put" in original ? [] : path;
	}));
	const kept = lost.length < paths.length ? ` The earlier content is in .steno/backups/${name}/.` : "";
	const notKept = lost.length > 0 ? ` No copy was kept of ${some(lost)}.` : "";
	return `${some([...paths, ...others])} changed meanwhile, and steno cannot tell whether a step did that.${kept}${notKept}`;
}
function safetyNet(files) {
	const handled = /* @__PURE__ */ new Map();
	let current;
	function retire(taken) {
		if (!taken || taken.users > 0 || taken === current) return;
		const said = taken.unseen && rescue(files(), taken.snapshot, `changed-${Date.now()}`, (path) => (handled.get(path) ?? 0) >= taken.at);
		if (said) taken.unseen?.(said);
		discard(files().store.listingOf(taken.snapshot.name));
	}
	function close() {
		const last = current;
		current = void 0;
		retire(last);
	}
	function cover(named) {
		if (current && (Date.now() > current.until || named.some((path) => !current?.snapshot.files.has(path)))) close();
		if (!current) {
			const at = Date.now();
			current = {
				snapshot: takeSnapshot(files(), named, QUICK),
				at,
				until: at + (Date.now() - at) / SHARE,
				users: 0
			};
		}
		const taken = current;
		taken.users++;
		return {
			...taken,
			release(unseen) {
				taken.users--;
				taken.unseen ??= unseen;
				retire(taken);
			}
		};
	}
	return {
		cover,
		handled,
		close
	};
}

// src/core/store/store.ts
const DEFAULT_MEGABYTES = 512;
function openStore(root, megabytes = DEFAULT_MEGABYTES) {
	const cache = join(root, ".steno/cache");
	const maxBytes = megabytes * 2 ** 20;
	const lists = /* @__PURE__ */ new Map();
	const unsaved = /* @__PURE__ */ new Map();
	let addedBytes = 0;
	let known;
	/** The mark keeps copies that came through git from being believed. */
	function folder() {
		if (known) return known;
		const mark = markOf(privateFolder(root, "cache"));
		known = join(cache, `store-${mark}`);
		if (lstat(known)) return known;
		if (lstat(join(cache, `snapshots-${mark}`))) move(join(cache, `snapshots-${mark}`), known);
		discard(join(cache, "objects"));
		makeFolder(known);
		return known;
	}
	const work = once(() => privateFolder(root, "work"));
	const pathOf = (hash) => join(folder(), hash.slice(0, 64).replace(/\W/g, "_"));
	const has = (digest) => Boolean(lstat(pathOf(digest))?.isFile()) && digestFile(pathOf(digest)) === digest;
	function put(absolute, size, fill) {
		if (lstat(absolute)) return;
		placeAtomically(work(), absolute, fill);
		addedBytes += Math.max(size, 4096);
	}
	function list(digest) {
		const key = withLf(digest);
		if (lists.has(key) || !lstat(cache)) return lists.get(key);
		quietly(() => {
			const members = JSON.parse(fs.readFileSync(`${pathOf(key)}.list`, "utf8"));
			if (isSame(digestOfSet(members), digest) && Object.keys(members).every(isSafePath)) lists.set(key, members);
		});
		return lists.get(key);
	}
	/** Sizes are added up in a small file, so that the folder is listed only when it may be too large. */
	function trim() {
		let total = Number(ifPresent(() => fs.readFileSync(join(cache, "size"), "utf8")) ?? 0) + addedBytes;
		addedBytes = 0;
		if (!(total <= maxBytes)) {
			const names = fs.readdirSync(folder());
			const listings = names.filter((name) => name.endsWith(".json"));
			const needed = new Set(listings.flatMap((name) => ifPresent(() => fs.readFileSync(join(folder(), name), "utf8"))?.match(/[0-9a-f]{64}/g) ?? []));
			const copies = names.filter((name) => !needed.has(name) && !listings.includes(name)).map((name) => ({
				name,
				stats: lstat(join(folder(), name))
			}));
			total = 0;
			for (const { name, stats } of copies.sort((a, b) => (b.stats?.ctimeMs ?? 0) - (a.stats?.ctimeMs ?? 0))) {
				const size = Math.max(stats?.size ?? 0, 4096);
				if (total + size > maxBytes * .75) discard(join(folder(), name));
				else total += size;
			}
		}
		writeAtomic(root, ".steno/cache/size", String(total));
	}
	return {
		pathOf,
		has,
		list,
		maxBytes,
		hasBytes: (hash) => Boolean(lstat(pathOf(hash))?.isFile()) && exact(digestFile(pathOf(hash))) === hash,
		keep: (absolute, hash, size) => put(pathOf(hash), size, (scratch) => copy(absolute, scratch)),
		read: (digest) => has(digest) ? fs.readFileSync(pathOf(digest)) : void 0,
		listingOf: (snapshot) => join(folder(), `${basename(snapshot)}.json`),
		keepList(digest, members) {
			for (const map of [lists, unsaved]) map.set(withLf(digest), members);
		},
		save: () => quietly(() => {
			for (const [key, members] of unsaved.size > 0 && lstat(dirname(cache)) ? unsaved : []) {
				const text = JSON.stringify(members);
				put(`${pathOf(key)}.list`, text.length, (scratch) => writeWhole(scratch, text));
			}
			unsaved.clear();
			if (addedBytes > 0) trim();
		})
	};
}

// src/core/tree/working-tree.ts
/** A file that says what is ignored or litter. */
const RULE_FILE = /\.git(?:ignore|attributes)$|config\.json$/;
/** Waiting for a file's times to settle is cheaper than reading a file of this size twice. */
const WORTH_WAITING_BYTES = 33554432;
function workingTree(site, { checkoutOf, litterOf }) {
	const { root } = site;
	const hashes = statCache(root, "files");
	let checked = /* @__PURE__ */ new Set(["."]);
	let littering;
	let checkout = once(() => checkoutOf(root));
	/** The mode of each file when it was last asked about, which saves asking the disk twice. */
	const modes = /* @__PURE__ */ new Map();
	function stat(path) {
		if (!isSafePath(path)) throw outside(path);
		const folder = parentOf(path);
		if (!checked.has(folder)) {
			locate(site, folder);
			checked.add(folder);
		}
		const stats = lstat(`${root}/${path}`);
		return stats?.isSymbolicLink() ? ifPresent(() => fs.statSync(locate(site, path))) : stats;
	}
	function kind(path) {
		const stats = stat(path);
		if (stats) modes.set(path, stats.mode);
		return stats?.isFile() ? "file" : stats?.isDirectory() ? "folder" : void 0;
	}
	/** Where git converts a file, the second half of its digest is of what git stores, so that a commit agrees. */
	function digest(path) {
		const stats = stat(path);
		if (!stats?.isFile()) return void 0;
		modes.set(path, stats.mode);
		const own = ofBytes(path, stats);
		const conversion = own && !path.startsWith(".steno/") && checkout().conversion(path);
		if (!own || !conversion) return own;
		const [key, readAt] = [`${path}\0${conversion}`, Date.now()];
		const known = hashes.get(key, stats);
		if (known) return known;
		const stored = checkout().cleaned(path);
		const both = stored ? joined(own, digestBytes(stored)) : own;
		hashes.set(key, stats, readAt, both);
		return both;
	}
	function ofBytes(path, stats) {
		const known = hashes.get(path, stats);
		if (known) return known;
		const unsettled = Math.min(stats.ctimeMs - Date.now(), 0) + settlingMs(stats) + 1;
		if (stats.size >= WORTH_WAITING_BYTES && unsettled > 0) block(unsettled);
		const readAt = Date.now();
		const fresh = ifPresent(() => digestFile(`${root}/${path}`, stats.size));
		if (fresh) hashes.set(path, stats, readAt, fresh);
		return fresh;
	}
	function isLinkToFile(path) {
		try {
			return kind(path) === "file";
		} catch {
			return false;
		}
	}
	function litter(path) {
		littering ??= litterOf(readState(root, CONFIG));
		return littering(path);
	}
	function list(folder, depth = 1e400) {
		if (kind(folder) !== "folder") return [];
		const rules = checkout();
		const whole = rules.countsWhole(folder);
		const isLitter = skipsLitter({ litter }, folder);
		const names = (parent) => (ifPresent(() => fs.readdirSync(join(root, parent), { withFileTypes: true })) ?? []).flatMap((entry) => {
			if (entry.isDirectory()) return entry.name === ".steno" ? [] : `${entry.name}/`;
			return entry.isFile() || entry.isSymbolicLink() && isLinkToFile(childOf(parent, entry.name)) ? entry.name : [];
		});
		return [...walk(names, folder, (path) => !isLitter(path) && (whole || !rules.ignored(path)), depth)].sort();
	}
	return {
		stat,
		kind,
		digest,
		list,
		litter,
		names: (folder) => kind(folder) === "folder" ? namesOnDisk(join(root, folder)) : [],
		retouch(path, change) {
			const before = lstat(`${root}/${path}`);
			const known = before && hashes.get(path, before);
			change();
			const after = known ? lstat(`${root}/${path}`) : void 0;
			if (known && after && after.size === before.size && Math.abs(after.mtimeMs - before.mtimeMs) < 1) hashes.set(path, after, 1e400, known);
		},
		async read(path) {
			if (kind(path) !== "file") return void 0;
			return isStatePath(path) ? readState(root, path) : fs.readFileSync(join(root, path));
		},
		ignored: (path) => checkout().ignored(path),
		tracked: () => checkout().tracked(),
		submodules: () => checkout().submodules(),
		notCheckedOut: (path) => checkout().notCheckedOut(path),
		above: (path) => checkout().above(path),
		inPast: (file, ask) => checkout().inPast(file, ask),
		executable(path, expected) {
			const onDisk = ((modes.get(path) ?? stat(path)?.mode ?? 0) & 64) !== 0;
			const held = onDisk === expected ? void 0 : checkout().storedMode(path);
			return held ? held.isExecutable ?? expected : onDisk;
		},
		async memo(path, key, compute) {
			const stats = stat(path);
			const readAt = Date.now();
			const known = stats && hashes.get(`${path}\0${key}`, stats);
			if (known !== void 0) return known;
			const value = await compute();
			if (stats) hashes.set(`${path}\0${key}`, stats, readAt, value);
			return value;
		},
		mark(path, fact) {
			const [key, stats] = [`${path}\0${fact}`, stat(path)];
			const isKnown = (now) => now !== void 0 && hashes.get(key, now) !== void 0;
			return {
				holds: () => isKnown(stats) && isKnown(stat(path)),
				set: () => void (stats && !isKnown(stats) && hashes.set(key, stats, 1e400, ""))
			};
		},
		reopen() {
			checked = /* @__PURE__ */ new Set(["."]);
			checkout = once(() => checkoutOf(root));
			littering = void 0;
		},
		save: hashes.save
	};
}

// src/core/execute/engine.ts
function openEngine({ root, dataFolders }, env, plugins) {
	const { parts, fillRule, rowsOf } = plugins;
	const site = {
		root,
		dataFolders
	};
	const tree = workingTree(site, plugins);
	const megabytes = Number.parseInt(env.STENO_CACHE_MB ?? "", 10);
	const store = openStore(root, megabytes >= 0 ? megabytes : void 0);
	const results = openResults(root, store);
	const machine = openMachine(root, env, plugins.machine);
	const dialect = {
		kinds: new Map(plugins.facts.map((kind) => [kind.type, kind])),
		fillRule,
		rowsOf
	};
	const onDisk = workingRecords(dialect, root, tree);
	const view = {
		...site,
		tree,
		parts,
		kinds: dialect.kinds,
		lists: store
	};
	const bin = openBin();
	const logs = noLogs();
	let known;
	let whole;
	let packages;
	let work;
	/** Writing a record renames it into the folder, which changes the folder's times. */
	const stamp = () => stampOf(lstat(join(root, STEPS)));
	async function records() {
		const now = stamp();
		if (known?.stamp === now) return known.records;
		const found = onDisk.all();
		known = {
			stamp: now,
			records: {
				...found,
				steps: await withMembers(view, found.steps)
			}
		};
		return known.records;
	}
	function stepsOf({ faults, steps }) {
		if (faults[0]) throw faults[0];
		return steps;
	}
	async function recordsOf(other) {
		const found = await readRecords(dialect, other);
		return {
			...found,
			steps: await withMembers({
				...view,
				tree: other
			}, found.steps)
		};
	}
	async function evidenceOf(other, given) {
		const found = given ?? await recordsOf(other);
		const seen = {
			...view,
			tree: other,
			recipeOf: await plugins.recipesOf(other)
		};
		return gatherEvidence(seen, stepsOf(found), found.rules, dialect);
	}
	const isBeingMade = (step) => isHeldByAnother(join(root, ".steno/work", journalName(lockName(step))));
	async function evidence(through = (given) => given) {
		known = void 0;
		tree.reopen();
		machine.reopen();
		whole?.close();
		whole = await plugins.wholeTree(root, tree);
		const machineReasons = (step) => machine.changes(machine.of(step));
		if (whole) return {
			...await evidenceOf(whole),
			machineReasons
		};
		const found = await records();
		const old = plugins.legacy(stepsOf(found));
		return {
			...await evidenceOf(through(tree), {
				...found,
				steps: found.steps.concat(old.steps)
			}),
			legacy: old.judge,
			isBeingMade,
			machineReasons
		};
	}
	const tracing = (isLaunched) => once(async () => (await importFile("./core.mjs").then((n) => n.tracer_exports)).firstTracer(root, await plugins.tracers(), env, isLaunched));
	const [here, onWorkers] = [tracing(false), tracing(true)];
	async function save() {
		for (const cache of [
			tree,
			onDisk,
			results,
			store,
			machine
		]) cache.save();
		await bin.empty();
	}
	const engine = {
		versions: plugins.versionsOf(root),
		net: safetyNet(() => engine),
		...site,
		...dialect,
		tree,
		parts,
		store,
		results,
		machine,
		otherVersions: /* @__PURE__ */ new Set(),
		noted: /* @__PURE__ */ new Set(),
		plugins,
		logs,
		isBeingMade,
		records,
		evidence,
		evidenceOf,
		recordsOf,
		save,
		steps: async () => stepsOf(await records()),
		tracing: (isLaunched) => (isLaunched ? onWorkers : here)(),
		untraced: once(async () => (await importFile("./core.mjs").then((n) => n.tracer_exports)).chooseTracer(root, (await plugins.tracers()).slice(-1), env)),
		installed() {
			if (!packages || Date.now() - packages.at > 1e3) packages = {
				at: Date.now(),
				isInstalled: plugins.toolchains.installed()
			};
			const { isInstalled } = packages;
			const isHosted = isInstalled(join(root, "x"));
			return (absolute) => isInstalled(isHosted && absolute.startsWith(root + sep) ? absolute.slice(root.length) : absolute);
		},
		async again(step) {
			const now = onDisk.again(step);
			return now?.standing.is === "ran" && step.standing.is === "ran" && now.command === step.command && `${now.runFiles}` === `${step.runFiles}` && now.runFiles.length > 0 ? step : now && (await withMembers(view, [now]))[0];
		},
		write: onDisk.write,
		wrote(step, held) {
			known = {
				stamp: stamp(),
				records: {
					...held,
					steps: [...held.steps.filter(({ file }) => file !== step.file), step]
				}
			};
		},
		recordsChanged() {
			known = void 0;
		},
		work() {
			if (work && lstat(work.folder)) return work;
			const folder = privateFolder(root, "work");
			work = {
				folder,
				mark: markOf(folder)
			};
			return work;
		},
		discardLater: bin.add,
		close() {
			whole?.close();
			closeLogs(logs);
			return save();
		}
	};
	return engine;
}
/** Takes back what a killed process left half done. Where the disk is read-only, commands that only read go on. */
async function recoverIfNeeded(host) {
	try {
		const work = `${host.root}/.steno/work`;
		if (lstat(work) && fs.readdirSync(work).length > 1) await (await importFile("./core.mjs").then((n) => n.recovery_exports)).recover(host);
	} catch (thrown) {
		const error = explain$1(thrown);
		const fix = `${error.fix}\nThe old files are in .steno/work/.`;
		host.emit({
			type: "warning",
			error: new StenoError("Cannot recover", error.headline, fix)
		});
	}
}
/** Ends a command line that began at `since`: bounds the backups, and writes the caches. */
async function finish(host, since) {
	host.project.net.close();
	if ((lstat(`${host.root}/.steno/backups`)?.mtimeMs ?? 0) >= since - 20) {
		const { trimBackups } = await importFile("./core.mjs").then((n) => n.backups_exports);
		quietly(() => trimBackups(host, since - 20));
	}
	await host.project.close();
}

// src/text/similar.ts
/** The names that a mistyped word most likely meant, best first. */
function similar(word, names, most = 3) {
	const typed = word.toLowerCase().slice(0, 200);
	const allowed = Math.max(2, Math.floor(typed.length * .4));
	return [...new Set(names)].map((name) => ({
		name,
		gap: distance(typed, name.toLowerCase())
	})).filter(({ gap }) => gap <= allowed && gap < typed.length).sort((a, b) => a.gap - b.gap).slice(0, most).map(({ name }) => name);
}
/** A line of a fix, or nothing when no name is close. */
function didYouMean(word, names) {
	const close = similar(word, names);
	return close.length > 0 ? `Did you mean: ${close.join(", ")}?\n` : "";
}

// src/shorthand/language/words.ts
const MAX_LINE_LENGTH = 1e6;
const bare = (text) => ({
	text,
	lead: text.length,
	trail: text.length
});
const literal = (text) => ({
	text,
	lead: 0,
	trail: 0
});
const isBare = (word, text) => word.text === text && word.lead === text.length;
const ESCAPES = {
	"\"": "\"",
	"\\": "\\"
};
/** Cuts a command line into its `&&`-chained commands, and each of those into words. */
function splitLine(line) {
	if (line.length > MAX_LINE_LENGTH) throw notUnderstood("Command too long", `${line.length} characters, and the limit is ${MAX_LINE_LENGTH}.`, "Name a folder or a glob instead of each file.");
	const words = [];
	let at = 0;
	while (at < line.length) if (/\s/.test(line.charAt(at))) at++;
	else if (line.startsWith("&&", at)) {
		words.push(bare("&&"));
		at += 2;
	} else at = readWord(line, at, words);
	return chain(words);
}
function readWord(line, start, words) {
	let text = "";
	let lead;
	let trail = 0;
	let at = start;
	while (at < line.length && !/\s/.test(line.charAt(at)) && !line.startsWith("&&", at)) {
		const char = line.charAt(at);
		if (char === "\"" || char === "'" && (at === start || "@:=".includes(line.charAt(at - 1)))) {
			lead ??= text.length;
			const [quoted, end] = readQuoted(line, at);
			text += quoted;
			trail = 0;
			at = end;
		} else {
			text += char;
			trail++;
			at++;
		}
	}
	words.push({
		text,
		lead: lead ?? text.length,
		trail
	});
	return at;
}
function readQuoted(line, start) {
	const mark = line.charAt(start);
	let text = "";
	for (let at = start + 1; at < line.length; at++) {
		const char = line.charAt(at);
		if (char === mark) return [text, at + 1];
		const escaped = mark === "\"" && char === "\\" ? ESCAPES[line.charAt(at + 1)] : void 0;
		if (escaped) at++;
		text += escaped ?? char;
	}
	throw notUnderstood("Unclosed quote", line.slice(start, start + 60), `Add the closing ${mark}.`);
}
/** One argument is a whole command line. With several, the shell has already cut the words. */
function splitArguments(args) {
	if (args.length === 1) return splitLine(args[0] ?? "");
	const dashes = args.includes("--") ? args.indexOf("--") : args.length;
	return chain(args.map((text, index) => index > dashes ? literal(text) : fromShell(text)));
}
/** Quotes that survived the shell, as in `'@"notes~"'`, still quote. */
function fromShell(text) {
	const [, head, value] = /^((?:[a-z]+:)?@|[.+-][\w-]+:)"([^"]*)"$/.exec(text) ?? [];
	return head === void 0 ? bare(text) : {
		text: head + value,
		lead: head.length,
		trail: 0
	};
}
function chain(words) {
	if (words.length === 0) return [];
	const commands = [[]];
	for (const word of words) if (isBare(word, "&&")) commands.push([]);
	else commands.at(-1)?.push(word);
	if (commands.some((command) => command.length === 0)) throw notUnderstood("Incomplete chain", "&& needs a command on each side.", "Try: dx:@data.csv && viz:pca ^");
	return commands;
}
const inQuotes = (text) => `"${text.replace(/\\(?=["\\]|$)|"/g, "\\$&")}"`;
/** Writes a value so that it reads back as one piece with no special meaning at its end. */
function quote(text) {
	return text === "" || /[\s"']|&&|[!?~]$|~deep$/.test(text) ? inQuotes(text) : text;
}
/** Writes a value so that its start has no special meaning either. */
function quoteWhole(text) {
	return /^[@^+.-]/.test(text) ? inQuotes(text) : quote(text);
}
/** Writes a program's argument, where only spaces, quotes and `&&` mean anything. */
function quoteArgument(text) {
	if (text !== "" && !/[\s"']|&&/.test(text)) return text;
	return text.includes("\"") && !text.includes("'") ? `'${text}'` : inQuotes(text);
}
/** The line that `splitLine` reads back as words with the same meaning. */
function joinWords(words) {
	const dashes = words.findIndex((word) => isBare(word, "--"));
	return words.map((word, index) => dashes >= 0 && index > dashes ? quoteArgument(word.text) : printWord(word)).join(" ");
}
function printWord({ text, lead, trail }) {
	const head = /^(?:(?:\??[a-z]+:)?@|[.+-]?[\w-]+:|[.+-])/.exec(text.slice(0, lead))?.[0] ?? "";
	const marks = /(?:~deep|[!?~]){0,4}$/.exec(text.slice(Math.max(head.length, text.length - Math.min(trail, 20))))?.[0] ?? "";
	const value = text.slice(head.length, text.length - marks.length);
	return !(lead === head.length && lead < text.length && /^[@^+.?:/\\-]|^[\w-]+:/.test(value)) && (value === "" ? text !== "" : quote(value) === value) ? text : head + inQuotes(value) + marks;
}
/** Whether an unquoted word is one that only a shell would act on, such as `>` or `|`. */
const hasShellSyntax = (words) => words.some(({ text, lead }) => lead > 0 && /^(?:\d?>>?|<|\|\|?|;)$/.test(text));

// src/shorthand/language/grammar.ts
const MODES = [
	"plan",
	"sketch",
	"challenge",
	"explore"
];
const MARKS = [
	"~deep",
	"~",
	"!",
	"?"
];
const VERB = /^([A-Za-z][\w-]*):/;
const INCOMPLETE = {
	"+": [
		"Incomplete modifier",
		"+ requires a feature name.",
		"Try: +auth"
	],
	"-": [
		"Incomplete modifier",
		"- requires something to exclude.",
		"Try: -logging"
	],
	".": [
		"Incomplete flag",
		". requires a flag name.",
		"Try: .ts or .dry"
	]
};
/** Reads one command. A line with `&&` holds several: cut it with `splitLine` first. */
function parseCommand(source) {
	const words = [...typeof source === "string" ? onlyCommand(source) : source];
	const command = {
		refs: [],
		modifiers: [],
		words: [],
		precision: []
	};
	const head = readMode(words, command);
	if (head) readHead(head, command);
	for (const word of words) readTerm(takeMarks(word, command), command);
	command.precision = MARKS.filter((mark) => command.precision.includes(mark));
	return command;
}
function onlyCommand(line) {
	const [words, ...others] = splitLine(line);
	if (words && others.length === 0) return words;
	throw notUnderstood("Malformed command", `expected one command: ${line}`, "Try: dx:@file.csv");
}
const from = ({ text, lead, trail }, start) => ({
	text: text.slice(start),
	lead: Math.max(0, lead - start),
	trail: Math.min(trail, text.length - start)
});
/** Takes the mode off the front, and returns the word that holds the verb, if there is one. */
function readMode(words, command) {
	const first = words.shift();
	if (!first?.text.startsWith("?") || first.lead === 0) return first;
	const mode = MODES.find((name) => first.text.startsWith(name, 1));
	const rest = from(first, 1 + (mode?.length ?? 0));
	if (!mode || !(/^(?:$|:|[!?~])/.test(rest.text) || VERB.test(rest.text))) {
		const known = MODES.map((name) => `?${name}`);
		throw notUnderstood("Unknown mode", first.text, `${didYouMean(first.text, known)}Modes: ${known.join(" ")}`);
	}
	command.mode = mode;
	if (rest.text !== "") words.unshift(rest.text.startsWith(":") ? from(rest, 1) : rest);
	const next = words[0];
	return next && VERB.test(next.text.slice(0, next.lead)) ? words.shift() : void 0;
}
function readHead(head, command) {
	const verb = VERB.exec(head.text.slice(0, head.lead))?.[1];
	if (!verb) throw notUnderstood("Malformed command", head.text, "A command starts with a verb and a colon. Try: dx:@file.csv");
	command.verb = verb;
	const rest = takeMarks(from(head, verb.length + 1), command);
	if (!rest || rest.text === "") return;
	if (rest.lead > 0 && (/^[@+]/.test(rest.text) || rest.text === "^")) readTerm(rest, command);
	else command.target = rest.text;
}
/** Moves the marks that end a word to the command, and returns what is left of the word. */
function takeMarks(word, command) {
	let { text, trail } = word;
	for (;;) {
		const mark = MARKS.find((candidate) => candidate.length <= trail && text.endsWith(candidate));
		if (!mark) break;
		if (!command.precision.includes(mark)) command.precision.push(mark);
		text = text.slice(0, -mark.length);
		trail -= mark.length;
	}
	if (text === "" && word.text !== "") return void 0;
	return {
		text,
		lead: Math.min(word.lead, text.length),
		trail
	};
}
function readTerm(word, command) {
	if (!word) return;
	const sigil = word.lead > 0 ? word.text.charAt(0) : "";
	if (word.text === "@" && sigil) throw oneLine("Incomplete reference", "@ requires a file or a bookmark.", "Try: @data.csv", 2);
	if (sigil === "@" || sigil === "^" && word.text === "^") command.refs.push(word.text);
	else if (sigil === "+" || sigil === "-" || sigil === "." && !/^\.\.?[/\\]/.test(word.text.slice(0, word.lead))) command.modifiers.push(readModifier(sigil, from(word, 1)));
	else command.words.push(word.text);
}
function readModifier(sigil, { text }) {
	const colon = text.indexOf(":");
	const name = colon < 0 ? text : text.slice(0, colon);
	if (name === "") {
		const [type, what, fix] = INCOMPLETE[sigil];
		throw oneLine(type, what, fix, 2);
	}
	return colon < 0 ? {
		sigil,
		name
	} : {
		sigil,
		name,
		value: text.slice(colon + 1)
	};
}
function printModifier({ sigil, name, value }) {
	return sigil + (/^\.?[/\\]/.test(name) ? inQuotes(name) : quote(name)) + (value === void 0 ? "" : `:${quote(value)}`);
}
const printRef = (ref) => ref === "^" ? ref : `@${quote(ref.slice(1))}`;
/** The line that `parseCommand` reads back as the same command. */
function printCommand({ mode, verb, target, refs, modifiers, words, precision }) {
	const terms = refs.map(printRef);
	if (verb !== void 0) terms.unshift(`${verb}:${target === void 0 ? terms.shift() ?? "" : quoteWhole(target)}`);
	if (mode) terms.unshift(`?${mode}`);
	const printWord = (word) => VERB.test(word) ? inQuotes(word) : quoteWhole(word);
	return [
		...terms,
		...modifiers.map(printModifier),
		...words.map(printWord),
		...precision
	].join(" ");
}

// src/shorthand/config.ts
const schema = once(() => {
	const program = z.union([z.string(), z.array(z.string())]);
	const recipe = z.union([program, z.strictObject({
		run: program,
		inputs: z.optional(z.array(z.string())),
		output: z.optional(z.string())
	})], "should be a command, a list of words, or an object with \"run\" and optionally \"inputs\" and \"output\"");
	return z.looseObject({
		recipes: z.optional(z.record(z.string(), recipe)),
		agent: z.optional(z.unknown()),
		ignore: z.optional(z.union([z.string(), z.array(z.string())], "should be a list of patterns, as in .gitignore"))
	});
});
const KEYS = [
	"recipes",
	"agent",
	"ignore"
];
function invalidConfig(why) {
	return new StenoError("Invalid config", `${CONFIG}: ${why}.`, `Mend the file. For example: { "recipes": { "stat:deseq2": "Rscript deseq2.R {input} {output}" } }`);
}
async function readConfig(tree) {
	const bytes = await tree.read(CONFIG);
	const text = bytes ? decodeText(bytes, CONFIG).trim() : "";
	const config = text === "" ? {} : parseShaped(text, schema, invalidConfig);
	for (const key of Object.keys(config).filter((each) => !KEYS.includes(each))) {
		const [meant] = similar(key, KEYS);
		if (meant) throw invalidConfig(`"${key}" should be "${meant}"`);
	}
	return config;
}
/** The recipe for a command: by its `.method:`, its form, one of its additions, or its verb alone. */
function findRecipe({ recipes }, { verb, target, modifiers }) {
	const names = [
		...modifiers.filter(({ name, sigil }) => name === "method" && sigil !== "-").map(({ value }) => `${verb}:${value}`),
		...target === void 0 ? [] : [`${verb}:${target}`],
		...modifiers.filter(({ sigil }) => sigil === "+").map(({ name }) => `${verb}:+${name}`),
		`${verb}:`,
		`${verb}`
	];
	for (const name of names) {
		const found = own(recipes, name);
		if (found === void 0) continue;
		const { run, inputs = [], output } = typeof found === "string" || Array.isArray(found) ? { run: found } : found;
		return {
			name,
			run,
			inputs,
			output,
			hash: sha256(JSON.stringify([run, inputs]))
		};
	}
}
/** Gives the hash of the recipe that would run a step now. */
function recipeHashes(config) {
	return ({ kind, command }) => {
		try {
			return config.recipes && (kind === "recipe" || kind === "builtin") ? findRecipe(config, parseCommand(command))?.hash : void 0;
		} catch {
			return;
		}
	};
}

// src/shorthand/language/modifiers.ts
/** The modifiers that steno itself handles for every verb. */
const COMMON = {
	dry: { about: "Shows what would be read, run and written, and does none of it" },
	each: { about: "Records a rule: one step for each file that the first glob matches" },
	out: {
		about: "Names the output",
		value: "PATH"
	}
};
const isCommon = ({ sigil, name }) => sigil !== "-" && Object.hasOwn(COMMON, name);
const titleOf = ({ verb, form }) => `${verb}:${form ?? ""}`;
const spell$1 = (name, spec) => `${spec.operation ? "+" : "."}${name}`;
function checkValues(modifiers, specs) {
	const seen = /* @__PURE__ */ new Set();
	for (const { sigil, name, value } of modifiers) {
		const spec = sigil === "-" ? void 0 : own(specs, name);
		if (!spec) continue;
		const typed = sigil + name;
		const allowed = typeof spec.value === "object" ? spec.value : void 0;
		if (seen.has(name) && !spec.repeats) throw notUnderstood("Repeated flag", `${typed} is given twice.`, "Give it once.");
		seen.add(name);
		if (spec.value === void 0 && value !== void 0) throw notUnderstood("Unexpected value", `${typed} takes no value.`, `Try: ${typed}`);
		if (spec.value !== void 0 && (value === "" || value === void 0 && !spec.optional)) throw notUnderstood("Incomplete flag", `${typed} requires a value.`, `Try: ${typed}:${allowed?.join("|") ?? spec.value}`);
		if (allowed && value !== void 0 && !allowed.includes(value)) throw notUnderstood("Invalid value", `${typed}:${value}`, `${didYouMean(value, allowed)}${typed} takes: ${allowed.join(", ")}`);
	}
}

// src/shorthand/language/verbs.ts
/** Each verb, with the words that people reach for instead. */
const VERBS = {
	dx: [
		"diagnose",
		"analyze",
		"explore",
		"describe",
		"inspect",
		"analyse"
	],
	mk: [
		"make",
		"create",
		"new",
		"add"
	],
	ch: [
		"change",
		"modify",
		"edit",
		"update"
	],
	rm: [
		"remove",
		"delete",
		"del"
	],
	fnd: [
		"find",
		"search",
		"grep"
	],
	viz: [
		"visualize",
		"plot",
		"chart",
		"draw"
	],
	stat: ["statistics", "stats"],
	ts: ["test", "tests"],
	doc: ["document", "docs"]
};

// src/shorthand/history/history.ts
const GRAPH = ".steno/graph.json";
const SESSION = ".steno/current-session.json";
const HISTORY_VERSION = "1.1";
const MAIN = "main";
function newSession(graph, nextNodeId) {
	const started = (/* @__PURE__ */ new Date()).toISOString();
	const name = `sess_${started.slice(0, 19).replace(/[-:]/g, "").replace("T", "_")}`;
	let id = name;
	for (let count = 2; graph.sessions.some((session) => session.id === id); count++) id = `${name}_${count}`;
	return {
		id,
		started,
		...nextNodeId !== void 0 && { nextNodeId },
		nodes: []
	};
}
const isSameSession = (a, b) => a.id === b.id && a.started === b.started;
/** Ids alone collide between clones. This does not. */
const identityOf = (node) => `${node.formerId ?? node.id} ${node.timestamp} ${node.raw}`;
const isSameNode = (a, b) => a.timestamp === b.timestamp && identityOf(a) === identityOf(b);
/** The number of the next node: higher than any that history mentions, whether or not that node exists. */
function nextNumber({ graph, session }) {
	let highest = Math.max(graph.nextNodeId, session.nextNodeId ?? 1) - 1;
	const see = (id) => {
		if (id) highest = Math.max(highest, idNumber(id));
	};
	for (const each of [...graph.sessions, session]) {
		for (const node of each.nodes) see(node.id);
		for (const node of each.undone ?? []) see(node.id);
	}
	for (const id of Object.values(graph.bookmarks)) see(id);
	for (const branch of graph.branches) for (const id of [branch.parentNode, ...branch.nodes]) see(id);
	return Math.floor(highest) + 1;
}
function renumber(node, id) {
	node.formerId ??= node.id;
	node.id = id;
}
/**
* A pull may bring a `graph.json` that gives one of this session's ids to someone else's node, or that has
* renumbered one of ours. The committed file wins, so every bookmark stays on its own node.
* Returns whether the session changed.
*/
function reconcile(history) {
	const mine = history.session.nodes;
	if (mine.length === 0 || history.graph.sessions.length === 0) return false;
	const committed = history.graph.sessions.flatMap(({ nodes }) => nodes);
	const ids = committed.length < mine.length ? new Set(committed.map(({ id }) => id)) : void 0;
	const byId = new Map(mine.filter(({ id }) => ids?.has(id) ?? true).map((node) => [node.id, node]));
	const moved = /* @__PURE__ */ new Map();
	let next;
	for (const node of committed) {
		const twin = node.formerId === void 0 ? void 0 : mine.find((each) => isSameNode(each, node));
		if (twin && twin.id !== node.id) moved.set(twin, node.id);
		const rival = byId.get(node.id);
		if (rival && !moved.has(rival) && !isSameNode(rival, node)) {
			next ??= nextNumber(history);
			moved.set(rival, nodeId(next++));
		}
	}
	if (moved.size === 0) return false;
	const renamed = new Map([...moved].map(([node, id]) => [node.id, id]));
	for (const node of mine) if (node.previous) node.previous = renamed.get(node.previous) ?? node.previous;
	for (const [node, id] of moved) renumber(node, id);
	return true;
}
/** Copies nodes of the current session into `graph.json`, so that a clone has them. */
function commitNodes({ graph, session }, chosen) {
	const wanted = new Set(chosen.map(identityOf));
	if (!session.nodes.some((node) => wanted.has(identityOf(node)))) return;
	let copy = graph.sessions.find((each) => isSameSession(each, session));
	if (!copy) {
		const { undone: _undone, nextNodeId: _next, ...kept } = session;
		copy = {
			...kept,
			nodes: []
		};
		graph.sessions.push(copy);
	}
	const present = new Set(session.nodes.map(identityOf));
	const others = copy.nodes.filter((node) => !present.has(identityOf(node)));
	for (const node of copy.nodes) wanted.add(identityOf(node));
	copy.nodes = [...others, ...session.nodes.filter((node) => wanted.has(identityOf(node)))];
	const listed = new Set(graph.branches.flatMap((branch) => branch.nodes));
	for (const node of copy.nodes) if (!listed.has(node.id)) graph.branches.find(({ name }) => name === (node.branch ?? MAIN))?.nodes.push(node.id);
}

// src/shorthand/history/rule-nodes.ts
/** Each rule's steps as one, which stands where the last of them did. */
function foldRules(steps) {
	const groups = groupBy(steps, ({ rule }) => rule?.file);
	return steps.flatMap((step) => {
		const { rule, id, raw, kind, declared, standing } = step;
		const group = groups.get(rule?.file) ?? [];
		if (!rule || group.at(-1) !== step) return rule ? [] : [step];
		const matches = new Set(group.map((each) => each.rule?.match));
		const shared = step.inputs.filter((input) => !matches.has(input.path) && input.path !== rule.each && group[0]?.inputs.some(({ path }) => path === input.path));
		const [inputs, outputs] = [[{
			path: rule.each,
			kind: rule.row ? "file" : "glob"
		}, ...shared], group.flatMap((each) => each.outputs)];
		return [{
			id,
			raw,
			kind,
			command: raw,
			each: rule.each,
			declared,
			standing,
			inputs,
			outputs,
			file: rule.file,
			runFiles: []
		}];
	});
}

// src/shorthand/history/timeline.ts
/** Stands for the steps whose commands were typed in another clone. */
const RECORDED = "steps";
function nodeOfStep(step) {
	const { id, raw, branch, cwd, each } = step;
	return {
		id,
		raw,
		status: "complete",
		inputs: step.inputs.map(label),
		outputs: step.outputs.map(label),
		...branch !== void 0 && { branch },
		...cwd !== void 0 && { cwd },
		method: {
			...methodOf(step),
			...each !== void 0 && { each }
		},
		step: step.file
	};
}
function timelineOf(history, recordedSteps) {
	const steps = foldRules(recordedSteps);
	const { graph, session } = history;
	const archived = graph.sessions.flatMap((each) => {
		if (!isSameSession(each, session)) return [each];
		const copied = new Set(each.nodes.map(({ id }) => id));
		const present = new Set(session.nodes.filter(({ id }) => copied.has(id)).map(identityOf));
		const nodes = each.nodes.filter((node) => !present.has(identityOf(node)));
		return nodes.length > 0 ? [{
			...each,
			nodes
		}] : [];
	});
	const typed = [].concat(...[...archived, session].map((each) => each.nodes));
	const byName = new Map(steps.map((step) => [nameOf(step), step]));
	const byFile = new Map(steps.filter((step) => step.declared.outputs.length === 0 || step.each !== void 0).map((step) => [step.file, step]));
	function stepOf(node) {
		const step = byFile.get(node.step ?? "") ?? byName.get(node.outputs[0] ?? "");
		return step?.raw === node.raw && (step.id === node.id || step.id === node.formerId) ? step : void 0;
	}
	const ids = new Set(steps.map(({ id }) => id));
	const matched = new Set(typed.filter((node) => ids.has(node.id) || node.formerId).map(stepOf));
	const fromSteps = steps.filter((step) => !matched.has(step)).sort((a, b) => idNumber(a.id) - idNumber(b.id)).map(nodeOfStep);
	const nodes = fromSteps.concat(typed);
	const listed = /* @__PURE__ */ new Map();
	for (const branch of graph.branches) for (const id of branch.nodes) listed.set(id, branch.name);
	const branchOf = (node) => node.branch ?? (node.method ? void 0 : listed.get(node.id)) ?? MAIN;
	let byId;
	return {
		history,
		sessions: [
			...fromSteps.length > 0 ? [{
				id: RECORDED,
				nodes: fromSteps
			}] : [],
			...archived,
			session
		],
		nodes,
		withId(id) {
			if (!byId) {
				byId = /* @__PURE__ */ new Map();
				for (const node of nodes) byId.set(node.id, [...byId.get(node.id) ?? [], node]);
			}
			return byId.get(id) ?? [];
		},
		branchOf,
		branch(name) {
			const known = graph.branches.find((branch) => branch.name === name);
			if (known || !nodes.some((node) => node.branch === name)) return known;
			return {
				name,
				parentNode: null,
				parentBranch: MAIN,
				nodes: [],
				status: "active"
			};
		},
		on: (name) => nodes.filter((node) => branchOf(node) === name),
		stepOf
	};
}
function branchNames({ history, nodes }) {
	return [.../* @__PURE__ */ new Set([...history.graph.branches.map(({ name }) => name), ...nodes.flatMap((node) => node.branch ?? [])])];
}
function nodeNotFound(what) {
	return new StenoError("Node not found", what, "Use steno:history to see available nodes.");
}
/** The one node with an id. */
function nodeById(timeline, id) {
	const [node, ...others] = timeline.withId(id);
	if (!node) throw nodeNotFound(id);
	if (others.length === 0) return node;
	const choices = [node, ...others].map((each) => `${each.outputs[0] ?? "(no output)"}: ${each.raw}`);
	throw new StenoError("Ambiguous node", `${id} names ${choices.length} nodes.`, ["Name one by its output's path:", ...choices].join("\n"));
}
/** A bookmark's or a fork's node is in `graph.json`, so it wins over a step from elsewhere with the same id. */
const committedNode = (timeline, id) => id ? timeline.withId(id).at(-1) : void 0;
function bookmarked(timeline, name) {
	const id = own(timeline.history.graph.bookmarks, name);
	const node = committedNode(timeline, id);
	if (node || id === void 0) return node;
	throw new StenoError("Node not found", `@${name} marks ${id}, which is not in this history.`, `Run the command again, then move the bookmark: steno bookmark ${name}`);
}
/** A branch's nodes, after those of its parents up to each fork. */
function lineage(timeline, name, seen = /* @__PURE__ */ new Set()) {
	const branch = timeline.branch(name);
	seen.add(name);
	if (!branch?.parentBranch || !branch.parentNode || seen.has(branch.parentBranch)) return timeline.on(name);
	const before = lineage(timeline, branch.parentBranch, seen);
	const fork = before.findLastIndex((node) => node.id === branch.parentNode);
	const forkNumber = idNumber(branch.parentNode);
	return (fork < 0 ? before.filter((node) => idNumber(node.id) < forkNumber) : before.slice(0, fork + 1)).concat(timeline.on(name));
}
const isDone = (node) => node.status !== "failed";
/** What a reference to a node means: its outputs, or its inputs if it has none. */
const filesOfNode = (node) => node.outputs.length > 0 ? node.outputs : node.inputs;
/** The last command that worked on the current branch, or the node that the branch was forked from. */
function currentNode(timeline) {
	return lineage(timeline, timeline.history.graph.currentBranch).findLast(isDone);
}
/** The id at the end of the current branch, if that is newer than any node that this history has on it. */
function gapAtEnd(timeline) {
	const { parentNode, nodes = [] } = timeline.branch(timeline.history.graph.currentBranch) ?? {};
	const last = nodes.at(-1) ?? parentNode;
	if (!last || timeline.nodes.some(({ id }) => id === last)) return void 0;
	return idNumber(last) > idNumber(currentNode(timeline)?.id ?? "") ? last : void 0;
}
/** The node that `^` stands for. A new session on main starts with none. */
function previousNode(timeline) {
	const { graph, session } = timeline.history;
	const isFresh = graph.currentBranch === MAIN && !session.nodes.some(isDone);
	const gap = isFresh ? void 0 : gapAtEnd(timeline);
	if (gap) throw new StenoError("Node not found", `^ is ${gap}, which is not in this history.`, "Name a file instead: @data.csv");
	const isUseful = (node) => isDone(node) && !filesOfNode(node).every(isStatePath);
	const node = isFresh ? void 0 : lineage(timeline, graph.currentBranch).findLast(isUseful);
	if (node) return node;
	throw new StenoError("No previous output", "^ refers to the last command's output, but no commands have run yet.", "Start with: dx:@file.csv\nThen use ^ to chain: ch:^ +normalize");
}
/** Resolves `@branch:^`, `@branch:-2` and `@branch:n_001`, given without the `@`. */
function branchNode(timeline, reference) {
	const colon = reference.indexOf(":");
	const [name, which] = [reference.slice(0, colon), reference.slice(colon + 1)];
	const invalid = new StenoError("Invalid cross-branch reference", `@${reference}`, "Expected format: @branch:^ or @branch:n_001 or @branch:-1", { exit: 2 });
	if (name === "" || which === "" || /^-0*$/.test(which)) throw invalid;
	if (!timeline.branch(name)) {
		const fix = `Available branches: ${branchNames(timeline).join(", ")}\nUse steno:branches to see all branches.`;
		throw new StenoError("Branch not found in reference", `@${reference}`, fix);
	}
	const nodes = timeline.on(name).filter(isDone);
	const ids = [.../* @__PURE__ */ new Set([...timeline.branch(name)?.nodes ?? [], ...nodes.map(({ id }) => id)])].sort((a, b) => idNumber(a) - idNumber(b));
	if (ids.length === 0) throw new StenoError("Branch empty", `"${name}" has no nodes yet.`, `Switch to it and run commands first: switch:${name}`);
	const back = which === "^" ? -1 : /^-\d+$/.test(which) ? Number(which) : void 0;
	const node = back ? nodes.at(back) : nodes.findLast(({ id, outputs }) => id === which || outputs.includes(which));
	if (node) return node;
	const gap = back ? nodes.length === 0 && ids.at(back) : ids.includes(which) && which;
	const what = gap ? `${gap} is listed on branch "${name}", but is not in this history.` : `${which} not on branch "${name}"`;
	throw new StenoError("Node not found", what, `Nodes on ${name}: ${ids.slice(-20).join(", ")}\nUse steno:graph to see branch structure.`);
}
/** Puts a node that a bookmark or a fork is about to name into `graph.json`, so that nothing dangles in a clone. */
function commitNode(timeline, node) {
	const { history } = timeline;
	if (timeline.sessions.find(({ nodes }) => nodes.includes(node))?.id === RECORDED && !node.timestamp) {
		const id = timeline.withId(node.id).length > 1 ? nodeId(Math.max(nextNumber(history), ...timeline.nodes.map((each) => idNumber(each.id) + 1))) : node.id;
		if (id !== node.id) renumber(node, id);
		history.session.nodes.unshift(node);
	}
	commitNodes(history, [node]);
}

// src/shorthand/context.ts
const findCommand = ({ commands }, name) => commands.find((spec) => spec.name === name);

// src/shorthand/dependencies-text.ts
const BLIND_SPOTS = {
	history: "reads git's history",
	network: "uses the network",
	secrets: "reads an ignored file of secrets",
	packages: "uses packages that no lock file lists",
	server: "has work done by a server or in a container",
	cache: "uses an ignored file that may be a cache",
	outside: "reads files outside the project"
};
/** The fields of a report that say what a step depends on, beside its inputs. */
function dependencyReport(kinds, step, leftOut = []) {
	const { seen = UNWATCHED, blind, tools } = runOf(step) ?? {};
	const looks = factsOf(step).flatMap((fact) => {
		const kind = kinds.get(fact.type);
		const fields = kind?.report ? kind.report(fact) : {};
		return kind && fields ? [{
			saw: fact.type,
			path: fact.path,
			...fields
		}] : [];
	});
	return {
		seen,
		...tools && { tools },
		...looks.length > 0 && { looks },
		...blind && { blind },
		...leftOut.length > 0 && { leftOut }
	};
}
/** The same in words. `caveats` are what steno cannot follow, a sentence each. */
function dependencyWords(kinds, { looks = [], blind = [], leftOut = [] }) {
	const byKind = groupBy(looks, ({ saw }) => saw);
	const all = [...kinds.values()].flatMap((kind) => byKind.has(kind.type) ? kind.words(byKind.get(kind.type) ?? []) : []);
	return {
		why: all.flatMap(({ why = [] }) => why),
		read: all.flatMap(({ read = [] }) => read),
		caveats: [
			...blind.map((spot) => `It ${own(BLIND_SPOTS, spot) ?? `has the blind spot "${inline(spot)}"`}, which steno cannot pin.`),
			...leftOut.length > 0 ? [leftOutText(leftOut)] : [],
			...all.flatMap(({ caveats = [] }) => caveats)
		]
	};
}
/** What `run` says of what it found, briefly. */
function foundText(project, step, steps) {
	const made = new Set(steps.flatMap((other) => other === step ? [] : other.outputs.map(({ path }) => path)));
	const traced = step.inputs.filter(isTraced);
	const leftOut = traced.some(({ path }) => made.has(path)) ? buildGraph(steps, project).leftOut(step) : [];
	const report = dependencyReport(project.kinds, step, leftOut);
	const { read, caveats } = dependencyWords(project.kinds, report);
	const unshared = traced.filter(({ path }) => project.tree.ignored(path) && !isWithinAny(made, path) && !isInPlace(step.outputs, { path }));
	if (unshared.length > 0) caveats.push(`git ignores ${some(unshared.map(label))}, which no step makes, so a clone cannot judge this step. If a command makes it, record that too: steno run -- COMMAND`);
	const found = [...traced.length > 0 ? [some(traced.map(label))] : [], ...read];
	return {
		result: report,
		text: () => indent([...found.length > 0 ? [`Read ${found.join("; ")}`] : [], ...caveats].join("\n"))
	};
}

// src/shorthand/history/history-format.ts
const isText = (value) => value === void 0 || value === null || typeof value === "string";
const isTexts = (value) => isText(value) || Array.isArray(value) && value.every((item) => typeof item === "string");
const isMap = (value) => value === void 0 || typeof value === "object" && value !== null && Object.values(value).every(isText);
function isMethod(method) {
	if (method === void 0) return true;
	const { command, argv = [], cwd } = method ?? {};
	return typeof command === "string" && Array.isArray(argv) && isTexts(argv) && isText(cwd);
}
function isNode(value) {
	if (typeof value !== "object" || value === null) return false;
	const node = value;
	return typeof node.id === "string" && isText(node.raw) && isText(node.timestamp) && isText(node.status) && isText(node.summary) && isText(node.error) && isText(node.branch) && isText(node.cwd) && isText(node.step) && isTexts(node.inputs) && isTexts(node.outputs) && isTexts(node.modified) && isMap(node.backups) && isMap(node.hashes) && isMethod(node.method);
}
const schemas = once(() => {
	const nodes = z.optional(z.custom((list) => Array.isArray(list) && list.every(isNode), "should be a list of nodes"));
	const text = z.nullish(z.string());
	const session = z.object({
		id: text,
		started: text,
		nodes,
		undone: nodes,
		nextNodeId: z.optional(z.number())
	});
	const branch = z.object({
		name: z.string(),
		parentNode: text,
		parentBranch: text,
		nodes: z.optional(z.array(z.string())),
		status: text
	});
	return {
		session,
		graph: z.object({
			version: z.optional(z.union([z.string(), z.number()])),
			nextNodeId: z.optional(z.number()),
			sessions: z.optional(z.array(session)),
			bookmarks: z.optional(z.record(z.string(), z.string())),
			branches: z.optional(z.array(branch)),
			currentBranch: text
		})
	};
});
function corrupted(path, content) {
	return (why) => {
		const options = conflictSides(content) ? ["It holds git conflict markers. To merge both sides: steno setup git"] : [
			`Cause: ${why}`,
			"Options:",
			"1. steno:reset - Reset to clean state (preserves no history)",
			`2. Manually fix ${path}`
		];
		return new StenoError("Session state corrupted", `${path} could not be parsed.`, options.join("\n"));
	};
}
const listOf = (value) => Array.isArray(value) ? value : value ? [value] : [];
/** A model wrote the older files freehand, so what is absent gets its plain meaning. */
function complete(session) {
	session.id ??= "sess_unnamed";
	session.nodes ??= [];
	for (const list of [session.nodes, session.undone ?? []]) for (const node of list) {
		node.raw ??= "";
		node.status ??= "complete";
		if (!Array.isArray(node.inputs)) node.inputs = listOf(node.inputs);
		if (!Array.isArray(node.outputs)) node.outputs = listOf(node.outputs);
		if (node.modified !== void 0) node.modified = listOf(node.modified);
	}
	return session;
}
/** `checked` means that these very bytes have passed the check before. */
function parseSession(content, checked = false) {
	return complete(checked ? JSON.parse(content) : parseShaped(content, schemas().session, corrupted(SESSION, content)));
}
function parseGraph(content, path = GRAPH, checked = false) {
	const graph = checked ? JSON.parse(content) : parseShaped(content, schemas().graph, corrupted(path, content));
	graph.version ??= HISTORY_VERSION;
	graph.nextNodeId ??= 1;
	graph.sessions = (graph.sessions ?? []).map(complete);
	graph.bookmarks ??= {};
	graph.branches ??= [];
	if (!graph.branches.some(({ name }) => name === MAIN)) graph.branches.unshift({
		name: MAIN,
		parentNode: null,
		parentBranch: null,
		nodes: [],
		status: "active"
	});
	for (const branch of graph.branches) {
		branch.nodes ??= [];
		branch.status ??= "active";
	}
	graph.currentBranch ??= MAIN;
	return graph;
}
const newGraph = () => parseGraph(JSON.stringify({
	version: HISTORY_VERSION,
	project: "."
}), GRAPH, true);

// src/plugins/git/git.ts
/** Where a checkout's own git files are. A linked worktree or a submodule has a file that points there. */
function gitFolderOf(top) {
	const marker = join(top, ".git");
	const pointer = statSync(marker, { throwIfNoEntry: false })?.isFile() ? /^gitdir: (.*)/.exec(readFileSync(marker, "utf8"))?.[1] : void 0;
	return pointer === void 0 ? marker : resolve(top, pointer.trim());
}
/** The same, for the files that all worktrees share. */
function commonFolderOf(top) {
	const own = gitFolderOf(top);
	return existsSync(join(own, "commondir")) ? resolve(own, readFileSync(join(own, "commondir"), "utf8").trim()) : own;
}
/** A hook's variables hold only in the folder where git started it, so git is left to find the repository itself. */
function gitEnvironment(cwd, given = process.env) {
	const { GIT_DIR: _dir, GIT_WORK_TREE: _tree, GIT_PREFIX: _prefix, GIT_COMMON_DIR: _common, GIT_INDEX_FILE: index, ...env } = given;
	const isOurs = index && resolve(index).startsWith(gitFolderOf(nearest(cwd, [".git"]) ?? cwd) + sep);
	return {
		...env,
		...isOurs && { GIT_INDEX_FILE: resolve(index) },
		GIT_OPTIONAL_LOCKS: "0",
		GIT_LITERAL_PATHSPECS: "1",
		LC_ALL: "C"
	};
}
function gitFailure(cwd, command, said) {
	const lines = said.trim().split("\n").map((line) => line.replace(/^(?:fatal|error): /, ""));
	if (/dubious ownership|unsafe repository/.test(said)) {
		const fix = `If you trust it: git config --global --add safe.directory ${shellWord(nearest(cwd, [".git"]) ?? cwd)}`;
		return new StenoError("Repository not trusted", `git refuses it, since another user owns it.`, fix);
	}
	return new StenoError("git failed", `git ${command}: ${lines.slice(0, 3).join(" ")}`, "Mend what git names, and try again.");
}
function ask(cwd, args, { env, input }) {
	const { status, stdout, stderr, error } = spawnSync("git", [
		"-c",
		"core.quotePath=false",
		...args
	], {
		cwd,
		env: {
			...gitEnvironment(cwd),
			...env
		},
		...input === void 0 ? { stdio: [
			"ignore",
			"pipe",
			"pipe"
		] } : { input },
		maxBuffer: 1 << 30
	});
	if (status === 0) return { answer: stdout };
	if (errorCode(error) === "ENOENT") return { failure: new StenoError("git not found", "this is a git repository, and steno must ask git about it.", "Install git.") };
	const said = error?.message ?? stderr.toString();
	return status === 1 && said === "" ? {} : { failure: gitFailure(cwd, args.find((arg) => /^[a-z-]+$/.test(arg) && arg !== "-c") ?? "", said || `it ended with ${status}`) };
}
/** What git printed, or undefined where its answer is no. Throws if git failed. */
function gitBytes(cwd, args, asking = {}) {
	const { answer, failure } = ask(cwd, args, asking);
	if (failure) throw failure;
	return answer;
}
const git = (cwd, args, asking) => gitBytes(cwd, args, asking)?.toString();
/** For a question that git answers by failing, such as for a file that a commit lacks. It still throws where git cannot be asked. */
function gitIfThere(cwd, args) {
	const { answer, failure } = ask(cwd, args, {});
	if (failure && failure.type !== "git failed") throw failure;
	return answer?.toString();
}
/** The entries of output that git ended each with NUL. */
const entriesOf = (output) => output?.split("\0").filter(Boolean) ?? [];
/** The commit that a name stands for, if the repository has it. */
const commitId = (root, ref) => nearest(root, [".git"]) && gitIfThere(root, [
	"rev-parse",
	"--verify",
	"--quiet",
	"--end-of-options",
	`${ref}^{commit}`
])?.trim();
/** The settings that change what git sees, by their names in lower case. With no git installed there are none. */
function settingsOf(root) {
	const { answer, failure } = ask(root, [
		"config",
		"-z",
		"--get-regexp",
		"^(core\\.(excludesfile|ignorecase|filemode|precomposeunicode)|filter\\..*\\.(clean|process)|remote\\..*\\.promisor|extensions\\.partialclone)$"
	], {});
	if (failure && failure.type !== "git not found") throw failure;
	return new Map(entriesOf(answer?.toString()).map((entry) => [entry.split("\n")[0] ?? "", entry.includes("\n") ? entry.slice(entry.indexOf("\n") + 1) : "true"]));
}
const isOn = (value) => /^(?:true|yes|on|[1-9]\d*)$/i.test(value ?? "");
const SUBMODULE = "160000";
function indexOf(top) {
	return entriesOf(git(top, [
		"ls-files",
		"-z",
		"--stage",
		"-t"
	])).map((line) => {
		const [tag, mode = "", id = ""] = line.split(" ", 3);
		return {
			path: line.slice(line.indexOf("	") + 1),
			mode,
			id,
			isSkipped: tag === "S"
		};
	});
}
const isSparse = (top) => existsSync(join(gitFolderOf(top), "info/sparse-checkout"));

// src/shorthand/history/old-nodes.ts
const tidy = (path) => posix.normalize(path).replace(/(?<=.)\/$/, "");
const isOld = (node) => !node.method && node.status !== "failed" && node.outputs.length > 0;
const hasOldNodes = ({ graph, session }) => [...graph.sessions, session].some(({ nodes }) => nodes.some(isOld));
/**
* The nodes that the prompt version wrote, as steps with no hashes. Those that derive nothing are left
* out, as are those whose outputs a real step or a later node has made since.
*/
function legacySteps({ graph, session }, steps, tree) {
	const nodes = [...graph.sessions, session].flatMap((each) => each.nodes.filter(isOld));
	if (nodes.length === 0) return [];
	const claimed = new Set(steps.flatMap((step) => step.outputs.map(({ path }) => path)));
	const folders = steps.flatMap((step) => step.outputs.filter(({ kind }) => kind !== "file").map(({ path }) => path));
	const pin = (path) => ({
		path,
		kind: tree.kind(path) ?? (isGlob(path) ? "glob" : "file")
	});
	const isUsable = (path) => {
		try {
			tree.kind(path);
			return !isStatePath(path);
		} catch {
			return false;
		}
	};
	const found = [];
	const later = /* @__PURE__ */ new Set();
	for (const node of nodes.toReversed()) {
		const read = node.inputs.map(tidy).filter(isUsable);
		const isFree = (path) => !claimed.has(path) && !folders.some((folder) => isWithin(folder, path));
		const [first, ...others] = node.outputs.map(tidy).filter((path) => path !== "." && isUsable(path) && !read.includes(path)).filter(isFree).map(pin).filter(({ path, kind }) => kind !== "glob" && !(kind === "folder" && [...claimed].some((each) => isWithin(path, each))));
		if (!first || read.length === 0) continue;
		const outputs = [first, ...others];
		for (const { path, kind } of outputs) {
			claimed.add(path);
			if (kind === "folder") folders.push(path);
		}
		const inputs = read.filter((path) => !later.has(path)).map(pin).filter(({ kind, path }) => kind === "file" || ![...later].some((each) => kind === "glob" || isWithin(path, each)));
		for (const { path } of outputs) later.add(path);
		if (node.forgotten) continue;
		const { id, raw, timestamp = "" } = node;
		const step = {
			id,
			raw,
			kind: "builtin",
			command: commandOf(raw, read, first.path),
			declared: {
				inputs,
				outputs
			}
		};
		found.push(recorded({
			...step,
			file: recordPath(first.path),
			runFiles: []
		}, {
			is: "legacy",
			at: timestamp
		}));
	}
	return found;
}
function commandOf(raw, inputs, output) {
	try {
		const command = parseCommand(raw);
		const modifiers = command.modifiers.filter(({ name }) => name !== "out");
		const unnamed = inputs.map((path) => `@${path}`).filter((ref) => !command.refs.includes(ref));
		const refs = command.refs.map((ref) => inputs.includes(ref.slice(1)) ? ref : unnamed.shift() ?? ref);
		return printCommand({
			...command,
			refs,
			modifiers: [...modifiers, {
				sigil: ".",
				name: "out",
				value: output
			}]
		});
	} catch {
		return raw;
	}
}
/** For each tracked file, how many commits ago it last changed; -1 if it has changes that are not committed. */
function commitAges(root, paths) {
	const ages = /* @__PURE__ */ new Map();
	if (!commitId(root, "HEAD")) return ages;
	const scope = paths.length <= 200 ? paths : ["."];
	let age = 0;
	for (const entry of entriesOf(git(root, [
		"log",
		"-z",
		"--relative",
		"--name-only",
		"--no-renames",
		"--format=%x01",
		"--",
		...scope
	]))) {
		const path = entry.replace(/^\n/, "");
		if (path === "") age++;
		else if (!ages.has(path)) ages.set(path, age);
	}
	const dirty = git(root, [
		"diff",
		"-z",
		"--relative",
		"--name-only",
		"--no-ext-diff",
		"HEAD",
		"--",
		...scope
	]);
	for (const path of entriesOf(dirty)) ages.set(path, -1);
	return ages;
}
/** Judges old nodes by which of input and output git saw change last, and where git cannot tell, by time. */
function legacyJudge(root, tree, steps) {
	let ages;
	const files = (source) => source.kind === "glob" ? [] : filesOf(tree, source);
	return (step) => {
		ages ??= commitAges(root, steps.flatMap((each) => [...each.inputs, ...each.outputs].map(({ path }) => path)));
		const gone = (pins, change) => pins.filter(({ path, kind }) => kind !== "glob" && !tree.kind(path)).map(({ path }) => ({
			path,
			change: tree.ignored(path) ? "absent" : change
		}));
		const made = Math.min(...step.outputs.flatMap(files).map((path) => ages?.get(path) ?? NaN));
		const ran = Date.parse(step.standing.is === "legacy" ? step.standing.at : "");
		const hasChanged = (path) => {
			const age = ages?.get(path);
			if (age !== void 0 && Number.isFinite(made) && (age >= 0 || made >= 0)) return age < made;
			return (tree.stat(path)?.mtimeMs ?? 0) > ran + 1e3;
		};
		const changed = step.inputs.flatMap(files).filter((path) => tree.kind(path) && hasChanged(path));
		const reasons = [
			...gone(step.outputs, "missing"),
			...gone(step.inputs, "removed"),
			...changed.map((path) => ({
				path,
				change: "modified"
			}))
		];
		return reasons.length > 0 ? reasons : [{
			path: nameOf(step),
			change: "unhashed"
		}];
	};
}

// src/shorthand/language/options.ts
/** The headings of help, in order. */
const GROUPS$1 = [
	"staleness",
	"reading",
	"session",
	"branches",
	"power",
	"set-up"
];
const ANY = Number.POSITIVE_INFINITY;
const DRY = { ".dry": "Shows what would be read, run and written, and does none of it" };
const LAUNCHER = { launcher: {
	value: "WORDS",
	about: "Puts these words before each program, such as 'srun --mem=8G'"
} };
const usageOf = ({ name, usage, verb }) => (verb ? `${name}:${usage}` : `steno ${name} ${usage}`).trim();
function unknown(spec, typed) {
	const known = [...Object.keys(spec.options ?? {}).map((name) => `--${name}`), ...Object.keys(spec.modifiers ?? {})];
	const type = typed.startsWith("-") ? "Unknown option" : "Unknown modifier";
	return notUnderstood(type, typed, own(spec.instead, typed) ?? `${didYouMean(typed, known)}Usage: ${usageOf(spec)}`);
}
const looksLikeOption = (word) => word !== void 0 && word.lead > 0 && /^-(?:-|[A-Za-z]$)/.test(word.text);
/** Checks the words after a command's name against its spec. Nothing is dropped: a word is used or refused. */
function parseCall(spec, given, raw, forced = false) {
	const dashes = given.findIndex((word) => isBare(word, "--"));
	const queue = dashes < 0 ? [...given] : given.slice(0, dashes);
	const after = dashes < 0 ? [] : given.slice(dashes + 1);
	const found = /* @__PURE__ */ new Map();
	const words = [];
	let force = forced;
	function readOption(name, option, typed, inline) {
		if (found.has(name) && !option.repeats && !option.list) throw notUnderstood("Repeated option", `${typed} is given twice.`, "Give it once.");
		if (option.value === void 0 && inline !== void 0) throw notUnderstood("Unexpected value", `${typed} takes no value.`, `Try: ${typed}`);
		const values = inline === void 0 ? [] : [inline];
		const wants = (next) => {
			if (!next || option.value === void 0 || looksLikeOption(next)) return false;
			if (option.list && (own(spec.modifiers, next.text) || isBare(next, "!"))) return false;
			return option.list || values.length === 0 && (!option.optional || /^\d+$/.test(next.text));
		};
		while (wants(queue[0])) values.push(queue.shift()?.text ?? "");
		if (option.value !== void 0 && !option.optional && values.length === 0) throw notUnderstood("Incomplete option", `${typed} requires a value.`, `Try: ${typed} ${option.value}`);
		found.set(name, [...found.get(name) ?? [], ...values]);
	}
	for (let word = queue.shift(); word; word = queue.shift()) {
		if (spec.force && !spec.freeText && word.trail > 0 && word.text.endsWith("!")) {
			force = true;
			word = {
				text: word.text.slice(0, -1),
				lead: Math.min(word.lead, word.text.length - 1),
				trail: word.trail - 1
			};
			if (word.text === "") continue;
		}
		const { text } = word;
		const sigil = word.lead > 0 && text.length > 1 ? text.charAt(0) : "";
		const [, typed = "", inline] = /^([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
		const option = Object.entries(spec.options ?? {}).find(([name, { short }]) => typed === `--${name}` || short && typed === `-${short}`);
		const key = text.includes(":") ? text.slice(0, text.indexOf(":") + 1) : text;
		if (sigil === "-" && option) readOption(option[0], option[1], typed, inline);
		else if (sigil && own(spec.modifiers, key)) found.set(key.replace(/:$/, ""), [text.slice(key.length)]);
		else if (sigil && (text.startsWith("--") || !spec.freeText && ("+-".includes(sigil) || text === ".dry"))) throw unknown(spec, text);
		else words.push(word);
	}
	if (!spec.rest) words.push(...after.map(({ text }) => ({
		text,
		lead: 0,
		trail: 0
	})));
	if (force && !spec.force) throw notUnderstood("Unexpected mark", `! means nothing to ${spec.name}.`, `Usage: ${usageOf(spec)}`);
	if (words.length > spec.words) throw notUnderstood("Unexpected word", `${spec.name} has no use for "${words[spec.words]?.text}".`, `Usage: ${usageOf(spec)}`);
	const value = (name) => found.get(name)?.at(-1);
	return {
		raw,
		args: words.map(({ text }) => text),
		words,
		rest: spec.rest ? after.map(({ text }) => text) : [],
		force,
		has: (name) => found.has(name),
		value,
		values: (name) => found.get(name) ?? [],
		count(name, least = 1) {
			const text = value(name);
			if (text === void 0) return void 0;
			if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
			throw notUnderstood("Invalid value", `--${name} ${text}`, `Give a whole number of at least ${least}.`);
		}
	};
}

// src/shorthand/language/rule-commands.ts
const POSIX_SHELL = /(?:^|\/)(?:ba|da|z|k)?sh$/;
/** What comes before text that a shell or an interpreter runs as code. */
const TAKES_CODE = /^(?:-[a-z]*c|-[eE]|--eval|\/c|-Command)$/;
const INTERPRETER = /(?:^|[/\\])(?:(?:ba|da|z|k|fi)?sh|cmd|powershell|pwsh|python[\d.]*|node|deno|bun|perl|ruby|Rscript|R|julia|[gm]?awk|sed|eval|ssh)(?:\.exe)?$/;
/** Windows' shells join all the words after these into one line again, and cmd acts on `%NAME%` too. */
const REJOINS = /(?:^|[/\\ ])(?:cmd(?:\.exe)? (?:.* )?\/[ck]|(?:powershell|pwsh)(?:\.exe)? (?:.* )?-c(?:ommand)?|powershell(?:\.exe)?(?!.* -File))(?: |$)/i;
/** Stands among what is open for `((`, within which a shell takes no quotes, and evaluates a parameter's text. */
const ARITHMETIC = "))";
const PLAIN = /^[\p{L}\p{N}_./:,=+@%-]*$/u;
/** A file's name must not be taken for an option. A cell may well be one, or a negative number. */
const asOperand = (value, isFirst, { isRow }) => isFirst && !isRow && value.startsWith("-") ? `./${value}` : value;
/** The quotes and brackets that are open at a place in a shell line, innermost last. `$(\u2026)` starts afresh. */
function openAt(line, end) {
	const open = [];
	for (let at = 0; at < end; at++) {
		const [char, last] = [line.charAt(at), open.at(-1)];
		if (char === last?.at(0)) open.pop();
		else if (last === "'") continue;
		else if (char === "\\") at++;
		else if (char === "(" && (last !== "\"" || line[at - 1] === "$")) open.push(line[at + 1] === "(" ? ARITHMETIC : ")");
		else if (char === "`" || char === "\"" || char === "'" && last !== "\"") open.push(char);
	}
	return open;
}
/** Whether the word that follows these is code. */
function isCode(before) {
	const program = before.findLast((word) => INTERPRETER.test(word)) ?? "";
	const last = before.at(-1) ?? "";
	return program !== "" && (TAKES_CODE.test(last) || /(?:eval|ssh)$/.test(program) || /(?:awk|sed)$/.test(program) && (last === program || last.startsWith("-")));
}
/**
* A rule's program for one match. In a shell line each slot becomes a parameter, so that no name is ever read as
* syntax. `unsafe` is a name that some interpreter would still have taken as code.
*/
function fillProgram(argv, slots) {
	let unsafe;
	const guard = (value, before) => {
		const isRejoined = REJOINS.test(before.join(" "));
		if (PLAIN.test(value) ? isRejoined && value.includes("%") : isRejoined || isCode(before)) unsafe ??= value;
		return value;
	};
	const [shell = "", option = "", line = ""] = argv;
	if (argv.length !== 3 || !POSIX_SHELL.test(shell) || !TAKES_CODE.test(option)) return {
		argv: argv.map((word, index) => fill(word, slots, (value, at) => guard(asOperand(value, at === 0, slots), argv.slice(0, index)))),
		...unsafe !== void 0 && { unsafe }
	};
	const given = [];
	return {
		argv: [
			shell,
			option,
			fill(line, slots, (value, at) => {
				const open = openAt(line, at);
				const quote = open.includes(ARITHMETIC) && open.at(-1) === ")" ? "\"" : open.at(-1);
				if (open.includes(ARITHMETIC) && !PLAIN.test(value)) unsafe ??= value;
				const command = line.slice(0, at).replace(/'[^']*'|"[^"]*"/g, "x").replace(/['"].*/s, " ").split(/[|;&(]/).at(-1) ?? "";
				given.push(guard(asOperand(value, /(?:^|[\s(])['"]?$/.test(line.slice(0, at)), slots), command.split(/\s+/).slice(0, -1).filter(Boolean)));
				const parameter = `\${${given.length}}`;
				return quote === "\"" ? parameter : quote === "'" ? `'"${parameter}"'` : `"${parameter}"`;
			}),
			"sh",
			...given
		],
		...unsafe !== void 0 && { unsafe }
	};
}
/** The files that a shell line redirects its output to. */
const redirectsOf = ([shell = "", , line = ""], isRow) => POSIX_SHELL.test(shell) && !/(?:^|[\s;&(])cd\s/.test(line) ? [...line.matchAll(/>\s*([^\s<>|;&()$`]+)/g)].map(([, word = ""]) => word.replace(/['"]/g, "")).filter((word) => slotsIn(word, isRow).length > 0) : [];
/** The command of a rule that runs a program. */
function programOfRule({ each, columns, declared, trace, ignore = [], env = [], argv = [] }) {
	const listed = (option, sources) => sources.flatMap((one) => [option, label(one)]);
	const options = [
		...listed("-i", declared.inputs),
		...listed("-o", declared.outputs),
		...ignore.flatMap((glob) => ["--ignore", glob]),
		...env.flatMap((name) => ["--env", name]),
		...trace === false ? ["--no-trace"] : []
	];
	return [
		"run",
		columns ? "--each-row" : "--each",
		each,
		...options,
		"--",
		...argv
	].map(quoteArgument).join(" ");
}
/** A rule's command for one match. */
const fillRule = (rule, match) => {
	const slots = slotsFor(rule, match);
	if (rule.kind === "run") return {
		command: `${rule.command} for ${quoteArgument(match.match)}`,
		argv: fillProgram(rule.argv ?? [], slots).argv
	};
	const command = parseCommand(rule.command);
	const refs = command.refs.map((ref) => fill(ref, slots));
	const modifiers = command.modifiers.map((each) => each.value ? {
		...each,
		value: fill(each.value, slots)
	} : each);
	return { command: printCommand({
		...command,
		refs,
		modifiers
	}) };
};

// src/shorthand/outcome.ts
/** A failure, with the node that it was logged as. */
var Failed = class extends StenoError {
	ran;
	constructor(error, ran) {
		super(error.type, error.message, error.fix, {
			exit: error.exit,
			headline: error.headline,
			...error.output && { output: error.output }
		});
		this.cause = error.cause;
		this.ran = ran;
	}
};
/** A failure as an outcome, so that what was done before it is still reported. */
function failure(thrown) {
	const error = explain$1(thrown);
	return {
		data: "ran" in error ? { nodes: [error.ran] } : {},
		text: () => "",
		error
	};
}
/** The outcomes of a chain as one. Their `nodes` are joined; of other fields, the last wins. */
function combine(outcomes) {
	const data = {};
	for (const outcome of outcomes) {
		const { nodes, ...others } = outcome.data;
		Object.assign(data, others);
		if (Array.isArray(nodes)) data.nodes = (data.nodes ?? []).concat(nodes);
	}
	const { error, found, pending } = outcomes.at(-1) ?? {};
	const text = (style) => outcomes.map((outcome) => outcome.text(style)).filter(Boolean).join("\n");
	return {
		data,
		text,
		...error && { error },
		...found && { found },
		...pending && { pending }
	};
}
/** Whether a sequence ends at this outcome. An agent that was handed a command is told what `rest` is still to run. */
function stops(context, { error, found, pending }, rest) {
	const next = pending ? rest().map(joinWords).join(" && ") : "";
	if (next) context.emit({
		type: "note",
		text: `After steno done, run: ${next}`
	});
	return Boolean(error || found || pending);
}
function dryText({ inputs, outputs, result }, style) {
	const list = (paths) => some(paths, 20) || "(nothing)";
	return [
		`Would read:  ${list(inputs)}`,
		`Would run:   ${result.runs} ${style.dim(`(${result.by})`)}`,
		`Would write: ${result.brief && outputs.length === 0 ? "(whatever the brief below calls for)" : result.by === "run" && outputs.length === 0 ? "(whatever it is seen to write)" : list(outputs)}`,
		...result.brief ? ["", result.brief] : []
	].join("\n");
}
function ranText(ran, style) {
	if (ran.status === "dry") return dryText(ran, style);
	const id = ran.id === null ? "" : style.dim(` (${ran.id})`);
	const unsaid = ran.status !== "pending" && ran.result.seen === void 0 && ran.outputs.some((path) => !ran.summary.includes(path));
	return [
		inline(ran.summary) + (unsaid ? "" : id),
		ran.text?.().trimEnd(),
		unsaid && `\u2192 ${style.bold(some(ran.outputs, 10))}${id}`
	].filter(Boolean).join("\n");
}
const outcomeOf = (ran) => ({
	data: { nodes: [ran] },
	text: (style) => ranText(ran, style),
	...ran.status === "pending" && { pending: true }
});

// src/plugins/data-folders.ts
/** The user's own list, a folder to a line. It is never in a project, so no pull request can add to it. */
const dataListOf = (env) => join(env.XDG_CONFIG_HOME || join(env.HOME ?? env.USERPROFILE ?? homedir(), ".config"), "steno", "data-dirs");
const listedFolders = (env) => (ifPresent(() => decodeText(readFileSync(dataListOf(env)), dataListOf(env))) ?? "").split(/[\r\n]/).filter((line) => line.trim() !== "");
/** Every line and entry that is meant to allow a folder. */
const namedFolders = (env) => [...(env.STENO_DATA_DIRS ?? "").split(delimiter).filter(Boolean), ...listedFolders(env)];
/** The real path that one of those allows, if any. */
const allowedBy = (folder) => isAbsolute(folder) ? ifPresent(() => realpathSync.native(folder)) : void 0;
/** The real paths of the folders that a project's symlinks may lead into. */
const allowedFolders = (env) => namedFolders(env).flatMap((folder) => allowedBy(folder) ?? []);

// src/plugins/ecosystems/autotools.ts
const autotools = {
	name: "autotools",
	tools: [{ name: "autoconf" }, { name: "automake" }],
	litterFiles: /configure~/,
	caches: { "set aside": /autom4te\.cache/ }
};

// src/plugins/ecosystems/installed.ts
const slashed = (path) => /^([a-z]:)?\\/i.test(path) ? path.replaceAll("\\", "/") : path;
const within = (folder, path) => `${path}/`.startsWith(folder[0] === "/" && isPlainPath(folder.slice(1)) ? `${folder}/` : posix.join(folder, "/"));
/** What is absent gives undefined; any other failure is not an empty answer. */
function present(look) {
	try {
		return look();
	} catch (error) {
		if (/^(ENOENT|ENOTDIR|EISDIR)$/.test(error.code ?? "")) return void 0;
		throw error;
	}
}
const textOf$1 = (path) => present(() => decodeLoosely(readFileSync(path)));
const namesIn = (folder) => present(() => readdirSync(folder).sort()) ?? [];
const real = (path) => present(() => slashed(realpathSync(path)));
function memoized(find) {
	const cache = /* @__PURE__ */ new Map();
	return (key) => (cache.has(key) ? cache : cache.set(key, find(key))).get(key);
}
/** Keeps what was worked out for each key, for as long as it is asked for with the same stamp. */
function whileSame() {
	const cache = /* @__PURE__ */ new Map();
	return (key, stamp, find) => {
		const known = cache.get(key);
		const value = known?.stamp === stamp ? known.value : find();
		cache.set(key, {
			stamp,
			value
		});
		return value;
	};
}
/** Deno refuses even a look into /proc, /sys and /dev, unless it was given every permission. */
function exists(path) {
	try {
		return existsSync(path);
	} catch {
		return false;
	}
}
/** Gives the nearest folder, from a given one upward, that passes a test. */
function upward(test) {
	const find = memoized((folder) => {
		if (test(folder)) return folder;
		const parent = posix.dirname(folder);
		return parent === folder || parent === "." ? void 0 : find(parent);
	});
	return find;
}
/** A folder and those above it, as far as `top`. None if it lies elsewhere. */
const foldersUp = (top, folder) => within(top, folder) ? [folder, ...within(folder, top) ? [] : foldersUp(top, posix.dirname(folder))] : [];
/** The files of a folder whose names match. */
const matching = (folder, names) => namesIn(folder).filter((name) => names.test(name));

// src/plugins/ecosystems/caches.ts
/** Matches a path up to the end of the first of these names in it. */
const upTo = (names) => new RegExp(`^(?:.*?/)??(?:${names.flatMap((name) => name?.source ?? []).join("|")})(?=/|$)`);
/** The names of the caches that hide reads, and of those that do not. */
const cacheNames = (ecosystems) => [upTo(ecosystems.map(({ caches }) => caches?.["set aside"])), upTo(ecosystems.flatMap(({ caches, litterFolders }) => [caches?.kept, litterFolders]))];
/** Gives the outermost cache that holds a path: one that an ecosystem knows, or a folder with a `CACHEDIR.TAG`. */
function cacheFinder(ecosystems, [hiding, kept], isInstalled, { root, tree, touched }) {
	const tracked = once(() => tree.tracked());
	const parents = /* @__PURE__ */ new Set();
	for (const path of touched ?? []) for (let at = parentOf(path); !parents.has(at); at = parentOf(at)) parents.add(at);
	function byName(path) {
		const hidden = hiding.exec(path)?.[0];
		const found = hidden ?? kept.exec(path)?.[0];
		return found !== void 0 && tree.litter(found === path ? `${path}/` : path) ? {
			path: found,
			hidesReads: hidden !== void 0
		} : void 0;
	}
	const around = memoized((folder) => {
		if (folder === ".") return void 0;
		const outer = around(parentOf(folder)) ?? byName(folder);
		if (outer) return outer;
		if (isInstalled(`${root}/${folder}/x`)) return "none";
		const has = memoized((name) => existsSync(posix.join(root, folder, name)));
		const isUsed = (path) => !touched || touched.has(path) || parents.has(path);
		const suspect = {
			name: posix.basename(folder),
			has,
			used: (...names) => names.some((name) => has(name) && isUsed(posix.join(folder, name)))
		};
		const treatment = ecosystems.map((each) => each.cacheAt?.(suspect)).find(Boolean) ?? (has("CACHEDIR.TAG") && "set aside");
		if (!treatment || treatment === "none") return treatment || void 0;
		return !tree.ignored(`${folder}/`) && tracked().some((path) => isWithin(folder, path)) ? void 0 : {
			path: folder,
			hidesReads: treatment === "set aside"
		};
	});
	return (path) => {
		const found = around(!touched || parents.has(path) ? path : parentOf(path));
		return found === void 0 || found === "none" ? byName(path) : found;
	};
}

// src/plugins/ecosystems/lock-file.ts
/** These throw on the wrong shape: a file that is not understood must not pass for one that lists nothing. */
function table(value = {}) {
	if (typeof value !== "object" || value === null || Array.isArray(value)) throw new Error("not a table");
	return value;
}
function list(value = []) {
	if (!Array.isArray(value)) throw new Error("not a list");
	return value;
}
function word(value = "") {
	if (typeof value !== "string") throw new Error("not text");
	return value;
}
const tables$1 = (value) => Object.entries(table(value)).map(([key, inner]) => [key, table(inner)]);
function known(format, versions) {
	if (!versions.test(String(format))) throw new Error("unknown version of the format");
}
function entry$1(names, version, code, wiring = []) {
	return {
		names,
		version: /^\d[\w.+!-]*$/.test(version) ? version : void 0,
		code: [version, ...code],
		wiring: wiring.map((says) => ({ says }))
	};
}
async function yaml(text) {
	const { parse } = await importFile("../vendor/yaml.mjs");
	return table(parse(text, {
		uniqueKeys: false,
		prettyErrors: false,
		maxAliasCount: 0,
		schema: "failsafe",
		logLevel: "error"
	}));
}
const toml = async (text) => (await importFile("../vendor/smol-toml.mjs")).parse(text);

// src/plugins/ecosystems/cargo.ts
/** The file without an ending may hold just the channel. */
async function toolchain(text) {
	const says = /^\s*[\w.-]+\s*$/.test(text) ? { channel: text.trim() } : table((await toml(text)).toolchain ?? null);
	return [{
		names: ["rust"],
		version: word(says.channel),
		says: [says.channel, says.path]
	}];
}
/** An installed generator, such as wasm-bindgen's, must match the crate of its name. Cargo reads the whole file itself. */
const crates = async (text) => list((await toml(text)).package ?? null).map((each) => {
	const { name, version, source, checksum } = table(each);
	return {
		names: [word(name), word(name).replace(/[-_]cli$/, "")],
		says: [
			version,
			source,
			checksum
		]
	};
});
const cargo = {
	name: "cargo",
	variables: ["CARGO_HOME", "RUSTUP_HOME"],
	tools: [{
		name: "rust",
		programs: ["rustc", "cargo"]
	}],
	pins: [{
		files: ["rust-toolchain.toml", "rust-toolchain"],
		only: "rust",
		read: toolchain
	}, {
		files: ["Cargo.lock"],
		read: crates,
		isOfDependencies: true
	}],
	cacheAt: ({ has, used }) => has(".rustc_info.json") ? used(".rustc_info.json") ? "kept" : "none" : void 0
};

// src/plugins/ecosystems/cmake.ts
const cmake = {
	name: "cmake",
	tools: [{ name: "cmake" }],
	caches: { kept: /CMakeFiles|CMakeCache\.txt|cmake_install\.cmake/ },
	cacheAt({ has, used }) {
		if (!has("CMakeCache.txt") || has("CMakeLists.txt")) return void 0;
		return used("CMakeFiles", "build.ninja") ? "kept" : "none";
	}
};

// src/plugins/ecosystems/cog.ts
const cog = {
	name: "cog",
	/** `cog -r` rewrites the files that it is given, and skips the writing where nothing would change. */
	interpret({ read, written }, argv) {
		const line = argv.join(" ");
		if (!/\bcog(?:app)? (?:.* )?-\w*r/.test(line)) return;
		for (const path of read.keys()) if (line.includes(basename(path)) && lstat(path)?.isFile() && readFileSync(path).includes("[[[cog")) written.add(path);
	}
};

// src/plugins/ecosystems/conda.ts
/** A clone has no environment to tell that `r-vegan` installs vegan, and `matplotlib-base` matplotlib. */
const namesOf$1 = (name) => [name, name.replace(/^(?:r|bioconductor|py|python)-(?!base$)|-(?:base|python|core|nocgo|cgo)$/g, "")];
function requirement(spec) {
	const [, name, rest = ""] = /^(?:[\w/.-]+::)?([a-z\d_][\w.-]*)\s*((?:[[=<>!~;@\d].*)?)$/i.exec(spec.trim()) ?? [];
	const version = /^(?:==?\s*)?(\d[\w.]*?)(?:\.?\*)?(?:[= ]\S+)?$/.exec(rest)?.[1];
	return {
		names: name ? namesOf$1(name) : [],
		version,
		says: spec.replace(/\s/g, "")
	};
}
async function environment(text) {
	const { dependencies, channels, variables } = await yaml(text);
	const specs = list(dependencies ?? null).flatMap((each) => typeof each === "string" ? each : list(table(each).pip));
	return [{
		names: [],
		says: [channels, variables]
	}, ...specs.map((spec) => requirement(word(spec)))];
}
/** Each environment lists the addresses of its packages, and those hold the name, version and build. */
async function pixi(text) {
	const lock = await yaml(text);
	known(lock.version, /^[4-7]$/);
	const addressOf = (found) => word(found.conda ?? found.pypi ?? found.url ?? found.path);
	const details = new Map(list(lock.packages).map((each) => [addressOf(table(each)), table(each)]));
	return tables$1(lock.environments ?? null).flatMap(([name, { packages }]) => Object.values(table(packages)).flatMap((listed) => list(listed).map((each) => {
		const address = addressOf(table(each));
		const found = details.get(address);
		const [, called, version] = /([^/]+)-([^/-]+)-[^/-]+\.(?:conda|tar\.bz2)$/.exec(address) ?? [];
		return {
			names: namesOf$1(word(found?.name ?? called ?? null)),
			version: word(found?.version ?? version),
			says: [
				name,
				posix.basename(address),
				found?.sha256
			]
		};
	})));
}
const owners = whileSame();
/** An environment has a list of the files of each package. Those of programs and of libraries' metadata are enough. */
function ownersOf(absolute) {
	const prefix = upward((folder) => exists(`${folder}/conda-meta`))(posix.dirname(absolute));
	if (prefix === void 0) return [];
	const meta = `${prefix}/conda-meta`;
	const owner = owners(meta, stampOf(lstat(meta)), () => {
		const found = /* @__PURE__ */ new Map();
		for (const file of matching(meta, /\.json$/)) for (const [, path = ""] of textOf$1(`${meta}/${file}`)?.matchAll(/"(bin\/[^"/]+|[^"\s]+?-packages\/[^"/]+)["/]/g) ?? []) found.set(path, file.replace(/-[^-]+-[^-]+$/, ""));
		return found;
	}).get(absolute.slice(prefix.length + 1).replace(/(-packages\/[^/]+)\/.*/, "$1"));
	return owner === void 0 ? [] : namesOf$1(owner);
}
const conda = {
	name: "conda",
	variables: ["CONDA_PREFIX"],
	pins: [{
		files: ["environment.yml", "environment.yaml"],
		read: environment,
		hasLibraries: true,
		ownersOf
	}, {
		files: ["pixi.lock"],
		read: pixi,
		hasLibraries: true,
		ownersOf
	}]
};

// src/plugins/ecosystems/generated.ts
const MARK = /^\W{1,8}.{0,200}(?:\bgenerated (?:by|from|with|file)\b|@generated\b|\bauto-?generated\b|\bdo not (?:edit|modify)\b)/im;
/** A licence may stand before the mark. */
const START_BYTES = 2e3;
/** Whether a comment near the start of a file says that a program made it. */
const isGenerated = (absolute) => ifReadable(() => MARK.test(headOf(absolute, START_BYTES).toString("latin1"))) ?? false;

// src/plugins/ecosystems/generators.ts
/** Compilers and generators of which steno knows only how to ask the version. */
const generators = {
	name: "generators",
	variables: ["JAVA_HOME", "LD_LIBRARY_PATH"],
	tools: [
		{
			name: "protoc",
			aliases: ["protobuf", "libprotobuf"]
		},
		{
			name: "dot",
			ask: ["-V"],
			aliases: ["graphviz"]
		},
		{
			name: "java",
			ask: ["-version"],
			says: /version "([^"]+)"/,
			aliases: ["openjdk"]
		},
		{
			name: "gcc",
			programs: ["gcc", "g++"],
			ask: ["-dumpfullversion", "-dumpversion"]
		},
		{
			name: "clang",
			programs: ["clang", "clang++"]
		},
		{
			name: "sqlc",
			ask: ["version"]
		},
		...[
			"buf",
			"flatc",
			"bison",
			"flex",
			"swig",
			"pandoc",
			"doxygen",
			"ruby",
			"julia"
		].map((name) => ({ name }))
	]
};

// src/plugins/ecosystems/pin-file.ts
/** The words of each line that has any, less comments. */
function linesOf(text, comment = /#.*/) {
	if (/\0|^(?:<{7}|={7}|>{7})/m.test(text)) throw new Error("not a list of versions");
	return text.split("\n").map((line) => line.replace(comment, "").trim()).filter(Boolean).map((line) => line.split(/\s+/));
}
/** Files that hold nothing but the version of one tool. */
const versionFile = (only, ...files) => ({
	files,
	only,
	read: (text) => [{
		names: [only],
		version: linesOf(text)[0]?.[0],
		says: linesOf(text)
	}]
});

// src/plugins/ecosystems/go.ts
/** A module is called by its path, by the end of that, and by the end of each `tool` line that lies in it. */
function modules(text) {
	const lines = [];
	let block = [];
	for (const words of linesOf(text.replaceAll("\"", "").replace(/\(/g, " ("), /\/\/.*/)) if (words.at(-1) === "(" || words[0] === ")") block = words.slice(0, -1);
	else lines.push([...block, ...words]);
	const endOf = (path) => path.replace(/\/v\d+$/, "").replace(/.*\//, "");
	const tools = lines.flatMap(([verb, path = ""]) => verb === "tool" ? path : []);
	return lines.flatMap((says) => {
		const [verb = "", path = ""] = says;
		if (verb === "go" || verb === "toolchain") return [{
			names: ["go"],
			says
		}];
		const own = tools.filter((tool) => `${tool}/`.startsWith(`${path}/`));
		return /^(?:require|replace)$/.test(verb) ? [{
			names: [path, ...[path, ...own].map(endOf)],
			says
		}] : [];
	});
}
/** A program that Go built holds the path of its module, in the text that `go version -m` prints. */
function moduleOf(absolute) {
	const bytes = ifReadable(() => readFileSync(absolute));
	for (let at = bytes?.indexOf("\nmod	") ?? -1; bytes && at >= 0; at = bytes.indexOf("\nmod	", at + 1)) {
		const path = /^\nmod\t([\w.~/-]+)\t[v(]/.exec(bytes.toString("latin1", at, at + 300))?.[1];
		if (path) return [path];
	}
	return [];
}
const go = {
	name: "go",
	state: /\/go\/telemetry\//,
	variables: ["GOPATH"],
	tools: [{
		name: "go",
		ask: ["version"],
		aliases: ["golang"]
	}],
	pins: [{
		files: ["go.mod"],
		read: modules,
		ownersOf: moduleOf,
		isOfDependencies: true
	}],
	cacheAt: ({ has }) => has("trim.txt") && has("README") && has("ff") ? "kept" : void 0
};

// src/plugins/ecosystems/gradle.ts
const SCRIPTS = [
	"build.gradle",
	"build.gradle.kts",
	"settings.gradle",
	"settings.gradle.kts"
];
const gradle = {
	name: "gradle",
	cacheAt({ name, used }) {
		if (name !== ".gradle" && name !== "build") return void 0;
		return used(...SCRIPTS.map((script) => `../${script}`)) ? name === "build" ? "kept" : "set aside" : void 0;
	},
	bypass: ({ GRADLE_OPTS = "" }) => ({ GRADLE_OPTS: `${GRADLE_OPTS} -Dorg.gradle.daemon=false -Dorg.gradle.caching=false`.trim() })
};

// src/plugins/ecosystems/javascript.ts
/** Splits `@scope/name@rest`. */
function split(spec) {
	const at = spec.indexOf("@", 1);
	return at < 0 ? [spec, ""] : [spec.slice(0, at), spec.slice(at + 1)];
}
/** An address counts only where no hash or registry's version says which code it holds. */
function origin(address, integrity) {
	const url = word(address);
	if (!/^https?:/.test(url) || url.includes(".git#")) return [url, word(integrity)];
	return [integrity ? "" : url.slice(url.lastIndexOf("/-/") + 1), word(integrity)];
}
/** Where a version such as `file:gen` or `link:../gen` leads. Yarn adds a hash, and the workspace that it is relative to. */
function local(spec) {
	const [, how, path = ""] = /^(file:|link:|portal:|workspace:|(?=\.\.?\/))([^#]*?)(?:#|::|$)/.exec(spec) ?? [];
	const from = /locator=[^&]*workspace%3A([^&]*)/.exec(spec)?.[1] ?? ".";
	const place = posix.isAbsolute(path) ? path : posix.join(decodeURIComponent(from), path);
	return how === void 0 ? {} : how === "file:" || how === "" ? { source: place } : { link: place };
}
function npm(text) {
	const lock = table(JSON.parse(text));
	known(lock.lockfileVersion, /^[123]$/);
	const nested = (within, dependencies) => tables$1(dependencies).flatMap(([folder, found]) => {
		const place = `${within}node_modules/${folder}`;
		const [name, version] = word(found.version).startsWith("npm:") ? split(word(found.version).slice(4)) : [];
		return [[place, name ? {
			...found,
			name,
			version
		} : found], ...nested(`${place}/`, found.dependencies)];
	});
	return { entries: (lock.lockfileVersion === 1 ? nested("", lock.dependencies) : tables$1(lock.packages ?? null)).flatMap(([place, { name, version, resolved, integrity, patched, link }]) => {
		const folder = place.split("node_modules/").slice(1).at(-1);
		const code = [...origin(resolved, integrity), patched];
		const from = link ? { link: word(resolved) } : local(word(resolved ?? version));
		return folder ? [{
			...entry$1([word(name ?? folder), folder], word(version), code, [place]),
			...from
		}] : [];
	}) };
}
async function bun(text) {
	const { parse } = await importFile("../vendor/jsonc-parser/lib/esm/main.mjs");
	const errors = [];
	const lock = table(parse(text, errors, { allowTrailingComma: true }));
	if (errors.length) throw new Error("not JSON");
	known(lock.lockfileVersion, /^[012]$/);
	return { entries: Object.entries(table(lock.packages)).map(([place, value]) => {
		const [spec, ...rest] = list(value);
		const [name, version] = split(word(spec));
		const folder = place.split("/").slice(place.split("/").at(-2)?.startsWith("@") ? -2 : -1);
		const patch = word(table(lock.patchedDependencies)[word(spec)]) || void 0;
		const hashes = rest.slice(rest.findIndex((part) => typeof part === "object") + 1);
		return {
			...entry$1([name, folder.join("/")], version, [hashes, patch], [place]),
			patch,
			...local(version)
		};
	}) };
}
async function pnpm(text) {
	const lock = await yaml(text.replace(/^---.*?\n--- *\n/s, ""));
	known(lock.lockfileVersion, /^(6\.[01]|9\.0)$/);
	const packages = table(lock.packages);
	const snapshots = tables$1(lock.snapshots ?? packages);
	const trimmed = (key, named) => key.split(/[()]/).filter((part, at) => !at || part && (!part.includes("@") || named.has(split(part)[0])));
	const byKey = /* @__PURE__ */ new Map();
	for (const [key] of snapshots) {
		const [id = "", suffix] = key.split(/[()]/);
		const found = table(packages[key] ?? packages[id] ?? null);
		const [name, version] = split(id.replace(/^\//, ""));
		const { tarball, integrity, ...source } = table(found.resolution);
		const code = [
			...origin(tarball, integrity),
			source,
			suffix?.startsWith("patch_hash=") ? suffix : ""
		];
		const from = source.directory ? { source: word(source.directory) } : local(word(tarball));
		byKey.set(key, {
			...entry$1([word(found.name ?? name)], word(found.version ?? version), code),
			...from
		});
	}
	const entries = [...byKey.values()];
	for (const [from, found] of [...tables$1(lock.importers ?? { ".": lock }), ...snapshots]) for (const group of [
		found.dependencies,
		found.devDependencies,
		found.optionalDependencies
	]) for (const [name, wanted] of Object.entries(table(group))) {
		const to = word(typeof wanted === "string" ? wanted : table(wanted).version);
		const linked = to.startsWith("link:") ? {
			...entry$1([], to, []),
			link: posix.join(from, to.slice(5))
		} : void 0;
		const target = linked ?? byKey.get(`${name}@${to}`) ?? byKey.get(`/${name}@${to}`) ?? byKey.get(to);
		if (!target) throw new Error("a dependency has no entry");
		if (linked) entries.push(linked);
		target.names.push(name);
		const by = typeof wanted === "string" ? byKey.get(from) : void 0;
		target.wiring.push({
			by,
			says: (named) => [
				trimmed(from, named),
				name,
				trimmed(to, named)
			]
		});
	}
	return { entries };
}
async function yarn(text) {
	if (/^# yarn lockfile v1 *$/m.test(text)) return classic(text);
	const { __metadata, ...lock } = await yaml(text);
	known(table(__metadata).version, /^([4-9]|10)$/);
	const entries = [];
	const byRange = /* @__PURE__ */ new Map();
	const asked = [];
	for (const [key, found] of tables$1(lock)) {
		const ranges = key.split(", ");
		const [name, source] = split(word(found.resolution ?? null).replace(/(::|%3A%3A)__archiveUrl[^#]*/, ""));
		const names = [name, ...ranges.map((range) => split(range)[0])];
		const linked = found.linkType === "soft";
		const made = entry$1(names, linked ? "" : word(found.version), [source, found.checksum], linked ? [] : ranges);
		entries.push(Object.assign(made, local(source)));
		for (const range of ranges) byRange.set(range, made);
		if (linked) for (const pair of Object.entries(table(found.dependencies))) asked.push([source, pair.join("@")]);
	}
	for (const [workspace, range] of asked) (byRange.get(range) ?? byRange.get(split(range).join("@npm:")))?.wiring.push({ says: [workspace, range] });
	return { entries };
}
function classic(text) {
	const blocks = [];
	for (const whole of text.replaceAll("\"", "").split("\n")) {
		const line = whole.trimEnd();
		const [, key, value = ""] = /^ {2}(\w+)(?:[ :](.*))?$/.exec(line) ?? [];
		const block = blocks.at(-1);
		if (key && block) block.fields.set(key, value);
		else if (/^[^\s#].*:$/.test(line)) blocks.push({
			ranges: line.slice(0, -1).split(", "),
			fields: /* @__PURE__ */ new Map()
		});
		else if (!/^(#| {4}|\s*$)/.test(line)) throw new Error("not a line of yarn.lock");
	}
	return { entries: blocks.map(({ ranges, fields }) => {
		const names = ranges.map(split).flatMap(([name, to]) => [/^npm:/.test(to) ? split(to.slice(4))[0] : name, name]);
		const code = origin(fields.get("resolved"), fields.get("integrity"));
		const from = local(split(ranges[0] ?? "")[1]);
		const place = fields.has("resolved") ? [] : Object.values(from);
		return {
			...entry$1(names, from.link ? "" : word(fields.get("version") ?? null), [...code, ...place], ranges),
			...from
		};
	}) };
}
const PLACES = /node_modules|\.pnpm-store|\.?yarn\/(?:berry\/)?(?:cache|unplugged|__virtual__|install-state\.gz)|\.pnp\.(?:c?js|loader\.mjs|data\.json)/;
const IN_PLACE = new RegExp(`/(?:${PLACES.source})(?=/|$)`);
/** What lies among packages and is no code: the managers' notes and launchers, and caches. */
const STATE = /\/node_modules(?:\/\.(?:bin|cache|pnpm\/lock\.yaml)\b.*|\/[.@][^/]*)?$|\/\.pnpm-store\//;
const YARN_ZIP = /\/([^/]+?)-(?:npm-(\d+\.\d+\.\d+[^/]*)|[a-z]+)-[\da-f]{10}(?:-\w+)?\.zip(?:\/|$)/;
const READERS = {
	"package-lock.json": npm,
	"npm-shrinkwrap.json": npm,
	"pnpm-lock.yaml": pnpm,
	"yarn.lock": yarn,
	"bun.lock": bun
};
function manifest(folder) {
	const text = textOf$1(`${folder}/package.json`);
	try {
		return { ...JSON.parse(text?.trim() ?? "{}") };
	} catch {
		return {};
	}
}
const finder$2 = (root) => {
	const [manifestOf, realOf] = [memoized(manifest), memoized(real)];
	function inModules(path, home) {
		let found;
		let folder = "";
		for (const match of path.matchAll(/\/node_modules\/((?:@[^/]+\/)?[^/.@][^/]*|\.store\/[^/]+\/package(?=\/))/g)) {
			const outer = found && manifestOf(folder);
			if (outer && (match.index > folder.length || outer.bundleDependencies || outer.bundledDependencies)) break;
			folder = path.slice(0, match.index + match[0].length);
			const { name, version } = manifestOf(folder);
			const called = match[1]?.startsWith(".") ? name : match[1];
			const managed = /\/v\d+\/links\/|\/install\/cache\/links\//.test(home);
			found = {
				name: String(called ?? ""),
				version: version?.toString(),
				home,
				managed,
				folder
			};
		}
		if (!found) return STATE.test(path) ? void 0 : {
			name: "",
			version: void 0,
			home,
			managed: false
		};
		const target = realOf(folder);
		return target && !IN_PLACE.test(within(root, target) ? target.slice(root.length) : target) ? {
			...found,
			version: void 0,
			link: target
		} : target ? found : void 0;
	}
	return (path, place, home) => {
		if (/node_modules|unplugged|pnpm-store/.test(place)) return inModules(path, home);
		const [, name = "", version] = YARN_ZIP.exec(path.slice(path.lastIndexOf("/cache/"))) ?? [];
		return name || /\.(zip|c?js)$/.test(path) ? {
			name,
			version,
			home,
			managed: name !== ""
		} : void 0;
	};
};
const NAMED$1 = /^(.*?)\/node_modules(?:\/(@[^/]+))?(?:\/([^/.@][^/]*)(\/.*)?)?$/;
/** A resolver tries a name with each of these before it tries the folder. */
const TRIED = /(?:\.d)?\.(?:[cm]?[jt]sx?|json|node|css|wasm)$/;
function sought({ missed, checked, read, listings }) {
	const named = (path) => {
		const [, home, scope, name, rest = ""] = NAMED$1.exec(slashed(path)) ?? [];
		const whole = [scope, name].filter(Boolean).join("/");
		const folder = path.slice(0, path.length - rest.length);
		return home === void 0 ? [] : [{
			name: whole,
			home,
			path: folder,
			isWhole: name !== void 0
		}];
	};
	const among = (paths) => paths.filter((path) => path.includes("node_modules")).flatMap(named);
	const lacking = among([...missed]).filter(({ name }) => name !== "package.json");
	const found = new Set(among([...checked, ...read.keys()]).map(({ name }) => name));
	const asked = /* @__PURE__ */ new Set([...found, ...lacking.map(({ name }) => name)]);
	const isTried = (name) => TRIED.test(name) && asked.has(name.replace(TRIED, ""));
	const every = (name) => name ? `${name}/*` : "*";
	return [...lacking.filter(({ name }) => !name || !found.has(name) && !isTried(name)).map((each) => each.isWhole || !each.name ? each : {
		...each,
		name: every(each.name)
	}), ...among(listings.map(({ folder }) => folder)).flatMap((each) => each.isWhole ? [] : {
		...each,
		name: every(each.name)
	})];
}
const VERSIONED = [
	"dependencies",
	"devDependencies",
	"optionalDependencies",
	"peerDependencies"
];
/** A package.json without the versions that it asks for, which the lock file answers for, and those versions. */
function splitManifest(text) {
	try {
		const fields = JSON.parse(withoutBom(text));
		const rest = Object.entries(fields).filter(([key]) => !VERSIONED.includes(key));
		return {
			rest: JSON.stringify(rest),
			versions: VERSIONED.flatMap((key) => Object.values(fields[key] ?? {}).map(String))
		};
	} catch {
		return;
	}
}
const javascript = {
	name: "javascript",
	caches: { "set aside": /node_modules\/\.cache\/[^/]+/ },
	state: /\/(?:\.npm|tsx-\d+|jest_\w+|\.nvm\/alias)\/|\/\.?npmrc$/,
	variables: ["NODE_PATH"],
	tools: [
		{
			name: "node",
			programs: ["node", "nodejs"],
			aliases: ["nodejs"]
		},
		{ name: "bun" },
		{ name: "deno" }
	],
	pins: [versionFile("node", ".nvmrc", ".node-version")],
	manifest: {
		name: "package.json",
		split: splitManifest,
		local: /^(?:file:|link:|portal:|\.)/,
		countsWholeWith: "yarn.lock"
	},
	packages: {
		places: PLACES,
		finder: finder$2,
		sought,
		copies: { "pnpm-lock.yaml": "node_modules/.pnpm/lock.yaml" },
		patcher: {
			name: "patch-package",
			folder: "patches",
			ending: ".patch",
			isFor: (file, name) => `++${file}`.includes(`++${name.replace("/", "+")}+`)
		},
		reader: (name) => name === "lock.yaml" ? pnpm : own(READERS, name),
		locksIn(folder) {
			const names = namesIn(folder);
			return names.filter((name) => own(READERS, name) || name === "bun.lockb" && !names.includes("bun.lock"));
		},
		scope({ home, managed }, { root, top, started }) {
			if (within(root, home) || within(top, home) && within(home, root)) return {
				look: "beside",
				isOurs: true
			};
			const isOurs = managed || started.some((folder) => real(`${folder}/node_modules`) === `${home}/node_modules`);
			return isOurs || within(home, root) ? {
				look: "either",
				isOurs
			} : void 0;
		}
	}
};

// src/plugins/ecosystems/knitr.ts
const knitr = {
	name: "knitr",
	caches: {
		"set aside": /[^/]+_[0-9a-f?]{32}\.(?:RData|rdb|rdx)/,
		kept: /__(?:packages|objects|globals)/
	}
};

// src/plugins/ecosystems/make.ts
const make = {
	name: "make",
	tools: [{
		name: "make",
		programs: ["make", "gmake"]
	}],
	listsBeside: /(?:^|\/)(?:GNUm|[Mm])akefile$/,
	adviceOn: (argv) => /(?:^|[\s/])g?make\b/.test(argv.join(" ")) ? "make leaves a target that is up to date alone. Name it, and steno has it made afresh: steno run -o TARGET -- make" : void 0
};

// src/plugins/ecosystems/maven.ts
const maven = {
	name: "maven",
	cacheAt: ({ name, used }) => name === "target" && used("../pom.xml") ? "set aside" : void 0
};

// src/plugins/ecosystems/nx.ts
const nx = {
	name: "nx",
	caches: { kept: /\.nx\/(?:cache|workspace-data)/ },
	bypass: () => ({
		NX_SKIP_NX_CACHE: "true",
		NX_CACHE_PROJECT_GRAPH: "false",
		NX_DAEMON: "false"
	})
};

// src/plugins/ecosystems/python.ts
/** PEP 503. */
const spell = (name) => name.toLowerCase().replace(/[-_.]+/g, "-");
const hashes = (files) => files.map((file) => table(file)).map(({ hash, url, path, file }) => word(hash ?? url ?? path ?? file).replace(/^.*\//s, "")).sort();
async function uv(text) {
	const lock = await toml(text);
	known(lock.version, /^1$/);
	const byVersion = /* @__PURE__ */ new Map();
	const packages = list(lock.package).map((value) => {
		const found = table(value);
		const { registry, ...source } = table(found.source);
		const own = Boolean(source.virtual ?? source.editable);
		const files = hashes([...list(found.wheels), ...found.sdist ? [found.sdist] : []]);
		const name = spell(word(found.name ?? null));
		const made = entry$1([name], own ? "" : word(found.version), [source, files], list(found["resolution-markers"]));
		const key = `${name} ${found.version}`;
		byVersion.set(key, [...(byVersion.get(key) ?? []).slice(-20), made]);
		return {
			found,
			made,
			by: own ? void 0 : made
		};
	});
	for (const { found, by } of packages) {
		const groups = ["optional-dependencies", "dev-dependencies"].flatMap((key) => Object.entries(table(found[key])));
		for (const [group, wanted] of [["", found.dependencies], ...groups]) for (const { name, version, marker, source } of list(wanted).map((value) => table(value))) {
			const targets = byVersion.get(`${name} ${version}`) ?? [];
			const says = [
				found.name,
				by?.version,
				group,
				marker,
				targets.length > 1 ? source : ""
			];
			for (const target of targets) target.wiring.push({
				by,
				says
			});
		}
	}
	return {
		entries: packages.map(({ made }) => made),
		spell
	};
}
async function poetry(text) {
	const lock = await toml(text);
	const metadata = table(lock.metadata);
	known(metadata["lock-version"], /^(1\.[01]|2\.[01])$/);
	const oldFiles = new Map(Object.entries(table(metadata.files)).map(([name, files]) => [spell(name), files]));
	return {
		entries: list(lock.package).map((value) => {
			const found = table(value);
			const name = spell(word(found.name ?? null));
			const code = [table(found.source).type === "legacy" ? {} : table(found.source), hashes(list(found.files ?? oldFiles.get(name)))];
			return entry$1([name], word(found.version), code, [[found.markers, found["python-versions"]]]);
		}),
		spell
	};
}
/** Whether a version meets clauses such as `>=2,<3`, going by its release numbers. What those cannot tell passes. */
function meets(clauses, version) {
	const have = /^\d+(?:\.\d+)*(?=\+|$)/.exec(version)?.[0].split(".").map(Number);
	return clauses.split(",").every((clause) => {
		const [, sign, numbers, star] = /^([<>]=?|[=!~]=)(\d+(?:\.\d+)*)(\.\*)?$/.exec(clause) ?? [];
		const want = numbers?.split(".").map(Number);
		if (!have || !want) return true;
		const orderUpTo = (length) => Array.from({ length }, (_, at) => (have[at] ?? 0) - (want[at] ?? 0)).find(Boolean) ?? 0;
		const order = orderUpTo(star ? want.length : Math.max(have.length, want.length));
		if (sign === "~=") return order >= 0 && orderUpTo(want.length - 1) === 0;
		return sign === "!=" ? order !== 0 : sign?.includes(order < 0 ? "<" : order > 0 ? ">" : "=") ?? true;
	});
}
function requirements(text) {
	if (/\0|^(<{7}|={7}|>{7})/m.test(text)) throw new Error("not a list of requirements");
	const lock = {
		entries: [],
		shared: [],
		includes: [],
		spell
	};
	const lines = text.split("\n").map((line) => line.trimStart().startsWith("#") ? " " : line);
	for (const whole of lines.join("\n").replaceAll("\\\n", "").split("\n")) {
		const line = (whole.split(/\s#/, 1)[0] ?? "").replace(/\s+/g, " ").trim();
		const [wanted = "", ...options] = line.replaceAll("--hash ", "--hash=").split(/ (?=--)/);
		const [, name, rest = ""] = /^([a-z\d][\w.-]*) ?((?:[[(<>=!~;@].*)?)$/i.exec(wanted) ?? [];
		const egg = /[#&]egg=([\w.-]+)/.exec(line)?.[1];
		const included = /^(?:-[rc] ?|--(?:requirement|constraint)[ =])(.+)/.exec(line)?.[1];
		if (included) lock.includes.push(included.replace(/["']/g, ""));
		if (name && !/\.(whl|zip|tar\.gz)$/.test(name)) {
			const spec = rest.replaceAll(" ", "").replaceAll("\"", "'");
			const version = /^(?:\[[^\]]*\])?===?([^;]*)/.exec(spec)?.[1] ?? "";
			const range = /^(?:\[[^\]]*\])?\(?([^;@)]*)/.exec(spec)?.[1] ?? "";
			const allows = range === "" ? void 0 : (installed) => meets(range, installed);
			lock.entries.push({
				...entry$1([spell(name)], version, [spec, options.sort()]),
				allows
			});
		} else if (egg) lock.entries.push(entry$1([spell(egg)], "", [line]));
		else if (line) lock.shared.push(line);
	}
	return lock;
}
const AT_START = /^(_virtualenv|_distutils_hack|distutils-precedence|(site|user)customize|__pycache__)\b/;
const BYTECODE = /(?<=^|[/\\])__pycache__[/\\]([^/\\.]+)\.[^/\\]*\.pyc$/;
/** Gives the virtual environment that holds a folder. */
const environments = () => upward((folder) => {
	const has = (name) => exists(`${folder}/${name}`);
	return has("pyvenv.cfg") && ![
		".git",
		".steno",
		"pyproject.toml",
		"requirements.txt"
	].some(has);
});
/** The distribution that each file of a site-packages folder belongs to. */
function distributions(site, managed) {
	const owners = /* @__PURE__ */ new Map();
	for (const folder of namesIn(site)) {
		const [, name, version] = /^(.+?)(?:-(\d[^-]*)(?:-py.*)?)?\.(?:dist|egg)-info$/.exec(folder) ?? [];
		if (!name) continue;
		const lines = (file) => textOf$1(`${site}/${folder}/${file}`)?.split(/\r?\n/) ?? [];
		const origin = lines("direct_url.json").join("");
		const url = origin.includes("\"vcs_info\"") ? void 0 : /"url":\s*"(file:[^"]*)"/.exec(origin)?.[1];
		const from = url && ifReadable(() => slashed(fileURLToPath(url)));
		const owner = {
			name: spell(name),
			version,
			home: site,
			managed,
			folder: site
		};
		Object.assign(owner, /"editable":\s*true/.test(origin) ? {
			link: from ?? site,
			version: void 0
		} : { source: from });
		const files = lines("RECORD").map((row) => /^"(.*?)",/.exec(row)?.[1] ?? row.split(",")[0] ?? "");
		for (const file of [
			...files,
			`${folder}/METADATA`,
			`${folder}/PKG-INFO`
		]) if (file) owners.set(posix.join(site, file.replaceAll("\\", "/")), owner);
		for (const module of lines("top_level.txt")) if (module) owners.set(module, owner);
	}
	return owners;
}
const knownOwners = whileSame();
const finder$1 = () => {
	const environmentOf = environments();
	const ownersIn = memoized((site) => knownOwners(site, stampOf(lstat(site)), () => distributions(site, environmentOf(site) !== void 0)));
	const sitesOf = memoized((environment) => ["Lib", ...namesIn(`${environment}/lib`).map((version) => `lib/${version}`)].map((lib) => `${environment}/${lib}/site-packages`));
	function inSite(path, site) {
		const inner = path.slice(site.length + 1);
		if (/^[^/]+-info(\/|$)/.test(inner) && !/\/(METADATA|PKG-INFO)$/.test(inner)) return void 0;
		const source = inner.replace(/(^|\/)__pycache__\/([^/.]+)\.[^/]*$/, "$1$2.py");
		if (!source || AT_START.test(source)) return void 0;
		const owner = ownersIn(site).get(`${site}/${source}`);
		if (owner !== void 0 || !present(() => statSync(path).isFile())) return owner;
		const module = source.split(/[/.]/)[0] ?? "";
		const managed = environmentOf(site) !== void 0;
		const stray = {
			name: spell(module),
			version: void 0,
			home: site,
			managed
		};
		return ownersIn(site).get(module) ?? (module ? stray : void 0);
	}
	return (path, place, home) => {
		if (place) return inSite(path, `${home}/${place}`);
		const environment = environmentOf(posix.dirname(path));
		return (environment ? sitesOf(environment) : []).map((site) => ownersIn(site).get(path)).find(Boolean);
	};
};
const isPython = (argv, { read, written }) => /python|\.py\b|\b(?:uv|poetry) run\b/.test(argv.join(" ")) || [...read.keys(), ...written].some((path) => /\.pyc?$/.test(path));
function interpret(trace, argv) {
	const hasStarted = once(() => [...trace.read.keys(), ...trace.checked].some((path) => path.includes("/encodings/")));
	trace.listings = trace.listings.filter(({ folder, asks = 0, next = "/exit" }) => {
		const isImport = asks >= 3 && !trace.searched.has(folder) && hasStarted() && (next === folder || /\.(?:pyc?|so)$|\/[^./]+$|\/python[\d.]+(?:\.zip)?$|-packages$/.test(next));
		if (isImport) trace.searched.set(folder, "python");
		return !isImport;
	});
	const unowned = new Set(trace.listings.filter(({ by }) => !by).map(({ folder }) => folder));
	const mayHaveSearched = unowned.size > 0 && isPython(argv, trace);
	for (const [path, at] of [...trace.read]) {
		const source = trace.written.has(path) ? path : path.replace(BYTECODE, "$1.py");
		if (source !== path) trace.read.set(source, at);
		if (mayHaveSearched && source.endsWith(".py") && unowned.has(dirname(source))) trace.searched.set(dirname(source), "python");
	}
}
/** Python trusts its bytecode while a source keeps its size and its second, which a quick edit does. */
function dropBytecode(site, changed) {
	for (const { dir, name } of changed(".py").map(posix.parse)) quietly(() => {
		const folder = locate(site, posix.join(dir, "__pycache__"));
		for (const each of namesIn(folder)) if (each.startsWith(`${name}.`) && each.endsWith(".pyc")) discard(join(folder, each));
	});
}
/** The standard library, from `sys.stdlib_module_names` of Python 3.11, less the names that start with `_`. */
const STANDARD = `abc aifc antigravity argparse array ast asynchat asyncio asyncore atexit audioop base64 bdb binascii bisect builtins
bz2 cProfile calendar cgi cgitb chunk cmath cmd code codecs codeop collections colorsys compileall concurrent
configparser contextlib contextvars copy copyreg crypt csv ctypes curses dataclasses datetime dbm decimal difflib
dis distutils doctest email encodings ensurepip enum errno faulthandler fcntl filecmp fileinput fnmatch fractions
ftplib functools gc genericpath getopt getpass gettext glob graphlib grp gzip hashlib heapq hmac html http idlelib
imaplib imghdr imp importlib inspect io ipaddress itertools json keyword lib2to3 linecache locale logging lzma
mailbox mailcap marshal math mimetypes mmap modulefinder msilib msvcrt multiprocessing netrc nis nntplib nt ntpath
nturl2path numbers opcode operator optparse os ossaudiodev pathlib pdb pickle pickletools pipes pkgutil platform
plistlib poplib posix posixpath pprint profile pstats pty pwd py_compile pyclbr pydoc pydoc_data pyexpat queue
quopri random re readline reprlib resource rlcompleter runpy sched secrets select selectors shelve shlex shutil
signal site smtpd smtplib sndhdr socket socketserver spwd sqlite3 sre_compile sre_constants sre_parse ssl stat
statistics string stringprep struct subprocess sunau symtable sys sysconfig syslog tabnanny tarfile telnetlib
tempfile termios textwrap this threading time timeit tkinter token tokenize tomllib trace traceback tracemalloc tty
turtle turtledemo types typing unicodedata unittest urllib uu uuid venv warnings wave weakref webbrowser winreg
winsound wsgiref xdrlib xml xmlrpc zipapp zipfile zipimport zlib zoneinfo
sitecustomize usercustomize annotationlib compression`;
/**
* Tells which new modules beside a script Python could come to import: one that the step's code mentions, or one that
* would hide a standard module or a package. Code that computes what it imports could import any.
*/
async function importable(tree, step) {
	const code = step.inputs.flatMap((input) => isFold(input) ? filesNamed(tree, input) : pathsIn(input)).filter((path) => /\.py$|(?:^|\/)[^./]+$/.test(path));
	const texts = await Promise.all(code.map(async (path) => (await tree.read(path))?.toString() ?? ""));
	const packages = factsOf(step).flatMap((fact) => fact.type === "packages" && "names" in fact ? String(fact.names) : []);
	const words = new Set([
		STANDARD,
		step.command,
		...texts,
		packages.join(" ").replaceAll("-", "_")
	].join(" ").split(/[^\p{L}\p{N}_]+/u));
	const isComputed = [
		"import_module",
		"__import__",
		"run_module",
		"find_spec"
	].some((word) => words.has(word));
	return (module) => isComputed || module.startsWith("_") || words.has(module);
}
/** The packages that a source imports, going by the names of their modules. */
function importsIn(text) {
	const standard = new Set(STANDARD.split(/\s/));
	return [...text.matchAll(/(?:^|[:;])[ \t]*(?:from +(\w+)[\w.]* +import\b|import +([\w., ]+))/gm)].flatMap(([, from, modules = ""]) => from ?? modules.split(",").map((each) => /\w*/.exec(each.trim())?.[0] ?? "")).filter((name) => /^[a-z]/i.test(name) && !standard.has(name)).map(spell);
}
const REQUIREMENTS = /^(.*[-_.])?requirements.*\.txt$/;
const python = {
	name: "python",
	litterFolders: /__pycache__|\.ipynb_checkpoints|\.(?:pytest|mypy|ruff)_cache/,
	cacheAt: ({ has }) => has("CACHEDIR.TAG") && (has("pyvenv.cfg") || has("conda-meta")) ? "none" : void 0,
	variables: [
		"PYTHONPATH",
		"VIRTUAL_ENV",
		"PYENV_VERSION"
	],
	tools: [{ name: "python" }, { name: "uv" }],
	pins: [versionFile("python", ".python-version")],
	modules: {
		endings: [
			".py",
			".pyd",
			".so"
		],
		importable
	},
	interpret,
	prepare: dropBytecode,
	packages: {
		places: /(?:site|dist)-packages/,
		hidden() {
			const environmentOf = environments();
			return (path) => environmentOf(posix.dirname(path)) !== void 0;
		},
		finder: finder$1,
		imports: {
			ending: ".py",
			namesIn: importsIn
		},
		showsVersions: true,
		reader: (name) => name.endsWith(".txt") ? requirements : own({
			"uv.lock": uv,
			"poetry.lock": poetry
		}, name),
		locksIn: (folder) => [
			...matching(folder, /^(?:uv|poetry)\.lock$/),
			...matching(folder, REQUIREMENTS),
			...matching(`${folder}/requirements`, /\.txt$/).map((name) => `requirements/${name}`)
		],
		scope({ home, managed }, { root, read }) {
			return read.some((one) => one.home === home && /^(poetry|pipenv|pdm|hatch)$/.test(one.name)) && read.some((one) => one.managed && one.home !== home) && !within(root, home) ? void 0 : {
				look: "either",
				isOurs: managed || within(root, home)
			};
		},
		builtIn: ["pip", "setuptools"],
		unseen: (argv, trace) => isPython(argv, trace) ? [
			"uv.lock",
			"poetry.lock",
			"requirements.txt"
		] : []
	}
};

// src/plugins/ecosystems/quarto.ts
/** `_freeze/` is no cache: it is meant to be committed, and a clone renders from it too. R's chunks are knitr's. */
const quarto = {
	name: "quarto",
	tools: [{ name: "quarto" }],
	caches: { "set aside": /\.quarto|\.jupyter_cache/ }
};

// src/plugins/ecosystems/r.ts
const SOURCE = [
	"Source",
	"Hash",
	"Path",
	"RemoteUrl",
	"RemoteUsername",
	"RemoteRepo",
	"RemoteSubdir"
];
function renv(text) {
	return { entries: tables$1(table(JSON.parse(text)).Packages ?? null).map(([name, found]) => {
		const source = found.Source === "Repository" ? [] : SOURCE.map((field) => found[field]);
		const commit = found.RemoteSha === found.Version ? void 0 : found.RemoteSha;
		return entry$1([name], word(found.Version), [commit, source]);
	}) };
}
/** Gives the installed package that holds a folder. R writes this file as it installs one. */
const packageFolders = () => upward((folder) => exists(`${folder}/Meta/package.rds`));
const IN_RENV = /^(.*\/R-(?:\d|devel)[^/]*\/[^/]+\/([^/]+)(?:\/[^/]+\/[\da-f]{32}\/\2)?)\/./;
const finder = () => {
	const folderOf = packageFolders();
	const described = memoized((folder) => textOf$1(`${folder}/DESCRIPTION`) ?? "");
	return (path, place, home) => {
		const folder = place && !place.endsWith("sandbox") ? IN_RENV.exec(path)?.[1] : folderOf(posix.dirname(path));
		if (!folder || /^\/(DESCRIPTION|Meta|Meta\/package\.rds)$/.test(path.slice(folder.length))) return void 0;
		const version = /^Version:\s*(\S+)/m.exec(described(folder))?.[1];
		if (!version || /^Priority:\s*base/m.test(described(folder))) return void 0;
		return {
			name: posix.basename(folder),
			version,
			home: place ? home : posix.dirname(folder),
			managed: place !== ""
		};
	};
};
const r = {
	name: "r",
	litterFolders: /\.Rproj\.user/,
	litterFiles: /\.Rhistory/,
	variables: [
		"R_LIBS",
		"R_LIBS_USER",
		"R_LIBS_SITE"
	],
	tools: [{
		name: "R",
		programs: ["Rscript", "R"],
		aliases: ["r-base", "r-ver"]
	}],
	packages: {
		places: /renv\/(?:library|cache|sandbox|staging)|v5(?=\/(?:[^/]+\/){0,2}R-\d)/,
		hidden() {
			const folderOf = packageFolders();
			return (path) => folderOf(posix.dirname(path)) !== void 0;
		},
		finder,
		imports: {
			ending: ".r",
			namesIn: (text) => [...text.matchAll(/\brequire(?:Namespace)?\(\s*["']?([\w.]+)/g)].map(([, name = ""]) => name)
		},
		showsVersions: true,
		reader: (name) => name === "renv.lock" ? renv : void 0,
		locksIn: (folder) => matching(folder, /^renv\.lock$/),
		scope: ({ home, managed }, { root }) => ({
			look: "either",
			isOurs: managed || within(root, home)
		})
	}
};

// src/plugins/ecosystems/turborepo.ts
const turborepo = {
	name: "turborepo",
	caches: { kept: /\.turbo/ },
	bypass: () => ({
		TURBO_FORCE: "true",
		TURBO_DAEMON: "false"
	})
};

// src/plugins/ecosystems/typescript.ts
const typescript = {
	name: "typescript",
	caches: { "set aside": /[^/]*\.tsbuildinfo/ }
};

// src/plugins/ecosystems/version-managers.ts
/** `aqua:protocolbuffers/protobuf/protoc`, `go:example.com/gen/v2` and `npm:@scope/gen` each name a program. */
const namesOf = (key) => key.replace(/^\w+:|\[.*|\/v\d+$/g, "").split("/").slice(-2).map((part) => part.replace("@", ""));
const asdf = (text) => linesOf(text).map(([name = "", ...versions]) => ({
	names: namesOf(name),
	version: versions[0],
	says: versions
}));
async function mise(text) {
	const { tools, ...rest } = await toml(text);
	return Object.entries(table(tools)).map(([key, wanted]) => {
		const first = Array.isArray(wanted) ? wanted[0] : wanted;
		const { version, exe } = typeof first === "string" ? {
			version: first,
			exe: void 0
		} : table(first);
		const says = [
			key,
			wanted,
			JSON.stringify(wanted).includes("{{") ? rest : ""
		];
		return {
			names: [...namesOf(key), ...exe ? [String(exe)] : []],
			version: version?.toString(),
			says
		};
	});
}
const versionManagers = {
	name: "asdf and mise",
	pins: [{
		files: [".tool-versions"],
		read: asdf,
		managers: ["asdf", "mise"]
	}, {
		files: [
			"mise.toml",
			".mise.toml",
			".config/mise.toml",
			"mise/config.toml",
			".mise/config.toml"
		],
		read: mise
	}]
};

// src/plugins/ecosystems/table.ts
const ECOSYSTEMS = [
	javascript,
	typescript,
	turborepo,
	nx,
	python,
	cog,
	r,
	knitr,
	quarto,
	make,
	cmake,
	autotools,
	cargo,
	go,
	gradle,
	maven,
	conda,
	versionManagers,
	generators
];
const MANAGERS = ECOSYSTEMS.flatMap(({ packages }) => packages ?? []);
/** Finds the outermost place of installed packages in a path. Its groups stand in the order of `MANAGERS`. */
const placesPattern = once(() => new RegExp(`/(?:${MANAGERS.map(({ places }) => `(${places.source})`).join("|")})(?=/|$)`));
const namesOfCaches = once(() => cacheNames(ECOSYSTEMS));
const TOOLCHAINS = {
	installed() {
		const hidden = MANAGERS.flatMap((each) => each.hidden?.() ?? []);
		return memoized((absolute) => placesPattern().test(slashed(absolute)) || hidden.some((holds) => holds(slashed(absolute))));
	},
	caches: (root, tree, touched) => cacheFinder(ECOSYSTEMS, namesOfCaches(), TOOLCHAINS.installed(), {
		root,
		tree,
		touched
	}),
	bypass: (env) => Object.assign({}, ...ECOSYSTEMS.map((each) => each.bypass?.(env))),
	interpret(trace, argv) {
		for (const each of ECOSYSTEMS) each.interpret?.(trace, argv);
	},
	prepare(site, changed) {
		for (const each of ECOSYSTEMS) each.prepare?.(site, changed);
	},
	isGenerated,
	adviceOn: (argv) => ECOSYSTEMS.map((each) => each.adviceOn?.(argv)).find(Boolean)
};

// src/plugins/facts/folding.ts
/** An ending that so few files have is not worth covering all the files with that ending. */
const RARE = 4;
/** The highest folder from which a walk still reaches this one, and meets ignored folders only inside an ignored one. */
function ceilings(tree) {
	const namesIn = memoized((folder) => new Set(tree.names(folder)));
	const ceilingOf = memoized((folder) => {
		const [parent, named] = [parentOf(folder), `${folder}/`];
		return folder !== "." && namesIn(parent).has(`${posix.basename(folder)}/`) && !tree.submodules().has(folder) && !tree.litter(named) && (!tree.ignored(named) || parent !== "." && tree.ignored(anyChildOf(parent))) ? ceilingOf(parent) : folder;
	});
	return ceilingOf;
}
function commonFolder(folders) {
	return folders.reduce((common, folder) => {
		let at = common;
		while (!isWithin(at, folder)) at = parentOf(at);
		return at;
	});
}
/**
* Folds items into about `room` lines, and returns the folds; an item in none keeps its line. It starts from one fold
* for all, and splits the highest fold into its folders for as long as there is room.
*/
function foldInto(room, all, ceilingOf) {
	const isLine = (pile) => pile.length === 1 && pile[0]?.lines === 1;
	const folderOf = (pile) => commonFolder(pile.map(({ folder }) => folder));
	const depthOf = (folder) => folder === "." ? 0 : folder.split("/").length;
	let left = room;
	const common = [];
	for (const pile of [...groupBy(all, ({ like }) => String(like)).values()].sort((a, b) => a.length - b.length)) {
		const lines = pile.reduce((sum, each) => sum + each.lines, 0);
		if (lines <= RARE && left - lines >= room * 2 / 3) left -= lines;
		else for (const each of pile) common.push(each);
	}
	const pending = [...groupBy(common, ({ folder, isIgnored }) => `${isIgnored} ${ceilingOf(folder)}`).values()].map((pile) => ({
		pile,
		folder: folderOf(pile)
	}));
	left -= pending.length;
	const groups = [];
	while (pending.length > 0) {
		pending.sort((a, b) => depthOf(b.folder) - depthOf(a.folder) || b.pile.length - a.pile.length);
		const { pile = [], folder = "." } = pending.pop() ?? {};
		if (isLine(pile)) continue;
		const isFlat = pile.every((each) => each.folder === folder);
		const parts = [...groupBy(pile, (each) => each.folder.split("/", depthOf(folder) + 1).join("/")).values()];
		const cost = (isFlat ? pile.reduce((sum, each) => sum + each.lines, 0) : parts.length) - 1;
		if (cost <= left) {
			left -= cost;
			if (!isFlat) pending.push(...parts.map((part) => ({
				pile: part,
				folder: folderOf(part)
			})));
			continue;
		}
		const fold = {
			...pile.every((each) => each.like) && { like: [...new Set(pile.flatMap((each) => each.like ?? []))].sort() },
			...isFlat && { flat: true },
			...pile[0]?.isIgnored && { ignored: true }
		};
		groups.push({
			folder,
			fold,
			items: pile.map(({ item }) => item)
		});
	}
	return groups;
}
/** The names that tell whether a path is there: those of the nearest folder above it that exists. */
function aboutPath(tree, path, like) {
	let folder = parentOf(path);
	while (folder !== "." && tree.kind(folder) !== "folder") folder = parentOf(folder);
	const isIgnored = tree.ignored(path);
	return isIgnored && folder !== parentOf(path) ? [] : [{
		folder,
		like,
		isIgnored,
		lines: 1
	}];
}
/** A listing or a fold, as the globs that it stands for. */
const globsOf = ({ path, like = [""], deep }) => like.map((ending) => `${path}/${deep ? "**/" : ""}*${ending}`);

// src/plugins/facts/visible.ts
function laterThan({ graph }, step) {
	const isLeftOut = matchesAny(step.ignore);
	return (path) => isLeftOut(path) || graph.follows(step, path);
}
function ownOf(outputs) {
	const paths = new Set(outputs.filter((each) => each.part === void 0 && !isFold(each)).map(({ path }) => path));
	return (path) => isWithinAny(paths, path);
}
/** The names in a folder that a clone would have too. With `ignored`, also those that git ignores. */
function visible(tree, folder, ignored = false) {
	const isWhole = ignored && tree.ignored(anyChildOf(folder));
	return tree.names(folder).filter((name) => {
		const path = childOf(folder, name);
		return (isWhole || ignored && !name.endsWith("/") || !tree.ignored(path)) && isSafePath(path) && !isStatePath(path) && !tree.litter(path);
	});
}
/** git keeps no empty folder, so a folder counts by the files in it. */
function holdsFile(tree, folder, counts, ignored = false) {
	const isSubmodule = (path) => tree.submodules().has(path);
	const names = (each) => visible(tree, each, ignored).map((name) => isSubmodule(childOf(each, name.slice(0, -1))) ? name.slice(0, -1) : name);
	if (isSubmodule(folder)) return true;
	for (const path of walk(names, folder)) if (isSubmodule(path) || counts(path)) return true;
	return false;
}
/** Whether what the step declares, or makes, already answers for a path. */
function answeredFor({ tree, declared, outputs }) {
	const folders = new Set(declared.filter(({ kind, part }) => kind === "folder" && part === void 0).map(({ path }) => path));
	const isMade = ownOf(outputs);
	return (path) => isWithinAny(folders, path) && !tree.ignored(path) || isMade(path);
}
const SECRET = /(?:^|\/)(?:\.env(?:\.[^/]*)?|[^/]+\.env|\.envrc|\.Renviron|\.npmrc|\.netrc|\.pypirc|id_(?:rsa|dsa|ecdsa|ed25519)|[^/]*(?:secret|credential|token|password|service[-_]?account)[^/]*|[^/]+\.(?:pem|key|p12|pfx|jks|keystore|tfvars))$|(?:^|\/)\.?secrets?\//i;
const isSecretName = (path) => SECRET.test(path);
/** No hash of an ignored file of secrets may be committed. That of a file which a step makes is on record already. */
async function secretsAmong(observation, paths) {
	const named = [...paths].filter((path) => SECRET.test(path) && observation.tree.ignored(path));
	const graph = named.length > 0 ? await graphOf(observation) : void 0;
	return new Set(named.filter((path) => !graph?.maker(path)));
}
/** A line of `why`, if there is anything to list. */
const listLine = (start, items) => items.length > 0 ? [`${start} ${some(items, MOST_SHOWN)}`] : [];
const folderName = (path) => `${path}/`;
const MOST_SHOWN = 30;

// src/plugins/facts/meanwhile.ts
/** A folder's time may be set a little after that of the file that was made in it. */
const SLACK_MS = 20;
/** Without a process to go by, all that happens during a run is taken for the program's own doing. */
const isTouched = ({ tracer, tree, since }, folder) => tracer.followsProcesses && (tree.stat(folder)?.mtimeMs ?? since) >= since;
/** Whether someone else gave a file its name while the program ran, or made a folder that holds such a file. */
function hasArrived(observation, path) {
	const { root, tree, trace, since, isOwn } = observation;
	const stats = trace.written.has(path) || isOwn(path) ? void 0 : lstat(`${root}/${path}`);
	if (!stats || stats.ctimeMs < since || !isTouched(observation, parentOf(path))) return false;
	const isRenamed = stats.ctimeMs > stats.mtimeMs && !trace.retouched.has(path);
	return (!stats.birthtimeMs || stats.birthtimeMs >= since || isRenamed) && (!stats.isDirectory() || holdsFile(tree, path, (each) => !trace.written.has(each) && !isOwn(each)));
}
/** Whether someone else removed a path that the program had found. */
function hasGone(observation, path) {
	const { root, trace, isOwn } = observation;
	if (trace.written.has(path) || isOwn(path) || !isTouched(observation, parentOf(path))) return false;
	for (let folder = parentOf(path); folder !== "."; folder = parentOf(folder)) if (trace.written.has(folder)) return false;
	return !path.includes("\uFFFD") && !lstat(`${root}/${path}`);
}
/** Whether the last change to a folder was during the run, and was someone else's removal of a name. */
function hasLostName(observation, folder) {
	const { root, tree, trace } = observation;
	if (trace.removed.has(folder) || !isTouched(observation, folder)) return false;
	const names = new Set(tree.names(folder).map((name) => name.replace(/\/$/, "")));
	const changedAt = tree.stat(folder)?.mtimeMs ?? 0;
	return !trace.emptied.has(folder) && [...names].every((name) => (lstat(`${root}/${childOf(folder, name)}`)?.ctimeMs ?? 0) < changedAt - SLACK_MS);
}

// src/plugins/facts/unknown.ts
const unknownAt = (path) => ({
	type: "unknown",
	path
});
const isUnopened = (tree, path) => path.includes("\uFFFD") || !canReach(tree, path);
/** What another kind takes in place of its own fact, where the path cannot be opened now. */
const ifUnopened = (tree, { path }) => isUnopened(tree, path) ? [unknownAt(path)] : void 0;
/** And its reason. */
const unreachable = (tree, { path }) => isUnopened(tree, path) ? [{
	path,
	change: "unreachable"
}] : void 0;
/** A file that has come to be there is taken as read. */
async function asRead(view, path) {
	return view.tree.kind(path) === "file" ? [{
		...await pinInput(view, file(path)),
		traced: true
	}] : [];
}
/** The program used a file that steno could not open. */
const unknownKind = {
	type: "unknown",
	infer: ({ tree, trace }) => [...trace.unreachable, ...[...trace.read.keys()].filter((path) => path.includes("\uFFFD") && !tree.kind(path))].map(unknownAt),
	retake: (view, fact) => ifUnopened(view.tree, fact) ?? asRead(view, fact.path),
	check: ({ tree }, fact) => unreachable(tree, fact) ?? [{
		path: fact.path,
		change: "added"
	}],
	covers: (fact, path) => isWithin(fact.path, path),
	key: () => void 0,
	words: (facts) => ({ caveats: [`It uses ${some(facts.map(({ path }) => path))}, which steno cannot open, so it is unverified. For a link to data elsewhere: steno setup data DIR`] })
};

// src/plugins/facts/absent.ts
function isThere(tree, path, isLater) {
	const kind = tree.kind(path);
	return kind === "file" ? !isLater(path) : kind === "folder" && holdsFile(tree, path, (each) => !isLater(each));
}
/** The program looked for a path, and nothing was there. */
const absentKind = {
	type: "absent",
	async infer(observation) {
		const { tree, trace, unsettled, isOwn } = observation;
		const isAnswered = answeredFor(observation);
		const missed = [...trace.missed].filter((path) => !trace.written.has(path) && !isAnswered(path) && !tree.litter(`${path}/`));
		unsettled.push(...missed.filter((path) => hasArrived(observation, path)));
		const secrets = await secretsAmong(observation, missed);
		return missed.filter((path) => !secrets.has(path) && !isThere(tree, path, isOwn)).map((path) => ({
			type: "absent",
			path
		}));
	},
	retake: (view, fact, outputs) => ifUnopened(view.tree, fact) ?? (isThere(view.tree, fact.path, ownOf(outputs)) ? asRead(view, fact.path) : [fact]),
	check: (evidence, fact, step) => unreachable(evidence.tree, fact) ?? (isThere(evidence.tree, fact.path, laterThan(evidence, step)) ? [{
		path: fact.path,
		change: "added"
	}] : []),
	covers: (fact, path) => isWithin(fact.path, path),
	move: (fact, move) => [fact, {
		...fact,
		path: moved(move, fact.path)
	}],
	aboutNames: (tree, { path }) => aboutPath(tree, path, [endingOf(path)]),
	words: (facts) => ({ why: listLine("And the absence of", facts.map(({ path }) => path)) })
};

// src/plugins/facts/renames.ts
/** The search for a renamed file hashes no more files than this. */
const MAX_CANDIDATES = 2e3;
/** Where a file with this content is now: among `within`, or anywhere in the project. */
async function renamedFile(view, path, digest, within) {
	const old = posix.parse(path);
	const likeness = (other) => {
		const { base, dir, ext, name } = posix.parse(other);
		return (base === old.base ? 4 : 0) + (ext === old.ext ? 2 : 0) + (name === old.name || dir === old.dir ? 1 : 0);
	};
	const candidates = (within ?? view.strays()).map((other) => ({
		other,
		score: likeness(other)
	})).filter(({ score }) => score > 0).sort((a, b) => b.score - a.score).slice(0, MAX_CANDIDATES).map(({ other }) => other);
	await view.tree.fetch?.(candidates);
	return candidates.find((other) => isSame(view.tree.digest(other), digest));
}
/** The likely new name of a part that its file no longer has. */
async function renamedPart({ tree, parts }, pin) {
	const content = await tree.read(pin.path);
	if (!content || pin.part === void 0) return void 0;
	const [name] = await (await parts()).suggest(pin.path, content, pin.part, (text) => sha256(text) === pin.digest);
	return name === void 0 ? void 0 : `${pin.path}#${name}`;
}

// src/plugins/facts/content.ts
/** Files that were found one by one get at least this many lines when they are folded, and at most this many. */
const LEAST_ROOM = 10;
const MOST_ROOM = 40;
/** A fold names at most this many outputs of other steps that it leaves out. */
const MOST_EXCEPTED = 20;
/** What the step that makes a file recorded for it. It stands in where git ignores the file, and it is not here. */
function standIn({ graph }, path) {
	const maker = graph.maker(path);
	const output = maker?.standing.is === "unmatched" ? void 0 : maker?.outputs.find((each) => isWithin(each.path, path));
	return output && isPin(output) ? output.kind === "file" ? output.digest : own(output.files, path) : void 0;
}
/** Ignored files that other steps make within a folder input, and that are not here to be listed. */
function madeElsewhere({ graph, tree }, step, pin) {
	const { base, matches } = patternOf(pin);
	if (pin.part !== void 0 || !countsIgnored(tree, pin)) return [];
	const fits = (path) => pin.fold ? fitsFold(base, pin.fold, path) : matches(path);
	return graph.upstream(step).flatMap((other) => other.outputs.flatMap(filesIn)).filter(([path]) => fits(path) && !tree.kind(path));
}
const countsIgnored = (tree, pin, { base } = patternOf(pin)) => pin.fold?.ignored ?? (base !== "." && tree.ignored(anyChildOf(base)));
async function explain(evidence, pin, { path, change, was }, all) {
	const { tree, graph } = evidence;
	const single = pin.kind === "file" ? pin : void 0;
	const named = single ? label(pin) : path;
	if (change !== "removed") return {
		path: named,
		change
	};
	if (!canReach(tree, path)) return {
		path: named,
		change: "unreachable"
	};
	if (tree.kind(path) === "file") {
		const to = single && await renamedPart(evidence, single);
		return {
			path: named,
			change,
			...to !== void 0 && { to }
		};
	}
	const whole = pin.part === void 0 ? was : single?.file;
	const made = standIn(evidence, single?.target ?? path);
	if (made && isSame(made, whole)) return void 0;
	if (made) return {
		path: named,
		change: pin.part === void 0 ? "modified" : "absent"
	};
	const isListed = graph.maker(path)?.outputs.some((output) => isWithin(output.path, path) && tree.ignored(`${output.path}/`) && filesIn(output).length > 0);
	if (tree.ignored(path) && !isListed) return {
		path: named,
		change: "absent"
	};
	const added = single ? void 0 : all.filter((other) => other.change === "added").map((other) => other.path);
	const to = whole && await renamedFile(evidence, path, whole, added);
	return to ? {
		path: named,
		change: "renamed",
		to
	} : {
		path: named,
		change
	};
}
/** Nothing tells which files a set had, so only its folder can be named. */
async function checkWhole(evidence, pin, step) {
	const { tree, graph } = evidence;
	const now = {
		...await membersOf(evidence, pin, step.outputs),
		...Object.fromEntries(madeElsewhere(evidence, step, pin))
	};
	if (isSame(digestOfSet(now), pin.digest)) return [];
	const path = label(pin);
	if (!countsIgnored(tree, pin) || Object.keys(now).length >= (pin.count ?? 0)) return [{
		path,
		change: "modified"
	}];
	const made = graph.upstream(step).flatMap(({ outputs }) => outputs.filter(isPin)).filter((output) => output.path === pin.path);
	if (made.some((output) => isSame(output.digest, pin.digest))) return [];
	return [{
		path,
		change: made.length > 0 && !pin.fold && !made.some(isFold) ? "modified" : "absent"
	}];
}
async function check(evidence, pin, step) {
	if (!canReach(evidence.tree, patternOf(pin).base)) return [{
		path: label(pin),
		change: "unreachable"
	}];
	if (pin.kind !== "file" && !pin.files) return checkWhole(evidence, pin, step);
	const found = await differences(evidence, pin, step.outputs);
	const reasons = [];
	for (const difference of found) {
		const reason = await explain(evidence, pin, difference, found);
		if (reason) reasons.push(reason);
	}
	const renamed = new Set(reasons.map((reason) => reason.to));
	const unseen = pin.kind === "file" ? [] : madeElsewhere(evidence, step, pin).filter(([path]) => !own(pin.files, path));
	return [...reasons.filter(({ path, change }) => change !== "added" || !renamed.has(path)), ...unseen.map(([path]) => ({
		path,
		change: "added"
	}))];
}
async function traced(view, source, outputs = []) {
	return {
		...await pinInput(view, source, outputs),
		traced: true
	};
}
async function infer(observation) {
	const { tree, parts, trace, files, outputs, unsettled } = observation;
	const pins = [];
	unsettled.push(...[.../* @__PURE__ */ new Set([...trace.read.keys(), ...trace.checked])].filter((path) => !files.has(path) && hasGone(observation, path)));
	const secrets = await secretsAmong(observation, files);
	for (const path of files) if (!secrets.has(path) || trace.written.has(path)) pins.push(await traced(observation, file(path)));
	else if (files.delete(path)) trace.blind.add("secrets");
	for (const { path, part } of outputs) {
		const content = part === void 0 ? void 0 : await tree.read(path);
		for (const other of content ? await (await parts()).madeFrom(path, content, part ?? "") : []) pins.push(await traced(observation, {
			...file(path),
			part: other
		}));
	}
	return pins;
}
/** A file stays on its own line unless its fold surely has it, with the very digest that was read. */
async function shorten(facts, folding) {
	const { tree, outputs, room, made } = folding;
	const found = facts.filter(isPin).filter((pin) => pin.traced && pin.kind === "file" && pin.part === void 0);
	if (found.length <= MOST_LISTED) return facts;
	const read = new Set(found.map(({ path }) => path));
	const isOwn = ownOf(outputs);
	const foldable = found.filter(({ path, target }) => !isOwn(path) && (target === void 0 || read.has(target)));
	const items = foldable.map((item) => ({
		item,
		folder: parentOf(item.path),
		like: [endingOf(item.path)],
		isIgnored: tree.ignored(item.path),
		lines: 1
	}));
	const others = facts.reduce((sum, fact) => sum + linesOf$1(fact), 0) - foldable.length;
	const groups = foldInto(Math.max(LEAST_ROOM, Math.min(MOST_ROOM, room - others)), items, ceilings(tree));
	const unread = (await made()).filter((output) => !isFold(output) && !pathsIn(output).some((path) => read.has(path)));
	const [folds, folded] = [[], /* @__PURE__ */ new Set()];
	for (const { folder, fold, items: pins } of groups) {
		const except = unread.filter((output) => output.path !== folder && isWithin(folder, output.path) && pathsIn(output).some((path) => fitsFold(folder, fold, path)));
		const narrowed = {
			...fold,
			...except.length > 0 && except.length <= MOST_EXCEPTED && { except: except.map(({ path }) => path).sort() }
		};
		const files = await membersOf(folding, foldPin(folder, narrowed, {}), outputs);
		const covered = pins.filter(({ path, digest }) => own(files, path) === digest);
		if (covered.length > 0) folds.push(foldPin(folder, narrowed, files));
		for (const pin of covered) folded.add(pin);
	}
	return [...facts.filter((fact) => !folded.has(fact)), ...folds];
}
/** What a file, a part of one, a folder, a glob or a fold held. */
const contentKind = {
	type: "content",
	infer,
	async retake(view, pin, outputs) {
		const blocked = ifUnopened(view.tree, {
			...pin,
			path: patternOf(pin).base
		});
		if (blocked) return blocked;
		const now = await pinOf(view, pin, outputs);
		const target = now && pin.kind === "file" && !view.tree.fetch ? linkTarget(view, pin.path) : pin.target;
		return now ? [{
			...now,
			...target !== void 0 && { target },
			...pin.traced && { traced: true }
		}] : [];
	},
	holds: isUntouched,
	check,
	hashes: (tree, pin) => canReach(tree, patternOf(pin).base) ? filesNamed(tree, pin) : [],
	reads: (pin) => pin.target === void 0 ? [pin] : [pin, {
		...pin,
		path: pin.target
	}],
	covers: (pin, path) => (isFold(pin) ? fitsFold(pin.path, pin.fold, path) : patternOf(pin).matches(path)) || isWithin(path, pin.path) || pin.target !== void 0 && isWithin(pin.target, path),
	move: (pin, move) => [movedSource(move, pin)],
	key: (pin) => [
		label(pin),
		pin.digest,
		pin.kind === "file" ? pin.file : pin.fold,
		pin.target,
		pin.traced
	],
	shorten,
	report: (pin) => isFold(pin) ? {
		like: pin.fold.like,
		count: pin.count,
		...!pin.fold.flat && { deep: true }
	} : void 0,
	words: (folds) => ({ why: listLine("To keep its record short, it depends on all of", folds.flatMap(globsOf)) })
};

// src/plugins/facts/listings.ts
/** How many unread names of one ending are looked for in the outputs. */
const MOST_TRIED = 20;
/**
* What each listed folder depends on: the names like those that were then read from it or show in an output, and all
* names if none or all were read. `isOwn` tells the files that the program cannot have found there.
*/
function walksOf(tree, { listings, searched, read, checked }, isOwn, isShown) {
	const listed = new Map(listings.toSorted((a, b) => b.at - a.at).map((each) => [each.folder, each]));
	const sourceEnding = (name) => ECOSYSTEMS.find((each) => each.name === name)?.modules?.endings[0];
	const imported = new Set([...searched.values()].map(sourceEnding));
	const isVisible = (path) => isSafePath(path) && !isStatePath(path) && !tree.litter(path) && !isOwn(path);
	const namesIn = (folder) => tree.names(folder).map((name) => childOf(folder, name)).filter(isVisible);
	const wentDown = /* @__PURE__ */ new Map();
	/** With no process to go by, a walk shows in its having entered every folder, of several. */
	function continues(folder, parent) {
		const [own, above] = [listed.get(folder), listed.get(parent)];
		if (!above || folder === ".") return false;
		if (own?.by) return above.by === own.by;
		if (!wentDown.has(parent)) {
			const below = namesIn(parent).filter((path) => path.endsWith("/") && !tree.ignored(path) && !/(?:^|\/)\./.test(path));
			wentDown.set(parent, below.length > 1 && below.every((path) => listed.has(path.slice(0, -1))));
		}
		return wentDown.get(parent) ?? false;
	}
	const walks = /* @__PURE__ */ new Map();
	for (const [folder, { at }] of [...listed].sort(([a], [b]) => Number(a !== ".") - Number(b !== ".") || a.length - b.length)) {
		const walk = (continues(folder, parentOf(folder)) ? walks.get(parentOf(folder)) : void 0) ?? {
			at,
			folders: [],
			endings: /* @__PURE__ */ new Set(),
			passedOver: /* @__PURE__ */ new Set(),
			reads: 0,
			isOfTool: false
		};
		walk.folders.push(folder);
		walks.set(folder, walk);
	}
	const readsIgnored = /* @__PURE__ */ new Set();
	for (const [path, at] of read) {
		if (walks.has(parentOf(path)) && tree.ignored(path)) readsIgnored.add(parentOf(path));
		const own = ECOSYSTEMS.some(({ listsBeside }) => listsBeside?.test(path)) ? walks.get(parentOf(path)) : void 0;
		if (own) Object.assign(own, {
			isOfTool: true,
			reads: own.reads + 1
		});
		if (own || imported.has(endingOf(path)) && listed.get(parentOf(path))?.by) continue;
		for (let folder = path; folder !== ".";) {
			folder = parentOf(folder);
			const walk = walks.get(folder);
			if (!walk || at < walk.at) continue;
			walk.endings.add(endingOf(path));
			walk.reads++;
			break;
		}
	}
	const isOnTheWay = (folder) => listed.get(folder)?.by ? walks.get(parentOf(folder)) === walks.get(folder) : walks.has(parentOf(folder));
	const ignoredIn = (folder) => readsIgnored.has(folder) || folder !== "." && tree.ignored(anyChildOf(folder)) && !isOnTheWay(folder) ? { ignored: true } : {};
	const counts = (folder) => ignoredIn(folder).ignored || folder === "." || !tree.ignored(`${folder}/`);
	return [...new Set(walks.values())].flatMap(({ folders, endings, passedOver, reads, isOfTool }) => {
		const unread = folders.map((folder) => namesIn(folder).filter((path) => !path.endsWith("/") && !read.has(path) && (ignoredIn(folder).ignored || !tree.ignored(path))));
		const asksAll = unread.flat().every((path) => checked.has(path) || posix.basename(path).startsWith("."));
		const asked = unread.flat().filter((path) => checked.has(path) && (!asksAll || reads === 0 || endings.has(endingOf(path))));
		for (const path of asked) endings.add(endingOf(path));
		for (const paths of unread) {
			const tried = /* @__PURE__ */ new Map();
			for (const path of paths) {
				const ending = endingOf(path);
				tried.set(ending, (tried.get(ending) ?? 0) + 1);
				if (!endings.has(ending) && (tried.get(ending) ?? 0) <= MOST_TRIED && isShown(posix.basename(path))) endings.add(ending);
				passedOver.add(ending);
			}
		}
		const isImporting = folders.some((folder) => searched.has(folder) && !listed.get(folder)?.by);
		const isChoosy = reads > 0 && (isOfTool || isImporting || passedOver.size > 0);
		const skipsHidden = isOfTool && folders.length === 1 && listings.filter(({ folder, by }) => folder === folders[0] && by).length === 1;
		const kept = folders.filter(counts);
		const matter = kept.map((path) => {
			const like = [...endings].filter((ending) => ending !== sourceEnding(searched.get(path))).sort();
			return {
				path,
				...isChoosy && { like },
				...ignoredIn(path)
			};
		}).filter(({ like }) => like?.length !== 0);
		return kept.length > 0 ? [{
			folders: kept,
			endings,
			passedOver,
			isChoosy,
			isImporting,
			skipsHidden,
			asked,
			listed: matter
		}] : [];
	});
}

// src/plugins/facts/names.ts
const isLike = ({ like }, name) => !like || like.includes(endingOf(name));
function namesNow(tree, fact, isLater) {
	const counts = (name, path = childOf(fact.path, name)) => name.endsWith("/") ? holdsFile(tree, path.slice(0, -1), (each) => !isLater(each), fact.ignored) : isLike(fact, name) && !isLater(path);
	return {
		...fact,
		names: visible(tree, fact.path, fact.ignored).filter((name) => counts(name)).sort()
	};
}
const pathOf = ({ path }, name) => childOf(path, name.replace(/\/$/, ""));
/** The names that matter and are new, and those that are no longer there. */
function compareNames(tree, fact, isLater) {
	const before = new Set(fact.names?.map((name) => name.normalize("NFC")));
	const counts = (path) => isLike(fact, path) && !isLater(path);
	return {
		added: visible(tree, fact.path, fact.ignored).filter((name) => !before.delete(name.normalize("NFC"))).filter((name) => name.endsWith("/") ? holdsFile(tree, pathOf(fact, name), counts, fact.ignored) : counts(pathOf(fact, name))),
		removed: [...before]
	};
}
const asAdded = (fact, name) => ({
	path: pathOf(fact, name),
	change: "added"
});
/** The walks of a run, less the folders for which what it declares answers. */
function walksIn(observation) {
	const { tree, trace, declared, isOwn, shown } = observation;
	if (trace.listings.length === 0) return [];
	const isAnswered = answeredFor(observation);
	const globs = declared.filter(({ kind }) => kind === "glob").map(patternOf);
	const isOpen = (path) => !isAnswered(path) && !globs.some(({ base, depth }) => path === base || depth > 1 && isWithin(base, path));
	const read = new Map([...trace.read].filter(([path]) => tree.kind(path) === "file"));
	const isUnseen = (path) => isOwn(path) || !path.endsWith("/") && hasArrived(observation, path);
	return walksOf(tree, {
		...trace,
		read
	}, isUnseen, (name) => shown().text.includes(name)).map((walk) => ({
		...walk,
		folders: walk.folders.filter(isOpen),
		asked: walk.asked.filter((path) => isOpen(parentOf(path))),
		listed: walk.listed.filter(({ path }) => isOpen(path))
	})).filter(({ folders }) => folders.length > 0);
}
/** The program listed a folder. */
const namesKind = {
	type: "names",
	fields: once(() => z.object({
		like: shapes().texts,
		ignored: shapes().flag,
		names: z.optional(z.array(shapes().path))
	})),
	infer(observation) {
		const { tree, trace, files, unsettled, isOwn, isDeclared } = observation;
		const walks = walksIn(observation);
		for (const path of walks.flatMap(({ asked }) => asked)) if (!isDeclared(path) && !trace.written.has(path) && canReach(tree, path) && tree.kind(path) === "file") files.add(path);
		const facts = walks.flatMap(({ listed }) => listed).map((listed) => namesNow(tree, {
			type: "names",
			...listed
		}, isOwn));
		for (const fact of facts) {
			unsettled.push(...(fact.names ?? []).map((name) => pathOf(fact, name)).filter((path) => hasArrived(observation, path)));
			if (!fact.like && hasLostName(observation, fact.path)) unsettled.push(fact.path);
		}
		return facts;
	},
	retake: ({ tree }, fact, outputs) => ifUnopened(tree, fact) ?? [namesNow(tree, fact, ownOf(outputs))],
	check(evidence, fact, step) {
		const { tree, graph } = evidence;
		const blocked = unreachable(tree, fact);
		if (blocked) return blocked;
		const { added, removed } = compareNames(tree, fact, laterThan(evidence, step));
		const isLeftOut = matchesAny(step.ignore);
		const missed = removed.filter((name) => !isLeftOut(pathOf(fact, name)) && !(fact.like && name.endsWith("/")) && !graph.maker(pathOf(fact, name)));
		return [...added.map((name) => asAdded(fact, name)), ...missed.map((name) => gone(tree, childOf(fact.path, name)))];
	},
	gathers: ({ path }) => path,
	covers: (fact, path) => path !== fact.path && isWithin(fact.path, path) && isLike(fact, path) && !(fact.like && fact.names?.some((name) => name.endsWith("/") && path.startsWith(childOf(fact.path, name)))),
	aboutNames(tree, { path: folder, like, ignored, names: all = [] }) {
		const lines = 1 + Math.floor(all.join().length / 200);
		const isWhole = folder !== "." && tree.ignored(`${folder}/`);
		return (ignored ? isWhole ? [true] : [false, true] : [false]).map((isIgnored) => ({
			folder,
			like,
			isIgnored,
			lines
		}));
	},
	report: ({ like }) => ({ like }),
	words: (facts) => ({ why: listLine("And the names of", [...new Set(facts.flatMap(globsOf))]) })
};

// src/plugins/facts/sets.ts
/** Paths as a set in which only the names count. */
const namesOnly = (paths) => Object.fromEntries(paths.map((path) => [path.normalize("NFC"), sha256("")]));
/** What `laterThan` will say of the step with these outputs, for a fact whose digest must leave the same files out. */
async function laterThanMaker(view, outputs) {
	const graph = await graphOf(view);
	const labels = new Set(outputs.map(label));
	const step = graph.steps.find((each) => each.outputs.some((output) => labels.has(label(output))));
	const isOwn = ownOf(outputs);
	const isLeftOut = "isLeftOut" in view ? view.isLeftOut : matchesAny(step?.ignore);
	return (path) => isOwn(path) || isLeftOut(path) || step !== void 0 && graph.follows(step, path);
}
/** How a set of which a fact keeps only the digest has changed: by file where that can be told, and else as a whole. */
async function changesTo(evidence, { path, digest }, step, take) {
	const now = await take(evidence.tree);
	if (isSame(digestOfSet(now), digest)) return [];
	const before = digest && await recall(evidence, digest, step.runFiles[0], take);
	const changes = before ? compareMembers(before, now) : [];
	return changes.length > 0 ? changes.map(({ path, change }) => ({
		path,
		change
	})) : [{
		path,
		change: "modified"
	}];
}

// src/plugins/facts/endings.ts
/** More facts than this become one, and a longer list of folders is left out. Either covers more. */
const MOST_FACTS = 4;
const MOST_EXCEPT_CHARACTERS = 1e3;
const isExcepted = ({ path: top, except = [], skipsHidden }, folder) => except.some((each) => isWithin(each, folder)) || skipsHidden === true && folder !== top && folder.startsWith(childOf(top, "."));
const isIgnored = (tree, folder) => folder !== "." && tree.ignored(anyChildOf(folder));
/** The files beneath the folder whose ending the program has not met. */
function strangers(tree, fact, outputs) {
	const names = (folder) => isExcepted(fact, folder) ? [] : tree.names(folder);
	const fold = isIgnored(tree, fact.path) ? { ignored: true } : {};
	return filesOfFold({
		...tree,
		names
	}, fact.path, fold, outputs).filter((path) => !fact.known.includes(endingOf(path)));
}
/** It has a digest only where it covers folders that the program did not list, and those hold such files. */
function retaken(tree, { digest: _old, ...fact }, outputs) {
	const paths = strangers(tree, fact, outputs);
	return paths.length > 0 ? {
		...fact,
		digest: digestOfSet(namesOnly(paths))
	} : fact;
}
function factOf(tree, { folders, endings, passedOver, skipsHidden }) {
	const [path = "."] = folders;
	const entered = new Set(folders);
	const except = folders.flatMap((folder) => visible(tree, folder, isIgnored(tree, path)).filter((name) => name.endsWith("/")).map((name) => childOf(folder, name.slice(0, -1)))).filter((folder) => !entered.has(folder) && tree.list(folder).length > 0).sort();
	const isShort = except.length > 0 && except.join().length <= MOST_EXCEPT_CHARACTERS;
	return {
		type: "endings",
		path,
		known: [.../* @__PURE__ */ new Set([...endings, ...passedOver])].sort(),
		...isShort && { except },
		...skipsHidden && { skipsHidden }
	};
}
function merged(facts) {
	const known = facts[0]?.known.filter((ending) => facts.every((fact) => fact.known.includes(ending))) ?? [];
	return {
		type: "endings",
		path: commonFolder(facts.map(({ path }) => path)),
		known
	};
}
/** The program listed a folder and chose by ending. It may well take a file with an ending that it has not yet met. */
const endingsKind = {
	type: "endings",
	fields: once(() => z.object({
		known: z.array(z.string()),
		except: z.optional(z.array(shapes().path)),
		skipsHidden: shapes().flag
	})),
	infer(observation) {
		const { tree, outputs, unsettled, lists } = observation;
		const all = walksIn(observation).filter(({ isChoosy, isImporting }) => isChoosy && !isImporting).map((walk) => factOf(tree, walk));
		const shared = all.filter(({ path }) => !isIgnored(tree, path));
		return (shared.length > MOST_FACTS ? [merged(shared), ...all.filter((each) => !shared.includes(each))] : all).map((fact) => {
			const paths = strangers(tree, fact, outputs);
			if (paths.length === 0) return fact;
			unsettled.push(...paths.filter((path) => hasArrived(observation, path)));
			const members = namesOnly(paths);
			lists.keepList(digestOfSet(members), members);
			return {
				...fact,
				digest: digestOfSet(members)
			};
		});
	},
	retake: ({ tree }, fact, outputs) => ifUnopened(tree, fact) ?? [retaken(tree, fact, outputs)],
	async check(evidence, fact, step) {
		const { tree } = evidence;
		const blocked = unreachable(tree, fact);
		if (blocked) return blocked;
		const isLater = laterThan(evidence, step);
		const found = strangers(tree, fact, step.outputs).filter((path) => !isLater(path));
		if (!fact.digest || found.length === 0) return found.map((path) => ({
			path,
			change: "added"
		}));
		const take = async (each) => namesOnly(strangers(each, fact, step.outputs));
		return (await changesTo(evidence, fact, step, take)).filter(({ path }) => !isLater(path));
	},
	covers: (fact, path) => isWithin(fact.path, path) && !isExcepted(fact, parentOf(path)) && !fact.known.includes(endingOf(path)),
	move: (fact, move) => [{
		...fact,
		path: moved(move, fact.path),
		...fact.except && { except: fact.except.map((each) => moved(move, each)) }
	}],
	words: (facts) => ({ why: listLine("And there being no file of a new ending in", facts.map(({ path }) => folderName(path))) })
};

// src/plugins/facts/folder.ts
function retake({ tree }, fact, outputs) {
	const isOwn = ownOf(outputs);
	return ifUnopened(tree, fact) ?? (holdsFile(tree, fact.path, (each) => !isOwn(each)) ? [fact] : []);
}
/** The program asked about a folder, and did nothing else with it. */
const folderKind = {
	type: "folder",
	infer(observation) {
		const { tree, trace, declared, outputs, files } = observation;
		const used = /* @__PURE__ */ new Set(["."]);
		const listed = [...trace.listings.map((each) => each.folder), ...trace.searched.keys()];
		for (const path of [
			...[...declared, ...outputs].flatMap((each) => [each.path, ...pathsIn(each)]),
			...files,
			...trace.written,
			...listed
		]) for (let at = path; !used.has(at); at = parentOf(at)) used.add(at);
		const isAnswered = answeredFor(observation);
		return [...trace.checked].filter((path) => !used.has(path) && !isAnswered(path) && tree.kind(path) === "folder").flatMap((path) => retake(observation, {
			type: "folder",
			path
		}, outputs));
	},
	retake,
	check: ({ tree }, fact) => unreachable(tree, fact) ?? (tree.kind(fact.path) === "folder" ? [] : [gone(tree, `${fact.path}/`)]),
	covers: (fact, path) => isWithin(fact.path, path),
	aboutNames: (tree, { path }) => tree.ignored(`${path}/`) ? [] : aboutPath(tree, path, []),
	words: (facts) => ({ why: listLine("And there being a folder", facts.map(({ path }) => folderName(path))) })
};

// src/plugins/facts/layout.ts
/** Facts about names may take this many lines before they are folded, and this many after. */
const MOST_LINES = 24;
const ROOM = 14;
const RULES = ".gitignore";
/**
* The files that a fold stands for, and the folders that hold any file, each with no digest. The ignore rules count by
* their content, since a new rule could hide a file that the program looks for.
*/
async function layoutOf(tree, { path, fold }, outputs) {
	const [members, name] = [/* @__PURE__ */ new Map(), sha256("")];
	const rules = /* @__PURE__ */ new Set();
	for (let at = path; !rules.has(childOf(at, RULES)); at = parentOf(at)) rules.add(childOf(at, RULES));
	const isCounted = (folder) => folder !== path && (!fold.flat || parentOf(folder) === path);
	const submodules = [...tree.submodules().keys()].filter((each) => each !== path && isWithin(path, each)).map((each) => `${each}/`);
	for (const each of [...filesOfFold(tree, path, { ignored: fold.ignored }, outputs), ...fold.ignored ? [] : submodules]) {
		if (!each.endsWith("/") && fitsFold(path, fold, each)) members.set(each, name);
		if (each.endsWith(`/${RULES}`)) rules.add(each);
		for (let at = parentOf(each); at !== path; at = parentOf(at)) if (isCounted(at)) members.set(`${at}/`, name);
	}
	const present = fold.ignored ? [] : [...rules].filter((each) => tree.kind(each) === "file" && !tree.ignored(each));
	await tree.fetch?.(present);
	for (const each of present) members.set(each, withLf(tree.digest(each) ?? name));
	return Object.fromEntries(members);
}
/** The names beneath a folder, in place of many facts about listings and absent files. */
const layoutKind = {
	type: "layout",
	fields: once(() => z.object({ fold: shapes().fold })),
	retake: async ({ tree }, fact, outputs) => ifUnopened(tree, fact) ?? [{
		...fact,
		digest: digestOfSet(await layoutOf(tree, fact, outputs))
	}],
	async check(evidence, fact, step) {
		const { tree } = evidence;
		const blocked = unreachable(tree, fact);
		if (blocked) return blocked;
		const take = (each) => layoutOf(each, fact, step.outputs);
		const now = await take(tree);
		if (digestOfSet(now) === fact.digest || fact.fold.ignored && Object.keys(now).length === 0) return [];
		if (tree.submodules().size > 0 && tree.ignored(anyChildOf(fact.path)) && !fact.fold.ignored) return [{
			path: fact.path,
			change: "absent"
		}];
		const before = await recall(evidence, fact.digest, step.runFiles[0], take);
		const changes = before ? compareMembers(before, now) : [{
			path: fact.path,
			change: "modified"
		}];
		const files = changes.filter(({ path }) => !path.endsWith("/"));
		return (files.length > 0 ? files : changes).map(({ path, change }) => ({
			path: path.replace(/\/$/, ""),
			change
		}));
	},
	gathers: ({ path }) => path,
	covers: ({ path: folder, fold }, path) => fitsFold(folder, fold, path),
	async shorten(facts, { tree, kinds, outputs, lists }) {
		const all = facts.flatMap((item) => kinds.get(item.type)?.aboutNames?.(tree, item).map((about) => ({
			...about,
			item
		})) ?? []);
		if (all.reduce((sum, { lines }) => sum + lines, 0) <= MOST_LINES) return facts;
		const groups = foldInto(ROOM, all, ceilings(tree));
		const folds = [];
		for (const { folder: path, fold } of groups) {
			const members = await layoutOf(tree, {
				type: "layout",
				path,
				fold
			}, outputs);
			folds.push({
				type: "layout",
				path,
				fold,
				digest: digestOfSet(members)
			});
			lists.keepList(digestOfSet(members), members);
		}
		const [parts, folded] = [groupBy(all, ({ item }) => item), groupBy(groups.flatMap(({ items }) => items), (item) => item)];
		return [...facts.filter((fact) => !folded.has(fact) || folded.get(fact)?.length !== parts.get(fact)?.length), ...folds];
	},
	report: ({ fold }) => ({
		like: fold.like,
		...!fold.flat && { deep: true }
	}),
	words: (facts) => ({ why: listLine("And the names of", facts.flatMap(globsOf)) })
};

// src/plugins/facts/essence.ts
const isAbove = (path) => path.startsWith("../");
const placed = (path) => isAbove(path) ? {
	path: ".",
	above: path
} : { path };
const fileOf$1 = ({ path, above }) => above ?? path;
const essenceFields = once(() => z.object({
	above: z.optional(z.string().check(z.regex(/^\.\.\//, "should start with ../"))),
	file: z.optional(shapes().digest),
	names: z.optional(z.array(shapes().path))
}));
const openedAbove = /* @__PURE__ */ new WeakMap();
async function open(tree, { path, above }) {
	if (above === void 0) {
		await tree.fetch?.([path]);
		const whole = tree.digest(path);
		const memo = (key, compute) => {
			const anew = async () => compute(await tree.read(path) ?? /* @__PURE__ */ new Uint8Array());
			return tree.memo ? tree.memo(path, key, anew) : anew();
		};
		return whole && {
			whole,
			memo
		};
	}
	const bytes = await tree.above?.(above);
	if (bytes && !openedAbove.has(bytes)) {
		const known = /* @__PURE__ */ new Map();
		const memo = (key, compute) => {
			const value = known.get(key) ?? compute(bytes);
			known.set(key, value);
			return value;
		};
		openedAbove.set(bytes, {
			whole: digestBytes(Buffer.from(bytes)),
			memo
		});
	}
	return bytes && openedAbove.get(bytes);
}
/** All that kinds share which depend on some of a file. Where `essenceOf` gives nothing, the whole text counts. */
function byEssence(essenceOf) {
	function digestIn(opened, fact) {
		const { digest: _digest, file: _file, ...asked } = fact;
		return opened.memo(sha256(JSON.stringify(Object.entries(asked).sort())), async (bytes) => sha256(await essenceOf(fact, bytes) ?? Buffer.from(bytes).toString().replaceAll("\r\n", "\n")));
	}
	return {
		fields: essenceFields,
		holds: (tree, { path, above, file }) => above === void 0 && file !== void 0 && isSame(ifReadable(() => tree.digest(path)), file),
		hashes: (tree, { path, above }) => above === void 0 && canReach(tree, path) ? [path] : [],
		async retake({ tree }, fact) {
			const blocked = ifUnopened(tree, fact);
			const opened = blocked ? void 0 : await open(tree, fact);
			if (!opened) return blocked ?? [];
			const digest = await digestIn(opened, fact);
			return [digest === fact.digest ? fact : {
				...fact,
				digest,
				file: withLf(opened.whole)
			}];
		},
		async check({ tree }, fact) {
			const blocked = unreachable(tree, fact);
			const opened = blocked ? void 0 : await open(tree, fact);
			if (!opened) return blocked ?? [fact.above ? {
				path: fact.above,
				change: "removed"
			} : gone(tree, fact.path)];
			return isSame(opened.whole, fact.file) || await digestIn(opened, fact) === fact.digest ? [] : [{
				path: fileOf$1(fact),
				change: "modified"
			}];
		},
		covers: (fact, path) => fact.path === path,
		key: (fact) => [
			fact.type,
			fileOf$1(fact),
			fact.digest
		],
		report: (fact) => ({
			path: fileOf$1(fact),
			packages: fact.names
		})
	};
}

// src/plugins/facts/manifest.ts
const MOST_MANIFESTS = 12;
const manifestAt = (path) => ECOSYSTEMS.find((each) => each.manifest?.name === posix.basename(path))?.manifest;
const isOfPackages = ({ type }) => type === "packages";
const essence$2 = byEssence(({ path }, bytes) => manifestAt(path)?.split(Buffer.from(bytes).toString())?.rest);
/** A runtime read a manifest for its settings. The versions that it asks for do not count, unless an output shows one. */
const manifestKind = {
	...essence$2,
	type: "manifest",
	async infer(observation) {
		const { tree, trace, files, facts: earlier, named, shown } = observation;
		const isShown = (version) => shown().text.includes(version.replace(/^\W+(?=\d)/, ""));
		const facts = [];
		for (const path of files) {
			const format = manifestAt(path);
			if (!format || trace.named.has(path) || named.includes(path) || trace.written.has(path) || trace.blind.has("packages")) continue;
			const hasLock = [...files, ...earlier.map((fact) => fact.path)].some((each) => each.endsWith(format.countsWholeWith));
			const versions = format.split(Buffer.from(await tree.read(path) ?? []).toString())?.versions;
			const isUnlocked = versions?.some((each) => format.local.test(each)) && !earlier.some(isOfPackages);
			if (!versions || hasLock || isUnlocked || !shown().isWhole || versions.some(isShown)) continue;
			facts.push(...await essence$2.retake(observation, {
				type: "manifest",
				path
			}));
		}
		if (facts.length > MOST_MANIFESTS) return [];
		for (const { path } of facts) files.delete(path);
		return facts;
	},
	words: (facts) => ({ why: listLine("And all but the versions in", facts.map(({ path }) => path)) })
};

// src/plugins/facts/modules.ts
const modulesOf = (test) => ECOSYSTEMS.find(test)?.modules;
/** A runtime listed a folder to import from it. Only a new module that the step could import matters. */
const modulesKind = {
	...namesKind,
	type: "modules",
	gathers: void 0,
	infer(observation) {
		const { tree, trace, isOwn } = observation;
		const isAnswered = answeredFor(observation);
		return [...trace.searched].filter(([path]) => !isAnswered(path) && (path === "." || !tree.ignored(`${path}/`))).map(([path, by]) => namesNow(tree, {
			type: "modules",
			path,
			like: modulesOf(({ name }) => name === by)?.endings.slice()
		}, isOwn));
	},
	async check(evidence, fact, step) {
		const { tree } = evidence;
		const blocked = unreachable(tree, fact);
		if (blocked) return blocked;
		const { added } = compareNames(tree, fact, laterThan(evidence, step));
		const runtime = modulesOf((each) => each.modules?.endings.some((ending) => fact.like?.includes(ending)));
		const mayImport = added.length > 0 ? await runtime?.importable(tree, step) : void 0;
		return added.filter((name) => mayImport?.(name.replace(/[./].*/s, "")) ?? true).map((name) => asAdded(fact, name));
	},
	words: (facts) => ({ why: listLine("And the modules that it could import from", facts.map(({ path }) => folderName(path))) })
};

// src/plugins/facts/packages.ts
/** The names of more packages than fit in this many characters give way to the whole lock file. */
const MAX_NAMES = 6e3;
const essence$1 = byEssence(async (fact, bytes) => fact.names && (await importFile("./core.mjs").then((n) => n.locked_exports)).lockedAs(fileOf$1(fact), decodeLoosely(bytes), fact.names));
/** What counts beside the lock files: the project's own files that packages are made from. */
async function beside(observation, { sources, patches, uninstalled }) {
	const { tree, trace, files, outputs, isOwn, isDeclared } = observation;
	const facts = [];
	const counts = (path) => isSafePath(path) && !isOwn(path) && !isDeclared(path);
	for (const path of sources.filter(isAbove)) {
		const pinned = await essence$1.retake(observation, {
			type: "packages",
			...placed(path)
		});
		if (pinned.length === 0) trace.blind.add("outside");
		facts.push(...pinned);
	}
	for (const path of sources.filter(counts)) {
		const kind = tree.kind(path);
		if (kind === "file") files.add(path);
		else if (kind) facts.push({
			...await pinInput(observation, {
				path,
				kind
			}, outputs),
			traced: true
		});
	}
	for (const { path, ending } of patches.filter((each) => counts(each.path))) facts.push(tree.kind(path) ? namesNow(tree, {
		type: "names",
		path,
		like: [ending]
	}, isOwn) : {
		type: "absent",
		path
	});
	const manifests = ECOSYSTEMS.flatMap(({ manifest }) => manifest?.name ?? []);
	for (const path of uninstalled.flatMap((folder) => manifests.map((name) => childOf(folder, name)))) {
		if (!counts(path) || tree.kind(path) !== "file") continue;
		files.add(path);
		trace.named.add(path);
	}
	return facts;
}
/** The program used installed packages, and a lock file's entries say which code those are. */
const packagesKind = {
	...essence$1,
	type: "packages",
	async infer(observation) {
		const { root, tree, trace, tracer, argv, cwd, files, isDeclared, isLeftOut, unsettled, warn } = observation;
		if (!trace.whole) return [];
		const used = (await importFile("./core.mjs").then((n) => n.placing_exports)).packagesIn(root, trace.whole, observation.isInstalled);
		const read = await (await importFile("./core.mjs").then((n) => n.packages_exports)).packagesRead(observation, trace.whole, used);
		const { locks, unlocked, outOfSync, sources } = read;
		if (unlocked.length > 0) trace.blind.add("packages");
		if (outOfSync.length > 0) {
			const paths = locks.length > 0 ? locks.map(({ path }) => path) : sources.slice(0, 1);
			unsettled.push(...paths);
			const message = `${some(outOfSync)} is installed at another version than ${some(paths)} gives.`;
			const fix = `The step stays stale. Install from the lock file${sources.length > 0 ? ", copying local packages anew" : ""}, then: steno refresh`;
			warn(new StenoError("Packages behind", message, fix));
		}
		for (const managers of tracer.followsProcesses || tracer.seen === UNWATCHED ? [] : MANAGERS) {
			const names = used.some(({ by }) => by === managers) ? [] : managers.unseen?.(argv, trace) ?? [];
			for (const path of [cwd, "."].flatMap((folder) => names.map((name) => childOf(folder, name)))) if (tree.kind(path) === "file") locks.unshift({
				path,
				names: void 0
			});
		}
		const facts = await beside(observation, read);
		for (const { path, names } of locks) {
			if (isDeclared(path) || files.has(path) || trace.written.has(path) || !isAbove(path) && isLeftOut(path)) continue;
			const isShort = names && names.join().length <= MAX_NAMES;
			if (isShort || isAbove(path)) facts.push(...await essence$1.retake(observation, {
				type: "packages",
				...placed(path),
				...isShort && { names }
			}));
			else if (tree.kind(path) === "file") files.add(path);
		}
		return facts;
	},
	words: (facts) => ({
		why: facts.flatMap(({ path, packages: names }) => names ? listLine(`And from ${inline(path)}:`, names) : `And all of ${inline(path)}`),
		read: facts.map(({ path, packages: names }) => names ? `${plural(names.length, "package")} of ${path}` : path)
	})
};

// src/plugins/facts/unknown-cache.ts
/**
* Ignored files that a program used as it would a cache, though no ecosystem knows them and its step did not create
* them: it read and rewrote them, or their path calls them one. They may be a person's, so they are not set aside.
*/
async function unknownCaches(observation) {
	const { tree, trace, tracer, isOwn, isDeclared } = observation;
	const isRewritten = (path) => tracer.followsProcesses && trace.written.has(path) && !trace.appended.has(path);
	const used = [...trace.read.keys()].filter((path) => (isRewritten(path) || /cache/i.test(path)) && !trace.created.has(path) && !isOwn(path) && !isDeclared(path) && tree.kind(path) === "file" && tree.ignored(path));
	const graph = used.length > 0 ? await graphOf(observation) : void 0;
	return used.filter((path) => !graph?.maker(path)).sort();
}

// src/plugins/facts/project.ts
const whole = once(() => foldPin(".", {}, {}));
async function everyFile(view, outputs, isLater) {
	const later = filesNamed(view.tree, whole(), outputs).filter(isLater);
	const commits = [...view.tree.submodules()].map(([path, { commit }]) => [path, sha256(commit)]);
	return {
		...await membersOf(view, whole(), [...outputs, ...later.map(file)]),
		...Object.fromEntries(commits)
	};
}
/** Whether an output was written during the run, and by no process that was traced. */
function hasUnseenWriter({ root, tree, trace, tracer, outputs, since }) {
	const unseen = (tracer.followsProcesses ? outputs : []).flatMap((output) => output.part === void 0 ? pathsIn(output) : []).filter((path) => !trace.written.has(path) && !tree.litter(path));
	if (unseen.length === 0) return false;
	const isInstalled = TOOLCHAINS.installed();
	const written = new Set([...trace.written].map((path) => real(join(root, path))));
	return unseen.some((path) => {
		const stats = tree.stat(path);
		return stats?.isFile() && Math.max(stats.mtimeMs, stats.birthtimeMs) >= since && !isInstalled(join(root, path)) && !written.has(real(join(root, path)));
	});
}
/** Work was done out of the tracer's sight, or may have come from a cache, so any file that git does not ignore may have been read. */
const projectKind = {
	type: "project",
	async infer(observation) {
		const { tree, trace, declared, outputs, since, lists, unsettled, warn } = observation;
		if (hasUnseenWriter(observation)) trace.blind.add("server");
		const caches = await unknownCaches(observation);
		if (caches.length > 0) {
			trace.blind.add("cache");
			warn(new StenoError("Possible cache", `${some(caches)} may hide what the program reads.`, "If it is a cache, delete it and run the command again. If it is data, name it with -i."));
		}
		if (caches.length === 0 && (!trace.blind.has("server") || declared.length > 0)) return [];
		const members = await everyFile(observation, outputs, await laterThanMaker(observation, outputs));
		const changed = Object.keys(members).filter((path) => !trace.written.has(path) && !tree.submodules().has(path) && (tree.stat(path)?.ctimeMs ?? 0) >= since);
		if (changed.length > 0) {
			unsettled.push(...changed);
			warn(new StenoError("Changed during the run", some(changed), "The step stays stale. If its server writes them, name them with -o, or have git ignore them."));
		}
		const digest = digestOfSet(members);
		lists.keepList(digest, members);
		return [{
			type: "project",
			path: ".",
			digest
		}];
	},
	retake: async (view, fact, outputs) => [{
		...fact,
		digest: digestOfSet(await everyFile(view, outputs, await laterThanMaker(view, outputs)))
	}],
	check: (evidence, fact, step) => changesTo(evidence, fact, step, (tree) => everyFile({
		...evidence,
		tree
	}, step.outputs, laterThan(evidence, step))),
	reads: () => [whole()],
	gathers: () => ".",
	covers: (_, path) => !isStatePath(path),
	words: () => ({ caveats: ["So it depends on every file that git does not ignore. To narrow that, name what it reads with -i, or what it does not with --ignore."] })
};

// src/plugins/facts/submodule.ts
function factAt(tree, path) {
	const found = tree.submodules().get(path);
	return found ? [{
		type: "submodule",
		path,
		...!found.isChanged() && { commit: found.commit }
	}] : [];
}
/** The run read from a submodule. A checkout that lacks its files is judged by its commit. */
const submoduleKind = {
	type: "submodule",
	fields: once(() => z.object({ commit: z.optional(z.string()) })),
	implied(tree, facts) {
		const isRead = (folder) => facts.flatMap((fact) => isPin(fact) ? pathsIn(fact) : fact.path).some((path) => isWithin(folder, path));
		return [...tree.submodules().keys()].filter(isRead).flatMap((folder) => factAt(tree, folder));
	},
	retake: ({ tree }, { path }) => factAt(tree, path),
	check({ tree }, { path, commit }) {
		const now = tree.submodules().get(path)?.commit;
		return commit && now && commit !== now ? [{
			path,
			change: "modified"
		}] : [];
	},
	vouches: (tree, fact, path) => fact.commit !== void 0 && isWithin(fact.path, path) && tree.submodules().get(fact.path)?.isHere === false,
	covers: (fact, path) => fact.path === path,
	words: (facts) => ({ why: listLine("And the commit of the submodule", facts.map(({ path }) => path)) })
};

// src/plugins/facts/tools.ts
const essence = byEssence(async (fact, bytes) => {
	const { linesGiving, pinnedAs } = await importFile("./core.mjs").then((n) => n.pins_exports);
	const kept = fact.gives?.map(([version, lines]) => Math.min(lines, linesGiving(decodeLoosely(bytes), version)));
	return kept ? kept.join() : pinnedAs(fileOf$1(fact), bytes, fact.names ?? []);
});
/** A file of the repository says which versions of the run's tools the project uses. */
const toolsKind = {
	...essence,
	type: "tools",
	fields: once(() => z.extend(essenceFields(), { gives: z.optional(z.array(z.tuple([z.string(), z.number()]))) })),
	infer: async (observation) => (await importFile("./core.mjs").then((n) => n.tools_used_exports)).toolsUsed(observation, essence),
	words: (facts) => ({ why: facts.flatMap(({ path, packages = [] }) => listLine(`And what ${inline(path)} says of`, packages)) })
};

// src/plugins/facts/tracked.ts
const INDEX = /^(?:index|sharedindex\.\w+)$/;
/** What git reads before it does anything, and which says nothing of any commit. */
const SETTINGS$1 = /^(?:HEAD|config(?:\.worktree)?|commondir|gitdir|info\/[^/]+)$/;
/** With a detached HEAD, looking in vain for these is the only sign that git was asked about a commit. */
const REFERENCES = /^(?:packed-refs$|refs\/.)/;
const counts = ({ unlike }, path) => !isStatePath(path) && !unlike?.includes(endingOf(path));
const trackedNames = (tree, fact, isLater) => namesOnly(tree.tracked().filter((path) => counts(fact, path) && !isLater(path)));
/** Names the blind spot `history` if it is real, and gives the moment at which git was asked which files there are. */
function useOfGit({ root, trace, tracer }) {
	const top = trace.ofRepositories.size > 0 ? nearest(root, [".git"]) : void 0;
	if (top === void 0) return void 0;
	const folders = [
		gitFolderOf(top),
		commonFolderOf(top),
		join(top, ".git")
	];
	const used = [...trace.ofRepositories].flatMap(([absolute, at]) => {
		const name = folders.map((folder) => between(folder, absolute)).find((each) => !each.startsWith(".."));
		return name === void 0 || name === "." || at === void 0 && !REFERENCES.test(name) && !INDEX.test(name) ? [] : {
			name,
			at: at ?? 0
		};
	});
	const index = used.find(({ name }) => INDEX.test(name));
	if (used.some(({ name }) => !index || !(INDEX.test(name) || SETTINGS$1.test(name)))) trace.blind.add("history");
	return (tracer.followsProcesses ? index : used[0])?.at;
}
/** Whether someone else wrote the index during the run. Whoever writes it takes its lock first. */
function isIndexChanged({ root, trace, tracer, since }) {
	const index = join(gitFolderOf(nearest(root, [".git"]) ?? root), "index");
	return tracer.followsProcesses && (lstat(index)?.mtimeMs ?? 0) >= since && !trace.ofRepositories.has(`${index}.lock`);
}
/** The endings of which no file was used after git named it. None, if no file at all was. */
function passedOver({ tree, trace, shown, isOwn }, at) {
	const names = tree.tracked().filter((path) => !isStatePath(path) && !isOwn(path));
	const isRead = (path) => (trace.read.get(path) ?? -1) >= at && !/(?:^|\/)\.git(?:ignore|attributes|modules)$/.test(path);
	const isUsed = (path, place) => isRead(path) || trace.checked.has(path) || place < MOST_TRIED && shown().text.includes(posix.basename(path));
	return names.some(isRead) ? [...groupBy(names, endingOf)].flatMap(([ending, paths]) => paths.some(isUsed) ? [] : ending).sort() : [];
}
/** The program asked git which files there are. */
const trackedKind = {
	type: "tracked",
	fields: once(() => z.object({ unlike: shapes().texts })),
	async infer(observation) {
		const { tree, outputs, lists, unsettled } = observation;
		const at = useOfGit(observation);
		if (at === void 0) return [];
		if (isIndexChanged(observation)) unsettled.push(".");
		tree.reopen();
		const unlike = passedOver(observation, at);
		const fact = {
			type: "tracked",
			path: ".",
			...unlike.length > 0 && { unlike }
		};
		const members = trackedNames(tree, fact, await laterThanMaker(observation, outputs));
		lists.keepList(digestOfSet(members), members);
		return [{
			...fact,
			digest: digestOfSet(members)
		}];
	},
	retake: async (view, fact, outputs) => [{
		...fact,
		digest: digestOfSet(trackedNames(view.tree, fact, await laterThanMaker(view, outputs)))
	}],
	check: (evidence, fact, step) => changesTo(evidence, fact, step, async (tree) => trackedNames(tree, fact, laterThan(evidence, step))),
	covers: counts,
	report: ({ unlike }) => ({ unlike }),
	words: (facts) => ({
		why: facts.map(({ unlike }) => `And the names of the files that git tracks${unlike ? `, but for ${some(unlike.map((each) => each || "those with no ending"))}` : ""}`),
		read: ["the names of the files that git tracks"]
	})
};

// src/plugins/facts/table.ts
/** A kind may take files away from those whose content counts, or add some, so `contentKind` stands after all that do. */
const FACTS = [
	unknownKind,
	absentKind,
	namesKind,
	endingsKind,
	trackedKind,
	projectKind,
	modulesKind,
	folderKind,
	packagesKind,
	manifestKind,
	toolsKind,
	layoutKind,
	contentKind,
	submoduleKind
];

// src/plugins/wildcards.ts
const CLASSES = {
	alnum: "0-9A-Za-z",
	alpha: "A-Za-z",
	blank: " \\t",
	cntrl: "\\x00-\\x1f\\x7f",
	digit: "0-9",
	graph: "!-~",
	lower: "a-z",
	print: " -~",
	punct: "!-/:-@\\[-`{-~",
	space: " \\t\\n\\r",
	upper: "A-Z",
	xdigit: "0-9A-Fa-f"
};
const TOKEN = /\*+|\\.|\[[!^]?\]?(?:\[:\w*:\]|\\.|[^\]\\])*\]|./gs;
/** git matches bytes, so `?` is not a whole accented letter. */
const asBytes = (text) => /[^\0-\x7f]/.test(text) ? Buffer.from(text).toString("latin1") : text;
const plain = (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`;
function bracket(token) {
	const [, not, body = ""] = /^\[([!^]?)(.*)\]$/s.exec(token) ?? [];
	let members = "";
	for (const [, name, from = "", to] of body.matchAll(/\[:(\w*):\]|\\?(.)(?:-\\?(.))?/gs)) {
		if (name !== void 0 && !Object.hasOwn(CLASSES, name)) return void 0;
		members += name !== void 0 ? CLASSES[name] : plain(from) + (to !== void 0 && to > from ? `-${plain(to)}` : "");
	}
	return body === "" ? void 0 : `(?!/)[${not ? "^" : ""}${members}]`;
}
/**
* A pattern of .gitignore or .gitattributes. The `ignore` package also tests a path's folders against the same file's
* rules, so a deeper file could not take a folder back, and it knows nothing of attributes.
*/
function wildcard(pattern, ignoresCase) {
	const isForFolders = pattern.endsWith("/");
	const whole = asBytes(isForFolders ? pattern.slice(0, -1) : pattern);
	const tokens = whole.replace(/^\//, "").match(TOKEN) ?? [];
	const pieces = [];
	for (let at = 0; at < tokens.length; at++) {
		const token = tokens[at] ?? "";
		const startsName = at === 0 || tokens[at - 1] === "/" || whole.includes("/") && tokens.slice(0, at).every((each) => !/^[*?[\\]/.test(each));
		const isDeep = token.startsWith("**") && whole.includes("/") && startsName;
		if (isDeep && tokens[at + 1] === "/") {
			pieces.push("(?:.*/)?");
			at++;
		} else if (token.startsWith("*")) pieces.push(isDeep && at === tokens.length - 1 ? ".*" : "*");
		else if (token === "[" || token === "\\") pieces.push(void 0);
		else pieces.push(token === "?" ? "[^/]" : token.startsWith("[") ? bracket(token) : token === "/" ? "/" : plain(token.at(-1) ?? ""));
	}
	if (pieces.includes(void 0) || pieces.length === 0) return () => false;
	const chunks = pieces.join("\0").split(/(?<=^|\0)\*(?=\0|$)/).map((chunk) => chunk.replaceAll("\0", ""));
	const source = chunks.map((chunk, index) => {
		if (index === 0) return chunk;
		return index < chunks.length - 1 && !/(?<!\(\?!|\^)\//.test(chunk) ? `(?=(?<s${index}>[^/]*?${chunk}))\\k<s${index}>` : `[^/]*${chunk}`;
	});
	const expression = new RegExp(`^${source.join("")}$`, ignoresCase ? "si" : "s");
	const isAnchored = whole.includes("/");
	return (path, isFolder) => (isFolder || !isForFolders) && expression.test(isAnchored ? path : path.slice(path.lastIndexOf("/") + 1));
}
/** Reads an ignore file. The result gives true, false, or undefined where no line speaks of the path itself. */
function ignoreFile(text, ignoresCase = false) {
	const rules = text.split(/\r?\n/).map((line) => line.replace(/^\ufeff/, "").replace(/(?<!\\)((?:\\\\)*) +$/, "$1")).filter((line) => line !== "" && !line.startsWith("#")).map((line) => ({
		ignores: !line.startsWith("!"),
		matches: wildcard(line.replace(/^!/, ""), ignoresCase)
	}));
	return (path, isFolder) => {
		const bytes = asBytes(path);
		return rules.findLast(({ matches }) => matches(bytes, isFolder))?.ignores;
	};
}

// src/plugins/git/attributes.ts
/** Attributes by which a file differs from its blob, and macros, which may stand for them. Git LFS has its own rule. */
const CONVERTS = /\bident\b|working-tree-encoding|filter=(?!lfs\b)|^\[attr\]/m;
/**
* Gives the attributes of the lines that match a path from the repository's top, weakest first; none where no file
* could convert it. `read` gives the `.gitattributes` of a folder.
*/
function attributesOf(read, ignoresCase, strongest = "") {
	const known = /* @__PURE__ */ new Map();
	const macros = /* @__PURE__ */ new Map();
	function parse(folder, text) {
		return text.split(/\r?\n/).flatMap((line) => {
			const [, quoted, bare = "", rest = ""] = /^\s*(?:"((?:[^"\\]|\\.)*)"|(\S+))(.*)$/.exec(line) ?? [];
			const words = rest.trim().split(/\s+/).flatMap((word) => [word, ...macros.get(word) ?? []]);
			if (bare.startsWith("[attr]")) macros.set(bare.slice(6), words);
			if (/^(?:#|\[attr\])/.test(bare) || !words.some((word) => /^[-!]?(?:ident$|working-tree-encoding|filter)/.test(word) && word !== "filter=lfs")) return [];
			return {
				folder,
				matches: wildcard(quoted?.replace(/\\(["\\])/g, "$1") ?? bare, ignoresCase()),
				words
			};
		});
	}
	function linesOf(folder) {
		let lines = known.get(folder);
		if (!lines) {
			const [above, text] = [folder === "." ? [] : linesOf(parentOf(folder)), read(folder) ?? ""];
			lines = above.length > 0 || macros.size > 0 || CONVERTS.test(text) ? [...above, ...parse(folder, text)] : above;
			known.set(folder, lines);
		}
		return lines;
	}
	const last = once(() => strongest ? parse(".", strongest) : []);
	return (path) => {
		const lines = linesOf(parentOf(path));
		if (lines.length + last().length === 0) return [];
		return [...lines, ...last()].flatMap(({ folder, matches, words }) => matches(asBytes(folder === "." ? path : path.slice(folder.length + 1)), false) ? words : []);
	};
}
/** The last word on an attribute: its value, '' where it is only set, or undefined. */
function lastWordOn(words, name) {
	const word = words.findLast((each) => each.replace(/^[-!]|=.*/g, "") === name);
	return word === void 0 || /^[-!]/.test(word) ? void 0 : word.slice(name.length + 1);
}
/** What git would store of a file. Only filters that this machine's own git settings define are run. */
function cleaned(top, path) {
	const objects = fs.mkdtempSync(join(tmpdir(), "steno-objects-"));
	try {
		const env = { GIT_OBJECT_DIRECTORY: objects };
		const id = git(top, [
			"-c",
			"core.safecrlf=false",
			"hash-object",
			"-w",
			"--",
			path
		], { env })?.trim() ?? "";
		return gitBytes(top, [
			"cat-file",
			"blob",
			id
		], { env }) ?? Buffer.alloc(0);
	} finally {
		fs.rmSync(objects, {
			recursive: true,
			force: true
		});
	}
}
/** A blob as `ident` and UTF-16 leave it in a checkout, which is the form that a record of format 1 knows. */
function checkedOut(blob, id, words) {
	const text = lastWordOn(words, "ident") === "" ? Buffer.from(blob.toString("latin1").replaceAll("$Id$", () => `$Id: ${id} $`), "latin1") : blob;
	const [, order, bom] = /^utf-?16(le|be)?(-bom)?$/i.exec(lastWordOn(words, "working-tree-encoding") ?? "") ?? [
		"",
		"",
		""
	];
	if (order === "") return text;
	const wide = Buffer.from((bom || !order ? "\uFEFF" : "") + text.toString(), "utf16le");
	return order?.toLowerCase() === "be" ? wide.swap16() : wide;
}

// src/plugins/git/ignore-rules.ts
/**
* git's ignore rules for a project at `prefix` in its repository. `read` gives the `.gitignore` of a folder
* of the repository, and `fallback` the rules that rank below all of those.
*/
function ignoreRules(prefix, read, settings, fallback = "") {
	const spelled = (text) => isOn(settings.get("core.precomposeunicode")) ? text.normalize("NFC") : text;
	const rules = /* @__PURE__ */ new Map();
	const folders = /* @__PURE__ */ new Map();
	function rulesOf(folder) {
		if (!rules.has(folder)) {
			const text = `${folder === "." ? fallback : ""}\n${read(folder) ?? ""}`;
			rules.set(folder, text.trim() ? ignoreFile(text, isOn(settings.get("core.ignorecase"))) : void 0);
		}
		return rules.get(folder);
	}
	function test(path, end) {
		if (isIgnoredFolder(parentOf(path))) return true;
		for (let folder = parentOf(path);; folder = parentOf(folder)) {
			const verdict = rulesOf(folder)?.(spelled(folder === "." ? path : path.slice(folder.length + 1)), end === "/");
			if (verdict !== void 0) return verdict;
			if (folder === ".") return false;
		}
	}
	function isIgnoredFolder(folder) {
		if (folder !== "." && !folders.has(folder)) folders.set(folder, test(folder, "/"));
		return folders.get(folder) ?? false;
	}
	function ignored(path) {
		const inRepository = childOf(prefix, path.replace(/\/$/, ""));
		return path.endsWith("/") ? isIgnoredFolder(inRepository) : test(inRepository, "");
	}
	const hidesAll = (folder) => ignored(anyChildOf(folder));
	return {
		ignored,
		countsWhole: (folder) => folder !== "." && (ignored(`${folder}/`) || hidesAll(folder) && !hidesAll(parentOf(folder)))
	};
}

// src/plugins/git/checkout.ts
/** What git makes of a working folder. Each thing is asked of git at most once, and only when it is wanted. */
function checkoutOf(root, credentials) {
	const repository = nearest(root, [".git"]);
	const top = repository ?? root;
	const prefix = between(top, root);
	const read = (absolute) => lstat(absolute)?.isFile() ? fs.readFileSync(absolute, "utf8") : "";
	const readLinked = (absolute) => read(ifPresent(() => fs.realpathSync(absolute)) ?? absolute);
	const settings = once(() => repository ? settingsOf(root) : /* @__PURE__ */ new Map());
	const ofUser = (name) => join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git", name);
	const index = once(() => new Map((repository ? indexOf(top) : []).map((entry) => [entry.path, entry])));
	const rules = once(() => {
		const own = settings().get("core.excludesfile")?.replace(/^~(?=\/)/, homedir());
		const files = repository ? [resolve(top, own || ofUser("ignore")), join(commonFolderOf(top), "info/exclude")] : [];
		return ignoreRules(prefix, (folder) => read(join(top, folder, ".gitignore")), settings(), files.map(readLinked).join("\n"));
	});
	/** A file that git tracks is not ignored, whatever the rules say. These are those, and their folders. */
	const tracked = once(() => {
		const paths = /* @__PURE__ */ new Set();
		for (const path of repository ? entriesOf(git(root, [
			"ls-files",
			"-zci",
			"--exclude-standard"
		])) : []) {
			paths.add(path.normalize("NFC"));
			for (let folder = parentOf(path); folder !== "."; folder = parentOf(folder)) paths.add(`${folder.normalize("NFC")}/`);
		}
		return paths;
	});
	const submodules = once(() => {
		const own = (repository && lstat(join(top, ".gitmodules")) ? [...index().values()] : []).filter(({ mode, path }) => mode === SUBMODULE && isWithin(prefix, path));
		return new Map(own.map(({ path, id }) => {
			const folder = join(top, path);
			const isHere = lstat(join(folder, ".git")) !== void 0;
			const isChanged = () => isHere && git(folder, ["status", "--porcelain"]) !== "";
			return [between(root, folder), {
				commit: isHere && commitId(folder, "HEAD") || id,
				isHere,
				isChanged
			}];
		}));
	});
	const attributes = once(() => attributesOf((folder) => read(join(top, folder, ".gitattributes")), () => isOn(settings().get("core.ignorecase")), readLinked(join(commonFolderOf(top), "info/attributes"))));
	const inners = /* @__PURE__ */ new Map();
	function inner(folder) {
		if (!inners.has(folder)) inners.set(folder, checkoutOf(join(root, folder)));
		return inners.get(folder);
	}
	function conversion(path) {
		const words = repository ? attributes()(childOf(prefix, path)) : [];
		if (words.length === 0) return "";
		const filter = lastWordOn(words, "filter");
		return [
			filter === "lfs" ? void 0 : settings().get(`filter.${filter}.process`) ?? settings().get(`filter.${filter}.clean`),
			lastWordOn(words, "working-tree-encoding"),
			lastWordOn(words, "ident") === "" && "ident"
		].filter(Boolean).join(" ");
	}
	const whole = once(() => checkoutOf(top));
	const outer = /* @__PURE__ */ new Map();
	async function above(path) {
		const real = isSafePath(posix.join(prefix, path)) && ifPresent(() => fs.realpathSync(join(root, path)));
		const stats = real && isSafePath(between(top, real)) ? lstat(real) : void 0;
		if (!real || !stats?.isFile() || whole().ignored(between(top, real))) return void 0;
		if (outer.get(path)?.stamp !== stampOf(stats)) outer.set(path, {
			stamp: stampOf(stats),
			bytes: fs.readFileSync(real)
		});
		return outer.get(path)?.bytes;
	}
	return {
		above,
		conversion,
		cleaned: (path) => conversion(path) === "ident" && !fs.readFileSync(join(root, path)).includes("$Id:") ? void 0 : cleaned(top, childOf(prefix, path)),
		submodules,
		tracked: once(() => [...index().keys()].filter((path) => isWithin(prefix, path)).map((path) => posix.relative(prefix, path))),
		notCheckedOut: (path) => submodules().get(path)?.isHere === false ? new StenoError("Not checked out", `the submodule ${path} is empty.`, `Fetch it: git submodule update --init ${shellWord(path)}`) : void 0,
		inPast: async (file, ask) => repository ? (await importFile("./core.mjs").then((n) => n.commit_tree_exports)).askPast({
			root,
			credentials
		}, "HEAD", file, ask) : void 0,
		countsWhole: (folder) => rules().countsWhole(folder),
		ignored(path) {
			const [folder, submodule] = [...submodules()].find(([each]) => isWithin(each, path)) ?? [];
			if (folder !== void 0 && path.length > folder.length + 1) return !submodule?.isHere || inner(folder).ignored(path.slice(folder.length + 1));
			return !submodule && rules().ignored(path) && !tracked().has(path.normalize("NFC"));
		},
		storedMode(path) {
			if (process.platform !== "win32" && isOn(settings().get("core.filemode") ?? "true")) return void 0;
			const mode = index().get(childOf(prefix, path))?.mode;
			return { isExecutable: mode === void 0 ? void 0 : mode === "100755" };
		}
	};
}

// src/plugins/git/versions.ts
const STATUS = [
	"status",
	"--porcelain=v2",
	"-z",
	"--branch",
	"--no-ahead-behind",
	"--no-renames"
];
/** How many fields stand before the path, in each kind of line that `git status` prints. */
const FIELDS = {
	1: 8,
	u: 10,
	"?": 1,
	"!": 1
};
/** So many paths fit on any system's command line. */
const BATCH = 100;
function versionsOf(root) {
	const top = once(() => nearest(root, [".git"]) ?? root);
	const prefix = once(() => between(top(), root));
	const inProject = (path) => prefix() === "." ? path : path.slice(prefix().length + 1) || "./";
	function status() {
		const lines = entriesOf(git(root, [
			...STATUS,
			"--untracked-files=normal",
			"--ignored=matching",
			"--",
			"."
		]));
		const commit = lines.map((line) => /^# branch\.oid ([0-9a-f]+)$/.exec(line)?.[1]).find(Boolean);
		const [changed, ignored] = [[], []];
		for (const line of lines.filter((each) => each[0] !== "#")) {
			const path = line.split(" ").slice(FIELDS[line[0] ?? ""]).join(" ");
			if (line[0] === "!" && isWithin(path.replace(/\/$/, ""), prefix())) return void 0;
			const isSubmodule = /^[1u] .. S/.test(line);
			(line[0] === "!" ? ignored : changed).push(inProject(path) + (isSubmodule ? "/" : ""));
		}
		const unwatched = git(root, ["ls-files", "-vz"])?.match(/(?<=(?:^|\0)[a-zS] )[^\0]+/g) ?? [];
		return commit ? {
			commit,
			changed: changed.concat(unwatched),
			ignored
		} : void 0;
	}
	return {
		top,
		status() {
			try {
				return lstat(join(top(), ".git")) && status();
			} catch (error) {
				if (error instanceof StenoError) return void 0;
				throw error;
			}
		},
		changedSince: (commit) => entriesOf(git(root, [
			"diff",
			"-z",
			"--name-only",
			"--no-renames",
			"--relative",
			commit,
			"HEAD",
			"--"
		])),
		extract(commit, paths, folder) {
			const entries = [];
			for (let at = 0; at < paths.length; at += BATCH) entries.push(...entriesOf(git(root, [
				"ls-tree",
				"-z",
				commit,
				"--",
				...paths.slice(at, at + BATCH)
			])));
			const files = entries.filter((entry) => !entry.startsWith(SUBMODULE) && !entry.startsWith("040000"));
			if (files.length === 0) return [];
			const env = { GIT_INDEX_FILE: `${folder}.index` };
			const input = files.map((entry) => `${prefix() === "." ? entry : entry.replace("	", () => `\t${prefix()}/`)}\0`).join("");
			makeFolder(folder);
			try {
				git(top(), [
					"-c",
					"core.splitIndex=false",
					"update-index",
					"-z",
					"--index-info"
				], {
					env,
					input
				});
				git(top(), [
					"checkout-index",
					"-a",
					`--prefix=${folder}/`
				], { env });
			} finally {
				discard(env.GIT_INDEX_FILE);
			}
			const found = files.map((entry) => entry.slice(entry.indexOf("	") + 1));
			if (prefix() !== ".") {
				move(join(folder, prefix()), env.GIT_INDEX_FILE);
				discard(folder);
				move(env.GIT_INDEX_FILE, folder);
			}
			return found;
		},
		activity() {
			const changed = (name) => lstat(join(gitFolderOf(top()), name))?.mtimeMs ?? 0;
			const moved = Math.max(changed("HEAD"), changed("logs/HEAD"));
			return {
				moved,
				touched: Math.max(moved, changed("index"))
			};
		}
	};
}

// src/plugins/litter.ts
/** What systems and editors leave beside people's files. */
const OF_EDITORS = /\.DS_Store|Thumbs\.db|desktop\.ini|\.[^/]+\.sw[a-p]|\.#[^/]+|#[^/]+#|~\$[^/]+|\.~lock\.[^/]+#|\.nfs[0-9a-f]{8,}|[^/]+\.\w+~/;
function usualLitter() {
	const names = (key) => ECOSYSTEMS.flatMap((each) => [each[key] ?? [], Object.values(each.caches ?? {})].flat()).map(({ source }) => source);
	return new RegExp(`(?:^|/)(?:(?:${names("litterFolders").join("|")})/|(?:${[OF_EDITORS.source, ...names("litterFiles")].join("|")})$)`);
}
function patternsIn(config) {
	try {
		return [config && JSON.parse(decodeText(config, CONFIG)).ignore].flat().flatMap((each) => typeof each === "string" ? each.split("\n") : []);
	} catch {
		return [];
	}
}
/** The usual litter, and what `ignore` in the config adds, or takes back with `!`. */
function litterOf(config) {
	const [patterns, usual] = [patternsIn(config), usualLitter()];
	if (patterns.length === 0) return (path) => usual.test(path);
	const rules = ignoreFile(patterns.join("\n"));
	function named(path, isFolder) {
		const above = path.includes("/") ? named(parentOf(path), true) : void 0;
		return above || (rules(path, isFolder) ?? above);
	}
	return (path) => named(path.replace(/\/$/, ""), path.endsWith("/")) ?? usual.test(path);
}

// src/plugins/machine/files.ts
const used = () => importFile("./core.mjs").then((n) => n.used_files_exports);
const byFiles = (mostBytes) => ({ fingerprint }, { paths }) => paths.map((path) => fingerprint(path, mostBytes)).join();
const alone = (path) => ({
	name: path,
	paths: [path]
});
/** An ignored file of secrets that the run read, or looked for. */
const secretKind = {
	type: "secret file",
	async infer(observation) {
		const { trace, isOwn, isDeclared } = observation;
		const paths = /* @__PURE__ */ new Set([
			...trace.read.keys(),
			...trace.checked,
			...trace.missed
		]);
		return [...await secretsAmong(observation, paths)].filter((path) => !trace.written.has(path) && !isOwn(path) && !isDeclared(path)).map(alone);
	},
	take: byFiles()
};
/** The files that the run read of an installed package. Installing it again changes their times, so all are hashed. */
const packageKind = {
	type: "package",
	infer: async (observation) => (await used()).packageFiles(observation),
	take: byFiles(1e400)
};
/** A file outside the project that the run read. */
const outsideKind = {
	type: "file",
	infer: async (observation) => (await used()).outsideFiles(observation).map(alone),
	take: byFiles()
};

// src/plugins/ecosystems/find-program.ts
const ENDINGS = process.platform === "win32" ? [
	".exe",
	".cmd",
	".bat",
	""
] : [""];
function canRun(path) {
	if (!fs.statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
	fs.accessSync(path, fs.constants.X_OK);
	return true;
}
/** Where a command's first word is looked for, in order. */
const placesOf = (name, cwd, env) => (/[/\\]/.test(name) ? [""] : (env.PATH ?? env.Path ?? "/usr/bin:/bin").split(delimiter)).flatMap((folder) => ENDINGS.map((ending) => resolve(cwd, folder, name + ending)));
/** The file that it would start, with forward slashes. */
function findProgram(name, cwd, env) {
	const found = placesOf(name, cwd, env).find((path) => ifReadable(() => canRun(path)));
	return found && slashed(found);
}
/** Linux reads no more of a script's first line. */
const HEAD_BYTES = 256;
const interpreterOf = (script) => /^#![ \t]*([^\s\0]+)/.exec(headOf(script, HEAD_BYTES).toString())?.[1];
const recent = /* @__PURE__ */ new Map();
/** The same, for the steps of a refresh, which mostly start one program. Only one of the system's own is remembered. */
function findAgain(name, cwd, env) {
	const key = `${name}\0${cwd}\0${env.PATH}`;
	const known = recent.get(key);
	if (known && Date.now() - known.at < 200) return known.path;
	const path = findProgram(name, cwd, env);
	if (path && /^(?:\/usr)?\/bin\//.test(path)) recent.set(key, {
		at: Date.now(),
		path
	});
	return path;
}

// src/plugins/machine/place.ts
/** A path from the project where it lies in or beside that, so that the two can move together. */
function placeOf(root, absolute) {
	const near = between(root, absolute);
	return near.startsWith("../../../") ? absolute : near;
}

// src/plugins/machine/programs.ts
/** A program that the run started. */
const programKind = {
	type: "program",
	async infer(observation) {
		const { root, machine } = observation;
		return (await importFile("./core.mjs").then((n) => n.programs_exports)).programsOf(observation).flatMap(({ path, isProjects }) => {
			const name = posix.basename(path);
			const onPath = findProgram(name, root, machine.env) === path;
			return isProjects ? [] : {
				name,
				paths: [placeOf(root, path)],
				...onPath && { onPath }
			};
		});
	},
	alsoAsks: ({ root, env }, { name, onPath }) => ({
		paths: onPath && placesOf(name, root, env),
		variables: ["PATH"]
	}),
	take({ root, env, fingerprint }, { name, paths: [path = ""], onPath }) {
		const found = onPath && findProgram(name, root, env);
		const now = found ? placeOf(root, found) : path;
		const isInstalled = TOOLCHAINS.installed()(resolve(root, now));
		const environment = now !== path && isInstalled ? now : "";
		return fingerprint(now, isInstalled ? 1e400 : void 0) + environment;
	}
};

// src/plugins/machine/variables.ts
/** A variable that the command line or a script names, or that `--env` gives. Being unset is a value too. */
const variableKind = {
	type: "variable",
	async infer(observation) {
		const named = await (await importFile("./core.mjs").then((n) => n.named_variables_exports)).variablesNamed(observation);
		return [.../* @__PURE__ */ new Set([...observation.variables, ...named])].map((name) => ({
			name,
			paths: []
		}));
	},
	alsoAsks: (_, { name }) => ({ variables: [name] }),
	take: ({ env }, { name }) => JSON.stringify(Object.hasOwn(env, name) ? [env[name]] : [])
};

// src/plugins/machine/table.ts
/** Reasons are given in this order. */
const MACHINE = [
	variableKind,
	secretKind,
	programKind,
	packageKind,
	outsideKind
];

// src/plugins/index.ts
const runTime = once(() => importFile("./core.mjs").then((n) => n.restamped_exports));
/** What the engine is given of git, the toolchains and the tracers. `credentials` is the environment for git's fetches. */
function pluginsWith(credentials) {
	return {
		facts: FACTS,
		machine: MACHINE,
		toolchains: TOOLCHAINS,
		tracers: async () => (await importFile("./core.mjs").then((n) => n.table_exports)).TRACERS,
		restamped: async (...given) => (await runTime()).restamped(...given),
		litterOf,
		versionsOf,
		checkoutOf: (root) => checkoutOf(root, credentials),
		async wholeTree(root, disk) {
			const top = nearest(root, [".git"]);
			return top && isSparse(top) ? (await importFile("./core.mjs").then((n) => n.sparse_tree_exports)).sparseTree({
				root,
				credentials
			}, disk) : void 0;
		}
	};
}

// src/shorthand/history/history-file.ts
const IGNORED = "current-session.json\nbackups/\ncache/\nwork/\n!steps/*.json\n";
const CLOSING = "\n  ]\n}\n";
const textOf = (bytes) => withoutBom(bytes.toString());
const printNode = (node) => `    ${JSON.stringify(node)}`;
/** The session with a node to a line, short of its closing brackets. */
const openSession = ({ nodes, ...rest }) => `${JSON.stringify(rest, null, 2).slice(0, -2)},\n  "nodes": [\n${nodes.map(printNode).join(",\n")}`;
function historyFile(root, tree) {
	let last;
	/** Every write is a rename, which gives a file a new inode and change time. */
	function stamp() {
		return [GRAPH, SESSION].map(tree.stat).map(stampOf).join();
	}
	function load() {
		const now = stamp();
		if (last?.stamp === now) return last;
		const marks = [tree.mark(GRAPH, "checked"), tree.mark(SESSION, "checked")];
		const [graphBytes, bytes] = [readState(root, GRAPH), readState(root, SESSION)];
		const graph = graphBytes ? parseGraph(textOf(graphBytes), GRAPH, marks[0].holds()) : newGraph();
		const history = {
			graph,
			session: bytes ? parseSession(textOf(bytes), marks[1].holds()) : newSession(graph)
		};
		for (const mark of marks) mark.set();
		const isOpenEnded = Object.keys(history.session).at(-1) === "nodes" && bytes?.subarray(-8).toString() === `}${CLOSING}`;
		last = {
			history,
			stamp: now,
			session: !reconcile(history) && bytes && isOpenEnded ? [bytes.subarray(0, -7)] : void 0
		};
		return last;
	}
	function initialise() {
		if (!lstat(`${root}/.steno/.gitignore`)) writeAtomic(root, ".steno/.gitignore", IGNORED);
	}
	function isUnchanged({ graph }) {
		try {
			const bytes = readState(root, GRAPH);
			return bytes !== void 0 && JSON.stringify(parseGraph(textOf(bytes))) === JSON.stringify(graph);
		} catch {
			return false;
		}
	}
	return {
		read: () => load().history,
		append(node) {
			const { history, session } = load();
			last = void 0;
			initialise();
			if (!tree.stat(GRAPH)) writeDurably(root, GRAPH, toJson(history.graph));
			history.session.nodes.push(node);
			const text = session ? `,\n${printNode(node)}` : openSession(history.session);
			const chunks = [...session && session.length > 16 ? [Buffer.concat(session)] : session ?? [], Buffer.from(inAscii(text))];
			writeDurably(root, SESSION, [...chunks, CLOSING]);
			tree.mark(SESSION, "checked").set();
			last = {
				history,
				stamp: stamp(),
				session: chunks
			};
		},
		save(history) {
			last = void 0;
			initialise();
			if (!isUnchanged(history)) {
				history.graph.nextNodeId = nextNumber(history);
				if (Number(history.graph.version) === 1) history.graph.version = HISTORY_VERSION;
				writeDurably(root, GRAPH, toJson(history.graph));
			}
			writeDurably(root, SESSION, inAscii(openSession(history.session)) + CLOSING);
		}
	};
}

// src/shorthand/project.ts
function openProject(opening) {
	const { root, env, emit, parts, rowsOf, credentials, idFiles } = opening;
	const engine = openEngine(opening, env, {
		...pluginsWith(credentials),
		parts,
		fillRule,
		rowsOf,
		recipesOf: async (tree) => recipeHashes(await readConfig(tree)),
		legacy(recordedSteps) {
			const steps = legacySteps(history(), recordedSteps, tree);
			return {
				steps,
				judge: legacyJudge(root, tree, steps)
			};
		}
	});
	const { tree, records } = engine;
	const file = historyFile(root, tree);
	let warned = false;
	function history() {
		try {
			return {
				...file.read(),
				tracked: true
			};
		} catch (error) {
			if (!(error instanceof StenoError)) throw error;
			const warning = new StenoError(error.type, error.message, `${error.fix}\nProceeding without session tracking...`);
			if (!warned) emit({
				type: "warning",
				error: warning
			});
			warned = true;
			return {
				graph: newGraph(),
				session: newSession(newGraph()),
				tracked: false
			};
		}
	}
	return {
		...engine,
		historyFile: file,
		config: () => readConfig(tree),
		history,
		timeline: async () => timelineOf(file.read(), (await records()).steps),
		async nextId() {
			const { steps, rules } = await records();
			const named = idFiles.flatMap((path) => readState(root, path)?.toString().match(/\bn_\d{1,9}\b/g) ?? []);
			const ids = [...[...steps, ...rules].map(({ id }) => id), ...named];
			return nodeId(ids.reduce((next, id) => Math.max(next, idNumber(id) + 1), nextNumber(history())));
		},
		update: (change) => exclusively(root, async () => {
			const current = timelineOf(historyFile(root, tree).read(), (await records()).steps);
			const value = await change(current);
			file.save(current.history);
			return value;
		})
	};
}
/** The project is the nearest folder upward that holds `.steno/` or `.git`, else the folder itself. */
function findProject(folder, env = {}) {
	if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new StenoError("Folder not found", folder, "Name a folder that exists.");
	const start = realpathSync(folder);
	let root = nearest(start, [".steno", ".git"]) ?? start;
	const top = root === start ? void 0 : nearest(start, [".git"]);
	for (let at = start; top && isSparse(top) && at.length > root.length; at = dirname(at)) if (git(at, [
		"ls-files",
		"--",
		".steno"
	])) root = at;
	return {
		root,
		dataFolders: once(() => allowedFolders(env)),
		cwd: spelledAsOnDisk(root, between(root, start))
	};
}

// src/shorthand/self.ts
/** The words that start this very steno, for a hook or a settings file on this machine. */
function selfCommand() {
	const script = process.argv[1] ?? "";
	if (/^\/\$bunfs\/|[/\\]~BUN[/\\]/.test(script)) return [process.execPath];
	return [
		process.execPath,
		..."Deno" in globalThis ? ["run", "-A"] : [],
		realpathSync(script)
	];
}

// src/features/adoption/feature.ts
const commands$9 = [{
	name: "init",
	group: "set-up",
	usage: "",
	about: "Lists the generators that the repository already has, and at a terminal offers to adopt each",
	example: "steno init",
	words: 0,
	load: () => importFile("./features/adoption/init/init.mjs")
}, {
	name: "mv",
	group: "staleness",
	usage: "OLD NEW",
	about: "Moves a file or folder, and the records and command words that name it",
	example: "steno mv data raw",
	words: 2,
	load: () => importFile("./features/adoption/move/mv.mjs")
}];
const adoption = { commands: commands$9 };

// src/features/agents/feature.ts
const commands$8 = [
	{
		name: "done",
		group: "session",
		usage: "[SUMMARY\u2026] [--drop]",
		about: "Records what an agent did with the brief that steno handed it",
		example: "steno done Added input checks",
		options: { drop: { about: "Records nothing, and leaves the files as they are" } },
		freeText: true,
		words: ANY,
		load: () => importFile("./features/agents/done.mjs")
	},
	{
		name: "mcp",
		group: "set-up",
		usage: "",
		about: "Serves run, read, edit, stale, why and history to an agent, over standard input and output",
		words: 0,
		load: () => importFile("./features/agents/mcp.mjs")
	},
	{
		name: "hook",
		group: "set-up",
		usage: "",
		about: "Takes one event from an agent on standard input; the agent calls it after setup",
		words: 0,
		load: () => Promise.resolve().then(() => hook_exports)
	}
];
const agents = {
	commands: commands$8,
	agent: () => importFile("./features/agents/plan.mjs")
};

// src/features/export/feature.ts
const commands$7 = [{
	name: "export",
	group: "session",
	usage: "[FILE] [.md|.json|.sh|.html] [@BRANCH] [+full] [+transcript]",
	about: "Writes the workflow as Markdown, JSON, a shell script or a web page",
	example: "steno export .html",
	modifiers: {
		".md": "Markdown with a Mermaid graph; the default",
		".json": "JSON, for steno import",
		".sh": "A shell script that rebuilds the outputs",
		".html": "One offline page",
		".out:": "Names the file",
		"+full": "Includes the content of the files",
		"+transcript": "Includes the conversation behind each node, in Markdown or HTML"
	},
	force: "Overwrites the file",
	safe: true,
	words: 3,
	load: () => importFile("./features/export/export.mjs")
}, {
	name: "import",
	group: "session",
	usage: "FILE [+rename] [+replay] [+full]",
	about: "Shows what a JSON export, or the stages of a dvc.yaml, would add to this project",
	example: "steno import! workflow.json +replay",
	modifiers: {
		"+rename": "Renames branches whose names are taken",
		"+replay": "Runs the imported commands",
		"+full": "Writes the files that the export holds and this project lacks"
	},
	force: "Imports it",
	words: 1,
	load: () => importFile("./features/export/import.mjs")
}];
const exporting = { commands: commands$7 };

// src/features/tables/names.ts
const TABLE = /\.(?:(?:csv|tsv|tab|jsonl|ndjson|gct|biom)(?:\.gz)?|(?:json|txt)\.gz|xlsx|xlsm|xls|parquet|pq)$|(?<!^|\/|\.env|file)\.shared$/i;
/** A file that can only be a table. */
const isTableName = (path) => TABLE.test(path);
/** A table that steno names, with the way to convert it, and cannot read. */
const isForeignName = (path) => /\.(?:rds|rdata|rda|h5ad|h5|hdf5|qza|feather|arrow|sav|dta)$/i.test(path);
/** An ending that tables share with settings and prose. */
const hasDataEnding = (path) => /\.(?:json|txt|dat|counts?)$/i.test(path);
const NEVER_A_TABLE = /\.(?:[cm]?[jt]sx?|pyi?|r|rmd|qmd|ipynb|jl|rs|go|java|kts?|scala|swift|[ch](?:pp|xx)?|cc|cs|rb|php|lua|pl|exs?|dart|zig|(?:ba|z)?sh|ps1|bat|sql|proto|vue|svelte|s?css|html?|xml|svg|png|pdf|mdx?|markdown|rst|tex|ya?ml|toml|ini|jsonc|lock|env|mk)$|(?:^|\/)(?:\.[^/]*|(?:package|composer|deno|biome|manifest|settings|[^/]*config|[^/]*-lock)(?:\.[^/]*)?\.json|\w*file(?:\.shared)?)$/i;
/** A file that only its content can tell from a table: any but code, prose and settings. */
const mayBeTable = (path) => !NEVER_A_TABLE.test(path);
const isFigureName = (path) => /\.(?:svg|png)$/i.test(path);
/** The path without its extension, `.csv.gz` counting as one. */
const stem = (path) => path.replace(/(?<=[^/])\.[^./]+?(?:\.gz)?$/i, "");
const baseName = (path) => path.slice(path.lastIndexOf("/") + 1);
/** A user's word as a piece of a file name. */
const slug = (text) => text.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 60);
/** Whether a test or a plot can be made from these, if need be by going back to the data behind a figure. */
const readsTables = (_, sources) => sources.every(({ kind }) => kind === "glob" || kind === "file");

// src/features/tables/modifiers.ts
/** For every verb that reads a table. */
const READING$1 = {
	id: {
		about: "the column that names the rows, or none",
		value: "COLUMN"
	},
	header: {
		about: "the line that holds the column names, or none",
		value: "LINE"
	},
	skip: {
		about: "how many rows under the header are no data",
		value: "N"
	},
	sep: {
		about: "the separator: a character, or comma, semicolon, tab, pipe or space",
		value: "CHAR"
	},
	decimal: {
		about: "the decimal mark",
		value: ["point", "comma"]
	},
	dates: {
		about: "the order of day, month and year in dates such as 1/5/22",
		value: [
			"dmy",
			"mdy",
			"ymd"
		]
	},
	encoding: {
		about: "the encoding of a file that is not UTF-8",
		value: "NAME"
	},
	sheet: {
		about: "the sheet of a workbook, by name or number",
		value: "NAME"
	},
	na: {
		about: "more spellings of a missing value",
		value: "TEXTS",
		repeats: true
	},
	marks: {
		about: "letters or signs after numbers to pass over, as in 11 b or 3.2*",
		value: "TEXTS",
		repeats: true
	},
	text: {
		about: "columns to keep as text",
		value: "COLUMNS",
		repeats: true
	},
	samples: {
		about: "where the file has its samples",
		value: ["rows", "columns"]
	},
	counts: {
		about: "the column of counts, where each file is one sample",
		value: "COLUMN"
	},
	"all-rows": { about: "keep rows of units, summaries, notes, counters and other ranks" }
};
/** For tests and plots, which choose the rows and columns that they work on. */
const CHOOSING = {
	subset: {
		about: "only the rows that meet a condition",
		value: "CONDITION",
		repeats: true
	},
	level: {
		about: "first sum the features to this rank of a taxonomy",
		value: "RANK",
		operation: true
	},
	...READING$1
};
const COLUMNS = { col: {
	about: "the columns to use; by default every numeric one",
	value: "COLUMNS"
} };
const GROUPS = {
	by: {
		about: "the column that holds the groups",
		value: "COLUMN"
	},
	groups: {
		about: "the groups to use, in order",
		value: "A,B"
	}
};
const TABLE_FORMAT = { format: {
	about: "the format to write",
	value: [
		"csv",
		"tsv",
		"json",
		"jsonl"
	]
} };
const SEED = { seed: {
	about: "the random seed; 1 by default",
	value: "N"
} };
const DISTANCES = [
	"bray-curtis",
	"bray",
	"jaccard",
	"jaccard-binary",
	"euclidean"
];
const CLUSTERING = {
	distance: {
		about: "the distance between rows; euclidean by default",
		value: DISTANCES
	},
	linkage: {
		about: "how clusters are joined; complete by default",
		value: [
			"complete",
			"average",
			"single",
			"ward"
		]
	}
};
const FIGURE = {
	plot: {
		about: "the format; svg by default",
		value: ["svg", "png"]
	},
	title: {
		about: "the title, or none",
		value: "TEXT"
	},
	xlabel: {
		about: "the label of the horizontal axis, or none",
		value: "TEXT"
	},
	ylabel: {
		about: "the label of the vertical axis, or none",
		value: "TEXT"
	},
	legend: {
		about: "the legend's title, or none for no legend",
		value: "TEXT"
	},
	width: {
		about: "the width of the plotting area",
		value: "PIXELS"
	},
	height: {
		about: "the height of the plotting area",
		value: "PIXELS"
	}
};
const COLOR = { color: {
	about: "the column to colour by",
	value: "COLUMN"
} };
const ORDER = { order: {
	about: "the groups or colours to put first, in order",
	value: "A,B"
} };
const HEATMAP = {
	scale: {
		about: "show each feature as z-scores",
		operation: true
	},
	top: {
		about: "how many of the most variable features to show; 60 by default",
		value: "N"
	},
	...COLOR,
	...ORDER
};
const LEAVE_OUT = { "*": "leaves out the column of that name" };
const NORMALIZATIONS = [
	"zscore",
	"minmax",
	"tss",
	"cpm",
	"log",
	"clr"
];

// src/features/statistics/modifiers.ts
const ALPHA = { alpha: {
	about: "the adjusted p-value that counts as significant; 0.05 by default",
	value: "N"
} };

// src/features/plots/feature.ts
const IMAGE = {
	...FIGURE,
	format: {
		about: "the same as .plot:",
		value: ["svg", "png"]
	}
};
const LABEL = { label: {
	about: "name the points by their id, or by this column",
	value: "COLUMN",
	optional: true,
	operation: true
} };
const XY$1 = {
	x: {
		about: "the column along the bottom",
		value: "COLUMN"
	},
	y: {
		about: "the column up the side",
		value: "COLUMN"
	}
};
const LOG = { log: {
	about: "the axes to draw on a log scale",
	value: [
		"x",
		"y",
		"xy"
	]
} };
const logOf = (side) => ({ log: {
	about: "draw the values on a log scale",
	value: [side],
	optional: true
} });
const FACTORS = {
	...GROUPS,
	by: {
		about: "the column that holds the groups; a second one colours within them",
		value: "COLUMNS"
	},
	...COLOR
};
const PANELS = { top: {
	about: "the most panels to draw; 24 by default",
	value: "N"
} };
function viz(form, about, example, modifiers, load) {
	return {
		verb: "viz",
		form,
		about,
		example: `viz:${form} ${example}`,
		refs: [1, Number.POSITIVE_INFINITY],
		modifiers: {
			...modifiers,
			...ORDER,
			...IMAGE,
			...CHOOSING
		},
		exclusions: LEAVE_OUT,
		accepts: readsTables,
		load
	};
}
const ordination = () => importFile("./features/plots/ordination.mjs").then((n) => n.ordination_exports);
const distribution = () => importFile("./features/plots/distribution.mjs");
const results = () => importFile("./features/plots/results.mjs");
const DISTRIBUTION = {
	...COLUMNS,
	...FACTORS,
	...XY$1,
	...PANELS,
	...logOf("y")
};
const executors$4 = [
	viz("pca", "Samples on their first two principal components", "^ @metadata.csv .color:group", {
		...COLOR,
		...LABEL,
		scale: {
			about: "give each column unit variance first",
			operation: true
		},
		...COLUMNS
	}, ordination),
	viz("pcoa", "Samples on their first two principal coordinates", "@counts.csv @metadata.csv +color:condition", {
		...COLOR,
		...LABEL,
		distance: {
			about: "the distance; bray-curtis by default",
			value: DISTANCES
		},
		...COLUMNS
	}, ordination),
	viz("heatmap", "Samples by features, as colours", "@counts.csv @taxonomy.csv +level:genus +cluster", {
		cluster: {
			about: "order rows and columns by clustering, and draw the trees",
			operation: true
		},
		...HEATMAP,
		...CLUSTERING,
		...COLUMNS
	}, () => importFile("./features/plots/heatmap-plan.mjs")),
	viz("boxplot", "Boxes of each column, by group", "@data.csv .by:group", DISTRIBUTION, distribution),
	viz("violin", "Densities of each column, by group", "@data.csv .by:group", DISTRIBUTION, distribution),
	viz("hist", "A histogram of each column", "@data.csv .col:age", {
		...COLUMNS,
		x: {
			about: "the same as .col:",
			value: "COLUMN"
		},
		bins: {
			about: "about how many bins",
			value: "N"
		},
		...GROUPS,
		...COLOR,
		...PANELS,
		...logOf("x")
	}, () => importFile("./features/plots/hist.mjs")),
	viz("scatter", "One column against another", "@data.csv .x:age .y:weight .color:sex", {
		...XY$1,
		...COLOR,
		...LABEL,
		...LOG,
		fit: {
			about: "draw the least-squares line",
			operation: true
		}
	}, () => importFile("./features/plots/scatter.mjs")),
	viz("line", "Columns along a number or a date", "@growth.csv .x:day .y:height .color:plant", {
		...XY$1,
		y: {
			about: "the columns to draw; by default every numeric one",
			value: "COLUMNS"
		},
		...COLOR,
		...LOG
	}, () => importFile("./features/plots/line.mjs")),
	viz("barplot", "The composition of each sample, or one column by group", "@counts.csv @taxonomy.csv +level:phylum", {
		...COLUMNS,
		...FACTORS,
		...XY$1,
		top: {
			about: "how many features get a colour of their own; 10 by default",
			value: "N"
		},
		log: {
			about: "refused, since a bar starts at zero; boxplot takes it",
			value: "AXIS",
			optional: true
		},
		absolute: {
			about: "stack the values themselves, not their shares",
			operation: true
		}
	}, () => importFile("./features/plots/barplot.mjs")),
	{
		...viz("volcano", "Effect against p-value, from a test of each feature", "@counts_diff.csv", {}, results),
		refs: [1, 1],
		modifiers: {
			x: {
				about: "the column of effects; by default the fold change",
				value: "COLUMN"
			},
			label: {
				about: "the column to name the features by",
				value: "COLUMN"
			},
			top: {
				about: "how many features to name; 10 by default",
				value: "N"
			},
			...ALPHA,
			...IMAGE,
			...READING$1
		},
		exclusions: {}
	},
	{
		...viz("diff", "Where two tables of test results agree", "@deseq2:^ @ancombc:^", {}, results),
		refs: [1, 2],
		modifiers: {
			top: {
				about: "how many features to name; 10 by default",
				value: "N"
			},
			...ALPHA,
			...IMAGE,
			...READING$1
		},
		exclusions: {}
	}
];
const plots = { executors: executors$4 };

// src/features/reading/feature.ts
const READING = {
	L0: { about: "only whether it exists, or which files match" },
	L1: { about: "counts" },
	L2: { about: "a look-up: front matter, the top of an outline, or two lines around each match" },
	L3: { about: "the first 40 lines" },
	L4: { about: "one section or symbol" },
	L5: { about: "whole files" },
	budget: {
		about: "the most tokens to print",
		value: "N"
	},
	limit: {
		about: "the most matches, files or entries to list",
		value: "N"
	}
};
const executors$3 = [
	{
		verb: "dx",
		about: "Outline a file of code, prose or settings, or map a folder",
		example: "dx:@src/api.ts",
		refs: [1, ANY],
		parts: true,
		modifiers: READING,
		accepts: (command) => command.target === void 0,
		load: () => importFile("./features/reading/verbs/diagnose.mjs")
	},
	{
		verb: "fnd",
		target: "NAME",
		about: "Find a name in any spelling, definitions first; with ! only as typed",
		example: "fnd:auth-handlers @src/",
		refs: [0, ANY],
		parts: true,
		words: "more words of the name",
		modifiers: {
			...READING,
			callers: { about: "list only the places that call it" }
		},
		load: () => importFile("./features/reading/verbs/find.mjs")
	},
	{
		verb: "doc",
		about: "Write an API reference from signatures and doc comments",
		example: "doc:@src/",
		refs: [1, ANY],
		parts: true,
		modifiers: {
			md: { about: "write Markdown, which is the default" },
			title: {
				about: "the title",
				value: "TEXT"
			}
		},
		load: () => importFile("./features/reading/verbs/document.mjs")
	},
	{
		verb: "doc",
		form: "index",
		about: "Write the Master Index and Lookup by Keyword tables of a folder of Markdown",
		example: "doc:index @skills/",
		refs: [1, ANY],
		load: () => importFile("./features/reading/verbs/master-index.mjs")
	},
	{
		verb: "ts",
		about: "Run the project's own test runner on a file or folder",
		example: "ts:@src/utils.ts",
		refs: [1, ANY],
		parts: true,
		modifiers: { coverage: {
			about: "ask the runner for coverage",
			operation: true
		} },
		load: () => importFile("./features/reading/verbs/run-tests.mjs")
	},
	{
		verb: "rm",
		target: "SYMBOL",
		about: "Remove files, a symbol or a section, and warn of what still uses them",
		example: "rm:@src/auth.ts#oldLogin",
		refs: [0, ANY],
		parts: true,
		exclusions: { "keep-tests": "leave test files as they are" },
		load: () => importFile("./features/reading/verbs/remove.mjs")
	},
	{
		verb: "ch",
		form: "lines",
		about: "Replace lines by their anchors, as steno edit does",
		example: `ch:lines @app.ts .edits:'[{"start":"4:a3f1","content":"x"}]'`,
		refs: [1, 1],
		modifiers: { edits: {
			about: "a list of start, end and content",
			value: "JSON"
		} },
		load: () => importFile("./features/reading/verbs/edit.mjs")
	}
];
const commands$6 = [
	{
		name: "read",
		group: "reading",
		usage: "QUERY [--scope DIR] [--section S] [--budget N] [--level L0-L5]",
		about: "Reads a file by its structure, or finds a symbol, text, a /pattern/ or a glob",
		example: "steno read handleAuth --scope src/",
		options: {
			scope: {
				value: "DIR",
				about: "Looks in this folder or file"
			},
			glob: {
				value: "GLOB",
				about: "Looks only in files that match, or with a leading ! in those that do not"
			},
			section: {
				value: "S",
				about: "Shows lines (45-89), a heading, a symbol or a key"
			},
			budget: {
				value: "N",
				about: "Prints at most this many tokens, and says what was cut"
			},
			level: {
				value: "L0-L5",
				about: "Goes this deep: exists, count, look-up, overview, section, whole"
			},
			limit: {
				value: "N",
				about: "Lists this many matches, files or entries"
			},
			expand: {
				value: "N",
				optional: true,
				about: "Shows the code around the first N matches; 2 if left out"
			},
			full: { about: "Shows a whole file, or the code of every match" },
			outline: { about: "Outlines a file of any size" },
			edit: { about: "Marks each line with the anchor that steno edit takes" },
			map: { about: "Shows a folder as a tree, with what each file defines" },
			callers: { about: "Lists the places that call a function" },
			deps: { about: "Lists what a file imports and what depends on it" },
			diff: { about: "Lists the symbols that changed since QUERY, a commit or FROM..TO; HEAD if left out" }
		},
		words: 1,
		freeText: true,
		safe: true,
		load: () => importFile("./features/reading/commands/read.mjs")
	},
	{
		name: "edit",
		group: "reading",
		usage: "FILE FIRST [LAST] --with TEXT | FILE -",
		about: "Replaces lines by their anchors, unless the file has changed; - reads a JSON list of edits",
		example: "steno edit src/app.ts 42:a3f1 --with \"  return x;\"",
		options: { with: {
			value: "TEXT",
			about: "The new lines; empty text deletes the old ones"
		} },
		modifiers: DRY,
		words: 3,
		load: () => importFile("./features/reading/commands/edit.mjs")
	},
	{
		name: "index",
		group: "reading",
		usage: "[PATH\u2026]",
		about: "Writes INDEX.md from the front matter of Markdown pages, as a step",
		example: "steno index skills/",
		modifiers: {
			...DRY,
			".out:": "Names the output"
		},
		force: "Overwrites an index that steno did not make, or that was edited",
		words: ANY,
		load: () => importFile("./features/reading/commands/make-index.mjs")
	},
	{
		name: "lint",
		group: "reading",
		usage: "[PATH\u2026] [--strict]",
		about: "Checks the front matter and sections of Markdown pages",
		example: "steno lint skills/",
		options: { strict: { about: "Exits with 1 on warnings too" } },
		words: ANY,
		load: () => importFile("./features/reading/commands/lint.mjs")
	}
];
const reading = {
	executors: executors$3,
	commands: commands$6,
	parts: async () => (await importFile("./features/reading/parts.mjs")).parts
};

// src/features/scaffolds/feature.ts
const operation$1 = (about) => ({
	about,
	operation: true
});
const asksFor = (ending, ...names) => ({ target = "", modifiers }) => ending.test(target) && modifiers.some(({ sigil, name }) => sigil !== "-" && names.includes(name));
const MK = {
	verb: "mk",
	target: "PATH",
	refs: [0, 0]
};
const executors$2 = [
	{
		...MK,
		about: "Writes a test file, for the component, route or module of the same name if there is one",
		example: "mk:components/Button.test.tsx +jest",
		modifiers: {
			jest: operation$1("For Jest"),
			vitest: operation$1("For Vitest"),
			node: operation$1("For node:test"),
			bun: operation$1("For bun test"),
			setup: operation$1("Adds a fixture that is made before each test and cleared after it")
		},
		accepts: asksFor(/\.tsx?$/, "jest", "vitest", "node", "bun"),
		load: () => importFile("./features/scaffolds/test-file.mjs")
	},
	{
		...MK,
		about: "Writes a React component",
		example: "mk:components/Button.tsx +functional",
		modifiers: {
			functional: operation$1("As a function"),
			class: operation$1("As a class")
		},
		accepts: asksFor(/\.tsx$/, "functional", "class"),
		load: () => importFile("./features/scaffolds/component.mjs")
	},
	{
		...MK,
		about: "Writes a component's styles: .css, .scss, or .styled for style objects in TypeScript",
		example: "mk:components/Button.css +module",
		modifiers: { module: operation$1("One class, of the component's name") },
		accepts: asksFor(/\.(?:s?css|styled(?:\.ts)?)$/, "module"),
		load: () => importFile("./features/scaffolds/styles.mjs")
	},
	{
		...MK,
		about: "Writes a REST route on the standard Request and Response, or the controller that validates its input",
		example: "mk:routes/users.ts +rest .method:POST",
		modifiers: {
			rest: operation$1("The route"),
			validation: operation$1("The controller"),
			method: {
				about: "The HTTP method of the route; the default is GET",
				value: [
					"GET",
					"POST",
					"PUT",
					"PATCH",
					"DELETE"
				]
			}
		},
		accepts: asksFor(/\.ts$/, "rest", "validation"),
		load: () => importFile("./features/scaffolds/endpoint.mjs")
	},
	{
		...MK,
		about: "Makes an empty file",
		example: "mk:@notes.md",
		accepts: ({ target = "", modifiers, words }) => /\.\w+$/.test(target) && words.length === 0 && modifiers.every(({ name }) => name === "dry"),
		load: () => importFile("./features/scaffolds/empty-file.mjs")
	},
	{
		verb: "ch",
		about: "Re-exports modules from an index file, which is made if it is absent",
		example: "ch:@components/index.ts +export Button",
		refs: [1, 1],
		modifiers: { export: {
			...operation$1("Adds a line for each module beside the file"),
			value: "NAME",
			optional: true
		} },
		words: "The names of the modules",
		creates: true,
		accepts: ({ modifiers }, sources) => modifiers.some(({ name }) => name === "export") && sources.every(({ path }) => /\.[cm]?[jt]sx?$/.test(path)),
		load: () => importFile("./features/scaffolds/barrel.mjs")
	}
];
const scaffolds = { executors: executors$2 };

// src/features/session/feature.ts
const commands$5 = [
	{
		name: "history",
		group: "session",
		usage: "[-n N] [--all]",
		about: "Lists past commands, newest first",
		options: {
			limit: {
				short: "n",
				value: "N",
				about: "Lists this many; the default is 100, and all under --json"
			},
			all: { about: "Lists every command" }
		},
		words: 0,
		safe: true,
		load: () => Promise.resolve().then(() => history_exports)
	},
	{
		name: "status",
		group: "session",
		usage: "",
		about: "Shows the session, its bookmarks and how much is stale",
		words: 0,
		load: () => Promise.resolve().then(() => status_exports)
	},
	{
		name: "bookmark",
		group: "session",
		usage: "[NAME [NODE] | -NAME]",
		about: "Names the last node for use as @NAME, removes a name, or lists them",
		example: "steno bookmark baseline-pca",
		freeText: true,
		words: 2,
		load: () => importFile("./features/session/bookmark.mjs")
	},
	{
		name: "graph",
		group: "session",
		usage: "[+transcript]",
		about: "Draws history as a tree of branches",
		modifiers: { "+transcript": "Marks the nodes that have a transcript" },
		safe: true,
		words: 0,
		load: () => importFile("./features/session/graph.mjs")
	},
	{
		name: "undo",
		group: "session",
		usage: "[NODE]",
		about: "Takes the last command out of history and keeps its files",
		force: "Also takes back its changes to files, and those of the commands built on it",
		example: "steno undo! n_003",
		words: 1,
		load: () => importFile("./features/session/undo/undo.mjs")
	},
	{
		name: "redo",
		group: "session",
		usage: "",
		about: "Puts back the last command that was undone",
		words: 0,
		load: () => importFile("./features/session/undo/redo.mjs")
	},
	{
		name: "new-session",
		group: "session",
		usage: "",
		about: "Archives this session in graph.json and starts another",
		words: 0,
		load: () => importFile("./features/session/new-session.mjs")
	},
	{
		name: "clear",
		group: "session",
		usage: "",
		about: "Drops this session from history; steps and files stay",
		words: 0,
		load: () => importFile("./features/session/clear.mjs")
	},
	{
		name: "reset",
		group: "session",
		usage: "",
		about: "Clears all history, bookmarks and branches; steps and files stay",
		force: "Confirms",
		words: 0,
		load: () => importFile("./features/session/reset.mjs")
	},
	{
		name: "fork",
		group: "branches",
		usage: "NAME",
		about: "Starts a branch at the current node and switches to it",
		verb: true,
		example: "fork:experiment",
		words: 1,
		load: () => importFile("./features/session/branches/fork.mjs")
	},
	{
		name: "switch",
		group: "branches",
		usage: "NAME",
		about: "Makes another branch the current one",
		verb: true,
		words: 1,
		load: () => importFile("./features/session/branches/switch.mjs")
	},
	{
		name: "compare",
		group: "branches",
		usage: "A [B]",
		about: "Sets two branches side by side",
		verb: true,
		example: "compare:main experiment",
		words: 2,
		load: () => importFile("./features/session/diff/compare.mjs")
	},
	{
		name: "merge",
		group: "branches",
		usage: "NAME",
		about: "Marks a branch as adopted",
		verb: true,
		words: 1,
		load: () => importFile("./features/session/branches/merge.mjs")
	},
	{
		name: "abandon",
		group: "branches",
		usage: "NAME",
		about: "Marks a branch as discarded; its files stay",
		verb: true,
		words: 1,
		load: () => importFile("./features/session/branches/abandon.mjs")
	},
	{
		name: "branches",
		group: "branches",
		usage: "",
		about: "Lists the branches",
		words: 0,
		load: () => importFile("./features/session/branches/list.mjs")
	},
	{
		name: "search",
		group: "power",
		usage: "[PATTERN] [:VERB] [+MODIFIER] [@FILE] [@BRANCH:PATTERN]",
		about: "Searches history, newest first",
		freeText: true,
		options: {
			limit: {
				short: "n",
				value: "N",
				about: "Lists this many; the default is 20"
			},
			failed: { about: "Lists only commands that failed" }
		},
		example: "steno search :viz @counts",
		words: ANY,
		load: () => importFile("./features/session/search.mjs")
	},
	{
		name: "replay",
		group: "power",
		usage: "[NODE | FROM..TO] [+dry] [+skip-failed]",
		about: "Runs commands again; with no range, the steps and this session",
		options: LAUNCHER,
		modifiers: {
			"+dry": "Lists the commands and runs none",
			".dry": "The same as +dry",
			"+skip-failed": "Skips commands that failed before, and goes on past a new failure",
			"+steps": "Replays only the steps, in dependency order",
			"+agent": "Also runs commands that an agent did, and has it update stale links"
		},
		force: "Overwrites files that were edited by hand",
		example: "steno replay n_003..n_007",
		words: 1,
		load: () => importFile("./features/session/replay/replay.mjs")
	},
	{
		name: "diff",
		group: "power",
		usage: "A B | FROM..TO | --base REF",
		about: "Compares nodes, branches, bookmarks or a range, or the graph with a commit",
		options: { base: {
			value: "REF",
			about: "Gives the steps added, removed and changed since this commit, and what went stale"
		} },
		modifiers: {
			"+files": "Shows the changed lines and cells",
			"+stats": "Compares two result tables by their p-values",
			".format:": "text, or json"
		},
		safe: true,
		example: "steno diff @baseline ^ +files",
		words: 2,
		load: () => importFile("./features/session/diff/diff.mjs")
	}
];
const session = { commands: commands$5 };

// src/features/setup/feature.ts
const commands$4 = [{
	name: "setup",
	group: "set-up",
	usage: "claude|codex|git|github|data [DIR]|store [PLACE]",
	about: "Wires steno into an agent, git or GitHub, allows data outside the project, or names a shared store",
	options: {
		remove: { about: "Takes out what setup added" },
		uses: {
			value: "OWNER/REPO@REF",
			about: "For github: where the Action is published"
		},
		verify: { about: "For github: runs the generators, so that contributors need no steno" }
	},
	example: "steno setup git",
	words: 2,
	load: () => importFile("./features/setup/setup.mjs")
}, {
	name: "merge-driver",
	group: "set-up",
	usage: "BASE OURS THEIRS PATH",
	about: "Merges steno's own files; git calls it after setup git",
	words: 4,
	load: () => importFile("./features/setup/merge-driver.mjs")
}];
const setup = { commands: commands$4 };

// src/features/staleness/feature.ts
const AGAIN = "To run every step again, fresh or not: steno replay +steps\nTo overwrite outputs that were edited by hand: steno refresh!";
const commands$3 = [
	{
		name: "run",
		group: "staleness",
		usage: "[-i IN\u2026] [-o OUT\u2026] -- COMMAND\u2026 | 'SHELL LINE'",
		about: "Runs any program, sees what it reads and writes, and records it as a step",
		example: "steno run -- python3 plot.py",
		options: {
			input: {
				short: "i",
				value: "IN\u2026",
				list: true,
				about: "Adds to what it is seen to read: files, folders, globs, parts or references"
			},
			output: {
				short: "o",
				value: "OUT\u2026",
				list: true,
				about: "Its only outputs: files, folders, globs or parts of files"
			},
			each: {
				value: "GLOB",
				about: "Records a rule: one step for each matching file, with {}, {stem}, {name}, {dir} and {*} filled in"
			},
			"each-row": {
				value: "TABLE",
				about: "Records a rule: one step for each row, known by its first column, with each {COLUMN} filled in"
			},
			jobs: {
				short: "j",
				value: "N",
				about: "With --each or --each-row, runs this many at once"
			},
			...LAUNCHER,
			ignore: {
				value: "GLOB",
				repeats: true,
				about: "Says that these paths do not matter to it, whatever it is seen to read"
			},
			env: {
				value: "NAME",
				repeats: true,
				about: "Adds a variable that matters to it, beside those that its command and scripts name"
			},
			"no-trace": { about: "Keeps the step to what -i and -o declare" }
		},
		modifiers: DRY,
		force: "Overwrites an output that was edited by hand",
		words: ANY,
		rest: true,
		load: () => importFile("./features/staleness/run.mjs")
	},
	{
		name: "link",
		group: "staleness",
		usage: "DOC[#Heading] @SOURCE\u2026",
		about: "Records that hand-written text depends on sources",
		example: "steno link README.md#Usage @src/cli.ts#main",
		modifiers: DRY,
		words: ANY,
		load: () => importFile("./features/staleness/link.mjs")
	},
	{
		name: "stale",
		group: "staleness",
		usage: "[PATH\u2026] [--check] [--base REF]",
		about: "Says what is stale, and why",
		example: "steno stale --check --base origin/main",
		options: {
			check: { about: "Exits with 1 if anything needs work" },
			strict: { about: "With --check, also exits with 1 if a step is unverified" },
			base: {
				value: "REF",
				about: "Marks what went stale since this commit"
			},
			commit: {
				value: "REF",
				about: "Judges this commit instead of the working folder"
			},
			staged: { about: "Judges what is staged in git instead of the working folder" },
			all: { about: "Lists fresh steps too" }
		},
		words: ANY,
		safe: true,
		load: () => Promise.resolve().then(() => stale_exports)
	},
	{
		name: "refresh",
		group: "staleness",
		usage: "[PATH\u2026] [--jobs N] [--shard I/N] [--watch]",
		about: "Remakes what is stale, in dependency order",
		example: "steno refresh figures/ --jobs 4",
		options: {
			jobs: {
				short: "j",
				value: "N",
				about: "Runs this many steps at once; the default is one for each core"
			},
			again: {
				value: "PATH\u2026",
				list: true,
				about: "Runs the steps that make these even if they are fresh"
			},
			watch: { about: "Keeps running, and refreshes whenever something goes stale, until Ctrl-C" },
			shard: {
				value: "I/N",
				about: "Does the Ith of N independent parts of the graph"
			},
			split: { about: "With --shard, also deals out steps that share an earlier one, and leaves what gathers them" },
			...LAUNCHER
		},
		modifiers: {
			".dry": "Lists what would run, and runs none of it",
			"+agent": "Also has the agent update stale links, and documents that it wrote"
		},
		force: "Also overwrites outputs that were edited by hand",
		instead: {
			"--force": AGAIN,
			"-f": AGAIN
		},
		words: ANY,
		load: () => importFile("./features/staleness/refresh.mjs")
	},
	{
		name: "verify",
		group: "staleness",
		usage: "[PATH\u2026] [--all] [--strict]",
		about: "Runs what is not fresh, compares that with the files that are there, and puts everything back",
		example: "steno verify",
		options: {
			all: { about: "Runs fresh steps too" },
			strict: { about: "Also runs steps that have a blind spot or are unverified, and fails on one that it must skip" },
			...LAUNCHER
		},
		words: ANY,
		load: () => importFile("./features/staleness/verify.mjs")
	},
	{
		name: "worker",
		group: "set-up",
		usage: "-- COMMAND",
		about: "Writes a built-in's outputs and records nothing; steno calls it behind a launcher",
		words: 0,
		rest: true,
		load: () => importFile("./features/staleness/worker.mjs")
	},
	{
		name: "why",
		group: "staleness",
		usage: "PATH [--commit REF]",
		about: "Says what made a file, from what, with which tools and when, what depends on it, and why it is stale",
		example: "steno why counts_clr.csv",
		options: { commit: {
			value: "REF",
			about: "Answers for the file as this commit has it"
		} },
		words: 1,
		safe: true,
		load: () => importFile("./features/staleness/why.mjs")
	},
	{
		name: "accept",
		group: "staleness",
		usage: "[PATH\u2026]",
		about: "Declares outputs right as they stand, and pins today's hashes",
		example: "steno accept README.md#Usage",
		words: ANY,
		load: () => importFile("./features/staleness/accept.mjs")
	},
	{
		name: "forget",
		group: "staleness",
		usage: "PATH\u2026",
		about: "Drops steps or rules, and keeps their files",
		example: "steno forget draft.csv",
		words: ANY,
		load: () => importFile("./features/staleness/forget.mjs")
	}
];
const staleness = {
	commands: commands$3,
	each: async () => (await importFile("./features/staleness/each.mjs")).eachVerb,
	rowsOf: async (rule, table) => (await importFile("./features/staleness/rows.mjs")).rowsOf(rule, table)
};

// src/features/statistics/feature.ts
const XY = {
	x: {
		about: "the first of two columns",
		value: "COLUMN"
	},
	y: {
		about: "the second of two columns",
		value: "COLUMN"
	}
};
const PAIRED = {
	paired: {
		about: "the two groups are pairs, matched by id or else by order",
		operation: true
	},
	pair: {
		about: "the column that says which rows are a pair",
		value: "COLUMN"
	}
};
const MU = { mu: {
	about: "the value to test against: of the difference with two groups, and otherwise of one sample",
	value: "N"
} };
const POOLED = { pooled: {
	about: "assume equal variances (Student's test)",
	operation: true
} };
const CELLS = {
	...GROUPS,
	by: {
		about: "the column that holds the groups; with several, each combination is a group",
		value: "COLUMNS"
	}
};
const DISTANCE = { distance: {
	about: "the distance; bray-curtis by default",
	value: DISTANCES
} };
function stat(form, about, example, modifiers, load) {
	return {
		verb: "stat",
		form,
		about,
		example: `stat:${form} ${example}`,
		refs: [1, Number.POSITIVE_INFINITY],
		modifiers: {
			...modifiers,
			...COLUMNS,
			...TABLE_FORMAT,
			...CHOOSING
		},
		exclusions: LEAVE_OUT,
		accepts: readsTables,
		load
	};
}
const twoGroups = () => importFile("./features/statistics/two-groups.mjs");
const manyGroups = () => importFile("./features/statistics/many-groups.mjs");
const pairs = () => importFile("./features/statistics/pairs.mjs");
const categories = () => importFile("./features/statistics/categories.mjs").then((n) => n.categories_exports);
const executors$1 = [
	stat("summary", "Count, mean, deviation and quartiles of each column", "@data.csv .by:group", CELLS, () => importFile("./features/statistics/summary.mjs")),
	stat("ttest", "Welch's t-test of two groups or two files", "@data.csv .by:group", {
		...GROUPS,
		...PAIRED,
		...POOLED,
		...XY,
		...MU
	}, twoGroups),
	stat("wilcoxon", "Wilcoxon's rank-sum or signed-rank test", "@before.csv @after.csv +paired", {
		...GROUPS,
		...PAIRED,
		...XY,
		...MU
	}, twoGroups),
	stat("anova", "Analysis of variance, by one factor or several", "@data.csv .by:group", {
		...GROUPS,
		by: {
			about: "the factors: a,b with their interaction, and a+b without",
			value: "COLUMNS"
		}
	}, manyGroups),
	stat("tukey", "Tukey's test of each pair of groups, which follows anova", "@data.csv .by:group", CELLS, pairs),
	stat("kruskal", "The Kruskal-Wallis test", "@data.csv .by:group", GROUPS, manyGroups),
	stat("dunn", "Dunn's test of each pair of groups, which follows kruskal", "@data.csv .by:group", CELLS, pairs),
	stat("chisq", "The chi-squared test of two categorical columns, or of a table of counts", "@data.csv .x:sex .y:outcome", {
		...XY,
		...GROUPS
	}, categories),
	stat("fisher", "Fisher's exact test", "@data.csv .x:sex .y:outcome", {
		...XY,
		...GROUPS
	}, categories),
	stat("cor", "Correlation of each pair of columns", "@data.csv .x:age .y:weight .method:spearman", {
		method: {
			about: "pearson, which is the default, or spearman",
			value: "NAME"
		},
		x: {
			about: "correlate this column with .y:, or with every other",
			value: "COLUMN"
		},
		y: {
			about: "the second column",
			value: "COLUMN"
		}
	}, () => importFile("./features/statistics/cor.mjs")),
	stat("lm", "Linear regression", "@data.csv .y:weight .x:age,sex", {
		y: {
			about: "the response; by default each numeric column in turn",
			value: "COLUMN"
		},
		x: {
			about: "the predictors",
			value: "COLUMNS"
		},
		formula: {
			about: "the model, as in \"log(y) ~ a + b + a:b\"",
			value: "FORMULA"
		},
		baseline: {
			about: "the level that a factor's others are compared with, as LEVEL or COLUMN=LEVEL",
			value: "LEVELS",
			repeats: true
		}
	}, () => importFile("./features/statistics/lm.mjs")),
	stat("alpha", "The diversity of each sample", "@counts.csv .metrics:shannon,chao1", { metrics: {
		about: "any of observed, shannon, simpson, chao1; by default all that fit the data",
		value: "NAMES"
	} }, () => importFile("./features/statistics/alpha.mjs")),
	stat("beta", "The distance between each two samples", "@counts.csv .distance:jaccard", DISTANCE, () => importFile("./features/statistics/beta.mjs")),
	stat("permanova", "Whether groups differ in composition, by permutation", "@counts.csv @metadata.csv .by:condition", {
		...GROUPS,
		by: {
			about: "the terms, tested in order",
			value: "COLUMNS"
		},
		permutations: {
			about: "how many; 999 by default",
			value: "N"
		},
		...DISTANCE,
		...SEED
	}, () => importFile("./features/statistics/permanova.mjs")),
	stat("diff", "Test each feature between two groups, with fold changes", "@counts.csv @metadata.csv .groups:healthy,crohns", {
		...GROUPS,
		method: {
			about: "ttest, which is the default, or wilcoxon",
			value: "NAME"
		},
		...PAIRED,
		...POOLED
	}, twoGroups),
	{
		verb: "stat",
		form: "compare",
		about: "Compare two tables of test results",
		example: "stat:compare @deseq2:^ @ancombc:^",
		refs: [2, 2],
		modifiers: {
			...ALPHA,
			...TABLE_FORMAT,
			...READING$1
		},
		accepts: readsTables,
		load: () => importFile("./features/statistics/overlap.mjs")
	},
	{
		...stat("test", "Choose a test that fits the data and say why; with ?, ask before running it", "@data.csv .by:group ?", {
			...GROUPS,
			...PAIRED,
			...XY
		}, () => importFile("./features/statistics/choose.mjs")),
		refs: [0, Number.POSITIVE_INFINITY],
		asks: true
	}
];
const statistics = { executors: executors$1 };

// src/features/store/feature.ts
const commands$2 = [{
	name: "push",
	group: "staleness",
	usage: "[PATH\u2026] [+data]",
	about: "Copies the outputs that git ignores to the shared store",
	example: "steno push +data",
	modifiers: {
		"+data": "Also copies the inputs that git ignores",
		".dry": "Lists every file that would be sent, and sends none"
	},
	force: "Also sends what the store already has, which mends a damaged copy",
	words: ANY,
	load: () => importFile("./features/store/push.mjs")
}, {
	name: "pull",
	group: "staleness",
	usage: "[PATH\u2026]",
	about: "Brings the ignored files that the records pin from the shared store",
	example: "steno pull results/",
	force: "Also replaces files that the store has no copy of, and keeps a backup",
	words: ANY,
	load: () => importFile("./features/store/pull.mjs")
}];
const store = { commands: commands$2 };

// src/features/tables/feature.ts
const operation = (about, value, optional = true) => value === void 0 ? {
	about,
	operation: true,
	repeats: true
} : {
	about,
	value,
	optional,
	operation: true,
	repeats: true
};
const setting = (about, value) => value === void 0 ? {
	about,
	repeats: true
} : {
	about,
	value,
	repeats: true
};
const OPERATIONS = {
	normalize: operation("rescale the numeric columns; zscore by default", NORMALIZATIONS),
	log: operation("take logarithms, to this base; the same as +normalize:log", "BASE"),
	filter: operation("keep rows and features; alone, drop those that are all zero", "CONDITION"),
	"filter-nulls": operation("drop rows with a missing cell", "COLUMNS"),
	rarefy: operation("draw the same number of counts from each sample", "DEPTH"),
	select: operation("keep these columns and the id", "COLUMNS"),
	sort: operation("sort the rows; -COLUMN in the list sorts downwards", "COLUMNS"),
	dedupe: operation("drop rows that repeat an earlier one", "COLUMNS"),
	derive: operation("add a column worked out from others, as in \"ratio = log2(a / b)\"", "NAME=EXPRESSION", false),
	rename: operation("rename columns", "OLD=NEW", false),
	longer: operation("make one row of each cell of these columns", "COLUMNS"),
	wider: operation("make one column of each value of this one", "COLUMN"),
	transpose: operation("turn rows into columns"),
	join: operation("add the columns of the next table", "KEYS"),
	group: operation("make one row of each group", "COLUMNS"),
	level: operation("sum the features to this rank of a taxonomy", "RANK", false),
	cluster: operation("order the rows by hierarchical clustering; on a heatmap, redraw it clustered")
};
const SETTINGS = {
	method: setting(`for +normalize: ${NORMALIZATIONS.join(", ")}`, "NAME"),
	pseudo: setting("added before log and clr; 1 when the table has zeros", "N"),
	base: setting("the base of log; e by default", "N"),
	where: setting("for +filter: the rows to keep", "CONDITION"),
	"min-count": setting("for +filter: the least total of a feature", "N"),
	prevalence: setting("for +filter: the least share (0.1, 10%) or number of samples that hold a feature", "N"),
	"min-depth": setting("for +filter: the least total of a sample", "N"),
	depth: setting("for +rarefy; the smallest sample by default", "N"),
	col: setting("the columns that an operation works on", "COLUMNS"),
	by: setting("the columns to sort, dedupe or group by", "COLUMNS"),
	desc: setting("for +sort: largest first"),
	on: setting("for +join: the keys, each a column or OURS=THEIRS", "KEYS"),
	names: setting("for +longer and +wider: the column of names; name by default", "COLUMN"),
	values: setting("for +longer and +wider: the column of values; value by default", "COLUMN"),
	inner: setting("for +join: drop rows with no match"),
	agg: setting("for +group; mean by default", [
		"mean",
		"sum",
		"median",
		"min",
		"max",
		"sd",
		"count"
	]),
	k: setting("for +cluster: add a column that cuts the tree into this many clusters", "N")
};
const isTable = ({ path, kind }) => kind !== "folder" && (isTableName(path) || isForeignName(path));
/** Under an ending that says nothing, a file is opened only for a command whose every word is one for tables. */
function couldBeTable(source, { modifiers, words }, known) {
	if (source.part !== void 0 || isTable(source)) return source.part === void 0;
	if (source.kind === "folder" || !mayBeTable(source.path)) return false;
	if (source.kind === "glob" && !/\.\w+$/.test(source.path)) return false;
	if (hasDataEnding(source.path) && source.kind === "file") return true;
	const isOurs = (each) => each.sigil === "-" || isCommon(each) || Object.hasOwn(known, each.name);
	return words.length === 0 && modifiers.every(isOurs);
}
const DESCRIBING = {
	qc: {
		about: "add the depth and sparsity of each sample",
		operation: true
	},
	...READING$1
};
const CHANGING = {
	...OPERATIONS,
	...SETTINGS,
	...SEED,
	...CLUSTERING,
	...TABLE_FORMAT,
	...READING$1,
	...HEATMAP,
	...FIGURE,
	subset: setting("for +cluster on a heatmap: the rows to draw", "CONDITION")
};
const REPORTING = {
	html: { about: "write one HTML file with the figures inside" },
	md: { about: "write Markdown, which is the default" },
	format: {
		about: "the format to write",
		value: ["md", "html"]
	},
	title: {
		about: "the title",
		value: "TEXT"
	},
	only: { about: "report the named files alone, without what was made from them" },
	...READING$1
};
const executors = [
	{
		verb: "dx",
		about: "Describe a table: shape, types, missing values, ranges, groups and how it was read",
		example: "dx:@counts.csv +qc",
		refs: [1, Number.POSITIVE_INFINITY],
		modifiers: DESCRIBING,
		accepts: (command, sources) => sources.length > 0 && sources.every((each) => couldBeTable(each, command, DESCRIBING)),
		load: () => importFile("./features/tables/describing/diagnose.mjs")
	},
	{
		verb: "ch",
		about: "Make a new table by applying operations in order",
		example: "ch:@counts.csv +filter .min-count:10 +normalize .method:clr",
		refs: [1, Number.POSITIVE_INFINITY],
		modifiers: CHANGING,
		exclusions: { "*": "drops the column of that name" },
		accepts(command, [first]) {
			if (first === void 0 || isTable(first)) return first !== void 0;
			const operates = command.modifiers.some(({ sigil, name }) => sigil !== "-" && Object.hasOwn(OPERATIONS, name));
			const converts = command.modifiers.some(({ sigil, name }) => sigil === "-" || name === "format" || name in READING$1);
			return isFigureName(first.path) ? operates : (operates || converts) && couldBeTable(first, command, CHANGING);
		},
		load: () => importFile("./features/tables/ops/change.mjs")
	},
	{
		verb: "doc",
		about: "Write a report of tables and of the results made from them",
		example: "doc:@counts.csv .html",
		refs: [1, Number.POSITIVE_INFINITY],
		modifiers: REPORTING,
		accepts: (command, sources) => sources.length > 0 && sources.every((source) => isTable(source) || isFigureName(source.path) || source.kind === "file" && couldBeTable(source, command, REPORTING) || source.kind === "folder" && command.modifiers.some(({ name }) => [
			"html",
			"format",
			"only"
		].includes(name))),
		load: () => importFile("./features/tables/describing/report.mjs")
	}
];
const tables = { executors };

// src/features/templates/aliases-file.ts
const ALIASES = ".steno/aliases.json";

// src/features/templates/feature.ts
const commands$1 = [{
	name: "alias",
	group: "power",
	usage: "[NAME \"COMMAND\" | -NAME | ?NAME]",
	about: "Makes, removes, shows or lists aliases",
	freeText: true,
	example: "steno alias explore \"dx:@{1} && fnd:{2}\"",
	words: ANY,
	load: () => importFile("./features/templates/alias.mjs")
}, {
	name: "template",
	group: "power",
	usage: "[NAME ARG\u2026 | ?NAME | -NAME | +create NAME | +export NAME | +import FILE]",
	about: "Runs, shows, makes or shares a sequence of commands",
	freeText: true,
	modifiers: {
		"+create": "Makes a template from lines typed at a prompt or read from standard input",
		"+export": "Writes a template to NAME.template.json",
		"+import": "Adds a template from a file",
		".dry": "Lists the commands with their slots filled, and runs none"
	},
	example: "steno template react-component Button",
	words: ANY,
	load: () => importFile("./features/templates/template.mjs")
}];
const templates = {
	commands: commands$1,
	aliases: {
		file: ALIASES,
		load: () => importFile("./features/templates/alias.mjs")
	}
};

// src/features/transcripts/feature.ts
const commands = [{
	name: "transcript",
	group: "session",
	usage: "[NODE | +generate | +all | +link PATH | +theme [DIR] | +status | +clear]",
	about: "Turns this project's Claude Code conversations into pages, and opens them at a node",
	example: "steno transcript +all",
	modifiers: {
		"+generate": "Makes pages of the current conversation",
		"+all": "Makes pages of every conversation",
		".session:": "Takes the conversation whose id starts so",
		".out:": "Names the folder for the pages",
		"+open": "Opens the result in a browser",
		"+link": "Links nodes to an archive made by claude-code-transcripts, by folder or URL",
		"+theme": "Gives such an archive steno's theme",
		"+status": "Says what is generated and linked; the default",
		"+clear": "Removes the generated pages"
	},
	words: 1,
	load: () => importFile("./features/transcripts/transcript.mjs")
}];
const transcripts = {
	commands,
	idFile: ".steno/transcript-links.json"
};

// src/app/features.ts
/** Where several executors share a verb and form, the first that accepts a command runs it. */
const FEATURES = [
	staleness,
	store,
	plots,
	statistics,
	tables,
	reading,
	scaffolds,
	session,
	exporting,
	transcripts,
	templates,
	adoption,
	setup,
	agents
];
const PROJECT_ALIASES = FEATURES.find(({ aliases }) => aliases)?.aliases;

// src/app/dispatch.ts
async function execute(commands, chain = {}) {
	const outcomes = [];
	for (const words of commands) {
		const outcome = await dispatch(this, words, chain).catch(failure);
		outcomes.push(outcome);
		chain.onOutcome?.(outcome);
		if (stops(this, outcome, () => commands.slice(outcomes.length))) break;
	}
	return combine(outcomes);
}
const NAMED = /^(steno:)?([A-Za-z][\w-]*)(!?)$/;
async function dispatch(context, words, chain) {
	if (context.signal.aborted) throw interrupted();
	context.project.tree.reopen();
	const [first = bare(""), ...rest] = words;
	const raw = joinWords(words);
	if (raw.includes("\0")) throw notUnderstood("Malformed command", "it holds a NUL character.", "Check that the text is not a binary file.");
	const [, prefix, name, bang] = NAMED.exec(first.text) ?? [];
	if (name !== void 0) {
		const spec = findCommand(context, name);
		const aliases = !prefix && !bang && !chain.noAliases && !spec?.safe && PROJECT_ALIASES && lstat(`${context.root}/${PROJECT_ALIASES.file}`) && await PROJECT_ALIASES.load();
		const expanded = aliases && await aliases.runAlias(context, name, rest, spec !== void 0);
		if (expanded) return expanded;
		if (!spec) throw unknownCommand(context, name, chain.noAliases && !prefix);
		return (await spec.load()).run(parseCall(spec, rest, raw, bang === "!"), context);
	}
	const [, verb = "", target = ""] = /^([a-z]+):(.*)$/s.exec(first.text) ?? [];
	if (verb === "steno") throw unknownCommand(context, target);
	const spec = findCommand(context, verb);
	if (!spec?.verb) return (await importFile("./app/run-verb.mjs")).runVerb(context, words, raw);
	const inline = target === "" ? [] : [{
		text: target,
		lead: Math.max(0, first.lead - verb.length - 1),
		trail: first.trail
	}];
	return (await spec.load()).run(parseCall(spec, [...inline, ...rest], raw), context);
}
function unknownCommand(context, name, inAlias = false) {
	const names = context.commands.map((spec) => spec.name);
	const hint = Object.hasOwn(VERBS, name) ? `A verb takes a colon: ${name}:@file\n` : didYouMean(name, names);
	return notUnderstood("Unknown command", name, `${hint}${inAlias ? "An alias cannot call another alias.\n" : ""}steno help lists the commands.`);
}
/** The one value that `--json` prints. */
function toJsonValue({ data, error }) {
	if (!error) return {
		ok: true,
		...data
	};
	const { type, message, fix, output } = error;
	return {
		ok: false,
		error: {
			type,
			message,
			fix,
			...output && { output }
		},
		...data
	};
}
const exitCodeOf = ({ error, found }) => error?.exit ?? (found ? 1 : 0);

// src/app/commands.ts
const OWN = [{
	name: "completion",
	group: "set-up",
	usage: "bash|zsh",
	about: "Prints a script that completes steno in a shell",
	rest: true,
	example: "source <(steno completion bash)",
	words: 1,
	load: () => importFile("./app/completion-scripts.mjs")
}, {
	name: "help",
	group: "set-up",
	usage: "[VERB | COMMAND]",
	about: "Shows this overview, or what one verb or command takes",
	example: "steno help viz:pca",
	words: 1,
	load: () => importFile("./app/help.mjs")
}];
const COMMANDS = [...FEATURES.flatMap(({ commands = [] }) => commands), ...OWN].sort((a, b) => GROUPS$1.indexOf(a.group) - GROUPS$1.indexOf(b.group));
const EXECUTORS = FEATURES.flatMap(({ executors = [] }) => executors);

// src/app/open-context.ts
function provided(key, type) {
	const absent = () => Promise.reject(new StenoError(type, "this build of steno has none.", "Install the whole of steno."));
	return FEATURES.find((feature) => feature[key])?.[key] ?? absent;
}
/** Gives `use` the context for one command line, and writes the caches afterwards. */
async function withContext(surroundings, use) {
	const { folder = ".", env = { ...process.env }, signal = new AbortController().signal, emit = () => {}, hint = callerOf(env) === "person" ? shellHint : shorthandHint, ...input } = surroundings;
	const [parts, agent] = [provided("parts", "No reader"), provided("agent", "No agent")];
	const rowsOf = provided("rowsOf", "No reader");
	const idFiles = FEATURES.flatMap(({ idFile }) => idFile ?? []);
	const opening = {
		...findProject(folder, env),
		...input,
		env,
		emit,
		parts,
		rowsOf,
		idFiles
	};
	const context = {
		...opening,
		signal,
		hint,
		project: openProject(opening),
		agent,
		executors: EXECUTORS,
		commands: COMMANDS,
		execute
	};
	const since = Date.now();
	try {
		return await use(context);
	} finally {
		await finish(context, since);
	}
}

// src/app/error-text.ts
const SHOWN_LINES = 60;
/** The spec's form: `\u26a0 Type: what`, then the fix. `withOutput` is false where the user has watched the program run. */
function errorText(error, style, withOutput = true) {
	const lines = withOutput && error.output?.trim() ? error.output.trimEnd().split(/\r?\n/) : [];
	const cut = lines.length > SHOWN_LINES ? [`\u2026 ${lines.length - SHOWN_LINES} earlier lines`] : [];
	return [
		style.bad(`\u26A0 ${error.headline}`),
		...[...cut, ...lines.slice(-60)].map((line) => `  ${style.dim("\u2502")} ${line}`),
		...error.headline.endsWith(error.fix) ? [] : [indent(error.fix)]
	].join("\n");
}

// src/features/session/node-report.ts
function nodeReport(timeline, node) {
	const { id, timestamp, raw, status, inputs, outputs, summary, error } = node;
	const branch = timeline.branchOf(node);
	return {
		id,
		timestamp: timestamp ?? null,
		raw,
		status,
		branch,
		inputs,
		outputs,
		summary: summary ?? "",
		...error && { error }
	};
}

// src/features/staleness/all-fresh.ts
/** Each form of the command has its own, or a hook and a terminal that use different ones would keep replacing it. */
const allFreshFile = () => `.steno/cache/fresh-${[process.execPath, process.argv[1] ?? ""].map((path) => path.replace(/^.*[/\\]/s, "")).join("-")}`;
/** No values are kept, and loading `crypto` would take a tenth of the whole time. */
function mixed(text) {
	let [low, high] = [1, 2];
	for (let at = 0; at < text.length; at++) {
		low = Math.imul(low ^ text.charCodeAt(at) ^ high >>> 13, 0x9e3779b1);
		high = Math.imul(high ^ text.charCodeAt(at) ^ low >>> 15, 0x85ebca6b);
	}
	return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
const NO_THROW = { throwIfNoEntry: false };
/**
* The inode and change time of each path, of steno itself and of the cache, which a cloned repository cannot fake.
* `base` goes before a relative path. `see` is given each file but the cache's own.
*/
function stampsOf(base, { paths, variables }, env, see) {
	const all = [
		".steno/cache/.gitignore",
		process.execPath,
		process.argv[1] ?? ""
	].concat(paths);
	const numbers = new Float64Array(all.length * 2 + 1);
	for (let index = 0; index < all.length; index++) {
		const path = all[index] ?? "";
		const stats = fs.statSync(base === "" || /^(?:[A-Za-z]:)?[/\\]/.test(path) ? path : base + path, NO_THROW);
		if (!stats) continue;
		if (index > 0) see?.(stats);
		numbers[index * 2] = stats.ino;
		numbers[index * 2 + 1] = stats.ctimeMs;
	}
	numbers[all.length * 2] = mixed(JSON.stringify(variables.map((name) => env[name])));
	return Buffer.from(numbers.buffer);
}
/** The content of `allFreshFile`: a line of JSON, and the stamps. */
function printAllFresh(root, count, grounds, env, see) {
	const line = JSON.stringify([
		count,
		grounds.paths,
		grounds.variables
	]);
	return Buffer.concat([Buffer.from(`${line}\n`), stampsOf(`${root}/`, grounds, env, see)]);
}

// src/features/staleness/fold.ts
/** Lists show a rule once for each state that its steps are in, with a count. `apart` keeps more of them apart. */
function foldReports(reports, apart) {
	return [...groupBy(reports, (report) => report.each === void 0 ? report : JSON.stringify([
		report.id,
		report.raw,
		report.state,
		report.since,
		apart?.(report)
	])).values()].map((group) => {
		const first = group[0];
		if (first.each === void 0) return first;
		const reasons = new Map(group.flatMap((each) => each.reasons ?? []).map((reason) => [`${reason.change} ${reason.path}`, reason]));
		const inputs = [...new Set(group.flatMap((each) => each.inputs))];
		return {
			...first,
			count: group.length,
			inputs,
			outputs: group.flatMap(({ outputs }) => outputs).sort(),
			...first.reasons && { reasons: [...reasons.values()] }
		};
	});
}

// src/features/staleness/reason-text.ts
/** A reason in words. `name` dresses a path for where the words are going. */
function reasonText({ path, change, to, step, of }, name) {
	const at = name(path);
	return {
		modified: `input ${at} modified since execution`,
		added: `input ${at} added`,
		removed: `input ${at} is gone${to === void 0 ? "" : `; it is likely ${name(to)} now`}`,
		renamed: `input ${at} renamed to ${name(to ?? "")}`,
		recipe: isWithin(STEPS, path) ? `${at} has changed since the step last ran` : `its recipe changed in ${at}`,
		machine: `${of ? `${of} ` : ""}${at} has changed on this machine`,
		conflict: `its record ${at} has conflict markers`,
		merged: `two branches each remade ${at}, and their changes have not run together`,
		unrun: `${at} has no run on record`,
		unreachable: `${at} lies behind a link that is not allowed here, or cannot be opened`,
		newer: `${at} has a kind of dependency that this steno does not know; upgrade steno to judge it`,
		running: `another process is making ${at} now`,
		missing: `output ${at} is missing`,
		edited: `output ${at} was edited by hand`,
		upstream: `made from ${at} (${name(step ?? "")}), which needs remaking`,
		absent: `${at} is not here, and git does not keep it`,
		unhashed: `${at} is from an old node with no hashes`
	}[change];
}

// src/features/store/place.ts
/** It lies with the user's other settings and never in a project, so no pull request can say where files go. */
const placeFileOf = (env) => join(dirname(dataListOf(env)), "store");
/** The folder or rclone remote that the user has named as their store. */
const namedPlace = (env) => env.STENO_STORE || ifPresent(() => decodeText(readFileSync(placeFileOf(env)), placeFileOf(env)))?.trim() || void 0;
/** Advice for steps whose ignored files are absent or of another commit. The store itself is not asked. */
function pullHint({ env, hint, project }, steps) {
	return steps.some(({ reasons }) => reasons.some(({ change, path }) => change === "absent" || change === "edited" && project.tree.ignored(path))) && namedPlace(env) ? [`The store may have the ignored files that are on record: ${hint("pull")}`] : [];
}

// src/features/staleness/verdicts.ts
function reportOf({ project }, { step, state, reasons, since, leftOut }) {
	const { id, raw } = step;
	const kind = step.standing.is !== "legacy" ? step.kind : "legacy";
	const run = runOf(step);
	return {
		id,
		raw,
		kind,
		inputs: step.inputs.map(label),
		outputs: outputNames(step),
		state,
		reasons,
		...step.rule && {
			each: step.rule.each,
			match: step.rule.match
		},
		...dependencyReport(project.kinds, step, leftOut),
		...(run?.notRun || run?.accepted) && { accepted: true },
		...since && { since }
	};
}
/** Adds to each reason about a part how that part has changed, where the record kept its old text. */
async function showPartChanges(context, tree, verdicts) {
	for (const { step, reasons } of verdicts) for (const reason of reasons) {
		const pin = reason.change === "modified" ? step.inputs.find((each) => "text" in each && label(each) === reason.path) : void 0;
		const content = pin && await tree.read(pin.path);
		const part = pin && content && await (await context.parts()).read(pin.path, content, pin.part ?? "");
		if (!pin || !part) continue;
		const [{ lineDiff }, { redact }] = await Promise.all([importFile("./text/line-diff.mjs"), importFile("./text/redact.mjs")]);
		reason.diff = lineDiff(pin.text ?? "", redact(part.text, pin.path), {
			most: 40,
			headers: false
		}).text;
	}
}

// src/features/staleness/last-verdict.ts
/** Each form of the command has its own, or a hook and a terminal that use different ones would keep replacing it. */
const fileOf = ({ self }) => `.steno/cache/verdict-${basename(self?.().at(-1) ?? "")}`;
/** The questions that judging asks of a tree and that can be asked again at once. */
const QUESTIONS = {
	digest: (tree, path) => tree.digest(path),
	kind: (tree, path) => tree.kind(path),
	ignored: (tree, path) => tree.ignored(path),
	litter: (tree, path) => tree.litter(path),
	executable: (tree, path, expected) => tree.executable(path, expected === true),
	names: (tree, path) => tree.names(path),
	list: (tree, path, depth) => tree.list(path, typeof depth === "number" ? depth : void 0),
	tracked: (tree) => tree.tracked(),
	submodules: (tree) => tree.submodules().size
};
const brief = (answer) => Array.isArray(answer) ? answer.join("\0") : answer ?? null;
const recordFiles = ({ root, project }) => [...[
	GRAPH,
	SESSION,
	project.machine.file()
], ...namesOnDisk(`${root}/${STEPS}`).map((name) => `${STEPS}/${name}`)];
/** Whether an answer stands for as long as its file is untouched. Others rest on git's rules too. */
function isOfFile({ project: { tree } }, [question, path, answer]) {
	if (question === "digest") return answer === null || `${answer}`.length === 64;
	if (question === "executable") return answer === Boolean((tree.stat(path)?.mode ?? 0) & 64);
	return question === "kind" || question === "names" || question === "litter";
}
/** Where stamps alone can show that these answers still hold, writes those for the door, which then loads nothing else. */
function keepAllFresh(context, count, answers, sets, since) {
	const { root, project, env } = context;
	discard(`${root}/${allFreshFile()}`);
	if (!answers.every((each) => isOfFile(context, each))) return;
	const asked = project.machine.asks(sets);
	const paths = /* @__PURE__ */ new Set([
		...[
			STEPS,
			CONFIG,
			dataListOf(env),
			...recordFiles(context)
		],
		...answers.flatMap(([question, path]) => question === "litter" ? [] : path),
		...asked.flatMap((each) => each.paths ?? [])
	]);
	const variables = /* @__PURE__ */ new Set(["STENO_DATA_DIRS", ...asked.flatMap((each) => each.variables ?? [])]);
	let isSettled = true;
	const content = printAllFresh(root, count, {
		paths: [...paths],
		variables: [...variables]
	}, env, (stats) => {
		isSettled &&= since - stats.ctimeMs >= settlingMs(stats);
	});
	if (isSettled) writeAtomic(root, allFreshFile(), content);
}
/**
* The inode and change time of steno itself and of every file that steps come from, which a cloned repository cannot
* fake. Undefined if one of them changed so shortly before `since` that it may have changed twice.
*/
function recordsStamp(context, since) {
	const files = [...context.self?.() ?? [], ...recordFiles(context).map((path) => `${context.root}/${path}`)];
	const numbers = new Float64Array(files.length * 2);
	for (let index = 0; index < files.length; index++) {
		const stats = lstat(files[index] ?? "");
		if (!stats) continue;
		if (stats.isSymbolicLink() || since - stats.ctimeMs < settlingMs(stats)) return void 0;
		numbers[index * 2] = stats.ino;
		numbers[index * 2 + 1] = stats.ctimeMs;
	}
	return Buffer.from(numbers.buffer).toString("base64");
}
/**
* The reports of the last verdict, if every step was fresh and nothing that it rested on has changed. A verdict is a
* function of the records and of what the tree and the machine answer, so the same answers need no graph built.
*/
function lastVerdict(context) {
	const { root, project, self } = context;
	const since = Date.now();
	let found;
	quietly(() => {
		const bytes = self && readState(root, fileOf(context));
		if (!bytes) return;
		const end = bytes.indexOf("\n");
		const [stamp, count, answers, sets] = JSON.parse(bytes.toString("utf8", 0, end));
		const holds = (each) => brief(QUESTIONS[each[0]](project.tree, each[1], each[3])) === each[2];
		project.tree.reopen();
		project.machine.reopen();
		if (answers.every(holds) && stamp === recordsStamp(context, since) && project.machine.changes(sets).length === 0) found = {
			count,
			steps: () => JSON.parse(bytes.toString("utf8", end))
		};
		else discard(`${root}/${fileOf(context)}`);
		if (found && !lstat(`${root}/${allFreshFile()}`)) keepAllFresh(context, count, answers, sets, since);
	});
	return found;
}
/** Notes what one verdict asks of the working tree, so that `lastVerdict` can stand in for the next. */
function verdictKeeper(context) {
	const { root, project, self } = context;
	const since = Date.now();
	const answers = [];
	const isWanted = self !== void 0 && lstat(`${root}/.steno/cache`) !== void 0;
	let isRepeatable = false;
	function through(tree) {
		isRepeatable = isWanted;
		const noted = (question) => (path, detail) => {
			const was = isRepeatable;
			isRepeatable = false;
			const answer = QUESTIONS[question](tree, path, detail);
			isRepeatable = was;
			answers.push(detail ? [
				question,
				path,
				brief(answer),
				detail
			] : [
				question,
				path,
				brief(answer)
			]);
			return answer;
		};
		const digest = noted("digest");
		const { memo } = tree;
		const submodules = once(() => noted("submodules")("."));
		return !isWanted ? tree : {
			digest,
			kind: noted("kind"),
			ignored: noted("ignored"),
			litter: noted("litter"),
			executable: noted("executable"),
			names: noted("names"),
			list: noted("list"),
			tracked: () => noted("tracked")("."),
			submodules() {
				if (submodules() > 0) isRepeatable = false;
				return tree.submodules();
			},
			read: (path) => digest(path) ? tree.read(path) : Promise.resolve(void 0),
			memo(path, key, compute) {
				digest(path);
				return memo ? memo(path, key, compute) : compute();
			},
			async above(path) {
				isRepeatable = false;
				return tree.above?.(path);
			},
			async inPast(file, ask) {
				isRepeatable = false;
				return tree.inPast?.(file, ask);
			}
		};
	}
	function keep(steps, verdicts) {
		if (!isRepeatable || steps.length === 0 || steps.some(({ state }) => state !== "fresh")) return;
		const history = project.history();
		const stamp = history.tracked && !hasOldNodes(history) ? recordsStamp(context, since) : void 0;
		const sets = [...new Set(verdicts.flatMap(({ step }) => project.machine.of(step)))];
		if (!stamp) return;
		quietly(() => {
			const head = JSON.stringify([
				stamp,
				steps.length,
				answers,
				sets
			]);
			writeAtomic(root, fileOf(context), `${head}\n${JSON.stringify(steps)}`);
			keepAllFresh(context, steps.length, answers, sets, since);
		});
	}
	return {
		through,
		keep
	};
}
/** With fewer files of records than this, the long way is as quick. */
const WORTH_KEEPING = 100;
/** Judges the project after a refresh, so that the next check finds a verdict. */
async function leaveVerdict(context) {
	const { root, project, self } = context;
	const newest = lstat(`${root}/${STEPS}`);
	if (!self || !newest || namesOnDisk(`${root}/${STEPS}`).length < WORTH_KEEPING) return;
	const unsettled = newest.ctimeMs + settlingMs(newest) + 10 - Date.now();
	if (unsettled > 100) return;
	if (unsettled > 0) await pause(unsettled);
	const keeper = verdictKeeper(context);
	const verdicts = await judge(await project.evidence(keeper.through));
	keeper.keep(verdicts.map((verdict) => reportOf(context, verdict)), verdicts);
}

// src/features/staleness/stale-text.ts
const HEADINGS = {
	stale: "Stale:",
	missing: "Missing:",
	edited: "Edited by hand:",
	downstream: "Affected downstream:",
	unverified: "Unverified:",
	fresh: "Fresh:"
};
const MAX_REASONS = 8;
/** How many steps of a rule a line stands for. A rule has one for each file of a glob, or each row of a table. */
const counted = ({ count, each }) => count === void 0 ? "" : ` (${plural(count, each === void 0 || isGlob(each) ? "file" : "row")})`;
function stepLine(step, style) {
	const { id, raw, outputs } = step;
	return `${inline(id)}: ${inline(raw)}${counted(step)} ${style.dim("\u2192")} ${style.bold(some(outputs))}`;
}
function diffLines(diff, style) {
	return diff.replace(/^[+-].*$/gm, (line) => line.startsWith("+") ? style.good(line) : style.bad(line));
}
function reasonLines(reasons, style, most = MAX_REASONS) {
	const lines = reasons.slice(0, most).flatMap((reason) => {
		const text = reasonText(reason, inline);
		return reason.diff ? [text, indent(diffLines(reason.diff, style))] : [text];
	});
	return reasons.length > most ? [...lines, `and ${reasons.length - most} more`] : lines;
}
function entry(step, style, base) {
	const since = step.since ? style.dim(` [${step.since === "new" ? `new since ${base}` : `inherited from ${base}`}]`) : "";
	if (step.state === "downstream") {
		const ids = [...new Set(step.reasons.flatMap((reason) => reason.step ?? []))];
		return `  ${inline(step.id)}: ${inline(step.raw)}${counted(step)} (depends on ${some(ids)}) ${style.dim("\u2192")} ${style.bold(some(step.outputs))}${since}`;
	}
	const own = step.reasons.filter(({ change }) => change !== "upstream");
	return [`  ${stepLine(step, style)}${since}`, ...reasonLines(own, style).map((line) => indent(line, "         "))].join("\n");
}
/** Whether an edit of an output is all that is wrong. Accepting more would call fresh what was made from old inputs. */
const isOnlyEdited = ({ reasons }) => reasons.some(({ change }) => change === "edited") && !needsWork(stateOf(reasons.filter(({ change }) => change !== "edited" && change !== "upstream")));
/** The commands that mend what was found. */
function remedies(steps, hint) {
	const isRunning = ({ reasons }) => reasons[0]?.change === "running";
	const failing = steps.filter((step) => needsWork(step.state) && !isRunning(step));
	const paths = (list) => list.length > 3 ? "PATH" : list.map((step) => inline(pathWord(step.outputs[0] ?? ""))).join(" ");
	const edited = failing.filter(({ reasons }) => reasons.some(({ change }) => change === "edited"));
	const acceptable = edited.filter(isOnlyEdited);
	const elsewhere = failing.filter(({ reasons }) => reasons.every(({ change }) => change === "machine"));
	const links = failing.filter(({ kind, state }) => kind === "link" && state !== "downstream");
	const agents = failing.filter(({ kind, state }) => kind === "agent" && state !== "downstream");
	const isPlain = (step) => step.state !== "downstream" && ![
		edited,
		links,
		agents
	].some((list) => list.includes(step));
	return [
		...steps.some(isRunning) ? ["Ask again when the other process has ended."] : [],
		...failing.some(isPlain) ? [`Run ${hint("refresh")} to re-run stale commands.`] : [],
		...elsewhere.length > 0 ? [`If what changed on this machine makes no difference: steno accept ${paths(elsewhere)}`] : [],
		...acceptable.length > 0 ? [`Keep an edit with steno accept ${paths(acceptable)}, or overwrite it with steno refresh!`] : [],
		...edited.length > acceptable.length ? ["Where more has changed than an edited output, remake it and keep a backup: steno refresh!"] : [],
		...links.length > 0 ? [`Bring the linked text up to date, then: steno accept ${paths(links)}`] : [],
		...agents.length > 0 ? [`Have the agent update its work with steno refresh +agent, or do so yourself and: steno accept ${paths(agents)}`] : []
	];
}
const nothingStale = (style, fresh, unverified = 0) => style.good(`Nothing is stale: ${plural(fresh, "step")} fresh${unverified > 0 ? `, ${unverified} unverified` : ""}.`);
function staleText(steps, style, hint, { all, base, isStrict } = {}) {
	if (steps.length === 0) return "No steps yet. A command that makes a file records one: steno run -- COMMAND";
	const sections = Object.entries(HEADINGS).flatMap(([state, heading]) => {
		const members = state === "fresh" && !all ? [] : steps.filter((step) => step.state === state);
		const paint = state === "fresh" ? style.good : state === "unverified" ? style.dim : style.warn;
		return members.length > 0 ? [[paint(heading), ...foldReports(members).map((step) => entry(step, style, base))].join("\n")] : [];
	});
	const fresh = steps.filter(({ state }) => state === "fresh").length;
	const doubted = isStrict ? steps.filter(({ state }) => state === "unverified").length : 0;
	const doubt = `--strict fails on ${plural(doubted, "unverified step")}. Bring the files named above, then: ${hint("refresh")}`;
	const next = [...remedies(steps, hint), ...doubted > 0 ? [doubt] : []].join("\n") || nothingStale(style, fresh, steps.length - fresh);
	return [...sections, next].join("\n\n");
}

// src/features/staleness/select.ts
/** Paths as typed, with `^`, a bookmark or `@branch:ref` replaced by the files that it stands for. */
async function pathsNamed(context, names) {
	const paths = [];
	for (const typed of names) {
		const name = typed.slice(1);
		const isMarked = typed.startsWith("@") && (/^[\w.-]+:/.test(name) || own(context.project.history().graph.bookmarks, name));
		if (typed === "^" || isMarked && !context.project.tree.kind(projectPath(context, name))) {
			const { pickNode, knownTimeline } = await importFile("./features/staleness/nodes.mjs");
			const node = pickNode(context, await knownTimeline(context), typed);
			paths.push(...filesOfNode(node).length > 0 ? filesOfNode(node).map((path) => join(context.root, path)) : [node.id]);
		} else paths.push(typed);
	}
	return paths;
}
/** The steps that a typed name picks: by an output, a folder or glob of outputs, an id, or a record's file. */
function stepsNamed(context, steps, typed) {
	const name = typed.replace(/^@(?=.)/, "");
	const hash = name.includes("#") ? name.indexOf("#") : name.length;
	const [whole, path] = [projectPath(context, name), projectPath(context, name.slice(0, hash) || ".")];
	const exact = steps.filter((step) => [
		step.file,
		step.rule?.file,
		step.rule?.each
	].includes(whole) || outputNames(step).some((each) => [whole, path + name.slice(hash)].includes(each)));
	const { matches } = patternOf({
		path: whole,
		kind: isGlob(name) ? "glob" : "folder"
	});
	const within = steps.filter((step) => step.outputs.some((pin) => matches(pin.path) || isWithin(pin.path, whole)));
	const named = [.../* @__PURE__ */ new Set([...exact, ...within])];
	if (named.length === 0 && context.cwd !== "." && isSafePath(name) && !context.project.tree.kind(path)) return stepsNamed({
		...context,
		cwd: "."
	}, steps, typed);
	if (named.length > 0 || !isNodeId(name)) return named;
	const byId = steps.filter((step) => step.id === name);
	if (new Set(byId.map((step) => step.rule?.file ?? step)).size <= 1) return byId;
	throw new StenoError("Ambiguous node", `${name} names ${byId.length} steps.`, `Name one by its output: ${byId.map(nameOf).join(", ")}`);
}
function notTracked(typed, steps) {
	const fix = `${didYouMean(typed, steps.map(nameOf))}steno stale --all lists every step.`;
	return new StenoError("Not tracked", `no step makes ${typed}.`, fix);
}
const readersOf = ({ graph, kinds }, path) => graph.steps.filter((step) => step.inputs.some((input) => !isPin(input) && (patternOf(input).matches(path) || isWithin(path, input.path))) || factsOf(step).some((fact) => fact.path === path || kinds.get(fact.type)?.covers(fact, path)));
/** The steps that make each named path, and for what no step makes there, all that depend on it. */
function select(context, evidence, names) {
	const { graph } = evidence;
	return names.flatMap((typed) => {
		const path = projectPath(context, typed.replace(/^@(?=.)/, "").replace(/(?<=.)#.*/s, ""));
		const makers = stepsNamed(context, graph.steps, typed);
		const readsSource = (step) => step.inputs.some((pin) => isWithin(path, pin.path) && !graph.maker(pin.path));
		const isFolder = context.project.tree.kind(path) === "folder";
		const readers = makers.length === 0 ? readersOf(evidence, path) : isFolder ? graph.steps.filter(readsSource) : [];
		if (makers.length + readers.length === 0) throw notTracked(typed, graph.steps);
		return [...makers, ...reach(graph, readers, graph.downstream)];
	});
}

// src/text/dates.ts
const MONTHS = [
	"Jan",
	"Feb",
	"Mar",
	"Apr",
	"May",
	"Jun",
	"Jul",
	"Aug",
	"Sep",
	"Oct",
	"Nov",
	"Dec"
];
/** `Dec 27`, in local time. `Intl` would take longer to start than the command takes to run. */
function day(timestamp, withYear = false) {
	const date = new Date(timestamp ?? "");
	if (Number.isNaN(date.getTime())) return "undated";
	return `${MONTHS[date.getMonth()]} ${date.getDate()}${withYear ? `, ${date.getFullYear()}` : ""}`;
}
function ago(timestamp) {
	const minutes = Math.floor((Date.now() - Date.parse(timestamp ?? "")) / 6e4);
	if (Number.isNaN(minutes)) return "at an unknown time";
	if (minutes < 1) return "just now";
	return minutes < 60 ? `${minutes}m ago` : minutes < 2880 ? `${Math.floor(minutes / 60)}h ago` : `${Math.floor(minutes / 1440)}d ago`;
}
/** `2025-12-27 15:30`, of an ISO timestamp. */
const toTheMinute = (timestamp) => timestamp.slice(0, 16).replace("T", " ");

// src/features/agents/tools.ts
const WRITING_TOOLS = [
	"Edit",
	"MultiEdit",
	"Write",
	"NotebookEdit",
	"apply_patch",
	"mcp__steno__edit"
];
/** Words that may name a file that a tool call read. The caller keeps those that do. */
function namesRead(tool, input = {}) {
	if (WRITING_TOOLS.includes(tool)) return [];
	const { file_path, notebook_path, path, query, command } = input;
	const named = [
		file_path,
		notebook_path,
		path,
		query
	].filter((each) => typeof each === "string");
	const line = typeof command === "string" ? command.slice(0, 1e4) : "";
	const quoted = [/"([^"]+)"/g, /'([^']+)'/g].flatMap((run) => [...line.matchAll(run)].map(([, text = ""]) => text));
	return [
		...named,
		...quoted,
		...line.split(/[\s"'`;|&<>()=]+/)
	].filter((name) => name !== "" && name.length < 1024);
}
/** One line that says what a tool call is about. */
function callText(tool, input = {}) {
	const about = Object.entries(input).find(([name]) => /^(?:command|\w*path|pattern|query|url|skill)$/.test(name));
	return typeof about?.[1] === "string" ? `${tool} ${about[1].split("\n")[0]}` : tool;
}

// src/features/agents/task.ts
const TASK = ".steno/cache/task.json";
const NOTES = ".steno/cache/task-notes.jsonl";
function openTask(root) {
	try {
		const { mark, ...task } = JSON.parse(readState(root, TASK)?.toString() ?? "{}");
		return mark !== void 0 && mark === markOf(privateFolder(root, "cache")) ? task : void 0;
	} catch {
		return;
	}
}
/** Also forgets the notes, and with them which conversation the task belongs to. */
function saveTask(root, task) {
	const cache = privateFolder(root, "cache");
	discard(join(root, NOTES));
	if (task) writeAtomic(root, TASK, JSON.stringify({
		...task,
		mark: markOf(cache)
	}));
	else discard(join(root, TASK));
}
/** Hooks run side by side, and an appended line needs no lock. */
function addNote(root, note) {
	fs.appendFileSync(join(root, NOTES), `${JSON.stringify(note)}\n`);
}
function notesOf(root) {
	return (readState(root, NOTES)?.toString().split("\n").slice(0, -1) ?? []).map((line) => JSON.parse(line));
}

// src/features/agents/hook.ts
var hook_exports = /* @__PURE__ */ __exportAll({ run: () => run$3 });
const SHORTHAND = /^\s*(?:\?(?:plan|sketch|challenge|explore)\b|(?:dx|mk|ch|rm|fnd|viz|stat|ts|doc|steno|fork|switch|compare|merge|abandon):\S)/;
/** A task belongs to the conversation that was first seen to call steno after it was opened. */
const ownerOf = ({ root }) => notesOf(root)[0]?.session;
async function close(context, task, said) {
	await (await importFile("./features/agents/done.mjs")).finish(context, task, said);
}
const HOOKS = {
	async SessionStart(context, _payload, task) {
		const names = (await judge(await context.project.evidence())).filter(({ state }) => needsWork(state)).map(({ step, state }) => `${nameOf(step)} (${state})`);
		const { nodes } = context.project.history().session;
		const lines = [
			nodes.length > 0 && `${plural(nodes.length, "command")} in this session. Last: ${nodes.at(-1)?.raw.slice(0, 200)}`,
			names.length > 0 && `Out of date: ${some(names, 10)}. Tell the user; steno stale says why.`,
			task && `Not yet recorded: ${task.raw}. steno done records it, and steno done --drop gives it up.`
		].flatMap((line) => line ? `steno: ${inline(line)}` : []);
		return lines.length > 0 ? { additionalContext: lines.join("\n") } : void 0;
	},
	async UserPromptSubmit(context, { session_id, prompt }, task) {
		if (task && session_id && ownerOf(context) === session_id) await close(context, task, "Interrupted");
		if (!SHORTHAND.test(String(prompt))) return void 0;
		return { additionalContext: "This is a steno command. Pass it as typed to steno's run tool." };
	},
	PreToolUse(context, { session_id, tool_name = "" }, task) {
		if (!task || task.mayWrite || !WRITING_TOOLS.includes(tool_name) || ownerOf(context) !== session_id) return;
		return {
			permissionDecision: "deny",
			permissionDecisionReason: `steno: ${task.raw} only reads. Change no file.`
		};
	},
	PostToolUse(context, { session_id = "", tool_name = "", tool_input, cwd }, task) {
		if (!task) return;
		const owner = ownerOf(context);
		const callsSteno = /steno/.test(`${tool_name} ${tool_input?.command}`);
		if (owner === void 0 ? !callsSteno : owner !== session_id) return;
		const reads = (owner === void 0 ? [] : namesRead(tool_name, tool_input ?? {})).map((name) => resolve(cwd ?? join(context.root, context.cwd), name));
		addNote(context.root, {
			session: session_id,
			reads
		});
	},
	async Stop(context, { session_id, last_assistant_message }, task) {
		if (!task || (ownerOf(context) ?? session_id) !== session_id) return;
		if (task.asks) saveTask(context.root, {
			...task,
			asks: false
		});
		else await close(context, task, last_assistant_message ?? "");
	}
};
/** Setting up `process.stdin` would take longer than all else that most hooks do. */
function readInput() {
	const chunks = [];
	for (let length = 1; length > 0;) {
		const chunk = Buffer.allocUnsafe(2 ** 16);
		try {
			length = readSync(0, chunk);
			chunks.push(chunk.subarray(0, length));
		} catch (error) {
			if (errorCode(error) !== "EAGAIN") break;
			block(1);
		}
	}
	return Buffer.concat(chunks).toString();
}
function payloadOf(text) {
	try {
		const payload = JSON.parse(text);
		if (typeof payload.hook_event_name === "string") return payload;
	} catch {}
	throw new StenoError("Not a hook", "standard input is not a hook event.", "An agent runs this, after steno setup.");
}
async function run$3(_call, context) {
	const payload = payloadOf(context.stdin ? readInput() : "");
	const hookEventName = payload.hook_event_name;
	const reply = await (context.env.STENO_DRIVEN ? void 0 : own(HOOKS, hookEventName))?.(context, payload, openTask(context.root));
	const data = reply ? { hookSpecificOutput: {
		hookEventName,
		...reply
	} } : {};
	return {
		data,
		text: () => reply ? JSON.stringify(data) : ""
	};
}

// \0@oxc-project+runtime@0.163.0/helpers/esm/taggedTemplateLiteral.js
function _taggedTemplateLiteral(e, t) {
	return t || (t = e.slice(0)), Object.freeze(Object.defineProperties(e, { raw: { value: Object.freeze(t) } }));
}

// src/features/session/history-text.ts
function nodeLine({ id, raw, status, outputs, branch, error }, style) {
	const made = outputs.length > 0 ? ` -> ${some(outputs)}` : "";
	const failed = status === "failed" ? style.bad(` (failed${error ? `: ${inline(error)}` : ""})`) : "";
	return `  ${inline(`${id}: ${raw}`)}${made}${failed}${branch === MAIN ? "" : style.dim(` [${inline(branch)}]`)}`;
}
function historyText(sessions, total, style) {
	if (total === 0) return "No commands yet. Start with: dx:@file.csv\nSteps that were recorded elsewhere show in: steno graph";
	const blocks = sessions.toReversed().map(({ started, current, count, nodes }) => {
		const title = `Session ${day(started ?? nodes[0]?.timestamp)}`;
		return [style.bold(`${title} (${current ? "current, " : ""}${plural(count, "command")}):`), ...nodes.toReversed().map((node) => nodeLine(node, style))].join("\n");
	});
	const hidden = total - sessions.reduce((sum, { nodes }) => sum + nodes.length, 0);
	return [...blocks, ...hidden > 0 ? [`${hidden} earlier: steno history --all`] : []].join("\n\n");
}
function searchText({ total, matches }, query, called, style, hint) {
	if (total === 0) return `No matches found for "${inline(query)}".\n  Try: ${hint("search")} with a different pattern\n  Or: ${hint("history")} to see all commands`;
	const lines = matches.flatMap(({ id, raw, timestamp, summary }) => [`  ${inline(`${id}: ${raw}`)}${timestamp ? style.dim(` (${day(timestamp)})`) : ""}`, ...summary ? [`         \u2192 ${inline(summary)}`] : []]);
	const more = total > matches.length ? [`  ... and ${total - matches.length} more: add -n ${total}`] : [];
	return [
		`Found ${total} ${called[total === 1 ? 0 : 1]}:`,
		...lines,
		...more
	].join("\n");
}

// src/features/session/history.ts
var history_exports = /* @__PURE__ */ __exportAll({ run: () => run$2 });
/** How many nodes a person is shown unless they ask for more. */
const SHOWN = 100;
function run$2(call, context) {
	const timeline = timelineOf(context.project.history(), []);
	const limit = call.count("limit");
	const total = timeline.nodes.length;
	/** The newest nodes, in their sessions, oldest first. */
	function newest(most) {
		let skip = Math.max(0, total - most);
		return timeline.sessions.flatMap((session) => {
			const nodes = session.nodes.slice(skip).map((node) => nodeReport(timeline, node));
			skip = Math.max(0, skip - session.nodes.length);
			const current = session === timeline.history.session;
			return nodes.length > 0 ? [{
				id: session.id,
				started: session.started ?? null,
				current,
				count: session.nodes.length,
				nodes
			}] : [];
		});
	}
	return {
		data: {
			get sessions() {
				return newest(limit ?? total);
			},
			total
		},
		text: (style) => historyText(newest(limit ?? (call.has("all") ? total : SHOWN)), total, style)
	};
}

// src/features/session/status.ts
var status_exports = /* @__PURE__ */ __exportAll({ run: () => run$1 });
async function run$1(_call, context) {
	const verdicts = await judge(await context.project.evidence());
	const { graph, session } = context.project.history();
	const begun = context.project.tree.kind(".steno/current-session.json") !== void 0;
	const data = {
		session: {
			id: begun ? session.id : null,
			started: begun ? session.started ?? null : null,
			nodes: session.nodes.length
		},
		branch: graph.currentBranch,
		last: session.nodes.at(-1)?.raw ?? null,
		bookmarks: graph.bookmarks,
		steps: verdicts.length,
		stale: verdicts.filter(({ state }) => needsWork(state)).length
	};
	return {
		data,
		text: (style) => statusText(data, style)
	};
}
function statusText({ session, branch, last, bookmarks, steps, stale }, style) {
	return [
		`Session: ${session.id === null ? "(not started)" : `${inline(session.id)} (started ${ago(session.started)})`}`,
		`Branch: ${inline(branch)}`,
		`Nodes: ${session.nodes}`,
		`Last command: ${inline(last ?? "(none)")}`,
		`Bookmarks: ${some(Object.keys(bookmarks), 20) || "(none)"}`,
		`Steps: ${steps}`,
		stale > 0 ? `${style.warn(`Stale: ${stale}`)}\n\nTo see why: steno stale` : "Stale: 0"
	].join("\n");
}

// src/features/staleness/stale.ts
var stale_exports = /* @__PURE__ */ __exportAll({ run: () => run });
async function verdictsOf(context, evidence, paths) {
	const { graph, tree } = evidence;
	const steps = paths.length > 0 ? reach(graph, select(context, evidence, await pathsNamed(context, paths)), graph.upstream) : graph.steps;
	const verdicts = await judge(evidence, steps);
	await showPartChanges(context, tree, verdicts);
	return verdicts;
}
async function run(call, context) {
	if (call.has("staged") && call.has("commit")) throw notUnderstood("Conflicting options", "--staged and --commit each name what to judge.", "Give one of them.");
	if (call.has("strict") && !call.has("check")) throw notUnderstood("Unused option", "--strict says what --check fails on.", "Try: steno stale --check --strict");
	const base = call.value("base");
	const commit = call.value("commit");
	if (base === "" || commit === "") throw notUnderstood("Incomplete option", "a commit is required.", "Try: steno stale --base main");
	const isOfAll = call.args.length === 0 && !call.has("staged") && commit === void 0 && base === void 0;
	const last = isOfAll && !call.has("all") ? lastVerdict(context) : void 0;
	if (last) return {
		data: { get steps() {
			return last.steps();
		} },
		text: (style) => nothingStale(style, last.count),
		found: false
	};
	const keeper = isOfAll ? verdictKeeper(context) : void 0;
	const commits = once(() => importFile("./core.mjs").then((n) => n.commit_tree_exports));
	async function judgeNow() {
		const ref = call.has("staged") ? (await commits()).stagedTree(context.root) : commit;
		if (ref === void 0) return verdictsOf(context, await context.project.evidence(keeper?.through), call.args);
		return (await commits()).withCommit(context, ref, async (tree) => verdictsOf(context, await context.project.evidenceOf(tree), call.args));
	}
	const compare = async (tree) => (await (await importFile("./features/staleness/since-base.mjs")).compareWith(context, judgeNow, tree)).steps;
	const verdicts = base === void 0 ? await judgeNow() : await (await commits()).withCommit(context, base, compare);
	const steps = verdicts.map((verdict) => reportOf(context, verdict));
	keeper?.keep(steps, verdicts);
	return {
		data: { steps },
		text: (style) => [staleText(steps, style, context.hint, {
			all: call.has("all"),
			base,
			isStrict: call.has("strict")
		}), ...call.has("staged") || commit !== void 0 ? [] : pullHint(context, steps)].join("\n"),
		found: call.has("check") && steps.some(({ state }) => needsWork(state) || call.has("strict") && state !== "fresh")
	};
}

export {
	ALIASES,
	CHANGES,
	COLOUR,
	COMMON,
	CONFIG,
	ECOSYSTEMS,
	FEATURES,
	FIGURE,
	Failed,
	GRAPH,
	HEATMAP,
	HISTORY_VERSION,
	KEPT_OUTPUT,
	MAIN,
	MANAGERS,
	MAX_GLOB_STARS,
	MAX_STATE_BYTES,
	MODES,
	MOST_LISTED,
	NORMALIZATIONS,
	PLAIN$1 as PLAIN,
	PROJECT_ALIASES,
	READING$1 as READING,
	RECORDED,
	RULE_FILE,
	SESSION,
	STEPS,
	SUBMODULE,
	StenoError,
	UNWATCHED,
	VERBS,
	VERSION,
	WRITING_TOOLS,
	_taggedTemplateLiteral,
	acquire,
	allowedBy,
	anyChildOf,
	append,
	asGlob,
	attributesOf,
	bare,
	baseName,
	between,
	block,
	bookmarked,
	branchNames,
	branchNode,
	breakIfAbandoned,
	buildGraph,
	callText,
	callerOf,
	canReach,
	canonical,
	checkValues,
	checkWritable,
	checked,
	checkedOut,
	childOf,
	chooseRun,
	columns,
	combine,
	commitId,
	commitNode,
	commitNodes,
	committedNode,
	commonFolderOf,
	conflictSides,
	copy,
	counted,
	currentNode,
	dataListOf,
	day,
	debugStack,
	decodeLoosely,
	decodeText,
	dependencyWords,
	describeStep,
	didYouMean,
	diffLines,
	differences,
	digestBytes,
	digestFile,
	digester,
	discard,
	editedCells,
	endingOf,
	entriesOf,
	errorCode,
	errorText,
	exact,
	exclusively,
	executableIn,
	exists,
	exitCodeOf,
	expectedOutputs,
	explain$1 as explain,
	factsOf,
	failure,
	file,
	fileOf$1 as fileOf,
	filePin,
	filesAmong,
	filesBeneath,
	filesIn,
	filesNamed,
	filesOf,
	filesOfFold,
	filesOfNode,
	filesOfRecord,
	fill,
	fillProgram,
	fillRule,
	findAgain,
	findCommand,
	findProgram,
	findProject,
	findRecipe,
	fitsFold,
	flush,
	foldInto,
	foldPin,
	foldReports,
	foldRules,
	foldersUp,
	foundText,
	freeRecordPath,
	gapAtEnd,
	git,
	gitEnvironment,
	gitFailure,
	gitIfThere,
	globsOf,
	groupBy,
	hasDataEnding,
	hasGrownFrom,
	hasShellSyntax,
	idNumber,
	identityOf,
	ifPresent,
	ifReadable,
	ignoreFile,
	ignoreRules,
	indent,
	indexOf,
	inline,
	interpreterOf,
	interrupted,
	invalidConfig,
	isAbove,
	isAlive,
	isAncestor,
	isBare,
	isCommon,
	isCopy,
	isDone,
	isDropped,
	isFigureName,
	isFold,
	isForeign,
	isForeignName,
	isGlob,
	isHandWritten,
	isHardLinked,
	isHeldByAnother,
	isInPlace,
	isLfsPointer,
	isNode,
	isNodeId,
	isOn,
	isOnlyEdited,
	isPin,
	isPlainPath,
	isSafePath,
	isSame,
	isSamePin,
	isSameSession,
	isSecretName,
	isStatePath,
	isTableName,
	isTraced,
	isUntouched,
	isWithin,
	isWithinAny,
	joinWords,
	joined,
	journalName,
	judge,
	knowsOutputs,
	label,
	lastVerdict,
	lastWordOn,
	leadsToData,
	leaveVerdict,
	leftOutText,
	legacySteps,
	lineage,
	linesOf$1 as linesOf,
	linkTarget,
	listLine,
	listedFolders,
	literal,
	litterOf,
	locate,
	lockName,
	lstat,
	makeFolder,
	markOf,
	matchesAny,
	matching,
	mayBeLfsPointer,
	memoized,
	memoizedTree,
	messageOf,
	methodOf,
	move,
	moved,
	movedGlob,
	movedSource,
	nameOf,
	namedFolders,
	namedPlace,
	namesIn,
	namesOnDisk,
	namesRead,
	nearest,
	needsWork,
	newGraph,
	newSession,
	nextNumber,
	nodeById,
	nodeId,
	nodeNotFound,
	nodeOfStep,
	nodeReport,
	notFetched,
	notTracked,
	notUnderstood,
	notesOf,
	once,
	oneLine,
	openLog,
	openProject,
	openTask,
	otherVersions,
	otherVersionsText,
	outcomeOf,
	outputConflict,
	outputNames,
	outside,
	overwrite,
	own,
	ownReasons,
	parentOf,
	parseCommand,
	parseGraph,
	parseRule,
	parseShaped,
	parseStep,
	pathFor,
	pathWord,
	pathsIn,
	pathsNamed,
	patternOf,
	pause,
	pinInput,
	pinOf,
	placeAtomically,
	placeFile,
	placeFileOf,
	placeOf,
	placed,
	placesPattern,
	plural,
	present,
	previousNode,
	printCommand,
	printModifier,
	printRule,
	printStep,
	privateFolder,
	processNamed,
	programOfRule,
	projectPath,
	quietly,
	quote,
	quoteArgument,
	reach,
	readSnapshot,
	readState,
	readersOf,
	real,
	reasonLines,
	reasonText,
	recipeHashes,
	recordPath,
	recorded,
	recordsIn,
	recoverIfNeeded,
	redirectsOf,
	remedies,
	removeEmptyFolders,
	renumber,
	reportOf,
	rescue,
	retakeAll,
	ruleFile,
	runOf,
	runsOf,
	saveTask,
	scratchName,
	searchText,
	select,
	selfCommand,
	settingsOf,
	sha256,
	shellHint,
	shellLine,
	shellWord,
	shorthandHint,
	showPartChanges,
	similar,
	skipsLitter,
	slashed,
	slotWords,
	slotsFor,
	slotsIn,
	slug,
	some,
	sortFacts,
	sourceOf,
	spell$1 as spell,
	spelledAsOnDisk,
	splitArguments,
	splitLine,
	staleText,
	stampOf,
	stateOf,
	statusOf,
	stem,
	stepLine,
	stepWith,
	stepsNamed,
	stepsOfRule,
	stops,
	takeSnapshot,
	textOf$1 as textOf,
	timelineOf,
	titleOf,
	toJson,
	toJsonValue,
	toTheMinute,
	unfolded,
	uniqueSources,
	usageOf,
	walk,
	whileSame,
	withChanges,
	withContext,
	withLf,
	withOriginals,
	withRuns,
	withSlashes,
	within,
	withoutBom,
	writeAtomic,
	writeDurably,
	writeStep,
	writeWhole
};
