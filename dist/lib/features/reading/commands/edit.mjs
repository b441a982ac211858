import { notUnderstood, outcomeOf } from "../../../start.mjs";
import { edit, parseEdits } from "../verbs/edit.mjs";

// src/features/reading/commands/edit.ts
const EXAMPLE = "Try: steno edit app.ts 4:a3f1 --with \"new text\". steno read app.ts --edit shows the anchors.";
async function run(call, context) {
	const [path, start, end] = call.args;
	const content = call.value("with");
	if (path === void 0 || start === void 0 || content === void 0 && !(start === "-" && end === void 0 && content === void 0 && context.stdin)) throw notUnderstood("Incomplete edit", "edit requires a file, an anchor and --with, or a file and -.", EXAMPLE);
	const edits = content === void 0 ? parseEdits(await context.stdin?.() ?? "") : [{
		start,
		end,
		content
	}];
	return outcomeOf(await edit(context, path.replace(/^@/, ""), edits, {
		raw: call.raw,
		dry: call.has(".dry")
	}));
}

export { run };
