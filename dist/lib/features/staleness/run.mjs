import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
const { existsSync, fstatSync } = require("node:fs");
const { resolve } = require("node:path");
import { filesOf, ifPresent, joinWords, label, notUnderstood, outcomeOf, quoteArgument, shellLine, splitLine } from "../../start.mjs";
import { programJob, rootPattern, runJob } from "../../core.mjs";
import { ignoredBy, inputsNamed, outputNamed, variablesOf } from "./named-files.mjs";
import { launcherOf } from "./scope.mjs";

// src/features/staleness/run.ts
const EXAMPLE = "Try: steno run -- python3 plot.py, or steno run 'sort names.txt > sorted.txt'";
/** An absolute path into the project would not hold in a clone, and must not be stored. */
function portable({ root, cwd }, argument) {
	const up = cwd === "." ? "." : cwd.replace(/[^/]+/g, "..");
	return argument.replace(rootPattern(root, "(?<![\\w./-])"), (_, slash) => `${up}/`.replaceAll("/", slash));
}
function declaredJob({ argv, cwd, inputs, outputs, isTraced, ignore, env }) {
	const named = (option, sources) => sources.flatMap((source) => [option, label(source)]);
	const words = [
		"run",
		...named("-i", inputs),
		...named("-o", outputs),
		...(ignore ?? []).flatMap((glob) => ["--ignore", glob]),
		...(env ?? []).flatMap((name) => ["--env", name]),
		...isTraced ? [] : ["--no-trace"],
		"--",
		...argv
	];
	const globs = outputs.filter(({ kind }) => kind === "glob").map(({ path }) => path);
	const method = {
		kind: "run",
		command: words.map(quoteArgument).join(" "),
		argv
	};
	Object.assign(method, ignore && { ignore }, env && { env });
	Object.assign(method, cwd !== "." && { cwd }, globs.length > 0 && { globs }, !isTraced && { trace: false });
	return programJob({
		...method,
		declared: {
			inputs,
			outputs: outputs.filter(({ kind }) => kind !== "glob")
		}
	});
}
/** The program's words, and the names after -i and -o. */
function wordsOfRun(call, context) {
	const lists = {
		input: [...call.values("input")],
		output: [...call.values("output")]
	};
	let words = call.rest.length > 0 ? call.rest : call.args;
	if (words.length === 0) {
		const last = splitLine(call.raw).at(-1)?.findLast((word) => word.text !== ".dry" && word.text !== "!" && !word.text.startsWith("--"))?.text ?? "";
		words = [lists.output, lists.input].find((each) => each.length > 1 && each.at(-1) === last && /\s/.test(last))?.splice(-1) ?? [];
	}
	if (words.length === 0) throw notUnderstood("Missing command", "run requires a program after --.", EXAMPLE);
	if (call.args.length > (call.rest.length > 0 ? 0 : 1)) {
		const fix = call.rest.length > 0 ? EXAMPLE : `Put -- before the program: steno run -- ${shellLine(call.args)}`;
		throw notUnderstood("Unexpected word", `run has no use for "${call.args.at(call.rest.length > 0 ? 0 : 1)}".`, fix);
	}
	const [only = ""] = words;
	const isLine = words.length === 1 && /[\s<>|;&$`*?()]/.test(only) && !existsSync(resolve(context.root, context.cwd, only.slice(0, 255)));
	return {
		...lists,
		argv: (isLine ? [
			"sh",
			"-c",
			only
		] : words).map((word) => portable(context, word))
	};
}
/** What is piped to a program is no file, and a refresh has none to give it. */
function isPiped({ streams }) {
	const stats = streams?.input && !streams.terminal ? ifPresent(() => fstatSync(0)) : void 0;
	return Boolean(stats?.isFIFO() || stats?.isFile() && stats.size > 0);
}
/** A launcher is of one machine, and no part of a record. */
function withoutLauncher({ raw, has }) {
	const words = has("launcher") ? splitLine(raw)[0] ?? [] : void 0;
	const at = words?.findIndex(({ text }) => /^--launcher(?:=|$)/.test(text)) ?? 0;
	return words ? joinWords(words.toSpliced(at, words[at]?.text === "--launcher" ? 2 : 1)) : raw;
}
async function run(call, context) {
	const { argv, input, output } = wordsOfRun(call, context);
	const isTraced = !call.has("no-trace");
	if (!isTraced && output.length === 0) throw notUnderstood("Missing output", "run --no-trace requires -o, naming what the program writes.", "Add -o FILE, or leave out --no-trace.");
	const ignore = ignoredBy(call, context);
	if (!isTraced && ignore) throw notUnderstood("Unused option", "--ignore is for what a program is seen to read.", "Leave out --no-trace, or --ignore.");
	const env = variablesOf(call);
	const how = {
		raw: portable(context, withoutLauncher(call)),
		force: call.force,
		dry: call.has(".dry"),
		launcher: launcherOf(call.value("launcher"), context)
	};
	if (call.has("each") || call.has("each-row")) return (await importFile("./each.mjs")).eachProgram(call, context, {
		argv,
		input,
		output
	}, how);
	if (call.has("jobs")) throw notUnderstood("Unused option", "--jobs says how many steps of --each or --each-row run at once.", "Leave it out.");
	const note = (text) => context.emit({
		type: "note",
		text
	});
	const getJob = async () => {
		const { sources, previous } = await inputsNamed(context, input);
		const outputs = [...new Map(output.map((typed) => outputNamed(context, typed)).map((each) => [label(each), each])).values()];
		for (const source of sources) if (source.kind === "folder" && filesOf(context.project.tree, source).length === 0) note(`${source.path} holds no file that steno follows; it skips what git ignores.`);
		if (isPiped(context)) note("Standard input is not recorded, and a refresh gives none. If the program reads it: steno run 'COMMAND < FILE'");
		return {
			...declaredJob({
				argv,
				cwd: context.cwd,
				inputs: sources,
				outputs,
				isTraced,
				ignore,
				env
			}),
			previous
		};
	};
	return outcomeOf(await runJob(context, getJob, how));
}

export { declaredJob, run, wordsOfRun };
