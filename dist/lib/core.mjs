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
import {
	BLIND_SPOTS,
	CONFIG,
	Failed,
	HEADINGS_PART,
	MAIN,
	MAX_STATE_BYTES,
	STEPS,
	SUBMODULE,
	StenoError,
	VERBS,
	VERSION,
	WAYS,
	acquire,
	anyChildOf,
	attributesOf,
	between,
	bookmarked,
	branchNode,
	breakIfAbandoned,
	buildGraph,
	canReach,
	caveats,
	checkWritable,
	checkedOut,
	childOf,
	chooseRun,
	commitId,
	copy,
	currentNode,
	declared,
	decodeLoosely,
	describeStep,
	didYouMean,
	differences,
	digestBytes,
	digestFile,
	digestOf,
	digester,
	discard,
	discardLater,
	endingOf,
	entriesOf,
	errorCode,
	exact,
	exclusively,
	explain,
	file,
	fileOf,
	filesBeneath,
	filesIn,
	filesOf,
	filesOfRecord,
	fillProgram,
	findRecipe,
	flush,
	freeRecordPath,
	git,
	gitEnvironment,
	gitFailure,
	gitIfThere,
	hasShellSyntax,
	heldStill,
	idNumber,
	ifPresent,
	ignoreRules,
	indexOf,
	interrupted,
	invalidConfig,
	isAlive,
	isDone,
	isGlob,
	isInPlace,
	isLfsPointer,
	isNodeId,
	isOn,
	isPeoples,
	isSafePath,
	isSame,
	isSamePin,
	isStatePath,
	isUnsure,
	isUntouched,
	isWithin,
	joined,
	journalName,
	judge,
	label,
	lastWordOn,
	leadsToData,
	lineage,
	linkTarget,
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
	namesOf,
	nearest,
	needsWork,
	nodeById,
	nodeNotFound,
	notUnderstood,
	once,
	oneLine,
	outputConflict,
	outside,
	own,
	ownReasons,
	parentOf,
	parseCommand,
	pathFor,
	pathWord,
	patternOf,
	pause,
	pinOf,
	placeAtomically,
	placeholderFor,
	plural,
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
	readState,
	removeEmptyFolders,
	rootPattern,
	scratchName,
	settingsOf,
	sha256,
	shellLine,
	shellWord,
	sightingOf,
	similar,
	skipsLitter,
	slotWords,
	some,
	sourceOf,
	spelledAsOnDisk,
	splitLine,
	splitManifest,
	stampOf,
	stateOf,
	stepFor,
	submoduleLook,
	valuesOf,
	workingTree,
	writeAtomic,
	writeStep,
	writeWhole
} from "./start.mjs";
import { findSource, resolveAll } from "./core/running/references.mjs";
const fs = require("node:fs"); const { existsSync, readFileSync, readdirSync, realpathSync, statSync } = require("node:fs");
const { basename, delimiter, dirname, isAbsolute, join, posix, resolve, sep } = require("node:path");
const tmpdir = (...args) => require("node:os").tmpdir(...args);
const spawn = (...args) => require("node:child_process").spawn(...args);
const spawnSync = (...args) => require("node:child_process").spawnSync(...args);
const { setMaxListeners } = require("node:events");

// src/core/files/git/blobs.ts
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
const credentials = /* @__PURE__ */ new Map();
/** Gives fetches for a project an environment of their own, which holds a token. */
const fetchWith = (root, env) => void credentials.set(root, env);
/** The remote that a partial clone gets its files from. */
function promisorOf(settings) {
	const [name] = [...settings].find(([key, value]) => key.endsWith(".promisor") && isOn(value)) ?? [];
	return name?.slice(7, -9) ?? settings.get("extensions.partialclone");
}
/** Fetches at once those of some blobs that a partial clone lacks. Left to itself, git would fetch each alone. */
function prefetcher(root, remote, tree) {
	const missing = once(() => new Set(git(root, [
		"rev-list",
		"--objects",
		"--no-walk",
		"--missing=print",
		tree()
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
				env: gitEnvironment(root, credentials.get(root))
			});
		} catch (error) {
			const message = `this partial clone lacks ${plural(wanted.length, "file")} of it, and ${explain(error).message}`;
			throw new StenoError("Cannot read commit", message, `Make ${remote} reachable, or use a full clone.`);
		}
	};
}

// src/core/running/program-plan.ts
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
/** The job of a `run` step, from what was declared of it. */
function programJob(method, inputs, outputs) {
	const { kind, command, argv = [], cwd, globs, trace } = method;
	const all = [...outputs, ...(globs ?? []).map((path) => ({
		path,
		kind: "glob"
	}))];
	return {
		plan: programPlan({
			argv,
			cwd,
			inputs: [...inputs],
			outputs: all
		}, "derive"),
		method: {
			kind,
			command,
			argv,
			...cwd !== void 0 && { cwd },
			...globs && { globs },
			...trace === false && { trace }
		}
	};
}
/** Whether a plan leaves some of its outputs to be found. */
const findsOutputs = ({ program, outputs }) => program !== void 0 && (outputs.length === 0 || outputs.some(({ kind }) => kind === "glob"));

// src/core/running/claims.ts
const asPin = ({ path, kind, part }) => ({
	path,
	...kind !== "file" && { kind },
	...part !== void 0 && { part }
});
/** The step that a job takes the place of: the one with its first output, or with its command if it names none. */
function replacedBy(steps, method, outputs) {
	const first = outputs.find(({ kind }) => kind !== "glob");
	const isFound = !first || "traced" in first;
	const same = isFound ? steps.find(({ kind, command, cwd }) => kind === method.kind && command === method.command && cwd === method.cwd) : void 0;
	const names = new Set((isFound ? outputs : [first]).map(label));
	return same ?? steps.find((other) => names.has(nameOf(other)));
}
/** Checks that a job may become a step: no other step claims its outputs, and it closes no cycle. */
function checkClaims({ project }, steps, step, replaced) {
	if (replaced && replaced.kind === "link" !== (step.kind === "link")) throw outputConflict(nameOf(step), replaced, step);
	if (step.kind === "link") return;
	const touches = ({ path }, other) => other.target !== void 0 || isWithin(patternOf(other).base, path) || isWithin(path, other.path);
	const isNear = (other) => step.outputs.some((output) => [other.inputs, other.outputs].some((pins) => pins.some((pin) => touches(output, pin))));
	const others = steps.filter((other) => other !== replaced);
	if (step.outputs.length > 8 || others.some(isNear)) buildGraph([...others, step], project.tree);
}
/** The outputs of a step that someone has changed since it ran. */
async function editedOutputs({ project, root }, step) {
	const edited = [];
	for (const pin of isUnsure(step) ? [] : step.outputs) {
		if (pin.part === void 0 && step.inputs.some((input) => isWithin(pin.path, input.path))) continue;
		for (const { path, change } of await differences(project, pin)) if (change !== "removed" && !lstat(locate(root, path))?.isSymbolicLink()) edited.push(pin.kind ? path : label(pin));
	}
	return edited;
}
/** A file that steno did not make, or that was edited since, is overwritten only with `!`. */
async function checkOverwrite(context, { plan, method }, replaced, force) {
	const { tree, store } = context.project;
	if (method.kind === "link") return;
	for (const { path } of plan.outputs.filter(({ kind }) => kind !== "glob")) {
		checkWritable(context.root, path);
		if (method.kind !== "run" && plan.effect === "derive" && plan.inputs.some((input) => input.path === path) && method.kind !== "agent") throw new StenoError("Invalid output", `${path} is also an input, so the step could not be run again.`, "Name another file with .out:");
	}
	if (force || plan.effect === "edit" || plan.effect === "read" || method.kind === "agent") return;
	const again = method.kind === "run" ? "Use run! to overwrite it" : "Add ! to overwrite it";
	const isOurs = (path) => store.made(path, tree.digest(path));
	const edited = replaced && (await editedOutputs(context, replaced)).find((path) => isPeoples(replaced) || !isOurs(path));
	if (edited) throw new StenoError("File edited", `${edited} was changed by hand since ${replaced.id} made it.`, `${again}, or keep the edit: steno accept ${pathWord(edited)}`);
	if (method.kind === "run") return;
	const foreign = plan.outputs.find(({ path }) => tree.kind(path) && !replaced?.outputs.some((pin) => pin.path === path) && !isOurs(path));
	if (foreign) {
		const otherName = plan.effect === "derive" ? ", or name another output with .out:" : ".";
		throw new StenoError("File exists", foreign.path, `steno did not make it, or it was edited since. ${again}${otherName}`);
	}
}
/** Refuses a job that would take another step's output, close a cycle, or overwrite someone's file. */
async function claimOutputs(context, job, { raw, force = false }) {
	const { plan, method } = job;
	const claim = (steps, inputs, [first, ...others]) => {
		const replaced = replacedBy(steps, method, first ? [first, ...others] : []);
		if (first) checkClaims(context, steps, {
			...method,
			id: "this command",
			raw,
			inputs,
			outputs: [first, ...others]
		}, replaced);
		return replaced;
	};
	const steps = plan.effect === "derive" ? await context.project.steps() : void 0;
	const replaced = steps && claim(steps, plan.inputs.map(asPin), plan.outputs.filter(({ kind }) => kind !== "glob").map(asPin));
	await checkOverwrite(context, job, replaced, force);
	return {
		replaced,
		async renew({ plan: ran, run }) {
			const now = await context.project.steps();
			return now === steps && ran === plan && !findsOutputs(plan) ? replaced : claim(now, run.inputs, run.outputs);
		}
	};
}

// src/core/running/decide.ts
/** Whether a step is to be run, left to people, or needs nothing now that what it is made from is done. */
function decide(tree, step, reasons, always) {
	const isFailing = needsWork(stateOf(reasons));
	if (isPeoples(step)) return isFailing ? "leave" : "skip";
	if (isFailing) return "run";
	const isOutput = (path) => step.outputs.some((pin) => isWithin(pin.path, path));
	const isHere = (pin) => pin.kind === "glob" || canReach(tree, pin.path) && tree.kind(pin.path) !== void 0;
	const absent = reasons.filter(({ change }) => change === "absent" || change === "unreachable");
	const canRun = absent.every(({ path, change }) => change === "absent" && isOutput(path)) && step.inputs.every(isHere);
	return (always || absent.length > 0) && canRun ? "run" : "skip";
}
/** A traced input that is gone may be one that the program no longer wants, so only a declared one stops it. */
function checkInputs(step, reasons) {
	const isInput = (path) => declared(step.inputs).some((pin) => !pin.kind && pin.path === path.split("#")[0]);
	const gone = reasons.find(({ change, path }) => [
		"removed",
		"renamed",
		"absent"
	].includes(change) && isInput(path));
	if (!gone) return;
	const fix = gone.to ? `It seems to be ${gone.to} now. Rename it back, or type the command again with the new name.\nThen, if its output has a new name too: steno forget ${pathWord(nameOf(step))}` : `Bring it back, or drop the step: steno forget ${pathWord(nameOf(step))}`;
	throw new StenoError(gone.path.includes("#") ? "Part not found" : "File not found", gone.path, fix);
}
/** A checkout that is sparse or lacks a submodule can be judged whole, but a program sees only what is on the disk. */
function refuseLeftOut({ isLeftOut, submodules }, step) {
	for (const { saw, path } of step.looks ?? []) if (saw === "submodule" && submodules().get(path)?.isHere === false) throw new StenoError("Not checked out", `the submodule ${path} is empty.`, `Fetch it: git submodule update --init ${shellWord(path)}`);
	const path = (isLeftOut ? [...filesOfRecord(step), ...[...step.inputs, ...step.outputs].flatMap(filesIn).map(([path]) => path)] : []).find((each) => isLeftOut?.(each));
	if (path !== void 0) throw new StenoError("Not checked out", `${path} is outside the sparse checkout.`, `Add it: git sparse-checkout add ${shellWord(parentOf(path))}`);
}

// src/core/running/inputs.ts
/** A part's text is kept in a link's record up to this length. */
const MAX_PART_TEXT = 32e3;
async function pinInputs({ project, root }, inputs, outputs) {
	const pins = [];
	for (const source of new Map(inputs.map((each) => [label(each), each])).values()) {
		const isFolder = source.kind === "file" && !source.part && project.tree.kind(source.path) === "folder";
		const pin = await pinOf(project, isFolder ? {
			...source,
			kind: "folder"
		} : source, outputs);
		if (!pin) throw new StenoError("File not found", label(source), "Bring it back, or run the command again with its new name.");
		const target = source.kind === "glob" ? void 0 : linkTarget(root, source.path);
		pins.push(target === void 0 ? pin : {
			...pin,
			target
		});
	}
	return pins;
}
/** Adds to each pin of a part the text that it has now. */
async function quoteParts({ project }, pins, redact) {
	for (const pin of pins) {
		const content = pin.part === void 0 || pin.kind ? void 0 : await project.tree.read(pin.path);
		const part = content && await (await project.parts()).read(pin.path, content, pin.part ?? "");
		if (part && part.text.length <= MAX_PART_TEXT) pin.text = redact(part.text.replaceAll("\r\n", "\n"), pin.path);
	}
}
/** A pointer has the hash of the file that it stands for, so what was made from its text would pass for fresh. */
async function refusePointers({ project: { tree } }, inputs) {
	for (const [path] of inputs.flatMap(filesIn)) {
		const size = tree.stat(path)?.size ?? 0;
		const bytes = size > 120 && size < 1024 ? await tree.read(path) : void 0;
		if (bytes && isLfsPointer(bytes)) throw new StenoError("File not fetched", `${path} is a Git LFS pointer.`, "Fetch its content first: git lfs pull");
	}
}
/** What an earlier run was seen to depend on, as it stands now. What is gone is left out, and what has appeared is read. */
async function tracedAgain(context, step) {
	const { tree } = context.project;
	const isOwn = (path) => isInPlace(step.outputs, { path });
	const looks = [];
	const paths = step.inputs.filter(({ traced, part }) => traced && part === void 0).map(({ path }) => path);
	for (const look of step.looks ?? []) {
		const now = await lookAgain(tree, look, isOwn);
		if (now) looks.push(now);
		else if (look.saw === "absent" || look.saw === "unknown") paths.push(look.path);
	}
	for (const path of paths) if (!canReach(tree, path)) looks.push({
		saw: "unknown",
		path
	});
	const here = paths.filter((path) => canReach(tree, path) && tree.kind(path) === "file");
	return {
		pins: await pinTraced(context, here),
		looks
	};
}
const pinTraced = async (context, paths) => (await pinInputs(context, paths.toSorted().map(file), [])).map((pin) => ({
	...pin,
	traced: true
}));
/**
* A program that owns a part of a page reads all the page, and people still edit the rest freely. But a part that
* lists the page's headings, as a table of contents does, depends on those.
*/
async function headingsRead({ project }, { plan, method }, outputs) {
	const pins = [];
	for (const { path, part } of plan.program && method.trace !== false ? outputs : []) {
		const content = part === void 0 ? void 0 : await project.tree.read(path);
		if (!content || part === void 0 || pins.some((pin) => pin.path === path)) continue;
		const reader = await project.parts();
		const [own, headings] = [await reader.read(path, content, part), await reader.read(path, content, HEADINGS_PART)];
		const body = own?.text.split("\n").slice(1).filter((line) => !line.startsWith("#")).join("\n") ?? "";
		if (!(headings?.text.split("\n").map((line) => line.replace(/^#+ /, "")) ?? []).some((title) => body.includes(`[${title}]`) || body.split("\n").some((line) => /^\s*(?:[-*+]|\d+\.) /.test(line) && line.endsWith(` ${title}`)))) continue;
		const pin = await pinOf(project, {
			path,
			kind: "file",
			part: HEADINGS_PART
		});
		if (pin) pins.push({
			...pin,
			traced: true
		});
	}
	return pins;
}
/** The commits of the submodules that a run read from, by which a checkout without them is judged. */
function submodulesRead(tree, pins, looks) {
	const isRead = (folder) => pins.flatMap(filesIn).some(([path]) => isWithin(folder, path)) || looks.some(({ path }) => isWithin(folder, path));
	const isKnown = (folder) => looks.some(({ saw, path }) => saw === "submodule" && path === folder);
	return [...tree.submodules().keys()].filter((folder) => isRead(folder) && !isKnown(folder)).flatMap((folder) => submoduleLook(tree, folder) ?? []);
}

// src/core/running/programs/latency.ts
const USUAL_SECONDS = 30;
/** How long a shared file system may take to show what a worker wrote. */
function latencyMs(env) {
	const seconds = Number(env.STENO_LATENCY || USUAL_SECONDS);
	if (seconds >= 0) return seconds * 1e3;
	throw notUnderstood("Invalid value", `STENO_LATENCY=${env.STENO_LATENCY}`, "Give a number of seconds.");
}

// src/core/running/launcher.ts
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
/** A built-in's plan, with its work done by another steno behind the launcher. */
function launched(context, { plan, method }, launcher) {
	return {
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
			await awaitFiles(context, plan.outputs.map(({ path }) => locate(context.root, path)));
			return { summary: `Made ${some(plan.outputs.map(label))}` };
		}
	};
}

// src/core/running/outputs.ts
function notWritten(path) {
	return new StenoError("Output not written", `the command ended well, but did not write ${path}.`, "Check the name after -o. For a file that the command changes in place, name it with -i as well.");
}
/**
* Takes what the step made before out of the way, so that a program starts as in a build from nothing and one
* that writes nothing is found out. What the step also reads, and other people's files in its folder, stay where
* they are. Returns the check to run afterwards.
*/
function clearOutputs({ root, project }, outputs, reads, transaction, before) {
	const stamp = (path) => stampOf(lstat(join(root, path)));
	const checks = /* @__PURE__ */ new Map();
	function clearFolder(path, old, inPlace) {
		const files = filesBeneath(root, path);
		const followed = new Set(project.tree.list(path));
		const isOpen = !old || old.folder === "shared";
		const isOthers = (each) => !Object.hasOwn(old?.files ?? {}, each) && (isOpen || !followed.has(each));
		const staying = new Map(files.filter((each) => inPlace || isOthers(each)).map((each) => [each, stamp(each)]));
		if (old && !old.folder && staying.size === 0 && !inPlace) {
			transaction.remove(path);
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
			const others = now.filter((each) => staying.has(each) && staying.get(each) === stamp(each));
			if (others.length === now.length) throw notWritten(`anything in ${path}`);
			return {
				folder: old?.folder === "shared" || others.some((each) => followed.has(each)) ? "shared" : old ? old.folder : "kept",
				others,
				overwrote: [...staying].some(([each, was]) => followed.has(each) && stamp(each) !== was)
			};
		});
	}
	const read = /* @__PURE__ */ new Set();
	for (const input of reads) for (let at = input.path; !read.has(at); at = parentOf(at)) read.add(at);
	const olds = new Map(before?.outputs.map((pin) => [pin.path, pin]));
	for (const { path, part } of outputs) {
		const inPlace = part !== void 0 || read.has(path);
		const old = olds.get(path);
		const stats = lstat(locate(root, path));
		if (stats ? stats.isDirectory() : old?.folder) clearFolder(path, old, inPlace);
		else if (inPlace) transaction.preserve(path);
		else {
			if (!stats) transaction.makeFolder(parentOf(path));
			transaction.remove(path);
		}
	}
	return () => new Map([...checks].map(([path, check]) => [path, check()]));
}
function executableIn(tree, outputs, before) {
	const was = new Set(before?.executable);
	return outputs.flatMap((pin) => pin.part === void 0 ? filesIn(pin) : []).map(([path]) => path).filter((path) => tree.digest(path) && tree.executable(path, was.has(path)));
}

// src/core/running/programs/output-log.ts
/** How much of the end of a program's output is kept to show when it fails. */
const KEPT_OUTPUT = 65536;
const FOLLOW_MS = 40;
/** Logs are emptied and used again, since making a file takes as long as a small step. */
const idle = [];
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
function openLog(follow) {
	const handle = idle.pop() ?? create();
	if (handle === void 0) return void 0;
	const decoder = follow && new TextDecoder();
	let seen = 0;
	let size = 1;
	const catchUp = () => {
		({size} = fs.fstatSync(handle));
		if (size < seen) seen = 0;
		for (; decoder && seen < size; seen = Math.min(size, seen + KEPT_OUTPUT)) follow(decoder.decode(readRange(handle, seen, Math.min(size, seen + KEPT_OUTPUT)), { stream: true }));
	};
	const timer = follow && setInterval(catchUp, FOLLOW_MS);
	return {
		handle,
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

// src/core/running/programs/spawn.ts
/** How long a program has to end by itself before it is killed. */
const GRACE_MS = 1500;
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
	return new StenoError("Cannot run program", `${program}: ${messageOf(error)}`, "Check that it is a program and may be executed.");
}
/** Runs a program in a process group of its own, so that nothing it started outlives it. `cwd` is absolute. */
async function runProgram(argv, launch) {
	const shell = IS_WINDOWS$1 && argv[0] === "sh" && argv[1] === "-c" ? (await Promise.resolve().then(() => windows_shell_exports)).windowsShell(argv.slice(2), launch.env ?? process.env) : void 0;
	const [program = "", ...args] = shell?.argv ?? argv;
	const { cwd, input, onLog, onOutput, onStart, signal, streams } = launch;
	const start = IS_WINDOWS$1 ? (await importFile("../vendor/cross-spawn.mjs")).default : spawn;
	const log = onOutput || streams?.terminal || IS_WINDOWS$1 || "Deno" in globalThis ? void 0 : openLog(onLog);
	const timers = [];
	let child;
	let output = "";
	function killSoon() {
		const kill = () => {
			if (!signalGroup(child?.pid, "SIGKILL")) child?.kill("SIGKILL");
			child?.stdout?.destroy();
			child?.stderr?.destroy();
		};
		timers.push(setTimeout(kill, signal?.aborted ? launch.graceMs ?? GRACE_MS : GRACE_MS));
	}
	function stop() {
		if (!signalGroup(child?.pid, "SIGTERM")) child?.kill("SIGTERM");
		killSoon();
	}
	try {
		const [code, ended] = await new Promise((resolve, reject) => {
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
			child.on("error", reject).on("close", (...exit) => resolve(exit));
			if (log === void 0) child.on("exit", killSoon);
			child.stdin?.on("error", () => {}).end(input);
			for (const stream of ["stdout", "stderr"]) child[stream]?.setEncoding("utf8").on("data", (text) => {
				output = (output + text).slice(-KEPT_OUTPUT);
				onOutput?.(text, stream);
				onLog?.(text);
			});
			if (child.pid) onStart?.(child.pid);
			if (signal?.aborted) stop();
			signal?.addEventListener("abort", stop);
		}).catch((error) => {
			throw cannotStart(program, error);
		});
		for (let waited = 0; signalGroup(child?.pid, 0); waited += 10) {
			if (waited >= GRACE_MS || code !== 0 || log === void 0) {
				signalGroup(child?.pid, "SIGKILL");
				break;
			}
			await pause(10);
		}
		return {
			code,
			signal: ended,
			output: log?.tail() ?? output
		};
	} finally {
		log?.close();
		for (const timer of timers) clearTimeout(timer);
		signal?.removeEventListener("abort", stop);
	}
}

// src/core/running/work.ts
/** The means by which a plan changes files and starts programs. */
function workFor(context, open, { clear, watcher, isShown, isLaunched }) {
	const { project, root, signal } = context;
	const effects = {
		written: /* @__PURE__ */ new Set(),
		lost: []
	};
	function transaction(path) {
		if (!open) throw new Error("A plan that only reads tried to change a file.");
		if (path !== void 0) {
			checkWritable(root, path);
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
				const start = (words) => runProgram(words, {
					...rest,
					cwd: cwd === "." ? root : locate(root, cwd),
					env: env ? {
						...context.env,
						...env
					} : context.env,
					signal: own ? AbortSignal.any([signal, own]) : signal,
					...isLaunched && { graceMs: 3e4 },
					streams: watcher && isShown ? context.streams : void 0,
					onLog: show && isShown ? (text) => context.emit({
						type: "output",
						text
					}) : void 0,
					onStart: (pid) => open?.started(pid)
				});
				const exit = await (watcher ? watcher.run(start) : start(argv));
				if (signal.aborted) throw interrupted();
				return exit;
			}
		},
		effects
	};
}

// src/core/running/make.ts
/** Covers the method and the exact bytes of all that a run depended on. */
function keyOf({ kind, command, argv, cwd, recipe }, { inputs, looks = [], seen }) {
	const facts = looks.map(({ file: _file, ...look }) => Object.entries(look).sort());
	return sha256(JSON.stringify([
		kind === "builtin" ? VERSION : "",
		command,
		argv,
		cwd,
		recipe,
		seen,
		inputs,
		facts
	]));
}
/** An agent's or a link's result is no function of its inputs, nor is one that used what cannot be pinned. */
const isRepeatable = (method, run) => !isPeoples(method) && !run.unsettled && !run.blind && !run.looks?.some(({ saw }) => saw === "unknown") && !run.outputs.some(({ part }) => part !== void 0) && !run.inputs.some((pin) => pin.traced && isInPlace(run.outputs, pin));
/** Writes what an earlier run made of these very inputs, if the content store has it. */
async function restore$1(context, { plan, method }, transaction, inputs, before) {
	if (!isRepeatable(method, before) || plan.program && (!before.seen || before.best)) return void 0;
	const { pins, looks } = await tracedAgain(context, before);
	const run = {
		inputs: [...inputs, ...pins],
		...looks.length > 0 && { looks },
		...before.seen && { seen: before.seen }
	};
	const isOurs = (outputs) => outputs.map(label).join() === before.outputs.map(label).join();
	const known = context.project.store.restore(keyOf(method, run), transaction, isOurs);
	return known && [{
		...run,
		outputs: known.outputs
	}, { summary: known.summary }];
}
/** A checkout with other line ends has the same content, and must not make the record differ. */
function asBefore(pins, old = []) {
	const olds = new Map(old.map((pin) => [label(pin), pin]));
	return pins.map((pin) => {
		const was = olds.get(label(pin));
		return was && isSamePin(was, pin) && (was.lf ?? was.sha256) === (pin.lf ?? pin.sha256) && was.folder === pin.folder && was.target === pin.target && was.traced === pin.traced ? was : pin;
	});
}
/** Runs a job inside a transaction, and pins what it read and wrote. The caller commits or rolls back. */
async function make(context, job, open, options) {
	const { project, signal } = context;
	const { method } = job;
	const { before } = options;
	let { plan } = job;
	const named = () => plan.outputs.filter(({ kind }) => kind !== "glob");
	const pinDeclared = async () => plan.effect === "derive" ? pinInputs(context, plan.inputs, [...named(), ...before?.outputs.filter(({ traced }) => traced).map(sourceOf) ?? []]) : [];
	const finish = (run, done, more) => ({
		plan,
		done,
		run: {
			...run,
			...!isPeoples(method) && { executable: executableIn(project.tree, run.outputs, before) },
			inputs: asBefore(run.inputs, before?.inputs),
			outputs: asBefore(run.outputs, before?.outputs)
		},
		written: [],
		lost: [],
		overwrote: false,
		restored: false,
		...more
	});
	let inputs = await pinDeclared();
	const known = options.restore && before && open ? await restore$1(context, job, open, inputs, before) : void 0;
	if (known) return finish(...known, { restored: true });
	if (method.kind !== "link") await refusePointers(context, inputs);
	const watcher = plan.program && open && await (await Promise.resolve().then(() => watch_run_exports)).watchRun(context, job, open, options);
	const reads = [...plan.inputs, ...watcher?.old.length ? before?.inputs.filter(({ traced }) => traced) ?? [] : []];
	const clear = (transaction) => clearOutputs(context, [...named(), ...watcher?.old ?? []], reads, transaction, before);
	const { work, effects } = workFor(context, open, {
		watcher,
		isShown: options.isTyped,
		isLaunched: options.launcher !== void 0,
		...plan.effect === "derive" && !isPeoples(method) && { clear }
	});
	const { launcher } = options;
	let done = await (launcher && method.kind === "builtin" && plan.effect === "derive" ? launched(context, job, launcher) : plan).run(work);
	if (method.kind === "builtin") await new Promise(setImmediate);
	if (signal.aborted) throw interrupted();
	if (done.found) {
		plan = {
			...plan,
			...done.found
		};
		inputs = await pinDeclared();
	}
	await plan.annotate?.(inputs);
	const folders = effects.checkWritten?.();
	const outputs = [];
	for (const source of plan.effect === "derive" ? named() : []) {
		const kind = project.tree.kind(source.path) ?? source.kind;
		const { folder, others = [] } = folders?.get(source.path) ?? {};
		const pin = await pinOf(project, {
			...source,
			kind
		}, others.map(file));
		if (!pin) throw notWritten(label(source));
		outputs.push(folder ? {
			...pin,
			folder
		} : pin);
	}
	const { inputs: read = [], outputs: found = [], unsettled = [], looks = [], blind = [], ...how } = await watcher?.sighting(inputs) ?? {};
	await refusePointers(context, read);
	for (const path of found) outputs.push({
		...await pinOf(project, file(path)) ?? { path },
		traced: true
	});
	const shares = (pin) => pin.kind ? found.length > 0 : plan.program !== void 0 && outputs.some(({ path, part }) => part !== void 0 && path === pin.path);
	for (const [index, pin] of inputs.entries()) {
		if (isInPlace(outputs, pin) || isUntouched(project.tree, pin)) continue;
		const changes = await differences(project, pin, outputs);
		if (changes.some(({ path }) => !shares(pin) || pin.kind && !found.includes(path))) unsettled.push(label(pin));
		else if (changes.length > 0) inputs[index] = {
			...pin,
			...await pinOf(project, sourceOf(pin), outputs.map(sourceOf))
		};
	}
	looks.push(...submodulesRead(project.tree, [...inputs, ...read], looks));
	const run = {
		inputs: [
			...inputs,
			...await headingsRead(context, job, outputs),
			...read
		],
		outputs,
		...looks.length > 0 && { looks: looks.sort((a, b) => `${a.path} ${a.saw}` < `${b.path} ${b.saw}` ? -1 : 1) },
		...how,
		...blind.length > 0 && { blind },
		...unsettled.length > 0 && { unsettled }
	};
	if (watcher) done = {
		...done,
		summary: `Made ${some(outputs.map(label))}`
	};
	if (outputs.length > 0 && method.kind !== "link") project.store.keep(outputs.filter(({ part }) => part === void 0), done.summary, isRepeatable(method, run) ? keyOf(method, run) : void 0);
	return finish(run, done, {
		written: [...effects.written],
		lost: [...effects.lost, ...watcher?.lost ?? []],
		overwrote: [...folders?.values() ?? []].some((use) => use.overwrote)
	});
}

// src/core/language/modifiers.ts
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

// src/core/running/recipe.ts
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
			root: context.root,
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
			root: context.root,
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

// src/core/running/request.ts
function ask(context, command, sources, steps) {
	const { project, root } = context;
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
			locate: (path) => locate(root, path),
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

// src/core/running/choose-executor.ts
/** A built-in found nothing to run, to list or that it can read, so something has to be written. */
const NEEDS_WRITING = [
	"No tests",
	"No test runner",
	"Nothing to document",
	"Unreadable format"
];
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
	const known = Object.entries(specs).map(([name, spec]) => spell$1(name, spec));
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
	const { request, resolvedCommand } = ask(context, command, sources, (await context.project.records()).steps);
	const job = async (kind, planner) => {
		const plan = await planner(request);
		return {
			plan,
			previous,
			method: {
				kind,
				command: resolvedCommand(plan),
				...recipe && { recipe: recipe.hash }
			}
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
			if (!(error instanceof StenoError && NEEDS_WRITING.includes(error.type))) throw error;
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

// src/core/running/step-job.ts
/** Refuses a rule's file whose name would be run as code. */
async function checkName({ project }, { match, found }) {
	const rule = match !== void 0 && /[^\w./-]/.test(match) && (await project.records()).rules.find(({ file }) => file === found?.rule?.file);
	const unsafe = rule && fillProgram(rule.argv ?? [], valuesOf(rule.each, match ?? "", rule.cwd)).unsafe;
	if (typeof unsafe !== "string") return;
	throw new StenoError("Unsafe name", `the rule would run ${quoteArgument(unsafe)} as code.`, "Pass the slot as an argument, outside the code: python3 -c '\u2026sys.argv[1]\u2026' {}");
}
/** The job that runs a step again. It needs no history, so it works in a fresh clone. */
async function jobOf(context, step, reasons) {
	const { kind, command } = step;
	if (isPeoples(step)) return {
		plan: await (await context.agent()).update(context, step, reasons),
		method: {
			kind,
			command
		}
	};
	if (kind === "run") {
		const { tree } = context.project;
		const input = (pin) => step.match !== void 0 && !pin.kind && tree.kind(pin.path) === "folder" ? {
			...sourceOf(pin),
			kind: "folder"
		} : sourceOf(pin);
		await checkName(context, step);
		return programJob(step, declared(step.inputs).map(input), declared(step.outputs).map(sourceOf));
	}
	const job = await chooseExecutor({
		...context,
		cwd: step.cwd ?? "."
	}, parseCommand(command));
	if (job.method.kind === "agent" && kind !== "agent") throw new StenoError("Cannot refresh", `no recipe or built-in takes ${command}`, "Restore its recipe, or run the command again by hand.");
	const [planned, recorded] = [job.plan.outputs.map(label).join(", "), step.outputs.map(label).join(", ")];
	if (job.plan.effect !== "derive" || planned !== recorded && !isUnsure(step) && !step.found?.rule) {
		const fix = `Run the command again by hand, or drop the step: steno forget ${pathWord(step.outputs[0].path)}`;
		throw new StenoError("Cannot refresh", `${command} would now write ${planned || "nothing"}, not ${recorded}.`, fix);
	}
	return job;
}

// src/core/running/transaction/snapshot.ts
const MAX_FILES = 5e5;
/** Past these sizes a change is still noticed, but the old content is not kept. */
const MAX_FILE_BYTES = 256 * 2 ** 20;
const MAX_TOTAL_BYTES = 4 * 2 ** 30;
/** Never a project's own work, whether or not a rule says so. */
const NOT_WORK = /* @__PURE__ */ new Set([
	".steno",
	"node_modules",
	".venv",
	"__pycache__"
]);
/** The mark keeps copies that came through git from being believed. */
const folderOf = (root) => `.steno/cache/snapshots-${markOf(join(root, ".steno/cache"))}`;
/** Where a snapshot keeps the content with this hash. */
const keptAt = (root, hash) => join(root, folderOf(root), hash.slice(0, 64));
const listingAt = (root, name) => locate(root, `${folderOf(root)}/${name}.json`);
function heldAt(root, tree, path) {
	const stats = lstat(join(root, path));
	if (stats?.isSymbolicLink()) return [fs.readlinkSync(join(root, path)), 0];
	const digest = stats?.isFile() ? tree.digest(path) : void 0;
	return stats && digest && [exact(digest), stats.mode];
}
/** Decides as it goes what a quick snapshot leaves out: large files, and all that comes after its share is spent. */
function budget(root) {
	let [files, bytes] = [5e3, 128 * 2 ** 20];
	return (path) => {
		const size = lstat(join(root, path))?.size ?? 0;
		if (size > 16 * 2 ** 20 || size > bytes || files <= 0) return true;
		[files, bytes] = [files - 1, bytes - size];
		return false;
	};
}
function walk$1(root, tree, skipped, skips, folder = ".", found = []) {
	for (const entry of fs.readdirSync(join(root, folder), { withFileTypes: true })) {
		const path = childOf(folder, entry.name);
		if (NOT_WORK.has(entry.name) || !isSafePath(path) || skipped.has(path)) continue;
		if (tree.ignored(entry.isDirectory() ? `${path}/` : path) || skips?.(path)) skipped.add(path);
		else if (entry.isDirectory()) walk$1(root, tree, skipped, skips, path, found);
		else if (found.push(path) > MAX_FILES) throw new StenoError("Too many files", `over ${MAX_FILES} would have to be watched.`, "List what is generated or fetched in .gitignore.");
	}
	return found;
}
const readListing = (absolute) => ifPresent(() => JSON.parse(fs.readFileSync(absolute, "utf8")));
/** Copies the project aside, and returns the snapshot's name. Only what differs from the last one is copied. */
function takeSnapshot(root, tree, named, isQuick = false) {
	privateFolder(root, "cache");
	tree.forget();
	const skipped = /* @__PURE__ */ new Set();
	const files = [.../* @__PURE__ */ new Set([...named, ...walk$1(root, tree, skipped, isQuick ? budget(root) : void 0)])].flatMap((path) => {
		const held = heldAt(root, tree, path);
		return held ? [[path, held]] : [];
	});
	const name = scratchName();
	writeAtomic(root, `${folderOf(root)}/${name}.json`, JSON.stringify({
		files,
		skipped: [...skipped],
		named
	}));
	const present = new Set(fs.readdirSync(join(root, folderOf(root))));
	const listings = [...present].filter((each) => each.endsWith(".json"));
	const wanted = new Set(listings.flatMap((each) => readListing(join(root, folderOf(root), each))?.files.map(([, [hash]]) => hash) ?? []));
	for (const each of present) if (!wanted.has(each) && !listings.includes(each)) discard(keptAt(root, each));
	const work = privateFolder(root, "work");
	let total = 0;
	for (const [path, [hash, mode]] of files) {
		const size = lstat(join(root, path))?.size ?? 1e400;
		if (mode === 0 || size > MAX_FILE_BYTES || total + size > MAX_TOTAL_BYTES) continue;
		total += size;
		if (present.has(hash)) continue;
		present.add(hash);
		placeAtomically(work, keptAt(root, hash), (scratch) => copy(join(root, path), scratch));
	}
	return name;
}
/** What differs from a snapshot, new files first. Undefined if the snapshot is gone. */
function changesSince(root, tree, name) {
	const listing = readListing(listingAt(root, name));
	if (!listing) return void 0;
	tree.forget();
	const before = new Map(listing.files);
	const changes = [.../* @__PURE__ */ new Set([...listing.named, ...walk$1(root, tree, new Set(listing.skipped))])].filter((path) => !before.has(path) && heldAt(root, tree, path)).map((path) => ({
		path,
		isNew: true
	}));
	for (const [path, [content, mode]] of before) {
		locate(root, parentOf(path));
		if (heldAt(root, tree, path)?.join() === [content, mode].join()) continue;
		const putBack = (absolute) => {
			makeFolder(join(absolute, ".."));
			if (mode === 0) fs.symlinkSync(content, absolute);
			else {
				copy(keptAt(root, content), absolute);
				fs.chmodSync(absolute, mode);
			}
		};
		changes.push({
			path,
			isNew: false,
			...(mode === 0 || lstat(keptAt(root, content))) && { putBack }
		});
	}
	return changes;
}
/** The hash of each file of a snapshot. */
const hashesIn = (root, name) => new Map(readListing(listingAt(root, name))?.files.map(([path, [hash]]) => [path, hash]));

// src/core/running/transaction/journal.ts
var journal_exports = /* @__PURE__ */ __exportAll({ recover: () => recover });
/** Moves a file to `.steno/backups/NAME/PATH`, and returns that path. */
function backUp(root, absolute, name, path) {
	privateFolder(root, "backups");
	const backup = `.steno/backups/${name}/${path}`;
	discard(locate(root, backup));
	move(absolute, join(root, backup));
	return backup;
}
/** An old record is kept in another form, or not at all. */
const isBackedUp = (path) => parentOf(path) !== STEPS;
/** Moves the old files of a transaction to the backups, and returns where each is. */
function keepBackups(root, entries, name) {
	const backups = [];
	for (const entry of entries) {
		const aside = "saved" in entry && entry.saved && isBackedUp(entry.path) && join(root, ".steno/work", basename(entry.saved));
		if (aside && "path" in entry && lstat(aside)) backups.push([entry.path, backUp(root, aside, name, entry.path)]);
	}
	return Object.fromEntries(backups);
}
function isCopy(one, other) {
	const [a, b] = [lstat(one), lstat(other)];
	return Boolean(a?.isFile() && b?.isFile() && a.size === b.size && a.mode === b.mode) && digestFile(one) === digestFile(other);
}
function undo(root, entries, clear, only) {
	for (const entry of entries.toReversed()) {
		if (!("path" in entry) || !isSafePath(entry.path)) continue;
		const absolute = join(locate(root, parentOf(entry.path)), basename(entry.path));
		if ("had" in entry) {
			const had = new Set(entry.had);
			for (const path of filesBeneath(root, entry.path)) if (!had.has(path)) clear(join(root, path), path);
		} else if ("snapshot" in entry) restore(root, entry.snapshot, clear, only);
		else if ("from" in entry) {
			const back = join(locate(root, parentOf(entry.from)), basename(entry.from));
			if (isSafePath(entry.from) && lstat(absolute) && !lstat(back)) move(absolute, back);
		} else if ("made" in entry) removeEmptyFolders(root, entry.path, parentOf(entry.made));
		else {
			const aside = entry.saved && join(root, ".steno/work", basename(entry.saved));
			if (aside && !lstat(aside)) continue;
			if (aside && isCopy(aside, absolute)) {
				discard(aside);
				continue;
			}
			if (lstat(absolute)) clear(absolute, entry.path);
			if (aside) move(aside, absolute);
		}
	}
}
/** How often a snapshot is marked as in use, so that what people change after a crash is not taken for the program's. */
const PULSE_MS = 500;
function restore(root, snapshot, clear, only) {
	const ended = (lstat(listingAt(root, snapshot))?.mtimeMs ?? 0) + 4 * PULSE_MS;
	for (const { path, isNew, putBack } of changesSince(root, workingTree(root), snapshot) ?? []) {
		const stats = lstat(join(root, path));
		if (stats && stats.ctimeMs > ended || !(isNew || putBack) || only?.has(path) === false) continue;
		if (stats) clear(join(root, path), path);
		if (putBack) putBack(join(root, path));
		else removeEmptyFolders(root, parentOf(path));
	}
	discard(listingAt(root, snapshot));
}
/** Takes changes back and keeps what was there. Returns a sentence that says where, if there was anything. */
function undoAndKeep(root, entries, why, trial) {
	const name = `${why}-${Date.now()}`;
	const isTrials = (path) => trial?.written.has(path) ?? false;
	undo(root, entries, (absolute, path) => isTrials(path) ? discard(absolute) : backUp(root, absolute, name, path), trial?.isAll ? trial.written : void 0);
	return lstat(join(root, ".steno/backups", name)) ? ` What it had written is in .steno/backups/${name}/.` : "";
}
/** How long a program is given that was started too late to be noted in the journal, or that was just told to end. */
const SETTLING_MS = 250;
async function takeBack({ root, emit }, journal, touchedMs) {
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
	emit({
		type: "note",
		text: `Put back the files of a command that was killed.${undoAndKeep(root, entries, "interrupted")}`
	});
}
/** Finishes after processes that were killed: their changes are taken back, and their scratch files removed. */
async function recover(context) {
	const list = () => ifPresent(() => fs.readdirSync(join(context.root, ".steno/work"))) ?? [];
	const names = list().filter((name) => name !== ".gitignore");
	if (names.length === 0) return;
	const work = privateFolder(context.root, "work");
	const orphans = names.filter((name) => {
		const owner = /^(\w*-\d+-\w+)\.\d+$/.exec(name)?.[1];
		return owner !== void 0 && !isAlive(owner, Date.now());
	});
	for (const name of list().filter((each) => each.endsWith(".journal"))) await breakIfAbandoned(join(work, name), (...found) => takeBack(context, ...found));
	for (const name of orphans) discard(join(work, name));
}

// src/core/running/transaction/transaction.ts
const workFolders = /* @__PURE__ */ new WeakMap();
/** Looked at once for all the steps of a refresh. */
function workFolder(context) {
	const known = workFolders.get(context);
	if (known && lstat(known.work)) return known;
	const work = privateFolder(context.root, "work");
	const found = {
		work,
		mark: markOf(work)
	};
	workFolders.set(context, found);
	return found;
}
async function begin(context, subject) {
	const { root, signal } = context;
	const { work, mark } = workFolder(context);
	const lock = await acquire(join(work, journalName(subject)), {
		signal,
		onAbandoned: (...found) => takeBack(context, ...found),
		onWait: (pid) => context.emit({
			type: "note",
			text: `Waiting for process ${pid}, which is making ${subject}.`
		})
	});
	const entries = [];
	const paths = /* @__PURE__ */ new Set();
	let open = true;
	let isProtecting = false;
	let isInPlace = false;
	let guarded;
	function note(entry) {
		lock.append(`${entries.length === 0 ? `${mark}\n` : ""}${JSON.stringify(entry)}\n`);
		entries.push(entry);
	}
	/** Saves what is at a path, the first time that the path is touched. */
	function save(path, how) {
		const absolute = locate(root, path);
		if (paths.has(path)) return absolute;
		paths.add(path);
		const saved = lstat(absolute) ? scratchName() : null;
		note({
			path,
			saved
		});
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
	function makeFolder$1(path) {
		if (path === "." || lstat(join(root, path))) return;
		let made = path;
		while (!lstat(join(root, parentOf(made)))) made = parentOf(made);
		note({
			path,
			made
		});
		makeFolder(locate(root, path));
	}
	function adopt(path, original) {
		const saved = original ? scratchName() : null;
		if (saved) original?.(join(work, saved));
		note({
			path,
			saved
		});
		paths.add(path);
		isInPlace = true;
	}
	function replace(path, fill) {
		const stats = lstat(join(root, path));
		if (stats?.isSymbolicLink() && fs.existsSync(locate(root, path))) {
			const target = linkTarget(root, path);
			if (target !== void 0) {
				replace(target, fill);
				paths.add(path);
				return;
			}
		}
		if (!stats) makeFolder$1(parentOf(path));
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
			if (paths.has(path)) discard(locate(root, path));
			else save(path, move);
		},
		move(from, path) {
			makeFolder$1(parentOf(path));
			note({
				path,
				from
			});
			move(locate(root, from), locate(root, path));
		},
		preserve(path) {
			isInPlace = true;
			save(path, copyAside);
		},
		watch(path, had) {
			isInPlace = true;
			note({
				path,
				had
			});
		},
		guard(snapshot) {
			note({
				path: ".",
				snapshot
			});
			const listing = listingAt(root, snapshot);
			const beat = () => ifPresent(() => fs.utimesSync(listing, /* @__PURE__ */ new Date(), /* @__PURE__ */ new Date()));
			beat();
			guarded = {
				listing,
				beat,
				pulse: setInterval(beat, PULSE_MS).unref()
			};
			return () => {
				const changes = changesSince(root, context.project.tree, snapshot);
				if (!changes) throw new StenoError("Snapshot lost", ".steno/cache/ was removed meanwhile.", "The files stay as they are.");
				for (const { path, isNew, putBack } of changes) putBack || isNew ? adopt(path, putBack) : paths.add(path);
				const lost = changes.filter(({ isNew, putBack }) => !isNew && !putBack);
				return {
					changed: changes.map(({ path }) => path).sort(),
					lost: lost.map(({ path }) => path)
				};
			};
		},
		adopt,
		protect() {
			isProtecting = true;
		},
		holds: (path) => paths.has(path),
		makeFolder: makeFolder$1,
		started(pid) {
			const running = processNamed(pid);
			if (running) quietly(() => note({ running }));
		},
		commit(name) {
			open = false;
			clearInterval(guarded?.pulse);
			try {
				if (name !== void 0) quietly(() => note({ committed: name }));
				return name === void 0 ? {} : keepBackups(root, entries, name);
			} finally {
				lock.release();
				if (guarded) discard(guarded.listing);
				for (const entry of entries) if ("saved" in entry && entry.saved && (name === void 0 || !isBackedUp(entry.path))) discardLater(join(work, entry.saved));
			}
		},
		rollBack(trial) {
			if (!open) return;
			open = false;
			clearInterval(guarded?.pulse);
			guarded?.beat();
			const where = guarded || isInPlace ? undoAndKeep(root, entries, trial ? "verify" : "failed", trial) : undo(root, entries, discard);
			if (where) context.emit({
				type: "note",
				text: `Put the files back.${where}`
			});
			lock.release();
		}
	};
}

// src/core/running/remake.ts
/** Removes the outputs of a rule's step whose file has gone. */
function takeAway({ project }, step, transaction) {
	const paths = step.outputs.filter((pin) => pin.part === void 0 && !step.inputs.some(({ path }) => isWithin(pin.path, path))).flatMap((pin) => pin.folder === "shared" ? Object.keys(pin.files ?? {}) : pin.path).filter((path) => project.tree.kind(path));
	for (const path of paths) transaction.remove(path);
	return paths;
}
const isForced = ({ always = false }, step) => typeof always === "boolean" ? always : always(step);
/** What is at each of these outputs or parts now. */
async function contentOf({ project }, labels, step) {
	const sourceNamed = (name) => sourceOf(step.outputs.find((pin) => label(pin) === name) ?? { path: name });
	return Promise.all(labels.map((name) => pinOf(project, sourceNamed(name))));
}
/** Runs a step again and writes its record. It keeps its id. Without `force`, it must come to what people edited. */
async function remake(context, step, reasons, transaction, round, onTraced) {
	const { tree, store } = context.project;
	const { evidence, settings, taken } = round;
	const mayBeEdited = reasons.some(({ change }) => change === "edited");
	const edited = (mayBeEdited && !settings.force ? await editedOutputs(context, step) : []).filter((path) => !store.made(path, tree.digest(path)));
	if (mayBeEdited || step.accepted || isUnsure(step) || isPeoples(step) || step.found?.legacy !== void 0) transaction.protect();
	const edits = await contentOf(context, edited, step);
	context.emit({
		type: "started",
		id: step.id,
		raw: step.raw
	});
	const job = await jobOf(context, step, reasons);
	if (job.plan.handOver) {
		context.emit({
			type: "note",
			text: job.plan.brief ?? ""
		});
		return {
			step,
			fate: "left",
			reasons: [...reasons]
		};
	}
	const isTaken = (path) => {
		const other = taken.get(path) ?? evidence.graph.maker(path);
		if (!other || fileOf(other) === fileOf(step)) return false;
		if (step.found?.rule && (other.found?.rule || step.found.fault === "unrun")) throw outputConflict(path, other, step);
		return true;
	};
	if (step.found?.rule) for (const { path } of job.plan.outputs) isTaken(path);
	const { launcher } = settings;
	const made = await make(context, job, transaction, {
		before: step,
		restore: !isForced(settings, step),
		isTyped: false,
		launcher,
		isTaken,
		onTraced
	});
	const remade = await contentOf(context, edited, step);
	const differing = edited.find((_, index) => !isSame(digestOf(edits[index] ?? { path: "" }), digestOf(remade[index] ?? { path: "" })));
	if (differing !== void 0) {
		const name = pathWord(differing);
		const fix = `To overwrite it: steno refresh! ${name}\nTo keep it: steno accept ${name}`;
		throw new StenoError("File edited", `${differing} was changed by hand since ${step.id} made it.`, fix);
	}
	for (const { path, traced } of made.run.outputs) if (traced || step.found?.rule) taken.set(path, step);
	const { id, raw, branch, match } = step;
	const outputs = made.run.outputs;
	const next = {
		...job.method,
		id,
		raw,
		...branch && { branch },
		...match !== void 0 && { match },
		...made.run,
		outputs,
		found: namesOf(step)
	};
	const now = writeStep(context.root, transaction, next, step);
	const olds = new Map(step.outputs.filter((pin) => pin.sha256).map((pin) => [label(pin), pin]));
	const isNew = (pin) => !isSamePin(olds.get(label(pin)) ?? { path: "" }, pin) || reasons.some(({ path }) => isWithin(label(pin), path));
	const changed = outputs.filter(isNew).map(({ path }) => path);
	for (const pin of outputs) olds.delete(label(pin));
	const isForeign = mayBeEdited && edited.length === 0 || step.accepted || made.overwrote || step.found?.legacy !== void 0 || isUnsure(step) || isPeoples(step);
	const backups = transaction.commit(isForeign || olds.size > 0 ? `refresh-${Date.now()}` : void 0);
	return {
		step: now,
		fate: made.restored ? "restored" : "remade",
		summary: made.done.summary,
		result: made.done.result ?? {},
		changed: edited.length > 0 ? changed.filter((path) => !edited.some((each) => isWithin(path, each.replace(/#.*/s, "")))) : changed,
		removed: [...olds.keys()].filter((path) => !tree.kind(path)),
		backups: Object.entries(backups).flatMap(([path, backup]) => isForeign || olds.has(path) ? [backup] : [])
	};
}
/** Brings one step up to date, if it needs that. It never throws. */
async function refreshStep(context, planned, round) {
	const { project } = context;
	const { evidence, settings } = round;
	let step = planned;
	let transaction;
	let looked;
	try {
		transaction = await begin(context, lockName(step));
		const now = step.found?.legacy === void 0 && !evidence.tree.isLeftOut?.(step.found?.rule?.file ?? fileOf(step)) ? project.again(step) : step;
		if (!now) return void 0;
		if (planned.found?.isGone) {
			refuseLeftOut(evidence.tree, step);
			const removed = takeAway(context, now, transaction);
			for (const path of filesOfRecord(now)) transaction.remove(path);
			const backups = Object.values(transaction.commit(`refresh-${Date.now()}`));
			return {
				step,
				fate: "dropped",
				summary: `${step.match} is gone`,
				result: {},
				changed: [],
				removed,
				backups
			};
		}
		const still = {
			...evidence,
			tree: heldStill(evidence.tree)
		};
		step = await chooseRun(still, now);
		const reasons = await ownReasons(still, step);
		const decision = decide(project.tree, step, reasons, isForced(settings, step));
		if (decision === "skip") return void 0;
		if (decision === "leave" && !settings.agent) return {
			step,
			fate: "left",
			reasons
		};
		refuseLeftOut(evidence.tree, step);
		if (step.kind !== "agent") checkInputs(step, reasons);
		if (context.signal.aborted) throw interrupted();
		return await remake(context, step, reasons, transaction, round, (did) => {
			looked = did ? /* @__PURE__ */ new Set([
				...did.read.keys(),
				...did.missed,
				...did.checked,
				...did.listed.keys()
			]) : null;
		});
	} catch (error) {
		return {
			step,
			fate: "failed",
			error: explain(error),
			...looked !== void 0 && { looked }
		};
	} finally {
		transaction?.rollBack();
	}
}

// src/core/running/refresh.ts
/** Remakes those of `steps` that need it, in dependency order. `steps` holds all that each is made from. */
async function refreshOnce(context, evidence, steps, settings, settled) {
	const { graph } = evidence;
	const waiting = /* @__PURE__ */ new Map();
	for (const { step, state, reasons } of await judge(evidence, steps)) {
		const before = graph.upstream(step).filter((other) => waiting.has(other)).length;
		const isAbsent = reasons.some(({ change }) => change === "absent");
		if (isForced(settings, step) || needsWork(state) || isAbsent || before > 0) waiting.set(step, before);
	}
	const ready = [...waiting].filter(([, before]) => before === 0).map(([step]) => step).reverse();
	const fates = /* @__PURE__ */ new Map();
	const isBroken = (step) => ["failed", "blocked"].includes(fates.get(step)?.fate ?? "");
	const jobs = settings.agent && [...waiting.keys()].some(isPeoples) ? 1 : settings.jobs;
	const running = {
		...context,
		project: {
			...context.project,
			records: once(context.project.records)
		}
	};
	const round = {
		evidence,
		settings,
		taken: /* @__PURE__ */ new Map()
	};
	const isWatched = (step) => (step.kind === "run" || step.kind === "recipe") && step.trace !== false;
	const seen = [...waiting.keys()].some(isWatched) ? (await context.project.way(settings.launcher)).seen : "trace";
	const runsAlone = (step) => isWatched(step) && seen === "access-times" || (step.trace === false || seen === "declared") && step.outputs.some(({ traced }) => traced) || step.kind === "run" && step.outputs.some(({ part }) => part !== void 0);
	let done = 0;
	setMaxListeners(0, context.signal);
	async function visit(step) {
		const isBlocked = graph.upstream(step).some(isBroken);
		const fate = settled.get(fileOf(step)) ?? (isBlocked ? {
			step,
			fate: "blocked"
		} : await refreshStep(running, step, round));
		if (fate) fates.set(step, fate);
		context.emit({
			type: "finished",
			id: step.id,
			done: ++done,
			total: waiting.size
		});
		for (const next of graph.downstream(step)) {
			const before = waiting.get(next);
			if (before === void 0) continue;
			waiting.set(next, before - 1);
			if (before === 1) ready.push(next);
		}
	}
	await new Promise((resolve, reject) => {
		let active = 0;
		let isAlone = false;
		const fill = () => {
			for (let step = ready.at(-1); step && active < jobs && !context.signal.aborted; step = ready.at(-1)) {
				if (active > 0 && (isAlone || runsAlone(step))) break;
				ready.pop();
				active++;
				isAlone = runsAlone(step);
				visit(step).then(() => {
					active--;
					fill();
				}, reject);
			}
			if (active === 0) resolve();
		};
		fill();
	});
	context.project.forget();
	return steps.flatMap((step) => fates.get(step) ?? []);
}
/** A program that rewrites what it reads could go on for ever. */
const MAX_ROUNDS = 20;
/**
* Remakes what needs it. A run may show that a step reads what another makes, so that they ran in the wrong order;
* then `scope` is asked again for the steps, and what is still not right goes round again.
*/
async function refresh(context, scope, settings) {
	const fates = /* @__PURE__ */ new Map();
	const settled = /* @__PURE__ */ new Map();
	const unsettled = /* @__PURE__ */ new Set();
	for (let round = 0; round < MAX_ROUNDS; round++) {
		const [evidence, steps] = await scope();
		const { graph } = evidence;
		for (const step of round > 0 ? steps : []) {
			const now = graph.leftOut(step).map(label);
			if (now.length > 0 && round === 1 && fates.has(fileOf(step))) context.emit({
				type: "note",
				text: `${nameOf(step)}: ${caveats({ leftOut: now })}`
			});
		}
		const latest = await refreshOnce(context, evidence, steps, round === 0 ? settings : {
			...settings,
			always: false
		}, settled);
		const made = latest.filter((each) => "changed" in each && !settled.has(fileOf(each.step)));
		const written = made.flatMap(({ step }) => step.outputs.map(({ path }) => path));
		let isOpen = made.some(({ step }) => step.seen !== void 0 && step.seen !== "declared") || made.length > 0 && graph.steps.some(({ looks, match }) => looks || match !== void 0);
		for (const each of latest) {
			const file = fileOf(each.step);
			const earlier = fates.get(file);
			fates.set(file, earlier && "changed" in earlier && "changed" in each && earlier !== each ? together(earlier, each) : each);
			if (each.fate === "failed" && !settled.has(file) && wantedOneOf(each.looked, written, graph, each.step)) isOpen = true;
			else if (each.fate === "failed" || each.fate === "left") settled.set(file, each);
			else if ("changed" in each && each.step.unsettled && (unsettled.has(file) || made.length === 1)) settled.set(file, fates.get(file) ?? each);
			if (each.step.unsettled) unsettled.add(file);
		}
		if (!isOpen || context.signal.aborted) break;
	}
	return [...fates.values()];
}
/** Whether a failed program may have wanted a file that another step was making. */
function wantedOneOf(looked, written, graph, step) {
	const isWanted = (path) => !looked || looked.has(path) || looked.has(parentOf(path)) || [...looked].some((each) => isWithin(path, each));
	const earlier = new Set(reach(graph, graph.upstream(step), graph.upstream));
	return looked !== void 0 && written.some((path) => !earlier.has(graph.maker(path)) && isWanted(path));
}
const together = (first, second) => ({
	...second,
	changed: [.../* @__PURE__ */ new Set([...first.changed, ...second.changed])],
	removed: [.../* @__PURE__ */ new Set([...first.removed, ...second.removed])].filter((path) => !second.changed.includes(path)),
	backups: [...first.backups, ...second.backups]
});

// src/core/steps/shards.ts
/** The groups of steps that have nothing to do with each other, each in the graph's order. */
function partsOf(graph) {
	const partOf = /* @__PURE__ */ new Map();
	const parts = [];
	for (const start of graph.steps) {
		if (!partOf.has(start)) {
			const [part, members] = [[], /* @__PURE__ */ new Set([start])];
			parts.push(part);
			for (const step of members) {
				partOf.set(step, part);
				for (const other of [...graph.upstream(step), ...graph.downstream(step)]) members.add(other);
			}
		}
		partOf.get(start)?.push(start);
	}
	return parts;
}
/** Deals out one layer of a part, each step with all that it is made from, and then what one hand alone can go on to. */
function dealLayer(graph, part, layer, count) {
	const hands = Array.from({ length: Math.min(count, layer.length) }, (_, index) => {
		const at = (each) => Math.ceil(each * layer.length / Math.min(count, layer.length));
		const hand = new Set(layer.slice(at(index), at(index + 1)));
		for (const step of hand) for (const other of graph.upstream(step)) hand.add(other);
		return hand;
	});
	for (const step of part) {
		if (hands.some((hand) => hand.has(step))) continue;
		hands.filter((hand) => graph.upstream(step).every((other) => hand.has(other))).sort((a, b) => a.size - b.size)[0]?.add(step);
	}
	return hands;
}
/** How many of a part's widest layers are tried. */
const MOST_TRIED$1 = 8;
/** The deal of a part that ends soonest, counting the steps that it leaves for afterwards. */
function split$1(graph, part, count) {
	const depths = /* @__PURE__ */ new Map();
	const layers = [];
	for (const step of part) {
		const depth = graph.upstream(step).reduce((most, other) => Math.max(most, (depths.get(other) ?? 0) + 1), 0);
		depths.set(step, depth);
		if (!layers[depth]?.push(step)) layers[depth] = [step];
	}
	let best = {
		hands: [new Set(part)],
		time: part.length
	};
	for (const layer of layers.filter(({ length }) => length > 1).sort((a, b) => b.length - a.length).slice(0, MOST_TRIED$1)) {
		const hands = dealLayer(graph, part, layer, count);
		const left = part.filter((step) => !hands.some((hand) => hand.has(step))).length;
		const time = Math.max(...hands.map(({ size }) => size)) + left;
		if (time < best.time) best = {
			hands,
			time
		};
	}
	return best.hands.map((hand) => [...hand]);
}
/**
* Deals the graph into `count` hands of like size. The deal depends on its shape alone, never on what is stale, so
* every machine agrees on it. With `isSplit` a step may be in several hands, or in none if it needs several.
*/
function shards(graph, count, isSplit = false) {
	const hands = Array.from({ length: count }, () => []);
	for (const part of partsOf(graph).sort((a, b) => b.length - a.length)) {
		const lightest = hands.toSorted((a, b) => a.length - b.length);
		for (const [index, share] of (isSplit ? split$1(graph, part, count) : [part]).entries()) for (const step of share) lightest[index]?.push(step);
	}
	return hands;
}

// src/core/running/record-job.ts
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
async function recordWriting(context, job, how, made, { transaction, claim }) {
	const { project } = context;
	const { plan, method, previous } = job;
	const node = newNode(context, await project.nextId(), how);
	node.inputs = [...new Set([...plan.inputs, ...made.run.inputs].map(label))];
	const written = plan.effect === "derive" && !made.done.found ? [] : made.written;
	const derived = made.run.outputs.map(label);
	node.outputs = [.../* @__PURE__ */ new Set([...derived, ...written.filter((path) => project.tree.kind(path))])];
	Object.assign(node, {
		summary: made.done.summary,
		method
	}, previous && { previous });
	node.hashes = method.kind === "link" ? {} : await hashesOf(context, made);
	const [first, ...others] = made.run.outputs;
	let step;
	let replaced;
	if (first) {
		replaced = await claim.renew(made);
		const { id, raw, branch } = how.replayOf && replaced?.command === method.command ? replaced : node;
		const named = new Set([...made.run.inputs, ...made.run.outputs].map(label));
		const dropped = [...declared(replaced?.inputs ?? []), ...replaced?.outputs ?? []].map(label).filter((name) => !named.has(name));
		if (replaced && dropped.length > 0) {
			const text = `This replaces ${describeStep(replaced)}, and has no ${some(dropped)}. steno undo! brings that back.`;
			context.emit({
				type: "note",
				text
			});
		}
		node.step = replaced ? fileOf(replaced) : freeRecordPath(context.root, label(first), method.command);
		const found = replaced ? namesOf(replaced) : { file: node.step };
		const onBranch = branch !== void 0 && branch !== MAIN && { branch };
		step = writeStep(context.root, transaction, {
			...method,
			id,
			raw,
			...onBranch,
			...made.run,
			outputs: [first, ...others],
			found
		}, replaced);
	} else {
		const pins = await Promise.all(node.outputs.map((path) => pinOf(project, file(path))));
		project.store.keep(pins.filter((pin) => pin !== void 0), made.done.summary);
	}
	const backups = transaction.commit(node.id);
	if (step) project.wrote(step);
	if (replaced && node.step) {
		backups[node.step] = `.steno/backups/${node.id}/${node.step}`;
		privateFolder(context.root, "backups");
		writeAtomic(context.root, backups[node.step], printStep(replaced));
	}
	const modified = [...Object.keys(backups).filter((path) => path !== node.step), ...made.lost];
	if (modified.length > 0) node.modified = modified;
	if (Object.keys(backups).length > 0) node.backups = backups;
	for (const path of made.run.unsettled ?? []) context.emit({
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
		...sightingOf(step, await project.steps(), project.tree)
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
function recordJob(context, job, how, made, writing) {
	if (!writing) return recordReading(context, job, how, made);
	return exclusively(context.root, () => recordWriting(context, job, how, made, writing));
}

// src/core/running/run-job.ts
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
	context.project.tree.forget();
	let transaction;
	try {
		const job = await getJob();
		const { plan } = job;
		if (plan.handOver && !how.dry) return handOver(job, how.raw);
		if (!how.dry && (plan.outputs[0] || plan.effect !== "read")) transaction = await begin(context, await subjectOf(context, job, how));
		transaction?.protect();
		const claim = await claimOutputs(context, job, how);
		if (how.dry) return preview(job, how.raw);
		if (how.confirm) await confirm(context, job, how.raw);
		const made = await make(context, job, transaction, {
			before: claim.replaced,
			isTyped: true,
			launcher: how.launcher
		});
		return await recordJob(context, {
			...job,
			plan: made.plan
		}, how, made, transaction && {
			transaction,
			claim
		});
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

// src/core/files/commit-tree.ts
var commit_tree_exports = /* @__PURE__ */ __exportAll({
	stagedTree: () => stagedTree,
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
function commitTree(root, ref) {
	const commit = resolveCommit(root, ref);
	return heldTree(root, commit, entriesOf(git(root, [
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
async function heldTree(root, commit, all) {
	const prefix = between(nearest(root, [".git"]) ?? root, root);
	const settings = settingsOf(root);
	const prefetch = prefetcher(root, promisorOf(settings), () => commit);
	const blobs = blobReader(root, prefetch);
	const entries = /* @__PURE__ */ new Map();
	const children = /* @__PURE__ */ new Map([[".", []]]);
	/** Each .gitignore and .gitattributes that bears on the project, by its path in the repository. */
	const ruleFiles = /* @__PURE__ */ new Map();
	const links = /* @__PURE__ */ new Map();
	const submodules = /* @__PURE__ */ new Map();
	const digests = /* @__PURE__ */ new Map();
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
	const litter = litterOf(await read(CONFIG).catch(() => void 0));
	return {
		commit,
		read,
		litter,
		names: (folder) => children.get(follow(folder)) ?? [],
		close: blobs.close,
		kind: (path) => entries.has(follow(path)) ? "file" : children.has(follow(path)) || submodules.has(follow(path)) ? "folder" : void 0,
		digest: (path) => digests.get(follow(path)),
		async fetch(paths) {
			const hash = async (path) => {
				const entry = entries.get(path);
				if (!entry || digests.has(path)) return;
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
			await Promise.all([...new Set([...paths].map((path) => follow(path)))].map(hash));
		},
		list(folder, depth = 1e400) {
			const real = follow(folder);
			const isLitter = skipsLitter({ litter }, folder);
			const files = [];
			const walk = (held, named, levels) => {
				for (const name of children.get(held) ?? []) {
					const [inner, path] = [childOf(held, name), childOf(named, name)];
					if (isStatePath(path) || isLitter(path)) continue;
					if (!name.endsWith("/") && isFile(inner)) files.push(path);
					else if (name.endsWith("/") && levels > 1) walk(inner.slice(0, -1), path.slice(0, -1), levels - 1);
				}
			};
			walk(real, folder, depth);
			return files.sort();
		},
		ignored(path) {
			const name = path.replace(/\/$/, "");
			if (entries.has(name) || children.has(name) || submodules.has(name)) return false;
			return rules.ignored(path) || [...submodules.keys()].some((each) => isWithin(each, path));
		},
		submodules: () => submodules,
		executable: (path) => entries.get(follow(path))?.mode === "100755"
	};
}
/** Opens a commit for the length of one job. */
async function withCommit(root, ref, use) {
	const tree = await commitTree(root, ref);
	try {
		return await use(tree);
	} finally {
		tree.close();
	}
}

// src/core/files/sparse-tree.ts
var sparse_tree_exports = /* @__PURE__ */ __exportAll({ sparseTree: () => sparseTree });
/** A sparse checkout, with what it leaves out as git holds it. */
async function sparseTree(root, disk) {
	const top = nearest(root, [".git"]) ?? root;
	const index = indexOf(top);
	const isRules = ({ path }) => /(?:^|\/)\.git(?:ignore|attributes)$/.test(path);
	const skipped = new Set(index.filter(({ isSkipped }) => isSkipped).map(({ path }) => path));
	const held = await heldTree(root, stagedTree(root), index.filter((entry) => entry.isSkipped || isRules(entry)));
	const prefix = between(top, root);
	const isHeld = (path) => skipped.has(childOf(prefix, path));
	const isLeftOut = (path) => isHeld(path) && !disk.kind(path);
	const from = (path) => isLeftOut(path) ? held : disk;
	const litter = isLeftOut(CONFIG) ? held.litter : disk.litter;
	return {
		isLeftOut,
		litter,
		close: held.close,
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

// src/core/history/pick-node.ts
var pick_node_exports = /* @__PURE__ */ __exportAll({
	byId: () => byId,
	isRange: () => isRange,
	pickNode: () => pickNode,
	pickRange: () => pickRange
});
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

// src/core/running/programs/windows-shell.ts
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

// src/core/steps/lock-files/entry.ts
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
const tables = (value) => Object.entries(table(value)).map(([key, inner]) => [key, table(inner)]);
function known(format, versions) {
	if (!versions.test(String(format))) throw new Error("unknown version of the format");
}
function entry(names, version, code, wiring = []) {
	return {
		names,
		version: /^\d[\w.+!-]*$/.test(version) ? version : void 0,
		code: [version, ...code],
		wiring: wiring.map((says) => ({ says }))
	};
}

// src/core/steps/lock-files/javascript.ts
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
function npm(text) {
	const lock = table(JSON.parse(text));
	known(lock.lockfileVersion, /^[123]$/);
	const nested = (within, dependencies) => tables(dependencies).flatMap(([folder, found]) => {
		const place = `${within}node_modules/${folder}`;
		const [name, version] = word(found.version).startsWith("npm:") ? split(word(found.version).slice(4)) : [];
		return [[place, name ? {
			...found,
			name,
			version
		} : found], ...nested(`${place}/`, found.dependencies)];
	});
	return { entries: (lock.lockfileVersion === 1 ? nested("", lock.dependencies) : tables(lock.packages ?? null)).flatMap(([place, { name, version, resolved, integrity, patched }]) => {
		const folder = place.split("node_modules/").slice(1).at(-1);
		const code = [...origin(resolved, integrity), patched];
		return folder ? [entry([word(name ?? folder), folder], word(version), code, [place])] : [];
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
			...entry([name, folder.join("/")], version, [hashes, patch], [place]),
			patch
		};
	}) };
}
async function pnpm(text, named) {
	const lock = await yaml(text);
	known(lock.lockfileVersion, /^(6\.[01]|9\.0)$/);
	const packages = table(lock.packages);
	const snapshots = tables(lock.snapshots ?? packages);
	const trimmed = (key) => key.split(/[()]/).filter((part, at) => !at || part && (!part.includes("@") || named.has(split(part)[0])));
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
		byKey.set(key, entry([word(found.name ?? name)], word(found.version ?? version), code));
	}
	const entries = [...byKey.values()];
	for (const [from, found] of [...tables(lock.importers ?? { ".": lock }), ...snapshots]) for (const group of [
		found.dependencies,
		found.devDependencies,
		found.optionalDependencies
	]) for (const [name, wanted] of Object.entries(table(group))) {
		const to = word(typeof wanted === "string" ? wanted : table(wanted).version);
		const linked = to.startsWith("link:") ? entry([], to, []) : void 0;
		const target = linked ?? byKey.get(`${name}@${to}`) ?? byKey.get(`/${name}@${to}`) ?? byKey.get(to);
		if (!target) throw new Error("a dependency has no entry");
		if (linked) entries.push(linked);
		target.names.push(name);
		const by = typeof wanted === "string" ? byKey.get(from) : void 0;
		target.wiring.push({
			by,
			says: [
				trimmed(from),
				name,
				trimmed(to)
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
	for (const [key, found] of tables(lock)) {
		const ranges = key.split(", ");
		const [name, source] = split(word(found.resolution ?? null).replace(/(::|%3A%3A)__archiveUrl[^#]*/, ""));
		const names = [name, ...ranges.map((range) => split(range)[0])];
		const linked = found.linkType === "soft";
		const made = entry(names, linked ? "" : word(found.version), [source, found.checksum], linked ? [] : ranges);
		entries.push(made);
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
		const [, key, value = ""] = /^ {2}(\w+)[ :](.*)$/.exec(line) ?? [];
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
		return entry(names, word(fields.get("version") ?? null), code, ranges);
	}) };
}

// src/core/steps/lock-files/python.ts
/** PEP 503. */
const spell = (name) => name.toLowerCase().replace(/[-_.]+/g, "-");
const toml = async (text) => (await importFile("../vendor/smol-toml.mjs")).parse(text);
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
		const made = entry([name], own ? "" : word(found.version), [source, files], list(found["resolution-markers"]));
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
			return entry([name], word(found.version), code, [[found.markers, found["python-versions"]]]);
		}),
		spell
	};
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
			lock.entries.push(entry([spell(name)], version, [spec, options.sort()]));
		} else if (egg) lock.entries.push(entry([spell(egg)], "", [line]));
		else if (line) lock.shared.push(line);
	}
	return lock;
}

// src/core/steps/lock-files/renv.ts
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
	return { entries: tables(table(JSON.parse(text)).Packages ?? null).map(([name, found]) => {
		const source = found.Source === "Repository" ? [] : SOURCE.map((field) => found[field]);
		const commit = found.RemoteSha === found.Version ? void 0 : found.RemoteSha;
		return entry([name], word(found.Version), [commit, source]);
	}) };
}

// src/core/steps/lock-files/index.ts
var lock_files_exports = /* @__PURE__ */ __exportAll({ lockedAs: () => lockedAs });
const READERS = /* @__PURE__ */ new Map([
	["package-lock.json", npm],
	["npm-shrinkwrap.json", npm],
	["pnpm-lock.yaml", pnpm],
	["yarn.lock", yarn],
	["bun.lock", bun],
	["uv.lock", uv],
	["poetry.lock", poetry],
	["renv.lock", renv]
]);
/** Undefined for a file that is broken, or whose format or version is unknown. */
async function readLock(path, text, names = []) {
	const file = path.split(/[\\/]/).at(-1) ?? "";
	const read = file.endsWith(".txt") ? requirements : READERS.get(file);
	try {
		return await read?.(text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"), new Set(names));
	} catch {
		return;
	}
}
function entriesByName(lock) {
	const found = /* @__PURE__ */ new Map();
	for (const entry of lock.entries) for (const name of new Set(entry.names)) if (!found.get(name)?.push(entry)) found.set(name, [entry]);
	return found;
}
const canonical = (value) => JSON.stringify(value, (_, inner) => inner && typeof inner === "object" && !Array.isArray(inner) ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => a < b ? -1 : 1)) : inner);
/**
* All that a lock file says about which code the named packages are, or undefined where only the whole file will do.
* Records keep the hash of this text, so any change to it makes users' steps stale.
*/
async function lockedAs(lockPath, text, names) {
	const lock = await readLock(lockPath, text, names);
	if (!lock) return void 0;
	const byName = entriesByName(lock);
	const wanted = names.map((name) => lock.spell?.(name) ?? name);
	const read = new Set(wanted.flatMap((name) => byName.get(name) ?? []));
	const lines = /* @__PURE__ */ new Set();
	try {
		const codeOf = (entry) => canonical([entry.names[0], ...entry.code]);
		const several = wanted.some((name) => new Set(byName.get(name)?.map(codeOf)).size > 1);
		for (const name of wanted) {
			if (!byName.has(name)) lines.add(`${name} none`);
			for (const entry of byName.get(name) ?? []) lines.add(`${name} ${codeOf(entry)}`);
		}
		for (const entry of several ? read : []) {
			const gets = entry.wiring.filter(({ by }) => !by || read.has(by)).map(({ says }) => canonical(says));
			if (gets.length) lines.add(`${codeOf(entry)} for ${[...new Set(gets)].sort().join(" ")}`);
		}
	} catch {
		return;
	}
	return [...[...lines].sort(), ...lock.shared ?? []].join("\n");
}

// src/core/running/tracing/installed.ts
const MARK = /\/(?:node_modules|(?:site|dist)-packages|\.pnpm-store|\.?yarn\/(?:berry\/)?(?:cache|unplugged|__virtual__|install-state\.gz)|\.pnp\.(?:c?js|loader\.mjs|data\.json)|renv\/(?:library|cache|sandbox|staging)|v5(?=\/(?:[^/]+\/){0,2}R-\d))(?=\/|$)/;
const YARN_ZIP = /\/([^/]+?)-(?:npm-(\d+\.\d+\.\d+[^/]*)|[a-z]+)-[\da-f]{10}(?:-\w+)?\.zip(?:\/|$)/;
const R_PACKAGE = /^(.*\/R-(?:\d|devel)[^/]*\/[^/]+\/([^/]+)(?:\/[^/]+\/[\da-f]{32}\/\2)?)\/(.+)/;
const PYTHON_START = /^(_virtualenv|_distutils_hack|distutils-precedence|(site|user)customize|__pycache__)\b/;
const slashed = (path) => /^([a-z]:)?\\/i.test(path) ? path.replaceAll("\\", "/") : path;
const within = (folder, path) => `${path}/`.startsWith(posix.join(folder, "/"));
/** What is absent gives undefined; any other failure is not an empty answer. */
function present(look) {
	try {
		return look();
	} catch (error) {
		if (/^(ENOENT|ENOTDIR|EISDIR)$/.test(error.code ?? "")) return void 0;
		throw error;
	}
}
const textOf = (path) => present(() => decodeLoosely(readFileSync(path)));
const namesIn = (folder) => present(() => readdirSync(folder).sort()) ?? [];
const real = (path) => present(() => slashed(realpathSync(path)));
function memoized(find, cache = /* @__PURE__ */ new Map()) {
	return (key) => (cache.has(key) ? cache : cache.set(key, find(key))).get(key);
}
/** Deno refuses even a look into /proc, /sys and /dev, unless it was given every permission. */
function exists(path) {
	try {
		return existsSync(path);
	} catch {
		return false;
	}
}
const environments = /* @__PURE__ */ new Map();
const environmentOf = memoized((folder) => {
	if (!environments.size) setTimeout(() => environments.clear(), 1e3).unref();
	const has = (name) => exists(`${folder}/${name}`);
	if (has("pyvenv.cfg") && ![
		".git",
		".steno",
		"pyproject.toml",
		"requirements.txt"
	].some(has)) return folder;
	const parent = posix.dirname(folder);
	return parent === folder || parent === "." ? void 0 : environmentOf(parent);
}, environments);
/** Whether a path lies in installed packages, or in their managers' state. */
function isInstalled(absolute) {
	const path = slashed(absolute);
	return MARK.test(path) || environmentOf(posix.dirname(path)) !== void 0;
}
function manifest(folder) {
	const text = textOf(`${folder}/package.json`);
	try {
		return { ...JSON.parse(text?.trim() ?? "{}") };
	} catch {
		return {};
	}
}
/** The distribution that each file of a site-packages folder belongs to, or null for a project's link to itself. */
function distributions(site) {
	const owners = /* @__PURE__ */ new Map();
	const managed = environmentOf(site) !== void 0;
	for (const folder of namesIn(site)) {
		const [, name, version] = /^(.+?)(?:-(\d[^-]*)(?:-py.*)?)?\.(?:dist|egg)-info$/.exec(folder) ?? [];
		if (!name) continue;
		const lines = (file) => textOf(`${site}/${folder}/${file}`)?.split(/\r?\n/) ?? [];
		const owner = /"editable":\s*true/.test(lines("direct_url.json").join("")) ? null : {
			language: "python",
			name: spell(name),
			version,
			home: site,
			managed
		};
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
/** Gives a function from a path to the package that holds it. It looks at each package on disk memoized. */
function packageFinder(root) {
	const manifestOf = memoized(manifest);
	const realOf = memoized(real);
	const ownersIn = memoized(distributions);
	const rVersion = memoized((folder) => /^Version:\s*(\S+)/m.exec(textOf(`${folder}/DESCRIPTION`) ?? "")?.[1]);
	const sitesOf = memoized((environment) => ["Lib", ...namesIn(`${environment}/lib`).map((python) => `lib/${python}`)].map((lib) => `${environment}/${lib}/site-packages`));
	function javascript(path, home) {
		let found;
		let folder = "";
		for (const match of path.matchAll(/\/node_modules\/((?:@[^/]+\/)?[^/.@][^/]*)/g)) {
			const outer = found && manifestOf(folder);
			if (outer && (match.index > folder.length || outer.bundleDependencies || outer.bundledDependencies)) break;
			folder = path.slice(0, match.index + match[0].length);
			const { version } = manifestOf(folder);
			const managed = /\/v\d+\/links\/|\/install\/cache\/links\//.test(home);
			found = {
				language: "javascript",
				name: match[1] ?? "",
				version: version?.toString(),
				home,
				managed
			};
		}
		const target = found && realOf(folder);
		return target && (!within(root, target) || MARK.test(target.slice(root.length))) ? found : void 0;
	}
	function python(path, site) {
		const inner = path.slice(site.length + 1);
		if (/^[^/]+-info(\/|$)/.test(inner) && !/\/(METADATA|PKG-INFO)$/.test(inner)) return void 0;
		const source = inner.replace(/(^|\/)__pycache__\/([^/.]+)\.[^/]*$/, "$1$2.py");
		if (!source || PYTHON_START.test(source)) return void 0;
		const owner = ownersIn(site).get(`${site}/${source}`);
		if (owner !== void 0 || !present(() => statSync(path).isFile())) return owner ?? void 0;
		const module = source.split(/[/.]/)[0] ?? "";
		const managed = environmentOf(site) !== void 0;
		const stray = {
			language: "python",
			name: spell(module),
			version: void 0,
			home: site,
			managed
		};
		return ownersIn(site).get(module) ?? (module ? stray : void 0);
	}
	return (path) => {
		const start = within(root, path) ? root.length : 0;
		const match = MARK.exec(path.slice(start));
		const [mark = "", home] = [match?.[0], path.slice(0, start + (match?.index ?? 0))];
		if (mark.endsWith("-packages")) return python(path, home + mark);
		if (/node_modules|unplugged|pnpm-store/.test(mark)) return javascript(path, home);
		if (/yarn\/|\/\.pnp\./.test(mark)) {
			const [, name = "", version] = YARN_ZIP.exec(path.slice(path.lastIndexOf("/cache/"))) ?? [];
			if (name || /\.(zip|c?js)$/.test(path)) return {
				language: "javascript",
				name,
				version,
				home,
				managed: !!name
			};
		}
		const [, folder = "", name, file = ""] = mark && !mark.endsWith("sandbox") && R_PACKAGE.exec(path) || [];
		if (name && !/^(DESCRIPTION|Meta|Meta\/package\.rds)$/.test(file) && rVersion(folder)) return {
			language: "r",
			name,
			version: rVersion(folder),
			home,
			managed: true
		};
		const environment = mark ? void 0 : environmentOf(posix.dirname(path));
		return (environment ? sitesOf(environment) : []).map((site) => ownersIn(site).get(path)).find(Boolean) ?? void 0;
	};
}

// src/core/running/tracing/packages.ts
var packages_exports = /* @__PURE__ */ __exportAll({ packagesRead: () => packagesRead });
const LOCKS = {
	javascript: /^(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/,
	python: /^(uv\.lock|poetry\.lock|(.*[-_.])?requirements.*\.txt)$/,
	r: /^renv\.lock$/
};
async function locksIn(root, folder, pattern) {
	const files = [...namesIn(folder), ...namesIn(`${folder}/requirements`).map((name) => `requirements/${name}`)];
	const paths = new Set(files.filter((file) => pattern.test(file)).map((file) => posix.join(folder, file)));
	if (paths.has(`${folder}/bun.lock`)) paths.delete(`${folder}/bun.lockb`);
	const found = [];
	for (const path of paths) {
		const text = within(root, path) ? textOf(path) : void 0;
		if (text === void 0) continue;
		const lock = await readLock(path, text);
		for (const file of lock?.includes ?? []) paths.add(posix.join(path, "..", file));
		found.push([path, lock && entriesByName(lock)]);
	}
	return found;
}
/** `1.0` is `1.0.0`, and a build such as `+cpu` meets a pin that names none. */
function sameVersion(installed, locked) {
	const plain = (version) => version.toLowerCase().replace(/^v|(\.0)+(?![.\d])|[-_.](?=[a-z])/g, "");
	return plain(locked.includes("+") ? installed : installed.replace(/\+.*/, "")) === plain(locked);
}
/** Which lock files install the packages that a program read, given the paths for which `isInstalled` holds. */
async function packagesRead(root, cwd, read) {
	const top = slashed(root);
	const find = packageFinder(top);
	const all = read.flatMap((path) => find(posix.normalize(slashed(path))) ?? []);
	const packages = [...new Map(all.map((one) => [`${one.home} ${one.name} ${one.version}`, one])).values()];
	const upFrom = (folder) => within(top, folder) ? [folder, ...folder === top ? [] : upFrom(posix.dirname(folder))] : [];
	const started = upFrom(posix.join(top, cwd));
	const linked = started.map((folder) => real(`${folder}/node_modules`));
	const listings = memoized((language) => memoized((folder) => locksIn(top, folder, LOCKS[language])));
	const launchers = packages.filter(({ language, name }) => language === "python" && /^(poetry|pipenv|pdm|hatch)$/.test(name)).map(({ home }) => home).filter((home) => packages.some((other) => other.language === "python" && other.managed && other.home !== home));
	const locks = /* @__PURE__ */ new Map();
	const [unlocked, behind] = [/* @__PURE__ */ new Set(), /* @__PURE__ */ new Set()];
	for (const { language, name, version, home, managed } of packages) {
		const inside = within(top, home);
		const ours = inside || managed || linked.includes(`${home}/node_modules`);
		if (language === "javascript" ? !ours && !within(home, top) : !inside && launchers.includes(home)) continue;
		if (!name && packages.some((other) => other.language === language && other.managed)) continue;
		const folders = language === "javascript" && inside ? upFrom(home) : [...upFrom(home), ...started];
		const given = [];
		let listed = false;
		for (const folder of folders) {
			for (const [path, byName] of await listings(language)(folder)) {
				const names = (/^@[^/]*$/.test(name) ? [...byName?.keys() ?? []] : [name]).filter((key) => byName?.has(key) && (key === name || key.replace("/", "-") === name));
				if (byName && name && !names.length) continue;
				listed = true;
				const before = locks.has(path) ? locks.get(path) : /* @__PURE__ */ new Set();
				locks.set(path, byName && name ? before : void 0);
				for (const key of names) before?.add(key);
				for (const entry of names.flatMap((key) => byName?.get(key) ?? [])) {
					given.push(entry);
					const patch = entry.patch && posix.join(folder, entry.patch);
					if (patch && within(top, patch)) locks.set(patch, void 0);
				}
			}
			if (listed) break;
		}
		const differs = (entry) => !!version && !!entry.version && !sameVersion(version, entry.version);
		if (ours && given.length && given.every(differs)) behind.add(name.startsWith("@") ? given[0]?.names[0] ?? name : name);
		if (!listed && ours && name && !(language === "python" && /^(pip|setuptools)$/.test(name))) unlocked.add(name);
	}
	const depth = (path) => path.split("/").length;
	return {
		locks: [...locks].sort(([a], [b]) => depth(b) - depth(a) || (a < b ? -1 : 1)).map(([path, names]) => ({
			path: path.slice(posix.join(top, "/").length),
			names: names && [...names].sort()
		})),
		unlocked: [...unlocked].sort(),
		behind: [...behind].sort()
	};
}

// src/core/running/tracing/activity.ts
const noActivity = () => ({
	read: /* @__PURE__ */ new Map(),
	named: /* @__PURE__ */ new Set(),
	checked: /* @__PURE__ */ new Set(),
	missed: /* @__PURE__ */ new Set(),
	listed: /* @__PURE__ */ new Map(),
	searched: /* @__PURE__ */ new Set(),
	written: /* @__PURE__ */ new Set(),
	removed: /* @__PURE__ */ new Set(),
	created: /* @__PURE__ */ new Set(),
	disputed: /* @__PURE__ */ new Set(),
	network: false
});
const isRemoved = (activity, path) => activity.removed.has(path) || path.lastIndexOf("/") > 0 && isRemoved(activity, path.slice(0, path.lastIndexOf("/")));

// src/core/running/tracing/access-times.ts
const DAY_MS = 864e5;
const backdate = (absolute, stats) => (stats.isSymbolicLink() ? fs.lutimesSync : fs.utimesSync)(absolute, (stats.mtimeMs - DAY_MS) / 1e3, stats.mtimeMs / 1e3);
/** Linux also notes a read after any change to a file's mode, and this way its modification time stays exact. */
const remode = (absolute, stats) => stats.isSymbolicLink() ? backdate(absolute, stats) : fs.chmodSync(absolute, stats.mode);
/** A time that no earlier change on this disk has, and that no later one is before. */
async function diskTime(work) {
	const path = join(work, scratchName());
	const touch = () => {
		fs.writeFileSync(path, ".");
		return fs.statSync(path).ctimeMs;
	};
	try {
		const first = touch();
		let now = touch();
		for (let tries = 0; now === first && first % 1e3 !== 0 && tries < 20; tries++, now = touch()) await pause(1);
		return now;
	} finally {
		discard(path);
	}
}
/** Tries each way of arming on a file of steno's own. Undefined if this disk does not note reads. */
async function findArm(work) {
	const path = join(work, scratchName());
	try {
		fs.writeFileSync(path, ".");
		for (const arm of [remode, backdate]) {
			await diskTime(work);
			fs.readFileSync(path);
			await diskTime(work);
			arm(path, fs.lstatSync(path));
			const before = fs.lstatSync(path).atimeMs;
			fs.readFileSync(path);
			if (fs.lstatSync(path).atimeMs !== before) return arm;
		}
		return;
	} catch {
		return;
	} finally {
		discard(path);
	}
}
/** Visits every entry, a folder before it is listed and again after. Links are entered where they lead to allowed data. */
function walk(root, folder, visit) {
	for (const name of quietlyList(join(root, folder))) {
		const path = childOf(folder, name);
		const stats = name === ".git" || name === ".steno" ? void 0 : lstat(`${root}/${path}`);
		if (!stats) continue;
		visit(path, stats, !stats.isDirectory() && !stats.isSymbolicLink());
		if (stats.isDirectory() || stats.isSymbolicLink() && leadsToData(root, path)) walk(root, path, visit);
		if (stats.isDirectory() || stats.isSymbolicLink()) visit(path, lstat(`${root}/${path}`) ?? stats, true);
	}
}
function quietlyList(absolute) {
	try {
		return fs.readdirSync(absolute);
	} catch {
		return [];
	}
}
/**
* Sees by the times of the project's files: what was written, and with `arm` what was read. It cannot tell whose
* doing that was, so nothing else of steno's may run meanwhile.
*/
function watchTimes(root, tree, argv, arm) {
	const before = /* @__PURE__ */ new Map();
	const head = join(nearest(root, [".git"]) ?? root, ".git/HEAD");
	function note(absolute, stats, path) {
		let now = stats;
		let isArmed = true;
		const latest = arm === remode ? Math.max(stats.ctimeMs, stats.mtimeMs) : Math.min(stats.mtimeMs - 1, Date.now() - DAY_MS / 2);
		const isNoted = stats.atimeMs <= latest;
		if (arm && !isNoted) try {
			if (path === void 0) arm(absolute, stats);
			else tree.retouch(path, () => arm(absolute, stats));
			now = fs.lstatSync(absolute);
		} catch {
			isArmed = false;
		}
		before.set(absolute, {
			accessed: isArmed ? now.atimeMs : NaN,
			modified: now.mtimeMs,
			size: now.size,
			inode: now.ino
		});
	}
	walk(root, ".", (path, stats, isDone) => isDone && note(join(root, path), stats, path));
	for (const absolute of [root, head]) {
		const stats = lstat(absolute);
		if (stats) note(absolute, stats);
	}
	function compare(activity, absolute, stats) {
		const was = before.get(absolute);
		before.delete(absolute);
		if (!stats) return;
		const isRead = arm !== void 0 && was !== void 0 && stats.atimeMs !== was.accessed;
		if (stats.isDirectory()) {
			if (isRead) activity.listed.set(absolute, { at: 0 });
		} else if (!was) {
			activity.written.add(absolute);
			activity.created.add(absolute);
		} else if (stats.mtimeMs !== was.modified || stats.size !== was.size || stats.ino !== was.inode) {
			activity.written.add(absolute);
			if (isRead || arm && stats.ino !== was.inode) activity.disputed.add(absolute);
			if (isRead || !arm || stats.ino !== was.inode || stats.size > was.size) activity.read.set(absolute, 1);
		} else if (isRead) activity.read.set(absolute, 1);
	}
	return {
		argv,
		async finish() {
			const activity = noActivity();
			const seen = /* @__PURE__ */ new Set();
			for (const absolute of [root, head]) if (before.has(absolute)) compare(activity, absolute, lstat(absolute));
			walk(root, ".", (path, stats) => {
				if (!seen.has(path)) compare(activity, join(root, path), stats);
				if (!stats.isFile()) seen.add(path);
			});
			return activity;
		}
	};
}

// src/core/running/tracing/strace-log.ts
const LINE = /^(\d+) +(.*)$/s;
const CALL = /^(\w+)\((.*)\) += (-?\d+|\?)(?:<([^>]*)>)?(?: (E[A-Z]+))?/s;
const TOKEN = /"((?:[^"\\]|\\.)*)"|(AT_FDCWD|\d+)<([^>]*)>/g;
const ESCAPES = {
	n: "\n",
	t: "	",
	r: "\r",
	v: "\v",
	f: "\f"
};
const ASKS = /^(?:l?stat(?:64)?|newfstatat|fstatat64|statx|access|faccessat2?|readlink(?:at)?)$/;
function unescaped(text) {
	if (!text.includes("\\")) return text;
	const bytes = text.replace(/\\(?:([0-7]{1,3})|x([0-9a-f]{2})|(.))/gs, (_, octal, hex, char) => octal || hex ? String.fromCharCode(Number.parseInt(octal ?? hex, octal ? 8 : 16)) : ESCAPES[char] ?? char);
	return Buffer.from(bytes, "latin1").toString();
}
/** Reads the log of `strace -f -y`, a line at a time. `cwd` is where the program started. */
function logReader(cwd) {
	const activity = noActivity();
	const log = {
		activity,
		opened: /* @__PURE__ */ new Set(),
		renamed: /* @__PURE__ */ new Set(),
		started: false,
		ended: false,
		programs: /* @__PURE__ */ new Set(),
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
	let hasPython = false;
	function read(path) {
		if (!activity.written.has(path)) activity.read.set(path, now);
	}
	function list(by, folder, at) {
		if (!activity.listed.has(folder)) activity.listed.set(folder, {
			at,
			by
		});
	}
	function settleDoubt(by, next) {
		if (!by.doubt) return;
		if (/\.(?:pyc?|so)$|\/[^./]+$|\/python[\d.]+(?:\.zip)?$|-packages$/.test(next) || next === by.doubt.folder) activity.searched.add(by.doubt.folder);
		else list(by, by.doubt.folder, by.doubt.at);
		by.doubt = void 0;
	}
	function open(by, path, typed, flags, real) {
		const names = path === real || typed.includes("..") ? [real] : [path, real];
		const isPython = hasPython && typed.startsWith("/") && by.asked === path && by.times >= 3 && !activity.searched.has(path);
		if (/O_TMPFILE/.test(flags)) return;
		if (/O_DIRECTORY/.test(flags) && isPython) by.doubt = {
			folder: path,
			at: now
		};
		else if (/O_PATH/.test(flags)) activity.checked.add(path);
		else if (/O_TRUNC|O_EXCL/.test(flags) && /O_WRONLY|O_RDWR|O_CREAT/.test(flags)) for (const name of names) activity.written.add(name);
		else {
			if (!/O_WRONLY/.test(flags) || /O_APPEND/.test(flags)) for (const name of names) read(name);
			if (/O_WRONLY|O_RDWR|O_CREAT/.test(flags)) for (const name of names) log.opened.add(name);
			if (!typed.startsWith("/")) activity.named.add(path);
			if (path === real) folders.delete(real);
			else folders.set(real, names[0] ?? real);
		}
	}
	function call(by, text) {
		const [, name = "", args = "", result = "", opened, error] = CALL.exec(text) ?? [];
		const paths = [];
		let [base, typed, handle] = [
			by.cwd,
			"",
			""
		];
		for (const [, quoted, kind, place] of args.matchAll(TOKEN)) if (quoted === void 0) {
			handle = unescaped(place ?? "");
			if (kind === "AT_FDCWD") by.cwd = handle;
			base = kind === "AT_FDCWD" ? handle : folders.get(handle) ?? handle;
		} else {
			const path = unescaped(quoted);
			if (paths.length === 0) typed = path;
			paths.push(path === "" ? "" : posix.resolve(base, path));
			base = by.cwd;
		}
		const [path = "", second = ""] = paths;
		const ok = !result.startsWith("-") && result !== "?";
		now++;
		if (name === "getdents64" || name === "getdents") {
			if (!by.doubt) list(by, folders.get(handle) ?? handle, now);
		} else if (name === "fchdir" && ok) by.cwd = handle;
		else if (name === "connect") activity.network ||= /AF_INET|, (?:16|28)$/.test(args);
		else if (name === "ptrace") log.hindered ||= !ok;
		if (!path.startsWith("/") || name === "connect") return;
		settleDoubt(by, path);
		hasPython ||= path.includes("/encodings/");
		if (!ok) {
			if ((error === "ENOENT" || error === "ENOTDIR") && !/^(?:rename|link|symlink)/.test(name)) activity.missed.add(path);
		} else if (ASKS.test(name)) activity.checked.add(path);
		else if (name.startsWith("open") || name === "creat") {
			const flags = name === "creat" ? "O_WRONLY|O_TRUNC" : args.slice(args.lastIndexOf("\""));
			open(by, path, typed, name === "openat2" && !flags.includes("O_") ? "O_RDWR" : flags, opened ? unescaped(opened) : path);
		} else if (name.startsWith("execve")) {
			read(path);
			log.programs.add(path);
			log.started = true;
		} else if (name === "chdir") by.cwd = path;
		else if (/^(?:rename|link)/.test(name)) {
			read(path);
			activity.written.add(second);
			log.renamed.add(second);
			if (name.startsWith("rename")) activity.written.add(path);
		} else if (name.startsWith("symlink")) activity.written.add(second);
		else if (name.startsWith("truncate")) log.opened.add(path);
		else if (name.startsWith("unlink")) activity.written.add(path);
		if (ok && /^(?:rename|unlink)/.test(name)) activity.removed.add(path);
		if (ok && (second || /O_CREAT/.test(args))) activity.removed.delete(second || path);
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
			settleDoubt(by, "/exit");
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
			return log;
		}
	};
}

// src/core/running/tracing/strace.ts
const OPTIONS = [
	...[
		"-f",
		"--seccomp-bpf",
		"-q",
		"-y",
		"-s",
		"0",
		"-e",
		"verbose=clone3,openat2",
		"-e",
		"signal=none"
	],
	"-e",
	"trace=/^(open|creat$|l?stat(64|x)?$|newfstatat|fstatat|f?access|readlink|execve|f?chdir|rename|(un|sym)?link|truncate|getdents|clone|v?fork|connect|ptrace|io_uring_setup)",
	...["-e", "inject=io_uring_setup:error=ENOSYS"]
];
/** How long strace is given to write the last line of its log. */
const PATIENCE_MS = 3e3;
const ON_WORKER = `strace -o /dev/null true 2>/dev/null && exec strace ${shellLine(OPTIONS)} -o "$0" -- "$@"; echo '0 +++ no tracer +++' > "$0"; exec "$@"`;
function findProgram(name, cwd, env) {
	return (name.includes("/") ? [""] : (env.PATH ?? "/usr/bin:/bin").split(delimiter)).map((folder) => resolve(cwd, folder, name)).find((path) => {
		try {
			fs.accessSync(path, fs.constants.X_OK);
			return fs.statSync(path).isFile();
		} catch {
			return false;
		}
	});
}
/** Why strace cannot be used here, if it cannot. */
function straceRefusal(env) {
	const program = process.platform === "linux" ? findProgram("strace", "/", env) : void 0;
	if (!program) return "strace is not installed";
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
	return `strace is not allowed here (${stderr?.trim().split("\n").at(-1) || "it does not start"})`;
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
function settle({ activity, opened, renamed }, since) {
	for (const path of renamed) if (lstat(path)?.isDirectory()) for (const each of filesBeneath(path, ".")) activity.written.add(join(path, each));
	for (const path of opened) if ((lstat(path)?.ctimeMs ?? since) >= since) activity.written.add(path);
	for (const path of activity.written) {
		const isBorn = (lstat(path)?.birthtimeMs ?? 0) >= since && !renamed.has(path);
		if (activity.missed.has(path) || isBorn) activity.created.add(path);
	}
	return activity;
}
/** `cwd` is absolute. Behind a launcher, strace must itself be the process that the launcher waits for. */
function traceByStrace(work, argv, cwd, env, since, isLaunched) {
	const path = join(work, scratchName());
	const program = findProgram(argv[0] ?? "", cwd, env);
	if (!program && !isLaunched) return {
		argv,
		finish: async () => noActivity()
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
		async finish(succeeded) {
			try {
				const log = await readLog(path, cwd, !succeeded ? 0 : isLaunched ? Math.max(PATIENCE_MS, latencyMs(env)) : PATIENCE_MS);
				const isPrivileged = (each) => ((ifPresent(() => fs.statSync(each))?.mode ?? 0) & 3072) !== 0;
				const isHindered = log.hindered || process.getuid?.() !== 0 && [...log.programs].some(isPrivileged);
				return (succeeded ? log.ended && log.started : !isHindered && (log.started || isLaunched)) ? settle(log, since) : void 0;
			} finally {
				discard(path);
			}
		}
	};
}

// src/core/running/tracing/ways.ts
var ways_exports = /* @__PURE__ */ __exportAll({
	chooseWay: () => chooseWay,
	wayOfWorkers: () => wayOfWorkers
});
const CHOICES = [
	"strace",
	"access-times",
	"off"
];
const UNTRACED = { seen: "declared" };
/** The way after strace, which was passed over for this reason, if any. */
async function withoutStrace(root, why) {
	const arm = await findArm(privateFolder(root, "work"));
	const start = why ? `${why}, and this` : "This";
	if (arm) {
		const caveat = `${why}, so steno went by access times. They do not show a look for a file that is absent.`;
		return {
			seen: "access-times",
			arm,
			...why && { caveat }
		};
	}
	return {
		seen: "declared",
		caveat: `${start} disk does not note reads, so steno cannot see what a program reads.`
	};
}
/** The strongest way that works here, or the one that `STENO_TRACE` asks for. */
async function chooseWay(root, env) {
	const asked = env.STENO_TRACE || void 0;
	if (asked !== void 0 && !CHOICES.includes(asked)) throw notUnderstood("Invalid value", `STENO_TRACE=${asked}`, `It takes: ${CHOICES.join(", ")}`);
	if (asked === "off") return {
		seen: "declared",
		caveat: "STENO_TRACE is off, so steno cannot see what a program reads."
	};
	if (asked === "access-times") return withoutStrace(root);
	const refusal = straceRefusal(env);
	if (refusal === void 0) return { seen: "trace" };
	return withoutStrace(root, asked || !refusal.includes("not installed") ? refusal : void 0);
}
const ON_WORKERS = { seen: "trace" };
const BLIND_WORKERS = {
	seen: "declared",
	caveat: "The worker has no strace that it may use, so steno cannot see what a program reads."
};
/** Behind a launcher each worker tries strace for itself. A shared disk's access times are not to be trusted. */
const wayOfWorkers = ({ STENO_TRACE }) => !STENO_TRACE || STENO_TRACE === "strace" ? ON_WORKERS : BLIND_WORKERS;
/** Runs a program while watching it. Should the tracer be what made it fail, it is run again without. */
async function watchProgram(argv, watching) {
	const { root, tree, cwd, env, signal, way, start } = watching;
	if (way.seen === "declared" && !watching.findsWrites) return {
		exit: await start(argv),
		way,
		activity: noActivity(),
		since: Number.POSITIVE_INFINITY
	};
	const work = privateFolder(root, "work");
	const lock = way.seen === "trace" ? void 0 : await acquire(join(work, "watching.lock"), { signal });
	try {
		const timed = way.seen === "trace" ? void 0 : watchTimes(root, tree, argv, way.arm);
		const since = await diskTime(work);
		const observer = timed ?? traceByStrace(work, argv, cwd, env, since, watching.isLaunched);
		const exit = await start(observer.argv);
		const activity = await observer.finish(exit.code === 0);
		if (activity || signal.aborted) return {
			exit,
			way,
			activity: activity ?? noActivity(),
			since
		};
		if (watching.isLaunched && (exit.code !== 0 || !watching.findsWrites)) return {
			exit,
			way: BLIND_WORKERS,
			activity: noActivity(),
			since
		};
	} finally {
		lock?.release();
	}
	return watchProgram(argv, {
		...watching,
		way: watching.isLaunched ? BLIND_WORKERS : await withoutStrace(root, `${argv[0]} does not run under strace`)
	});
}

// src/core/running/trim-backups.ts
var trim_backups_exports = /* @__PURE__ */ __exportAll({ trimBackups: () => trimBackups });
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
function trimBackups({ root, env, emit, project }, since) {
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
			if (++asked > MOST_ASKED || !project.store.made(path, digest)) only.push(`${path} (${oldest[0]})`);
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

// src/core/running/tracing/listings.ts
const MAKEFILE = /(?:^|\/)(?:GNUm|[Mm])akefile$/;
/** How many unread names of one ending are looked for in the outputs. */
const MOST_TRIED = 20;
/**
* What each listed folder depends on: the names like those that were then read from it or show in an output, and all
* names if none or all were read.
*/
function listingLooks(tree, { listed, searched, read, isShown, isOwn }) {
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
		const above = continues(folder, parentOf(folder)) ? walks.get(parentOf(folder)) : void 0;
		walks.set(folder, above ?? {
			at,
			endings: /* @__PURE__ */ new Set(),
			reads: 0,
			chooses: false
		});
	}
	const readsIgnored = /* @__PURE__ */ new Set();
	for (const [path, at] of read) {
		if (walks.has(parentOf(path)) && tree.ignored(path)) readsIgnored.add(parentOf(path));
		const own = MAKEFILE.test(path) ? walks.get(parentOf(path)) : void 0;
		if (own) Object.assign(own, {
			chooses: true,
			reads: own.reads + 1
		});
		if (own || searched.size > 0 && path.endsWith(".py") && listed.get(parentOf(path))?.by) continue;
		for (let folder = path; folder !== ".";) {
			folder = parentOf(folder);
			const walk = walks.get(folder);
			if (!walk || at < walk.at) continue;
			walk.endings.add(endingOf(path));
			walk.reads++;
			break;
		}
	}
	for (const [folder, walk] of walks) {
		walk.chooses ||= searched.has(folder) && !listed.get(folder)?.by;
		const tried = /* @__PURE__ */ new Map();
		for (const path of namesIn(folder)) {
			if (path.endsWith("/") || read.has(path) || tree.ignored(path) && !readsIgnored.has(folder)) continue;
			walk.chooses = true;
			const ending = endingOf(path);
			tried.set(ending, (tried.get(ending) ?? 0) + 1);
			if (!walk.endings.has(ending) && (tried.get(ending) ?? 0) <= MOST_TRIED && isShown(posix.basename(path))) walk.endings.add(ending);
		}
	}
	const ignoredIn = (folder) => readsIgnored.has(folder) || folder !== "." && tree.ignored(anyChildOf(folder)) && !walks.has(parentOf(folder)) ? { ignored: true } : {};
	return [...[...walks].map(([path, { endings, reads, chooses }]) => {
		const like = [...endings].filter((ending) => ending !== ".py" || !searched.has(path)).sort();
		return {
			saw: "names",
			path,
			...chooses && reads > 0 && { like },
			...ignoredIn(path)
		};
	}), ...[...searched].map((path) => ({
		saw: "modules",
		path,
		like: [
			".py",
			".pyd",
			".so"
		]
	}))].filter(({ path, like, ignored }) => like?.length !== 0 && (ignored || path === "." || !tree.ignored(`${path}/`)));
}

// src/core/running/tracing/findings.ts
const SECRET = /(?:^|\/)(?:\.env(?:\.[^/]*)?|[^/]+\.env|\.envrc|\.Renviron|\.npmrc|\.netrc|\.pypirc|id_(?:rsa|dsa|ecdsa|ed25519)|[^/]*(?:secret|credential|token|password|service[-_]?account)[^/]*|[^/]+\.(?:pem|key|p12|pfx|jks|keystore|tfvars))$|(?:^|\/)\.?secrets?\//i;
const PYTHON_LOCKS = [
	"uv.lock",
	"poetry.lock",
	"requirements.txt"
];
/** How much of the outputs is searched for names. */
const MAX_SHOWN_BYTES = 4 << 20;
/** The outputs' names and text. `isWhole` is false if some could not be searched. */
function shownIn({ root, tree, outputs }) {
	let [left, isWhole] = [MAX_SHOWN_BYTES, true];
	const text = outputs.flatMap((source) => filesOf(tree, source)).map((path) => {
		left -= tree.stat(path)?.size ?? 0;
		isWhole &&= left >= 0;
		return `${path}\n${left >= 0 && tree.kind(path) === "file" ? readFileSync(join(root, path), "utf8") : ""}`;
	}).join("\n");
	return {
		text,
		isWhole: isWhole && !text.includes("\0")
	};
}
/** Works out from what a program did what its result depends on. */
async function findingsOf(did, known) {
	const { root, tree, cwd, seen, inputs, outputs } = known;
	const { blind } = did;
	const shown = once(() => shownIn(known));
	const made = new Set(outputs.filter(({ part }) => part === void 0).map(({ path }) => path));
	const isIn = (paths, path) => paths.has(path) || path !== "." && isIn(paths, parentOf(path));
	const isOwn = (path) => isIn(made, path) || did.written.has(path) && !did.read.has(path);
	const folders = new Set(inputs.filter(({ kind, part }) => kind === "folder" && part === void 0).map(({ path }) => path));
	const globs = inputs.filter(({ kind }) => kind === "glob").map(patternOf);
	const isGlobbed = ({ saw, path }) => saw === "names" && globs.some(({ base, depth }) => path === base || depth > 1 && isWithin(base, path));
	const covered = /* @__PURE__ */ new Set([...inputs.flatMap(({ path, files = {} }) => [path, ...Object.keys(files)]), ...outputs.map(({ path }) => path)]);
	const read = new Map([...did.read].filter(([path]) => tree.kind(path) === "file"));
	if (seen === "access-times" && known.isPython) {
		for (const path of read.keys()) if (path.endsWith(".py") && did.listed.has(parentOf(path))) did.searched.add(parentOf(path));
	}
	for (const path of seen === "trace" ? [] : known.named) if (seen === "declared" || read.has(path) && !did.searched.has(parentOf(path))) read.set(path, -1);
	const asked = [...did.checked].filter((path) => !did.listed.has(parentOf(path)) && tree.kind(path) === "file");
	const files = new Set([...read.keys(), ...asked].filter((path) => !covered.has(path) && !did.written.has(path) && !isOwn(path)));
	const isSecret = (path) => SECRET.test(path) && tree.ignored(path);
	for (const path of files) if (isSecret(path) && files.delete(path)) blind.add("secrets");
	const looks = [
		...[...did.unreachable, ...[...did.read.keys()].filter((path) => path.includes("\uFFFD") && !tree.kind(path))].map((path) => ({
			saw: "unknown",
			path
		})),
		...[...did.missed].filter((path) => !did.written.has(path) && !isOwn(path) && !isSecret(path)).map((path) => ({
			saw: "absent",
			path
		})),
		...listingLooks(tree, {
			...did,
			read,
			isOwn,
			isShown: (name) => shown().text.includes(name)
		})
	].filter(({ saw, path }) => saw === "unknown" || !(isIn(folders, path) && !tree.ignored(path) || isIn(made, path)));
	const spoken = /* @__PURE__ */ new Set();
	for (const path of [
		...covered,
		...files,
		...did.written,
		...did.listed.keys(),
		...did.searched
	]) for (let at = path; !spoken.has(at); at = parentOf(at)) spoken.add(at);
	for (const path of did.checked) if (!spoken.has(path) && path !== "." && tree.kind(path) === "folder") looks.push({
		saw: "folder",
		path
	});
	const packages = did.installed.length > 0 ? await (await Promise.resolve().then(() => packages_exports)).packagesRead(root, cwd, did.installed) : void 0;
	const locks = packages?.locks ?? [];
	if (packages?.unlocked.length) blind.add("packages");
	if (seen === "access-times" && known.isPython && !locks.some(({ path }) => /(?:uv|poetry)\.lock$|\.txt$/.test(path))) {
		const paths = [cwd, "."].flatMap((folder) => PYTHON_LOCKS.map((name) => childOf(folder, name)));
		for (const path of paths.filter((each) => tree.kind(each) === "file")) locks.push({
			path,
			names: void 0
		});
	}
	for (const { path, names } of locks.filter((lock) => !covered.has(lock.path) && !files.has(lock.path) && !did.written.has(lock.path))) if (names) looks.push({
		saw: "packages",
		path,
		names
	});
	else files.add(path);
	for (const path of [...files].filter((each) => posix.basename(each) === "package.json")) {
		const versions = splitManifest(readFileSync(join(root, path), "utf8"))?.versions;
		const isShown = (version) => shown().text.includes(version.replace(/^\W+(?=\d)/, ""));
		const isAskedFor = did.named.has(path) || known.named.includes(path) || locks.some((lock) => lock.path.endsWith("yarn.lock"));
		if (!versions || isAskedFor || blind.has("packages") || !shown().isWhole || versions.some(isShown)) continue;
		files.delete(path);
		looks.push({
			saw: "manifest",
			path
		});
	}
	const taken = [];
	for (const look of looks) {
		const now = isGlobbed(look) ? void 0 : await lookAgain(tree, look, isOwn);
		if (now) taken.push(now);
	}
	return {
		read: [...files],
		looks: taken,
		blind: BLIND_SPOTS.filter((spot) => blind.has(spot)),
		behind: {
			locks: packages?.behind.length ? locks.map(({ path }) => path) : [],
			names: packages?.behind ?? []
		}
	};
}

// src/core/running/sighting.ts
/** Turns what a program did into what its step's record keeps. */
async function sightingFrom(context, observed) {
	const { root } = context;
	const { argv, cwd, words, tree, watched, did, inputs, named, outputs, before, isSameCommand } = observed;
	const { way, since } = watched;
	const isFile = (path) => isSafePath(path) && !isStatePath(path) && !path.includes("\0") && isReadable(tree, path);
	const onLine = [...words].map((absolute) => between(root, absolute)).filter(isFile).map((path) => spelledAsOnDisk(root, path));
	const isPython = /python|\.py\b|\b(?:uv|poetry) run\b/.test(argv.join(" ")) || [...watched.activity.read.keys(), ...watched.activity.written].some((path) => path.endsWith(".pyc"));
	const all = [...named.map((source) => ({
		...source,
		kind: tree.kind(source.path) ?? source.kind
	})), ...outputs.map(file)];
	const found = await findingsOf(did, {
		root,
		tree,
		cwd,
		seen: way.seen,
		named: onLine,
		isPython,
		inputs,
		outputs: all
	});
	const wasInPlace = new Set(isSameCommand ? before?.inputs.map(({ path }) => path) : []);
	const inPlace = outputs.filter((path) => did.read.has(path) && !did.created.has(path) || wasInPlace.has(path) && tree.kind(path));
	const pins = await pinTraced(context, [...found.read, ...inPlace.filter((path) => !inputs.some((pin) => pin.path === path))]);
	const hasMoved = (path) => (tree.stat(path)?.[way.seen === "trace" ? "ctimeMs" : "mtimeMs"] ?? 0) >= since && (tree.stat(path)?.ctimeMs ?? 0) >= since;
	const disputed = [...did.disputed].filter((path) => !named.some((output) => isWithin(output.path, path)) && !outputs.includes(path) && !before?.unsettled?.includes(path));
	const seen = {
		inputs: pins,
		outputs,
		unsettled: [
			...found.read.filter(hasMoved),
			...disputed,
			...found.behind.locks
		],
		seen: way.seen,
		looks: found.looks,
		blind: found.blind
	};
	if (found.behind.names.length > 0) {
		const message = `${some(found.behind.names)} is installed at another version than ${some(found.behind.locks)} gives.`;
		context.emit({
			type: "warning",
			error: new StenoError("Packages behind", message, "The step stays stale. Install from the lock file, then: steno refresh")
		});
	}
	return isSameCommand && before ? keepStronger(context, before, seen) : seen;
}
function isReadable(tree, path) {
	try {
		return tree.kind(path) === "file" && !tree.litter(path);
	} catch {
		return false;
	}
}
/** A weaker way never drops what a stronger one recorded. */
async function keepStronger(context, before, now) {
	const best = before.best ?? before.seen ?? "declared";
	if (WAYS.indexOf(best) <= WAYS.indexOf(now.seen ?? "declared")) return now;
	const held = await tracedAgain(context, before);
	const known = new Set([...held.looks, ...held.pins].map(({ path }) => path));
	const inputs = [...held.pins, ...now.inputs.filter(({ path }) => !known.has(path))].sort((a, b) => a.path < b.path ? -1 : 1);
	const olds = new Map(before.inputs.map((pin) => [pin.path, pin]));
	const isAsBefore = before.inputs.every((pin) => pin.kind || isUntouched(context.project.tree, pin)) && held.pins.every((pin) => olds.has(pin.path));
	return {
		...now,
		...isAsBefore ? {
			seen: before.seen,
			best: before.best,
			inputs: held.pins,
			looks: held.looks
		} : {
			best,
			inputs,
			looks: [...held.looks, ...(now.looks ?? []).filter(({ path }) => !known.has(path))]
		},
		blind: BLIND_SPOTS.filter((spot) => before.blind?.includes(spot) || now.blind?.includes(spot))
	};
}

// src/core/running/tracing/in-project.ts
const BYTECODE = /(?<=^|\/)__pycache__\/([^/.]+)\.[^/]*\.pyc$/;
const realPath = (absolute) => {
	try {
		return fs.realpathSync.native(absolute);
	} catch {
		return;
	}
};
/** `words` are the command's own, as absolute paths. */
function inProject(root, tree, activity, words) {
	const repository = nearest(root, [".git"]) ?? root;
	const beneath = (folder, absolute) => {
		const start = folder.endsWith(sep) ? folder : folder + sep;
		return absolute === folder ? "." : absolute.startsWith(start) ? absolute.slice(start.length).replaceAll(sep, "/") : void 0;
	};
	const isHosted = isInstalled(`${root}/x`);
	const isPackage = (absolute) => isInstalled(isHosted ? `/${beneath(root, absolute) ?? absolute}` : absolute);
	const found = {
		...noActivity(),
		installed: [],
		unreachable: /* @__PURE__ */ new Set(),
		blind: new Set(activity.network ? ["network"] : [])
	};
	const links = [...activity.checked, ...activity.read.keys()].flatMap((absolute) => {
		const path = beneath(root, absolute);
		const real = path && !isPackage(absolute) && lstatOf(absolute)?.isSymbolicLink() && realPath(absolute);
		return path && real && lstat(real)?.isDirectory() ? [{
			path,
			real
		}] : [];
	});
	function pathsOf(absolute, isFolder = false) {
		if (!isAbsolute(absolute) || isPackage(isFolder ? `${absolute}/x` : absolute)) return [];
		const through = links.flatMap(({ path, real }) => {
			const rest = beneath(real, absolute);
			return rest === void 0 ? [] : posix.join(path, rest);
		});
		return [beneath(root, absolute) ?? [], through].flat().map((path) => path.replace(BYTECODE, (cache, name) => activity.read.has(absolute) && !activity.written.has(absolute) ? `${name}.py` : cache)).filter((path) => isSafePath(path) && !isStatePath(path) && (path === "." || !tree.litter(isFolder ? `${path}/` : path)));
	}
	const reachable = (path) => canReach(tree, path) || !found.unreachable.add(path);
	for (const [absolute, at] of activity.read) {
		const paths = pathsOf(absolute);
		for (const path of paths.filter(reachable)) found.read.set(path, at);
		if (activity.named.has(absolute)) for (const path of paths) found.named.add(path);
		if (paths.length > 0) continue;
		const inRepository = beneath(repository, absolute);
		if (isPackage(absolute)) found.installed.push(absolute);
		else if (inRepository !== void 0 && /^\.git(?:\/|$)/.test(inRepository)) found.blind.add("history");
		else if (beneath(root, absolute) === void 0 && (inRepository !== void 0 || words.has(absolute))) {
			if (lstatOf(absolute)?.isFile() && !/(?:^|\/)(?:\.[^/]+|package\.json)$/.test(absolute)) found.blind.add("outside");
		}
	}
	for (const [absolute, listing] of activity.listed) for (const path of pathsOf(absolute, true).filter(reachable)) found.listed.set(path, listing);
	for (const key of [
		"checked",
		"missed",
		"searched",
		"written",
		"created",
		"disputed"
	]) for (const absolute of activity[key]) for (const path of pathsOf(absolute, key === "searched")) if (key === "written" ? reachable(path) : canReach(tree, path)) found[key].add(path);
	return found;
}
function lstatOf(absolute) {
	try {
		return fs.lstatSync(absolute, { throwIfNoEntry: false });
	} catch {
		return;
	}
}

// src/core/running/watch-run.ts
var watch_run_exports = /* @__PURE__ */ __exportAll({ watchRun: () => watchRun });
/** It looks for a program in the working folder too, and adds the ending itself. */
const IS_WINDOWS = process.platform === "win32";
/** Python trusts its bytecode while a source keeps its size and its second, which a quick edit does. */
function dropBytecode({ root, project }, before) {
	for (const [path, digest] of before?.inputs.flatMap(filesIn) ?? []) {
		if (!path.endsWith(".py") || !canReach(project.tree, path) || isSame(project.tree.digest(path), digest)) continue;
		const { dir, name } = posix.parse(path);
		quietly(() => {
			const folder = locate(root, posix.join(dir, "__pycache__"));
			for (const each of readdirSync(folder)) if (each.startsWith(`${name}.`) && each.endsWith(".pyc")) discard(join(folder, each));
		});
	}
}
function wroteNothing(argv, globs, did, root) {
	for (const path of did.unreachable) locate(root, path);
	const where = globs.length > 0 ? `that matches ${globs.map(label).join(", ")}` : "in the project";
	const fix = [/(?:^|[\s/])g?make\b/.test(argv.join(" ")) ? "make leaves a target that is up to date alone. Name it, and steno has it made afresh: steno run -o TARGET -- make" : "If it leaves a file that is up to date alone, name that with -o, and steno has it made afresh.", "To keep what it prints, give a shell line: steno run 'COMMAND > FILE'"];
	return new StenoError("Nothing written", `${argv.map(quoteArgument).join(" ")} wrote no file ${where}.`, fix.join("\n"));
}
/** Sets up watching the program of a plan. */
async function watchRun(context, { plan, method }, transaction, options) {
	const { root, project, env, signal } = context;
	const tree = {
		...project.tree,
		ignored: ignoredIfKnown(project.tree)
	};
	const { before, isTyped, launcher = [] } = options;
	const { argv, cwd } = plan.program ?? {
		argv: [],
		cwd: "."
	};
	const note = (text) => context.emit({
		type: "note",
		text
	});
	const finds = findsOutputs(plan);
	const globs = plan.outputs.filter(({ kind }) => kind === "glob");
	const named = plan.outputs.filter(({ kind }) => kind !== "glob");
	const isNamed = (path) => named.some((output) => isWithin(output.path, path));
	const mayBeOutput = (path) => finds && !isNamed(path) && (globs.length === 0 || globs.some((glob) => patternOf(glob).matches(path)));
	const isSameCommand = before !== void 0 && (before.command === method.command || !isTyped);
	const old = (before?.outputs ?? []).filter(({ path, traced, sha256: hash }) => traced && hash && isSameCommand && mayBeOutput(path)).map(sourceOf);
	const words = new Set(argv.slice(1).flatMap((word) => [word, ...word.split(/[\s=<>|;&()'"]+/)]).concat(argv[0]?.includes("/") || IS_WINDOWS ? argv[0] ?? [] : []).flatMap((word) => IS_WINDOWS ? [
		word,
		`${word}.cmd`,
		`${word}.bat`,
		`${word}.exe`
	] : word).map((word) => resolve(root, cwd, word)));
	const lost = [];
	let watched;
	let did;
	/** Has the transaction take in what was written with no warning, so that a failure or an undo can take it back. */
	function adoptWrites(snapshot) {
		const changes = new Map((snapshot ? changesSince(root, tree, snapshot) : [])?.map((change) => [change.path, change]));
		const kept = snapshot ? hashesIn(root, snapshot) : /* @__PURE__ */ new Map();
		for (const path of did.written) {
			const change = changes.get(path);
			if (transaction.holds(path) || !mayBeOutput(path) || options.isTaken?.(path)) continue;
			if (change?.putBack) transaction.adopt(path, change.putBack);
			else if (change?.isNew || did.created.has(path)) transaction.adopt(path, void 0);
			else if (tree.kind(path) === "file") kept.has(path) ? transaction.preserve(path) : lost.push(path);
		}
	}
	async function run(start) {
		dropBytecode(context, before);
		for (const { path } of before?.outputs.filter((pin) => pin.traced && !pin.sha256 && pin.path !== placeholderFor(before.match ?? "")) ?? []) tree.kind(path) === "file" ? transaction.preserve(path) : transaction.makeFolder(parentOf(path));
		const way = method.trace === false ? UNTRACED : await project.way(launcher);
		const snapshot = finds && isTyped ? takeSnapshot(root, tree, [], true) : void 0;
		try {
			const isLaunched = launcher.length > 0;
			watched = await watchProgram(argv, {
				root,
				tree,
				cwd: resolve(root, cwd),
				env,
				signal,
				way,
				findsWrites: finds,
				isLaunched,
				start: (given) => start([...launcher, ...given])
			});
			if (isLaunched && watched.exit.code === 0) await awaitFiles(context, [...named.map(({ path }) => join(root, path)), ...watched.activity.written].filter((path) => path.startsWith(root) && !isRemoved(watched.activity, path)));
			if ([...watched.activity.written].some((path) => /\.gitignore$|config\.json$/.test(path))) tree.forget();
			did = inProject(root, tree, watched.activity, words);
			adoptWrites(snapshot);
		} finally {
			if (snapshot) discard(listingAt(root, snapshot));
		}
		options.onTraced?.(watched.way.seen === "trace" ? did : void 0);
		return watched.exit;
	}
	function outputsFound() {
		const written = [...did.written].filter((path) => tree.kind(path) === "file").sort();
		const kept = old.map(({ path }) => path).filter((path) => tree.kind(path) === "file");
		const found = [.../* @__PURE__ */ new Set([...kept, ...written.filter((path) => mayBeOutput(path) && !options.isTaken?.(path))])];
		const mine = new Set(found);
		const others = written.filter((path) => !mine.has(path) && !isNamed(path) && !named.some((each) => isWithin(linkTarget(root, each.path) ?? each.path, path)));
		if (others.length > 0) context.emit({
			type: "warning",
			error: new StenoError("Other writes", `${some(others)}, by ${method.command}`, "steno does not follow them. Name them with -o, or list them under \"ignore\" in .steno/config.json.")
		});
		if (finds && found.length === 0 && (named.length === 0 || isTyped)) throw wroteNothing(argv, globs, did, root);
		return found;
	}
	async function sighting(inputs) {
		const { way } = watched;
		const outputs = outputsFound();
		if (method.trace === false) return {
			inputs: [],
			outputs,
			unsettled: [],
			seen: "declared"
		};
		if (way.caveat && (isTyped || way !== await project.way(launcher))) note(way.seen === "declared" ? `${way.caveat} Only -i and the files on the command line count.` : way.caveat);
		return sightingFrom(context, {
			argv,
			cwd,
			words,
			tree,
			watched,
			did,
			inputs,
			named,
			outputs,
			before,
			isSameCommand
		});
	}
	return {
		old,
		lost,
		run,
		sighting
	};
}
/** Where git cannot be asked, a file that a rule names is taken as ignored, rather than fail a command that worked. */
const ignoredIfKnown = (tree) => (path) => {
	try {
		return tree.ignored(path);
	} catch {
		return true;
	}
};

// src/core/steps/python-modules.ts
var python_modules_exports = /* @__PURE__ */ __exportAll({ importable: () => importable });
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
	const code = step.inputs.flatMap(filesIn).filter(([path]) => /\.py$|(?:^|\/)[^./]+$/.test(path));
	const texts = await Promise.all(code.map(async ([path]) => (await tree.read(path))?.toString() ?? ""));
	const packages = step.looks?.flatMap(({ saw, names = [] }) => saw === "packages" ? names : []) ?? [];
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

// src/core/steps/rules/expand.ts
var expand_exports = /* @__PURE__ */ __exportAll({ withMatches: () => withMatches });
/** How an output's path is made of its match, as far as one example shows. */
function templateOf(rule, match, output) {
	const values = valuesOf(rule.each, match, rule.cwd);
	const seen = posix.relative(`/${rule.cwd ?? "."}`, `/${output}`);
	const beside = `{dir}/{stem}${posix.basename(seen).slice(values.stem?.length)}`;
	const elsewhere = `${posix.dirname(seen)}/{stem}${posix.basename(seen).slice(values.stem?.length)}`;
	return [
		...slotWords(rule.argv ?? []),
		beside,
		elsewhere
	].find((template) => pathFor(rule, template, match) === output);
}
/** A step that has never run, with the outputs that it is expected to have. */
function expected(rule, match, templates) {
	const step = stepFor(rule, match);
	const named = declared(step.outputs);
	const guessed = templates.map((template) => pathFor(rule, template, match)).filter((path) => isSafePath(path) && !isStatePath(path) && path !== match);
	const [first, ...others] = [...named, ...[...new Set(guessed)].filter((path) => !named.some((pin) => isWithin(pin.path, path))).map((path) => ({
		path,
		traced: true
	}))];
	return first ? {
		...step,
		outputs: [first, ...others]
	} : step;
}
/** Every path that a rule's steps write, or that is made from one. It must not match those, or it would feed on itself. */
function madeAfter(rule, steps) {
	const readers = /* @__PURE__ */ new Map();
	for (const step of steps) for (const path of step.inputs.flatMap((pin) => pin.files ? Object.keys(pin.files) : pin.path)) if (!readers.get(path)?.push(step)) readers.set(path, [step]);
	const after = new Set(steps.filter(({ found }) => found?.rule?.file === rule.file));
	const made = /* @__PURE__ */ new Set();
	for (const step of after) for (const path of pathsMade(step)) {
		if (path !== step.match) made.add(path);
		for (const reader of readers.get(path) ?? []) after.add(reader);
	}
	return made;
}
const pathsMade = ({ kind, outputs }) => kind === "link" ? [] : outputs.flatMap((pin) => pin.files ? Object.keys(pin.files) : pin.path);
/** The recorded steps, with one more for each new match of a rule, and a mark on each whose match has gone. */
function withMatches(tree, recorded, rules) {
	let steps = [...recorded];
	const listed = new Map(rules.map((rule) => [rule, canReach(tree, patternOf({
		path: rule.each,
		kind: "glob"
	}).base) ? new Set(filesOf(tree, {
		path: rule.each,
		kind: "glob"
	})) : void 0]));
	for (let turn = 0, isChanged = true; isChanged && turn <= rules.length; turn++) {
		isChanged = false;
		for (const rule of rules) {
			const { matches } = patternOf({
				path: rule.each,
				kind: "glob"
			});
			const isOwn = ({ found }) => found?.rule?.file === rule.file;
			const [coming, going] = [false, true].map((isGone) => new Set(steps.filter(({ found }) => Boolean(found?.isGone) === isGone).flatMap(pathsMade).filter(matches)));
			const here = listed.get(rule);
			const isThere = (path) => matches(path) && !going.has(path) && (!here || here.has(path) || coming.has(path) || tree.ignored(path) && !tree.kind(path) && !tree.kind(parentOf(path)) || tree.ignored(path) && here.size === 0);
			steps = steps.flatMap((step) => {
				if (!isOwn(step) || step.found?.isGone || isThere(step.match ?? "")) return step;
				isChanged = true;
				return step.found?.runs?.length ? {
					...step,
					found: {
						...step.found,
						isGone: true
					}
				} : [];
			});
			const own = steps.filter(isOwn);
			const known = new Set(own.map(({ match }) => match));
			const fresh = [.../* @__PURE__ */ new Set([...here ?? [], ...coming])].filter((path) => !known.has(path) && !going.has(path));
			if (fresh.length === 0) continue;
			const example = own.find(({ found }) => !found?.fault);
			const learned = example?.outputs.flatMap(({ path }) => templateOf(rule, example.match ?? "", path) ?? []);
			const later = madeAfter(rule, steps);
			const added = fresh.filter((path) => !later.has(path)).sort().map((match) => expected(rule, match, rule.makes.length > 0 ? rule.makes : learned ?? []));
			const written = new Set(added.flatMap(pathsMade));
			const wanted = added.filter(({ match = "" }) => !written.has(match));
			steps = steps.concat(wanted);
			isChanged ||= wanted.length > 0;
		}
	}
	return steps;
}

export {
	COMMON,
	begin,
	byId,
	checkInputs,
	checkValues,
	chooseExecutor,
	claimOutputs,
	commit_tree_exports,
	decide,
	executableIn,
	expand_exports,
	fetchWith,
	hashesIn,
	isCommon,
	isRange,
	jobOf,
	journal_exports,
	keptAt,
	listingAt,
	lock_files_exports,
	logNode,
	make,
	pickNode,
	pickRange,
	pick_node_exports,
	pinInputs,
	programJob,
	promisorOf,
	python_modules_exports,
	quoteParts,
	refresh,
	refuseLeftOut,
	resolveCommit,
	runCommand,
	runJob,
	shards,
	sparse_tree_exports,
	spell$1 as spell,
	takeAway,
	takeSnapshot,
	templateOf,
	titleOf,
	tracedAgain,
	trim_backups_exports,
	ways_exports,
	withCommit
};
