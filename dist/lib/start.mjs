import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFile = (file) => process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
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
const distance = (...args) => require("../vendor/fastest-levenshtein.cjs").distance(...args);
const homedir = (...args) => require("node:os").homedir(...args);
const hostname = (...args) => require("node:os").hostname(...args);
const tmpdir = (...args) => require("node:os").tmpdir(...args);
const spawnSync = (...args) => require("node:child_process").spawnSync(...args);
const createHash = (...args) => require("node:crypto").createHash(...args);
const z = new Proxy({}, { get: (_, name) => require("../vendor/zod/mini.cjs")[name] });
const picomatch = (...args) => require("../vendor/picomatch/posix.cjs").default(...args);

// src/core/errors.ts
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
	ELOOP: ["Symlink loop", "Remove the link that points back at itself."],
	ENAMETOOLONG: ["Name too long", "Choose a shorter name."]
};
/** Turns whatever was thrown into something that can be shown without a stack trace. */
function explain(error) {
	if (error instanceof StenoError) return error;
	const message = messageOf(error);
	const fault = SYSTEM_FAULTS[errorCode(error) ?? ""];
	if (fault) return new StenoError(fault[0], message.replace(/^E[A-Z]+: /, ""), fault[1]);
	const unexpected = new StenoError("Internal error", message, "This is a bug in steno. STENO_DEBUG=1 shows where.");
	unexpected.cause = error;
	return unexpected;
}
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
const messageOf = (error) => error instanceof Error ? error.message : String(error);
/** Where an internal error arose, if STENO_DEBUG asks for that. */
const debugStack = ({ cause }) => process.env.STENO_DEBUG && cause instanceof Error ? cause.stack ?? "" : "";

// src/core/files/owner.ts
/** How long a file of a process on another machine counts as in use since it was last touched. */
const FOREIGN_LEASE_MS = 3e4;
/** Where the system tells it, a process's start time; it shows when an id has been given out again. */
function startOf(pid) {
	try {
		const fields = readFileSync(`/proc/${pid}/stat`, "latin1").split(") ").at(-1)?.split(" ") ?? [];
		return fields[0] === "Z" ? "ended" : fields[19];
	} catch {
		return;
	}
}
function host() {
	try {
		return hostname().replace(/\W/g, "").slice(0, 40);
	} catch {
		return "local";
	}
}
let machine;
/** A running process, where the system tells enough to be sure of it later. */
function processNamed(pid) {
	const start = startOf(pid);
	if (start === void 0 || start === "ended") return void 0;
	machine ??= host();
	return `${machine}-${pid}-${start}`;
}
let me;
function thisProcess() {
	me ??= processNamed(process.pid) ?? `${host()}-${process.pid}-t${Date.now()}`;
	return me;
}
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

// src/core/files/paths.ts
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
const between = (from, to) => relative(from, to).split(sep).join("/") || ".";
const parentOf = (path) => path.includes("/") ? path.slice(0, path.lastIndexOf("/")) : ".";
const childOf = (folder, name) => folder === "." ? name : `${folder}/${name}`;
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
const dataFolders = /* @__PURE__ */ new Map();
/** Lets a project's symlinks lead into these real, absolute folders. They are asked for only when a link leaves it. */
const allowData = (root, folders) => void dataFolders.set(root, folders);
function isData(root, real) {
	const isBeneath = (folder) => isSafePath(between(folder, real));
	return !real.startsWith(root + sep) && (dataFolders.get(root)?.().some(isBeneath) ?? false);
}
/** Whether a link leads out of the project, to a folder that this user has allowed. */
function leadsToData(root, path) {
	try {
		const real = realpathSync.native(join(root, path));
		return isData(root, real) && !isSafePath(between(real, realpathSync.native(join(root, parentOf(path)))));
	} catch {
		return false;
	}
}
/** The absolute form of a project path. Refuses one that leaves the project or enters `.git/`. */
function locate(root, path) {
	if (!isSafePath(path)) throw outside(path);
	const absolute = join(root, path);
	const real = hasLink(root, path) ? destination(absolute) : void 0;
	if (real === void 0 || isSafePath(between(realpathSync.native(root), real)) || isData(root, real)) return absolute;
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
function linkTarget(root, path) {
	const target = hasLink(root, path) ? between(root, destination(locate(root, path))) : void 0;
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
	const names = existsSync(join(root, path)) ? namesIn(join(root, folder)) : [];
	const known = names.includes(name) ? name : names.find((each) => each.toLowerCase() === name.toLowerCase());
	return childOf(folder, known ?? name);
}
function namesIn(folder) {
	try {
		return readdirSync(folder);
	} catch {
		return [];
	}
}
/** Finds the project's absolute path in a text, however Windows spells it. The separator after it is a group. */
function rootPattern(root, before = "") {
	const slash = sep === "/" ? "/" : "[/\\\\]";
	const names = root.split(sep).map((name) => name.replace(/\W/g, "\\$&"));
	return new RegExp(root === "/" ? "(?!)" : `${before}${names.join(slash)}(${slash})`, sep === "/" ? "g" : "gi");
}
/** A path as the user typed it, as a project path. */
function projectPath({ root, cwd }, typed) {
	if (typed === "" || typed.includes("\0")) throw new StenoError("Invalid path", `"${typed}"`, "Name a file or folder.");
	const absolute = resolve(root, cwd, typed);
	let path = between(root, absolute);
	if (!isSafePath(path) && isAbsolute(typed)) path = between(root, destination(absolute));
	if (!isSafePath(path)) throw outside(typed);
	locate(root, path);
	return spelledAsOnDisk(root, path);
}
/** Devices, and what Windows drops or takes for a stream. Node can make such a file, and little else can open it. */
const RESERVED = /(?:^|\/)(?:con|prn|aux|nul|com\d|lpt\d) *(?:[./]|$)|[<>:"|?*]|[. ](?:\/|$)/i;
/** A path that steno may write to for the user. */
function checkWritable(root, path) {
	locate(root, path);
	if (path === "." || isStatePath(path)) throw new StenoError("Invalid output", path, "Name a file or folder inside the project, and outside .steno/.");
	if (sep === "\\" && RESERVED.test(path)) throw new StenoError("Invalid output", path, `Windows keeps CON, PRN, AUX, NUL, COM1 and LPT1 for devices, and allows no <>:"|?* and no last dot. Choose another name.`);
}

// src/core/files/disk.ts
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
function lstat(absolute) {
	return ifPresent(() => fs.lstatSync(absolute, { throwIfNoEntry: false }));
}
/** Differs once a file or folder has been written or replaced. */
const stampOf = (stats) => `${stats?.ino} ${stats?.ctimeMs} ${stats?.size}`;
/** Reads one of steno's own files, by project path. */
function readState(root, path) {
	if (!lstat(join(root, path))) return void 0;
	const absolute = locate(root, path);
	const stats = fs.statSync(absolute, { throwIfNoEntry: false });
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
/** What no stranger can foresee of a private folder, so that files that came into it through git are not believed. */
function markOf(folder) {
	const stats = lstat(join(folder, ".gitignore"));
	return `${stats?.ino}-${stats?.mtimeMs}`;
}
let count = 0;
/** A new name in the work folder. It starts with its owner, so that it can be swept up after a crash. */
const scratchName = () => `${thisProcess()}.${count++}`;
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
		} else throw error;
	}
}
function discard(absolute) {
	try {
		fs.unlinkSync(absolute);
	} catch (error) {
		if (errorCode(error) !== "ENOENT" && errorCode(error) !== "ENOTDIR") fs.rmSync(absolute, {
			recursive: true,
			force: true
		});
	}
}
const discarding = /* @__PURE__ */ new Set();
/** Freeing a file's blocks can take as long as a small step, and nothing needs to wait for it. */
function discardLater(absolute) {
	const done = new Promise((resolve) => fs.unlink(absolute, resolve)).then((error) => {
		if (error) quietly(() => discard(absolute));
		discarding.delete(done);
	});
	discarding.add(done);
}
const allDiscarded = () => Promise.all(discarding);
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
	placeAtomically(privateFolder(root, "work"), locate(root, path), (scratch) => {
		writeWhole(scratch, content);
		flush(scratch);
	});
}
function writeAtomic(root, path, content, mode) {
	placeAtomically(privateFolder(root, "work"), locate(root, path), (scratch) => writeWhole(scratch, content, mode));
}
/** A copy that shares its blocks with the original where the disk can do that. */
function copy(from, to) {
	fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
}
/** Every file and link beneath a folder. */
function filesBeneath(root, folder) {
	return (ifPresent(() => fs.readdirSync(join(root, folder), { withFileTypes: true })) ?? []).flatMap((entry) => {
		const path = childOf(folder, entry.name);
		if (!isSafePath(path)) return [];
		return entry.isDirectory() ? filesBeneath(root, path) : [path];
	});
}
/** Removes a folder and its parents below `stop`, for as long as they are empty. */
function removeEmptyFolders(root, folder, stop = ".") {
	try {
		for (let path = folder; path !== stop && path !== "."; path = parentOf(path)) fs.rmdirSync(join(root, path));
	} catch {}
}

// src/core/json.ts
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
	const [issue] = (typeof schema === "function" ? schema() : schema).safeParse(value).error?.issues ?? [];
	if (!issue) return value;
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

// src/core/language/words.ts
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

// src/core/language/options.ts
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

// src/core/language/verbs.ts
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

// src/core/running/context.ts
const findCommand = ({ commands }, name) => commands.find((spec) => spec.name === name);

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
function some(items, most = 5) {
	const shown = items.slice(0, most).map(inline).join(", ");
	return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
/** Rows as aligned columns. */
function columns(rows) {
	const widths = [];
	for (const row of rows) for (const [index, cell] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, cell.length);
	const line = (row) => row.map((cell, index) => cell.padEnd(widths[index] ?? 0)).join("  ");
	return rows.map((row) => line(row).trimEnd()).join("\n");
}

// src/core/running/outcome.ts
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
	const error = explain(thrown);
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

// src/features/adoption/feature.ts
const commands$8 = [{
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
const adoption = { commands: commands$8 };

// src/features/agents/feature.ts
const commands$7 = [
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
	commands: commands$7,
	agent: () => importFile("./features/agents/plan.mjs")
};

// src/features/export/feature.ts
const commands$6 = [{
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
const exporting = { commands: commands$6 };

// src/features/tables/names.ts
const TABLE = /\.(?:(?:csv|tsv|tab|jsonl|ndjson|gct|biom)(?:\.gz)?|(?:json|txt)\.gz|xlsx|xlsm|xls|parquet|pq)$|(?<!^|\/|\.env|file)\.shared$/i;
/** A file that can only be a table. */
const isTableName = (path) => TABLE.test(path);
/** A table that steno names, with the way to convert it, and cannot read. */
const isForeignName = (path) => /\.(?:rds|rdata|rda|h5ad|h5|hdf5|qza|feather|arrow|sav|dta)$/i.test(path);
/** A file that only its content can tell from settings or prose. */
const mayBeTable = (path) => /\.(?:json|txt|dat|counts?)$/i.test(path) && !/(?:^|\/)(?:\.[^/]*|(?:package|composer|deno|biome|manifest|settings|[^/]*config|[^/]*-lock)(?:\.[^/]*)?\.json)$/i.test(path);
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
	sep: {
		about: "the separator: a character, or comma, semicolon, tab, pipe or space",
		value: "CHAR"
	},
	decimal: {
		about: "the decimal mark",
		value: ["point", "comma"]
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
	text: {
		about: "columns to keep as text",
		value: "COLUMNS",
		repeats: true
	},
	samples: {
		about: "where the file has its samples",
		value: ["rows", "columns"]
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
		about: "the title",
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
const HEATMAP = {
	scale: {
		about: "show each feature as z-scores",
		operation: true
	},
	top: {
		about: "how many of the most variable features to show; 60 by default",
		value: "N"
	},
	...COLOR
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

// src/core/language/grammar.ts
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

// src/features/statistics/modifiers.ts
const ALPHA = { alpha: {
	about: "the adjusted p-value that counts as significant; 0.05 by default",
	value: "N"
} };

// src/core/files/source.ts
const file = (path) => ({
	path,
	kind: "file"
});
/** How a source is named in history and in reports. */
function label({ path, part }) {
	return part === void 0 ? path : `${path}#${part}`;
}
/** The part of a page that a table of contents lists. */
const HEADINGS_PART = "(headings)";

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
	...GROUPS,
	...COLOR,
	...XY$1,
	...PANELS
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
		...PANELS
	}, () => importFile("./features/plots/hist.mjs")),
	viz("scatter", "One column against another", "@data.csv .x:age .y:weight .color:sex", {
		...XY$1,
		...COLOR,
		...LABEL,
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
		...COLOR
	}, () => importFile("./features/plots/line.mjs")),
	viz("barplot", "The composition of each sample, or one column by group", "@counts.csv @taxonomy.csv +level:phylum", {
		...COLUMNS,
		...GROUPS,
		...XY$1,
		top: {
			about: "how many features get a colour of their own; 10 by default",
			value: "N"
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
const commands$5 = [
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
	commands: commands$5,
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
const commands$4 = [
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
const session = { commands: commands$4 };

// src/features/setup/feature.ts
const commands$3 = [{
	name: "setup",
	group: "set-up",
	usage: "claude|codex|git|github|data [DIR]",
	about: "Wires steno into an agent, git or GitHub, or allows data outside the project",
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
const setup = { commands: commands$3 };

// src/features/staleness/feature.ts
const AGAIN = "To run every step again, fresh or not: steno replay +steps\nTo overwrite outputs that were edited by hand: steno refresh!";
const commands$2 = [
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
			jobs: {
				short: "j",
				value: "N",
				about: "With --each, runs this many at once"
			},
			...LAUNCHER,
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
		usage: "[PATH\u2026] [--all]",
		about: "Runs what is not fresh, compares that with the files that are there, and puts everything back",
		example: "steno verify",
		options: {
			all: { about: "Runs fresh steps too" },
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
		usage: "PATH",
		about: "Says what made a file, from what, what depends on it, and why it is stale",
		example: "steno why counts_clr.csv",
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
	commands: commands$2,
	each: async () => (await importFile("./features/staleness/each.mjs")).eachVerb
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
const categories = () => importFile("./features/statistics/categories.mjs").then((n) => n.categories_exports);
const executors$1 = [
	stat("summary", "Count, mean, deviation and quartiles of each column", "@data.csv .by:group", GROUPS, () => importFile("./features/statistics/summary.mjs")),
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
	stat("anova", "One-way analysis of variance", "@data.csv .by:group", GROUPS, manyGroups),
	stat("kruskal", "The Kruskal-Wallis test", "@data.csv .by:group", GROUPS, manyGroups),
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
			about: "the model, as in \"y ~ a + b + a:b\"",
			value: "FORMULA"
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
	transpose: operation("turn rows into columns"),
	join: operation("add the columns of the next table", "KEY"),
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
	on: setting("for +join: the key, or OURS=THEIRS", "KEY"),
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
const couldBeTable = (source) => source.part === void 0 && (isTable(source) || source.kind === "file" && mayBeTable(source.path));
const executors = [
	{
		verb: "dx",
		about: "Describe a table: shape, types, missing values, ranges, groups and how it was read",
		example: "dx:@counts.csv +qc",
		refs: [1, Number.POSITIVE_INFINITY],
		modifiers: {
			qc: {
				about: "add the depth and sparsity of each sample",
				operation: true
			},
			...READING$1
		},
		accepts: (_, sources) => sources.length > 0 && sources.every(couldBeTable),
		load: () => importFile("./features/tables/describing/diagnose.mjs")
	},
	{
		verb: "ch",
		about: "Make a new table by applying operations in order",
		example: "ch:@counts.csv +filter .min-count:10 +normalize .method:clr",
		refs: [1, Number.POSITIVE_INFINITY],
		modifiers: {
			...OPERATIONS,
			...SETTINGS,
			...SEED,
			...CLUSTERING,
			...TABLE_FORMAT,
			...READING$1,
			...HEATMAP,
			...FIGURE,
			subset: setting("for +cluster on a heatmap: the rows to draw", "CONDITION")
		},
		exclusions: { "*": "drops the column of that name" },
		accepts: ({ modifiers }, [first]) => first !== void 0 && (isTable(first) || (couldBeTable(first) || isFigureName(first.path)) && modifiers.some(({ sigil, name }) => sigil !== "-" && Object.hasOwn(OPERATIONS, name))),
		load: () => importFile("./features/tables/ops/change.mjs")
	},
	{
		verb: "doc",
		about: "Write a report of tables and of the results made from them",
		example: "doc:@counts.csv .html",
		refs: [1, Number.POSITIVE_INFINITY],
		modifiers: {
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
		},
		accepts: ({ modifiers }, sources) => sources.length > 0 && sources.every((source) => isTable(source) || isFigureName(source.path) || source.kind === "folder" && modifiers.some(({ name }) => [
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
const transcripts = { commands };

// src/app/features.ts
/** Where several executors share a verb and form, the first that accepts a command runs it. */
const FEATURES = [
	staleness,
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
	if (context.signal.aborted) throw (await Promise.resolve().then(() => lock_exports)).interrupted();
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
	const hint = Object.hasOwn(VERBS, name) ? `A verb takes a colon: ${name}:@file\n` : didYouMean(name, context.commands.map((spec) => spec.name));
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
/** Takes back what a killed process left half done. Where the disk is read-only, commands that only read go on. */
async function recoverIfNeeded(context) {
	try {
		if (!lstat(`${context.root}/.steno/work`) || readdirSync(`${context.root}/.steno/work`).length <= 1) return;
		await (await importFile("./core.mjs").then((n) => n.journal_exports)).recover(context);
	} catch (thrown) {
		const error = explain(thrown);
		const fix = `${error.fix}\nThe old files are in .steno/work/.`;
		context.emit({
			type: "warning",
			error: new StenoError("Cannot recover", error.headline, fix)
		});
	}
}

// src/core/files/encoding.ts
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

// src/core/files/data-folders.ts
/** The user's own list, a folder to a line. It is never in a project, so no pull request can add to it. */
const dataListOf = (env) => join(env.XDG_CONFIG_HOME || join(env.HOME ?? env.USERPROFILE ?? homedir(), ".config"), "steno", "data-dirs");
const listedFolders = (env) => (ifPresent(() => decodeText(readFileSync(dataListOf(env)), dataListOf(env))) ?? "").split(/[\r\n]/).filter((line) => line.trim() !== "");
/** Every line and entry that is meant to allow a folder. */
const namedFolders = (env) => [...(env.STENO_DATA_DIRS ?? "").split(delimiter).filter(Boolean), ...listedFolders(env)];
/** The real path that one of those allows, if any. */
const allowedBy = (folder) => isAbsolute(folder) ? ifPresent(() => realpathSync.native(folder)) : void 0;
/** The real paths of the folders that a project's symlinks may lead into. */
const allowedFolders = (env) => namedFolders(env).flatMap((folder) => allowedBy(folder) ?? []);

// src/core/files/git/git.ts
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

// src/core/files/digest.ts
const exact = (digest) => digest.slice(0, 64);
const withLf = (digest) => digest.slice(-64);
function isSame(a, b) {
	return a === b || a !== void 0 && b !== void 0 && (exact(a) === exact(b) || withLf(a) === withLf(b));
}
const sha256 = (content) => createHash("sha256").update(content).digest("hex");
const CR = 13;
const LF = 10;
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
			if (heldCr && byte !== LF) kept[length++] = CR;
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
	const hash = digester();
	hash.update(bytes);
	return hash.finish();
}
/** The digest of a file that git converts, from those of its two forms. */
const joined = (inCheckout, inGit) => exact(inCheckout) === withLf(inGit) ? exact(inCheckout) : `${exact(inCheckout)}/${withLf(inGit)}`;
const isLfsPointer = (bytes) => bytes.length < 1024 && LFS_POINTER.test(Buffer.from(bytes).toString("latin1"));
let buffer;
/** Reads through one small buffer, whatever the file's size. */
function digestFile(absolute) {
	buffer ??= Buffer.allocUnsafe(1 << 20);
	const hash = digester();
	const handle = openSync(absolute, "r");
	try {
		for (let length = readSync(handle, buffer); length > 0; length = readSync(handle, buffer)) hash.update(buffer.subarray(0, length));
	} finally {
		closeSync(handle);
	}
	return hash.finish();
}

// src/core/files/lock.ts
var lock_exports = /* @__PURE__ */ __exportAll({ interrupted: () => interrupted });
const held = /* @__PURE__ */ new Set();
let heartbeat;
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const interrupted = () => new StenoError("Interrupted", "stopped before it finished.", "Old outputs are kept. Run the command again.");
/** Tells processes on other machines, which cannot ask the system, that these locks are still in use. */
function touchHeld() {
	for (const handle of held) fs.futimesSync(handle, /* @__PURE__ */ new Date(), /* @__PURE__ */ new Date());
}
function tryLock(path) {
	let handle;
	try {
		handle = fs.openSync(path, "wx");
	} catch (error) {
		if (errorCode(error) === "EEXIST") return void 0;
		throw error;
	}
	held.add(handle);
	if (!heartbeat) heartbeat = setInterval(touchHeld, FOREIGN_LEASE_MS / 6).unref();
	const lock = {
		append: (text) => fs.writeFileSync(handle, text),
		flush: () => fs.fsyncSync(handle),
		release() {
			held.delete(handle);
			fs.closeSync(handle);
			discard(path);
		}
	};
	try {
		lock.append(`${thisProcess()}\n`);
	} catch (error) {
		lock.release();
		throw error;
	}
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
async function acquire(path, { signal, onWait, onAbandoned } = {}) {
	for (let tries = 0;; tries++) {
		const lock = tryLock(path);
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

// src/core/files/git/wildcards.ts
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

// src/core/files/git/attributes.ts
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

// src/core/files/git/ignore-rules.ts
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

// src/core/files/git/checkout.ts
function checkoutOf(root) {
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
	return {
		conversion,
		cleaned: (path) => conversion(path) === "ident" && !fs.readFileSync(join(root, path)).includes("$Id:") ? void 0 : cleaned(top, childOf(prefix, path)),
		submodules,
		countsWhole: (folder) => rules().countsWhole(folder),
		ignored(path) {
			const [folder, submodule] = [...submodules()].find(([each]) => isWithin(each, path)) ?? [];
			if (folder !== void 0 && path.length > folder.length + 1) return !submodule?.isHere || inner(folder).ignored(path.slice(folder.length + 1));
			return !submodule && rules().ignored(path) && !tracked().has(path.normalize("NFC"));
		},
		heldMode(path) {
			if (process.platform !== "win32" && isOn(settings().get("core.filemode") ?? "true")) return void 0;
			const mode = index().get(childOf(prefix, path))?.mode;
			return { isExecutable: mode === void 0 ? void 0 : mode === "100755" };
		}
	};
}

// src/core/files/litter.ts
const CONFIG = ".steno/config.json";
/** What systems, editors and interpreters leave beside people's files. */
const USUAL = /(?:^|\/)(?:(?:__pycache__|\.ipynb_checkpoints|\.(?:pytest|mypy|ruff)_cache|\.Rproj\.user)\/|(?:\.DS_Store|Thumbs\.db|desktop\.ini|\.Rhistory|\.[^/]+\.sw[a-p]|\.#[^/]+|#[^/]+#|~\$[^/]+|\.~lock\.[^/]+#|\.nfs[0-9a-f]{8,}|[^/]+\.\w+~)$)/;
function patternsIn(config) {
	try {
		return [config && JSON.parse(decodeText(config, CONFIG)).ignore].flat().flatMap((each) => typeof each === "string" ? each.split("\n") : []);
	} catch {
		return [];
	}
}
/** The usual litter, and what `ignore` in the config adds, or takes back with `!`. */
function litterOf(config) {
	const patterns = patternsIn(config);
	if (patterns.length === 0) return (path) => USUAL.test(path);
	const rules = ignoreFile(patterns.join("\n"));
	function named(path, isFolder) {
		const above = path.includes("/") ? named(parentOf(path), true) : void 0;
		return above || (rules(path, isFolder) ?? above);
	}
	return (path) => named(path.replace(/\/$/, ""), path.endsWith("/")) ?? USUAL.test(path);
}
/** What to leave out of a folder. One that is litter itself, and was named all the same, counts whole. */
const skipsLitter = ({ litter }, folder) => folder !== "." && litter(`${folder}/`) ? () => false : litter;

// src/core/files/stat-cache.ts
/** Changes when the cached values change shape. */
const FORMAT = 1;
/**
* How long after a change a file's times prove nothing, since a second change within one tick of the
* disk's clock would leave them alike. Whole seconds are the sign of a disk with a coarse clock.
*/
const settlingMs = (stats) => stats.ctimeMs % 1e3 === 0 ? 2500 : 30;
function statCache(root, name) {
	const path = `.steno/cache/${name}.json`;
	let entries;
	let changed = false;
	function load() {
		try {
			const [format, pairs] = JSON.parse(readState(root, path)?.toString() ?? "[]");
			return new Map(format === FORMAT ? pairs : []);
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
				writeAtomic(root, path, JSON.stringify([FORMAT, newest]));
			});
		}
	};
}

// src/core/files/working-tree.ts
/** Waiting for a file's times to settle is cheaper than reading a file of this size twice. */
const WORTH_WAITING_BYTES = 33554432;
function workingTree(root) {
	const hashes = statCache(root, "files");
	let checked = /* @__PURE__ */ new Set(["."]);
	let littering;
	let checkout = once(() => checkoutOf(root));
	/** The mode of each file when it was last hashed, which saves asking the disk twice. */
	const modes = /* @__PURE__ */ new Map();
	function stat(path) {
		if (!isSafePath(path)) throw outside(path);
		const folder = parentOf(path);
		if (!checked.has(folder)) {
			locate(root, folder);
			checked.add(folder);
		}
		const stats = lstat(`${root}/${path}`);
		return stats?.isSymbolicLink() ? ifPresent(() => fs.statSync(locate(root, path))) : stats;
	}
	function kind(path) {
		const stats = stat(path);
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
		if (stats.size >= WORTH_WAITING_BYTES && unsettled > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, unsettled);
		const readAt = Date.now();
		const fresh = ifPresent(() => digestFile(`${root}/${path}`));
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
		const files = [];
		const walk = (parent, levels) => {
			for (const entry of ifPresent(() => fs.readdirSync(join(root, parent), { withFileTypes: true })) ?? []) {
				const path = childOf(parent, entry.name);
				const named = entry.isDirectory() ? `${path}/` : path;
				if (entry.name === ".steno" || !isSafePath(path) || isLitter(named)) continue;
				if (!whole && rules.ignored(named)) continue;
				if (entry.isFile() || entry.isSymbolicLink() && isLinkToFile(path)) files.push(path);
				else if (entry.isDirectory() && levels > 1) walk(path, levels - 1);
			}
		};
		walk(folder, depth);
		return files.sort();
	}
	return {
		stat,
		kind,
		digest,
		list,
		litter,
		names: (folder) => (kind(folder) === "folder" ? fs.readdirSync(join(root, folder), { withFileTypes: true }) : []).map((entry) => entry.isDirectory() ? `${entry.name}/` : entry.name),
		retouch(path, change) {
			const before = lstat(`${root}/${path}`);
			const known = before && hashes.get(path, before);
			change();
			const after = known ? lstat(`${root}/${path}`) : void 0;
			if (known && after && after.size === before.size && Math.abs(after.mtimeMs - before.mtimeMs) < 1) hashes.set(path, after, 1e400, known);
		},
		read: async (path) => kind(path) === "file" ? fs.readFileSync(join(root, path)) : void 0,
		ignored: (path) => checkout().ignored(path),
		submodules: () => checkout().submodules(),
		executable(path, expected) {
			const onDisk = ((modes.get(path) ?? stat(path)?.mode ?? 0) & 64) !== 0;
			const held = onDisk === expected ? void 0 : checkout().heldMode(path);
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
		forget() {
			checked = /* @__PURE__ */ new Set(["."]);
			checkout = once(() => checkoutOf(root));
			littering = void 0;
		},
		save: hashes.save
	};
}

// src/core/steps/step.ts
const STEPS = ".steno/steps";
/** The ways of finding inputs, weakest first. */
const WAYS = [
	"declared",
	"access-times",
	"trace"
];
/** What a program can be seen to use that no hash pins. */
const BLIND_SPOTS = [
	"history",
	"network",
	"secrets",
	"packages",
	"outside"
];
/** What names a step: its first output. */
const nameOf = (step) => label(step.outputs[0]);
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
const fileOf = (step) => step.found?.file ?? recordPath(nameOf(step));
function digestOf({ sha256: whole, lf }) {
	return lf === void 0 ? whole : `${whole}/${lf}`;
}
function sourceOf({ path: at, kind, part }) {
	return {
		path: at,
		kind: kind ?? "file",
		...part !== void 0 && { part }
	};
}
/** Text under a link, or that an agent wrote, belongs to people. */
const isPeoples = ({ kind }) => kind === "link" || kind === "agent";
const idNumber = (id) => id.startsWith("n_") ? Number(id.slice(2)) || 0 : 0;
const nodeId = (number) => `n_${String(number).padStart(3, "0")}`;
const declared = (pins) => pins.filter((pin) => !pin.traced);
/** The record cannot tell what the step last wrote, so no difference from it is known to be a person's edit. */
const isUnsure = ({ found }) => found?.others !== void 0 || found?.fault !== void 0 && found.fault !== "recipe";
/** Whether an input is a file that the step changes in place, which its output's pin then covers. */
const isInPlace = (outputs, input) => outputs.some(({ path, part }) => part === void 0 && isWithin(path, input.path));
const isNodeId = (text) => /^n_\d+$/.test(text);
/** What a step's lock is called. Unlike its first output, it stays the same from run to run. */
const lockName = (step) => step.found?.rule ? fileOf(step) : step.found?.name ?? nameOf(step);
/** What a step's next record keeps of where this one lies. */
const namesOf$1 = (step) => ({
	file: fileOf(step),
	...step.found?.name !== void 0 && { name: step.found.name },
	...step.found?.rule && { rule: step.found.rule }
});
/** Stands for the output of a rule's step that has never run, where nothing tells what that will be. */
const placeholderFor = (match) => `(from ${match})`;

// src/core/history/history.ts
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

// src/core/history/history-format.ts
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

// src/core/history/history-file.ts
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

// src/core/files/tree.ts
const isGlob = (text) => /[*?]|\[.+\]|\{.*,.*\}/.test(text);
/** The folders before the first wildcard, and the rest. A backslash makes the next character plain. */
function splitGlob(path) {
	const [folders = ""] = /^(?:(?:\\.|[^\\*?[{/])+\/)*/.exec(path) ?? [];
	return {
		base: folders.slice(0, -1).replace(/\\(.)/g, "$1"),
		glob: path.slice(folders.length)
	};
}
const patterns = /* @__PURE__ */ new Map();
function patternOf({ path, kind }) {
	if (kind !== "glob") return {
		base: path,
		depth: 1e400,
		matches: (other) => isWithin(path, other)
	};
	let pattern = patterns.get(path);
	if (!pattern) {
		const { base, glob } = splitGlob(path);
		const matches = path.length <= 1024 && (path.match(/\*+/g) ?? []).length <= MAX_GLOB_STARS ? picomatch(path, {
			nonegate: true,
			noextglob: true
		}) : () => false;
		const depth = glob.includes("**") ? 1e400 : glob.split("/").length;
		pattern = {
			base: base || ".",
			depth,
			matches: (other) => matches(other)
		};
		patterns.set(path, pattern);
	}
	return pattern;
}
const MAX_GLOB_STARS = 6;
/** The files that a source stands for, less those within `without`. */
function filesOf(tree, source, without = []) {
	if (source.kind === "file") return [source.path];
	const { base, depth, matches } = patternOf(source);
	const left = new Set(without.map(({ path }) => path));
	const isLeftOut = (path) => path !== "." && (left.has(path) || isLeftOut(parentOf(path)));
	return tree.list(base, depth).filter((path) => matches(path) && !(left.size > 0 && isLeftOut(path)));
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

// src/core/history/old-nodes.ts
const tidy = (path) => posix.normalize(path).replace(/(?<=.)\/$/, "");
/**
* The nodes that the prompt version wrote, as steps with no hashes. Those that derive nothing are left
* out, as are those whose outputs a real step or a later node has made since.
*/
function legacySteps({ graph, session }, steps, tree) {
	const isOld = (node) => !node.method && node.status !== "failed" && node.outputs.length > 0;
	const nodes = [...graph.sessions, session].flatMap((each) => each.nodes.filter(isOld));
	if (nodes.length === 0) return [];
	const claimed = new Set(steps.flatMap((step) => step.outputs.map(({ path }) => path)));
	const folders = steps.flatMap((step) => step.outputs.filter(({ kind }) => kind).map(({ path }) => path));
	const pin = (path) => {
		const kind = tree.kind(path);
		return kind === "folder" ? {
			path,
			kind
		} : !kind && isGlob(path) ? {
			path,
			kind: "glob"
		} : { path };
	};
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
		const [first, ...others] = node.outputs.map(tidy).filter((path) => path !== "." && isUsable(path) && !read.includes(path)).filter(isFree).map(pin).filter(({ path, kind }) => kind !== "glob" && !(kind && [...claimed].some((each) => isWithin(path, each))));
		if (!first || read.length === 0) continue;
		const outputs = [first, ...others];
		for (const { path, kind } of outputs) {
			claimed.add(path);
			if (kind) folders.push(path);
		}
		const inputs = read.filter((path) => !later.has(path)).map(pin).filter(({ kind, path }) => !kind || ![...later].some((each) => kind === "glob" || isWithin(path, each)));
		for (const { path } of outputs) later.add(path);
		if (node.forgotten) continue;
		const { id, raw, timestamp = "" } = node;
		found.push({
			id,
			raw,
			kind: "builtin",
			command: commandOf(raw, read, first.path),
			inputs,
			outputs,
			found: { legacy: timestamp }
		});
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
	const files = ({ path, kind }) => kind === "folder" ? tree.list(path) : kind ? [] : [path];
	return (step) => {
		ages ??= commitAges(root, steps.flatMap((each) => [...each.inputs, ...each.outputs].map(({ path }) => path)));
		const gone = (pins, change) => pins.filter(({ path, kind }) => kind !== "glob" && !tree.kind(path)).map(({ path }) => ({
			path,
			change: tree.ignored(path) ? "absent" : change
		}));
		const made = Math.min(...step.outputs.flatMap(files).map((path) => ages?.get(path) ?? NaN));
		const ran = Date.parse(step.found?.legacy ?? "");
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
			path: step.outputs[0].path,
			change: "unhashed"
		}];
	};
}

// src/core/steps/rules/fold.ts
/** Each rule's steps as one, which stands where the last of them did. */
function foldRules(steps) {
	const groups = /* @__PURE__ */ new Map();
	for (const step of steps) if (step.found?.rule && !groups.get(step.found.rule.file)?.push(step)) groups.set(step.found.rule.file, [step]);
	return steps.flatMap((step) => {
		const rule = step.found?.rule;
		const group = rule && groups.get(rule.file);
		if (!rule || !group) return step;
		if (group.at(-1) !== step) return [];
		const matches = new Set(group.map(({ match }) => match));
		const shared = step.inputs.filter((pin) => !matches.has(pin.path) && group[0]?.inputs.some(({ path }) => path === pin.path));
		const outputs = group.flatMap((each) => each.outputs);
		const { id, raw, kind } = step;
		return {
			id,
			raw,
			kind,
			command: raw,
			each: rule.each,
			inputs: [{
				path: rule.each,
				kind: "glob"
			}, ...shared],
			outputs,
			found: { file: rule.file }
		};
	});
}

// src/core/history/timeline.ts
/** Stands for the steps whose commands were typed in another clone. */
const RECORDED = "steps";
function nodeOfStep(step) {
	const { id, raw, branch, kind, command, argv, cwd, globs, trace, each } = step;
	return {
		id,
		raw,
		status: "complete",
		inputs: step.inputs.map(label),
		outputs: step.outputs.map(label),
		...branch !== void 0 && { branch },
		...cwd !== void 0 && { cwd },
		method: {
			kind,
			command,
			...argv && { argv },
			...cwd !== void 0 && { cwd },
			...globs && { globs },
			...each !== void 0 && { each },
			...trace === false && { trace }
		},
		step: fileOf(step)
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
	const byName = new Map(steps.map((step) => [label(step.outputs[0]), step]));
	const byFile = new Map(steps.filter((step) => step.outputs[0].traced || step.each !== void 0).map((step) => [fileOf(step), step]));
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
	throw new StenoError("Node not found", `@${name} marks ${id}, which is not in this history.`, `Run the command again, then move the bookmark: steno:bookmark ${name}`);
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

// src/core/steps/config.ts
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

// src/core/steps/graph.ts
const describeStep = (step) => `${step.id} (${step.raw})${step.match === void 0 ? "" : ` for ${step.match}`}`;
function outputConflict(path, one, other) {
	return new StenoError("Output conflict", `${path} is claimed by both ${describeStep(one)} and ${describeStep(other)}.`, `Give one of them another output, or drop one: steno forget ${pathWord(one.found?.rule?.file ?? one.found?.file ?? nameOf(one))}`);
}
/** Refuses a cycle of declared inputs, and two steps that claim one output. */
function buildGraph(all, tree) {
	const steps = all.map((step) => ({
		step,
		number: isNodeId(step.id) ? idNumber(step.id) : Number.MAX_SAFE_INTEGER
	})).sort((a, b) => a.number - b.number || ((a.step.match ?? nameOf(a.step)) < (b.step.match ?? nameOf(b.step)) ? -1 : 1)).map(({ step }) => step);
	const makers = /* @__PURE__ */ new Map();
	const made = [];
	/** The steps that each make a part of one file. */
	const sharers = /* @__PURE__ */ new Map();
	let hasFolders = false;
	for (const step of steps) for (const output of step.outputs) {
		const key = step.kind === "link" || output.part !== void 0 ? `\0${label(output)}` : output.path;
		const other = makers.get(key);
		if (other && other !== step) throw outputConflict(label(output), other, step);
		makers.set(key, step);
		if (step.kind !== "link") made.push([output, step]);
		if (step.kind !== "link" && output.part !== void 0) sharers.set(output.path, [...sharers.get(output.path) ?? [], step]);
		hasFolders ||= output.kind === "folder";
	}
	function maker(path) {
		for (let at = path; at !== "."; at = parentOf(at)) {
			const step = makers.get(at);
			if (step || !hasFolders) return step;
		}
	}
	for (const [output, step] of hasFolders ? made : []) {
		const other = maker(parentOf(output.path));
		if (other && other !== step) throw outputConflict(output.path, other, step);
	}
	for (const [path, [step]] of sharers) {
		const other = maker(path);
		if (other && step && other !== step) throw outputConflict(path, other, step);
	}
	let byFolder;
	function madeBeneath(folder) {
		if (!byFolder) {
			byFolder = /* @__PURE__ */ new Map();
			for (const entry of made) for (let at = entry[0].path; at !== "."; at = parentOf(at)) if (!byFolder.get(at)?.push(entry)) byFolder.set(at, [entry]);
		}
		return folder === "." ? made : byFolder.get(folder) ?? [];
	}
	function makersOf(input) {
		if (!input.kind) {
			const parts = sharers.get(input.path);
			return parts ? [maker(input.path), ...parts] : [maker(input.path)];
		}
		const { base, matches } = patternOf(input);
		const reads = ({ path, kind, files = {} }) => {
			if (!(kind === "folder" && input.kind === "glob" ? Object.keys(files) : [path]).some(matches)) return false;
			if (!tree.ignored(kind === "folder" ? `${path}/` : path)) return true;
			return path === base || base !== "." && tree.ignored(anyChildOf(base));
		};
		return [maker(base), ...madeBeneath(base).filter(([output]) => reads(output)).map(([, step]) => step)];
	}
	/** The steps that a step is made from, by these of its inputs. */
	function makersBy(step, inputs) {
		const found = [];
		for (const input of inputs) {
			if (sharers.get(input.path)?.includes(step)) continue;
			for (const other of makersOf(input)) if (other && other !== step) found.push(other);
			if (input.target === void 0) continue;
			for (const other of makersOf({
				...input,
				path: input.target
			})) if (other && other !== step) found.push(other);
		}
		return found;
	}
	function madeFrom(step) {
		const found = makersBy(step, step.inputs);
		if (step.match === void 0 && step.looks) {
			const rules = new Set(found.map((other) => other.found?.rule?.file));
			for (const { saw, path } of rules.size > 0 ? step.looks : []) for (const [, other] of saw === "names" ? madeBeneath(path) : []) if (other.found?.rule && other.found.fault === "unrun" && rules.has(other.found.rule.file)) found.push(other);
		}
		return found.length > 1 ? [...new Set(found)] : found;
	}
	const declaredMakers = (step) => makersBy(step, step.inputs.filter(({ traced }) => !traced));
	const lists = /* @__PURE__ */ new Map();
	for (const step of steps) lists.set(step, madeFrom(step));
	let byFile;
	/** A step that was read again, or as another run saw it, is still the same step. */
	function known(step) {
		if (lists.has(step)) return step;
		byFile ??= new Map(steps.map((each) => [fileOf(each), each]));
		return byFile.get(fileOf(step)) ?? step;
	}
	const upstream = (step) => lists.get(step) ?? lists.get(known(step)) ?? [];
	const cut = /* @__PURE__ */ new Map();
	let sorted = inOrder(steps, upstream);
	while ("cycle" in sorted) {
		const { cycle: ring } = sorted;
		const [link] = ring.map((step, index) => ({
			step,
			from: ring.at(index - 1)
		})).filter(({ step, from }) => !declaredMakers(step).includes(from)).sort((a, b) => steps.indexOf(a.step) - steps.indexOf(b.step));
		if (!link) throw cycle(ring);
		cut.set(link.step, [...cut.get(link.step) ?? [], link.from]);
		lists.set(link.step, upstream(link.step).filter((other) => other !== link.from));
		sorted = inOrder(steps, upstream);
	}
	let after;
	function downstream(step) {
		if (!after) {
			after = new Map(steps.map((each) => [each, []]));
			for (const each of steps) for (const other of upstream(each)) after.get(other)?.push(each);
		}
		return after.get(step) ?? [];
	}
	let later;
	function follows(given, path) {
		const step = known(given);
		const other = maker(path);
		if (!other || other === step) return other === step;
		if (later?.of !== step) {
			later = {
				of: step,
				all: /* @__PURE__ */ new Set([step])
			};
			for (const each of later.all) for (const next of downstream(each)) later.all.add(next);
		}
		return later.all.has(other);
	}
	function leftOut(step) {
		const others = cut.size > 0 ? cut.get(known(step)) : void 0;
		const isFromOne = ({ path, target = path }) => makersOf({ path: target }).some((each) => each && others?.includes(each));
		return others ? step.inputs.filter((pin) => pin.traced && isFromOne(pin)) : [];
	}
	return {
		steps: sorted.ordered,
		upstream,
		downstream,
		maker,
		follows,
		leftOut
	};
}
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
function cycle(steps) {
	const names = steps.map((step) => `${nameOf(step)} (${step.id})`);
	const shown = names.length > 12 ? [...names.slice(0, 10), `${names.length - 10} more`] : names;
	return new StenoError("Cycle", `${[...shown, names[0]].join(" \u2192 ")}: each is made from the one before.`, "Give one of them another output, or drop one: steno forget PATH");
}
/** The steps given, and all that can be reached from them by `next`, in the graph's order. */
function reach(graph, from, next) {
	const seen = new Set(from);
	for (const step of seen) for (const other of next(step)) seen.add(other);
	return graph.steps.filter((step) => seen.has(step));
}

// src/core/steps/format/shapes.ts
/** The schemas that the formats share. */
const shapes = once(() => {
	const hash = z.string().check(z.regex(/^[0-9a-f]{64}$/, "should be a SHA-256"));
	const digest = z.string().check(z.regex(/^[0-9a-f]{64}(?:\/[0-9a-f]{64})?$/, "should be a SHA-256"));
	const path = z.string().check(z.refine(isSafePath, "is outside the project"));
	const texts = z.optional(z.array(z.string()));
	const source = {
		path,
		kind: z.optional(z.enum(["folder", "glob"])),
		part: z.optional(z.string())
	};
	const pin = z.object({
		...source,
		target: z.optional(path),
		sha256: z.optional(hash),
		lf: z.optional(hash),
		file: z.optional(digest),
		text: z.optional(z.string()),
		files: z.optional(z.record(path, digest)),
		folder: z.optional(z.enum(["kept", "shared"])),
		traced: z.optional(z.literal(true))
	});
	const look = z.object({
		saw: z.enum([
			"absent",
			"folder",
			"names",
			"modules",
			"packages",
			"manifest",
			"submodule",
			"unknown"
		]),
		path,
		names: z.optional(z.array(path)),
		like: texts,
		commit: z.optional(z.string()),
		ignored: z.optional(z.literal(true)),
		sha256: z.optional(hash),
		file: z.optional(digest)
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
		trace: z.optional(z.literal(false))
	};
	const facts = {
		id: z.string(),
		raw: z.string(),
		match: z.optional(path),
		branch: z.optional(z.string()),
		recipe: z.optional(hash),
		seal: z.optional(hash),
		seen: z.optional(z.enum(WAYS)),
		best: z.optional(z.enum(WAYS)),
		blind: z.optional(z.array(z.enum(BLIND_SPOTS))),
		unsettled: texts,
		executable: texts,
		accepted: z.optional(z.literal(true))
	};
	return {
		pin,
		look,
		facts: z.object(facts),
		step: z.object({
			version: z.literal(2),
			...method,
			name: z.optional(path),
			inputs: z.array(z.object(source)),
			outputs: z.array(z.object(source))
		}),
		rule: z.object({
			version: z.literal(2),
			id: z.string(),
			raw: z.string(),
			each: path,
			...method,
			inputs: z.array(z.object(source)),
			outputs: z.array(z.object(source)),
			makes: z.array(path)
		}),
		whole: z.object({
			version: z.literal(1),
			...facts,
			...method,
			inputs: z.array(pin),
			outputs: z.array(pin).check(z.minLength(1, "should name an output")),
			looks: z.optional(z.array(look))
		})
	};
});
const corrupt = (file) => (why) => new StenoError(why.endsWith("outside the project") ? "Path outside the project" : "Corrupt record", `${file}: ${why}.`, `Restore it from git, or drop it: steno forget ${pathWord(file)}`);
/** What no schema can say of a step. */
function checked(step, file) {
	if (step.outputs.some((output) => output.path === "." || output.kind === "glob" || isStatePath(output.path))) throw corrupt(file)("an output is not a file or folder of the project");
	if (!step.found?.fault && [...step.inputs, ...step.outputs].some((pin) => pin.sha256 === void 0)) throw corrupt(file)("a file has no \"sha256\"");
	if (step.kind === "run" && !step.argv?.length) throw corrupt(file)("\"argv\" should name a program");
	return step;
}

// src/core/steps/format/run-file.ts
/** How much of a run's hash names its file, and how much of that stands at both ends of each line. */
const NAME_LENGTH = 16;
const TAG_LENGTH = 8;
const RUN_ENDING = /\.([0-9a-f]{16})\.run$/;
const HASH = "[0-9a-f]{64}";
const ENTRY = new RegExp(`^(\\w+) (-|${HASH}(?:/${HASH})?) ("(?:[^"\\\\]|\\\\.)*")(?: (\\{.*\\}))?$`, "s");
function line(word, hash, path, more = {}) {
	const rest = JSON.stringify(more, Object.keys(more).sort());
	return `${word} ${hash ?? "-"} ${JSON.stringify(path)}${rest === "{}" ? "" : ` ${rest}`}`;
}
function pinLines(pins, declaredWord, tracedWord) {
	return pins.flatMap((pin) => {
		const { path, sha256: _whole, lf: _lf, traced, files = {}, ...more } = pin;
		const members = Object.entries(files).map(([member, digest]) => line("file", digest, member));
		return [line(traced ? tracedWord : declaredWord, digestOf(pin), path, more), ...members];
	});
}
/**
* Lines of nothing but the tag, enough to keep git from taking one run for another renamed, which would make two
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
	const filler = `${Array(7).fill(tag).join(" ")}\n`;
	return filler.repeat(Math.max(0, Math.ceil((shared * 2.25 - bytes) / filler.length)));
}
/** A run's text, and the hash that names it. */
function printRun(run) {
	const { seal, id, raw, match, branch, recipe, seen, best, blind, unsettled, accepted, executable } = run;
	const body = [
		`run ${JSON.stringify({
			seal,
			id,
			raw,
			match,
			branch,
			recipe,
			seen,
			best,
			blind,
			unsettled,
			accepted,
			executable
		})}`,
		...pinLines(run.inputs, "in", "read"),
		...(run.looks ?? []).flatMap(({ saw, path, sha256: hash, names = [], ...more }) => [line(saw, hash, path, more), ...names.map((name) => line("name", void 0, name))]),
		...pinLines(run.outputs, "out", "wrote")
	];
	const name = sha256(body.join("\n")).slice(0, NAME_LENGTH);
	const tag = name.slice(0, TAG_LENGTH);
	const lines = body.map((each) => `${tag} ${each} ${tag}\n`);
	return {
		name,
		text: lines.join("") + ballast(lines, tag)
	};
}
function parseRun(text, file) {
	const refuse = corrupt(file);
	const name = RUN_ENDING.exec(file)?.[1] ?? "";
	const filler = name.slice(0, TAG_LENGTH).concat(" ").repeat(2);
	const body = text.split(/[\r\n]/).map((each) => each.trim()).filter((each) => each !== "" && !each.startsWith(filler)).map((each) => each.slice(9, -9));
	if (!sha256(body.join("\n")).startsWith(name)) throw refuse("its text is not what its name says");
	const [head = "", ...entries] = body;
	const facts = parseShaped(head.slice(4), shapes().facts, refuse);
	const run = {
		...shapes().facts.parse(facts),
		inputs: [],
		outputs: []
	};
	let pin;
	let look;
	for (const entry of entries) {
		const [, word = "", hash = "-", quoted, more] = ENTRY.exec(entry) ?? [];
		const path = quoted?.includes("\\") ? parseShaped(quoted, z.string(), refuse) : quoted?.slice(1, -1);
		if (path === void 0) throw refuse(`a line is not understood: ${entry.slice(0, 80)}`);
		if (!isSafePath(path)) throw refuse(`${path} is outside the project`);
		const fields = (own) => `${more ? `${more.slice(0, -1)},` : "{"}${JSON.stringify({
			...own,
			path
		}).slice(1)}`;
		if (word === "file" && pin?.files) Object.defineProperty(pin.files, path, {
			value: hash,
			enumerable: true
		});
		else if (word === "name" && look?.names) look.names.push(path);
		else if ([
			"in",
			"read",
			"out",
			"wrote"
		].includes(word)) {
			pin = more ? shapes().pin.parse(parseShaped(fields({}), shapes().pin, refuse)) : { path };
			if (hash !== "-") pin.sha256 = hash.slice(0, 64);
			if (hash.length > 64) pin.lf = hash.slice(-64);
			if (pin.kind) pin.files = {};
			if (word === "read" || word === "wrote") pin.traced = true;
			(word === "in" || word === "read" ? run.inputs : run.outputs).push(pin);
		} else {
			look = shapes().look.parse(parseShaped(fields({
				saw: word,
				...hash !== "-" && { sha256: hash }
			}), shapes().look, refuse));
			if ([
				"names",
				"modules",
				"packages"
			].includes(word)) look.names = [];
			run.looks ??= [];
			run.looks.push(look);
		}
	}
	return run;
}

// src/core/steps/format/whole.ts
const sealOf$1 = ({ kind, command, argv, cwd }) => sha256(JSON.stringify([
	kind,
	command,
	argv ?? null,
	cwd ?? null
]));
/** Reads a step and its run from one JSON value: a record of format 1, a backup, or an entry of an export. */
function parseStep(text, file) {
	if (Number(/"version": *(\d+)/.exec(text)?.[1]) > 2) throw new StenoError("Newer record", `${file} was written by a later steno.`, "Upgrade steno.");
	const sides = conflictSides(text);
	const { version: _version, seal, ...read } = parseShaped(withoutBom(sides?.[0] ?? text), shapes().whole, corrupt(file));
	const step = read;
	const fault = sides ? "conflict" : seal !== void 0 && seal !== sealOf$1(step) ? "recipe" : void 0;
	step.found = {
		file,
		...fault && { fault }
	};
	return checked(step, file);
}
function printStep(step) {
	const { id, raw, branch, kind, command, argv, cwd, recipe, found, ...rest } = step;
	const seal = found?.fault ? sha256("") : sealOf$1(step);
	return toJson({
		version: 1,
		id,
		raw,
		branch,
		kind,
		command,
		argv,
		cwd,
		recipe,
		seal,
		...rest
	});
}

// src/core/steps/format/step-file.ts
const sealOf = ({ kind, command, argv, cwd, globs, trace, inputs, outputs }) => sha256(JSON.stringify([
	kind,
	command,
	argv,
	cwd,
	globs,
	trace,
	inputs.map(label),
	outputs.map(label)
]));
function decidedOf(step) {
	const { kind, command, argv, cwd, globs, trace } = step;
	const bare = (pins) => declared(pins).map(({ path, kind: of, part }) => ({
		path,
		...of && { kind: of },
		...part !== void 0 && { part }
	}));
	const isListed = kind === "run" || kind === "link";
	const outputs = bare(isListed ? step.outputs : step.outputs.slice(0, 1));
	return {
		kind,
		command,
		argv,
		cwd,
		globs,
		trace,
		name: outputs.length === 0 ? step.found?.name ?? nameOf(step) : void 0,
		inputs: isListed ? bare(step.inputs) : [],
		outputs
	};
}
/** The text of a step's run and of its own file, by path. */
function printRecord(step) {
	const { rule, fault } = step.found ?? {};
	const base = fileOf(step).slice(0, -5);
	if (rule) {
		const run = printRun({
			...step,
			id: "",
			raw: "",
			seal: fault ? sha256("") : rule.seal
		});
		return [[`${base}.${run.name}.run`, run.text]];
	}
	const decided = decidedOf(step);
	const { name, text } = printRun({
		...step,
		seal: fault ? sha256("") : sealOf(decided)
	});
	return [[`${base}.${name}.run`, text], [fileOf(step), toJson({
		version: 2,
		...decided
	})]];
}
/** A step whose runs are all of another command, or that has none: it reads and writes what its own file says. */
function unproven({ name = ".", inputs, outputs, ...method }, run) {
	const pinned = (wanted, held = []) => [...wanted.map((each) => held.find((pin) => label(pin) === label(each)) ?? each), ...held.filter((pin) => (pin.traced || method.kind !== "run") && !wanted.some((each) => label(each) === label(pin)))];
	const [first = {
		path: name,
		traced: true
	}, ...others] = pinned(outputs, run?.outputs);
	const { seal: _seal, ...facts } = run ?? {
		id: nodeId(0),
		raw: method.command
	};
	return {
		...facts,
		...method,
		inputs: pinned(inputs, run?.inputs),
		outputs: [first, ...others]
	};
}
/** Reads a step of either format. `runs` holds the text of each of its runs, by path. */
function parseRecord(text, file, runs) {
	const files = runs.map(([path]) => path);
	if (!/"version": *2\b/.test(text)) {
		const step = parseStep(text, file);
		return {
			...step,
			found: {
				...step.found,
				runs: files
			}
		};
	}
	const sides = conflictSides(text);
	const read = parseShaped(withoutBom(sides?.[0] ?? text), shapes().step, corrupt(file));
	const { version: _version, ...decided } = shapes().step.parse(read);
	const found = {
		file,
		runs: files,
		...decided.name !== void 0 && { name: decided.name }
	};
	const all = runs.map(([path, content]) => parseRun(content, path));
	return stepOf(decided, sides ? void 0 : sealOf(decided), all, found);
}
/** Joins what was decided with the runs that have its seal. Without a seal, its file has conflict markers. */
function stepOf(decided, seal, all, found) {
	const { name: _name, inputs: _inputs, outputs: _outputs, ...method } = decided;
	const file = found.rule?.file ?? found.file ?? "";
	const [step, ...others] = all.filter((run) => seal !== void 0 && run.seal === seal && run.outputs.length > 0).map(({ seal: _seal, ...run }) => checked({
		...run,
		...method,
		found
	}, file));
	if (step) return all.length > 1 ? {
		...step,
		found: {
			...found,
			others
		}
	} : step;
	const fault = seal === void 0 ? "conflict" : all.length > 0 ? "recipe" : "unrun";
	return checked({
		...unproven(decided, all[0]),
		found: {
			...found,
			fault
		}
	}, file);
}

// src/core/steps/rules/slots.ts
/** `{{}}` is a plain `{}`, for `find -exec` and its like. */
const SLOT = /\{\{\}\}|(?<!\$)\{(stem|name|dir|\*|)\}/g;
const POSIX_SHELL = /(?:^|\/)(?:ba|da|z|k)?sh$/;
/** What comes before text that a shell or an interpreter runs as code. */
const TAKES_CODE = /^(?:-[a-z]*c|-[eE]|--eval|\/c|-Command)$/;
const INTERPRETER = /(?:^|[/\\])(?:(?:ba|da|z|k|fi)?sh|cmd|powershell|pwsh|python[\d.]*|node|deno|bun|perl|ruby|Rscript|R|julia|[gm]?awk|sed|eval|ssh)(?:\.exe)?$/;
/** Windows' shells join all the words after these into one line again, and cmd acts on `%NAME%` too. */
const REJOINS = /(?:^|[/\\ ])(?:cmd(?:\.exe)? (?:.* )?\/[ck]|(?:powershell|pwsh)(?:\.exe)? (?:.* )?-c(?:ommand)?|powershell(?:\.exe)?(?!.* -File))(?: |$)/i;
const PLAIN = /^[\p{L}\p{N}_./:,=+@%-]*$/u;
const hasSlot = (text) => [...text.matchAll(SLOT)].some(([, name]) => name !== void 0);
/** What each slot stands for, as seen from the folder where the rule runs. */
function valuesOf(each, match, cwd = ".") {
	const path = cwd === "." ? match : posix.relative(`/${cwd}`, `/${match}`);
	const { dir, base, name } = posix.parse(path);
	const [start = "", end = "", ...more] = posix.basename(each).split(/\*+/);
	const isFramed = more.length === 0 && base.startsWith(start) && base.endsWith(end);
	return {
		"": path,
		stem: name,
		name: base,
		dir: dir || ".",
		"*": isFramed ? base.slice(start.length, base.length - end.length) : name
	};
}
/** `dress` is told whether the slot starts its word. */
const fill = (text, values, dress = (value, _at) => value) => text.replace(SLOT, (_, name, at) => name === void 0 ? "{}" : dress(values[name] ?? "", at));
/** A name must not be taken for an option. */
const asOperand = (value, isFirst) => isFirst && value.startsWith("-") ? `./${value}` : value;
/** The quote that is open at a place in a shell line. `$(\u2026)` starts afresh. */
function quoteAt(line, end) {
	const open = [];
	for (let at = 0; at < end; at++) {
		const [char, last] = [line.charAt(at), open.at(-1)];
		if (char === last) open.pop();
		else if (last === "'") continue;
		else if (char === "\\") at++;
		else if (char === "(" && (last !== "\"" || line[at - 1] === "$")) open.push(")");
		else if (char === "`" || char === "\"" || char === "'" && last !== "\"") open.push(char);
	}
	return open.at(-1) ?? "";
}
/** Whether the word that follows these is code. */
function isCode(before) {
	const program = before.findLast((word) => INTERPRETER.test(word)) ?? "";
	const last = before.at(-1) ?? "";
	return program !== "" && (TAKES_CODE.test(last) || /(?:eval|ssh)$/.test(program) || /(?:awk|sed)$/.test(program) && (last === program || last.startsWith("-")));
}
/**
* A rule's program for one file. In a shell line each slot becomes a parameter, so that no name is ever read as
* syntax. `unsafe` is a name that some interpreter would still have taken as code.
*/
function fillProgram(argv, values) {
	let unsafe;
	const guard = (value, before) => {
		const isRejoined = REJOINS.test(before.join(" "));
		if (PLAIN.test(value) ? isRejoined && value.includes("%") : isRejoined || isCode(before)) unsafe ??= value;
		return value;
	};
	const [shell = "", option = "", line = ""] = argv;
	if (argv.length !== 3 || !POSIX_SHELL.test(shell) || !TAKES_CODE.test(option)) return {
		argv: argv.map((word, index) => fill(word, values, (value, at) => guard(asOperand(value, at === 0), argv.slice(0, index)))),
		...unsafe !== void 0 && { unsafe }
	};
	const given = [];
	return {
		argv: [
			shell,
			option,
			fill(line, values, (value, at) => {
				const quote = quoteAt(line, at);
				const command = line.slice(0, at).replace(/'[^']*'|"[^"]*"/g, "x").replace(/['"].*/s, " ").split(/[|;&(]/).at(-1) ?? "";
				given.push(guard(asOperand(value, /(?:^|[\s(])['"]?$/.test(line.slice(0, at))), command.split(/\s+/).slice(0, -1).filter(Boolean)));
				const parameter = `\${${given.length}}`;
				return quote === "\"" ? parameter : quote === "'" ? `'"${parameter}"'` : `"${parameter}"`;
			}),
			"sh",
			...given
		],
		...unsafe !== void 0 && { unsafe }
	};
}
/** The words of a program that hold a slot, and so may name its files. */
const slotWords = (argv) => argv.flatMap((word) => word.split(/[\s=<>|;&()]+/)).map((word) => word.replace(/['"]/g, "")).filter(hasSlot);
/** The files that a shell line redirects its output to. */
const redirectsOf = ([shell = "", , line = ""]) => POSIX_SHELL.test(shell) && !/(?:^|[\s;&(])cd\s/.test(line) ? [...line.matchAll(/>\s*([^\s<>|;&()$`]+)/g)].map(([, word = ""]) => word.replace(/['"]/g, "")).filter(hasSlot) : [];

// src/core/steps/rules/rule.ts
const ENDING = ".each.json";
const OF_MATCH = /@[0-9a-f]{16}\.json$/;
/** A rule is named by what it writes, so that another for the same files takes its place. */
function ruleFile({ outputs, makes, each, command, cwd = "." }) {
	const named = outputs[0]?.path ?? makes[0];
	const name = named === void 0 ? `${each}~${sha256(command).slice(0, 8)}` : childOf(cwd, named).replace("{dir}", posix.dirname(each));
	return recordPath(name).replace(/\.json$/, ENDING);
}
/** The command of a rule that runs a program. */
function programOfRule(rule) {
	const { each, inputs, outputs, trace, argv = [] } = rule;
	const listed = (option, pins) => pins.flatMap((pin) => [option, label(pin)]);
	return [
		"run",
		"--each",
		each,
		...[
			...listed("-i", inputs),
			...listed("-o", outputs),
			...trace === false ? ["--no-trace"] : []
		],
		"--",
		...argv
	].map(quoteArgument).join(" ");
}
/** The rule that a step's file is named after, if it has that form. */
const ruleBehind = (file) => file.includes(".each@") && OF_MATCH.test(file) ? file.replace(OF_MATCH, ".json") : void 0;
const printRule = ({ file: _file, ...rule }) => toJson({
	version: 2,
	...rule
});
/** Undefined if the file is a step's. */
function parseRule(text, file) {
	if (!file.endsWith(ENDING) || !/"each":/.test(text)) return void 0;
	if (conflictSides(text)) throw corrupt(file)("it holds git's conflict markers, since two branches changed the rule");
	const { version: _version, ...rule } = shapes().rule.parse(parseShaped(withoutBom(text), shapes().rule, corrupt(file)));
	return {
		...rule,
		file
	};
}
const mayBeRule = (file) => file.endsWith(ENDING);
/** A path of a rule, for one file. */
function pathFor(rule, template, match, isPattern = false) {
	const plain = (value) => isPattern ? value.replace(/[*?[\]{}()\\]/g, "\\$&") : value;
	return posix.join(plain(rule.cwd ?? "."), fill(template, valuesOf(rule.each, match, rule.cwd), plain));
}
function decidedFor(rule, match) {
	const { id, raw, kind, cwd, trace } = rule;
	const values = valuesOf(rule.each, match, cwd);
	const pins = (templates) => templates.map((pin) => ({
		...pin,
		path: pathFor(rule, pin.path, match, pin.kind === "glob")
	}));
	const inputs = [{ path: match }, ...pins(rule.inputs).filter(({ path }) => path !== match)];
	const outputs = pins(rule.outputs);
	const unsafe = [...inputs, ...outputs].find(({ path }) => !isSafePath(path));
	if (unsafe) throw outside(unsafe.path);
	const shared = {
		id,
		raw,
		match,
		kind,
		...cwd !== void 0 && { cwd },
		inputs,
		name: placeholderFor(match)
	};
	if (kind !== "run") {
		const command = parseCommand(rule.command);
		const refs = command.refs.map((ref) => fill(ref, values));
		const modifiers = command.modifiers.map((each) => each.value ? {
			...each,
			value: fill(each.value, values)
		} : each);
		return {
			...shared,
			command: printCommand({
				...command,
				refs,
				modifiers
			}),
			outputs
		};
	}
	const { argv } = fillProgram(rule.argv ?? [], values);
	const globs = outputs.filter((pin) => pin.kind === "glob").map(({ path }) => path);
	const command = `${rule.command} for ${quoteArgument(match)}`;
	return {
		...shared,
		command,
		argv,
		...globs.length > 0 && { globs },
		...trace === false && { trace },
		outputs: outputs.filter((pin) => pin.kind !== "glob")
	};
}
const seals = /* @__PURE__ */ new WeakMap();
/** The step that a rule stands for, for one file. */
function stepFor(rule, match, runs = [], files = []) {
	const seal = seals.get(rule) ?? sha256(sealOf(rule) + rule.each);
	seals.set(rule, seal);
	const found = {
		file: rule.file.replace(/\.json$/, `@${sha256(match).slice(0, 16)}.json`),
		runs: files,
		rule: {
			file: rule.file,
			each: rule.each,
			seal
		}
	};
	return stepOf(decidedFor(rule, match), seal, runs.filter((run) => run.match === match), found);
}
/** The step whose runs these are. */
function parseMatch(rule, file, texts) {
	const runs = texts.map(([path, text]) => parseRun(text, path));
	const step = stepFor(rule, runs[0]?.match ?? ".", runs, texts.map(([path]) => path));
	if (fileOf(step) !== file) throw corrupt(texts[0]?.[0] ?? file)("it is not a run of the file that its name says");
	return step;
}

// src/core/steps/records.ts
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
/** The records of any tree, such as a commit. */
async function readRecords(tree) {
	const found = {
		steps: [],
		rules: [],
		faults: []
	};
	const read = async (path) => [path, (await tree.read(path))?.toString() ?? ""];
	const load = async ([file, runs]) => {
		try {
			const [[, text], ...texts] = await Promise.all([read(file), ...runs.map(read)]);
			const rule = parseRule(text, file);
			const behind = text === "" ? found.rules.find((each) => each.file === ruleBehind(file)) : void 0;
			if (rule) found.rules.push(rule);
			else found.steps.push(behind ? parseMatch(behind, file, texts) : parseRecord(text, file, texts));
		} catch (error) {
			found.faults.push(explain(error));
		}
	};
	const all = [...recordsIn(tree)];
	await Promise.all(all.filter(([file]) => mayBeRule(file)).map(load));
	await Promise.all(all.filter(([file]) => !mayBeRule(file)).map(load));
	return found;
}
function workingRecords(root, tree) {
	const rules = statCache(root, "rules");
	const parsed = statCache(root, "records");
	function read(path, stats = tree.stat(path)) {
		return stats?.isFile() && stats.size < 1 << 20 ? ifPresent(() => readFileSync(`${root}/${path}`, "utf8")) : readState(root, path)?.toString();
	}
	const texts = (runs) => runs.map((path) => [path, read(path)]).filter((pair) => pair[1] !== void 0);
	function ruleAt(file) {
		const stats = file !== void 0 && mayBeRule(file) ? tree.stat(file) : void 0;
		if (!stats || file === void 0) return void 0;
		const readAt = Date.now();
		const known = rules.get(file, stats);
		const rule = known ?? parseRule(read(file, stats) ?? "", file);
		if (rule && !known) rules.set(file, stats, readAt, rule);
		return rule && [rule, stats];
	}
	function one(file, runs, behind = ruleAt(ruleBehind(file))) {
		const [rule, stats = tree.stat(file)] = behind ?? [];
		const known = stats && parsed.get(file, stats);
		if (!stats || known && known.found?.runs?.join() === runs.join()) return known;
		const readAt = Date.now();
		const text = rule ? "" : read(file, stats);
		if (text === void 0 || rule && runs.length === 0) return void 0;
		const step = rule ? parseMatch(rule, file, texts(runs)) : parseRecord(text, file, texts(runs));
		parsed.set(file, stats, readAt, step);
		return step;
	}
	return {
		all() {
			const found = {
				steps: [],
				rules: [],
				faults: []
			};
			const ruled = /* @__PURE__ */ new Map();
			for (const [file, runs] of recordsIn(tree)) try {
				const rule = ruleAt(file);
				const step = rule ? void 0 : one(file, runs, ruled.get(ruleBehind(file)));
				if (rule) ruled.set(file, rule);
				if (step) found.steps.push(step);
			} catch (error) {
				found.faults.push(explain(error));
			}
			return {
				...found,
				rules: [...ruled.values()].map(([rule]) => rule)
			};
		},
		again(step) {
			const { runs = [], rule } = step.found ?? {};
			if (rule && runs.length === 0) return tree.stat(rule.file) && step;
			const isAsListed = runs.length > 0 ? runs.every(tree.stat) : /"version": *1\b/.test(read(fileOf(step)) ?? "");
			return one(fileOf(step), isAsListed ? runs : recordsIn(tree).get(fileOf(step)) ?? []);
		},
		save() {
			parsed.save();
			rules.save();
		}
	};
}
/** No rule of the project's may hide a record from git, and GitHub folds the runs in a review. */
const BESIDE = {
	".gitignore": "!*.json\n!*.run\n!.git*\n",
	".gitattributes": "*.run linguist-generated\n"
};
/** Writes a step with its one run in place of `before`, and returns it as it would be read. */
function writeStep(root, files, step, before) {
	for (const [name, text] of before?.found?.runs?.length ? [] : Object.entries(BESIDE)) if (!lstat(`${root}/${STEPS}/${name}`)) writeAtomic(root, `${STEPS}/${name}`, text);
	const texts = printRecord(step);
	const runs = texts.slice(0, 1).map(([path]) => path);
	for (const [path, text] of texts) if (readState(root, path)?.toString().replaceAll("\r\n", "\n") !== text) files.write(path, text);
	for (const path of before?.found?.runs ?? []) if (!runs.includes(path)) files.remove(path);
	const { others: _others, legacy: _legacy, ...found } = step.found ?? {};
	return {
		...step,
		found: {
			...found,
			file: fileOf(step),
			runs
		}
	};
}
/** The files that hold a step. */
const filesOfRecord = (step) => [...step.found?.rule ? [] : [fileOf(step)], ...step.found?.runs ?? []];
/** Where a new step goes. A traced step may still lie under the name of a file that it no longer writes. */
function freeRecordPath(root, name, command) {
	return lstat(`${root}/${recordPath(name)}`) ? recordPath(`${name}~${sha256(command).slice(0, 8)}`) : recordPath(name);
}
/** Writes records at once. A step's run comes before its old runs go, so a crash leaves at worst one too many. */
const directly = (root) => ({
	write: (path, text) => writeAtomic(root, path, text),
	remove: (path) => discard(locate(root, path))
});

// src/core/steps/looks.ts
const endingOf = (name) => posix.extname(name).toLowerCase();
const isLike = ({ like }, name) => !like || like.includes(endingOf(name));
/** The names in a folder that a clone would have too, unless the look takes in what git ignores. */
function visible(tree, look, folder) {
	const isWhole = look.ignored && tree.ignored(anyChildOf(folder));
	return tree.names(folder).filter((name) => {
		const path = childOf(folder, name);
		return (isWhole || look.ignored && !name.endsWith("/") || !tree.ignored(path)) && isSafePath(path) && !isStatePath(path) && !tree.litter(path);
	});
}
/** git keeps no empty folder, so a folder counts by the files in it. */
function holds(tree, look, folder, counts) {
	return tree.submodules().has(folder) || visible(tree, look, folder).some((name) => name.endsWith("/") ? holds(tree, look, childOf(folder, name.slice(0, -1)), counts) : counts(childOf(folder, name)));
}
function namesOf(tree, look, isLater) {
	return visible(tree, look, look.path).filter((name) => {
		const path = childOf(look.path, name);
		if (!name.endsWith("/")) return isLike(look, name) && !isLater(path);
		return holds(tree, look, path.slice(0, -1), (each) => !isLater(each));
	}).sort();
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
		const manifest = JSON.parse(withoutBom(text));
		const rest = Object.entries(manifest).filter(([key]) => !VERSIONED.includes(key));
		return {
			rest: JSON.stringify(rest),
			versions: VERSIONED.flatMap((key) => Object.values(manifest[key] ?? {}).map(String))
		};
	} catch {
		return;
	}
}
async function essenceOf(tree, { saw, path, names = [] }) {
	const compute = async () => {
		const bytes = await tree.read(path) ?? Buffer.alloc(0);
		const text = bytes.toString();
		const essence = saw === "manifest" ? splitManifest(text)?.rest : await (await importFile("./core.mjs").then((n) => n.lock_files_exports)).lockedAs(path, decodeLoosely(bytes), names);
		return sha256(essence ?? text.replaceAll("\r\n", "\n"));
	};
	return tree.memo ? tree.memo(path, sha256(`${saw} ${names}`), compute) : compute();
}
function submoduleLook(tree, path) {
	const submodule = tree.submodules().get(path);
	return submodule && {
		saw: "submodule",
		path,
		...!submodule.isChanged() && { commit: submodule.commit }
	};
}
/** The same look, taken now. Undefined if what it saw is no longer so. */
async function lookAgain(tree, look, isLater) {
	const { saw, path } = look;
	if (!canReach(tree, path)) return saw === "unknown" ? look : {
		saw: "unknown",
		path
	};
	const kind = tree.kind(path);
	if (saw === "submodule") return submoduleLook(tree, path);
	if (saw === "unknown") return path.includes("\uFFFD") ? look : void 0;
	if (saw === "absent") return isThere(tree, look, isLater) ? void 0 : look;
	if (saw === "folder") return holds(tree, look, path, (each) => !isLater(each)) ? look : void 0;
	if (saw === "names" || saw === "modules") return {
		...look,
		names: namesOf(tree, look, isLater)
	};
	const whole = kind && tree.digest(path);
	if (!whole) return void 0;
	const essence = await essenceOf(tree, look);
	return essence === look.sha256 ? look : {
		...look,
		sha256: essence,
		file: withLf(whole)
	};
}
function isThere(tree, look, isLater) {
	const kind = tree.kind(look.path);
	return kind === "file" ? !isLater(look.path) : kind === "folder" && holds(tree, look, look.path, (each) => !isLater(each));
}
async function nameReasons({ tree, graph }, step, look, isLater) {
	const before = new Set(look.names?.map((name) => name.normalize("NFC")));
	const at = (name) => childOf(look.path, name.replace(/\/$/, ""));
	const counts = (path) => isLike(look, path) && !isLater(path);
	let added = visible(tree, look, look.path).filter((name) => !before.delete(name.normalize("NFC"))).filter((name) => name.endsWith("/") ? holds(tree, look, at(name), counts) : counts(at(name)));
	if (look.saw === "modules" && added.length > 0) {
		const mayImport = await (await importFile("./core.mjs").then((n) => n.python_modules_exports)).importable(tree, step);
		added = added.filter((name) => mayImport(name.replace(/[./].*/s, "")));
	}
	const isMissed = (name) => look.saw === "names" && !(look.like && name.endsWith("/")) && !graph.maker(at(name));
	return [...added.map((name) => ({
		path: at(name),
		change: "added"
	})), ...[...before].filter(isMissed).map((name) => gone(tree, childOf(look.path, name)))];
}
const gone = (tree, path) => ({
	path: path.replace(/\/$/, ""),
	change: tree.ignored(path) ? "absent" : "removed"
});
/** How what a run saw is no longer so. */
async function lookReasons(view, step, look) {
	const { tree, graph } = view;
	const { saw, path } = look;
	const isLater = (other) => graph.follows(step, other);
	if (!canReach(tree, path) || path.includes("\uFFFD")) return [{
		path,
		change: "unreachable"
	}];
	if (saw === "names" || saw === "modules") return nameReasons(view, step, look, isLater);
	if (saw === "submodule") {
		const now = tree.submodules().get(path)?.commit;
		return look.commit && now && look.commit !== now ? [{
			path,
			change: "modified"
		}] : [];
	}
	if (saw === "folder") return tree.kind(path) === "folder" ? [] : [gone(tree, `${path}/`)];
	if (saw === "absent") return isThere(tree, look, isLater) ? [{
		path,
		change: "added"
	}] : [];
	if (saw === "unknown") return [{
		path,
		change: "added"
	}];
	const whole = tree.digest(path);
	if (!whole) return [gone(tree, path)];
	return isSame(whole, look.file) || await essenceOf(tree, look) === look.sha256 ? [] : [{
		path,
		change: "modified"
	}];
}

// src/core/steps/pin.ts
async function partDigest({ tree, parts }, path, part) {
	const compute = async () => {
		const content = await tree.read(path);
		const found = content && await (await parts()).read(path, content, part);
		return found ? sha256(found.essence) : "";
	};
	return await (tree.memo ? tree.memo(path, part, compute) : compute()) || void 0;
}
async function memberDigests(view, source, without) {
	const digests = /* @__PURE__ */ new Map();
	for (const path of filesOf(view.tree, source, without)) {
		const digest = source.part === void 0 ? view.tree.digest(path) : await partDigest(view, path, source.part);
		if (digest) digests.set(path, digest);
		else if (path.includes("\uFFFD") && !view.tree.kind(path)) throw new StenoError("Unreadable name", `${path} is not named in UTF-8.`, "Rename the file, or have git ignore it.");
	}
	return digests;
}
const folderHash = (members) => sha256(members.map(([member, digest]) => `${withLf(digest)} ${member}\0`).join(""));
/** What a source holds now, or undefined if it is not there. A folder leaves out what is within `without`. */
async function pinOf(view, source, without = []) {
	const { path, kind, part } = source;
	const named = part === void 0 ? {} : { part };
	if (kind !== "file") {
		if (kind === "folder" && view.tree.kind(path) !== "folder") return void 0;
		const members = [...await memberDigests(view, source, without)];
		return {
			path,
			kind,
			...named,
			sha256: folderHash(members),
			files: Object.fromEntries(members)
		};
	}
	const digest = view.tree.digest(path);
	if (!digest) return void 0;
	if (part === void 0) return {
		path,
		sha256: exact(digest),
		...digest.length > 64 && { lf: withLf(digest) }
	};
	const essence = await partDigest(view, path, part);
	return essence && {
		path,
		part,
		sha256: essence,
		file: digest
	};
}
/** Every file of a pin, with its digest. */
function filesIn(pin) {
	const digest = digestOf(pin);
	return pin.files ? Object.entries(pin.files) : digest ? [[pin.path, digest]] : [];
}
const isSamePin = (a, b) => a.path === b.path && a.kind === b.kind && a.part === b.part && isSame(digestOf(a), digestOf(b));
/** The quick test, which settles most pins: a single file whose bytes are as they were. */
function isUntouched(tree, pin) {
	const was = pin.part === void 0 ? digestOf(pin) : pin.file;
	try {
		return !pin.kind && was !== void 0 && isSame(tree.digest(pin.path), was);
	} catch {
		return false;
	}
}
/** How what is there now differs from a pin, file by file. */
async function differences(view, pin, without = []) {
	const { path, kind, part } = pin;
	if (!kind) {
		const was = digestOf(pin);
		const whole = view.tree.digest(path);
		const now = whole && part !== void 0 ? await partDigest(view, path, part) : whole;
		return isSame(now, was) ? [] : [{
			path,
			change: now ? "modified" : "removed",
			was
		}];
	}
	const now = await memberDigests(view, sourceOf(pin), without);
	const isLitter = skipsLitter(view.tree, patternOf(pin).base);
	const found = [];
	const accented = new Map([...now.keys()].filter((each) => /[^\0-\x7f]/.test(each)).map((each) => [each.normalize("NFC"), each]));
	for (const [recorded, was] of Object.entries(pin.files ?? {})) {
		const member = now.has(recorded) ? recorded : accented.get(recorded.normalize("NFC")) ?? recorded;
		if (!isSame(now.get(member), was) && !isLitter(member)) found.push({
			path: member,
			change: now.has(member) ? "modified" : "removed",
			was
		});
		now.delete(member);
	}
	for (const member of pin.folder === "shared" ? [] : now.keys()) found.push({
		path: member,
		change: "added"
	});
	return found;
}

// src/core/steps/renames.ts
/** The search for a renamed file hashes no more files than this. */
const MAX_CANDIDATES = 2e3;
const listings = /* @__PURE__ */ new WeakMap();
/** Files that no step names. A copy that a step made, or reads, has the same bytes but is no rename. */
function unnamedFiles({ tree, graph }) {
	let files = listings.get(graph);
	if (!files) {
		const read = new Set(graph.steps.flatMap((step) => step.inputs.map((pin) => pin.path)));
		files = tree.list(".").filter((path) => !read.has(path) && !graph.maker(path));
		listings.set(graph, files);
	}
	return files;
}
/** Where a file with this content is now: among `within`, or anywhere in the project. */
async function renamedFile(view, path, digest, within) {
	const old = posix.parse(path);
	const likeness = (other) => {
		const { base, dir, ext, name } = posix.parse(other);
		return (base === old.base ? 4 : 0) + (ext === old.ext ? 2 : 0) + (name === old.name || dir === old.dir ? 1 : 0);
	};
	const candidates = (within ?? unnamedFiles(view)).map((other) => ({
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
	const [name] = await (await parts()).suggest(pin.path, content, pin.part, (text) => sha256(text) === pin.sha256);
	return name === void 0 ? void 0 : `${pin.path}#${name}`;
}

// src/core/steps/states.ts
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
	upstream: "downstream",
	absent: "unverified",
	unhashed: "unverified",
	unreachable: "unverified"
};
const needsWork = (state) => state !== "fresh" && state !== "unverified";
const CHANGES = Object.keys(STATES);
function stateOf(reasons) {
	const first = reasons.length > 0 && CHANGES.find((change) => reasons.some((reason) => reason.change === change));
	return first ? STATES[first] : "fresh";
}

// src/core/steps/still-tree.ts
/** macOS may spell an accent as two characters, where git and other systems have one. */
const spellings = (path) => /[^\0-\x7f]/.test(path) ? [.../* @__PURE__ */ new Set([
	path,
	path.normalize("NFC"),
	path.normalize("NFD")
])] : [path];
/** A tree for judging: a file that several steps name is looked at once, and is found under either spelling. */
function heldStill(tree) {
	const seen = /* @__PURE__ */ new Map();
	const spelled = (path) => {
		const all = spellings(path);
		return all.length > 1 && all.find((each) => tree.kind(each)) || path;
	};
	return {
		...tree,
		kind: (path) => tree.kind(spelled(path)),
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
/** Has a commit hash all that these steps name, at once. */
async function fetchFor(tree, steps) {
	if (!tree.fetch) return;
	const pins = steps.flatMap((step) => [...step.inputs, ...step.outputs]).filter((pin) => canReach(tree, patternOf(pin).base));
	const looks = steps.flatMap((step) => step.looks ?? []).filter((look) => look.file && canReach(tree, look.path));
	await tree.fetch([...pins.flatMap((pin) => filesOf(tree, sourceOf(pin))), ...looks.map(({ path }) => path)]);
}

// src/core/steps/staleness.ts
var staleness_exports = /* @__PURE__ */ __exportAll({ judge: () => judge });
/** The state of every step, in the graph's order. It depends on the records and the tree, and on nothing else. */
async function judge(given, steps = given.graph.steps) {
	const evidence = {
		...given,
		tree: heldStill(given.tree)
	};
	const { graph, tree } = evidence;
	await fetchFor(tree, steps);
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
		const leftOut = graph.leftOut(step).map(label);
		verdicts.push({
			step,
			state,
			reasons,
			...leftOut.length > 0 && { leftOut }
		});
	}
	return verdicts;
}
function readFrom(step, maker) {
	const isRead = (output) => step.inputs.some((input) => isWithin(output.path, input.path));
	return maker.outputs.find(isRead)?.path ?? nameOf(maker);
}
function isPlainlyFresh({ tree, config }, step) {
	const untouched = (pin) => isUntouched(tree, pin);
	return !step.looks && !step.found?.isGone && methodReasons(config, step).length === 0 && step.inputs.every(untouched) && step.outputs.every(untouched) && withOtherMode(tree, step).length === 0;
}
/** Why a step needs work, leaving aside the state of the steps before it. */
async function ownReasons(evidence, step) {
	if (step.found?.legacy !== void 0) return evidence.legacy?.(step) ?? [{
		path: nameOf(step),
		change: "unhashed"
	}];
	const { match } = step;
	if (match !== void 0 && step.found?.isGone) return [{
		path: match,
		change: "removed"
	}];
	if (match !== void 0 && step.found?.fault === "unrun") return [{
		path: match,
		change: "added"
	}, {
		path: nameOf(step),
		change: "missing"
	}];
	const reasons = methodReasons(evidence.config, step);
	const { tree, graph } = evidence;
	const add = async (pin, find) => {
		if (isUntouched(tree, pin)) return;
		if (!canReach(tree, patternOf(pin).base)) reasons.push({
			path: label(pin),
			change: "unreachable"
		});
		else for (const reason of await find(evidence, step, pin)) reasons.push(reason);
	};
	if (step.found?.fault === "unrun") return reasons;
	const leftOut = graph.leftOut(step).map(label);
	for (const pin of step.inputs) {
		if (isUntouched(tree, pin) || step.unsettled?.includes(label(pin)) || leftOut.includes(label(pin))) continue;
		if (pin.sha256 !== void 0 && (step.kind === "link" || !isInPlace(step.outputs, pin))) await add(pin, inputReasons);
	}
	for (const pin of isUnsure(step) ? [] : step.outputs) await add(pin, outputReasons);
	for (const path of isUnsure(step) ? [] : withOtherMode(tree, step)) if (!reasons.some((each) => each.path === path)) reasons.push({
		path,
		change: "edited"
	});
	const said = new Set(reasons.flatMap(({ path, to }) => [path, to]));
	for (const look of step.looks ?? []) for (const reason of await lookReasons(evidence, step, look)) {
		if (!said.has(reason.path)) reasons.push(reason);
		said.add(reason.path);
	}
	const pinned = step.looks?.filter(({ commit, path }) => commit && tree.submodules().get(path)?.isHere === false) ?? [];
	return reasons.filter(({ change, path }) => change !== "absent" || !pinned.some((look) => isWithin(look.path, path)));
}
/** The outputs that have lost their executable bit, or gained it. */
function withOtherMode(tree, step) {
	const { executable } = step;
	if (!executable || isPeoples(step)) return [];
	const was = new Set(executable);
	return step.outputs.flatMap((pin) => pin.part === void 0 ? Object.keys(pin.files ?? { [pin.path]: "" }) : []).filter((path) => {
		try {
			return tree.digest(path) !== void 0 && tree.executable(path, was.has(path)) !== was.has(path);
		} catch (error) {
			if (canReach(tree, path)) throw error;
			return false;
		}
	});
}
function methodReasons(config, step) {
	const reasons = (step.unsettled ?? []).map((path) => ({
		path,
		change: "modified"
	}));
	const fault = step.found?.fault;
	if (fault) reasons.push({
		path: fault === "merged" || fault === "unrun" ? nameOf(step) : step.found?.rule?.file ?? fileOf(step),
		change: fault
	});
	else if (step.kind === "recipe" || step.kind === "builtin" && config.recipes) {
		if (recipeHash(config, step) !== step.recipe) reasons.push({
			path: CONFIG,
			change: "recipe"
		});
	}
	return reasons;
}
function recipeHash(config, step) {
	try {
		return findRecipe(config, parseCommand(step.command))?.hash;
	} catch {
		return;
	}
}
/** What the step that makes a file recorded for it. */
function recorded(graph, path) {
	const maker = graph.maker(path);
	const output = maker?.found?.isGone ? void 0 : maker?.outputs.find((each) => isWithin(each.path, path));
	return output && (output.files ? output.files[path] : filesIn(output)[0]?.[1]);
}
async function inputReasons(evidence, step, pin) {
	const found = await differences(evidence, pin, step.outputs);
	const reasons = [];
	for (const difference of found) {
		const reason = await explainInput(evidence, pin, difference, found);
		if (reason) reasons.push(reason);
	}
	const renamed = new Set(reasons.map((reason) => reason.to));
	return [...reasons.filter(({ path, change }) => change !== "added" || !renamed.has(path)), ...unseen(evidence, step, pin)];
}
async function explainInput(evidence, pin, difference, all) {
	const { tree, graph } = evidence;
	const { path, change, was } = difference;
	const named = pin.kind ? path : label(pin);
	if (change !== "removed") return {
		path: named,
		change
	};
	if (!canReach(tree, path)) return {
		path: named,
		change: "unreachable"
	};
	if (tree.kind(path) === "file") {
		const to = pin.kind ? void 0 : await renamedPart(evidence, pin);
		return {
			path: named,
			change,
			...to !== void 0 && { to }
		};
	}
	const whole = pin.part === void 0 ? was : pin.file;
	const standIn = recorded(graph, (pin.kind ? void 0 : pin.target) ?? path);
	if (standIn && isSame(standIn, whole)) return void 0;
	if (standIn) return {
		path: named,
		change: pin.part === void 0 ? "modified" : "absent"
	};
	const isListed = graph.maker(path)?.outputs.some((output) => isWithin(output.path, path) && tree.ignored(`${output.path}/`));
	if (tree.ignored(path) && !isListed) return {
		path: named,
		change: "absent"
	};
	const added = pin.kind && all.filter((other) => other.change === "added").map((other) => other.path);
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
/** Ignored files that another step has since added to a folder input, and that are not here to be listed. */
function unseen({ graph, tree }, step, pin) {
	if (!pin.kind || pin.part !== void 0) return [];
	const { base, matches } = patternOf(pin);
	if (base === "." || !tree.ignored(anyChildOf(base))) return [];
	return graph.upstream(step).flatMap((other) => other.outputs.flatMap(filesIn)).filter(([path]) => matches(path) && !Object.hasOwn(pin.files ?? {}, path) && !tree.kind(path)).map(([path]) => ({
		path,
		change: "added"
	}));
}
async function outputReasons(evidence, step, pin) {
	const { tree } = evidence;
	const gone = (path, asked = path) => ({
		path,
		change: tree.ignored(asked) ? "absent" : "missing"
	});
	const found = await differences(evidence, pin);
	if (pin.kind && found.length === 0 && !tree.kind(pin.path)) return [{
		path: pin.path,
		change: "absent"
	}];
	if (pin.kind && found.length > 0 && !tree.kind(pin.path)) return [gone(pin.path, found[0]?.path)];
	return found.flatMap(({ path, change }) => {
		if (change === "removed") return [gone(pin.kind ? path : label(pin), path)];
		return isPeoples(step) ? [] : [{
			path: pin.kind ? path : label(pin),
			change: "edited"
		}];
	});
}

// src/core/steps/evidence.ts
/** One run that matches the tree stands for its step. With none, the step is `merged`, and has the files of all. */
async function chooseRun(evidence, step) {
	const { others, ...found } = step.found ?? {};
	if (!others) return step;
	const runs = [step, ...others].map((run) => ({
		...run,
		found
	}));
	await fetchFor(evidence.tree, runs);
	const judged = [];
	for (const run of runs) judged.push({
		run,
		reasons: await ownReasons(evidence, run)
	});
	const cost = ({ reasons }) => Number(needsWork(stateOf(reasons))) * 1e9 + reasons.length;
	const [{ run, reasons }] = judged.sort((a, b) => cost(a) - cost(b));
	if (!needsWork(stateOf(reasons))) return run;
	const union = (of, key) => {
		const items = /* @__PURE__ */ new Map();
		for (const item of [run, ...runs].flatMap((each) => of(each) ?? [])) if (!items.has(key(item))) items.set(key(item), item);
		return [...items.values()];
	};
	return {
		...run,
		inputs: union(({ inputs }) => inputs, label),
		outputs: union(({ outputs }) => outputs, label),
		looks: union(({ looks }) => looks, ({ saw, path }) => `${saw} ${path}`),
		found: {
			...found,
			fault: "merged"
		}
	};
}
/** Makes records ready to be judged against a tree. */
async function evidenceFrom(view, { steps, rules }) {
	const { tree, parts } = view;
	const records = rules.length > 0 ? (await importFile("./core.mjs").then((n) => n.expand_exports)).withMatches(tree, steps, rules) : steps;
	const evidence = {
		tree,
		parts,
		graph: buildGraph(records, tree),
		config: await readConfig(tree)
	};
	const chosen = /* @__PURE__ */ new Map();
	for (const step of evidence.graph.steps.filter(({ found }) => found?.others)) {
		if (evidence.graph.upstream(step).some((other) => chosen.has(other) && other.outputs.some(({ path }) => tree.ignored(path)))) evidence.graph = buildGraph(records.map((each) => chosen.get(each) ?? each), tree);
		chosen.set(step, await chooseRun(evidence, step));
	}
	return chosen.size > 0 ? {
		...evidence,
		graph: buildGraph(records.map((each) => chosen.get(each) ?? each), tree)
	} : evidence;
}
/** The steps of any other tree, such as a commit. */
async function evidenceOf(tree, parts) {
	const { faults, ...records } = await readRecords(tree);
	if (faults[0]) throw faults[0];
	return evidenceFrom({
		tree,
		parts
	}, records);
}

// src/core/running/content-store.ts
/** Larger files are not kept: copying them would cost more than it is likely to save. */
const MAX_OBJECT_BYTES = 67108864;
const MAX_LIST_BYTES = 16777216;
const DEFAULT_MEGABYTES = 512;
function contentStore(root, megabytes = DEFAULT_MEGABYTES) {
	const cache = join(root, ".steno/cache");
	const object = (digest) => join(cache, "objects", exact(digest));
	const unsaved = [];
	let addedBytes = 0;
	let work;
	let byKey;
	const listName = () => `results-${markOf(cache)}.jsonl`;
	/** Each line is a key, a space and a result. It is parsed only when it is asked for. */
	function lines() {
		const list = join(cache, listName());
		return [...lstat(list)?.isFile() ? fs.readFileSync(list, "utf8").split("\n").filter(Boolean) : [], ...unsaved];
	}
	function parse(line) {
		try {
			return line === void 0 ? void 0 : JSON.parse(line.slice(line.indexOf(" ")));
		} catch {
			return;
		}
	}
	/** An object is checked when it is used, so a torn or forged one is never served. */
	function isIntact(digest) {
		return /^[0-9a-f/]+$/.test(digest) && Boolean(lstat(object(digest))?.isFile()) && digestFile(object(digest)) === digest;
	}
	function keep(outputs, summary, key) {
		if (!work) {
			privateFolder(root, "cache");
			if (lstat(join(cache, "objects"))?.isSymbolicLink()) discard(join(cache, "objects"));
			work = privateFolder(root, "work");
		}
		const modes = [];
		let whole = true;
		for (const [path, digest] of outputs.flatMap(filesIn)) {
			const stats = fs.lstatSync(join(root, path));
			modes.push([path, stats.mode & 511]);
			whole &&= stats.isFile();
			if (!stats.isFile() || stats.size > Math.min(MAX_OBJECT_BYTES, megabytes * 2 ** 20) || lstat(object(digest))) continue;
			placeAtomically(work, object(digest), (scratch) => copy(join(root, path), scratch));
			addedBytes += Math.max(stats.size, 4096);
		}
		const result = {
			outputs,
			modes: Object.fromEntries(modes),
			summary
		};
		unsaved.push(`${whole && key || "-"} ${JSON.stringify(result)}`);
	}
	/** Sizes are added up in a small file, so that the folder is listed only when it may be too large. */
	function trim() {
		let total = Number(ifPresent(() => fs.readFileSync(join(cache, "size"), "utf8")) ?? 0) + addedBytes;
		addedBytes = 0;
		if (!(total <= megabytes * 2 ** 20)) {
			const folder = join(cache, "objects");
			const objects = fs.readdirSync(folder).map((name) => ({
				name,
				stats: lstat(join(folder, name))
			}));
			total = 0;
			for (const { name, stats } of objects.sort((a, b) => (b.stats?.ctimeMs ?? 0) - (a.stats?.ctimeMs ?? 0))) {
				const size = Math.max(stats?.size ?? 0, 4096);
				if (total + size > megabytes * 2 ** 20 * .75) discard(join(folder, name));
				else total += size;
			}
		}
		writeAtomic(root, ".steno/cache/size", String(total));
	}
	function save() {
		if (unsaved.length === 0) return;
		const list = join(cache, listName());
		const stats = lstat(list);
		if (stats && (!stats.isFile() || stats.size > MAX_LIST_BYTES)) {
			const all = lines();
			writeAtomic(root, `.steno/cache/${listName()}`, `${all.slice(Math.floor(all.length / 2)).join("\n")}\n`);
		} else fs.appendFileSync(list, `${unsaved.join("\n")}\n`);
		byKey = void 0;
		unsaved.length = 0;
		if (addedBytes > 0) trim();
	}
	return {
		keep: (...args) => quietly(() => keep(...args)),
		save: () => quietly(save),
		read: (digest) => isIntact(digest) ? fs.readFileSync(object(digest)) : void 0,
		restore(key, transaction, wanted) {
			byKey ??= new Map(lines().map((line) => [line.slice(0, key.length), line]));
			const result = parse(byKey.get(key));
			if (!result || !wanted(result.outputs) || result.outputs.some((pin) => pin.kind)) return void 0;
			const files = result.outputs.flatMap(filesIn);
			if (!files.every(([, digest]) => isIntact(digest))) return void 0;
			for (const [path, digest] of files) transaction.copyIn(path, object(digest), result.modes[path] ?? 420);
			return result;
		},
		made(path, digest) {
			const isIt = ([other, held]) => other === path && isSame(held, digest);
			return digest !== void 0 && lines().some((line) => line.includes(withLf(digest)) && parse(line)?.outputs.flatMap(filesIn).some(isIt));
		}
	};
}

// src/core/running/project.ts
function openProject(context) {
	const { root } = context;
	allowData(root, once(() => allowedFolders(context.env)));
	const tree = workingTree(root);
	const megabytes = Number.parseInt(context.env.STENO_CACHE_MB ?? "", 10);
	const store = contentStore(root, megabytes >= 0 ? megabytes : void 0);
	const file = historyFile(root, tree);
	const onDisk = workingRecords(root, tree);
	let known;
	let sparse;
	let warned = false;
	/** Writing a record renames it into the folder, which changes the folder's times. */
	const stamp = () => stampOf(lstat(join(root, STEPS)));
	async function records() {
		const now = stamp();
		if (known?.stamp !== now) known = {
			stamp: now,
			records: onDisk.all()
		};
		return known.records;
	}
	async function steps() {
		const found = await records();
		if (found.faults[0]) throw found.faults[0];
		return found.steps;
	}
	function history() {
		try {
			return {
				...file.read(),
				tracked: true
			};
		} catch (error) {
			if (!(error instanceof StenoError)) throw error;
			const warning = new StenoError(error.type, error.message, `${error.fix}\nProceeding without session tracking...`);
			if (!warned) context.emit({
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
	const way = once(async () => (await importFile("./core.mjs").then((n) => n.ways_exports)).chooseWay(root, context.env));
	const isBeingMade = (step) => isHeldByAnother(join(root, ".steno/work", journalName(lockName(step))));
	const timeline = async () => timelineOf(file.read(), (await records()).steps);
	return {
		tree,
		store,
		historyFile: file,
		parts: context.parts,
		config: () => readConfig(tree),
		records,
		steps,
		again: onDisk.again,
		way: async (launcher) => launcher?.length ? (await importFile("./core.mjs").then((n) => n.ways_exports)).wayOfWorkers(context.env) : way(),
		async evidence() {
			const top = nearest(root, [".git"]);
			if (top && isSparse(top)) {
				sparse?.close();
				const held = await (await importFile("./core.mjs").then((n) => n.sparse_tree_exports)).sparseTree(root, tree);
				sparse = held;
				return evidenceOf(held, context.parts);
			}
			const recorded = await steps();
			const old = legacySteps(history(), recorded, tree);
			return {
				...await evidenceFrom({
					tree,
					parts: context.parts
				}, {
					...await records(),
					steps: old.length > 0 ? [...recorded, ...old] : recorded
				}),
				legacy: legacyJudge(root, tree, old),
				isBeingMade
			};
		},
		save() {
			sparse?.close();
			tree.save();
			onDisk.save();
			store.save();
		},
		wrote(step) {
			if (!known) return;
			const steps = known.records.steps.filter((other) => fileOf(other) !== fileOf(step));
			known = {
				stamp: stamp(),
				records: {
					...known.records,
					steps: [...steps, step]
				}
			};
		},
		history,
		timeline,
		async nextId() {
			let next = nextNumber(history());
			const { steps: recorded, rules } = await records();
			for (const step of [...recorded, ...rules]) next = Math.max(next, idNumber(step.id) + 1);
			for (const [id] of readState(root, ".steno/transcript-links.json")?.toString().matchAll(/\bn_\d{1,9}\b/g) ?? []) next = Math.max(next, idNumber(id) + 1);
			return nodeId(next);
		},
		update: (change) => exclusively(root, async () => {
			const current = timelineOf(historyFile(root, tree).read(), (await records()).steps);
			const value = await change(current);
			file.save(current.history);
			known = void 0;
			return value;
		}),
		forget() {
			known = void 0;
		}
	};
}
/** The project is the nearest folder upward that holds `.steno/` or `.git`, else the folder itself. */
function findProject(folder) {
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
		cwd: spelledAsOnDisk(root, between(root, start))
	};
}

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
	const { folder = ".", env = { ...process.env }, signal = new AbortController().signal, emit = () => {}, ...input } = surroundings;
	const [parts, agent] = [provided("parts", "No reader"), provided("agent", "No agent")];
	const place = findProject(folder);
	const project = openProject({
		root: place.root,
		env,
		emit,
		parts
	});
	const context = {
		...place,
		...input,
		env,
		signal,
		emit,
		project,
		parts,
		agent,
		executors: EXECUTORS,
		commands: COMMANDS,
		execute
	};
	const since = Date.now() - 20;
	try {
		return await use(context);
	} finally {
		if ((lstat(`${place.root}/.steno/backups`)?.mtimeMs ?? 0) >= since) {
			const { trimBackups } = await importFile("./core.mjs").then((n) => n.trim_backups_exports);
			quietly(() => trimBackups(context, since));
		}
		project.save();
		await allDiscarded();
	}
}

// src/core/running/programs/self.ts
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

// src/core/version.ts
/** The same as in package.json; a test holds the two together. */
const VERSION = "0.1.0";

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

// src/features/staleness/fold.ts
/** Lists show a rule once for each state that its steps are in, with a count. `apart` keeps more of them apart. */
function foldReports(reports, apart) {
	const groups = /* @__PURE__ */ new Map();
	for (const report of reports) {
		const key = report.each === void 0 ? report : JSON.stringify([
			report.id,
			report.raw,
			report.state,
			report.since,
			apart?.(report)
		]);
		if (!groups.get(key)?.push(report)) groups.set(key, [report]);
	}
	return [...groups.values()].map((group) => {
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
function reasonText({ path, change, to, step }, name) {
	const at = name(path);
	return {
		modified: `input ${at} modified since execution`,
		added: `input ${at} added`,
		removed: `input ${at} is gone${to === void 0 ? "" : `; it is likely ${name(to)} now`}`,
		renamed: `input ${at} renamed to ${name(to ?? "")}`,
		recipe: isWithin(STEPS, path) ? `${at} has changed since the step last ran` : `its recipe changed in ${at}`,
		conflict: `its record ${at} has conflict markers`,
		merged: `two branches each remade ${at}, and their changes have not run together`,
		unrun: `${at} has no run on record`,
		unreachable: `${at} lies behind a link that is not allowed here, or cannot be opened`,
		running: `another process is making ${at} now`,
		missing: `output ${at} is missing`,
		edited: `output ${at} was edited by hand`,
		upstream: `made from ${at} (${name(step ?? "")}), which needs remaking`,
		absent: `${at} is not here, and git does not keep it`,
		unhashed: `${at} is from an old node with no hashes`
	}[change];
}

// src/core/running/sighting-text.ts
const BLIND = {
	history: "reads git's history",
	network: "uses the network",
	secrets: "reads an ignored file of secrets",
	packages: "uses packages that no lock file lists",
	outside: "reads files outside the project"
};
/** What a step depends on that steno cannot follow, a sentence to a line. */
const caveats = ({ blind = [], leftOut = [], looks = [] }) => {
	const unknown = looks.filter(({ saw }) => saw === "unknown").map(({ path }) => path);
	return [
		...blind.map((spot) => `It ${BLIND[spot]}, which steno cannot pin.`),
		...leftOut.length > 0 ? [`It reads ${some(leftOut)}, which is made from its own output. That would close a cycle, and is left out.`] : [],
		...unknown.length > 0 ? [`It uses ${some(unknown)}, which steno cannot open, so it is unverified. For a link to data elsewhere: steno setup data DIR`] : []
	];
};
/** The fields of a report that say what tracing found. */
function sightingReport(step, leftOut = []) {
	const looks = step.looks?.map(({ saw, path, like, names }) => ({
		saw,
		path,
		...like && { like },
		...saw === "packages" && names && { packages: names }
	}));
	return {
		seen: step.seen ?? "declared",
		...looks && { looks },
		...step.blind && { blind: step.blind },
		...leftOut.length > 0 && { leftOut }
	};
}
/** What `run` says of what it found, briefly. */
function sightingOf(step, steps, tree) {
	const made = new Set(steps.flatMap((other) => other === step ? [] : other.outputs.map(({ path }) => path)));
	const read = step.inputs.filter(({ traced }) => traced);
	const report = sightingReport(step, read.some(({ path }) => made.has(path)) ? buildGraph(steps, tree).leftOut(step).map(label) : []);
	const locks = (report.looks ?? []).flatMap(({ path, packages }) => packages ? `${plural(packages.length, "package")} of ${path}` : []);
	const found = [...read.length > 0 ? [some(read.map(label))] : [], ...locks];
	const lines = [...found.length > 0 ? [`Read ${found.join("; ")}`] : [], ...caveats(report)];
	return {
		result: report,
		text: () => indent(lines.join("\n"))
	};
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
const counted = (count) => count === void 0 ? "" : ` (${plural(count, "file")})`;
function stepLine({ id, raw, outputs, count }, style) {
	return `${inline(id)}: ${inline(raw)}${counted(count)} ${style.dim("\u2192")} ${style.bold(some(outputs))}`;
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
		return `  ${inline(step.id)}: ${inline(step.raw)}${counted(step.count)} (depends on ${some(ids)}) ${style.dim("\u2192")} ${style.bold(some(step.outputs))}${since}`;
	}
	const own = step.reasons.filter(({ change }) => change !== "upstream");
	return [`  ${stepLine(step, style)}${since}`, ...reasonLines(own, style).map((line) => indent(line, "         "))].join("\n");
}
/** The commands that mend what was found. */
function remedies(steps) {
	const isRunning = ({ reasons }) => reasons[0]?.change === "running";
	const failing = steps.filter((step) => needsWork(step.state) && !isRunning(step));
	const paths = (list) => list.length > 3 ? "PATH" : list.map((step) => inline(pathWord(step.outputs[0] ?? ""))).join(" ");
	const edited = failing.filter(({ reasons }) => reasons.some(({ change }) => change === "edited"));
	const links = failing.filter(({ kind, state }) => kind === "link" && state !== "downstream");
	const agents = failing.filter(({ kind, state }) => kind === "agent" && state !== "downstream");
	const isPlain = (step) => step.state !== "downstream" && ![
		edited,
		links,
		agents
	].some((list) => list.includes(step));
	return [
		...steps.some(isRunning) ? ["Ask again when the other process has ended."] : [],
		...failing.some(isPlain) ? ["Run steno:refresh to re-run stale commands."] : [],
		...edited.length > 0 ? [`Keep an edit with steno accept ${paths(edited)}, or overwrite it with steno refresh!`] : [],
		...links.length > 0 ? [`Bring the linked text up to date, then: steno accept ${paths(links)}`] : [],
		...agents.length > 0 ? [`Have the agent update its work with steno refresh +agent, or do so yourself and: steno accept ${paths(agents)}`] : []
	];
}
function staleText(steps, style, { all, base } = {}) {
	if (steps.length === 0) return "No steps yet. A command that makes a file records one: steno run -- COMMAND";
	const sections = Object.entries(HEADINGS).flatMap(([state, heading]) => {
		const members = state === "fresh" && !all ? [] : steps.filter((step) => step.state === state);
		const paint = state === "fresh" ? style.good : state === "unverified" ? style.dim : style.warn;
		return members.length > 0 ? [[paint(heading), ...foldReports(members).map((step) => entry(step, style, base))].join("\n")] : [];
	});
	const fresh = steps.filter(({ state }) => state === "fresh").length;
	const unverified = steps.length > fresh ? `, ${steps.length - fresh} unverified` : "";
	const next = remedies(steps).join("\n") || style.good(`Nothing is stale: ${plural(fresh, "step")} fresh${unverified}.`);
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
			const [{ pickNode }, { knownTimeline }] = await Promise.all([importFile("./core.mjs").then((n) => n.pick_node_exports), importFile("./core/running/references.mjs")]);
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
		fileOf(step),
		step.found?.rule?.file,
		step.found?.rule?.each
	].includes(whole) || step.outputs.some((pin) => [whole, path + name.slice(hash)].includes(label(pin))));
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
	if (new Set(byId.map((step) => step.found?.rule?.file ?? step)).size <= 1) return byId;
	throw new StenoError("Ambiguous node", `${name} names ${byId.length} steps.`, `Name one by its output: ${byId.map(nameOf).join(", ")}`);
}
function notTracked(typed, steps) {
	const fix = `${didYouMean(typed, steps.map(nameOf))}steno stale --all lists every step.`;
	return new StenoError("Not tracked", `no step makes ${typed}.`, fix);
}
const readersOf = (graph, path) => graph.steps.filter((step) => step.inputs.some((pin) => patternOf(pin).matches(path) || isWithin(path, pin.path)) || step.looks?.some((look) => look.path === path || look.saw === "names" && look.path === parentOf(path) && isLike(look, path)));
/** The steps that make each named path, and for what no step makes there, all that depend on it. */
function select(context, graph, names) {
	return names.flatMap((typed) => {
		const path = projectPath(context, typed.replace(/^@(?=.)/, "").replace(/(?<=.)#.*/s, ""));
		const makers = stepsNamed(context, graph.steps, typed);
		const readsSource = (step) => step.inputs.some((pin) => isWithin(path, pin.path) && !graph.maker(pin.path));
		const isFolder = context.project.tree.kind(path) === "folder";
		const readers = makers.length === 0 ? readersOf(graph, path) : isFolder ? graph.steps.filter(readsSource) : [];
		if (makers.length + readers.length === 0) throw notTracked(typed, graph.steps);
		return [...makers, ...reach(graph, readers, graph.downstream)];
	});
}

// src/features/staleness/verdicts.ts
function reportOf({ step, state, reasons, since, leftOut }) {
	const { id, raw } = step;
	return {
		id,
		raw,
		kind: step.found?.legacy === void 0 ? step.kind : "legacy",
		inputs: step.inputs.map(label),
		outputs: step.outputs.map(label),
		state,
		reasons,
		...step.found?.rule && {
			each: step.found.rule.each,
			match: step.match
		},
		...sightingReport(step, leftOut),
		...since && { since }
	};
}
/** Adds to each reason about a part how that part has changed, where the record kept its old text. */
async function showPartChanges(context, tree, verdicts) {
	for (const { step, reasons } of verdicts) for (const reason of reasons) {
		const pin = reason.change === "modified" ? step.inputs.find((each) => each.text !== void 0 && label(each) === reason.path) : void 0;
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
	privateFolder(root, "cache");
	discard(join(root, NOTES));
	if (task) writeAtomic(root, TASK, JSON.stringify({
		...task,
		mark: markOf(privateFolder(root, "cache"))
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
		const { judge } = await Promise.resolve().then(() => staleness_exports);
		const names = (await judge(await context.project.evidence())).filter(({ state }) => needsWork(state)).map(({ step, state }) => `${step.outputs[0].path} (${state})`);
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
			Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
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
function searchText({ total, matches }, query, called, style) {
	if (total === 0) return `No matches found for "${inline(query)}".\n  Try: steno:search with a different pattern\n  Or: steno:history to see all commands`;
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
var status_exports = /* @__PURE__ */ __exportAll({
	run: () => run$1,
	statusText: () => statusText
});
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
	const steps = paths.length > 0 ? reach(graph, select(context, graph, await pathsNamed(context, paths)), graph.upstream) : graph.steps;
	const verdicts = await judge(evidence, steps);
	await showPartChanges(context, tree, verdicts);
	return verdicts;
}
async function run(call, context) {
	if (call.has("staged") && call.has("commit")) throw notUnderstood("Conflicting options", "--staged and --commit each name what to judge.", "Give one of them.");
	const base = call.value("base");
	const commit = call.has("staged") ? (await importFile("./core.mjs").then((n) => n.commit_tree_exports)).stagedTree(context.root) : call.value("commit");
	if (base === "" || commit === "") throw notUnderstood("Incomplete option", "a commit is required.", "Try: steno stale --base main");
	let verdicts;
	if (commit === void 0) verdicts = await verdictsOf(context, await context.project.evidence(), call.args);
	else {
		const { withCommit } = await importFile("./core.mjs").then((n) => n.commit_tree_exports);
		verdicts = await withCommit(context.root, commit, async (tree) => verdictsOf(context, await evidenceOf(tree, context.parts), call.args));
	}
	if (base !== void 0) verdicts = (await (await importFile("./features/staleness/since-base.mjs")).compareWithCommit(context, verdicts, base)).steps;
	const steps = verdicts.map(reportOf);
	return {
		data: { steps },
		text: (style) => staleText(steps, style, {
			all: call.has("all"),
			base
		}),
		found: call.has("check") && steps.some(({ state }) => needsWork(state))
	};
}

export {
	ALIASES,
	BLIND_SPOTS,
	CHANGES,
	COLOUR,
	CONFIG,
	FEATURES,
	FIGURE,
	Failed,
	GRAPH,
	HEADINGS_PART,
	HEATMAP,
	HISTORY_VERSION,
	MAIN,
	MAX_GLOB_STARS,
	MAX_STATE_BYTES,
	MODES,
	NORMALIZATIONS,
	PLAIN$1 as PLAIN,
	PROJECT_ALIASES,
	READING$1 as READING,
	RECORDED,
	SESSION,
	STEPS,
	SUBMODULE,
	StenoError,
	VERBS,
	VERSION,
	WAYS,
	WRITING_TOOLS,
	_taggedTemplateLiteral,
	acquire,
	allowedBy,
	anyChildOf,
	attributesOf,
	bare,
	baseName,
	between,
	bookmarked,
	branchNames,
	branchNode,
	breakIfAbandoned,
	buildGraph,
	callText,
	canReach,
	caveats,
	checkWritable,
	checkedOut,
	childOf,
	chooseRun,
	columns,
	combine,
	commitId,
	commitNode,
	commitNodes,
	committedNode,
	conflictSides,
	copy,
	counted,
	currentNode,
	dataListOf,
	day,
	debugStack,
	declared,
	decodeLoosely,
	decodeText,
	describeStep,
	didYouMean,
	diffLines,
	differences,
	digestBytes,
	digestFile,
	digestOf,
	digester,
	directly,
	discard,
	discardLater,
	endingOf,
	entriesOf,
	errorCode,
	errorText,
	evidenceFrom,
	evidenceOf,
	exact,
	exclusively,
	exitCodeOf,
	explain,
	failure,
	file,
	fileOf,
	filesBeneath,
	filesIn,
	filesOf,
	filesOfNode,
	filesOfRecord,
	fillProgram,
	findCommand,
	findProject,
	findRecipe,
	flush,
	foldReports,
	foldRules,
	folderHash,
	freeRecordPath,
	gapAtEnd,
	git,
	gitEnvironment,
	gitFailure,
	gitIfThere,
	hasShellSyntax,
	hasSlot,
	heldStill,
	idNumber,
	identityOf,
	ifPresent,
	ignoreRules,
	indent,
	indexOf,
	inline,
	interrupted,
	invalidConfig,
	isAlive,
	isBare,
	isDone,
	isFigureName,
	isGlob,
	isInPlace,
	isLfsPointer,
	isNode,
	isNodeId,
	isOn,
	isPeoples,
	isSafePath,
	isSame,
	isSamePin,
	isSameSession,
	isStatePath,
	isTableName,
	isUnsure,
	isUntouched,
	isWithin,
	joinWords,
	joined,
	journalName,
	judge,
	label,
	lastWordOn,
	leadsToData,
	legacySteps,
	lineage,
	linkTarget,
	listedFolders,
	literal,
	litterOf,
	locate,
	lockName,
	lookAgain,
	lstat,
	makeFolder,
	markOf,
	messageOf,
	move,
	nameOf,
	namedFolders,
	namesOf$1 as namesOf,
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
	notTracked,
	notUnderstood,
	notesOf,
	once,
	oneLine,
	openProject,
	openTask,
	outcomeOf,
	outputConflict,
	outside,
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
	pathsNamed,
	patternOf,
	pause,
	pinOf,
	placeAtomically,
	placeholderFor,
	plural,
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
	readRecords,
	readState,
	readersOf,
	reasonLines,
	reasonText,
	recipeHash,
	recordPath,
	recordsIn,
	recoverIfNeeded,
	redirectsOf,
	remedies,
	removeEmptyFolders,
	renumber,
	reportOf,
	rootPattern,
	ruleFile,
	saveTask,
	scratchName,
	searchText,
	select,
	selfCommand,
	settingsOf,
	sha256,
	shellLine,
	shellWord,
	showPartChanges,
	sightingOf,
	similar,
	skipsLitter,
	slotWords,
	slug,
	some,
	sourceOf,
	spelledAsOnDisk,
	splitArguments,
	splitLine,
	splitManifest,
	staleText,
	stampOf,
	stateOf,
	stem,
	stepFor,
	stepLine,
	stepsNamed,
	stops,
	submoduleLook,
	timelineOf,
	toJson,
	toJsonValue,
	usageOf,
	valuesOf,
	withContext,
	withSlashes,
	withoutBom,
	workingTree,
	writeAtomic,
	writeStep,
	writeWhole
};
