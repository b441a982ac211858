import { ECOSYSTEMS } from "../../start.mjs";
import { apply, cannotMerge, json, setHooks, sharing, skill, stenoCommand } from "./agent-files.mjs";

// src/features/setup/codex.ts
const CONFIG = ".codex/config.toml";
const HOOKS = ".codex/hooks.json";
/** Our table, with the gap before it, up to its last key. Anything that Codex or the user adds later follows that. */
const OURS = /(?:\r?\n)?# Added by steno setup\.\r?\n\[mcp_servers\.steno\]\r?\n(?:(?:command|args|env_vars) = .*\r?\n?)*/;
/** Codex gives a server only the variables that are named, beside a few such as PATH and HOME. */
const PASSED = [
	...[
		"DRIVEN",
		"DATA_DIRS",
		"STORE",
		"TRACE",
		"LAUNCHER",
		"LATENCY",
		"CACHE_MB",
		"BACKUP_MB"
	].map((name) => `STENO_${name}`),
	"XDG_CONFIG_HOME",
	...ECOSYSTEMS.flatMap(({ variables = [] }) => variables)
];
/** Those too that the steps are known to depend on. */
async function variablesOf({ project }) {
	const { steps } = await project.records();
	const used = project.machine.names("variable", [...new Set(steps.flatMap(project.machine.of))]);
	return [.../* @__PURE__ */ new Set([...PASSED, ...[...steps.flatMap(({ env = [] }) => env), ...used].sort()])];
}
function server([command, ...args], variables, remove) {
	const table = [
		"# Added by steno setup.",
		"[mcp_servers.steno]",
		`command = ${JSON.stringify(command)}`,
		`args = ${JSON.stringify([...args, "steno:mcp"])}`,
		`env_vars = ${JSON.stringify(variables)}`,
		""
	].join("\n");
	function change(text) {
		const found = OURS.exec(text);
		if (found) {
			const [before, after] = [text.slice(0, found.index), text.slice(found.index + found[0].length)];
			if (!remove) return `${before}${before && "\n"}${table}${after}`;
			return before + after.replace(/^(?:[^[\n].*\n?|\n(?!\[))*(?:\s*\[mcp_servers\.steno\..*\n(?:[^[\n].*\n?)*)*/, "");
		}
		if (remove || /^\s*\[?\s*mcp_servers\s*\.\s*["']?steno["']?\s*[\].=]/m.test(text)) return text;
		if (/^\s*mcp_servers\s*=/m.test(text)) throw cannotMerge(CONFIG, "has mcp_servers as an inline table");
		return text === "" ? table : `${text.replace(/\n?$/, "\n")}\n${table}`;
	}
	return {
		path: CONFIG,
		what: "the server",
		change
	};
}
const setup = async (context, { remove }) => {
	const steno = stenoCommand(context);
	const rewrites = [
		skill(".agents/skills/steno/SKILL.md", remove),
		server(steno, await variablesOf(context), remove),
		json(HOOKS, "the hooks", (settings) => setHooks(HOOKS, settings, steno, remove))
	];
	const done = apply(context, rewrites, remove);
	return remove ? done : [
		...done,
		...sharing(steno),
		"Start codex here, trust the project, and approve the hooks with /hooks."
	];
};

export { setup };
