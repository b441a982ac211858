import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { COMMON, MODES, VERBS, columns, didYouMean, findCommand, indent, notUnderstood, spell, titleOf, usageOf } from "../start.mjs";
import { paragraphs } from "../text/lines.mjs";

// src/app/help-text.ts
const GLOBAL_OPTIONS = [
	["--json", "Prints exactly one JSON value"],
	["-C DIR", "Runs as if started in DIR"],
	["-f FILE", "Runs a workflow, one command a line; - reads standard input"],
	["--no-input", "Never asks a question; implied with no terminal"],
	["--help", "Shows help, also for one verb or command"],
	["--version", "Prints the version"]
];
function overview(commands, executors, style) {
	const forms = (verb) => [...new Set(executors.flatMap((each) => each.verb === verb && each.form || []))].join(" ");
	const verbs = Object.entries(VERBS).map(([verb, [meaning = ""]]) => [
		`${verb}:`,
		meaning,
		forms(verb)
	]);
	const rows = (group) => indent(columns(commands.filter((spec) => spec.group === group).map(({ name, verb, about }) => [verb ? `${name}:NAME` : `steno:${name}`, about])));
	const groups = [...new Set(commands.map(({ group }) => group))];
	return [
		"steno runs short commands, remembers what made each file, and remakes only what went stale.",
		["Usage: steno [mode][verb]:[target] [@refs] [+add] [-exclude] [.flag[:value]] [precision]", "       steno COMMAND \u2026    The steno: prefix may be left out. steno alone opens a prompt."].join("\n"),
		[
			`VERBS: ${Object.keys(VERBS).join(" ")}`,
			"REFS:  @file.csv  ^  @bookmark  @branch:^  @folder/  @*.csv  @n_003  @file.ts#symbol",
			"MODS:  +add  -exclude  .flag  .flag:value  .dry  .out:PATH",
			"PREC:  ~flexible  !exact  ?clarify  ~deep",
			`MODES: ${MODES.map((mode) => `?${mode}`).join(" ")}`
		].join("\n"),
		`${style.bold("BUILT IN:")}\n${indent(columns(verbs))}`,
		...groups.map((group) => `${style.bold(`${group.toUpperCase()}:`)}\n${rows(group)}`),
		`${style.bold("OPTIONS:")}\n${indent(columns(GLOBAL_OPTIONS))}`,
		"More: steno help viz, steno help viz:pca, steno help refresh"
	].join("\n\n");
}
function modifierUsage(name, spec) {
	const value = typeof spec.value === "object" ? spec.value.join("|") : spec.value;
	return spell(name, spec) + (value === void 0 ? "" : spec.optional ? `[:${value}]` : `:${value}`);
}
function executorRows({ modifiers = {}, exclusions = {}, words }) {
	return [
		...Object.entries(modifiers).map(([name, spec]) => [modifierUsage(name, spec), spec.about]),
		...Object.entries(exclusions).map(([name, about]) => [`-${name === "*" ? "NAME" : name}`, about]),
		...words ? [["WORD\u2026", words]] : []
	];
}
function executorHelp(executors, style) {
	const title = (executor) => titleOf(executor) + (executor.target ?? "");
	if (executors.length > 4) {
		const rows = executors.map((executor) => [title(executor), executor.about]);
		return `${columns(rows)}\n\nMore: steno help ${titleOf(executors.find(({ form }) => form) ?? executors[0])}`;
	}
	const blocks = executors.map((executor) => [
		`${style.bold(title(executor))}  ${executor.about}`,
		indent(columns(executorRows(executor))),
		`  Example: ${executor.example}`
	].filter(Boolean).join("\n"));
	const common = Object.entries(COMMON).map(([name, spec]) => [modifierUsage(name, spec), spec.about]);
	return [...blocks, `With every verb:\n${indent(columns(common))}`].join("\n\n");
}
function commandRows({ modifiers = {}, force }) {
	return [...Object.entries(modifiers), ...force ? [["!", force]] : []];
}
/** yargs lays out the options. It takes as long to load as Node takes to start, so only help pays for it. */
async function commandHelp(spec) {
	const { default: yargs } = await importFile("../../vendor/yargs.mjs");
	const parser = yargs([]).help(false).version(false).detectLocale(false).wrap(null).usage(`${usageOf(spec)}\n\n${spec.about}`);
	for (const [name, { about, value, short }] of Object.entries(spec.options ?? {})) parser.option(name, {
		describe: value === void 0 ? about : `${value}: ${about}`,
		...short && { alias: short }
	});
	const modifiers = indent(columns(commandRows(spec)));
	const help = (await parser.getHelp()).trimEnd();
	return paragraphs(help, modifiers && `Modifiers:\n${modifiers}`, spec.example && `Example: ${spec.example}`);
}

// src/app/help.ts
async function run(call, context) {
	const { executors } = context;
	const topic = call.args[0]?.replace(/^steno:|!$/g, "");
	if (topic === void 0) {
		const commands = context.commands.map(({ name, usage, about }) => ({
			name,
			usage,
			about
		}));
		return {
			data: {
				verbs: Object.keys(VERBS),
				commands
			},
			text: (style) => overview(context.commands, executors, style)
		};
	}
	const [verb = "", form] = topic.split(":");
	const spec = findCommand(context, verb);
	if (spec) {
		const text = await commandHelp(spec);
		return {
			data: { command: spec },
			text: () => text
		};
	}
	const ofVerb = executors.filter((each) => each.verb === verb);
	const ofForm = ofVerb.filter((each) => each.form === form);
	const found = form && ofForm.length > 0 ? ofForm : ofVerb;
	if (found.length > 0) return {
		data: { executors: found },
		text: (style) => executorHelp(found, style)
	};
	const topics = [...Object.keys(VERBS), ...context.commands.map(({ name }) => name)];
	throw notUnderstood("Unknown topic", topic, `${didYouMean(verb, topics)}steno help lists the verbs and commands.`);
}

export { run };
