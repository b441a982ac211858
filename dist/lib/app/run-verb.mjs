import { FEATURES, outcomeOf, parseCommand } from "../start.mjs";
import { runCommand } from "../core.mjs";

// src/app/run-verb.ts
async function runVerb(context, words, raw) {
	const command = parseCommand(words);
	const each = command.modifiers.some(({ sigil, name }) => name === "each" && sigil !== "-") ? FEATURES.find((feature) => feature.each)?.each : void 0;
	return each ? (await each())(context, command, raw) : outcomeOf(await runCommand(context, command, { raw }));
}

export { runVerb };
