import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
const { fstatSync, readFileSync, statSync, writeSync } = require("node:fs");
const { resolve } = require("node:path");
import { COLOUR, PLAIN, StenoError, VERSION, bare, block, debugStack, decodeText, errorCode, errorText, exitCodeOf, explain, failure, ifPresent, inline, isBare, notUnderstood, once, quietly, recoverIfNeeded, selfCommand, splitArguments, toJsonValue, withContext } from "../start.mjs";
let loaded$isatty;
const isatty = (...args) => (loaded$isatty ??= require("node:tty")).isatty(...args);

// src/cli/arguments.ts
/** Known before anything else is, so that even an error in the arguments is given as JSON. */
function wantsJson(args) {
	const own = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
	const line = args.length === 1 ? args[0]?.replace(/"[^"]*"|'[^']*'|\s--\s.*/gs, "") : void 0;
	return own.includes("--json") || /(?:^|\s)--json(?:\s|$)/.test(line ?? "");
}
const SWITCHES = [
	"--json",
	"--no-input",
	"--help",
	"--version"
];
function readArguments(args) {
	const invocation = {
		folder: ".",
		noInput: false,
		version: false,
		commands: []
	};
	const switches = /* @__PURE__ */ new Set();
	const queue = [...args];
	const rest = [];
	const valueAfter = (option, fix) => {
		const value = queue.shift();
		if (value !== void 0) return value;
		throw notUnderstood("Incomplete option", `${option} requires a value.`, fix);
	};
	for (let arg = queue.shift(); arg !== void 0; arg = queue.shift()) {
		const isFirst = rest.length === 0;
		const isFolder = arg === "-C" && (isFirst || ifPresent(() => statSync(queue[0] ?? ""))?.isDirectory());
		if (arg === "--") rest.push(arg, ...queue.splice(0));
		else if (SWITCHES.includes(arg)) switches.add(arg);
		else if (isFolder) invocation.folder = valueAfter(arg, "Try: -C DIR");
		else if (isFirst && arg === "-f") invocation.workflow = valueAfter(arg, "Try: -f FILE, or -f - for standard input");
		else if (isFirst && arg === "-h") switches.add("--help");
		else if (isFirst && arg.startsWith("-")) throw notUnderstood("Unknown option", arg, `Options: -C DIR, -f FILE, ${SWITCHES.join(", ")}`);
		else rest.push(arg);
	}
	invocation.commands = splitArguments(rest).map((words) => {
		const end = words.findIndex((word) => isBare(word, "--"));
		return words.filter((word, index) => {
			const isSwitch = (end < 0 || index < end) && SWITCHES.some((name) => isBare(word, name));
			if (isSwitch) switches.add(word.text);
			return !isSwitch;
		});
	});
	const first = invocation.commands[0]?.[0];
	if (invocation.workflow !== void 0 && first) throw notUnderstood("Unexpected word", `-f runs a file, and has no use for "${first.text}".`, "Give a file or a command, not both.");
	if (switches.has("--help")) {
		invocation.commands = [[bare("steno:help"), ...first && !first.text.startsWith("?") ? [first] : []]];
		delete invocation.workflow;
	}
	return {
		...invocation,
		noInput: switches.has("--no-input"),
		version: switches.has("--version")
	};
}

// src/cli/streams.ts
function isTerminal(stream) {
	try {
		if (process.platform === "win32") return isatty(stream);
		const stats = fstatSync(stream);
		return stats.isCharacterDevice() && stats.rdev !== statSync("/dev/null").rdev && isatty(stream);
	} catch {
		return false;
	}
}
function styleOf(stream) {
	const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
	if (NO_COLOR) return PLAIN;
	return FORCE_COLOR && FORCE_COLOR !== "0" || TERM !== "dumb" && isTerminal(stream) ? COLOUR : PLAIN;
}
/** Writes at once, so that nothing is left to flush at exit. A reader that has gone away is no error. */
function write(stream, text) {
	if (process.platform === "win32" && isTerminal(stream)) {
		(stream === 1 ? process.stdout : process.stderr).write(text);
		return;
	}
	const bytes = Buffer.from(text);
	for (let at = 0; at < bytes.length;) try {
		at += writeSync(stream, bytes, at, bytes.length - at);
	} catch (error) {
		if (errorCode(error) === "EAGAIN") block(2);
		else if (stream === 2 || [
			"EPIPE",
			"EOF",
			"EBADF",
			"ECONNRESET",
			"EIO"
		].includes(errorCode(error) ?? "")) return;
		else throw error;
	}
}

// src/cli/tune.ts
/** So many steps are enough for the optimiser to take up the code that runs them. */
const MANY_STEPS = 50;
/**
* Node 20 optimises every function that a long refresh calls, on a core that the programs need, and that costs twice
* what it saves. This leaves it the loops that are really hot. Later versions have a cheaper compiler for the rest.
*/
function tuneFor({ done, total }) {
	if (done === 1 && total >= MANY_STEPS && /^20\./.test(process.versions.node) && !process.versions.bun && !("Deno" in globalThis)) importFile("node:v8").then((v8) => v8.setFlagsFromString("--interrupt-budget=2000000"));
}

// src/cli/progress.ts
/** Work that has gone on for this long is shown. */
const PATIENCE_MS = 1e3;
const REDRAW_MS = 250;
/** Where nothing can be redrawn, what is running is said no more often than this. */
const REPEAT_MS = 1e4;
const MOST_ROWS = 8;
/** A line that has not ended is cut here, so that a program cannot fill the memory. */
const LONGEST_LINE = 65536;
/** What a terminal would leave of a line, without its colours. A progress bar rewrites itself after each CR. */
const visible = (line) => (line.split("\r").findLast(Boolean) ?? "").replace(/\x1b\[[\d;?]*[A-Za-z]/g, "");
function duration(ms) {
	const [seconds, minutes] = [Math.floor(ms / 1e3), Math.floor(ms / 6e4)];
	if (minutes >= 60) return `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
	return minutes > 0 ? `${minutes}m ${seconds % 60}s` : `${seconds}s`;
}
/** Shows what is running. A step that prints nothing costs one entry in a map, since only a timer draws. */
function progress(screen) {
	const running = /* @__PURE__ */ new Map();
	let counted = "";
	let timer;
	let began = 0;
	let saidAt = 0;
	let lastHeard;
	/** `rows` are for a terminal, and `line` for a log. */
	function show(rows, line) {
		const [now, size] = [Date.now(), screen.size()];
		if (size) screen.draw(rows(Math.min(MOST_ROWS, size.rows - 3)).map((row) => inline(row).slice(0, size.columns - 1)));
		else if (now - saidAt >= REPEAT_MS) {
			saidAt = now;
			screen.say(inline(line).slice(0, 200));
		}
	}
	function showRunning() {
		const [now, steps] = [Date.now(), [...running.values()]];
		if (steps.length === 0 || now - began < PATIENCE_MS) return;
		const timed = ({ id, name, since }) => `${id}: ${name} (${duration(now - since)})`;
		const row = (step) => `  ${timed(step)}  ${visible(step.unended) || (step.isAlone ? "" : step.latest)}`;
		show((most) => [
			`${counted}Running`,
			...steps.slice(0, most).map(row),
			...steps.length > most ? [`  and ${steps.length - most} more`] : []
		], `${counted}Running ${steps.map(timed).join(", ")}`);
	}
	function print(step, text) {
		const parts = (step.unended + text).split("\n");
		step.unended = (parts.at(-1)?.length ?? 0) > LONGEST_LINE ? "" : parts.pop() ?? "";
		const lines = parts.map(visible);
		step.latest = lines.findLast((line) => line.trim()) ?? step.latest;
		const isLog = !screen.size();
		if (!isLog && !step.isAlone) return;
		const name = inline(step.name);
		if (lastHeard !== step && !isLog) screen.say(`${name}:`);
		lastHeard = step;
		if (lines.length > 0) screen.say(lines.map((line) => `${isLog ? `${name} |` : " "} ${line}`).join("\n"));
	}
	return {
		tell(event) {
			if (event.type === "progress") return show(() => [event.text], event.text);
			const key = event.key ?? event.id;
			const step = running.get(key);
			if (event.type === "started") {
				const isAlone = running.size === 0;
				if (running.size === 1) for (const other of running.values()) other.isAlone = false;
				const { id, name = event.raw } = event;
				running.set(key, {
					id,
					name,
					since: Date.now(),
					isAlone,
					latest: "",
					unended: ""
				});
				began ||= Date.now();
				timer ??= setInterval(showRunning, REDRAW_MS).unref();
			} else if (event.type === "finished") {
				if (step?.unended) print(step, "\n");
				running.delete(key);
				counted = `[${event.done}/${event.total}] `;
				tuneFor(event);
			} else if (step) print(step, event.text);
		},
		end() {
			clearInterval(timer);
			[timer, began, counted] = [
				void 0,
				0,
				""
			];
			running.clear();
		}
	};
}

// src/cli/terminal.ts
/** Text from files and records may hold escape sequences. Only colours get through. */
function harmless(text) {
	return text.replace(/\x1b(?!\[\d{1,2}m)|\r(?!\n)|[\x00-\x08\x0b\x0c\x0e-\x1a\x1c-\x1f\x7f-\x9f]/g, inline);
}
/** With `json`, standard output is kept for the one value at the end. */
function terminal(json = false) {
	const isRedrawn = once(() => process.env.TERM !== "dumb" && isTerminal(2));
	let drawn = 0;
	let watched = false;
	const erased = () => drawn > 0 ? `\r${"\x1B[K\x1B[A".repeat(drawn - 1)}\x1b[K` : "";
	function say(stream, text) {
		if (drawn > 0) write(2, erased());
		drawn = 0;
		if (text) write(stream, `${harmless(text)}\n`);
	}
	const running = progress({
		size: () => isRedrawn() ? {
			columns: process.stderr.columns || 80,
			rows: process.stderr.rows || 24
		} : void 0,
		say: (text) => say(2, text),
		draw(lines) {
			write(2, `${erased()}\x1b[?7l${lines.join("\n")}\x1b[?7h`);
			drawn = lines.length;
		}
	});
	function complain(error) {
		say(2, errorText(error, styleOf(2), !watched));
		say(2, debugStack(error));
	}
	return {
		emit(event) {
			if (event.type === "note") say(2, styleOf(2).dim(event.text));
			else if (event.type === "report") say(json ? 2 : 1, event.text);
			else if (event.type === "warning") complain(event.error);
			else if (event.type === "output") {
				say(2, "");
				write(2, event.text);
				watched = true;
			} else {
				if (event.type === "started") watched = false;
				running.tell(event);
			}
		},
		show: (outcome) => say(1, outcome.text(styleOf(1)).trimEnd()),
		complain,
		settle() {
			running.end();
			say(2, "");
		}
	};
}

// src/cli/cli.ts
async function readInput() {
	return decodeText(Buffer.concat(await process.stdin.toArray()), "standard input");
}
async function readWorkflow(folder, workflow) {
	if (workflow === "-") return readInput();
	const bytes = ifPresent(() => readFileSync(resolve(folder, workflow)));
	if (!bytes) throw new StenoError("File not found", workflow, "Check the path and try again.");
	return decodeText(bytes, workflow);
}
function interrupts() {
	const controller = new AbortController();
	const pending = [
		"SIGINT",
		"SIGTERM",
		"SIGHUP"
	];
	return {
		signal: controller.signal,
		catchInterrupts() {
			for (const name of pending.splice(0)) quietly(() => process.on(name, () => controller.abort()));
		}
	};
}
/** A program that reads a terminal where nobody sees its question would seem to hang. */
function streamsFor(isUnwatched) {
	const terminal = !isUnwatched && isTerminal(0) && isTerminal(2);
	return {
		input: terminal || !isTerminal(0),
		terminal
	};
}
async function perform({ folder, noInput, workflow, commands }, screen, chain) {
	const text = workflow === void 0 ? void 0 : await readWorkflow(folder, workflow);
	const surroundings = {
		folder,
		...interrupts(),
		emit: screen.emit,
		self: selfCommand
	};
	if (workflow !== "-" && !isTerminal(0)) {
		surroundings.stdin = readInput;
		surroundings.serve = async (context) => (await importFile("../mcp/server.mjs")).serve(context);
	} else if (workflow !== "-" && !noInput) surroundings.ask = async (question) => (await importFile("./question.mjs")).askOnce(question);
	if (workflow === void 0) surroundings.streams = streamsFor(noInput || !chain.onOutcome);
	return withContext(surroundings, async (context) => {
		await recoverIfNeeded(context);
		if (text === void 0) return context.execute(commands.length > 0 ? commands : [[bare("steno:help")]], chain);
		const { runWorkflow } = await importFile("../app/workflow.mjs");
		return runWorkflow(context, text, workflow === "-" ? "standard input" : workflow ?? "", chain);
	});
}
/** Runs steno as a command, and returns its exit code. */
async function cli(args) {
	const json = wantsJson(args);
	const screen = terminal(json);
	const chain = json ? {} : { onOutcome: screen.show };
	let outcome;
	try {
		const invocation = readArguments(args);
		const isAlone = invocation.commands.length === 0 && invocation.workflow === void 0;
		if (invocation.version) {
			outcome = {
				data: { version: VERSION },
				text: () => VERSION
			};
			chain.onOutcome?.(outcome);
		} else if (isAlone && !json && !invocation.noInput && isTerminal(0) && isTerminal(1)) return await (await importFile("./prompt.mjs")).prompt(invocation.folder);
		else outcome = await perform(invocation, screen, chain);
	} catch (error) {
		outcome = failure(error);
	}
	screen.settle();
	try {
		if (json) write(1, `${JSON.stringify(toJsonValue(outcome))}\n`);
	} catch (error) {
		outcome = {
			...outcome,
			error: explain(error)
		};
	}
	if (outcome.error) screen.complain(outcome.error);
	return exitCodeOf(outcome);
}

// src/cli/main.ts
cli(process.argv.slice(2)).then((code) => process.exit(code));

export { styleOf, terminal, write };
