import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
const { posix } = require("node:path");
import { COMMON, StenoError, checkValues, filesIn, filesOf, fillRule, inline, isCommon, isGlob, isSecretName, label, notUnderstood, outcomeOf, outputNames, parseCommand, plural, printCommand, printRule, privateFolder, programOfRule, redirectsOf, ruleFile, slotsIn, some, sourceOf, withSlashes, writeAtomic } from "../../start.mjs";
import { chooseExecutor, isForeignFile, logNode, templateOf, transact } from "../../core.mjs";
import { globNamed, resolveAll } from "../../shorthand/references.mjs";
import { ignoredBy, inputsNamed, variablesOf } from "./named-files.mjs";
import { refreshProject } from "./refresh.mjs";

// src/features/staleness/each.ts
const hasSlot = (text) => slotsIn(text).length > 0;
const unitOf = ({ columns }) => columns ? "row" : "file";
/** A project path as seen from where the user stands, with no slot in it. */
const fromHere = ({ cwd }, path) => posix.relative(`/${cwd}`, `/${path}`).replaceAll("{}", "{{}}") || ".";
async function matchesOf(context, typed) {
	if (!isGlob(typed)) throw notUnderstood("Not a glob", `${typed} has no wildcard, and a rule needs one.`, "Quote it, so that the shell leaves it alone: --each 'raw/*.txt'");
	const glob = globNamed(context, typed);
	const matches = filesOf(context.project.tree, glob);
	if (matches.length > 0) return {
		each: glob.path,
		matches
	};
	throw new StenoError("File not found", typed, "No file matches. A glob skips hidden files and what git ignores beneath its folder.");
}
/** The table of `--each-row`, and those of its columns that these templates name. */
async function tableOf(context, typed, templates) {
	const { tree } = context.project;
	const [table, ...more] = (await inputsNamed(context, [typed])).sources;
	const content = table?.kind === "file" && !table.part && more.length === 0 && await tree.read(table.path);
	if (!content) throw notUnderstood("Not a table", `${typed} is not one whole file.`, "For many files: steno run --each 'raw/*.txt'");
	const { path } = table;
	if (tree.ignored(path) && isSecretName(path)) throw new StenoError("Secret table", `${path} is named like a secret.`, "Its cells would be committed in the records. Rename it if they may be.");
	const { columnsNamed, openTable } = await importFile("./rows.mjs");
	const sheet = await openTable(path, content);
	if (sheet.rows === 0) throw new StenoError("Empty table", `${path} has no rows.`, "Add one under its column names.");
	const columns = columnsNamed(sheet, templates);
	const notes = sheet.reading.notes.map((note) => `${path}: ${note.replace(/(?<=\.) [^.]*\.\w+:.*/, "")}`);
	if (tree.ignored(path)) notes.push(`git ignores ${path}, but the cells that the command uses go into its records.`);
	for (const text of notes) context.emit({
		type: "note",
		text: inline(text)
	});
	return {
		each: path,
		columns
	};
}
async function logRule(context, rule, how, steps, replaced) {
	const { root } = context;
	const hashes = Object.fromEntries(steps.flatMap((step) => step.outputs.flatMap(filesIn)));
	const backup = `.steno/backups/${rule.id}/${rule.file}`;
	if (replaced !== void 0) {
		privateFolder(root, "backups");
		writeAtomic(root, backup, replaced);
	}
	return logNode(context, how, {
		id: rule.id,
		inputs: [rule.each],
		outputs: steps.flatMap((step) => step.outputs.map(label)),
		summary: `A rule for ${plural(steps.length, unitOf(rule))}`,
		method: {
			kind: rule.kind,
			command: rule.command,
			each: rule.each
		},
		step: rule.file,
		hashes,
		...replaced !== void 0 && { backups: { [rule.file]: backup } }
	});
}
/** Records a rule and makes its steps. If none of them can be made, the rule is not kept. */
async function record(context, draft, how, scope) {
	const { project } = context;
	const file = ruleFile(draft);
	const { rules } = await project.records();
	const old = rules.find((each) => each.file === file);
	const isSame = old?.command === draft.command && old.each === draft.each && `${old.columns}` === `${draft.columns}`;
	const rule = isSame ? old : {
		id: await project.nextId(),
		...draft,
		file
	};
	const isOwn = (step) => step.rule?.file === file;
	const others = rules.filter((each) => each !== old);
	const { graph } = await project.evidenceOf(project.tree, {
		steps: (await project.steps()).filter((step) => !isOwn(step) || isSame),
		rules: [...others, rule],
		faults: []
	});
	const planned = graph.steps.filter((step) => isOwn(step) && step.standing.is !== "unmatched");
	if (how.dry) {
		const [inputs, outputs] = [planned.map((step) => step.rule?.match ?? ""), planned.flatMap(outputNames)];
		const result = {
			runs: `${draft.command}, for ${plural(planned.length, unitOf(draft))}`,
			by: draft.kind
		};
		return outcomeOf({
			id: null,
			raw: how.raw,
			status: "dry",
			inputs,
			outputs,
			summary: "Dry run: nothing was changed.",
			result
		});
	}
	const foreign = draft.kind === "run" || how.force || old ? void 0 : planned.flatMap(({ outputs }) => outputs).find(({ path }) => isForeignFile(project, path));
	if (foreign) throw new StenoError("File exists", foreign.path, "steno did not make it. Add ! to overwrite it, or name other outputs with .out:");
	const put = (kept) => transact(context, { subject: file }, (transaction) => kept ? transaction.write(file, printRule(kept)) : transaction.remove(file));
	await put(rule);
	const outcome = await refreshProject({
		...context,
		cwd: "."
	}, {
		...scope,
		rule: file,
		force: how.force ?? false
	});
	const made = (await project.steps()).filter((step) => isOwn(step) && step.standing.is === "ran");
	if (made.length === 0 && outcome.error) {
		await put(old);
		return outcome;
	}
	const id = isSame ? rule.id : await logRule(context, rule, how, made, old && printRule(old));
	const outputs = made.flatMap((step) => step.outputs.map(label)).sort();
	const text = `Made ${plural(made.length, "step")}, one for each ${rule.columns ? "row " : ""}of ${inline(rule.each)}`;
	return {
		...outcome,
		data: {
			...outcome.data,
			rule: {
				id,
				raw: rule.raw,
				each: rule.each,
				steps: made.length
			}
		},
		text: (style) => `${text}${style.dim(` (${id})`)}\n\u2192 ${style.bold(some(outputs))}`
	};
}
/** `run --each` and `run --each-row`. */
async function eachProgram(call, context, words, how) {
	const { argv, input, output } = words;
	const table = call.value("each-row");
	const isRow = table !== void 0;
	if (isRow && call.has("each")) throw notUnderstood("Conflicting options", "a rule is over files or over rows.", "Give --each or --each-row.");
	const { each, columns } = isRow ? await tableOf(context, table, [
		...argv,
		...input,
		...output
	]) : await matchesOf(context, call.value("each") ?? "");
	const isFilled = (text) => slotsIn(text, isRow).some((name) => !columns || name === "" || columns.includes(name));
	if (![...argv, ...output].some(isFilled)) throw notUnderstood("Missing slot", `the command is the same for every ${isRow ? "row" : "file"}.`, isRow ? "Name a column in braces: steno run --each-row samples.csv 'sort {reads} > sorted/{id}.txt'" : "Put {} where the file goes: steno run --each 'raw/*.txt' 'sort {} > sorted/{stem}.txt'");
	const template = (given) => {
		const typed = withSlashes(given);
		const kind = /\*(?!\})/.test(typed) ? "glob" : typed.endsWith("/") ? "folder" : "file";
		const [path = "", part] = typed.replace(/^@(?=.)|(?<=.)\/$/g, "").split(/#(.+)/s);
		return sourceOf({
			path,
			kind,
			part
		});
	};
	const inputs = [...(await inputsNamed(context, input.filter((typed) => !isFilled(typed)))).sources.map((source) => ({
		...source,
		path: fromHere(context, source.path)
	})), ...input.filter(isFilled).map(template)];
	const outputs = output.map(template);
	const isTraced = !call.has("no-trace");
	const ignore = ignoredBy(call, context);
	const env = variablesOf(call);
	const command = programOfRule({
		each,
		columns,
		declared: {
			inputs,
			outputs
		},
		argv,
		ignore,
		env,
		...!isTraced && { trace: false }
	});
	const draft = {
		raw: how.raw,
		each,
		columns,
		kind: "run",
		command,
		argv,
		declared: {
			inputs,
			outputs
		},
		makes: outputs.length > 0 ? [] : redirectsOf(argv, isRow).filter(isFilled)
	};
	Object.assign(draft, ignore && { ignore }, env && { env }, context.cwd !== "." && { cwd: context.cwd }, !isTraced && { trace: false });
	const jobs = call.count("jobs");
	return record(context, draft, how, {
		launcher: how.launcher,
		...jobs !== void 0 && { jobs }
	});
}
/** A verb with `.each`. */
async function eachVerb(context, typed, raw) {
	checkValues(typed.modifiers.filter(isCommon), COMMON);
	const at = typed.refs.findIndex((ref) => isGlob(ref) && !hasSlot(ref));
	if (at < 0 || typed.mode || typed.precision.includes("?")) throw notUnderstood("Not a rule", ".each needs a reference with a wildcard, and takes no mode and no ?.", "Quote it, so that the shell leaves it alone: steno 'ch:@tables/*.csv +normalize .each'");
	const { each, matches: [match = ""] } = await matchesOf(context, typed.refs[at]?.slice(1) ?? "");
	const refs = [];
	for (const [index, ref] of typed.refs.entries()) if (index === at || hasSlot(ref)) refs.push(index === at ? "@{}" : ref);
	else refs.push(...(await resolveAll(context, [ref])).sources.map((source) => `@${label({
		...source,
		path: fromHere(context, source.path)
	})}`));
	const modifiers = typed.modifiers.filter(({ sigil, name }) => sigil === "-" || name !== "each" && name !== "dry");
	const draft = {
		raw,
		each,
		kind: "builtin",
		command: printCommand({
			...typed,
			refs,
			modifiers,
			precision: typed.precision.filter((mark) => mark !== "!")
		}),
		declared: {
			inputs: [],
			outputs: []
		},
		makes: [],
		...context.cwd !== "." && { cwd: context.cwd }
	};
	const { plan, method } = await chooseExecutor(context, parseCommand(fillRule({
		...draft,
		id: "",
		file: ""
	}, { match }).command));
	if (plan.effect !== "derive" || method.kind === "agent") throw notUnderstood("Not a rule", `${typed.verb}: makes no file from each here, or takes an agent.`, "Leave out .each.");
	const out = modifiers.find(({ name }) => name === "out")?.value;
	const makes = plan.outputs.map(({ path }) => templateOf({
		...draft,
		argv: out ? [out] : []
	}, { match }, path) ?? fromHere(context, path));
	const how = {
		raw,
		force: typed.precision.includes("!"),
		dry: modifiers.length < typed.modifiers.length - 1
	};
	return record(context, {
		...draft,
		kind: method.kind,
		makes
	}, how, {});
}

export { eachProgram, eachVerb };
