import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { join } = require("node:path");
let loaded$z;
const z = new Proxy({}, { get: (_, name) => (loaded$z ??= require("../../vendor/zod/mini.cjs"))[name] });
import { Server } from "../../vendor/@modelcontextprotocol/sdk/server/index.mjs";
import { StdioServerTransport } from "../../vendor/@modelcontextprotocol/sdk/server/stdio.mjs";
import { CallToolRequestSchema, ErrorCode, ListToolsRequestSchema, McpError } from "../../vendor/@modelcontextprotocol/sdk/types.mjs";
import { PLAIN, StenoError, VERSION, bare, errorText, failure, literal, notUnderstood, own, parseShaped, pause, recoverIfNeeded, shorthandHint, splitLine, withContext } from "../start.mjs";
import { redact } from "../text/redact.mjs";

// src/mcp/tools.ts
const tool = (description, shape, order, readOnly = true) => ({
	description,
	input: z.strictObject(shape),
	order,
	readOnly
});
/** A command whose words are taken as they are, whatever they start with. */
function command(name, options, ...words) {
	const flags = Object.entries(options).filter(([, value]) => value !== void 0 && value !== false).map(([option, value]) => bare(value === true ? `--${option}` : `--${option}=${value}`));
	return [[
		bare(`steno:${name}`),
		...flags,
		bare("--"),
		...words.flatMap((word) => word ? literal(word) : [])
	]];
}
function lineOf(line) {
	const commands = splitLine(line).map((words) => words[0]?.text === "steno" ? words.slice(1) : words).filter((words) => words.length > 0);
	if (commands.length === 0) throw notUnderstood("Missing command", "there is nothing to run.", "Try: help");
	return { commands };
}
const text = z.optional(z.string());
const count = z.optional(z.number());
const VIEWS = [
	"outline",
	"full",
	"edit",
	"map",
	"callers",
	"deps",
	"diff"
];
/** Every word here is sent with each of the agent's requests, so there are few. */
const TOOLS = {
	run: tool("Run a steno command line as typed, and record it: dx:@a.csv, viz:pca ^, ch:@app.ts +auth, refresh, undo!, help. If it returns a brief, do that work yourself, then run: done SUMMARY", { command: z.string() }, (input) => lineOf(input.command), false),
	read: tool("Read code by structure. query: a path (large files come as outlines), symbol, text, /regex/ or glob. section: 45-89, a symbol or a heading. budget: tokens.", {
		query: text,
		scope: text,
		section: text,
		budget: count,
		view: z.optional(z.enum(VIEWS))
	}, ({ query, view, ...options }) => ({ commands: command("read", {
		...options,
		...view && { [view]: true }
	}, query) })),
	edit: tool("Replace lines from start to end, by the anchors (42:a3f1) that read gives with view=edit. Refused if they have changed.", {
		path: z.string(),
		edits: z.array(z.object({
			start: z.string(),
			end: text,
			content: z.string()
		}))
	}, ({ path, edits }) => ({
		commands: command("edit", {}, path, "-"),
		stdin: JSON.stringify(edits)
	}), false),
	stale: tool("List generated files and linked docs that are out of date, and why.", { path: text }, ({ path }) => ({ commands: command("stale", {}, path) })),
	why: tool("Say what made a file, from what, and what depends on it.", { path: z.string() }, ({ path }) => ({ commands: command("why", {}, path) })),
	history: tool("List past steno commands, newest first.", { limit: count }, ({ limit = 20 }) => ({ commands: command("history", { limit }) }))
};

// src/mcp/server.ts
function orderOf(name, tool, input, env) {
	if (!tool.readOnly && env.STENO_DRIVEN === "read") throw new StenoError("Only reading", `${name} may change files.`, "Use read, stale, why and history.");
	const refuse = (why) => notUnderstood("Invalid arguments", `${why}.`, `${name} takes: ${Object.keys(tool.input.shape).join(", ")}`);
	return tool.order(parseShaped(JSON.stringify(input ?? {}), tool.input, refuse));
}
async function call(served, name, input, signal) {
	const tool = own(TOOLS, name);
	if (!tool) throw new McpError(ErrorCode.InvalidParams, `Unknown tool: ${name}. Tools: ${Object.keys(TOOLS).join(", ")}`);
	const notes = [];
	let printed = "";
	function emit(event) {
		if (event.type === "output") printed = (printed + event.text).slice(-16e3);
		else if (event.type === "warning") notes.push(errorText(event.error, PLAIN));
		else if (event.type === "note" || event.type === "report") notes.push(event.text);
	}
	const run = async () => {
		const { commands, stdin } = orderOf(name, tool, input, served.env);
		const env = {
			...served.env,
			STENO_INSIDE_AGENT: served.env.STENO_INSIDE_AGENT ?? "1"
		};
		const surroundings = {
			folder: join(served.root, served.cwd),
			env,
			signal,
			emit,
			hint: shorthandHint
		};
		return withContext({
			...surroundings,
			...stdin && { stdin: async () => stdin }
		}, async (context) => {
			await recoverIfNeeded(context);
			return context.execute(commands);
		});
	};
	const outcome = await run().catch(failure);
	const error = outcome.error && redact(errorText(outcome.error, PLAIN, printed === ""));
	return {
		content: [{
			type: "text",
			text: [
				redact(printed).trimEnd(),
				outcome.text(PLAIN).trimEnd(),
				...notes,
				error
			].filter(Boolean).join("\n") || "Done."
		}],
		...error && { isError: true }
	};
}
/** Serves until the client goes away or steno is stopped, and lets what is running take its changes back. */
async function serve(context) {
	const server = new Server({
		name: "steno",
		version: VERSION
	}, { capabilities: { tools: {} } });
	const running = /* @__PURE__ */ new Set();
	server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: Object.entries(TOOLS).map(([name, { description, input, readOnly }]) => {
		const { $schema: _draft, ...schema } = z.toJSONSchema(input);
		return {
			name,
			description,
			inputSchema: schema,
			...readOnly && { annotations: { readOnlyHint: true } }
		};
	}) }));
	context.catchInterrupts?.();
	server.setRequestHandler(CallToolRequestSchema, ({ params }, { signal }) => {
		const answer = call(context, params.name, params.arguments, AbortSignal.any([signal, context.signal]));
		running.add(answer);
		return answer.finally(() => running.delete(answer));
	});
	await server.connect(new StdioServerTransport());
	await new Promise((resolve) => {
		process.stdin.on("end", resolve).on("close", resolve);
		process.stdout.on("error", resolve);
		context.signal.addEventListener("abort", resolve);
	});
	await Promise.race([Promise.allSettled(running), pause(1e3)]);
	await new Promise((resolve) => setTimeout(() => process.stdout.write("", resolve)));
	await server.close();
	await Promise.allSettled(running);
}

export { serve };
