import { notUnderstood } from "../../../start.mjs";
import { LEVELS } from "../read/options.mjs";
import { MIN_BUDGET } from "../read/page.mjs";
import { read } from "../read/read.mjs";

// src/features/reading/commands/read.ts
const BARE_EXPAND = 2;
async function run(call, context) {
	const typed = call.value("level");
	const level = LEVELS.find((name) => name === typed?.toUpperCase() || name === `L${typed}`);
	if (typed !== void 0 && !level) throw notUnderstood("Invalid value", `--level ${typed}`, `--level takes: ${LEVELS.join(", ")}`);
	const { data, text } = await read(context, {
		query: call.args[0],
		scope: call.value("scope"),
		glob: call.value("glob"),
		section: call.value("section"),
		budget: call.count("budget", MIN_BUDGET),
		limit: call.count("limit"),
		expand: call.has("expand") ? call.count("expand", 0) ?? BARE_EXPAND : void 0,
		level,
		full: call.has("full"),
		outline: call.has("outline"),
		edit: call.has("edit"),
		map: call.has("map"),
		callers: call.has("callers"),
		deps: call.has("deps"),
		diff: call.has("diff")
	});
	return {
		data,
		text: () => text
	};
}

export { run };
