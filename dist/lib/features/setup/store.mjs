import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const fs = require("node:fs");
const { dirname, resolve } = require("node:path");
import { StenoError, discard, ifPresent, makeFolder, namedPlace, notUnderstood, placeAtomically, placeFileOf, writeWhole } from "../../start.mjs";
import { loadRemote } from "../store/index.mjs";

// src/features/setup/store.ts
/** Only the last folder is made, so that a disk that is not mounted is noticed. */
function prepareFolder(absolute) {
	const isFolder = (path) => ifPresent(() => fs.statSync(path))?.isDirectory();
	if (!(isFolder(absolute) ?? isFolder(dirname(absolute)))) throw new StenoError("Folder not found", absolute, "Name a folder that exists, or a new one inside such a folder.");
	makeFolder(absolute);
	return absolute;
}
/** Names this user's store, or forgets it. With no place, it says which that is. */
const setup = async (context, { remove, folder: typed }) => {
	const { root, cwd, env } = context;
	const { openRemote, isRclonePlace } = await loadRemote();
	const file = placeFileOf(env);
	const overridden = env.STENO_STORE ? ["STENO_STORE is set, and is used in place of that setting."] : [];
	if (remove) {
		if (typed !== void 0) throw notUnderstood("Unexpected word", `--remove has no use for "${typed}".`, "Try: steno setup store --remove");
		discard(file);
		return ["No store is named in your settings now. Its files stay where they are.", ...overridden];
	}
	if (typed === void 0) return [namedPlace(env) ? openRemote(context).name : "No store is named. To name one: steno setup store PLACE"];
	if (typed === "" || typed !== typed.trim() || /[\r\n]/.test(typed)) throw new StenoError("Invalid store", JSON.stringify(typed), "Name a folder, or an rclone remote such as lab:bucket/path.");
	const place = isRclonePlace(typed) ? typed : prepareFolder(resolve(root, cwd, typed));
	const remote = openRemote(context, place);
	await remote.sizes(["0".repeat(64)]);
	makeFolder(dirname(file));
	placeAtomically(dirname(file), file, (scratch) => writeWhole(scratch, `${place}\n`, 384));
	return [
		`steno push and steno pull now use ${remote.name}.`,
		`That is kept in ${file}, and never in a repository.`,
		...overridden
	];
};

export { setup };
