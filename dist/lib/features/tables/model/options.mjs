import { didYouMean, inline, notUnderstood } from "../../../start.mjs";
import { parseNumber } from "./number.mjs";

// src/features/tables/model/options.ts
function optionsOf(modifiers, tell) {
	const named = (name) => modifiers.filter((each) => each.sigil !== "-" && each.name === name);
	const said = /* @__PURE__ */ new Set();
	return {
		modifiers,
		value: (name) => named(name).at(-1)?.value,
		values: (name) => named(name).flatMap(({ value }) => value ?? []),
		has: (name) => named(name).length > 0,
		excluded: modifiers.filter(({ sigil }) => sigil === "-").map(wholeName),
		note(text) {
			if (!said.has(text)) tell(inline(text));
			said.add(text);
		}
	};
}
/** A column's name may hold a colon, which the grammar takes for the start of a value. */
const wholeName = ({ name, value }) => value === void 0 ? name : `${name}:${value}`;
function numberOption(options, name, { least, most, whole } = {}) {
	const text = options.value(name);
	if (text === void 0) return void 0;
	const value = parseNumber(text);
	if (value >= (least ?? -Number.MAX_VALUE) && value <= (most ?? Number.MAX_VALUE) && (!whole || Number.isInteger(value))) return value;
	const range = least === void 0 ? "" : most === void 0 ? ` of at least ${least}` : ` from ${least} to ${most}`;
	throw notUnderstood("Invalid value", `.${name}:${text}`, `.${name}: takes a ${whole ? "whole " : ""}number${range}.`);
}
const seedOption = (options) => numberOption(options, "seed", {
	least: 0,
	most: 0x7fffffff,
	whole: true
}) ?? 1;
const listOf = (text) => text.split(",").map((item) => item.trim());
/** Refuses a modifier that would otherwise do nothing. */
function refuseUnused(options, names, why) {
	const name = names.find((each) => options.has(each));
	if (name !== void 0) throw notUnderstood("Unused flag", `.${name} ${why}.`, `Remove .${name}.`);
}
/**
* A method that steno lacks is never imitated: this shows the recipe that would run the real one. Given the
* request, the recipe has a slot for each of its words. An operation of `ch` becomes one of the project's own.
*/
function unknownMethod(method, known, request) {
	const flags = request?.command.modifiers.filter(({ sigil, name }) => sigil !== "-" && ![
		"method",
		"out",
		"dry"
	].includes(name));
	const slots = [
		(request?.sources.length ?? 1) > 1 ? "inputs" : "input",
		"output",
		...(flags ?? []).map(({ name }) => name)
	];
	const name = request ? `${request.command.verb}:${method}` : `ch:+${method}`;
	const run = `Rscript ${method}.R ${slots.map((slot) => `{${slot}}`).join(" ")}`;
	return notUnderstood("Method not built in", method, `${didYouMean(method, known)}Built in: ${known.join(", ")}.
To run your own${request ? "" : ` as ch:@FILE +${method}`}, add a recipe to .steno/config.json:
  {"recipes": {${JSON.stringify(name)}: ${JSON.stringify(run)}}}`);
}

export { listOf, numberOption, optionsOf, refuseUnused, seedOption, unknownMethod };
