import { outcomeOf } from "../../../start.mjs";
import { runCommand } from "../../../core.mjs";

// src/features/reading/commands/make-index.ts
async function run(call, context) {
	const out = call.value(".out");
	const command = {
		verb: "doc",
		target: "index",
		refs: (call.args.length > 0 ? call.args : ["."]).map((path) => `@${path.replace(/^@/, "")}`),
		modifiers: out === void 0 ? [] : [{
			sigil: ".",
			name: "out",
			value: out
		}],
		words: [],
		precision: []
	};
	return outcomeOf(await runCommand(context, command, {
		raw: call.raw,
		force: call.force,
		dry: call.has(".dry")
	}));
}

export { run };
