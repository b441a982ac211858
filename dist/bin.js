#!/usr/bin/env node
(function (require) {
// \0rolldown/runtime.js
var __create = Object.create;
var __defProp = Object.defineProperty;
var __getOwnPropDesc = Object.getOwnPropertyDescriptor;
var __getOwnPropNames = Object.getOwnPropertyNames;
var __getProtoOf = Object.getPrototypeOf;
var __hasOwnProp = Object.prototype.hasOwnProperty;
var __copyProps = (to, from, except, desc) => {
	if (from && typeof from === "object" || typeof from === "function") {
		for (let key of __getOwnPropNames(from)) if (!__hasOwnProp.call(to, key) && key !== except) {
			desc = __getOwnPropDesc(from, key);
			__defProp(to, key, {
				get: desc && desc.get && !desc.configurable ? desc.get : () => from[key],
				enumerable: !desc || desc.enumerable
			});
		}
	}
	return to;
};
var __toESM = (mod, isNodeMode, target) => (target = mod != null ? __create(__getProtoOf(mod)) : {}, __copyProps(isNodeMode || !mod || !mod.__esModule || !__hasOwnProp.call(mod, "default") ? __defProp(target, "default", {
	value: mod,
	enumerable: true
}) : target, mod));
let node_fs = require("node:fs");
node_fs = __toESM(node_fs, 1);
// src/features/staleness/all-fresh.ts
const allFreshFile = () => `.steno/cache/fresh-${[process.execPath, process.argv[1] ?? ""].map((path) => path.replace(/^.*[/\\]/s, "")).join("-")}`;
function mixed(text) {
	let [low, high] = [1, 2];
	for (let at = 0; at < text.length; at++) {
		low = Math.imul(low ^ text.charCodeAt(at) ^ high >>> 13, 0x9e3779b1);
		high = Math.imul(high ^ text.charCodeAt(at) ^ low >>> 15, 0x85ebca6b);
	}
	return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
const NO_THROW = { throwIfNoEntry: false };
function stampsOf(base, { paths, variables }, env, see) {
	const all = [
		".steno/cache/.gitignore",
		process.execPath,
		process.argv[1] ?? ""
	].concat(paths);
	const numbers = new Float64Array(all.length * 2 + 1);
	for (let index = 0; index < all.length; index++) {
		const path = all[index] ?? "";
		const stats = node_fs.default.statSync(base === "" || /^(?:[A-Za-z]:)?[/\\]/.test(path) ? path : base + path, NO_THROW);
		if (!stats) continue;
		if (index > 0) see?.(stats);
		numbers[index * 2] = stats.ino;
		numbers[index * 2 + 1] = stats.ctimeMs;
	}
	numbers[all.length * 2] = mixed(JSON.stringify(variables.map((name) => env[name])));
	return Buffer.from(numbers.buffer);
}
function allFresh() {
	try {
		const stats = node_fs.default.lstatSync(allFreshFile(), NO_THROW);
		if (!stats?.isFile() || stats.size > 1 << 28 || node_fs.default.readdirSync(".steno/work").length > 1) return void 0;
		const bytes = node_fs.default.readFileSync(allFreshFile());
		const end = bytes.indexOf(10);
		const [count, paths, variables] = JSON.parse(bytes.toString("utf8", 0, end));
		if (stampsOf("", {
			paths,
			variables
		}, process.env).equals(bytes.subarray(end + 1))) return Number(count);
		if (!node_fs.default.lstatSync(".steno").isSymbolicLink() && !node_fs.default.lstatSync(".steno/cache").isSymbolicLink()) node_fs.default.unlinkSync(allFreshFile());
	} catch {}
}
// src/system/errors.ts
function errorCode(error) {
	return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : void 0;
}
// src/system/disk.ts
const block = (ms) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
// src/text/style.ts
const same = (text) => text;
const ansi = (on, off) => (text) => `\u001b[${on}m${text}\u001b[${off}m`;
const PLAIN = {
	bold: same,
	dim: same,
	good: same,
	warn: same,
	bad: same
};
const COLOUR = {
	bold: ansi(1, 22),
	dim: ansi(2, 22),
	good: ansi(32, 39),
	warn: ansi(33, 39),
	bad: ansi(31, 39)
};
function plural(count, one, many = `${one}s`) {
	return `${count} ${count === 1 ? one : many}`;
}
// src/features/staleness/stale-text.ts
const nothingStale = (style, fresh, unverified = 0) => style.good(`Nothing is stale: ${plural(fresh, "step")} fresh${unverified > 0 ? `, ${unverified} unverified` : ""}.`);
// \0tty
const isatty = (fd) => require("tty").isatty(fd);
// src/cli/streams.ts
function isTerminal(stream) {
	try {
		if (process.platform === "win32") return isatty(stream);
		const stats = (0, node_fs.fstatSync)(stream);
		return stats.isCharacterDevice() && stats.rdev !== (0, node_fs.statSync)("/dev/null").rdev && isatty(stream);
	} catch {
		return false;
	}
}
function styleOf(stream) {
	const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
	if (NO_COLOR) return PLAIN;
	return FORCE_COLOR && FORCE_COLOR !== "0" || TERM !== "dumb" && isTerminal(stream) ? COLOUR : PLAIN;
}
function write(stream, text) {
	if (process.platform === "win32" && isTerminal(stream)) {
		(stream === 1 ? process.stdout : process.stderr).write(text);
		return;
	}
	const bytes = Buffer.from(text);
	for (let at = 0; at < bytes.length;) try {
		at += (0, node_fs.writeSync)(stream, bytes, at, bytes.length - at);
	} catch (error) {
		if (errorCode(error) === "EAGAIN") block(2);
		else if (stream === 2 || [
			"EPIPE",
			"EOF",
			"EBADF",
			"ECONNRESET",
			"EIO"
		].includes(errorCode(error) ?? "")) return;
		else throw error;
	}
}
// src/cli/at-once.ts
const count = /^stale(?:\0--check(?:\0--strict)?)?$/.test(process.argv.slice(2).join("\0")) ? allFresh() : void 0;
if (count !== void 0) try {
	write(1, `${nothingStale(styleOf(1), count)}\n`);
	process.exit(0);
} catch {}
})(require);
// Node loads a module sooner by require, where it can, than by import. A few versions warn of it.
if (process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node)) require('./lib/cli/main.mjs');
else import('./lib/cli/main.mjs');
