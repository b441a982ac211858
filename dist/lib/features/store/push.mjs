import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const fs = require("node:fs");
const { join } = require("node:path");
import { StenoError, canReach, discard, exact, groupBy, inline, isLfsPointer, isSame, isSecretName, linkTarget, mayBeLfsPointer, parentOf, plural, scratchName, sha256, some, stampOf, writeWhole } from "../../start.mjs";
import { keepHeapSmall, selectionOf } from "./selection.mjs";
import { bytesText, pinnedFiles, pinnedSets, printList, progressOf } from "./lists.mjs";
import { openRemote } from "./open.mjs";

// src/features/store/push.ts
/** A folder with more files to send than this is shown as one line. */
const MOST_NAMED = 10;
/** Names every file or the folder that it lies in, so that none goes unseen among many. */
const listing = (paths) => [...groupBy(paths, parentOf)].flatMap(([folder, files]) => files.length > MOST_NAMED ? `  ${inline(folder)}/ (${files.length} files)` : files.map((path) => `  ${inline(path)}`));
/** The file as it can be sent, if it holds what a record pins. */
function uploadOf({ project: { tree }, root }, { path, digests }) {
	const stats = canReach(tree, path) ? tree.stat(path) : void 0;
	const digest = stats && tree.digest(path);
	if (!stats || !digest || !digests.some((each) => exact(each) === exact(digest))) return void 0;
	const absolute = join(root, path);
	if (mayBeLfsPointer(stats.size) && isLfsPointer(fs.readFileSync(absolute))) return void 0;
	return {
		hash: exact(digest),
		absolute,
		size: stats.size,
		stamp: stampOf(stats)
	};
}
/** The list of a set's files, written to `folder`, if they are known. */
function uploadOfList({ pin }, folder) {
	const [text, hash] = [printList(pin), exact(pin.digest)];
	if (sha256(text) !== hash) return void 0;
	const absolute = join(folder, scratchName());
	writeWhole(absolute, text);
	const stats = fs.statSync(absolute);
	return {
		hash,
		absolute,
		size: stats.size,
		stamp: stampOf(stats)
	};
}
/** A record that came through git may call any ignored file an output. Someone who can be asked decides. */
async function confirm({ ask, project }, files) {
	const isForeign = ({ path, maker, digests }) => maker !== void 0 && !project.results.made(path, digests[0]);
	const foreign = ask ? files.filter(isForeign).map(({ path }) => path) : [];
	if (foreign.length === 0) return;
	const answer = await ask?.(`No step made ${some(foreign)} in this copy of the project. Send all the same? [y/N] `);
	if (!/^y(?:es)?$/i.test(answer?.trim() ?? "")) throw new StenoError("Cancelled", "nothing was sent.", "To send only some files, name them: steno push PATH");
}
function pushText(pushed, isDry, style) {
	const { store, sent, bytes, present, changed, absent, secrets, data } = pushed;
	const had = present > 0 ? ` It already had ${plural(present, "file")}.` : "";
	const total = `${plural(sent.length, "file")} (${bytesText(bytes)}) to ${inline(store)}.${had}`;
	return [
		sent.length === 0 ? `Nothing to send to ${inline(store)}.${had}` : `${isDry ? "Would send" : "Sent"} ${total}`,
		...isDry ? sent.map((path) => `  ${inline(path)}`) : [],
		changed.length > 0 && `${style.warn("Not sent")}, since the records pin other content: ${some(changed)}\n  Record what is here with steno refresh or steno accept, and push again.`,
		absent.length > 0 && `Neither here nor in the store: ${some(absent)}`,
		secrets.length > 0 && `Never sent, since the name is that of a secret: ${some(secrets)}`,
		data.length > 0 && `Ignored inputs go only with steno push +data: ${some(data)}`
	].filter(Boolean).join("\n");
}
async function push(call, context, remote, scratch) {
	const { project } = context;
	const records = {
		...await project.records(),
		steps: await project.steps()
	};
	const selection = selectionOf(context, call.args);
	const [allFiles, allSets] = [pinnedFiles(context, records), pinnedSets(context, records)];
	selection.check(allFiles, allSets.filter(({ pin }) => !pin.files));
	const pushed = {
		store: remote.name,
		sent: [],
		bytes: 0,
		present: 0,
		changed: [],
		absent: [],
		secrets: [],
		data: []
	};
	const isSecret = (path) => isSecretName(path) || canReach(project.tree, path) && isSecretName(linkTarget(context, path) ?? "");
	const files = [];
	for (const file of allFiles.filter(({ path }) => selection.hasFile(path))) if (isSecret(file.path)) pushed.secrets.push(file.path);
	else if (!file.maker && !call.has("+data")) pushed.data.push(file.path);
	else files.push([file, uploadOf(context, file)]);
	const sets = allSets.filter((set) => set.pin.count && selection.hasSet(set) && (set.isOutput || call.has("+data")));
	const hashOf = ([{ digests }, upload]) => upload?.hash ?? exact(digests[0]);
	const sizes = await remote.sizes([.../* @__PURE__ */ new Set([...files.map(hashOf), ...sets.map(({ pin }) => exact(pin.digest))])]);
	/** A size that differs is the sign of a copy that was cut short. Some services give none. */
	const isHeld = (hash, upload) => upload ? !call.force && [upload.size, -1].includes(sizes.get(hash) ?? NaN) : sizes.has(hash);
	const isHere = (path) => canReach(project.tree, path) && project.tree.kind(path) !== void 0;
	const lacking = (path) => isHere(path) ? pushed.changed : pushed.absent;
	const isEdited = ({ path, digests }) => isHere(path) && !digests.some((digest) => isSame(digest, project.tree.digest(path)));
	const due = [];
	for (const [file, upload] of files) if (isHeld(hashOf([file, upload]), upload) && (upload || !isEdited(file))) pushed.present++;
	else if (upload) due.push([file, upload]);
	else lacking(file.path).push(file.path);
	const uploads = new Map(due.map(([, upload]) => [upload.hash, upload]));
	pushed.bytes = [...uploads.values()].reduce((sum, { size }) => sum + size, 0);
	for (const set of sets) {
		const upload = uploadOfList(set, scratch);
		if (isHeld(exact(set.pin.digest), upload)) continue;
		if (upload) uploads.set(upload.hash, upload);
		else lacking(set.path).push(`${set.path}/`);
	}
	pushed.sent = due.map(([{ path }]) => path);
	if (call.has(".dry") || uploads.size === 0) return pushed;
	if (due.length > 0) context.emit({
		type: "note",
		text: ["Sending:", ...listing(pushed.sent)].join("\n")
	});
	await confirm(context, due.map(([file]) => file));
	const changed = await remote.send([...uploads.values()], progressOf(context, "Sending", uploads.size, pushed.bytes));
	const lost = new Set(changed.map(({ hash }) => hash));
	pushed.sent = [];
	for (const [{ path }, { hash }] of due) (lost.has(hash) ? pushed.changed : pushed.sent).push(path);
	return pushed;
}
async function run(call, context) {
	const remote = openRemote(context);
	await keepHeapSmall(context);
	const scratch = join(context.project.work().folder, scratchName());
	fs.mkdirSync(scratch);
	const pushed = await push(call, context, remote, scratch).finally(() => discard(scratch));
	return {
		data: pushed,
		text: (style) => pushText(pushed, call.has(".dry"), style),
		found: pushed.changed.length > 0
	};
}

export { run };
