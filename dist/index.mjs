import { PLAIN, StenoError, VERSION, debugStack, exitCodeOf, failure, literal, parseCommand, printCommand, recoverIfNeeded, splitArguments, toJsonValue, withContext } from "./lib/start.mjs";

// src/index.ts
async function call(commands, { cwd = ".", env, signal, onEvent }) {
	const surroundings = {
		folder: cwd,
		...env && { env },
		...signal && { signal },
		...onEvent && { emit: onEvent }
	};
	const outcome = await withContext(surroundings, async (context) => {
		await recoverIfNeeded(context);
		return context.execute(commands());
	}).catch(failure);
	const stack = outcome.error && debugStack(outcome.error);
	if (stack) onEvent?.({
		type: "note",
		text: stack
	});
	return {
		exitCode: exitCodeOf(outcome),
		json: JSON.parse(JSON.stringify(toJsonValue(outcome))),
		get text() {
			return outcome.text(PLAIN);
		}
	};
}
/** Runs a command line, or a command given as its words. A failure is reported in the result, and never thrown. */
function steno(command, options = {}) {
	return call(() => splitArguments([command].flat()), options);
}
async function orThrow(words, paths, options) {
	const { json, exitCode } = await call(() => splitArguments([...words, "--"]).map((line) => [...line, ...paths.map(literal)]), options);
	if (!json.error) return json;
	const { type, message, fix, output } = json.error;
	throw new StenoError(type, message, fix, {
		exit: exitCode === 2 ? 2 : 1,
		...output && { output }
	});
}
/** The state of every step, or of those behind `paths`. It runs nothing. Throws `StenoError`. */
async function stale(options = {}) {
	return (await orThrow(["steno:stale", ...options.base === void 0 ? [] : [`--base=${options.base}`]], options.paths ?? [], options)).steps;
}
/** Remakes what is stale, and returns the nodes that ran. Throws `StenoError` if any failed. */
async function refresh(options = {}) {
	const jobs = options.jobs === void 0 ? [] : [`--jobs=${options.jobs}`];
	return (await orThrow([options.force ? "steno:refresh!" : "steno:refresh", ...jobs], options.paths ?? [], options)).nodes ?? [];
}

export { StenoError, VERSION, parseCommand, printCommand, refresh, stale, steno };
