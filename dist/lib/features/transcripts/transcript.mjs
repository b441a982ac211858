import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
const { existsSync } = require("node:fs");
const { posix, resolve } = require("node:path");
import { knownTimeline } from "../../shorthand/references.mjs";
import { pickNode } from "../../core.mjs";
import { StenoError, locate, notUnderstood, plural, splitLine, toTheMinute } from "../../start.mjs";
import { safeLines } from "../../text/lines.mjs";
import { conversationsOf } from "./conversations.mjs";
import { FOLDER, isAddress, notConfigured, placesOf, readLinks } from "./links.mjs";
let loaded$spawn;
const spawn = (...args) => (loaded$spawn ??= require("node:child_process")).spawn(...args);
const { pathToFileURL } = require("node:url");

// src/features/transcripts/open.ts
/** A browser that is still running after this long has opened. */
const PATIENCE_MS = 1500;
const OPENERS = {
	darwin: ["open"],
	win32: ["rundll32", "url.dll,FileProtocolHandler"]
};
/** `place` is an address, or a page and anchor relative to the project. */
function urlOf({ root }, place) {
	const [, path = "", anchor = ""] = /^(.*?)(#[^#/]*)?$/s.exec(place) ?? [];
	return isAddress(place) ? new URL(place).href : pathToFileURL(resolve(root, path)).href + anchor;
}
/** Opens a page in the browser that `BROWSER` names, or the system's. Warns, and returns false, if it cannot. */
async function openInBrowser({ env, emit }, url) {
	const chosen = splitLine(env.BROWSER ?? "")[0]?.map(({ text }) => text);
	const [program = "", ...args] = chosen ?? OPENERS[process.platform] ?? ["xdg-open"];
	const hasScreen = chosen || process.platform in OPENERS || env.DISPLAY || env.WAYLAND_DISPLAY;
	if (Boolean(hasScreen) && await new Promise((answer) => {
		const words = args.includes("%s") ? args.map((each) => each === "%s" ? url : each) : [...args, url];
		const child = spawn(program, words, {
			env,
			detached: true,
			stdio: "ignore"
		});
		const timer = setTimeout(() => answer(true), PATIENCE_MS);
		const end = (code) => {
			clearTimeout(timer);
			answer(code === 0);
		};
		child.on("error", end).on("exit", end).unref();
	})) return true;
	const headline = "Could not open browser automatically.";
	emit({
		type: "warning",
		error: new StenoError("Cannot open browser", headline, "Open the URL manually, or set BROWSER environment variable.", { headline })
	});
	return false;
}

// src/features/transcripts/transcript.ts
const report = (data, lines) => ({
	data,
	text: () => safeLines(lines)
});
async function status(_call, context) {
	const links = readLinks(context);
	const places = placesOf(links);
	const { nodes } = await knownTimeline(context);
	const data = {
		folder: links?.base_url ?? `${FOLDER}/`,
		sessions: conversationsOf(context).length,
		updated: new Date(links?.linked_at ?? "").toJSON(),
		linked: nodes.filter(({ id }) => places.has(id)).length,
		total: nodes.length
	};
	const transcript = context.hint("transcript");
	const isArchive = links !== void 0 && links.type !== "generated";
	return report(data, [
		"Transcript status:",
		`  ${isArchive ? "Linked archive" : "Output directory"}: ${data.folder}`,
		`  Sessions available: ${data.sessions}`,
		`  Last ${isArchive ? "linked" : "generated"}: ${data.updated ? `${toTheMinute(data.updated)} UTC` : "never"}`,
		links && `  Nodes linked: ${data.linked} of ${data.total}`,
		"",
		"Commands:",
		`  ${transcript} +generate   Generate current session`,
		`  ${transcript} +all        Generate all sessions`,
		`  ${transcript} n_XXX       Open transcript at node`
	]);
}
async function generate(call, context) {
	const choice = {
		all: call.has("+all"),
		session: call.value(".session"),
		out: call.value(".out")
	};
	const { folder, conversations } = await (await importFile("./generate.mjs")).generate(context, choice);
	const page = posix.join(folder, choice.all ? "index.html" : conversations[0]?.pages[0] ?? "");
	if (call.has("+open")) await openInBrowser(context, urlOf(context, page));
	const messages = conversations.reduce((sum, each) => sum + each.messages, 0);
	const linked = conversations.flatMap(({ anchors }) => Object.keys(anchors)).length;
	const counts = [
		plural(conversations.length, "conversation"),
		plural(messages, "message"),
		plural(linked, "node")
	];
	return report({
		folder,
		page,
		conversations
	}, [`Generated ${counts.join(", ")} linked.`, `Done: ${page}`]);
}
async function link({ args: [typed] }, context) {
	if (typed === void 0) throw notUnderstood("Missing path", "+link requires a folder or a URL.", "Try: steno transcript +link ./archive/");
	const pages = await (await importFile("./archive.mjs")).linkArchive(context, typed);
	const linked = [...placesOf(readLinks(context)).keys()];
	const total = (await knownTimeline(context)).nodes.length;
	return report({
		pages,
		linked
	}, [`Linked ${linked.length} of ${plural(total, "node")} to ${plural(pages, "page")} in ${typed}`]);
}
async function theme({ args: [typed] }, context) {
	const base = typed ?? readLinks(context)?.base_url ?? FOLDER;
	if (isAddress(base)) throw new StenoError("Cannot theme", `${base} is not on this machine.`, "Name a folder: steno transcript +theme ./archive/");
	const folder = typed === void 0 ? locate(context, base) : resolve(context.root, context.cwd, typed);
	const themed = (await importFile("./theme.mjs")).injectTheme(folder, base);
	return report(themed, [
		`Applied the theme to ${base}`,
		themed.updated.length > 0 && "  Injected: steno-transcript.css",
		`  Updated: ${plural(themed.updated.length, "HTML file")}`,
		themed.skipped.length > 0 && `  Already themed, or with no head: ${themed.skipped.length}`
	]);
}
async function clear(call, context) {
	const removed = (await importFile("./generate.mjs")).clear(context, call.value(".out"));
	return report({ removed }, [removed > 0 ? `Removed ${plural(removed, "generated page")}.` : "No generated transcripts."]);
}
async function open({ args: [typed = ""] }, context) {
	const { id } = pickNode(context, await knownTimeline(context), typed);
	const links = readLinks(context);
	if (!links) throw notConfigured("Generate them: steno:transcript +all\nOr link an archive: steno:transcript +link <path>");
	const place = placesOf(links).get(id);
	const again = links.type === "generated" ? "+all" : "+link <path> to rescan archive.";
	if (place === void 0) {
		const fix = `Node exists but wasn't matched to a transcript session.\nTry: steno:transcript ${again}`;
		throw new StenoError("No transcript link", id, fix, { headline: `No transcript link for ${id}.` });
	}
	const where = links.base_url.replace(/\/?$/, "/") + place;
	const page = where.replace(/#[^#/]*$/, "");
	if (isAddress(where) ? !URL.canParse(where) : !/\.html?$/i.test(page) || !existsSync(resolve(context.root, page))) throw new StenoError("Transcript not found", page, `Try: steno transcript ${again}`);
	const url = urlOf(context, where);
	const opened = await openInBrowser(context, url);
	const isBookmark = /^@[^:./]+$/.test(typed) && typed !== `@${id}`;
	const what = typed === "^" ? `last node (${id})` : isBookmark ? `bookmark "${typed.slice(1)}" (${id})` : id;
	return report({
		id,
		url,
		opened
	}, [`Opening transcript for ${what}...`, `${opened ? "Opening" : "Transcript URL"}: ${where}`]);
}
/** Each thing that the command does, with what may come with it. `word` is a path or a node. */
const ACTIONS = [
	[
		generate,
		["+all"],
		[
			"+generate",
			".out",
			"+open"
		]
	],
	[
		generate,
		["+generate", ".session"],
		[".out", "+open"]
	],
	[
		link,
		["+link"],
		["word"]
	],
	[
		theme,
		["+theme"],
		["word"]
	],
	[
		clear,
		["+clear"],
		[".out"]
	],
	[
		status,
		["+status"],
		[]
	],
	[
		open,
		["word"],
		["+open"]
	]
];
function run(call, context) {
	const given = [...new Set(ACTIONS.flatMap(([, chosenBy, takes]) => [...chosenBy, ...takes]))].filter((name) => name === "word" ? call.args.length > 0 : call.has(name));
	const [handler = status, chosenBy = [], takes = []] = ACTIONS.find(([, by]) => by.some((name) => given.includes(name))) ?? [];
	const unused = given.find((name) => !chosenBy.includes(name) && !takes.includes(name));
	const empty = [".out", ".session"].find((name) => call.value(name) === "");
	if (empty) throw notUnderstood("Incomplete flag", `${empty} requires a value.`, "See: steno help transcript");
	if (unused === void 0) return handler(call, context);
	const message = `${["transcript", ...chosenBy.slice(0, 1)].join(" ")} has no use for "${unused === "word" ? call.args[0] : unused}".`;
	throw notUnderstood("Unexpected word", message.replace("transcript word", "opening a transcript"), "See: steno help transcript");
}

export { run };
