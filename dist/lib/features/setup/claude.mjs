import { apply, json, setHooks, sharing, skill, stenoCommand, under } from "./agent-files.mjs";

// src/features/setup/claude.ts
const SERVERS = ".mcp.json";
const SETTINGS = ".claude/settings.local.json";
/** `run` can start any program, so it and `edit` stay behind Claude Code's own permission checks. */
const HARMLESS = [
	"read",
	"stale",
	"why",
	"history"
].map((tool) => `mcp__steno__${tool}`);
const setup = async (context, { remove }) => {
	const steno = stenoCommand(context);
	const [command, ...args] = [...steno, "steno:mcp"];
	const listing = (ours) => (list) => remove ? list.filter((each) => !ours.includes(each)) : [...list, ...ours.filter((each) => !list.includes(each))];
	const rewrites = [
		skill(".claude/skills/steno/SKILL.md", remove),
		json(SERVERS, "the server", (settings) => under(SERVERS, settings, "mcpServers", {}, ({ ...servers }) => {
			if (remove) delete servers.steno;
			else servers.steno = {
				...servers.steno,
				command,
				args
			};
			return servers;
		})),
		json(SETTINGS, "the hooks", (settings) => {
			setHooks(SETTINGS, settings, steno, remove);
			under(SETTINGS, settings, "enabledMcpjsonServers", [], listing(["steno"]));
			under(SETTINGS, settings, "permissions", {}, (permissions) => {
				under(SETTINGS, permissions, "allow", [], listing(HARMLESS));
				return permissions;
			});
		})
	];
	const done = apply(context, rewrites, remove);
	return remove ? done : [
		...done,
		...sharing(steno),
		"Start claude here, and type a command such as: dx:@README.md"
	];
};

export { setup };
