import { notUnderstood } from "../../start.mjs";

// src/features/agents/mcp.ts
async function run(_call, context) {
	if (!context.serve) throw notUnderstood("No client", "steno mcp speaks to a program over standard input and output.", "To have an agent start it: steno setup claude, or steno setup codex");
	await context.serve(context);
	return {
		data: {},
		text: () => ""
	};
}

export { run };
