import { apply, cannotMerge, json, setHooks, sharing, skill, stenoCommand } from "./agent-files.mjs";

// src/features/setup/codex.ts
const CONFIG = ".codex/config.toml";
const HOOKS = ".codex/hooks.json";
/** Our table, with the gap before it, up to its last key. Anything that Codex or the user adds later follows that. */
const OURS = /(?:\r?\n)?# Added by steno setup\.\r?\n\[mcp_servers\.steno\]\r?\n(?:(?:command|args|env_vars) = .*\r?\n?)*/;
function server([command, ...args], remove) {
	const table = [
		"# Added by steno setup.",
		"[mcp_servers.steno]",
		`command = ${JSON.stringify(command)}`,
		`args = ${JSON.stringify([...args, "steno:mcp"])}`,
		"env_vars = [\"STENO_DRIVEN\"]",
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
		server(steno, remove),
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
