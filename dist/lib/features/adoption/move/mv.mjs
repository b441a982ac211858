import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { join, posix } = require("node:path");
import {
	CONFIG,
	StenoError,
	UNWATCHED,
	canReach,
	checkWritable,
	childOf,
	decodeText,
	describeStep,
	exclusively,
	explain,
	factsOf,
	filesIn,
	filesOfRecord,
	fillRule,
	freeRecordPath,
	inline,
	isGlob,
	isHandWritten,
	isPin,
	isSame,
	isTraced,
	isWithin,
	judge,
	label,
	linkTarget,
	lockName,
	lstat,
	moved,
	movedGlob,
	movedSource,
	nameOf,
	needsWork,
	nodeOfStep,
	notUnderstood,
	parentOf,
	parseCommand,
	pathsIn,
	patternOf,
	plural,
	printCommand,
	printRule,
	programOfRule,
	projectPath,
	quoteArgument,
	readState,
	reasonText,
	recipeHashes,
	recorded,
	ruleFile,
	runOf,
	runsOf,
	shellWord,
	sortFacts,
	splitLine,
	stepsOfRule,
	withRuns,
	writeStep
} from "../../../start.mjs";
import { jobOf, transact } from "../../../core.mjs";
import { fileNotFound } from "../../../shorthand/references.mjs";
import { safeLines } from "../../../text/lines.mjs";
import { applyEdits, modify } from "../../../../vendor/jsonc-parser/lib/esm/main.mjs";
import { declaredJob } from "../../staleness/run.mjs";

// src/features/adoption/move/paths.ts
/** A name as history and commands write it, which may end in a part. */
const movedLabel = (move, label) => label.startsWith(`${move.from}#`) ? move.to + label.slice(move.from.length) : moved(move, label);
const sourcesOf = ({ inputs, outputs }) => [...inputs, ...outputs];
/** Whether a step's record names anything at or beneath a path. */
const names = (step, folder) => [
	...sourcesOf(step).flatMap((each) => [
		patternOf(each).base,
		isPin(each) ? each.target : void 0,
		...pathsIn(each)
	]),
	...factsOf(step).map(({ path }) => path),
	step.cwd
].some((path) => path !== void 0 && isWithin(folder, path));

// src/features/adoption/move/words.ts
const SHELL_TOKEN = /(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s<>|;&()'"\\`])+|[<>]&?|[|;&(`\n]/gs;
/** An option, then what is plain or in closed quotes, then a double quote that is still open at an expansion. */
const LITERAL_START = /^((?:[\w-]+=)?)((?:'[^']*'|"[^"$`\\]*"|\\.|[^*?[{$`~'"\\])*)((?:"[^"$`\\]*)?)/s;
const OPTION = /^[\w-]+=/;
const PLAIN = /^[\p{L}\p{N}_./@%+:,-]+$/u;
/** One word as a program gets it: a path, an option with a path, or code with paths in quotes. */
function visitWord(word, where, visit) {
	const [option = ""] = OPTION.exec(word) ?? [];
	const value = word.slice(option.length);
	const [folders] = /^[^*?[{$'"]*\/(?=.*[*?[{$])/s.exec(value) ?? [];
	const whole = visit({
		...where,
		text: value
	});
	if (whole !== value) return option + whole;
	if (folders) return option + visit({
		...where,
		text: folders
	}) + value.slice(folders.length);
	return word.replace(/(['"])([^'"\s\\]+)\1/g, (all, mark, text) => {
		const now = visit({
			...where,
			text,
			isProgram: false
		});
		return now !== text && PLAIN.test(now) ? mark + now + mark : all;
	});
}
const unquoted = (token) => token.replace(/'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/gs, (_, single, double, escaped) => single ?? escaped ?? double.replace(/\\([$`"\\])/g, "$1"));
function visitToken(token, where, visit) {
	const unescaped = token.replace(/'[^']*'|\\./gs, "");
	if (!(/[$`]/.test(unescaped) || /[*?[{]|^~/.test(unescaped.replace(/"[^"]*"/g, "")))) {
		const word = unquoted(token);
		const now = visitWord(word, where, visit);
		const [option = ""] = OPTION.exec(now) ?? [];
		return now === word ? token : option + shellWord(now.slice(option.length));
	}
	const [start = "", option = "", closed = "", open = ""] = LITERAL_START.exec(token) ?? [];
	const literal = unquoted(closed) + open.slice(1);
	const text = literal.slice(0, literal.lastIndexOf("/") + 1);
	const now = text && visit({
		...where,
		text
	});
	if (now === text) return token;
	const whole = now + literal.slice(text.length);
	return option + (open ? `"${whole.replace(/[$`"\\]/g, "\\$&")}` : shellWord(whole)) + token.slice(start.length);
}
function visitLine(line, visit) {
	let [program, isOpened, isElsewhere] = [
		"",
		false,
		false
	];
	return line.replace(SHELL_TOKEN, (token) => {
		if (/^[<>]/.test(token)) isOpened = true;
		else if (/^[|;&(`\n]$/.test(token)) {
			isElsewhere ||= program === "cd" || program === "pushd";
			program = "";
		} else {
			const isProgram = program === "" && !isOpened && !OPTION.test(token);
			if (isProgram) program = token;
			const now = visitToken(token, {
				program,
				isProgram,
				isOpened,
				isElsewhere
			}, visit);
			isOpened = false;
			return now;
		}
		return token;
	});
}
/** Gives `visit` each piece of a command that could be a path, and puts what it returns in that piece's place. */
function visitPaths(argv, visit) {
	const [program = ""] = argv;
	const isShell = /(?:^|\/)(?:ba|da|z|k)?sh$/.test(program);
	return argv.map((word, index) => isShell && /^-[a-z]*c$/.test(argv[index - 1] ?? "") ? visitLine(word, visit) : visitWord(word, {
		program,
		isProgram: index === 0,
		isOpened: false,
		isElsewhere: false
	}, visit));
}
/** The project path that a piece would stand for. A program with no slash in its name is looked up elsewhere. */
function pathOf({ text, isProgram, isElsewhere }, cwd) {
	if (isElsewhere || /^(?:$|[-/~])|:\/\//.test(text) || isProgram && !text.includes("/")) return void 0;
	return posix.join(cwd, text).replace(/\/$/, "");
}
function relative(folder, path) {
	const [from = [], to = []] = [folder, path].map((each) => each === "." ? [] : each.split("/"));
	while (from.length > 0 && from[0] === to[0]) for (const each of [from, to]) each.shift();
	return [...from.map(() => ".."), ...to].join("/") || ".";
}
const TAKES_FILES = /^(?:cat|cd|cp|find|ls|mkdir|mv|rm|sort|touch)$/;
const TAKES_NAMES = /^(?:g?make|npm|pnpm|yarn|just|task|echo|printf)$/;
/** The same command, for after the move. `cwd` is where it ran before. */
function movedArgv(move, argv, cwd) {
	const now = moved(move, cwd);
	const isAffected = (candidate) => {
		const path = pathOf(candidate, cwd);
		return path !== void 0 && pathOf(candidate, now) !== moved(move, path);
	};
	let mentions = 0;
	visitPaths(argv, (candidate) => {
		mentions += Number(isAffected(candidate));
		return candidate.text;
	});
	return visitPaths(argv, (candidate) => {
		const { text, program, isProgram, isOpened } = candidate;
		if (!(/[./]/.test(text) || isOpened || TAKES_FILES.test(program) || mentions === 1 && !TAKES_NAMES.test(program)) || !isAffected(candidate)) return text;
		const path = relative(now, moved(move, pathOf(candidate, cwd) ?? "."));
		return ((text.startsWith("./") || path.startsWith("-") || isProgram && !path.includes("/")) && !isWithin("..", path) ? "./" : "") + path + (text.endsWith("/") ? "/" : "");
	});
}

// src/features/adoption/move/doubt.ts
const MAX_SEARCHED_BYTES = 16 << 20;
const SHELL_LIKE = /(?:\.(?:(?:ba|z)?sh|mk|ps1|bat)|(?:^|\/)[^./]+)$/i;
const SCRIPT = /\.(?:py|[cm]?[jt]sx?|rb|pl|php|r|jl|lua|go|awk)$/i;
const isCode = (path) => SCRIPT.test(path) || SHELL_LIKE.test(path);
const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
/** `data` is a word in many files, and a path where a quote or a slash is beside it, or anywhere in a shell. */
function mentions(text, name, isShell) {
	const word = `(?<![\\w.-])${escaped(name)}(?![\\w-])`;
	if (isShell || name.includes(".")) return new RegExp(word).test(text);
	return new RegExp(`['"\`/]${word}['"\`/\\\\\\s]|${word}[/\\\\]|(?:import|from) ${word}`).test(text);
}
/** Also as a program may spell it in a title or an identifier. */
const containsLoosely = (text, name) => new RegExp(`(?<![a-z0-9])${name.replace(/[^\p{L}\p{N}]/gu, ".")}(?![a-z0-9])`, "i").test(text);
const stemOf = (path) => posix.parse(path).name;
async function textsOf({ tree }, pins) {
	const texts = /* @__PURE__ */ new Map();
	for (const [path] of pins.flatMap(filesIn)) {
		const size = canReach(tree, path) ? tree.stat(path)?.size : void 0;
		texts.set(path, size !== void 0 && size <= MAX_SEARCHED_BYTES ? (await tree.read(path))?.toString() : void 0);
	}
	return texts;
}
/** What the command's words do not account for. */
function programDoubt({ move: { from, to }, step, argv = [] }) {
	const { cwd = "." } = step;
	const given = [];
	let isAfterCd = false;
	if (visitPaths(argv, (candidate) => {
		const path = pathOf(candidate, cwd);
		isAfterCd ||= candidate.isElsewhere;
		if (path !== void 0) given.push(path);
		return path !== void 0 && isWithin(to, path) && !isWithin(to, cwd) ? "_" : candidate.text;
	}).some((word) => mentions(word, posix.basename(from), true))) return `its command still has "${posix.basename(from)}", where that may or may not be the path`;
	if (!names(step, to) && !given.some((path) => isWithin(to, path))) return void 0;
	if (isAfterCd) return "its command changes folder, so not all its words can be followed";
	const followed = [...given, cwd].filter((path) => isWithin(to, path));
	const scripts = followed.filter((path) => SCRIPT.test(path));
	const isReached = (path) => followed.some((each) => isWithin(each, path));
	const isBeside = (script, path) => isWithin(parentOf(script), path);
	const isImported = (path) => scripts.some((script) => isBeside(script, path) && posix.extname(script) === posix.extname(path));
	const paths = sourcesOf(step).map((pin) => patternOf(pin).base);
	const others = factsOf(step).filter((fact) => !isPin(fact));
	const unreached = paths.find((path) => isWithin(to, path) && !isReached(path) && !isImported(path)) ?? others.find(({ path }) => isWithin(to, path) && !isReached(path) && !followed.some((each) => isBeside(each, path)))?.path;
	if (unreached !== void 0) return `its program finds ${from + unreached.slice(to.length)} by itself`;
	const own = paths.filter((path) => !isWithin(to, path) && !given.includes(path));
	const derived = own.find((path) => containsLoosely(posix.basename(path), stemOf(from)));
	if (derived !== void 0) return `the name of ${derived} may come from the old one`;
	if (parentOf(from) === parentOf(to)) return void 0;
	const isProgramMoved = isWithin(to, cwd) || followed.some(isCode);
	const hasOthers = runOf(step)?.seen !== "trace" || others.some(({ path }) => !isWithin(to, path) && !isWithin(from, path));
	return own.length > 0 || isProgramMoved && hasOthers ? `its program may find ${own[0] ?? "other files"} by way of the old folder` : void 0;
}
/**
* Why a step might now fail or make something else, if there is any sign of that. Nothing is run, so a name that a
* program hides in its output, as in a hash, cannot be seen.
*/
async function doubtAbout(given) {
	const { move, step, argv } = given;
	const { from, to } = move;
	const name = posix.basename(from);
	const isNamed = names(step, to);
	const read = await textsOf(given, isNamed ? step.inputs : step.inputs.filter(({ path }) => isCode(path)));
	for (const [path, text = ""] of argv ? read : []) if (mentions(text, name, SHELL_LIKE.test(path))) return `${path} has "${name}" inside it, which was not rewritten`;
	const ofProgram = argv && programDoubt(given);
	if (ofProgram || !isNamed) return ofProgram;
	if (posix.extname(from) !== posix.extname(to) && sourcesOf(step).some((pin) => pin.path === to && pin.kind === "file") && !isHandWritten(step)) return "what it makes may go by the ending of the name";
	const readsMoved = step.inputs.some((pin) => isWithin(to, patternOf(pin).base));
	const sources = step.inputs.flatMap(filesIn);
	const isCopied = (word) => [...read.values()].some((text = "") => containsLoosely(text, word));
	const signs = [name, stemOf(from)].filter((word) => word.includes(".") || !isCopied(word));
	const made = await textsOf(given, step.outputs);
	for (const [path, digest] of step.outputs.flatMap(filesIn)) {
		const text = made.get(path);
		if (!isHandWritten(step) && sources.some(([, other]) => isSame(digest, other))) continue;
		if ((text === void 0 || text.includes("\0")) && readsMoved && !isHandWritten(step)) return `${path} cannot be searched for the old name`;
		if (!isHandWritten(step) && signs.some((word) => containsLoosely(text ?? "", word)) || mentions(text ?? "", name, false)) return `${path} has the old name in it`;
	}
}

// src/features/adoption/move/recipes.ts
function movedProgram(move, program) {
	if (typeof program !== "string") return movedArgv(move, program, ".");
	if (!program.includes(posix.basename(move.from))) return program;
	const commands = splitLine(program).map((words) => words.map(({ text }) => text));
	const now = commands.map((words) => movedArgv(move, words, "."));
	if (JSON.stringify(now) === JSON.stringify(commands)) return program;
	return now.map((words) => words.map(quoteArgument).join(" ")).join(" && ");
}
/** The config's text with its recipes' words, inputs and outputs moved, and all else as it was. */
function movedConfig(move, text, { recipes = {} }) {
	let result = text;
	const set = (at, was, now) => {
		if (typeof was !== "string") for (const [index, word] of was.entries()) set([...at, index], word, now[index] ?? "");
		else if (was !== now) result = applyEdits(result, modify(result, ["recipes", ...at], now, {}));
	};
	const movedName = (typed) => {
		const path = posix.normalize(typed);
		const now = (isGlob(path) && path !== move.from ? movedGlob : moved)(move, path);
		return now === path ? typed : now;
	};
	for (const [name, recipe] of Object.entries(recipes)) if (typeof recipe === "string" || Array.isArray(recipe)) set([name], recipe, movedProgram(move, recipe));
	else {
		const { run, inputs = [], output } = recipe;
		set([name, "run"], run, movedProgram(move, run));
		set([name, "inputs"], inputs, inputs.map(movedName));
		if (output !== void 0) set([name, "output"], output, movedName(output));
	}
	return result;
}

// src/features/adoption/move/rule.ts
/** A rule with the new names, or the same rule if it has none of the old. */
function movedRule(move, rule) {
	const { cwd = ".", argv } = rule;
	const place = (template) => movedArgv(move, ["cat", template], cwd)[1] ?? template;
	const pins = (templates) => templates.map((pin) => ({
		...pin,
		path: place(pin.path)
	}));
	const now = {
		...rule,
		each: (rule.columns ? moved : movedGlob)(move, rule.each),
		...cwd !== "." && { cwd: moved(move, cwd) },
		...argv && { argv: movedArgv(move, argv, cwd) },
		declared: {
			inputs: pins(rule.declared.inputs),
			outputs: pins(rule.declared.outputs)
		},
		makes: rule.makes.map(place)
	};
	if (!argv) {
		const command = parseCommand(rule.command);
		now.command = printCommand({
			...command,
			refs: command.refs.map((ref) => {
				const [path = "", part] = ref.slice(1).split(/#(.+)/s);
				return `@${label({
					path: place(path),
					part
				})}`;
			}),
			modifiers: command.modifiers.map((each) => each.value && (each.name === "out" || /[./]/.test(each.value)) ? {
				...each,
				value: place(each.value)
			} : each)
		});
	}
	if (JSON.stringify(now) === JSON.stringify(rule)) return rule;
	if (argv) now.command = programOfRule(now);
	const raw = argv ? now.command : `${now.command.replace("@{}", () => `@${now.each}`)} .each`;
	return {
		...now,
		raw,
		file: ruleFile(now)
	};
}

// src/features/adoption/move/step.ts
function movedVerb(move, step) {
	const command = parseCommand(step.command);
	const labels = new Map(sourcesOf(step).map((pin) => [label(pin), label(movedSource(move, pin))]));
	const known = (text) => labels.get(text) ?? text;
	const now = printCommand({
		...command,
		...command.target !== void 0 && /[./]/.test(command.target) && { target: known(command.target) },
		refs: command.refs.map((ref) => ref.startsWith("@") ? `@${labels.get(ref.slice(1)) ?? movedLabel(move, ref.slice(1))}` : ref),
		modifiers: command.modifiers.map((each) => {
			const { name, value } = each;
			if (value === void 0) return each;
			return {
				...each,
				value: name === "out" ? moved(move, value) : /[./]/.test(value) ? known(value) : value
			};
		})
	});
	return now === printCommand(command) ? step.command : now;
}
function movedMethod(move, step, { inputs, outputs }) {
	const { kind, argv = [], cwd = ".", globs = [], trace } = step;
	if (kind === "link") return {
		kind,
		command: [
			"link",
			...outputs.map(label),
			...inputs.map((source) => `@${label(source)}`)
		].map(quoteArgument).join(" ")
	};
	if (kind !== "run") return {
		kind,
		command: movedVerb(move, step)
	};
	const all = [...outputs, ...globs.map((glob) => ({
		path: movedGlob(move, glob),
		kind: "glob"
	}))];
	return declaredJob({
		argv: movedArgv(move, argv, cwd),
		cwd: moved(move, cwd),
		inputs,
		outputs: all,
		isTraced: trace !== false,
		ignore: step.ignore?.map((glob) => movedGlob(move, glob)),
		env: step.env
	}).method;
}
/** A step as it would have been recorded with the new names. Whether it would have made the same is not asked here. */
function movedStep(kinds, move, step, rule) {
	const all = (sources) => sources.map((source) => movedSource(move, source));
	const declared = {
		inputs: all(step.declared.inputs),
		outputs: all(step.declared.outputs)
	};
	const { file, runFiles, standing, name } = step;
	const { match = "", row } = step.rule ?? {};
	const now = rule ? stepsOfRule(rule, fillRule)({
		match: row ? `${rule.each}#${row[""]}` : moved(move, match),
		row
	}) : {
		...movedMethod(move, step, declared),
		declared,
		file,
		runFiles,
		name: name && movedLabel(move, name)
	};
	const movedFact = (fact) => kinds.get(fact.type)?.move?.(fact, move) ?? [{
		...fact,
		path: moved(move, fact.path)
	}];
	const runs = runsOf(step).map((run) => ({
		...run,
		by: run.by && {
			...run.by,
			raw: now.command === step.command ? run.by.raw : now.command
		},
		facts: sortFacts(run.facts.flatMap(movedFact)),
		outputs: all(run.outputs),
		executable: run.executable?.map((path) => moved(move, path)),
		unsettled: run.unsettled?.map((each) => movedLabel(move, each))
	}));
	return withRuns({
		...now,
		standing
	}, runs);
}

// src/features/adoption/move/records.ts
const refuse = (why, fix) => new StenoError("Cannot move", why, fix);
const mapRuns = (step, change) => withRuns(step, runsOf(step).map(change));
/** The rules that the move changes, as they will be, by their present files. */
async function movedRules({ project }, move) {
	const pairs = (await project.records()).rules.map((rule) => [rule, movedRule(move, rule)]);
	return new Map(pairs.flatMap(([rule, now]) => now === rule ? [] : [[rule.file, now]]));
}
/** Whether a step's record may have to change. With no trace, it may read what its record does not name. */
function mayUse(step, { from }, rules) {
	const { kind, outputs, rule, runFiles, standing } = step;
	if (standing.is === "legacy" || rule && runFiles.length === 0) return false;
	if (rule && rules.has(rule.file)) return true;
	if ((rule ? [
		rule.match,
		...Object.values(rule.row ?? {}),
		...outputs.map(({ path }) => path)
	] : []).some((path) => isWithin(from, path))) return false;
	return names(step, from) || kind === "recipe" || kind === "run" && (runOf(step)?.seen ?? UNWATCHED) === UNWATCHED;
}
/** The words of a step's program, and any sign that its command now means other files. */
async function planAgain(context, { to }, step) {
	if (step.kind === "run" || isHandWritten(step)) return { argv: step.argv };
	try {
		const { plan } = await jobOf({
			...context,
			emit: () => {}
		}, step, []);
		const known = new Set([...step.inputs.filter((each) => !isTraced(each)), ...step.outputs].map(label));
		const planned = new Set([...plan.inputs, ...plan.outputs].map(label));
		const other = [...known, ...planned].find((name) => !known.has(name) || !planned.has(name));
		return {
			argv: plan.program?.argv,
			...other !== void 0 && { doubt: `whether it uses ${other} has changed` }
		};
	} catch (thrown) {
		const error = explain(thrown);
		const isParted = step.outputs.length > 1 && step.outputs.some(({ path }) => isWithin(to, path));
		if (error.type !== "Cannot refresh" || !isParted) return { doubt: error.headline };
		throw refuse(error.message, "Move their whole folder, or run the command again with another .out:");
	}
}
/** Writes a moved step in place of the old one. A merge's several runs stay several, and no run stays none. */
function writeMoved({ root, project }, transaction, step, before) {
	for (const path of filesOfRecord(before)) transaction.remove(path);
	const isRenamed = lockName(step) !== lockName(before) && !step.rule;
	for (const pin of runsOf(step).flatMap(({ facts, outputs }) => [...facts.filter(isPin), ...outputs])) if (pin.kind !== "file" && pin.count && pin.files) project.store.keepList(pin.digest, pin.files);
	const file = isRenamed ? freeRecordPath(root, lockName(step), step.command) : step.file;
	const written = writeStep(root, transaction, {
		...step,
		file
	}, void 0);
	project.machine.keep(written, project.machine.of(before));
	return written;
}
/** Moves the files, and rewrites the recipes, rules and steps. */
async function moveRecords(context, evidence, move, transaction) {
	const { root, project } = context;
	const [{ rules: olds }, config] = [await project.records(), await project.config()];
	const rules = await movedRules(context, move);
	if (move.isHere) transaction.move(move.from, move.to);
	for (const [file, rule] of rules) {
		transaction.remove(file);
		if (project.tree.kind(rule.file)) throw refuse(`another rule has the outputs of ${rule.raw}.`, "Choose another name.");
		transaction.write(rule.file, printRule(rule));
	}
	const bytes = readState(root, CONFIG);
	const text = bytes ? decodeText(bytes, CONFIG) : "";
	const edited = movedConfig(move, text, config);
	if (edited !== text) transaction.write(CONFIG, edited);
	const recipeNow = recipeHashes(await project.config());
	const rewritten = [];
	for (const before of evidence.graph.steps.filter((step) => mayUse(step, move, rules))) {
		if (before.standing.is === "conflict") throw refuse(`${before.file} has conflict markers.`, "Finish the merge first.");
		const ruleFile = before.rule?.file;
		const rule = rules.get(ruleFile ?? "") ?? olds.find(({ file }) => file === ruleFile);
		const step = movedStep(project.kinds, move, before, rule);
		const isCurrent = ({ recipe }) => recipe !== void 0 && recipe === evidence.recipeOf(before);
		const now = mapRuns(step, (run) => isCurrent(run) ? {
			...run,
			recipe: recipeNow(step)
		} : run);
		const { argv, doubt: ofPlan } = await planAgain(context, move, now);
		const isChanged = names(before, move.from) || rules.has(ruleFile ?? "") || now.command !== before.command || runOf(now)?.recipe !== runOf(before)?.recipe;
		const inputs = now.inputs.filter((input) => isPin(input) || input.path !== rule?.each);
		const doubt = isChanged && ofPlan || await doubtAbout({
			move,
			tree: project.tree,
			step: {
				...now,
				inputs
			},
			argv
		});
		if (!doubt && !isChanged) continue;
		const doubted = now.standing.is === "ran" ? recorded(now, {
			...now.standing,
			is: "changed"
		}) : mapRuns(now, (run) => ({
			...run,
			unsettled: [move.to]
		}));
		rewritten.push({
			before,
			now: writeMoved(context, transaction, doubt && now.standing.is !== "changed" ? doubted : now, before),
			doubt
		});
	}
	return rewritten;
}

// src/features/adoption/move/mv.ts
const MOST_SHOWN = 20;
/** As `mv` reads its words. Where the old path is gone and the new one is there, someone has moved it already. */
function moveOf(context, { graph }, old, fresh) {
	const { root, project } = context;
	const exists = (path) => lstat(join(root, path)) !== void 0;
	const [from, given] = [projectPath(context, old), projectPath(context, fresh)];
	const isHere = exists(from);
	const inside = childOf(given, posix.basename(from));
	const to = (isHere ? project.tree.kind(given) === "folder" || /[/\\]$/.test(fresh) && project.tree.kind(from) === "file" : exists(inside)) ? inside : given;
	if (from === given && old !== fresh && old.toLowerCase() === fresh.toLowerCase()) throw refuse(`this disk takes ${old} and ${fresh} for one name.`, "Move it to a third name first.");
	if (isWithin(from, to)) throw refuse(`${from} cannot go into itself.`, "Name a place outside it.");
	for (const path of [from, to]) {
		checkWritable(project, path);
		const real = linkTarget(project, parentOf(path));
		if (real !== void 0) throw refuse(`${parentOf(path)} is a link to ${real}.`, "Name the real path.");
		const maker = graph.maker(parentOf(path));
		const isOwn = maker?.outputs.some((pin) => isWithin(pin.path, path) && (!("folder" in pin && pin.folder === "shared") || pathsIn(pin).includes(path)));
		if (maker && isOwn) throw refuse(`${path} is in a folder that ${describeStep(maker)} makes.`, "Move that whole folder, or copy the file.");
	}
	if (isHere && exists(to)) throw new StenoError("File exists", to, "Remove it first, or choose another name.");
	const isAway = exists(to) || project.tree.ignored(from) || project.tree.ignored(`${from}/`);
	if (!isHere && !(isAway && graph.steps.some((step) => names(step, from)))) throw fileNotFound(context, old);
	return {
		from,
		to,
		isHere
	};
}
/** So that `^`, bookmarks, `undo` and `replay` find the files where they now are. */
function moveHistory({ nodes, stepOf }, move, rewritten, rules) {
	const steps = new Map(rewritten.map(({ before, now }) => [before.file, now]));
	const keyed = (old, key) => Object.fromEntries(Object.entries(old).map(([path, value]) => [key(path), value]));
	for (const node of nodes) {
		const old = stepOf(node);
		const rule = old && rules.get(old.file);
		const step = old && steps.get(old.file);
		const place = (path) => step && path === old.file ? step.file : movedLabel(move, path);
		node.inputs = node.inputs.map(place);
		node.outputs = node.outputs.map(place);
		node.modified &&= node.modified.map(place);
		node.hashes &&= keyed(node.hashes, place);
		node.backups &&= keyed(node.backups, place);
		node.cwd &&= moved(move, node.cwd);
		if (step) Object.assign(node, {
			raw: step.raw,
			method: nodeOfStep(step).method,
			step: step.file
		});
		if (!rule) continue;
		const { raw, kind, command, each, file } = rule;
		Object.assign(node, {
			raw,
			inputs: [each],
			method: {
				kind,
				command,
				each
			},
			step: file
		});
	}
}
async function apply(context, move, transaction, timeline) {
	const { project } = context;
	const evidence = await project.evidence();
	const rules = await movedRules(context, move);
	const verdicts = move.isHere ? await judge(evidence) : [];
	const failing = new Set(verdicts.filter(({ state }) => needsWork(state)).map(({ step }) => step.file));
	const rewritten = await moveRecords(context, evidence, move, transaction);
	const byFile = new Map(rewritten.map((each) => [each.now.file, each]));
	const stale = (await judge(await project.evidence())).flatMap(({ step, state, reasons: [reason] }) => {
		const { before = step, doubt } = byFile.get(step.file) ?? {};
		return (doubt || needsWork(state) && state !== "downstream" && !failing.has(before.file)) && reason ? {
			id: step.id,
			output: nameOf(step),
			why: doubt ?? reasonText(reason, inline)
		} : [];
	});
	if (timeline) moveHistory(timeline, move, rewritten, rules);
	return {
		steps: rewritten.map(({ now }) => ({
			id: now.id,
			raw: now.raw,
			outputs: now.outputs.map(label)
		})),
		stale
	};
}
async function run(call, context) {
	const [old, fresh] = call.args;
	if (old === void 0 || fresh === void 0) throw notUnderstood("Missing path", "mv requires the old name and the new one.", "Try: steno mv data raw");
	const { root, project } = context;
	const planned = await project.evidence();
	const move = moveOf(context, planned, old, fresh);
	const { from, to, isHere } = move;
	const slash = project.tree.kind(isHere ? from : to) === "folder" ? "/" : "";
	const wasIgnored = project.tree.ignored(from + slash);
	const rules = await movedRules(context, move);
	const { tracked, graph, session } = project.history();
	const { steps, stale } = await transact(context, {
		subject: "a move",
		steps: planned.graph.steps.filter((step) => mayUse(step, move, rules))
	}, (transaction) => tracked && session.nodes.length + graph.sessions.length > 0 ? project.update((timeline) => apply(context, move, transaction, timeline)) : exclusively(root, () => apply(context, move, transaction)));
	const isIgnored = project.tree.ignored(to + slash);
	const lines = [
		`${isHere ? "Moved" : "Recorded the move of"} ${from} \u2192 ${to}, and updated ${plural(steps.length, "step")}.`,
		wasIgnored !== isIgnored && `git ignores only the ${wasIgnored ? "old" : "new"} name. Check .gitignore.`,
		...stale.slice(0, MOST_SHOWN).map(({ id, output, why }) => `  ${id}: ${output} is stale: ${why}.`),
		stale.length > MOST_SHOWN && `  and ${stale.length - MOST_SHOWN} more`,
		stale.length > 0 && "Change the old name wherever it still stands, then: steno refresh"
	];
	return {
		data: {
			from,
			to,
			moved: isHere,
			steps,
			stale
		},
		text: () => safeLines(lines)
	};
}

export { run };
