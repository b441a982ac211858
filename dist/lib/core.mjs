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
import {
	COMMON,
	CONFIG,
	ECOSYSTEMS,
	Failed,
	KEPT_OUTPUT,
	MAIN,
	MANAGERS,
	MAX_STATE_BYTES,
	MOST_LISTED,
	RULE_FILE,
	STEPS,
	SUBMODULE,
	StenoError,
	UNWATCHED,
	VERBS,
	VERSION,
	acquire,
	anyChildOf,
	append,
	attributesOf,
	between,
	block,
	bookmarked,
	branchNode,
	breakIfAbandoned,
	buildGraph,
	canReach,
	canonical,
	checkValues,
	checkWritable,
	checked,
	checkedOut,
	childOf,
	chooseRun,
	commitId,
	commonFolderOf,
	copy,
	currentNode,
	decodeLoosely,
	describeStep,
	didYouMean,
	differences,
	digestBytes,
	digestFile,
	digester,
	discard,
	editedCells,
	endingOf,
	entriesOf,
	errorCode,
	exclusively,
	executableIn,
	exists,
	expectedOutputs,
	explain,
	factsOf,
	file,
	fileOf as fileOf$1,
	filesAmong as filesAmong$1,
	filesBeneath,
	filesIn,
	filesNamed,
	filesOf,
	filesOfFold,
	filesOfRecord,
	fill,
	fillProgram,
	findAgain,
	findProgram,
	findRecipe,
	fitsFold,
	flush,
	foldPin,
	foldersUp,
	foundText,
	freeRecordPath,
	git,
	gitEnvironment,
	gitFailure,
	gitIfThere,
	groupBy,
	hasGrownFrom,
	hasShellSyntax,
	idNumber,
	ifPresent,
	ifReadable,
	ignoreRules,
	indexOf,
	interpreterOf,
	interrupted,
	invalidConfig,
	isAbove,
	isAlive,
	isAncestor,
	isCommon,
	isCopy,
	isDone,
	isDropped,
	isFold,
	isForeign,
	isGlob,
	isHandWritten,
	isHardLinked,
	isHeldByAnother,
	isInPlace,
	isLfsPointer,
	isNodeId,
	isOn,
	isPin,
	isPlainPath,
	isSafePath,
	isSame,
	isSamePin,
	isStatePath,
	isTraced,
	isUntouched,
	isWithin,
	isWithinAny,
	joined,
	journalName,
	judge,
	knowsOutputs,
	label,
	lastWordOn,
	leadsToData,
	leftOutText,
	lineage,
	linesOf,
	linkTarget,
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
	nameOf,
	namesIn as namesIn$1,
	nearest,
	needsWork,
	nodeById,
	nodeNotFound,
	notFetched,
	notUnderstood,
	once,
	oneLine,
	openLog,
	otherVersions,
	otherVersionsText,
	outputConflict,
	outside,
	overwrite,
	own,
	ownReasons,
	parentOf,
	parseCommand,
	pathFor,
	pathWord,
	pathsIn,
	patternOf,
	pause,
	pinInput,
	pinOf,
	placeAtomically,
	placeOf,
	placed,
	placesPattern,
	plural,
	present,
	previousNode,
	printCommand,
	printModifier,
	printStep,
	privateFolder,
	processNamed,
	projectPath,
	quietly,
	quoteArgument,
	reach,
	readSnapshot,
	readState,
	real,
	recorded,
	removeEmptyFolders,
	rescue,
	retakeAll,
	runOf,
	runsOf,
	scratchName,
	settingsOf,
	sha256,
	shellLine,
	shellWord,
	similar,
	skipsLitter,
	slashed,
	slotWords,
	slotsFor,
	some,
	sortFacts,
	sourceOf,
	spell,
	spelledAsOnDisk,
	splitLine,
	stampOf,
	stateOf,
	statusOf,
	stepWith,
	stepsOfRule,
	textOf as textOf$2,
	titleOf,
	unfolded,
	uniqueSources,
	walk,
	whileSame,
	withChanges,
	withLf,
	withOriginals,
	withRuns,
	withSlashes,
	within,
	writeAtomic,
	writeDurably,
	writeStep,
	writeWhole
} from "./start.mjs";
import { findSource, resolveAll } from "./shorthand/references.mjs";
const fs = require("node:fs"); const { existsSync, readFileSync, readdirSync, statSync } = require("node:fs");
const { basename, delimiter, dirname, isAbsolute, join, posix, resolve, sep } = require("node:path");
let loaded$createHash;
const createHash = (...args) => (loaded$createHash ??= require("node:crypto")).createHash(...args);
let loaded$spawn;
const spawn = (...args) => (loaded$spawn ??= require("node:child_process")).spawn(...args);
const spawnSync = (...args) => (loaded$spawn ??= require("node:child_process")).spawnSync(...args);
const { setMaxListeners } = require("node:events");
let loaded$gunzipSync;
const gunzipSync = (...args) => (loaded$gunzipSync ??= require("node:zlib")).gunzipSync(...args);
const inflateRawSync = (...args) => (loaded$gunzipSync ??= require("node:zlib")).inflateRawSync(...args);
const inflateSync = (...args) => (loaded$gunzipSync ??= require("node:zlib")).inflateSync(...args);

// src/system/children.ts
/** How long a child that shows no progress is waited for, if it has a file open and if it has none. */
const PATIENCE_MS$2 = {
	writing: 3e4,
	other: 1e4
};
/** How long it is waited for in silence. A server has this long to start listening. */
const QUIET_MS = 1e3;
const text = (path) => ifReadable(() => fs.readFileSync(`/proc/${path}`, "latin1")) ?? "";
/** The processes that were started after this one. Most programs are followed by few, which saves listing them all. */
function startedAfter(pid) {
	const last = Number(text("loadavg").split(" ")[4]);
	if (last >= pid && last - pid <= 4) return Array.from({ length: last - pid }, (_, index) => pid + index + 1);
	const all = (ifReadable(() => fs.readdirSync("/proc")) ?? []).map(Number).filter(Boolean);
	return last >= pid ? all.filter((each) => each > pid) : all;
}
/** A process shows no environment while it starts another program, so one that is at work is asked again. */
function environmentOf(pid) {
	const read = () => ifReadable(() => fs.readFileSync(`/proc/${pid}/environ`, "latin1"));
	let entries = read();
	for (let tries = 0; entries === "" && tries < 100; tries++) {
		const isBusy = /^[RDt]$/.test(statusOf(pid)?.[0] ?? "") && ifReadable(() => fs.readlinkSync(`/proc/${pid}/exe`));
		if (isBusy) block(2);
		entries = read();
		if (!isBusy) break;
	}
	return entries?.split("\0") ?? [];
}
function isListening(pid, sockets) {
	return [
		"tcp",
		"tcp6",
		"unix"
	].flatMap((table) => text(`${pid}/net/${table}`).split("\n")).map((line) => line.trim().split(/\s+/)).flatMap((fields) => (fields[3] === "0A" ? fields[9] : fields[3] === "00010000" ? fields[6] : void 0) ?? []).some((inode) => sockets.includes(`socket:[${inode}]`));
}
function childrenOf(program, group, { variable, pathOf }) {
	return startedAfter(program).flatMap((pid) => {
		const status = statusOf(pid);
		const isInGroup = Number(status?.[2]) === group;
		if (!status || status[0] === "Z") return [];
		if (!(isInGroup && group === program) && !environmentOf(pid).includes(variable)) return [];
		const open = (ifReadable(() => fs.readdirSync(`/proc/${pid}/fd`)) ?? []).map((fd) => ({
			fd,
			target: ifReadable(() => fs.readlinkSync(`/proc/${pid}/fd/${fd}`)) ?? ""
		}));
		const shared = [1, 2].map((fd) => ifReadable(() => fs.readlinkSync(`/proc/self/fd/${fd}`)));
		const written = open.filter(({ fd, target }) => target[0] === "/" && !shared.includes(target) && pathOf(target) && /^flags:\s*\d*[12]$/m.test(text(`${pid}/fdinfo/${fd}`)));
		const sockets = open.map(({ target }) => target).filter((target) => target.startsWith("socket:"));
		return {
			pid,
			name: text(`${pid}/comm`).trim(),
			writes: written.flatMap(({ target }) => pathOf(target) ?? []),
			isServer: sockets.length > 0 && isListening(pid, sockets),
			isDetached: !isInGroup,
			progress: [
				pid,
				status[11],
				status[12],
				...written.map(({ target }) => ifReadable(() => fs.statSync(target).size))
			].join()
		};
	});
}
const named = (children) => some([...new Set(children.map(({ name }) => name))]);
/**
* Waits for what a program that ended well has left running, and ends what outstays that. A daemon is left alone, and
* a server is not waited for. Throws if one had to be ended with a file half written. `isAlive` answers for the
* program's process group, where the system lists no processes.
*/
async function awaitChildren(program, isOwnGroup, children, isAlive, signal) {
	const isListed = process.platform === "linux";
	const group = isOwnGroup ? program : Number(statusOf(process.pid)?.[2]);
	const unknown = {
		pid: -program,
		name: "a process",
		writes: [],
		isServer: false,
		isDetached: false,
		progress: ""
	};
	const list = () => isListed ? childrenOf(program, group, children).filter((each) => !each.isDetached || each.writes.length > 0 && !each.isServer) : isAlive() ? [unknown] : [];
	const began = Date.now();
	let [progress, progressAt, isSaid] = [
		"",
		began,
		false
	];
	let left = list();
	for (; left.length > 0 && !signal?.aborted; left = list()) {
		const writes = [...new Set(left.flatMap((each) => each.writes))];
		const now = left.map((each) => each.progress).join();
		if (now !== progress) [progress, progressAt] = [now, Date.now()];
		const isServing = left.some((each) => each.isServer) && writes.every((path) => left.some((each) => each.isServer && each.writes.includes(path)));
		const waited = Date.now() - began;
		if (isServing || (writes.length > 0 ? Date.now() - progressAt > PATIENCE_MS$2.writing : waited > PATIENCE_MS$2.other)) break;
		if (!isSaid && waited > QUIET_MS) {
			isSaid = true;
			children.say(`Waiting for ${named(left)}, which the program left running${writes.length > 0 ? ` with ${some(writes)} open` : ""}.`);
		}
		await pause(Math.min(100, 5 + waited / 10));
	}
	for (const { pid } of left) ifReadable(() => process.kill(pid, "SIGKILL"));
	if (left.length === 0 || signal?.aborted) return;
	const served = new Set(left.flatMap((each) => each.isServer ? each.writes : []));
	const unfinished = [...new Set(left.flatMap((each) => each.writes))].filter((path) => !served.has(path));
	if (unfinished.length > 0) throw new StenoError("Unfinished file", `the program left ${named(left)} running with ${some(unfinished)} open, and steno ended it after ${PATIENCE_MS$2.writing / 1e3} idle seconds.`, "End the command with \"wait\" if it is to finish. If it is to stay, start it with setsid, and send its log outside the project.");
	children.say(`Ended ${named(left)}, which the program left running. To have one finish, end the command with "wait"; to keep one, start it with setsid.`);
}

// src/system/spawn.ts
/** How long a program has to end by itself before it is killed. */
const GRACE_MS = 1500;
const SMALL_MS = 50;
const IS_WINDOWS$1 = process.platform === "win32";
/** Signals a process and all that it started. Returns whether any of them was still there. */
function signalGroup(pid, signal) {
	if (pid === void 0) return false;
	if (IS_WINDOWS$1) return signal !== 0 && spawnSync("taskkill", [
		"/pid",
		String(pid),
		"/t",
		"/f"
	]).status === 0;
	try {
		return process.kill(-pid, signal);
	} catch {
		return false;
	}
}
function cannotStart(program, error) {
	if (errorCode(error) === "ENOENT") {
		const fix = /\s/.test(program) ? `Shell text needs a shell: sh -c '\u2026'` : "Install it, or give its path.";
		return new StenoError("Program not found", program, fix);
	}
	if ([
		"EMFILE",
		"ENFILE",
		"EAGAIN",
		"ENOMEM",
		"E2BIG"
	].includes(errorCode(error) ?? "")) return explain(error);
	return new StenoError("Cannot run program", `${program}: ${messageOf(error)}`, "Check that it is a program and may be executed.");
}
/** Runs a program in a process group of its own, so that nothing it started outlives it. `cwd` is absolute. */
async function runProgram(argv, launch) {
	const shell = IS_WINDOWS$1 && argv[0] === "sh" && argv[1] === "-c" ? (await Promise.resolve().then(() => windows_shell_exports)).windowsShell(argv.slice(2), launch.env ?? process.env) : void 0;
	const [program = "", ...args] = shell?.argv ?? argv;
	const { cwd, input, onLog, onOutput, onStart, signal, streams } = launch;
	const start = IS_WINDOWS$1 ? (await importFile("../vendor/cross-spawn.mjs")).default : spawn;
	const log = onOutput || streams?.terminal || IS_WINDOWS$1 || "Deno" in globalThis ? void 0 : openLog(launch.logs, onLog);
	const timers = [];
	let child;
	let pid;
	let output = "";
	let isGone = false;
	const began = Date.now();
	let closed;
	function killSoon() {
		const kill = () => {
			if (!signalGroup(pid, "SIGKILL")) child?.kill("SIGKILL");
			child?.stdout?.destroy();
			child?.stderr?.destroy();
		};
		timers.push(setTimeout(kill, signal?.aborted ? launch.graceMs ?? GRACE_MS : GRACE_MS));
	}
	function stop() {
		if (!signalGroup(pid, "SIGTERM")) child?.kill("SIGTERM");
		killSoon();
	}
	function started(id, hasEnded = false) {
		[pid, isGone] = [id, hasEnded];
		onStart?.(hasEnded ? void 0 : id);
		if (signal?.aborted) stop();
		signal?.addEventListener("abort", stop);
	}
	try {
		const ending = await new Promise((resolve, reject) => {
			const quicker = (input === void 0 && !streams?.input ? log?.starter() : void 0)?.start(argv, cwd ?? process.cwd(), launch.env ?? process.env, started);
			if (quicker) return resolve(quicker);
			const printsTo = streams?.terminal ? 2 : log?.handle ?? "pipe";
			const stdio = [
				input !== void 0 ? "pipe" : streams?.input ? 0 : "ignore",
				printsTo,
				printsTo
			];
			child = start(program, args, {
				cwd,
				env: shell?.env ?? launch.env,
				stdio,
				detached: !IS_WINDOWS$1 && !streams?.terminal,
				windowsHide: true,
				windowsVerbatimArguments: shell?.isVerbatim
			});
			child.on("error", reject).on("exit", (...exit) => resolve(exit));
			closed = new Promise((done) => child?.on("close", done));
			child.stdin?.on("error", () => {}).end(input);
			for (const stream of ["stdout", "stderr"]) child[stream]?.setEncoding("utf8").on("data", (text) => {
				output = (output + text).slice(-KEPT_OUTPUT);
				onOutput?.(text, stream);
				onLog?.(text);
			});
			if (child.pid) started(child.pid);
		}).catch((error) => {
			if (errorCode(error) !== "ENOEXEC") throw cannotStart(program, error);
		});
		if (!ending) return await runProgram([
			"/bin/sh",
			"-c",
			"exec \"$@\"",
			"sh",
			...argv
		], launch);
		const [code, ended] = ending;
		if (Date.now() - began < SMALL_MS) launch.logs.quick++;
		if (Date.now() - began < SMALL_MS && !streams?.terminal && !argv.some((word) => /(?:^|[/.])(?:ba|da|z)?sh$/.test(word)) && (isGone || !signalGroup(pid, 0))) isGone = true;
		else if (code === 0 && pid && launch.children) await awaitChildren(pid, !streams?.terminal, launch.children, () => signalGroup(pid, 0), signal);
		else if (code === 0 && log) for (let waited = 0; waited < GRACE_MS && signalGroup(pid, 0); waited += 10) await pause(10);
		if (!log) killSoon();
		if (!log) await closed;
		return {
			code,
			signal: ended,
			output: log?.tail() ?? output
		};
	} finally {
		if (!IS_WINDOWS$1 && !isGone) signalGroup(pid, "SIGKILL");
		log?.close();
		for (const timer of timers) clearTimeout(timer);
		signal?.removeEventListener("abort", stop);
	}
}

// src/system/workers.ts
const USUAL_SECONDS = 30;
/** How long a shared file system may take to show what a worker wrote. */
function latencyMs(env) {
	const seconds = Number(env.STENO_LATENCY || USUAL_SECONDS);
	if (seconds >= 0) return seconds * 1e3;
	throw notUnderstood("Invalid value", `STENO_LATENCY=${env.STENO_LATENCY}`, "Give a number of seconds.");
}
/** Waits until files that a worker wrote show here, or the time is up. The paths are absolute. */
async function awaitFiles({ env, signal, emit, root }, paths) {
	const started = Date.now();
	let isSaid = false;
	for (let absent = paths.filter((path) => !lstat(path)); absent.length > 0 && !signal.aborted; absent = absent.filter((path) => !lstat(path))) {
		if (Date.now() - started >= latencyMs(env)) return;
		if (!isSaid && Date.now() - started > 1e3) {
			isSaid = true;
			emit({
				type: "note",
				text: `Waiting up to ${latencyMs(env) / 1e3} s for ${some(absent.map((path) => between(root, path)))} to show.`
			});
		}
		await pause(100);
		for (const folder of new Set(absent.map(dirname))) quietly(() => readdirSync(folder));
	}
}

// src/core/execute/job.ts
/** Whether an action leaves some of its outputs to be found. */
const findsOutputs = ({ program, outputs }) => program !== void 0 && (outputs.length === 0 || outputs.some(({ kind }) => kind === "glob"));
const namedOutputs = ({ outputs }) => outputs.filter(({ kind }) => kind !== "glob");

// src/core/execute/claims.ts
/**
* The step that a command takes the place of: the one whose output it declares first. If it declares none, the one
* with the same command, or else one of which it writes every output.
*/
function replacedBy(steps, method, outputs) {
	const first = outputs.find(({ kind }) => kind !== "glob");
	if (first && !isTraced(first)) {
		const name = label(first);
		const hasFound = (other) => other.outputs.some((each) => isTraced(each) && each.path === name);
		return steps.find((other) => nameOf(other) === name) ?? (method.kind === "run" ? steps.find(hasFound) : void 0);
	}
	const names = new Set(outputs.map(label));
	const isWritten = (output) => isFold(output) ? outputs.some(({ path }) => isWithin(output.path, path)) : names.has(label(output));
	return steps.find(({ kind, command, cwd }) => kind === method.kind && command === method.command && cwd === method.cwd) ?? steps.find((other) => other.outputs.length > 0 ? other.outputs.every(isWritten) : names.has(nameOf(other)));
}
/** The step that a typed command would replace. Refuses one that would take another step's output, or close a cycle. */
async function claim({ project }, { plan, method }, raw, run) {
	if (plan.effect !== "derive") return void 0;
	const steps = await project.steps();
	const declared = {
		inputs: plan.inputs,
		outputs: namedOutputs(plan)
	};
	const filing = {
		...method,
		declared,
		id: "this command",
		raw,
		file: "",
		runFiles: []
	};
	const step = recorded(filing, run ? {
		is: "ran",
		run
	} : {
		is: "unrun",
		expected: []
	});
	const replaced = replacedBy(steps, method, step.outputs);
	if (replaced && replaced.kind === "link" !== (step.kind === "link")) throw outputConflict(nameOf(step), replaced, step);
	const touches = ({ path }, other) => "target" in other || isWithin(patternOf(other).base, path) || isWithin(path, other.path);
	const isNear = ({ inputs, outputs }) => step.outputs.some((output) => [inputs, outputs].some((sources) => sources.some((each) => touches(output, each))));
	const others = steps.filter((other) => other !== replaced);
	if (step.kind !== "link" && (step.outputs.length > 8 || others.some(isNear))) buildGraph([...others, step], project);
	return replaced;
}

// src/core/execute/decide.ts
const isOutput = (step, path) => runsOf(step).some(({ outputs }) => outputs.some((pin) => isWithin(pin.path, path)));
/** The ignored inputs that are not here. A program that went ahead without one might fail, or make an empty one. */
const absentInputs = (step, reasons) => reasons.filter(({ path, change }) => change === "absent" && !isOutput(step, path) && step.inputs.some((input) => isWithin(input.path, path.split("#")[0] ?? ""))).map(({ path }) => path);
/** Whether a step is to be run, left to people, or needs nothing now that what it is made from is done. */
function decide(tree, step, reasons, always) {
	const isFailing = needsWork(stateOf(reasons));
	if (isHandWritten(step)) return isFailing ? "leave" : "skip";
	if (isFailing) return "run";
	const isHere = ({ kind, path }) => kind === "glob" || canReach(tree, path) && tree.kind(path) !== void 0;
	const absent = reasons.filter(({ change }) => change === "absent" || change === "unreachable");
	const canRun = absent.every(({ path, change }) => change === "absent" && isOutput(step, path)) && step.inputs.every(isHere);
	return (always || absent.length > 0) && canRun ? "run" : "skip";
}
/** A checkout that is sparse or lacks a submodule can be judged whole, but a program sees only what is on the disk. */
function checkCheckedOut({ notCheckedOut }, step) {
	for (const path of [
		...filesOfRecord(step),
		...factsOf(step).map((fact) => fact.path),
		...[...step.inputs, ...step.outputs].flatMap(pathsIn)
	]) {
		const error = notCheckedOut?.(path);
		if (error) throw error;
	}
}
/** A traced input that is gone may be one that the program no longer wants, so only a declared one stops it. */
function checkInputs(step, reasons) {
	const isInput = (path) => step.inputs.some((input) => !isTraced(input) && input.kind === "file" && input.path === path.split("#")[0]);
	const lost = reasons.find(({ change, path }) => [
		"removed",
		"renamed",
		"absent"
	].includes(change) && isInput(path));
	if (!lost) return;
	const fix = lost.to && !step.rule?.row ? `It seems to be ${lost.to} now. Rename it back, or have the step follow: steno mv ${pathWord(lost.path)} ${pathWord(lost.to)}` : `Bring it back, or drop the ${step.rule ? "rule" : "step"}: steno forget ${pathWord(step.rule?.file ?? nameOf(step))}`;
	throw new StenoError(lost.path.includes("#") ? "Part not found" : "File not found", lost.path, fix);
}

// src/core/execute/cached.ts
/** Covers the method and the exact bytes of all that a run depended on. Undefined where its result is no function of those. */
function cacheKey({ kinds }, { method, recipe }, run) {
	const { kind, command, argv, cwd, env = [] } = method;
	const keys = run.facts.map((fact) => {
		const own = kinds.get(fact.type);
		return own?.key ? own.key(fact) : own && Object.entries(fact).sort();
	});
	return !isHandWritten(method) && !run.unsettled && !run.blind && !keys.includes(void 0) && !run.outputs.some(({ part }) => part !== void 0) && !run.facts.some((fact) => isTraced(fact) && !isFold(fact) && isInPlace(run.outputs, fact)) ? sha256(JSON.stringify([
		kind === "builtin" ? VERSION : "",
		command,
		argv,
		cwd,
		env,
		recipe,
		run.seen,
		keys
	])) : void 0;
}
/** Writes what an earlier run made of these very inputs, with the variables and tools that are here now, if the store has it. */
async function restore(project, job, transaction, declared, before) {
	const old = runOf(before);
	if (!old || job.plan.program && (!old.seen || old.best)) return void 0;
	const found = factsOf(before).filter((fact) => !isPin(fact) || fact.traced);
	const run = {
		...old,
		facts: [...declared, ...await retakeAll(project, found, before.outputs)]
	};
	const key = cacheKey(project, job, run);
	const known = key === void 0 ? void 0 : project.results.find(key);
	const names = (outputs) => outputs.map(label).sort().join("\0");
	if (!known || names(known.outputs) !== names(before.outputs)) return void 0;
	const { outputs, tools, summary, machine } = known;
	if (project.machine.changes(machine).length > 0) return void 0;
	for (const { path, digest } of outputs) transaction.copyIn(path, project.store.pathOf(digest), known.modes[path] ?? 420);
	return {
		run: {
			facts: run.facts,
			outputs,
			seen: old.seen,
			tools
		},
		summary,
		machine
	};
}

// src/core/trace/trace.ts
const emptyTrace = () => ({
	read: /* @__PURE__ */ new Map(),
	named: /* @__PURE__ */ new Set(),
	checked: /* @__PURE__ */ new Set(),
	missed: /* @__PURE__ */ new Set(),
	listings: [],
	searched: /* @__PURE__ */ new Map(),
	written: /* @__PURE__ */ new Set(),
	appended: /* @__PURE__ */ new Set(),
	removed: /* @__PURE__ */ new Set(),
	cleared: /* @__PURE__ */ new Set(),
	created: /* @__PURE__ */ new Set(),
	retouched: /* @__PURE__ */ new Set(),
	disputed: /* @__PURE__ */ new Set(),
	programs: /* @__PURE__ */ new Set(),
	ofRepositories: /* @__PURE__ */ new Map(),
	emptied: /* @__PURE__ */ new Set(),
	unreachable: /* @__PURE__ */ new Set(),
	blind: /* @__PURE__ */ new Set()
});
const isRemoved = (trace, path) => trace.removed.has(path) || path.lastIndexOf("/") > 0 && isRemoved(trace, path.slice(0, path.lastIndexOf("/")));
/** A trace, as if the program had not read, listed or asked about these paths. */
function without(trace, isLeft) {
	const kept = (paths) => new Set([...paths].filter((path) => !isLeft(path)));
	return {
		...trace,
		checked: kept(trace.checked),
		missed: kept(trace.missed),
		disputed: kept(trace.disputed),
		unreachable: kept(trace.unreachable),
		read: new Map([...trace.read].filter(([path]) => !isLeft(path))),
		searched: new Map([...trace.searched].filter(([path]) => !isLeft(path))),
		listings: trace.listings.filter(({ folder }) => !isLeft(folder))
	};
}

// src/core/execute/observe.ts
/** How much of the outputs is searched for names. */
const MAX_SHOWN_BYTES = 4 << 20;
function shownIn({ root, tree }, outputs) {
	let left = MAX_SHOWN_BYTES;
	const text = outputs.flatMap((source) => filesOf(tree, source)).map((path) => {
		left -= tree.stat(path)?.size ?? 0;
		return `${path}\n${left >= 0 && tree.kind(path) === "file" ? readFileSync(join(root, path), "utf8") : ""}`;
	}).join("\n");
	return {
		text,
		isWhole: left >= 0 && !text.includes("\0")
	};
}
/** The files of the project among a command's words. */
function filesAmong({ root, tree }, words, pins) {
	const pinned = new Set(pins.map(({ path, kind }) => kind === "file" && path));
	return [...words].flatMap((absolute) => {
		const path = between(root, absolute);
		try {
			return isSafePath(path) && !isStatePath(path) && (pinned.has(path) || tree.kind(path) === "file") && !tree.litter(path) ? spelledAsOnDisk(root, path) : [];
		} catch {
			return [];
		}
	});
}
function noteOnce({ project: { noted }, emit }, text) {
	if (noted.has(text)) return;
	noted.add(text);
	emit({
		type: "note",
		text
	});
}
/** Asks each kind of fact what a watched run depended on, beyond what was declared. */
async function observe(host, { plan, method }, { trace: whole, tracer, since, found, words }, { declared, outputs, before, isLaunched }) {
	const { project, emit } = host;
	const { root, dataFolders, tree, parts, machine } = project;
	const { argv = [], cwd = "." } = plan.program ?? {};
	const isFile = (path) => tree.kind(path) === "file";
	const isLeftOut = matchesAny(method.ignore);
	const trace = method.ignore ? without(whole, isLeftOut) : whole;
	const named = filesAmong(project, words, [...declared, ...outputs]).filter((path) => !isLeftOut(path));
	const made = new Set(outputs.filter(({ part }) => part === void 0).map(({ path }) => path));
	const covered = new Set([...declared, ...outputs].flatMap((pin) => [pin.path, ...pathsIn(pin)]));
	const isOwn = (path) => isWithinAny(made, path) || isLeftOut(path) || trace.written.has(path) && !trace.read.has(path);
	for (const path of tracer.followsProcesses ? [] : named) if (tracer.seen === UNWATCHED || trace.read.has(path) && !trace.searched.has(parentOf(path))) trace.read.set(path, -1);
	for (const path of trace.blind.has("server") ? named : []) if (!trace.read.has(path)) trace.read.set(path, -1);
	const listed = new Set(trace.listings.map(({ folder }) => folder));
	const used = [...trace.read.keys(), ...[...trace.checked].filter((path) => !listed.has(parentOf(path)))];
	const files = new Set(used.filter((path) => !covered.has(path) && !trace.written.has(path) && !isOwn(path) && isFile(path)));
	const wasInPlace = new Set(before?.inputs.map(({ path }) => path));
	const inPlace = found.filter((path) => whole.read.has(path) && !trace.created.has(path) || wasInPlace.has(path));
	for (const path of inPlace) if (!declared.some((pin) => pin.path === path)) files.add(path);
	const isSource = (path) => trace.read.has(path) && !trace.appended.has(path) && !trace.created.has(path) && !covered.has(path) && !isOwn(path);
	const rewritten = new Set([...trace.written].filter((path) => isSource(path) && isFile(path) && !tree.ignored(path)));
	for (const path of tracer.followsProcesses ? rewritten : []) files.add(path);
	const facts = [];
	const unsettled = [...trace.disputed];
	const tools = [];
	const observation = {
		root,
		dataFolders,
		tree,
		parts,
		trace,
		tracer,
		argv,
		cwd,
		named,
		declared,
		outputs,
		files,
		facts,
		unsettled,
		isOwn,
		since,
		isLeftOut,
		kinds: project.kinds,
		records: project.records,
		lists: project.store,
		machine,
		isLaunched,
		tools,
		variables: method.env ?? [],
		words: [...words],
		before: runOf(before),
		repository: project.versions.top(),
		note: (text) => noteOnce(host, text),
		isInstalled: project.installed(),
		isDeclared: (path) => covered.has(path),
		shown: once(() => shownIn(project, outputs)),
		warn: (error) => emit({
			type: "warning",
			error
		})
	};
	if (method.trace === false) return {
		facts,
		seen: UNWATCHED,
		blind: [],
		unsettled: [],
		machine: await machine.observe(observation)
	};
	machine.reopen();
	for (const kind of project.kinds.values()) for (const fact of await kind.infer?.(observation) ?? []) facts.push(fact);
	for (const path of files) {
		const stats = made.has(path) || rewritten.has(path) ? void 0 : tree.stat(path);
		const isExact = tracer.followsProcesses && !trace.retouched.has(path);
		if (stats && stats.ctimeMs >= since && (isExact || stats.mtimeMs >= since)) unsettled.push(path);
	}
	const now = {
		facts,
		seen: tracer.seen,
		blind: [...trace.blind],
		unsettled: [...new Set(unsettled)],
		...tools.length > 0 && { tools }
	};
	const others = otherVersions(runOf(before)?.tools, tools);
	for (const each of others) project.otherVersions.add(each);
	if (others.length > 0) noteOnce(host, otherVersionsText(others));
	const ids = await machine.observe(observation);
	return {
		...before ? await keepStronger(project, before, now) : now,
		machine: ids
	};
}
/** A weaker tracer never drops what a stronger one recorded. */
async function keepStronger(project, before, now) {
	const run = runOf(before);
	const best = run?.best ?? run?.seen ?? UNWATCHED;
	const order = (await project.plugins.tracers()).map(({ seen }) => seen);
	if (!run || order.indexOf(best) >= order.indexOf(now.seen ?? UNWATCHED)) return now;
	const olds = factsOf(before).filter((fact) => !isForeign(fact));
	const held = await retakeAll(project, olds.filter((fact) => !isPin(fact) || fact.traced), before.outputs);
	const known = new Set(held.flatMap((fact) => isPin(fact) ? [label(fact), ...pathsIn(fact)] : fact.path));
	const digests = new Set(olds.filter(isPin).map((pin) => `${label(pin)} ${withLf(pin.digest)}`));
	const isAsBefore = olds.filter(isPin).every((pin) => pin.kind !== "file" || isUntouched(project.tree, pin)) && held.filter(isPin).every((pin) => digests.has(`${label(pin)} ${withLf(pin.digest)}`));
	const isKnown = (tool) => run.tools?.some(({ name, version }) => name === tool.name && version === tool.version) ?? false;
	return {
		...now,
		...isAsBefore && (now.tools ?? []).every(isKnown) && { tools: run.tools },
		...isAsBefore ? {
			seen: run.seen,
			best: run.best,
			facts: held
		} : {
			best,
			facts: [...held, ...now.facts.filter((fact) => !known.has(isPin(fact) ? label(fact) : fact.path))]
		},
		blind: [.../* @__PURE__ */ new Set([...run.blind ?? [], ...now.blind])]
	};
}

// src/core/execute/outputs.ts
function notWritten(path) {
	return new StenoError("Output not written", `the command ended well, but did not write ${path}.`, "Check the name after -o. For a file that the command changes in place, name it with -i as well.");
}
/**
* Takes what the step made before out of the way, so that a program starts as in a build from nothing and one
* that writes nothing is found out. What the step also reads, and other people's files in its folder, stay where
* they are. Returns the check to run afterwards.
*/
function clearOutputs({ root, project }, outputs, reads, transaction, before, isUnwritten) {
	const stamp = (path) => stampOf(lstat(join(root, path)));
	const checks = /* @__PURE__ */ new Map();
	/** A file that a person saves into the folder while the program runs stays theirs. */
	function usedAfresh(path) {
		const others = lstat(join(root, path))?.isDirectory() ? filesBeneath(root, path).filter(isUnwritten) : [];
		return {
			folder: others.length > 0 ? "shared" : void 0,
			others,
			overwrote: false
		};
	}
	function clearFolder(path, old, inPlace) {
		locate(project, path);
		const files = filesBeneath(root, path);
		const followed = new Set(project.tree.list(path));
		const isOpen = !old || old.folder === "shared";
		const isOthers = (each) => !Object.hasOwn(old?.files ?? {}, each) && (isOpen || !followed.has(each));
		const staying = new Map(files.filter((each) => inPlace || isOthers(each)).map((each) => [each, stamp(each)]));
		if (old && !old.folder && staying.size === 0 && !inPlace) {
			transaction.remove(path);
			checks.set(path, () => usedAfresh(path));
			return;
		}
		transaction.makeFolder(path);
		transaction.watch(path, files);
		for (const each of files) staying.has(each) ? transaction.preserve(each) : transaction.remove(each);
		checks.set(path, () => {
			if (inPlace) return {
				folder: "kept",
				others: [],
				overwrote: false
			};
			const now = filesBeneath(root, path);
			const others = now.filter((each) => staying.get(each) === stamp(each) || isUnwritten(each));
			if (others.length === now.length) throw notWritten(`anything in ${path}`);
			return {
				folder: old?.folder === "shared" || others.some((each) => followed.has(each) || !staying.has(each)) ? "shared" : old ? old.folder : "kept",
				others,
				overwrote: [...staying].some(([each, was]) => followed.has(each) && stamp(each) !== was && !isUnwritten(each))
			};
		});
	}
	const read = /* @__PURE__ */ new Set();
	for (const input of reads) for (let at = input.path; !read.has(at); at = parentOf(at)) read.add(at);
	const olds = new Map(runOf(before)?.outputs.flatMap((pin) => pin.kind === "file" || pin.fold ? [] : [[pin.path, pin]]));
	for (const { path, part } of outputs) {
		const inPlace = part !== void 0 || read.has(path);
		const old = olds.get(path);
		const stats = lstat(join(root, path));
		if (stats ? stats.isDirectory() : old?.folder) clearFolder(path, old, inPlace);
		else if (inPlace) transaction.preserve(path);
		else {
			if (!stats) transaction.makeFolder(parentOf(path));
			transaction.remove(path);
			if (stats?.isFile() !== true) checks.set(path, () => usedAfresh(path));
		}
	}
	return () => new Map([...checks].map(([path, check]) => [path, check()]));
}

// src/core/execute/overwrite.ts
/** Whether a file is there that steno itself never wrote there. An undo leaves steno's own, and so does a pull where git ignores it. */
const isForeignFile = ({ tree, results }, path) => tree.kind(path) !== void 0 && !results.made(path, tree.digest(path));
/** The outputs of a step that someone has changed since it ran. */
async function editedOutputs(project, step) {
	const edited = [];
	for (const pin of knowsOutputs(step) ? step.outputs.filter(isPin) : []) {
		if (step.inputs.some((input) => isInPlace([pin], input))) continue;
		for (const { path, change } of await differences(project, pin)) {
			if (change === "removed" || lstat(locate(project, path))?.isSymbolicLink()) continue;
			if (isHandWritten(step) || !project.results.made(path, project.tree.digest(path))) edited.push(path === pin.path ? pin : file(path));
		}
	}
	return edited;
}
/**
* The one rule on overwriting: a file that steno did not make, or that was edited since, goes only with `force`.
* An edit of a step's own output may be just what the step makes, so that is left to the check that this returns,
* for after the run. It gives the files that were edited so.
*/
async function checkOverwrite({ project }, { plan, method }, permission) {
	const { before, isTyped, force, reasons } = permission;
	const isEdit = ({ change }) => change === "edited";
	const isChecked = method.kind !== "link" && method.kind !== "agent";
	for (const { path } of method.kind === "link" ? [] : namedOutputs(plan)) {
		checkWritable(project, path);
		if (isChecked && method.kind !== "run" && plan.effect === "derive" && plan.inputs.some((input) => input.path === path)) throw new StenoError("Invalid output", `${path} is also an input, so the step could not be run again.`, "Name another file with .out:");
	}
	if (force || !isChecked || plan.effect === "edit" || plan.effect === "read") return async () => [];
	const again = method.kind === "run" ? "Use run! to overwrite it" : "Add ! to overwrite it";
	const refuse = async (source) => {
		const name = pathWord(label(source));
		const changesTo = (pin) => differences(project, pin, before?.outputs);
		const isKeepable = reasons?.every(isEdit) ?? (await Promise.all(before?.inputs.filter(isPin).map(changesTo) ?? [])).flat().length === 0;
		const overwrite = isTyped ? `${again}, which keeps a backup.` : `To overwrite it, and keep a backup: steno refresh! ${name}`;
		const fix = !isKeepable ? overwrite : isTyped ? `${again}, or keep the edit: steno accept ${name}` : `To overwrite it: steno refresh! ${name}\nTo keep it: steno accept ${name}`;
		return new StenoError("File edited", `${label(source)} was changed by hand since ${before?.id} made it.`, fix);
	};
	const edited = before && (reasons?.some(isEdit) ?? true) ? await editedOutputs(project, before) : [];
	if (edited[0] && isTyped && before?.command !== method.command) throw await refuse(edited[0]);
	const isNew = ({ path }) => isTyped && method.kind !== "run" && !before?.outputs.some((own) => own.path === path);
	const foreign = plan.outputs.find((output) => isNew(output) && isForeignFile(project, output.path));
	if (foreign) {
		const otherName = plan.effect === "derive" ? ", or name another output with .out:" : ".";
		throw new StenoError("File exists", foreign.path, `steno did not make it, or it was edited since. ${again}${otherName}`);
	}
	const contents = () => Promise.all(edited.map((source) => pinOf(project, source)));
	const edits = await contents();
	return async () => {
		const made = await contents();
		const differing = edited.find((_, index) => !isSamePin(edits[index], made[index]));
		if (differing) throw await refuse(differing);
		return edited.map(({ path }) => path);
	};
}

// src/core/store/journal.ts
/** How often the journal of a running program is touched, so that what changes after a crash is known to be later. */
const PULSE_MS = 500;
const asideOf = (root, saved) => join(root, ".steno/work", basename(saved));
/** Differs once anything at a path or beneath it has been written. */
function stateAt(root, path) {
	const stats = lstat(join(root, path));
	const all = stats?.isDirectory() ? filesBeneath(root, path).map((each) => lstat(join(root, each))) : [stats];
	return sha256(all.map((each) => `${each?.ino} ${each?.mtimeMs} ${each?.size}`).join()).slice(0, 16);
}
/** Moves a file to `.steno/backups/NAME/PATH`, and returns that path. */
function backUp(root, absolute, name, path) {
	privateFolder(root, "backups");
	const backup = `.steno/backups/${name}/${path}`;
	discard(locate({ root }, backup));
	move(absolute, join(root, backup));
	return backup;
}
/** An old record is kept in another form, or not at all. */
const isBackedUp = (path) => parentOf(path) !== STEPS;
/** Moves the old files of a transaction to the backups, and returns where each is. */
function keepBackups(root, entries, name) {
	const backups = [];
	for (const entry of entries) {
		const aside = "saved" in entry && entry.saved && isBackedUp(entry.path) && asideOf(root, entry.saved);
		if (aside && "path" in entry && lstat(aside)) backups.push([entry.path, backUp(root, aside, name, entry.path)]);
	}
	return Object.fromEntries(backups);
}

// src/core/execute/replaced.ts
/** So many ignored files beside a step's outputs are kept from it. */
const MOST_NEIGHBOURS = 200;
/** Ignored files that people may have put beside a step's outputs. Other ignored files are too many to keep. */
function ignoredBeside({ tree }, before) {
	const own = new Set(before?.outputs.flatMap(pathsIn));
	const found = before?.outputs.filter((output) => isPin(output) && output.traced) ?? [];
	return [...before?.rule ? [] : new Set(found.map(({ path }) => parentOf(path)).filter((folder) => folder !== "."))].flatMap((folder) => tree.names(folder).map((name) => `${folder}/${name}`)).filter((path) => !path.endsWith("/") && !own.has(path) && !tree.litter(path) && tree.ignored(path)).slice(0, MOST_NEIGHBOURS);
}
/**
* Has the transaction take in what a program wrote or removed with no warning, so that a failure or an undo can take
* it back. New files are taken in only if they `count`. Returns those whose old content was not kept.
*/
function adoptWrites(project, transaction, { snapshot, at }, trace, since, counts) {
	const { root, net } = project;
	const inRemoved = trace.removed.size > 0 ? [...snapshot.files.keys()].filter((path) => isWithinAny(trace.removed, path) && !lstat(join(root, path))) : [];
	const isNew = (path) => {
		const born = lstat(join(root, path))?.birthtimeMs;
		return trace.created.has(path) && (!born || born >= since);
	};
	const paths = [.../* @__PURE__ */ new Set([...trace.written, ...inRemoved])].filter((path) => !transaction.holds(path) && !transaction.wasSetAside(path) && (net.handled.get(path) ?? 0) < at && !trace.disputed.has(path) && !lstat(join(root, path))?.isDirectory());
	return withOriginals(project, snapshot, paths, (originals) => [...originals].flatMap(([path, original]) => {
		const isThere = lstat(join(root, path)) !== void 0;
		if ("put" in original) transaction.adopt(path, original, !counts(path));
		else if (original.is === "unknown" && !isNew(path)) return (isThere ? counts(path) : false) || !project.tree.ignored(path) && (isThere || snapshot.files.has(path)) ? path : [];
		else if (isThere && counts(path)) transaction.adopt(path, { is: "absent" });
		return [];
	}));
}
/** Takes back what a program wrote, as far as the transaction can, so that it can be run again from the same start. */
function rewind({ root, tree }, transaction, { written, created, disputed }) {
	const inPlace = new Set(transaction.asides().flatMap((aside) => aside.inPlace && aside.saved ? aside.path : []));
	for (const path of written) {
		const [absolute, original] = [join(root, path), transaction.originalOf(path)];
		if (disputed.has(path) || transaction.wasSetAside(path) || lstat(absolute)?.isDirectory()) continue;
		const old = inPlace.has(path) ? original : void 0;
		if (old && lstat(old)?.isFile() && lstat(absolute)?.isFile()) {
			const scratch = asideOf(root, scratchName());
			copy(absolute, scratch);
			transaction.displace(path, scratch);
			overwrite(old, absolute);
			continue;
		}
		if ((original !== void 0 || created.has(path) && !tree.ignored(path)) && lstat(absolute)) transaction.displace(path);
		if (old) transaction.copyIn(path, old);
	}
}
/**
* A program finds its outputs taken away, and so writes a plain file where a person had made a link. This puts each
* link back, with the new content behind it. Returns the outputs that the program itself made as symlinks.
*/
function keepLinks({ root, tree }, transaction, before, reads) {
	const madeLinks = /* @__PURE__ */ new Set();
	for (const { path, saved, inPlace } of transaction.asides()) {
		if (inPlace && saved) continue;
		const [old, now] = [saved ? lstat(asideOf(root, saved)) : void 0, lstat(join(root, path))];
		if (now?.isSymbolicLink()) madeLinks.add(path);
		if (!saved || !old || !now?.isFile() || now.nlink > 1) continue;
		if (isHardLinked(old) && !reads().some((each) => tree.stat(each)?.ino === old.ino)) transaction.relink(path);
		if (!old.isSymbolicLink() || before?.outputs.some((output) => output.path === path && "target" in output)) continue;
		const target = between(root, resolve(root, dirname(path), fs.readlinkSync(asideOf(root, saved))));
		if (!isSafePath(target) || isStatePath(target) || tree.kind(target) === "folder" || reads().includes(target)) continue;
		transaction.copyIn(target, join(root, path));
		transaction.copyIn(path, asideOf(root, saved));
	}
	return madeLinks;
}
const rewritten = ({ root }, transaction, paths) => paths.map((path) => ({
	now: join(root, path),
	old: transaction.originalOf(path) ?? void 0
}));
/** Gives their old bytes back to the outputs that are the same but for the time of the run, and returns those. */
async function keepOldTimes(project, transaction, { outputs, inputs, began }) {
	const { root, plugins } = project;
	const all = rewritten(project, transaction, outputs);
	const absolute = () => inputs().map((path) => join(root, path));
	const same = all.some(({ old }) => old) ? await plugins.restamped(all, absolute, began) : [];
	for (const { old = "", now } of same) {
		const { mode } = fs.statSync(now);
		const scratch = asideOf(root, scratchName());
		copy(old, scratch);
		fs.chmodSync(scratch, mode);
		move(scratch, now);
	}
	return same.map(({ now }) => between(root, now));
}
/** Whether two versions of a file differ only within these parts. */
async function differsOnlyIn({ parts }, path, versions, names) {
	const rests = [];
	for (const absolute of names.length > 0 && versions.every((each) => lstat(each)?.isFile()) ? versions : []) {
		const content = fs.readFileSync(absolute);
		let rest = content.toString();
		for (const name of names) {
			const part = await (await parts()).read(path, content, name);
			if (part && !part.whole) rest = rest.replace(part.text, "");
		}
		rests.push(rest);
	}
	return rests.length > 0 && rests[0] === rests[1];
}
/** The paths whose old bytes a program replaced or removed, and that are neither its own output nor committed. */
async function onlyCopies(project, transaction, { snapshot, at }, outputs, isOwn) {
	const { root, tree } = project;
	const isCommitted = ({ path, changedAt = 1e400 }) => changedAt === 0 || changedAt < at && snapshot.commit !== void 0 && !snapshot.isPartial && !snapshot.files.has(path) && tree.kind(path) !== "folder" && !tree.ignored(path);
	const found = [];
	for (const aside of transaction.asides()) {
		const { path, saved, inPlace } = aside;
		if (!saved || !inPlace && isOwn(path) || tree.litter(path) || isCommitted(aside)) continue;
		if (transaction.wasSetAside(path)) continue;
		const [old, now] = [asideOf(root, saved), join(root, path)];
		const names = outputs.flatMap((output) => output.path === path && output.part || []);
		if (!isCopy(old, now) && !hasGrownFrom(old, now) && !await differsOnlyIn(project, path, [old, now], names)) found.push(path);
	}
	return found;
}

// src/core/execute/shorten.ts
/** A refresh deletes one run and adds another, and the two together should be under 200 lines. */
const MOST_LINES = 94;
/** So many files of other endings may lie among the outputs of a fold. */
const MOST_OTHERS = 8;
const total = (facts) => facts.reduce((sum, fact) => sum + linesOf(fact), 0);
/** Whether a checkout has all of a set's files or none, so that their one digest tells as much as their lines. */
function isUniform(tree, pin) {
	const paths = pathsIn(pin).filter((path) => !/(?:^|\/)\.[^/]*$/.test(path));
	const ignored = paths.filter((path) => tree.ignored(path)).length;
	const { base } = patternOf(pin);
	const spansSubmodule = [...tree.submodules().keys()].some((folder) => folder !== base && isWithin(base, folder));
	return pin.folder !== "shared" && !spansSubmodule && (ignored === 0 || ignored === paths.length);
}
/** Has the longest folders and globs keep only their digest and count, until the rest is short. */
function unlisted(tree, facts) {
	const sets = facts.filter((fact) => linesOf(fact) > 1).sort((a, b) => linesOf(b) - linesOf(a));
	let listed = total(sets) - sets.length;
	const short = /* @__PURE__ */ new Map();
	for (const pin of sets) {
		if (listed <= MOST_LISTED || !isPin(pin) || pin.kind === "file" || !isUniform(tree, pin)) continue;
		listed -= linesOf(pin) - 1;
		short.set(pin, {
			...pin,
			count: linesOf(pin) - 1
		});
	}
	return facts.map((fact) => short.get(fact) ?? fact);
}
/** Found outputs, with a fold for each folder that holds only such files. */
async function foldedOutputs(view, folder, pins) {
	const { tree } = view;
	if (pins.length < 2) return pins;
	if (folder !== ".") {
		const ignored = tree.ignored(pins[0]?.path ?? "") ? { ignored: true } : {};
		const fold = {
			like: [...new Set(pins.map(({ path }) => endingOf(path)))].sort(),
			...ignored
		};
		const files = Object.fromEntries(pins.flatMap(filesIn));
		const all = filesOfFold(tree, folder, ignored, []);
		const like = all.filter((path) => fitsFold(folder, fold, path));
		if (like.length === pins.length && like.every((path) => Object.hasOwn(files, path)) && all.length - like.length <= MOST_OTHERS) return [foldPin(folder, fold, files)];
	}
	const start = folder === "." ? 0 : folder.length + 1;
	const groups = groupBy(pins, ({ path }) => path.slice(0, Math.max(0, path.indexOf("/", start))));
	return (await Promise.all([...groups].map(([child, each]) => child ? foldedOutputs(view, child, each) : each))).flat();
}
/** A run that a reviewer accepts, whatever it read. It covers all that the given one does, and may cover more. */
async function shorten(project, run, self) {
	if (total(run.facts) + total(run.outputs) <= 24) return run;
	const { tree, parts, kinds, store } = project;
	const files = unfolded(run.outputs);
	const read = new Set(run.facts.map(({ path }) => path));
	const isFoldable = (pin) => pin.traced === true && pin.kind === "file" && !read.has(pin.path);
	const found = files.filter(isFoldable);
	const order = new Map(files.map(({ path }, index) => [path, index]));
	const place = (pin) => order.get(pathsIn(pin)[0] ?? "") ?? order.get(pin.path) ?? 0;
	const outputs = unlisted(tree, found.length > MOST_LISTED ? [...files.filter((pin) => !isFoldable(pin)), ...await foldedOutputs(project, ".", found)].sort((a, b) => place(a) - place(b)) : files);
	const made = once(async () => (await project.records()).steps.flatMap((step) => step.file === self || step.kind === "link" ? [] : step.outputs));
	const folding = {
		tree,
		parts,
		kinds,
		lists: store,
		outputs: files,
		room: MOST_LINES - total(outputs),
		made
	};
	let facts = unlisted(tree, run.facts);
	for (const kind of kinds.values()) facts = await kind.shorten?.(facts, folding) ?? facts;
	for (const pin of [...facts, ...outputs].filter(isPin)) if (pin.kind !== "file" && pin.count !== void 0 && pin.files) store.keepList(pin.digest, pin.files);
	return {
		...run,
		facts: sortFacts(facts),
		outputs
	};
}

// src/core/store/saves.ts
const EVERY_MS = 1e3;
/** Where looking is slow, it is done so seldom as to take this share of the time. */
const SHARE = 1 / 30;
const MAX_FILE_BYTES$1 = 1 << 20;
const MAX_TOTAL_BYTES$1 = 32 << 20;
const MOST_LOOKED_AT = 5e4;
/**
* Keeps in memory the last two versions of each small file that is saved while a program runs, since no snapshot has
* those. The function returned stops that, backs up those that the program `destroyed`, and says so in a sentence.
*/
function followSaves(project) {
	const { root, versions } = project;
	const began = Date.now();
	const saves = /* @__PURE__ */ new Map();
	let bytes = 0;
	function look() {
		let count = 0;
		for (const path of filesAmong$1(project, versions.status()?.changed ?? ["./"], /* @__PURE__ */ new Set())) {
			if (++count > MOST_LOOKED_AT) return;
			const [stats, known] = [lstat(join(root, path)), saves.get(path)];
			if (!stats?.isFile() || stats.ctimeMs < began - 10 || stats.ctimeMs === known?.time) continue;
			if (stats.size > Math.min(MAX_FILE_BYTES$1, MAX_TOTAL_BYTES$1 - bytes)) continue;
			quietly(() => {
				const contents = [fs.readFileSync(join(root, path)), ...known?.contents.slice(0, 1) ?? []];
				bytes += stats.size - (known?.contents[1]?.length ?? 0);
				saves.set(path, {
					time: stats.ctimeMs,
					contents
				});
			});
		}
	}
	function tick() {
		const at = Date.now();
		quietly(look);
		timer = setTimeout(tick, Math.max(EVERY_MS, (Date.now() - at) / SHARE)).unref();
	}
	let timer = setTimeout(tick, EVERY_MS).unref();
	return (destroyed) => {
		clearTimeout(timer);
		const folder = `.steno/backups/saved-${Date.now()}`;
		const kept = [...saves].flatMap(([path, { contents }]) => {
			if (!destroyed(path)) return [];
			const stats = lstat(join(root, path));
			const now = stats?.isFile() && stats.size <= MAX_FILE_BYTES$1 ? fs.readFileSync(join(root, path)) : void 0;
			const gone = contents.find((content) => !now?.subarray(0, content.length).equals(content));
			if (!gone) return [];
			privateFolder(root, "backups");
			writeDurably(root, `${folder}/${path}`, gone);
			return path;
		});
		return kept.length > 0 ? `${some(kept)} was saved while the program ran, which then removed or rewrote it. That version is in ${folder}/.` : void 0;
	};
}

// src/core/trace/in-project.ts
const IN_REPOSITORY = /[/\\]\.git(?:[/\\]|$)/;
/** Tools read these in every folder above the one that they start in. */
const READ_IN_PASSING = /[/\\](?:\.git[a-z]+|package\.json)$/;
/** A program may ask about any path, and also about those that nobody may open. */
const lstatOf = (absolute) => ifReadable(() => lstat(absolute));
/** A trace by project path, with litter, packages and steno's own state taken out. `words` are the command's own, as absolute paths. */
function inProject({ root, tree, repository }, trace, words, isPackage) {
	const beneath = (folder, absolute) => {
		const start = folder.endsWith(sep) ? folder : folder + sep;
		return absolute === folder ? "." : absolute.startsWith(start) ? absolute.slice(start.length).replaceAll(sep, "/") : void 0;
	};
	const found = {
		...emptyTrace(),
		blind: trace.blind,
		whole: trace
	};
	const links = [...trace.checked, ...trace.read.keys()].flatMap((absolute) => {
		const path = beneath(root, absolute);
		const real = path && !isPackage(absolute) && lstatOf(absolute)?.isSymbolicLink() && ifReadable(() => fs.realpathSync.native(absolute));
		return path && real && lstat(real)?.isDirectory() ? [{
			path,
			real
		}] : [];
	});
	function pathsOf(absolute, isFolder = false) {
		const own = beneath(root, absolute);
		const paths = own === void 0 ? [] : [own];
		for (const { path, real } of links) {
			const rest = beneath(real, absolute);
			if (rest !== void 0) paths.push(posix.join(path, rest));
		}
		if (paths.length === 0 || isPackage(isFolder ? `${absolute}/x` : absolute)) return [];
		return paths.filter((path) => isSafePath(path) && !isStatePath(path) && (path === "." || !tree.litter(isFolder ? `${path}/` : path)));
	}
	const isGiven = (absolute) => words.has(absolute) && !trace.programs.has(absolute);
	const reachable = (path) => canReach(tree, path) || !found.unreachable.add(path);
	for (const [absolute, at] of trace.read) {
		const paths = pathsOf(absolute);
		for (const path of paths.filter(reachable)) found.read.set(path, at);
		if (trace.named.has(absolute)) for (const path of paths) found.named.add(path);
		if (paths.length > 0 || isPackage(absolute)) continue;
		const inRepository = beneath(repository, absolute);
		if (IN_REPOSITORY.test(absolute)) {
			if (!lstatOf(absolute)?.isDirectory()) found.ofRepositories.set(absolute, at);
		} else if (beneath(root, absolute) === void 0 && (inRepository !== void 0 || isGiven(absolute))) {
			if (lstatOf(absolute)?.isFile() && !READ_IN_PASSING.test(absolute)) found.blind.add("outside");
		}
	}
	for (const absolute of trace.missed) if (IN_REPOSITORY.test(absolute) && !found.ofRepositories.has(absolute)) found.ofRepositories.set(absolute, void 0);
	for (const absolute of trace.removed) {
		found.emptied.add(beneath(root, dirname(absolute)) ?? "");
		if (IN_REPOSITORY.test(absolute)) found.ofRepositories.set(absolute, void 0);
	}
	for (const listing of trace.listings) for (const folder of pathsOf(listing.folder, true).filter(reachable)) found.listings.push({
		...listing,
		folder
	});
	for (const [absolute, by] of trace.searched) for (const folder of pathsOf(absolute, true)) if (canReach(tree, folder)) found.searched.set(folder, by);
	for (const key of [
		"checked",
		"missed",
		"written",
		"appended",
		"created",
		"removed",
		"cleared",
		"retouched",
		"disputed"
	]) for (const absolute of trace[key]) for (const path of pathsOf(absolute)) if (key === "written" ? reachable(path) : canReach(tree, path)) found[key].add(path);
	return found;
}

// src/core/execute/authorship.ts
/** Any word of a command is tried, and most are not paths. */
const isLink = (absolute) => ifReadable(() => lstat(absolute))?.isSymbolicLink() ?? false;
/**
* Times do not tell whose write they show. A write is the program's if the command or its last run names the file,
* or if the tracer found a sign of that. Any other is disputed: it is no output, is not taken back, and leaves the step
* stale where it matters, so that a second run settles it.
*/
function attribute(project, trace, { before, words, named, isNamed, isMatched, mayBeOutput }, isHeld) {
	const { root, tree } = project;
	const known = /* @__PURE__ */ new Set([...before?.outputs.flatMap(pathsIn) ?? [], ...runOf(before)?.unsettled ?? []]);
	for (const path of before?.litter ?? []) known.add(path);
	for (const path of expectedOutputs(before?.standing).map(label)) known.add(path);
	for (const path of /* @__PURE__ */ new Set([...trace.read.keys(), ...[...words].map((word) => between(root, word))])) {
		const target = isSafePath(path) && isLink(join(root, path)) && canReach(tree, path) && linkTarget(project, path);
		if (!target || !trace.written.has(target)) continue;
		trace.written.add(path);
		for (const each of [path, target]) trace.read.delete(each);
		known.add(target);
	}
	for (const path of trace.disputed) if (known.has(path) || isNamed(path) || isMatched(path) || isHeld(path)) trace.disputed.delete(path);
	const candidates = [...trace.written].filter(mayBeOutput);
	if (named.length > 0 || !candidates.every((path) => trace.disputed.has(path))) return;
	const created = candidates.filter((path) => trace.created.has(path));
	for (const path of created.length > 0 ? created : candidates) trace.disputed.delete(path);
}

// src/core/store/leftovers.ts
/** The cache's mark is in the name, so no file that a repository brings can make steno move anything. */
const fileOf = (root, command) => `.steno/cache/leftovers/${sha256(`${markOf(join(root, ".steno/cache"))} ${command}`)}.json`;
function readLeftovers(root, command) {
	const bytes = lstat(join(root, ".steno/cache/leftovers")) && readState(root, fileOf(root, command));
	try {
		return bytes && JSON.parse(bytes.toString());
	} catch {
		return;
	}
}
function writeLeftovers(root, command, leftovers) {
	privateFolder(root, "cache");
	writeAtomic(root, fileOf(root, command), JSON.stringify(leftovers));
}

// src/core/execute/cold.ts
/** What people named, or another step makes, is an input or an output wherever it lies. */
async function claimsOn(project, plan, before) {
	const { tree } = project;
	const made = (await project.records()).steps.filter((step) => step.file !== before?.file).flatMap(({ outputs }) => outputs.flatMap((output) => isTraced(output) ? pathsIn(output).map(file) : output));
	const patterns = [
		...plan.inputs,
		...plan.outputs,
		...made
	].map(patternOf).filter(({ base }) => base !== ".");
	const isMember = (base, path) => !skipsLitter(tree, base)(path) && (tree.ignored(anyChildOf(base)) || !tree.ignored(path));
	return {
		holds: (path) => patterns.some(({ base, matches }) => matches(path) && (base === path || isMember(base, path))),
		liesIn: (folder) => patterns.some(({ base }) => isWithin(folder, base))
	};
}
/** The project path of each absolute path that a program touched there. */
function touchedIn(root, { read, checked, missed, written, listings }) {
	const paths = /* @__PURE__ */ new Map();
	for (const absolute of [
		...read.keys(),
		...checked,
		...missed,
		...written,
		...listings.map(({ folder }) => folder)
	]) {
		const path = absolute.startsWith(root + sep) && withSlashes(absolute.slice(root.length + 1));
		if (path && isSafePath(path) && !isStatePath(path)) paths.set(absolute, path);
	}
	return paths;
}
const keyOf = ({ cwd = ".", command }) => `${cwd} ${command}`;
function coldRuns({ root, project, signal, emit }, { plan, method }, transaction, { before, named, mayBeOutput }) {
	const { tree } = project;
	const known = readLeftovers(root, keyOf(method)) ?? (before && before.command !== method.command ? readLeftovers(root, keyOf(before)) : void 0);
	const [caches, files, folders] = [
		new Set(known?.caches),
		new Map(known?.files),
		new Set(known?.folders)
	];
	const claims = once(() => claimsOn(project, plan, before));
	const kindOf = (path) => canReach(tree, path) ? tree.kind(path) : void 0;
	const isLeftover = (path) => kindOf(path) === "file" && (tree.ignored(path) || tree.litter(path));
	/** What is aside, each with the way back. */
	const aside = /* @__PURE__ */ new Map();
	/** The stamp that each leftover had before the first run, if it was as the program had left it. */
	const found = /* @__PURE__ */ new Map();
	const changed = /* @__PURE__ */ new Set();
	const locks = [];
	async function begin() {
		if (caches.size + files.size === 0) return;
		for (const path of [...caches].sort()) locks.push(await acquire(join(project.work().folder, `${sha256(path).slice(0, 16)}.lock`), { signal }));
		const { holds, liesIn } = await claims();
		const take = (path, isOwn) => {
			if (!kindOf(path) || holds(path)) return;
			if (!liesIn(path)) aside.set(path, transaction.setAside(path, isOwn));
			else for (const name of tree.names(path)) take(childOf(path, name.replace(/\/$/, "")), isOwn);
		};
		const cacheOf = project.plugins.toolchains.caches(root, tree, void 0);
		for (const path of caches) cacheOf(path)?.path === path ? take(path, true) : caches.delete(path);
		for (const [path, stamps] of files) {
			if (!isLeftover(path) || holds(path)) continue;
			const stamp = stateAt(root, path);
			if (!stamps.includes(stamp)) changed.add(path);
			else if (!found.has(path)) found.set(path, stamp);
			take(path, !changed.has(path));
		}
		for (const folder of [...folders].sort().reverse()) if (kindOf(folder) && !liesIn(folder)) removeEmptyFolders(root, folder, parentOf(folder));
	}
	async function sift(trace, since) {
		const touched = touchedIn(root, trace);
		if (touched.size + aside.size === 0) return {
			trace,
			warm: []
		};
		const cacheOf = project.plugins.toolchains.caches(root, tree, new Set(touched.values()));
		const isInstalled = project.installed();
		const isBorn = (path) => (lstat(join(root, path))?.birthtimeMs ?? 0) >= since;
		const listed = new Set(trace.listings.map(({ folder }) => folder));
		const [inCaches, warm] = [/* @__PURE__ */ new Set(), /* @__PURE__ */ new Set()];
		for (const [absolute, path] of touched) {
			const [cache, isNew, isWritten] = [
				cacheOf(path),
				trace.created.has(absolute),
				trace.written.has(absolute)
			];
			if (cache) {
				if ((cache.hidesReads || !tree.litter(path)) && (await claims()).holds(path)) continue;
				inCaches.add(absolute);
				if (!cache.hidesReads || caches.has(cache.path) || !kindOf(cache.path) || kindOf(path) === "folder") continue;
				const isAsked = trace.checked.has(absolute) && !isWritten && !listed.has(join(absolute, ".."));
				if (!isNew && (cache.path === path || !isBorn(cache.path)) && (trace.read.has(absolute) || isAsked)) warm.add(cache.path);
			} else if (isWritten && (aside.has(path) || isNew && !trace.disputed.has(absolute))) {
				if (named.some((output) => output.path === path) || mayBeOutput(path) && !tree.litter(path)) continue;
				if (isInstalled(absolute) || !isLeftover(path)) continue;
				if ((await claims()).holds(path)) continue;
				files.set(path, [stateAt(root, path), found.get(path) ?? []].flat());
				for (let at = parentOf(path); at !== "." && isBorn(at) && tree.ignored(`${at}/`); at = parentOf(at)) folders.add(at);
			}
		}
		for (const absolute of inCaches) {
			const cache = trace.written.has(absolute) ? cacheOf(touched.get(absolute) ?? ".") : void 0;
			if (cache?.hidesReads && kindOf(cache.path)) caches.add(cache.path);
		}
		for (const path of warm) caches.add(path);
		if (caches.size + files.size + inCaches.size === 0) return {
			trace,
			warm: []
		};
		const isLeft = (absolute, path = touched.get(absolute) ?? ".") => inCaches.has(absolute) || aside.has(path) || folders.has(path) && isBorn(path);
		const sifted = without(trace, isLeft);
		for (const key of [
			"written",
			"created",
			"cleared"
		]) sifted[key] = new Set([...trace[key]].filter((absolute) => !inCaches.has(absolute)));
		for (const path of aside.keys()) sifted.retouched.add(join(root, path));
		return {
			trace: sifted,
			warm: [...warm].sort()
		};
	}
	function end(hasFailed, written) {
		const missed = hasFailed ? [...aside.keys()] : [...changed];
		try {
			for (const [path, bringBack] of aside) bringBack(changed.has(path) && written !== void 0 && !written.has(join(root, path)));
		} finally {
			aside.clear();
			for (const lock of locks.splice(0)) lock.release();
		}
		if (missed.length > 0) emit({
			type: "note",
			text: `Ran without ${some(missed)}, as in a clone, and put that back. If the program needs it, name it with -i.`
		});
		if (!known && caches.size + files.size === 0) return;
		const left = [...files].filter(([path]) => kindOf(path) === "file");
		writeLeftovers(root, keyOf(method), {
			caches: [...caches],
			files: left,
			folders: [...folders].filter(kindOf)
		});
	}
	return {
		begin,
		sift,
		end
	};
}

// src/core/execute/expected.ts
/** It looks for a program in the working folder too, and adds the ending itself. */
const IS_WINDOWS = process.platform === "win32";
const ENDINGS$1 = IS_WINDOWS ? [
	"",
	".cmd",
	".bat",
	".exe"
] : [""];
function expectedOf({ root, tree }, { plan, method }, { before, isTyped }) {
	const { argv, cwd } = plan.program ?? {
		argv: [],
		cwd: "."
	};
	const findsWrites = findsOutputs(plan);
	const named = namedOutputs(plan);
	const globs = plan.outputs.filter(({ kind }) => kind === "glob");
	const patterns = globs.map(patternOf);
	const isMatched = (path) => patterns.some(({ matches }) => matches(path));
	const isNamed = (path) => named.some((output) => isWithin(output.path, path));
	const folderAbove = (path) => named.find((output) => output.path !== path && isWithin(output.path, path))?.path;
	const mayBeOutput = (path) => findsWrites && !isNamed(path) && (globs.length === 0 || isMatched(path));
	const old = (before && (before.command === method.command || !isTyped) ? before.outputs.filter(isTraced) : []).flatMap((pin) => filesNamed(tree, pin)).filter(mayBeOutput).map(file);
	const typed = /* @__PURE__ */ new Set();
	for (const word of argv.slice(1)) for (const each of [word, ...word.split(/[\s=<>|;&()'"]+/)]) typed.add(each);
	if (argv[0] !== void 0 && (IS_WINDOWS || argv[0].includes("/"))) typed.add(argv[0]);
	const words = /* @__PURE__ */ new Set();
	for (const word of typed) for (const ending of ENDINGS$1) words.add(resolve(root, cwd, word + ending));
	return {
		before,
		words,
		named,
		globs,
		old,
		isNamed,
		isMatched,
		folderAbove,
		mayBeOutput
	};
}

// src/core/execute/found.ts
/** The outputs that nobody named, of a program that has ended well. It warns of all else that was written. */
function foundOutputs({ project, emit }, { plan, method }, { before, named, globs, old, isNamed, mayBeOutput }, trace, { isTyped, isTaken }) {
	const isFile = (path) => project.tree.kind(path) === "file";
	const warn = (message, fix) => emit({
		type: "warning",
		error: new StenoError("Other writes", message, fix)
	});
	const doubtful = [...trace.disputed].filter(isFile).sort();
	for (const path of doubtful) {
		trace.written.delete(path);
		if (!mayBeOutput(path) && !trace.read.has(path)) trace.disputed.delete(path);
	}
	if (doubtful.length > 0) warn(`${some(doubtful)} changed while ${method.command} ran, and times do not tell who did that.`, "steno leaves them as they are. If the program writes them, name them with -o.");
	const written = [...trace.written].filter(isFile).sort();
	const kept = old.map(({ path }) => path).filter(isFile);
	const found = /* @__PURE__ */ new Set([...kept, ...written.filter((path) => mayBeOutput(path) && !isTaken?.(path))]);
	const isBehindNamed = (path) => named.some((each) => isWithin(linkTarget(project, each.path) ?? each.path, path));
	const others = written.filter((path) => !found.has(path) && !isNamed(path) && !isBehindNamed(path) && !before?.litter?.includes(path));
	if (others.length > 0) warn(`${some(others)}, by ${method.command}`, "steno does not follow them. Name them with -o, or list them under \"ignore\" in .steno/config.json.");
	if (!findsOutputs(plan) || found.size > 0 || named.length > 0 && !isTyped) return [...found];
	for (const path of trace.unreachable) locate(project, path);
	const argv = plan.program?.argv ?? [];
	const where = globs.length > 0 ? `that matches ${globs.map(label).join(", ")}` : "in the project";
	const fix = `${project.plugins.toolchains.adviceOn(argv) ?? "If it leaves a file that is up to date alone, name that with -o, and steno has it made afresh."}\nTo keep what it prints, give a shell line: steno run 'COMMAND > FILE'`;
	throw new StenoError("Nothing written", `${plan.describe ?? argv.join(" ")} wrote no file ${where}.`, fix);
}

// src/core/execute/left-alone.ts
/**
* The files among a program's outputs that it looked at and did not write, if it is one that looks before it writes.
* Each is either right already, or a person's. With no outputs given, they are those that call themselves generated.
*/
function leftAlone({ root, tree, plugins }, { inputs, outputs }, { isMatched, folderAbove }, { read, checked, missed, written }) {
	const isFile = (path) => lstat(join(root, path))?.isFile() ?? false;
	const isMarked = (path) => !tree.ignored(path) && plugins.toolchains.isGenerated(join(root, path));
	const isAmongOutputs = (path) => (outputs.length === 0 || isMatched(path) || folderAbove(path) !== void 0) && !inputs.some((input) => patternOf(input).matches(path)) && isFile(path);
	const made = [...written].filter((path) => isAmongOutputs(path) && (outputs.length > 0 || !tree.ignored(path)));
	if (!made.every((path) => read.has(path) || checked.has(path) || missed.has(path))) return [];
	const unwritten = [.../* @__PURE__ */ new Set([...read.keys(), ...checked])].filter((path) => !written.has(path)).sort();
	if (outputs.length > 0) return unwritten.filter(isAmongOutputs);
	const kindOf = (path) => `${parentOf(path)} ${endingOf(path)}`;
	const kinds = new Set(made.map(kindOf));
	const marked = unwritten.filter((path) => isAmongOutputs(path) && isMarked(path));
	return made.length === 0 || marked.some((path) => kinds.has(kindOf(path))) ? marked : [];
}
/**
* Finds the outputs that a first run left alone since they were right, and has them made afresh. They are those that
* it writes byte for byte when it is tried without them. `attempt` runs it again.
*/
async function adoptLeftAlone({ project, emit, signal }, transaction, { plan, expected, trace }, attempt) {
	const { tree } = project;
	const unwritten = leftAlone(project, plan, expected, trace);
	const others = unwritten.length > 0 ? (await project.steps()).filter((step) => step.file !== expected.before?.file) : [];
	const made = new Set(others.flatMap(({ outputs }) => outputs.flatMap(pathsIn)));
	const paths = unwritten.filter((path) => !isWithinAny(made, path));
	if (paths.length === 0) return;
	rewind(project, transaction, trace);
	emit({
		type: "note",
		text: `It left ${some(paths)} alone. Trying it without, to see which of them it makes.`
	});
	const aside = paths.map((path) => ({
		path,
		was: tree.digest(path),
		bringBack: transaction.setAside(path, false)
	}));
	const trial = (await attempt([])).trace;
	if (signal.aborted) return;
	const own = aside.filter(({ path, was }) => trial.written.has(path) && tree.digest(path) === was);
	for (const { path, bringBack } of aside) bringBack(!trial.written.has(path));
	rewind(project, transaction, trial);
	for (const { path } of own) transaction.remove(path);
	for (const { path } of (await attempt(paths)).hasEndedWell ? own : []) {
		const original = !tree.kind(path) && transaction.originalOf(path);
		if (original) transaction.copyIn(path, original);
	}
}

// src/core/trace/tracer.ts
var tracer_exports = /* @__PURE__ */ __exportAll({
	chooseTracer: () => chooseTracer,
	firstTracer: () => firstTracer
});
/** The first of these tracers that works here. `passedOver` says why none before them is tried. */
async function chooseTracer(root, tracers, env, { isLaunched = false, passedOver = [] } = {}) {
	const reasons = [...passedOver];
	for (const tracer of tracers.filter(({ worksOnWorkers }) => worksOnWorkers || !isLaunched)) {
		const found = await tracer.probe(privateFolder(root, "work"), env, isLaunched);
		if (typeof found === "function") return {
			tracer,
			observe: found,
			...reasons.length > 0 && { caveat: `${reasons.join(", and ")}, so ${tracer.limit}` }
		};
		if (!found.isUsual || env.STENO_TRACE) reasons.push(found.refusal);
	}
	throw new Error("The last tracer must work everywhere.");
}
/** The strongest tracer that works here, from the one that `STENO_TRACE` asks for. The table has the strongest first. */
function firstTracer(root, tracers, env, isLaunched) {
	const at = env.STENO_TRACE ? tracers.findIndex(({ name }) => name === env.STENO_TRACE) : 0;
	const asked = tracers[at];
	if (!asked) throw notUnderstood("Invalid value", `STENO_TRACE=${env.STENO_TRACE}`, `It takes: ${tracers.map(({ name }) => name).join(", ")}`);
	const isBlind = asked.seen === UNWATCHED || isLaunched && !asked.worksOnWorkers;
	return chooseTracer(root, tracers.slice(at), env, {
		isLaunched,
		passedOver: isBlind ? [`STENO_TRACE is ${asked.name}`] : []
	});
}
/** A time that no earlier change on this disk has, and that no later one is before. `clock` is a file of our own there. */
async function diskTime(clock) {
	const touch = () => {
		fs.utimesSync(clock, Date.now() / 1e3, Date.now() / 1e3);
		return fs.statSync(clock).ctimeMs;
	};
	const first = touch();
	let now = touch();
	for (let tries = 0; now === first && first % 1e3 !== 0 && tries < 20; tries++, now = touch()) await pause(1);
	return now;
}

// src/core/execute/traced.ts
/** Runs a program under a tracer. Should the tracer be what made it fail, it is run again under the next. */
async function traced(host, tracing, subject, start) {
	const { root, project, env, signal } = host;
	const { tracer } = tracing;
	const { isLaunched, findsWrites, argv } = subject;
	if (tracer.seen === UNWATCHED && !findsWrites) return {
		...tracing,
		exit: await start(argv),
		trace: emptyTrace(),
		since: 1e400
	};
	const observer = await tracing.observe(subject);
	let ended;
	try {
		const since = await diskTime(subject.clock);
		ended = {
			since,
			exit: await start(observer.argv)
		};
		const trace = await observer.finish(ended.exit.code === 0, since);
		if (trace || signal.aborted) return {
			...tracing,
			...ended,
			trace: trace ?? emptyTrace()
		};
	} finally {
		observer.release?.();
	}
	const all = await project.plugins.tracers();
	const why = isLaunched ? `The worker has no ${tracer.name} that it may use` : `${argv[0]} does not run under ${tracer.name}`;
	const next = await chooseTracer(root, all.slice(all.indexOf(tracer) + 1), env, {
		isLaunched,
		passedOver: [why]
	});
	return isLaunched && (ended.exit.code !== 0 || !findsWrites) ? {
		...next,
		...ended,
		trace: emptyTrace()
	} : traced(host, next, subject, start);
}

// src/core/execute/watch.ts
/** The inputs of a step that are not what its last run read. */
function changedInputs(tree, before, ending) {
	return (before?.inputs ?? []).flatMap((input) => {
		const was = new Map(filesIn(input));
		return (was.size > 0 ? [...was.keys()] : filesNamed(tree, input)).filter((path) => path.endsWith(ending)).filter((path) => canReach(tree, path) && !isSame(tree.digest(path), was.get(path)));
	});
}
/** Sets up watching the program of a job. */
function watch(host, job, transaction, options) {
	const { root, project, env, signal } = host;
	const { plan, method } = job;
	const { toolchains } = project.plugins;
	const { tree } = project;
	const { before, isTyped, launcher = [], during = (program) => program() } = options;
	const { argv, cwd } = plan.program ?? {
		argv: [],
		cwd: "."
	};
	const isLaunched = launcher.length > 0;
	const findsWrites = findsOutputs(plan);
	const expected = expectedOf(project, job, options);
	const { named, words, old, folderAbove, mayBeOutput } = expected;
	const lost = [];
	let watched;
	const links = /* @__PURE__ */ new Set();
	/** Files that were set aside to see whether it makes them. */
	const tried = /* @__PURE__ */ new Set();
	let cover;
	/** A server may write a program's files for it, so this holds only in a folder where the program was seen to write. */
	function isOthers(path) {
		const { tracer, trace } = watched;
		if (tried.has(path) && !trace.written.has(path)) return true;
		const folder = folderAbove(path);
		if (folder === void 0 || !tracer.followsProcesses || isLaunched || trace.written.has(path)) return false;
		return !tree.litter(path) && !isStatePath(path) && !project.installed()(join(root, path)) && writtenIn().has(folder) && !trace.blind.has("server") && !trace.blind.has("network");
	}
	const writtenIn = once(() => {
		const folders = /* @__PURE__ */ new Set();
		for (const path of watched.trace.written) for (let at = parentOf(path); !folders.has(at); at = parentOf(at)) folders.add(at);
		return folders;
	});
	const cold = coldRuns(host, job, transaction, expected);
	/** Runs the program once, without the caches that it is known to have. Returns those that it found warm all the same. */
	async function runCold(tracing, subject, start) {
		let hasFailed = false;
		let allWritten;
		try {
			await cold.begin();
			const { trace: whole, ...ended } = await traced(host, tracing, subject, (given) => during(() => start([...launcher, ...given])));
			hasFailed = ended.exit.code !== 0 && !host.signal.aborted;
			if (ended.tracer.followsProcesses) allWritten = whole.written;
			if (isLaunched && ended.exit.code === 0) {
				const written = [...named.map(({ path }) => join(root, path)), ...whole.written];
				await awaitFiles(host, written.filter((path) => path.startsWith(root) && !isRemoved(whole, path)));
			}
			if ([...whole.written].some((path) => RULE_FILE.test(path))) tree.reopen();
			const isEmpty = ended.tracer.seen === UNWATCHED && !subject.findsWrites;
			if (!isEmpty) toolchains.interpret(whole, argv);
			const { trace, warm } = await cold.sift(whole, ended.since);
			const place = {
				root,
				tree,
				repository: project.versions.top()
			};
			watched = {
				...ended,
				trace: isEmpty ? trace : inProject(place, trace, words, project.installed())
			};
			if (!watched.tracer.followsProcesses && !isEmpty) attribute(project, watched.trace, expected, transaction.holds);
			transaction.spare(isOthers);
			return warm;
		} finally {
			cold.end(hasFailed, allWritten);
		}
	}
	const hasEndedWell = () => watched.exit.code === 0 && !host.signal.aborted;
	/** What it is declared to use, or used last time. */
	const likely = () => [
		...plan.inputs,
		...plan.outputs,
		...before?.inputs ?? [],
		...before?.outputs ?? []
	].flatMap(pathsIn);
	async function run(start) {
		toolchains.prepare(project, (ending) => changedInputs(tree, before, ending));
		for (const { path } of expectedOutputs(before?.standing)) tree.kind(path) === "file" ? transaction.preserve(path) : transaction.makeFolder(parentOf(path));
		const tracing = await (method.trace === false ? project.untraced() : project.tracing(isLaunched));
		const seeksWrites = findsWrites || options.isTrial === true;
		if (isTyped && findsWrites) project.net.close();
		cover = project.net.cover(ignoredBeside(project, before));
		let isSeen = false;
		const keepSaves = tracing.tracer.followsProcesses ? followSaves(project) : void 0;
		try {
			transaction.cover(cover.snapshot.name);
			const subject = {
				site: project,
				tree,
				argv,
				cwd: resolve(root, cwd),
				env,
				signal,
				words,
				isLaunched,
				findsWrites: seeksWrites,
				clock: transaction.journal,
				likely: () => likely().map((path) => join(root, path))
			};
			const counts = (path) => mayBeOutput(path) || options.isTrial === true && !tree.ignored(path);
			const attempt = async () => {
				for (;;) {
					const warm = await runCold(tracing, subject, start);
					isSeen = watched.tracer.followsProcesses;
					lost.push(...adoptWrites(project, transaction, cover, watched.trace, watched.since, counts));
					if (warm.length === 0 || !hasEndedWell()) return;
					const text = `It used the cache ${some(warm)}, which hides what it reads. Running it again without that.`;
					host.emit({
						type: "note",
						text
					});
					rewind(project, transaction, watched.trace);
				}
			};
			await attempt();
			if (isTyped && isSeen && before?.command !== method.command && hasEndedWell()) await adoptLeftAlone(host, transaction, {
				plan,
				expected,
				trace: watched.trace
			}, async (paths) => {
				for (const path of paths) tried.add(path);
				await attempt();
				return {
					trace: watched.trace,
					hasEndedWell: hasEndedWell()
				};
			});
			if (watched.caveat && (isTyped || watched.tracer !== tracing.tracer)) host.emit({
				type: "note",
				text: watched.caveat
			});
		} finally {
			const wasThere = once(() => new Set(transaction.asides().flatMap(({ path, saved, inPlace }) => saved && inPlace ? path : [])));
			const said = keepSaves?.((path) => isSeen && (watched.trace.cleared.has(path) || watched.trace.written.has(path) && wasThere().has(path)));
			if (said) host.emit({
				type: "note",
				text: said
			});
			cover.release(isSeen ? void 0 : (text) => host.emit({
				type: "note",
				text
			}));
		}
		const notKept = lost.filter((path) => watched.exit.code !== 0 || !tree.ignored(path));
		if (notKept.length > 0) host.emit({
			type: "warning",
			error: new StenoError("Not kept", `the old content of ${some(notKept)}.`, "steno copies uncommitted files of up to 16 MB that git does not ignore. Commit what must not be lost.")
		});
		const wanted = isTyped && watched.exit.code !== 0 && named.find(({ path }) => watched.trace.missed.has(path));
		if (wanted && transaction.originalOf(wanted.path)) {
			const text = `It looked for ${wanted.path}, which was taken away as an output. If it changes that in place, name it with -i as well.`;
			host.emit({
				type: "note",
				text
			});
		}
		const reads = once(() => [...watched.trace.read.keys(), ...[...plan.inputs, ...before?.inputs ?? []].flatMap(pathsIn)].filter((path) => canReach(tree, path)));
		for (const path of watched.exit.code === 0 ? keepLinks(project, transaction, before, reads) : []) links.add(path);
		options.onTraced?.(watched.tracer.followsProcesses ? watched.trace : void 0);
		return watched.exit;
	}
	/** By times, a file that a person saved into an output folder passed for the step's, and is gone if the step did not write it. */
	function isOwn(path) {
		const own = olds().get(path);
		const isWeak = own?.kind === "folder" && !watched.tracer.followsProcesses;
		return own ? !isWeak || pathsIn(own).every((each) => tree.kind(each)) : !isTyped;
	}
	const olds = once(() => new Map(before?.outputs.flatMap((output) => [output.path, ...pathsIn(output)].map((path) => [path, path === output.path ? output : file(path)]))));
	return {
		old,
		lost,
		links,
		words,
		run,
		finish: () => ({
			...watched,
			found: foundOutputs(host, job, expected, watched.trace, options)
		}),
		isOthers,
		onlyCopies: (outputs) => onlyCopies(project, transaction, cover, outputs, isOwn)
	};
}

// src/core/store/set-aside.ts
/**
* Moves what was set aside back among what a program has written in its place. Where both have a file, the old one
* stays aside, unless `displace` is given to take the new one away. A link is a person's doing, and always goes back.
*/
function bringBack(aside, absolute, displace) {
	const [old, now] = [lstat(aside), lstat(absolute)];
	if (!old) return;
	if (old.isDirectory() && now?.isDirectory()) for (const name of fs.readdirSync(aside)) bringBack(join(aside, name), join(absolute, name), displace);
	else if (!now || displace || !old.isFile()) {
		if (now) (displace ?? discard)(absolute);
		move(aside, absolute);
	}
}
/** Drops each displaced version that is what now stands in its place, and returns a sentence that names the others. */
function settleDisplaced(root, entries) {
	const kept = entries.flatMap((entry) => {
		const backup = "displaced" in entry && `.steno/backups/${basename(entry.displaced)}/${entry.path}`;
		if (!backup || !isSafePath(backup) || !isSafePath(entry.path) || !lstat(join(root, backup))) return [];
		if (!isCopy(join(root, backup), join(root, entry.path))) return entry;
		discard(join(root, backup));
		removeEmptyFolders(root, parentOf(backup), ".steno/backups");
		return [];
	});
	const folders = new Set(kept.map(({ displaced }) => `.steno/backups/${displaced}/`));
	const paths = some([...new Set(kept.map(({ path }) => path))]);
	return kept.length > 0 ? `Another version of ${paths} is in ${[...folders].join(" and ")}.` : void 0;
}

// src/core/store/rollback.ts
/** The journal of an earlier release does not say. */
const beginningOf = (entries) => entries.find((entry) => "began" in entry)?.began;
/** Gives the test of whether a path has been changed by someone else, since the program or steno left it. */
function laterChanges({ root, tree, versions }, entries, killedAt = 1e400) {
	const left = new Map(entries.flatMap((entry) => "left" in entry ? entry.left : []));
	const seen = new Set(entries.flatMap((entry) => "seen" in entry ? entry.seen : []));
	const began = beginningOf(entries) ?? killedAt;
	const [activity, status] = [once(versions.activity), once(() => versions.status() ?? false)];
	const isCommitted = (path) => {
		const now = status();
		const overlaps = (other) => isWithin(path, other) || isWithin(other.replace(/\/$/, ""), path);
		return now !== false && !tree.ignored(path) && !now.changed.some(overlaps);
	};
	return ({ path, inPlace }) => {
		if (left.has(path)) return left.get(path) !== stateAt(root, path);
		const stats = lstat(join(root, path));
		if ((stats ? activity().touched : activity().moved) >= began && isCommitted(path)) return true;
		if (killedAt === 1e400) return false;
		let nearest = path;
		while (!lstat(join(root, nearest))) nearest = parentOf(nearest);
		const isLater = (lstat(join(root, nearest))?.ctimeMs ?? 0) > killedAt;
		return inPlace ? isLater : !stats && seen.has(path);
	};
}
/**
* Takes a journal's changes back, by the one rule on lost work: a file goes back only while nobody else has changed
* it, and whichever of its two versions does not stay in place goes to the backups. Returns sentences that say where.
*/
function rollBack(project, entries, circumstances) {
	const { root, store } = project;
	const { why, isOwnWork, killedAt, isOthers } = circumstances;
	const name = `${why}-${Date.now()}`;
	const isLater = isOwnWork ? () => false : laterChanges(project, entries, killedAt);
	const began = beginningOf(entries) ?? 1e400;
	const handled = new Set(entries.flatMap((entry) => "saved" in entry ? entry.path : []));
	const [staying, said] = [[], []];
	let [hasWritten, hasEarlier] = [false, false];
	/** The parent is what is checked: the path itself may now be a link that a failed program left. */
	const placeOf = (path) => join(locate(project, parentOf(path)), basename(path));
	function clear(absolute, path) {
		hasWritten ||= !isOwnWork;
		isOwnWork ? discard(absolute) : backUp(root, absolute, name, path);
	}
	function putBack(entry) {
		const { path, saved } = entry;
		const absolute = placeOf(path);
		const [aside, stats] = [saved && asideOf(root, saved), lstat(absolute)];
		if (aside ? !lstat(aside) : !stats) return;
		if (aside && entry.inPlace && (entry.mayGrow ? hasGrownFrom : isCopy)(aside, absolute)) discard(aside);
		else if (isLater(entry) && !(aside && isCopy(aside, absolute))) {
			staying.push(path);
			if (aside) hasEarlier = Boolean(backUp(root, aside, name, path));
		} else if (aside && entry.inPlace && stats?.isFile() && stats.nlink > 1 && stats.mtimeMs >= began && lstat(aside)?.isFile()) {
			const scratch = asideOf(root, scratchName());
			copy(absolute, scratch);
			clear(scratch, path);
			overwrite(aside, absolute);
			discard(aside);
		} else {
			if (stats) aside && isCopy(aside, absolute) ? discard(absolute) : clear(absolute, path);
			if (aside) move(aside, absolute);
		}
	}
	for (const entry of entries.toReversed()) {
		if (!("path" in entry) || "displaced" in entry || !isSafePath(entry.path)) continue;
		if ("saved" in entry) putBack(entry);
		else if ("setAside" in entry && lstat(asideOf(root, entry.setAside))?.isFile()) putBack({
			path: entry.path,
			saved: entry.setAside
		});
		else if ("setAside" in entry) {
			const displace = (absolute) => killedAt === void 0 && entry.isReplaceable ? discard(absolute) : clear(absolute, between(root, absolute));
			bringBack(asideOf(root, entry.setAside), placeOf(entry.path), displace);
		} else if ("made" in entry) removeEmptyFolders(root, entry.path, parentOf(entry.made));
		else if ("had" in entry) {
			const had = new Set(entry.had);
			for (const path of filesBeneath(root, entry.path)) if (!had.has(path) && !isOthers?.(path) && !handled.has(path)) putBack({
				path,
				saved: null
			});
		} else if ("from" in entry) {
			const [from, to] = [placeOf(entry.path), placeOf(entry.from)];
			if (isSafePath(entry.from) && lstat(from) && !lstat(to) && !isLater({
				path: entry.path,
				saved: null
			})) move(from, to);
		} else {
			const snapshot = readSnapshot(project, entry.snapshot);
			if (!snapshot) continue;
			withChanges(project, snapshot, (changes) => {
				for (const [path, original] of changes) {
					if (original.is === "unknown" || handled.has(path)) continue;
					const saved = "put" in original ? scratchName() : null;
					if (saved && "put" in original) original.put(asideOf(root, saved));
					putBack({
						path,
						saved,
						inPlace: true
					});
					if (!saved) removeEmptyFolders(root, parentOf(path));
				}
			});
			discard(store.listingOf(snapshot.name));
		}
	}
	for (const entry of killedAt === void 0 ? [] : entries) {
		const snapshot = "covered" in entry && readSnapshot(project, entry.covered);
		const isHandled = (path) => isWithinAny(handled, path.replace(/\/$/, "")) || isStatePath(path);
		const rescued = snapshot && rescue(project, snapshot, name, isHandled, project.versions.status()?.changed);
		if (rescued) said.push(rescued);
		if (snapshot) discard(store.listingOf(snapshot.name));
	}
	const where = `.steno/backups/${name}/`;
	if (staying.length > 0) said.push(`Left ${some(staying)}, which changed since.${hasEarlier ? ` What was there before is in ${where}.` : ""}`);
	if (hasWritten) said.push(`What it had written is in ${where}.`);
	const displaced = settleDisplaced(root, entries);
	if (displaced) said.push(displaced);
	return said.map((sentence) => ` ${sentence}`).join("");
}

// src/core/store/recovery.ts
var recovery_exports = /* @__PURE__ */ __exportAll({ recover: () => recover });
/** How long a program is given that was started too late to be noted in the journal, or that was just told to end. */
const SETTLING_MS = 250;
async function takeBack({ project, emit }, journal, touchedMs) {
	const { root } = project;
	const [, mark, ...lines] = journal.split("\n");
	if (mark !== markOf(privateFolder(root, "work"))) return;
	const entries = lines.slice(0, -1).map((line) => JSON.parse(line));
	const last = entries.at(-1);
	if (last && "committed" in last) return void keepBackups(root, entries, last.committed);
	for (const entry of entries) {
		const pid = "running" in entry ? Number(entry.running.split("-")[1]) : 0;
		if (!("running" in entry) || processNamed(pid) !== entry.running) continue;
		signalGroup(pid, "SIGTERM");
		for (let waited = 0; waited < 1e3 && processNamed(pid) === entry.running; waited += 10) await pause(10);
		signalGroup(pid, "SIGKILL");
	}
	await pause(Math.min(SETTLING_MS, Math.max(20, touchedMs + SETTLING_MS - Date.now())));
	const said = rollBack(project, entries, {
		why: "interrupted",
		killedAt: touchedMs + 2 * PULSE_MS
	});
	project.recordsChanged();
	emit({
		type: "note",
		text: `Put back the files of a command that was killed.${said}`
	});
}
/** Finishes after processes that were killed: their changes are taken back, and their scratch files removed. */
async function recover(context) {
	const list = () => ifPresent(() => fs.readdirSync(join(context.project.root, ".steno/work"))) ?? [];
	const names = list().filter((name) => name !== ".gitignore");
	if (names.length === 0) return;
	const work = privateFolder(context.project.root, "work");
	const orphans = names.filter((name) => {
		const owner = /^(\w*-\d+-\w+)\.\d+(?:\.index)?$/.exec(name)?.[1];
		return owner !== void 0 && !isAlive(owner, Date.now());
	});
	for (const name of list().filter((each) => each.endsWith(".journal"))) await breakIfAbandoned(join(work, name), (...found) => takeBack(context, ...found));
	for (const name of orphans) discard(join(work, name));
}

// src/core/store/step-lock.ts
/** A program's environment names the journal of its step, so that steno knows when a step calls it. */
const STEP_VARIABLE = "STENO_STEP";
const calledFromStep = () => new StenoError("Called from a step", "steno is running this program as a step, and a step cannot make or change other steps.", "Record each command as a step of its own: steno finds their order. Commands that only read, such as stale, work here.");
/** Takes the lock of a subject. `isIdle` is for one that will not be written to, which then holds no open file. */
async function lockOf(context, subject, isIdle = false) {
	const { folder, mark } = context.project.work();
	const [inProject, callers = ""] = context.env[STEP_VARIABLE]?.split(" ") ?? [];
	if (inProject === mark && isHeldByAnother(join(folder, basename(callers)))) throw calledFromStep();
	const journal = journalName(subject);
	const lock = await acquire(join(folder, journal), {
		signal: context.signal,
		isIdle,
		onAbandoned: (...found) => takeBack(context, ...found),
		onWait(pid) {
			if (isAncestor(Number(pid))) throw calledFromStep();
			context.emit({
				type: "note",
				text: `Waiting for process ${pid}, which is making ${subject}.`
			});
		}
	});
	return Object.assign(lock, {
		work: folder,
		mark,
		journal
	});
}

// src/core/execute/work.ts
/** The means by which an action changes files and starts programs. */
function workFor(context, open, { clear, watcher, isShown, isLaunched }) {
	const { project, root, signal } = context;
	const effects = {
		written: /* @__PURE__ */ new Set(),
		lost: []
	};
	function transaction(path) {
		if (!open) throw new Error("An action that only reads tried to change a file.");
		if (path !== void 0) {
			checkWritable(project, path);
			effects.written.add(path);
		}
		return open;
	}
	return {
		work: {
			write: (path, content) => transaction(path).write(path, content),
			remove: (path) => transaction(path).remove(path),
			guard(snapshot) {
				const settle = transaction().guard(snapshot);
				return () => {
					const { changed, lost } = settle();
					for (const path of changed) effects.written.add(path);
					effects.lost = lost;
					return changed;
				};
			},
			async spawn(argv, { cwd = ".", env, show, signal: own, ...rest } = {}) {
				context.catchInterrupts?.();
				if (clear) effects.checkWritten ??= clear(transaction());
				if (cwd !== "." && project.tree.kind(cwd) !== "folder") throw new StenoError("Folder not found", cwd, "The command ran there. Make the folder again.");
				const all = {
					...context.env,
					...env
				};
				if (watcher) Object.assign(all, project.plugins.toolchains.bypass(all), open && { [STEP_VARIABLE]: open.variable });
				const start = (words) => runProgram(words, {
					...rest,
					logs: project.logs,
					cwd: cwd === "." ? root : locate(project, cwd),
					env: all,
					signal: own ? AbortSignal.any([signal, own]) : signal,
					...isLaunched && { graceMs: 3e4 },
					streams: watcher && isShown ? context.streams : void 0,
					onLog: !show ? void 0 : isShown ? (text) => context.emit({
						type: "output",
						text
					}) : context.onLog,
					children: watcher && open && {
						variable: `${STEP_VARIABLE}=${open.variable}`,
						pathOf(absolute) {
							const path = between(root, absolute);
							return isSafePath(path) && !isStatePath(path) && !project.tree.litter(path) ? path : void 0;
						},
						say: (text) => context.emit({
							type: "note",
							text
						})
					},
					onStart: (pid) => open?.started(pid)
				});
				const exit = await (watcher ? watcher.run(start) : start(argv));
				if (signal.aborted) throw interrupted();
				if (isShown) project.tree.reopen();
				return exit;
			}
		},
		effects
	};
}

// src/core/execute/execute.ts
/** A checkout with other line ends has the same content, and must not make the record differ. */
function asBefore(facts, old = []) {
	const olds = new Map(old.filter(isPin).map((pin) => [label(pin), pin]));
	const shapeOf = (pin) => JSON.stringify([
		withLf(pin.digest),
		pin.kind,
		pin.target,
		pin.traced,
		pin.kind !== "file" && [
			pin.folder,
			pin.fold,
			pin.count
		]
	]);
	return facts.map((fact) => {
		const was = isPin(fact) ? olds.get(label(fact)) : void 0;
		return was && isPin(fact) && withLf(was.digest) === withLf(fact.digest) && shapeOf(was) === shapeOf(fact) && (was.kind === "file" || was.files) ? was : fact;
	});
}
/** A pointer has the hash of the file that it stands for, so what was made from its text would pass for fresh. */
async function refusePointers({ tree }, facts) {
	for (const [path] of facts.filter(isPin).flatMap(filesIn)) {
		const bytes = mayBeLfsPointer(tree.stat(path)?.size ?? 0) ? await tree.read(path) : void 0;
		if (bytes && isLfsPointer(bytes)) throw notFetched(path);
	}
}
async function pinDeclared(project, plan, before) {
	const without = [...namedOutputs(plan), ...before?.outputs.filter(isTraced) ?? []];
	const pins = [];
	for (const source of plan.effect === "derive" ? uniqueSources(plan.inputs) : []) pins.push(await pinInput(project, sourceOf(source), without));
	return pins;
}
async function pinOutputs(project, plan, found, folders) {
	const pins = [];
	for (const source of plan.effect === "derive" ? namedOutputs(plan) : []) {
		const { folder, others = [] } = folders?.get(source.path) ?? {};
		const as = (kind = source.kind) => pinOf(project, {
			...sourceOf(source),
			kind
		}, others.map(file));
		const pin = source.kind === "file" && await as() || await as(project.tree.kind(source.path));
		if (!pin) throw notWritten(label(source));
		pins.push(folder && pin.kind !== "file" ? {
			...pin,
			folder
		} : pin);
	}
	for (const path of found) {
		const pin = await pinOf(project, file(path));
		if (!pin) throw notWritten(path);
		pins.push({
			...pin,
			traced: true
		});
	}
	return pins;
}
/** The declared inputs that changed while the job ran. What it wrote into one is no change, and that one is pinned again. */
async function settle$1(project, plan, inputs, outputs) {
	const unsettled = [];
	const found = new Set(outputs.filter(isTraced).map(({ path }) => path));
	for (const [index, pin] of inputs.entries()) {
		if (isInPlace(outputs, pin) || isUntouched(project.tree, pin)) continue;
		const isOwn = ({ path }) => pin.kind === "file" ? plan.program !== void 0 && outputs.some((each) => each.part !== void 0 && each.path === path) : found.has(path);
		const changes = await differences(project, pin, outputs);
		if (!changes.every(isOwn)) unsettled.push(label(pin));
		else if (changes.length > 0) inputs[index] = {
			...pin,
			...await pinOf(project, pin, outputs)
		};
	}
	return unsettled;
}
/** Runs a job, and pins what it read and wrote. */
async function perform(host, job, open, pinned, options) {
	const { project } = host;
	const { method } = job;
	const { before, isTyped, launcher } = options;
	if (method.kind !== "link") await refusePointers(project, pinned);
	const watcher = job.plan.program && open && watch(host, job, open, options);
	const reads = [...job.plan.inputs, ...watcher?.old.length ? before?.inputs.filter(isTraced) ?? [] : []];
	const clear = (transaction) => clearOutputs(host, [...namedOutputs(job.plan), ...watcher?.old ?? []], reads, transaction, before, (path) => watcher?.isOthers(path) ?? false);
	const isCleared = job.plan.effect === "derive" && !isHandWritten(method);
	const { work, effects } = workFor(host, open, {
		watcher,
		isShown: isTyped,
		isLaunched: launcher !== void 0,
		...isCleared && { clear }
	});
	const began = Date.now();
	const done = await job.plan.run(work);
	if (method.kind === "builtin") await new Promise(setImmediate);
	if (host.signal.aborted) throw interrupted();
	const plan = {
		...job.plan,
		...done.found
	};
	const declared = done.found ? await pinDeclared(project, plan, before) : pinned;
	await plan.annotate?.(declared);
	const folders = effects.checkWritten?.();
	const watched = watcher?.finish();
	if (watched && open) {
		const made = [...namedOutputs(plan), ...watched.found.map(file)].flatMap((output) => filesOf(project.tree, output));
		const inputs = () => [...declared.flatMap(pathsIn), ...watched.trace.read.keys()].filter((path) => canReach(project.tree, path));
		const same = await keepOldTimes(project, open, {
			outputs: made,
			inputs,
			began
		});
		const text = `Only the time of the run is new in ${some(same)}, so the old bytes stay. Delete a file to have it anew.`;
		if (same.length > 0 && isTyped) host.emit({
			type: "note",
			text
		});
	}
	const outputs = await pinOutputs(project, plan, watched?.found ?? [], folders);
	for (const pin of outputs) {
		const target = watcher?.links.has(pin.path) ? linkTarget(project, pin.path) : void 0;
		if (target !== void 0) pin.target = target;
	}
	const same = before && (before.command === method.command || !isTyped) ? before : void 0;
	const { facts = [], blind = [], unsettled = [], machine = [], ...how } = watched && watcher ? await observe(host, job, {
		...watched,
		words: watcher.words
	}, {
		declared,
		outputs,
		before: same,
		isLaunched: launcher !== void 0
	}) : {};
	await refusePointers(project, facts);
	unsettled.push(...await settle$1(project, plan, declared, outputs));
	const all = [...declared, ...facts];
	for (const kind of project.kinds.values()) all.push(...kind.implied?.(project.tree, all) ?? []);
	return {
		plan,
		done: watcher ? {
			...done,
			summary: `Made ${some(outputs.map(label))}`
		} : done,
		run: {
			facts: sortFacts(all),
			outputs,
			...how,
			...blind.length > 0 && { blind: blind.sort() },
			...unsettled.length > 0 && { unsettled }
		},
		machine,
		written: [...effects.written],
		lost: [...effects.lost, ...watcher?.lost ?? []],
		onlyCopies: await watcher?.onlyCopies(outputs) ?? [],
		replacedOthers: [...folders?.values() ?? []].some((use) => use.overwrote)
	};
}
/**
* Runs a job inside a transaction, for `run`, `refresh`, `replay` and `verify` alike. The caller commits the attempt,
* or discards it by rolling the transaction back. A job that only reads needs none.
*/
async function execute(host, job, open, options) {
	const { project } = host;
	const { method, recipe } = job;
	const { before, isTyped, reasons } = options;
	const mayBeEdited = reasons?.some(({ change }) => change === "edited");
	const old = runOf(before);
	const isUnsure = before !== void 0 && (mayBeEdited || old?.accepted || !knowsOutputs(before) || isHandWritten(before));
	if (isTyped || isUnsure) open?.protect();
	const confirm = await checkOverwrite(host, job, options);
	const declared = await pinDeclared(project, job.plan, before);
	let known = options.restore && before && open ? await restore(project, job, open, declared, before) : void 0;
	const restored = open && known && mayBeEdited && !options.force && known.run.outputs.map(({ path }) => path);
	if (restored && (await project.plugins.restamped(rewritten(project, open, restored), () => [])).length > 0) known = void 0;
	const made = known ? {
		plan: job.plan,
		done: { summary: known.summary },
		run: known.run,
		machine: known.machine,
		written: [],
		lost: [],
		replacedOthers: false,
		onlyCopies: []
	} : await perform(host, job, open, declared, options);
	const confirmed = await confirm();
	const { outputs, tools } = made.run;
	const { machine } = made;
	const short = await shorten(project, made.run, before?.file);
	if (!known && outputs.length > 0 && method.kind !== "link") project.results.keep({
		outputs: outputs.filter(({ part }) => part === void 0),
		summary: made.done.summary,
		tools,
		machine
	}, cacheKey(project, job, short));
	const run = {
		...short,
		recipe,
		executable: isHandWritten(method) ? void 0 : executableIn(project.tree, outputs, old?.executable),
		facts: asBefore(short.facts, old?.facts),
		outputs: asBefore(short.outputs, old?.outputs)
	};
	function commit(by, replaced, backups) {
		const [first] = outputs;
		if (!open || !first) return {
			step: void 0,
			backups: open?.commit(backups) ?? {}
		};
		const { file = freeRecordPath(host.root, label(first), method.command), rule, name } = replaced ?? {};
		const decided = rule && replaced && !isTyped ? replaced : stepWith(method, run.facts.filter(isPin), outputs, name);
		const step = recorded({
			...decided,
			file,
			runFiles: [],
			rule
		}, {
			is: "ran",
			run: {
				...run,
				by
			}
		});
		const written = project.write(open, step, replaced);
		project.machine.keep(written, machine);
		return {
			step: written,
			backups: open.commit(backups)
		};
	}
	const replacedOthers = made.replacedOthers || Boolean(isUnsure && confirmed.length === 0);
	return {
		...made,
		run,
		confirmed,
		replacedOthers,
		restored: known !== void 0,
		commit
	};
}

// src/core/execute/litter.ts
/** Whether an output of `owner` that another program wrote may become litter: nobody declares it, and nobody reads it. */
function mayBeLitter(steps, owner, path, trace) {
	return owner.kind === "run" && !owner.rule && owner.standing.is === "ran" && owner.outputs.some((output) => output.path === path && isTraced(output)) && !(trace?.read.has(path) && !trace.created.has(path)) && !steps.some(({ inputs }) => inputs.some((input) => input.path === path));
}
const withLitter = (old = [], more) => [.../* @__PURE__ */ new Set([...old, ...more])].sort();
/** Rewrites a step's record with these outputs as its litter, unless they are all that it has. */
async function disown({ project, root, emit }, transaction, owner, paths) {
	const step = await project.again(owner);
	if (step?.standing.is !== "ran") return;
	const { run } = step.standing;
	const isKept = (path) => !paths.includes(path);
	const outputs = unfolded(run.outputs).filter(({ path }) => isKept(path));
	if (outputs.length === 0) return;
	const short = await shorten(project, {
		...run,
		outputs,
		executable: run.executable?.filter(isKept)
	}, step.file);
	const litter = withLitter(step.litter, paths);
	const now = writeStep(root, transaction, recorded({
		...step,
		litter
	}, {
		is: "ran",
		run: short
	}), step);
	project.machine.keep(now, project.machine.of(step));
	emit({
		type: "note",
		text: `${describeStep(step)} writes ${some(paths)} too, so that is litter, and the output of neither.`
	});
}

// src/core/execute/places.ts
function placesFor(most, onFree) {
	const returning = [];
	let taken = 0;
	function take() {
		let isHeld = true;
		taken++;
		function leave() {
			if (!isHeld) return;
			isHeld = false;
			const heir = returning.shift();
			if (heir) heir();
			else if (--taken < most) onFree();
		}
		return {
			leave,
			async during(program) {
				if (!isHeld && taken < most) taken++;
				else if (!isHeld) await new Promise((resolve) => returning.push(resolve));
				isHeld = true;
				return program().finally(leave);
			}
		};
	}
	return {
		take,
		isFree: () => taken < most
	};
}

// src/core/store/transaction.ts
async function begin(context, subject) {
	const { project } = context;
	const { root, net } = project;
	const lock = await lockOf(context, subject);
	const { work, mark, journal } = lock;
	const entries = [];
	const paths = /* @__PURE__ */ new Map();
	const setAside = /* @__PURE__ */ new Set();
	/** The old files that have no other name. */
	const lone = /* @__PURE__ */ new Set();
	const displaced = /* @__PURE__ */ new Map();
	const startedAt = Date.now();
	let open = true;
	let isProtecting = false;
	/** A program was started, or may have been. */
	let hasRun = false;
	let isOthers;
	let guarded;
	let pulse;
	/** Records are written in one go, and a link among them is itself what is moved. */
	const records = once(() => locate(project, STEPS));
	function note(entry) {
		const added = entries.length === 0 ? [{ began: Date.now() - 10 }, entry] : [entry];
		lock.append(`${entries.length === 0 ? `${mark}\n` : ""}${added.map((each) => `${JSON.stringify(each)}\n`).join("")}`);
		entries.push(...added);
	}
	function hold(entry, changedAt) {
		note(entry);
		paths.set(entry.path, {
			...entry,
			changedAt
		});
		net.handled.set(entry.path, Date.now());
	}
	function startPulse() {
		hasRun = true;
		const seen = /* @__PURE__ */ new Set();
		const beat = () => {
			const back = [...paths.values()].slice(-200).flatMap((each) => each && !each.inPlace ? each.path : []).filter((path) => !seen.has(path) && lstat(join(root, path)) && seen.add(path));
			back.length > 0 ? note({ seen: back }) : lock.touch();
		};
		pulse ??= setInterval(() => quietly(beat), PULSE_MS).unref();
	}
	/** Saves what is at a path, the first time that the path is touched. */
	function save(path, how) {
		const isRecord = parentOf(path) === STEPS;
		const absolute = isRecord && isSafePath(path) ? records() + path.slice(STEPS.length) : locate(project, path);
		if (isRecord) project.recordsChanged();
		else if (RULE_FILE.test(path)) project.tree.reopen();
		if (paths.has(path)) return absolute;
		const stats = lstat(absolute);
		const saved = stats ? scratchName() : null;
		hold({
			path,
			saved,
			...how === copyAside && { inPlace: true }
		}, stats?.ctimeMs);
		if (stats?.isFile() && stats.nlink === 1) lone.add(saved);
		const isPrecious = isProtecting && saved !== null && !path.startsWith(`${STEPS}/`);
		if (isPrecious) lock.flush();
		if (saved) how(absolute, join(work, saved));
		if (isPrecious) {
			if (lstat(join(work, saved))?.isFile()) flush(join(work, saved));
			flush(work);
		}
		return absolute;
	}
	function copyAside(absolute, aside) {
		if (lstat(absolute)?.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(absolute), aside);
		else placeAtomically(work, aside, (scratch) => copy(absolute, scratch));
	}
	/** A file that is replaced by a rename keeps its old content under any other name that it has. */
	function linkAside(absolute, aside) {
		try {
			fs.linkSync(absolute, aside);
		} catch {
			copyAside(absolute, aside);
		}
	}
	function addFolder(path) {
		if (path === "." || lstat(join(root, path))) return;
		let made = path;
		while (!lstat(join(root, parentOf(made)))) made = parentOf(made);
		note({
			path,
			made
		});
		makeFolder(locate(project, path));
	}
	function displace(path, from = locate(project, path)) {
		const count = displaced.get(path) ?? 0;
		const name = `meanwhile-${startedAt + count}`;
		displaced.set(path, count + 1);
		note({
			path,
			displaced: name
		});
		backUp(root, from, name, path);
	}
	function adopt(path, original, mayGrow) {
		const saved = "put" in original ? scratchName() : null;
		if (saved && "put" in original) original.put(join(work, saved));
		hold({
			path,
			saved,
			inPlace: true,
			...mayGrow && { mayGrow }
		}, original.is === "committed" ? 0 : void 0);
	}
	/** Deleting a name moves the change time of a file's other names, which a later step would take for an edit. */
	const drop = (saved) => lone.has(saved) ? project.discardLater(join(work, saved)) : quietly(() => discard(join(work, saved)));
	/** The nearest path at or above this one whose old content is kept. */
	function holder(path) {
		return paths.has(path) ? path : path === "." ? void 0 : holder(parentOf(path));
	}
	function replace(path, fill) {
		const stats = lstat(join(root, path));
		if (stats?.isSymbolicLink() && fs.existsSync(locate(project, path))) {
			const target = linkTarget(project, path);
			if (target !== void 0) {
				replace(target, fill);
				if (!paths.has(path)) paths.set(path, void 0);
				return;
			}
		}
		if (!stats) addFolder(parentOf(path));
		if (stats && isHardLinked(stats) && !isStatePath(path) && !paths.has(path)) {
			const scratch = join(work, scratchName());
			fill(scratch, stats.mode);
			const isFile = lstat(scratch)?.isFile();
			if (isFile) overwrite(scratch, save(path, copyAside));
			discard(scratch);
			if (isFile) return;
		}
		placeAtomically(work, save(path, linkAside), (scratch) => fill(scratch, stats?.isFile() ? stats.mode : void 0));
	}
	return {
		write: (path, content, mode) => replace(path, (scratch, old) => writeWhole(scratch, content, mode ?? old)),
		copyIn(path, from, mode) {
			replace(path, (scratch) => {
				if (lstat(from)?.isSymbolicLink()) return fs.symlinkSync(fs.readlinkSync(from), scratch);
				copy(from, scratch);
				if (mode !== void 0) fs.chmodSync(scratch, mode);
			});
		},
		remove(path) {
			const wasSaved = paths.has(path);
			const absolute = save(path, move);
			if (wasSaved) discard(absolute);
		},
		setAside(path, isReplaceable) {
			const [absolute, name] = [locate(project, path), scratchName()];
			note({
				path,
				setAside: name,
				isReplaceable
			});
			if (!isReplaceable) lock.flush();
			setAside.add(path);
			net.handled.set(path, Date.now());
			move(absolute, join(work, name));
			return (wasSaved) => {
				if (wasSaved && lstat(absolute)) displace(path, join(work, name));
				bringBack(join(work, name), absolute, isReplaceable ? void 0 : (each) => displace(between(root, each), each));
			};
		},
		displace,
		wasSetAside: (path) => isWithinAny(setAside, path),
		move(from, path) {
			project.tree.reopen();
			addFolder(parentOf(path));
			note({
				path,
				from
			});
			move(locate(project, from), locate(project, path));
		},
		preserve: (path) => void save(path, copyAside),
		watch: (path, had) => note({
			path,
			had
		}),
		cover: (covered) => note({ covered }),
		guard(name) {
			note({
				path: ".",
				snapshot: name
			});
			guarded = project.store.listingOf(name);
			startPulse();
			return () => {
				const snapshot = readSnapshot(project, name);
				if (!snapshot) throw new StenoError("Snapshot lost", ".steno/cache/ was removed meanwhile.", "The files stay as they are.");
				return withChanges(project, snapshot, (changes) => {
					for (const [path, original] of changes) original.is === "unknown" ? paths.set(path, void 0) : adopt(path, original);
					const changed = [...changes.keys()].sort();
					return {
						changed,
						lost: changed.filter((path) => changes.get(path)?.is === "unknown")
					};
				});
			};
		},
		adopt,
		asides: () => [...paths.values()].filter((each) => each !== void 0),
		originalOf(path) {
			const above = holder(path);
			const saved = above === void 0 ? void 0 : paths.get(above)?.saved;
			const aside = saved && join(asideOf(root, saved), path.slice(above?.length));
			return aside ? above === path || lstat(aside) ? aside : null : saved;
		},
		relink(path) {
			const [absolute, linked] = [locate(project, path), asideOf(root, paths.get(path)?.saved ?? "")];
			const [fresh, saved] = [join(work, scratchName()), scratchName()];
			copyAside(linked, join(work, saved));
			move(absolute, fresh);
			hold({
				path,
				saved,
				inPlace: true
			}, 0);
			move(linked, absolute);
			overwrite(fresh, absolute);
			discard(fresh);
		},
		seal() {
			const sealed = new Set(entries.flatMap((entry) => "left" in entry ? entry.left.map(([path]) => path) : []));
			const files = [...setAside].filter((path) => !lstat(join(root, path))?.isDirectory());
			note({ left: [...paths.keys(), ...files].filter((path) => !sealed.has(path)).map((path) => [path, stateAt(root, path)]) });
		},
		spare(test) {
			const earlier = isOthers;
			isOthers = earlier ? (path) => earlier(path) && test(path) : test;
		},
		protect() {
			isProtecting = true;
		},
		holds: (path) => holder(path) !== void 0,
		journal: join(work, journal),
		variable: `${mark} ${journal}`,
		makeFolder: addFolder,
		started(pid) {
			hasRun = true;
			if (pid === void 0) return;
			startPulse();
			const running = processNamed(pid);
			if (running) quietly(() => note({ running }));
		},
		commit(name) {
			if (!open) return {};
			open = false;
			clearInterval(pulse);
			try {
				const said = settleDisplaced(root, entries);
				if (said) context.emit({
					type: "note",
					text: said
				});
				if (name !== void 0) quietly(() => note({ committed: name }));
				return name === void 0 ? {} : keepBackups(root, entries, name);
			} finally {
				lock.release();
				if (guarded) discard(guarded);
				for (const entry of entries) if ("saved" in entry && entry.saved && (name === void 0 || !isBackedUp(entry.path))) drop(entry.saved);
				else if ("setAside" in entry) drop(entry.setAside);
			}
		},
		rollBack(why = "failed") {
			if (!open) return;
			open = false;
			clearInterval(pulse);
			const said = entries.length > 0 && rollBack(project, entries, {
				why,
				isOwnWork: !hasRun && why === "failed",
				isOthers
			});
			if (entries.length > 0) project.recordsChanged();
			if (entries.length > 0) project.tree.reopen();
			if (said) context.emit({
				type: "note",
				text: `Put the files back.${said}`
			});
			lock.release();
		}
	};
}

// src/core/store/transact.ts
/** Changes files whole or not at all. */
async function transact(context, { subject, steps = [], backups, discardAs }, change) {
	const locks = [];
	let transaction;
	try {
		for (const name of [...new Set(steps.map(lockName))].sort()) locks.push(await lockOf(context, name, true));
		transaction = await begin(context, subject);
		const value = await change(transaction);
		if (discardAs === void 0) transaction.commit(backups);
		return value;
	} finally {
		try {
			transaction?.rollBack(discardAs);
		} finally {
			for (const lock of locks) lock.release();
		}
	}
}

// src/core/execute/remake.ts
const isForced = ({ always = false }, step) => typeof always === "boolean" ? always : always(step);
/** Removes the outputs that a rule's step is to drop. */
function takeAway({ project: { tree } }, step, transaction) {
	const paths = step.outputs.filter(({ path }) => isDropped(step.standing, path)).filter((output) => output.part === void 0 && !step.inputs.some((input) => isInPlace([output], input))).flatMap((output) => isFold(output) ? filesNamed(tree, output) : "folder" in output && output.folder === "shared" ? pathsIn(output) : output.path).filter((path) => tree.kind(path));
	for (const path of paths) transaction.remove(path);
	return paths;
}
/** Runs a step again and writes its record. It keeps its id. */
async function remake(host, step, reasons, transaction, { evidence, settings, taken }, { onTraced, during }) {
	const { id, raw, branch, rule, file: key } = step;
	host.emit({
		type: "started",
		id,
		raw,
		key,
		name: step.outputs.length === 0 && rule?.match || nameOf(step)
	});
	const job = await settings.plan(step, reasons);
	if (!job) return {
		step,
		status: "left",
		reasons: [...reasons]
	};
	const shared = /* @__PURE__ */ new Map();
	let trace;
	const isTaken = (path) => {
		if (step.litter?.includes(path)) return true;
		const other = taken.get(path) ?? evidence.graph.maker(path);
		if (!other) return evidence.graph.isLitter(path);
		if (other.file === step.file) return false;
		if (rule && (other.rule || step.standing.is === "unrun")) throw outputConflict(path, other, step);
		if (!rule && mayBeLitter(evidence.graph.steps, other, path, trace)) append(shared, other, path);
		return true;
	};
	if (rule) for (const { path } of job.plan.outputs) isTaken(path);
	if (step.standing.is === "changed") takeAway(host, step, transaction);
	const method = { ...job.method };
	const onLog = (text) => host.emit({
		type: "printed",
		id,
		key,
		text
	});
	const attempt = await execute({
		...host,
		onLog
	}, {
		...job,
		method
	}, transaction, {
		before: step,
		isTyped: false,
		force: settings.force,
		launcher: settings.launcher,
		isTaken,
		during,
		onTraced(seen) {
			trace = seen;
			onTraced?.(seen);
		},
		reasons,
		restore: !isForced(settings, step)
	});
	const outputs = unfolded(attempt.run.outputs);
	for (const { path, traced } of outputs) if (traced || rule) taken.set(path, step);
	for (const [other, paths] of shared) if (paths.length >= other.outputs.length) shared.delete(other);
	if (shared.size > 0) method.litter = withLitter(step.litter, [...shared.values()].flat());
	const olds = new Map(step.outputs.filter((old) => isPin(old) && !isFold(old)).map((pin) => [label(pin), pin]));
	const said = /* @__PURE__ */ new Set();
	for (const { path } of reasons) for (let at = path; !said.has(at); at = parentOf(at)) said.add(at);
	const isNew = (pin) => !isSamePin(olds.get(label(pin)), pin) || said.has(label(pin));
	const changed = outputs.filter((pin) => isNew(pin) && !attempt.confirmed.some((path) => isWithin(pin.path, path))).map(({ path }) => path);
	for (const pin of outputs) olds.delete(label(pin));
	const isOutput = (path) => outputs.some((pin) => isWithin(pin.path, path));
	const name = attempt.replacedOthers || olds.size + attempt.onlyCopies.length > 0 ? `refresh-${Date.now()}` : void 0;
	const { step: now = step, backups } = attempt.commit({
		id,
		raw,
		branch
	}, step, name);
	for (const { path } of outputs) if (taken.get(path) === step) taken.set(path, now);
	for (const [other, paths] of shared) await transact(host, { subject: lockName(other) }, (theirs) => disown(host, theirs, other, paths));
	return {
		step: now,
		status: attempt.restored ? "restored" : "remade",
		summary: attempt.done.summary,
		result: attempt.done.result ?? {},
		changed,
		removed: [...olds.keys()].filter((path) => !host.project.tree.kind(path)),
		backups: Object.entries(backups).flatMap(([path, backup]) => attempt.replacedOthers && isOutput(path) || olds.has(path) || attempt.onlyCopies.includes(path) ? [backup] : [])
	};
}
/** Brings one step up to date, if it needs that. It never throws. */
async function refreshStep(host, planned, round, during) {
	const { project } = host;
	const { evidence, settings } = round;
	let step = planned;
	let transaction;
	let wanted;
	try {
		transaction = await begin(host, lockName(step));
		const now = step.standing.is !== "legacy" && !evidence.tree.notCheckedOut?.(step.rule?.file ?? step.file) ? await project.again(step) : step;
		if (!now) return void 0;
		if (planned.standing.is === "unmatched") {
			checkCheckedOut(evidence.tree, step);
			const removed = takeAway(host, {
				...now,
				standing: planned.standing
			}, transaction);
			for (const path of filesOfRecord(now)) transaction.remove(path);
			const backups = Object.values(transaction.commit(`refresh-${Date.now()}`));
			return {
				step,
				status: "dropped",
				summary: `${step.rule?.match} is gone`,
				result: {},
				changed: [],
				removed,
				backups
			};
		}
		const still = {
			...evidence,
			tree: memoizedTree(evidence.tree)
		};
		step = await chooseRun(still, now);
		const reasons = await ownReasons(still, step);
		const decision = decide(project.tree, step, reasons, isForced(settings, step));
		if (decision === "skip") return void 0;
		if (decision === "leave" && !settings.agent) return {
			step,
			status: "left",
			reasons
		};
		checkCheckedOut(evidence.tree, step);
		if (step.kind !== "agent") checkInputs(step, reasons);
		const lacks = settings.force || isHandWritten(step) ? [] : absentInputs(step, reasons);
		if (lacks.length > 0) return {
			step,
			status: "blocked",
			lacks
		};
		if (host.signal.aborted) throw interrupted();
		const onTraced = (trace) => {
			wanted = trace ? /* @__PURE__ */ new Set([
				...trace.read.keys(),
				...trace.missed,
				...trace.checked,
				...trace.listings.map(({ folder }) => folder)
			]) : null;
		};
		return await remake(host, step, reasons, transaction, round, {
			onTraced,
			during
		});
	} catch (error) {
		return {
			step,
			status: "failed",
			error: explain(error),
			...wanted !== void 0 && { wanted }
		};
	} finally {
		transaction?.rollBack();
	}
}

// src/core/execute/refresh.ts
/** Remakes those of `steps` that need it, in dependency order. `steps` holds all that each is made from. */
async function refreshOnce(host, evidence, steps, settings, settled) {
	const { graph } = evidence;
	const waiting = /* @__PURE__ */ new Map();
	for (const { step, state, reasons } of await judge(evidence, steps)) {
		const before = graph.upstream(step).filter((other) => waiting.has(other)).length;
		const isAbsent = reasons.some(({ change }) => change === "absent");
		if (isForced(settings, step) || needsWork(state) || isAbsent || before > 0) waiting.set(step, before);
	}
	/** In the order in which they became so. By its turn a step's new inputs have settled, and are hashed only once. */
	const ready = [...waiting].flatMap(([step, before]) => before === 0 ? step : []);
	let next = 0;
	const results = /* @__PURE__ */ new Map();
	const isBroken = (step) => ["failed", "blocked"].includes(results.get(step)?.status ?? "");
	const jobs = settings.agent && [...waiting.keys()].some(isHandWritten) ? 1 : settings.jobs;
	const round = {
		evidence,
		settings,
		taken: /* @__PURE__ */ new Map()
	};
	const isWatched = (step) => (step.kind === "run" || step.kind === "recipe") && step.trace !== false;
	const all = [...waiting.keys()];
	const tracing = all.some(isWatched) ? await host.project.tracing(settings.launcher !== void 0) : void 0;
	const untraced = all.some((step) => step.rule && step.trace === false) ? await host.project.untraced() : void 0;
	const tracer = tracing?.tracer;
	const hasPart = (step) => step.kind === "run" && step.outputs.some(({ part }) => part !== void 0);
	const runsAlone = (step) => isWatched(step) && !tracer?.followsProcesses && tracer?.seen !== UNWATCHED || (step.trace === false || tracer?.seen === UNWATCHED) && (step.globs !== void 0 || step.declared.outputs.length === 0) || hasPart(step);
	const togetherOf = (step) => step.rule && runsAlone(step) && !hasPart(step) && !settings.launcher ? (step.trace === false ? untraced : tracing)?.observe.together : void 0;
	let done = 0;
	setMaxListeners(0, host.signal);
	async function visit(step, during) {
		const isBlocked = graph.upstream(step).some(isBroken);
		const result = settled.get(step.file) ?? (isBlocked ? {
			step,
			status: "blocked"
		} : await refreshStep(host, step, round, during));
		if (result) results.set(step, result);
		host.emit({
			type: "finished",
			id: step.id,
			key: step.file,
			done: ++done,
			total: waiting.size
		});
		for (const later of graph.downstream(step)) {
			const before = waiting.get(later);
			if (before === void 0) continue;
			waiting.set(later, before - 1);
			if (before === 1) ready.push(later);
		}
	}
	await new Promise((resolve, reject) => {
		let active = 0;
		let isAlone = false;
		const places = placesFor(jobs, fill);
		function fill() {
			for (let step = ready[next]; step && places.isFree() && !host.signal.aborted; step = ready[next]) {
				if (active > 0 && (isAlone || runsAlone(step))) break;
				isAlone = runsAlone(step);
				const together = togetherOf(step);
				const first = next++;
				while (together && next - first < together.size() && ready[next]?.rule?.file === step.rule?.file) next++;
				const group = ready.slice(first, next);
				active += group.length;
				for (const [each, leave] of group.map((member) => [member, together?.join()])) {
					const place = places.take();
					visit(each, isAlone || jobs === 1 ? void 0 : place.during).finally(leave).then(() => {
						active--;
						place.leave();
						fill();
					}, reject);
				}
			}
			if (active === 0) resolve();
		}
		fill();
	});
	host.project.net.close();
	return steps.flatMap((step) => results.get(step) ?? []);
}
/** A program that rewrites what it reads could go on for ever. */
const MAX_ROUNDS = 20;
/**
* Remakes what needs it. A run may show that a step reads what another makes, so that they ran in the wrong order;
* then `scope` is asked again for the steps, and what is still not right goes round again.
*/
async function refresh(host, scope, settings) {
	const results = /* @__PURE__ */ new Map();
	const settled = /* @__PURE__ */ new Map();
	const unsettled = /* @__PURE__ */ new Set();
	for (let round = 0; round < MAX_ROUNDS; round++) {
		const [evidence, steps] = await scope();
		const { graph } = evidence;
		for (const step of round === 1 ? steps : []) {
			const leftOut = graph.leftOut(step);
			if (leftOut.length > 0 && results.has(step.file)) host.emit({
				type: "note",
				text: `${nameOf(step)}: ${leftOutText(leftOut)}`
			});
		}
		const latest = await refreshOnce(host, evidence, steps, round === 0 ? settings : {
			...settings,
			always: false
		}, settled);
		const made = latest.filter((each) => "changed" in each && !settled.has(each.step.file));
		const written = made.flatMap(({ step }) => step.outputs.map(({ path }) => path));
		let isOpen = made.some(({ step }) => (runOf(step)?.seen ?? UNWATCHED) !== UNWATCHED) || made.length > 0 && graph.steps.some((step) => step.rule || factsOf(step).some((fact) => !isPin(fact) || isFold(fact)));
		for (const each of latest) {
			const file = each.step.file;
			const earlier = results.get(file);
			results.set(file, earlier && "changed" in earlier && "changed" in each && earlier !== each ? together(earlier, each) : each);
			if (each.status === "failed" && !settled.has(file) && wantedOneOf(each.wanted, written, graph, each.step)) isOpen = true;
			else if (each.status === "failed" || each.status === "left") settled.set(file, each);
			else if ("changed" in each && runOf(each.step)?.unsettled && (unsettled.has(file) || made.length === 1)) settled.set(file, results.get(file) ?? each);
			if (runOf(each.step)?.unsettled) unsettled.add(file);
		}
		if (!isOpen || host.signal.aborted) break;
	}
	return [...results.values()];
}
/** Whether a failed program may have wanted a file that another step was making. */
function wantedOneOf(wanted, written, graph, step) {
	const isWanted = (path) => !wanted || wanted.has(path) || wanted.has(parentOf(path)) || [...wanted].some((each) => isWithin(path, each));
	const earlier = new Set(reach(graph, graph.upstream(step), graph.upstream));
	return wanted !== void 0 && written.some((path) => !earlier.has(graph.maker(path)) && isWanted(path));
}
const together = (first, second) => ({
	...second,
	changed: [.../* @__PURE__ */ new Set([...first.changed, ...second.changed])],
	removed: [.../* @__PURE__ */ new Set([...first.removed, ...second.removed])].filter((path) => !second.changed.includes(path)),
	backups: [...first.backups, ...second.backups]
});

// src/core/graph/matches.ts
var matches_exports = /* @__PURE__ */ __exportAll({ withMatches: () => withMatches });
/** How an output's path is made of its match, as far as one example shows. */
function templateOf(rule, match, output) {
	const slots = slotsFor(rule, match);
	const seen = posix.relative(`/${rule.cwd ?? "."}`, `/${output}`);
	const slot = slots.isRow ? "{}" : "{stem}";
	const name = slot + posix.basename(seen).slice(fill(slot, slots).length);
	return [
		...slotWords(rule.argv ?? [], slots.isRow),
		`{dir}/${name}`,
		`${posix.dirname(seen)}/${name}`
	].find((template) => pathFor(rule, template, match) === output);
}
/** Gives what a step that is yet to run is expected to write, going by the rule or by one of its steps that ran. */
function expectations(rule, own) {
	const { outputs = [], rule: match } = own.find(({ standing }) => standing.is === "ran") ?? {};
	const templates = rule.makes.length > 0 ? rule.makes : outputs.flatMap(({ path }) => (match && templateOf(rule, match, path)) ?? []);
	return (step) => templates.map((template) => pathFor(rule, template, step.rule)).filter((path) => isSafePath(path) && !isStatePath(path) && !isInPlace(step.declared.outputs, { path })).filter((path) => path !== step.rule.match).map(file);
}
const unmatched = (step) => step.runFiles.length > 0 ? [recorded(step, {
	is: "unmatched",
	runs: runsOf(step)
})] : [];
const pathsMade = ({ kind, outputs }) => kind === "link" ? [] : outputs.flatMap(pathsIn);
/** Every path that a rule's steps write, or that is made from one. It must not match those, or it would feed on itself. */
function madeAfter(rule, steps) {
	const readers = /* @__PURE__ */ new Map();
	for (const step of steps) for (const path of step.inputs.flatMap(pathsIn)) append(readers, path, step);
	const after = new Set(steps.filter((step) => step.rule?.file === rule.file));
	const made = /* @__PURE__ */ new Set();
	for (const step of after) for (const path of pathsMade(step)) {
		if (path !== step.rule?.match) made.add(path);
		for (const reader of readers.get(path) ?? []) after.add(reader);
	}
	return made;
}
/** One rule's turn: its steps whose file has gone are marked, and each new file gets a step. `here` is what it matches on disk. */
function matchFiles(tree, rule, here, given, { fillRule }) {
	const { matches } = patternOf({
		path: rule.each,
		kind: "glob"
	});
	const isOwn = (step) => step.rule?.file === rule.file;
	const [coming, going] = [/* @__PURE__ */ new Set(), /* @__PURE__ */ new Set()];
	for (const step of given) for (const path of pathsMade(step).filter(matches)) (isDropped(step.standing, path) ? going : coming).add(path);
	const isAway = (path) => tree.ignored(path) && (here?.size === 0 || !tree.kind(path) && !tree.kind(parentOf(path)));
	const isThere = (path) => matches(path) && (coming.has(path) || !going.has(path) && (!here || here.has(path) || isAway(path)));
	const steps = given.flatMap((step) => !isOwn(step) || step.standing.is === "unmatched" || isThere(step.rule?.match ?? "") ? step : unmatched(step));
	const own = steps.filter(isOwn);
	const known = new Set(own.map((step) => step.rule?.match));
	const fresh = [.../* @__PURE__ */ new Set([...here ?? [], ...coming])].filter((path) => !known.has(path) && isThere(path));
	if (fresh.length === 0) return steps;
	const [later, stepFor, expect] = [
		madeAfter(rule, steps),
		stepsOfRule(rule, fillRule),
		expectations(rule, own)
	];
	const added = fresh.filter((path) => !isWithinAny(later, path)).sort().map((match) => stepFor({ match })).map((step) => checked(recorded(step, {
		is: "unrun",
		expected: expect(step)
	})));
	const written = new Set(added.flatMap(pathsMade));
	return steps.concat(added.filter((step) => !written.has(step.rule?.match ?? "")));
}
/** An edited row may no longer want a file that has gone, as when it gives that file's new name. */
const withoutLost = (tree, run) => ({
	...run,
	facts: run.facts.filter((fact) => !isPin(fact) || fact.kind !== "file" || !canReach(tree, fact.path) || tree.kind(fact.path))
});
/** The same for a table, with one step for each of these rows. */
function matchRows(tree, rule, rows, given, { fillRule }) {
	const own = given.filter((step) => step.rule?.file === rule.file);
	const left = new Map(own.map((step) => [step.rule?.match, step]));
	const [stepFor, expect] = [stepsOfRule(rule, fillRule), expectations(rule, own)];
	const steps = rows.map((row) => {
		const match = `${rule.each}#${row[""]}`;
		const old = left.get(match);
		left.delete(match);
		if (old?.standing.is === "ran" && editedCells(old.rule?.row, row).length === 0) return old;
		const step = {
			...stepFor({
				match,
				row
			}),
			runFiles: old?.runFiles ?? []
		};
		const all = old ? runsOf(old) : [];
		const runs = old?.standing.is === "merged" ? all.filter((run) => editedCells(run.row, row).length === 0) : [];
		if (runs.length > 0) return recorded(step, {
			is: "merged",
			runs
		});
		const [run] = all.map((each) => withoutLost(tree, each));
		const expected = expect(step);
		if (!run || !old?.rule) return checked(recorded(step, {
			is: "unrun",
			expected
		}));
		const named = [...step.declared.outputs, ...expected];
		const dropped = [...old.declared.outputs, ...expect({
			...old,
			rule: old.rule
		})].filter((each) => !isInPlace(named, each));
		return checked(recorded(step, {
			is: "changed",
			run,
			expected,
			dropped
		}));
	});
	return [
		...given.filter((step) => step.rule?.file !== rule.file),
		...steps,
		...[...left.values()].flatMap(unmatched)
	];
}
/** An output that a new match is to write, as after a renaming, is no longer that of the match which made it. */
function handedOver(steps) {
	const heirs = /* @__PURE__ */ new Map();
	for (const step of steps) if (step.rule && "expected" in step.standing) for (const { path } of [...step.declared.outputs, ...expectedOutputs(step.standing)]) heirs.set(path, step);
	return steps.map((step) => {
		const isKept = ({ path }) => [void 0, step].includes(heirs.get(path));
		if (!step.rule || !["unmatched", "changed"].includes(step.standing.is) || step.outputs.every(isKept)) return step;
		const { inputs, outputs } = step.declared;
		const declared = {
			inputs,
			outputs: step.standing.is === "unmatched" ? outputs.filter(isKept) : outputs
		};
		const runs = runsOf(step).map((run) => ({
			...run,
			outputs: run.outputs.filter(isKept)
		}));
		return withRuns({
			...step,
			declared
		}, runs);
	});
}
/** The recorded steps, with one more for each new match of a rule, and a mark on each whose match has gone. */
async function withMatches(tree, given, all, dialect) {
	let steps = given;
	for (const rule of all.filter(({ columns }) => columns)) {
		const table = canReach(tree, rule.each) && tree.kind(rule.each) === "file" && await tree.read(rule.each);
		if (table) steps = matchRows(tree, rule, await dialect.rowsOf(rule, table), steps, dialect);
	}
	const rules = all.filter(({ columns }) => !columns);
	const listed = rules.map(({ each: path }) => canReach(tree, patternOf({
		path,
		kind: "glob"
	}).base) ? new Set(filesOf(tree, {
		path,
		kind: "glob"
	})) : void 0);
	for (let turn = 0; turn <= rules.length; turn++) {
		const before = steps;
		for (const [index, rule] of rules.entries()) steps = matchFiles(tree, rule, listed[index], steps, dialect);
		if (steps.length === before.length && steps.every((step, index) => step === before[index])) break;
	}
	return handedOver(steps);
}

// src/shorthand/plan.ts
/** A built-in found nothing that it can work on, so the agent is asked. With no agent, this is the error. */
var NeedsAgent = class extends StenoError {};

// src/shorthand/program-plan.ts
/** The plan for any program: `run`, or a recipe. */
function programPlan({ argv, cwd = ".", inputs, outputs }, effect) {
	const shown = argv.map(quoteArgument).join(" ");
	return {
		effect,
		inputs,
		outputs,
		describe: shown,
		...effect === "derive" && { program: {
			argv,
			cwd
		} },
		async run(work) {
			const { code, signal, output } = await work.spawn(argv, {
				cwd,
				show: true
			});
			if (code === 0) return {
				summary: `Ran ${argv[0]}`,
				result: { exitCode: 0 }
			};
			const how = code === null ? `was ended by ${signal}` : `exited with ${code}`;
			throw new StenoError("Command failed", `${shown} ${how}.`, "The old outputs are kept. Mend the cause and run it again.", { output });
		}
	};
}
/** The job of a `run` step. */
function programJob(step) {
	const { argv = [], cwd, globs = [], declared } = step;
	const outputs = [...declared.outputs, ...globs.map((path) => ({
		path,
		kind: "glob"
	}))];
	return {
		plan: programPlan({
			argv,
			cwd,
			inputs: declared.inputs,
			outputs
		}, "derive"),
		method: methodOf(step)
	};
}

// src/shorthand/recipe.ts
const SLOT = /(?<!\$)\{([a-z][\w-]*)(?::([^{}\s]*))?\}/g;
const SHELLS = /(?:^|[/\\])(?:(?:ba|da|z|k|fi)?sh|cmd|powershell|pwsh)(?:\.exe)?$/i;
/** The option after which a shell or an interpreter takes its program as text. */
const TAKES_CODE = /^(?:-[a-z]*c|-[ep]|--eval|\/c|-Command)$/i;
const PLAIN = /^[\p{L}\p{N}_./:,=+@%-]*$/u;
const ENDINGS = {
	viz: ".svg",
	stat: ".csv",
	doc: ".md"
};
function wordsOf({ name, run }) {
	if (typeof run !== "string" && run.length > 0) return run;
	const [words, ...more] = typeof run === "string" ? splitLine(run) : [];
	if (!words) throw invalidConfig(`the recipe "${name}" is empty`);
	if (more.length > 0 || hasShellSyntax(words)) throw invalidConfig(`the recipe "${name}" uses shell syntax, and recipes run with no shell. Write: sh -c 'prog "$1" > "$2"' sh {input} {output}`);
	return words.map(({ text }) => text);
}
/** A path must not be taken for an option. */
const asArgument = (path) => path.startsWith("-") ? `./${path}` : path;
/** Plans the project's own command for a verb. It runs in the project's top folder. */
function planRecipe(recipe, request) {
	const { command, sources, context } = request;
	const template = wordsOf(recipe);
	const paths = sources.flatMap((source) => source.kind === "glob" ? request.files(source) : [source.path]);
	const selector = recipe.name.split(/:\+?/)[1] ?? "";
	const used = /* @__PURE__ */ new Set();
	let taken = 0;
	let output;
	function slot(name, fallback) {
		used.add(name);
		const position = /^input(\d*)$/.exec(name)?.[1];
		const first = posix.parse(paths[0] ?? "result");
		if (name === "output") return asArgument(outputPath());
		if (name === "stem") return posix.join(first.dir, first.name);
		if (position !== void 0) taken = Math.max(taken, Number(position || 1));
		const given = position === void 0 ? request.value(name) : paths[Number(position || 1) - 1];
		const others = {
			target: command.target,
			words: command.words.join(" ")
		};
		const value = given ?? (request.has(name) ? "true" : void 0) ?? (Object.hasOwn(others, name) ? others[name] : void 0) ?? fallback;
		if (value !== void 0) return position === void 0 ? value : asArgument(value);
		const needed = position === void 0 ? `.${name}:VALUE` : `${Number(position || 1)} @file reference(s)`;
		throw notUnderstood("Missing value", `the recipe "${recipe.name}" has {${name}}.`, `Give ${needed}.`);
	}
	function outputPath() {
		if (output !== void 0) return output;
		if (recipe.output?.includes("{output")) throw invalidConfig(`the output of "${recipe.name}" names itself`);
		const ending = ENDINGS[command.verb ?? ""] ?? (posix.extname(paths[0] ?? "") || ".txt");
		const filled = (recipe.output ?? `{stem}_${(selector || command.verb)?.replace(/[^\w.-]/g, "-")}${ending}`).replace(SLOT, (_, name, fallback) => slot(name, fallback));
		output = request.output(projectPath({
			...context,
			cwd: "."
		}, filled));
		return output;
	}
	const argv = template.flatMap((word, index) => {
		if (word === "{inputs}") {
			taken = paths.length;
			return paths.map(asArgument);
		}
		const before = template[index - 1] ?? "";
		const isCode = TAKES_CODE.test(before) && (index === 2 || template.slice(0, index).some((each) => SHELLS.test(each)));
		return word.replace(SLOT, (_, name, fallback) => {
			const value = slot(name, fallback);
			if (!isCode || PLAIN.test(value)) return value;
			throw new StenoError("Unsafe recipe", `"${recipe.name}" would run ${quoteArgument(value)} as code.`, `Pass it as an argument instead: sh -c 'prog "$1"' sh {${name}}`);
		});
	});
	const outputs = used.has("output") || recipe.output !== void 0 ? [file(outputPath())] : [];
	const selects = ({ name, value }) => name === selector || name === "method" && value === selector;
	const unused = [
		...command.modifiers.filter((each) => each.sigil === "-" || !(isCommon(each) || used.has(each.name) || selects(each))).map(printModifier),
		...used.has("words") ? [] : command.words,
		...selector === "" && command.target !== void 0 && !used.has("target") ? [command.target] : [],
		...taken > 0 ? paths.slice(taken).map((path) => `@${path}`) : []
	];
	if (unused.length > 0) throw notUnderstood("Unknown flag", `the recipe "${recipe.name}" has no use for ${unused.join(" ")}`, "Add a slot to the recipe in .steno/config.json ({NAME} for .NAME:value, {input2}, {inputs}, {words}), or leave it out.");
	const inputs = [...sources, ...ownInputs(recipe, template, request).filter(({ path }) => path !== output && !paths.includes(path))];
	return programPlan({
		argv,
		inputs,
		outputs
	}, outputs.length > 0 ? "derive" : "read");
}
/** The script that a recipe names is an input too: changing it must make the result stale. */
function ownInputs(recipe, template, { context }) {
	const { tree } = context.project;
	const isProjectFile = (path) => {
		try {
			return isSafePath(path) && tree.kind(path) === "file" && !tree.ignored(path);
		} catch {
			return false;
		}
	};
	const declared = recipe.inputs.map((typed) => {
		const path = projectPath({
			...context,
			cwd: "."
		}, typed);
		return {
			path,
			kind: tree.kind(path) ?? (isGlob(path) ? "glob" : "file")
		};
	});
	const scripts = template.map((word) => posix.normalize(word)).filter(isProjectFile);
	return [...declared, ...scripts.filter((path) => !declared.some((each) => each.path === path)).map(file)];
}

// src/shorthand/request.ts
function ask$1(context, command, sources, steps) {
	const { project } = context;
	const typedPaths = /* @__PURE__ */ new Map();
	const find = (name) => command.modifiers.find((each) => each.name === name && each.sigil !== "-");
	const makerOf = (path) => steps.find((step) => step.kind !== "link" && step.outputs.some((output) => output.path === path));
	let named = false;
	function output(usual) {
		const out = find("out")?.value;
		named = true;
		if (out !== void 0) {
			const path = projectPath(context, out);
			return /[/\\]$/.test(out) || project.tree.kind(path) === "folder" ? projectPath(context, `${out}/${usual.slice(usual.lastIndexOf("/") + 1)}`) : path;
		}
		const branch = project.history().graph.currentBranch;
		if (branch === MAIN || sources[0] && makerOf(sources[0].path)?.branch === branch) return usual;
		return usual.replace(/(?<=[^/])(?:\.[^./]+(?:\.gz)?)?$/, (ending) => `_${branch.replace(/[^\p{L}\p{N}_.-]/gu, "-")}${ending}`);
	}
	function origin(path) {
		const step = makerOf(path);
		const { graph, session } = project.history();
		const made = (node) => !node.method && node.outputs.includes(path);
		const old = step ? void 0 : [...graph.sessions, session].flatMap(({ nodes }) => nodes).findLast(made);
		try {
			if (step) return step.kind === "run" ? void 0 : {
				command: parseCommand(step.command),
				inputs: step.inputs.map(sourceOf)
			};
			return old && {
				command: parseCommand(old.raw),
				inputs: old.inputs.map(file)
			};
		} catch {
			return;
		}
	}
	return {
		request: {
			command,
			sources,
			context,
			value: (name) => find(name)?.value,
			has: (name) => find(name) !== void 0,
			excluded: command.modifiers.flatMap(({ sigil, name, value }) => sigil === "-" ? [value === void 0 ? name : `${name}:${value}`] : []),
			output,
			path(typed) {
				const path = projectPath(context, typed);
				typedPaths.set(typed, path);
				return path;
			},
			locate: (path) => locate(context, path),
			files: (source) => filesOf(project.tree, source),
			origin,
			note: (text) => context.emit({
				type: "note",
				text
			})
		},
		resolvedCommand({ resolved, outputs }) {
			if (find("out") && !named) throw notUnderstood("Unused flag", `.out: names an output, but this ${command.verb}: has none to name.`, "Leave it out.");
			const fromTop = (typed) => typedPaths.get(typed) ?? typed;
			const target = resolved?.target ?? (command.target === void 0 ? void 0 : fromTop(command.target));
			const typed = command.modifiers.map((each) => each.value === void 0 ? each : {
				...each,
				value: fromTop(each.value)
			});
			const modifiers = (resolved?.modifiers ?? typed).filter((each) => !isCommon(each));
			if (named && outputs[0]) modifiers.push({
				sigil: ".",
				name: "out",
				value: outputs[0].path
			});
			return printCommand({
				...command,
				...target !== void 0 && { target },
				refs: (resolved?.sources ?? sources).map((source) => `@${label(source)}`),
				modifiers,
				precision: command.precision.filter((mark) => mark !== "?" && (mark !== "!" || !named))
			});
		}
	};
}

// src/shorthand/choose-executor.ts
function unknownVerb(verb) {
	const names = Object.keys(VERBS);
	const [close] = similar(verb, [...names, ...Object.values(VERBS).flat()]);
	const meant = names.find((name) => name === close || VERBS[name]?.includes(close ?? ""));
	const hint = meant ? `Did you mean: ${meant} (${VERBS[meant]?.slice(0, 2).join("/")})?\n` : "";
	return notUnderstood("Unknown verb", verb, `${hint}Available verbs: ${names.join(" ")}`);
}
function missingTarget(verb, executors) {
	if (verb === "ch") return oneLine("Missing target", "ch: requires something to change.", "Try: ch:@file.py +feature", 2);
	if (verb === "dx") return oneLine("Missing target", "dx: requires a file or reference.", "Try: dx:@file.csv", 2);
	const forms = executors.flatMap(({ form }) => form ?? []);
	const needed = forms.length > 1 ? `one of: ${[...new Set(forms)].join(", ")}` : "a target";
	return oneLine("Missing target", `${verb}: requires ${needed}.`, `Try: ${executors[0]?.example ?? `${verb}:@file`}`, 2);
}
/** What is wrong with giving this command to this built-in. `final` means that no agent should be asked instead. */
function objection(executor, command) {
	const specs = {
		...executor.modifiers,
		...COMMON
	};
	const known = Object.entries(specs).map(([name, spec]) => spell(name, spec));
	const takes = `${titleOf(executor)} takes: ${[...known, ...Object.keys(executor.exclusions ?? {}).map((name) => `-${name}`)].join(" ")}`;
	const isKnown = ({ sigil, name }) => Boolean(sigil === "-" ? own(executor.exclusions, name) ?? executor.exclusions?.["*"] : own(specs, name));
	const unknown = command.modifiers.filter((modifier) => !isKnown(modifier));
	const first = unknown.find(({ sigil }) => sigil !== ".") ?? unknown[0];
	if (first) {
		const hint = first.sigil === "-" ? "" : didYouMean(first.sigil + first.name, known);
		return {
			error: notUnderstood(first.sigil === "." ? "Unknown flag" : "Unknown modifier", printModifier(first), hint + takes),
			final: (first.sigil === "." || hint !== "") && !command.precision.includes("~")
		};
	}
	if (command.words.length === 0 || executor.words) return void 0;
	const fix = `A file is named with @, and a value with spaces is quoted. Try: ${executor.example}`;
	return {
		error: notUnderstood("Unexpected word", `${titleOf(executor)} has no use for "${command.words.join(" ")}".`, fix),
		final: false
	};
}
function checkReferences(executor, sources) {
	const [least, most] = executor.refs;
	const fix = `Try: ${executor.example}`;
	const part = executor.parts ? void 0 : sources.find((source) => source.part !== void 0);
	if (part) throw notUnderstood("Unexpected part", `${titleOf(executor)} takes whole files, not ${label(part)}.`, fix);
	if (sources.length < least) throw oneLine("Missing target", `${titleOf(executor)} requires ${least === 1 ? "a file or reference" : `${least} files`}.`, fix, 2);
	if (sources.length > most) throw notUnderstood("Too many references", `${titleOf(executor)} takes at most ${most}, and got ${sources.map(label).join(", ")}.`, fix);
}
function unknownForm(command, executors) {
	const forms = [...new Set(executors.flatMap(({ form }) => form ?? []))];
	const name = `${command.verb}:${command.target}`;
	const hint = didYouMean(command.target ?? "", forms);
	const recipe = `To run a program of your own, add to .steno/config.json: { "recipes": { "${name}": "PROGRAM {input} {output}" } }`;
	return {
		error: notUnderstood("Unknown form", name, `${hint}Built in: ${forms.join(", ")}\n${recipe}`),
		final: hint !== ""
	};
}
/** Reads a target as a reference, or a reference as a target, where the verb leaves no doubt. */
async function tidy(context, command, executors) {
	const { target, refs, verb } = command;
	const [first, ...rest] = refs;
	if (verb === "mk" && target === void 0 && first?.startsWith("@")) return {
		...command,
		target: first.slice(1),
		refs: rest
	};
	if (target === void 0 || executors.some((each) => each.form === target || each.target)) return command;
	const isFile = /[./]/.test(target) || executors.some(({ form }) => !form) && await findSource(context, target);
	const { target: _target, ...others } = command;
	return isFile ? {
		...others,
		refs: [`@${target}`, ...refs]
	} : command;
}
/** Decides who runs a command: a recipe, else a built-in, else the agent. `caret` overrides `^`. */
async function chooseExecutor(context, typed, caret) {
	const { verb = "", mode } = typed;
	const config = await context.project.config();
	const ofVerb = context.executors.filter((executor) => executor.verb === verb);
	const needsJudgement = mode !== void 0 || typed.precision.includes("~deep");
	const recipe = needsJudgement ? void 0 : findRecipe(config, typed);
	if (typed.verb !== void 0 && !Object.hasOwn(VERBS, verb) && ofVerb.length === 0 && !recipe) throw unknownVerb(verb);
	if (!mode && !recipe && typed.target === void 0 && typed.refs.length === 0) throw missingTarget(verb, ofVerb);
	checkValues(typed.modifiers.filter(isCommon), COMMON);
	const command = recipe ? typed : await tidy(context, typed, ofVerb);
	const creates = !recipe && !needsJudgement && ofVerb.some((each) => each.creates && each.accepts?.(command, []));
	const { sources, previous } = await resolveAll(context, command.refs, {
		caret,
		creates
	});
	const { request, resolvedCommand } = ask$1(context, command, sources, (await context.project.records()).steps);
	const job = async (kind, planner) => {
		const plan = await planner(request);
		return {
			plan,
			previous,
			method: {
				kind,
				command: resolvedCommand(plan)
			},
			recipe: recipe?.hash
		};
	};
	/** With no agent set, the built-in's reason is the better error. */
	const byAgent = async (reason) => job("agent", (await context.agent()).plan).catch((error) => {
		if (!reason || !(error instanceof StenoError) || error.type !== "No agent") throw error;
		const fix = `${reason.fix}\nAnything else takes an agent. ${error.fix}`;
		throw new StenoError(reason.type, reason.message, fix, { exit: reason.exit });
	});
	if (recipe) return job("recipe", () => planRecipe(recipe, request));
	const byForm = ofVerb.filter(({ form, target }) => form === command.target && (form !== void 0 || !target));
	const candidates = byForm.length > 0 ? byForm : ofVerb.filter(({ target }) => target);
	const executor = needsJudgement ? void 0 : candidates.find((each) => each.accepts?.(command, sources) ?? true);
	let refusal = executor && objection(executor, command);
	if (executor && !refusal) {
		checkValues(command.modifiers, executor.modifiers ?? {});
		checkReferences(executor, sources);
		if (command.precision.includes("~")) request.note(`${titleOf(executor)} is built in and exact, so ~ leaves it as it is.`);
		const { plan } = await executor.load();
		return job("builtin", plan).catch((error) => {
			if (!(error instanceof NeedsAgent)) throw error;
			return byAgent(error);
		});
	}
	if (!needsJudgement && candidates.length === 0 && ofVerb.length > 0 && ofVerb.every(({ form }) => form)) {
		if (command.target === void 0) throw missingTarget(verb, ofVerb);
		refusal = unknownForm(command, ofVerb);
	}
	if (refusal?.final) throw refusal.error;
	return byAgent(refusal?.error);
}

// src/shorthand/history/pick-node.ts
/** The node that a word names: an id, `^`, `@bookmark`, `@branch:ref`, or the path of an output. */
function pickNode(place, timeline, typed) {
	const name = typed.replace(/^@(?=.)/, "");
	if (name === "^") return currentNode(timeline) ?? previousNode(timeline);
	if (isNodeId(name)) return nodeById(timeline, name);
	const path = projectPath(place, name);
	const makers = timeline.nodes.filter((node) => isDone(node) && node.outputs.includes(path));
	const node = makers.findLast((each) => timeline.stepOf(each)) ?? makers.at(-1) ?? bookmarked(timeline, name);
	if (node) return node;
	if (name.includes(":")) return branchNode(timeline, name);
	if (!typed.startsWith("@") || /[./]/.test(name)) throw nodeNotFound(name);
	const names = Object.keys(timeline.history.graph.bookmarks).join(", ") || "(none)";
	throw new StenoError("Bookmark not found", `"${name}"`, `Available bookmarks: ${names}\nUse steno:history to see bookmark names.`);
}
const isRange = (typed) => /(?<![./\\]\.?)\.\.(?![./\\])/.test(typed);
const byId = (a, b) => idNumber(a.id) - idNumber(b.id);
/** The nodes of `FROM..TO`, both ends included. With an end left open, it follows one branch. */
function pickRange(place, timeline, typed, command) {
	const [first, last] = typed.split(/(?<![./\\]\.?)\.\.(?![./\\])/, 2).map((end) => end ? pickNode(place, timeline, end) : void 0);
	if (first && last && byId(first, last) > 0) {
		const message = `End node (${last.id}) is before start node (${first.id}).`;
		throw new StenoError("Invalid range", message, `Use: steno:${command} ${last.id}..${first.id}`);
	}
	const current = lineage(timeline, timeline.history.graph.currentBranch);
	const end = first ?? last;
	const namesBranch = /^@[^.]*:/.test(typed);
	const along = end && (namesBranch || !current.includes(end)) ? lineage(timeline, timeline.branchOf(end)) : current;
	const isInside = (node) => (!first || byId(first, node) <= 0) && (!last || byId(node, last) <= 0);
	return (first && last && !namesBranch ? timeline.nodes : along).filter(isInside).sort(byId);
}

// src/shorthand/launcher.ts
/** The same job, but that a built-in's work is done by another steno behind the launcher. */
function launched(context, job, launcher) {
	const { plan, method } = job;
	if (!launcher || method.kind !== "builtin" || plan.effect !== "derive") return job;
	const sent = {
		...plan,
		async run(work) {
			const steno = context.self?.() ?? ["steno"];
			const { code, signal, output } = await work.spawn([
				...launcher,
				...steno,
				"-C",
				context.root,
				"steno:worker",
				"--",
				method.command
			]);
			if (code !== 0) {
				const how = code === null ? `was ended by ${signal}` : `exited with ${code}`;
				throw new StenoError("Command failed", `${method.command} ${how}.`, "The old outputs are kept. Mend the cause and run it again.", { output });
			}
			await awaitFiles(context, plan.outputs.map(({ path }) => locate(context, path)));
			return { summary: `Made ${some(plan.outputs.map(label))}` };
		}
	};
	return {
		...job,
		plan: sent
	};
}
/**
* Inside an allocation, srun starts as many tasks as that has, and gives one job step all of its processors. Unless its
* words say otherwise, it is asked for one task, with only what that needs.
*/
function withOneTask([program = "", ...options], env) {
	const says = (pattern) => options.some((word) => pattern.test(word));
	if (!/(?:^|\/)srun$/.test(program)) return [program, ...options];
	const tasks = says(/^(?:-n|--ntasks)/) ? [] : [...says(/^(?:-N|--nodes\b)/) ? [] : ["--nodes=1"], "--ntasks=1"];
	const share = env.SLURM_JOB_ID && !says(/^--(?:exact|exclusive|overlap|whole)/) ? ["--exact"] : [];
	return [
		program,
		...tasks,
		...share,
		...options
	];
}

// src/shorthand/root-pattern.ts
/** Finds the project's absolute path in a text, however Windows spells it. The separator after it is a group. */
function rootPattern(root, before = "") {
	const slash = sep === "/" ? "/" : "[/\\\\]";
	const names = root.split(sep).map((name) => name.replace(/\W/g, "\\$&"));
	return new RegExp(root === "/" ? "(?!)" : `${before}${names.join(slash)}(${slash})`, sep === "/" ? "g" : "gi");
}

// src/shorthand/record-job.ts
function newNode({ project, cwd }, id, { raw, replayOf }) {
	const branch = project.history().graph.currentBranch;
	return {
		id,
		timestamp: (/* @__PURE__ */ new Date()).toISOString(),
		raw,
		status: "complete",
		inputs: [],
		outputs: [],
		branch,
		...cwd !== "." && { cwd },
		...replayOf && { replayOf }
	};
}
function ranOf({ id, raw, inputs, outputs, summary = "" }, { result = {}, text }) {
	return {
		id,
		raw,
		status: "complete",
		inputs,
		outputs,
		summary,
		result,
		...text && { text }
	};
}
async function logNode(context, how, fields) {
	const { project } = context;
	if (!project.history().tracked) return null;
	try {
		return await exclusively(context.root, async () => {
			const id = fields.id ?? await project.nextId();
			project.historyFile.append({
				...newNode(context, id, how),
				...fields
			});
			return id;
		});
	} catch (error) {
		context.emit({
			type: "note",
			text: `This command is not in history. ${explain(error).headline}`
		});
		return null;
	}
}
async function logFailure(context, error, how) {
	const { raw } = how;
	const summary = `Failed: ${error.type.toLowerCase()}`;
	const id = await logNode(context, how, {
		status: "failed",
		error: error.headline.replace(rootPattern(context.root), ""),
		summary
	});
	return new Failed(error, {
		id,
		raw,
		status: "failed",
		inputs: [],
		outputs: [],
		summary,
		result: {},
		error: error.headline
	});
}
/** What `undo!` compares with, to tell whether anyone has changed a file since. */
async function hashesOf({ project, root }, made) {
	const hashes = new Map(made.run.outputs.flatMap(filesIn));
	const shared = made.run.outputs.filter(({ part }) => part !== void 0).map(({ path }) => path);
	for (const written of [...made.written, ...shared]) for (const path of project.tree.kind(written) === "folder" ? filesBeneath(root, written) : [written]) hashes.set(path, project.tree.digest(path) ?? null);
	return Object.fromEntries(hashes);
}
/** Writes the step, commits the files and logs the node. The caller holds the state lock. */
async function recordWriting(context, job, how, made) {
	const { project } = context;
	const { method, recipe, previous } = job;
	const { plan, run } = made;
	const node = newNode(context, await project.nextId(), how);
	const [inputs, derived] = [unfolded(run.facts.filter(isPin)).map(label), unfolded(run.outputs).map(label)];
	node.inputs = [.../* @__PURE__ */ new Set([...plan.inputs.map(label), ...inputs])];
	const written = plan.effect === "derive" && !made.done.found ? [] : made.written;
	node.outputs = [.../* @__PURE__ */ new Set([...derived, ...written.filter((path) => project.tree.kind(path))])];
	Object.assign(node, {
		summary: made.done.summary,
		method: {
			...method,
			recipe
		}
	}, previous && { previous });
	node.hashes = method.kind === "link" ? {} : await hashesOf(context, made);
	const held = await project.records();
	const replaced = derived.length > 0 ? await claim(context, {
		plan,
		method
	}, how.raw, run) : void 0;
	const named = /* @__PURE__ */ new Set([...inputs, ...derived]);
	const dropped = [...replaced?.inputs.filter((each) => !isTraced(each)) ?? [], ...replaced?.outputs ?? []].map(label).filter((name) => !named.has(name));
	if (replaced && dropped.length > 0) {
		const text = `This replaces ${describeStep(replaced)}, and has no ${some(dropped)}. steno undo! brings that back.`;
		context.emit({
			type: "note",
			text
		});
	}
	if (derived.length === 0) {
		const pins = await Promise.all(node.outputs.map((path) => pinOf(project, file(path))));
		project.results.keep({
			outputs: pins.filter((pin) => pin !== void 0),
			summary: made.done.summary,
			machine: []
		});
	}
	const { id, raw, branch } = how.replayOf && replaced?.command === method.command ? replaced : node;
	const { step, backups } = made.commit({
		id,
		raw,
		...branch !== MAIN && { branch }
	}, replaced, node.id);
	if (step) {
		project.wrote(step, held);
		node.step = step.file;
	}
	if (replaced && node.step) {
		backups[node.step] = `.steno/backups/${node.id}/${node.step}`;
		privateFolder(context.root, "backups");
		writeAtomic(context.root, backups[node.step], printStep(replaced));
	}
	const modified = [...Object.keys(backups).filter((path) => path !== node.step), ...made.lost];
	if (modified.length > 0) node.modified = modified;
	if (Object.keys(backups).length > 0) node.backups = backups;
	const kept = made.onlyCopies.filter((path) => backups[path]);
	if (kept.length > 0) context.emit({
		type: "note",
		text: `The old content of ${some(kept)} is in .steno/backups/${node.id}/.`
	});
	for (const path of run.unsettled ?? []) context.emit({
		type: "note",
		text: `${path} changed while the command ran, so the step is stale.`
	});
	const { tracked } = project.history();
	try {
		if (tracked) project.historyFile.append(node);
	} catch (error) {
		context.emit({
			type: "note",
			text: `The files are written, but the command is not in history. ${explain(error).headline}`
		});
	}
	const done = step && plan.program ? {
		...made.done,
		...foundText(project, step, await project.steps())
	} : made.done;
	return {
		...ranOf(node, {
			...done,
			result: {
				...made.done.result,
				...done.result
			}
		}),
		id: tracked || step ? node.id : null
	};
}
/** Logs a command that changed no file. */
async function recordReading(context, job, how, { done, plan }) {
	const fields = {
		inputs: plan.inputs.map(label),
		summary: done.summary,
		method: job.method,
		...job.previous && { previous: job.previous }
	};
	const id = await logNode(context, how, fields);
	return {
		...ranOf({
			...newNode(context, "", how),
			...fields
		}, done),
		id
	};
}
function recordJob(context, job, how, made, isWriting) {
	if (!isWriting) return recordReading(context, job, how, made);
	return exclusively(context.root, () => recordWriting(context, job, how, made));
}

// src/shorthand/shared-writes.ts
/**
* A file that a typed program and another step both write is litter, if neither declares it, no step reads it, and
* each writes something else too. Any other overlap is left to `claim`, which replaces the step or refuses.
*/
async function sharedWrites(context, transaction, { plan }, before) {
	const { project } = context;
	const steps = await project.steps();
	const others = steps.filter((step) => step !== before && step.kind === "run");
	const owners = new Map(others.flatMap((step) => step.outputs.map(({ path }) => [path, step])));
	const known = new Set(steps.flatMap((step) => step.litter ?? []));
	const since = owners.size > 0 ? await diskTime(transaction.journal) : 1e400;
	const declared = new Set(plan.outputs.map(({ path }) => path));
	const litter = /* @__PURE__ */ new Set();
	let trace;
	const isWritten = (path) => trace ? trace.written.has(path) : (project.tree.stat(path)?.mtimeMs ?? 0) >= since;
	const writesMore = once(() => !trace || [...trace.written].some((path) => !owners.has(path) && !known.has(path) && project.tree.kind(path) === "file"));
	const rewritten = once(() => new Set(others.filter(({ outputs }) => outputs.every(({ path }) => isWritten(path)))));
	function isTaken(path) {
		const owner = owners.get(path);
		const isLitter = owner ? !rewritten().has(owner) && writesMore() && mayBeLitter(steps, owner, path, trace) : known.has(path);
		if (isLitter) litter.add(path);
		return isLitter;
	}
	async function release() {
		for (const path of trace?.written ?? []) if (!isWithinAny(declared, path)) isTaken(path);
		for (const [owner, paths] of groupBy([...litter], (path) => owners.get(path))) if (owner) await disown(context, transaction, owner, paths);
		return litter.size > 0 ? [...litter].sort() : void 0;
	}
	const onTraced = (seen) => {
		trace = seen;
	};
	return {
		options: {
			isTaken,
			onTraced
		},
		release
	};
}

// src/shorthand/run-job.ts
/** Runs one verb command and records it. `caret` overrides what `^` stands for. */
function runCommand(context, command, how = {}) {
	return runJob(context, () => chooseExecutor(context, command, how.caret), {
		raw: printCommand(command),
		force: command.precision.includes("!"),
		confirm: command.precision.includes("?"),
		dry: command.modifiers.some(({ sigil, name }) => name === "dry" && sigil !== "-"),
		...how
	});
}
/** The way of every job: plan, check, run, record. It becomes a node, and a step if it derives files. */
async function runJob(context, getJob, how) {
	let transaction;
	try {
		const job = await getJob();
		const { plan } = job;
		if (plan.handOver && !how.dry) return handOver(job, how.raw);
		if (!how.dry && (plan.outputs[0] || plan.effect !== "read")) transaction = await begin(context, await subjectOf(context, job, how));
		const before = await claim(context, job, how.raw);
		const options = {
			before,
			isTyped: true,
			force: how.force,
			launcher: how.launcher
		};
		if (how.dry || how.confirm) await checkOverwrite(context, job, options);
		if (how.dry) return preview(job, how.raw);
		if (how.confirm) await confirm(context, job, how.raw);
		const shared = plan.program && transaction && await sharedWrites(context, transaction, job, before);
		const method = { ...job.method };
		const toRun = {
			...launched(context, job, how.launcher),
			method
		};
		const attempt = await execute(context, toRun, transaction, {
			...options,
			...shared?.options
		});
		if (shared) method.litter = await shared.release();
		return await recordJob(context, job, how, attempt, transaction !== void 0);
	} catch (thrown) {
		transaction?.rollBack();
		const error = explain(thrown);
		throw error.exit === 2 || how.dry ? error : await logFailure(context, error, how);
	}
}
/** What the job's lock is called, so that it waits for whoever is making the same step. */
async function subjectOf({ project }, { plan, method }, { raw }) {
	const first = plan.outputs.find(({ kind }) => kind !== "glob");
	if (first) return label(first);
	const replaced = plan.program && replacedBy(await project.steps(), method, []);
	return replaced ? lockName(replaced) : plan.program ? method.command : `${raw} (${process.pid})`;
}
function preview({ plan, method }, raw) {
	const runs = plan.describe ?? method.command;
	const [inputs, outputs] = [plan.inputs.map(label), plan.outputs.map(label)];
	return {
		id: null,
		raw,
		status: "dry",
		inputs,
		outputs,
		summary: "Dry run: nothing was changed.",
		result: {
			runs,
			by: method.kind,
			...plan.brief && { brief: plan.brief }
		}
	};
}
function handOver(job, raw) {
	const { plan, method, previous } = job;
	plan.handOver?.({
		raw,
		method,
		previous
	});
	return {
		...preview(job, raw),
		status: "pending",
		summary: "This one is yours to do.",
		text: () => plan.brief ?? ""
	};
}
async function confirm(context, { plan }, raw) {
	const writes = plan.outputs.length > 0 ? `, which writes ${plan.outputs.map(label).join(", ")}` : "";
	const question = plan.question ?? `Run ${raw.replace(/\s*\?$/, "")}${writes}?`;
	if (!context.ask) throw notUnderstood("Question", question, "Nobody can answer here. To go on, run the command without the ?.");
	const answer = await context.ask(`${question} [y/N] `);
	if (!/^y(?:es)?$/i.test(answer?.trim() ?? "")) throw notUnderstood("Cancelled", "nothing was run.", "Answer y to go on.");
}

// src/shorthand/step-job.ts
/** Refuses a rule's step whose file name or cell would be run as code. */
async function checkName({ project }, { rule: match }) {
	if (!match || !/[^\w./-]/.test(match.row ? Object.values(match.row).join("") : match.match)) return;
	const rule = (await project.records()).rules.find(({ file }) => file === match.file);
	const unsafe = rule && fillProgram(rule.argv ?? [], slotsFor(rule, match)).unsafe;
	if (typeof unsafe !== "string") return;
	throw new StenoError("Unsafe name", `the rule would run ${quoteArgument(unsafe)} as code.`, "Pass the slot as an argument, outside the code: python3 -c '\u2026sys.argv[1]\u2026' {}");
}
/** The job that runs a step again. It needs no history, so it works in a fresh clone. */
async function jobOf(context, step, reasons) {
	const { kind, command } = step;
	if (isHandWritten(step)) return {
		plan: await (await context.agent()).update(context, step, reasons),
		method: {
			kind,
			command
		}
	};
	if (kind === "run") {
		await checkName(context, step);
		return programJob(step);
	}
	const job = await chooseExecutor({
		...context,
		cwd: step.cwd ?? "."
	}, parseCommand(command));
	if (job.method.kind === "agent" && kind !== "agent") throw new StenoError("Cannot refresh", `no recipe or built-in takes ${command}`, "Restore its recipe, or run the command again by hand.");
	const [planned, known] = [job.plan.outputs.map(label).join(", "), step.outputs.map(label).join(", ")];
	if (job.plan.effect !== "derive" || planned !== known && knowsOutputs(step) && !step.rule) {
		const fix = `Run the command again by hand, or drop the step: steno forget ${pathWord(nameOf(step))}`;
		throw new StenoError("Cannot refresh", `${command} would now write ${planned || "nothing"}, not ${known}.`, fix);
	}
	return job;
}
/** Plans steps for one refresh or verification. What the agent that called steno must do itself is told to it, and left. */
function planner(context, launcher) {
	const planning = {
		...context,
		project: {
			...context.project,
			records: once(context.project.records)
		}
	};
	return async (step, reasons) => {
		const job = await jobOf(planning, step, reasons);
		if (job.plan.handOver) context.emit({
			type: "note",
			text: job.plan.brief ?? ""
		});
		return job.plan.handOver ? void 0 : launched(context, job, launcher);
	};
}

// src/plugins/git/blobs.ts
/** One `git cat-file` serves every blob, so the number of processes does not grow with the project. */
function blobReader(root, fetchMissing) {
	const child = spawn("git", ["cat-file", "--batch"], {
		cwd: root,
		env: gitEnvironment(root)
	});
	let said = "";
	child.stderr.on("data", (text) => {
		said += text;
	});
	const asked = [];
	const unreadable = () => gitFailure(root, "cat-file", said || "a file of the commit is not in the repository.");
	let next = 0;
	let header = "";
	/** What is left of the present blob, with the line break that follows it. */
	let left = 0;
	let unsent = "";
	child.stdout.on("data", (chunk) => {
		for (let at = 0; at < chunk.length;) {
			if (left > 0) {
				const taken = Math.min(left, chunk.length - at);
				left -= taken;
				asked[next]?.sink(chunk.subarray(at, at + taken - (left === 0 ? 1 : 0)));
				at += taken;
				if (left === 0) asked[next++]?.resolve();
				continue;
			}
			const end = chunk.indexOf(10, at);
			header += chunk.toString("latin1", at, end < 0 ? chunk.length : end);
			if (end < 0) return;
			at = end + 1;
			left = Number(header.split(" ")[2] ?? -1) + 1;
			header = "";
			if (left === 0) asked[next++]?.reject(unreadable());
		}
	});
	let failure;
	const fail = (error) => {
		failure ??= error instanceof StenoError ? error : unreadable();
		while (next < asked.length) asked[next++]?.reject(failure);
	};
	child.on("error", fail).on("close", fail);
	child.stdin.on("error", fail);
	return {
		stream(id, sink) {
			if (failure) return Promise.reject(failure);
			if (unsent === "") queueMicrotask(() => {
				try {
					fetchMissing(unsent.trimEnd().split("\n"));
					child.stdin.write(unsent);
				} catch (error) {
					fail(error);
				}
				unsent = "";
			});
			unsent += `${id}\n`;
			return new Promise((resolve, reject) => asked.push({
				sink,
				resolve,
				reject
			}));
		},
		close: () => void child.stdin.end()
	};
}
/** The remote that a partial clone gets its files from. */
function promisorOf(settings) {
	const [name] = [...settings].find(([key, value]) => key.endsWith(".promisor") && isOn(value)) ?? [];
	return name?.slice(7, -9) ?? settings.get("extensions.partialclone");
}
/** Fetches at once those of some blobs that a partial clone lacks. Left to itself, git would fetch each alone. */
function prefetcher(root, remote, tree, credentials) {
	const missing = once(() => new Set(git(root, [
		"rev-list",
		"--objects",
		"--no-walk",
		"--missing=print",
		tree
	])?.match(/(?<=^\?)\w+/gm)));
	return (ids) => {
		const wanted = remote === void 0 ? [] : ids.filter((id) => missing().delete(id));
		if (wanted.length === 0) return;
		const options = [
			"--quiet",
			"--no-tags",
			"--no-write-fetch-head",
			"--recurse-submodules=no",
			"--filter=blob:none",
			"--stdin"
		];
		try {
			git(root, [
				"-c",
				"fetch.negotiationAlgorithm=noop",
				"fetch",
				...options,
				"--",
				remote ?? ""
			], {
				input: wanted.join("\n"),
				env: gitEnvironment(root, credentials)
			});
		} catch (error) {
			const message = `this partial clone lacks ${plural(wanted.length, "file")} of it, and ${explain(error).message}`;
			throw new StenoError("Cannot read commit", message, `Make ${remote} reachable, or use a full clone.`);
		}
	};
}

// src/plugins/git/commit-tree.ts
var commit_tree_exports = /* @__PURE__ */ __exportAll({
	askPast: () => askPast,
	commitTree: () => commitTree,
	resolveCommit: () => resolveCommit,
	stagedTree: () => stagedTree,
	treeOfEntries: () => treeOfEntries,
	withCommit: () => withCommit
});
function resolveCommit(root, ref) {
	if (!nearest(root, [".git"])) throw new StenoError("Not a git repository", `there is no commit "${ref}" to compare with.`, "Run git init and commit.");
	const commit = commitId(root, ref);
	if (commit || gitIfThere(root, [
		"cat-file",
		"-t",
		"--end-of-options",
		ref
	]) === "tree\n") return commit ?? ref;
	throw new StenoError("Commit not found", ref, "Check the name with git log. In a shallow clone, fetch it first.");
}
function stagedTree(root) {
	try {
		return git(root, ["write-tree", "--missing-ok"])?.trim() ?? "";
	} catch (error) {
		if (explain(error).type !== "git failed") throw error;
		throw new StenoError("Cannot read what is staged", explain(error).message, "Work in a git repository, and resolve its conflicts first.");
	}
}
/** The project as a commit holds it, read without a checkout. */
function commitTree(repository, ref) {
	const { root } = repository;
	const commit = resolveCommit(root, ref);
	return treeOfEntries(repository, commit, entriesOf(git(root, [
		"ls-tree",
		"-rz",
		"--full-tree",
		commit
	])).map((line) => {
		const [mode = "", , id = ""] = line.split(/[ \t]/, 3);
		return {
			path: line.slice(line.indexOf("	") + 1),
			mode,
			id
		};
	}));
}
/** The project as these entries of a tree object hold it. */
async function treeOfEntries(repository, commit, all) {
	const { root, credentials } = repository;
	const prefix = between(nearest(root, [".git"]) ?? root, root);
	const settings = settingsOf(root);
	const prefetch = prefetcher(root, promisorOf(settings), commit, credentials);
	const blobs = blobReader(root, prefetch);
	const entries = /* @__PURE__ */ new Map();
	const children = /* @__PURE__ */ new Map([[".", []]]);
	/** Each .gitignore and .gitattributes that bears on the project, by its path in the repository. */
	const ruleFiles = /* @__PURE__ */ new Map();
	const links = /* @__PURE__ */ new Map();
	const submodules = /* @__PURE__ */ new Map();
	const digests = /* @__PURE__ */ new Map();
	const hashing = /* @__PURE__ */ new Map();
	async function content({ id, path }) {
		const chunks = [];
		let size = 0;
		await blobs.stream(id, (chunk) => {
			size += chunk.length;
			if (size <= MAX_STATE_BYTES) chunks.push(chunk);
		});
		if (size > MAX_STATE_BYTES) throw new StenoError("File too large", `${path} is over 256 MB in ${commit}.`, "Compare it in a checkout.");
		return Buffer.concat(chunks);
	}
	function enter(path, end) {
		const folder = parentOf(path);
		if (!children.has(folder)) {
			children.set(folder, []);
			enter(folder, "/");
		}
		children.get(folder)?.push(posix.basename(path) + end);
	}
	const reading = [];
	for (const entry of all) {
		const { path: full, mode, id } = entry;
		if (/(?:^|\/)\.git(?:ignore|attributes)$/.test(full) && mode.startsWith("100") && (isWithin(prefix, full) || isWithin(parentOf(full), prefix))) reading.push(content(entry).then((text) => ruleFiles.set(full, text.toString())));
		if (!isWithin(prefix, full) || full === prefix) continue;
		const path = prefix === "." ? full : full.slice(prefix.length + 1);
		if (mode === SUBMODULE) submodules.set(path, {
			commit: id,
			isHere: false,
			isChanged: () => false
		});
		else entries.set(path, entry);
		if (mode === "120000") reading.push(content(entry).then((target) => links.set(path, target.toString())));
		if (path === CONFIG) reading.push(content(entry));
		enter(path, mode === SUBMODULE ? "/" : "");
	}
	await Promise.all(reading).catch((error) => {
		blobs.close();
		throw error;
	});
	const rules = ignoreRules(prefix, (folder) => ruleFiles.get(childOf(folder, ".gitignore")), settings);
	const attributes = attributesOf((folder) => ruleFiles.get(childOf(folder, ".gitattributes")), () => isOn(settings.get("core.ignorecase")));
	/** The path with its links followed. */
	function follow(path, hops = 0) {
		if (!isSafePath(path) || hops > 40) throw outside(path);
		for (let link = path; links.size > 0 && link !== "."; link = parentOf(link)) {
			const target = links.get(link);
			if (target === void 0) continue;
			if (posix.isAbsolute(target)) throw outside(path);
			return follow(posix.join(parentOf(link), target, path.slice(link.length)).replace(/\/$/, ""), hops + 1);
		}
		return path;
	}
	function isFile(path) {
		try {
			return entries.has(follow(path));
		} catch {
			return false;
		}
	}
	async function read(path) {
		const entry = entries.get(follow(path));
		return entry && content(entry);
	}
	const names = (folder) => children.get(follow(folder)) ?? [];
	const litter = litterOf(await read(CONFIG).catch(() => void 0));
	const outer = /* @__PURE__ */ new Map();
	async function readAbove(full, hops = 0) {
		const entry = hops <= 40 ? all.find(({ path, mode }) => path === full && mode !== SUBMODULE) : void 0;
		const bytes = entry && await content(entry);
		return entry?.mode === "120000" ? readAbove(posix.join(full, "..", `${bytes}`), hops + 1) : bytes;
	}
	return {
		commit,
		above(path) {
			const bytes = outer.get(path) ?? readAbove(posix.join(prefix, path));
			outer.set(path, bytes);
			return bytes;
		},
		read,
		litter,
		names,
		inPast: (file, ask) => askPast(repository, commit, file, ask),
		close: blobs.close,
		kind: (path) => entries.has(follow(path)) ? "file" : children.has(follow(path)) || submodules.has(follow(path)) ? "folder" : void 0,
		digest: (path) => digests.get(follow(path)),
		async fetch(paths) {
			const hash = async (path) => {
				const entry = entries.get(path);
				if (!entry) return;
				const words = attributes(entry.path);
				if (lastWordOn(words, "ident") !== void 0 || lastWordOn(words, "working-tree-encoding")) {
					const blob = await content(entry);
					digests.set(path, joined(digestBytes(checkedOut(blob, entry.id, words)), digestBytes(blob)));
				} else {
					const running = digester();
					await blobs.stream(entry.id, running.update);
					digests.set(path, running.finish());
				}
			};
			const hashOnce = (path) => {
				const done = hashing.get(path) ?? hash(path);
				hashing.set(path, done);
				return done;
			};
			await Promise.all([...paths].map((path) => hashOnce(follow(path))));
		},
		list(folder, depth = 1e400) {
			const isLitter = skipsLitter({ litter }, folder);
			const keeps = (path) => !isStatePath(path) && !isLitter(path) && (path.endsWith("/") || isFile(path));
			return [...walk(names, folder, keeps, depth)].sort();
		},
		ignored(path) {
			const name = path.replace(/\/$/, "");
			if (entries.has(name) || children.has(name) || submodules.has(name)) return false;
			return rules.ignored(path) || [...submodules.keys()].some((each) => isWithin(each, path));
		},
		tracked: () => [...entries.keys(), ...submodules.keys()],
		submodules: () => submodules,
		executable: (path) => entries.get(follow(path))?.mode === "100755"
	};
}
/** Opens a commit for the length of one job. */
async function withCommit(repository, ref, use) {
	const tree = await commitTree(repository, ref);
	try {
		return await use(tree);
	} finally {
		tree.close();
	}
}
/** Asks of the commit that added a file, and then of the last one. `from` is where the history ends. */
async function askPast(repository, from, file, ask) {
	const { root } = repository;
	const last = commitId(root, from) ?? commitId(root, "HEAD");
	if (last === void 0) return void 0;
	const added = git(root, [
		"log",
		"-1",
		"--no-renames",
		"--format=%H",
		last,
		"--",
		file
	])?.trim();
	for (const commit of /* @__PURE__ */ new Set([added || last, last])) {
		const answer = await withCommit(repository, commit, ask);
		if (answer !== void 0) return answer;
	}
}

// src/core/store/backups.ts
var backups_exports = /* @__PURE__ */ __exportAll({ trimBackups: () => trimBackups });
const USUAL_MEGABYTES = 1024;
const BACKUPS = ".steno/backups";
const SIZES = ".steno/cache/backups.json";
/** Telling whether steno made a file means searching its list of results, so only so many are asked about. */
const MOST_ASKED = 200;
function knownSizes(root) {
	try {
		return new Map(JSON.parse(readState(root, SIZES)?.toString() ?? "[]"));
	} catch {
		return /* @__PURE__ */ new Map();
	}
}
/** Drops the oldest backups once all have outgrown their bound, and names each file that was in no other place. */
function trimBackups({ emit, project, env }, since) {
	const { root } = project;
	const given = Number.parseFloat(env.STENO_BACKUP_MB ?? "");
	const megabytes = given >= 0 ? given : USUAL_MEGABYTES;
	const known = knownSizes(root);
	const sizes = readdirSync(privateFolder(root, "backups")).flatMap((name) => {
		const stats = lstat(join(root, BACKUPS, name));
		if (!stats?.isDirectory()) return [];
		const bytes = () => filesBeneath(root, `${BACKUPS}/${name}`).reduce((sum, path) => sum + (lstat(join(root, path))?.size ?? 0), 0);
		return [[name, known.get(name)?.[0] === stats.ctimeMs ? known.get(name) : [stats.ctimeMs, bytes()]]];
	});
	sizes.sort(([, a], [, b]) => a[0] - b[0]);
	let total = sizes.reduce((sum, [, [, bytes]]) => sum + bytes, 0);
	const only = [];
	let asked = 0;
	for (let oldest = sizes[0]; oldest && total > megabytes * 2 ** 20 && oldest[1][0] < since; oldest = sizes[0]) {
		const folder = `${BACKUPS}/${oldest[0]}`;
		for (const backup of filesBeneath(root, folder)) {
			const path = backup.slice(folder.length + 1);
			const digest = lstat(join(root, backup))?.isFile() && !isStatePath(path) ? digestFile(join(root, backup)) : void 0;
			if (!digest || canReach(project.tree, path) && isSame(project.tree.digest(path), digest)) continue;
			if (++asked > MOST_ASKED || !project.results.made(path, digest)) only.push(`${path} (${oldest[0]})`);
		}
		discard(join(root, folder));
		total -= oldest[1][1];
		sizes.shift();
	}
	if (only.length > 0) {
		const message = `to stay under ${megabytes} MB. They held what may be the only copy of ${some(only, 20)}.`;
		emit({
			type: "warning",
			error: new StenoError("Old backups dropped", message, "STENO_BACKUP_MB sets the bound.")
		});
	}
	privateFolder(root, "cache");
	writeAtomic(root, SIZES, JSON.stringify(sizes));
}

// src/plugins/git/recorded.ts
/** Whether a commit with this first parent, or none, is where a shallow clone begins. */
const isShallowStart = (root, parent) => !parent && lstat(join(commonFolderOf(nearest(root, [".git"]) ?? root), "shallow")) !== void 0;
/** The commit, up to `ref`, that brought a step's run. Null if none did, and undefined where there is no run or no git. */
function recordedIn(root, ref, step) {
	if (!nearest(root, [".git"]) || !runOf(step)) return void 0;
	const last = commitId(root, ref);
	const file = step.runFiles[0] ?? step.file;
	if (!last || !git(root, [
		"ls-tree",
		last,
		"--",
		file
	])) return null;
	const [commit = "", date = "", parent] = git(root, [
		"log",
		"-1",
		"--no-renames",
		"--no-follow",
		"--no-show-signature",
		"--format=%H %aI %P",
		last,
		"--",
		file
	])?.trim().split(" ") ?? [];
	return {
		commit,
		date,
		...isShallowStart(root, parent) && { orEarlier: true }
	};
}

// src/plugins/ecosystems/locked.ts
var locked_exports = /* @__PURE__ */ __exportAll({ lockedAs: () => lockedAs });
const parsed$1 = whileSame();
/** Undefined for a file that is broken, or whose format or version is unknown. */
const readLock = (path, text) => parsed$1(path, text, () => parse(path, text));
async function parse(path, text) {
	const file = path.split(/[\\/]/).at(-1) ?? "";
	const read = MANAGERS.map((each) => each.reader(file)).find(Boolean);
	try {
		return await read?.(text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"));
	} catch {
		return;
	}
}
function entriesByName(lock) {
	const found = /* @__PURE__ */ new Map();
	for (const entry of lock.entries) for (const name of new Set(entry.names)) append(found, name, entry);
	return found;
}
/**
* All that a lock file says about which code the named packages are, or undefined where only the whole file will do.
* A name that ends with `*` stands for which such packages there are.
* Records keep the hash of this text, so any change to it makes users' steps stale.
*/
async function lockedAs(lockPath, text, names) {
	const lock = await readLock(lockPath, text);
	if (!lock) return void 0;
	const byName = entriesByName(lock);
	const wanted = names.filter((name) => !name.endsWith("*")).map((name) => lock.spell?.(name) ?? name);
	const read = new Set(wanted.flatMap((name) => byName.get(name) ?? []));
	const [lines, named] = [/* @__PURE__ */ new Set(), new Set(names)];
	try {
		const codeOf = (entry) => canonical([entry.names[0], ...entry.code]);
		const several = wanted.some((name) => new Set(byName.get(name)?.map(codeOf)).size > 1);
		for (const all of names.filter((name) => name.endsWith("*"))) lines.add([all, ...[...byName.keys()].filter((name) => name.startsWith(all.slice(0, -1))).sort()].join(" "));
		for (const name of wanted) {
			if (!byName.has(name)) lines.add(`${name} none`);
			for (const entry of byName.get(name) ?? []) lines.add(`${name} ${codeOf(entry)}`);
		}
		for (const entry of several ? read : []) {
			const gets = entry.wiring.filter(({ by }) => !by || read.has(by)).map(({ says }) => canonical(typeof says === "function" ? says(named) : says));
			if (gets.length) lines.add(`${codeOf(entry)} for ${[...new Set(gets)].sort().join(" ")}`);
		}
	} catch {
		return;
	}
	return [...[...lines].sort(), ...lock.shared ?? []].join("\n");
}

// src/plugins/ecosystems/packages.ts
var packages_exports = /* @__PURE__ */ __exportAll({ packagesRead: () => packagesRead });
async function lockAt(path) {
	const text = textOf$2(path);
	const lock = text === void 0 ? void 0 : await readLock(path, text);
	return text === void 0 ? void 0 : {
		path,
		byName: lock && entriesByName(lock),
		includes: lock?.includes ?? []
	};
}
async function locksIn(top, folder, managers) {
	const paths = new Set(managers.locksIn(folder).map((name) => posix.join(folder, name)));
	const found = [];
	for (const path of paths) {
		const lock = within(top, path) ? await lockAt(path) : void 0;
		for (const file of lock?.includes ?? []) paths.add(posix.join(path, "..", file));
		if (lock) found.push(lock);
	}
	return found;
}
/** `1.0` is `1.0.0`, and a build such as `+cpu` meets a pin that names none. */
function sameVersion(installed, locked) {
	const plain = (version) => version.toLowerCase().replace(/^v|(\.0)+(?![.\d])|[-_.](?=[a-z])/g, "");
	return plain(locked.includes("+") ? installed : installed.replace(/\+.*/, "")) === plain(locked);
}
const from = ({ lock }, path) => posix.isAbsolute(path) ? path : posix.join(lock, "..", path);
/** Whether an entry could have installed this package. Undefined where it does not say. */
function fits(entry, { version, link }) {
	if (entry.link !== void 0) return link !== void 0 && real(from(entry, entry.link)) === link;
	if (!version) return void 0;
	return entry.version ? sameVersion(version, entry.version) : entry.allows?.(version);
}
/** Whether the manager's copy of a lock file, from when it installed, has other code for a package. */
async function wasInstalledOtherwise({ name, by }, given, copyAt) {
	const lock = given[0]?.lock ?? "";
	const copy = own(by.copies, posix.basename(lock));
	const installed = copy === void 0 ? void 0 : (await copyAt(posix.join(lock, "..", copy)))?.byName?.get(name);
	const codes = new Set(given.map(({ code }) => canonical(code)));
	return installed?.some(({ code }) => !codes.has(canonical(code))) ?? false;
}
/** The files in a copied package's source that stand for those that were read, and whether each is the same. */
function originals({ folder = "", files }, source) {
	const textIn = (path) => present(() => readFileSync(path, "latin1").replaceAll("\r", ""));
	return files.flatMap((file) => {
		const inner = posix.relative(folder, file);
		const path = [inner, `src/${inner}`].map((each) => posix.join(source, each)).find((each) => lstat(each)?.isFile());
		return path === void 0 ? [] : {
			path,
			isSame: file.endsWith(".json") || textIn(path) === textIn(file)
		};
	});
}
/** What in the repository decides the packages that a program used. The trace is by absolute path. */
async function packagesRead({ root: project, repository, cwd }, trace, all) {
	const root = slashed(project);
	const top = slashed(repository);
	const started = foldersUp(top, posix.join(root, cwd));
	const locks = /* @__PURE__ */ new Map();
	const [unlocked, outOfSync, sources] = [
		/* @__PURE__ */ new Set(),
		/* @__PURE__ */ new Set(),
		/* @__PURE__ */ new Set()
	];
	const [patches, uninstalled] = [/* @__PURE__ */ new Map(), /* @__PURE__ */ new Set()];
	const copyAt = memoized(lockAt);
	/** Has what these lock files say of a package count, even that they lack it. An empty name is for all that they say. */
	function depend(name, files) {
		return files.flatMap(({ path, byName }) => {
			const key = (/^@[^/]*$/.test(name) ? [...byName?.keys() ?? []] : []).find((each) => each.replace("/", "-") === name) ?? name;
			const before = locks.has(path) ? locks.get(path) : /* @__PURE__ */ new Set();
			locks.set(path, byName && name ? before?.add(key) : void 0);
			return (byName?.get(key) ?? []).map((entry) => ({
				...entry,
				lock: path
			}));
		});
	}
	/** Notes the files of the repository that hold a package's code, where no entry can. */
	function addSources(one, given, files) {
		for (const entry of given) if (entry.patch) locks.set(from(entry, entry.patch), void 0);
		const copied = [one.source ?? [], given.flatMap((entry) => entry.source ? from(entry, entry.source) : [])].flat();
		for (const source of one.link ? [] : new Set(copied.filter((path) => within(top, path)))) {
			const read = originals(one, source);
			for (const path of [...read.map((each) => each.path), ...within(source, root) ? [] : [source]]) sources.add(path);
			if (new Set(copied).size === 1 && read.some(({ isSame }) => !isSame)) outOfSync.add(one.name);
		}
		const { patcher } = one.by;
		for (const { path, byName } of files) {
			const folder = posix.join(path, "..", patcher?.folder ?? "");
			if (!patcher || !(byName?.has(patcher.name) || exists(folder))) continue;
			patches.set(folder, patcher.ending);
			for (const file of namesIn$1(folder)) if (patcher.isFor(file, one.name)) sources.add(`${folder}/${file}`);
		}
	}
	const used = groupBy(all, ({ by }) => by);
	for (const managers of MANAGERS) {
		const read = used.get(managers) ?? [];
		const filesIn = memoized((folder) => locksIn(top, folder, managers));
		const installation = {
			root,
			top,
			started,
			read
		};
		for (const one of read) {
			const { name, home, link } = one;
			const scope = managers.scope(one, installation);
			if (!scope || !name && read.some(({ managed }) => managed)) continue;
			const files = [];
			let given = [];
			for (const folder of [...foldersUp(top, home), ...scope.look === "either" ? started : []]) {
				const here = await filesIn(folder);
				files.push(...here);
				given = depend(name, here);
				if (given.length > 0 || here.some(({ byName }) => !byName || !name)) break;
			}
			addSources(one, given, files);
			const answers = given.map((entry) => fits(entry, one));
			const isOther = answers.includes(false) && !given.some((entry, at) => answers[at] ?? entry.source);
			if (scope.isOurs && (isOther || await wasInstalledOtherwise(one, given, copyAt))) outOfSync.add(name.startsWith("@") ? given[0]?.names[0] ?? name : name);
			const isPlaced = given.length > 0 || link !== void 0 || files.some(({ byName }) => !byName);
			if (!scope.isOurs || isPlaced || !name || managers.builtIn?.includes(name)) continue;
			depend("", files);
			if (!one.source || !within(top, one.source)) unlocked.add(name);
		}
		for (const { name, home } of managers.sought?.(trace) ?? []) {
			const files = await Promise.all(foldersUp(top, home).slice(0, name ? void 0 : 1).map(filesIn));
			depend(name, files.find((each) => each.length > 0) ?? []);
			if (!name && files[0]?.length === 0 && read.length === 0) uninstalled.add(home);
		}
		const { imports } = managers;
		const theirs = new Set(read.flatMap(({ files }) => files));
		const code = [...trace.read.keys()].map(slashed).filter((path) => endingOf(path) === imports?.ending && within(root, path) && !theirs.has(path));
		const files = code.length > 0 ? (await Promise.all(started.map(filesIn))).flat() : [];
		const wanted = files.length > 0 ? code.flatMap((path) => imports?.namesIn(textOf$2(path) ?? "") ?? []) : [];
		for (const name of wanted) if (!files.some(({ byName }) => byName?.has(name))) depend(name, files);
		for (const folder of started.filter((each) => !within(root, each))) for (const name of managers.locksIn(folder)) if (trace.read.has(`${folder}/${name}`)) locks.set(`${folder}/${name}`, void 0);
	}
	const depth = (path) => path.split("/").length;
	const fromRoot = (path) => posix.relative(root, path) || ".";
	return {
		locks: [...locks].filter(([path]) => within(top, path)).sort(([a], [b]) => depth(b) - depth(a) || (a < b ? -1 : 1)).map(([path, names]) => ({
			path: fromRoot(path),
			names: names && [...names].sort()
		})),
		unlocked: [...unlocked].sort(),
		outOfSync: [...outOfSync].sort(),
		sources: [...sources].map(fromRoot),
		patches: [...patches].map(([path, ending]) => ({
			path: fromRoot(path),
			ending
		})),
		uninstalled: [...uninstalled].map(fromRoot)
	};
}

// src/plugins/ecosystems/pins.ts
var pins_exports = /* @__PURE__ */ __exportAll({
	linesGiving: () => linesGiving,
	pinnedAs: () => pinnedAs
});
const PIN_FILES = ECOSYSTEMS.flatMap(({ pins = [] }) => pins);
/** One spelling of a tool's name. */
const spelled = (name) => name.toLowerCase().replace(/[-_.]+/g, "-");
const parsed = whileSame();
/** A file's pins, or undefined where it is not understood. */
function readPins(path, bytes) {
	const text = decodeLoosely(bytes).replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
	return parsed(path, text, async () => {
		try {
			return (await PIN_FILES.find(({ files }) => files.some((each) => `/${path}`.endsWith(`/${each}`)))?.read(text))?.map((pin) => ({
				...pin,
				names: pin.names.map(spelled),
				says: canonical([pin.says])
			}));
		} catch {
			return;
		}
	});
}
/** All that a file says of these tools. Records keep the hash of this text, so any change to it makes users' steps stale. */
async function pinnedAs(path, bytes, names) {
	const pins = await readPins(path, bytes);
	const own = pins?.filter((pin) => pin.names.some((name) => names.includes(name)));
	const shared = own?.length ? pins?.filter((pin) => pin.names.length === 0) ?? [] : [];
	return own && [...new Set([...own, ...shared].map(({ names: [name], says }) => `${name} ${says}`))].sort().join("\n");
}
/** How many lines of a Dockerfile or a workflow give this very version, comments aside. */
function linesGiving(text, version) {
	const pattern = new RegExp(`(?<![\\d.])${version.replace(/[^\w]/g, "\\$&")}(?!\\.?\\d)`);
	return text.split(/[\r\n]/).filter((line) => pattern.test(line.replace(/(?:^|\s)#.*/, ""))).length;
}
/** Whether a version can be the one that a pin asks for. A pin that is no plain number allows any. */
function allows({ version: pinned = "" }, version) {
	const wanted = /^v?(\d+(?:\.\d+)*)$/.exec(pinned)?.[1];
	const ran = /^\d+(?:[.-]\d+)*/.exec(version)?.[0].replaceAll("-", ".");
	if (!wanted || !ran) return true;
	return `.${ran}.0.0.`.startsWith(`.${wanted}.`) || wanted.includes(".") && (ran.endsWith(`.${wanted}`) || wanted.endsWith(`.${ran}`));
}

// src/plugins/ecosystems/placing.ts
var placing_exports = /* @__PURE__ */ __exportAll({ packagesIn: () => packagesIn });
const known$2 = /* @__PURE__ */ new WeakMap();
/** The packages that a program read or asked about, each once. The trace is by absolute path. */
function packagesIn(project, trace, isInstalled) {
	const before = known$2.get(trace);
	if (before) return before;
	const root = slashed(project);
	const finders = once(() => MANAGERS.map((by) => ({
		by,
		find: by.finder(root)
	})));
	const found = /* @__PURE__ */ new Map();
	for (const absolute of /* @__PURE__ */ new Set([...trace.read.keys(), ...trace.checked])) {
		if (!isInstalled(absolute)) continue;
		const path = posix.normalize(slashed(absolute));
		const start = within(root, path) ? root.length : 0;
		const match = placesPattern().exec(path.slice(start));
		const isRead = trace.read.has(absolute);
		if (!match && !(isRead && isInstalled(absolute))) continue;
		const isFile = isRead && !ifReadable(() => lstat(absolute))?.isDirectory();
		for (const [index, { by, find }] of finders().entries()) {
			const place = match ? match[index + 1] : by.hidden && "";
			if (place === void 0 || !isRead && !by.sought) continue;
			const one = find(path, place, path.slice(0, start + (match?.index ?? 0)));
			if (!one || !one.name && !isFile) continue;
			const key = `${index} ${one.folder ?? one.home} ${one.name} ${one.version}`;
			const used = found.get(key) ?? {
				...one,
				by,
				files: []
			};
			found.set(key, used);
			if (isFile) used.files.push(path);
		}
	}
	known$2.set(trace, [...found.values()]);
	return [...found.values()];
}

// src/plugins/ecosystems/programs.ts
var programs_exports = /* @__PURE__ */ __exportAll({ programsOf: () => programsOf });
/** The shell and its everyday utilities, where the system keeps them. */
const EVERYDAY = new RegExp(`^(?:/usr)?/s?bin/(?:${`sh bash dash ash zsh ksh busybox env [gm]?awk sed [ef]?grep find xargs cmp diff git which getconf ldd
  \\[ test true false echo printf printenv expr seq sleep timeout yes date cat tac head tail sort uniq cut paste join comm tr wc
  nl od rev fold fmt split shuf tee base64 cksum md5sum sha\\d+sum ls stat du df cp mv rm ln mkdir rmdir mktemp touch chmod
  install dd truncate basename dirname readlink realpath pwd id whoami uname hostname nproc nice nohup kill ps tput locale`.split(/\s+/).join("|")})$`);
/** A version manager's stand-in, whose answer depends on where it is asked. */
const SHIM = /\/(?:shims|\.cargo\/bin|\.volta\/bin)\//;
/** The words of a command line that stand where a program does. */
function commandWords(argv) {
	const commands = (/(?:^|\/)(?:ba|da|z)?sh$/.test(argv[0] ?? "") && /^-\w*c$/.test(argv[1] ?? "") ? argv[2] : void 0)?.split(/[;|&(){}`\n]/).map((each) => each.trim().split(/\s+/)) ?? [argv];
	const isPrefix = (word) => /^(?:\w+=.*|!|if|then|else|do|while|env|exec|time|nice)$/.test(word);
	return commands.flatMap((words) => words.find((word) => !isPrefix(word))?.replace(/["']/g, "") || []);
}
const known$1 = /* @__PURE__ */ new WeakMap();
/** The programs that a run started, less the everyday ones. Where no tracer tells, those of its command line. */
function programsOf(observation) {
	const { root, cwd, argv, machine, trace, tracer } = observation;
	const before = known$1.get(observation);
	if (before) return before;
	const words = commandWords(argv);
	const started = tracer.followsProcesses ? [...trace.whole?.programs ?? []].filter((path) => !trace.whole?.written.has(path)) : words.flatMap((word) => findAgain(word, join(root, cwd), machine.env) ?? []);
	const programs = [...new Set(started)].filter((path) => !EVERYDAY.test(path) && !/^\/(?:proc|dev)\//.test(path) && exists(path)).map((path) => ({
		path,
		isProjects: isSafePath(between(root, path)) && !observation.isInstalled(path),
		isNamed: words.some((word) => posix.basename(slashed(word)) === nameOfProgram(path))
	}));
	known$1.set(observation, programs);
	return programs;
}
const nameOfProgram = (path) => posix.basename(path).replace(/\.(?:exe|cmd|bat)$/i, "");
function ask(path, { ask: args = ["--version"], says }, { root, cwd, machine }) {
	const { status, stdout, stderr } = spawnSync(path, args, {
		cwd: join(root, cwd),
		env: {
			...machine.env,
			LC_ALL: "C"
		},
		stdio: [
			"ignore",
			"pipe",
			"pipe"
		],
		encoding: "utf8",
		timeout: 1e4
	});
	return status === 0 && (says ?? /(\d+\.\d+(?:\.\d+)*(?:-(?:alpha|beta|rc|dev|nightly)[\w.]*)?)/).exec(`${stdout}\n${stderr}`)?.[1] || "";
}
const shimAnswers = /* @__PURE__ */ new Map();
function versionOf(path, tool, observation) {
	const { memo } = observation.machine;
	if (!(SHIM.test(path) || memo(path, "script", (absolute) => ifReadable(() => interpreterOf(absolute)) ?? "") !== "")) return memo(path, "version", () => ask(path, tool, observation));
	const key = `${path} ${observation.root} ${observation.cwd}`;
	if (Date.now() - (shimAnswers.get(key)?.at ?? 0) > 5e3) shimAnswers.set(key, {
		version: ask(path, tool, observation),
		at: Date.now()
	});
	return shimAnswers.get(key)?.version ?? "";
}
/** The known tools among a run's programs. The version is empty where it could not be asked for. */
function knownTools(observation) {
	const { root, tree, isLaunched } = observation;
	const paths = programsOf(observation).filter(({ path, isProjects }) => !isProjects || tree.ignored(between(root, path))).map(({ path }) => path);
	if (paths.length === 0) return [];
	return ECOSYSTEMS.flatMap(({ tools = [] }) => tools).flatMap((tool) => {
		const all = (tool.programs ?? [tool.name]).map((name) => paths.filter((path) => plain(path) === name)).find((each) => each.length > 0) ?? [];
		const direct = all.filter((path) => !SHIM.test(path));
		const versions = (direct.length > 0 ? direct : all).map((path) => isLaunched ? "" : versionOf(path, tool, observation));
		return [...new Set(versions)].map((version) => ({
			...tool,
			version
		}));
	});
}
/** `python3.12` is `python`, and `gcc-13` is `gcc`. */
const plain = (path) => nameOfProgram(path).replace(/-?\d+(?:\.\d+)*$/, "");

// src/plugins/facts/tools-used.ts
var tools_used_exports = /* @__PURE__ */ __exportAll({ toolsUsed: () => toolsUsed });
const DOCKERFILE = /(?:^|[/.])(?:Docker|Container)file(?:\.[\w-]+)?$|\.dockerfile$/;
const WORKFLOW = /(?:^|\/)\.github\/(?:workflows\/[^/]+|actions\/.+\/action)\.ya?ml$/;
function usedBy(observation) {
	const { root, trace } = observation;
	const packages = trace.whole ? packagesIn(root, trace.whole, observation.isInstalled) : [];
	const tools = knownTools(observation);
	const isKnown = (name) => tools.some((tool) => (tool.programs ?? [tool.name]).some((each) => name.replace(/-?[\d.]+$/, "") === each));
	return [
		...tools.map(({ name, version, aliases = [] }) => ({
			name,
			version,
			names: [name, ...aliases],
			is: "program"
		})),
		...programsOf(observation).flatMap(({ path, isProjects, isNamed }) => {
			const name = nameOfProgram(path);
			return isProjects && !observation.tree.ignored(posix.relative(slashed(root), path)) || isKnown(name) ? [] : [{
				name,
				version: "",
				names: [name],
				file: path,
				is: isNamed ? "program" : "inner"
			}];
		}),
		...packages.flatMap(({ name, version = "", by, files }) => by.showsVersions && files.some((path) => !path.endsWith(".pth")) ? [{
			name,
			version,
			names: [name],
			file: files.find((path) => !/-info\/|\/__pycache__\/[^/]*$/.test(path)),
			is: "library"
		}] : [])
	].map((each) => ({
		...each,
		names: each.names.map(spelled)
	}));
}
const bytesOf = ({ tree }, path) => isAbove(path) ? tree.above?.(path) : tree.ignored(path) ? void 0 : tree.read(path);
/** The fact for a file of pins, and the tools that ran at another version than it gives. */
async function pinned(observation, format, path, all) {
	const used = all.filter(({ name, is }) => format.only ? name === format.only : format.hasLibraries || is !== "library");
	const bytes = used.length > 0 ? await bytesOf(observation, path) : void 0;
	if (!bytes) return void 0;
	const pins = await readPins(path, bytes);
	const { ownersOf } = format;
	const found = used.map((one) => {
		const owners = one.file && ownersOf ? observation.machine.memo(one.file, format.files.join(), (file) => ownersOf(slashed(file)).join(" ")) : "";
		const usual = format.isOfDependencies ? [] : one.names;
		const names = [.../* @__PURE__ */ new Set([spelled(one.name), ...usual]), ...owners.split(" ").filter(Boolean).map(spelled)];
		const own = pins?.filter((pin) => pin.names.some((name) => names.includes(name))) ?? [];
		return {
			one,
			kept: names.filter((name) => usual.includes(name) && one.is !== "inner" || own.some((pin) => pin.names.includes(name))),
			isOther: own.length > 0 && !own.some((pin) => allows(pin, one.version))
		};
	});
	const names = [...new Set(found.flatMap(({ kept }) => kept))].sort();
	if (names.length === 0 && pins) return void 0;
	return [{
		type: "tools",
		...placed(path),
		names
	}, found.flatMap(({ one, isOther }) => isOther ? one : [])];
}
/** The fact for a Dockerfile or a workflow that names tools, and gives the very versions that ran. */
async function installedBy(observation, path, used) {
	const text = decodeLoosely(await bytesOf(observation, path) ?? /* @__PURE__ */ new Uint8Array());
	const given = used.filter(({ version, names }) => text.includes(version) && linesGiving(text, version) > 0 && names.some((name) => new RegExp(`(?<![a-z])${name.replace(/\W/g, ".")}(?![a-z])`, "i").test(text)));
	if (given.length === 0) return void 0;
	const gives = given.map(({ version }) => [version, linesGiving(text, version)]);
	return {
		type: "tools",
		...placed(path),
		names: given.map(({ name }) => name),
		gives
	};
}
const installersAmong = /* @__PURE__ */ new WeakMap();
/** The Dockerfiles and workflows that git tracks in the project, and those that lie in these folders. */
function installers({ tree }, folders, fromRoot) {
	const tracked = tree.tracked();
	const known = installersAmong.get(tracked) ?? tracked.filter((path) => DOCKERFILE.test(path) || WORKFLOW.test(path));
	installersAmong.set(tracked, known);
	const near = folders.flatMap((folder) => [...matching(folder, DOCKERFILE).map((name) => `${folder}/${name}`), ...matching(`${folder}/.github/workflows`, /\.ya?ml$/).map((name) => `${folder}/.github/workflows/${name}`)]);
	return /* @__PURE__ */ new Set([...near.map(fromRoot), ...known]);
}
/** Notes the versions of a run's tools, and gives the facts for the files of the repository that pin them. */
async function toolsUsed(observation, { retake }) {
	const { root, cwd, trace, files, named, tools, before, unsettled, isDeclared, isLeftOut, isOwn } = observation;
	const used = usedBy(observation).sort((a, b) => `${a.name} ${a.version}` < `${b.name} ${b.version}` ? -1 : 1);
	const versioned = [...new Map(used.filter(({ version }) => version).map((one) => [`${one.name} ${one.version}`, one])).values()];
	tools.push(...versioned.map(({ name, version }) => ({
		name,
		version
	})));
	if (used.length === 0) return [];
	const project = slashed(root);
	const folders = foldersUp(slashed(observation.repository), posix.join(project, cwd));
	const fromRoot = (path) => posix.relative(project, path);
	const counts = (path) => isAbove(path) || !(isDeclared(path) || isLeftOut(path) || isOwn(path) || trace.written.has(path));
	const olds = (before?.facts ?? []).filter((fact) => fact.type === "tools");
	const facts = [];
	/** A pin was changed and the tool was not, so this run is not what the pin asks for. */
	function behind(path, late) {
		unsettled.push(path);
		const message = `${some(late.map(({ name, version }) => `${name} ${version}`))} ran, which ${path} no longer gives.`;
		observation.warn(new StenoError("Tools behind", message, "The step stays stale. Install what that file gives, then: steno refresh\nIf the version makes no difference: steno accept"));
	}
	for (const format of PIN_FILES) for (const absolute of folders.flatMap((folder) => format.files.map((name) => `${folder}/${name}`))) {
		const path = lstat(absolute) && fromRoot(absolute);
		if (!path || !counts(path)) continue;
		const isManagers = !trace.named.has(path) && !named.includes(path) && used.some(({ name }) => format.managers?.includes(name));
		const [fact, others = []] = await pinned(observation, format, path, used) ?? [];
		if (!fact) continue;
		if (isManagers) files.delete(path);
		const [taken] = files.has(path) ? [] : await retake(observation, fact);
		if (taken) facts.push(taken);
		const old = olds.find((each) => fileOf$1(each) === path);
		const isBumped = old && (before?.unsettled?.includes(path) || (await retake(observation, old))[0] !== old);
		if (others.length > 0 && isBumped) behind(path, others);
		else for (const { name, version } of others) observation.note(`${name} ${version} ran, and ${path} gives another version.`);
	}
	for (const path of versioned.length > 0 ? installers(observation, folders, fromRoot) : []) {
		if (!counts(path) || files.has(path) || !isAbove(path) && !canReach(observation.tree, path)) continue;
		const fact = await installedBy(observation, path, versioned);
		const old = olds.find((each) => fileOf$1(each) === path);
		const hadIt = ({ name, version }) => old?.gives?.[old.names?.indexOf(name) ?? -1]?.[0] === version;
		const [now] = old ? await retake(observation, old) : [];
		const late = old && now && now !== old ? versioned.filter((one) => hadIt(one) && !fact?.names?.includes(one.name)) : [];
		if (old && late.length > 0) {
			behind(path, late);
			facts.push(old);
		} else if (fact) facts.push(...await retake(observation, fact));
	}
	return facts;
}

// src/plugins/git/sparse-tree.ts
var sparse_tree_exports = /* @__PURE__ */ __exportAll({ sparseTree: () => sparseTree });
/** A sparse checkout, with what it leaves out as git holds it. */
async function sparseTree(repository, disk) {
	const { root } = repository;
	const top = nearest(root, [".git"]) ?? root;
	const index = indexOf(top);
	const isRules = ({ path }) => /(?:^|\/)\.git(?:ignore|attributes)$/.test(path);
	const skipped = new Set(index.filter(({ isSkipped }) => isSkipped).map(({ path }) => path));
	const held = await treeOfEntries(repository, stagedTree(root), index.filter((entry) => entry.isSkipped || isRules(entry)));
	const prefix = between(top, root);
	const isHeld = (path) => skipped.has(childOf(prefix, path));
	const isLeftOut = (path) => isHeld(path) && !disk.kind(path);
	const from = (path) => isLeftOut(path) ? held : disk;
	const litter = isLeftOut(CONFIG) ? held.litter : disk.litter;
	return {
		notCheckedOut: (path) => isLeftOut(path) ? new StenoError("Not checked out", `${path} is outside the sparse checkout.`, `Add it: git sparse-checkout add ${shellWord(parentOf(path))}`) : disk.notCheckedOut?.(path),
		inPast: disk.inPast,
		async above(path) {
			return (skipped.has(posix.join(prefix, path)) ? held : disk).above?.(path);
		},
		litter,
		close: held.close,
		tracked: disk.tracked,
		submodules: disk.submodules,
		kind: (path) => from(path).kind(path) ?? (held.list(path).some(isHeld) ? "folder" : void 0),
		digest: (path) => from(path).digest(path),
		read: (path) => from(path).read(path),
		executable: (path, expected) => from(path).executable(path, expected),
		fetch: async (paths) => held.fetch?.([...paths].filter(isLeftOut)),
		list: (folder, depth) => [.../* @__PURE__ */ new Set([...disk.list(folder, depth), ...held.list(folder, depth).filter(isHeld)])].filter((path) => !skipsLitter({ litter }, folder)(path)).sort(),
		names: (folder) => [.../* @__PURE__ */ new Set([...disk.names(folder), ...held.names(folder).filter((name) => name.endsWith("/") || isHeld(childOf(folder, name)))])],
		ignored: (path) => !isHeld(path) && (disk.ignored(path) || !disk.kind(path.replace(/\/$/, "")) && held.ignored(path) && !disk.kind(parentOf(path)))
	};
}

// src/plugins/machine/named-variables.ts
var named_variables_exports = /* @__PURE__ */ __exportAll({ variablesNamed: () => variablesNamed });
/** What the terminal, the login, CI or a program on the way sets, which differs without changing a result. */
const AMBIENT = /^(?:_|(?:OLD)?PWD|SHLVL|SHELL|HOME|PATH|Path|USER(?:NAME|PROFILE)?|LOGNAME|HOSTNAME|MAIL|EDITOR|VISUAL|PAGER|BROWSER|DISPLAY|TE?MP(?:DIR)?|LANG(?:UAGE)?|COLUMNS|LINES|(?:NO|FORCE)_COLOR|CLICOLOR\w*|LS_COLORS|COLOR(?:TERM|FGBG)|TERM(?:INFO|_\w+)?|TMUX\w*|STY|PS\d|CI|INIT_CWD|NODE|GIT_(?:DIR|WORK_TREE|INDEX_FILE|PREFIX|EXEC_PATH|EDITOR|PAGER|ASKPASS|(?:AUTHOR|COMMITTER|CONFIG)_\w+)|MAKE(?:FLAGS|LEVEL)?|MFLAGS|(?:LC|SSH|XDG|DBUS|WAYLAND|VSCODE|GITHUB|RUNNER|ACTIONS|CI|GITLAB|SLURM|STENO|npm)_\w+)$/;
/** What npm, pnpm and Yarn set for a script. The names are common words, so they count only where a script asks for them. */
const OF_RUNNERS = /^(?:COLOR|PNPM_(?:SCRIPT_SRC_DIR|PACKAGE_NAME)|BERRY_BIN_FOLDER|PROJECT_CWD)$/;
/** Code in which only a call or a table gives a variable. */
const CODE = /\.(?:[cm]?[jt]sx?|py|ipynb|r|rmd|qmd|rb|pl|php|lua|jl|go|rs|c|cc|cpp|h|java|kts?|gradle|awk|smk|cmake)$|(?:^|\/)(?:Snakefile|Rakefile|CMakeLists\.txt)$/i;
/** Scripts and settings in which `$NAME` may give one. */
const SHELL = /\.(?:(?:ba|z|k)?sh|fish|mk|ps1|bat|cmd|ya?ml|toml|ini|cfg)$|(?:^|\/)(?:(?:GNU)?makefile|justfile|package\.json)$/i;
const MOST_BYTES = 4 << 20;
/** `os.environ["A"]`, `getenv("A")`, `process.env.A`, `env::var("A")`, `$ENV{A}` and their like. */
const ASKED = /env(?:iron)?(?:(?:\.get|\.fetch|\.setdefault|\.pop|::var(?:_os)?|!)?(?:\?\.)?\s{0,9}[[(]\s{0,40}(?:x ?= ?)?\\?["'`]|\??\.(?!\w+\()|\{["']?|, ?")([A-Za-z_]\w*)|["'](\w+)\\?["'] (?:not )?in (?:os\.environ|process\.env)/gi;
const DESTRUCTURED = /\{([^{}]{1,2000})\}\s*=\s*(?:process|Bun|import\.meta)\.env/g;
const EXPANDED = /\$[{(]?[#!]?(?:env:)?([A-Za-z_]\w*)|%([A-Za-z_]\w+)%|\b(?:printenv|ifn?def) +(\w+)/g;
/** Names that a text asks for, and words in capitals, which a helper of its own may ask for. */
function namesIn(text, isShell) {
	const mayAsk = /env/i.test(text);
	const all = (pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1).join(""));
	const asked = [
		...mayAsk ? all(ASKED) : [],
		...mayAsk ? all(DESTRUCTURED).flatMap((list) => list.match(/(?<=(?:^|,)\s{0,40})\w+/g) ?? []) : [],
		...isShell ? all(EXPANDED) : []
	];
	return [[...new Set(asked)], [...new Set(mayAsk ? text.match(/\b[A-Z][A-Z\d_]+\b/g) : [])]];
}
/** The variables that a run's command line and its scripts name. No tracer sees a program read one. */
async function variablesNamed(observation) {
	const { tree, machine, trace, argv, declared, facts, named } = observation;
	const found = [namesIn(argv.join(" "), true)];
	const pinned = [...declared, ...facts].flatMap((fact) => isPin(fact) ? pathsIn(fact) : []);
	for (const path of /* @__PURE__ */ new Set([
		...named,
		...pinned,
		...trace.read.keys()
	])) {
		const isBare = !/\.[^/]*$/.test(path) && !SHELL.test(path) && !CODE.test(path);
		const stats = isBare || CODE.test(path) || SHELL.test(path) ? tree.stat(path) : void 0;
		if (!stats?.isFile() || stats.size > MOST_BYTES) continue;
		const compute = async () => {
			const text = decodeLoosely(await tree.read(path) ?? /* @__PURE__ */ new Uint8Array());
			const isShell = SHELL.test(path) || isBare && /^#!.*(?:sh|make)\b/.test(text);
			return JSON.stringify(namesIn(isBare && !text.startsWith("#!") ? "" : text, isShell));
		};
		found.push(JSON.parse(await (tree.memo?.(path, "variables", compute) ?? compute())));
	}
	const isPersons = (word) => Object.hasOwn(machine.env, word) && !(machine.env.npm_execpath && OF_RUNNERS.test(word));
	return found.flatMap(([asked, words]) => [...asked, ...words.filter(isPersons)]).filter((name) => !AMBIENT.test(name));
}

// src/plugins/machine/used-files.ts
var used_files_exports = /* @__PURE__ */ __exportAll({
	outsideFiles: () => outsideFiles,
	packageFiles: () => packageFiles
});
const DEVICES = /^\/(?:proc|sys|dev)\//;
/** Nearly every program reads here, and each update of the system changes something. */
const SYSTEM = /^\/(?:etc|run|lib\w*|s?bin|usr(?!\/local\/)|var\/(?:cache|lib|log|run)|nix\/store|snap)\//;
/** What programs keep for themselves, and what they read in every folder above the one that they start in. */
const STATE = /cache|\/\.local\/state\/|\/\.git|\/\.config\/git\/|\/\.Xauthority$|\/package\.json$/i;
const isState = (path) => STATE.test(path) || ECOSYSTEMS.some(({ state }) => state?.test(path));
/** The files that a run read of each installed package, and the places where it looked for one in vain. */
function packageFiles({ root, trace: { whole }, isLeftOut, isInstalled }) {
	if (!whole) return [];
	const read = packagesIn(root, whole, isInstalled).flatMap(({ name, files }) => files.map((path) => ({
		name,
		path
	})));
	const sought = MANAGERS.flatMap((each) => each.sought?.(whole) ?? []);
	const counted = [...read, ...sought].filter(({ name, path }) => name !== "" && !name.endsWith("*") && !path.includes("/__pycache__/")).map(({ name, path }) => ({
		name,
		path: placeOf(root, path)
	})).filter(({ path }) => !isLeftOut(path));
	return [...groupBy(counted, ({ name }) => name)].map(([name, all]) => ({
		name,
		paths: [...new Set(all.map(({ path }) => path))].sort()
	}));
}
/** The files outside the project that a run read and did not write, less programs, packages and the system's own. */
function outsideFiles({ root, trace, tracer, words, since, isInstalled }) {
	const { whole } = trace;
	if (!whole || tracer.seen === UNWATCHED) return [];
	const [project, named] = [slashed(root), new Set(words)];
	const programs = once(() => new Set([...whole.programs].map(real)));
	const inputs = once(() => new Set([...trace.read.keys()].map((path) => ifReadable(() => real(`${root}/${path}`)))));
	function counts(absolute) {
		const path = slashed(absolute);
		if (within(project, path) || DEVICES.test(path) || whole?.written.has(absolute)) return false;
		let shared = 0;
		while (shared < path.length && path[shared] === project[shared]) shared++;
		const own = path.slice(Math.max(0, path.lastIndexOf("/", shared)));
		if (!named.has(absolute) && (own === path && SYSTEM.test(path) || isState(own) || isInstalled(absolute))) return false;
		const stats = ifReadable(() => statSync(absolute));
		return stats?.isFile() === true && (tracer.followsProcesses || stats.mtimeMs < since) && ![inputs(), programs()].some((known) => known.has(real(absolute)));
	}
	return [...tracer.followsProcesses ? whole.read.keys() : named].filter(counts).map((path) => placeOf(root, path));
}

// src/plugins/run-time/formats.ts
/** The most that is unpacked from one file, and the deepest that archives are entered. */
const MAX_BYTES = 64 << 20;
const MAX_DEPTH = 4;
const latin1 = (bytes, from, to) => bytes.toString("latin1", from, to);
const startsWith = (magic, at = 0) => (bytes) => latin1(bytes, at, at + magic.length) === magic;
const BOUND = { maxOutputLength: MAX_BYTES };
const FORMATS = [
	{
		is: startsWith("%PDF-"),
		text(bytes) {
			const lengths = [];
			return latin1(bytes).split("endobj").map((object) => {
				const [start = ""] = /^[\s\S]{0,2000}?stream\r?\n/.exec(object) ?? [];
				if (!/\/Type\s*\/(?:ObjStm|XRef)\b/.test(start)) return object;
				lengths.push(/\/Length (\d+) 0 R/.exec(start)?.[1] ?? "");
				if (/\/XRef\b/.test(start)) return start.replace(/\/Length \d+/, "");
				return latin1(inflateSync(Buffer.from(object.slice(start.length), "latin1"), BOUND));
			}).filter((object) => !lengths.includes(/^\s*(\d+) 0 obj\s*\d+\s*$/.exec(object)?.[1] ?? "-")).join("endobj").replace(/\/ID\s*\[[^\]]{0,200}\]|\bstartxref\s+\d+|\b\d{10} \d{5} [nf]\b|uuid:[0-9a-f-]{36}/g, "").replace(/(\/(?:Creation|Mod)Date\s*)\(D:(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(?:Z|([+-]\d\d)'(\d\d))?[0']*\)/g, "$1 $2-$3-$4 $5:$6:$7$8$9 ");
		}
	},
	{
		is: startsWith("\u0089PNG\r\n\n"),
		text(bytes) {
			let text = "";
			for (let at = 8; at < bytes.length; at += bytes.readUInt32BE(at) + 12) {
				const [type, data] = [latin1(bytes, at + 4, at + 8), bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at))];
				const [month, day, hour, minute, second] = [...data.subarray(2, 7)].map((each) => `${each}`.padStart(2, "0"));
				if (type === "tIME") text += `tIME ${data.readUInt16BE()}-${month}-${day} ${hour}:${minute}:${second}Z\n`;
				else if (!/^tEXtdate:(?:create|modify)\0/.test(latin1(bytes, at + 4, at + 24))) text += `${type}${latin1(data)}\n`;
			}
			return text;
		}
	},
	{
		is: startsWith("\u008B\b"),
		text(bytes, enter, name) {
			const flags = bytes.readUInt8(3);
			if (flags & -10) return latin1(bytes);
			const header = latin1(bytes, 8, flags & 8 ? bytes.indexOf(0, 10) : 10);
			return `${bytes.readUInt32LE(4) === 0}${header}\0${enter(gunzipSync(bytes, BOUND), name.replace(/\.gz$/, ""))}`;
		}
	},
	{
		is: startsWith("ustar", 257),
		text(bytes, enter) {
			let text = "";
			for (let at = 0; bytes[at];) {
				const size = Number.parseInt(latin1(bytes, at + 124, at + 136), 8);
				if (!(size >= 0)) return latin1(bytes);
				const [name, data] = [latin1(bytes, at, at + 100).replace(/\0+$/, ""), bytes.subarray(at + 512, at + 512 + size)];
				const content = latin1(bytes, at + 156, at + 157) === "x" ? latin1(data).replace(/^\d+ [acm]time=.*\n/gm, "") : enter(data, name);
				text += `${latin1(bytes, at, at + 124)}${latin1(bytes, at + 156, at + 512)}${content}\0`;
				at += 512 + Math.ceil(size / 512) * 512;
			}
			return text;
		}
	},
	{
		is: startsWith("PK"),
		text(bytes, enter) {
			const end = bytes.lastIndexOf("PK", void 0, "latin1");
			let text = latin1(bytes, end + 20);
			for (let at = bytes.readUInt32LE(end + 16); at < end;) {
				const [method, local, length] = [
					bytes.readUInt16LE(at + 10),
					bytes.readUInt32LE(at + 42),
					bytes.readUInt16LE(at + 28)
				];
				const name = latin1(bytes, at + 46, at + 46 + length);
				const start = local + 30 + bytes.readUInt16LE(local + 26) + bytes.readUInt16LE(local + 28);
				const packed = bytes.subarray(start, start + bytes.readUInt32LE(at + 20));
				const content = enter(method === 8 ? inflateRawSync(packed, BOUND) : packed, name);
				text += `${name} ${method} ${bytes.readUInt32LE(at + 38)} ${bytes.readUInt16LE(at + 14) <= 33}\0${content}\0`;
				at += 46 + length + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
			}
			return text;
		}
	},
	{
		is: (_, name) => name.endsWith(".ipynb"),
		text(bytes) {
			const book = JSON.parse(latin1(bytes));
			for (const { metadata = {} } of [book, ...book.cells]) for (const [key, value] of Object.entries(metadata)) if ([
				"execution",
				"ExecuteTime",
				"papermill"
			].includes(key)) {
				for (const name of Object.keys(value)) if (/^(?:iopub\.|shell\.|(?:start|end)_time$|duration$)/.test(name)) value[name] = null;
			}
			return JSON.stringify(book);
		}
	}
];
const hasFormat = (start, name) => FORMATS.some(({ is }) => is(start, name));
/** A file as text that differs wherever its content does. It throws on one that is damaged or too large. */
function textOf$1(whole, path) {
	let left = MAX_BYTES * MAX_DEPTH;
	function enter(bytes, name, depth) {
		left -= bytes.length;
		if (left < 0) throw new RangeError("too large");
		return (depth < MAX_DEPTH ? FORMATS.find(({ is }) => is(bytes, name)) : void 0)?.text(bytes, (inner, its) => enter(inner, its, depth + 1), name) ?? latin1(bytes);
	}
	return enter(whole, path, 0);
}

// src/plugins/run-time/stamps.ts
const MONTHS = [
	"jan",
	"feb",
	"mar",
	"apr",
	"may",
	"jun",
	"jul",
	"aug",
	"sep",
	"oct",
	"nov",
	"dec"
];
const MONTH = `(?:${MONTHS.join("|")})[a-z]{0,6}\\.?`;
const DAY = "\\d{1,2}(?:st|nd|rd|th)?";
const WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? {1,2})?";
const DATE = `\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4}|(?:${MONTH} {1,2}${DAY}|${DAY}[ -]${MONTH})(?:,?[ -]\\d{4})?`;
/** A time of day, with the date and zone that stand beside it, in bytes that are read as Latin-1. */
const STAMP = new RegExp(`(?<![\\d:])(?:${WEEKDAY}(?<date>${DATE})(?:[T_]|,? {1,2}(?:at |- )?))?(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,]\\d{1,9})?)?(?:(?: |\\xe2\\x80\\xaf)?(?<half>[ap])\\.?m\\b\\.?)?(?![\\d:]\\d)(?:Z\\b| ?(?:UTC|GMT)?(?<sign>[+-])(?<hours>\\d\\d):?(?<minutes>\\d\\d)?(?: \\([a-z ]{1,40}\\))?| (?:UTC|GMT|[ecmpwbijk][a-z]{0,2}[sde]t)\\b)?(?:,? (?:on )?${WEEKDAY}(?<after>${DATE}|\\d{4}\\b))?`, "gi");
const DAY_MS$1 = 864e5;
/** Whether the numbers and the month's name in a written date are those of a day. */
function isDateOf(written, day) {
	const [year, month] = [day.getUTCFullYear(), day.getUTCMonth()];
	const name = MONTHS.findIndex((each) => written.toLowerCase().includes(each));
	const numbers = (written.match(/\d+/g) ?? []).map(Number);
	const own = [day.getUTCDate(), ...name < 0 ? [month + 1] : []];
	const isYear = (number) => number === year || number === year % 100;
	return (name < 0 || name === month) && numbers.every((number) => own.includes(number) || isYear(number)) && (numbers.length === 1 ? name >= 0 || isYear(numbers[0] ?? 0) : own.every((number) => numbers.includes(number)));
}
/** Whether a stamp gives a moment of the period, in its own zone, in this machine's or in UTC. */
function isDuring({ groups = {} }, { from, to }) {
	const { date, after, hour, minute, second, half, sign, hours, minutes = "0" } = groups;
	if (second === void 0 && (date ?? after) === void 0) return false;
	const time = (((half ? Number(hour) % 12 + (/p/i.test(half) ? 12 : 0) : Number(hour)) * 60 + Number(minute)) * 60 + Number(second ?? 0)) * 1e3;
	const earliest = from - (second === void 0 ? 6e4 : 1e3);
	return (sign ? [Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes))] : [0, -new Date(to).getTimezoneOffset()]).some((offset) => {
		const end = to + offset * 6e4;
		const moment = end - ((end - time) % DAY_MS$1 + DAY_MS$1) % DAY_MS$1;
		return [date, after].every((each) => each === void 0 || isDateOf(each, new Date(moment))) && moment - offset * 6e4 >= earliest;
	});
}
/**
* The times of day that are new in a text, if it differs from the old one in nothing else and each is of the period,
* if there is one. Otherwise undefined.
*/
function newStamps(old, now, period) {
	const olds = old.matchAll(STAMP);
	const found = [];
	let [inOld, inNew] = [0, 0];
	for (const stamp of now.matchAll(STAMP)) {
		const was = olds.next().value;
		if (!was || old.slice(inOld, was.index) !== now.slice(inNew, stamp.index)) return void 0;
		if (was[0] !== stamp[0]) {
			const partsOf = ({ groups = {} }) => [
				"date",
				"second",
				"half",
				"after"
			].map((name) => groups[name]?.replace(/\d+(?:st|nd|rd|th)?|[a-z]+/gi, "0").replace(/ +/g, " ")).join();
			if (period && !isDuring(stamp, period) || partsOf(was) !== partsOf(stamp)) return void 0;
			found.push(/\d\d?:\d\d(?::\d\d)?/.exec(stamp[0])?.[0] ?? "");
		}
		[inOld, inNew] = [was.index + was[0].length, stamp.index + stamp[0].length];
	}
	return old.slice(inOld) === now.slice(inNew) ? found : void 0;
}

// src/plugins/run-time/restamped.ts
var restamped_exports = /* @__PURE__ */ __exportAll({ restamped: () => restamped });
/** How much of a program's other files is searched. Past it, a time is taken for content. */
const MAX_SEARCHED_BYTES = 256 << 20;
/** A time of day with its date is no longer than this. */
const REACH = 80;
/** How far a worker's clock may be off. */
const SKEW_MS = 2e3;
/** Most files that changed show at the first difference that no time is its cause. */
function mayBeTime(old, now, name) {
	if (old.equals(now)) return false;
	if (hasFormat(now, name)) return true;
	let at = 0;
	while (old[at] === now[at]) at++;
	return /\d:\d\d/.test(now.toString("latin1", Math.max(0, at - REACH), at + REACH));
}
function stampsIn(old, now, name, period) {
	try {
		return mayBeTime(old, now, name) ? newStamps(textOf$1(old, name), textOf$1(now, name), period) : void 0;
	} catch {
		return;
	}
}
/** Those of these texts that any of the files holds; all of them, if there is too much to search. */
function heldBy(paths, texts) {
	const [held, wanted] = [/* @__PURE__ */ new Set(), [...new Set(texts)]];
	let left = MAX_SEARCHED_BYTES;
	for (const path of wanted.length > 0 ? paths : []) {
		const stats = lstat(path);
		if (!stats || stats.isDirectory()) continue;
		left -= stats.size;
		if (left < 0) return new Set(texts);
		const bytes = readFileSync(path);
		for (const text of wanted) if (bytes.includes(text, 0, "latin1")) held.add(text);
	}
	return held;
}
/** The starts of a file's checksums, as a manifest would give them. */
const checksumsOf = (bytes) => [
	"md5",
	"sha1",
	"sha256",
	"sha384",
	"sha512"
].flatMap((kind) => {
	const sum = createHash(kind).update(bytes).digest();
	return [sum.toString("hex").slice(0, 10), sum.toString("base64").slice(0, 10)];
});
/**
* The outputs that are what they were, but for the time of this run. A time that an input holds too is content, and
* so is one in a file whose checksum another output gives.
*/
function restamped(outputs, inputs, began) {
	const period = began === void 0 ? void 0 : {
		from: began - SKEW_MS,
		to: Date.now() + SKEW_MS
	};
	const found = outputs.flatMap((output) => {
		const sizes = [output.old, output.now].map((path) => {
			const stats = path === void 0 ? void 0 : lstat(path);
			return stats?.isFile() && (path === output.old || stats.nlink === 1) ? stats.size : 1e400;
		});
		const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
		if (!output.old || most > MAX_BYTES || least < 5 || most > 1.25 * least + REACH) return [];
		const now = readFileSync(output.now);
		if (!hasFormat(now, output.now) && !now.includes(":")) return [];
		const stamps = stampsIn(readFileSync(output.old), now, output.now, period);
		const start = hasFormat(now, "") && !/^(?:%PDF|.PNG)/.test(now.toString("latin1", 0, 4)) ? [now.toString("latin1", 0, 512)] : [];
		return stamps ? {
			output,
			signs: [...stamps, ...start],
			sums: outputs.length > 1 ? checksumsOf(now) : []
		} : [];
	});
	if (found.length === 0) return [];
	const own = new Set(outputs.map(({ now }) => now));
	const inInputs = heldBy(inputs().filter((path) => !own.has(path)), found.flatMap(({ signs }) => signs));
	const inOutputs = heldBy([...own], found.flatMap(({ sums }) => sums));
	return found.filter(({ signs, sums }) => !signs.some((sign) => inInputs.has(sign)) && !sums.some((sum) => inOutputs.has(sum))).map(({ output }) => output);
}

// src/plugins/tracers/resolve.ts
/** Undefined for what is gone again, or may be started and not read. */
const realOf = (path) => ifReadable(() => fs.realpathSync.native(path));
/**
* Gives a function that makes a program's path absolute. It keeps the links in the path, since each may be turned, but
* `..` after a link leads somewhere else than its spelling says.
*/
function pathResolver() {
	const climbed = memoized((folder) => {
		const [spelled, real] = [posix.resolve(folder), realOf(folder)];
		return real === void 0 || real === spelled || real === realOf(spelled) ? spelled : real;
	});
	return (base, typed) => {
		if (typed[0] === "/" && isPlainPath(typed.slice(1))) return typed;
		const [, up, rest = ""] = typed.includes("..") && /^((?:.*\/)?\.\.)(?:\/+(.*))?$/s.exec(typed) || [];
		if (up === void 0) return posix.resolve(base, typed);
		return posix.resolve(climbed(up.startsWith("/") ? up : `${base}/${up}`), rest);
	};
}

// src/plugins/tracers/indirect.ts
/** Linux follows no more interpreters. */
const MOST_INTERPRETERS = 5;
/** Adds the files that the kernel used on a program's behalf, and that no call in the log names. */
function withIndirect(log) {
	const { trace, startedIn, unmoved } = log;
	for (const [program, cwd] of startedIn) {
		let next = program;
		for (let hops = 0; next !== void 0 && hops <= MOST_INTERPRETERS; hops++) {
			const path = resolve(cwd, next);
			trace.programs.add(path);
			for (const each of [path, realOf(path) ?? path]) if (!trace.read.has(each) && !trace.written.has(each)) trace.read.set(each, 0);
			next = ifReadable(() => interpreterOf(path));
		}
	}
	for (const path of unmoved) if (!trace.written.has(path)) trace.missed.add(path);
	return log;
}

// src/plugins/tracers/sockets.ts
/** Services of the machine that look up names, log, draw or sign, and that do no work on a project's files. */
const SERVICE = /^(?:\/var)?\/run\/(?:nscd|systemd|dbus|avahi-daemon|udev|cups|samba|nslcd)\/|^\/dev\/log$|^\/var\/lib\/sss\/|\/\.(?:X11|ICE)-unix\/|\/(?:bus|wayland-\d+|pulse\/native|pipewire-\d+|at-spi\/[^/]+|keyring\/[^/]+|S\.gpg-agent[^/]*|ssh-[^/]+\/agent\.\d+)$|^@\/tmp\/dbus-/;
const THIS_MACHINE = /^(?:(?:::ffff:)?127\.[\d.]+|0\.0\.0\.0|::1?)$/;
const DNS_PORT = "53";
function addressIn(args, resolve) {
	const [, abstract, name] = /sun_path=(@?)"((?:[^"\\]|\\.)*)"/.exec(args) ?? [];
	if (name !== void 0) return { name: abstract ? `@${name}` : resolve(name) };
	if (!args.includes("AF_INET")) return void 0;
	return {
		host: /"([^"]*)"/.exec(args)?.[1] ?? "",
		port: /_port=htons\((\d+)\)/.exec(args)?.[1] ?? ""
	};
}
/** Tells from strace's log whom a program talked to. */
function watchSockets() {
	const bound = /* @__PURE__ */ new Map();
	const listening = /* @__PURE__ */ new Set();
	const called = /* @__PURE__ */ new Map();
	function see(...[call, args, error, resolve]) {
		const socket = /<([^>]*)>/.exec(args)?.[1] ?? "";
		const address = addressIn(args, resolve);
		if (call === "connect" && address) {
			const attempt = {
				...address,
				isRefused: error !== void 0 && !/^E(?:INPROGRESS|AGAIN|INTR|RESTART)/.test(error)
			};
			called.set(JSON.stringify(attempt), attempt);
		} else if (call === "listen" && !error) listening.add(socket);
		else if (address && !error && (call === "bind" || "port" in address)) bound.set(socket, address);
	}
	function blindSpots() {
		const served = [...bound].flatMap(([socket, address]) => "name" in address || listening.has(socket) ? address : []);
		return [...called.values()].flatMap((to) => {
			if ("name" in to) return served.some((each) => "name" in each && each.name === to.name) || to.isRefused || SERVICE.test(to.name) ? [] : "server";
			const isHere = THIS_MACHINE.test(to.host);
			if (served.some((each) => "port" in each && each.port === to.port && (isHere || each.host === to.host)) || isHere && to.port === "0") return [];
			return isHere && !to.isRefused && to.port !== DNS_PORT ? ["network", "server"] : "network";
		});
	}
	return {
		see,
		blindSpots
	};
}

// src/plugins/tracers/strace-call.ts
const CALL = /^(\w+)\((.*)\) += (-?\d+|\?)(?:<([^>]*)>)?(?: (E[A-Z]+))?/s;
const TOKEN = /"((?:[^"\\]|\\.)*)"|(AT_FDCWD|\d+)<([^>]*)>/g;
const ESCAPES = {
	n: "\n",
	t: "	",
	r: "\r",
	v: "\v",
	f: "\f"
};
function unescaped(text) {
	if (!text.includes("\\")) return text;
	const bytes = text.replace(/\\(?:([0-7]{1,3})|x([0-9a-f]{2})|(.))/gs, (_, octal, hex, char) => octal || hex ? String.fromCharCode(Number.parseInt(octal ?? hex, octal ? 8 : 16)) : ESCAPES[char] ?? char);
	return Buffer.from(bytes, "latin1").toString();
}
/** Programs that start alike make many of the same calls, in one log and from step to step. */
const known = /* @__PURE__ */ new Map();
const MOST_KNOWN = 500;
function parseCall(text) {
	const before = known.get(text);
	if (before) return before;
	const [, name = "", args = "", result = "", opened, error] = CALL.exec(text) ?? [];
	const tokens = [];
	for (let found = TOKEN.exec(args); found; found = TOKEN.exec(args)) {
		const is = found[1] !== void 0 ? "path" : found[2] === "AT_FDCWD" ? "cwd" : "handle";
		tokens.push({
			text: unescaped(found[1] ?? found[3] ?? ""),
			is
		});
	}
	const call = {
		name,
		args,
		result,
		opened,
		error,
		tokens
	};
	if (known.size === MOST_KNOWN) known.clear();
	known.set(text, call);
	return call;
}

// src/plugins/tracers/strace-log.ts
const LINE = /^(\d+) +(.*)$/s;
const ASKS = /^(?:l?stat(?:64)?|newfstatat|fstatat64|statx|access|faccessat2?|readlink(?:at)?)$/;
const SOCKETS = /^(?:connect|bind|listen|getsockname)$/;
/** Failures that show that something is there. */
const FOUND = /^E(?:EXIST|ACCES|ISDIR|INVAL|LOOP)$/;
/** Whether a call gives files other paths than those by which steno knows them. */
function remapsFiles(name, args) {
	if (name === "chroot") return !args.startsWith("\"/proc/");
	if (name === "mount") return !/MS_(?:PRIVATE|SLAVE|SHARED|UNBINDABLE|REMOUNT)|^"(?:proc|tmpfs|devpts|sysfs)"/.test(args);
	return name === "move_mount" || name === "pivot_root" || name === "setns" && /CLONE_NEWNS|<mnt:/.test(args);
}
/** Reads the log of `strace -f -y`, a line at a time. `cwd` is where the program started. */
function logReader(cwd) {
	const trace = emptyTrace();
	const log = {
		trace,
		opened: /* @__PURE__ */ new Set(),
		renamed: /* @__PURE__ */ new Set(),
		existed: /* @__PURE__ */ new Set(),
		started: false,
		ended: false,
		startedIn: /* @__PURE__ */ new Map(),
		unmoved: /* @__PURE__ */ new Set(),
		hindered: false
	};
	const processes = /* @__PURE__ */ new Map();
	const unfinished = /* @__PURE__ */ new Map();
	/** A child may speak before its parent's call returns, and until then nothing tells where it stands. */
	const early = /* @__PURE__ */ new Map();
	/** The name by which each open folder was opened. */
	const folders = /* @__PURE__ */ new Map();
	let first;
	let now = 0;
	/** The processes that listed each folder. */
	const listers = /* @__PURE__ */ new Map();
	const resolve = pathResolver();
	const sockets = watchSockets();
	function read(path) {
		if (!trace.written.has(path)) trace.read.set(path, now);
	}
	function list(by, folder) {
		if (by.opening?.folder === folder) {
			if (by.opening.at === 0) trace.listings.push(Object.assign(by.opening, { at: now }));
			return;
		}
		const earlier = listers.get(folder) ?? [];
		if (earlier.length > 1 || earlier.includes(by)) return;
		listers.set(folder, [...earlier, by]);
		trace.listings.push({
			folder,
			at: now,
			by
		});
	}
	function open(by, path, typed, flags, real) {
		const names = path === real || /\/#\d+$/.test(real) ? [path] : [path, real];
		if (/O_TMPFILE/.test(flags)) return;
		if (/O_DIRECTORY/.test(flags) && typed.startsWith("/") && by.asked === path && by.times > 1) {
			by.opening = {
				folder: path,
				at: 0,
				by,
				asks: by.times
			};
			if (path !== real) folders.set(real, path);
		} else if (/O_PATH/.test(flags)) trace.checked.add(path);
		else if (/O_TRUNC|O_EXCL/.test(flags) && /O_WRONLY|O_RDWR|O_CREAT/.test(flags)) for (const name of names) trace.written.add(name);
		else {
			for (const name of names) if (!/O_WRONLY/.test(flags)) trace.appended.delete(name);
			else if (!trace.read.has(name)) trace.appended.add(name);
			for (const name of /O_CREAT/.test(flags) ? [] : names) if (!trace.written.has(name) && !log.opened.has(name)) log.existed.add(name);
			if (!/O_WRONLY/.test(flags) || /O_APPEND/.test(flags)) for (const name of names) read(name);
			if (/O_WRONLY|O_RDWR|O_CREAT/.test(flags)) for (const name of names) log.opened.add(name);
			if (!typed.startsWith("/")) trace.named.add(path);
			if (path === real) folders.delete(real);
			else folders.set(real, names[0] ?? real);
		}
	}
	function call(by, text) {
		const { name, args, result, opened, error, tokens } = parseCall(text);
		if (SOCKETS.test(name)) {
			sockets.see(name, args, error, (escaped) => resolve(by.cwd, unescaped(escaped)));
			return;
		}
		const paths = [];
		let [base, typed, handle] = [
			by.cwd,
			"",
			""
		];
		for (const { text: token, is } of tokens) if (is === "path") {
			if (paths.length === 0) typed = token;
			paths.push(token === "" ? "" : resolve(base, token));
			base = by.cwd;
		} else {
			handle = token;
			if (is === "cwd") by.cwd = handle;
			base = is === "cwd" ? handle : folders.get(handle) ?? handle;
		}
		const [path = "", second = ""] = paths;
		const ok = !result.startsWith("-") && result !== "?";
		now++;
		if (name === "getdents64" || name === "getdents") list(by, folders.get(handle) ?? handle);
		else if (name === "fchdir" && ok) by.cwd = handle;
		else if (ok && remapsFiles(name, args)) trace.blind.add("server");
		else if (ok && name === "linkat" && path === "") trace.written.add(second);
		else if (name === "ptrace") log.hindered ||= !ok;
		if (!path.startsWith("/")) return;
		if (by.opening) by.opening.next = path;
		by.opening = void 0;
		if (!ok) {
			if ((error === "ENOENT" || error === "ENOTDIR") && !name.startsWith("symlink")) (second ? log.unmoved : trace.missed).add(path);
			else if (FOUND.test(error ?? "") && (ASKS.test(name) || name.startsWith("open"))) trace.checked.add(path);
		} else if (ASKS.test(name)) trace.checked.add(path);
		else if (name.startsWith("open") || name === "creat") {
			const flags = name === "creat" ? "O_WRONLY|O_TRUNC" : args.slice(args.lastIndexOf("\""));
			open(by, path, typed, name === "openat2" && !flags.includes("O_") ? "O_RDWR" : flags, opened ? unescaped(opened) : path);
		} else if (name.startsWith("execve")) {
			read(path);
			log.startedIn.set(path, by.cwd);
			log.started = true;
		} else if (name === "chdir") {
			trace.checked.add(path);
			by.cwd = path;
		} else if (/^(?:rename|link)/.test(name)) {
			read(path);
			if (args.includes("RENAME_EXCHANGE")) read(second);
			trace.written.add(second);
			log.renamed.add(second);
			(name.startsWith("rename") ? trace.written : trace.retouched).add(path);
		} else if (name.includes("chmod")) trace.retouched.add(path);
		else if (name.startsWith("symlink")) trace.written.add(second);
		else if (name.startsWith("truncate")) log.opened.add(path);
		else if (/^(?:unlink|rmdir)/.test(name)) {
			if (!trace.written.has(path) && !log.opened.has(path)) trace.cleared.add(path);
			trace.written.add(path);
		}
		if (ok && /^(?:rename|unlink|rmdir)/.test(name)) trace.removed.add(path);
		if (ok && (second || /O_CREAT/.test(args))) trace.removed.delete(second || path);
		by.times = ASKS.test(name) ? by.asked === path ? by.times + 1 : 1 : 0;
		by.asked = path;
	}
	function adopt(pid, process) {
		processes.set(pid, process);
		const waiting = early.get(pid) ?? [];
		early.delete(pid);
		for (const text of waiting) see(pid, text);
	}
	function see(pid, text) {
		const by = processes.get(pid);
		if (!by) {
			if (!early.get(pid)?.push(text)) early.set(pid, [text]);
		} else if (text.startsWith("+++")) {
			if (text.includes("superseded")) return;
			log.ended ||= pid === first;
			processes.delete(pid);
		} else if (/^(?:clone3?|v?fork)\(/.test(text)) {
			const child = /= (\d+)(?: \/\*.*)?$/.exec(text)?.[1];
			if (child) adopt(child, /CLONE_FS/.test(text) ? by : {
				cwd: by.cwd,
				asked: "",
				times: 0
			});
		} else call(by, text);
	}
	return {
		read(line) {
			const [, pid, rest] = LINE.exec(line) ?? [];
			if (pid === void 0 || rest === void 0) return;
			if (first === void 0) adopt(pid, {
				cwd,
				asked: "",
				times: 0
			});
			first ??= pid;
			const resumed = /^<\.\.\. \w+ resumed>/.exec(rest)?.[0];
			if (rest.endsWith(" <unfinished ...>")) unfinished.set(pid, rest.slice(0, -17));
			else if (/ <pid changed to \d+ \.\.\.>$/.test(rest)) see(pid, `${rest.replace(/ <pid changed.*/, "")}) = 0`);
			else see(pid, resumed ? (unfinished.get(pid) ?? "") + rest.slice(resumed.length) : rest);
		},
		end() {
			for (const pid of early.keys()) adopt(pid, {
				cwd,
				asked: "",
				times: 0
			});
			for (const spot of sockets.blindSpots()) trace.blind.add(spot);
			return log;
		}
	};
}

// src/plugins/tracers/strace.ts
const OPTIONS = [
	...[
		"-f",
		"--seccomp-bpf",
		"-q",
		"-y",
		"-s",
		"0",
		"-e",
		"verbose=clone3,openat2,connect,bind,getsockname",
		"-e",
		"signal=none"
	],
	"-e",
	"trace=/^(open|creat$|l?stat(64|x)?$|newfstatat|fstatat|f?access|readlink|execve|f?chdir|rename|(un|sym)?link|truncate|getdents|clone|v?fork|rmdir|chmod|fchmodat|connect|bind|listen$|getsockname|(move_)?mount$|pivot_root|chroot|setns|ptrace|io_uring_setup)",
	...["-e", "inject=io_uring_setup:error=ENOSYS"]
];
/** How long strace is given to write the last line of its log. */
const PATIENCE_MS$1 = 3e3;
/** A worker with no strace says so in the log, and runs the program all the same. */
const NO_TRACER = "0 +++ no tracer +++";
/** A launcher may start several tasks. The first to make the log is traced, and the others leave a file of this ending. */
const OTHER_TASKS = ".others";
const ON_WORKER = [
	`(set -C; : > "$0") 2>/dev/null || { : > "$0${OTHER_TASKS}"; exec "$@"; }`,
	`watch() { log=$1; shift; exec strace ${shellLine(OPTIONS)} -o "$log" -- "$@"; }`,
	"(watch /dev/null true) 2>/dev/null && watch \"$0\" \"$@\"",
	`echo '${NO_TRACER}' > "$0"; exec "$@"`
].join("; ");
/** The first to know `openat2`, through which a program's reads would otherwise pass unseen. */
const OLDEST = "5.6";
/** Why strace cannot be used here, if it cannot. */
function refusalOf(env) {
	const program = process.platform === "linux" ? findProgram("strace", "/", env) : void 0;
	if (!program) return {
		refusal: "strace is not installed",
		isUsual: true
	};
	const { status, stderr } = spawnSync(program, [
		...OPTIONS,
		"/bin/sh",
		"-c",
		":"
	], {
		stdio: [
			"ignore",
			"ignore",
			"pipe"
		],
		encoding: "utf8",
		timeout: 1e4
	});
	if (status === 0 && /execve\(/.test(stderr)) return void 0;
	const version = /version (\d+\.\d+)/.exec(spawnSync(program, ["-V"], {
		encoding: "utf8",
		timeout: 1e4
	}).stdout ?? "")?.[1];
	if (version && version.localeCompare(OLDEST, "en", { numeric: true }) < 0) return { refusal: `strace ${version} is too old (steno needs ${OLDEST} or later)` };
	return { refusal: `strace is not allowed here (${stderr?.trim().split("\n").at(-1) || "it does not start"})` };
}
/** The kernel starts only what has a known head, and a shell takes any other file for its own script. */
function needsShell(path) {
	try {
		const [head, handle] = [Buffer.alloc(4), fs.openSync(path, "r")];
		fs.readSync(handle, head);
		fs.closeSync(handle);
		return !/^(?:#!|.ELF)/s.test(head.toString("latin1")) && !head.includes(0);
	} catch {
		return false;
	}
}
/** Reads a log that may still be growing, in memory that does not grow with it. */
async function readLog(path, cwd, patienceMs) {
	const reader = logReader(cwd);
	const buffer = Buffer.allocUnsafe(65536);
	let [at, rest, first, isEnded] = [
		0,
		"",
		"",
		false
	];
	for (const deadline = Date.now() + patienceMs;; await pause(1)) {
		const handle = ifPresent(() => fs.openSync(path, "r"));
		for (let length = 1; handle !== void 0 && length > 0; at += length) {
			length = fs.readSync(handle, buffer, 0, buffer.length, at);
			const lines = (rest + buffer.toString("latin1", 0, length)).split("\n");
			rest = lines.pop() ?? "";
			for (const line of lines) {
				first ||= line.slice(0, line.indexOf(" ") + 1);
				isEnded ||= line.startsWith(first) && line.endsWith(" +++") && !line.includes("superseded");
				reader.read(line);
			}
		}
		if (handle !== void 0) fs.closeSync(handle);
		if (isEnded || Date.now() >= deadline) return reader.end();
	}
}
/** Tells what was really written, by the files' times. `since` is by the disk's own clock. */
function settle({ trace, opened, renamed, existed }, since) {
	for (const path of renamed) if (lstat(path)?.isDirectory()) for (const each of filesBeneath(path, ".")) trace.written.add(join(path, each));
	for (const path of opened) if ((lstat(path)?.ctimeMs ?? since) >= since) trace.written.add(path);
	for (const path of trace.written) {
		const isBorn = (lstat(path)?.birthtimeMs ?? 0) >= since && !renamed.has(path);
		if ((trace.missed.has(path) || isBorn) && !existed.has(path)) trace.created.add(path);
	}
	return trace;
}
/** Behind a launcher, strace must itself be the process that the launcher waits for. */
function observer(work, { argv, cwd, env, isLaunched }) {
	const path = join(work, scratchName());
	const program = findAgain(argv[0] ?? "", cwd, env);
	if (!program && !isLaunched) return {
		argv,
		finish: async () => emptyTrace()
	};
	const words = program && needsShell(program) ? [
		"/bin/sh",
		program,
		...argv.slice(1)
	] : argv;
	return {
		argv: isLaunched ? [
			"sh",
			"-c",
			ON_WORKER,
			path,
			...words
		] : [
			"strace",
			"-DD",
			...OPTIONS,
			"-o",
			path,
			"--",
			...words
		],
		async finish(succeeded, since) {
			try {
				await new Promise(setImmediate);
				const log = await readLog(path, cwd, !succeeded ? 0 : isLaunched ? Math.max(PATIENCE_MS$1, latencyMs(env)) : PATIENCE_MS$1);
				if (isLaunched && lstat(path + OTHER_TASKS)) log.trace.blind.add("server");
				const isPrivileged = (each) => ((ifPresent(() => fs.statSync(each))?.mode ?? 0) & 3072) !== 0;
				const isHindered = log.hindered || process.getuid?.() !== 0 && [...log.startedIn.keys()].some(isPrivileged);
				return (succeeded ? log.ended && log.started : !isHindered && (log.started || isLaunched)) ? settle(withIndirect(log), since) : void 0;
			} finally {
				discard(path);
				if (isLaunched) discard(path + OTHER_TASKS);
			}
		}
	};
}
const strace = {
	name: "strace",
	seen: "trace",
	followsProcesses: true,
	worksOnWorkers: true,
	limit: "steno used strace.",
	probe: async (work, env, isLaunched) => (isLaunched ? void 0 : refusalOf(env)) ?? ((subject) => observer(work, subject))
};

// src/plugins/tracers/times/arm.ts
const DAY_MS = 864e5;
const backdate = {
	arm: (absolute, stats) => (stats.isSymbolicLink() ? fs.lutimesSync : fs.utimesSync)(absolute, (stats.mtimeMs - DAY_MS) / 1e3, stats.mtimeMs / 1e3),
	isArmed: ({ atimeMs, mtimeMs }) => atimeMs <= Math.min(mtimeMs - 1, Date.now() - DAY_MS / 2)
};
/** Linux also notes a read after any change to a file's mode, and this way its modification time stays exact. */
const remode = {
	arm: (absolute, stats) => stats.isSymbolicLink() ? backdate.arm(absolute, stats) : fs.chmodSync(absolute, stats.mode),
	isArmed: ({ atimeMs, ctimeMs, mtimeMs }) => atimeMs <= Math.max(ctimeMs, mtimeMs)
};
/** Tries each way of arming on files of steno's own. Undefined if this disk does not note reads. */
async function findArming(work) {
	const folder = join(work, scratchName());
	const [file, clock] = [join(folder, "file"), join(folder, "clock")];
	/** As for a file that was read after it was written, which is when a disk stops noting reads. */
	async function shows({ arm }, path, read) {
		await diskTime(clock);
		read();
		await diskTime(clock);
		arm(path, fs.lstatSync(path));
		const before = fs.lstatSync(path).atimeMs;
		read();
		return fs.lstatSync(path).atimeMs !== before;
	}
	const clone = () => {
		fs.copyFileSync(file, join(folder, scratchName()), fs.constants.COPYFILE_FICLONE_FORCE);
		return true;
	};
	try {
		fs.mkdirSync(folder);
		for (const path of [file, clock]) fs.writeFileSync(path, ".");
		for (const way of [remode, backdate]) if (await shows(way, file, () => fs.readFileSync(file))) return {
			...way,
			showsListings: await shows(way, folder, () => fs.readdirSync(folder)),
			hidesClones: ifReadable(clone) === true && !await shows(way, file, clone)
		};
		return;
	} catch {
		return;
	} finally {
		discard(folder);
	}
}

// src/plugins/tracers/times/authorship.ts
/** How much of what a program read is searched for the names of what it wrote. */
const MAX_FILE_BYTES = 1 << 18;
const MAX_TOTAL_BYTES = 1 << 22;
/** Any word of a command is tried as a path. */
function textOf(absolute) {
	const stats = ifReadable(() => lstat(absolute));
	return stats?.isFile() && stats.size <= MAX_FILE_BYTES && ifReadable(() => fs.readFileSync(absolute, "utf8")) || "";
}
const kindOf = (path) => `${dirname(path)}/*${endingOf(path)}`;
const stemOf = (path) => basename(path).replace(/(?<=.)\..*/s, "");
/**
* The written files of which times alone cannot tell the author. A program's are those that it did not read, and that
* its command or sources name: by their name, or for a new file by its folder, its ending or an input with its stem.
*/
function disputedIn({ site: { root }, argv, words: given }, { written, read, created }) {
	const sources = [.../* @__PURE__ */ new Set([...given, ...read.keys()])].filter((path) => !written.has(path));
	let text = argv.join(" ");
	for (const path of written.size > 0 ? sources : []) if (text.length < MAX_TOTAL_BYTES) text += `\n${textOf(path)}`;
	const words = new Set(text.split(/[^\p{L}\p{N}_.-]+/u));
	const stems = new Set([...read.keys()].map(stemOf));
	const kinds = new Set([...read.keys()].map(kindOf));
	const hasSign = (path) => {
		const name = basename(path);
		if (/[^\p{L}\p{N}_.-]/u.test(name) ? text.includes(name) : words.has(name)) return true;
		if (kinds.has(kindOf(path))) return false;
		const isInNamed = between(root, dirname(path)).split("/").some((folder) => folder !== "." && words.has(folder));
		return created.has(path) ? isInNamed || words.has(endingOf(name)) || stems.has(stemOf(name)) : isInNamed;
	};
	return [...written].filter((path) => read.has(path) || !hasSign(path));
}

// src/plugins/tracers/times/sweep.ts
/**
* Visits every entry. A folder is visited before it is listed, and again after. Links are entered where they lead to
* allowed data.
*/
function visitAll(site, visit) {
	const statOf = (path) => lstat(`${site.root}/${path}`);
	const names = (folder) => {
		const listed = (ifReadable(() => fs.readdirSync(join(site.root, folder))) ?? []).filter((name) => name !== ".git" && name !== ".steno");
		const own = folder === "." ? void 0 : statOf(folder);
		if (own) visit(folder, own, true);
		return listed.flatMap((name) => {
			const [path, stats] = [childOf(folder, name), statOf(childOf(folder, name))];
			const isEntered = stats?.isDirectory() || stats?.isSymbolicLink() && leadsToData(site, path);
			if (stats) visit(path, stats, !isEntered);
			return isEntered ? `${name}/` : [];
		});
	};
	walk(names, ".").next();
}
/** Sees by the times of the project's files: what was written, and with `arming` what was read. */
function sweep({ site, tree }, arming) {
	const { root } = site;
	const before = /* @__PURE__ */ new Map();
	const head = join(nearest(root, [".git"]) ?? root, ".git/HEAD");
	function note(absolute, stats, path) {
		let now = stats;
		let isArmed = true;
		if (arming && !arming.isArmed(stats)) try {
			if (path === void 0) arming.arm(absolute, stats);
			else tree.retouch(path, () => arming.arm(absolute, stats));
			now = fs.lstatSync(absolute);
		} catch {
			isArmed = false;
		}
		const [accessed, isFolder] = [isArmed ? now.atimeMs : NaN, now.isDirectory()];
		before.set(absolute, {
			accessed,
			modified: now.mtimeMs,
			size: now.size,
			inode: now.ino,
			isFolder
		});
	}
	visitAll(site, (path, stats, isListed) => isListed && note(join(root, path), stats, path));
	for (const absolute of [root, head]) {
		const stats = lstat(absolute);
		if (stats) note(absolute, stats);
	}
	function compare(trace, absolute, stats) {
		const was = before.get(absolute);
		const isRead = arming !== void 0 && was !== void 0 && stats.atimeMs !== was.accessed;
		if (stats.isDirectory()) {
			if (isRead) trace.listings.push({
				folder: absolute,
				at: 0
			});
		} else if (!was) {
			trace.written.add(absolute);
			trace.created.add(absolute);
		} else if (stats.mtimeMs !== was.modified || stats.size !== was.size || stats.ino !== was.inode) {
			trace.written.add(absolute);
			if (isRead || !arming || stats.ino !== was.inode || stats.size > was.size) trace.read.set(absolute, 1);
		} else if (isRead) trace.read.set(absolute, 1);
	}
	const files = once(() => [...before].flatMap(([absolute, { isFolder }]) => isFolder ? [] : absolute));
	const [byStem, byInode, bySize] = [
		once(() => groupBy(files(), stemOf)),
		once(() => groupBy(files(), (absolute) => before.get(absolute)?.inode)),
		once(() => groupBy(files(), (absolute) => before.get(absolute)?.size))
	];
	const followed = once(() => [...before.keys()].filter((each) => before.get(each)?.isFolder && (each === root || !tree.ignored(`${between(root, each)}/`))));
	/** The files of which a written one may be a link or a clone. */
	function sourcesOf(absolute, { read }) {
		const stats = lstat(absolute);
		if (!stats?.isFile()) return [];
		if (stats.nlink > 1) return byInode().get(stats.ino) ?? [];
		const alike = arming?.hidesClones && stats.size > 0 ? bySize().get(stats.size) ?? [] : [];
		const digestOf = (each) => each !== head && lstat(each)?.isFile() && tree.digest(between(root, each));
		const isCopy = (each) => each !== absolute && digestOf(each) === digestOf(absolute);
		return alike.some((each) => read.has(each) && isCopy(each)) ? [] : alike.filter(isCopy);
	}
	return {
		look(trace, absolute) {
			const stats = before.has(absolute) && lstat(absolute);
			if (!stats) return;
			compare(trace, absolute, stats);
			note(absolute, stats, absolute === root || absolute === head ? void 0 : between(root, absolute));
		},
		close(trace) {
			const seen = /* @__PURE__ */ new Set();
			for (const absolute of [root, head]) {
				const stats = before.has(absolute) && lstat(absolute);
				if (stats) compare(trace, absolute, stats);
			}
			visitAll(site, (path, stats) => {
				if (!seen.has(path)) compare(trace, join(root, path), stats);
				if (!stats.isFile()) seen.add(path);
			});
		},
		withStem: (stem) => byStem().get(stem) ?? [],
		widen(trace) {
			if (!arming) return;
			for (const source of [...trace.written].flatMap((absolute) => sourcesOf(absolute, trace))) if (!trace.written.has(source)) trace.read.set(source, 1);
			if (arming.showsListings) return;
			const holding = [...trace.read.keys()].filter((absolute) => absolute !== head).map((absolute) => dirname(absolute));
			for (const folder of /* @__PURE__ */ new Set([...followed(), ...holding])) trace.listings.push({
				folder,
				at: 0
			});
		}
	};
}

// src/plugins/tracers/times/turns.ts
/** Each step that waits holds its journal open. */
const MOST_TOGETHER = 128;
/** More programs share a sweep for as long as it takes over this share of their time. */
const SWEEP_SHARE = .1;
/** A step that has not come by then may be waiting for one that has. */
const PATIENCE_MS = 1e3;
/** So many paths that every program uses are looked at after each. */
const MOST_SHARED = 2e3;
/** More files than this of one stem are not one input's. */
const MOST_ALIKE = 20;
const usedIn = ({ read, listings }) => [...read.keys(), ...listings.map(({ folder }) => folder)];
/** Hands out what no look between two programs found. A write has its time, and a read may have been anyone's. */
function shareOut(stray, all) {
	for (const { trace } of all) {
		for (const [absolute, at] of stray.read) trace.read.set(absolute, at);
		trace.listings = trace.listings.concat(stray.listings);
	}
	for (const absolute of stray.written) {
		const { ctimeMs = 1e400, atimeMs = 0, mtimeMs = 0 } = lstat(absolute) ?? {};
		const at = Math.max(0, all.findLastIndex(({ since }) => since <= ctimeMs));
		all[at]?.trace.written.add(absolute);
		if (stray.created.has(absolute)) all[at]?.trace.created.add(absolute);
		if (atimeMs <= mtimeMs) continue;
		for (const { trace } of all.slice(at + 1)) trace.read.set(absolute, 1);
		stray.read.set(absolute, 1);
	}
}
/**
* Times do not tell whose doing they show, so programs take turns. Looking at the whole project for each would make a
* rule's time grow with the square of its files, so those that are started together share one sweep, and between them
* only the paths that each is likely to use are looked at. While that leaves reads unexplained, each has its own sweep.
*/
function inTurns(work, arming) {
	const waiting = [];
	let [size, expected] = [1, 0];
	let shared = [];
	let isRunning = false;
	let timer;
	/** Undefined if the program could not be started. */
	function turn({ subject, start }, times, stray, isAlone) {
		const own = [...subject.words, ...subject.likely()];
		const likely = own.flatMap((path) => [path, dirname(path)]);
		const stems = new Set(own.map(stemOf));
		const paths = /* @__PURE__ */ new Set([
			...likely,
			...[...stems].map(times.withStem).filter(({ length }) => length <= MOST_ALIKE).flat(),
			...shared
		]);
		for (const path of isAlone ? [] : paths) times.look(stray, path);
		return new Promise((ended) => start({
			argv: subject.argv,
			finish: (_, since) => new Promise((give, fail) => {
				const trace = emptyTrace();
				for (const path of paths) times.look(trace, path);
				ended({
					subject,
					trace,
					since,
					give,
					fail
				});
			}),
			release: () => ended(void 0)
		}));
	}
	async function runAll(group, first) {
		const all = [];
		let lock;
		try {
			lock = await acquire(join(work, "watching.lock"), { signal: first.signal });
			const began = performance.now();
			const [times, stray] = [sweep(first, arming), emptyTrace()];
			const swept = performance.now();
			for (const each of group) {
				const ran = await turn(each, times, stray, group.length === 1);
				if (ran) all.push(ran);
			}
			const isWorthSharing = 2 * (swept - began) > SWEEP_SHARE * (performance.now() - swept);
			times.close(stray);
			shareOut(stray, all);
			const unexplained = usedIn(stray);
			const used = new Set(all.flatMap(({ trace }) => usedIn(trace)));
			shared = [.../* @__PURE__ */ new Set([...shared.filter((path) => used.has(path)), ...unexplained])].slice(0, MOST_SHARED);
			size = unexplained.length === 0 && all.some(({ since }) => since % 1e3 !== 0) ? Math.min(MOST_TOGETHER, group.length * (isWorthSharing ? 2 : 1)) : 1;
			for (const { subject, trace, give } of all) {
				times.widen(trace);
				for (const path of disputedIn(subject, trace)) trace.disputed.add(path);
				give(trace);
			}
		} catch (error) {
			for (const { fail } of [...all, ...group]) fail(error);
		} finally {
			lock?.release();
		}
	}
	/** What steno reads for another step would pass for a program's, so all must be waiting before any starts. */
	function go(isOverdue = false) {
		clearTimeout(timer);
		const first = waiting[0]?.subject;
		if (isRunning || !first) return;
		if (waiting.length < expected && !isOverdue) {
			timer = setTimeout(go, PATIENCE_MS, true);
			return;
		}
		isRunning = true;
		runAll(waiting.splice(0), first).then(() => {
			isRunning = false;
			if (isOverdue) size = 1;
			go();
		});
	}
	const observe = (subject) => new Promise((start, fail) => {
		waiting.push({
			subject,
			start,
			fail
		});
		go();
	});
	observe.together = {
		size: () => size,
		join() {
			expected++;
			return () => {
				expected--;
				go();
			};
		}
	};
	return observe;
}

// src/plugins/tracers/times/tracers.ts
const accessTimes = {
	name: "access-times",
	seen: "access-times",
	followsProcesses: false,
	worksOnWorkers: false,
	limit: "steno went by access times. They do not show a look for a file that is absent.",
	async probe(work) {
		const arming = await findArming(work);
		return arming ? inTurns(work, arming) : { refusal: "this disk does not note reads" };
	}
};
/** Sees only what was written, by the files' times. */
const writeTimes = {
	name: "off",
	seen: UNWATCHED,
	followsProcesses: false,
	worksOnWorkers: true,
	limit: "steno cannot see what a program reads. Only -i and the files on the command line count.",
	probe: async (work) => inTurns(work, void 0)
};

// src/plugins/tracers/table.ts
var table_exports = /* @__PURE__ */ __exportAll({ TRACERS: () => TRACERS });
/** The strongest first. */
const TRACERS = [
	strace,
	accessTimes,
	writeTimes
];

// src/system/windows-shell.ts
var windows_shell_exports = /* @__PURE__ */ __exportAll({ windowsShell: () => windowsShell });
const GET_SH = "Install Git for Windows, which brings sh.";
/** Windows ignores the case of a variable's name, and a copy of the environment does not. */
const variable = (env, name) => Object.entries(env).find(([key]) => key.toUpperCase() === name)?.[1];
/** Git's installer puts only `Git\cmd` on the PATH. `Git\bin\sh.exe` adds the folder of `sort` and its like. */
function findSh(env) {
	const folders = (variable(env, "PATH") ?? "").replaceAll("\"", "").split(delimiter).filter(isAbsolute);
	const ofGit = folders.filter((folder) => existsSync(join(folder, "git.exe")));
	return [...folders, ...ofGit.map((folder) => join(folder, "../bin"))].map((folder) => join(folder, "sh.exe")).find((file) => existsSync(file));
}
/** A rule's slots are parameters. Each goes between double quotes, where cmd acts on nothing but `%` and `"`. */
function lineForCmd(line, parameters) {
	const slot = /\$\{(\d+)\}/g;
	const bare = line.replace(slot, (all, at, index) => parameters[Number(at)] !== void 0 && line.slice(0, index).split("\"").length % 2 === 0 ? "" : all);
	const [foreign] = /[$`\r\n]|\\"|%.*%/.exec(bare) ?? /['*?;^]|(?<!\S)[#~]|^\s*\w+=/.exec(bare.replace(/"[^"]*"/g, "x")) ?? [];
	if (foreign !== void 0) throw new StenoError("No sh", `cmd would not read ${/[\r\n]/.test(foreign) ? "a second line" : foreign} as sh does, in: ${line}`, foreign === "\\\"" && parameters.length > 0 ? "In a shell line, write a path with /, as in out/{stem}.txt" : `${GET_SH} For a line that is meant for cmd: steno run -- cmd /c "LINE"`);
	const unsafe = parameters.find((value) => /[%"\\\r\n]/.test(value));
	if (unsafe !== void 0) throw new StenoError("No sh", `cmd would read the name ${unsafe} as syntax.`, `${GET_SH} Or rename the file.`);
	return line.replace(slot, (_, at) => parameters[Number(at)] ?? "");
}
/** How Windows starts `sh -c LINE`, which is how a shell line is recorded on every system. */
function windowsShell([line = "", ...parameters], env) {
	const sh = findSh(env);
	if (sh === void 0) return {
		argv: [...[
			variable(env, "COMSPEC") ?? "cmd.exe",
			"/d",
			"/v:off",
			"/s",
			"/c"
		], `"${lineForCmd(line, parameters)}"`],
		env,
		isVerbatim: true
	};
	const STENO_LINE = `unset STENO_LINE; set -- ${shellLine(parameters.slice(1))}; ${line}`;
	return {
		argv: [
			sh,
			"-c",
			"eval \"$STENO_LINE\"",
			"sh"
		],
		env: {
			...env,
			STENO_LINE
		},
		isVerbatim: false
	};
}

export {
	NeedsAgent,
	absentInputs,
	backups_exports,
	begin,
	byId,
	checkCheckedOut,
	checkInputs,
	chooseExecutor,
	claim,
	commit_tree_exports,
	decide,
	execute,
	isForced,
	isForeignFile,
	isRange,
	isShallowStart,
	jobOf,
	locked_exports,
	logNode,
	matches_exports,
	named_variables_exports,
	packages_exports,
	pickNode,
	pickRange,
	pins_exports,
	placing_exports,
	planner,
	programJob,
	programs_exports,
	promisorOf,
	recordedIn,
	recovery_exports,
	refresh,
	resolveCommit,
	restamped_exports,
	rootPattern,
	runCommand,
	runJob,
	runProgram,
	shorten,
	sparse_tree_exports,
	table_exports,
	takeAway,
	templateOf,
	tools_used_exports,
	tracer_exports,
	transact,
	used_files_exports,
	withCommit,
	withOneTask
};
