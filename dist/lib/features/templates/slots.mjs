import { literal, notUnderstood, plural, splitLine } from "../../start.mjs";

// src/features/templates/slots.ts
const SLOT = /(?<![$\\])\{([A-Za-z][\w-]*|[1-9]\d?)(\?)?(?::([^{}]*))?\}/g;
const isPositional = ({ name }) => /^\d/.test(name);
/** Numbered slots in their order, then named ones as they appear. */
function slotsOf(lines) {
	const slots = /* @__PURE__ */ new Map();
	for (const [, name = "", optional, fallback] of lines.join("\n").matchAll(SLOT)) {
		const known = slots.get(name);
		const given = known?.default ?? fallback;
		slots.set(name, {
			name,
			required: (known?.required ?? true) && !optional && given === void 0,
			...given !== void 0 && { default: given }
		});
	}
	const all = [...slots.values()];
	return [...all.filter(isPositional).sort((a, b) => Number(a.name) - Number(b.name)), ...all.filter((slot) => !isPositional(slot))];
}
/** Gives `name:value` arguments to their slots and the others to the rest in order, then fills in defaults. */
function bind({ kind, name: callee, usage }, slots, args) {
	const names = slots.filter((slot) => !isPositional(slot)).map(({ name }) => name);
	const fix = `Usage: ${usage}`;
	const values = /* @__PURE__ */ new Map();
	const loose = [];
	for (const { text, lead } of args) {
		const name = names.length > 0 ? /^([A-Za-z][\w-]*):(?![/\\])/.exec(text.slice(0, lead))?.[1] : void 0;
		if (name === void 0) loose.push(text);
		else if (!names.includes(name)) throw notUnderstood("Unknown parameter", `"${name}"`, `Valid parameters for "${callee}": ${names.join(", ")}\n${fix}`);
		else if (values.has(name)) throw notUnderstood("Repeated parameter", `"${name}" is given twice.`, fix);
		else values.set(name, text.slice(name.length + 1));
	}
	const open = slots.filter(({ name }) => !values.has(name));
	if (loose.length > open.length) throw notUnderstood("Too many arguments", `${kind} "${callee}" takes ${plural(slots.length, "argument")}, got ${args.length}.`, fix);
	for (const [index, slot] of open.entries()) {
		const value = loose[index] ?? slot.default;
		if (value !== void 0) values.set(slot.name, value);
		else if (slot.required && kind === "Template") throw notUnderstood("Missing required parameter", `{${slot.name}}`, fix);
		else if (slot.required) {
			const needed = plural(slots.filter(({ required }) => required).length, "argument");
			throw notUnderstood("Missing argument", `Alias "${callee}" requires ${needed}.`, fix);
		}
	}
	return values;
}
/** Marks a slot in a line while the line is cut into words. No command holds these private-use characters. */
const MARKED = /\ue000([^\ue001]*)\ue001/g;
/**
* Fills a line's slots after it has been cut into commands and words, so that a value stays inside its
* own word whatever it holds: it can add no word, no command and no `!`. A word whose optional slot is empty is dropped.
*/
function fill(line, values, slots) {
	const marked = line.replace(SLOT, (whole, name) => slots.some((slot) => slot.name === name) ? `\ue000${name}\ue001` : whole);
	const filled = (text) => text.replaceAll("\\{", "{").replace(/@(?=\ue000([^\ue001]*))/g, (at, name) => /^@|^\^$/.test(values.get(name) ?? "") ? "" : at).replace(MARKED, (_, name) => values.get(name) ?? "");
	return splitLine(marked).map((words) => words.flatMap((word, index) => {
		const names = [...word.text.matchAll(MARKED)].map((match) => match[1] ?? "");
		if (names.length === 0) return [word.text.includes("\\{") ? literal(filled(word.text)) : word];
		const text = filled(word.text);
		if (index > 0 && names.every((name) => !values.has(name)) && /^(?:[@+.-]?|[.+-][\w-]+:)$/.test(text)) return [];
		const lead = filled(word.text.slice(0, word.lead)).length;
		const trail = Math.min(word.trail, word.text.length - word.text.lastIndexOf("\uE001") - 1);
		return [{
			text,
			lead: word.text.startsWith("\uE000") && /^--|^-[A-Za-z]$/.test(text) ? 0 : lead,
			trail
		}];
	})).filter((words) => words.length > 0);
}
function usageOfSlots(slots, show) {
	return slots.map((slot) => slot.required ? show(slot) : `[${show(slot)}]`).join(" ");
}

export { bind, fill, isPositional, slotsOf, usageOfSlots };
