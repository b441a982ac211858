import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
let loaded$createHash;
const createHash = (...args) => (loaded$createHash ??= require("node:crypto")).createHash(...args);
import { _taggedTemplateLiteral } from "../start.mjs";

// src/text/html.ts
var _templateObject;
const trusted = (markup) => ({ markup });
function printed(piece) {
	if (piece === false || piece === null || piece === void 0) return "";
	if (typeof piece === "object") return "markup" in piece ? piece.markup : piece.map(printed).join("");
	return String(piece).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
function html(parts, ...pieces) {
	return trusted(parts.reduce((text, part, index) => text + printed(pieces[index - 1]) + part));
}
/** One offline page. Its policy lets it run its own script and no other, and fetch nothing. */
function page({ title, style, script, body, hasFrames = false }) {
	const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'; base-uri 'none'${hasFrames ? "; frame-src blob:; object-src blob:" : ""}`;
	return html(_templateObject || (_templateObject = _taggedTemplateLiteral([
		"<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta http-equiv=\"Content-Security-Policy\" content=\"",
		"\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<link rel=\"icon\" href=\"data:,\">\n<title>",
		"</title>\n<style>",
		"</style>\n</head>\n<body>\n",
		"\n<script>",
		"<\/script>\n</body>\n</html>\n"
	])), policy, title, trusted(style), body, trusted(script)).markup;
}

export { html, page, trusted };
