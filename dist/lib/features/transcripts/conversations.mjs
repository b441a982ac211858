import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const fs = require("node:fs");
const homedir = (...args) => require("node:os").homedir(...args);
const { join } = require("node:path");
import { between, findProject, ifPresent } from "../../start.mjs";
import { recordsOf } from "./messages.mjs";

// src/features/transcripts/conversations.ts
/** Claude Code cuts a folder's name here, and adds a hash. */
const MAX_NAME = 200;
const encoded = (path) => path.replace(/[^A-Za-z0-9]/g, "-");
const entriesIn = (folder) => ifPresent(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
/** Whether Claude Code would give this name to the folder, or to one beneath it. */
function isNameOf(name, folder) {
	const own = encoded(folder);
	if (name === own || own.length > MAX_NAME && name.startsWith(own.slice(0, MAX_NAME))) return true;
	if (!name.startsWith(`${own}-`)) return false;
	return entriesIn(folder).some((entry) => entry.isDirectory() && isNameOf(name, join(folder, entry.name)));
}
/** `/a/b-c` and `/a/b/c` share a name, so the folder where the conversation began decides. */
function beganIn(root, file, onUnreadable) {
	for (const { cwd } of recordsOf(file, onUnreadable)) {
		if (typeof cwd !== "string") continue;
		if (!fs.existsSync(cwd)) return !/^\.\.(?:\/|$)|:/.test(between(root, cwd));
		return fs.realpathSync(cwd) === root || findProject(cwd).root === root;
	}
	return false;
}
/** This project's conversations with Claude Code, newest first. */
function conversationsOf({ root, env, emit }) {
	const projects = join(env.CLAUDE_CONFIG_DIR || join(env.HOME || homedir(), ".claude"), "projects");
	return entriesIn(projects).filter(({ name }) => isNameOf(name, root)).flatMap((folder) => entriesIn(join(projects, folder.name)).filter((entry) => entry.isFile() && /^(?!agent-)[\w-]+\.jsonl$/.test(entry.name)).map(({ name }) => ({
		id: name.replace(/\.jsonl$/, ""),
		file: join(projects, folder.name, name)
	}))).filter(({ id, file }) => {
		let isUnreadable = false;
		const isOurs = beganIn(root, file, () => {
			isUnreadable = true;
		});
		if (!isOurs && isUnreadable) emit({
			type: "note",
			text: `${id}.jsonl is left out: it is not UTF-8 with one JSON record a line.`
		});
		return isOurs;
	}).map((each) => ({
		...each,
		modifiedMs: fs.statSync(each.file).mtimeMs
	})).sort((a, b) => b.modifiedMs - a.modifiedMs);
}

export { conversationsOf };
